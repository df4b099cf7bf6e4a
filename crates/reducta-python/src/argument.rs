//! The plain objects that the Python half hands over. Text is read later, with no GIL.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use reducta::job::frame::{Argument, Error, Kind, Outcome, Parameter};
use reducta::{Matrix, NumberMatrix, Rational};

use crate::error::exception;
use crate::integer;

/// The arguments of a job, by name.
pub struct Arguments(Vec<(&'static str, Argument)>);

impl Arguments {
    pub fn extract(given: &Bound<'_, PyDict>, parameters: &[Parameter]) -> PyResult<Self> {
        let convert = |(name, value): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
            let name = name.cast::<PyString>()?.to_str()?;
            let parameter = parameters.iter().find(|parameter| parameter.name == name);
            let parameter = parameter
                .ok_or_else(|| exception(Error::internal(format!("no parameter is named {name}"))))?;
            Ok((parameter.name, argument(&value, parameter.kind)?))
        };
        given.iter().map(convert).collect::<PyResult<_>>().map(Self)
    }

    /// Whether reading them takes no time, so that it needs no other thread.
    pub fn are_plain(&self) -> bool {
        fn is_plain(argument: &Argument) -> bool {
            match argument {
                Argument::Flag(_) | Argument::Float(_) | Argument::Matrix(_) => true,
                Argument::Number(number) => {
                    number.numerator_ref().limb_count() + number.denominator_ref().limb_count() < 20
                }
                Argument::Text(word) => word.len() < 20 && word.iter().all(u8::is_ascii_alphabetic),
                Argument::Gram(matrix) => is_plain(matrix),
                Argument::List(items) => items.is_empty(),
                _ => false,
            }
        }
        self.0.iter().all(|(_, argument)| is_plain(argument))
    }

    /// Hands each to `set`, which reads it.
    pub fn fill(self, mut set: impl FnMut(&str, Argument) -> Outcome<()>) -> Outcome<()> {
        self.0.into_iter().try_for_each(|(name, argument)| {
            let word = if let Argument::Text(word) = &argument {
                Some(word).filter(|word| word.len() < 80).cloned()
            } else {
                None
            };
            set(name, argument).map_err(|error| match word {
                Some(word) => error.about(&format!("{name} is '{}'", String::from_utf8_lossy(&word))),
                None => error.about(name),
            })
        })
    }
}

fn argument(value: &Bound<'_, PyAny>, kind: Kind) -> PyResult<Argument> {
    if kind == Kind::Matrix {
        return lattice(value);
    }
    Ok(
        if let Ok(truth) = value.cast::<PyBool>()
            && kind == Kind::Flag
        {
            Argument::Flag(truth.is_true())
        } else if let Ok(text) = value.cast::<PyBytes>() {
            Argument::Text(text.as_bytes().into())
        } else if let Ok(text) = value.cast::<PyString>() {
            Argument::Text(text.to_string_lossy().into_owned().into())
        } else if let Ok(float) = value.cast::<PyFloat>() {
            Argument::Float(float.value())
        } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
            Argument::List(value.try_iter()?.map(|item| argument(&item?, kind)).collect::<PyResult<_>>()?)
        } else {
            Argument::Number(number(value)?)
        },
    )
}

/// An `int` or a `Fraction`.
pub fn number(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if let Ok(whole) = number.cast::<PyInt>() {
        return Ok(integer::from_python(whole)?.into());
    }
    let part = |name| integer::from_python(number.getattr(name)?.cast()?);
    Ok(Rational::from_integers(part("numerator")?, part("denominator")?))
}

/// A `reducta._matrices.Lattice`: `bytes` of text, a list of lists of exact numbers or a tuple of lists of real ones, and
/// whether it is a Gram matrix.
fn lattice(lattice: &Bound<'_, PyAny>) -> PyResult<Argument> {
    let (rows, is_gram): (Bound<'_, PyAny>, bool) = lattice.extract()?;
    let matrix = match rows.cast::<PyBytes>() {
        Ok(text) => Argument::Text(text.as_bytes().into()),
        Err(_) if rows.is_instance_of::<PyTuple>() => {
            let row = |row: &Vec<Bound<'_, PyAny>>| row.iter().map(|x| argument(x, Kind::Reals)).collect();
            Argument::RealMatrix(rows.extract::<Vec<_>>()?.iter().map(row).collect::<PyResult<_>>()?)
        }
        Err(_) => Argument::Matrix(entries(&rows.extract::<Vec<_>>()?)?),
    };
    Ok(if is_gram { Argument::Gram(matrix.into()) } else { matrix })
}

/// Whether `rows` is a short list of short lists of `int` that fit two words, which needs no further check.
#[pyfunction]
pub fn is_plain_matrix(rows: &Bound<'_, PyAny>) -> bool {
    const MOST: usize = 64;
    let is_entry =
        |x: Bound<'_, PyAny>| x.cast_exact::<PyInt>().is_ok_and(|x| integer::to_double_word(x).is_some());
    let is_row = |row: Bound<'_, PyAny>| {
        row.cast_exact::<PyList>().is_ok_and(|row| row.len() <= MOST && row.iter().all(is_entry))
    };
    rows.cast_exact::<PyList>().is_ok_and(|rows| rows.len() <= MOST && rows.iter().all(is_row))
}

fn entries(rows: &[Bound<'_, PyList>]) -> PyResult<NumberMatrix> {
    Ok(if rows.iter().flatten().all(|entry| entry.is_instance_of::<PyInt>()) {
        NumberMatrix::Integers(matrix(rows, |entry| integer::from_python(entry.cast()?))?)
    } else {
        NumberMatrix::Rationals(matrix(rows, |entry| number(&entry))?)
    })
}

fn matrix<T>(
    rows: &[Bound<'_, PyList>],
    entry: impl Fn(Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Matrix<T>> {
    let row =
        |row: &Bound<'_, PyList>| row.py().check_signals().and_then(|()| row.iter().map(&entry).collect());
    let rows: Vec<Vec<T>> = rows.iter().map(row).collect::<PyResult<_>>()?;
    Matrix::from_rows(rows).map_err(|error| exception(error.into()))
}
