//! Exact linear algebra over the integers: normal forms, kernels, systems, determinants and inverses.
//!
//! From the bottom up: `residues` and `echelon` work modulo short primes, `lifting` and `rational` solve
//! square systems with them, and `triangle` and `howell` handle triangular bases. The rest are the public calls.

mod bounded;
pub(crate) mod determinant;
mod echelon;
mod hermite;
mod howell;
mod inverse;
mod lattices;
mod lifting;
mod ranges;
mod rational;
mod smith;
mod system;
mod triangle;

pub use bounded::{BoxOptions, for_each_solution};
pub use hermite::{Hermite, NormalFormOptions, hnf};
pub use inverse::inverse_transform;
pub use lattices::{dual, dual_gram, intersect, saturate};
pub use smith::{Smith, snf};
pub use system::{Solutions, kernel, solve};
