//! An enclosure from doubles, at the price of a few products.
//!
//! With the vectors as the columns of S, take an approximate factor R and an approximate inverse X,
//! both upper triangular. Put Y = S·X and N = R·X − I. Then Z = S·R⁻¹ = Y·(I + N)⁻¹, and bounds on the
//! rounding errors of those products give E = ZᵀZ − I to within some a. With F the upper half of the
//! computed E, so that F + Fᵀ is all of it, M = (I + F)·R is a better factor than R: its distortion is
//! at most (a + |F|²)/(1 − |F|)², in Frobenius norms. All of this holds for each leading set of columns
//! by itself, so a bad tail does not spoil the head.

use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::exact::BOUND_LIMIT;
use reducta_arith::float::{
    Mat, Update, WideVectors, exponent, gemm, invert_upper, ldexp, product, ratio, roundings, triangularize,
    upper_gram,
};
use reducta_arith::limbs::from_word;
use reducta_arith::simd::Simd;
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

use super::enclosure::{Bounds, Enclosed, Enclosure, MOST_DISTORTION, SizeReduce, Wide};
use crate::basis::bit_length;
use crate::gso::babai;

/// The largest matrix for which the bounds are derived. A larger one is left to the rung in words.
const MOST_ENTRIES: u64 = 1 << 32;
/// Covers the roundings in computing a bound, of which there are at most `MOST_ENTRIES` in a row.
/// See "The certificate in doubles" in docs/proofs.md.
pub(super) const ROUND_UP: f64 = 1.0 + MOST_ENTRIES as f64 * f64::EPSILON;
/// The unit roundoff, with room for the second-order terms of that many roundings.
const ROUNDOFF: f64 = ROUND_UP * f64::EPSILON / 2.0;
/// More than all underflows and flushed entries together.
const TINY: f64 = 1e-60;
/// The error of a plain product above which it is worth three products to do better.
/// An untuned estimate, which affects qary-512 and qary-1024.
const SPLIT_ABOVE: f64 = 1.0 / (1u64 << 24) as f64;
/// The length of a column of N above which a step of Newton's method improves the inverse.
/// An untuned estimate, which affects qary-512 and qary-1024.
const NEWTON_ABOVE: f64 = 1.0 / (1u64 << 14) as f64;
/// The greatest multiple that the last size reduction may use, so that each is an exact integer.
const MOST_MULTIPLE: f64 = BOUND_LIMIT;

/// The unit lower triangular T for which T·rows is enclosed.
#[derive(Clone, Copy)]
pub(super) enum Multiples<'a> {
    Identity,
    SizeReducing,
    /// This one. It is not returned with the enclosure.
    Given(&'a Matrix<Integer>),
}

impl Multiples<'_> {
    pub fn of(size_reduce: SizeReduce) -> Self {
        if size_reduce == SizeReduce::Yes { Self::SizeReducing } else { Self::Identity }
    }
}

/// Encloses as many leading rows of T·`rows` as doubles can.
pub(super) fn enclose(
    rows: &Matrix<Integer>,
    choice: Multiples<'_>,
    control: &Control,
) -> Result<Enclosed, Stop> {
    Ok(Factored::new(rows, control)?.enclose(rows.nrows(), choice, control.simd()))
}

/// M for as many leading rows as doubles can bound. Its column i belongs to row i over 2^`exponents[i]`.
pub(super) struct Factored {
    pub factor: Mat,
    pub exponents: Vec<i64>,
    pub distortions: Vec<Distortion>,
}

impl Factored {
    pub fn new(rows: &Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        if rows.entries().len() as u64 > MOST_ENTRIES {
            return Ok(Self { factor: Mat::identity(0), exponents: Vec::new(), distortions: Vec::new() });
        }
        let (m, n) = (rows.ncols(), rows.nrows().min(rows.ncols()));
        let (mut columns, exponents) = WideVectors::from_rows(rows).normalized(control.simd(), &vec![0; m]);
        if n < rows.nrows() {
            columns = columns.block(0..m, 0..n).to_mat();
        }
        let mut factor = columns.clone();
        triangularize(&mut factor, 0..m, control)?;
        if m > n {
            factor = factor.block(0..n, 0..n).to_mat();
        }
        let is_exact = bit_length(rows.entries()) <= 53;
        let (factor, distortions) =
            refine(&columns, &factor, if is_exact { 0.0 } else { 4.0 * ROUNDOFF }, control)?;
        Ok(Self { factor, exponents, distortions })
    }

    /// |Mᵢᵢ|, in the units of the rows.
    pub fn length(&self, i: usize) -> Wide {
        Wide::new(self.factor[(i, i)].abs(), self.exponents[i])
    }

    /// Encloses as many as it can of the first `count` rows, after the multiples of this `choice`.
    pub fn enclose(&self, count: usize, choice: Multiples<'_>, simd: Simd) -> Enclosed {
        let Self { factor, exponents, distortions } = self;
        let lengths: Vec<Wide> = (0..distortions.len().min(count)).map(|j| self.length(j)).collect();
        let n = lengths.len();
        let mut mu = Mat::identity(n);
        for j in 0..n {
            for i in j + 1..n {
                mu[(i, j)] = ldexp(factor[(j, i)] / factor[(j, j)], (exponents[i] - exponents[j]).max(-900));
            }
        }
        let largest = |row: &[f64]| f64::from_bits(row.iter().fold(0, |most, x| most.max(x.abs().to_bits())));
        // An entry of F·R is off by at most γ·|Fⱼ|·|Rⱼᵢ, …, Rᵢᵢ|. In units of Mⱼⱼ that is less than
        // 2γ·|F|·√n·rise·max|μ|, as R = (I + F)⁻¹·M. The sum with R and the division add a rounding each.
        // That of Mⱼⱼ is common to column j, so it counts among the last places of μ.
        let (gamma, sizes): (_, Vec<f64>) =
            ((n + 4) as f64 * ROUNDOFF, (0..n).map(|i| largest(mu.row(i))).collect());
        let (mut shortest, mut rise) = (i64::MAX, 0);
        let errors: Vec<f64> = (0..n)
            .map(|i| {
                shortest = shortest.min(lengths[i].exponent);
                rise = rise.max(lengths[i].exponent - shortest + 1);
                sizes[i]
                    * (2.0 * ROUNDOFF
                        + gamma * ldexp(distortions[i].correction * (n as f64).sqrt(), rise + 1))
                    * ROUND_UP
                    + TINY
            })
            .collect();
        let mut slacks = errors.clone();
        let mut transform = None;
        let multiples = match choice {
            Multiples::Identity => None,
            Multiples::SizeReducing => Some(babai::size_reduce_coefficients(simd, &mu)),
            Multiples::Given(given) => Some(Mat::from_fn(n, n, |i, j| ratio(&given[(i, j)], &Integer::ONE))),
        };
        if let Some(multiples) = multiples {
            if n < count || !multiples.column_maxima().iter().all(|&x| x < MOST_MULTIPLE) {
                return nothing_enclosed(count);
            }
            for (i, slack) in slacks.iter_mut().enumerate() {
                let terms = multiples.row(i)[..=i].iter().zip(&sizes).zip(&errors);
                *slack = terms
                    .map(|((multiple, size), error)| multiple.abs() * (gamma * size + error))
                    .sum::<f64>()
                    * ROUND_UP;
            }
            mu = product(simd, multiples.view(), mu.view());
            if let Multiples::SizeReducing = choice {
                transform = Some(Matrix::from_fn(n, n, |i, j| from_word(multiples[(i, j)] as i64)));
            }
        }
        let bounds = (0..n).map_while(|i| {
            let drift = distortions[i].left * (largest(mu.row(i)) + slacks[i]) * ROUND_UP;
            drift.is_finite().then(|| Bounds {
                length: lengths[i],
                distortion: distortions[i].left,
                drift: Wide::new(drift, 0),
                slack: slacks[i],
            })
        });
        Enclosed { transform, enclosure: Enclosure { bounds: bounds.collect(), mu, count } }
    }
}

fn nothing_enclosed(count: usize) -> Enclosed {
    Enclosed { transform: None, enclosure: Enclosure { mu: Mat::identity(0), bounds: Vec::new(), count } }
}

/// Bounds for a leading set of columns.
pub(super) struct Distortion {
    /// At least |F|.
    correction: f64,
    /// At least the ε of M.
    pub left: f64,
    /// At least the relative error of a solve with M. See "The certificate across gaps" in docs/proofs.md.
    pub solving: f64,
}

/// M and its distortions, for as many leading `columns` as keep those small. Each entry of `columns`
/// may be off by `input_error` of itself. See "The certificate in doubles" in docs/proofs.md.
fn refine(
    columns: &Mat,
    factor: &Mat,
    input_error: f64,
    control: &Control,
) -> Result<(Mat, Vec<Distortion>), Stop> {
    let (simd, m, n) = (control.simd(), columns.nrows(), columns.ncols());
    let residual_of = |inverse: &Mat| {
        let (mut residual, errors) = bounded_product(simd, factor, inverse, 0.0);
        (0..n).for_each(|i| residual[(i, i)] -= 1.0);
        control.check().map(|()| (residual, errors))
    };
    let mut inverse = invert_upper(simd, factor);
    let (mut residual, mut residual_errors) = residual_of(&inverse)?;
    if column_lengths(simd, &residual).iter().any(|&length| length > NEWTON_ABOVE) {
        let first = inverse.clone();
        gemm(simd, inverse.view_mut(), Update::Subtract, first.view(), residual.view());
        (residual, residual_errors) = residual_of(&inverse)?;
    }
    let (y, y_errors) = bounded_product(simd, columns, &inverse, input_error);
    control.check()?;
    let mut z = y.clone();
    gemm(simd, z.view_mut(), Update::Subtract, y.view(), residual.view());
    // Only the upper half is used: the exact ZᵀZ is symmetric.
    let mut excess = upper_gram(simd, &z);
    for i in 0..n {
        excess.row_mut(i)[..i].fill(0.0);
        excess[(i, i)] = (excess[(i, i)] - 1.0) / 2.0;
    }

    let lengths = [&y, &z, &residual, &excess, factor, &inverse].map(|matrix| column_lengths(simd, matrix));
    let mut squares = [0.0; 8];
    let distortions: Vec<Distortion> = (0..n)
        .map_while(|i| {
            let column = [
                lengths[0][i],
                lengths[1][i],
                lengths[2][i] + residual_errors[i],
                lengths[3][i],
                y_errors[i],
                residual_errors[i],
                lengths[4][i],
                lengths[5][i],
            ];
            squares.iter_mut().zip(column).for_each(|(square, length)| *square += length * length);
            let [y, z, residual, correction, y_error, residual_error, r, x] =
                squares.map(|square| square.sqrt() * ROUND_UP);
            // The constants hold when |N|, |F| and the error of Y are at most 1/16. Then the computed Z has
            // a spectral norm below 1.07, the computed Y below 1.14 and the exact Y below 1.21.
            let distance = 1.07 * y_error
                + 1.14 * residual_error
                + 1.3 * residual * residual
                + (n + 2) as f64 * ROUNDOFF * 1.07 * y;
            let uncertainty = 2.2 * distance + (m + 2) as f64 * ROUNDOFF * z * z;
            let left = 1.14 * (uncertainty + correction * correction) + TINY;
            let solving = 3.0 * (n + 4) as f64 * ROUNDOFF * (1.07 * r) * (1.14 * x);
            (left <= MOST_DISTORTION
                && [residual, correction, y_error].iter().all(|&norm| norm <= 1.0 / 16.0))
            .then_some(Distortion { correction, left, solving })
        })
        .collect();

    let kept = distortions.len();
    let old = if kept == n { factor } else { &factor.block(0..kept, 0..kept).to_mat() };
    let mut refined = product(simd, excess.block(0..kept, 0..kept), old.view());
    for j in 0..kept {
        refined.row_mut(j).iter_mut().zip(old.row(j)).for_each(|(sum, old)| *sum += old);
    }
    Ok((refined, distortions))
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
    let (gamma, sizes) = ((2 * roundings(depth)) as f64 * ROUNDOFF, absolute_lengths(simd, left, right));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_up_restores_the_longest_sum_that_the_readers_admit() {
        // Each of these terms is half a unit in the last place of 1, so a sum from 1 loses them all.
        let (count, term) = (100_000_000, f64::EPSILON / 2.0);
        assert_eq!(1.0 + term, 1.0);
        assert!(count <= MOST_ENTRIES && ROUND_UP > 1.0 + count as f64 * term);
    }
}
