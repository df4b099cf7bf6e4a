//! Matrices whose entries are expressions. This finds where each entry is, and leaves it unparsed.
//!
//! In a row with commas only they end an entry. In one without, as Sage, Magma and PARI print it, a
//! space between two operands does, and a sign belongs to the next entry if it has a space before it alone.

use std::ops::Range;

use reducta_arith::Matrix;

use super::preamble::Syntax;
use super::{Entries, Reader};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};
use crate::number::scan_sign;
use crate::{Note, ReadError};

/// The spans of the entries of the one matrix in `text`, and the notes on it.
pub(crate) fn find_entries(text: &str) -> Result<(Matrix<Range<usize>>, Vec<Note>), ReadError> {
    let start = Cursor::new(text);
    let mut reader = Reader::new(start, Spans::default());
    // A title cannot be told from a row of names, so a table has none.
    let shape = if matches!(reader.preamble(), Ok((Syntax::Table, _))) {
        reader.cursor = start;
        reader.table(&[]).map(|()| reader.shape)
    } else {
        reader.cursor = start;
        reader.only_matrix()
    };
    let shape = shape.map_err(|fault| ReadError::locate(text, *fault))?;
    Ok((Matrix::from_entries(shape.nrows, shape.ncols, reader.entries.spans), reader.notes))
}

#[derive(Default)]
struct Spans {
    spans: Vec<Range<usize>>,
    /// Up to here there is no comma between entries.
    spaced_until: usize,
}

impl<'a> Entries<'a> for Spans {
    const ARE_EXPRESSIONS: bool = true;

    fn scan(&mut self, cursor: &mut Cursor<'a>) -> Scan<()> {
        let start = cursor.offset;
        if let Some(quote) = cursor.eat_any(&["\"", "'"]) {
            let length = cursor.rest().find(quote).ok_or_else(|| Cause::Unclosed(quote).at(start))?;
            self.spans.push(cursor.offset..cursor.offset + length);
            cursor.offset += length + 1;
            return Ok(());
        }
        let mut end = start;
        if start >= self.spaced_until {
            end = end_of_entry(*cursor, false)?;
            let mut after = cursor.moved_to(end);
            after.skip_blanks()?;
            let follows_comma = cursor.text[..start].trim_end().ends_with(',');
            if after.peek() != Some(b',') && !follows_comma {
                self.spaced_until = end;
            }
        }
        if start < self.spaced_until {
            end = end_of_entry(*cursor, true)?;
        }
        if end == start {
            return Err(cursor.unexpected("an entry"));
        }
        self.spans.push(start..end);
        cursor.offset = end;
        Ok(())
    }

    fn starts_with_name(&self, _: Cursor<'a>) -> bool {
        false
    }

    fn count(&self) -> usize {
        self.spans.len()
    }

    fn as_index(&self, _: usize) -> Option<usize> {
        None
    }
}

/// Where the entry at the cursor ends, with no blanks after it.
fn end_of_entry(mut cursor: Cursor, ends_at_space: bool) -> Scan<usize> {
    let (mut end, mut depth, mut wants_operand) = (cursor.offset, 0usize, true);
    loop {
        let line_ends = cursor.skip_blanks()?;
        let Some(next) = cursor.rest().chars().next() else { return Ok(end) };
        let mut after_sign = cursor;
        scan_sign(&mut after_sign);
        let is_sign = after_sign.offset > cursor.offset;
        let is_operator = is_sign || "*/^·⋅×∗÷∕".contains(next);
        if depth == 0 {
            let starts_operand =
                !is_operator || is_sign && !after_sign.rest().starts_with(char::is_whitespace);
            let is_parted = line_ends > 0
                || cursor.offset > end && (ends_at_space || cursor.text[end..cursor.offset].contains('\t'));
            if ",;|&\\[])}".contains(next) || is_parted && starts_operand && !wants_operand {
                return Ok(end);
            }
        }
        match next {
            '(' | '{' => depth += 1,
            ')' | '}' => depth -= 1,
            // The parser says which bracket is left open.
            '[' | ']' => return Ok(end),
            _ => {}
        }
        wants_operand = is_operator;
        cursor.offset += next.len_utf8();
        cursor.offset += cursor.bytes().iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        wants_operand &= !cursor.text.as_bytes()[cursor.offset - 1].is_ascii_alphanumeric();
        end = cursor.offset;
    }
}

/// Whether the round bracket at the cursor groups part of an entry, and is no tuple.
pub(super) fn at_group(mut cursor: Cursor) -> bool {
    cursor.eat("(")
        && end_of_entry(cursor, false).is_ok_and(|end| {
            let mut after = cursor.moved_to(end);
            end > cursor.offset && after.skip_blanks().is_ok() && after.peek() != Some(b',')
        })
}
