//! What comes before the entries: titles, headers, prompts and assignments.

use super::label::{Label, loose_label_ends};
use super::labelled::{RowLabels, at_index};
use super::title::{MAX_TITLES, Title, at_heading_with_c, is_prose, marks_missing_entry};
use super::{Content, Entries, Reader, drawn, latex, r};
use crate::Note;
use crate::cursor::{Cursor, is_digit};
use crate::error::{Cause, Scan, line_at};

/// What may stand right before a list and leaves its entries as they are: Julia's types and Nemo's rings.
const LIST_TYPES: [&str; 15] = [
    "ZZ",
    "QQ",
    "ZZRingElem",
    "QQFieldElem",
    "Int",
    "Int32",
    "Int64",
    "Int128",
    "BigInt",
    "Float32",
    "Float64",
    "BigFloat",
    "Rational",
    "Real",
    "Any",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Brackets,
    Json,
    Latex,
    /// Rows between bars or tall brackets.
    Drawn,
    /// A call that makes a matrix in R.
    R,
    /// Lines that each start with a label.
    Labelled(RowLabels),
    /// Also when the input has ended.
    Table,
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    /// Steps to the start of the entries, and keeps the titles above them.
    ///
    /// Among numbers, any line with a word in it is a title. Among expressions, one must be prose if
    /// `needs_prose`, and otherwise only brackets can end the titles.
    pub(super) fn preamble(&mut self, needs_prose: bool) -> Scan<Syntax> {
        loop {
            self.cursor.skip_blanks()?;
            if let Some(syntax) = self.opening() {
                return Ok(syntax);
            }
            let start = self.cursor;
            if start.peek().is_none() {
                return Ok(self.rows_among_titles().map_or(Syntax::Table, Syntax::Labelled));
            }
            let title = self.classify_line()?;
            let is_row = title.words == 0 && title.has_numbers();
            let line = &start.text[start.offset..self.cursor.offset];
            if !is_row && let Some(syntax) = self.opening_after_label(start, line) {
                return Ok(syntax);
            }
            if is_row
                || needs_prose
                    && (self.titles.len() == MAX_TITLES || !is_prose(start, self.entries.content()))
            {
                self.cursor = start;
                let Some(label) = Label::at(start).filter(|_| self.is_list) else { return Ok(Syntax::Table) };
                if label.assigns {
                    self.step_back(self.assigned_titles());
                }
                return Ok(Syntax::Labelled(RowLabels::Assignments));
            }
            if line.contains("dense matrix over") && line.contains(".str()") {
                return Err(Cause::Elided.at(start.offset));
            }
            if holds_list(line) || line.contains("matrix}") || line.contains("matrix{") {
                return Err(start.unexpected("a matrix or a known constructor of one"));
            }
            if title.words > 0 {
                self.titles.push(title);
            } else if self.notes.len() < MAX_TITLES && marks_missing_entry(line) {
                self.note(Note::SkippedTitle(line_at(start.text, start.offset)));
            }
        }
    }

    /// The syntax of the matrix that starts at the cursor, unless it is a plain table.
    fn opening(&mut self) -> Option<Syntax> {
        let mut inside = self.cursor;
        if inside.eat("{") && inside.skip_blanks().is_ok() && matches!(inside.peek(), Some(b'"' | b'\'')) {
            Some(Syntax::Json)
        } else if at_index(self.cursor) {
            Some(Syntax::Labelled(RowLabels::Indices))
        } else if r::at_matrix(self.cursor) {
            Some(Syntax::R)
        } else if self.cursor.peek() != Some(b'\\') && self.at_list()
            || self.at_constructor() && !at_heading_with_c(self.cursor)
            || self.skip_list_type()
        {
            Some(Syntax::Brackets)
        } else if drawn::at_matrix(self.cursor) {
            Some(Syntax::Drawn)
        } else {
            latex::at_matrix(self.cursor).then_some(Syntax::Latex)
        }
    }

    /// Steps over a label such as `B = `, `sage: B = ` or `Out[1]= `, if a matrix follows in its line.
    fn opening_after_label(&mut self, start: Cursor<'a>, line: &'a str) -> Option<Syntax> {
        let line_end = self.cursor;
        let is_last = line_end.rest().trim_start().is_empty();
        for value in loose_label_ends(start, line) {
            self.cursor = value;
            // `shape: (3, 3)` is part of a title.
            let is_remark = !(is_last && self.is_list)
                && value
                    .rest()
                    .strip_prefix('(')
                    .is_some_and(|inside| inside.starts_with(char::is_alphanumeric));
            if !is_remark && let Some(syntax) = self.opening() {
                return Some(syntax);
            }
        }
        self.cursor = line_end;
        None
    }

    /// Steps over what stands before the list in `QQ[1//2 7; 5 2]`, `Rational{Int}[1, 2]` or `matrix {{1, 2}}`.
    fn skip_list_type(&mut self) -> bool {
        let mut list = self.cursor;
        let Some(name) = list.name() else { return false };
        let is_typed = if name == "matrix" {
            list.skip_padding();
            list.rest().starts_with("{{")
        } else {
            if list.eat("{") {
                list.take_while(|byte| byte.is_ascii_alphanumeric());
                list.eat("}");
            }
            // `QQ[t]` is a ring, but `R[t 1; 1 t]` is a matrix over the ring R.
            let has_rows = |inside: &str| {
                inside.find([';', ']', '\n', '\r']).is_some_and(|at| inside[at..].starts_with(';'))
            };
            list.rest().strip_prefix('[').is_some_and(|inside| {
                LIST_TYPES.contains(&name)
                    && inside.trim_start().starts_with(|c| is_digit(c) || "-π".contains(c))
                    || self.entries.content() == Content::Polynomials && has_rows(inside)
            })
        };
        self.cursor = if is_typed { list } else { self.cursor };
        is_typed
    }

    /// When the text has ended with no entries, steps back to the last titles if they are rows with labels.
    fn rows_among_titles(&mut self) -> Option<RowLabels> {
        let last = self.titles.last()?;
        if self.is_list && self.label_of(last).is_some() {
            self.step_back(self.assigned_titles().max(1));
            return Some(RowLabels::Assignments);
        }
        let rows = self.titles.iter().rev().take_while(|title| {
            (title.words == 1 || title.line.starts_with('"')) && title.numbers == last.numbers
        });
        let height = rows.count();
        let header = self.titles.iter().rev().nth(height)?;
        let is_header = header.headings(last.line) == last.numbers
            && (header.line.starts_with([' ', '"']) || header.has_empty_corner() || header.is_column_names());
        if !is_header || height == 0 {
            return None;
        }
        // R prints a wide matrix in blocks of columns, which repeat the names of the rows.
        let name = |title: usize| self.titles[title].line.split_whitespace().next();
        let mut first = self.titles.len() - height;
        while first > height && (first..first + height).all(|row| name(row) == name(row - height - 1)) {
            first -= height + 1;
            self.block_height = Some(height);
        }
        self.step_back(self.titles.len() - first);
        Some(RowLabels::Names)
    }

    /// The label that a title opens with, if a value follows it.
    fn label_of(&self, title: &Title) -> Option<Label<'a>> {
        Label::at(self.cursor.moved_to(title.offset)).filter(|label| !label.value.at_line_end())
    }

    /// How many of the last titles are assignments.
    fn assigned_titles(&self) -> usize {
        let assigns = |title: &&Title| self.label_of(title).is_some_and(|label| label.assigns);
        self.titles.iter().rev().take_while(assigns).count()
    }

    /// Steps back over the last `count` titles, to read them as entries.
    fn step_back(&mut self, count: usize) {
        if let Some(first) = self.titles.drain(self.titles.len() - count..).next() {
            self.cursor.offset = first.offset;
        }
    }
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
