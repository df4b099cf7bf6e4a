//! From an isolated zero to its digits, and its place in or out of a rectangle.
//!
//! A zero z satisfies z = s − f(s)/m, for any s and a mean m of f′ on the way from s to z. So a ball about
//! z gives one about f′, and that a smaller ball about the same z (Moore's interval Newton method).
//! See "Polishing a zero" in docs/proofs.md.

use std::cmp::Ordering;
use std::f64::consts::{LN_10, LOG2_10};

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, ComplexBall, Decimal};
use reducta_arith::{Control, Integer, Rational};

use super::zoom::{Group, Zoom};
use super::{Find, Found, Strip};
use crate::sum::{bits_of, whole_bits};
use crate::{Rectangle, Zero, ZetaError};

/// A zero that this many more bits cannot part from an edge, or from a tie in rounding, is on it.
const TIE_BITS: u64 = 256;
/// The bound on f″ holds within 2 to minus this power of a point.
const LEAST_NEWTON_BITS: i64 = 7;

pub(crate) struct Polisher<'a> {
    pub strip: &'a Strip,
    pub rectangle: &'a Rectangle,
    pub digits: u32,
    pub control: &'a Control,
}

impl Polisher<'_> {
    /// The zero or cluster, unless it is outside the rectangle.
    pub fn polish(&self, find: &Find) -> Result<Option<Zero>, ZetaError> {
        self.control.check()?;
        let (mut zero, log10_isolation) = match find {
            Find::Simple(found) => (self.ball(found), found.isolation.log10()),
            Find::Zoomed(group) => (self.ball_about(group), group.isolation.approx_log() / LN_10),
        };
        // The printed disc must lie in the one that isolates the zero.
        let digits = self.digits.max((1.0 / LOG2_10 - log10_isolation).ceil() as u32);
        if let Find::Zoomed(group) = find
            && group.count > 1
        {
            return Ok(self.cluster(&zero, group.count, digits));
        }
        let Rectangle { re, im } = self.rectangle;
        let edge_bits = re.iter().chain(im).map(|edge| edge.denominator_ref().significant_bits()).max();
        let last_bits = (bits_of(digits).max(edge_bits.unwrap_or(0)) + TIE_BITS) as i64;
        loop {
            let Some(on_boundary) = self.may_touch_edge(&zero) else { return Ok(None) };
            let accuracy = -zero.log2_radius();
            let is_final = accuracy >= last_bits;
            let round = |part: &Ball| {
                part.to_decimal(digits).or_else(|| is_final.then(|| part.nearest_decimal(digits)))
            };
            if (is_final || !on_boundary)
                && let (Some(re), Some(im)) = (round(&zero.re), round(&zero.im))
            {
                return Ok(Some(Zero { re, im, radius: Decimal::unit(digits), on_boundary, count: 1 }));
            }
            let enough = bits_of(digits) as i64 + 16;
            zero = match self.newton(&zero, if accuracy < enough { enough } else { last_bits })? {
                Some(sharper) => sharper,
                None => self.zoom(&zero)?.ok_or_else(|| self.strip.unresolved(find.height()))?,
            };
        }
    }

    /// The `count` zeros in `ball`, with no more `digits` than leave them all in the printed disc.
    fn cluster(&self, ball: &ComplexBall, count: u32, digits: u32) -> Option<Zero> {
        // In each part the radius is then below 1/8 of a unit, and the rounding 1/2, and √2·5/8 < 1.
        let digits = digits.min(((-ball.log2_radius() - 3) as f64 / LOG2_10) as u32);
        let on_boundary = self.may_touch_edge(ball)?;
        let [re, im] = [&ball.re, &ball.im].map(|part| part.nearest_decimal(digits));
        Some(Zero { re, im, radius: Decimal::unit(digits), on_boundary, count })
    }

    /// Whether `ball` is not wholly inside the open rectangle, unless it is wholly outside the closed one.
    fn may_touch_edge(&self, ball: &ComplexBall) -> Option<bool> {
        let sides = [(&ball.re, &self.rectangle.re), (&ball.im, &self.rectangle.im)]
            .map(|(part, [low, high])| [part.compare(low), part.compare(high).map(Ordering::reverse)]);
        let is_outside = sides.as_flattened().contains(&Some(Ordering::Less));
        (!is_outside).then_some(sides != [[Some(Ordering::Greater); 2]; 2])
    }

    fn ball_about(&self, Group { centre: [re, im], error, .. }: &Group) -> ComplexBall {
        let error = Ball::rational(error, 64);
        let bits = (64 - error.log2_magnitude()).max(64) as u64;
        let part = |x: &Rational| Ball::rational(x, bits + whole_bits(x)).widened(&error);
        ComplexBall { re: part(re), im: part(&(im + Rational::from(&self.strip.floor))) }
    }

    /// A smaller ball about `zero`, for one whose neighbours make f′ too small for the step of Newton.
    fn zoom(&self, zero: &ComplexBall) -> Result<Option<ComplexBall>, ZetaError> {
        let shift = 64 - zero.log2_radius();
        let [re, im] = [&zero.re, &zero.im].map(|part| Rational::from(part.to_fixed(shift).0) >> shift);
        let centre = [re, im - Rational::from(&self.strip.floor)];
        let group =
            Zoom { function: self.strip, control: self.control }.shrink(&centre, zero.log2_radius())?;
        Ok(group.map(|group| self.ball_about(&group)).filter(|ball| ball.log2_radius() < zero.log2_radius()))
    }

    fn ball(&self, found: &Found) -> ComplexBall {
        let part = |near: Integer, offset: f64| {
            let precision = near.significant_bits() + 128;
            let near = Ball::dyadic(near, -64).with_precision(precision);
            (&near + &Ball::from_f64(offset)).widened(&Ball::from_f64(found.error))
        };
        ComplexBall {
            re: part(found.near[0].into(), found.offset.re),
            im: part((&self.strip.floor << 64u8) + Integer::from(found.near[1]), found.offset.im),
        }
    }

    /// A smaller ball about `zero`, on the way to a radius of 2^−`goal`, if the step gives one.
    fn newton(&self, zero: &ComplexBall, goal: i64) -> Result<Option<ComplexBall>, ZetaError> {
        let (terms, accuracy) = (&self.strip.terms, -zero.log2_radius());
        if accuracy < LEAST_NEWTON_BITS {
            return Ok(None);
        }
        let n = terms.n();
        let precision = goal.min(2 * accuracy).max(64) as u64 + 4 * u64::from(n.ilog2()) + 32;
        let centre = zero.map(|part| {
            part.midpoint()
                .with_precision(part.precision().max(part.log2_magnitude().max(0) as u64 + precision))
        });
        let jet = terms.sum.at(&centre, precision, self.control)?;
        // |f″| ≤ N·log²N·max(1, N^(−Re s)), and the way is shorter than twice the radius of a part.
        let largest_term = ((0.01 - centre.re.to_f64()).max(0.0) * (n as f64).log2()).ceil() as i64;
        let curvature = Ball::integer(n * (n.ilog2() as usize + 1).pow(2)).shifted(largest_term);
        let spread = curvature.shifted(1 - accuracy);
        let step = jet.value.divide(&jet.descent.map(|part| part.widened(&spread)));
        Ok(step.map(|step| &centre + &step).filter(|sharper| -sharper.log2_radius() > accuracy))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::{Columns, Terms};

    #[test]
    fn the_bounds_in_doubles_and_in_words_hold() {
        let (control, rectangle) =
            (&Control::new(), &Rectangle { re: Default::default(), im: Default::default() });
        for (n, tiles) in [(2, 40), (9, 60), (45, 40), (300, 12)] {
            let terms = Terms::new(n, control).unwrap();
            let columns = Columns::new(&terms, [-1e3, 2.0], control).unwrap();
            let strip = &Strip { terms: terms.into(), columns, floor: Integer::from(n) << 70u8, height: 1 };
            let polisher = Polisher { strip, rectangle, digits: 0, control };
            let phases = strip.terms.phases(&strip.floor, control).unwrap();
            let tiles = strip.columns.iter().flat_map(|column| (0..tiles).map(move |tile| (column, tile)));
            let found =
                tiles.flat_map(|(column, tile)| column.scan(&strip.terms, &phases, tile, &mut Vec::new()));
            let checked = found.take(25).inspect(|rough| {
                let sharp = strip.terms.sharpen(rough, &phases).unwrap();
                let zero = (0..2)
                    .fold(polisher.ball(&sharp), |zero, _| polisher.newton(&zero, 250).unwrap().unwrap());
                for found in [rough, &sharp] {
                    let gap = &polisher.ball(found).map(Ball::midpoint) - &zero;
                    assert!(gap.re.to_f64().hypot(gap.im.to_f64()) <= found.error, "N = {n}: {found:?}");
                }
                assert!(sharp.error < 1e-20, "N = {n}: {sharp:?}");
            });
            assert!(checked.count() > 0);
        }
    }
}
