//! Almost periods: the T for which every p^(iT) is near 1, so that ζ_N(s + iT) is near ζ_N(s).

use malachite::base::num::basic::traits::{One, OneHalf, Zero};
use reducta_arith::ball::{Ball, Constant, Decimal, Formula, Function, Real};
use reducta_arith::{Control, Integer, Rational};
use reducta_diophantine::{Method, approximate};

use crate::ZetaError;
use crate::error::checked_terms;
use crate::primes::Primes;

/// The primes up to this number fit the limit on simultaneous approximation.
pub(crate) const MAX_TERMS: u64 = 3500;
const TEXTBOOK_CHAIN_TERMS: u64 = 50;

/// An almost period of ζ_N.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Period {
    /// The positive integer T.
    pub period: Integer,
    /// A proved bound on the distance of T·log p from a multiple of 2π, for every prime p ≤ N.
    /// It is at most ε.
    pub error: Decimal,
}

/// Finds an integer T ≥ 1 with T·log p within `epsilon` of a multiple of 2π for every prime p ≤ `n`.
pub fn period(n: u64, epsilon: &Rational, method: Method, control: &Control) -> Result<Period, ZetaError> {
    let primes = Primes::up_to(checked_terms(n, MAX_TERMS)?);
    if *epsilon <= 0u8 {
        return Err(ZetaError::EpsilonNotPositive);
    } else if n == 1 {
        return Ok(Period { period: Integer::ONE, error: Decimal::above(&Rational::ZERO) });
    }
    let two_pi = Ball::pi(128).shifted(1).greatest_magnitude();
    // The margin leaves room to round the error up, and is too small to change a step of the algorithm.
    let in_turns = (epsilon - (epsilon >> 100u8)) / &two_pi;
    let approximation = approximate(&turns(&primes), &in_turns.min(Rational::ONE_HALF), method, control)?;
    let error = Decimal::between(&(approximation.error.to_rational() * two_pi), epsilon);
    Ok(Period { period: approximation.q, error: error.expect("the margin is wider than the rounding") })
}

/// The period for a chain. Up to N = 50 it is that of the textbook method, as in published chains.
pub fn chain_period(n: u64, epsilon: &Rational, control: &Control) -> Result<Period, ZetaError> {
    period(n, epsilon, if n <= TEXTBOOK_CHAIN_TERMS { Method::Textbook } else { Method::Auto }, control)
}

/// log p / 2π, for each prime.
pub(crate) fn turns(primes: &Primes) -> Vec<Real> {
    let turns_of = |&p: &usize| {
        let log = Formula::Exact(p.into()).apply(Function::Ln);
        let inverse = Formula::Constant(Constant::Pi).apply(Function::Reciprocal);
        Formula::Product(vec![log, inverse, Formula::Exact(Rational::ONE_HALF)]).into()
    };
    primes.list().iter().map(turns_of).collect()
}
