//! Factoring polynomials over finite fields and the rationals.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod finite;
pub mod integer;
