//! Howgrave-Graham's lattices, and the integers that they leave as possible roots.

use malachite::base::num::arithmetic::traits::{DivExact, DivRound, Gcd, ModInverse, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use reducta_algebra::poly::integer::mul;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::integer_roots::integer_roots;
use super::plan::{Plan, Shape};
use crate::DiophantineError;
use crate::reduce::reduce;

pub struct Problem<'a> {
    pub f: &'a [Integer],
    pub modulus: &'a Natural,
    pub bound: &'a Natural,
    pub least_divisor: &'a Natural,
    pub control: &'a Control,
}

impl Problem<'_> {
    /// Integers among which are all the roots.
    pub fn candidates(&self) -> Result<Vec<Integer>, DiophantineError> {
        let leading = self.f[self.f.len() - 1].unsigned_abs_ref();
        let Some(inverse) = leading.mod_inverse(self.modulus) else {
            return Err(DiophantineError::LeadingCoefficient(leading.gcd(self.modulus)));
        };
        let monic: Vec<Integer> =
            self.f.iter().map(|c| (c.unsigned_abs_ref() * &inverse % self.modulus).into()).collect();
        let shape = Shape::new(monic.len() - 1, self.modulus, self.least_divisor);
        // The plan rests on how LLL does in practice, so it may have to be made again with more margin.
        let mut margin = 0.0;
        loop {
            let plan = shape.plan(self.bound, margin)?;
            if let Some(candidates) = self.follow(&plan, &monic)? {
                return Ok(candidates);
            }
            margin = 2.0 * margin + 1.0;
        }
    }

    /// The candidates, unless some piece yields no vector that is short enough.
    fn follow(&self, plan: &Plan, monic: &[Integer]) -> Result<Option<Vec<Integer>>, Stop> {
        let reach = self.bound.div_round(Natural::from(2 * plan.side_pieces + 1), RoundingMode::Ceiling).0;
        let reach = Integer::from(reach);
        let scales: Vec<Integer> = (0..plan.rank).map(|j| (&reach).pow(j as u64)).collect();
        let threshold = self.least_divisor.pow(plan.power as u64);
        let roots_in = |basis: &Matrix<Integer>, piece: i64| {
            let is_short =
                |row: &&[Integer]| row.iter().map(Integer::unsigned_abs_ref).sum::<Natural>() < threshold;
            let Some(row) = basis.rows().find(is_short) else { return Ok(None) };
            let g: Vec<Integer> = row.iter().zip(&scales).map(|(c, scale)| c.div_exact(scale)).collect();
            let centre = &reach * Integer::from(2 * piece);
            let roots = integer_roots(g, &reach, self.control)?;
            Ok(Some(roots.into_iter().map(|root| root + &centre).collect::<Vec<_>>()))
        };
        let middle = reduce(self.lattice(plan, monic, &scales)?, self.control)?;
        let Some(roots) = roots_in(&middle, 0)? else { return Ok(None) };
        let walk = |direction: i64| -> Result<Option<Vec<Integer>>, Stop> {
            let (mut basis, mut roots) = (middle.clone(), Vec::new());
            for piece in 1..=plan.side_pieces as i64 {
                basis = reduce(basis.rows().map(|row| shifted(row, direction)).collect(), self.control)?;
                let Some(more) = roots_in(&basis, direction * piece)? else { return Ok(None) };
                roots.extend(more);
                self.control.report("searching", piece as f64 / plan.side_pieces as f64);
            }
            Ok(Some(roots))
        };
        if plan.side_pieces == 0 {
            return Ok(Some(roots));
        }
        let (left, right) = rayon::join(|| walk(-1), || walk(1));
        Ok(left?.zip(right?).map(|(left, right)| [left, roots, right].concat()))
    }

    /// Howgrave-Graham's triangular basis.
    fn lattice(&self, plan: &Plan, monic: &[Integer], scales: &[Integer]) -> Result<Vec<Vec<Integer>>, Stop> {
        let degree = monic.len() - 1;
        let (mut rows, mut power) = (Vec::new(), vec![Integer::ONE]);
        for i in 0..=plan.power {
            let multiplier = Integer::from(self.modulus.pow((plan.power - i) as u64));
            let multiple: Vec<Integer> = power.iter().map(|c| c * &multiplier).collect();
            for shift in 0..if i < plan.power { degree } else { plan.rank - degree * plan.power } {
                self.control.check()?;
                let entry =
                    |j: usize| j.checked_sub(shift).and_then(|k| multiple.get(k)).map(|c| c * &scales[j]);
                rows.push((0..plan.rank).map(|j| entry(j).unwrap_or(Integer::ZERO)).collect());
            }
            power = mul(&power, monic);
        }
        Ok(rows)
    }
}

/// g(y + 2) or g(y − 2), by the sign of `direction`.
fn shifted(g: &[Integer], direction: i64) -> Vec<Integer> {
    let (mut g, step) = (g.to_vec(), Integer::from(2 * direction));
    for first in (0..g.len() - 1).rev() {
        for k in first..g.len() - 1 {
            let carried = &g[k + 1] * &step;
            g[k] += carried;
        }
    }
    g
}
