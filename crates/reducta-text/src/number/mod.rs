//! Numbers as text. Scanning only checks and measures; long conversions wait until the whole
//! input is known to be sound, and then run in parallel.

mod digits;
mod expression;
mod literal;
mod literals;
mod nested;
mod numerals;
mod print;
mod store;
mod symmetry;

use reducta_arith::{Integer, Matrix, Rational};

pub(crate) use expression::{Wrapper, is_number};
pub(crate) use literal::scan_sign;
pub(crate) use literals::Literals;
pub(crate) use numerals::{Numerals, at_numeral, skip_numeral};
pub use print::Printable;
pub(crate) use print::push_natural;
pub(crate) use store::Numbers;

use crate::ReadError;
use crate::cursor::Cursor;
use crate::read::{Entries, Shape};

/// A matrix of exact numbers, in the narrowest type that holds them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberMatrix {
    /// Every entry is an integer.
    Integers(Matrix<Integer>),
    /// Some entry is not an integer.
    Rationals(Matrix<Rational>),
}

impl NumberMatrix {
    /// The number of rows.
    pub fn nrows(&self) -> usize {
        match self {
            Self::Integers(matrix) => matrix.nrows(),
            Self::Rationals(matrix) => matrix.nrows(),
        }
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        match self {
            Self::Integers(matrix) => matrix.ncols(),
            Self::Rationals(matrix) => matrix.ncols(),
        }
    }

    /// The matrix, if every entry is an integer.
    pub fn into_integers(self) -> Option<Matrix<Integer>> {
        match self {
            Self::Integers(matrix) => Some(matrix),
            Self::Rationals(_) => None,
        }
    }

    /// The matrix over the rationals.
    pub fn into_rationals(self) -> Matrix<Rational> {
        match self {
            Self::Integers(matrix) => matrix.map(|entry| Rational::from(entry)),
            Self::Rationals(matrix) => matrix,
        }
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        match self {
            Self::Integers(matrix) => Self::Integers(matrix.transpose()),
            Self::Rationals(matrix) => Self::Rationals(matrix.transpose()),
        }
    }
}

/// Reads one number exactly, in any spelling that an entry of a matrix may have, or as any sum or product.
///
/// ```
/// # use reducta_text::read_number;
/// assert_eq!(read_number("0.75"), read_number("3/4"));
/// assert_eq!(read_number("2^(8*8)"), read_number("1 << 64"));
/// ```
pub fn read_number(text: &str) -> Result<Rational, ReadError> {
    let scan = || {
        let mut start = Cursor::new(text);
        start.skip_blanks()?;
        let end = |mut cursor: Cursor| {
            cursor.skip_blanks()?;
            cursor.peek().map_or(Ok(()), |_| Err(cursor.unexpected("the end of the number")))
        };
        let (mut cursor, mut numbers) = (start, Numbers::alone());
        numbers.scan(&mut cursor)?;
        // An entry stops before the sign in `1 + 2`.
        if let Err(fault) = end(cursor) {
            (cursor, numbers) = (start, Numbers::alone());
            numbers.scan_nested(&mut cursor, fault)?;
        }
        end(cursor).map(|()| numbers)
    };
    let numbers = scan().map_err(|fault| ReadError::locate(text, *fault))?;
    Ok(numbers.into_matrix(&Shape::new(1, 1)).into_rationals()[(0, 0)].clone())
}
