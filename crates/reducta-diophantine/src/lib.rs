//! Integer relations, simultaneous approximation and small roots.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod approximation;
mod error;
mod linear_forms;
mod reduce;
mod relation;
mod small_roots;

pub use approximation::{Approximation, Method, approximate, approximate_targets};
pub use error::DiophantineError;
pub use linear_forms::{LinearApproximation, approximate_forms};
pub use relation::{
    PolynomialSearch, Relation, RelationBasis, RelationOptions, RelationSearch, all_relations,
    counts_as_exact, minimal_polynomial, minimal_polynomial_of, relation, relation_among,
};
pub use small_roots::{Root, Shortfall, SmallRoots, SmallRootsOptions, small_roots, small_roots_with};

/// The most numbers in one problem, and so about the greatest rank of its lattice.
pub const MAX_NUMBERS: usize = 500;
