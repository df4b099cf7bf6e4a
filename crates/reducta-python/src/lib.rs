//! The native half of the Python package. It knows no job by name: `python/reducta` gives it a job's plain
//! arguments, and owns the result classes.
//!
//! A cell that PyO3 fills on first use lets go of the GIL meanwhile, so a fork by another thread can leave it
//! locked for good. This crate therefore has no `intern!`, no `PyOnceLock` and no derived `FromPyObject`.
//!
//! This crate is internal. Only what the package `reducta` exports is stable.

mod argument;
mod call;
mod error;
mod integer;
mod jobs;
mod pool;
mod predicate;
mod tools;
mod value;

use std::ffi::OsString;

use pyo3::prelude::*;

type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// Runs the command on `sys.argv`, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>) -> PyResult<u8> {
    let line: Vec<OsString> = py.import("sys")?.getattr("argv")?.extract()?;
    Ok(py.detach(|| reducta::cli::run(line)))
}

#[pymodule]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::argument::is_plain_matrix;
    #[pymodule_export]
    use crate::jobs::{parameters, run};
    #[pymodule_export]
    use crate::main;
    #[pymodule_export]
    use crate::predicate::solve_where;
    #[pymodule_export]
    use crate::tools::{
        check_plot_name, check_rectangle, format_matrix, format_number, plot_gauss, plot_profiles,
        plot_zeros, read_matrix, read_number,
    };

    #[pymodule_init]
    fn initialise(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // PyO3 would make this type at the first exception, in such a cell.
        module.py().get_type::<pyo3::panic::PanicException>();
        // Nothing here is for `import *`, and the stubs would have to repeat the list.
        module.delattr("__all__")
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_ENTRIES: usize = reducta_text::limits::MAX_ENTRIES;
    #[pymodule_export]
    const MAX_BYTES: usize = reducta_text::limits::MAX_BYTES;
    #[pymodule_export]
    const MAX_GATHERED_BYTES: u64 = reducta::job::frame::MAX_GATHERED_BYTES;
}
