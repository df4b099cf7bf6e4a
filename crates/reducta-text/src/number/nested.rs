//! An entry with brackets, shifts or powers of powers: `2^(8*8)`, `1<<40`, `(2^64-1)/3`.
//!
//! These are rare, so they are left to the parser of expressions and evaluated at once.

use reducta_arith::Rational;

use super::{Numerals, scan_sign};
use crate::cursor::{Cursor, is_digit};
use crate::error::{Cause, Scan};
use crate::expression::{Source, parse_at};
use crate::polynomial::{names, rational_value};
use crate::read::end_of_entry;

/// Evaluates such entries, within the limits on one input.
#[derive(Default)]
pub(super) struct Nested {
    numerals: Numerals,
    /// Whether a sum needs no power in it, as where the number stands by itself.
    pub takes_any_sum: bool,
}

impl Nested {
    /// The value of the entry at the cursor, unless it is no such expression.
    pub fn scan(&mut self, cursor: &mut Cursor, expanded_bits: &mut f64) -> Scan<Option<Rational>> {
        let (start, end) = (cursor.offset, end_of_entry(*cursor, true)?);
        let text = &cursor.text[start..end];
        let mut after_sign = *cursor;
        scan_sign(&mut after_sign);
        // In `1 - 2^3` the sign does not start a second entry.
        let is_entry = has_power(text) && !after_sign.skip_padding();
        if !(is_entry || self.takes_any_sum && !is_date(text)) {
            return Ok(None);
        }
        let entry = Cursor { text: &cursor.text[..end], ..*cursor };
        let expression = match parse_at(entry, &mut self.numerals) {
            Ok(expression) if names(&expression).is_empty() => expression,
            Err(fault) if !matches!(fault.cause, Cause::Unexpected { .. }) => return Err(fault),
            _ => return Ok(None),
        };
        let value = rational_value(&Source::new(entry.text), &expression, expanded_bits);
        cursor.offset = end;
        value.map(Some).map_err(|error| error.cause.at(start))
    }
}

/// Whether the round bracket at the cursor is a part of such an entry, and does not hold a row.
pub(super) fn at_group(mut cursor: Cursor) -> bool {
    let start = cursor;
    if !cursor.eat("(") {
        return false;
    }
    let Ok(end) = end_of_entry(cursor, true) else { return false };
    cursor.offset = end;
    cursor.skip_padding();
    if end == start.offset + 1 || !cursor.eat(")") {
        return false;
    }
    cursor.skip_padding();
    let has_operator = match cursor.bytes() {
        [b'/', b'/' | b'*', ..] => false,
        [next, ..] => b"+-*/^".contains(next) || cursor.at_shift(),
        [] => false,
    };
    has_operator || start.text[start.offset..end].contains("<<")
}

fn has_power(text: &str) -> bool {
    ["^", "**", "<<"].iter().any(|operator| text.contains(operator))
}

fn is_date(text: &str) -> bool {
    text.split('-').count() == 3 && text.split('-').all(|part| !part.is_empty() && part.chars().all(is_digit))
}
