//! Everything above one prime of k(t), by the Montes algorithm.
//!
//! The curve is seen in a chart: a monic polynomial F(θ) over k\[t\], or over k\[1/t\] at infinity.

mod approximation;
mod basis;
mod cluster;
mod prime;
mod tower;
mod valuation;

pub use approximation::Approximation;
pub use basis::{LocalBasis, Measure};
pub use cluster::{Cluster, Place};
pub use prime::Prime;
pub use tower::{Relative, gather, spread};
