//! The small values of an integer form, each decided exactly.
//!
//! From the bottom up: `segment` bounds the rounding errors of a tree in doubles, `descent` chains
//! trees, `problem` decides each candidate exactly, and `strategy` preprocesses.

mod combine;
mod descent;
mod minima;
mod options;
mod orthogonal;
mod problem;
mod segment;
mod small;
mod strategy;

pub(super) use combine::Rows;
pub(super) use minima::minima;
pub use options::SearchOptions;
pub(super) use orthogonal::{components, shortest};
pub(super) use problem::Problem;
pub(crate) use problem::{Among, Point};
pub(crate) use strategy::all_points;
pub(super) use strategy::{Minimum, minimum};
