//! Expressions as people type them, as trees whose meaning the caller gives.
//!
//! Sums and products are flat and nesting is limited, so a tree may be walked recursively.

mod parser;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

use reducta_arith::{Matrix, Rational};

use crate::encoding::decode;
use crate::{Cause, Note, ReadError};

/// A node of the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    /// What it is.
    pub kind: Kind,
    /// Its bytes in the text of the [`Source`].
    pub span: Range<usize>,
}

/// The forms of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An unsigned numeral.
    Number {
        /// Its exact value.
        value: Rational,
        /// If it has a decimal point, its last digit is worth ten to this power.
        last_place: Option<i64>,
    },
    /// A letter, and the letters, digits and underscores after it.
    Name(String),
    /// `log(2)`, `Log[2]`, or `√2` under the name `sqrt`. After a name of one letter a bracket is a factor.
    Call(String, Vec<Expression>),
    /// `[a, b]`, `{a, b}` or `(a, b)`.
    List(Vec<Expression>),
    /// `a = b`, only as the whole text.
    Equation(Box<Expression>, Box<Expression>),
    /// `-a`, also as a term that is subtracted.
    Negation(Box<Expression>),
    /// Two terms or more.
    Sum(Vec<Expression>),
    /// A factor that divides.
    Reciprocal(Box<Expression>),
    /// Two factors or more.
    Product(Vec<Expression>),
    /// A base and an exponent.
    Power(Box<Expression>, Box<Expression>),
}

/// The text of an expression, which errors point into.
#[derive(Clone, Debug)]
pub struct Source<'a>(Cow<'a, str>);

impl<'a> Source<'a> {
    /// Text that is already decoded.
    pub fn new(text: &'a str) -> Self {
        Self(text.into())
    }

    /// The bytes of a file, in any encoding that a matrix may have.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, ReadError> {
        decode(bytes).map(Self)
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.0
    }

    /// Parses the whole text as one expression or equation.
    pub fn parse(&self) -> Result<Expression, ReadError> {
        self.parse_span(0..self.0.len())
    }

    /// Parses a part of the text, which must start and end between characters.
    pub fn parse_span(&self, span: Range<usize>) -> Result<Expression, ReadError> {
        parser::parse(&self.0[..span.end], span.start).map_err(|fault| ReadError::locate(&self.0, *fault))
    }

    /// Where the entries are, if the text is a matrix of expressions in any syntax that
    /// [`read_matrix`](crate::read_matrix) takes.
    pub fn matrix(&self) -> Result<(Matrix<Range<usize>>, Vec<Note>), ReadError> {
        crate::read::find_entries(&self.0)
    }

    /// An error that points at a node.
    pub fn error(&self, at: &Expression, message: impl Display) -> ReadError {
        self.error_at(at.span.start, message)
    }

    /// An error that points at a byte.
    pub fn error_at(&self, offset: usize, message: impl Display) -> ReadError {
        ReadError::locate(&self.0, *Cause::Invalid(message.to_string()).at(offset))
    }
}
