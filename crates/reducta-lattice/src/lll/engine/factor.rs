//! The triangular factor of a basis under column weights, and how well conditioned it is.
//!
//! The condition is the number of bits that rounding errors lose. A factor is computed in doubles while
//! that leaves some, then refined by exact products, and at last "in words": in fixed point, with as many machine words as it takes.

use std::borrow::Cow;
use std::cmp::Ordering;

use reducta_arith::digits::DigitMatrix;
use reducta_arith::float::{Mat, WideVectors, invert_upper, ldexp, product, split, triangularize};
use reducta_arith::simd::Simd;
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

use crate::basis::Vectors;
use crate::gso::Cholesky;
use crate::gso::products::largest;

/// The condition, in bits, up to which a factor computed in doubles is good enough to steer by.
/// An untuned estimate, which affects qary-512 and qary-1024.
pub(super) const TRUSTED_BITS: f64 = 49.0;
/// A vector that is this many bits shorter than an earlier one makes the basis be sorted.
/// An untuned estimate, which affects coppersmith-33.
const DISORDER_BITS: i64 = 44;

/// A refinement takes multiples with this many bits after the point, which fill two digits, and of at most this size.
const PROJECTION_BITS: i64 = 44;
const MOST_PROJECTION: f64 = (1 << 30) as f64;
/// The condition that it aims at, and the rounds that reach the end of the range of doubles.
const REFINED_BITS: f64 = 38.0;
const MOST_REFINEMENTS: usize = 10;

/// The R of a QR factorisation of vectors that were each scaled to about unit length.
pub(super) struct Factor {
    /// Upper triangular. Column k belongs to vector `order[k]`.
    pub triangle: Mat,
    pub order: Vec<usize>,
    /// Column k times 2^`scales[k]` is the true vector.
    pub scales: Vec<i64>,
    /// log₂ of max |bᵢ|·|dᵢ|, with dᵢ the dual basis: about the bits that rounding errors lose.
    pub condition: f64,
}

/// For a factor and its inverse: the condition, and log₂ of about the least singular value.
pub(super) fn conditioning(simd: Simd, factor: &Mat, inverse: &Mat) -> (f64, f64) {
    vectorize!(simd, |s| {
        use reducta_arith::simd::{LINE, mul_add};
        let lengths = factor.fold_columns(|sum, x| sum + x * x);
        let (mut condition, mut longest_dual) = (0.0, 0.0);
        for (j, length) in lengths.into_iter().enumerate() {
            let mut sums = [0.0; LINE];
            for line in &inverse.lines(j)[j / LINE..] {
                sums = mul_add(s, *line, *line, sums);
            }
            let dual = sums.iter().sum::<f64>();
            if !(dual * length).is_finite() {
                return (f64::INFINITY, f64::NEG_INFINITY);
            }
            (condition, longest_dual) = (f64::max(condition, dual * length), f64::max(longest_dual, dual));
        }
        (condition.log2() / 2.0, -longest_dual.log2() / 2.0)
    })
}

impl Factor {
    /// Factors in doubles. Vector i stands for itself times 2^`offsets[i]`. There must be at least as
    /// many coordinates as vectors.
    pub fn in_doubles(
        vectors: &WideVectors,
        weights: &[i64],
        offsets: &[i64],
        control: &Control,
    ) -> Result<Self, Stop> {
        let (columns, exponents) = vectors.normalized(control.simd(), weights);
        let scales: Vec<i64> = exponents.iter().zip(offsets).map(|(e, offset)| e + offset).collect();
        let order = mended_order(&scales);
        Self::of_columns(columns, &scales, order, control)
    }

    /// As [`in_doubles`](Self::in_doubles), but sorts by length if that brings the basis nearer to reduced.
    pub fn in_best_order(
        vectors: &WideVectors,
        weights: &[i64],
        offsets: &[i64],
        control: &Control,
    ) -> Result<Self, Stop> {
        let given = Self::in_doubles(vectors, weights, offsets, control)?;
        let n = given.order.len();
        let squares = given.triangle.fold_columns(|sum, x| sum + x * x);
        let lengths: Vec<f64> = squares
            .iter()
            .zip(&given.scales)
            .map(|(square, &scale)| square.log2() / 2.0 + scale as f64)
            .collect();
        let mut by_length: Vec<usize> = (0..n).collect();
        by_length.sort_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));
        if given.condition > TRUSTED_BITS || by_length.is_sorted() {
            return Ok(given);
        }
        let mut sorted = Self::of_columns(given.triangle.clone(), &given.scales, by_length, control)?;
        sorted.order.iter_mut().for_each(|k| *k = given.order[*k]);
        // A small gain is not worth upsetting a basis that is reduced already.
        Ok(if sorted.potential() < given.potential() - n as f64 { sorted } else { given })
    }

    fn of_columns(
        mut columns: Mat,
        scales: &[i64],
        order: Vec<usize>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (m, n) = (columns.nrows(), columns.ncols());
        if !order.is_sorted() {
            columns = Mat::from_fn(m, n, |c, k| columns[(c, order[k])]);
        }
        triangularize(&mut columns, 0..m, control)?;
        let triangle = if m == n { columns } else { columns.block(0..n, 0..n).to_mat() };
        Ok(Self::of_triangle(triangle, order.iter().map(|&i| scales[i]).collect(), order, control.simd()))
    }

    fn of_triangle(triangle: Mat, scales: Vec<i64>, order: Vec<usize>, simd: Simd) -> Self {
        let condition = conditioning(simd, &triangle, &invert_upper(simd, &triangle)).0;
        Self { triangle, order, scales, condition }
    }

    /// The factor of the same `state`, right however steep its profile is, unless its μ are ill conditioned too.
    ///
    /// Even a poor factor tells how to take some 40 bits of the earlier vectors out of each later one. That is done
    /// exactly, until doubles can factor what is left (Rump 2009). It costs a tenth of a factor in words.
    pub fn refined(
        &self,
        state: &DigitMatrix,
        weights: &[i64],
        offsets: &[i64],
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let (simd, n) = (control.simd(), self.order.len());
        let (mut order, mut rough, mut vectors) =
            (self.order.clone(), self.triangle.clone(), Cow::Borrowed(state));
        let mut exponents = vec![0; n];
        order.iter().zip(&self.scales).for_each(|(&i, scale)| exponents[i] = scale - offsets[i]);
        // The normalised vectors of `state` are those of `vectors` times this.
        let mut back = Mat::identity(n);
        for _ in 0..MOST_REFINEMENTS {
            let is_noise = |j: usize| rough[(j, j)].abs() < ldexp(1.0, -PROJECTION_BITS);
            let mu = Mat::from_fn(n, n, |j, i| {
                if is_noise(j) || i <= j { f64::from(i == j) } else { rough[(j, i)] / rough[(j, j)] }
            });
            let inverse = invert_upper(simd, &mu);
            if largest(simd, &inverse).partial_cmp(&MOST_PROJECTION) != Some(Ordering::Less) {
                return Ok(None);
            }
            let on_grid = |x: f64| ldexp(ldexp(x, PROJECTION_BITS).round_ties_even(), -PROJECTION_BITS);
            let projection = Mat::from_fn(n, n, |j, i| on_grid(inverse[(j, i)]));
            let mut by_source = Mat::zeros(n, n);
            order
                .iter()
                .enumerate()
                .for_each(|(k, &i)| by_source.row_mut(i).copy_from_slice(projection.row(k)));
            vectors = Cow::Owned(
                DigitMatrix::from_transpose(simd, &by_source, |i| -exponents[i])
                    .multiply(&vectors, control)?,
            );
            let columns;
            (columns, exponents) = vectors.leading_bits(simd).normalized(simd, weights);
            let left = Self::of_columns(columns, &exponents, (0..n).collect(), control)?;
            back = product(simd, invert_upper(simd, &projection).view(), back.view());
            (0..n).for_each(|k| back.row_mut(k).iter_mut().for_each(|x| *x = ldexp(*x, exponents[k])));
            if left.condition <= REFINED_BITS {
                let triangle = product(simd, left.triangle.view(), back.view());
                let factor = Self::of_triangle(triangle, self.scales.clone(), self.order.clone(), simd);
                return Ok(factor.condition.is_finite().then_some(factor));
            }
            (order, rough) = (left.order, left.triangle);
        }
        Ok(None)
    }

    /// Factors integer rows in as many words as it takes, up to a condition of `most_bits`.
    pub fn in_words(
        rows: &Matrix<Integer>,
        offsets: &[i64],
        likely_bits: f64,
        most_bits: f64,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let order = mended_order(
            &Vectors::Rows(rows)
                .exponents()
                .iter()
                .zip(offsets)
                .map(|(e, offset)| e + offset)
                .collect::<Vec<_>>(),
        );
        let rows = rows.select_rows(&order);
        let mut bits = likely_bits.min(most_bits);
        loop {
            let precision = (2.5 * bits) as i64 + 64;
            if let Ok(cholesky) = Cholesky::new(Vectors::Rows(&rows), precision, control)? {
                let n = order.len();
                let triangle = Mat::from_fn(n, n, |j, i| {
                    let (mantissa, shift) = split(&cholesky.factor[(i, j)]);
                    ldexp(mantissa, shift - precision)
                });
                let scales = order.iter().zip(&cholesky.exponents).map(|(&i, e)| e + offsets[i]).collect();
                let factor = Self::of_triangle(triangle, scales, order.clone(), control.simd());
                if factor.condition <= bits + 8.0 {
                    return Ok(Some(factor));
                }
            }
            if bits >= most_bits {
                return Ok(None);
            }
            bits = (2.0 * bits).min(most_bits);
        }
    }

    /// [`in_words`](Self::in_words) for a digit matrix under weights, ignoring all below 2^`floor`.
    pub fn of_digits_in_words(
        state: &DigitMatrix,
        weights: &[i64],
        offsets: &[i64],
        floor: i64,
        likely_bits: f64,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let rows = state.to_integers(|_, c| weights[c] - floor);
        let offsets: Vec<i64> = offsets.iter().map(|offset| offset + floor).collect();
        Self::in_words(&rows, &offsets, likely_bits, MOST_BITS, control)
    }

    /// log₂|b*ₖ|.
    pub fn profile(&self) -> Vec<f64> {
        self.scales
            .iter()
            .enumerate()
            .map(|(k, &scale)| self.triangle[(k, k)].abs().log2() + scale as f64)
            .collect()
    }

    /// Σ (n − k)·log₂|b*ₖ|, which every swap lowers.
    pub fn potential(&self) -> f64 {
        self.profile().into_iter().rev().zip(1..).map(|(height, weight)| height * f64::from(weight)).sum()
    }
}

/// Beyond this condition the squares of a factor leave the range of doubles.
const MOST_BITS: f64 = 440.0;

/// The given order, unless it is far from sorted by scale.
fn mended_order(scales: &[i64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..scales.len()).collect();
    let mut longest = i64::MIN;
    if scales.iter().any(|&scale| {
        longest = longest.max(scale);
        longest - scale > DISORDER_BITS
    }) {
        order.sort_by_key(|&i| scales[i]);
    }
    order
}
