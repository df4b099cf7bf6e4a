//! The rational solution of X·A = B, for a non-singular A, and the determinant of A.
//!
//! Lifting goes on until fractions can be recovered from the digits, so its time follows the size of the
//! answer and not that of a bound. A few huge entries go to fraction-free elimination (Bareiss 1968).

use malachite::base::num::arithmetic::traits::{
    BalancedMod, DivExact, DivisibleBy, Mod, Pow, PowerOf2, Square, UnsignedAbs,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::{ldexp, split};
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational, Stop};

use super::lifting::{Lifter, PRIME_BITS};
use crate::error::LatticeError;
use crate::lll::require_memory;
use crate::modular;
use crate::modular::residues::longest_entry;

/// The right sides that are lifted together, and the entries that are recovered together.
/// Untuned estimates, which affect transforms and wide matrices.
const BLOCK: usize = 48;
const BATCH: usize = 16;
/// A fraction is believed if it is this many bits shorter than chance would have it. A mistake only costs time.
const MARGIN: u64 = 32;
/// With more primes, the tables that convert between two products of them would fill 600 MB.
const MOST_PRIMES: u64 = 6000;

/// A matrix of fractions over one positive denominator.
pub struct Fractions {
    pub numerators: Matrix<Integer>,
    pub denominator: Integer,
}

impl Fractions {
    /// The matrix, if its entries are integers.
    pub fn into_integers(self) -> Option<Matrix<Integer>> {
        let Self { numerators, denominator } = self;
        if denominator == 1 {
            return Some(numerators);
        }
        let is_integral = numerators.entries().iter().all(|x| x.divisible_by(&denominator));
        is_integral.then(|| numerators.map(|x| x.div_exact(&denominator)))
    }
}

/// Hadamard's bound on log₂ of any minor, by rows or by columns, with roundings far below a bit.
pub fn log2_minors(matrix: &Matrix<Integer>) -> f64 {
    let log2_length = |entries: &mut dyn Iterator<Item = &Integer>| {
        let parts: Vec<_> = entries.map(split).collect();
        let top = parts.iter().map(|(_, shift)| *shift).max().unwrap_or(0);
        let sum: f64 = parts.iter().map(|(x, shift)| ldexp(*x, shift - top).powi(2)).sum();
        top as f64 + sum.max(1.0).log2() / 2.0
    };
    let by_rows: f64 = matrix.rows().map(|row| log2_length(&mut row.iter())).sum();
    by_rows.min((0..matrix.ncols()).map(|j| log2_length(&mut matrix.rows().map(|row| &row[j]))).sum())
}

/// Whether elimination is quicker than the primes. An untuned estimate, which no benchmark measures.
fn suits_elimination(n: usize, entry_bits: u64) -> bool {
    n <= 6 || entry_bits / PRIME_BITS > MOST_PRIMES.min(4 * (n as u64).pow(2))
}

/// |det `matrix`|, given that it is not zero and at most 2^`bits`.
pub fn determinant(matrix: &Matrix<Integer>, bits: f64, control: &Control) -> Result<Natural, Stop> {
    let (n, entry_bits) = (matrix.nrows(), longest_entry(matrix));
    if suits_elimination(n, entry_bits.min(bits as u64)) || modular::cost(n, entry_bits, bits).is_infinite() {
        return Ok(eliminate(matrix, &Matrix::zeros(0, n), control)?.denominator.unsigned_abs());
    }
    modular::absolute_determinant(matrix, bits, control)
}

/// `sides` times the inverse of a non-singular `matrix`. The denominator need not be the least.
pub fn solve(
    matrix: &Matrix<Integer>,
    sides: &Matrix<Integer>,
    control: &Control,
) -> Result<Fractions, LatticeError> {
    let (n, count, side_bits) = (matrix.nrows(), sides.nrows(), longest_entry(sides));
    if n == 0 || side_bits == 0 {
        return Ok(Fractions { numerators: sides.clone(), denominator: Integer::ONE });
    }
    let entry_bits = longest_entry(matrix);
    let answer_bits = log2_minors(matrix) + (side_bits + n.significant_bits()) as f64;
    let growth = entry_bits + n.significant_bits();
    let enough = 2.0 * (answer_bits + (growth + 2 * MARGIN) as f64);
    let lifter = match suits_elimination(n, entry_bits.max(side_bits)) {
        true => None,
        false => Lifter::new(matrix, side_bits, enough, control)?,
    };
    let Some(lifter) = lifter else { return Ok(eliminate(matrix, sides, control)?) };

    let mut recovery = Recovery { lifter: &lifter, growth, side_bits, enough, control, powers: Vec::new() };
    let mut whole = Fractions { numerators: Matrix::zeros(0, n), denominator: Integer::ONE };
    while whole.numerators.nrows() < count {
        // One row finds most of the denominator, and the others then need half as many digits.
        let (first, known) = (whole.numerators.nrows(), longest_entry(&whole.numerators));
        let rows = sides.submatrix(first..count.min(first + if first == 0 { 1 } else { BLOCK }), 0..n);
        let progress = |fraction: f64| control.report("lifting", (first as f64 + fraction) / count as f64);
        let block = recovery.solve(rows, &whole.denominator, known, &progress)?;
        if first == 0 {
            let entry_bytes = size_of::<Integer>() as u64 + longest_entry(&block.numerators) / 8;
            require_memory("the solution of a linear system", (count * n) as u64 * entry_bytes)?;
        }
        if block.denominator != whole.denominator {
            let factor = (&block.denominator).div_exact(&whole.denominator);
            whole.numerators.entries_mut().iter_mut().for_each(|x| *x *= &factor);
        }
        whole = Fractions { numerators: whole.numerators.stack(block.numerators), ..block };
    }
    Ok(whole)
}

struct Recovery<'a> {
    lifter: &'a Lifter,
    /// The most bits that a product with the matrix adds.
    growth: u64,
    side_bits: u64,
    /// The bits of digits that Hadamard's bound asks for.
    enough: f64,
    control: &'a Control,
    /// The radix to the powers of two.
    powers: Vec<Integer>,
}

impl Recovery<'_> {
    fn steps_for(&self, bits: u64) -> usize {
        bits.div_ceil(self.lifter.radix.significant_bits() - 1) as usize
    }

    /// The solution over a multiple of `denominator`, with numerators that are likely to have `known` bits.
    fn solve(
        &mut self,
        sides: Matrix<Integer>,
        denominator: &Integer,
        known: u64,
        progress: &dyn Fn(f64),
    ) -> Result<Fractions, Stop> {
        let (nrows, ncols) = (sides.nrows(), sides.ncols());
        let (mut residual, mut digits) = (self.lifter.start(sides, self.control)?, Vec::new());
        // The attempts lie at the bound, at half of it, which suits integers, and at other such fractions.
        let (mut bits, mut fewest) = (self.enough, self.suited(known, denominator));
        while bits > 2.0 * fewest as f64 {
            bits /= 2.0;
        }
        loop {
            let steps = self.steps_for(if known > 0 && digits.is_empty() { fewest } else { bits as u64 });
            if steps > digits.len() {
                while digits.len() < steps {
                    progress(digits.len() as f64 / self.steps_for(self.enough as u64) as f64);
                    digits.push(self.lifter.step(&mut residual, self.control)?);
                }
                while 1 << self.powers.len() < steps {
                    self.powers.push(self.powers.last().map_or(self.lifter.radix.clone(), Square::square));
                }
                // The first entry shows whether it is time, and how few digits may do for the others.
                if let Some((first, found)) = self.recover(&digits, 1, denominator.clone())? {
                    fewest = self.suited(first[0].significant_bits(), &found);
                    let fewer = Some(self.steps_for(fewest)).filter(|fewer| *fewer < steps);
                    for steps in fewer.into_iter().chain([steps]) {
                        if let Some((entries, denominator)) =
                            self.recover(&digits[..steps], nrows * ncols, found.clone())?
                        {
                            let numerators = Matrix::from_entries(nrows, ncols, entries);
                            return Ok(Fractions { numerators, denominator });
                        }
                    }
                }
            }
            // A hair above √2, so that two rounds do not fall short of double.
            bits *= 1.4143;
        }
    }

    /// The bits of digits that should do for numerators of about `bits`, over a little more than `denominator`.
    fn suited(&self, bits: u64, denominator: &Integer) -> u64 {
        (bits + self.growth).max(denominator.significant_bits() + self.side_bits) + 4 * MARGIN
    }

    /// The number that the digits of one entry make.
    fn value(&self, digits: &[Vec<Integer>], entry: usize) -> Integer {
        if let [digit] = digits {
            return digit[entry].clone();
        }
        let level = (digits.len() - 1).ilog2() as usize;
        let (low, high) = digits.split_at(1 << level);
        self.value(high, entry) * &self.powers[level] + self.value(low, entry)
    }

    /// The numerators of the first `count` entries over a multiple of `denominator`, and that multiple.
    ///
    /// If these are all the entries they are proved: N·A − d·B is a multiple of the modulus, and smaller.
    fn recover(
        &self,
        digits: &[Vec<Integer>],
        count: usize,
        mut denominator: Integer,
    ) -> Result<Option<(Vec<Integer>, Integer)>, Stop> {
        let modulus = (&self.lifter.radix).pow(digits.len() as u64);
        let bits = modulus.significant_bits() - 1;
        // Far beyond the bound, only the fraction that must be right is believed, so the lifting ends.
        let is_hopeful = (bits as f64) < 2.0 * self.enough;
        let half = bits.saturating_sub(MARGIN) / 2;
        let believed = if is_hopeful { bits.saturating_sub(self.growth + MARGIN) } else { half };
        let mut numerators: Vec<Integer> = Vec::with_capacity(count);
        while numerators.len() < count {
            self.control.check()?;
            let (first, size) = (numerators.len(), BATCH.min(count - numerators.len()));
            let scaled = |i: usize| {
                self.control.check()?;
                Ok((self.value(digits, first + i) * &denominator).balanced_mod(&modulus))
            };
            let mut gained = Integer::ONE;
            for x in map_indices(size, size * bits as usize, scaled) {
                let mut x: Integer = x?;
                if gained != 1 {
                    x = (x * &gained).balanced_mod(&modulus);
                }
                if x.significant_bits() > believed {
                    let lopsided = is_hopeful.then_some([bits.saturating_sub(2 * MARGIN), MARGIN]);
                    let mut shapes = lopsided.into_iter().chain([[half, half]]);
                    let Some(factor) = shapes.find_map(|shape| denominator_of(&x, &modulus, shape)) else {
                        return Ok(None);
                    };
                    x = (x * &factor).balanced_mod(&modulus);
                    numerators.iter_mut().for_each(|x| *x *= &factor);
                    gained *= factor;
                }
                numerators.push(x);
            }
            denominator *= gained;
        }
        let longest = numerators.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
        let is_proved = (longest + self.growth).max(denominator.significant_bits() + self.side_bits) < bits;
        Ok(is_proved.then_some((numerators, denominator)))
    }
}

/// The denominator of a fraction that is congruent to `x`, and whose two parts have at most these `bits`.
fn denominator_of(x: &Integer, modulus: &Integer, bits: [u64; 2]) -> Option<Integer> {
    let [above, below] = bits.map(Natural::power_of_2);
    let residue = x.mod_op(modulus).unsigned_abs();
    let fraction =
        Rational::reconstruct_with_bounds_ref(&residue, modulus.unsigned_abs_ref(), &above, &below)?;
    Some(fraction.into_denominator().into())
}

/// [`solve`] by elimination on the transpose. The denominator is the size of the determinant.
fn eliminate(
    matrix: &Matrix<Integer>,
    sides: &Matrix<Integer>,
    control: &Control,
) -> Result<Fractions, Stop> {
    let (n, count) = (matrix.nrows(), sides.nrows());
    let (mut rows, mut previous) = (matrix.clone().stack(sides.clone()).transpose(), Integer::ONE);
    for k in 0..n {
        rows.swap_rows(k, (k..n).find(|&i| rows[(i, k)] != 0).expect("the matrix is not singular"));
        for (i, j) in (k + 1..n).flat_map(|i| (k + 1..n + count).map(move |j| (i, j))) {
            control.check()?;
            rows[(i, j)] =
                (&rows[(i, j)] * &rows[(k, k)] - &rows[(i, k)] * &rows[(k, j)]).div_exact(&previous);
        }
        previous = rows[(k, k)].clone();
    }
    let denominator = Integer::from(previous.unsigned_abs());
    let mut numerators = Matrix::from_fn(count, n, |_, _| Integer::ZERO);
    for (side, k) in (0..count).flat_map(|side| (0..n).rev().map(move |k| (side, k))) {
        control.check()?;
        let known = crate::basis::dot(&rows.row(k)[k + 1..n], &numerators.row(side)[k + 1..]);
        numerators[(side, k)] = (&rows[(k, n + side)] * &denominator - known).div_exact(&rows[(k, k)]);
    }
    Ok(Fractions { numerators, denominator })
}
