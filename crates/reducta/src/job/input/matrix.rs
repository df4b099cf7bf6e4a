//! A matrix of exact numbers, and how to take it as a lattice.

use std::borrow::Cow;

use reducta_arith::limbs::bits;
use reducta_text::read_matrix_and_vector;

use super::real_matrix::{RealEntry, exact_entries};
use super::text::TextInput;
use crate::diophantine::Real;
use crate::job::frame::{Argument, FromArgument, Kind, Outcome, Session, request};
use crate::{Integer, Matrix, Note, NumberMatrix, Rational, Reading, read_matrix};

/// Such a lattice takes about a millisecond at most.
const TINY_SIDE: usize = 20;
const TINY_BITS: u64 = 256;

/// A matrix, from a [`Matrix`] or a [`NumberMatrix`], or from whatever gives a [`TextInput`].
#[derive(Clone, Debug)]
pub struct MatrixInput {
    pub(super) content: Content,
    pub(super) is_gram: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Entries(NumberMatrix),
    Reals(Matrix<RealEntry>),
    Text(TextInput),
}

request! {
    /// A lattice, and how to take its matrix.
    pub struct LatticeInput {
        /// The matrix, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: MatrixInput,
        /// The matrix is a positive semidefinite Gram matrix
        pub gram: bool,
        /// The vectors are columns, in the input and in the output
        pub columns: bool,
    }
}

/// A lattice as read. Its vectors are rows, whatever they were in the input.
#[doc(hidden)]
#[derive(Clone)]
pub struct Lattice<'a> {
    pub matrix: Cow<'a, NumberMatrix>,
    pub is_gram: bool,
}

impl LatticeInput {
    #[doc(hidden)]
    pub fn read(&self, session: &mut Session) -> Outcome<Lattice<'_>> {
        self.read_other(&self.rows, session)
    }

    /// Takes another matrix in the same way.
    pub(crate) fn read_other<'a>(
        &self,
        rows: &'a MatrixInput,
        session: &mut Session,
    ) -> Outcome<Lattice<'a>> {
        Ok(match &rows.content {
            Content::Entries(matrix) => self.oriented(Cow::Borrowed(matrix), rows.is_gram, session),
            Content::Reals(entries) => {
                self.oriented(Cow::Owned(exact_entries(entries)?), rows.is_gram, session)
            }
            Content::Text(text) => {
                let reading = text.parse(None, session, |bytes| read_matrix(bytes))?;
                self.interpret(reading, text, rows.is_gram, session)
            }
        })
    }

    /// Reads the lattice, and the vector that follows its matrix, if one does.
    pub(crate) fn read_with_target(
        &self,
        session: &mut Session,
    ) -> Outcome<(Lattice<'_>, Option<Vec<Rational>>)> {
        let Content::Text(text) = &self.rows.content else { return Ok((self.read(session)?, None)) };
        let (reading, target) = text.parse(None, session, |bytes| read_matrix_and_vector(bytes))?;
        Ok((self.interpret(reading, text, self.rows.is_gram, session), target))
    }

    pub(super) fn interpret(
        &self,
        reading: Reading,
        text: &TextInput,
        is_gram: bool,
        session: &mut Session,
    ) -> Lattice<'static> {
        let is_gram = self.pass_on(&reading.notes, text, session) || is_gram;
        self.oriented(Cow::Owned(reading.matrix), is_gram, session)
    }

    /// Tells the user what the reader decided, and returns whether the text calls itself a Gram matrix.
    pub(super) fn pass_on(&self, notes: &[Note], text: &TextInput, session: &mut Session) -> bool {
        for note in notes {
            match note {
                Note::PariSyntax if self.columns || self.gram => {}
                Note::PariSyntax => {
                    session.warn(text.remark(format!("{note}; for PARI's convention, give --columns")))
                }
                Note::GramMatrix if self.gram => {}
                Note::GramMatrix => session.note(text.remark(note)),
                _ => session.warn(text.remark(note)),
            }
        }
        notes.contains(&Note::GramMatrix)
    }

    pub(super) fn oriented<'a>(
        &self,
        mut matrix: Cow<'a, NumberMatrix>,
        is_gram: bool,
        session: &mut Session,
    ) -> Lattice<'a> {
        let is_gram = is_gram || self.gram;
        // Only fractions can be rounded.
        if is_gram
            && matches!(*matrix, NumberMatrix::Rationals(_))
            && let Some(note) = matrix.to_mut().symmetrise_rounded()
        {
            session.warn(note);
        }
        Lattice {
            matrix: if self.columns && !is_gram { Cow::Owned(matrix.transpose()) } else { matrix },
            is_gram,
        }
    }
}

impl MatrixInput {
    /// Its text, unless it was given by its entries.
    pub(crate) fn text(&self) -> Option<&TextInput> {
        if let Content::Text(text) = &self.content { Some(text) } else { None }
    }

    /// Whether it is given as a few short integers, which any reduction or search is soon done with.
    pub(crate) fn is_tiny(&self) -> bool {
        let Content::Entries(NumberMatrix::Integers(matrix)) = &self.content else { return false };
        matrix.nrows().max(matrix.ncols()) <= TINY_SIDE
            && matrix.entries().iter().all(|x| bits(x) <= TINY_BITS)
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        self.text().is_some_and(TextInput::is_standard_input)
    }
}

impl Default for MatrixInput {
    fn default() -> Self {
        TextInput::default().into()
    }
}

impl FromArgument for MatrixInput {
    const KIND: Kind = Kind::Matrix;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::Matrix(matrix) => Ok(matrix.into()),
            Argument::Gram(matrix) => Ok(Self { is_gram: true, ..Self::from_argument(*matrix)? }),
            Argument::RealMatrix(rows) => {
                let row = |(i, row): (usize, Vec<Argument>)| {
                    let entry = |(j, x)| {
                        RealEntry::from_argument(x).map_err(|error| error.about(&format!("entry [{i}][{j}]")))
                    };
                    row.into_iter().enumerate().map(entry).collect()
                };
                let rows: Vec<Vec<_>> = rows.into_iter().enumerate().map(row).collect::<Outcome<_>>()?;
                Ok(Self { content: Content::Reals(Matrix::from_rows(rows)?), is_gram: false })
            }
            other => Ok(TextInput::from_file_argument(other)?.into()),
        }
    }
}

impl<T: Into<TextInput>> From<T> for MatrixInput {
    fn from(text: T) -> Self {
        Self { content: Content::Text(text.into()), is_gram: false }
    }
}

impl From<NumberMatrix> for MatrixInput {
    fn from(matrix: NumberMatrix) -> Self {
        Self { content: Content::Entries(matrix), is_gram: false }
    }
}

impl From<Matrix<Integer>> for MatrixInput {
    fn from(matrix: Matrix<Integer>) -> Self {
        NumberMatrix::Integers(matrix).into()
    }
}

impl From<Matrix<Rational>> for MatrixInput {
    fn from(matrix: Matrix<Rational>) -> Self {
        NumberMatrix::Rationals(matrix).into()
    }
}

/// Its measurements are uncertain.
impl From<Matrix<Real>> for MatrixInput {
    fn from(matrix: Matrix<Real>) -> Self {
        Self { content: Content::Reals(matrix.map(|x| RealEntry::ball(x.clone()))), is_gram: false }
    }
}

/// The lattice that the rows generate.
impl<T: Into<MatrixInput>> From<T> for LatticeInput {
    fn from(rows: T) -> Self {
        Self::default().with_rows(Into::<MatrixInput>::into(rows))
    }
}
