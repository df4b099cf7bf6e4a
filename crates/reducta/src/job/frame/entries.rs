//! Running generic code on a matrix whose type of entry is known only at run time.

use std::fmt::Display;

use crate::{Entry, Integer, Matrix, NumberMatrix, Printable, Rational};

/// `Integer` or `Rational`.
pub trait Exact: Entry + Printable + Display {
    fn wrap(matrix: Matrix<Self>) -> NumberMatrix;
}

impl Exact for Integer {
    fn wrap(matrix: Matrix<Self>) -> NumberMatrix {
        NumberMatrix::Integers(matrix)
    }
}

impl Exact for Rational {
    fn wrap(matrix: Matrix<Self>) -> NumberMatrix {
        NumberMatrix::Rationals(matrix)
    }
}

/// Runs `$body` on what a `NumberMatrix`, or a reference to one, holds.
#[macro_export]
#[doc(hidden)]
macro_rules! with_entries {
    ($matrix:expr, |$rows:ident| $body:expr) => {
        match $matrix {
            $crate::NumberMatrix::Integers($rows) => $body,
            $crate::NumberMatrix::Rationals($rows) => $body,
            _ => unreachable!("the jobs are built with their reader"),
        }
    };
}
