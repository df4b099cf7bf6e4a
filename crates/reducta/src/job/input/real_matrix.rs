//! A lattice whose entries may be real numbers.

use std::borrow::Cow;

use reducta_arith::ball::formula_of;
use reducta_text::expression::Source;
use reducta_text::read_matrix_and_vector;
use reducta_text::real::{RealReading, mentions_reals, read_decimal_matrix, read_real_matrix};

use super::matrix::{Content, Lattice, LatticeInput, MatrixInput};
use super::parameter::Target;
use crate::diophantine::{Real, read_real};
use crate::job::frame::{Argument, Error, FromArgument, Outcome, Session, request};
use crate::real::{MAX_DIGITS, RealLattice};
use crate::{Integer, Matrix, NumberMatrix, Rational, ReadError, Reading, read_matrix};

/// A line that the reader of fractions skips as a title lies within this many bytes.
const TITLE_BYTES: usize = 1 << 12;

request! {
    /// How to take decimals, and how to print real numbers.
    pub struct RealOptions {
        /// Print decimals with N digits after the point, also in place of fractions [default: 20, for real entries]
        #[with(value("N"))]
        pub digits: Option<u32>,
        /// Take each decimal in the matrix to be worth only its digits, and not to be exact
        pub inexact: bool,
    }
}

/// An entry that was given by its value.
#[derive(Clone, Debug)]
pub(super) struct RealEntry {
    real: Real,
    /// Whether its uncertainty counts even without `inexact`, as that of a ball does.
    is_ball: bool,
}

impl RealEntry {
    pub fn ball(real: Real) -> Self {
        Self { real, is_ball: true }
    }

    /// A pair is a float and its uncertainty, and a third item makes it a ball.
    pub fn from_argument(argument: Argument) -> Outcome<Self> {
        Ok(match argument {
            Argument::Number(number) => Self::ball(number.into()),
            Argument::List(_) => match &Vec::<Rational>::from_argument(argument)?[..] {
                [value, doubt, mark @ ..] => {
                    Self { real: Real::measured(value.clone(), doubt.clone()), is_ball: !mark.is_empty() }
                }
                _ => return Err(Error::input("expected a value and its uncertainty")),
            },
            text => Self { real: read_real(&text.into_string()?)?, is_ball: false },
        })
    }

    fn taken(&self, is_inexact: bool) -> Real {
        if is_inexact || self.is_ball { self.real.clone() } else { self.real.clone().as_written() }
    }
}

/// The entries as fractions, for a job that takes no others.
pub(super) fn exact_entries(entries: &Matrix<RealEntry>) -> Outcome<NumberMatrix> {
    fractions(&entries.map(|entry| entry.taken(false))).ok_or_else(|| {
        Error::input("this takes only integers, fractions and decimals")
            .advise("lll, gauss, check, inspect, svp and cvp take other real numbers")
    })
}

fn fractions(matrix: &Matrix<Real>) -> Option<NumberMatrix> {
    let fraction = |x: &Real| formula_of(x).as_written().filter(|_| x.is_exact()).cloned();
    let entries: Vec<Rational> = matrix.entries().iter().map(fraction).collect::<Option<_>>()?;
    let (nrows, ncols) = (matrix.nrows(), matrix.ncols());
    Some(match entries.iter().map(Integer::try_from).collect() {
        Ok(integers) => NumberMatrix::Integers(Matrix::from_entries(nrows, ncols, integers)),
        Err(_) => NumberMatrix::Rationals(Matrix::from_entries(nrows, ncols, entries)),
    })
}

/// How the fractions of an exact matrix were given.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Exact,
    /// Some are decimals, which may have been rounded.
    Decimals,
    /// Some are floats, for which a reduction always returns its transform.
    Floats,
}

/// A lattice as read. Its vectors are rows, whatever they were in the input.
#[doc(hidden)]
pub enum AnyLattice<'a> {
    Exact(Lattice<'a>, Spelling),
    Real(RealLattice),
}

impl RealOptions {
    fn lattice(&self, matrix: Matrix<Real>, is_gram: bool, session: &Session) -> Outcome<RealLattice> {
        let lattice = if is_gram {
            RealLattice::from_gram(matrix, &session.control())?
        } else {
            RealLattice::from_rows(matrix)?
        };
        Ok(if let Some(digits) = self.digits { lattice.with_digits(digits)? } else { lattice })
    }

    /// Any lattice as a real one.
    pub(crate) fn widen(&self, lattice: AnyLattice, session: &Session) -> Outcome<RealLattice> {
        match lattice {
            AnyLattice::Real(lattice) => Ok(lattice),
            AnyLattice::Exact(Lattice { matrix, is_gram }, _) => {
                self.lattice(matrix.into_owned().into_rationals().map(|x| x.clone().into()), is_gram, session)
            }
        }
    }

    /// A lattice of fractions as a real one, if decimals are wanted in their place.
    pub(crate) fn for_decimals<'a>(
        &self,
        lattice: AnyLattice<'a>,
        session: &Session,
    ) -> Outcome<AnyLattice<'a>> {
        match &lattice {
            AnyLattice::Exact(exact, _)
                if self.digits.is_some() && matches!(*exact.matrix, NumberMatrix::Rationals(_)) =>
            {
                self.widen(lattice, session).map(AnyLattice::Real)
            }
            _ => Ok(lattice),
        }
    }
}

enum Read {
    Exact(Reading, Option<Vec<Rational>>, Spelling),
    Real(RealReading),
}

/// What the reader of fractions refuses stays refused, unless the text has an irrational entry.
fn read_text(bytes: &[u8], is_inexact: bool, has_target: bool) -> Result<Read, ReadError> {
    let may_hide_reals = || mentions_reals(&bytes[..bytes.len().min(TITLE_BYTES)]);
    if is_inexact
        && !may_hide_reals()
        && let Some(read) = read_decimal_matrix(&Source::from_bytes(bytes)?)
    {
        return Ok(Read::Real(read));
    }
    let exact = if has_target {
        read_matrix_and_vector(bytes)
    } else {
        read_matrix(bytes).map(|reading| (reading, None))
    };
    let as_reals = || read_real_matrix(&Source::from_bytes(bytes)?, is_inexact, has_target);
    let (reading, target) = match exact {
        Ok(read) => read,
        Err(error)
            if !bytes
                .iter()
                .any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii() || b"^*".contains(byte)) =>
        {
            return Err(error);
        }
        Err(error) => {
            return match as_reals() {
                Ok(read)
                    if read
                        .0
                        .entries()
                        .iter()
                        .chain(read.1.iter().flatten())
                        .any(|x| !formula_of(x).is_arithmetic())
                        // A function such as `gamma(3)` may have been folded to a fraction.
                        || bytes.split(|&byte| byte == b'\n').nth(error.line.saturating_sub(1)).is_some_and(mentions_reals) =>
                {
                    Ok(Read::Real(read))
                }
                Err(real)
                    if (real.line, real.column) >= (error.line, error.column) && mentions_reals(bytes) =>
                {
                    Err(real)
                }
                _ => Err(error),
            };
        }
    };
    if is_inexact && bytes.contains(&b'.') {
        return as_reals().map(Read::Real);
    }
    // A first row such as `pi 1` has passed for a title.
    if may_hide_reals()
        && let Ok(read) = as_reals()
        && read.0.entries().len() > reading.matrix.nrows() * reading.matrix.ncols()
    {
        return Ok(Read::Real(read));
    }
    let has_decimals = matches!(reading.matrix, NumberMatrix::Rationals(_)) && bytes.contains(&b'.');
    Ok(Read::Exact(reading, target, if has_decimals { Spelling::Decimals } else { Spelling::Exact }))
}

impl LatticeInput {
    /// Reads the lattice, whose entries may be real.
    #[doc(hidden)]
    pub fn read_any(&self, options: &RealOptions, session: &mut Session) -> Outcome<AnyLattice<'_>> {
        Ok(self.read_any_other(&self.rows, options, false, session)?.0)
    }

    /// Takes any matrix in the same way, with the vector that follows it if it `has_target`.
    pub(crate) fn read_any_other<'a>(
        &self,
        rows: &'a MatrixInput,
        options: &RealOptions,
        has_target: bool,
        session: &mut Session,
    ) -> Outcome<(AnyLattice<'a>, Option<Target>)> {
        if options.digits.is_some_and(|digits| !(1..=MAX_DIGITS).contains(&digits)) {
            return Err(Error::input(format!("--digits must be from 1 to {MAX_DIGITS}")));
        }
        let (matrix, is_gram, target) = match &rows.content {
            Content::Entries(_) => {
                return Ok((AnyLattice::Exact(self.read_other(rows, session)?, Spelling::Exact), None));
            }
            Content::Reals(entries) => {
                (entries.map(|entry| entry.taken(options.inexact)), rows.is_gram, None)
            }
            Content::Text(text) => match text
                .parse(None, session, |bytes| read_text(bytes, options.inexact, has_target))?
            {
                Read::Exact(reading, target, spelling) => {
                    let lattice = self.interpret(reading, text, rows.is_gram, session);
                    return Ok((AnyLattice::Exact(lattice, spelling), target.map(Target::Exact)));
                }
                Read::Real((matrix, target, notes)) => {
                    (matrix, self.pass_on(&notes, text, session) || rows.is_gram, target.map(Target::from))
                }
            },
        };
        if let Some(exact) = fractions(&matrix) {
            let spelling = if rows.text().is_some() { Spelling::Exact } else { Spelling::Floats };
            return Ok((
                AnyLattice::Exact(self.oriented(Cow::Owned(exact), is_gram, session), spelling),
                target,
            ));
        }
        let is_gram = is_gram || self.gram;
        let matrix = if self.columns && !is_gram { matrix.transpose() } else { matrix };
        Ok((AnyLattice::Real(options.lattice(matrix, is_gram, session)?), target))
    }
}
