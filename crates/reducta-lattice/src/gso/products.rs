//! Products of doubles that are exact, or far more accurate than plain ones.

use std::ops::Range;

use reducta_arith::exact::BOUND_LIMIT;
use reducta_arith::float::{Mat, exponent, ldexp, product};
use reducta_arith::simd::{ROUNDER, Simd};
use reducta_arith::vectorize;

/// The greatest size of an entry; not a number if one is not.
pub(crate) fn largest(simd: Simd, matrix: &Mat) -> f64 {
    f64::from_bits(
        vectorize!(simd, |_| matrix.column_maxima()).into_iter().fold(0, |most, x| x.to_bits().max(most)),
    )
}

/// left·integers, without the error of cancellation: the leading bits of `left` are multiplied exactly.
///
/// Reduced vectors that were off by the last places of the long ones they came from would be a poor
/// measure for the long vectors that are still to be reduced against them.
pub(crate) fn accurate_product(simd: Simd, left: Mat, integers: &Mat) -> Mat {
    let bits = (53 - exponent(largest(simd, integers) * integers.nrows() as f64)).clamp(1, 50);
    split_product(
        simd,
        left,
        integers,
        #[inline(always)]
        |row| {
            ldexp(
                1.0,
                exponent(f64::from_bits(row.iter().fold(0, |most, x| most.max(x.abs().to_bits())))) - bits,
            )
        },
    )
}

/// left[.., columns]·right for integer matrices, if it can be had exactly.
/// See "Exact transforms" in docs/proofs.md.
pub(crate) fn exact_product(simd: Simd, left: &Mat, columns: Range<usize>, right: &Mat) -> Option<Mat> {
    let (bound, top) = vectorize!(simd, |_| {
        let mut most = vec![0; columns.len()];
        for i in 0..left.nrows() {
            for (most, x) in most.iter_mut().zip(&left.row(i)[columns.clone()]) {
                *most = x.abs().to_bits().max(*most);
            }
        }
        let mut bounds = vec![0.0; right.ncols()];
        for (j, &most) in most.iter().enumerate() {
            for (bound, x) in bounds.iter_mut().zip(right.row(j)) {
                *bound += f64::from_bits(most) * x.abs();
            }
        }
        let bound = bounds.iter().fold(0, |most, bound| bound.abs().to_bits().max(most));
        (f64::from_bits(bound), f64::from_bits(most.into_iter().max().unwrap_or(0)))
    });
    let left = left.block(0..left.nrows(), columns);
    if bound < BOUND_LIMIT {
        return Some(product(simd, left, right.view()));
    }
    // The terms often cancel. Each half of the bits of `left` gives an exact product, and the sum of
    // the two is exact if it is small.
    let unit = ldexp(1.0, (exponent(top) + 1) / 2);
    let fits = unit * largest(simd, right) * (right.nrows() as f64) < BOUND_LIMIT;
    let sum = fits.then(|| split_product(simd, left.to_mat(), right, |_| unit))?;
    (largest(simd, &sum) < BOUND_LIMIT).then_some(sum)
}

/// left·right as two products. The first takes the multiples of `unit(row)` nearest to each row of `left`.
fn split_product(simd: Simd, mut low: Mat, right: &Mat, unit: impl Fn(&[f64]) -> f64) -> Mat {
    let mut high = Mat::zeros(low.nrows(), low.ncols());
    vectorize!(simd, |_| {
        for i in 0..low.nrows() {
            let rounder = ROUNDER * unit(low.row(i));
            for (low, high) in low.row_mut(i).iter_mut().zip(high.row_mut(i)) {
                *high = (*low + rounder) - rounder;
                *low -= *high;
            }
        }
    });
    let (mut sum, small) =
        (product(simd, high.view(), right.view()), product(simd, low.view(), right.view()));
    vectorize!(simd, |_| {
        for i in 0..sum.nrows() {
            sum.row_mut(i).iter_mut().zip(small.row(i)).for_each(|(sum, small)| *sum += small);
        }
    });
    sum
}
