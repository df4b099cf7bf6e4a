//! The small values of an integer form, each decided exactly.
//!
//! From the bottom up: `segment` bounds the rounding errors of a tree in doubles, `descent` chains
//! trees, `problem` decides each candidate exactly, and `strategy` preprocesses. `count` tallies the
//! values. `boxed` finds the points in a box, also by the linear programs of `polytope` and `simplex`.

mod boxed;
mod combine;
mod count;
mod descent;
mod minima;
mod options;
mod orthogonal;
mod polytope;
mod problem;
mod segment;
mod simplex;
mod small;
mod strategy;

pub(crate) use boxed::{BoxSearch, Coset};
pub(crate) use combine::Rows;
pub(super) use count::{count_values, require_few_values};
pub(super) use minima::minima;
pub use options::SearchOptions;
pub(super) use orthogonal::{components, shortest};
pub(super) use problem::Problem;
pub(crate) use problem::{Among, Point};
pub(crate) use strategy::all_points;
pub(super) use strategy::{Minimum, minimum};
