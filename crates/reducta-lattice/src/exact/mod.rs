//! Integer-only algorithms: slow, but they decide ties and provably terminate.

mod gso;
mod lll;

pub use gso::IntegralGso;
pub(crate) use lll::{reduce_definite, reduce_semidefinite};
