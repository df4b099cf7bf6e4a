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
