//! Conversions between digit matrices, integers and doubles.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::basic::traits::Zero;

use super::{Column, DIGIT_BITS, DigitLine, DigitMatrix, RADIX, narrow};
use crate::float::{Mat, WideVectors, exponent, ldexp};
use crate::limbs::{bits, from_word, word_at};
use crate::parallel::{map_indices, map_items};
use crate::simd::{LINE, Line, Simd, filled, lanewise, mul, padded};
use crate::{Integer, Matrix, Natural, vectorize};

/// From the lowest set bit to just above the highest, unless the number is zero.
#[inline]
pub(crate) fn bit_range(limbs: &[u64]) -> Option<Range<u64>> {
    let zeros = limbs.iter().position(|&limb| limb != 0)?;
    let top = 64 * limbs.len() as u64 - u64::from(limbs[limbs.len() - 1].leading_zeros());
    Some(64 * zeros as u64 + u64::from(limbs[zeros].trailing_zeros())..top)
}

/// The digits of a magnitude from bit `start` on, without end. Each takes the highest bit below it as its carry
/// (Booth 1951), so none waits for another, and what is cut off is rounded to the nearest.
#[inline(always)]
pub(super) fn balanced_digits(limbs: &[u64], start: i64) -> impl Iterator<Item = i32> {
    (0..).map(move |d| balanced_digit(word_at(limbs, start + d * DIGIT_BITS - 1)))
}

/// The digit that starts at the second bit of `word`.
#[inline(always)]
fn balanced_digit(word: u64) -> i32 {
    (((word as i32) << (31 - DIGIT_BITS) >> (31 - DIGIT_BITS)) + 1) >> 1
}

impl DigitMatrix {
    /// The entries matrix(i, c)·2^`shifts[i]`, with column c off by less than 2^`floors(c)`.
    pub fn from_integers(
        matrix: &Matrix<Integer>,
        shifts: &[i64],
        floors: impl Fn(usize) -> i64 + Sync,
    ) -> Self {
        Self::from_columns(matrix, 0..matrix.ncols(), shifts, &floors)
    }

    /// [`from_integers`](Self::from_integers) for some `columns`.
    pub(crate) fn from_columns(
        matrix: &Matrix<Integer>,
        columns: Range<usize>,
        shifts: &[i64],
        floors: &(dyn Fn(usize) -> i64 + Sync),
    ) -> Self {
        let (nrows, lines) = (matrix.nrows(), padded(matrix.nrows()) / LINE);
        let sample = (0..nrows).step_by(7).flat_map(|i| &matrix.row(i)[columns.clone()]);
        let work = 7 * sample.map(|x| 12 + 4 * x.unsigned_abs_ref().as_limbs_asc().len()).sum::<usize>();
        let found = map_indices(columns.len(), work, |c| {
            let c = columns.start + c;
            let (mut lowest, mut highest) = (i64::MAX, i64::MIN);
            for (i, shift) in shifts.iter().enumerate() {
                if let Some(bits) = bit_range(matrix[(i, c)].unsigned_abs_ref().as_limbs_asc()) {
                    (lowest, highest) =
                        (lowest.min(bits.start as i64 + shift), highest.max(bits.end as i64 + shift));
                }
            }
            if lowest > highest {
                return Column::default();
            }
            let low = lowest.max(floors(c)).div_euclid(DIGIT_BITS);
            // One bit more, for the carry out of a balanced digit.
            let count = |bits: i64| (bits.div_euclid(DIGIT_BITS) + 1 - low).max(0) as usize;
            let mut digits = filled([0; LINE], count(highest) * lines);
            for (i, shift) in shifts.iter().enumerate() {
                let x = &matrix[(i, c)];
                let (limbs, sign, start) =
                    (x.unsigned_abs_ref().as_limbs_asc(), x.sign() as i32, low * DIGIT_BITS - shift - 1);
                let (count, targets) =
                    (if sign == 0 { 0 } else { count(bits(x) as i64 + shift) }, digits.as_flattened_mut());
                // A word holds two digits and their carry.
                for d in (0..count).step_by(2) {
                    let word = word_at(limbs, start + d as i64 * DIGIT_BITS);
                    targets[d * lines * LINE + i] = sign * balanced_digit(word);
                    if d + 1 < count {
                        targets[(d + 1) * lines * LINE + i] = sign * balanced_digit(word >> DIGIT_BITS);
                    }
                }
            }
            Column { low, digits }.trimmed(lines)
        });
        Self { nrows, columns: found }
    }

    /// An integer matrix, exactly.
    pub fn exactly(matrix: &Matrix<Integer>) -> Self {
        Self::from_integers(matrix, &vec![0; matrix.nrows()], |_| 0)
    }

    /// The entries times 2^`shift(i, c)`, rounded towards zero.
    pub fn to_integers(&self, shift: impl Fn(usize, usize) -> i64 + Sync) -> Matrix<Integer> {
        let (lines, ncols) = (self.lines(), self.ncols());
        let work = self.columns.iter().map(|column| 16 * self.nrows + 3 * LINE * column.digits.len()).sum();
        let mut entries = Vec::new();
        entries.resize_with(self.nrows * ncols, || Integer::ZERO);
        let strips = entries.chunks_mut((LINE * ncols).max(1)).enumerate().collect();
        map_items(strips, work, &|(line, strip): (usize, &mut [Integer])| {
            let mut own: Vec<DigitLine> = Vec::new();
            for (c, column) in self.columns.iter().enumerate() {
                own.clear();
                own.extend(column.digits.iter().skip(line).step_by(lines));
                for (lane, row) in strip.chunks_exact_mut(ncols).enumerate() {
                    let shift = column.low * DIGIT_BITS + shift(line * LINE + lane, c);
                    row[c] = assemble(own.len(), |d| i64::from(own[d][lane % LINE]), shift);
                }
            }
        });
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
    if (0..=62 - count as i64 * DIGIT_BITS).contains(&shift) {
        return from_word((0..count).rev().fold(0, |value, d| (value << DIGIT_BITS) + digit(d)) << shift);
    }
    // The leading digit outweighs all the others, so it has the sign of the whole.
    let sign = digit(count - 1).signum();
    if count as i64 * DIGIT_BITS + shift.max(0) < 127 && shift > -127 {
        let value = (0..count)
            .rev()
            .fold(0i128, |value, d| (value << DIGIT_BITS) + i128::from(digit(d)))
            .unsigned_abs();
        let value = if shift >= 0 { value << shift } else { value >> -shift };
        return match i64::try_from(value) {
            Ok(size) => from_word(sign * size),
            Err(_) => Integer::from_sign_and_abs(sign > 0, Natural::from(value)),
        };
    }
    let mut limbs = Vec::with_capacity(((count as i64 * DIGIT_BITS + shift).max(0) / 64 + 2) as usize);
    limbs.resize((shift.max(0) / 64) as usize, 0);
    // Two digits at a time go into a signed sum, whose low word is a limb once it is full.
    let (mut sum, mut filled, mut dropped) = (0i128, shift.rem_euclid(64), (-shift.div_euclid(64)).max(0));
    let mut push = |sum: i128| if dropped == 0 { limbs.push(sum as u64) } else { dropped -= 1 };
    for d in (0..count).step_by(2) {
        let pair = digit(d) + if d + 1 < count { digit(d + 1) << DIGIT_BITS } else { 0 };
        sum += i128::from(sign * pair) << (filled & 63);
        filled += 2 * DIGIT_BITS;
        if filled >= 64 {
            push(sum);
            (sum, filled) = (sum >> 64, filled - 64);
        }
    }
    push(sum);
    Integer::from_sign_and_abs(sign > 0, Natural::from_owned_limbs_asc(limbs))
}
