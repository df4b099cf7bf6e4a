//! Matrices with no brackets: CSV and plain columns, perhaps with a size line or pandas' labels.

use super::rows::{Separator, Shape};
use super::title::Title;
use super::{Content, Entries, Reader};
use crate::Note;
use crate::error::{Cause, Fault, Scan, line_at};

pub(super) const DELIMITERS: [char; 3] = [',', ';', '\t'];

/// One line of a table.
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub offset: usize,
    pub length: usize,
    /// The empty cells before the first entry.
    pub margin: usize,
    tabs: usize,
    /// The number of tabs before each entry, summed. It tells where the empty cells are.
    tab_pattern: usize,
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn table(&mut self) -> Scan<()> {
        self.cursor.in_table = true;
        let Some(first) = self.next_line()? else {
            let damaged = self
                .titles
                .iter()
                .find(|title| title.has_numbers() && title.may_be_row(title.fields()))
                .copied();
            return Err(damaged.map_or_else(|| Cause::NoMatrix.at(0), |title| self.fault_in(title)));
        };
        self.shape.add_row(first.length, first.offset)?;
        let mut model = first;
        // A first line of another length is an error, unless the end shows it to be a header.
        let mut ragged_start = None;
        while let Some(line) = self.next_line()? {
            if self.shape.nrows == 1 && ragged_start.is_none() && self.may_head(first, line) {
                ragged_start = self.shape.add_row(line.length, line.offset).err();
                self.shape = Shape { header_entries: first.length, ..Shape::default() };
                model = line;
            }
            self.shape.add_row(line.length, line.offset)?;
            // A list of reals with no header has no columns to keep, so its tabs are only layout.
            let has_columns = self.entries.content() != Content::Reals || !self.titles.is_empty();
            if line.margin != model.margin
                || has_columns && line.tabs == model.tabs && line.tab_pattern != model.tab_pattern
            {
                return Err(Cause::EmptyCell.at(line.offset));
            }
        }
        if let Some(&title) = self.titles.iter().find(|title| title.may_be_row(self.shape.ncols)) {
            return Err(self.fault_in(title));
        }
        if self.shape.ncols == 1 {
            self.refuse_empty_quotes()?;
        }
        let first_line = line_at(self.cursor.text, first.offset);
        match ragged_start {
            Some(_) if self.states_size(first, self.shape.nrows) => self.note(Note::SizeLine(first_line)),
            Some(_) if self.counts(0, 1, first.length, 0) && (first.margin > 0 || self.has_index()) => {
                self.drop_index()
            }
            Some(fault) => return Err(fault),
            None => self.judge_headers(first, first_line, self.titles.last().copied()),
        }
        if !self.is_list {
            self.doubt_commas(first, first_line);
            if self.entries.count() == first.length
                && first.length > 2
                && self.separators.kind() == Some(Separator::Space)
                && !self.shape.has_row_labels
            {
                self.judge_leading_size(first, first_line);
            }
        }
        self.note_doubtful_points(first.offset);
        Ok(())
    }

    /// In a single column, pandas writes a missing value as `""`, which is no blank line.
    pub(super) fn refuse_empty_quotes(&self) -> Scan<()> {
        let (text, start) = (self.cursor.text, self.titles.last().map_or(0, |title| title.offset));
        let ends_line = |c: Option<char>| matches!(c, None | Some('\n' | '\r'));
        let mut quotes = text[start..].match_indices("\"\"").map(|(at, _)| start + at);
        let empty = quotes.find(|&at| {
            ends_line(text[..at].chars().next_back()) && ends_line(text[at + 2..].chars().next())
        });
        empty.map_or(Ok(()), |at| Err(Cause::EmptyCell.at(at)))
    }

    /// Reads the next line that has entries.
    pub(super) fn next_line(&mut self) -> Scan<Option<Line>> {
        loop {
            self.cursor.skip_blanks()?;
            if self.cursor.peek().is_none() {
                return Ok(None);
            }
            let line = self.line()?;
            if line.length > 0 {
                return Ok(Some(line));
            }
        }
    }

    /// Reads the entries up to the end of the line.
    pub(super) fn line(&mut self) -> Scan<Line> {
        let text = self.cursor.text.as_bytes();
        let mut line = Line { offset: self.cursor.offset, ..Line::default() };
        let mut gap =
            line.offset - text[..line.offset].iter().rev().take_while(|&&byte| byte == b'\t').count();
        loop {
            let (mut separator, mut delimiters, mut last_delimiter) = (Separator::Space, 0, gap);
            loop {
                self.cursor.skip_spaces()?;
                match self.cursor.bytes() {
                    [b',', ..] => (separator, delimiters) = (Separator::Comma, delimiters + 1),
                    [b';', ..] => (separator, delimiters) = (Separator::Semicolon, delimiters + 1),
                    // The rules of a Markdown table, and the empty cells of a fully quoted file.
                    [b'|', ..] => {}
                    [b'"', b'"', ..] => self.cursor.offset += 1,
                    _ => break,
                }
                last_delimiter = self.cursor.offset;
                self.cursor.offset += 1;
            }
            line.tabs += text[gap..self.cursor.offset].iter().filter(|&&byte| byte == b'\t').count();
            if self.cursor.at_line_end() {
                return Ok(line);
            }
            let start = self.cursor;
            self.entry()?;
            if line.length == 0 {
                line.margin = delimiters;
            } else if delimiters > 1 {
                return Err(Cause::EmptyCell.at(last_delimiter));
            } else if gap == start.offset {
                return Err(start.unexpected("a separator"));
            } else {
                self.separate(separator, gap)?;
                if separator == Separator::Space {
                    self.check_space_among_tabs(gap)?;
                }
            }
            line.length += 1;
            line.tab_pattern = line.tab_pattern.wrapping_add(line.tabs);
            gap = self.cursor.offset;
        }
    }

    /// The error in a line that was passed over as a title, but is more like a row.
    fn fault_in(&mut self, title: Title) -> Box<Fault> {
        self.cursor.offset = title.offset;
        match self.line() {
            Err(fault) if !(fault.offset == title.offset && title.opens_with_word) => fault,
            _ => Cause::AmbiguousTitle.at(title.offset),
        }
    }
}
