//! The kinds of number that a lattice may be given in.

use std::borrow::Cow;

use malachite::base::num::basic::traits::One;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Integer, Matrix, Natural, Rational};

/// [`Integer`] or [`Rational`]. It cannot be implemented for other types.
pub trait Entry: Scalable {}

impl Entry for Integer {}
impl Entry for Rational {}

/// Reduction commutes with scaling, so every algorithm works on integers.
pub trait Scalable: Clone + PartialEq + From<u8> + Send + Sync {
    /// The least common denominator, after the matrix multiplied by it.
    #[doc(hidden)]
    fn clear_denominators(matrix: &Matrix<Self>) -> (Cow<'_, Matrix<Integer>>, Natural);

    /// Undoes [`clear_denominators`](Self::clear_denominators).
    #[doc(hidden)]
    fn restore_denominator(matrix: Matrix<Integer>, denominator: &Natural) -> Matrix<Self>;
}

impl Scalable for Integer {
    fn clear_denominators(matrix: &Matrix<Self>) -> (Cow<'_, Matrix<Integer>>, Natural) {
        (Cow::Borrowed(matrix), Natural::ONE)
    }

    fn restore_denominator(matrix: Matrix<Integer>, _: &Natural) -> Matrix<Self> {
        matrix
    }
}

impl Scalable for Rational {
    fn clear_denominators(matrix: &Matrix<Self>) -> (Cow<'_, Matrix<Integer>>, Natural) {
        let (entries, common) = clear_denominators(matrix.entries());
        (Cow::Owned(Matrix::from_entries(matrix.nrows(), matrix.ncols(), entries)), common)
    }

    fn restore_denominator(matrix: Matrix<Integer>, denominator: &Natural) -> Matrix<Self> {
        let denominator = Integer::from(denominator);
        matrix.map(|x| Rational::from_integers_ref(x, &denominator))
    }
}
