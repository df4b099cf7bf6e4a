//! The algebra under Reducta: fields, polynomials over them, and number-theoretic transforms.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod binary;
pub mod field;
pub mod ntt;
pub mod poly;
