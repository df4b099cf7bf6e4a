//! Expressions as people type them, as trees whose meaning the caller gives.
//!
//! Sums and products are flat and nesting is limited, so a tree may be walked recursively.

mod parser;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;
use std::sync::OnceLock;

use reducta_arith::{Matrix, Rational};

pub(crate) use parser::{at_operator, parse_at};

use crate::cursor::{Cursor, is_julia};
use crate::encoding::decode;
use crate::error::Fault;
use crate::number::Numerals;
use crate::read::{Unknowns, find_entries, read_statement};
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
    /// Letters, digits and underscores, as in `x1` or `_x`, or Magma's `$.1`.
    Name(String),
    /// `log(2)`, `Log[2]`, or `√2` under the name `sqrt`. After a name of one letter a bracket is a factor.
    Call(String, Vec<Expression>),
    /// `[a, b]`, `{a, b}` or `(a, b)`.
    List(Vec<Expression>),
    /// `a = b`, only as the whole text or as an argument of a call.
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
pub struct Source<'a> {
    text: Cow<'a, str>,
    is_julia: OnceLock<bool>,
}

impl<'a> Source<'a> {
    /// Text that is already decoded.
    pub fn new(text: &'a str) -> Self {
        Self { text: text.into(), is_julia: OnceLock::new() }
    }

    /// The bytes of a file, in any encoding that a matrix may have.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, ReadError> {
        Ok(Self { text: decode(bytes)?, is_julia: OnceLock::new() })
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Parses the whole text as one expression or equation in two variables at most. A prompt or an
    /// assignment, such as `f := `, may come before it.
    pub fn parse(&self) -> Result<Expression, ReadError> {
        self.parse_labelled(Unknowns::Two)
    }

    /// As [`parse`](Self::parse), where titles may stand above the expression, and with the notes on them.
    pub fn parse_with_notes(&self) -> Result<(Expression, Vec<Note>), ReadError> {
        read_statement(self.cursor(), Unknowns::Two).map_err(|fault| self.locate(*fault))
    }

    pub(crate) fn parse_labelled(&self, unknowns: Unknowns) -> Result<Expression, ReadError> {
        unknowns.parse(self.cursor()).map_err(|fault| self.locate(*fault))
    }

    /// Parses a part of the text, which must start and end between characters.
    pub fn parse_span(&self, span: Range<usize>) -> Result<Expression, ReadError> {
        self.parse_cell(span, &mut Numerals::default())
    }

    /// As [`parse_span`](Self::parse_span), for one of many parts that share the limits of `numerals`.
    pub(crate) fn parse_cell(
        &self,
        span: Range<usize>,
        numerals: &mut Numerals,
    ) -> Result<Expression, ReadError> {
        let in_julia = *self.is_julia.get_or_init(|| is_julia(&self.text));
        let cursor = Cursor { in_julia, has_variable: true, ..Cursor::new(&self.text[..span.end]) };
        parse_at(cursor.moved_to(span.start.max(cursor.offset)), numerals)
            .map_err(|fault| self.locate(*fault))
    }

    pub(crate) fn cursor(&self) -> Cursor<'_> {
        Cursor::in_document(&self.text)
    }

    pub(crate) fn locate(&self, fault: Fault) -> ReadError {
        ReadError::locate(&self.text, fault)
    }

    /// Where the entries are, if the text is a matrix of expressions in any syntax that
    /// [`read_matrix`](crate::read_matrix) takes.
    pub fn matrix(&self) -> Result<(Matrix<Range<usize>>, Vec<Note>), ReadError> {
        find_entries(self.cursor()).map_err(|fault| self.locate(*fault))
    }

    /// An error that points at a node.
    pub fn error(&self, at: &Expression, message: impl Display) -> ReadError {
        self.error_at(at.span.start, message)
    }

    /// An error that points at a byte.
    pub fn error_at(&self, offset: usize, message: impl Display) -> ReadError {
        self.locate(*Cause::Invalid(message.to_string()).at(offset))
    }
}
