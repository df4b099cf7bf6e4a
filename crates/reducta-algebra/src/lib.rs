//! The algebra under Reducta: fields, polynomials over them, and number-theoretic transforms.
//!
//! Each folder uses only earlier ones, in the order `word`, `ntt`, `poly`, `binary`, `field`, `any`.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod any;
pub mod binary;
pub mod field;
pub mod ntt;
pub mod poly;
#[doc(hidden)]
pub mod word;
