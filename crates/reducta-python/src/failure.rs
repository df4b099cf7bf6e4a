//! Errors, on their way to the exception classes of `reducta._errors`.

use std::fmt::Display;

use pyo3::prelude::*;
use reducta::algebra::AlgebraError;
use reducta::curve::CurveError;
use reducta::diophantine::DiophantineError;
use reducta::factor::FactorError;
use reducta::generate::GenerateError;
use reducta::polylattice::PolyLatticeError;
use reducta::zeta::ZetaError;
use reducta::{LatticeError, RaggedRows, ReadError, Stop};

use crate::value::Value;

pub type Outcome<T = Value> = Result<T, Failure>;

pub struct Failure {
    class: &'static str,
    message: String,
    /// The line and the column of an error in a text.
    place: Option<(usize, usize)>,
    /// What was found before the error.
    partial: Option<Box<Value>>,
}

impl Failure {
    pub fn input(message: impl Display) -> Self {
        Self::new("InputError", message)
    }

    /// Work that is refused, or ended, for its size.
    pub fn limit(message: impl Display) -> Self {
        Self::new("LimitError", message)
    }

    pub fn internal(message: impl Display) -> Self {
        Self::new("InternalError", message)
    }

    /// Says which argument is meant.
    pub fn about(self, name: &str) -> Self {
        if self.place.is_none() {
            self
        } else {
            Self { message: format!("{name}, {}", self.message), ..self }
        }
    }

    pub fn after(self, partial: Value) -> Self {
        Self { partial: Some(partial.into()), ..self }
    }

    fn into_exception(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let exception = match self.place {
            Some((line, column)) => class(py, self.class)?.call1((self.message, line, column))?,
            None => class(py, self.class)?.call1((self.message,))?,
        };
        if let Some(partial) = self.partial {
            exception.setattr("partial", partial.into_python(py)?)?;
        }
        Ok(exception)
    }

    fn new(class: &'static str, message: impl Display) -> Self {
        Self { class, message: message.to_string(), place: None, partial: None }
    }
}

/// A class of `reducta._errors`.
pub fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("reducta._errors")?.getattr(name)
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| failure.into_exception(py).map_or_else(|error| error, Self::from_value))
    }
}

impl From<Stop> for Failure {
    /// Whatever cancels a job also supplies its exception, so only the time limit gets through.
    fn from(stop: Stop) -> Self {
        Self::new("TimeLimitError", format!("{stop} before there was a result"))
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let place = Some((error.line, error.column));
        Self { place, ..Self::new("ReadError", format!("{error:#}")) }
    }
}

impl From<RaggedRows> for Failure {
    fn from(error: RaggedRows) -> Self {
        Self::input(error)
    }
}

/// Converts each error type. All that its listed cases leave, but for a stop, is bad input.
macro_rules! failures {
    ($($type:ident($error:ident) { $($case:pat => $failure:expr,)* })*) => {
        $(impl From<$type> for Failure {
            fn from($error: $type) -> Self {
                match $error {
                    $type::Stopped(stop) => stop.into(),
                    $($case => $failure,)*
                    _ => Self::input($error),
                }
            }
        })*
    };
}

failures! {
    AlgebraError(error) {}
    DiophantineError(error) {}
    FactorError(error) {}
    GenerateError(error) {}
    CurveError(error) {
        CurveError::Unreadable(error) => (*error).into(),
        CurveError::UnknownVariable(_) => Self::input(format!("{error}; name others in `variables`")),
    }
    LatticeError(error) {
        LatticeError::TooCostly { .. } => Self::limit(format!("{error}; time_limit or force=True starts it anyway")),
    }
    PolyLatticeError(error) {
        PolyLatticeError::CheckFailed(_) => Self::internal(error),
    }
    ZetaError(error) {
        ZetaError::Cluster(_) | ZetaError::NotDiscovered => Self::limit(error),
        ZetaError::TooTall { .. } | ZetaError::TooManyZeros { .. } => Self::limit(error),
    }
}
