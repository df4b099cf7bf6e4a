//! Why a list of roots is not proved complete, and the nearest problems whose proof would be quick.

use std::fmt;

use reducta_arith::ball::{Ball, Decimal};
use reducta_arith::{Natural, Rational};

use super::monic::Monic;
use super::plan::{QUICK_SECONDS, Shape, log2};

/// Why a list of small roots is not proved complete. `{}` prints that, and what would prove it.
///
/// Its figures are estimates. After a stop it has none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortfall {
    /// About how many seconds the proof would take, unless it is out of reach.
    /// [`always_prove`](super::SmallRootsOptions::always_prove) runs it.
    pub proof_seconds: Option<u64>,
    /// About the least β, if there is one, for which the proof is quick with the same bound.
    pub beta: Option<Decimal>,
    /// About the greatest k, if there is one, for which the proof is quick with the bound 2^k and the same β.
    pub bound_bits: Option<u64>,
    is_stopped: bool,
}

impl Shortfall {
    pub(super) const STOPPED: Self =
        Self { proof_seconds: None, beta: None, bound_bits: None, is_stopped: true };

    /// `least` is the least divisor of the modulus of `monic` that is asked for.
    pub(super) fn new(
        monic: &Monic,
        modulus: &Natural,
        least: &Natural,
        bound_bits: f64,
        proof_seconds: Option<f64>,
    ) -> Self {
        let shape = Shape::new(monic, least);
        // A search may seek divisors of one bit less, to meet near misses.
        let is_quick = |divisor_bits: f64, bound_bits: f64| {
            let plan = shape.with_divisor_bits((divisor_bits - 1.0).max(0.0)).plan(bound_bits, 0.0);
            plan.is_ok_and(|plan| plan.seconds <= QUICK_SECONDS)
        };
        let (step_bits, content_bits) = (log2(modulus) / 1000.0, log2(&monic.content));
        let most = (((shape.modulus_bits + content_bits) / step_bits + 1e-6) as u64).min(1000);
        let beta = last_passing(most, |k| is_quick((most - k) as f64 * step_bits - content_bits, bound_bits));
        let beta =
            beta.map(|k| Ball::rational(&Rational::from_unsigneds(most - k, 1000), 64).nearest_decimal(3));
        Self {
            proof_seconds: proof_seconds.map(|seconds| seconds.ceil() as u64),
            beta,
            bound_bits: last_passing(bound_bits as u64, |k| is_quick(shape.divisor_bits, k as f64)),
            is_stopped: false,
        }
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there may be other roots: ")?;
        match self.proof_seconds {
            _ if self.is_stopped => {
                write!(f, "the search was stopped before it could prove the list complete")?
            }
            None => write!(f, "a proof that there are none is out of reach")?,
            Some(seconds @ ..120) => write!(f, "a proof that there are none would take roughly {seconds} s")?,
            Some(seconds) => {
                write!(f, "a proof that there are none would take roughly {} minutes", seconds / 60)?
            }
        }
        let beta = self.beta.as_ref().map(|beta| format!("a beta of at least {beta}"));
        let bound = self.bound_bits.map(|bits| format!("a bound of at most 2^{bits}"));
        let cures: Vec<String> = beta.into_iter().chain(bound).collect();
        if cures.is_empty() { Ok(()) } else { write!(f, "; it is quick with {}", cures.join(", or with ")) }
    }
}

/// The greatest k ≤ `most` that passes, for a test that passes up to some point.
fn last_passing(most: u64, passes: impl Fn(u64) -> bool) -> Option<u64> {
    let (mut passing, mut failing) = (passes(0).then_some(0)?, most + 1);
    while failing - passing > 1 {
        let middle = passing.midpoint(failing);
        if passes(middle) { passing = middle } else { failing = middle }
    }
    Some(passing)
}
