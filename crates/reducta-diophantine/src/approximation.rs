//! Simultaneous approximation, and Kronecker's problem.
//!
//! The lattice with rows e₁, …, eₖ and (−α₁, …, −αₖ, c) holds the vectors (pᵢ − qαᵢ, qc). Lenstra,
//! Lenstra and Lovász (1982, proposition 1.39) show that for c = 2^(−k(k+1)/4)·ε^(k+1) the first reduced
//! vector is no longer than ε. A far larger c nearly always does, and gives a far smaller q, so c falls
//! step by step and each reduction starts from the last. With targets, Babai's nearest plane is taken by
//! reducing one more, very long row. The lattice only proposes: balls verify every error.

use malachite::base::num::arithmetic::traits::{Abs, DivExact, Floor, FloorSqrt, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, Decimal, Decimals, Real, formula_of};
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};
use reducta_lattice::{LatticeError, textbook};

use crate::error::require_at_most;
use crate::reduce::reduce;
use crate::{DiophantineError, MAX_NUMBERS};

/// The bits of c in the integer lattice. They keep the rounding of the αᵢ far below ε. An untuned estimate.
const GUARD_BITS: u64 = 40;
const MAX_TEXTBOOK_NUMBERS: u64 = 50;
/// The limit on (k + 1)·log₂(1/ε), which is about the length of q.
pub(crate) const MAX_BITS: u64 = 1 << 20;
/// With targets, q is sought up to the square of the bound of 1982 times 2 to this power. An untuned estimate.
const TARGET_EXTRA_BITS: f64 = 4096.0;

/// How an approximation is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fast reduction, on lattices that allow larger and larger q.
    #[default]
    Auto,
    /// The algorithm of 1982 with δ = 3/4, on the one lattice of that paper.
    Textbook,
}

/// Integers for which every qαᵢ − βᵢ is near pᵢ. Without targets, the βᵢ are 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approximation {
    /// The common denominator, which is at least 1.
    pub q: Integer,
    /// The numerators.
    pub p: Vec<Integer>,
    /// A proved bound on every |qαᵢ − βᵢ − pᵢ|. It is at most ε.
    pub error: Decimal,
}

impl Approximation {
    /// Whether the uncertainty of one of the `numbers`, times q, may be above `epsilon`. The result then
    /// holds only for their decimals as written.
    pub fn outruns_digits(&self, numbers: &[Real], epsilon: &Rational, control: &Control) -> bool {
        outruns_digits(&self.q, numbers, epsilon, control)
    }
}

pub(crate) fn outruns_digits(q: &Integer, numbers: &[Real], epsilon: &Rational, control: &Control) -> bool {
    let q = Ball::from(q);
    let bits = q.log2_magnitude().max(0) - Ball::rational(epsilon, 64).log2_magnitude() + 16;
    let is_sharp = |x: Ball| (&x.radius() * &q).greatest_magnitude() <= *epsilon;
    let mut measured = numbers.iter().filter(|x| !x.is_exact());
    measured.any(|x| !formula_of(x).enclose(bits, Decimals::Uncertain, control).is_ok_and(is_sharp))
}

/// Finds 1 ≤ q ≤ 2^(k(k+1)/4)·ε^(−k) with every |qαᵢ − pᵢ| ≤ ε, for k numbers αᵢ and 0 < ε < 1.
///
/// Decimals and measurements count as the fractions that they spell.
pub fn approximate(
    numbers: &[Real],
    epsilon: &Rational,
    method: Method,
    control: &Control,
) -> Result<Approximation, DiophantineError> {
    let mut problem = Problem::new(numbers, None, epsilon, control)?;
    if method == Method::Textbook
        && let Some(approximation) = problem.solve_as_in_1982()?
    {
        return Ok(approximation);
    }
    let approximation = problem.solve(problem.guaranteed_bits())?;
    Ok(approximation.expect("at the weight of 1982, a basis reduced with δ = 0.99 has room to spare"))
}

/// Finds q ≥ 1 with every |qαᵢ − βᵢ − pᵢ| ≤ ε, for numbers αᵢ, targets βᵢ and 0 < ε < 1.
///
/// By Kronecker's theorem there is one if 1 and the αᵢ are independent over the rationals. `None` says that
/// the search gave up, as it does when a relation between the αᵢ keeps the targets out of reach; it is no
/// proof. Decimals and measurements count as the fractions that they spell.
pub fn approximate_targets(
    numbers: &[Real],
    targets: &[Real],
    epsilon: &Rational,
    control: &Control,
) -> Result<Option<Approximation>, DiophantineError> {
    if targets.len() != numbers.len() {
        return Err(DiophantineError::TargetCount { numbers: numbers.len(), targets: targets.len() });
    }
    let mut problem = Problem::new(numbers, Some(targets), epsilon, control)?;
    problem.solve(2.0 * problem.guaranteed_bits() + TARGET_EXTRA_BITS)
}

struct Problem<'a> {
    numbers: &'a [Real],
    targets: Option<&'a [Real]>,
    epsilon: &'a Rational,
    control: &'a Control,
    /// The numbers and then the targets, with radii below 2^−`accuracy`.
    balls: Vec<Ball>,
    accuracy: u64,
}

/// Rows (p₁, …, pₖ, q, t) stand for the vectors (pᵢ − qαᵢ + tβᵢ, qc − tε, t·2^k), scaled and rounded.
/// There is no t without targets. The ε keeps the q of the closest vector positive.
struct Lattice {
    scale: u64,
    weight: Integer,
    numbers: Vec<Integer>,
    targets: Vec<Integer>,
    epsilon: Integer,
}

impl Lattice {
    fn vector(&self, row: &[Integer]) -> Vec<Integer> {
        let k = self.numbers.len();
        let mut vector: Vec<_> =
            (0..k).map(|i| (&row[i] << self.scale) - &row[k] * &self.numbers[i]).collect();
        vector.push(&row[k] * &self.weight);
        if let Some(t) = row.get(k + 1) {
            vector.iter_mut().zip(&self.targets).for_each(|(x, target)| *x += t * target);
            vector[k] -= t * &self.epsilon;
            vector.push(t << (self.scale + k as u64 + 2));
        }
        vector
    }

    fn row(&self, vector: &[Integer]) -> Vec<Integer> {
        let k = self.numbers.len();
        let t = vector.get(k + 1).map(|x| x >> (self.scale + k as u64 + 2));
        let times_t = |x: Option<&Integer>| t.as_ref().zip(x).map_or(Integer::ZERO, |(t, x)| t * x);
        let q = (&vector[k] + times_t(Some(&self.epsilon))).div_exact(&self.weight);
        let p =
            (0..k).map(|i| (&vector[i] + &q * &self.numbers[i] - times_t(self.targets.get(i))) >> self.scale);
        p.chain([q.clone()]).chain(t.clone()).collect()
    }

    /// Whether the errors in `vector` are small enough to be worth verifying.
    fn is_promising(&self, vector: impl Iterator<Item = Integer>) -> bool {
        let limit = (&self.epsilon + (&self.epsilon >> 16u8)).unsigned_abs();
        vector.take(self.numbers.len()).all(|x| x.unsigned_abs() <= limit)
    }
}

impl<'a> Problem<'a> {
    fn new(
        numbers: &'a [Real],
        targets: Option<&'a [Real]>,
        epsilon: &'a Rational,
        control: &'a Control,
    ) -> Result<Self, DiophantineError> {
        if numbers.is_empty() {
            return Err(DiophantineError::TooFewNumbers { found: 0, least: 1 });
        } else if *epsilon <= 0u8 || *epsilon >= 1u8 {
            return Err(DiophantineError::EpsilonOutOfRange);
        }
        let problem = Self { numbers, targets, epsilon, control, balls: Vec::new(), accuracy: 0 };
        require_at_most("the count of numbers", numbers.len() as u64, MAX_NUMBERS as u64)?;
        let bits = (numbers.len() + 1) as f64 * problem.epsilon_bits();
        require_at_most("the length in bits that this epsilon needs", bits as u64, MAX_BITS)?;
        Ok(problem)
    }

    fn epsilon_bits(&self) -> f64 {
        -self.epsilon.approx_log() / std::f64::consts::LN_2
    }

    /// log₂(1/c) for the c of 1982.
    fn guaranteed_bits(&self) -> f64 {
        let k = self.numbers.len() as f64;
        (k + 1.0) * (k / 4.0 + self.epsilon_bits())
    }

    fn lattice(&mut self, scale: u64, weight: Integer) -> Result<Lattice, DiophantineError> {
        if self.accuracy < scale + 64 {
            self.accuracy = scale + scale / 2 + 64;
            let reals = self.numbers.iter().chain(self.targets.into_iter().flatten());
            let enclose = |x| formula_of(x).enclose(self.accuracy as i64, Decimals::AsWritten, self.control);
            self.balls = reals.map(enclose).collect::<Result<_, _>>()?;
        }
        let mut numbers: Vec<_> =
            self.balls.iter().map(|x| x.clone().shifted(scale as i64).round()).collect();
        let targets = numbers.split_off(self.numbers.len());
        Ok(Lattice { scale, weight, numbers, targets, epsilon: (self.epsilon << scale).floor() })
    }

    fn solve_as_in_1982(&mut self) -> Result<Option<Approximation>, DiophantineError> {
        let k = self.numbers.len() as u64;
        require_at_most("the count of numbers for the textbook method", k, MAX_TEXTBOOK_NUMBERS)?;
        let scale = self.guaranteed_bits() as u64 + 2 * GUARD_BITS;
        let squared_weight = self.epsilon.pow(2 * k + 2) << (2 * scale - k * (k + 1) / 2);
        let lattice = self.lattice(scale, squared_weight.floor().floor_sqrt())?;
        let rows = Matrix::identity(k as usize + 1);
        let basis = Matrix::<Integer>::from_rows(rows.rows().map(|row| lattice.vector(row)));
        let basis = basis.expect("the rows have equal lengths");
        let reduction = match textbook::lll(&basis, &textbook::Options::default(), self.control, |_, _| {}) {
            Err(LatticeError::Stopped(stop)) => return Err(stop.into()),
            outcome => outcome.expect("the basis is triangular").reduction,
        };
        reduction.stopped.map_or(Ok(()), Err)?;
        Ok(self.verify(lattice.row(reduction.basis.row(0))))
    }

    /// Lowers c = 2^−bits until a reduced basis holds an answer, or `last_bits` has been tried.
    fn solve(&mut self, last_bits: f64) -> Result<Option<Approximation>, DiophantineError> {
        let n = (self.numbers.len() + 1) as f64;
        let mut rows =
            Matrix::identity(self.numbers.len() + 1 + usize::from(self.targets.is_some())).into_rows();
        // Dirichlet's bound, and the loss of LLL in practice, less a margin for luck. The figures here and in
        // the step below are untuned estimates.
        let mut bits = (n * (self.epsilon_bits() - 2.0 + 0.02 * (n - 60.0).max(0.0))).clamp(0.0, last_bits);
        loop {
            let weight = (bits.ceil() - bits + GUARD_BITS as f64).exp2() as u64;
            let scale = bits.ceil() as u64 + GUARD_BITS;
            let lattice = self.lattice(scale, weight.into())?;
            let basis = reduce(rows.iter().map(|row| lattice.vector(row)).collect(), self.control)?;
            if let Some(approximation) = self.best_of(&lattice, &basis) {
                return Ok(Some(approximation));
            } else if bits >= last_bits {
                return Ok(None);
            }
            rows = basis.rows().map(|vector| lattice.row(vector)).collect();
            let overdue = (bits - n * (self.epsilon_bits() + 0.03 * n + 2.0)).max(0.0);
            bits = (bits + (n + overdue) / 2.0).min(last_bits);
        }
    }

    /// The answer with the least q among the rows, or among the last row and its neighbours.
    fn best_of(&self, lattice: &Lattice, basis: &Matrix<Integer>) -> Option<Approximation> {
        let mut candidates: Vec<Vec<Integer>> = Vec::new();
        let last = basis.row(basis.nrows() - 1);
        for vector in basis.rows() {
            if lattice.is_promising(vector.iter().cloned()) {
                candidates.push(lattice.row(vector));
            }
            for sign in [1, -1].map(Integer::from).iter().filter(|_| self.targets.is_some()) {
                let neighbour = last.iter().zip(vector).map(|(x, y)| x + sign * y);
                if lattice.is_promising(neighbour.clone()) {
                    candidates.push(lattice.row(&neighbour.collect::<Vec<_>>()));
                }
            }
        }
        candidates.sort_by_cached_key(|row| (&row[self.numbers.len()]).unsigned_abs());
        candidates.into_iter().find_map(|row| self.verify(row))
    }

    /// The approximation that `row` or its negative stands for, if it is proved to be an answer.
    fn verify(&self, mut row: Vec<Integer>) -> Option<Approximation> {
        let k = self.numbers.len();
        if row[row.len() - 1] < 0u8 {
            row.iter_mut().for_each(|x| *x = -&*x);
        }
        let q = row[k].clone();
        let is_allowed = match row.get(k + 1) {
            Some(t) => *t == 1u8,
            None => self.is_within_bound(q.unsigned_abs_ref()),
        };
        if q < 1u8 || !is_allowed {
            return None;
        }
        row.truncate(k);
        let error = (0..k).map(|i| self.error(i, &q, &row[i])).max()?;
        let error = Decimal::between(&error, self.epsilon)?;
        Some(Approximation { q, p: row, error })
    }

    /// Whether q ≤ 2^(k(k+1)/4)·ε^(−k).
    fn is_within_bound(&self, q: &Natural) -> bool {
        let k = self.numbers.len() as u32;
        let precision = q.significant_bits() + 64;
        let product = &Ball::integer(q) * &Ball::rational(self.epsilon, precision).pow(k);
        let ratio = product.pow(4).shifted(-i64::from(k * (k + 1)));
        ratio.compare(&Rational::ONE).is_some_and(|order| order.is_le())
    }

    /// An upper bound on |qαᵢ − βᵢ − p|, which is exact for fractions.
    fn error(&self, i: usize, q: &Integer, p: &Integer) -> Rational {
        let zero = Rational::ZERO;
        let target = self.targets.map_or(Some(&zero), |targets| formula_of(&targets[i]).as_written());
        if let Some((number, target)) = formula_of(&self.numbers[i]).as_written().zip(target) {
            return (number * Rational::from(q) - target - Rational::from(p)).abs();
        }
        let error = &(&self.balls[i] * &Ball::from(q)) - &Ball::from(p);
        let target = self.balls.get(self.numbers.len() + i);
        target.map_or(error.clone(), |target| &error - target).greatest_magnitude()
    }
}
