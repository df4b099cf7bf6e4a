//! Integer relations, simultaneous approximation and small roots.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod approximation;
mod error;
mod reduce;
mod relation;

pub use approximation::{Approximation, Method, approximate, approximate_targets};
pub use error::DiophantineError;
pub use relation::{Relation, RelationOptions, RelationSearch, relation};

/// The most numbers in one problem, and so about the greatest rank of its lattice.
pub const MAX_NUMBERS: usize = 500;
