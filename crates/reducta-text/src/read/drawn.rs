//! Matrices that are drawn with characters: between Macaulay2's bars, or in SymPy's tall brackets.

use super::rows::Separator;
use super::{Content, Entries, Reader};
use crate::cursor::{Cursor, is_digit};
use crate::error::{Cause, Fault, Scan};

const SIDES: [(&str, &str); 7] =
    [("|", "|"), ("⎡", "⎤"), ("⎢", "⎥"), ("⎣", "⎦"), ("⎛", "⎞"), ("⎜", "⎟"), ("⎝", "⎠")];
/// What Macaulay2 prints under a matrix, after the number of the output.
const TYPE_LINE: &str = " : Matrix";

/// Whether this is a piece of a tall bracket.
pub(crate) fn is_drawn_side(c: char) -> bool {
    ('⎛'..='⎦').contains(&c)
}

/// Whether a drawn matrix comes next. Bars with no `=` before them and no type under them are Markdown's.
pub(super) fn at_matrix(cursor: Cursor) -> bool {
    let last_line = || cursor.rest().trim_end().rsplit(['\n', '\r']).next().unwrap_or_default();
    cursor.rest().starts_with(['⎡', '⎛'])
        || cursor.rest().starts_with("| ")
            && (cursor.text[..cursor.offset].ends_with("= ") || last_line().contains(TYPE_LINE))
}

/// The fault for an entry that takes several lines, whose exponents would pass for a row.
pub(super) fn tall_entry(offset: usize) -> Box<Fault> {
    let message = "powers or fractions are drawn over several lines here; print the matrix as plain text, with \
                   `print` in SymPy";
    Cause::Invalid(message.into()).at(offset)
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn drawn(&mut self) -> Scan<()> {
        let first = self.cursor;
        let has_bars = first.peek() == Some(b'|');
        self.cursor.in_table = true;
        // SymPy leaves a line blank between two rows.
        let mut follows_row = false;
        loop {
            let start = self.cursor;
            let Some(&(left, right)) = SIDES.iter().find(|(left, _)| self.cursor.eat(left)) else {
                let top = if first.rest().starts_with('⎡') { "⎡" } else { "⎛" };
                return if has_bars { self.skip_type() } else { Err(Cause::Unclosed(top).at(first.offset)) };
            };
            let line = { start }.take_line();
            let is_blank = line[left.len()..].trim_start().starts_with(right);
            if !has_bars
                && (line.contains('─')
                    || follows_row && !is_blank && self.entries.content() != Content::Numbers)
            {
                return Err(tall_entry(start.offset));
            } else if has_bars && self.entries.content() == Content::Polynomials {
                refuse_bare_exponent(line, start.offset)?;
            }
            let length = self.drawn_row(left, right)?;
            if !is_blank {
                self.shape.add_row(length, start.offset)?;
            }
            follows_row = !is_blank;
            if ["⎣", "⎝"].contains(&left) {
                return Ok(());
            }
            self.cursor.skip_blanks()?;
        }
    }

    /// Reads the entries after `left`, and steps over `right`.
    fn drawn_row(&mut self, left: &'static str, right: &str) -> Scan<usize> {
        let (start, first) = (self.cursor.offset - left.len(), self.entries.count());
        loop {
            let gap = self.cursor.offset;
            self.cursor.skip_spaces()?;
            if self.cursor.eat(right) {
                return Ok(self.entries.count() - first);
            } else if self.cursor.at_line_end() {
                return Err(Cause::Unclosed(left).at(start));
            } else if self.entries.count() > first {
                if self.cursor.offset == gap {
                    return Err(self.cursor.unexpected("a space"));
                }
                self.separate(Separator::Space, gap)?;
            }
            self.entry()?;
        }
    }

    /// Steps over `o1 : Matrix ZZ  <-- ZZ`, and over the line of exponents above it.
    fn skip_type(&mut self) -> Scan<()> {
        let mut ahead = self.cursor;
        ahead.take_while(|byte| byte.is_ascii_digit() || byte == b' ');
        ahead.skip_blanks()?;
        let start = ahead.offset;
        let Some((_, ring)) = ahead.take_line().split_once(TYPE_LINE) else { return Ok(()) };
        let ring = ring.split_whitespace().next().unwrap_or_default();
        if self.entries.content() == Content::Numbers && !["ZZ", "QQ", "RR"].contains(&ring) {
            return Err(Cause::UnknownRing(ring.into()).at(start));
        }
        self.cursor = ahead;
        Ok(())
    }
}

/// In a matrix Macaulay2 prints t² as `t2`, which would pass for a name.
fn refuse_bare_exponent(line: &str, offset: usize) -> Scan<()> {
    let Some((at, _)) =
        line.match_indices(is_digit).find(|&(at, _)| line[..at].ends_with(char::is_alphabetic))
    else {
        return Ok(());
    };
    let message =
        "this digit may be an exponent or a part of a name; in Macaulay2, print the matrix with `toString`";
    Err(Cause::Invalid(message.into()).at(offset + at))
}
