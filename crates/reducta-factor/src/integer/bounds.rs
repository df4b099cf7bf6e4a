//! Bounds on the factors of a polynomial f of degree n, all in integer arithmetic.
//! See "Bounds on factors" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{CeilingSqrt, Square};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::poly::integer::degree;
use reducta_arith::{Integer, Natural};

/// |f|₂².
pub(super) fn squared_norm(f: &[Integer]) -> Natural {
    f.iter().map(|c| c.unsigned_abs_ref().square()).sum()
}

/// √(n + 1)·|f|∞, rounded up. It is at least |f|₂, and so at least the Mahler measure of f.
pub(super) fn measure(f: &[Integer]) -> Natural {
    let height = f.iter().map(Integer::unsigned_abs_ref).max().expect("f is not zero");
    (height.square() * Natural::from(f.len())).ceiling_sqrt()
}

/// Mignotte's bound on |g|₁, for a factor g of at most `factor_degree` with the leading coefficient of f.
pub(super) fn mignotte(f: &[Integer], factor_degree: usize) -> Natural {
    measure(f) << factor_degree
}

/// For each j < n, a b such that coefficient j of f·g'/g is at most 2^b for every factor g. f(0) ≠ 0.
///
/// That is a sum over the roots α of g of Σ_{i>j} fᵢ·α^(i−j−1), which also equals −Σ_{i≤j} of the same
/// terms. Take a line above all points (i, log|fᵢ|). Depending on |α|, one of the two sums has no
/// term above the line's value at j + 1. The best line touches the Newton polygon there.
pub(super) fn logarithmic_derivative_bits(f: &[Integer]) -> Vec<u64> {
    let mut hull: Vec<(i128, i128)> = Vec::new();
    for (c, x) in f.iter().zip(0..).filter(|(c, _)| **c != 0) {
        let y = i128::from(c.significant_bits());
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 - y0) * (x - x0) <= (y - y0) * (x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    let terms = (degree(f) as u64).pow(2).significant_bits();
    let edge = |pair: &[(i128, i128)]| {
        let [(x0, y0), (x1, y1)] = [pair[0], pair[1]];
        (x0 + 1..=x1).map(move |x| ((y0 * (x1 - x) + y1 * (x - x0)) / (x1 - x0)) as u64 + 1 + terms)
    };
    hull.windows(2).flat_map(edge).collect()
}
