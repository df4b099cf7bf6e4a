//! The arithmetic under Reducta: matrices, SIMD kernels, progress and cancellation.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod ball;
mod control;
pub mod digits;
pub mod float;
mod matrix;
pub mod parallel;
pub mod product;
pub mod simd;

pub use control::{Control, Progress, Stop};
pub use malachite::{Integer, Natural, Rational};
pub use matrix::{Matrix, RaggedRows};
pub use simd::Simd;
