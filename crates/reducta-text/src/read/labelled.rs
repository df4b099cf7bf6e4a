//! Tables whose lines start with labels: R's `[1,]` and `[1]`, the names of rows, or assignments.

use super::label::Label;
use super::rows::Shape;
use super::table::DELIMITERS;
use super::{Entries, Reader};
use crate::Note;
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RowLabels {
    /// R's numbers of rows, of columns, or of the entries of a vector.
    Indices,
    Names,
    Assignments,
}

/// One of R's labels.
#[derive(PartialEq)]
enum Index {
    /// `[2,]`
    Row(usize),
    /// `[,2]`
    Column(usize),
    /// `[2]`
    Entry(usize),
}

impl Index {
    fn scan(cursor: &mut Cursor) -> Option<Self> {
        let mut ahead = *cursor;
        let open = ahead.eat_any(&["[,", "["])?;
        let number = ahead.take_while(|byte| byte.is_ascii_digit()).parse().ok()?;
        let index = match (open, ahead.eat_any(&[",]", "]"])?) {
            ("[", ",]") => Self::Row(number),
            ("[", _) => Self::Entry(number),
            (_, "]") => Self::Column(number),
            _ => return None,
        };
        *cursor = ahead;
        Some(index)
    }
}

/// Whether a matrix or a vector comes next as R prints it.
pub(super) fn at_index(mut cursor: Cursor) -> bool {
    let Some(index) = Index::scan(&mut cursor) else { return false };
    // `[1,]` and `[1]` by themselves are lists.
    let has_entry = cursor.skip_padding()
        && cursor.rest().starts_with(|c: char| c.is_ascii_alphanumeric() || "-\"".contains(c));
    matches!(index, Index::Column(_)) || has_entry && matches!(index, Index::Row(_) | Index::Entry(1))
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn labelled(&mut self, labels: RowLabels) -> Scan<()> {
        self.cursor.in_table = true;
        if matches!(Index::scan(&mut { self.cursor }), Some(Index::Entry(_))) {
            return self.wrapped_vector();
        }
        // R prints a wide matrix in blocks of columns, each under its own header.
        let mut block = Shape::default();
        loop {
            self.cursor.skip_blanks()?;
            let start = self.cursor;
            if start.peek().is_none() {
                return self.shape.add_block(&block, start.offset);
            } else if labels == RowLabels::Indices && self.skip_column_labels()? {
                self.shape.add_block(&std::mem::take(&mut block), start.offset)?;
                continue;
            } else if self.block_height == Some(block.nrows) {
                self.cursor.take_line();
                self.shape.add_block(&std::mem::take(&mut block), start.offset)?;
                continue;
            }
            self.skip_row_label(labels)?;
            let length = self.line()?.length;
            if length == 0 {
                return Err(self.cursor.unexpected("an entry"));
            }
            block.add_row(length, start.offset)?;
        }
    }

    /// Steps over a line such as `[,3] [,4]`, or over the names above the row `[1,]`.
    fn skip_column_labels(&mut self) -> Scan<bool> {
        let mut below = self.cursor;
        below.take_line();
        let is_header = match Index::scan(&mut { self.cursor }) {
            Some(index) => matches!(index, Index::Column(_)),
            None => {
                below.skip_blanks()?;
                Index::scan(&mut { below }) == Some(Index::Row(1))
            }
        };
        self.cursor = if is_header { below } else { self.cursor };
        Ok(is_header)
    }

    fn skip_row_label(&mut self, labels: RowLabels) -> Scan<()> {
        let start = self.cursor;
        if labels == RowLabels::Assignments {
            self.cursor = Label::at(start)
                .ok_or_else(|| start.unexpected("an assignment, as in the line above"))?
                .value;
        } else if !matches!(Index::scan(&mut self.cursor), Some(Index::Row(_))) {
            if start.rest().starts_with("[ reached") {
                return Err(Cause::Elided.at(start.offset));
            } else if self.cursor.quoted()?.is_none() {
                let rest = self.cursor.rest();
                self.cursor.offset +=
                    rest.find(|c: char| c.is_whitespace() || DELIMITERS.contains(&c)).unwrap_or(rest.len());
            }
            self.note(Note::DroppedIndex);
        }
        Ok(())
    }

    /// Reads lines that each start with the place of their first entry, as one row.
    fn wrapped_vector(&mut self) -> Scan<()> {
        let first = self.cursor.offset;
        while self.cursor.peek().is_some() {
            let start = self.cursor;
            if Index::scan(&mut self.cursor) != Some(Index::Entry(self.entries.count() + 1)) {
                return Err(start.unexpected("the place of the next entry, in brackets"));
            }
            self.line()?;
            self.cursor.skip_blanks()?;
        }
        self.shape.add_row(self.entries.count(), first)
    }
}
