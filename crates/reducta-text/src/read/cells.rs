//! Where an entry ends, if it is an expression.
//!
//! Where commas, semicolons, tabs or bars part the cells of a row, only they end an entry. In a row with none,
//! as Sage, Magma and PARI print it, a space between two operands does, and a sign belongs to the next entry if
//! it has a space before it alone. In Mathematica's braces and in LaTeX, a space is always a product.

use std::ops::Range;

use super::is_drawn_side;
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};
use crate::expression::at_operator;
use crate::limits::MAX_NESTING;
use crate::number::{at_numeral, is_number, scan_sign, skip_numeral};

/// The commands that end an entry in LaTeX.
const LATEX_ENDS: [&str; 4] = ["\\\\", "\\cr", "\\end", "\\hline"];

/// Where the entry at the cursor ends, with no blanks after it.
pub(crate) fn end_of_entry(mut cursor: Cursor, ends_at_space: bool) -> Scan<usize> {
    let (mut end, mut depth, mut open_calls) = (cursor.offset, 0usize, 0usize);
    let (mut wants_operand, mut follows_name) = (true, false);
    loop {
        let line_ends = cursor.skip_blanks()?;
        let Some(next) = cursor.rest().chars().next() else { return Ok(end) };
        let is_operator = at_operator(cursor);
        let opens_call = next == '[' && follows_name && cursor.offset == end;
        if depth == 0 && !opens_call {
            let mut after_sign = cursor;
            scan_sign(&mut after_sign);
            let has_sign =
                after_sign.offset > cursor.offset && !after_sign.rest().starts_with(char::is_whitespace);
            let is_far = line_ends > 0 || cursor.text.as_bytes()[end..cursor.offset].contains(&b'\t');
            let is_parted = is_far || ends_at_space && cursor.offset > end;
            // Before a tab, a dash may stand for a missing value, or follow a negative one.
            let ends_cell = line_ends > 0 || is_far && cursor.text[..end].ends_with(['-', '−', '–']);
            let starts_entry =
                is_parted && (!is_operator || has_sign) && !wants_operand || ends_cell && cursor.in_table;
            let ends_latex = next == '\\' && { cursor }.eat_any(&LATEX_ENDS).is_some();
            let is_mark =
                matches!(next, ',' | ';' | '|' | '&' | '[' | ']' | ')' | '}') || is_drawn_side(next);
            if starts_entry || ends_latex || is_mark {
                return Ok(end);
            }
        }
        match next {
            '(' | '{' => depth += 1,
            ')' | '}' => depth -= 1,
            '[' if opens_call => (depth, open_calls) = (depth + 1, open_calls + 1),
            ']' if open_calls > 0 => (depth, open_calls) = (depth - 1, open_calls - 1),
            // The parser says which bracket is left open.
            '[' | ']' => return Ok(end),
            _ => {}
        }
        // This also bounds the scans from many lines that each leave a bracket open.
        if depth > MAX_NESTING + 1 {
            return Err(Cause::NestedTooDeeply.at(cursor.offset));
        }
        wants_operand = is_operator;
        follows_name = cursor.symbol().is_some();
        if !(follows_name || skip_numeral(&mut cursor)? || cursor.eat_any(&["<<", "//"]).is_some()) {
            cursor.offset += next.len_utf8();
        }
        if next == '\\' {
            cursor.name();
        }
        end = cursor.offset;
    }
}

/// The parts into which spaces would cut the text from the cursor up to `end`.
pub(super) fn spaced_parts<'a>(cursor: Cursor<'a>, end: usize) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut cursor = Cursor { text: &cursor.text[..end], ..cursor };
    std::iter::from_fn(move || {
        cursor.skip_blanks().ok()?;
        let part = cursor.offset..end_of_entry(cursor, true).ok()?;
        cursor.offset = part.end;
        (!part.is_empty()).then_some(part)
    })
}

/// Whether spaces part the text up to `end` into several plain numbers, so that `1.5 -2.5` is no difference.
pub(super) fn is_row_of_numbers(cursor: Cursor, end: usize) -> bool {
    let mut count = 0;
    spaced_parts(cursor, end).inspect(|_| count += 1).all(|part| is_number(cursor, part)) && count > 1
}

/// Whether a numeral with no sign follows a space, so that the text up to `end` cannot be one expression.
pub(super) fn has_loose_numeral(cursor: Cursor, end: usize) -> bool {
    spaced_parts(cursor, end).skip(1).any(|part| at_numeral(cursor.moved_to(part.start)))
}

/// Whether the round bracket at the cursor groups part of an entry, and is no tuple or vector.
pub(super) fn at_group(cursor: Cursor, only_numbers_split: bool) -> Scan<bool> {
    let mut inside = cursor;
    if !inside.eat("(") {
        return Ok(false);
    }
    let end = end_of_entry(inside, false)?;
    let mut after = cursor.moved_to(end);
    after.skip_blanks()?;
    if end == inside.offset || after.peek() == Some(b',') {
        return Ok(false);
    }
    // Magma prints a vector as `(t + 1   t)`, on a line of its own.
    let before = cursor.text[..cursor.offset].trim_end_matches([' ', '\t', '\u{FEFF}']);
    if !(before.is_empty() || before.ends_with(['\n', '\r', '='])) || !after.eat(")") {
        return Ok(true);
    }
    after.eat(",");
    after.skip_spaces()?;
    let is_vector = if only_numbers_split {
        is_row_of_numbers(inside, end) && has_loose_numeral(inside, end)
    } else {
        end_of_entry(inside, true)? < end
    };
    Ok(!(after.at_line_end() && is_vector))
}
