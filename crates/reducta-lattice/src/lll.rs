//! The public calls for LLL reduction.

use reducta_arith::product::{congruence, gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::check::require_symmetric;
use crate::{Entry, LatticeError, LllParameters};

/// What a reduction should achieve and return.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LllOptions {
    /// The δ and η to meet.
    pub parameters: LllParameters,
    /// Whether to return the transform.
    pub transform: bool,
}

/// The result of [`lll`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction<T> {
    /// As many rows as the input has, spanning the same lattice: zero rows, then a reduced basis.
    pub basis: Matrix<T>,
    /// If asked for, the square unimodular U with U·input = `basis`. The rows that give zero are a
    /// reduced basis of the input's integer kernel.
    pub transform: Option<Matrix<Integer>>,
    /// The rank of the lattice, unless the reduction was stopped.
    pub rank: Option<usize>,
    /// Why the reduction is unfinished, if it is. The rows then still span the input's lattice.
    pub stopped: Option<Stop>,
}

/// The result of [`lll_gram`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GramReduction<T> {
    /// The Gram matrix of zero vectors followed by a reduced basis.
    pub gram: Matrix<T>,
    /// If asked for, the square unimodular U with U·input·Uᵀ = `gram`.
    pub transform: Option<Matrix<Integer>>,
    /// The rank of the lattice, unless the reduction was stopped.
    pub rank: Option<usize>,
    /// Why the reduction is unfinished, if it is. `gram` is then still equivalent to the input.
    pub stopped: Option<Stop>,
}

impl<T> Reduction<T> {
    /// Whether the basis is proved reduced, which it is unless the reduction was stopped.
    pub fn certified(&self) -> bool {
        self.stopped.is_none()
    }
}

impl<T> GramReduction<T> {
    /// Whether the basis is proved reduced, which it is unless the reduction was stopped.
    pub fn certified(&self) -> bool {
        self.stopped.is_none()
    }
}

/// Reduces the lattice that `rows` generate, and proves the result.
pub fn lll<T: Entry>(
    rows: &Matrix<T>,
    options: &LllOptions,
    control: &Control,
) -> Result<Reduction<T>, LatticeError> {
    let (integers, denominator) = T::clear_denominators(rows);
    let free = Control::new();
    let with_transform = LllOptions { transform: true, ..options.clone() };
    let GramReduction { transform, rank, stopped, .. } =
        lll_gram(&gram(&integers, &free)?, &with_transform, control)?;
    let basis = multiply(transform.as_ref().expect("asked for"), &integers, &free)?;
    let transform = transform.filter(|_| options.transform);
    Ok(Reduction { basis: T::restore_denominator(basis, &denominator), transform, rank, stopped })
}

/// Reduces a lattice given by a positive semidefinite Gram matrix, and proves the result.
pub fn lll_gram<T: Entry>(
    gram: &Matrix<T>,
    options: &LllOptions,
    control: &Control,
) -> Result<GramReduction<T>, LatticeError> {
    require_symmetric(gram)?;
    let (integers, denominator) = T::clear_denominators(gram);
    let n = gram.nrows();
    let (transform, rank, stopped) =
        match crate::exact::reduce_semidefinite(&integers, &options.parameters, control) {
            Ok((transform, nullity)) => (transform, Some(n - nullity), None),
            Err(LatticeError::Stopped(stop)) => (Matrix::identity(n), None, Some(stop)),
            Err(error) => return Err(error),
        };
    let gram = T::restore_denominator(congruence(&transform, &integers, &Control::new())?, &denominator);
    Ok(GramReduction { gram, transform: options.transform.then_some(transform), rank, stopped })
}
