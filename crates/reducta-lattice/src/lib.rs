//! Lattices over the integers: certified LLL reduction, BKZ, searches for short and close vectors, and
//! checks of other programs' answers.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod basis;
mod bkz;
mod certificate;
mod check;
mod cholesky;
mod engine;
mod entry;
mod enumeration;
mod error;
pub mod exact;
pub mod generate;
mod inspect;
mod lll;
pub mod measure;
mod model;
mod parameters;
mod precondition;
pub mod prune;
pub mod search;
pub mod textbook;
mod unimodular;
mod vectors;

pub use bkz::{Bkz, BkzOptions, Ending, Strength, bkz, bkz_gram};
pub use check::{Difference, Violation, first_violation, first_violation_gram, lattice_difference};
pub use entry::Entry;
pub use error::LatticeError;
pub use inspect::{ExactDeterminant, InspectOptions, Inspection, Magnitude, inspect};
pub use lll::{GramReduction, LllOptions, Reduction, lll, lll_gram};
pub use parameters::LllParameters;
pub use unimodular::inverse_transform;
