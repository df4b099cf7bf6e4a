//! An enclosure from doubles, at the price of a few products.
//!
//! With the vectors as the columns of S, take an approximate factor R and an approximate inverse X,
//! both upper triangular. Put Y = S·X and N = R·X − I. Then Z = S·R⁻¹ = Y·(I + N)⁻¹, and bounds on the
//! rounding errors of those two products and of YᵀY bound |ZᵀZ − I|_F. All of it holds for each
//! leading set of columns by itself, so a bad tail does not spoil the head.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::{
    Mat, Update, WideVectors, exponent, gemm, invert_upper, ldexp, product, triangularize,
};
use reducta_arith::simd::{LINE, Simd, mul_add};
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

use super::enclosure::{Bounds, Enclosure, MOST_DISTORTION, ROUND_UP, Wide};
use super::{Enclosed, SizeReduce};

/// The unit roundoff, with room for the second-order terms of up to 2^30 roundings.
const ROUNDOFF: f64 = (1.0 + 1.0 / (1u64 << 20) as f64) / (1u64 << 53) as f64;
/// More than all underflows and flushed entries together.
const TINY: f64 = 1e-60;
/// The error of a plain product above which it is worth three products to do better.
const SPLIT_ABOVE: f64 = 1.0 / (1u64 << 24) as f64;
/// The greatest multiple that the last size reduction may use.
const MOST_MULTIPLE: f64 = (1u64 << 52) as f64;

/// Encloses as many leading rows as doubles can.
pub(super) fn enclose(
    rows: &Matrix<Integer>,
    size_reduce: SizeReduce,
    control: &Control,
) -> Result<Enclosed, Stop> {
    let (simd, m, count) = (control.simd(), rows.ncols(), rows.nrows());
    let n = count.min(m);
    let (mut columns, exponents) = WideVectors::from_rows(rows).normalized(simd, &vec![0; m]);
    if n < count {
        columns = columns.block(0..m, 0..n).to_mat();
    }
    let mut factor = columns.clone();
    triangularize(&mut factor, 0..m, control)?;
    let factor = factor.block(0..n, 0..n).to_mat();
    let is_exact = rows.entries().iter().all(|x| x.significant_bits() <= 53);
    let distortions = distortions(&columns, &factor, if is_exact { 0.0 } else { 4.0 * ROUNDOFF }, control)?;

    let lengths: Vec<Wide> =
        (0..distortions.len()).map(|j| Wide::new(factor[(j, j)].abs(), exponents[j])).collect();
    let n = lengths.len();
    let mut mu = Mat::identity(n);
    for j in 0..n {
        for i in j + 1..n {
            mu[(i, j)] = ldexp(factor[(j, i)] / factor[(j, j)], (exponents[i] - exponents[j]).max(-900));
        }
    }
    let largest = |row: &[f64]| f64::from_bits(row.iter().fold(0, |most, x| most.max(x.abs().to_bits())));
    let mut slacks = vec![TINY; n];
    let mut transform = None;
    if size_reduce == SizeReduce::Yes {
        let multiples = (n == count)
            .then(|| nearest_plane(simd, &mu))
            .filter(|multiples| multiples.column_maxima().iter().all(|&x| x < MOST_MULTIPLE));
        let Some(multiples) = multiples else {
            return Ok(Enclosed { transform: None, enclosure: Enclosure { mu, bounds: Vec::new(), count } });
        };
        let sizes: Vec<f64> = (0..n).map(|j| largest(mu.row(j))).collect();
        for (i, slack) in slacks.iter_mut().enumerate() {
            let terms: f64 =
                multiples.row(i).iter().zip(&sizes).map(|(multiple, size)| multiple.abs() * size).sum();
            *slack += (n + 2) as f64 * ROUNDOFF * terms * ROUND_UP;
        }
        mu = product(simd, multiples.view(), mu.view());
        transform = Some(Matrix::from_fn(n, n, |i, j| Integer::from(multiples[(i, j)] as i64)));
    }
    let bounds = (0..n).map_while(|i| {
        let drift = distortions[i] * (largest(mu.row(i)) + slacks[i]) * ROUND_UP;
        drift.is_finite().then(|| Bounds {
            length: lengths[i],
            distortion: distortions[i],
            drift: Wide::new(drift, 0),
            slack: slacks[i],
        })
    });
    Ok(Enclosed { transform, enclosure: Enclosure { bounds: bounds.collect(), mu, count } })
}

/// ε for each leading set of `columns`, while it is small. Each entry may be off by `input_error` of itself.
fn distortions(columns: &Mat, factor: &Mat, input_error: f64, control: &Control) -> Result<Vec<f64>, Stop> {
    let (simd, m, n) = (control.simd(), columns.nrows(), columns.ncols());
    let inverse = invert_upper(simd, factor);
    control.check()?;
    let (nearly_orthonormal, orthonormal_errors) = bounded_product(simd, columns, &inverse, input_error);
    control.check()?;
    let (mut residual, residual_errors) = bounded_product(simd, factor, &inverse, 0.0);
    control.check()?;
    let overlaps = product(simd, nearly_orthonormal.view().transposed(), nearly_orthonormal.view());
    (0..n).for_each(|i| residual[(i, i)] -= 1.0);
    let residual_lengths = column_lengths(simd, &residual);

    let (mut orthonormal_square, mut residual_square, mut overlap_square, mut trace) = (0.0, 0.0, 0.0, 0.0);
    let distortions = (0..n).map_while(|i| {
        orthonormal_square += orthonormal_errors[i].powi(2);
        residual_square += (residual_lengths[i] + residual_errors[i]).powi(2);
        // The exact YᵀY is symmetric, so its lower half speaks for both.
        overlap_square +=
            2.0 * overlaps.row(i)[..i].iter().map(|x| x * x).sum::<f64>() + (overlaps[(i, i)] - 1.0).powi(2);
        trace += overlaps[(i, i)];
        let overlap = overlap_square.sqrt() + m as f64 * ROUNDOFF * trace * 1.01;
        // While ε ≤ 1/8: |Y|₂ ≤ 1.13 and |N|₂ ≤ 1/20, so Z is within this of the computed Y, whose norm is below 1.07.
        let distance = orthonormal_square.sqrt() + 1.2 * residual_square.sqrt();
        let distortion = (overlap + 2.2 * distance) * ROUND_UP + TINY;
        (distortion <= MOST_DISTORTION).then_some(distortion)
    });
    Ok(distortions.collect())
}

fn column_lengths(simd: Simd, matrix: &Mat) -> Vec<f64> {
    vectorize!(simd, |_| matrix.fold_columns(|sum, x| sum + x * x))
        .into_iter()
        .map(|sum| sum.sqrt() * ROUND_UP + TINY)
        .collect()
}

/// For each column x of `right`, a bound on the length of |left|·|x|.
fn absolute_lengths(simd: Simd, left: &Mat, right: &Mat) -> Vec<f64> {
    let (lengths, mut sums) = (column_lengths(simd, left), vec![0.0; right.ncols()]);
    vectorize!(simd, |_| {
        for (j, length) in lengths.into_iter().enumerate() {
            sums.iter_mut().zip(right.row(j)).for_each(|(sum, x)| *sum += length * x.abs());
        }
    });
    sums
}

/// left·right, and a bound on the length of each column's error, when each entry of `left` may be
/// off by `input_error` of itself.
fn bounded_product(simd: Simd, left: &Mat, right: &Mat, input_error: f64) -> (Mat, Vec<f64>) {
    let depth = left.ncols();
    let (gamma, sizes) = ((2 * depth + 2) as f64 * ROUNDOFF, absolute_lengths(simd, left, right));
    let inherited = sizes.iter().map(|size| (input_error + TINY) * size + TINY);
    if sizes.iter().all(|size| gamma * size < SPLIT_ABOVE) {
        return (
            product(simd, left.view(), right.view()),
            inherited.zip(&sizes).map(|(error, size)| error + gamma * size).collect(),
        );
    }
    // Leading parts so short that their product is exact, as in Ozaki, Ogita, Oishi and Rump (2012).
    let bits = (52 - depth.significant_bits() as i64) / 2;
    let top = left.column_maxima().into_iter().fold(0.0, f64::max);
    let (left_high, left_low) = split_columns(left, &vec![top; depth], bits);
    let (right_high, right_low) = split_columns(right, &right.column_maxima(), bits);
    let mut sum = product(simd, left_high.view(), right_low.view());
    gemm(simd, sum.view_mut(), Update::Add, left_low.view(), right.view());
    let exact = product(simd, left_high.view(), right_high.view());
    for i in 0..sum.nrows() {
        sum.row_mut(i).iter_mut().zip(exact.row(i)).for_each(|(sum, exact)| *sum += exact);
    }
    let (first, second, last) = (
        absolute_lengths(simd, &left_high, &right_low),
        absolute_lengths(simd, &left_low, right),
        column_lengths(simd, &sum),
    );
    let errors = inherited
        .enumerate()
        .map(|(c, error)| error + gamma * (first[c] + second[c]) + ROUNDOFF * last[c])
        .collect();
    (sum, errors)
}

/// Splits exactly into multiples of 2^−bits times the power of two above `maxima`, and the rest.
fn split_columns(matrix: &Mat, maxima: &[f64], bits: i64) -> (Mat, Mat) {
    let units: Vec<f64> = maxima.iter().map(|&most| ldexp(1.0, exponent(most).max(-400) - bits)).collect();
    let high = Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| {
        (matrix[(i, j)] / units[j]).round_ties_even() * units[j]
    });
    let low = Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)] - high[(i, j)]);
    (high, low)
}

/// The unit lower triangular T that size-reduces T·μ.
///
/// Each row is reduced against the old rows, which are well conditioned, and not against the new
/// ones, which are not.
fn nearest_plane(simd: Simd, mu: &Mat) -> Mat {
    let n = mu.nrows();
    let (mut multiples, mut rest) = (Mat::identity(n), mu.clone());
    vectorize!(simd, |s| {
        for first in (0..n).step_by(LINE) {
            let end = n.min(first + LINE);
            for j in (0..end).rev() {
                for i in first.max(j + 1)..end {
                    let multiple = -rest[(i, j)].round_ties_even();
                    multiples[(i, j)] = multiple;
                    for (line, source) in rest.lines_mut(i).iter_mut().zip(&mu.lines(j)[..=j / LINE]) {
                        *line = mul_add(s, [multiple; LINE], *source, *line);
                    }
                }
            }
        }
    });
    multiples
}
