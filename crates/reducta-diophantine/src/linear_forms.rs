//! Kronecker's problem for several multipliers.
//!
//! The lattice holds (Σⱼ qⱼαⱼᵢ − pᵢ − tβᵢ, c·qⱼ, t·L) for integers qⱼ, pᵢ and t, and a large L. As in
//! [`approximation`](crate::approximation), c falls step by step, each reduction starts from the last, and balls
//! verify every error.

use malachite::base::num::arithmetic::traits::{Abs, Floor, ShrRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::Nearest;
use reducta_arith::ball::{Ball, Decimal, Decimals, Real, formula_of};
use reducta_arith::{Control, Integer, Matrix, Rational};

use crate::approximation::{MAX_BITS, outruns_digits};
use crate::error::require_at_most;
use crate::reduce::reduce;
use crate::{DiophantineError, MAX_NUMBERS};

/// c is 2 to this power in the integer lattice, which keeps the rounding of the αⱼᵢ far below ε.
const GUARD_BITS: u64 = 40;
/// The bits by which the search goes beyond the size at which a solution is expected. An untuned estimate.
const EXTRA_BITS: f64 = 1024.0;

/// Integers for which every Σⱼ qⱼαⱼᵢ − βᵢ is near pᵢ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinearApproximation {
    /// The multipliers, which are not all zero.
    pub q: Vec<Integer>,
    /// The nearest integers.
    pub p: Vec<Integer>,
    /// A proved bound on every |Σⱼ qⱼαⱼᵢ − βᵢ − pᵢ|. It is at most ε.
    pub error: Decimal,
}

impl LinearApproximation {
    /// Whether the uncertainty of one of the `numbers`, times its multiplier, may be above `epsilon`. The result then
    /// holds only for their decimals as written.
    pub fn outruns_digits(&self, numbers: &Matrix<Real>, epsilon: &Rational, control: &Control) -> bool {
        self.q.iter().zip(numbers.rows()).any(|(q, row)| outruns_digits(q, row, epsilon, control))
    }
}

/// Finds an integer combination of the rows of `numbers`, other than the empty one, that is within ε of `targets`
/// modulo 1 in every column. Without targets it is near 0, and there always is one.
///
/// `None` says that the search gave up, and is no proof. Decimals count as the fractions that they spell.
pub fn approximate_forms(
    numbers: &Matrix<Real>,
    targets: Option<&[Real]>,
    epsilon: &Rational,
    control: &Control,
) -> Result<Option<LinearApproximation>, DiophantineError> {
    let (m, k) = (numbers.nrows(), numbers.ncols());
    if m * k == 0 {
        return Err(DiophantineError::TooFewNumbers { found: 0, least: 1 });
    } else if *epsilon <= 0u8 || *epsilon >= 1u8 {
        return Err(DiophantineError::EpsilonOutOfRange);
    } else if let Some(targets) = targets.filter(|targets| targets.len() != k) {
        return Err(DiophantineError::TargetCount { numbers: k, targets: targets.len() });
    }
    require_at_most("the count of multipliers and columns", (m + k) as u64, MAX_NUMBERS as u64)?;
    let (n, epsilon_bits) = ((m + k) as f64, -epsilon.approx_log() / std::f64::consts::LN_2);
    require_at_most("the length in bits that this epsilon needs", (n * epsilon_bits) as u64, MAX_BITS)?;
    // log₂(1/c) by Dirichlet's bound, and twice what LLL guarantees if all the multipliers but one are of no use.
    let expected = n / m as f64 * (epsilon_bits - 2.0).max(0.0);
    let last = 2.0 * (k + 1) as f64 * (epsilon_bits + n / 4.0) + EXTRA_BITS;
    let mut problem = Problem { numbers, targets, epsilon, balls: Vec::new(), accuracy: 0 };
    let (mut rows, mut bits) =
        (Matrix::identity(m + k + usize::from(targets.is_some())).into_rows(), expected);
    loop {
        let scale = bits.ceil() as u64 + GUARD_BITS;
        let rounded = problem.rounded(scale, control)?;
        let basis = reduce(rows.iter().map(|row| problem.vector(row, &rounded, scale)).collect(), control)?;
        rows = basis.rows().map(|vector| problem.row(vector, &rounded, scale)).collect();
        if let Some(found) = problem.best_of(&rows, &basis, scale) {
            return Ok(Some(found));
        } else if bits >= last {
            return Ok(None);
        }
        bits += (n / m as f64 / 2.0).max(1.0) + (bits - expected - n).max(0.0) / 2.0;
    }
}

/// A row is (q₁, …, qₘ, p₁, …, pₖ), and then t if there are targets.
struct Problem<'a> {
    numbers: &'a Matrix<Real>,
    targets: Option<&'a [Real]>,
    epsilon: &'a Rational,
    /// The numbers and then the targets, with radii below 2^−`accuracy`.
    balls: Vec<Ball>,
    accuracy: u64,
}

impl Problem<'_> {
    fn shape(&self) -> (usize, usize) {
        (self.numbers.nrows(), self.numbers.ncols())
    }

    fn reals(&self) -> impl Iterator<Item = &Real> {
        self.numbers.entries().iter().chain(self.targets.into_iter().flatten())
    }

    fn rounded(&mut self, scale: u64, control: &Control) -> Result<Vec<Integer>, DiophantineError> {
        if self.accuracy < scale + 64 {
            self.accuracy = scale + scale / 2 + 64;
            let enclose = |x| formula_of(x).enclose(self.accuracy as i64, Decimals::AsWritten, control);
            self.balls = self.reals().map(enclose).collect::<Result<_, _>>()?;
        }
        Ok(self.balls.iter().map(|x| x.clone().shifted(scale as i64).round()).collect())
    }

    /// Σⱼ qⱼαⱼᵢ − tβᵢ for the `rounded` numbers.
    fn form(&self, q: &[Integer], t: Option<&Integer>, rounded: &[Integer], i: usize) -> Integer {
        let (m, k) = self.shape();
        let sum: Integer = (0..m).map(|j| &q[j] * &rounded[j * k + i]).sum();
        sum - t.map_or(Integer::ZERO, |t| t * &rounded[m * k + i])
    }

    fn vector(&self, row: &[Integer], rounded: &[Integer], scale: u64) -> Vec<Integer> {
        let (m, k) = self.shape();
        let errors = (0..k).map(|i| self.form(row, row.get(m + k), rounded, i) - (&row[m + i] << scale));
        let last = row.get(m + k).map(|t| t << (scale + (m + k) as u64));
        errors.chain(row[..m].iter().map(|q| q << GUARD_BITS)).chain(last).collect()
    }

    fn row(&self, vector: &[Integer], rounded: &[Integer], scale: u64) -> Vec<Integer> {
        let (m, k) = self.shape();
        let t = vector.get(m + k).map(|x| x >> (scale + (m + k) as u64));
        let q: Vec<Integer> = vector[k..m + k].iter().map(|x| x >> GUARD_BITS).collect();
        let p =
            (0..k).map(|i| (self.form(&q, t.as_ref(), rounded, i) - &vector[i]).shr_round(scale, Nearest).0);
        q.iter().cloned().chain(p).chain(t.clone()).collect()
    }

    /// The answer with the least multipliers among the rows, or among the last row and its neighbours.
    fn best_of(
        &self,
        rows: &[Vec<Integer>],
        basis: &Matrix<Integer>,
        scale: u64,
    ) -> Option<LinearApproximation> {
        let ((m, k), last) = (self.shape(), rows.len() - 1);
        let limit = (self.epsilon << scale).floor();
        let limit = &limit + (&limit >> 16u8);
        // Each is row `from`, plus a multiple of another.
        let moves: Vec<(usize, i8, usize)> = match self.targets {
            None => (0..=last).map(|i| (i, 0, i)).collect(),
            Some(_) => (0..last).flat_map(|i| [(last, 1, i), (last, -1, i)]).chain([(last, 0, 0)]).collect(),
        };
        let combine = |a: &[Integer], sign: i8, b: &[Integer]| -> Vec<Integer> {
            a.iter().zip(b).map(|(x, y)| x + Integer::from(sign) * y).collect()
        };
        let mut candidates: Vec<Vec<Integer>> = (moves.into_iter())
            .filter(|&(from, sign, i)| {
                combine(&basis.row(from)[..k], sign, basis.row(i)).iter().all(|x| x.abs() <= limit)
            })
            .map(|(from, sign, i)| combine(&rows[from], sign, &rows[i]))
            .collect();
        candidates.sort_by_cached_key(|row| row[..m].iter().map(Abs::abs).max());
        candidates.into_iter().find_map(|row| self.verify(row))
    }

    /// The approximation that `row` or its negative stands for, if it is proved to be an answer.
    fn verify(&self, mut row: Vec<Integer>) -> Option<LinearApproximation> {
        let (m, k) = self.shape();
        let leading = row[..m].iter().find(|q| **q != 0u8)?;
        if *row.get(m + k).unwrap_or(leading) < 0u8 {
            row.iter_mut().for_each(|x| *x = -&*x);
        }
        if row.get(m + k).is_some_and(|t| *t != Integer::ONE) {
            return None;
        }
        let (reals, target): (Vec<&Real>, _) = (self.reals().collect(), row.get(m + k).map(|t| -t));
        let error = |i: usize| {
            let terms = || row[..m].iter().chain(&target).enumerate().map(|(j, q)| (q, j * k + i));
            let exact = |(q, index): (&Integer, usize)| {
                formula_of(reals[index]).as_written().map(|x| x * Rational::from(q))
            };
            match terms().filter(|(q, _)| **q != 0u8).map(exact).sum::<Option<Rational>>() {
                Some(sum) => (sum - Rational::from(&row[m + i])).abs(),
                None => {
                    let sum: Ball = terms().map(|(q, index)| &self.balls[index] * &Ball::from(q)).sum();
                    (&sum - &Ball::from(&row[m + i])).greatest_magnitude()
                }
            }
        };
        let error = Decimal::between(&(0..k).map(error).max()?, self.epsilon)?;
        Some(LinearApproximation { q: row[..m].to_vec(), p: row[m..m + k].to_vec(), error })
    }
}
