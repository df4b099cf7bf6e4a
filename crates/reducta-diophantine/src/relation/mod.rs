//! Integer relations between real numbers, and the minimal polynomial of one.

mod chance;
mod ladder;
mod minpoly;
mod sketch;

use reducta_arith::ball::{Ball, Decimal, Decimals, Formula, Real, formula_of};
use reducta_arith::{Control, Integer, Natural, Rational};

use ladder::Ladder;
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
/// that involves decimals must hold to their last digit, and be too short to do so by chance.
pub fn relation(
    numbers: &[Real],
    options: &RelationOptions,
    control: &Control,
) -> Result<RelationSearch, DiophantineError> {
    if numbers.len() < 2 {
        return Err(DiophantineError::TooFewNumbers { found: numbers.len(), least: 2 });
    }
    require_at_most("the count of numbers", numbers.len() as u64, MAX_NUMBERS as u64)?;
    let enclose = |bits: i64| -> Result<Vec<Ball>, DiophantineError> {
        numbers.iter().map(|x| Ok(formula_of(x).enclose(bits, Decimals::Uncertain, control)?)).collect()
    };
    let sketches = numbers.iter().map(|x| Sketch::of(x, control)).collect::<Result<Vec<_>, _>>()?;
    let ladder = Ladder::new(&sketches, options, control)?;
    let mut sharp = (0, Vec::new());
    let (relation, lower_bound) = ladder.climb(&enclose, &mut |row, bits| {
        if sharp.1.is_empty() || sharp.0 != bits {
            sharp = (bits, enclose(bits)?);
        }
        Ok(confirm(row, numbers, &sharp.1).filter(|_| options.allows(row)))
    })?;
    Ok(RelationSearch { relation, lower_bound })
}

impl RelationOptions {
    fn allows(&self, coefficients: &[Integer]) -> bool {
        self.max_coefficient
            .as_ref()
            .is_none_or(|max| coefficients.iter().all(|c| c.unsigned_abs_ref() <= max))
    }
}

/// The relation that `row` stands for, if it holds for the sharp `balls` and is significant.
fn confirm(row: &[Integer], numbers: &[Real], balls: &[Ball]) -> Option<Relation> {
    let first = row.iter().find(|r| **r != 0u8)?;
    let coefficients = row.iter().map(|r| if *first < 0u8 { -r } else { r.clone() }).collect();
    let involved = || row.iter().zip(numbers).filter(|(r, _)| **r != 0u8);
    let exact_term = |(r, x): (&Integer, &Real)| match formula_of(x) {
        Formula::Exact(x) => Some(x * Rational::from(r)),
        _ => None,
    };
    if let Some(sum) = involved().map(exact_term).sum::<Option<Rational>>() {
        return (sum == 0u8).then(|| Relation { coefficients, residual: Decimal::above(&sum), proved: true });
    }
    let terms = || row.iter().zip(balls).map(|(r, x)| &Ball::from(r) * x);
    let sum: Ball = terms().sum();
    let largest = terms().map(|term| term.log2()).fold(f64::NEG_INFINITY, f64::max);
    let is_significant =
        involved().all(|(_, x)| x.is_exact()) || chance::is_significant(row, largest - sum.radius().log2());
    let residual = Decimal::above(&sum.greatest_magnitude());
    (sum.contains_zero() && is_significant).then_some(Relation { coefficients, residual, proved: false })
}
