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

type Outcome<T> = Result<T, DiophantineError>;
/// Encloses the numbers with radii below 2^−bits, or as tightly as their decimals allow.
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
    pub(super) fn new(
        numbers: &[Sketch],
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
        let rising = std::iter::successors(Some(16 * n), |bits| Some(bits + bits / 2));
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
            let scale = bits as i64 + GUARD_BITS - self.top;
            let balls = enclose(scale + 64)?;
            let (values, errors): (Vec<_>, Vec<_>) = balls.iter().map(|x| x.to_fixed(scale)).unzip();
            let least_weight = Natural::ONE << GUARD_BITS;
            let weights: Vec<_> =
                errors.iter().map(|error| Integer::from(error.max(&least_weight))).collect();
            let vector = |row: &[Integer]| {
                let sum = row.iter().zip(&values).map(|(r, a)| r * a).sum();
                row.iter().zip(&weights).map(|(r, w)| r * w).chain([sum]).collect()
            };
            let basis = reduce(rows.rows().map(vector).collect(), self.control)?;
            rows = Matrix::from_fn(self.count, self.count, |i, j| (&basis[(i, j)]).div_exact(&weights[j]));
            lower_bound = lower_bound.max(self.lower_bound(&basis, &weights, &errors)?);
            if self.options.max_coefficient.as_ref().is_some_and(|max| lower_bound > *max) {
                break;
            }
            for (row, vector) in rows.rows().zip(basis.rows()) {
                let slack: Natural = row.iter().zip(&errors).map(|(r, e)| r.unsigned_abs_ref() * e).sum();
                let sum = || row.iter().zip(&balls).map(|(r, x)| &Ball::from(r) * x).sum::<Ball>();
                if *vector[self.count].unsigned_abs_ref() <= slack && sum().contains_zero() {
                    let confirming = (2 * bits + self.spread + CONFIRMING_BITS) as i64 - self.top;
                    if let Some(found) = confirm(row, confirming)? {
                        return Ok((Some(found), lower_bound));
                    }
                }
            }
        }
        Ok((None, lower_bound))
    }

    fn lower_bound(
        &self,
        basis: &Matrix<Integer>,
        weights: &[Integer],
        errors: &[Natural],
    ) -> Outcome<Natural> {
        let measured = gram_schmidt(basis, self.control)?.expect("the weights make the rows independent");
        let least = measured.profile.iter().copied().fold(f64::INFINITY, f64::min) - measured.error - 1e-6;
        // A chord bounds 2^x from above, so its reciprocal at 1 − x bounds 2^x/2 from below.
        let shortest = Rational::exact_from(2.0 / (2.0 - (least - least.floor()))) << least.floor() as i64;
        let squares: Natural = weights.iter().map(|w| w.unsigned_abs_ref().square()).sum();
        let stretch = (squares + errors.iter().sum::<Natural>().square()).ceiling_sqrt();
        Ok((shortest / Rational::from(stretch)).ceiling().unsigned_abs())
    }
}
