//! Distinct-degree decomposition by baby steps and giant steps (Kaltofen and Shoup 1998).
//!
//! With h_i = x^(q^i) mod f, an irreducible factor divides h_j − h_i exactly when its degree divides
//! j − i. So the baby steps h_0, …, h_l and the giant steps h_l, h_2l, … witness every degree, for
//! O(√n) compositions and n/2 products modulo f. The next giant steps are taken beside the products.

use std::ops::Range;

use reducta_algebra::binary::BinaryPoly;
use reducta_algebra::field::FiniteField;
use reducta_algebra::poly::{Composer, Modulus, Multiplier, Poly};
use reducta_arith::parallel::{PARALLEL_NANOS, join, map_items};
use reducta_arith::{Control, Stop};

use super::frobenius::Frobenius;
use super::sieve::{Goal, Ring, Sieve, early_round};
use super::{Parts, binary};
use reducta_arith::parallel::in_pool;

/// The most bytes in the baby steps.
const BABY_BYTES: usize = 1 << 28;
/// The most degrees for one gcd, unless a single giant step is longer.
const ROUND: usize = 128;

struct Dense<'a, F>(&'a F);

impl<F: FiniteField> Ring for Dense<'_, F> {
    type Poly = Poly<F>;

    fn degree(&self, a: &Poly<F>) -> usize {
        a.degree().unwrap_or(0)
    }

    fn gcd(&self, a: &Poly<F>, b: &Poly<F>, control: &Control) -> Result<Poly<F>, Stop> {
        a.gcd_within(b, self.0, control)
    }

    fn div(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        a.div(b, self.0)
    }
}

pub(super) fn sift<F: FiniteField>(
    f: &Poly<F>,
    goal: Goal,
    field: &F,
    control: &Control,
) -> Result<Parts<F>, Stop> {
    if field.order() == 2u32 {
        let parts = binary::sift(BinaryPoly::pack(f.coefficients(), field), goal, control)?;
        return Ok(parts.iter().map(|(part, degree)| (binary::unpack(part, field), *degree)).collect());
    }
    in_pool(8 * f.len() * f.len() * field.cost(), || {
        let mut sieve = Sieve::new(Dense(field), f.monic(field), goal, control);
        let (mut babies, mut giant) = (vec![Poly::x(field)], None);
        // The steps move to a smaller modulus whenever that shortens the transforms.
        while sieve.remaining() > 0 {
            let modulus = Modulus::new(&sieve.rest, field);
            let work = babies.len() * modulus.cost();
            let prepared = map_items(babies, work, &|baby| modulus.multiplier(baby));
            let mut steps = Steps { modulus: &modulus, babies: prepared, control };
            giant = match giant {
                None => steps.take_baby_steps(&mut sieve)?,
                Some(giant) => Some(modulus.reduce(&giant)),
            };
            if let Some(giant) = &mut giant {
                steps.take_giant_steps(&mut sieve, giant)?;
            }
            babies = steps.babies.iter().map(|baby| baby.poly().clone()).collect();
        }
        Ok(sieve.finish())
    })
}

struct Steps<'a, F: FiniteField> {
    modulus: &'a Modulus<F>,
    babies: Vec<Multiplier<F>>,
    control: &'a Control,
}

impl<F: FiniteField> Steps<'_, F> {
    /// Whether there is work left that suits this modulus.
    fn goes_on(&self, sieve: &Sieve<'_, Dense<'_, F>>) -> bool {
        let has_shrunk = 2 * sieve.rest_degree() <= self.modulus.degree().next_power_of_two();
        sieve.remaining() > 0 && !(has_shrunk && 16 * sieve.remaining() > sieve.rest_degree())
    }

    /// Returns the last baby step, once they are all taken.
    fn take_baby_steps(&mut self, sieve: &mut Sieve<'_, Dense<'_, F>>) -> Result<Option<Poly<F>>, Stop> {
        let (modulus, control) = (self.modulus, self.control);
        let mut frobenius = Frobenius::new(modulus, self.babies.get(1).map(Multiplier::poly), control)?;
        // The second largest factor ends the search, at 0.35·n on average.
        let (degrees, start) = (0.35 * modulus.degree() as f64, sieve.done);
        let uses = degrees.sqrt().ceil() as usize;
        let balance = (Composer::cost(modulus, uses) + 1.0) / (frobenius.cost(uses) + 1.0);
        let count =
            ((degrees * balance).sqrt().ceil() as usize).min(BABY_BYTES / modulus.multiplier_bytes()).max(2);
        let mut last = self.babies[sieve.done].poly().clone();
        while sieve.done < count {
            if !self.goes_on(sieve) {
                return Ok(None);
            }
            let (early, left) = (early_round(sieve.done), count - sieve.done);
            let round = (if 2 * early > left { left } else { early }).min(sieve.remaining());
            frobenius.reserve(sieve.done + round - start.max(1), control)?;
            let mut powers = Vec::with_capacity(round);
            for i in sieve.done..sieve.done + round {
                last = if i == 0 { frobenius.image.clone() } else { frobenius.apply(&last, control)? };
                powers.push(last.clone());
            }
            self.babies.extend(map_items(powers, round * modulus.cost(), &|power| modulus.multiplier(power)));
            sieve
                .advance(round, &|degrees| self.product(degrees, &|d| [&self.babies[d], &self.babies[0]]))?;
        }
        Ok(Some(last))
    }

    /// Keeps `giant` at the step for the degrees that are done.
    fn take_giant_steps(&self, sieve: &mut Sieve<'_, Dense<'_, F>>, giant: &mut Poly<F>) -> Result<(), Stop> {
        if !self.goes_on(sieve) {
            return Ok(());
        }
        let (modulus, stride) = (self.modulus, self.babies.len() - 1);
        let total = (2 * sieve.remaining() / 3).div_ceil(stride) * modulus.degree();
        let composer = Composer::new(modulus, self.babies[stride].poly(), total, self.control)?;
        let batch = ((modulus.degree() / 12).min(ROUND) / stride).max(1);
        let walk = |from: &Poly<F>, degrees: usize| {
            let mut steps: Vec<Multiplier<F>> = Vec::new();
            for _ in 0..degrees.div_ceil(stride).min(batch) {
                let next = composer.apply(steps.last().map_or(from, Multiplier::poly), self.control)?;
                steps.push(modulus.multiplier(next));
            }
            Ok(steps)
        };
        let work = batch * stride * modulus.cost();
        let looks_ahead = work >= PARALLEL_NANOS && rayon::current_num_threads() > 1;
        let mut ahead = Vec::new();
        while self.goes_on(sieve) {
            let giants = if ahead.is_empty() { walk(giant, sieve.remaining())? } else { ahead };
            giant.clone_from(giants[giants.len() - 1].poly());
            let (done, round) = (sieve.done, giants.len() * stride);
            let later = if looks_ahead { sieve.remaining().saturating_sub(round) } else { 0 };
            let pair =
                |d: usize| [&giants[(d - done - 1) / stride], &self.babies[d.next_multiple_of(stride) - d]];
            let (sifted, next) = join(
                work,
                || sieve.advance(round, &|degrees| self.product(degrees, &pair)),
                || walk(giant, later),
            );
            ahead = sifted.and(next)?;
        }
        Ok(())
    }

    /// The product of the differences of the `pair` of each degree.
    fn product<'m>(
        &self,
        degrees: Range<usize>,
        pair: &(dyn Fn(usize) -> [&'m Multiplier<F>; 2] + Sync),
    ) -> Result<Poly<F>, Stop> {
        let (modulus, work) = (self.modulus, degrees.len() * self.modulus.cost());
        if degrees.len() > 32 && work > 2 * PARALLEL_NANOS && rayon::current_num_threads() > 1 {
            let middle = degrees.start.midpoint(degrees.end);
            let (low, high) = join(
                work,
                || self.product(degrees.start..middle, pair),
                || self.product(middle..degrees.end, pair),
            );
            return Ok(modulus.mul(&low?, &high?));
        }
        let [first, second] = pair(degrees.start);
        degrees.skip(1).try_fold(first.poly().sub(second.poly(), modulus.field()), |product, degree| {
            self.control.check()?;
            let [b, c] = pair(degree);
            Ok(modulus.mul_by_difference(&product, b, c))
        })
    }
}
