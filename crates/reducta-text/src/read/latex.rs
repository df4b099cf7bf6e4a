//! LaTeX's matrix environments, and plain TeX's `\pmatrix`.

use super::{Entries, Reader};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};

const ENVIRONMENTS: [&str; 6] = ["pmatrix}", "bmatrix}", "Bmatrix}", "matrix}", "smallmatrix}", "array}"];
/// What ends plain TeX's `\pmatrix{`, which PARI prints. It has no `\end{`.
const PLAIN: &str = "}";
/// What may stand around the environment without changing its meaning.
const OPENERS: [&str; 7] =
    ["$", "\\[", "\\(", "\\left(", "\\left[", "\\begin{equation}", "\\begin{equation*}"];
const CLOSERS: [&str; 9] =
    ["$", "\\]", "\\)", "\\right)", "\\right]", "\\end{equation}", "\\end{equation*}", ".", ","];

/// Whether a matrix environment comes next.
pub(super) fn at_matrix(mut cursor: Cursor) -> bool {
    open_environment(&mut cursor).is_some()
}

fn open_environment(cursor: &mut Cursor) -> Option<&'static str> {
    // Bounded, because every line of a preamble looks ahead from here.
    for _ in 0..8 {
        if cursor.eat_any(&OPENERS).is_some() {
            cursor.skip_blanks().ok()?;
        }
    }
    if cursor.eat_any(&["\\pmatrix{", "\\matrix{"]).is_some() {
        return Some(PLAIN);
    }
    cursor.eat("\\begin{").then(|| cursor.eat_any(&ENVIRONMENTS))?
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn latex(&mut self) -> Scan<()> {
        let start = self.cursor.offset;
        self.cursor.in_latex = true;
        let environment = open_environment(&mut self.cursor).unwrap_or_default();
        if environment == "array}" {
            self.cursor.expect("{", "the columns of the array")?;
            self.skip_value()?;
            self.cursor.expect("}", "`}`")?;
        }
        loop {
            self.cursor.skip_blanks()?;
            if self.cursor.eat("\\end{") || environment == PLAIN && self.cursor.peek() == Some(b'}') {
                break;
            } else if self.cursor.peek().is_none() {
                return Err(Cause::Unclosed(if environment == PLAIN { "{" } else { "\\begin" }).at(start));
            } else if !self.cursor.eat("\\hline") {
                self.latex_row()?;
            }
        }
        self.cursor.expect(environment, "the name of the environment")?;
        self.cursor.skip_blanks()?;
        while self.cursor.eat_any(&CLOSERS).is_some() {
            self.cursor.skip_blanks()?;
        }
        Ok(())
    }

    fn latex_row(&mut self) -> Scan<()> {
        let start = self.cursor.offset;
        let mut length = 0;
        while !(self.cursor.eat_any(&["\\\\", "\\cr"]).is_some()
            || self.cursor.rest().starts_with("\\end{")
            || matches!(self.cursor.peek(), None | Some(b'}')) && length > 0)
        {
            if length > 0 {
                self.cursor.expect("&", "`&` or `\\\\`")?;
                self.cursor.skip_blanks()?;
            }
            self.entry()?;
            self.cursor.skip_blanks()?;
            length += 1;
        }
        self.shape.add_row(length, start)
    }
}
