//! Shortest and closest vectors, all vectors in a ball, successive minima, and reductions beyond LLL.
//!
//! From the bottom up: `enumeration` walks a tree in doubles, `blocks` makes tours of BKZ with it, and
//! `points` uses both to find the small values of a form, with proof. `queries` and `bkz` are the public
//! calls, and `lattice` translates from and to the caller's terms.

mod bkz;
mod blocks;
mod enumeration;
mod hkz;
mod lattice;
mod points;
mod queries;
mod relations;
mod theta;

pub use bkz::{Bkz, BkzOptions, bkz, bkz_gram};
pub use blocks::{Ending, Strength};
pub use lattice::{Lattice, Vector};
pub use points::SearchOptions;
pub(crate) use points::{Among, BoxSearch, Coset, Point, Rows, all_points};
pub use theta::Shell;
