//! Matrices of long dyadic numbers, stored as digits so that their products run on the FMA units.
//!
//! Each column has its own range of digits, and one digit of a whole column is contiguous. So every
//! loop runs across rows in SIMD lanes, and no entry lives on the heap by itself.

mod bands;
mod convert;
mod fft;
mod modular;
mod moduli;
mod plan;
mod schoolbook;
mod spectral;

use std::ops::Range;

use crate::product::entrywise;
use crate::simd::{LINE, Lanes, Line, ROUNDER, add, divide, filled, lanewise, padded};
use crate::{Control, Stop};
pub(crate) use convert::bit_range;
use plan::Method;
pub(crate) use plan::{Shape, product_cost};

/// The bits in a digit. A double holds the exact sum of 2^11 products of two.
pub const DIGIT_BITS: i64 = 22;
const RADIX: f64 = (1 << DIGIT_BITS) as f64;

/// One digit, in [−2^21, 2^21], of eight neighbouring rows.
type DigitLine = [i32; LINE];

/// Entry i is Σ digit(d, i)·2^(22·(low + d)).
#[derive(Clone, Debug, Default)]
struct Column {
    low: i64,
    /// Digit after digit, each as the lines that cover all rows.
    digits: Vec<DigitLine>,
}

/// A matrix of numbers m·2^e, held exactly.
#[derive(Clone, Debug)]
pub struct DigitMatrix {
    nrows: usize,
    columns: Vec<Column>,
}

#[inline(always)]
fn widen(digits: DigitLine) -> Line {
    lanewise(|lane| f64::from(digits[lane]))
}

#[inline(always)]
fn narrow(digits: Line) -> DigitLine {
    lanewise(|lane| (digits[lane] + ROUNDER).to_bits() as i32)
}

/// `places`, in runs of `size`.
fn pieces_of(places: Range<i64>, size: usize) -> impl Iterator<Item = Range<i64>> {
    places.clone().step_by(size).map(move |low| low..places.end.min(low + size as i64))
}

impl Column {
    /// Carries through integer sums below 2^53, laid out as digits are. The last digit must not carry.
    #[inline(always)]
    fn from_sums<S: Lanes>(s: S, low: i64, sums: &mut [Line], lines: usize) -> Self {
        let mut digits = filled([0; LINE], sums.len());
        for at in 0..sums.len() {
            let (carry, digit) = divide(s, sums[at], RADIX);
            digits[at] = narrow(digit);
            match sums.get_mut(at + lines) {
                Some(next) => *next = add(s, *next, carry),
                None => debug_assert_eq!(carry, [0.0; LINE]),
            }
        }
        Self { low, digits }.trimmed(lines)
    }

    /// Drops the digits at both ends that are zero in every row.
    #[inline(always)]
    fn trimmed(mut self, lines: usize) -> Self {
        let is_used = |line: &DigitLine| *line != [0; LINE];
        let Some(last) = self.digits.iter().rposition(is_used) else { return Self::default() };
        self.digits.truncate((last / lines + 1) * lines);
        let unused = self.digits.iter().position(is_used).unwrap_or(0) / lines;
        self.digits.drain(..unused * lines);
        self.low += unused as i64;
        self
    }

    fn places(&self, lines: usize) -> Range<i64> {
        self.low..self.low + (self.digits.len() / lines.max(1)) as i64
    }

    /// The digits at `places`, which must be among the column's own.
    fn slice(&self, places: &Range<i64>, lines: usize) -> &[DigitLine] {
        &self.digits[(places.start - self.low) as usize * lines..(places.end - self.low) as usize * lines]
    }
}

impl DigitMatrix {
    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.columns.len()
    }

    /// The bits of all its digits.
    pub fn bits(&self) -> u64 {
        self.columns.iter().map(|column| (column.digits.len() * LINE) as u64 * DIGIT_BITS as u64).sum()
    }

    fn lines(&self) -> usize {
        padded(self.nrows) / LINE
    }

    /// The digit places that any column uses.
    fn places(&self) -> Range<i64> {
        let used = self.columns.iter().filter(|column| !column.digits.is_empty());
        used.map(|column| column.places(self.lines()))
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or(0..0)
    }

    /// A copy in which column c is off by less than 2^`floors(c)`, and has no digit that this allows to drop.
    pub fn truncated(&self, floors: impl Fn(usize) -> i64) -> Self {
        let lines = self.lines();
        let columns = self.columns.iter().enumerate().map(|(c, column)| {
            let places = column.places(lines);
            let low = floors(c).div_euclid(DIGIT_BITS).clamp(places.start, places.end);
            Column { low, digits: column.slice(&(low..places.end), lines).to_vec() }
        });
        Self { nrows: self.nrows, columns: columns.collect() }
    }

    /// The exact product self·right.
    pub fn multiply(&self, right: &Self, control: &Control) -> Result<Self, Stop> {
        assert_eq!(self.ncols(), right.nrows, "the shapes do not match");
        if let Some(product) = self.multiply_bands(right, control)? {
            return Ok(product);
        }
        self.multiply_by(&plan::choose(&Shape::of(self, right)).1, right, control)
    }

    fn multiply_by(&self, method: &Method, right: &Self, control: &Control) -> Result<Self, Stop> {
        let columns = match *method {
            Method::Schoolbook => schoolbook::multiply(self, right, control)?,
            Method::Entrywise => self.multiply_entries(right, control)?,
            Method::Spectral(ref plan) => spectral::multiply(self, right, plan, control)?,
            Method::Modular(cut) => modular::multiply(self, right, cut, control)?,
        };
        Ok(Self { nrows: self.nrows, columns })
    }

    fn multiply_entries(&self, right: &Self, control: &Control) -> Result<Vec<Column>, Stop> {
        let low = self.places().start;
        let (left, integers) = (
            self.to_integers(|_, _| -low * DIGIT_BITS),
            right.to_integers(|_, c| -right.columns[c].low * DIGIT_BITS),
        );
        let work = (self.bits() + right.bits()) as usize;
        let mut columns = Self::exactly(&entrywise(&left, &integers, work, control)?).columns;
        columns.iter_mut().zip(&right.columns).for_each(|(column, source)| column.low += low + source.low);
        Ok(columns)
    }
}

#[cfg(test)]
mod tests;
