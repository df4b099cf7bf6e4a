//! The plain arguments that the Python half hands over. Text is read later, with no GIL.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList, PyString, PyTuple};
use reducta::algebra::{AlgebraError, Field, Polynomial};
use reducta::diophantine::{Real, read_real};
use reducta::{Control, Integer, Matrix, Natural, Note, NumberMatrix, Rational, read_matrix};

use crate::failure::{Failure, Outcome};
use crate::integer;
use crate::job::Job;
use crate::value::{Fields, Value, fields};

/// Extracts a struct from a `NamedTuple` with these fields.
macro_rules! from_tuple {
    ($type:ident { $($field:ident),+ }) => {
        impl FromPyObject<'_, '_> for $type {
            type Error = PyErr;

            fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
                tuple.extract().map(|($($field),+)| Self { $($field),+ })
            }
        }
    };
}

/// Extracts an enum, whose variant the Python type decides.
macro_rules! from_type {
    ($type:ident { $($python:ty => $make:expr,)+ else $rest:expr }) => {
        impl FromPyObject<'_, '_> for $type {
            type Error = PyErr;

            fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
                $(if object.is_instance_of::<$python>() {
                    return object.extract().map($make);
                })+
                object.extract().map($rest)
            }
        }
    };
}

pub(crate) use {from_tuple, from_type};

/// An `int` or a `Fraction`.
pub struct Number(pub Rational);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(whole) = number.cast::<PyInt>() {
            return Ok(Self(integer::from_python(&whole)?.into()));
        }
        let part = |name| integer::from_python(number.getattr(name)?.cast()?);
        Ok(Self(Rational::from_integers(part("numerator")?, part("denominator")?)))
    }
}

impl Number {
    pub fn integer(self, name: &str) -> Outcome<Integer> {
        Integer::try_from(self.0).map_err(|_| Failure::input(format!("{name} must be an integer")))
    }

    pub fn natural(self, name: &str) -> Outcome<Natural> {
        Natural::try_from(self.0)
            .map_err(|_| Failure::input(format!("{name} must be an integer that is not negative")))
    }
}

pub fn rationals(numbers: Vec<Number>) -> Vec<Rational> {
    numbers.into_iter().map(|number| number.0).collect()
}

/// The meaning of a word among the `choices` of the argument `name`.
pub fn choose<T: Clone>(name: &str, word: &str, choices: &[(&str, T)]) -> Outcome<T> {
    let found = choices.iter().find(|(choice, _)| choice.eq_ignore_ascii_case(word));
    found.map(|(_, meaning)| meaning.clone()).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|(choice, _)| format!("{choice:?}")).collect();
        Failure::input(format!("{name} is {word:?}, but it must be one of {}", words.join(", ")))
    })
}

/// `bytes` of text, or a list of lists of numbers.
pub enum Rows {
    Text(Vec<u8>),
    Numbers(NumberMatrix),
}

impl FromPyObject<'_, '_> for Rows {
    type Error = PyErr;

    fn extract(rows: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = rows.cast::<PyBytes>() {
            return Ok(Self::Text(text.as_bytes().into()));
        }
        let rows: Vec<Bound<'_, PyList>> = rows.extract()?;
        let is_integral = rows.iter().flatten().all(|entry| entry.is_instance_of::<PyInt>());
        Ok(Self::Numbers(if is_integral {
            NumberMatrix::Integers(matrix(&rows, |entry| integer::from_python(entry.cast()?))?)
        } else {
            NumberMatrix::Rationals(matrix(&rows, |entry| Ok(entry.extract::<Number>()?.0))?)
        }))
    }
}

fn matrix<T>(
    rows: &[Bound<'_, PyList>],
    entry: impl Fn(Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Matrix<T>> {
    let row =
        |row: &Bound<'_, PyList>| row.py().check_signals().and_then(|()| row.iter().map(&entry).collect());
    let rows: Vec<Vec<T>> = rows.iter().map(row).collect::<PyResult<_>>()?;
    Ok(Matrix::from_rows(rows).map_err(Failure::from)?)
}

/// `reducta._matrices.Lattice`
pub struct Lattice {
    rows: Rows,
    pub gram: bool,
    pub columns: bool,
}

from_tuple!(Lattice { rows, gram, columns });

impl Lattice {
    /// The vectors as rows, and whether they are a Gram matrix.
    pub fn read(self, job: &mut Job) -> Outcome<(NumberMatrix, bool)> {
        let (matrix, is_gram) = match self.rows {
            Rows::Numbers(matrix) => (matrix, self.gram),
            Rows::Text(text) => {
                let reading = read_matrix(text)?;
                pass_on(&reading.notes, self.columns || self.gram, job);
                (reading.matrix, self.gram || reading.notes.contains(&Note::GramMatrix))
            }
        };
        Ok((if self.columns && !is_gram { matrix.transpose() } else { matrix }, is_gram))
    }

    /// As [`read`](Self::read), for a job that has no use for a Gram matrix.
    pub fn read_vectors(self, name: &str, job: &mut Job) -> Outcome<NumberMatrix> {
        match self.read(job)? {
            (_, true) => Err(Failure::input(format!("{name} needs vectors, but this is a Gram matrix"))),
            (matrix, false) => Ok(matrix),
        }
    }
}

/// Warns of what a reader decided. `is_oriented` if PARI's use of columns can be no surprise.
pub fn pass_on(notes: &[Note], is_oriented: bool, job: &mut Job) {
    for note in notes {
        match note {
            Note::GramMatrix => {}
            Note::PariSyntax if is_oriented => {}
            _ => job.warn(note),
        }
    }
}

/// Runs `$body` on the matrix, in the narrowest type of entry.
macro_rules! with_entries {
    ($matrix:expr, |$rows:ident| $body:expr) => {
        match $matrix {
            reducta::NumberMatrix::Integers($rows) => $body,
            other => {
                let $rows = other.into_rationals();
                $body
            }
        }
    };
}

pub(crate) use with_entries;

/// A `str`, or a number that stands for its digits.
pub enum Expression {
    Text(String),
    Number(Number),
}

from_type!(Expression { PyString => Self::Text, else Self::Number });

impl Expression {
    pub fn into_text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Number(number) => number.0.to_string(),
        }
    }
}

/// `bytes` of text, or the coefficients from the constant term up and the variable.
pub enum PolynomialArgument {
    Coefficients(Vec<Number>, String),
    Text(Vec<u8>),
}

from_type!(PolynomialArgument { PyBytes => Self::Text, else |(numbers, name)| Self::Coefficients(numbers, name) });

impl PolynomialArgument {
    pub fn read(self, field: &Field) -> Outcome<Polynomial> {
        Ok(match self {
            Self::Text(text) => Polynomial::parse(text, field)?,
            Self::Coefficients(coefficients, variable) => {
                Polynomial::from_coefficients(&rationals(coefficients), field)?.with_variable(&variable)?
            }
        })
    }
}

/// `reducta._polynomials.Field`
pub struct FieldArgument {
    order: Expression,
    modulus: Option<String>,
    /// The order and the modulus that the input's own ring has, which must then be the field's.
    carried: Option<(Expression, Option<String>)>,
}

from_tuple!(FieldArgument { order, modulus, carried });

impl FieldArgument {
    pub fn read(self, control: &Control) -> Outcome<Field> {
        let parse = |order: &str, modulus: Option<&str>| Field::parse(order, modulus, control);
        let own = self.carried.map(|(order, modulus)| {
            let order = order.into_text();
            match (parse(&order, modulus.as_deref()), modulus) {
                (Ok(own), None) if own.degree() == 1 => Ok(own),
                (Ok(_) | Err(AlgebraError::NotPrimePower(_)), None) => Err(Failure::input(format!(
                    "the input lies over the integers modulo {order}, which are not a field"
                ))),
                (own, _) => Ok(own?),
            }
        });
        let (own, field) = (own.transpose()?, parse(&self.order.into_text(), self.modulus.as_deref())?);
        match own {
            Some(own)
                if own != field && (own.degree() > 1 || own.characteristic() != field.characteristic()) =>
            {
                Err(Failure::input(format!(
                    "the input lies over its own {own}, which is not the {field} given"
                )))
            }
            _ => Ok(field),
        }
    }
}

/// The members of every result that lies over a field.
pub fn field_members(field: &Field) -> Fields {
    fields![field: Value::text(field), modulus: field.modulus().map(Value::text)]
}

/// An expression, an exact number, or a value and its uncertainty.
pub enum RealArgument {
    Text(String),
    Measured(Number, Number),
    Exact(Number),
}

from_type!(RealArgument {
    PyString => Self::Text,
    PyTuple => |(value, uncertainty)| Self::Measured(value, uncertainty),
    else Self::Exact
});

impl RealArgument {
    pub fn read(self, name: &str) -> Outcome<Real> {
        match self {
            Self::Text(text) => read_real(&text).map_err(|error| Failure::from(error).about(name)),
            Self::Measured(value, uncertainty) => Ok(Real::measured(value.0, uncertainty.0)),
            Self::Exact(value) => Ok(value.0.into()),
        }
    }
}

pub fn reals(numbers: Vec<RealArgument>, name: &str) -> Outcome<Vec<Real>> {
    numbers.into_iter().enumerate().map(|(index, number)| number.read(&format!("{name}[{index}]"))).collect()
}
