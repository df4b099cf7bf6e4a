//! What comes before a matrix: titles, headers, prompts and assignments.

use super::constructor::at_constructor;
use super::{Entries, Reader, latex};
use crate::cursor::{Cursor, is_digit};
use crate::error::{Cause, Scan};

/// Words that stand in a table where a number is missing.
const MISSING_VALUES: [&str; 8] = ["nan", "inf", "infinity", "na", "n/a", "null", "none", "oo"];

/// The labels tried in one line. Each try may scan the rest of it.
const MAX_LABELS: usize = 16;

pub(super) enum Syntax {
    Brackets,
    Json,
    Latex,
    /// Also when the input has ended.
    Table,
}

/// A line with words in it, before the matrix.
pub(super) struct Title<'a> {
    /// Where the line's first word or delimiter is.
    pub offset: usize,
    /// The whole line.
    pub line: &'a str,
    numbers: usize,
    words: usize,
    /// The line opens with a word of several letters or with `n =`, and not with a mistyped number.
    pub opens_with_word: bool,
}

impl Title<'_> {
    pub fn has_numbers(&self) -> bool {
        self.numbers > 0
    }

    pub fn fields(&self) -> usize {
        self.numbers + self.words
    }

    /// Whether the line may be a damaged row of a table with `ncols` columns.
    pub fn may_be_row(&self, ncols: usize) -> bool {
        let mostly_numbers = self.numbers > self.words;
        if self.opens_with_word {
            mostly_numbers && (self.fields() == ncols || self.numbers == ncols)
        } else {
            mostly_numbers || self.has_numbers() && self.fields() == ncols
        }
    }
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    /// Steps to the start of the matrix.
    pub(super) fn preamble(&mut self) -> Scan<(Syntax, Vec<Title<'a>>)> {
        let mut titles = Vec::new();
        loop {
            self.cursor.skip_blanks()?;
            if let Some(syntax) = self.opening() {
                return Ok((syntax, titles));
            }
            let start = self.cursor;
            let title = self.classify_line()?;
            if start.peek().is_none() || title.words == 0 && title.has_numbers() {
                self.cursor = start;
                return Ok((Syntax::Table, titles));
            }
            let line = &start.text[start.offset..self.cursor.offset];
            if let Some(syntax) = self.opening_after_label(start, line) {
                return Ok((syntax, titles));
            }
            if line.contains("dense matrix over") && line.contains(".str()") {
                return Err(Cause::Elided.at(start.offset));
            }
            if holds_list(line) || line.contains("matrix}") {
                return Err(start.unexpected("a matrix or a known constructor of one"));
            }
            titles.extend((title.words > 0).then_some(title));
        }
    }

    /// The syntax of the matrix that starts at the cursor, unless it is a table.
    fn opening(&mut self) -> Option<Syntax> {
        let mut inside = self.cursor;
        if inside.eat("{") && inside.skip_blanks().is_ok() && matches!(inside.peek(), Some(b'"' | b'\'')) {
            Some(Syntax::Json)
        } else if self.cursor.peek() != Some(b'\\') && self.at_list() || at_constructor(self.cursor) {
            Some(Syntax::Brackets)
        } else {
            latex::at_matrix(self.cursor).then_some(Syntax::Latex)
        }
    }

    /// Steps over a label such as `B = `, `sage: B = ` or `Out[1]= `, if a matrix follows in its line.
    fn opening_after_label(&mut self, start: Cursor<'a>, line: &str) -> Option<Syntax> {
        let line_end = self.cursor;
        for (at, _) in line.match_indices(['=', ':', '>', '?']).take(MAX_LABELS) {
            let after = line[at + 1..].trim_start_matches([' ', '\t']);
            self.cursor = start.moved_to(line_end.offset - after.len());
            // `shape: (3, 3)` is part of a title.
            let is_remark =
                after.strip_prefix('(').is_some_and(|inside| inside.starts_with(char::is_alphanumeric));
            if !is_remark && let Some(syntax) = self.opening() {
                return Some(syntax);
            }
        }
        self.cursor = line_end;
        None
    }

    /// Counts the words and numbers of the line, and steps to its end.
    fn classify_line(&mut self) -> Scan<Title<'a>> {
        let (text, offset) = (self.cursor.text, self.cursor.offset);
        let line_start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let mut title = Title { offset, line: "", numbers: 0, words: 0, opens_with_word: false };
        while !self.cursor.at_line_end() {
            let rest = self.cursor.rest();
            let field =
                rest.split(|c: char| c.is_whitespace() || ",;|\"#".contains(c)).next().unwrap_or(rest);
            let is_missing = MISSING_VALUES.iter().any(|word| word.eq_ignore_ascii_case(field));
            // PARI writes 1.5 E-7, and labels its results %1.
            let is_exponent = title.numbers > 0 && field.starts_with("E-");
            let is_word = field.starts_with(|c: char| c.is_alphabetic() || "%\\\u{FFFD}".contains(c))
                || field.starts_with(['$', '_', '*']) && field.contains(char::is_alphabetic);
            let is_date =
                title.opens_with_word && (field.contains(':') || field.matches(['-', '/']).count() > 1);
            if (is_word || is_date || is_size(field))
                && !is_missing
                && !is_exponent
                && !self.entries.starts_with_name(self.cursor)
            {
                let letters = field.chars().take_while(|c| c.is_alphabetic()).count();
                let is_setting = rest[field.len()..].starts_with(" =");
                title.opens_with_word |= title.fields() == 0 && (letters >= 3 || is_setting);
                title.words += 1;
            } else if is_missing
                || field.contains(is_digit)
                || field.starts_with("...")
                || rest.starts_with('#')
            {
                title.numbers += 1;
            }
            self.cursor.offset += field.len().max(1);
            self.cursor.skip_spaces()?;
        }
        title.line = text[line_start..self.cursor.offset].trim_start_matches('\u{FEFF}');
        Ok(title)
    }
}

/// Whether a field is like `3x4`.
fn is_size(field: &str) -> bool {
    let is_count = |part: &str| part.starts_with(|c| matches!(c, '1'..='9')) && part.chars().all(is_digit);
    field.split_once(['x', '×']).is_some_and(|(nrows, ncols)| is_count(nrows) && is_count(ncols))
}

/// Whether a line holds a list of numbers, which skipping it as a title would lose.
fn holds_list(line: &str) -> bool {
    line.match_indices(['[', '{']).any(|(at, _)| {
        let is_subscript = line[..at].ends_with(|c: char| c.is_alphanumeric() || "_^".contains(c));
        let inside = line[at + 1..].trim_start();
        inside.starts_with(['[', '{'])
            || !is_subscript && inside.trim_start_matches('-').starts_with(is_digit)
    })
}
