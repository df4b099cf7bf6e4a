//! Lattices over a field that is chosen at run time. These entries are not generic, so the algorithms
//! are compiled here alone. Each does what its namesake in [`normed`] or [`form`] does.

use std::ops::Range;

use reducta_algebra::any::{AnyMatrix, AnyPoly};
use reducta_algebra::field::{AnyField, FieldVariant};
use reducta_algebra::poly::{Fraction, Poly};
use reducta_algebra::with_field;
use reducta_arith::{Control, Matrix, Rational};

use crate::PolyLatticeError;
use crate::form::{self, FormStep};
use crate::normed::{self, Request, Shortening};

type Outcome<T> = Result<T, PolyLatticeError>;

/// Reduces the rows for a norm.
pub fn reduce(
    rows: &AnyMatrix,
    request: &Request,
    field: &AnyField,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<AnyPoly>),
) -> Outcome<normed::Reduced<AnyMatrix, AnyMatrix>> {
    with_field!(field, |k| {
        let mut observe = |step: Shortening<_>| observe(step.map(|multiplier| k.wrap(multiplier)));
        let found = normed::reduce(k.typed(rows), request, k, control, &mut observe)?;
        Ok(normed::Reduced {
            basis: k.wrap(found.basis),
            lengths: found.lengths,
            transform: found.transform.map(|transform| as_fractions(transform, k)),
            minima: found.minima,
            refined: found.refined.map(|refined| k.wrap(refined)),
            input_defect: found.input_defect,
        })
    })
}

/// Whether the rows are independent and reduced.
pub fn is_reduced(
    rows: &AnyMatrix,
    shifts: &[Rational],
    field: &AnyField,
    control: &Control,
) -> Outcome<bool> {
    with_field!(field, |k| normed::is_reduced(k.typed(rows), shifts, k, control))
}

/// Whether x ↦ x·matrix keeps every length.
pub fn is_isometry(
    matrix: &AnyMatrix,
    shifts: &[Rational],
    field: &AnyField,
    control: &Control,
) -> Outcome<bool> {
    with_field!(field, |k| normed::is_isometry(k.typed(matrix), shifts, k, control))
}

/// A matrix T with from·T = to.
pub fn isometry(
    from: &AnyMatrix,
    from_shifts: &[Rational],
    to: &AnyMatrix,
    field: &AnyField,
    control: &Control,
) -> Outcome<AnyMatrix> {
    with_field!(field, |k| Ok(k.wrap(normed::isometry(k.typed(from), from_shifts, k.typed(to), k, control)?)))
}

/// The rows of a reduced basis, scaled to lengths above −1 and at most 0.
pub fn orthonormal(basis: &AnyMatrix, lengths: &[Rational], field: &AnyField) -> Outcome<AnyMatrix> {
    with_field!(field, |k| Ok(k.wrap(normed::orthonormal(k.typed(basis), lengths, k)?)))
}

/// The pairs (i, j) for which t^j·b_i has length at most `radius`.
pub fn ball_multiples(
    basis: &AnyMatrix,
    lengths: &[Rational],
    radius: &Rational,
    field: &AnyField,
) -> Outcome<Vec<(usize, i64)>> {
    with_field!(field, |k| normed::ball_multiples(k.typed(basis), lengths, radius))
}

/// The `columns` of t^j·b_i, for each of the pairs (i, j).
pub fn multiples(
    basis: &AnyMatrix,
    pairs: &[(usize, i64)],
    columns: Range<usize>,
    field: &AnyField,
) -> AnyMatrix {
    with_field!(field, |k| k.wrap(normed::multiples(k.typed(basis), pairs, columns, k)))
}

/// The result of [`reduce_form`].
pub struct FormReduction {
    /// The reduction of the Gram matrix. Its isotropic vector is one row, in the form's space.
    pub reduced: form::Reduced<AnyMatrix, AnyMatrix, AnyMatrix>,
    /// The new basis, if one was given.
    pub basis: Option<AnyMatrix>,
    /// The degree of q(b_1), unless that is zero.
    pub first_degree: Option<i64>,
}

/// Reduces for a quadratic form the lattice of `basis`, or else that of the unit vectors.
pub fn reduce_form(
    form: &AnyMatrix,
    basis: Option<&AnyMatrix>,
    alpha: i64,
    field: &AnyField,
    control: &Control,
    observe: &mut dyn FnMut(FormStep<AnyPoly>),
) -> Outcome<FormReduction> {
    with_field!(field, |k| {
        let (form, basis) = (k.typed(form), basis.map(|basis| k.typed(basis)));
        let gram = basis.map(|basis| form::gram_matrix(basis, form, k)).transpose()?;
        let mut observe = |step: FormStep<_>| observe(step.map(|by| k.wrap(by)));
        let found = form::reduce(gram.as_ref().unwrap_or(form), alpha, k, control, &mut observe)?;
        let in_space = |rows: &Matrix<_>| basis.map(|basis| k.wrap(form::combine(rows, basis, k)));
        let isotropic = found.isotropic.map(|vector| Matrix::from_entries(1, vector.len(), vector));
        Ok(FormReduction {
            first_degree: found.gram.entries().first().and_then(Fraction::degree),
            basis: in_space(&found.transform),
            reduced: form::Reduced {
                gram: k.wrap(found.gram),
                transform: as_fractions(found.transform, k),
                swaps: found.swaps,
                swap_bound: found.swap_bound,
                isotropic: isotropic.map(|row| in_space(&row).unwrap_or_else(|| as_fractions(row, k))),
                degrees: found.degrees,
                gerstein_bound: found.gerstein_bound,
                is_minimum: found.is_minimum,
                stopped: found.stopped,
            },
        })
    })
}

/// μ, and the q(b*_i) as one row.
pub fn gram_schmidt(gram: &AnyMatrix, field: &AnyField, control: &Control) -> Outcome<[AnyMatrix; 2]> {
    with_field!(field, |k| {
        let form::GramSchmidt { mu, values } = form::gram_schmidt(k.typed(gram), k, control)?;
        Ok([k.wrap(mu), k.wrap(Matrix::from_entries(1, values.len(), values))])
    })
}

fn as_fractions<F: FieldVariant>(matrix: Matrix<Poly<F>>, k: &F) -> AnyMatrix {
    let (nrows, ncols) = (matrix.nrows(), matrix.ncols());
    let fractions = matrix.into_entries().into_iter().map(|entry| Fraction::from_poly(entry, k));
    k.wrap(Matrix::from_entries(nrows, ncols, fractions.collect()))
}
