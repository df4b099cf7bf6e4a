//! Why text could not be read, and where.

use std::fmt;

use crate::limits::{
    MAX_BYTES, MAX_DEPTH, MAX_ENTRIES, MAX_ENTRY_BITS, MAX_EXPANDED_BITS, MAX_FACTORS, MAX_NESTING,
};

/// Why text could not be read, and where.
///
/// It displays as one line. With `{:#}` the [excerpt](Self::excerpt) follows, indented.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1.
    pub line: usize,
    /// The character in that line, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: Cause,
    excerpt: String,
}

/// What is wrong with the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Cause {
    #[error("no matrix found: the input is empty, or holds only text and comments")]
    NoMatrix,
    #[error("this is {0}, not a matrix as text; unpack it or export it as text or CSV")]
    NotText(&'static str),
    #[error("these bytes are not valid Unicode; save the file as UTF-8")]
    BadEncoding,
    #[error("expected {expected}, found {found}")]
    Unexpected { expected: &'static str, found: String },
    #[error("ragged rows: row {row} has {found} {}, but the rows above have {expected}", entries(*found))]
    Ragged { row: usize, expected: usize, found: usize },
    #[error(
        "the printout is elided (`...`), so entries are missing; print the whole matrix, for example \
         with `.tolist()` in NumPy or `.str()` in Sage"
    )]
    Elided,
    #[error("unclosed bracket: this `{0}` is never closed")]
    Unclosed(&'static str),
    #[error(
        "ambiguous comma: it may be a decimal comma, a thousands separator or the end of an entry; \
         write decimals with a point, and no thousands separators"
    )]
    AmbiguousComma,
    #[error("ambiguous space: it may be a thousands separator; write numbers without them")]
    AmbiguousSpace,
    #[error(
        "ambiguous line break: it may end a row or wrap one; end each row with `;` or put it in brackets"
    )]
    AmbiguousLineBreak,
    #[error("ambiguous `//`: it may be a fraction, a rounded quotient or a comment; write a fraction as 1/2")]
    AmbiguousDoubleSlash,
    #[error("ambiguous size: Sage counts rows here and Magma counts columns; give both numbers")]
    AmbiguousSize,
    #[error("this line is neither a row of numbers nor clearly a title; start a title with `#`")]
    AmbiguousTitle,
    #[error("entries are separated by {found} here, but by {expected} before")]
    MixedSeparators { expected: &'static str, found: &'static str },
    #[error("an entry is missing: this cell is empty")]
    EmptyCell,
    #[error("the stated size does not fit the {found} {} given", entries(*found))]
    WrongSize { found: usize },
    #[error("the matrix is over `{0}`, but only integers, rationals and reals can be read")]
    UnknownRing(String),
    #[error("the text goes on after the matrix with {0}; give one matrix, and start comments with `#`")]
    TrailingText(String),
    #[error("the JSON object needs exactly one of the keys \"basis\" and \"gram\"")]
    JsonKey,
    #[error("division by zero")]
    DivisionByZero,
    #[error("brackets are nested too deeply: a matrix has 2 levels, and the limit around it is {MAX_DEPTH}")]
    TooDeep,
    #[error("the input is above the limit of {MAX_BYTES} bytes")]
    TooManyBytes,
    #[error("the matrix is above the limit of {MAX_ENTRIES} entries, rows or columns")]
    TooManyEntries,
    #[error("the exponent or length of this number puts it above the limit of {MAX_ENTRY_BITS} bits")]
    EntryTooLarge,
    #[error("the exponents up to here expand to more than the limit of {MAX_EXPANDED_BITS} bits in all")]
    ExpansionTooLarge,
    #[error("this entry is above the limit of {MAX_FACTORS} factors and terms")]
    TooManyFactors,
    #[error("ambiguous product after `/`: it may or may not belong to the divisor; write `*` or brackets")]
    AmbiguousDivisor,
    #[error("brackets and powers are nested more deeply than the limit of {MAX_NESTING}")]
    NestedTooDeeply,
    /// A well-formed expression that does not mean what is needed here.
    #[error("{0}")]
    Invalid(String),
    #[error("ambiguous `<<`: programs disagree on how tightly it binds; write brackets, as in (1 << 40) + 1")]
    AmbiguousShift,
}

fn entries(count: usize) -> &'static str {
    if count == 1 { "entry" } else { "entries" }
}

/// A cause at a byte offset. Lines are counted only once a fault becomes a [`ReadError`].
#[derive(Debug)]
pub(crate) struct Fault {
    pub offset: usize,
    pub cause: Cause,
}

/// Boxed, so that the result of the hot path fits a register.
pub(crate) type Scan<T> = Result<T, Box<Fault>>;

impl Cause {
    #[cold]
    pub(crate) fn at(self, offset: usize) -> Box<Fault> {
        Box::new(Fault { offset, cause: self })
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)?;
        if f.alternate() {
            self.excerpt.lines().try_for_each(|line| write!(f, "\n    {line}"))
        } else {
            Ok(())
        }
    }
}

impl ReadError {
    /// The characters shown on each side of the error.
    const CONTEXT: usize = 36;

    /// Two lines: the text around the error, and a caret under its place. Empty if there is no such text.
    pub fn excerpt(&self) -> &str {
        &self.excerpt
    }

    pub(crate) fn locate(text: &str, fault: Fault) -> Self {
        let offset = (0..=fault.offset).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(offset);
        let left = before.trim_start_matches('\u{FEFF}').rsplit(['\n', '\r']).next().unwrap_or_default();
        let right = after.split(['\n', '\r']).next().unwrap_or_default();
        let width = left.chars().count();
        let hidden = width.saturating_sub(Self::CONTEXT);
        let shown = left.chars().skip(hidden).chain(right.chars().take(Self::CONTEXT));
        let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let excerpt = match shown.trim_end() {
            "" => String::new(),
            shown => format!("{shown}\n{}^", " ".repeat(width - hidden)),
        };
        Self { line: line_at(text, offset), column: width + 1, cause: fault.cause, excerpt }
    }

    /// An error about the input as a whole.
    pub(crate) fn whole(cause: Cause) -> Self {
        Self { line: 1, column: 1, cause, excerpt: String::new() }
    }
}

/// The line of a byte offset, counted from 1, under any convention for line ends.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    1 + (0..offset).filter(ends_line).count()
}
