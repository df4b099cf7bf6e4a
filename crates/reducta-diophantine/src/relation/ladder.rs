//! The search for a relation at rising precision.
//!
//! With integers aᵢ within eᵢ of C·xᵢ and weights wᵢ ≥ eᵢ, a relation r gives the short vector
//! (w₁r₁, …, wₙrₙ, Σ rᵢaᵢ), whose squared length is at most max|rᵢ|²·(Σ wᵢ² + (Σ eᵢ)²). No vector is shorter than
//! the least |b*ᵢ|, which bounds every relation from below. The weights let each decimal count for its own
//! digits. Each C starts from the reduced basis of the last, so the whole ladder costs little more than
//! its top (Novocin, Stehlé and Villard 2011). See "Bounds on relations" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{Ceiling, CeilingSqrt, DivExact, Square, UnsignedAbs};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::Ball;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};
use reducta_lattice::measure::gram_schmidt;

use super::{RelationOptions, Sketch};
use crate::DiophantineError;
use crate::error::require_at_most;
use crate::reduce::reduce;

/// The highest precision of a search.
pub const MAX_BITS: u64 = 1 << 21;
/// The least weight is 2 to this power, which hides the rounding of the aᵢ. An untuned estimate.
const GUARD_BITS: i64 = 8;
/// Without a limit from the caller, exact numbers get this many bits each, and at most this many in all.
/// They were not tuned, but chosen to reach coefficients of 10¹⁰⁰ for up to 50 numbers.
const DEFAULT_BITS: [u64; 2] = [340, 17_000];
/// A relation is confirmed at twice the precision that found it, and this many bits more. They are the
/// 1,200 digits that the manual promises, and were not tuned.
const CONFIRMING_BITS: u64 = 4096;

pub type Outcome<T> = Result<T, DiophantineError>;
/// Encloses the numbers with radii below 2^−bits, or as tightly as their decimals allow. Complex numbers come as
/// all their real parts, and then all their imaginary ones.
type Enclose<'a> = &'a dyn Fn(i64) -> Outcome<Vec<Ball>>;
/// Judges a proposed relation at the precision given.
type Confirm<'a, T> = &'a mut dyn FnMut(&[Integer], i64) -> Outcome<Option<T>>;

pub fn check_precision(bits: u64) -> Outcome<()> {
    require_at_most("the precision in bits that this search needs", bits, MAX_BITS)
}

pub struct Ladder<'a> {
    /// The bits of the largest number that each rung uses.
    rungs: Vec<u64>,
    /// log₂ of the largest number, and of its ratio to the smallest.
    top: i64,
    spread: u64,
    count: usize,
    options: &'a RelationOptions,
    control: &'a Control,
}

impl<'a> Ladder<'a> {
    /// Each number has so many `parts`, and so about that many times the bits.
    pub(super) fn new(
        numbers: &[Sketch],
        parts: u64,
        options: &'a RelationOptions,
        control: &'a Control,
    ) -> Outcome<Self> {
        let n = numbers.len() as u64;
        let sizes = || numbers.iter().filter_map(|number| number.size);
        let top = sizes().max().unwrap_or(0);
        let spread = (top - sizes().min().unwrap_or(0)) as u64;
        let known = || numbers.iter().filter_map(|x| x.uncertainty).map(|error| (top - error).max(1) as u64);
        let mut rungs: Vec<u64> = known().min().into_iter().chain(known().max()).collect();
        let wanted = match &options.max_coefficient {
            Some(max) if *max == 0u8 => {
                return Err(DiophantineError::NotPositive("the greatest coefficient"));
            }
            Some(max) => n * (max.significant_bits() + 16 + n / 16),
            None => {
                let fractions: u64 = numbers.iter().map(|number| number.fraction_bits).sum();
                (n * DEFAULT_BITS[0]).min(DEFAULT_BITS[1]) + fractions
            }
        };
        if known().count() + 2 <= numbers.len() || rungs.is_empty() {
            rungs.push(wanted + spread);
        }
        let last = rungs.iter().copied().max().unwrap_or(0);
        check_precision(last)?;
        let rising = std::iter::successors(Some(16 * n / parts), |bits| Some(bits + bits / 2));
        rungs.extend(rising.take_while(|bits| bits + bits / 8 < last));
        rungs.sort_unstable();
        rungs.dedup_by(|higher, lower| *higher < *lower + 4 && *higher != last);
        rungs.dedup();
        Ok(Self { rungs, top, spread, count: numbers.len(), options, control })
    }

    /// The first proposal that is confirmed, and a lower bound on the largest coefficient of any relation.
    pub fn climb<T>(&self, enclose: Enclose, confirm: Confirm<T>) -> Outcome<(Option<T>, Natural)> {
        let (mut rows, mut lower_bound) = (Matrix::<Integer>::identity(self.count), Natural::ONE);
        for &bits in &self.rungs {
            let rung = self.rung(bits, &rows, enclose)?;
            lower_bound = lower_bound.max(least_coefficient(&rung.basis, 0, &rung.stretch, self.control)?);
            if self.options.max_coefficient.as_ref().is_some_and(|max| lower_bound > *max) {
                break;
            }
            for row in rung.rows.rows().filter(|row| rung.may_vanish(row)) {
                if let Some(found) = confirm(row, self.confirming(bits))? {
                    return Ok((Some(found), lower_bound));
                }
            }
            rows = rung.rows;
        }
        Ok((None, lower_bound))
    }

    /// The last rung, and the precision at which its proposals are judged.
    pub fn top(&self, enclose: Enclose) -> Outcome<(Rung, i64)> {
        let (last, lower) = self.rungs.split_last().expect("there is a rung");
        let climb = |rows, bits: &u64| self.rung(*bits, &rows, enclose).map(|rung| rung.rows);
        let rows = lower.iter().try_fold(Matrix::identity(self.count), climb)?;
        Ok((self.rung(*last, &rows, enclose)?, self.confirming(*last)))
    }

    fn confirming(&self, bits: u64) -> i64 {
        (2 * bits + self.spread + CONFIRMING_BITS) as i64 - self.top
    }

    fn rung(&self, bits: u64, rows: &Matrix<Integer>, enclose: Enclose) -> Outcome<Rung> {
        let (n, scale) = (self.count, bits as i64 + GUARD_BITS - self.top);
        let balls = enclose(scale + 64)?;
        let (values, errors): (Vec<_>, Vec<_>) = balls.iter().map(|x| x.to_fixed(scale)).unzip();
        let least_weight = Natural::ONE << GUARD_BITS;
        let weight = |i| Integer::from(errors.iter().skip(i).step_by(n).fold(&least_weight, Ord::max));
        let weights: Vec<_> = (0..n).map(weight).collect();
        let vector = |row: &[Integer]| {
            let sums = values.chunks(n).map(|part| row.iter().zip(part).map(|(r, a)| r * a).sum());
            row.iter().zip(&weights).map(|(r, w)| r * w).chain(sums).collect()
        };
        let basis = reduce(rows.rows().map(vector).collect(), self.control)?;
        let rows = Matrix::from_fn(n, n, |i, j| (&basis[(i, j)]).div_exact(&weights[j]));
        let squares = weights.iter().map(|w| w.unsigned_abs_ref().square());
        let slacks = errors.chunks(n).map(|part| part.iter().sum::<Natural>().square());
        Ok(Rung {
            rows,
            basis,
            stretch: squares.chain(slacks).sum::<Natural>().ceiling_sqrt(),
            balls,
            values,
            errors,
        })
    }
}

/// The reduced lattice at one precision.
pub struct Rung {
    /// The coefficients of the basis.
    pub rows: Matrix<Integer>,
    pub basis: Matrix<Integer>,
    /// The vector of a relation is at most this times its greatest coefficient.
    pub stretch: Natural,
    balls: Vec<Ball>,
    values: Vec<Integer>,
    errors: Vec<Natural>,
}

impl Rung {
    /// Whether `row` may be a relation, as far as this precision tells.
    pub fn may_vanish(&self, row: &[Integer]) -> bool {
        let n = row.len();
        let is_small = |(values, errors): (&[Integer], &[Natural])| {
            let slack: Natural = row.iter().zip(errors).map(|(r, e)| r.unsigned_abs_ref() * e).sum();
            row.iter().zip(values).map(|(r, a)| r * a).sum::<Integer>().unsigned_abs() <= slack
        };
        let sum = |part: &[Ball]| row.iter().zip(part).map(|(r, x)| &Ball::from(r) * x).sum::<Ball>();
        self.values.chunks(n).zip(self.errors.chunks(n)).all(is_small)
            && self.balls.chunks(n).all(|part| sum(part).contains_zero())
    }
}

/// A lower bound on the greatest coefficient of a relation whose vector is at most `stretch` times that, and lies in
/// the lattice of `basis` but not in the span of its `first` rows. It is 1 if those are all.
pub fn least_coefficient(
    basis: &Matrix<Integer>,
    first: usize,
    stretch: &Natural,
    control: &Control,
) -> Outcome<Natural> {
    let measured = gram_schmidt(basis, control)?.expect("the rows are independent");
    let Some(least) = measured.profile[first..].iter().copied().reduce(f64::min) else {
        return Ok(Natural::ONE);
    };
    let least = least - measured.error - 1e-6;
    // A chord bounds 2^x from above, so its reciprocal at 1 − x bounds 2^x/2 from below.
    let shortest = Rational::exact_from(2.0 / (2.0 - (least - least.floor()))) << least.floor() as i64;
    Ok((shortest / Rational::from(stretch)).ceiling().unsigned_abs())
}
