//! Conversions between digit matrices, integers and doubles.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::basic::traits::Zero;

use super::{Column, DIGIT_BITS, DigitMatrix, RADIX, narrow};
use crate::float::{Mat, WideVectors, exponent, ldexp};
use crate::limbs::word_at;
use crate::parallel::map_indices;
use crate::simd::{LINE, Line, Simd, lanewise, mul, padded};
use crate::{Integer, Matrix, Natural, vectorize};

/// From the lowest set bit to just above the highest, unless the number is zero.
#[inline]
pub(crate) fn bit_range(limbs: &[u64]) -> Option<Range<u64>> {
    let zeros = limbs.iter().position(|&limb| limb != 0)?;
    let top = 64 * limbs.len() as u64 - u64::from(limbs[limbs.len() - 1].leading_zeros());
    Some(64 * zeros as u64 + u64::from(limbs[zeros].trailing_zeros())..top)
}

impl DigitMatrix {
    /// The entries matrix(i, c)·2^`shifts[i]`, with column c off by less than 2^`floors(c)`.
    pub fn from_integers(
        matrix: &Matrix<Integer>,
        shifts: &[i64],
        floors: impl Fn(usize) -> i64 + Sync,
    ) -> Self {
        let (nrows, lines) = (matrix.nrows(), padded(matrix.nrows()) / LINE);
        let work = matrix.entries().iter().map(|x| 4 + 8 * x.unsigned_abs_ref().as_limbs_asc().len()).sum();
        let columns = map_indices(matrix.ncols(), work, |c| {
            let mut entries = Vec::with_capacity(nrows);
            let (mut lowest, mut highest) = (i64::MAX, i64::MIN);
            for (i, shift) in shifts.iter().enumerate() {
                let x = &matrix[(i, c)];
                let limbs = x.unsigned_abs_ref().as_limbs_asc();
                if let Some(bits) = bit_range(limbs) {
                    (lowest, highest) =
                        (lowest.min(bits.start as i64 + shift), highest.max(bits.end as i64 + shift));
                    entries.push((i, limbs, x.sign() as i32, bits.end as i64 + shift));
                }
            }
            if entries.is_empty() {
                return Column::default();
            }
            let low = lowest.max(floors(c)).div_euclid(DIGIT_BITS);
            // One bit more, for the carry out of a balanced digit.
            let end = |bits: i64| ((bits + 1).div_euclid(DIGIT_BITS) + 1 - low).max(0) as usize;
            let mut digits = vec![[0; LINE]; end(highest) * lines];
            for (i, limbs, sign, top) in entries {
                let mut carry = 0;
                for d in 0..end(top) {
                    let raw = word_at(limbs, (low + d as i64) * DIGIT_BITS - shifts[i]) as i32
                        & ((1 << DIGIT_BITS) - 1);
                    let sum = raw + carry;
                    carry = (sum + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
                    digits[d * lines + i / LINE][i % LINE] = sign * (sum - (carry << DIGIT_BITS));
                }
            }
            Column { low, digits }.trimmed(lines)
        });
        Self { nrows, columns }
    }

    /// An integer matrix, exactly.
    pub fn exactly(matrix: &Matrix<Integer>) -> Self {
        Self::from_integers(matrix, &vec![0; matrix.nrows()], |_| 0)
    }

    /// The entries times 2^`shift(i, c)`, rounded towards zero.
    pub fn to_integers(&self, shift: impl Fn(usize, usize) -> i64 + Sync) -> Matrix<Integer> {
        let (lines, ncols) = (self.lines(), self.ncols());
        let work = self.columns.iter().map(|column| 16 * self.nrows + 3 * LINE * column.digits.len()).sum();
        let strips = map_indices(lines, work, |line| {
            let height = LINE.min(self.nrows - line * LINE);
            let mut strip = vec![Integer::ZERO; height * ncols];
            for (c, column) in self.columns.iter().enumerate() {
                let count = column.digits.len() / lines;
                for lane in 0..height {
                    let digit = |d: usize| i64::from(column.digits[d * lines + line][lane]);
                    strip[lane * ncols + c] =
                        assemble(count, digit, column.low * DIGIT_BITS + shift(line * LINE + lane, c));
                }
            }
            strip
        });
        let mut entries = Vec::with_capacity(self.nrows * ncols);
        strips.into_iter().for_each(|strip| entries.extend(strip));
        Matrix::from_entries(self.nrows, ncols, entries)
    }

    /// The transpose of a matrix of finite doubles, with column c times 2^`shift(c)`, exactly.
    pub fn from_transpose(simd: Simd, transpose: &Mat, shift: impl Fn(usize) -> i64) -> Self {
        let mut columns = Vec::with_capacity(transpose.nrows());
        let mut rest = Vec::new();
        vectorize!(simd, |s| {
            for c in 0..transpose.nrows() {
                rest.clear();
                let scale = [ldexp(1.0, shift(c).rem_euclid(DIGIT_BITS)); LINE];
                for line in transpose.lines(c) {
                    rest.push(mul(s, *line, scale));
                }
                let mut column = peel_digits(&mut rest);
                column.low += shift(c).div_euclid(DIGIT_BITS);
                columns.push(column);
            }
        });
        Self { nrows: transpose.ncols(), columns }
    }

    /// The rows, each entry to a relative error of 2^−51.
    pub fn leading_bits(&self, simd: Simd) -> WideVectors {
        let (lines, stride) = (self.lines(), padded(self.nrows));
        let mut mantissas = Mat::zeros(self.ncols(), self.nrows);
        let mut shifts = vec![0; self.ncols() * stride];
        vectorize!(simd, |_| {
            for (c, column) in self.columns.iter().enumerate() {
                let (mantissas, shifts) =
                    (mantissas.lines_mut(c).as_flattened_mut(), &mut shifts[c * stride..][..stride]);
                for (d, digits) in column.digits.chunks_exact(lines.max(1)).enumerate().rev() {
                    let place = (column.low + d as i64) * DIGIT_BITS;
                    let mut hungry = 0;
                    for ((mantissa, shift), &digit) in
                        mantissas.iter_mut().zip(&mut *shifts).zip(digits.as_flattened())
                    {
                        let is_short = mantissa.abs() < (1u64 << 56) as f64;
                        *mantissa = if is_short { *mantissa * RADIX + f64::from(digit) } else { *mantissa };
                        *shift = if is_short { place } else { *shift };
                        hungry += usize::from(is_short);
                    }
                    if hungry == stride - self.nrows {
                        break;
                    }
                }
            }
        });
        WideVectors { mantissas, shifts }
    }
}

/// Takes digits off the top of `rest` until nothing is left. Each step is exact.
#[inline(always)]
fn peel_digits(rest: &mut [Line]) -> Column {
    let lines = rest.len();
    let mut largest = rest.as_flattened().iter().fold(0, |most, x| most.max(x.abs().to_bits()));
    assert!(f64::from_bits(largest).is_finite(), "only finite doubles have digits");
    let mut place = exponent(f64::from_bits(largest)).div_euclid(DIGIT_BITS) + 1;
    let mut digits = Vec::with_capacity(2 * lines);
    while largest != 0 {
        place -= 1;
        let (down, up) = (ldexp(1.0, -place * DIGIT_BITS), ldexp(1.0, place * DIGIT_BITS));
        for line in rest.iter_mut().rev() {
            let digit: Line = lanewise(|lane| (line[lane] * down).round_ties_even());
            *line = lanewise(|lane| line[lane] - digit[lane] * up);
            digits.push(narrow(digit));
        }
        largest = rest.as_flattened().iter().fold(0, |any, x| any | x.abs().to_bits());
    }
    digits.reverse();
    Column { low: place, digits }
}

/// Σ digit(d)·2^(22·d + shift), rounded towards zero.
#[inline(always)]
fn assemble(mut count: usize, digit: impl Fn(usize) -> i64, shift: i64) -> Integer {
    while count > 0 && digit(count - 1) == 0 {
        count -= 1;
    }
    if count == 0 {
        return Integer::ZERO;
    }
    // The leading digit outweighs all the others, so it has the sign of the whole.
    let sign = digit(count - 1).signum();
    if count as i64 * DIGIT_BITS + shift.max(0) < 127 && shift > -127 {
        let value = (0..count)
            .rev()
            .fold(0i128, |value, d| (value << DIGIT_BITS) + i128::from(digit(d)))
            .unsigned_abs();
        let value = if shift >= 0 { value << shift } else { value >> -shift };
        return Integer::from_sign_and_abs(
            sign > 0,
            u64::try_from(value).map_or_else(|_| Natural::from(value), Natural::from),
        );
    }
    let mut limbs = Vec::with_capacity(((count as i64 * DIGIT_BITS + shift).max(0) / 64 + 1) as usize);
    limbs.resize((shift.max(0) / 64) as usize, 0);
    let (mut pending, mut filled, mut carry) = (0u128, if shift < 0 { shift } else { shift % 64 }, 0);
    for d in 0..count {
        let sum = sign * digit(d) + carry;
        let bits = (sum & ((1 << DIGIT_BITS) - 1)) as u128;
        carry = sum >> DIGIT_BITS;
        pending |= if filled >= 0 { bits << filled } else { bits >> (-filled).min(64) };
        filled += DIGIT_BITS;
        if filled >= 64 {
            limbs.push(pending as u64);
            (pending, filled) = (pending >> 64, filled - 64);
        }
    }
    limbs.push(pending as u64);
    Integer::from_sign_and_abs(sign > 0, Natural::from_owned_limbs_asc(limbs))
}
