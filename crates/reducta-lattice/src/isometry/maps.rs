//! Automorphisms and isometries as matrices on the given vectors, each checked exactly.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Natural};

use super::budget::Budget;
use super::{Side, find, group};
use crate::basis::{Entry, require_symmetric};
use crate::certificate::LllParameters;
use crate::error::LatticeError;
use crate::linear::inverse_transform;
use crate::lll::{Difference, GramReduction, LllOptions, reduce_gram};
use crate::search::{BkzOptions, SearchOptions, bkz_gram};

/// The result of [`automorphisms`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automorphisms {
    /// The number of automorphisms of the lattice.
    pub order: Natural,
    /// Unimodular matrices U with U·G·Uᵀ = G, which generate them all.
    pub generators: Vec<Matrix<Integer>>,
}

/// The automorphism group of the lattice of a positive semidefinite Gram matrix G, proved.
///
/// The time is exponential in the rank. Of the `options`, only the limit on the nodes applies.
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::{automorphisms, search::SearchOptions};
/// let hexagonal = Matrix::<Integer>::from_rows([[2, 1], [1, 2]])?;
/// assert_eq!(automorphisms(&hexagonal, &SearchOptions::default(), &Control::new())?.order, 12u8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn automorphisms<T: Entry>(
    gram: &Matrix<T>,
    options: &SearchOptions,
    control: &Control,
) -> Result<Automorphisms, LatticeError> {
    require_symmetric(gram)?;
    let [gram] = primitive([&T::clear_denominators(gram).0]);
    group_of(&gram, budget(options, control))
}

/// A U with U·`left`·Uᵀ = `right`, if the lattices of two positive semidefinite Gram matrices are isometric, or
/// else a proved difference. U is unimodular if the matrices have one size.
///
/// The time is exponential in the rank. Of the `options`, only the limit on the nodes applies.
pub fn isometric<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    options: &SearchOptions,
    control: &Control,
) -> Result<Result<Matrix<Integer>, Difference>, LatticeError> {
    let [left, right] = super::scaled_alike(left, right)?;
    let both = primitive([&left, &right]);
    map_between(&both[0], &both[1], budget(options, control))
}

fn budget<'a>(options: &SearchOptions, control: &'a Control) -> Budget<'a> {
    Budget { limit: options.most_nodes, ..Budget::new(control) }
}

/// A common factor would only weaken the labels of the search, which are taken modulo 2⁶⁴.
fn primitive<const N: usize>(grams: [&Matrix<Integer>; N]) -> [Matrix<Integer>; N] {
    let entries = grams.iter().flat_map(|gram| gram.entries());
    let content = entries.fold(Natural::ZERO, |content, x| content.gcd(x.unsigned_abs_ref()));
    let content = Integer::from(content.max(Natural::ONE));
    grams.map(|gram| gram.map(|x| x.div_exact(&content)))
}

/// A reduced basis of a lattice, and the way between it and the given vectors.
struct Frame {
    gram: Matrix<Integer>,
    /// Its first rows are a basis of the kernel, and the others give the reduced basis.
    transform: Matrix<Integer>,
}

impl Frame {
    fn new(reduction: GramReduction<Integer>) -> Result<Self, LatticeError> {
        reduction.stopped.map_or(Ok(()), Err)?;
        let (n, transform) = (reduction.gram.nrows(), reduction.transform.expect("it was asked for"));
        let nullity = n - reduction.rank.unwrap_or(0);
        Ok(Self { gram: reduction.gram.submatrix(nullity..n, nullity..n), transform })
    }

    /// A map that takes the reduced basis of another frame to these `images` in this one, on the given vectors.
    /// `inverse` is that of the other's transform. It takes the kernel to the kernel.
    fn lifted(
        &self,
        images: &Matrix<Integer>,
        inverse: &Matrix<Integer>,
        control: &Control,
    ) -> Result<Matrix<Integer>, LatticeError> {
        let (nrows, ncols, rank) = (inverse.nrows(), self.transform.nrows(), images.nrows());
        let middle = Matrix::from_fn(nrows, ncols, |i, j| {
            match (i.checked_sub(nrows - rank), j.checked_sub(ncols - rank)) {
                (Some(i), Some(j)) => images[(i, j)].clone(),
                (row, column) => Integer::from(i == j && row == column),
            }
        });
        Ok(multiply(inverse, &multiply(&middle, &self.transform, control)?, control)?)
    }
}

fn inverse_of(transform: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>, LatticeError> {
    Ok(inverse_transform(transform, control)?.expect("a transform is unimodular"))
}

fn group_of(gram: &Matrix<Integer>, budget: Budget<'_>) -> Result<Automorphisms, LatticeError> {
    let (control, options) =
        (budget.control, BkzOptions::default().with_lll(LllOptions::default().with_transform(true)));
    let frame = Frame::new(bkz_gram(gram, &options, control)?.reduction)?;
    if frame.gram.nrows() == 0 {
        return Ok(Automorphisms { order: Natural::ONE, generators: Vec::new() });
    }
    let ((order, mut generators), inverse) =
        (group::generators(&frame.gram, budget)?, inverse_of(&frame.transform, control)?);
    for generator in &mut generators {
        *generator = frame.lifted(generator, &inverse, control)?;
        assert!(
            congruence(generator, gram, control)? == *gram,
            "an automorphism does not keep the inner products"
        );
    }
    Ok(Automorphisms { order, generators })
}

fn map_between(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    budget: Budget<'_>,
) -> Result<Result<Matrix<Integer>, Difference>, LatticeError> {
    let (control, options) = (budget.control, LllOptions::default().with_transform(true));
    let frame = |gram: &Matrix<Integer>| Frame::new(reduce_gram(gram.clone(), &options, control)?);
    let (from, to) = (frame(left)?, frame(right)?);
    let pairs = match find([Side::new(&from.gram), Side::new(&to.gram)], &LllParameters::default(), budget)? {
        Ok(pairs) => pairs,
        Err(difference) => return Ok(Err(difference)),
    };
    let images = multiply(&inverse_of(&pairs.right, control)?, &pairs.left, control)?;
    let map = from.lifted(&images, &inverse_of(&to.transform, control)?, control)?;
    assert!(
        congruence(&map, left, control)? == *right,
        "the map that was found does not keep the inner products"
    );
    Ok(Ok(map))
}
