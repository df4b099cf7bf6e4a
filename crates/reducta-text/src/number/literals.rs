//! The entries of a matrix of plain numerals, with the digits that they were written with.
//!
//! No fraction is formed, since bringing a long decimal to lowest terms costs far more than reading it.

use malachite::base::num::arithmetic::traits::Pow;
use reducta_arith::ball::{Formula, Real};
use reducta_arith::{Integer, Matrix, Natural, Rational};

use super::digits::DecimalConverter;
use super::expression::{self, Factor};
use super::store::check_end;
use crate::cursor::Cursor;
use crate::error::Scan;
use crate::read::{Content, Entries, Shape};

/// An exponent or a length beyond this is left to the general reader, which has the limits.
const MAX_BITS: f64 = 200_000.0;

#[derive(Default)]
pub(crate) struct Literals<'a>(Vec<Factor<'a>>);

impl<'a> Entries<'a> for Literals<'a> {
    fn scan(&mut self, cursor: &mut Cursor<'a>) -> Scan<()> {
        let (start, first) = (*cursor, self.0.len());
        expression::scan(cursor, &mut self.0)?;
        check_end(cursor)?;
        let is_plain = |Factor { base, power, .. }: &Factor| {
            *power == 1
                && base.written_bits() + base.scale_bits() < MAX_BITS
                && base.last_place.is_none_or(|place| place as f64 > -MAX_BITS)
                && base.scale_bits() < 4.0 * base.written_bits() + 4000.0
        };
        if matches!(&self.0[first..], [only] if is_plain(only)) {
            Ok(())
        } else {
            Err(start.unexpected("a numeral"))
        }
    }

    fn starts_with_name(&self, cursor: Cursor<'a>) -> bool {
        expression::at_wrapped_number(cursor)
    }

    fn starts_with_bracket(&self, cursor: Cursor<'a>) -> bool {
        super::nested::at_group(cursor)
    }

    fn content(&self) -> Content {
        Content::Numbers
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    fn as_index(&self, entry: usize) -> Option<usize> {
        let Factor { base, negative, .. } = self.0.get(entry)?;
        usize::try_from(&base.value(&DecimalConverter::default())).ok().filter(|_| !negative)
    }
}

impl Literals<'_> {
    /// A numeral with a point is uncertain by one unit of its last digit.
    pub fn into_matrix(self, shape: &Shape) -> Matrix<Real> {
        let converter = DecimalConverter::default();
        let real = |Factor { base, negative, .. }: Factor| {
            let Some(place) = base.last_place else {
                let value: Rational = base.value(&converter);
                return Some(Real::from(if negative { -value } else { value }));
            };
            let (digits, scale) = base.parts(&converter);
            let digits = digits * Natural::from(10u8).pow((scale - place) as u64);
            Some(Formula::numeral(Integer::from_sign_and_abs(!negative, digits), place).into())
        };
        let entries = shape.arrange(self.0.into_iter().map(real).collect());
        let (nrows, ncols) = (entries.nrows(), entries.ncols());
        Matrix::from_entries(nrows, ncols, entries.into_entries().into_iter().flatten().collect())
    }
}
