//! Integer relations, simultaneous approximation and small roots.
//!
//! ```
//! use reducta::Control;
//! use reducta::diophantine::{RelationOptions, read_real, relation};
//!
//! let numbers = [read_real("pi")?, read_real("atan(1/5)")?, read_real("atan(1/239)")?];
//! let search = relation(&numbers, &RelationOptions::default(), &Control::new())?;
//! assert_eq!(search.relation.unwrap().coefficients, [1, -16, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use reducta_arith::ball::{Decimal, Real, RealError};
pub use reducta_diophantine::{
    Approximation, DiophantineError, Method, PolynomialSearch, Relation, RelationOptions, RelationSearch,
    Root, Shortfall, SmallRoots, SmallRootsOptions, approximate, approximate_targets, minimal_polynomial,
    relation, small_roots, small_roots_with,
};
pub use reducta_text::real::read_real;
