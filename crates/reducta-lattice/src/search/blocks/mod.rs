//! Tours of BKZ and of deep insertions, in doubles. They only propose a unimodular transform.
//!
//! A block is a run of consecutive vectors, projected away from those before it. A tour improves the
//! block that starts at each vector once.
//!
//! From the bottom up: `window` swaps and inserts, `oracle` improves one block, `tours` covers a basis
//! that fits doubles in the order that `schedule` sets, and `pieces` covers any other.

mod goal;
mod oracle;
pub(super) mod pieces;
mod schedule;
pub(super) mod tours;
mod window;

pub use goal::{Ending, Strength};
pub(super) use oracle::block_overhead;
pub(super) use schedule::{Plan, Summary};
