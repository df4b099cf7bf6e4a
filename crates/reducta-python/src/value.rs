//! A result, which was built with no GIL, as Python objects.

use std::sync::OnceLock;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use reducta::job::Value;
use reducta::{Integer, Matrix, with_entries};

use crate::{Answer, integer};

pub fn into_python(py: Python<'_>, value: Value) -> Answer<'_> {
    // Nothing that lets go of the GIL runs within the cell, so a fork cannot leave it locked.
    static CONSTRUCTORS: OnceLock<[Py<PyAny>; 3]> = OnceLock::new();
    let constructors = match CONSTRUCTORS.get() {
        Some(known) => known,
        None => {
            let (numbers, results) = (py.import("reducta._numbers")?, py.import("reducta._result")?);
            let found =
                [numbers.getattr("coprime_fraction")?, numbers.getattr("Decimal")?, results.getattr("make")?];
            CONSTRUCTORS.get_or_init(|| found.map(Bound::unbind))
        }
    };
    let [fraction, decimal, result] = constructors.each_ref().map(|constructor| constructor.bind(py).clone());
    Builder { fraction, decimal, result }.build(value)
}

/// The constructors of the Python objects.
struct Builder<'py> {
    fraction: Bound<'py, PyAny>,
    decimal: Bound<'py, PyAny>,
    result: Bound<'py, PyAny>,
}

impl<'py> Builder<'py> {
    fn build(&self, value: Value) -> Answer<'py> {
        let py = self.result.py();
        match value {
            Value::None => py.None().into_bound_py_any(py),
            Value::Bool(truth) => truth.into_bound_py_any(py),
            Value::Count(number) | Value::Integer(number) => integer::to_python(py, number),
            Value::Fraction(number) => {
                let is_positive = *number > 0u8;
                let (above, below) = number.into_numerator_and_denominator();
                let above = integer::to_python(py, Integer::from_sign_and_abs(is_positive, above))?;
                self.fraction.call1((above, integer::to_python(py, below.into())?))
            }
            Value::Float(number) => number.into_bound_py_any(py),
            Value::Text(text) => text.into_bound_py_any(py),
            Value::Decimal(text) => self.decimal.call1((text,)),
            Value::Matrix(matrix) => with_entries!(*matrix, |rows| self.rows(rows)),
            Value::List(items) => self.list(items.into_iter().map(|item| self.build(item))),
            Value::Object(object) => {
                let members = PyDict::new(py);
                for (key, value) in object.members {
                    members.set_item(key, self.build(value)?)?;
                }
                match object.class {
                    Some(class) => self.result.call1((class, members)),
                    None => Ok(members.into_any()),
                }
            }
            _ => unreachable!("a session gathers every lazy list"),
        }
    }

    fn rows<T: Into<Value>>(&self, matrix: Matrix<T>) -> Answer<'py> {
        let (nrows, ncols, mut entries) = (matrix.nrows(), matrix.ncols(), matrix.into_entries().into_iter());
        self.list(
            (0..nrows).map(|_| self.list(entries.by_ref().take(ncols).map(|entry| self.build(entry.into())))),
        )
    }

    fn list(&self, items: impl Iterator<Item = Answer<'py>>) -> Answer<'py> {
        Ok(PyList::new(self.result.py(), items.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }
}
