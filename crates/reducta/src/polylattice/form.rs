//! Reduction for a quadratic form over F(x).

use reducta_algebra::any::AnyPoly;
use reducta_arith::{Control, Rational, Stop};
use reducta_polylattice::any;

use super::{FormStep, PolyLatticeError, PolyMatrix};
use crate::algebra::Polynomial;

/// The options of [`form_reduce`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FormReduceOptions {
    /// How far the degree may fall from one q(b*_i) to the next: at most 0, and by default −1.
    pub alpha: i64,
    /// Rows that span the lattice in the form's space. By default they are the unit vectors.
    pub basis: Option<PolyMatrix>,
}

impl FormReduceOptions {
    /// Sets [`alpha`](Self::alpha).
    #[must_use]
    pub fn with_alpha(mut self, alpha: i64) -> Self {
        self.alpha = alpha;
        self
    }

    /// Sets [`basis`](Self::basis).
    #[must_use]
    pub fn with_basis(mut self, basis: PolyMatrix) -> Self {
        self.basis = Some(basis);
        self
    }
}

impl Default for FormReduceOptions {
    fn default() -> Self {
        Self { alpha: -1, basis: None }
    }
}

/// The result of [`form_reduce`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FormReduction {
    /// U·G·Uᵀ, for the Gram matrix G of the input's basis.
    pub gram: PolyMatrix,
    /// The unimodular U.
    pub transform: PolyMatrix,
    /// U·basis, if a basis was given.
    pub basis: Option<PolyMatrix>,
    /// The degrees of the q(b*_i), if the result is reduced. An isotropic b* or a stop prevents that.
    pub degrees: Option<Vec<i64>>,
    /// The degree of q(b_1), unless that is zero.
    pub first_degree: Option<i64>,
    /// Whether it is proved that no vector but 0 has a q of lower degree than b_1.
    pub is_minimum: bool,
    /// ∂det / n, which the minimum of an anisotropic lattice does not exceed (Gerstein).
    pub gerstein_bound: Rational,
    /// The number of swaps.
    pub swaps: u64,
    /// A proved bound on them, unless a b* of the input is isotropic.
    pub swap_bound: Option<u64>,
    /// One row: a primitive vector with q = 0, if one was met. It is in the form's space.
    pub isotropic: Option<PolyMatrix>,
    /// Why the reduction is unfinished, if it is.
    pub stopped: Option<Stop>,
}

/// The result of [`form_gram_schmidt`]. It ends with the first vector whose b* is isotropic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FormGramSchmidt {
    /// The μ_ij, with ones on the diagonal.
    pub mu: PolyMatrix,
    /// One row: the q(b*_i).
    pub values: PolyMatrix,
}

/// Finds an α-reduced basis for a symmetric, non-degenerate `form`, or an isotropic vector on the way.
pub fn form_reduce(
    form: &PolyMatrix,
    options: &FormReduceOptions,
    control: &Control,
) -> Result<FormReduction, PolyLatticeError> {
    reduce(form, options, control, &mut drop)
}

/// As [`form_reduce`], passing each step to `observe`.
pub fn form_reduce_traced(
    form: &PolyMatrix,
    options: &FormReduceOptions,
    control: &Control,
    mut observe: impl FnMut(FormStep<Polynomial>),
) -> Result<FormReduction, PolyLatticeError> {
    reduce(form, options, control, &mut observe)
}

fn reduce(
    form: &PolyMatrix,
    options: &FormReduceOptions,
    control: &Control,
    observe: &mut dyn FnMut(FormStep<Polynomial>),
) -> Result<FormReduction, PolyLatticeError> {
    let ring = options.basis.as_ref().map_or(Ok(form), |basis| form.common_ring(basis))?;
    let (field, basis) =
        (ring.field().any().with_simd(control.simd()), options.basis.as_ref().map(PolyMatrix::any));
    let mut observe = |step: FormStep<AnyPoly>| observe(step.map(|by| ring.polynomial(by)));
    let any::FormReduction { reduced, basis, first_degree } =
        any::reduce_form(form.any(), basis, options.alpha, &field, control, &mut observe)?;
    Ok(FormReduction {
        gram: ring.with(reduced.gram),
        transform: ring.with(reduced.transform),
        basis: basis.map(|basis| ring.with(basis)),
        degrees: reduced.degrees,
        first_degree,
        is_minimum: reduced.is_minimum,
        gerstein_bound: reduced.gerstein_bound,
        swaps: reduced.swaps,
        swap_bound: reduced.swap_bound,
        isotropic: reduced.isotropic.map(|row| ring.with(row)),
        stopped: reduced.stopped,
    })
}

/// Orthogonalises the basis of a symmetric Gram matrix.
pub fn form_gram_schmidt(gram: &PolyMatrix, control: &Control) -> Result<FormGramSchmidt, PolyLatticeError> {
    let [mu, values] = any::gram_schmidt(gram.any(), gram.field().any(), control)?;
    Ok(FormGramSchmidt { mu: gram.with(mu), values: gram.with(values) })
}
