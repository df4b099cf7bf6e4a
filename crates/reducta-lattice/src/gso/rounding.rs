//! Babai's rounding (1986) of long vectors against a well-conditioned basis, by matrix products.
//!
//! A right inverse of the basis is computed in doubles and sharpened by Newton's method. A pass multiplies the
//! leading bits of the vectors by it, and takes that many bits off them. For n vectors that are t bits too long,
//! it costs a few products of n × n matrices with t bits. Any multiples are valid, so nothing here needs a proof.

use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::Mat;
use reducta_arith::float::{WideVectors, exponent, invert_upper, ldexp, product, triangularize};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::products::largest;
use crate::basis::{bit_lengths, subtract};

/// Vectors that are at most this many bits longer than the shortest of the basis are left alone.
const TOLERATED_BITS: i64 = 4;
/// The most passes that share one inverse. More passes need a shorter one. An untuned estimate, which affects
/// approximate-gcd-80.
const MOST_PASSES: i64 = 8;
/// The right bits that Newton's method needs to start from.
const LEAST_BITS: i64 = 8;

/// Takes the multiples of the basis that are about to be subtracted. It may decline them by a stop.
pub(crate) type Pass<'a> = dyn FnMut(&Matrix<Integer>) -> Result<(), Stop> + 'a;

/// Subtracts combinations of the rows of `basis` from `vectors`, until their part in its span is about as short
/// as its rows. A vector of the lattice becomes zero, if `exactly`. Before each change, `on_pass` gets its multiples.
///
/// It does nothing if the basis is too ill conditioned for doubles.
pub(crate) fn round_off(
    basis: &Matrix<Integer>,
    vectors: &mut Matrix<Integer>,
    exactly: bool,
    control: &Control,
    on_pass: &mut Pass<'_>,
) -> Result<(), Stop> {
    let (sizes, mut lengths) = (bit_lengths(basis), bit_lengths(vectors));
    let greatest = |lengths: &[i64]| lengths.iter().copied().max().unwrap_or(0);
    let Some(&shortest) = sizes.iter().min() else { return Ok(()) };
    let excess = greatest(&lengths) - shortest;
    if excess <= TOLERATED_BITS && !exactly {
        return Ok(());
    }
    let Some(mut inverse) = Inverse::in_doubles(basis, control)? else { return Ok(()) };
    let passes = (excess / greatest(&sizes).max(32)).clamp(1, MOST_PASSES);
    inverse.sharpen(basis, excess / passes + inverse.loss + 8, control)?;
    let gain = inverse.right_bits - inverse.loss;
    loop {
        let multiples = inverse.multiples(vectors, &lengths, control)?;
        let change = multiply(&multiples, basis, control)?;
        on_pass(&multiples)?;
        subtract(vectors, change);
        let before = greatest(&std::mem::replace(&mut lengths, bit_lengths(vectors)));
        if before - shortest < gain - 1 || greatest(&lengths) > before - (gain / 2).max(1) {
            return Ok(());
        }
    }
}

/// A right inverse of the basis whose row i is divided by 2^`exponents[i]`.
struct Inverse {
    /// With `right_bits + guard` bits after the point.
    matrix: Matrix<Integer>,
    exponents: Vec<i64>,
    /// The product of the two is within two to the minus this of the identity.
    right_bits: i64,
    /// The bits that sums of roundings take, and those that the condition takes as well.
    guard: i64,
    loss: i64,
}

impl Inverse {
    fn in_doubles(basis: &Matrix<Integer>, control: &Control) -> Result<Option<Self>, Stop> {
        let (simd, n, m) = (control.simd(), basis.nrows(), basis.ncols());
        let (columns, exponents) = WideVectors::from_rows(basis).normalized(simd, &vec![0; m]);
        // Reflections take [Bᵀ | I] to [R | Qᵀ]. Through the Gram matrix, the condition would be squared.
        let mut both = Mat::zeros(m, n + m);
        both.paste(0, 0, columns.view());
        (0..m).for_each(|c| both[(c, n + c)] = 1.0);
        triangularize(&mut both, 0..m, control)?;
        let upper = invert_upper(simd, &both.block(0..n, 0..n).to_mat());
        let dual = product(simd, upper.view(), both.block(0..n, n..n + m).to_mat().view());
        let mut residual = product(simd, dual.view(), columns.view());
        (0..n).for_each(|i| residual[(i, i)] -= 1.0);

        let guard = i64::from((n * m).ilog2()) / 2 + 3;
        let condition = exponent(largest(simd, &dual));
        let right_bits = (-exponent(largest(simd, &residual))).min(52 - condition) - guard;
        Ok((right_bits >= LEAST_BITS).then(|| {
            let entry = |c: usize, i: usize| Integer::from(ldexp(dual[(i, c)], right_bits + guard) as i64);
            Self {
                matrix: Matrix::from_fn(m, n, entry),
                exponents,
                right_bits,
                guard,
                loss: condition.max(0) + guard,
            }
        }))
    }

    /// Raises `right_bits` to at least `wanted`, by steps that about double them.
    fn sharpen(&mut self, basis: &Matrix<Integer>, wanted: i64, control: &Control) -> Result<(), Stop> {
        if wanted <= self.right_bits {
            return Ok(());
        }
        self.sharpen(basis, wanted / 2 + 2, control)?;
        let (old, new, precision) = (self.right_bits + self.guard, wanted + self.guard, wanted + self.loss);
        let leading = Matrix::from_fn(basis.nrows(), basis.ncols(), |i, c| {
            &basis[(i, c)] << (precision - self.exponents[i])
        });
        let mut residual = multiply(&leading, &self.matrix, control)?;
        drop(leading);
        (0..basis.nrows()).for_each(|i| residual[(i, i)] -= Integer::ONE << (precision + old));
        residual.entries_mut().iter_mut().for_each(|x| *x = towards_zero(x, precision + old - new));
        let correction = multiply(&self.matrix, &residual, control)?;
        for (x, correction) in self.matrix.entries_mut().iter_mut().zip(correction.entries()) {
            *x <<= new - old;
            *x -= towards_zero(correction, old);
        }
        self.right_bits = wanted;
        Ok(())
    }

    /// The coordinates of `vectors`, which have these bit `lengths`, rounded to the bits that are right.
    fn multiples(
        &self,
        vectors: &Matrix<Integer>,
        lengths: &[i64],
        control: &Control,
    ) -> Result<Matrix<Integer>, Stop> {
        let dropped = |j: usize| (lengths[j] - self.right_bits).max(0);
        let leading = Matrix::from_fn(vectors.nrows(), vectors.ncols(), |j, c| {
            towards_zero(&vectors[(j, c)], dropped(j))
        });
        let mut multiples = multiply(&leading, &self.matrix, control)?;
        for j in 0..vectors.nrows() {
            for (x, exponent) in
                multiples.row_mut(j).iter_mut().zip(&self.exponents).filter(|(x, _)| **x != 0)
            {
                let grid = (dropped(j) - exponent).max(0);
                let halves = &*x >> (self.right_bits + self.guard + exponent + grid - dropped(j) - 1);
                *x = (halves + Integer::ONE) >> 1u8 << grid;
            }
        }
        Ok(multiples)
    }
}

/// x/2^`bits`. Rounding down would turn a negligible entry into −1, and so fill a sparse matrix.
fn towards_zero(x: &Integer, bits: i64) -> Integer {
    if x.significant_bits() as i64 <= bits { Integer::default() } else { x >> bits }
}
