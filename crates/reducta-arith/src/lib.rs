//! The arithmetic under Reducta: matrices, exact products, balls, SIMD kernels, progress and cancellation.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

pub mod ball;
mod control;
pub mod crt;
pub mod denominators;
pub mod digits;
pub mod exact;
pub mod float;
pub mod limbs;
mod matrix;
pub mod parallel;
pub mod prime;
pub mod product;
pub mod residues;
pub mod scalar;
pub mod simd;
pub mod sort;

pub use control::{Control, Progress, Stop};
pub use malachite::{Integer, Natural, Rational};
pub use matrix::{Matrix, RaggedRows};
pub use simd::Simd;
