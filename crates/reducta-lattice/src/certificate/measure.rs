//! Gram–Schmidt data as doubles whose accuracy is proved, at whatever precision that takes.

use reducta_arith::float::{Mat, ratio, split};
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::enclosure::{Enclosure, SizeReduce};
use super::ladder::Ladder;
use crate::basis::Vectors;
use crate::gso::IntegralGso;
use crate::gso::precondition::HIGH_RANK;

/// The error that is aimed at.
const TOLERANCE: f64 = 1.0 / (1u64 << 24) as f64;
/// The error that is accepted at high rank, where more words would cost more than a reduction.
const HIGH_RANK_TOLERANCE: f64 = 1.0 / (1u64 << 8) as f64;

/// The Gram–Schmidt data of independent rows.
#[derive(Clone, Debug)]
pub struct Measured {
    /// log₂|b*ᵢ|, each to within `error` and the rounding of a double of its size.
    pub profile: Vec<f64>,
    /// μᵢⱼ for j < i, each to within `error`·max(1, |μᵢⱼ|); infinite beyond the range of doubles.
    pub mu: Mat,
    /// 2^−24, or up to 2^−8 from rank 128 on.
    pub error: f64,
}

/// Measures `rows`, or returns `None` if they are dependent. The time grows with their condition.
pub fn gram_schmidt(rows: &Matrix<Integer>, control: &Control) -> Result<Option<Measured>, Stop> {
    of_vectors(Vectors::Rows(rows), control)
}

/// [`gram_schmidt`] for rows or a Gram matrix. It is `None` unless they are positive definite.
pub(crate) fn of_vectors(vectors: Vectors<'_>, control: &Control) -> Result<Option<Measured>, Stop> {
    let tolerance = if vectors.count() >= HIGH_RANK { HIGH_RANK_TOLERANCE } else { TOLERANCE };
    measure(vectors, control, &|enclosure| Some(error_of(enclosure)).filter(|&error| error <= tolerance))
}

/// A bound on the errors of a [`Measured`] made from `enclosure`, if it is small.
/// See "Measured data" in docs/proofs.md.
fn error_of(enclosure: &Enclosure) -> f64 {
    let mut error = TOLERANCE;
    enclosure.scan::<()>(|i, radii| {
        let relative = |(radius, mu): (&f64, &f64)| {
            if radius.is_finite() { radius / mu.abs().max(1.0) } else { f64::INFINITY }
        };
        let radius = radii.iter().zip(enclosure.mu.row(i)).map(relative).fold(0.0, f64::max);
        error = error.max(1.1 * radius + 2.2 * enclosure.bounds[i].distortion + TOLERANCE / 1024.0);
        None
    });
    error
}

/// log₂ of the volume of independent `rows`, to within 1/8. See "Measured data" in docs/proofs.md.
pub(crate) fn log2_volume(rows: &Matrix<Integer>, control: &Control) -> Result<f64, Stop> {
    let measured = measure(Vectors::Rows(rows), control, &|enclosure| {
        (enclosure.bounds.iter().map(|bounds| bounds.distortion).sum::<f64>() < 1.0 / 16.0)
            .then_some(f64::INFINITY)
    })?;
    Ok(measured.map_or(f64::NEG_INFINITY, |measured| sum_of_logarithms(&measured.profile)))
}

/// The sum, with about one rounding of its own size, where a plain sum would have one for each term.
pub(crate) fn sum_of_logarithms(terms: &[f64]) -> f64 {
    terms.iter().map(|x| x.trunc()).sum::<f64>() + terms.iter().map(|x| x.fract()).sum::<f64>()
}

/// A lower bound on each log₂|b*ᵢ|, short of it by between 2^−9 and 2^−6; none if the rows are dependent.
/// See "Dropping long rows" in docs/proofs.md.
pub(crate) fn profile_from_below(rows: &Matrix<Integer>, control: &Control) -> Result<Vec<f64>, Stop> {
    // A distortion of ε ≤ 2^−8 moves a logarithm by at most −log₂(1 − ε) < 1.45·2^−8. What that leaves of
    // 2^−7 covers the rounding of logarithms below 2^40, here and in a caller's comparison.
    let measured = measure(Vectors::Rows(rows), control, &|enclosure| {
        enclosure.bounds.iter().all(|bounds| bounds.distortion <= 1.0 / 256.0).then_some(f64::INFINITY)
    })?;
    Ok(measured.iter().flat_map(|measured| &measured.profile).map(|height| height - 1.0 / 128.0).collect())
}

/// Climbs the ladder until `accept` takes an enclosure of all the rows. It returns the error to promise,
/// which is infinite for a caller that has judged the bounds itself.
fn measure(
    vectors: Vectors<'_>,
    control: &Control,
    accept: &dyn Fn(&Enclosure) -> Option<f64>,
) -> Result<Option<Measured>, Stop> {
    let n = vectors.count();
    if n > vectors.matrix().ncols() {
        return Ok(None);
    }
    if n == 0 {
        return Ok(Some(Measured { profile: Vec::new(), mu: Mat::identity(0), error: TOLERANCE }));
    }
    let mut ladder = Ladder::new(vectors, SizeReduce::No);
    while let Some(enclosed) = ladder.climb(control)? {
        let enclosure = enclosed.enclosure;
        if enclosure.bounds.len() == n
            && let Some(error) = accept(&enclosure)
        {
            return Ok(Some(Measured {
                profile: enclosure.bounds.iter().map(|bounds| bounds.length.log2()).collect(),
                mu: enclosure.mu,
                error,
            }));
        }
    }
    control.report("deciding exactly", 0.0);
    let gso = IntegralGso::from_gram(&*vectors.gram(control)?, control)?;
    Ok(gso.is_definite().then(|| {
        let height = |i: usize| {
            let ((above, above_shift), (below, below_shift)) =
                (split(gso.determinant(i + 1)), split(gso.determinant(i)));
            ((above / below).log2() + (above_shift - below_shift) as f64) / 2.0
        };
        let mu = Mat::from_fn(n, n, |i, j| {
            if j < i { ratio(gso.lambda(i, j), gso.determinant(j + 1)) } else { f64::from(i == j) }
        });
        Measured { profile: (0..n).map(height).collect(), mu, error: TOLERANCE }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_logarithms_keeps_small_terms_beside_a_huge_one() {
        let (huge, small) = ((1u64 << 45) as f64, 1.0 / 512.0);
        let terms: Vec<f64> = [huge].into_iter().chain([small; 1024]).chain([-0.25]).collect();
        assert_eq!(sum_of_logarithms(&terms), huge + 1.75);
    }
}
