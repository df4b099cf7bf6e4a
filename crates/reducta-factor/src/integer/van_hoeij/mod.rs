//! Recombination as a knapsack (van Hoeij 2002), fed gradually with the coefficients of logarithmic
//! derivatives (Hart, van Hoeij and Novocin 2011).
//!
//! The map g ↦ f·g'/g turns products into sums, and takes a true factor to a polynomial with small
//! coefficients. So the true factors are among the short 0-1 vectors of a lattice. The invariant is that
//! the lattice holds all of them. Modular factors that none of its vectors tells apart then belong to
//! one irreducible factor, and once each such class gives a divisor of f, the work is done.
//!
//! The precision starts far below Mignotte's bound and doubles when its bits are used up. It takes
//! polynomial time (Belabas, van Hoeij, Klüners and Steel 2009).

mod columns;
mod knapsack;
mod rebuild;

use malachite::base::num::arithmetic::traits::PowerOf2;
use reducta_arith::{Integer, Natural, Stop};

use super::hensel::Lifter;
use super::modular::Modular;
use super::{Job, Method, Step, bounds};
use columns::Columns;
use knapsack::Knapsack;

/// The unused columns that classes must satisfy before their factors are rebuilt. An untuned estimate,
/// which affects `bench/factor.py`.
const CONFIRMATIONS: usize = 6;
/// The fewest bits for which a column is worth a coordinate. An untuned estimate, which affects
/// `bench/factor.py`.
const LEAST_BITS: u64 = 16;
/// From so many modular factors on, it pays to look for those that need no recombining. An untuned
/// estimate, which affects `bench/factor.py`.
const MANY_FACTORS: usize = 32;

struct Solver<'a> {
    f: &'a [Integer],
    modular: &'a Modular,
    /// The positions of the modular factors. The last is never lifted: a true factor that needs it is
    /// the cofactor of one that does not.
    order: Vec<usize>,
    lifter: Lifter<'a>,
    /// The bound on each coefficient of a logarithmic derivative, in bits, and the order of their use.
    bounds: Vec<u64>,
    schedule: Vec<usize>,
    /// The classes that last failed to give factors.
    refuted: Vec<Vec<usize>>,
}

pub(super) fn recombine(f: &[Integer], modular: &Modular, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    let (prime, factors, r) = (&modular.prime, &modular.factors, modular.factors.len());
    let mut order: Vec<usize> = (0..r).collect();
    // The low coefficients need a constant term that is a unit. Otherwise the longest factor is left out.
    if let Some(x) = factors.iter().position(|g| g.coefficient(0) == 0u8) {
        order[x..].rotate_left(1);
    }
    let lifter = Lifter::new(f, prime, 1, order[..r - 1].iter().map(|&i| factors[i].clone()).collect());
    let bounds = bounds::logarithmic_derivative_bits(f);
    let schedule = columns::schedule(&bounds);
    let mut solver = Solver { f, modular, order, lifter, bounds, schedule, refuted: Vec::new() };
    if r >= MANY_FACTORS
        && let Some(factors) = solver.peel(job)?
    {
        return Ok(factors);
    }
    let mut knapsack = Knapsack::new(r);
    let mut bits = solver.bound_at(1 + r / 8) + 32 + r as u64 / 2;
    loop {
        solver.lift(bits, job)?;
        if let Some(factors) = solver.use_precision(&mut knapsack, job)? {
            return Ok(factors);
        }
        bits += bits - solver.bound_at(0);
    }
}

impl Solver<'_> {
    fn bound_at(&self, position: usize) -> u64 {
        self.bounds[self.schedule[position.min(self.schedule.len() - 1)]]
    }

    fn lift(&mut self, bits: u64, job: &mut Job) -> Result<(), Stop> {
        self.lifter.lift(self.modular.prime.exponent_above(&Natural::power_of_2(bits)), job)
    }

    /// If many modular factors are true factors by themselves, takes them out and solves the rest.
    fn peel(&mut self, job: &mut Job) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
        self.lift(self.bound_at(1) + 2 * LEAST_BITS, job)?;
        let (ring, r) = (self.lifter.ring(job.control), self.order.len());
        let mut columns =
            Columns::new(self.f, self.lifter.factors(), &ring, &self.bounds, &self.schedule, LEAST_BITS);
        let (mut classes, mut others) = (Vec::new(), Vec::new());
        for i in 0..r {
            if i < r - 1 && columns.confirm(&[vec![i]], 4 * CONFIRMATIONS)? {
                classes.push(vec![i]);
            } else {
                others.push(i);
            }
        }
        if classes.len() < r / 4 {
            return Ok(None);
        }
        let singles = classes.len();
        classes.push(others);
        let Some(mut factors) = self.rebuild(&classes, singles, job)? else { return Ok(None) };
        let left: Vec<_> =
            self.indices(&classes[singles]).into_iter().map(|i| self.modular.factors[i].clone()).collect();
        let rest = factors.swap_remove(singles);
        let modular = Modular {
            prime: self.modular.prime.clone(),
            factors: left,
            degrees: self.modular.degrees.clone(),
        };
        factors.extend(modular.recombine(&rest, Method::VanHoeij, job)?);
        Ok(Some(factors))
    }

    /// Feeds in every column that has bits to give at the present precision.
    fn use_precision(
        &mut self,
        knapsack: &mut Knapsack,
        job: &mut Job,
    ) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
        let (control, r) = (job.control, self.order.len());
        let ring = self.lifter.ring(control);
        let least_bits = LEAST_BITS + r as u64 / 16;
        let mut columns =
            Columns::new(self.f, self.lifter.factors(), &ring, &self.bounds, &self.schedule, least_bits);
        // The engine's own progress would hide that of the knapsack.
        let quiet = control.clone().with_progress(|_| {});
        let (mut position, mut feed, mut is_new) = (0, None, true);
        loop {
            if std::mem::take(&mut is_new) {
                let classes = knapsack.classes();
                if classes != self.refuted && columns.confirm(&classes, position + CONFIRMATIONS)? {
                    if let Some(factors) = self.rebuild(&classes, classes.len(), job)? {
                        return Ok(Some(factors));
                    }
                    self.refuted = classes;
                }
            }
            control.check()?;
            let Some(column) = columns.get(position)? else { return Ok(None) };
            if knapsack.is_satisfied_by(column, &ring) {
                (position, feed) = (position + 1, None);
                continue;
            }
            let current = feed.get_or_insert_with(|| knapsack.open(column, &ring));
            let before = knapsack.rank();
            knapsack.feed(current, &quiet)?;
            let (bits, most_factors) = (current.bits(), r.min(knapsack.rank() + 1));
            job.trace(|| Step::Knapsack {
                coefficient: column.coefficient,
                bound: column.bound,
                bits,
                most_factors,
            });
            control.report("recombining", 1.0 - most_factors as f64 / r as f64);
            is_new = knapsack.rank() < before;
            if current.is_spent() {
                (position, feed) = (position + 1, None);
            }
        }
    }

    /// The members of a class, as positions among the modular factors.
    fn indices(&self, class: &[usize]) -> Vec<usize> {
        let mut indices: Vec<usize> = class.iter().map(|&i| self.order[i]).collect();
        indices.sort_unstable();
        indices
    }

    /// The factors that the classes give, if all do. The first `irreducible` are known to be so.
    fn rebuild(
        &self,
        classes: &[Vec<usize>],
        irreducible: usize,
        job: &mut Job,
    ) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
        let degree =
            |class: &Vec<usize>| class.iter().map(|&i| self.modular.factors[self.order[i]].degree()).sum();
        let degrees: Vec<usize> = classes.iter().map(degree).collect();
        let factors = rebuild::factors(self.f, self.modular, &self.lifter, classes, &degrees, job)?;
        for (class, factor) in classes.iter().zip(factors.iter().flatten()).take(irreducible) {
            job.trace(|| Step::Factor { indices: self.indices(class), polynomial: factor.clone() });
        }
        Ok(factors)
    }
}
