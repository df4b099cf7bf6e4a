//! The public calls for LLL reduction.

use reducta_arith::parallel::in_pool;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::room::{keep_memory, require_room_for_transform};
use super::{engine, gram, rows};
use crate::basis::{Basis, Entry, require_symmetric};
use crate::certificate::LllParameters;
use crate::error::LatticeError;

/// What a reduction should achieve and return.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LllOptions {
    /// The δ and η to meet.
    pub parameters: LllParameters,
    /// Whether to return the transform.
    pub transform: bool,
}

impl LllOptions {
    /// Sets [`parameters`](Self::parameters).
    #[must_use]
    pub fn with_parameters(mut self, parameters: LllParameters) -> Self {
        self.parameters = parameters;
        self
    }

    /// Sets [`transform`](Self::transform).
    #[must_use]
    pub fn with_transform(mut self, transform: bool) -> Self {
        self.transform = transform;
        self
    }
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

impl Reduction<Integer> {
    /// The same reduction, of rows that had been multiplied by `denominator`.
    pub(crate) fn over<T: Entry>(self, denominator: &Natural) -> Reduction<T> {
        let Self { basis, transform, rank, stopped } = self;
        Reduction { basis: T::restore_denominator(basis, denominator), transform, rank, stopped }
    }
}

impl GramReduction<Integer> {
    /// The same reduction, of a Gram matrix that had been multiplied by `denominator`.
    pub(crate) fn over<T: Entry>(self, denominator: &Natural) -> GramReduction<T> {
        let Self { gram, transform, rank, stopped } = self;
        GramReduction { gram: T::restore_denominator(gram, denominator), transform, rank, stopped }
    }
}

/// Reduces the lattice that `rows` generate, and proves the result.
///
/// The rows may be dependent or zero. A stop is no error: see [`Reduction::stopped`].
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::{LllOptions, lll};
/// let rows = Matrix::<Integer>::from_rows([[-56, 43], [95, -73], [39, -30]])?;
/// let reduction = lll(&rows, &LllOptions::default().with_transform(true), &Control::new())?;
/// assert_eq!(reduction.rank, Some(2));
/// assert!(reduction.certified() && reduction.transform.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn lll<T: Entry>(
    rows: &Matrix<T>,
    options: &LllOptions,
    control: &Control,
) -> Result<Reduction<T>, LatticeError> {
    let (integers, denominator) = T::clear_denominators(rows);
    Ok(reduce_rows(integers.into_owned(), options, control)?.over(&denominator))
}

/// Reduces a lattice given by a positive semidefinite Gram matrix, and proves the result.
///
/// A stop is no error: see [`GramReduction::stopped`].
pub fn lll_gram<T: Entry>(
    gram: &Matrix<T>,
    options: &LllOptions,
    control: &Control,
) -> Result<GramReduction<T>, LatticeError> {
    require_symmetric(gram)?;
    let (integers, denominator) = T::clear_denominators(gram);
    Ok(reduce_gram(integers.into_owned(), options, control)?.over(&denominator))
}

/// [`lll`] for integers. It is not generic, so a calling crate does not compile it again.
pub(crate) fn reduce_rows(
    rows: Matrix<Integer>,
    options: &LllOptions,
    control: &Control,
) -> Result<Reduction<Integer>, LatticeError> {
    let count = rows.nrows();
    if options.transform {
        require_room_for_transform(&rows)?;
    }
    let work = engine::rough_nanos(&rows);
    keep_memory(work);
    let mut basis = Basis::new(rows, options.transform);
    let nullity = in_pool(work, || rows::reduce(&mut basis, &options.parameters, control));
    let (basis, mut transform) = basis.into_parts();
    let (rank, stopped) = conclude(nullity, count, transform.as_mut(), options, control);
    Ok(Reduction { basis, transform, rank, stopped })
}

/// [`lll_gram`] for a symmetric matrix of integers.
pub(crate) fn reduce_gram(
    gram: Matrix<Integer>,
    options: &LllOptions,
    control: &Control,
) -> Result<GramReduction<Integer>, LatticeError> {
    let (count, mut form) = (gram.nrows(), gram::Form::new(gram, engine::reduce));
    let nullity = match in_pool(engine::rough_nanos(&form.gram), || form.reduce(&options.parameters, control))
    {
        Err(LatticeError::Stopped(stop)) => Err(stop),
        result => Ok(result?),
    };
    let mut transform = options.transform.then_some(form.transform);
    let (rank, stopped) = conclude(nullity, count, transform.as_mut(), options, control);
    Ok(GramReduction { gram: form.gram, transform, rank, stopped })
}

/// Reduces the rows of the transform that span the kernel, and the others modulo them. Returns the rank or
/// the stop.
fn conclude(
    nullity: Result<usize, Stop>,
    count: usize,
    transform: Option<&mut Matrix<Integer>>,
    options: &LllOptions,
    control: &Control,
) -> (Option<usize>, Option<Stop>) {
    let rank = nullity.and_then(|nullity| {
        if let Some(transform) = transform.filter(|_| nullity > 0) {
            let rest = transform.split_off(nullity);
            let mut kernel = Basis::new(transform.split_off(0), false);
            let result = rows::reduce(&mut kernel, &options.parameters, control);
            *transform = kernel.rows.stack(rest);
            result?;
            super::shorten_transform(transform, nullity, control)?;
        }
        Ok(count - nullity)
    });
    (rank.ok(), rank.err())
}
