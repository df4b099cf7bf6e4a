//! A position in text, and the skipping of spaces and comments.

use std::ops::Range;

use crate::error::{Cause, Fault, Scan};

/// What a spreadsheet writes in a broken cell, in the commoner languages. These start with `#` but are no
/// comments.
const BROKEN_CELLS: [&str; 28] = [
    "#N/A",
    "#VALUE!",
    "#REF!",
    "#DIV/0!",
    "#NUM!",
    "#NAME?",
    "#NULL!",
    "#SPILL!",
    "#CALC!",
    "#ERROR!",
    "#FIELD!",
    "#NV",
    "#WERT!",
    "#ZAHL!",
    "#BEZUG!",
    "#VALEUR!",
    "#NOMBRE!",
    "#NOM?",
    "#N/D",
    "#N/B",
    "#VALOR!",
    "#VALORE!",
    "#¡VALOR!",
    "#¡DIV/0!",
    "#¡REF!",
    "#¡NUM!",
    "#¿NOMBRE?",
    "#Н/Д",
];
const ELISIONS: [&str; 10] = ["...", "…", "⋮", "⋯", "⋱", "+++", "\\dots", "\\cdots", "\\ldots", "\\vdots"];
const QUOTES: [(&str, &str); 4] = [("\"", "\""), ("'", "'"), ("“", "”"), ("‘", "’")];
/// Python's modules of constants, functions and types of number.
const MODULES: [&str; 7] = ["math.", "np.", "numpy.", "mp.", "mpmath.", "sp.", "sympy."];

/// A position in text. It is always on a character boundary.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
    /// `\\` starts a comment in PARI, but ends a row in LaTeX.
    pub in_latex: bool,
    /// In a table, a tab or a line end always ends an entry.
    pub in_table: bool,
    /// In Julia `1//2` is a fraction.
    pub in_julia: bool,
    /// Among rational functions, the `//` in `1//t` starts no comment.
    pub has_variable: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mark = text.len() - text.trim_start_matches('\u{FEFF}').len();
        Self { text, offset: mark, in_latex: false, in_table: false, in_julia: false, has_variable: false }
    }

    /// As [`new`](Self::new), after a look at the whole text for its language.
    pub fn in_document(text: &'a str) -> Self {
        Self { in_julia: is_julia(text), ..Self::new(text) }
    }

    pub fn moved_to(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    #[inline]
    pub fn at_digit(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_digit())
    }

    #[inline]
    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b'\r'))
    }

    /// Steps over `token` if it comes next.
    #[inline(always)]
    pub fn eat(&mut self, token: &str) -> bool {
        // Tokens are short and mostly differ in their first byte, so a call to memcmp would not pay.
        let rest = self.bytes();
        let found =
            rest.len() >= token.len() && token.bytes().zip(rest).all(|(ours, &theirs)| ours == theirs);
        self.offset += if found { token.len() } else { 0 };
        found
    }

    /// Steps over the first of `tokens` that comes next.
    pub fn eat_any(&mut self, tokens: &[&'static str]) -> Option<&'static str> {
        tokens.iter().copied().find(|token| self.eat(token))
    }

    /// Steps over blanks and then `token`, which the error calls `expected`.
    pub fn expect(&mut self, token: &str, expected: &'static str) -> Scan<()> {
        self.skip_blanks()?;
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// Steps over a name such as `np.int64`, and returns its last part.
    pub fn name(&mut self) -> Option<&'a str> {
        self.peek().filter(u8::is_ascii_alphabetic)?;
        let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.');
        let name = &self.rest()[..self.bytes().iter().take_while(in_name).count()];
        self.offset += name.len();
        name.rsplit('.').next()
    }

    /// Steps over the name of a variable, a constant or a function: `x1`, `θ`, `_x`, or Magma's `$.1`.
    /// A module, as in `np.pi`, is no part of it.
    pub fn symbol(&mut self) -> Option<&'a str> {
        self.peek().filter(|byte| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'$' | 0x80..))?;
        // Nearly every name in a long polynomial is one letter.
        if let [b'a'..=b'z', b'^' | b' ' | b'*', ..] = self.rest().as_bytes() {
            self.offset += 1;
            return Some(&self.text[self.offset - 1..self.offset]);
        }
        let mut ahead = *self;
        if matches!(self.peek(), Some(b'm' | b'n' | b's')) {
            ahead.eat_any(&MODULES);
        }
        let rest = ahead.rest();
        let length = if let Some(number) = rest.strip_prefix("$.") {
            number.starts_with(is_digit).then(|| rest.len() - number.trim_start_matches(is_digit).len())?
        } else {
            let in_name = |c: char| c.is_alphabetic() || is_digit(c) || c == '_';
            let is_name = rest.trim_start_matches('_').starts_with(char::is_alphabetic);
            is_name.then(|| rest.len() - rest.trim_start_matches(in_name).len())?
        };
        self.offset = ahead.offset + length;
        Some(&rest[..length])
    }

    /// Steps over an opening quote, and returns it with the one that closes it.
    pub fn open_quote(&mut self) -> Option<(&'static str, &'static str)> {
        QUOTES.into_iter().find(|(open, _)| self.eat(open))
    }

    /// Steps over text in quotes, if that comes next, and returns where its inside is.
    pub fn quoted(&mut self) -> Scan<Option<Range<usize>>> {
        let start = self.offset;
        let Some((open, close)) = self.open_quote() else { return Ok(None) };
        let length = self.rest().find(close).ok_or_else(|| Cause::Unclosed(open).at(start))?;
        let inside = self.offset..self.offset + length;
        self.offset = inside.end + close.len();
        Ok(Some(inside))
    }

    /// Steps over the bytes that pass `test`, which must be ASCII, and returns their text.
    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let run = &self.rest()[..self.bytes().iter().take_while(|&&byte| test(byte)).count()];
        self.offset += run.len();
        run
    }

    /// Steps over spaces and tabs, but no comment.
    pub fn skip_padding(&mut self) -> bool {
        !self.take_while(|byte| matches!(byte, b' ' | b'\t')).is_empty()
    }

    /// Whether `<<` comes next, other than in Mathematica's `<<5>>`, which stands for five entries left out.
    pub fn at_shift(&self) -> bool {
        self.rest()
            .strip_prefix("<<")
            .is_some_and(|count| !count.trim_start_matches(is_digit).starts_with(">>"))
    }

    /// Whether the `//` of a fraction in Julia comes next.
    pub fn at_julia_bar(&self) -> bool {
        let (before, after) = self.text.as_bytes().split_at(self.offset);
        self.in_julia
            && match (before.last(), after) {
                (Some(b')'), [b'/', b'/', next, ..]) if next.is_ascii_lowercase() => true,
                (Some(&last), [b'/', b'/', next, ..]) => {
                    (last.is_ascii_alphanumeric() || last == b')')
                        && (matches!(next, b'0'..=b'9' | b'(')
                            || self.has_variable && next.is_ascii_alphabetic())
                }
                _ => false,
            }
    }

    /// Steps to the end of the line, and returns the text passed.
    pub fn take_line(&mut self) -> &'a str {
        let length = self.bytes().iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        let line = &self.rest()[..length];
        self.offset += length;
        line
    }

    /// Steps over spaces and comments, up to the end of the line.
    #[inline]
    pub fn skip_spaces(&mut self) -> Scan<()> {
        loop {
            match self.peek() {
                Some(b' ' | b'\t') => self.offset += 1,
                Some(b'#' | b'%' | b'/' | b'\\' | b'(' | b'`' | 0x0B | 0x0C | 0x1A | 0x80..) => {
                    if !self.skip_comment_or_rare_space()? {
                        return Ok(());
                    }
                }
                _ => return Ok(()),
            }
        }
    }

    /// Steps over spaces, comments and line ends, and returns the number of line ends.
    #[inline(always)]
    pub fn skip_blanks(&mut self) -> Scan<usize> {
        match self.peek() {
            Some(b'0'..=b'9' | b'a'..=b'z' | b'*' | b'+' | b',' | b'-' | b'^') => Ok(0),
            _ => self.skip_possible_blanks(),
        }
    }

    fn skip_possible_blanks(&mut self) -> Scan<usize> {
        let mut line_ends = 0;
        loop {
            self.skip_spaces()?;
            if !(self.eat("\n") || self.eat("\r\n") || self.eat("\r")) {
                return Ok(line_ends);
            }
            line_ends += 1;
        }
    }

    fn skip_comment_or_rare_space(&mut self) -> Scan<bool> {
        let (start, rest) = (self.offset, self.rest());
        for (open, close) in [("/*", "*/"), ("(*", "*)")] {
            if let Some(inside) = rest.strip_prefix(open) {
                let length = inside.find(close).ok_or_else(|| Cause::Unclosed(open).at(start))?;
                self.offset += open.len() + length + close.len();
                return Ok(true);
            }
        }
        if self.at_line_comment() {
            self.take_line();
        } else if let Some(space) = rest.chars().next().filter(|&c| is_rare_space(c)) {
            self.offset += space.len_utf8();
        }
        Ok(self.offset > start)
    }

    fn at_line_comment(&self) -> bool {
        let digit_after = |mark: usize| self.rest()[mark..].trim_start_matches(' ').starts_with(is_digit);
        let digit_before = || self.text[..self.offset].trim_end_matches(' ').ends_with(is_digit);
        match self.bytes() {
            [b'#', ..] => !BROKEN_CELLS.iter().any(|cell| {
                self.rest().strip_prefix(cell).is_some_and(|after| !after.starts_with(char::is_alphanumeric))
            }),
            // `7 // 2` and `7 % 2` are arithmetic, and `%1 = ` labels a result of PARI.
            [b'/', b'/', ..] => !(digit_before() && digit_after(2) || self.at_julia_bar()),
            [b'%', next, ..] if next.is_ascii_digit() => false,
            [b'%', ..] => !(self.text[..self.offset].ends_with(is_digit) || digit_before() && digit_after(1)),
            [b'\\', b'\\', ..] => !self.in_latex,
            // The fence of a Markdown block.
            [b'`', b'`', b'`', ..] => true,
            _ => false,
        }
    }

    /// The fault for finding what comes next in place of `expected`.
    #[cold]
    pub fn unexpected(&self, expected: &'static str) -> Box<Fault> {
        let rest = self.rest();
        let cause = if ELISIONS.iter().any(|elision| rest.starts_with(elision))
            || rest.starts_with("<<") && !self.at_shift()
        {
            Cause::Elided
        } else if rest.starts_with(char::REPLACEMENT_CHARACTER) {
            Cause::BadEncoding
        } else if rest.starts_with("//") {
            Cause::AmbiguousDoubleSlash
        } else {
            Cause::Unexpected { expected, found: self.describe_next() }
        };
        cause.at(self.offset)
    }

    /// The next word, for a message.
    pub fn describe_next(&self) -> String {
        let ends_word = |c: char| c.is_whitespace() || c.is_control() || ",;[](){}\"".contains(c);
        match self.rest().chars().next() {
            None => "the end of the input".into(),
            Some('\n' | '\r') => "the end of the line".into(),
            Some(c) if c.is_control() => format!("the character U+{:04X}", u32::from(c)),
            Some(c) if ends_word(c) => format!("`{c}`"),
            _ => {
                let word: String = self.rest().chars().take_while(|&c| !ends_word(c)).take(24).collect();
                format!("`{word}`")
            }
        }
    }
}

/// Whether the text has a `//`, and names a type of Julia's or has a list with no commas, as Python cannot.
pub(crate) fn is_julia(text: &str) -> bool {
    let has_julias_list = |(before, list): (&str, &str)| {
        before.ends_with("QQ") && !list.starts_with([']', '\'', '"']) || !list.contains(',')
    };
    text.contains("//") && (text.contains("Rational{") || text.split_once('[').is_some_and(has_julias_list))
}

pub(crate) fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

/// A space other than the ASCII space and tab. U+001A ends old DOS files.
pub(crate) fn is_rare_space(c: char) -> bool {
    matches!(c, '\u{0B}' | '\u{0C}' | '\u{1A}' | '\u{200B}' | '\u{FEFF}')
        || !c.is_ascii() && c.is_whitespace()
}
