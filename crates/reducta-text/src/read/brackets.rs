//! Matrices in brackets: `[[1 2][3 4]]`, `((1, 2), (3, 4))`, `[1,2;3,4]`, and rows one under another.

use super::drawn::tall_entry;
use super::rows::Separator;
use super::{Entries, Reader};
use crate::Note;
use crate::cursor::Cursor;
use crate::error::{Cause, Fault, Scan};

/// An opening bracket.
#[derive(Clone, Copy)]
pub(super) struct Bracket {
    pub offset: usize,
    open: &'static str,
    close: &'static str,
}

impl Bracket {
    /// Steps over an opening bracket, if one comes next. Magma writes `\[` before integers.
    pub fn open(cursor: &mut Cursor) -> Option<Self> {
        let offset = cursor.offset;
        let (open, close) = match cursor.eat_any(&["[", "(", "{", "\\["])? {
            "(" => ("(", ")"),
            "{" => ("{", "}"),
            _ => ("[", "]"),
        };
        Some(Self { offset, open, close })
    }

    /// Steps over the matching bracket, if it comes next.
    #[inline]
    pub fn try_close(self, cursor: &mut Cursor) -> Scan<bool> {
        match cursor.peek() {
            Some(byte) if byte == self.close.as_bytes()[0] => Ok(cursor.eat(self.close)),
            None | Some(b']' | b')' | b'}') => Err(self.unclosed()),
            _ => Ok(false),
        }
    }

    pub fn unclosed(self) -> Box<Fault> {
        Cause::Unclosed(self.open).at(self.offset)
    }
}

/// A list whose items are entries, with no semicolon among them.
pub(super) struct FlatList {
    pub bracket: Bracket,
    pub length: usize,
    /// The first line end between two entries.
    line_break: Option<usize>,
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    pub(super) fn bracketed(&mut self) -> Scan<()> {
        if self.at_constructor() {
            return self.constructor();
        }
        match self.list()? {
            Some(first_row) => self.stacked_rows(first_row),
            None => Ok(()),
        }
    }

    /// Reads a list of rows into the shape, or returns a flat list, whose meaning the caller knows.
    pub(super) fn list(&mut self) -> Scan<Option<FlatList>> {
        let bracket = self.open_list()?;
        if self.at_row() {
            self.nested_rows(bracket)?;
            return Ok(None);
        }
        let first = self.entries_up_to_semicolon(bracket)?;
        if !self.cursor.eat(";") {
            self.cursor.offset += 1;
            return Ok(Some(first));
        }
        self.semicolon_rows(first)?;
        Ok(None)
    }

    fn open_list(&mut self) -> Scan<Bracket> {
        let bracket =
            Bracket::open(&mut self.cursor).ok_or_else(|| self.cursor.unexpected("a list in brackets"))?;
        self.cursor.skip_blanks()?;
        self.skip_universe()?;
        Ok(bracket)
    }

    fn at_row(&self) -> bool {
        self.at_list() || self.at_constructor()
    }

    pub(super) fn at_list(&self) -> bool {
        Bracket::open(&mut { self.cursor }).is_some() && !self.entries.starts_with_bracket(self.cursor)
    }

    pub(super) fn nested_rows(&mut self, outer: Bracket) -> Scan<()> {
        while !outer.try_close(&mut self.cursor)? {
            let row = if self.at_constructor() { self.row_constructor()? } else { self.row()? };
            self.shape.add_row(row.length, row.bracket.offset)?;
            self.cursor.skip_blanks()?;
            self.cursor.eat_any(&[",", ";"]);
            self.cursor.skip_blanks()?;
        }
        Ok(())
    }

    /// Reads one row with its brackets.
    pub(super) fn row(&mut self) -> Scan<FlatList> {
        let bracket = self.open_list()?;
        if self.at_list() {
            let too_deep = Cause::TooDeep.at(self.cursor.offset);
            // A bracket that is never closed is more likely a slip than a third level.
            let fault = self.skip_value().err().filter(|fault| matches!(fault.cause, Cause::Unclosed(_)));
            return Err(fault.unwrap_or(too_deep));
        }
        let row = self.entries_up_to_semicolon(bracket)?;
        if !self.cursor.eat(bracket.close) {
            let is_decimal_comma = self.separators.kind() == Some(Separator::Comma);
            let cause = || Cause::AmbiguousComma.at(self.cursor.offset);
            return Err(if is_decimal_comma {
                cause()
            } else {
                self.cursor.unexpected("a comma or a space")
            });
        }
        Ok(row)
    }

    /// Reads entries, and stops at the closing bracket or at a semicolon.
    fn entries_up_to_semicolon(&mut self, bracket: Bracket) -> Scan<FlatList> {
        let mut list = FlatList { bracket, length: 0, line_break: None };
        let (mut gap, mut separator) = (self.cursor.offset, Separator::Space);
        loop {
            match self.cursor.peek() {
                Some(b'0'..=b'9' | b'-') => {}
                Some(b';') => return Ok(list),
                Some(b',') => return Err(Cause::EmptyCell.at(self.cursor.offset)),
                Some(b'[' | b'{') => return Err(bracket.unclosed()),
                _ if bracket.try_close(&mut { self.cursor })? => return Ok(list),
                _ => {}
            }
            let start = self.cursor;
            self.entry()?;
            if list.length > 0 {
                if gap == start.offset {
                    return Err(start.unexpected("a comma or a space"));
                }
                self.separate(separator, gap)?;
            }
            list.length += 1;
            gap = self.cursor.offset;
            let mut line_ends = self.cursor.skip_blanks()?;
            separator = if self.cursor.eat(",") { Separator::Comma } else { Separator::Space };
            // Sage draws bars between the blocks of a matrix.
            if separator == Separator::Comma || self.cursor.eat("|") {
                line_ends += self.cursor.skip_blanks()?;
            }
            if line_ends > 0 && !matches!(self.cursor.peek(), Some(b';' | b']' | b')' | b'}')) {
                list.line_break.get_or_insert(gap);
            }
        }
    }

    /// Reads the rest of `[1,2;3,4]` or `[1 2; 3 4]`, after the first semicolon.
    fn semicolon_rows(&mut self, first: FlatList) -> Scan<()> {
        let bracket = first.bracket;
        // PARI's empty matrix is `[;]`.
        if first.length > 0 {
            self.shape.add_row(first.length, bracket.offset)?;
        }
        loop {
            self.cursor.skip_blanks()?;
            if bracket.try_close(&mut self.cursor)? {
                break;
            }
            let start = self.cursor.offset;
            let row = self.entries_up_to_semicolon(bracket)?;
            if row.length == 0 || first.length == 0 {
                return Err(Cause::EmptyCell.at(start));
            }
            self.shape.add_row(row.length, start)?;
            self.cursor.eat(";");
        }
        if self.separators.kind() != Some(Separator::Space) {
            self.note(Note::PariSyntax);
        }
        Ok(())
    }

    /// Reads the rows that stand under `first` with no brackets around them all, as Sage, Magma and PARI print.
    fn stacked_rows(&mut self, first: FlatList) -> Scan<()> {
        let (mut all_set_apart, mut spacers) = (true, 0);
        let width = self.cursor.offset - first.bracket.offset;
        loop {
            let mut ahead = self.cursor;
            let mut line_ends = ahead.skip_blanks()?;
            if ahead.eat(",") {
                line_ends += ahead.skip_blanks()?;
            }
            if !ahead.rest().starts_with(first.bracket.open) {
                break;
            }
            self.cursor = ahead;
            if skip_rule(&mut self.cursor) {
                continue;
            }
            if first.length > 0 && skip_spacer(&mut self.cursor, width) {
                spacers += 1;
                continue;
            }
            if self.shape.nrows == 0 {
                self.shape.add_row(first.length, first.bracket.offset)?;
            }
            let row = self.row()?;
            self.shape.add_row(row.length, row.bracket.offset)?;
            all_set_apart &= line_ends == 2;
        }
        if spacers > 0 && spacers + 1 != self.shape.nrows {
            return Err(tall_entry(first.bracket.offset));
        }
        if self.shape.nrows == 0 {
            return self.single_row(first);
        }
        if all_set_apart && self.separators.kind() != Some(Separator::Comma) {
            self.note(Note::PariSyntax);
        }
        Ok(())
    }

    /// Takes a flat list for the whole matrix.
    pub(super) fn single_row(&mut self, list: FlatList) -> Scan<()> {
        match (list.line_break, self.separators.kind()) {
            // MATLAB would end a row here, and NumPy would not.
            (Some(offset), Some(Separator::Space)) if !self.is_list => {
                return Err(Cause::AmbiguousLineBreak.at(offset));
            }
            (Some(_), _) => self.note(Note::SingleRow),
            (None, _) => {}
        }
        if list.length == 0 { Ok(()) } else { self.shape.add_row(list.length, list.bracket.offset) }
    }
}

/// Steps over a line such as `[---+--]`, which Sage draws between the blocks of a matrix.
fn skip_rule(cursor: &mut Cursor) -> bool {
    let length = cursor.bytes()[1..].iter().take_while(|byte| matches!(byte, b'-' | b'+')).count();
    let is_rule = cursor.bytes().starts_with(b"[-") && cursor.bytes().get(1 + length) == Some(&b']');
    cursor.offset += if is_rule { length + 2 } else { 0 };
    is_rule
}

/// Steps over brackets with only spaces in them, which SymPy draws between rows of this width.
fn skip_spacer(cursor: &mut Cursor, width: usize) -> bool {
    let mut ahead = *cursor;
    let is_spacer =
        ahead.eat("[") && ahead.take_while(|byte| byte == b' ').len() + 2 == width && ahead.eat("]");
    *cursor = if is_spacer { ahead } else { *cursor };
    is_spacer
}
