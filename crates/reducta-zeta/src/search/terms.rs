//! The terms of ζ_N in 128-bit words, and one step of interval Newton with them.
//!
//! The sum is multiplied by R^s, which keeps its zeros. R is 1 to the right of Re s = 0 and N to the left,
//! so that the largest term has size 1.

use std::f64::consts::LN_2;

use reducta_arith::ball::Ball;
use reducta_arith::{Control, Integer, Stop};

use super::fixed::{self, Coordinate, Fixed, POINT, coordinate, coordinate_to_f64, tables};
use super::{Complex, ROUNDOFF, modulus};
use crate::ZetaError;
use crate::error::checked_terms;
use crate::sum::PartialSum;

const MAX_TERMS: u64 = 100_000;
/// The low bits that a term gives up, so that the sum of all fits a word.
const HEADROOM: u32 = 12;
/// The precision of a ball that is to become a fixed-point number.
const PRECISION: u64 = POINT as u64 + 24;

/// The index of m is m − 1. Each entry is a sum over at most 16 primes, so it is right to 32 units.
pub(crate) struct Terms {
    pub sum: PartialSum,
    /// log₂ m.
    logs: Vec<Fixed>,
    /// log m / 2π.
    turns: Vec<Fixed>,
}

/// A zero within `error` of `near` + `offset`, and the only one within `isolation` of that point.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub near: [Coordinate; 2],
    pub offset: Complex,
    pub error: f64,
    pub isolation: f64,
}

impl Found {
    /// The height, to 64 bits after the point.
    pub fn height(&self) -> Coordinate {
        self.near[1] + coordinate(self.offset.im)
    }

    /// Whether both are the same zero, if that is proved either way.
    pub fn is_same(&self, other: &Self) -> Option<bool> {
        let [re, im] = [0, 1].map(|part| coordinate_to_f64(self.near[part] - other.near[part]));
        let distance = modulus(Complex::new(re, im) + (self.offset - other.offset));
        let rounding = 8.0 * ROUNDOFF * (distance + modulus(self.offset) + modulus(other.offset));
        let doubt = 2.0 * (self.error + other.error + rounding);
        if distance > doubt { Some(false) } else { (2.0 * doubt < self.isolation).then_some(true) }
    }
}

impl Terms {
    pub fn new(n: u64, control: &Control) -> Result<Self, ZetaError> {
        let sum = PartialSum::new(checked_terms(n, MAX_TERMS)?);
        let logarithms = sum.logarithms(PRECISION, control)?;
        let natural = &logarithms.natural;
        let binary = natural.iter().map(|log| log.divide(&natural[0]).expect("log 2 is positive"));
        let logs = additive(&sum, binary, control)?;
        let turns = additive(&sum, logarithms.turns.iter().cloned(), control)?;
        Ok(Self { sum, logs, turns })
    }

    pub fn n(&self) -> usize {
        self.logs.len()
    }

    /// The phase of each m^(it), in turns, for t = `floor`.
    pub fn phases(&self, floor: &Integer, control: &Control) -> Result<Vec<Fixed>, ZetaError> {
        let floor = Ball::from(floor);
        let logarithms = self.sum.logarithms(PRECISION + floor.log2_magnitude().max(0) as u64, control)?;
        Ok(additive(&self.sum, logarithms.turns.iter().map(|turns| turns * &floor), control)?)
    }

    /// The phase of m^(−it) at `height` above the floor of `phases`.
    #[inline(always)]
    pub(super) fn phase(&self, index: usize, phases: &[Fixed], height: Coordinate) -> Fixed {
        phases[index].wrapping_add(fixed::scale(self.turns[index], height)).wrapping_neg()
    }

    /// log(m/R) to within three roundings, and (m/R)^(−`re`) to within 64·(1 + |`re`|) units.
    pub(super) fn log_and_size(&self, index: usize, re: Coordinate) -> (f64, Fixed) {
        let log = self.logs[index] - if re < 0 { self.logs[self.n() - 1] } else { 0 };
        let rough_log = fixed::to_f64(log);
        let vanishes = rough_log * coordinate_to_f64(re) > 124.0;
        (rough_log * LN_2, if vanishes { 0 } else { tables().exp2(-fixed::scale(log, re)) })
    }

    /// The same zero with about twice the digits, unless the step of Newton cannot be proved.
    /// See "Polishing a zero" in docs/proofs.md.
    pub(super) fn sharpen(&self, rough: &Found, phases: &[Fixed]) -> Option<Found> {
        let re = rough.near[0] + coordinate(rough.offset.re);
        let im = rough.near[1] + coordinate(rough.offset.im);
        let (mut sum, mut descent) = ([0; 2], Complex::ZERO);
        let (mut slope_bound, mut curvature) = (0.0, 0.0);
        for index in 0..self.n() {
            let (log, size) = self.log_and_size(index, re);
            if size != 0 {
                let term = tables().cos_sin(self.phase(index, phases, im)).map(|x| fixed::multiply(x, size));
                sum = [0, 1].map(|part| sum[part] + (term[part] >> HEADROOM));
                descent += Complex::new(fixed::to_f64(term[0]), fixed::to_f64(term[1])) * log;
                slope_bound += fixed::to_f64(size) * log.abs();
                curvature += fixed::to_f64(size) * log * log;
            }
        }
        let value = Complex::new(fixed::to_f64(sum[0]), fixed::to_f64(sum[1])) * f64::from(1 << HEADROOM);
        let (n, reach) = (self.n() as f64, coordinate_to_f64(re.abs() + im.abs()));
        // In units of the sum, a term errs by 2 in its truncation, and by under 1/8 for each unit of s.
        let term_errors = n * (3.0 + reach / 8.0) * 2f64.powi(HEADROOM as i32 - POINT as i32);
        let value_error = term_errors + 16.0 * ROUNDOFF * modulus(value);
        let slope_error = 2.0 * (n + 8.0) * ROUNDOFF * slope_bound + 16.0 * term_errors;
        // Within 1/32 of s, no term grows by as much as N^(1/32) < 2.
        let curvature = 2.0 * curvature + 512.0 * term_errors;

        // The zero is s − f(s)/m, where m is a mean of f′ on the way to it.
        let distance = rough.error + 2f64.powi(-62);
        let least_slope = modulus(descent) - slope_error - curvature * distance;
        if distance > 1.0 / 32.0 || least_slope <= modulus(descent) / 2.0 {
            return None;
        }
        let distance = distance.min(1.01 * (modulus(value) + value_error) / least_slope);
        let error =
            1.01 * (value_error + distance * (slope_error + curvature * distance / 2.0)) / least_slope;
        let isolation = 0.99 * rough.isolation - 2.0 * (rough.error + distance + error);
        (isolation > 8.0 * error).then(|| Found { near: [re, im], offset: value / descent, error, isolation })
    }
}

/// The completely additive function with these values at the primes, modulo 256.
fn additive(
    sum: &PartialSum,
    at_primes: impl Iterator<Item = Ball>,
    control: &Control,
) -> Result<Vec<Fixed>, Stop> {
    let at_primes = at_primes.map(|ball| control.check().map(|()| fixed::from_ball(&ball)));
    Ok(sum.primes.extend(&at_primes.collect::<Result<Vec<_>, _>>()?, 0, Fixed::wrapping_add))
}
