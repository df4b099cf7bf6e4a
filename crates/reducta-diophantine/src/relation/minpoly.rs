//! The minimal polynomial of a real number, as a relation between its powers.
//!
//! Every relation is a multiple of it, so the shortest is factored, and the factor with a root at the
//! number is kept (Kannan, Lenstra and Lovász 1988). Too high a degree spreads the digits of a decimal too
//! thinly to find anything, so after a failure the degree falls.

use malachite::base::num::basic::traits::One;
use reducta_arith::ball::{Ball, Decimals, Formula, Real, formula_of};
use reducta_arith::{Control, Integer, Natural};
use reducta_factor::integer::factor;

use super::ladder::check_precision;
use super::{Ladder, RelationOptions, Sketch, chance};
use crate::error::require_at_most;
use crate::{DiophantineError, MAX_NUMBERS};

/// The result of [`minimal_polynomial`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolynomialSearch {
    /// The coefficients, lowest first, if a significant polynomial was found. It is proved irreducible and
    /// primitive, and to have a root that agrees with the number as far as that was evaluated. Its leading
    /// coefficient is positive.
    pub polynomial: Option<Vec<Integer>>,
    /// It is proved that every integer polynomial of at most the degree given, other than zero, that vanishes
    /// at the number has a coefficient of at least this absolute value.
    pub lower_bound: Natural,
}

/// Looks for an irreducible integer polynomial of at most this `degree` that vanishes at `number`.
///
/// Unless the number is a fraction, the answer is numerical evidence, by the rules of
/// [`relation`](super::relation).
pub fn minimal_polynomial(
    number: &Real,
    degree: usize,
    options: &RelationOptions,
    control: &Control,
) -> Result<PolynomialSearch, DiophantineError> {
    if degree == 0 {
        return Err(DiophantineError::NotPositive("the degree"));
    }
    require_at_most("the degree", degree as u64, MAX_NUMBERS as u64)?;
    if let Formula::Exact(value) = formula_of(number) {
        let (numerator, denominator) = value.to_numerator_and_denominator();
        let lower_bound = (&numerator).max(&denominator).clone();
        let polynomial = vec![Integer::from_sign_and_abs(*value < 0u8, numerator), denominator.into()];
        return Ok(PolynomialSearch {
            polynomial: options.allows(&polynomial).then_some(polynomial),
            lower_bound,
        });
    }
    let search = Search { number, sketch: Sketch::of(number, control)?, options, control };
    let (mut polynomial, lower_bound) = search.up_to(degree)?;
    let is_excluded = options.max_coefficient.as_ref().is_some_and(|max| lower_bound > *max);
    let mut degree = degree;
    while polynomial.is_none() && degree > 1 && search.sketch.uncertainty.is_some() && !is_excluded {
        degree -= 1 + degree / 32;
        polynomial = search.up_to(degree)?.0;
    }
    Ok(PolynomialSearch { polynomial, lower_bound })
}

struct Search<'a> {
    number: &'a Real,
    sketch: Sketch,
    options: &'a RelationOptions,
    control: &'a Control,
}

impl Search<'_> {
    fn up_to(&self, degree: usize) -> Result<(Option<Vec<Integer>>, Natural), DiophantineError> {
        let growth = self.sketch.size.unwrap_or(0).max(0) * degree as i64 + 32;
        check_precision(growth as u64)?;
        let enclose =
            |bits: i64| formula_of(self.number).enclose(bits + growth, Decimals::Uncertain, self.control);
        let powers = |bits: i64| {
            let x = enclose(bits)?;
            let powers = std::iter::successors(Some(Ball::integer(Integer::ONE)), |power| Some(power * &x));
            Ok(powers.take(degree + 1).collect::<Vec<_>>())
        };
        let sketch_of = |(k, power): (usize, &Ball)| Sketch {
            size: (!power.contains_zero()).then(|| power.log2_magnitude()),
            uncertainty: self.sketch.uncertainty.filter(|_| k > 0).map(|_| power.log2_radius()),
            fraction_bits: 0,
        };
        let sketch_bits = -self.sketch.uncertainty.or(self.sketch.size).unwrap_or(0);
        let sketches: Vec<_> = powers(sketch_bits)?.iter().enumerate().map(sketch_of).collect();
        let mut tried_at = None;
        Ladder::new(&sketches, self.options, self.control)?.climb(&powers, &mut |row, bits| {
            // If the shortest row that vanishes is noise, so are the others of its rung.
            if tried_at.replace(bits) == Some(bits) {
                return Ok(None);
            }
            self.confirm(row, &enclose(bits.max(sketch_bits))?)
        })
    }

    /// The factor of `row` that has a root in `x`, if it is significant.
    fn confirm(&self, row: &[Integer], x: &Ball) -> Result<Option<Vec<Integer>>, DiophantineError> {
        if !value_at(row, x).contains_zero() {
            return Ok(None);
        }
        let known_bits = x.log2() - x.radius().log2();
        let factors = factor(row, self.control)?.factors.into_iter().map(|(factor, _)| factor);
        Ok(factors.filter(|factor| self.options.allows(factor)).find(|factor| {
            let ends = x.ends().map(|end| value_at(factor, &end.with_precision(2 * x.precision())).sign());
            let has_root = matches!(ends, [Some(a), Some(b)] if a != b || a.is_eq());
            has_root && (self.sketch.uncertainty.is_none() || chance::is_significant(factor, known_bits))
        }))
    }
}

fn value_at(polynomial: &[Integer], x: &Ball) -> Ball {
    polynomial.iter().rev().fold(Ball::integer(0), |sum, c| &(&sum * x) + &Ball::from(c))
}
