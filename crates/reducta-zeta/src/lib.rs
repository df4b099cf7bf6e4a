//! Certified zeros of the partial sums ζ_N(s) = Σ m^(−s), over 1 ≤ m ≤ N.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod chain;
mod discover;
mod error;
mod period;
mod primes;
mod search;
mod sum;
mod zeros;

pub use chain::{Chain, chain};
pub use discover::{NO_SPECIAL_ZERO, discover};
pub use error::ZetaError;
pub use period::{Period, chain_period, period};
pub use sum::{Value, evaluate};
pub use zeros::{Rectangle, Zero, Zeros, zeros};
