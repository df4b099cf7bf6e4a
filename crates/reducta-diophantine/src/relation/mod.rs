//! Integer relations between real, complex or p-adic numbers, and the minimal polynomial of one.

mod all;
mod chance;
mod complex;
mod ladder;
mod minpoly;
mod padic;
mod range;
mod sketch;

use std::cell::RefCell;

use reducta_arith::ball::{Ball, Decimal, Decimals, Formula, Real, formula_of};
use reducta_arith::{Control, Integer, Natural, Rational};

pub use all::{RelationBasis, all_relations, counts_as_exact, minimal_polynomial_of, relation_among};
use ladder::{Ladder, Outcome};
pub use minpoly::{PolynomialSearch, minimal_polynomial};
use sketch::Sketch;

use crate::error::require_at_most;
use crate::{DiophantineError, MAX_NUMBERS};

/// How far to search for a relation or a polynomial.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RelationOptions {
    /// The greatest absolute value of a coefficient. Without it, decimals are used to their last digit, and
    /// exact numbers are searched up to about 10¹⁰⁰, or less if they number over 50.
    pub max_coefficient: Option<Natural>,
}

impl RelationOptions {
    /// Sets [`max_coefficient`](Self::max_coefficient).
    #[must_use]
    pub fn with_max_coefficient(mut self, max_coefficient: impl Into<Natural>) -> Self {
        self.max_coefficient = Some(max_coefficient.into());
        self
    }

    fn allows(&self, coefficients: &[Integer]) -> bool {
        self.max_coefficient
            .as_ref()
            .is_none_or(|max| coefficients.iter().all(|c| c.unsigned_abs_ref() <= max))
    }
}

/// The result of [`relation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RelationSearch {
    /// The relation, if a significant one was found.
    pub relation: Option<Relation>,
    /// It is proved that every relation has a coefficient of at least this absolute value, wherever the
    /// numbers lie within their uncertainties.
    pub lower_bound: Natural,
}

/// Integers rᵢ for which Σ rᵢxᵢ cannot be told from zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// The rᵢ. They are coprime, and the first that is not zero is positive.
    pub coefficients: Vec<Integer>,
    /// A proved bound on |Σ rᵢxᵢ|.
    pub residual: Decimal,
    /// Whether the sum is proved to be exactly zero, as it is for fractions. Otherwise the relation is
    /// numerical evidence.
    pub proved: bool,
}

/// Looks for integers rᵢ, not all zero, with Σ rᵢxᵢ = 0.
///
/// A relation between exact numbers is confirmed with over 1,200 digits more than it took to find it. One
/// that involves decimals must hold for some values within their last digit, and be too short to do so by
/// chance.
pub fn relation(
    numbers: &[Real],
    options: &RelationOptions,
    control: &Control,
) -> Result<RelationSearch, DiophantineError> {
    check_count(numbers.len())?;
    search(&mut Judge::new(numbers, control)?, 1, options, control)
}

fn check_count(count: usize) -> Outcome<()> {
    if count < 2 {
        return Err(DiophantineError::TooFewNumbers { found: count, least: 2 });
    }
    require_at_most("the count of numbers", count as u64, MAX_NUMBERS as u64)
}

/// The numbers of a search, real or complex.
trait Confirmer {
    fn sketches(&self) -> &[Sketch];

    /// The numbers, or all their real parts and then all their imaginary ones.
    fn enclose(&self, bits: i64) -> Outcome<Vec<Ball>>;

    /// The relation that `row`, which is not zero, stands for, if it holds to `bits` and is significant.
    fn confirm(&mut self, row: &[Integer], bits: i64) -> Outcome<Option<Relation>>;
}

/// Each number has so many `parts`.
fn search(
    judge: &mut dyn Confirmer,
    parts: u64,
    options: &RelationOptions,
    control: &Control,
) -> Outcome<RelationSearch> {
    let (ladder, judge) = (Ladder::new(judge.sketches(), parts, options, control)?, RefCell::new(judge));
    let (relation, lower_bound) = ladder.climb(&|bits| judge.borrow().enclose(bits), &mut |row, bits| {
        if options.allows(row) { judge.borrow_mut().confirm(row, bits) } else { Ok(None) }
    })?;
    Ok(RelationSearch { relation, lower_bound })
}

/// `row` or its negative, so that the first entry that is not zero is positive.
fn with_positive_lead(row: &[Integer]) -> Vec<Integer> {
    let is_negative = row.iter().find(|r| **r != 0u8).is_some_and(|r| *r < 0u8);
    row.iter().map(|r| if is_negative { -r } else { r.clone() }).collect()
}

struct Judge<'a> {
    numbers: &'a [Real],
    sketches: Vec<Sketch>,
    /// The numbers, with radii below 2^−`bits` but for their uncertainties.
    balls: Vec<Ball>,
    bits: i64,
    control: &'a Control,
}

impl Confirmer for Judge<'_> {
    fn sketches(&self) -> &[Sketch] {
        &self.sketches
    }

    fn enclose(&self, bits: i64) -> Outcome<Vec<Ball>> {
        self.numbers
            .iter()
            .map(|x| Ok(formula_of(x).enclose(bits, Decimals::Uncertain, self.control)?))
            .collect()
    }

    fn confirm(&mut self, row: &[Integer], bits: i64) -> Outcome<Option<Relation>> {
        if self.balls.is_empty() || self.bits != bits {
            (self.bits, self.balls) = (bits, self.enclose(bits)?);
        }
        let involved: Vec<usize> = (0..row.len()).filter(|&i| row[i] != 0u8).collect();
        let coefficients = with_positive_lead(row);
        let exact_term = |&i: &usize| match formula_of(&self.numbers[i]) {
            Formula::Exact(x) => Some(x * Rational::from(&row[i])),
            _ => None,
        };
        if let Some(sum) = involved.iter().map(exact_term).sum::<Option<Rational>>() {
            let relation = || Relation { coefficients, residual: Decimal::above(&sum), proved: true };
            return Ok((sum == 0u8).then(relation));
        }
        let terms = || row.iter().zip(&self.balls).map(|(r, x)| &Ball::from(r) * x);
        let sum: Ball = terms().sum();
        let largest = terms().map(|term| term.log2()).fold(f64::NEG_INFINITY, f64::max);
        let is_sharp = involved.iter().all(|&i| self.sketches[i].is_sharp(&self.balls[i], self.bits));
        let holds = sum.contains_zero()
            && (is_sharp
                || chance::is_significant(row, largest - sum.radius().log2())
                    && self.can_vanish(row, &involved)?);
        let residual = Decimal::above(&sum.greatest_magnitude());
        Ok(holds.then_some(Relation { coefficients, residual, proved: false }))
    }
}

impl<'a> Judge<'a> {
    fn new(numbers: &'a [Real], control: &'a Control) -> Outcome<Self> {
        let sketches = numbers.iter().map(|x| Sketch::of(x, control)).collect::<Outcome<_>>()?;
        Ok(Self { numbers, sketches, bits: 0, balls: Vec::new(), control })
    }

    /// Whether the sum vanishes for some values of the decimals, as far as the precision can tell.
    fn can_vanish(&self, row: &[Integer], involved: &[usize]) -> Result<bool, DiophantineError> {
        let mut sums = [0, 0].map(Ball::integer);
        for &i in involved {
            let extremes = range::extremes(&self.numbers[i], self.bits, self.control)?;
            let first = usize::from(row[i] < 0u8);
            sums = [0, 1].map(|end| &sums[end] + &(&Ball::from(&row[i]) * &extremes[first ^ end]));
        }
        Ok(range::straddles_zero(&sums))
    }
}
