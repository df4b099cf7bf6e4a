//! Gram–Schmidt data as triangular factors: exact, in fixed point, and in doubles.
//!
//! Only [`IntegralGso`] is exact. The folder `certificate` bounds the errors of the others.

mod cholesky;
mod integral;
pub(crate) mod precondition;
pub(crate) mod products;
pub(crate) mod seysen;

pub(crate) use cholesky::{Breakdown, Cholesky};
pub(crate) use integral::IntegralGso;
