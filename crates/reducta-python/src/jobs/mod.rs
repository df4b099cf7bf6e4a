//! The native functions. Each takes what its namesake in `python/reducta` makes of the user's arguments.

#![allow(clippy::too_many_arguments, reason = "they mirror the keywords of Python functions")]

pub mod curve;
pub mod diophantine;
pub mod factor;
pub mod generate;
pub mod inspect;
pub mod polylattice;
pub mod reduce;
pub mod search;
pub mod text;
pub mod textbook;
pub mod zeta;

type Answer<'py> = pyo3::PyResult<pyo3::Bound<'py, pyo3::PyAny>>;
