//! Gram–Schmidt data as triangular factors: exact, in fixed point, and in doubles.
//!
//! Only [`IntegralGso`] is exact. The folder `certificate` bounds the errors of the others.

pub(crate) mod babai;
mod cholesky;
mod integral;
pub(crate) mod precondition;
pub(crate) mod products;
mod profile;
pub(crate) mod rounding;
pub(crate) mod seysen;
mod swap;

pub(crate) use cholesky::{Breakdown, Cholesky};
pub(crate) use integral::IntegralGso;
pub(crate) use profile::{cut, slope};
pub(crate) use swap::Swap;
