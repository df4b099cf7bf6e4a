//! Howgrave-Graham's lattices, and the integers that they leave as possible roots.

use malachite::base::num::arithmetic::traits::{DivExact, DivRound, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use reducta_algebra::poly::integer::mul;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::finds::Finds;
use super::integer_roots::integer_roots;
use super::monic::Monic;
use super::plan::{Plan, Size};
use crate::reduce::reduce;

pub struct Lattices<'a> {
    pub monic: &'a Monic,
    pub finds: &'a Finds<'a>,
    pub control: &'a Control,
}

impl Lattices<'_> {
    /// Examines the roots up to `reach` of the shortest polynomial of one lattice, however long it is.
    pub fn probe(&self, size: Size, reach: &Natural) -> Result<(), Stop> {
        let scales = scales(reach, size.rank);
        let basis = reduce(self.basis(size, &scales)?, self.control)?;
        let shortest = basis.rows().min_by_key(|row| absolute_sum(row)).expect("the rank is at least 2");
        self.examine(shortest, &scales, 0)
    }

    /// Examines every root up to `bound` modulo a divisor from `least_divisor` on, and says whether that is
    /// proved. It is not if some piece yields no vector that is short enough.
    /// See "Small roots" in docs/proofs.md.
    pub fn cover(&self, plan: &Plan, bound: &Natural, least_divisor: &Natural) -> Result<bool, Stop> {
        let reach = bound.div_round(Natural::from(2 * plan.side_pieces + 1), RoundingMode::Ceiling).0;
        let scales = scales(&reach, plan.size.rank);
        let threshold = least_divisor.pow(plan.size.power as u64);
        let settles = |basis: &Matrix<Integer>, piece: i64| {
            let short = basis.rows().find(|row| absolute_sum(row) < threshold);
            short.map_or(Ok(false), |row| self.examine(row, &scales, piece).map(|()| true))
        };
        let middle = reduce(self.basis(plan.size, &scales)?, self.control)?;
        if !settles(&middle, 0)? {
            return Ok(false);
        } else if plan.side_pieces == 0 {
            return Ok(true);
        }
        let walk = |direction: i64| -> Result<bool, Stop> {
            let mut basis = middle.clone();
            for piece in 1..=plan.side_pieces as i64 {
                basis = reduce(basis.rows().map(|row| shifted(row, direction)).collect(), self.control)?;
                if !settles(&basis, direction * piece)? {
                    return Ok(false);
                }
                self.control.report("searching", piece as f64 / plan.side_pieces as f64);
            }
            Ok(true)
        };
        let (left, right) = rayon::join(|| walk(-1), || walk(1));
        Ok(left? & right?)
    }

    /// Examines the integer roots, within its piece, of the polynomial that `row` stands for.
    fn examine(&self, row: &[Integer], scales: &[Integer], piece: i64) -> Result<(), Stop> {
        let g: Vec<Integer> = row.iter().zip(scales).map(|(c, scale)| c.div_exact(scale)).collect();
        let reach = &scales[1];
        let centre = reach * Integer::from(2 * piece);
        for root in integer_roots(g, reach, self.control)? {
            self.finds.examine(root + &centre);
        }
        Ok(())
    }

    /// Howgrave-Graham's triangular basis.
    fn basis(&self, size: Size, scales: &[Integer]) -> Result<Vec<Vec<Integer>>, Stop> {
        let degree = self.monic.degree();
        let (mut rows, mut power) = (Vec::new(), vec![Integer::ONE]);
        for i in 0..=size.power {
            let multiplier = Integer::from((&self.monic.modulus).pow((size.power - i) as u64));
            let multiple: Vec<Integer> = power.iter().map(|c| c * &multiplier).collect();
            for shift in 0..if i < size.power { degree } else { size.rank - degree * size.power } {
                self.control.check()?;
                let entry =
                    |j: usize| j.checked_sub(shift).and_then(|k| multiple.get(k)).map(|c| c * &scales[j]);
                rows.push((0..size.rank).map(|j| entry(j).unwrap_or(Integer::ZERO)).collect());
            }
            power = mul(&power, &self.monic.coefficients);
        }
        Ok(rows)
    }
}

/// The powers of `reach`, by which the columns are multiplied.
fn scales(reach: &Natural, rank: usize) -> Vec<Integer> {
    (0..rank).map(|j| reach.pow(j as u64).into()).collect()
}

fn absolute_sum(row: &[Integer]) -> Natural {
    row.iter().map(Integer::unsigned_abs_ref).sum()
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
