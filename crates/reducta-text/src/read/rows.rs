//! The rules that hold in every syntax: rows of one length, and one kind of separator.

use reducta_arith::Matrix;

use super::{Entries, Reader};
use crate::Note;
use crate::error::{Cause, Scan, line_at};
use crate::limits::MAX_ENTRIES;

/// How the scanned entries form the matrix.
#[derive(Default)]
pub(crate) struct Shape {
    pub nrows: usize,
    pub ncols: usize,
    /// The number of entries at the start that are a size or column labels.
    pub header_entries: usize,
    /// Whether a label comes before the `ncols` entries of each row.
    pub has_row_labels: bool,
    /// The widths of the blocks of columns, if the text gives one such block after another.
    pub blocks: Vec<usize>,
}

impl Shape {
    /// For entries that come row by row.
    pub fn new(nrows: usize, ncols: usize) -> Self {
        Self { nrows, ncols, ..Self::default() }
    }

    /// For entries that come column by column.
    pub fn by_columns(nrows: usize, ncols: usize) -> Self {
        Self { blocks: vec![1; ncols], ..Self::new(nrows, ncols) }
    }

    /// The matrix of the scanned entries.
    pub fn arrange<T: Default>(&self, mut entries: Vec<T>) -> Matrix<T> {
        if entries.len() > self.nrows * self.ncols {
            let mut indices = 0..;
            entries.retain(|_| indices.next().is_some_and(|entry| self.keeps(entry)));
        }
        if self.blocks.len() > 1 {
            let mut by_rows = Vec::with_capacity(entries.len());
            for row in 0..self.nrows {
                let mut start = 0;
                for width in &self.blocks {
                    by_rows.extend(entries[start + row * width..][..*width].iter_mut().map(std::mem::take));
                    start += self.nrows * width;
                }
            }
            entries = by_rows;
        }
        Matrix::from_entries(self.nrows, self.ncols, entries)
    }

    /// Puts a block of columns, which ends at `offset`, to the right of the others.
    pub fn add_block(&mut self, block: &Self, offset: usize) -> Scan<()> {
        if block.nrows == 0 {
            return Ok(());
        } else if self.nrows > 0 && block.nrows != self.nrows {
            let message = format!(
                "the columns above have {} rows, but those before them have {}",
                block.nrows, self.nrows
            );
            return Err(Cause::Invalid(message).at(offset));
        }
        (self.nrows, self.ncols) = (block.nrows, self.ncols + block.ncols);
        self.blocks.push(block.ncols);
        Ok(())
    }

    /// Whether a scanned entry belongs to the matrix.
    pub fn keeps(&self, entry: usize) -> bool {
        let is_label = |entry: usize| self.has_row_labels && entry.is_multiple_of(self.ncols + 1);
        entry.checked_sub(self.header_entries).is_some_and(|entry| !is_label(entry))
    }

    /// Counts a row of `length` entries that starts at `offset`.
    pub fn add_row(&mut self, length: usize, offset: usize) -> Scan<()> {
        if self.nrows > 0 && length != self.ncols {
            return Err(Cause::Ragged { row: self.nrows + 1, expected: self.ncols, found: length }.at(offset));
        }
        if self.nrows == MAX_ENTRIES {
            return Err(Cause::TooManyEntries.at(offset));
        }
        self.nrows += 1;
        self.ncols = length;
        Ok(())
    }
}

/// What stands between two entries of a row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Space,
    Comma,
    Semicolon,
}

impl Separator {
    fn name(self) -> &'static str {
        match self {
            Self::Space => "spaces",
            Self::Comma => "commas",
            Self::Semicolon => "semicolons",
        }
    }
}

/// The separators seen so far.
#[derive(Default)]
pub(super) struct Separators {
    /// The first one, and its offset.
    first: Option<(Separator, usize)>,
    /// Whether a tab has separated two entries.
    tab: bool,
    /// The first lone space that could group thousands.
    doubtful_space: Option<usize>,
}

impl Separators {
    pub fn kind(&self) -> Option<Separator> {
        self.first.map(|(kind, _)| kind)
    }
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    /// Scans one entry.
    #[inline]
    pub(super) fn entry(&mut self) -> Scan<()> {
        if self.entries.count() == MAX_ENTRIES {
            return Err(Cause::TooManyEntries.at(self.cursor.offset));
        }
        self.entries.scan(&mut self.cursor)
    }

    /// Records the separator at `offset`, right after an entry; the cursor is at the next entry.
    ///
    /// A second kind of separator most often means that one of the two is inside a number.
    #[inline]
    pub(super) fn separate(&mut self, kind: Separator, offset: usize) -> Scan<()> {
        let (first, first_offset) = *self.separators.first.get_or_insert((kind, offset));
        let text = self.cursor.text.as_bytes();
        if kind != first {
            let inside_number =
                |&at: &usize| text[at] == b',' && text.get(at + 1).is_some_and(u8::is_ascii_digit);
            let mut places = [first_offset, offset].into_iter();
            return Err(if let Some(comma) = places.clone().find(inside_number) {
                Cause::AmbiguousComma.at(comma)
            } else if let Some(space) = places.find(|&at| text[at] == b' ' && groups_thousands(text, at)) {
                Cause::AmbiguousSpace.at(space)
            } else {
                Cause::MixedSeparators { expected: first.name(), found: kind.name() }.at(offset)
            });
        }
        // Nobody pads an entry to `000`, unless the others are padded too.
        if text.get(offset + 1) == Some(&b'0') && groups_thousands(text, offset) {
            let cause = if kind == Separator::Comma { Cause::AmbiguousComma } else { Cause::AmbiguousSpace };
            return Err(cause.at(offset));
        }
        Ok(())
    }

    /// In a table with tabs between its cells, refuses a space that could group thousands.
    pub(super) fn check_space_among_tabs(&mut self, offset: usize) -> Scan<()> {
        let (text, seen) = (self.cursor.text.as_bytes(), &mut self.separators);
        seen.tab |= text[offset] == b'\t';
        if seen.doubtful_space.is_none() && groups_thousands(text, offset) {
            seen.doubtful_space = Some(offset);
        }
        match seen.doubtful_space {
            Some(space) if seen.tab => Err(Cause::AmbiguousSpace.at(space)),
            _ => Ok(()),
        }
    }

    /// Where the comma is the decimal mark, spreadsheets write `12.345` for an integer, between semicolons or tabs.
    pub(super) fn note_doubtful_points(&mut self, table_start: usize) {
        if !self.separators.tab && self.separators.kind() != Some(Separator::Semicolon) {
            return;
        }
        let text = self.cursor.text;
        let mut points = text[table_start..].match_indices('.').map(|(at, _)| table_start + at);
        if let Some(first) = points.clone().next()
            && points.all(|point| groups_thousands(text.as_bytes(), point))
        {
            self.note(Note::DoubtfulPoint(line_at(text, first)));
        }
    }
}

/// Whether the byte at `offset` is a comma, a point or a space that stands as in `12,345`.
fn groups_thousands(text: &[u8], offset: usize) -> bool {
    let after = text[offset + 1..].iter().take(4).take_while(|byte| byte.is_ascii_digit()).count();
    if after != 3 || !matches!(text[offset], b',' | b'.' | b' ') {
        return false;
    }
    let before = text[..offset].iter().rev().take(4).take_while(|byte| byte.is_ascii_digit()).count();
    (1..=3).contains(&before) && text[offset - before] != b'0'
}
