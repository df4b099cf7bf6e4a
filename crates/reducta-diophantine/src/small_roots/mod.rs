//! All small roots of a polynomial modulo N, or modulo an unknown divisor b ≥ N^β of it.
//!
//! Every combination g of the x^j·N^(m−i)·f^i and the x^j·f^m vanishes modulo b^m at such a root. If the
//! coefficients of g(xX) sum in absolute value to less than b^m, it vanishes over the integers at those up
//! to X (Coppersmith 1997; Howgrave-Graham 1997). That inequality is checked exactly, so no root is missed.
//! A wide range is cut into pieces, and each starts from the reduced basis of its neighbour (Bi, Coron,
//! Faugère, Nguyen, Renault and Zeitoun 2014).

mod integer_roots;
mod lattice;
mod plan;

use malachite::base::num::arithmetic::traits::{Ceiling, Gcd, Mod, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::Ball;
use reducta_arith::denominators::clear_denominators;
use reducta_arith::{Control, Integer, Natural, Rational};

use integer_roots::value_modulo;
use lattice::Problem;
use plan::Shape;

use crate::DiophantineError;
use crate::error::require_at_most;

const MAX_MODULUS_BITS: u64 = 1 << 17;
/// This far below the limit of the method, one bit less of the divisor adds little work.
const ROOM_FOR_MISSES_BITS: f64 = 8.0;
/// Every integer is tried up to the first bound, and up to the second if no lattice serves.
const TRIAL_BOUNDS: [u32; 2] = [64, 100_000];

/// The result of [`small_roots`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmallRoots {
    /// The roots, in rising order. It is proved that there is no other within the bound.
    pub roots: Vec<Root>,
    /// Of the integers met whose divisor is above 1 but below N^β, the one with the greatest.
    pub near_miss: Option<Root>,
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
    /// About the greatest β that admits this root: log(divisor)/log N, cut to four decimals.
    pub fn beta(&self, modulus: &Natural) -> f64 {
        (self.divisor.approx_ln() / modulus.approx_ln() * 1e4).floor() / 1e4
    }
}

/// Finds all integers |x| ≤ `bound` with gcd(f(x), N) ≥ N^β, for N = `modulus` ≥ 2 and 0 < β ≤ 1.
///
/// The `coefficients` of f come lowest first, and their denominators must be coprime to N. The bound must
/// be somewhat below N^(β²/deg f).
pub fn small_roots(
    coefficients: &[Rational],
    modulus: &Natural,
    bound: &Natural,
    beta: &Rational,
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
    let least_divisor = least_divisor(modulus, beta);
    // The smaller factor of an RSA modulus just misses β = 1/2. Where it costs little, such misses are met.
    let half = (&least_divisor + Natural::TWO) >> 1u8;
    let room = Shape::new(f.len() - 1, modulus, &half).limit_bits() - bound.significant_bits() as f64;
    let sought = if *beta < 1u8 && room > ROOM_FOR_MISSES_BITS { &half } else { &least_divisor };
    let problem = Problem { f: &f, modulus, bound, least_divisor: sought, control };
    let mut candidates = match (*bound > TRIAL_BOUNDS[0]).then(|| problem.candidates()) {
        Some(Ok(candidates)) => candidates,
        Some(Err(error)) if *bound > TRIAL_BOUNDS[1] || matches!(error, DiophantineError::Stopped(_)) => {
            return Err(error);
        }
        _ => {
            let bound = i64::try_from(bound).expect("the bound is small");
            (-bound..=bound).map(Integer::from).collect()
        }
    };
    candidates.sort_unstable();
    candidates.dedup();
    let mut found = SmallRoots { roots: Vec::new(), near_miss: None };
    for value in candidates.into_iter().filter(|x| x.unsigned_abs_ref() <= bound) {
        control.check()?;
        let divisor = value_modulo(&f, &value, &modulus_signed).unsigned_abs().gcd(modulus);
        if divisor >= least_divisor {
            found.roots.push(Root { value, divisor });
        } else if divisor > *found.near_miss.as_ref().map_or(&Natural::ONE, |miss| &miss.divisor) {
            found.near_miss = Some(Root { value, divisor });
        }
    }
    Ok(found)
}

/// ⌈N^β⌉, or the integer below it if N^β is within 2^−64 of that.
fn least_divisor(modulus: &Natural, beta: &Rational) -> Natural {
    if *beta == 1u8 {
        return modulus.clone();
    }
    let precision = modulus.significant_bits() + 128;
    let log = Ball::integer(modulus).with_precision(precision).ln().expect("the modulus is positive");
    let [low, _] = (&log * &Ball::rational(beta, precision)).exp().expect("the modulus is limited").ends();
    low.greatest_magnitude().ceiling().unsigned_abs().max(Natural::TWO)
}
