//! The gamma function and the polylogarithms. See "Special functions" in docs/proofs.md.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{DivExact, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::Ball;
use crate::{Control, Integer, Natural, Rational, Stop};

/// The greatest size of an argument of Γ. Its value there is beyond the range of a formula.
const MAX_GAMMA_ARGUMENT: i64 = 1 << 16;
/// The least log₂ of the factor that each term of a polylogarithm must gain. It admits −2,000 ≤ x ≤ 0.9995.
const LEAST_GAIN: f64 = 1.0 / 16.0;

/// An argument as a quotient, so that multiplying by a short fraction takes linear time.
pub(super) struct Quotient {
    pub above: Ball,
    pub below: Ball,
}

impl Quotient {
    /// `value` is the number in `ball`, if it is known to be a fraction.
    pub fn new(ball: &Ball, value: Option<&Rational>) -> Self {
        match value.filter(|value| value.significant_bits() < ball.precision()) {
            Some(value) => {
                let above = Integer::from_sign_and_abs_ref(*value >= 0u8, value.numerator_ref());
                Self { above: Ball::integer(above), below: Ball::integer(value.denominator_ref()) }
            }
            None => Self { above: ball.clone(), below: Ball::integer(1) },
        }
    }
}

/// Γ(x), unless x is too large, too wide or too near a pole. `parts` is x too.
pub(super) fn gamma(x: &Ball, parts: &Quotient, control: &Control) -> Result<Option<Ball>, Stop> {
    let shift = i64::try_from(&x.round()).map_or(i64::MAX, |nearest| nearest.saturating_sub(2));
    if shift.unsigned_abs() > MAX_GAMMA_ARGUMENT as u64 || x.log2_radius() > -1 {
        return Ok(None);
    }
    let is_pole = (x - &Ball::integer(shift + 2)).contains_zero() && shift <= -2;
    if is_pole {
        return Ok(None);
    }
    let precision = x.precision() + 64;
    let one = Ball::integer(1).with_precision(precision);
    // y = x − shift lies from 1 to 3, and `at(k)` is y + k times the denominator.
    let [top, bottom] = [&parts.above, &parts.below].map(|part| part.clone().with_precision(precision));
    let at = |k: i64| (&top + &(&bottom * &Ball::integer(k - shift))).trimmed();
    let n = (precision as i64 + 80) * 7 / 10 + 1;
    let step = &bottom * &Ball::integer(n);
    // From the last term down, Σ nᵏ/((y + 1)…(y + k)) is above/below.
    let (mut above, mut below) = (one.clone(), one.clone());
    for k in (1..=3 * n).rev() {
        control.check()?;
        below = &below * &at(k);
        above = &below + &(&above * &step);
    }
    let y = &x.clone().with_precision(precision) - &Ball::integer(shift);
    let cut = Ball::integer(n).with_precision(precision);
    let series = || {
        let weight = (&(&y * &cut.ln()?) - &cut).exp()?;
        Some((&weight * &above).divide(&(&below * &y))?.widened(&Ball::dyadic(1, -(precision as i64))))
    };
    let mut rising = one.clone();
    for k in shift.min(0)..shift.max(0) {
        control.check()?;
        rising = &rising * &at(k);
    }
    let scale = bottom.pow(shift.unsigned_abs() as u32);
    Ok(series().and_then(|value| match shift >= 0 {
        true => (&value * &rising).divide(&scale),
        false => (&value * &scale).divide(&rising),
    }))
}

/// Liₛ(x) for s ≥ 1, unless x is too near 1, above it, or too far below 0. `value` is x, if that is a fraction.
pub(super) fn polylog(
    s: u32,
    x: &Ball,
    value: Option<&Rational>,
    control: &Control,
) -> Result<Option<Ball>, Stop> {
    let gap = &Ball::integer(1) - x;
    if gap.sign() != Some(Ordering::Greater) {
        return Ok(None);
    }
    // The derivative is at most 1 + 1/(1 − x).
    let [least, _] = gap.ends();
    let Some(change) = x.radius().divide(&least.with_precision(64)) else { return Ok(None) };
    let change = &change + &x.radius();
    if x.middle == 0u8 {
        return Ok(Some(Ball::integer(0).with_precision(x.precision()).widened(&change)));
    }
    let distance = (1.0 - 2.0 / x.to_f64()).abs().min(1e100);
    let gain = (distance + (distance * distance - 1.0).sqrt()).log2();
    if gain.is_nan() || gain < LEAST_GAIN {
        return Ok(None);
    }
    let n = ((x.precision() + 32) as f64 / gain) as u64 + 2;
    // The coefficients of Tₙ(1 − 2t) cancel up to 3n bits.
    let precision = x.precision() + 3 * n + 64;
    let Quotient { above, below } = Quotient::new(&x.midpoint(), value);
    let mut coefficient = Natural::ONE << (2 * n - 1);
    // With z = 1/x, `tail` is Σ cⱼ·z^(j − k) over j ≥ k, and `sum` gathers each tail over kˢ.
    let (mut tail, mut sum) = (Ball::integer(0).with_precision(precision), Ball::integer(0));
    let Some(z) = below.clone().with_precision(precision).divide(&above) else { return Ok(None) };
    for k in (0..=n).rev() {
        control.check()?;
        let multiple = if value.is_some() { (&tail * &below).over(&above) } else { &tail * &z };
        tail = &multiple + &Ball::integer(Integer::from_sign_and_abs_ref(k % 2 == 0, &coefficient));
        if k > 0 {
            sum = &sum + &tail.over(&Ball::integer(Natural::from(k).pow(s.into())));
            coefficient = (coefficient * Natural::from(k * (2 * k - 1)))
                .div_exact(Natural::from(2 * (n + k - 1) * (n - k + 1)));
        }
    }
    // The relative error is at most 1/|tail|, so twice that part of the sum covers it.
    let near = sum.divide(&tail).filter(|_| tail.abs().compare(&2.into()) == Some(Ordering::Greater));
    Ok(near.and_then(|near| Some(near.widened(&near.divide(&tail)?.shifted(1)).widened(&change))))
}

impl Ball {
    /// An exact ball without the zeros that end its midpoint.
    fn trimmed(self) -> Self {
        let zeros = self.middle.trailing_zeros().filter(|_| self.radius == 0u8).unwrap_or(0);
        Self { middle: self.middle >> zeros, exponent: self.exponent + zeros as i64, ..self }
    }

    /// The quotient by an exact ball other than zero, in linear time if that is short.
    fn over(&self, divisor: &Self) -> Self {
        debug_assert!(divisor.radius == Natural::ZERO);
        let size = divisor.middle.unsigned_abs_ref();
        let shift = size.significant_bits() + self.precision.saturating_sub(self.middle.significant_bits());
        let radius = (&self.radius << shift) / size + Natural::from(2u8);
        let exponent = self.exponent - divisor.exponent - shift as i64;
        Self::new((&self.middle << shift) / &divisor.middle, radius, exponent, self.precision)
    }
}
