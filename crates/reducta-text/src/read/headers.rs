//! The numbers in a table that are no entries: its size, and the labels of its rows and columns.

use super::rows::{Separator, Shape};
use super::table::{DELIMITERS, Line};
use super::title::Title;
use super::{Content, Entries, Reader};
use crate::Note;

impl<'a, E: Entries<'a>> Reader<'a, E> {
    /// Whether `first` can be a size line, or column labels, above the row `second`.
    pub(super) fn may_head(&self, first: Line, second: Line) -> bool {
        let is_size = self.entries.content() != Content::Reals
            && first.length <= 2
            && self.entries.as_index(first.length - 1) == Some(second.length);
        let before = &self.cursor.text[..first.offset];
        let is_indented = first.margin > 0 || before.ends_with([' ', '\t']);
        let is_labels =
            is_indented && first.length + 1 == second.length && self.counts(0, 1, first.length, 0);
        first.length != second.length && (is_size || is_labels)
    }

    /// Whether the first line is `rows columns`, or the order of a square matrix.
    pub(super) fn states_size(&self, first: Line, nrows: usize) -> bool {
        first.length <= 2
            && self.entries.as_index(0) == Some(nrows)
            && self.entries.as_index(first.length - 1) == Some(self.shape.ncols)
    }

    /// Whether `count` entries, `step` apart from `start` on, count up from `from`.
    pub(super) fn counts(&self, start: usize, step: usize, count: usize, from: usize) -> bool {
        (0..count).all(|i| self.entries.as_index(start + i * step) == Some(from + i))
    }

    /// Whether the first column numbers the rows.
    pub(super) fn has_index(&self) -> bool {
        let Shape { nrows, ncols, header_entries, .. } = self.shape;
        ncols > 1 && [0, 1].iter().any(|&from| self.counts(header_entries, ncols, nrows, from))
    }

    pub(super) fn drop_index(&mut self) {
        self.shape.ncols -= 1;
        self.shape.has_row_labels = true;
        self.note(Note::DroppedIndex);
    }

    /// Drops an index that a header leaves room for, and notes labels that were kept as entries.
    pub(super) fn judge_headers(&mut self, first: Line, first_line: usize, header: Option<Title>) {
        let Shape { nrows, ncols, .. } = self.shape;
        let row = self.cursor.moved_to(first.offset).take_line();
        // R quotes the labels of rows, and no number.
        let is_quoted_alone = ncols > 1 && row.starts_with('"') && row.matches('"').count() == 2;
        let Some(header) = header else {
            return if is_quoted_alone && nrows > 1 && self.has_index() {
                self.drop_index()
            } else {
                self.doubt_labels(first, first_line)
            };
        };
        let lacks_one = header.headings(row) + 1 == ncols && first.margin == 0;
        let is_aligned = header.line.starts_with(' ') && header.line.chars().count() == row.len();
        if header.fields() > ncols && row.ends_with(DELIMITERS) && !header.line.ends_with(DELIMITERS) {
            self.note(Note::EmptyColumn);
        }
        // One word above two columns may as well be the title of a matrix.
        let is_no_title = ncols > 2 || self.is_list;
        let is_index = is_aligned && (self.has_index() || header.is_column_names())
            || is_quoted_alone && header.line.starts_with('"') && (is_no_title || self.has_index())
            || header.is_column_names() && is_no_title && nrows > 1 && self.has_index();
        if lacks_one && (header.has_empty_corner() || is_index) {
            self.drop_index();
        } else if nrows > 1 && self.has_index() || lacks_one && (is_aligned || header.is_column_names()) {
            self.note(Note::DoubtfulFirstColumn);
        }
    }

    /// Notes a first row or column that may be a size or labels, in a table with no header.
    fn doubt_labels(&mut self, first: Line, first_line: usize) {
        let Shape { nrows, ncols, .. } = self.shape;
        let is_plain = self.separators.kind() == Some(Separator::Space);
        let is_size = if self.is_list {
            ncols == 1
                && nrows > 2
                && self.entries.as_index(0) == Some(nrows - 1)
                && self.entries.as_index(1).is_none()
        } else {
            is_plain && nrows > 2 && self.states_size(first, nrows - 1)
        };
        // `0,1` is too common a row or column to doubt, unless the rest is square.
        let is_long = |length: usize, others: usize| others > 1 && length > 2 || (length, others) == (2, 3);
        if is_size || !is_plain && is_long(ncols, nrows) && self.counts(0, 1, ncols, 0) {
            self.note(Note::DoubtfulFirstRow(first_line));
        }
        let counts_from_one = nrows > 2 && ncols == nrows + 1 && self.has_index();
        if counts_from_one || is_long(nrows, ncols) && self.counts(0, ncols, nrows, 0) {
            self.note(Note::DoubtfulFirstColumn);
        }
    }

    /// Cuts a single line into rows if it is FLINT's: the two sizes, two spaces, and the entries.
    pub(super) fn judge_leading_size(&mut self, first: Line, first_line: usize) {
        let line = self.cursor.moved_to(first.offset).take_line().trim_end();
        let sizes = [0, 1].map(|entry| self.entries.as_index(entry));
        let fits = sizes[0].zip(sizes[1]).and_then(|(m, n)| m.checked_mul(n)) == Some(first.length - 2);
        // The number of entries before the only double space.
        let lead = line.split_once("  ").filter(|(_, rest)| !rest.starts_with(' ') && !rest.contains("  "));
        let lead = lead.map(|(lead, _)| lead.split(' ').count());
        if let [Some(nrows), Some(ncols)] = sizes
            && fits
            && lead == Some(2)
        {
            self.shape = Shape { header_entries: 2, ..Shape::new(nrows, ncols) };
            self.note(Note::LeadingSize(first_line));
        } else if first.length > 3
            && (fits && sizes[0] > Some(1)
                || lead == Some(2)
                || lead == Some(1) && sizes[0] == Some(first.length - 1))
        {
            self.note(Note::DoubtfulSize(first_line));
        }
    }

    /// Notes two columns that look like one with decimal commas, as `1,414` above `2,718` does.
    pub(super) fn doubt_commas(&mut self, first: Line, first_line: usize) {
        let is_decimal = |line: &str| {
            line.trim().trim_start_matches('-').split_once(',').is_some_and(|(whole, rest)| {
                rest.len() > whole.len() + 1 && whole.chars().chain(rest.chars()).all(|c| c.is_ascii_digit())
            })
        };
        let lines = self.cursor.text[first.offset..].split(['\n', '\r']);
        if self.shape.ncols == 2 && lines.filter(|line| !line.trim().is_empty()).all(is_decimal) {
            self.note(Note::DoubtfulComma(first_line));
        }
    }
}
