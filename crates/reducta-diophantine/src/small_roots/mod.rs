//! The small roots of a polynomial modulo N, or modulo an unknown divisor b ≥ N^β of it.
//!
//! Every combination g of the x^j·N^(m−i)·f^i and the x^j·f^m vanishes modulo b^m at such a root. If the
//! coefficients of g(xX) sum in absolute value to less than b^m, it vanishes over the integers at those up
//! to X (Coppersmith 1997; Howgrave-Graham 1997). That inequality is checked exactly, so no root is missed.
//! A wide range is cut into pieces, and each starts from the reduced basis of its neighbour (Bi, Coron,
//! Faugère, Nguyen, Renault and Zeitoun 2014).
//!
//! The cost of that proof is set by β and X, which callers choose with caution. So a few cheap lattices,
//! the *scouts*, come first. They find the roots whose divisor is larger, or whose size is smaller.

mod finds;
mod integer_roots;
mod lattice;
mod monic;
mod plan;
mod shortfall;
mod threshold;

use malachite::base::num::arithmetic::traits::{DivRound, Gcd, Mod};
use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Ceiling;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Control, Integer, Natural, Rational, Stop};

use finds::Finds;
use lattice::Lattices;
use monic::Monic;
use plan::{MAX_RANK, QUICK_SECONDS, Shape, log2};
pub use shortfall::Shortfall;
use threshold::least_divisor;

use crate::DiophantineError;
use crate::error::require_at_most;

const MAX_MODULUS_BITS: u64 = 1 << 17;
/// This far below the limit of the method, one bit less of the divisor adds little work. An untuned estimate.
const ROOM_FOR_MISSES_BITS: f64 = 8.0;
/// Every integer is tried up to the first bound, and up to the second if no lattice is quick. The first is
/// an untuned estimate, and the second is a documented limit.
const TRIAL_BOUNDS: [u32; 2] = [64, 100_000];
/// Above degree 1 one root often comes with others, so a proof up to this cost is run although a root is in
/// hand. An untuned estimate.
const SEVERAL_ROOTS_SECONDS: f64 = 10.0;
/// The dearest scout costs this part of the proof, so that all of them add a few percent. An untuned estimate.
const SCOUT_SHARE: f64 = 1.0 / 40.0;

/// How much work [`small_roots_with`] puts into its proof.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SmallRootsOptions {
    /// Whether to prove the list complete although a root is in hand and the proof is slow. It may take an
    /// hour. Where the bound is beyond the method, the roots in hand are still returned.
    pub always_prove: bool,
}

impl SmallRootsOptions {
    /// Sets [`always_prove`](Self::always_prove).
    #[must_use]
    pub fn with_always_prove(mut self, always_prove: bool) -> Self {
        self.always_prove = always_prove;
        self
    }
}

/// The result of [`small_roots`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmallRoots {
    /// The roots that were found, in rising order. Each is verified exactly.
    pub roots: Vec<Root>,
    /// Of the integers met whose divisor is above 1 but below N^β, the one with the greatest.
    pub near_miss: Option<Root>,
    /// Whether it is proved that there is no other root within the bound. An empty list is always complete.
    pub complete: bool,
    /// The stop that ended the search after it had found a root, if one did.
    pub stopped: Option<Stop>,
    /// Why the list is not proved complete, and what would prove it. It is `None` if the list is complete.
    pub shortfall: Option<Shortfall>,
}

/// An integer at which the polynomial shares a divisor with the modulus.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The integer x.
    pub value: Integer,
    /// gcd(f(x), N).
    pub divisor: Natural,
}

impl Root {
    /// A β that admits this root, and about the greatest: log(divisor)/log N, rounded down to four
    /// decimals, or to more if those are all zero.
    pub fn beta(&self, modulus: &Natural) -> f64 {
        if self.divisor == *modulus {
            return 1.0;
        }
        // The margin is far above the error of the logarithms, which could lift the ratio onto a decimal.
        let ratio = self.divisor.approx_ln() / modulus.approx_ln() * (1.0 - 1e-12);
        let scale = [1e4, 1e5].into_iter().find(|scale| ratio * scale >= 1.0).unwrap_or(1e6);
        (ratio * scale).floor() / scale
    }
}

/// Finds the integers |x| ≤ `bound` with gcd(f(x), N) ≥ N^β, for N = `modulus` ≥ 2 and 0 < β ≤ 1.
///
/// The `coefficients` of f come lowest first, and their denominators must be coprime to N.
///
/// The list can be proved [`complete`](SmallRoots::complete) if the bound is somewhat below N^(β²/deg f).
/// Cheap lattices are tried first. If they find a root, and the proof is out of reach or would take over
/// about ten seconds (one for a linear f), that root is returned at once. A search that ends with no root
/// and no proof is an error.
pub fn small_roots(
    coefficients: &[Rational],
    modulus: &Natural,
    bound: &Natural,
    beta: &Rational,
    control: &Control,
) -> Result<SmallRoots, DiophantineError> {
    small_roots_with(coefficients, modulus, bound, beta, &SmallRootsOptions::default(), control)
}

/// As [`small_roots`], with options.
pub fn small_roots_with(
    coefficients: &[Rational],
    modulus: &Natural,
    bound: &Natural,
    beta: &Rational,
    options: &SmallRootsOptions,
    control: &Control,
) -> Result<SmallRoots, DiophantineError> {
    if *modulus < 2u8 {
        return Err(DiophantineError::ModulusTooSmall);
    } else if *beta <= 0u8 || *beta > 1u8 {
        return Err(DiophantineError::BetaOutOfRange);
    }
    require_at_most("the length of the modulus in bits", modulus.significant_bits(), MAX_MODULUS_BITS)?;
    let (coefficients, denominator) = clear_denominators(coefficients);
    if denominator.gcd(modulus) != 1u8 {
        return Err(DiophantineError::DenominatorNotInvertible);
    }
    let modulus_signed = Integer::from(modulus);
    let mut f: Vec<Integer> = coefficients.iter().map(|c| c.mod_op(&modulus_signed)).collect();
    f.truncate(f.iter().rposition(|c| *c != 0u8).map_or(0, |degree| degree + 1));
    if f.len() < 2 {
        return Err(DiophantineError::ConstantPolynomial);
    }
    let least_divisor = &least_divisor(modulus, beta, control)?;
    let finds = &Finds::new(&f, &modulus_signed, bound, least_divisor);
    let search = Search { f: &f, modulus, bound, beta, least_divisor, options, finds, control };
    let (stopped, shortfall) = match search.run() {
        Err(DiophantineError::Stopped(stop)) if finds.has_root() => (Some(stop), Some(Shortfall::STOPPED)),
        outcome => (None, outcome?),
    };
    let (roots, near_miss) = finds.take();
    Ok(SmallRoots { roots, near_miss, complete: shortfall.is_none(), stopped, shortfall })
}

struct Search<'a> {
    f: &'a [Integer],
    modulus: &'a Natural,
    bound: &'a Natural,
    beta: &'a Rational,
    least_divisor: &'a Natural,
    options: &'a SmallRootsOptions,
    finds: &'a Finds<'a>,
    control: &'a Control,
}

impl Search<'_> {
    /// Fills `finds`, and says why they may not be all the roots.
    fn run(&self) -> Result<Option<Shortfall>, DiophantineError> {
        if *self.bound > TRIAL_BOUNDS[0] {
            match self.by_lattices() {
                Err(error) if self.can_try_all() && !matches!(error, DiophantineError::Stopped(_)) => {}
                outcome => return outcome,
            }
        }
        self.try_all()
    }

    fn try_all(&self) -> Result<Option<Shortfall>, DiophantineError> {
        let bound = i64::try_from(self.bound).expect("the bound is small");
        for value in -bound..=bound {
            self.control.check()?;
            self.finds.examine(value.into());
        }
        Ok(None)
    }

    fn can_try_all(&self) -> bool {
        *self.bound <= TRIAL_BOUNDS[1]
    }

    fn by_lattices(&self) -> Result<Option<Shortfall>, DiophantineError> {
        // If the method fails, a factor of N is the more useful thing to report.
        let shared = self.f[self.f.len() - 1].unsigned_abs_ref().gcd(self.modulus);
        let factor_of_modulus = (shared != 1u8).then_some(DiophantineError::LeadingCoefficient(shared));
        // No lattice serves such a degree, and lifting to it would be slow.
        if let Some(error) = factor_of_modulus.clone()
            && Monic::would_reach(MAX_RANK, self.f, self.modulus)
        {
            return Err(error);
        }
        let monic = Monic::new(self.f, self.modulus, self.control)?;
        let least = self.least_divisor.div_round(&monic.content, Ceiling).0;
        if least == 1u8 {
            return Err(DiophantineError::EveryIntegerIsRoot(monic.content));
        } else if least > monic.modulus {
            return Ok(None);
        }
        let (sought, bound_bits) = (self.sought_divisor(&monic, &least), log2(self.bound));
        let shape = Shape::new(&monic, &sought);
        let lattices = Lattices { monic: &monic, finds: self.finds, control: self.control };
        let shortfall = |seconds| Some(Shortfall::new(&monic, self.modulus, &least, bound_bits, seconds));

        let mut plan = shape.plan(bound_bits, 0.0);
        let seconds = plan.as_ref().ok().map(|plan| plan.seconds);
        if self.can_try_all() && seconds.is_none_or(|seconds| seconds > QUICK_SECONDS) {
            return self.try_all();
        }
        self.scout(&lattices, &shape, seconds)?;
        let most_seconds = if monic.degree() == 1 { QUICK_SECONDS } else { SEVERAL_ROOTS_SECONDS };
        if self.finds.has_root() && seconds > Some(most_seconds) && !self.options.always_prove {
            return Ok(shortfall(seconds));
        }
        // The plan rests on how LLL does in practice, so it may have to be made again with more margin.
        let mut margin = 0.0;
        loop {
            match plan {
                Ok(plan) if lattices.cover(&plan, self.bound, &sought)? => return Ok(None),
                Ok(_) => margin = 2.0 * margin + 1.0,
                Err(_) if self.finds.has_root() && !self.can_try_all() => return Ok(shortfall(None)),
                Err(refusal) => return Err(factor_of_modulus.unwrap_or(refusal)),
            }
            plan = shape.plan(bound_bits, margin);
        }
    }

    /// The smaller factor of an RSA modulus just misses β = 1/2. Where it costs little, such misses are met.
    fn sought_divisor(&self, monic: &Monic, least: &Natural) -> Natural {
        let half = (least + Natural::TWO) >> 1u8;
        let room = Shape::new(monic, &half).limit_bits() - self.bound.significant_bits() as f64;
        if *self.beta < 1u8 && room > ROOM_FOR_MISSES_BITS { half } else { least.clone() }
    }

    /// Reduces dearer and dearer scouts until a round of them finds a root.
    fn scout(&self, lattices: &Lattices, shape: &Shape, proof_seconds: Option<f64>) -> Result<(), Stop> {
        let most_seconds = proof_seconds.map_or(QUICK_SECONDS, |seconds| seconds * SCOUT_SHARE);
        for round in shape.scouts(log2(self.bound), most_seconds) {
            for scout in round {
                let reach =
                    scout.narrowed_bits.map_or_else(|| self.bound.clone(), |bits| Natural::ONE << bits);
                lattices.probe(scout.size, &reach)?;
            }
            if self.finds.has_root() {
                break;
            }
        }
        Ok(())
    }
}
