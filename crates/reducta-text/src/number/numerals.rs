//! The numerals inside an expression.

use reducta_arith::Rational;

use super::digits::DecimalConverter;
use super::literal::Literal;
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};
use crate::limits::{MAX_ENTRY_BITS, MAX_EXPANDED_BITS};

/// Converts numerals as they come, within the limits on one input.
#[derive(Default)]
pub(crate) struct Numerals {
    converter: DecimalConverter,
    expanded_bits: f64,
}

/// Whether an unsigned numeral comes next.
pub(crate) fn at_numeral(cursor: Cursor) -> bool {
    matches!(cursor.bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
}

/// Steps over a numeral, if one comes next, and does not convert it.
pub(crate) fn skip_numeral(cursor: &mut Cursor) -> Scan<bool> {
    at_numeral(*cursor).then(|| Literal::scan(cursor)).transpose().map(|literal| literal.is_some())
}

impl Numerals {
    /// The value and, for a numeral with a point, the power of ten that its last digit is worth.
    pub fn scan(&mut self, cursor: &mut Cursor) -> Scan<(Rational, Option<i64>)> {
        let start = *cursor;
        let mut literal = Literal::scan(cursor)?;
        // Python 2's `L` and Fortran's `D` are variables here.
        let text = &start.text[start.offset..cursor.offset];
        let letters: &[char] = if literal.is_hexadecimal { &['L'] } else { &['L', 'D', 'd'] };
        if let Some(length) = text.find(letters) {
            cursor.offset = start.offset + length;
            literal = Literal::scan(&mut Cursor { text: &start.text[..cursor.offset], ..start })?;
        }
        self.expanded_bits += literal.scale_bits();
        if literal.written_bits() + literal.scale_bits() > MAX_ENTRY_BITS as f64 {
            return Err(Cause::EntryTooLarge.at(start.offset));
        }
        if self.expanded_bits > MAX_EXPANDED_BITS as f64 {
            return Err(Cause::ExpansionTooLarge.at(start.offset));
        }
        Ok((literal.value(&self.converter), literal.last_place))
    }
}
