//! Matrices whose entries are expressions. This finds where each entry is, and leaves it unparsed.
//!
//! In a row with commas only they end an entry. In one without, as Sage, Magma and PARI print it, a
//! space between two operands does, and a sign belongs to the next entry if it has a space before it alone.
//! In Mathematica's braces and in LaTeX, a space is always a product.

use std::ops::Range;

use reducta_arith::Matrix;

use super::preamble::Syntax;
use super::{Entries, Reader};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan, line_at};
use crate::number::scan_sign;
use crate::{Note, ReadError};

/// The spans of the entries of the one matrix in `text`, and the notes on it.
pub(crate) fn find_entries(text: &str) -> Result<(Matrix<Range<usize>>, Vec<Note>), ReadError> {
    let start = Cursor::new(text);
    let mut reader = Reader::new(start, Spans::default());
    let preamble = reader.preamble();
    reader.cursor = start;
    // A title cannot be told from a row of names, so a table has none.
    let shape = match preamble {
        Ok((Syntax::Table, _)) => reader.table(&[]).map(|()| reader.shape),
        Ok((_, titles)) => reader.only_matrix().inspect(|_| {
            // Any line but a statement or a label may have been meant as a row.
            if let Some(title) = titles.iter().find(|title| !title.line.contains(['=', ':'])) {
                reader.note(Note::SkippedTitle(line_at(text, title.offset)));
            }
        }),
        Err(fault) => Err(fault),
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
            if !matches!(after.peek(), Some(b',' | b'}')) && !follows_comma && !cursor.in_latex {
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

    fn starts_with_bracket(&self, cursor: Cursor<'a>) -> bool {
        at_group(cursor).unwrap_or(false)
    }

    fn takes_any_ring(&self) -> bool {
        true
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

/// Whether the round bracket at the cursor groups part of an entry, and is no tuple or vector.
fn at_group(cursor: Cursor) -> Scan<bool> {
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
    if !(before.is_empty() || before.ends_with(['\n', '\r'])) || !after.eat(")") {
        return Ok(true);
    }
    after.eat(",");
    after.skip_spaces()?;
    Ok(!after.at_line_end() || end_of_entry(inside, true)? == end)
}
