//! The minimal polynomial of a real number, as a relation between its powers.
//!
//! Every relation is a multiple of it, so the shortest is factored, and the factor with a root at the
//! number is kept (Kannan, Lenstra and Lovász 1988). Too high a degree spreads the digits of a decimal too
//! thinly to find anything, so after a failure the degree falls.

use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::ball::{Ball, Decimal, Decimals, Formula, Real, formula_of};
use reducta_arith::{Control, Integer, Natural, Rational};
use reducta_factor::integer::factor;

use super::ladder::{Outcome, check_precision};
use super::{Ladder, RelationOptions, Sketch, chance, range};
use crate::error::require_at_most;
use crate::{DiophantineError, MAX_NUMBERS};

/// log₂ of the least odds against an accident for which a polynomial is named as a candidate. An untuned
/// estimate, which the tests hold against random decimals.
const CANDIDATE_ODDS_BITS: f64 = 3.0;

/// The result of [`minimal_polynomial`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolynomialSearch {
    /// The coefficients, lowest first, if a significant polynomial was found. It is proved irreducible and
    /// primitive, and its leading coefficient is positive. It has a root that, as far as the number was
    /// evaluated, is one of the values which the number takes as its decimals vary within their last digit.
    /// For a complex number only the residual is proved, and the root may be a little further off.
    pub polynomial: Option<Vec<Integer>>,
    /// It is proved that every integer polynomial of at most the degree given, other than zero, that vanishes
    /// at the number has a coefficient of at least this absolute value.
    pub lower_bound: Natural,
    /// Whether the polynomial is proved to vanish at the number, as it is for a fraction. Otherwise it is
    /// numerical evidence, or there is none.
    pub proved: bool,
    /// A proved bound on the absolute value of the polynomial at the number, if there is a polynomial.
    pub residual: Option<Decimal>,
    /// If there is no polynomial, the likeliest one that fits the decimals but that their digits are too few
    /// to confirm. It may well be an accident. It has the form of `polynomial`.
    pub candidate: Option<Vec<Integer>>,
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
    check_degree(degree)?;
    if let Formula::Exact(value) = formula_of(number) {
        let (numerator, denominator) = value.to_numerator_and_denominator();
        let lower_bound = (&numerator).max(&denominator).clone();
        let polynomial = vec![Integer::from_sign_and_abs(*value < 0u8, numerator), denominator.into()];
        let proved = options.allows(&polynomial);
        let (polynomial, residual) = proved.then(|| (polynomial, Decimal::above(&Rational::ZERO))).unzip();
        return Ok(PolynomialSearch { polynomial, lower_bound, proved, residual, candidate: None });
    }
    let search = Search { number, sketch: Sketch::of(number, control)?, options, control };
    lower_the_degree(degree, search.sketch.uncertainty.is_some(), options, &|degree, best| {
        search.up_to(degree, best)
    })
}

pub(super) fn check_degree(degree: usize) -> Outcome<()> {
    if degree == 0 {
        return Err(DiophantineError::NotPositive("the degree"));
    }
    require_at_most("the degree", degree as u64, MAX_NUMBERS as u64)
}

/// A search up to one degree, with its lower bound.
type UpTo<'a> = &'a dyn Fn(usize, &mut Candidate) -> Outcome<(Found, Natural)>;

/// Searches up to `degree`, and for a number that `is_uncertain` up to lower ones while that fails.
pub(super) fn lower_the_degree(
    mut degree: usize,
    is_uncertain: bool,
    options: &RelationOptions,
    up_to: UpTo,
) -> Outcome<PolynomialSearch> {
    let mut candidate = Candidate { polynomial: None, odds_bits: CANDIDATE_ODDS_BITS };
    let (mut found, lower_bound) = up_to(degree, &mut candidate)?;
    let is_excluded = options.max_coefficient.as_ref().is_some_and(|max| lower_bound > *max);
    while found.is_none() && degree > 1 && is_uncertain && !is_excluded {
        degree -= 1 + degree / 32;
        found = up_to(degree, &mut candidate)?.0;
    }
    let (polynomial, residual) = found.unzip();
    let candidate = candidate.polynomial.filter(|_| polynomial.is_none());
    Ok(PolynomialSearch { polynomial, lower_bound, proved: false, residual, candidate })
}

/// A significant polynomial, and its residual.
pub(super) type Found = Option<(Vec<Integer>, Decimal)>;

/// The best polynomial so far that is not significant, and the odds that another must beat.
pub(super) struct Candidate {
    polynomial: Option<Vec<Integer>>,
    odds_bits: f64,
}

impl Candidate {
    pub fn consider(&mut self, odds_bits: f64, polynomial: Vec<Integer>) {
        if odds_bits > self.odds_bits {
            *self = Self { polynomial: Some(polynomial), odds_bits };
        }
    }
}

struct Search<'a> {
    number: &'a Real,
    sketch: Sketch,
    options: &'a RelationOptions,
    control: &'a Control,
}

impl Search<'_> {
    fn up_to(&self, degree: usize, candidate: &mut Candidate) -> Result<(Found, Natural), DiophantineError> {
        let growth = self.sketch.size.unwrap_or(0).max(0) * degree as i64 + 32;
        check_precision(growth as u64)?;
        let powers = |bits: i64| {
            let x = formula_of(self.number).enclose(bits + growth, Decimals::Uncertain, self.control)?;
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
        Ladder::new(&sketches, 1, self.options, self.control)?.climb(&powers, &mut |row, bits| {
            // If the shortest row that vanishes is noise, so are the others of its rung.
            if tried_at.replace(bits) == Some(bits) {
                return Ok(None);
            }
            self.confirm(row, bits.max(sketch_bits) + growth, candidate)
        })
    }

    /// The factor of `row` that has a root at the number to this many `bits`, if it is significant.
    fn confirm(
        &self,
        row: &[Integer],
        bits: i64,
        candidate: &mut Candidate,
    ) -> Result<Found, DiophantineError> {
        let x = &formula_of(self.number).enclose(bits, Decimals::Uncertain, self.control)?;
        if !value_at(row, x).contains_zero() {
            return Ok(None);
        }
        let (is_sharp, known_bits) = (self.sketch.is_sharp(x, bits), x.log2() - x.radius().log2());
        for (factor, _) in factor(row, self.control)?.factors {
            let ends = x.ends().map(|end| value_at(&factor, &end.with_precision(2 * x.precision())).sign());
            let has_root = matches!(ends, [Some(a), Some(b)] if a != b || a.is_eq());
            let is_significant = is_sharp || chance::is_significant(&factor, known_bits);
            let odds_bits = chance::log2_odds(&factor, known_bits);
            let is_wanted =
                self.options.allows(&factor) && (is_significant || odds_bits > candidate.odds_bits);
            if !(has_root && is_wanted && (is_sharp || self.can_vanish(&factor, bits)?)) {
                continue;
            } else if is_significant {
                let residual = Decimal::above(&value_at(&factor, x).greatest_magnitude());
                return Ok(Some((factor, residual)));
            }
            candidate.consider(odds_bits, factor);
        }
        Ok(None)
    }

    /// Whether `polynomial` vanishes for some values of the decimals, as far as the precision can tell.
    fn can_vanish(&self, polynomial: &[Integer], bits: i64) -> Result<bool, DiophantineError> {
        let extremes = range::extremes(self.number, bits, self.control)?;
        Ok(range::straddles_zero(&extremes.map(|x| value_at(polynomial, &x))))
    }
}

fn value_at(polynomial: &[Integer], x: &Ball) -> Ball {
    polynomial.iter().rev().fold(Ball::integer(0), |sum, c| &(&sum * x) + &Ball::from(c))
}
