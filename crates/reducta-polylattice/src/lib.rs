//! Lattices over k\[t\]: reduction for real-valued norms, and LLL for quadratic forms.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod any;
mod error;
pub mod form;
mod linear;
pub mod normed;
mod order;
mod product;
mod reduce;
mod scalars;

pub use error::PolyLatticeError;
pub use linear::{determinant, identity, solve};
pub use order::length;
pub use product::product;
pub use reduce::popov;

/// A vector of polynomials.
type Row<F> = Vec<reducta_algebra::poly::Poly<F>>;
