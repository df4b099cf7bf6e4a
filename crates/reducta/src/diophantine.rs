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

pub use reducta_arith::ball::{Complex, Decimal, Real, RealError};
pub use reducta_arith::scalar::{Padic, Scalar};
pub use reducta_diophantine::{
    Approximation, DiophantineError, LinearApproximation, Method, PolynomialSearch, Relation, RelationBasis,
    RelationOptions, RelationSearch, Root, Shortfall, SmallRoots, SmallRootsOptions, all_relations,
    approximate, approximate_forms, approximate_targets, minimal_polynomial, minimal_polynomial_of, relation,
    relation_among, small_roots, small_roots_with,
};
pub use reducta_text::real::{read_real, read_scalar};
