//! Proved bounds on Gram–Schmidt data, and the proofs that a basis is or is not reduced.

mod check;
mod doubles;
mod enclosure;
mod gaps;
mod ladder;
pub mod measure;
pub(crate) mod model;
mod parameters;
#[cfg(test)]
pub(crate) mod tests;
mod violation;
mod words;

pub use check::{first_violation, first_violation_gram};
pub(crate) use ladder::{Finish, finish};
pub use parameters::LllParameters;
pub use violation::Violation;
