//! An enclosure at any precision, from exact residuals of a fixed-point Cholesky factor.
//!
//! With L the factor, X its approximate inverse and G the true Gram matrix, |X·L − I| ≤ 1/2 gives
//! |L⁻¹| ≤ 2|X|, and then ε = |L⁻¹·(G − L·Lᵀ)·L⁻ᵀ|_F ≤ 4|X|²·|G − L·Lᵀ|_F.

use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::{Mat, ldexp, ratio, split};
use reducta_arith::product::{gram, multiply};
use reducta_arith::{Control, Integer, Stop};

use super::enclosure::{Bounds, Enclosed, Enclosure, SizeReduce, Wide};
use crate::basis::Vectors;
use crate::gso::{Cholesky, babai};

/// Encloses all the vectors, if `precision` bits are enough.
pub(super) fn enclose(
    vectors: Vectors<'_>,
    size_reduce: SizeReduce,
    precision: i64,
    control: &Control,
) -> Result<Option<Enclosed>, Stop> {
    let Ok(cholesky) = Cholesky::new(vectors, precision, control)? else { return Ok(None) };
    let Some(distortion) = distortion_bits(&cholesky, control)? else { return Ok(None) };
    let (mut basis, unit) = cholesky.basis();
    drop(cholesky);
    let n = basis.nrows();
    let transform =
        (size_reduce == SizeReduce::Yes).then(|| babai::size_reduce(&mut basis, control)).transpose()?;
    let bits = |i: usize, j: usize| basis[(i, j)].significant_bits() as i64;
    let bounds = (0..n).map(|i| {
        let (mantissa, shift) = split(&basis[(i, i)]);
        let largest_mu = (0..=i).map(|j| bits(i, j) - bits(j, j) + 1).max().unwrap_or(0);
        Bounds {
            length: Wide::new(mantissa, shift + unit),
            distortion: ldexp(1.0, distortion.max(-200)),
            drift: Wide::new(1.0, distortion + largest_mu),
            slack: 0.0,
        }
    });
    let mu = Mat::from_fn(n, n, |i, j| ratio(&basis[(i, j)], &basis[(j, j)]));
    Ok(Some(Enclosed { transform, enclosure: Enclosure { mu, bounds: bounds.collect(), count: n } }))
}

/// A k ≤ −3 with ε ≤ 2^k, if there is one. See "The certificate in words" in docs/proofs.md.
pub(crate) fn distortion_bits(cholesky: &Cholesky, control: &Control) -> Result<Option<i64>, Stop> {
    let Cholesky { precision, factor, inverse, .. } = cholesky;
    let n = factor.nrows();
    // Each bounds log₂ of a Frobenius norm by that of n times the largest entry.
    let norm_bits = |entries: &[Integer]| {
        (entries.iter().map(SignificantBits::significant_bits).max().unwrap_or(0) + n.significant_bits())
            as i64
    };
    let mut residual = gram(factor, control)?;
    residual
        .entries_mut()
        .iter_mut()
        .zip(cholesky.gram.entries())
        .for_each(|(x, target)| *x -= target << *precision);
    let gram_error =
        norm_bits(residual.entries()).max(precision + 1 + n.significant_bits() as i64) + 1 - 2 * precision;
    let distortion = 2 * (1 + norm_bits(inverse.entries()) - precision) + gram_error;
    if distortion > -3 {
        return Ok(None);
    }
    let mut residual = multiply(inverse, factor, control)?;
    (0..n).for_each(|i| residual[(i, i)] -= Integer::ONE << (2 * precision));
    Ok((norm_bits(residual.entries()) < 2 * precision).then_some(distortion))
}
