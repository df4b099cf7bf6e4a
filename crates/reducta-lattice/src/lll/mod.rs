//! Certified LLL reduction, and the questions that one reduction answers.

mod calls;
mod difference;
pub(crate) mod engine;
pub(crate) mod exact;
mod gram;
pub mod prune;
mod room;
mod rows;
mod shorten;
#[cfg(test)]
mod tests;

pub use calls::{GramReduction, LllOptions, Reduction, lll, lll_gram};
pub(crate) use calls::{reduce_gram, reduce_rows};
pub use difference::{Difference, lattice_difference};
pub(crate) use room::require_memory;
pub(crate) use shorten::{Shortener, shorten_transform};
