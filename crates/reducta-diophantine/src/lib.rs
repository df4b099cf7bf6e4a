//! Integer relations, simultaneous approximation and small roots.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod approximation;
mod error;
mod reduce;
mod relation;
mod small_roots;

pub use approximation::{Approximation, Method, approximate, approximate_targets};
pub use error::DiophantineError;
pub use relation::{
    PolynomialSearch, Relation, RelationOptions, RelationSearch, counts_as_exact, minimal_polynomial,
    relation,
};
pub use small_roots::{Root, Shortfall, SmallRoots, SmallRootsOptions, small_roots, small_roots_with};

/// The most numbers in one problem, and so about the greatest rank of its lattice.
pub const MAX_NUMBERS: usize = 500;
