//! Entries that are expressions. This finds where each one is, and leaves it unparsed.

use std::ops::Range;

use reducta_arith::Matrix;

use super::cells::{at_group, end_of_entry, has_loose_numeral, is_row_of_numbers};
use super::labelled::RowLabels;
use super::preamble::Syntax;
use super::{Content, Entries, Reader};
use crate::Note;
use crate::cursor::Cursor;
use crate::error::{Cause, Scan, line_at};
use crate::limits::MAX_DEGREE;
use crate::number::skip_numeral;

/// What parts the cells of a row in a table more firmly than a space. In brackets only the first two do.
const DELIMITERS: [char; 4] = [',', '\t', ';', '|'];

/// The spans of the entries of the one matrix of polynomials at the cursor, and the notes on it.
pub(crate) fn find_entries(start: Cursor) -> Scan<(Cells, Vec<Note>)> {
    let mut reader = after_entries(start)?;
    reader.end()?;
    Ok(reader.into_cells())
}

/// As [`find_entries`], with the offset of the text that follows the matrix, if any does.
pub(crate) fn find_leading_entries(start: Cursor) -> Scan<(Cells, Vec<Note>, Option<usize>)> {
    let reader = after_entries(start)?;
    reader.refuse_postfix()?;
    let mut cursor = reader.cursor;
    cursor.skip_blanks()?;
    while cursor.eat_any(&[";", ":", ","]).is_some() {
        cursor.skip_blanks()?;
    }
    let (cells, notes) = reader.into_cells();
    Ok((cells, notes, cursor.peek().map(|_| cursor.offset)))
}

type Cells = Matrix<Range<usize>>;

fn after_entries(start: Cursor<'_>) -> Scan<Reader<'_, Spans<'_>>> {
    let start = Cursor { has_variable: true, ..start };
    let new_reader = || Reader::new(start, Spans::new(start, Content::Polynomials));
    // Any statements may stand above a matrix in brackets, but only prose above a table.
    let mut reader = new_reader();
    let mut syntax = reader.preamble(false)?;
    if syntax == Syntax::Table || syntax == Syntax::Labelled(RowLabels::Names) {
        reader = new_reader();
        syntax = reader.preamble(true)?;
    }
    reader.body(syntax)?;
    Ok(reader)
}

pub(super) struct Spans<'a> {
    text: &'a str,
    content: Content,
    pub spans: Vec<Range<usize>>,
    /// Up to here, spaces part the entries.
    spaced_until: usize,
    /// Where the last entry ended, with its quote.
    last_end: Option<usize>,
    /// The offset of the first cell of a table that is a numeral in round brackets.
    bracketed: Option<usize>,
}

impl<'a> Reader<'a, Spans<'a>> {
    pub(super) fn into_cells(mut self) -> (Matrix<Range<usize>>, Vec<Note>) {
        let bracketed = self.entries.bracketed.map(|offset| line_at(self.cursor.text, offset));
        self.notes.extend(bracketed.map(Note::BracketedNumber));
        (self.shape.arrange(self.entries.spans), self.notes)
    }
}

impl<'a> Spans<'a> {
    pub fn new(cursor: Cursor<'a>, content: Content) -> Self {
        Self {
            text: cursor.text,
            content,
            spans: Vec::new(),
            spaced_until: 0,
            last_end: None,
            bracketed: None,
        }
    }

    /// Where the entry at the cursor ends, if it has no quotes.
    fn end(&mut self, cursor: Cursor) -> Scan<usize> {
        // A long polynomial may be wrapped at an operator, even in a table.
        let entry = Cursor { in_table: cursor.in_table && self.content != Content::Polynomials, ..cursor };
        if cursor.offset >= self.spaced_until {
            let end = end_of_entry(entry, false)?;
            if !self.is_spaced(cursor, end)? {
                return Ok(end);
            }
            self.spaced_until = end;
        }
        end_of_entry(entry, true)
    }

    /// Whether spaces part entries between the cursor and the next delimiter, which is after `end`.
    fn is_spaced(&self, cursor: Cursor, end: usize) -> Scan<bool> {
        if cursor.in_latex || !cursor.text[cursor.offset..end].contains(char::is_whitespace) {
            return Ok(false);
        }
        if self.is_delimited(cursor, end)? {
            // `1.5 -2.5, 3` is cut too, and so is refused for its two kinds of separator. `3 -1, 2` is not.
            let cell = &cursor.text[cursor.offset..end];
            return Ok(!cell.contains(['^', '*'])
                && is_row_of_numbers(cursor, end)
                && (cell.contains('.') || has_loose_numeral(cursor, end)));
        }
        Ok(self.content == Content::Polynomials
            || !cursor.in_table && (self.content != Content::Reals || has_loose_numeral(cursor, end))
            || is_row_of_numbers(cursor, end))
    }

    /// Whether a delimiter stands between this cell and the one before or after it.
    fn is_delimited(&self, cursor: Cursor, end: usize) -> Scan<bool> {
        let delimiters = &DELIMITERS[..if cursor.in_table { 4 } else { 2 }];
        let ends_row =
            |gap: &str| gap.contains(['\n', '\r', '[', ']']) || !cursor.in_table && gap.contains(';');
        let parts = |gap: &str| gap.contains(delimiters) && !ends_row(gap);
        let mut after = cursor.moved_to(end);
        after.skip_blanks()?;
        if matches!(after.peek(), Some(b',' | b'}')) || cursor.text[..cursor.offset].trim_end().ends_with(',')
        {
            return Ok(true);
        }
        let mut next = cursor.moved_to(end);
        let gap = next.take_while(|byte| byte == b' ' || delimiters.contains(&byte.into()));
        next.skip_spaces()?;
        let has_next = !next.at_line_end() && !matches!(next.peek(), Some(b']' | b')' | b';'));
        Ok(has_next && parts(gap)
            || self.last_end.is_some_and(|last| parts(&cursor.text[last..cursor.offset])))
    }

    /// `pi % 2`, `t // 2` and `1//t` would pass for an entry and a comment.
    fn refuse_remainder(&self, mut cursor: Cursor) -> Scan<()> {
        let is_bar = cursor
            .rest()
            .strip_prefix("//")
            .is_some_and(|after| after.starts_with(|c: char| c.is_alphabetic() || c == '('));
        cursor.skip_padding();
        let mut operand = cursor;
        let is_operator = operand.eat_any(&["%", "//"]).is_some();
        operand.skip_padding();
        if is_operator && (self.content != Content::Polynomials || is_bar || operand.at_digit()) {
            return Err(cursor.unexpected("an operator or the end of the entry"));
        }
        Ok(())
    }
}

impl<'a> Entries<'a> for Spans<'a> {
    fn scan(&mut self, cursor: &mut Cursor<'a>) -> Scan<()> {
        let start = *cursor;
        if self.content == Content::Coefficients && self.spans.len() > MAX_DEGREE + 1 {
            return Err(
                Cause::Invalid(format!("the degree is above the limit of {MAX_DEGREE}")).at(start.offset)
            );
        }
        let span = match cursor.quoted()? {
            Some(inside) => inside,
            None => {
                cursor.offset = self.end(start)?;
                if cursor.offset == start.offset {
                    return Err(cursor.unexpected("an entry"));
                }
                self.refuse_remainder(*cursor)?;
                start.offset..cursor.offset
            }
        };
        let mut numeral = start.moved_to(span.start);
        if start.in_table && numeral.eat("(") && skip_numeral(&mut numeral)? && numeral.offset + 1 == span.end
        {
            self.bracketed.get_or_insert(start.offset);
        }
        self.spans.push(span);
        self.last_end = Some(cursor.offset);
        Ok(())
    }

    fn starts_with_name(&self, _: Cursor<'a>) -> bool {
        false
    }

    fn starts_with_bracket(&self, cursor: Cursor<'a>) -> bool {
        at_group(cursor, self.content != Content::Polynomials).unwrap_or(false)
    }

    fn content(&self) -> Content {
        self.content
    }

    fn count(&self) -> usize {
        self.spans.len()
    }

    fn as_index(&self, entry: usize) -> Option<usize> {
        self.text[self.spans.get(entry)?.clone()].parse().ok()
    }
}
