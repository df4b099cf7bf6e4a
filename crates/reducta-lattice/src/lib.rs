//! Lattices over the integers: certified LLL reduction, BKZ, searches for short and close vectors, and
//! checks of other programs' answers.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.
//!
//! Each folder uses only those before it in this list: `basis`, `gso`, `certificate`, `lll`, `search`,
//! `linear`, `isometry`, `textbook`, `inspect`, `real`, `generate`.
//!
//! The comment on a tuning constant says how it was chosen, and what it affects. The lattices that
//! it names are those of docs/benchmarks.md.

mod basis;
mod certificate;
mod error;
pub mod generate;
mod gso;
mod inspect;
mod isometry;
pub mod linear;
mod lll;
mod modular;
pub mod real;
pub mod search;
pub mod textbook;

pub use basis::Entry;
pub use certificate::{LllParameters, Violation, first_violation, first_violation_gram, measure};
pub use error::LatticeError;
pub use inspect::{ExactDeterminant, InspectOptions, Inspection, Magnitude, inspect, inspect_gram};
pub use isometry::{Automorphisms, Isometry, automorphisms, isometric, isometry, lattice_difference_gram};
pub use linear::inverse_transform;
pub use lll::{Difference, GramReduction, LllOptions, Reduction, lattice_difference, lll, lll_gram, prune};
pub use search::{Bkz, BkzOptions, Ending, Strength, bkz, bkz_gram};
