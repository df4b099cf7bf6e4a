//! The native half of the Python package. `python/reducta` gives it plain arguments and owns the result classes.
//!
//! A cell that PyO3 fills on first use lets go of the GIL meanwhile, so a fork by another thread can leave it
//! locked for good. This crate therefore has no `intern!`, no `PyOnceLock` and no derived `FromPyObject`.
//!
//! This crate is internal. Only what the package `reducta` exports is stable.

mod argument;
mod failure;
mod integer;
mod job;
mod jobs;
mod pool;
mod value;

use std::ffi::OsString;

use pyo3::prelude::*;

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
    use crate::jobs::curve::{
        curve_code, curve_divisor, curve_evaluate, curve_info, curve_places, curve_riemann_roch,
    };
    #[pymodule_export]
    use crate::jobs::diophantine::{approximate, minpoly, relation, small_roots};
    #[pymodule_export]
    use crate::jobs::factor::{factor, swinnerton_dyer};
    #[pymodule_export]
    use crate::jobs::generate::generate;
    #[pymodule_export]
    use crate::jobs::inspect::{inspect, plot_profiles};
    #[pymodule_export]
    use crate::jobs::polylattice::{form_reduce, poly_reduce};
    #[pymodule_export]
    use crate::jobs::reduce::{bkz, check, lll};
    #[pymodule_export]
    use crate::jobs::search::{cvp, svp};
    #[pymodule_export]
    use crate::jobs::text::{format_matrix, format_number, read_matrix, read_number};
    #[pymodule_export]
    use crate::jobs::textbook::{euclid, gauss, gso, plot_gauss, textbook_lll};
    #[pymodule_export]
    use crate::jobs::zeta::{
        plot_zeros, zeta_chain, zeta_check, zeta_discover, zeta_eval, zeta_period, zeta_zeros,
    };
    #[pymodule_export]
    use crate::main;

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
    const MAX_GATHERED_BYTES: u64 = crate::job::MAX_GATHERED_BYTES;
}
