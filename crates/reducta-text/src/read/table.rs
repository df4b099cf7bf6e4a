//! Matrices with no brackets: CSV and plain columns, perhaps with a size line or pandas' labels.

use super::preamble::Title;
use super::rows::{Separator, Shape};
use super::{Entries, Reader};
use crate::Note;
use crate::error::{Cause, Fault, Scan, line_at};

const DELIMITERS: [char; 3] = [',', ';', '\t'];

/// One line of a table.
#[derive(Clone, Copy, Default)]
struct Line {
    offset: usize,
    length: usize,
    /// The empty cells before the first entry.
    margin: usize,
    tabs: usize,
    /// The number of tabs before each entry, summed. It tells where the empty cells are.
    tab_pattern: usize,
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn table(&mut self, titles: &[Title]) -> Scan<()> {
        let Some(first) = self.next_line()? else {
            let damaged = titles.iter().find(|title| title.has_numbers() && title.may_be_row(title.fields()));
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
            if line.margin != model.margin || line.tabs == model.tabs && line.tab_pattern != model.tab_pattern
            {
                return Err(Cause::EmptyCell.at(line.offset));
            }
        }
        if let Some(title) = titles.iter().find(|title| title.may_be_row(self.shape.ncols)) {
            return Err(self.fault_in(title));
        }
        let first_line = line_at(self.cursor.text, first.offset);
        match ragged_start {
            Some(_) if self.states_size(first, self.shape.nrows) => self.note(Note::SizeLine(first_line)),
            Some(_) if self.counts(0, 1, first.length, 0) && (first.margin > 0 || self.has_index()) => {
                self.drop_index()
            }
            Some(fault) => return Err(fault),
            None => self.judge_headers(first, first_line, titles.last()),
        }
        self.note_doubtful_points(first.offset);
        Ok(())
    }

    /// Reads the next line that has entries.
    fn next_line(&mut self) -> Scan<Option<Line>> {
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

    fn line(&mut self) -> Scan<Line> {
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
    fn fault_in(&mut self, title: &Title) -> Box<Fault> {
        self.cursor.offset = title.offset;
        match self.line() {
            Err(fault) if !(fault.offset == title.offset && title.opens_with_word) => fault,
            _ => Cause::AmbiguousTitle.at(title.offset),
        }
    }

    /// Whether `first` can be a size line, or column labels, above the row `second`.
    fn may_head(&self, first: Line, second: Line) -> bool {
        let is_size = first.length <= 2 && self.entries.as_index(first.length - 1) == Some(second.length);
        let before = &self.cursor.text[..first.offset];
        let is_indented = first.margin > 0 || before.ends_with([' ', '\t']);
        let is_labels =
            is_indented && first.length + 1 == second.length && self.counts(0, 1, first.length, 0);
        first.length != second.length && (is_size || is_labels)
    }

    /// Whether the first line is `rows columns`, or the order of a square matrix.
    fn states_size(&self, first: Line, nrows: usize) -> bool {
        first.length <= 2
            && self.entries.as_index(0) == Some(nrows)
            && self.entries.as_index(first.length - 1) == Some(self.shape.ncols)
    }

    /// Whether `count` entries, `step` apart from `start` on, count up from `from`.
    fn counts(&self, start: usize, step: usize, count: usize, from: usize) -> bool {
        (0..count).all(|i| self.entries.as_index(start + i * step) == Some(from + i))
    }

    /// Whether the first column numbers the rows.
    fn has_index(&self) -> bool {
        let Shape { nrows, ncols, header_entries, .. } = self.shape;
        ncols > 1 && [0, 1].iter().any(|&from| self.counts(header_entries, ncols, nrows, from))
    }

    fn drop_index(&mut self) {
        self.shape.ncols -= 1;
        self.shape.has_row_labels = true;
        self.note(Note::DroppedIndex);
    }

    /// Drops an index under a header that leaves room for one, and notes labels that were kept as entries.
    fn judge_headers(&mut self, first: Line, first_line: usize, header: Option<&Title>) {
        let Shape { nrows, ncols, .. } = self.shape;
        let Some(header) = header else {
            let is_plain = self.separators.kind() == Some(Separator::Space);
            let is_size = is_plain && nrows > 2 && self.states_size(first, nrows - 1);
            // `0,1` is too common a row to doubt, unless the rest is square.
            let is_wide = nrows > 1 && ncols > 2 || (nrows, ncols) == (3, 2);
            let is_labels = !is_plain && is_wide && self.counts(0, 1, ncols, 0);
            self.notes.extend((is_size || is_labels).then_some(Note::DoubtfulFirstRow(first_line)));
            return;
        };
        let lacks_one = header.fields() + 1 == ncols && first.margin == 0;
        let has_empty_corner = header.line.trim_start_matches("\"\"").starts_with(DELIMITERS);
        let row = self.cursor.moved_to(first.offset).take_line();
        let is_aligned = header.line.starts_with(' ') && header.line.chars().count() == row.len();
        if header.fields() > ncols && row.ends_with(DELIMITERS) && !header.line.ends_with(DELIMITERS) {
            self.note(Note::EmptyColumn);
        }
        if lacks_one && (has_empty_corner || is_aligned && self.has_index()) {
            self.drop_index();
        } else if nrows > 1 && self.has_index() {
            self.note(Note::DoubtfulFirstColumn);
        }
    }
}
