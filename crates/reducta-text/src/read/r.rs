//! R's calls that make a matrix: `matrix(c(...), nrow = 2)`, `rbind(c(...), ...)`, `cbind` and `dput`'s `structure`.
//!
//! R fills a matrix column by column, unless it is told `byrow = TRUE`.

use super::brackets::Bracket;
use super::rows::Shape;
use super::{Entries, Reader};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};

/// Whether such a call comes next.
pub(super) fn at_matrix(mut cursor: Cursor) -> bool {
    open_call(&mut cursor).is_some()
}

/// Steps to the first `c(`.
fn open_call(cursor: &mut Cursor) -> Option<(&'static str, Bracket)> {
    let name = cursor.eat_any(&["matrix", "structure", "rbind", "cbind"])?;
    let bracket = Bracket::open(cursor)?;
    cursor.skip_blanks().ok()?;
    cursor.eat_any(&["data = ", "data="]);
    cursor.rest().starts_with("c(").then_some((name, bracket))
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn r_matrix(&mut self) -> Scan<()> {
        let start = self.cursor;
        let (name, bracket) = open_call(&mut self.cursor).ok_or_else(|| start.unexpected("a matrix"))?;
        if name.ends_with("bind") {
            self.nested_rows(bracket)?;
            if name == "cbind" {
                self.shape = Shape::by_columns(self.shape.ncols, self.shape.nrows);
            }
            return Ok(());
        }
        let length = self.row_constructor()?.length;
        let (sizes, by_rows) = self.r_arguments(bracket)?;
        let other = |size: usize| length.checked_div(size).unwrap_or(0);
        let (nrows, ncols) = match sizes {
            [Some(nrows), Some(ncols)] => (nrows, ncols),
            [Some(nrows), None] => (nrows, other(nrows)),
            [None, Some(ncols)] => (other(ncols), ncols),
            [None, None] => (length, 1),
        };
        if length == 0 || nrows.checked_mul(ncols) != Some(length) {
            return Err(Cause::WrongSize { found: length }.at(bracket.offset));
        }
        self.shape = if by_rows { Shape::new(nrows, ncols) } else { Shape::by_columns(nrows, ncols) };
        Ok(())
    }

    /// Reads the rest of the call, and returns the sizes that it gives and whether it fills by rows.
    fn r_arguments(&mut self, bracket: Bracket) -> Scan<([Option<usize>; 2], bool)> {
        let (mut sizes, mut by_rows, mut unnamed) = ([None; 2], false, Vec::new());
        loop {
            self.cursor.skip_blanks()?;
            if bracket.try_close(&mut self.cursor)? {
                break;
            }
            self.cursor.expect(",", "a comma")?;
            self.cursor.skip_blanks()?;
            let argument = self.cursor;
            self.cursor.eat(".");
            let keyword = self.cursor.name();
            if keyword.is_some() {
                self.cursor.expect("=", "`=`")?;
                self.cursor.skip_blanks()?;
            }
            match keyword {
                None if unnamed.len() < 2 => unnamed.push(self.r_size()?),
                Some("nrow") => sizes[0] = Some(self.r_size()?),
                Some("ncol") => sizes[1] = Some(self.r_size()?),
                Some("dim" | "Dim") => sizes = self.r_dimensions()?.map(Some),
                Some("dimnames" | "Dimnames") => self.skip_value()?,
                Some("byrow") => {
                    let value = self.cursor.eat_any(&["TRUE", "T", "FALSE", "F"]);
                    by_rows = value.ok_or_else(|| self.cursor.unexpected("TRUE or FALSE"))?.starts_with('T');
                }
                _ => return Err(argument.unexpected("nrow, ncol or byrow")),
            }
        }
        let mut unnamed = unnamed.into_iter();
        Ok((sizes.map(|size| size.or_else(|| unnamed.next())), by_rows))
    }

    /// Reads `c(2L, 3L)`, or the `2:3` that `dput` makes of it.
    fn r_dimensions(&mut self) -> Scan<[usize; 2]> {
        let is_listed = self.cursor.eat("c(");
        let nrows = self.r_size()?;
        let (between, after) = if is_listed { (",", ")") } else { (":", "") };
        self.cursor.expect(between, "two dimensions")?;
        let ncols = self.r_size()?;
        self.cursor.expect(after, "two dimensions").map(|()| [nrows, ncols])
    }

    fn r_size(&mut self) -> Scan<usize> {
        self.cursor.skip_blanks()?;
        let size = self.size()?;
        self.cursor.eat("L");
        Ok(size)
    }
}
