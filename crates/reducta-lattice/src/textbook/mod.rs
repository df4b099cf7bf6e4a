//! The classical algorithms in exact arithmetic, step for step as the books give them.
//!
//! Each hands every step to a closure as it is taken and keeps none, so a trace of any length
//! needs no memory. Pass a closure that does nothing to get the result alone, and cancel the
//! [`Control`](reducta_arith::Control) to stop early. All round to the nearest integer with
//! halves going down.

mod euclid;
mod gauss;
mod gso;
mod lll;
mod state;

pub use euclid::{Bezout, Division, Remainders, euclid};
pub use gauss::{GaussRound, GaussVariant, gauss, gauss_gram};
pub use gso::{GramSchmidt, gram_schmidt, gram_schmidt_gram, size_reduce, size_reduce_gram};
pub use lll::{Options, lll, lll_explained, lll_gram, lll_gram_explained};
pub use state::{Event, State, Step};

use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Integer, Natural};

use crate::lll::{GramReduction, Reduction};

/// The result of [`gauss`] or [`lll`], or of their forms for Gram matrices, with what it cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome<R> {
    /// The reduced basis or Gram matrix, or the one reached if the run was stopped.
    pub reduction: R,
    /// The number of swaps made.
    pub swaps: u64,
    /// A proved bound on the swaps for this input, if a useful one is known.
    pub swap_bound: Option<Natural>,
}

impl<R> Outcome<R> {
    fn map<S>(self, convert: impl FnOnce(R) -> S) -> Outcome<S> {
        Outcome { reduction: convert(self.reduction), swaps: self.swaps, swap_bound: self.swap_bound }
    }
}

/// A result whose `basis` holds a Gram matrix, under its right name.
fn as_gram<T>(Reduction { basis: gram, transform, rank, stopped }: Reduction<T>) -> GramReduction<T> {
    GramReduction { gram, transform, rank, stopped }
}

/// ⌈a/b − 1/2⌉, for b ≠ 0.
fn round(a: &Integer, b: &Integer) -> Integer {
    ((a << 1u8) - b).div_round(b << 1u8, RoundingMode::Ceiling).0
}
