//! Lattices over the integers: certified LLL reduction, and checks of other programs' answers.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod basis;
mod certificate;
mod check;
mod cholesky;
mod engine;
mod entry;
mod error;
pub mod exact;
pub mod generate;
mod inspect;
mod lll;
pub mod measure;
mod parameters;
pub mod textbook;
mod vectors;

pub use check::{Difference, Violation, first_violation, first_violation_gram, lattice_difference};
pub use entry::Entry;
pub use error::LatticeError;
pub use inspect::{ExactDeterminant, InspectOptions, Inspection, Magnitude, inspect};
pub use lll::{GramReduction, LllOptions, Reduction, lll, lll_gram};
pub use parameters::LllParameters;

// TUNING
#[doc(hidden)]
#[macro_export]
macro_rules! tune {
    ($name:literal, $default:expr) => {{
        static VALUE: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| std::env::var($name).map_or($default, |x| x.parse().unwrap()));
        *VALUE
    }};
}
#[doc(hidden)]
pub fn count(i: usize, by: u64) -> u64 {
    static COUNTS: [std::sync::atomic::AtomicU64; 16] = [const { std::sync::atomic::AtomicU64::new(0) }; 16];
    COUNTS[i].fetch_add(by, std::sync::atomic::Ordering::Relaxed)
}
