//! The arithmetic under Reducta: matrices, fields, polynomials, SIMD kernels, progress and cancellation.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod ball;
pub mod binary;
mod control;
pub mod digits;
pub mod field;
pub mod float;
mod matrix;
pub mod ntt;
pub mod parallel;
pub mod poly;
pub mod prime;
pub mod product;
pub mod simd;

pub use control::{Control, Progress, Stop};
pub use malachite::{Integer, Natural, Rational};
pub use matrix::{Matrix, RaggedRows};
pub use simd::Simd;
