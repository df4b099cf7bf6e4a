//! A result, built with no GIL and then turned into Python objects.

use std::fmt::Display;

use malachite::base::num::logic::traits::SignificantBits;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use reducta::diophantine::Decimal;
use reducta::{Integer, Matrix, Natural, Rational};

use crate::integer;

pub type Fields = Vec<(&'static str, Value)>;

pub enum Value {
    None,
    Bool(bool),
    Int(Integer),
    /// It is not whole.
    Fraction(Box<Rational>),
    Float(f64),
    Text(String),
    Decimal(String),
    List(Vec<Value>),
    Dict(Vec<(String, Value)>),
    /// An instance of the result class with this name.
    Record(&'static str, Fields),
}

/// The [`Fields`] for `name: value, …`.
macro_rules! fields {
    ($($name:ident: $value:expr),* $(,)?) => {
        vec![$((stringify!($name), $crate::value::Value::from($value))),*]
    };
}

/// The [`Value::Record`] for `Class { name: value, …, ..more_fields }`.
macro_rules! record {
    ($class:ident { $($name:ident: $value:expr),* $(, ..$more:expr)? $(,)? }) => {{
        let fields = $crate::value::fields![$($name: $value),*].into_iter()$(.chain($more))?;
        $crate::value::Value::Record(stringify!($class), Vec::from_iter(fields))
    }};
}

pub(crate) use {fields, record};

impl Value {
    pub fn text(value: impl Display) -> Self {
        Self::Text(value.to_string())
    }

    pub fn texts(values: impl IntoIterator<Item: Display>) -> Self {
        values.into_iter().map(Self::text).collect()
    }

    pub fn dict(fields: Fields) -> Self {
        Self::Dict(fields.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    /// Roughly the bytes that it takes, in either language.
    pub fn size(&self) -> u64 {
        let held = match self {
            Self::None | Self::Bool(_) | Self::Float(_) => 0,
            Self::Int(number) => number.significant_bits() / 8,
            Self::Fraction(number) => number.significant_bits() / 8 + 64,
            Self::Text(text) | Self::Decimal(text) => text.len() as u64,
            Self::List(items) => items.iter().map(Self::size).sum(),
            Self::Dict(items) => items.iter().map(|(_, value)| 48 + value.size()).sum(),
            Self::Record(_, items) => items.iter().map(|(_, value)| 16 + value.size()).sum(),
        };
        size_of::<Self>() as u64 + held
    }

    pub fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let numbers = py.import("reducta._numbers")?;
        let classes = py.import("reducta._result")?.getattr("CLASSES")?;
        Builder {
            fraction: numbers.getattr("coprime_fraction")?,
            decimal: numbers.getattr("Decimal")?,
            classes,
        }
        .build(self)
    }
}

/// The constructors of the Python objects.
struct Builder<'py> {
    fraction: Bound<'py, PyAny>,
    decimal: Bound<'py, PyAny>,
    classes: Bound<'py, PyAny>,
}

impl<'py> Builder<'py> {
    fn build(&self, value: Value) -> PyResult<Bound<'py, PyAny>> {
        let py = self.classes.py();
        match value {
            Value::None => py.None().into_bound_py_any(py),
            Value::Bool(truth) => truth.into_bound_py_any(py),
            Value::Int(number) => integer::to_python(py, number),
            Value::Fraction(number) => {
                let is_positive = *number > 0u8;
                let (above, below) = number.into_numerator_and_denominator();
                let above = integer::to_python(py, Integer::from_sign_and_abs(is_positive, above))?;
                self.fraction.call1((above, integer::to_python(py, below.into())?))
            }
            Value::Float(number) => number.into_bound_py_any(py),
            Value::Text(text) => text.into_bound_py_any(py),
            Value::Decimal(text) => self.decimal.call1((text,)),
            Value::List(items) => {
                let items = items.into_iter().map(|item| self.build(item));
                Ok(PyList::new(py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
            }
            Value::Dict(items) => Ok(self.dictionary(items)?.into_any()),
            Value::Record(class, fields) => {
                self.classes.get_item(class)?.call((), Some(&self.dictionary(fields)?))
            }
        }
    }

    fn dictionary(&self, items: Vec<(impl AsRef<str>, Value)>) -> PyResult<Bound<'py, PyDict>> {
        let dictionary = PyDict::new(self.classes.py());
        for (key, value) in items {
            dictionary.set_item(key.as_ref(), self.build(value)?)?;
        }
        Ok(dictionary)
    }
}

macro_rules! conversions {
    ($($($type:ty),+ => $convert:expr;)*) => {
        $($(impl From<$type> for Value {
            fn from(value: $type) -> Self {
                let convert: fn($type) -> Self = $convert;
                convert(value)
            }
        })+)*
    };
}

conversions! {
    bool => Self::Bool;
    f64 => Self::Float;
    String => Self::Text;
    &str => |text| Self::Text(text.into());
    Integer => Self::Int;
    Natural, i64, u64, usize => |number| Self::Int(number.into());
    Rational => |number| match number.denominator_ref() {
        one if *one == 1u8 => Self::Int(Integer::from_sign_and_abs(number >= 0u8, number.into_numerator())),
        _ => Self::Fraction(number.into()),
    };
    Decimal => |number| Self::Decimal(number.to_string());
    serde_json::Value => |json| match json {
        serde_json::Value::Null => Self::None,
        serde_json::Value::Bool(truth) => truth.into(),
        serde_json::Value::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Self::from),
        serde_json::Value::String(text) => text.into(),
        serde_json::Value::Array(items) => items.into(),
        serde_json::Value::Object(items) => {
            Self::Dict(items.into_iter().map(|(key, value)| (key, value.into())).collect())
        }
    };
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>> From<Matrix<T>> for Value {
    fn from(matrix: Matrix<T>) -> Self {
        let (nrows, ncols, mut entries) = (matrix.nrows(), matrix.ncols(), matrix.into_entries().into_iter());
        (0..nrows).map(|_| entries.by_ref().take(ncols).collect::<Self>()).collect()
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
