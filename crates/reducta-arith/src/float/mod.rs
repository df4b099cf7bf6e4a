//! Double-precision numbers, matrices and their factorisations.

mod scalar;

pub use scalar::{exponent, ldexp, ratio, split};
