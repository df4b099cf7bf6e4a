//! LLL for quadratic forms over F(x), in odd or zero characteristic (López Limmer 2005).
//!
//! A basis is α-reduced if each ∂μ_ij < 0 and α + ∂q(b*_(i−1)) ≤ ∂q(b*_i + μ·b*_(i−1)). With the
//! denominators cleared, the degrees of the leading minors are not negative, and each swap lowers their
//! sum by more than |α|. A minor that vanishes gives an isotropic vector instead.

mod anisotropy;
mod gso;
mod run;

use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix, Rational, Stop};

use crate::linear::{cleared, common_denominator, determinant, divided, identity, quotient};
use crate::product::{matrix_of, product};
use crate::scalars::make_primitive;
use crate::{PolyLatticeError, Row};
use gso::Gso;
use run::Run;

/// A step of the reduction of a form. The vectors are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormStep<P> {
    /// b_k becomes b_k − by·b_l.
    #[allow(missing_docs, reason = "the variant names its fields")]
    Reduce { k: usize, l: usize, by: P },
    /// b_k becomes by·b_k, for the constant that makes its coordinates coprime integer polynomials. Only over Q.
    #[allow(missing_docs, reason = "the variant names its fields")]
    Scale { k: usize, by: P },
    /// b_(k−1) and b_k change places.
    #[allow(missing_docs, reason = "the variant names its field")]
    Swap { k: usize },
}

impl<P> FormStep<P> {
    /// The same step with its multiplier converted.
    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> FormStep<Q> {
        match self {
            Self::Reduce { k, l, by } => FormStep::Reduce { k, l, by: convert(by) },
            Self::Scale { k, by } => FormStep::Scale { k, by: convert(by) },
            Self::Swap { k } => FormStep::Swap { k },
        }
    }
}

/// The result of [`reduce`].
pub type Reduction<F> = Reduced<Matrix<Fraction<F>>, Matrix<Poly<F>>, Row<F>>;

/// A reduction, with its Gram matrix held as `G`, its transform as `U` and a vector as `V`.
pub struct Reduced<G, U, V> {
    /// The Gram matrix of the new basis.
    pub gram: G,
    /// U with U·G·Uᵀ = `gram`.
    pub transform: U,
    /// The number of swaps.
    pub swaps: u64,
    /// Absent if the input has an isotropic b*.
    pub swap_bound: Option<u64>,
    /// Coprime coordinates in the input's basis.
    pub isotropic: Option<V>,
    /// The degrees of the q(b*_i), if the basis is reduced.
    pub degrees: Option<Vec<i64>>,
    /// ∂det / n, which the minimum of an anisotropic lattice does not exceed.
    pub gerstein_bound: Rational,
    /// Whether q(b_1) is proved to have the least degree of any value.
    pub is_minimum: bool,
    /// Why the reduction is unfinished, if it is.
    pub stopped: Option<Stop>,
}

/// μ and the q(b*_i), for the vectors up to the first whose b* is isotropic.
pub struct GramSchmidt<F: Field> {
    /// The μ_ij, with ones on the diagonal.
    pub mu: Matrix<Fraction<F>>,
    /// The q(b*_i).
    pub values: Vec<Fraction<F>>,
}

/// A Gram matrix as polynomials over their common denominator.
fn validate<F: Field>(
    gram: &Matrix<Fraction<F>>,
    field: &F,
    control: &Control,
) -> Result<(Matrix<Poly<F>>, Poly<F>), PolyLatticeError> {
    let n = gram.nrows();
    if field.characteristic() == 2u32 {
        return Err(PolyLatticeError::CharacteristicTwo);
    } else if n != gram.ncols() {
        return Err(PolyLatticeError::NotSquare { rows: n, columns: gram.ncols() });
    }
    let mut pairs = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
    if let Some((row, column)) = pairs.find(|&(i, j)| gram[(i, j)] != gram[(j, i)]) {
        return Err(PolyLatticeError::Asymmetric { row, column });
    }
    Ok(over_one_denominator(gram, field, control)?)
}

fn over_one_denominator<F: Field>(
    matrix: &Matrix<Fraction<F>>,
    field: &F,
    control: &Control,
) -> Result<(Matrix<Poly<F>>, Poly<F>), Stop> {
    let mut denominator = common_denominator(matrix.entries(), field, control)?;
    let mut numerators = cleared(matrix, |_| &denominator, field, control)?;
    if let Some(factor) = make_primitive(numerators.entries_mut(), matrix.entries().len(), field) {
        denominator = denominator.scale(&factor, field);
    }
    Ok((numerators, denominator))
}

fn congruent<F: Field>(rows: &Matrix<Poly<F>>, gram: &Matrix<Poly<F>>, field: &F) -> Matrix<Poly<F>> {
    product(&product(rows, gram, field), &rows.transpose(), field)
}

/// B·form·Bᵀ, the Gram matrix of the rows B.
pub fn gram_matrix<F: Field>(
    basis: &Matrix<Fraction<F>>,
    form: &Matrix<Fraction<F>>,
    field: &F,
) -> Result<Matrix<Fraction<F>>, PolyLatticeError> {
    let control = &Control::new();
    let (form, of_form) = validate(form, field, control)?;
    let (rows, of_rows) = over_one_denominator(basis, field, control)?;
    if rows.ncols() != form.nrows() {
        return Err(PolyLatticeError::BasisSize { columns: rows.ncols(), dimension: form.nrows() });
    }
    let denominator = of_rows.mul(&of_rows, field).mul(&of_form, field);
    Ok(congruent(&rows, &form, field).map(|entry| quotient(entry.clone(), &denominator, field)))
}

/// coordinates·basis.
pub fn combine<F: Field>(
    coordinates: &Matrix<Poly<F>>,
    basis: &Matrix<Fraction<F>>,
    field: &F,
) -> Matrix<Fraction<F>> {
    let (rows, denominator) =
        over_one_denominator(basis, field, &Control::new()).expect("nothing can stop it");
    product(coordinates, &rows, field).map(|entry| quotient(entry.clone(), &denominator, field))
}

/// Orthogonalises the basis of a Gram matrix.
pub fn gram_schmidt<F: Field>(
    gram: &Matrix<Fraction<F>>,
    field: &F,
    control: &Control,
) -> Result<GramSchmidt<F>, PolyLatticeError> {
    let (gram, denominator) = validate(gram, field, control)?;
    let Gso { minors, lambda } = Gso::new(&gram.into_rows(), field, control)?;
    let mu = Matrix::from_fn(lambda.len(), lambda.len(), |i, j| match lambda[i].get(j) {
        Some(lambda) => quotient(lambda.clone(), &minors[j + 1], field),
        None => Fraction::from_poly(Poly::from_i64s(&[(i == j).into()], field), field),
    });
    let value = |pair: &[Poly<F>]| quotient(pair[1].clone(), &pair[0].mul(&denominator, field), field);
    Ok(GramSchmidt { mu, values: minors.windows(2).map(value).collect() })
}

/// Finds an α-reduced basis, or an isotropic vector on the way to it.
pub fn reduce<F: Field>(
    input: &Matrix<Fraction<F>>,
    alpha: i64,
    field: &F,
    control: &Control,
    observe: &mut dyn FnMut(FormStep<Poly<F>>),
) -> Result<Reduction<F>, PolyLatticeError> {
    if alpha > 0 {
        return Err(PolyLatticeError::PositiveAlpha(alpha));
    }
    let (gram, denominator) = validate(input, field, control)?;
    let (n, offset) = (gram.nrows(), denominator.len() as i64 - 1);
    let gso = Gso::new(&gram.clone().into_rows(), field, control)?;
    let volume = gso.minors.get(n).cloned().map_or_else(|| determinant(&gram, field, control), Ok)?;
    let volume_degree = volume.degree().ok_or(PolyLatticeError::Degenerate)?;

    let mut run = Run::new(gso, n, field, control);
    let stopped = run.reduce(&gram, alpha, observe).err();
    let Run { gso, transform, swaps, potential, .. } = run;
    let transform = matrix_of(transform, n);
    let reduced = congruent(&transform, &gram, field);
    let mut degrees = None;
    let mut is_minimum = false;
    let mut isotropic = None;
    if stopped.is_none() {
        isotropic = isotropic_vector(&gso, &gram, &reduced, &transform, field)?;
        if gso.isotropic().is_none() {
            // Made afresh, so that the check does not rest on the updates.
            let gso = Gso::new(&reduced.clone().into_rows(), field, control)?;
            check_reduced(&gso, &volume, alpha, field)?;
            let found: Vec<i64> = (0..n).map(|i| gso.degree(i) - offset).collect();
            is_minimum = n > 0 && found.iter().min() == found.first() && is_definite(&gso, field);
            degrees = Some(found);
        }
    }
    Ok(Reduction {
        gram: divided(reduced, |_| &denominator, field, control)?,
        transform,
        swaps,
        // The swap that makes a minor vanish need not be paid for.
        swap_bound: potential.map(|potential| {
            potential as u64 / (alpha.unsigned_abs() + 1) + u64::from(gso.isotropic().is_some())
        }),
        isotropic,
        degrees,
        gerstein_bound: Rational::from_unsigneds(volume_degree, n.max(1)) - Rational::from(offset),
        is_minimum,
        stopped,
    })
}

/// Whether nothing cancels in Σ c_i²·q(b*_i). Then no vector is shorter than the shortest b*_i.
fn is_definite<F: Field>(gso: &Gso<F>, field: &F) -> bool {
    let leading = |i: usize| gso.minors[i].leading().expect("no minor is zero");
    let entry = |i| (gso.degree(i), field.mul(leading(i), leading(i + 1)));
    anisotropy::is_anisotropic_at_infinity(&(0..gso.lambda.len()).map(entry).collect::<Vec<_>>(), field)
}

fn check_reduced<F: Field>(
    gso: &Gso<F>,
    volume: &Poly<F>,
    alpha: i64,
    field: &F,
) -> Result<(), PolyLatticeError> {
    // The determinant has gained the factor (det U)².
    if gso.minors.last().map(Poly::len) != Some(volume.len()) {
        return Err(PolyLatticeError::CheckFailed("the transform is not unimodular"));
    }
    let is_short = |row: &Row<F>| row.iter().zip(&gso.minors[1..]).all(|(lambda, d)| lambda.len() < d.len());
    let is_ordered = (1..gso.lambda.len()).all(|k| gso.meets_condition(k, alpha, field));
    if is_ordered && gso.lambda.iter().all(is_short) {
        Ok(())
    } else {
        Err(PolyLatticeError::CheckFailed("the basis is not reduced"))
    }
}

/// An isotropic b*, or else an isotropic vector of the first or the last basis, checked.
fn isotropic_vector<F: Field>(
    gso: &Gso<F>,
    input: &Matrix<Poly<F>>,
    reduced: &Matrix<Poly<F>>,
    transform: &Matrix<Poly<F>>,
    field: &F,
) -> Result<Option<Row<F>>, PolyLatticeError> {
    let n = input.nrows();
    let on_diagonal = |gram: &Matrix<Poly<F>>| (0..n).find(|&i| gram[(i, i)].is_zero());
    let mut vector = if let Some(k) = gso.isotropic() {
        let coordinates = matrix_of(vec![gso.orthogonal_vector(k, field)], k + 1);
        product(&coordinates, &transform.submatrix(0..k + 1, 0..n), field).into_entries()
    } else if let Some(i) = on_diagonal(reduced) {
        transform.row(i).to_vec()
    } else if let Some(i) = on_diagonal(input) {
        identity(n, field).row(i).to_vec()
    } else {
        return Ok(None);
    };
    let content = vector.iter().fold(Poly::zero(), |content, entry| content.gcd(entry, field));
    if content.is_zero() || !congruent(&matrix_of(vec![vector.clone()], n), input, field)[(0, 0)].is_zero() {
        return Err(PolyLatticeError::CheckFailed("the vector is not isotropic"));
    }
    vector.iter_mut().for_each(|entry| *entry = entry.div(&content, field));
    make_primitive(&mut vector, n, field);
    Ok(Some(vector))
}
