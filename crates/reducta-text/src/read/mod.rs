//! The structure of a text: its titles, labels, brackets, separators and headers.
//!
//! Matrices, vectors and lists of any content go through one [`Reader`], and what an entry looks like is left to
//! an implementation of [`Entries`]. Every syntax is parsed by loops over a grammar of fixed depth, so no input
//! can exhaust the stack.

mod brackets;
mod cells;
mod constructor;
mod drawn;
mod expressions;
mod headers;
mod json;
mod label;
mod labelled;
mod latex;
mod list;
mod preamble;
mod r;
mod rows;
mod statement;
mod table;
mod title;
mod vector;

use reducta_arith::Matrix;
use reducta_arith::ball::Real;

use crate::cursor::Cursor;
use crate::encoding::decode;
use crate::error::{Cause, Scan, line_at};
use crate::limits::MAX_EMPTY_SIDE;
use crate::number::{Literals, Numbers};
use crate::{Note, NumberMatrix, ReadError};
pub(crate) use cells::end_of_entry;
pub(crate) use drawn::is_drawn_side;
pub(crate) use expressions::{find_entries, find_leading_entries};
pub(crate) use list::{List, find_list};
use preamble::Syntax;
use rows::Separators;
pub(crate) use rows::Shape;
pub(crate) use statement::{Unknowns, read_statement};
use title::{MAX_TITLES, Title};
pub use vector::{read_matrix_and_vector, read_vector, read_vector_with_notes};

/// A matrix, and what the reader decided on the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The matrix, with the rows that the text shows.
    pub matrix: NumberMatrix,
    /// What the author of the text should be told.
    pub notes: Vec<Note>,
}

/// Reads a matrix exactly, detecting its encoding and syntax.
///
/// It takes fplll, NTL, Python, NumPy, Sage, Magma, Mathematica, PARI, Julia, R, Macaulay2, FLINT,
/// LaTeX, JSON, CSV and plain columns. Large inputs are converted in the current rayon pool.
///
/// ```
/// # use reducta_text::read_matrix;
/// let sage = read_matrix("matrix(ZZ, 2, 2, [1, 0, 0, 2^10])")?;
/// assert_eq!(sage.matrix, read_matrix("1 0\n0 1024")?.matrix);
/// # Ok::<(), reducta_text::ReadError>(())
/// ```
pub fn read_matrix(input: impl AsRef<[u8]>) -> Result<Reading, ReadError> {
    read_matrix_from_bytes(input.as_ref())
}

/// This is not generic, so the reader is compiled here and not in each caller's crate.
fn read_matrix_from_bytes(input: &[u8]) -> Result<Reading, ReadError> {
    let text = decode(input)?;
    let mut reader = Reader::new(Cursor::in_document(&text), Numbers::default());
    reader.only_matrix().map_err(|fault| ReadError::locate(&text, *fault))?;
    Ok(reader.into_reading())
}

/// The matrix that [`read_matrix`] reads, with its decimals uncertain, if each entry is one numeral.
pub(crate) fn read_literals(start: Cursor) -> Option<(Matrix<Real>, Vec<Note>)> {
    let mut reader = Reader::new(start, Literals::default());
    reader.only_matrix().ok()?;
    Some((reader.entries.into_matrix(&reader.shape), reader.notes))
}

impl<'a> Reader<'a, Numbers<'a>> {
    fn into_reading(self) -> Reading {
        let Self { cursor, entries, shape, mut notes, .. } = self;
        notes.extend(entries.rounded.map(|offset| Note::RoundedEntry(line_at(cursor.text, offset))));
        Reading { matrix: entries.into_matrix(&shape), notes }
    }
}

/// What the entries are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// Rational numbers.
    Numbers,
    /// Expressions in constants and functions.
    Reals,
    /// Elements of a field.
    Coefficients,
    /// Rational functions.
    Polynomials,
}

/// Scans entries of one kind, and keeps them in order.
pub(crate) trait Entries<'a> {
    /// Scans one entry, and stops right after it.
    fn scan(&mut self, cursor: &mut Cursor<'a>) -> Scan<()>;
    /// Whether the name that comes next starts an entry.
    fn starts_with_name(&self, cursor: Cursor<'a>) -> bool;
    /// Whether the bracket that comes next starts an entry, and no list.
    fn starts_with_bracket(&self, cursor: Cursor<'a>) -> bool;
    /// What the entries are.
    fn content(&self) -> Content;
    /// The number of entries so far.
    fn count(&self) -> usize;
    /// The value of an entry, if it could be a size or a label.
    fn as_index(&self, entry: usize) -> Option<usize>;
}

struct Reader<'a, E> {
    cursor: Cursor<'a>,
    entries: E,
    shape: Shape,
    separators: Separators,
    titles: Vec<Title<'a>>,
    /// The number of rows under each header, if named rows come in several blocks of columns.
    block_height: Option<usize>,
    /// Whether a list is wanted, in which rows and columns mean the same.
    is_list: bool,
    notes: Vec<Note>,
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    fn new(cursor: Cursor<'a>, entries: E) -> Self {
        Self {
            cursor,
            entries,
            shape: Shape::default(),
            separators: Separators::default(),
            titles: Vec::new(),
            block_height: None,
            is_list: false,
            notes: Vec::new(),
        }
    }

    /// Reads a matrix of numbers, and stops after it.
    fn matrix(&mut self) -> Scan<()> {
        let syntax = self.preamble(false)?;
        self.body(syntax)
    }

    /// Reads a matrix of numbers that nothing follows.
    fn only_matrix(&mut self) -> Scan<()> {
        self.matrix()?;
        self.end()
    }

    /// Reads what follows the preamble.
    fn body(&mut self, syntax: Syntax) -> Scan<()> {
        let start = self.cursor.offset;
        match syntax {
            Syntax::Brackets => self.bracketed()?,
            Syntax::Json => self.json()?,
            Syntax::Latex => self.latex()?,
            Syntax::Drawn => self.drawn()?,
            Syntax::R => self.r_matrix()?,
            Syntax::Labelled(labels) => self.labelled(labels)?,
            Syntax::Table => self.table()?,
        }
        let Shape { nrows, ncols, .. } = self.shape;
        if nrows.min(ncols) == 0 && nrows.max(ncols) > MAX_EMPTY_SIDE {
            let cause = format!("a matrix with no entries may have at most {MAX_EMPTY_SIDE} rows or columns");
            return Err(Cause::Invalid(cause).at(start));
        }
        self.note_titles();
        Ok(())
    }

    /// Notes the titles that may have been meant as entries.
    fn note_titles(&mut self) {
        let may_be_entry = |line: &str| match self.entries.content() {
            Content::Numbers => false,
            // Statements, such as those that make a ring, are common above these.
            Content::Polynomials => !line.contains(['=', ':']),
            Content::Reals | Content::Coefficients => {
                !(line.trim_end().ends_with(['=', ':']) || line.starts_with("sep="))
            }
        };
        let doubtful = self.titles.iter().filter(|title| title.has_numbers() || may_be_entry(title.line));
        let notes = doubtful
            .take(MAX_TITLES)
            .map(|title| Note::SkippedTitle(line_at(self.cursor.text, title.offset)));
        self.notes.extend(notes);
    }

    /// Checks that nothing follows.
    fn end(&mut self) -> Scan<()> {
        self.refuse_postfix()?;
        if self.is_list {
            // The transpose, in PARI and in MATLAB.
            self.cursor.eat_any(&["~", "'"]);
        }
        self.cursor.skip_blanks()?;
        while self.cursor.eat_any(&[";", ":"]).is_some() {
            self.cursor.skip_blanks()?;
        }
        if self.cursor.peek().is_none() {
            return Ok(());
        }
        let mut fault = self.cursor.unexpected("the end of the input");
        if let Cause::Unexpected { found, .. } = fault.cause {
            fault.cause = Cause::TrailingText(found);
        }
        Err(fault)
    }

    /// Mathematica's `{...} // Transpose` would pass for a comment. `// MatrixForm` is harmless.
    fn refuse_postfix(&self) -> Scan<()> {
        let (before, after) = self.cursor.text.split_at(self.cursor.offset);
        let Some(postfix) = after.trim_start_matches(' ').strip_prefix("//") else { return Ok(()) };
        let mut function =
            self.cursor.moved_to(self.cursor.text.len() - postfix.trim_start_matches(' ').len());
        let fault = Cause::TrailingText(function.describe_next()).at(function.offset);
        let changes = |name: &str| name.starts_with(char::is_uppercase) && !name.ends_with("Form");
        if before.ends_with('}') && function.name().is_some_and(changes) { Err(fault) } else { Ok(()) }
    }

    fn note(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
