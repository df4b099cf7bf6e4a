//! The entries of a matrix of numbers while it is being read.

use std::ops::Range;

use rayon::prelude::*;
use reducta_arith::{Integer, Natural, Rational};

use super::NumberMatrix;
use super::digits::{DecimalConverter, LEAF_DIGITS, WORD_DIGITS, count_digits, leaf, word};
use super::expression::{self, Factor};
use super::nested::{self, Nested};
use crate::cursor::{Cursor, is_rare_space};
use crate::error::{Cause, Fault, Scan};
use crate::limits::{MAX_ENTRY_BITS, MAX_EXPANDED_BITS};
use crate::read::{Content, Entries, Shape, is_drawn_side};

/// Entries of fewer bits are converted as they are scanned.
const POSTPONED_BITS: f64 = 256.0;
/// With fewer postponed bits in all, starting threads costs more than it saves.
const PARALLEL_BITS: f64 = 1e6;

#[derive(Default)]
pub(crate) struct Numbers<'a> {
    /// Every whole entry, or zero while it is postponed.
    numerators: Vec<Integer>,
    /// The entries that are not whole, by their index.
    fractions: Vec<(usize, Rational)>,
    /// The index of each postponed entry, and its range in `factors`.
    postponed: Vec<(usize, Range<usize>)>,
    factors: Vec<Factor<'a>>,
    postponed_bits: f64,
    expanded_bits: f64,
    converter: DecimalConverter,
    nested: Nested,
    /// The offset of the first entry that looks rounded.
    pub rounded: Option<usize>,
}

impl<'a> Entries<'a> for Numbers<'a> {
    #[inline]
    fn scan(&mut self, cursor: &mut Cursor<'a>) -> Scan<()> {
        let Some((value, length)) = short_integer(cursor.bytes()) else {
            return self.scan_expression(cursor);
        };
        self.numerators.push(value);
        cursor.offset += length;
        Ok(())
    }

    fn starts_with_name(&self, cursor: Cursor<'a>) -> bool {
        expression::at_wrapped_number(cursor)
    }

    fn starts_with_bracket(&self, cursor: Cursor<'a>) -> bool {
        nested::at_group(cursor)
    }

    fn content(&self) -> Content {
        Content::Numbers
    }

    fn count(&self) -> usize {
        self.numerators.len()
    }

    fn as_index(&self, entry: usize) -> Option<usize> {
        let is_plain = self.fractions.binary_search_by_key(&entry, |(index, _)| *index).is_err()
            && self.postponed.binary_search_by_key(&entry, |(index, _)| *index).is_err();
        usize::try_from(self.numerators.get(entry)?).ok().filter(|_| is_plain)
    }
}

impl<'a> Numbers<'a> {
    /// For one number by itself, which may be any sum.
    pub fn alone() -> Self {
        let mut numbers = Self::default();
        numbers.nested.takes_any_sum = true;
        numbers
    }

    /// Scans an entry that is no flat list of factors. If it is no expression either, `fault` stands.
    pub fn scan_nested(&mut self, cursor: &mut Cursor<'a>, fault: Box<Fault>) -> Scan<()> {
        if !matches!(fault.cause, Cause::Unexpected { .. }) {
            return Err(fault);
        }
        let value = self.nested.scan(cursor, &mut self.expanded_bits)?.ok_or(fault)?;
        self.numerators.push(Integer::default());
        self.set(self.numerators.len() - 1, value);
        Ok(())
    }

    fn scan_expression(&mut self, cursor: &mut Cursor<'a>) -> Scan<()> {
        let (start, first) = (cursor.offset, self.factors.len());
        if let Err(fault) = expression::scan(cursor, &mut self.factors).and_then(|()| check_end(cursor)) {
            self.factors.truncate(first);
            cursor.offset = start;
            return self.scan_nested(cursor, fault);
        }
        let (mut bits, mut written_bits) = (0.0, 0.0);
        for Factor { base, power, .. } in &self.factors[first..] {
            written_bits += base.written_bits();
            bits += (base.written_bits() + base.scale_bits()) * power.unsigned_abs().max(1) as f64;
            self.rounded = self.rounded.or((base.looks_rounded && !base.is_zero()).then_some(start));
        }
        self.expanded_bits += bits - written_bits;
        if bits > MAX_ENTRY_BITS as f64 {
            return Err(Cause::EntryTooLarge.at(start));
        }
        if self.expanded_bits > MAX_EXPANDED_BITS as f64 {
            return Err(Cause::ExpansionTooLarge.at(start));
        }
        let index = self.numerators.len();
        self.numerators.push(Integer::default());
        if bits < POSTPONED_BITS {
            self.set(index, expression::evaluate(&self.factors[first..], &self.converter));
            self.factors.truncate(first);
        } else {
            self.postponed.push((index, first..self.factors.len()));
            self.postponed_bits += bits;
        }
        Ok(())
    }

    fn set(&mut self, index: usize, value: Rational) {
        let non_negative = value >= 0u8;
        if *value.denominator_ref() == 1u8 {
            self.numerators[index] = Integer::from_sign_and_abs(non_negative, value.into_numerator());
        } else {
            self.fractions.push((index, value));
        }
    }

    /// Converts what was postponed, and builds the matrix.
    pub fn into_matrix(mut self, shape: &Shape) -> NumberMatrix {
        let evaluate = |(index, range): &(usize, Range<usize>)| {
            (*index, expression::evaluate(&self.factors[range.clone()], &self.converter))
        };
        let values: Vec<_> = if self.postponed_bits < PARALLEL_BITS {
            self.postponed.iter().map(evaluate).collect()
        } else {
            self.postponed.par_iter().map(evaluate).collect()
        };
        for (index, value) in values {
            self.set(index, value);
        }
        self.fractions.retain(|(index, _)| shape.keeps(*index));
        if self.fractions.is_empty() {
            return NumberMatrix::Integers(shape.arrange(self.numerators));
        }
        let mut entries: Vec<Rational> = self.numerators.into_iter().map(Rational::from).collect();
        for (index, fraction) in self.fractions {
            entries[index] = fraction;
        }
        NumberMatrix::Rationals(shape.arrange(entries))
    }
}

/// The hot path: a short integer that plainly ends its entry, and its length.
#[inline]
fn short_integer(bytes: &[u8]) -> Option<(Integer, usize)> {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let window = &bytes[sign..bytes.len().min(sign + LEAF_DIGITS + 1)];
    let digits = &window[..count_digits(window)];
    let length = sign + digits.len();
    let ends = match &bytes[length..] {
        [b' ', after @ ..] => {
            !matches!(after.iter().find(|&&byte| byte != b' '), Some(b'*' | b'/' | b'^' | b'<'))
        }
        [] | [b'\t' | b'\r' | b'\n' | b',' | b';' | b']' | b')' | b'}', ..] => true,
        _ => false,
    };
    let magnitude = match digits.len() {
        count if !ends || count == 0 || count > LEAF_DIGITS => return None,
        ..=WORD_DIGITS => Natural::const_from(word(digits)),
        _ => leaf(digits),
    };
    Some((Integer::from_sign_and_abs(sign == 0, magnitude), length))
}

/// Refuses an entry that runs on into something else, as in `12abc`, `1.2.3` or `2024-01-02`.
pub(super) fn check_end(cursor: &Cursor) -> Scan<()> {
    let mut rest = cursor.rest().chars();
    let mut ahead = *cursor;
    ahead.skip_padding();
    match rest.next() {
        _ if ahead.at_shift() => Err(ahead.unexpected("the end of the number")),
        // These spaces group thousands in typeset text.
        Some('\u{A0}' | '\u{2009}' | '\u{202F}')
            if cursor.text[..cursor.offset].ends_with(|c: char| c.is_ascii_digit())
                && count_digits(rest.as_str().as_bytes()) == 3 =>
        {
            Err(Cause::AmbiguousSpace.at(cursor.offset))
        }
        Some(c)
            if !(" \t\r\n,;])}|&#/\\".contains(c)
                || is_rare_space(c)
                || is_drawn_side(c)
                || cursor.rest().starts_with("(*")) =>
        {
            Err(cursor.unexpected("the end of the number"))
        }
        _ => Ok(()),
    }
}
