//! A JSON object, or a Python dictionary, with the matrix under `basis` or `gram`.
//!
//! A general JSON parser would round large bare numbers and lose the places of errors.

use super::brackets::Bracket;
use super::{Entries, Reader};
use crate::Note;
use crate::error::{Cause, Scan};
use crate::limits::MAX_DEPTH;

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn json(&mut self) -> Scan<()> {
        let object = Bracket::open(&mut self.cursor).ok_or_else(|| self.cursor.unexpected("`{`"))?;
        let mut found = false;
        self.cursor.skip_blanks()?;
        while !object.try_close(&mut self.cursor)? {
            let key_offset = self.cursor.offset;
            let key = self.string()?;
            self.cursor.expect(":", "`:`")?;
            self.cursor.skip_blanks()?;
            match key {
                "basis" | "gram" if found => return Err(Cause::JsonKey.at(key_offset)),
                "basis" | "gram" => {
                    found = true;
                    self.notes.extend((key == "gram").then_some(Note::GramMatrix));
                    self.list()?.map_or(Ok(()), |row| self.single_row(row))?;
                }
                _ => self.skip_value()?,
            }
            self.cursor.skip_blanks()?;
            if !object.try_close(&mut { self.cursor })? {
                self.cursor.expect(",", "a comma")?;
                self.cursor.skip_blanks()?;
            }
        }
        if found { Ok(()) } else { Err(Cause::JsonKey.at(object.offset)) }
    }

    /// Steps over a string, and returns what stands between its quotes.
    fn string(&mut self) -> Scan<&'a str> {
        let start = self.cursor.offset;
        let quote =
            self.cursor.eat_any(&["\"", "'"]).ok_or_else(|| self.cursor.unexpected("a quoted key"))?;
        let mut escaped = false;
        let length = self.cursor.bytes().iter().position(|&byte| {
            let closes = !escaped && byte == quote.as_bytes()[0];
            escaped = !escaped && byte == b'\\';
            closes
        });
        let inside = &self.cursor.rest()[..length.ok_or_else(|| Cause::Unclosed(quote).at(start))?];
        self.cursor.offset += inside.len() + 1;
        Ok(inside)
    }

    /// Steps over a value, up to the comma or closing bracket after it.
    pub(super) fn skip_value(&mut self) -> Scan<()> {
        let mut open: Vec<Bracket> = Vec::new();
        loop {
            match (self.cursor.peek(), open.last()) {
                (None | Some(b',' | b']' | b')' | b'}'), None) => return Ok(()),
                (None | Some(b']' | b')' | b'}'), Some(bracket)) => {
                    bracket.try_close(&mut self.cursor)?;
                    open.pop();
                }
                (Some(b'"' | b'\''), _) => drop(self.string()?),
                (Some(b'[' | b'(' | b'{'), _) if open.len() == MAX_DEPTH => {
                    return Err(Cause::TooDeep.at(self.cursor.offset));
                }
                (Some(b'[' | b'(' | b'{'), _) => open.extend(Bracket::open(&mut self.cursor)),
                _ => self.cursor.offset += self.cursor.rest().chars().next().map_or(0, char::len_utf8),
            }
        }
    }
}
