//! Fixed point in 128-bit words: products, powers of two and points of the unit circle.
//!
//! A unit is 2^−120. Nothing depends on the platform's elementary functions: the tables come from balls,
//! and the rest is Taylor series whose first omitted term is below a unit.
//! See "The polynomial on a tile" in docs/proofs.md.

use malachite::base::num::conversion::traits::WrappingFrom;
use once_cell::race::OnceBox;
use reducta_arith::ball::{Ball, ComplexBall};

use super::Complex;

/// A number below 128 in size, in units of 2^−120. A phase is one in turns, whose whole part may wrap.
pub type Fixed = i128;
/// A real or imaginary part of s, in units of 2^−64.
pub type Coordinate = i128;

pub const POINT: u32 = 120;
const ONE: Fixed = 1 << POINT;
const TABLE_BITS: u32 = 8;
/// What a table leaves to the series.
const REMAINDER: Fixed = (ONE >> TABLE_BITS) - 1;

pub struct Tables {
    two_pi: Fixed,
    ln_2: Fixed,
    /// 1/k!.
    series: [Fixed; 16],
    circle: Vec<[Fixed; 2]>,
    rough_circle: Vec<Complex>,
    powers: Vec<Fixed>,
}

/// They are filled without a lock, which a fork could leave held for good.
pub fn tables() -> &'static Tables {
    static TABLES: OnceBox<Tables> = OnceBox::new();
    TABLES.get_or_init(|| Box::new(Tables::new()))
}

impl Tables {
    fn new() -> Self {
        let precision = 160;
        let two_pi = Ball::pi(precision).shifted(1);
        let ln_2 = Ball::integer(2).with_precision(precision).ln().expect("2 is positive");
        let [im, re] = two_pi.clone().shifted(-i64::from(TABLE_BITS)).sin_cos();
        let rotation = ComplexBall { re, im };
        let growth = ln_2.clone().shifted(-i64::from(TABLE_BITS)).exp().expect("the argument is small");
        let points = std::iter::successors(Some(Ball::integer(1).into()), |point| Some(point * &rotation));
        let circle: Vec<_> =
            points.take(1 << TABLE_BITS).map(|z| [from_ball(&z.re), from_ball(&z.im)]).collect();
        let powers = std::iter::successors(Some(Ball::integer(1)), |power| Some(power * &growth));
        Self {
            two_pi: from_ball(&two_pi),
            ln_2: from_ball(&ln_2),
            series: std::array::from_fn(|k| ONE / (1..=k as Fixed).product::<Fixed>()),
            rough_circle: circle.iter().map(|&[re, im]| Complex::new(to_f64(re), to_f64(im))).collect(),
            circle,
            powers: powers.take(1 << TABLE_BITS).map(|power| from_ball(&power)).collect(),
        }
    }

    /// The cosine and the sine of `phase` turns, each to within 32 units.
    pub fn cos_sin(&self, phase: Fixed) -> [Fixed; 2] {
        let angle = multiply(phase & REMAINDER, self.two_pi);
        let square = multiply(angle, angle);
        let (mut cos, mut sin) = (0, 0);
        for pair in self.series.chunks_exact(2).rev() {
            (cos, sin) = (pair[0] - multiply(cos, square), pair[1] - multiply(sin, square));
        }
        let (sin, [re, im]) = (multiply(sin, angle), self.circle[table_index(phase)]);
        [multiply(re, cos) - multiply(im, sin), multiply(re, sin) + multiply(im, cos)]
    }

    /// The point of the unit circle at `phase` turns, to within 8 roundings.
    #[inline(always)]
    pub fn rough_cos_sin(&self, phase: Fixed) -> Complex {
        let angle = ((phase & REMAINDER) >> 56) as i64 as f64 * (std::f64::consts::TAU / 2f64.powi(64));
        let square = angle * angle;
        let cos = 1.0 - square * (1.0 / 2.0 - square * (1.0 / 24.0 - square * (1.0 / 720.0)));
        let sin = angle * (1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * (1.0 / 5040.0))));
        self.rough_circle[table_index(phase)] * Complex::new(cos, sin)
    }

    /// 2^`exponent`, for an exponent from −127 to 1, to within 32 units.
    pub fn exp2(&self, exponent: Fixed) -> Fixed {
        let rest = multiply(exponent & REMAINDER, self.ln_2);
        let series = self.series[..12].iter().rev().fold(0, |sum, term| term + multiply(sum, rest));
        (multiply(series, self.powers[table_index(exponent)]) << 1) >> (1 - (exponent >> POINT)).min(127)
    }
}

#[inline(always)]
fn table_index(x: Fixed) -> usize {
    (x >> (POINT - TABLE_BITS)) as usize % (1 << TABLE_BITS)
}

/// The high and the low word, each as a wide integer.
#[inline(always)]
fn halves(x: i128) -> (i128, i128) {
    (i128::from((x >> 64) as i64), i128::from(x as u64))
}

/// a·b to within 2 units, for factors below 8 in size.
#[inline(always)]
pub fn multiply(a: Fixed, b: Fixed) -> Fixed {
    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
    let middle = a_high * b_low + a_low * b_high + ((a_low as u128 * b_low as u128) >> 64) as i128;
    ((a_high * b_high) << (128 - POINT)) + (middle >> (POINT - 64))
}

/// x·y to within a unit, modulo 256.
#[inline(always)]
pub fn scale(x: Fixed, y: Coordinate) -> Fixed {
    let ((x_high, x_low), (y_high, y_low)) = (halves(x), halves(y));
    let carry = ((x_low as u128 * y_low as u128) >> 64) as i128;
    x_high.wrapping_mul(y).wrapping_add(x_low * y_high).wrapping_add(carry)
}

/// `ball` modulo 256, to within 2 units. Its radius must be below a unit.
pub fn from_ball(ball: &Ball) -> Fixed {
    let (value, error) = ball.to_fixed(POINT.into());
    assert!(error <= 2u8, "the ball is too wide for the error bounds of fixed point");
    Fixed::wrapping_from(&value)
}

pub fn to_f64(x: Fixed) -> f64 {
    x as f64 / ONE as f64
}

/// `x`, rounded towards zero. It is exact from 2^−11 on.
pub fn coordinate(x: f64) -> Coordinate {
    (x * 2f64.powi(64)) as Coordinate
}

pub fn coordinate_to_f64(x: Coordinate) -> f64 {
    x as f64 / 2f64.powi(64)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::search::{ROUNDOFF, modulus};

    #[test]
    fn errors_are_within_their_bounds() {
        let exact = |x: Fixed| Ball::dyadic(x, -i64::from(POINT)).with_precision(300);
        let units = |x: Fixed, ball: &Ball| x.wrapping_sub(from_ball(ball)).abs();
        let (two_pi, ln_2) = (Ball::pi(300).shifted(1), exact(2 * ONE).ln().unwrap());
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for round in 0..1000 {
            // The end of a table's interval is the worst case for a series.
            let x = random.random::<Fixed>() | if round % 2 == 0 { REMAINDER } else { 0 };
            let y = random.random::<i128>() >> 40;
            assert!(units(multiply(x >> 4, y << 36), &(&exact(x >> 4) * &exact(y << 36))) <= 2);
            assert!(units(scale(x, y), &(&exact(x) * &Ball::dyadic(y, -64))) <= 1);
            let ([cos, sin], [true_sin, true_cos]) = (tables().cos_sin(x), (&exact(x) * &two_pi).sin_cos());
            assert!(units(cos, &true_cos) < 30 && units(sin, &true_sin) < 30);
            let rough_error = tables().rough_cos_sin(x) - Complex::new(to_f64(cos), to_f64(sin));
            assert!(modulus(rough_error) < 6.0 * ROUNDOFF);
            let exponent = (ONE / 2 - (x >> (1 + round % 9)).abs()) | REMAINDER;
            assert!(units(tables().exp2(exponent), &(&exact(exponent) * &ln_2).exp().unwrap()) < 30);
        }
    }
}
