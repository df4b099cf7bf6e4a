//! The coefficients of the logarithmic derivatives f·g'/g of lifted factors g, a column at a time.
//!
//! The bounds are least at the two ends, and there each coefficient needs only the same end of f and
//! of g. So short power series give the few columns that are used.

use malachite::base::num::arithmetic::traits::ModInverse;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Integer, Natural, Stop};

use crate::integer::residues::{Residue, Ring};

/// The terms of a series at first. Their number doubles when more are needed. An untuned estimate, which
/// affects `bench/factor.py`.
const FIRST_TERMS: usize = 8;

/// One coefficient of the logarithmic derivative of each lifted factor.
pub(super) struct Column {
    pub coefficient: usize,
    pub values: Vec<Natural>,
    /// For a true factor, the sum of the values is congruent to an integer of size at most 2^`bound`.
    pub bound: u64,
}

pub(super) struct Columns<'a> {
    f: &'a [Integer],
    factors: Vec<&'a Residue>,
    ring: &'a Ring<'a>,
    bounds: &'a [u64],
    schedule: &'a [usize],
    /// From the low end and from the high end: a series for each factor, and their number of terms.
    series: [(Vec<Residue>, usize); 2],
    known: Vec<Column>,
}

/// The coefficients in the order of use: from both ends, by rising bound. The highest says nothing.
pub(super) fn schedule(bounds: &[u64]) -> Vec<usize> {
    let mut left = 0..bounds.len() - 1;
    let next = || {
        if left.is_empty() || bounds[left.start] < bounds[left.end - 1] {
            left.next()
        } else {
            left.next_back()
        }
    };
    std::iter::from_fn(next).collect()
}

impl<'a> Columns<'a> {
    /// Offers the columns of `schedule` whose bound is at least `least_bits` below the modulus.
    pub fn new(
        f: &'a [Integer],
        factors: Vec<&'a Residue>,
        ring: &'a Ring<'a>,
        bounds: &'a [u64],
        schedule: &'a [usize],
        least_bits: u64,
    ) -> Self {
        let bits = ring.modulus.significant_bits();
        let usable = schedule.iter().take_while(|&&j| bounds[j] + least_bits < bits).count();
        Self {
            f,
            factors,
            ring,
            bounds,
            schedule: &schedule[..usable],
            series: Default::default(),
            known: Vec::new(),
        }
    }

    /// The column at this position of the schedule, if it is on offer.
    pub fn get(&mut self, position: usize) -> Result<Option<&Column>, Stop> {
        while self.known.len() <= position
            && let Some(&coefficient) = self.schedule.get(self.known.len())
        {
            let from_top = self.bounds.len() - 1 - coefficient;
            let (end, term) = if coefficient < from_top { (0, coefficient) } else { (1, from_top) };
            if term >= self.series[end].1 {
                let terms = (2 * term).max(FIRST_TERMS).min(self.bounds.len());
                self.series[end] = (self.expand(end == 1, terms)?, terms);
            }
            let values = self.series[end].0.iter().map(|series| series.coefficient(term)).collect();
            self.known.push(Column { coefficient, values, bound: self.bounds[coefficient] });
        }
        Ok(self.known.get(position))
    }

    fn expand(&self, is_top: bool, terms: usize) -> Result<Vec<Residue>, Stop> {
        let ring = self.ring;
        let exponents =
            |len: usize, count: usize| (0..len.min(count)).map(move |i| if is_top { len - 1 - i } else { i });
        let f = ring.image(exponents(self.f.len(), terms).map(|i| &self.f[i]));
        let series = |index: usize| {
            let g = self.factors[index];
            let first = g.coefficient(if is_top { g.degree() } else { 0 });
            let unit = first.mod_inverse(&ring.modulus).expect("x is not among the lifted factors");
            let scaled = || exponents(g.len(), terms + 1).map(|i| (i, g.coefficient(i) * &unit));
            let slope = ring.collect(scaled().filter(|(i, _)| *i > 0).map(|(i, c)| c * Natural::from(i)));
            let inverse = ring.inverse_series(&ring.collect(scaled().map(|(_, c)| c)), terms)?;
            ring.mul_part(&ring.mul_part(&slope, &inverse, 0..terms)?, &f, 0..terms)
        };
        map_indices(self.factors.len(), 4 * ring.cost(terms * self.factors.len()), series)
            .into_iter()
            .collect()
    }

    /// Whether the classes could be true factors, by the first `count` columns.
    pub fn confirm(&mut self, classes: &[Vec<usize>], count: usize) -> Result<bool, Stop> {
        let (ring, lifted) = (self.ring, self.factors.len());
        // The class of the factor that is not lifted is the cofactor of the others.
        let classes = || classes.iter().filter(|class| !class.contains(&lifted));
        if classes().next().is_none() {
            return Ok(true);
        }
        for position in 0..count {
            let Some(column) = self.get(position)? else { break };
            let sum = |class: &Vec<usize>| ring.centred(class.iter().map(|&i| &column.values[i]).sum());
            if classes().any(|class| sum(class).significant_bits() > column.bound + 1) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
