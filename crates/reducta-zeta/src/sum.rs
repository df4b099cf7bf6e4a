//! ζ_N, its derivative and its Taylor series in ball arithmetic, at any height.
//!
//! Only the primes need an exponential and a sine; the rest of the sum is N products. The phase t·log p
//! is reduced with as many extra bits as t has, so the height costs one long product for each prime.

use std::f64::consts::{LOG2_10, LOG2_E};
use std::sync::{Arc, Mutex, PoisonError};

use malachite::base::num::arithmetic::traits::{Ceiling, UnsignedAbs};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, ComplexBall, Decimal};
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Rational, Stop};

use crate::ZetaError;
use crate::error::{check_sizes, checked_terms, require_at_most};
use crate::primes::Primes;

const MAX_TERMS: u64 = 1_000_000;
/// The most digits before the point of a value.
const MAX_VALUE_DIGITS: u64 = 100_000;
/// The most bits in the table of logarithms.
const MAX_TABLE_BITS: u64 = 1 << 31;
/// The extra bits of each try at rounding. A value that outlasts them is taken to be a tie. The steps are
/// an untuned estimate.
const GUARD_BITS: [u64; 3] = [24, 96, 400];

/// A value of ζ_N, with each part rounded to the nearest decimal of the length asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// The real part.
    pub re: Decimal,
    /// The imaginary part.
    pub im: Decimal,
    /// A proved bound on the distance from the true value: one unit of the last digit.
    pub radius: Decimal,
}

/// ζ_N(`re` + i·`im`), to `digits` digits after the point.
pub fn evaluate(
    n: u64,
    re: &Rational,
    im: &Rational,
    digits: u32,
    control: &Control,
) -> Result<Value, ZetaError> {
    check_sizes(&[re, im], digits)?;
    let sum = PartialSum::new(checked_terms(n, MAX_TERMS)?);
    let growth = (-Ball::rational(re, 64).to_f64()).clamp(0.0, 1e18) * (n as f64).log2();
    require_at_most("the number of digits of the value", (growth / LOG2_10) as u64, MAX_VALUE_DIGITS)?;
    let size = whole_bits(re).max(whole_bits(im));
    let mut guards = GUARD_BITS.into_iter();
    let mut guard = 0;
    loop {
        let next = guards.next();
        guard = next.unwrap_or(2 * guard);
        let precision = bits_of(digits) + growth as u64 + 2 * u64::from(n.ilog2()) + guard;
        let [re, im] = [re, im].map(|x| Ball::rational(x, precision + size));
        let value = sum.at(&ComplexBall { re, im }, precision, control)?.value;
        let is_tie = guards.len() == 0 && value.log2_radius() < -(bits_of(digits) as i64) - 64;
        let round =
            |part: &Ball| part.to_decimal(digits).or_else(|| is_tie.then(|| part.nearest_decimal(digits)));
        if let (Some(re), Some(im)) = (round(&value.re), round(&value.im)) {
            return Ok(Value { re, im, radius: Decimal::unit(digits) });
        }
    }
}

/// The bits of `x` before the point.
pub(crate) fn whole_bits(x: &Rational) -> u64 {
    x.ceiling().unsigned_abs().significant_bits()
}

/// The bits that hold as much as `digits` digits.
pub(crate) fn bits_of(digits: u32) -> u64 {
    (f64::from(digits) * LOG2_10).ceil() as u64
}

pub(crate) struct PartialSum {
    pub primes: Primes,
    logarithms: Mutex<Option<Arc<Logarithms>>>,
}

pub(crate) struct Logarithms {
    precision: u64,
    pub two_pi: Ball,
    /// log p, for each prime.
    pub natural: Vec<Ball>,
    /// log p / 2π: the turns of p^(it) for each unit of t.
    pub turns: Vec<Ball>,
}

/// A sum of terms m^(−s), and minus its derivative.
pub(crate) struct Jet {
    pub value: ComplexBall,
    pub descent: ComplexBall,
}

/// A function on |u| ≤ 1 that is within `remainder` of a polynomial.
pub(crate) struct Series {
    pub coefficients: Vec<ComplexBall>,
    pub remainder: Ball,
}

/// m^(−s) and log m.
type Term = (ComplexBall, Ball);

impl PartialSum {
    pub fn new(n: usize) -> Self {
        Self { primes: Primes::up_to(n), logarithms: Mutex::new(None) }
    }

    /// The logarithms of the primes, to at least `precision` bits.
    pub fn logarithms(&self, precision: u64, control: &Control) -> Result<Arc<Logarithms>, ZetaError> {
        let kept = || self.logarithms.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(logarithms) = kept().clone().filter(|kept| kept.precision >= precision) {
            return Ok(logarithms);
        }
        let (primes, precision) = (self.primes.list(), precision + 64);
        let table_bits = primes.len() as u64 * precision;
        require_at_most("the size in bits of the logarithms of the primes", table_bits, MAX_TABLE_BITS)?;
        let two_pi = Ball::pi(precision).shifted(1);
        let inverse = Ball::integer(1).divide(&two_pi).expect("π is positive");
        let pairs = map_indices(primes.len(), work(primes.len(), precision), |i| {
            control.check()?;
            let log = Ball::integer(primes[i]).with_precision(precision).ln().expect("a prime is positive");
            Ok((&log * &inverse, log))
        });
        let (turns, natural) = pairs.into_iter().collect::<Result<_, Stop>>()?;
        let logarithms = Arc::new(Logarithms { precision, two_pi, natural, turns });
        let mut kept = kept();
        if kept.as_ref().is_none_or(|kept| kept.precision < precision) {
            *kept = Some(logarithms.clone());
        }
        Ok(logarithms)
    }

    /// The sum at `s`, each term with a relative error near 2^−`precision`.
    pub fn at(&self, s: &ComplexBall, precision: u64, control: &Control) -> Result<Jet, ZetaError> {
        Ok(self.sum_below(self.primes.n(), 0, &self.at_primes(s, precision, control)?, control)?)
    }

    /// The first `length` ≤ 20 coefficients of ζ_N(`centre` + 2^`scale`·u), times a function without zeros.
    ///
    /// That function is N^s to the left of Re s = 0, where the last terms are the largest and vary the fastest.
    pub fn series(
        &self,
        centre: &[Rational; 2],
        scale: i64,
        length: usize,
        precision: u64,
        control: &Control,
    ) -> Result<Series, ZetaError> {
        let [re, im] = centre.each_ref().map(|x| Ball::rational(x, precision + whole_bits(x)));
        let at_primes = self.at_primes(&ComplexBall { re, im }, precision, control)?;
        let pivot = Ball::from_f64(if centre[0] < 0u8 { (self.primes.n() as f64).ln() } else { 0.0 });
        let (zero, one) = (Ball::integer(0), Ball::integer(1).with_precision(precision));
        let (mut sums, mut tail) = (vec![ComplexBall::from(zero.clone()); length], zero.clone());
        let first = (one.clone().into(), zero.with_precision(precision));
        self.visit_multiples(&first, self.primes.n(), 0, &at_primes, &mut |(term, log)| {
            let (rate, mut power) = ((&pivot - log).shifted(scale), term.clone());
            for sum in &mut sums {
                *sum = &*sum + &power;
                power = power.map(|part| part * &rate);
            }
            // Lagrange's remainder of e^(rate·u). The spare bit covers the roundings of the rate.
            let growth = (rate.to_f64().abs() * LOG2_E).ceil() as i64 + 1;
            tail = tail.widened(&power.re.shifted(growth)).widened(&power.im.shifted(growth));
            control.check()
        })?;
        let over_factorial = |x: &Ball, k: usize| {
            x.divide(&(&one * &Ball::integer((1..=k as u64).product::<u64>()))).expect("k! is positive")
        };
        let coefficients = sums.iter().enumerate().map(|(k, sum)| sum.map(|part| over_factorial(part, k)));
        Ok(Series { coefficients: coefficients.collect(), remainder: over_factorial(&tail, length) })
    }

    /// Visits `term` times each m ≤ `limit` that has none of the first `skipped` primes as a factor.
    fn visit_multiples(
        &self,
        term: &Term,
        limit: usize,
        skipped: usize,
        at_primes: &[Term],
        visit: &mut dyn FnMut(&Term) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        visit(term)?;
        for (i, &p) in self.primes.list().iter().enumerate().skip(skipped).take_while(|&(_, &p)| p <= limit) {
            let multiple = (&term.0 * &at_primes[i].0, &term.1 + &at_primes[i].1);
            self.visit_multiples(&multiple, limit / p, i, at_primes, visit)?;
        }
        Ok(())
    }

    fn at_primes(&self, s: &ComplexBall, precision: u64, control: &Control) -> Result<Vec<Term>, ZetaError> {
        let size = s.re.log2_magnitude().max(s.im.log2_magnitude()).max(0) as u64;
        let logarithms = self.logarithms(precision + size, control)?;
        let count = self.primes.list().len();
        let two_pi = logarithms.two_pi.clone().with_precision(precision);
        let factors = map_indices(count, work(count, precision), |i| {
            control.check()?;
            let turns = &s.im * &logarithms.turns[i];
            let phase = (&Ball::integer(turns.round()) - &turns).with_precision(precision);
            let [im, re] = (&phase * &two_pi).sin_cos();
            let exponent = -&(&s.re * &logarithms.natural[i]);
            let size = exponent.log2_magnitude().clamp(0, 32) as u64;
            let modulus = exponent.with_precision(precision + size).exp();
            let modulus = modulus.expect("the size of the value has been limited");
            let log = logarithms.natural[i].clone().with_precision(precision);
            Ok((ComplexBall { re, im }.map(|part| part * &modulus), log))
        });
        Ok(factors.into_iter().collect::<Result<_, Stop>>()?)
    }

    /// The sum over the m ≤ `limit` that have none of the first `skipped` primes as a factor.
    fn sum_below(
        &self,
        limit: usize,
        skipped: usize,
        factors: &[Term],
        control: &Control,
    ) -> Result<Jet, Stop> {
        let mut sum = Jet { value: Ball::integer(1).into(), descent: Ball::integer(0).into() };
        for (i, &p) in self.primes.list().iter().enumerate().skip(skipped).take_while(|&(_, &p)| p <= limit) {
            control.check()?;
            let (factor, log) = &factors[i];
            let mut value = factor.clone();
            if p <= limit / p {
                let rest = self.sum_below(limit / p, i, factors, control)?;
                sum.descent = &sum.descent + &(factor * &rest.descent);
                value = factor * &rest.value;
            }
            sum.descent = &sum.descent + &value.map(|part| part * log);
            sum.value = &sum.value + &value;
        }
        Ok(sum)
    }
}

/// Rough nanoseconds for an elementary function at each of `count` primes, less what threads cost. An
/// untuned estimate.
fn work(count: usize, precision: u64) -> usize {
    count * precision as usize * 10
}
