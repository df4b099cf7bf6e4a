//! Relations between p-adic numbers.
//!
//! A relation holds modulo the power of p to which all the numbers are known. The vectors that do so form a lattice,
//! whose short vectors are the proposals, and whose least |b*ᵢ| bounds every relation from below. See "Bounds on
//! relations" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{CeilingSqrt, DivMod, Gcd, Mod, ModInverse, Pow, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::Decimal;
use reducta_arith::prime::is_prime_within;
use reducta_arith::scalar::Padic;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};
use reducta_factor::integer::factor;

use super::all::{RelationBasis, gather};
use super::ladder::{Outcome, check_precision, least_coefficient};
use super::minpoly::{Candidate, Found, lower_the_degree};
use super::{PolynomialSearch, Relation, RelationOptions, RelationSearch, chance, with_positive_lead};
use crate::DiophantineError;
use crate::reduce::reduce;

/// The exponent of `prime` in a number other than zero, and the rest of it.
fn split_off(number: &Natural, prime: &Natural) -> (i64, Natural) {
    let (quotient, remainder) = number.div_mod(prime);
    if remainder != 0u8 {
        return (0, number.clone());
    }
    let (pairs, rest) = split_off(&quotient, &prime.square());
    let (quotient, remainder) = (&rest).div_mod(prime);
    if remainder == 0u8 { (2 * pairs + 2, quotient) } else { (2 * pairs + 1, rest) }
}

fn valuation(number: &Rational, prime: &Natural) -> Option<i64> {
    (*number != 0u8)
        .then(|| split_off(number.numerator_ref(), prime).0 - split_off(number.denominator_ref(), prime).0)
}

/// The image of a fraction whose denominator is coprime to a `modulus` above 1.
fn residue(number: &Rational, modulus: &Natural) -> Natural {
    let inverse =
        (number.denominator_ref() % modulus).mod_inverse(modulus).expect("the denominator is a unit");
    let image = Integer::from_sign_and_abs(*number >= 0u8, number.numerator_ref() * inverse)
        .mod_op(Integer::from(modulus));
    image.unsigned_abs_ref().clone()
}

/// Numbers that are known modulo `prime`^`precision`, or better.
pub(super) struct Problem<'a> {
    values: Vec<Rational>,
    /// Which of them are fractions, and so known exactly.
    is_exact: Vec<bool>,
    valuations: Vec<Option<i64>>,
    prime: &'a Natural,
    precision: i64,
    options: &'a RelationOptions,
    control: &'a Control,
}

impl<'a> Problem<'a> {
    /// The p-adic numbers among `values` are those that are not `is_exact`, and `least` is the least precise of them.
    pub fn new(
        values: Vec<Rational>,
        is_exact: Vec<bool>,
        least: &'a Padic,
        options: &'a RelationOptions,
        control: &'a Control,
    ) -> Outcome<Self> {
        let Padic { prime, precision, .. } = least;
        if !is_prime_within(prime, control)? {
            return Err(DiophantineError::Mismatch("the p of a p-adic number must be a prime"));
        } else if options.max_coefficient.as_ref().is_some_and(|max| *max == 0u8) {
            return Err(DiophantineError::NotPositive("the greatest coefficient"));
        }
        let valuations: Vec<_> = values.iter().map(|value| valuation(value, prime)).collect();
        let digits = precision
            .unsigned_abs()
            .saturating_add(valuations.iter().flatten().min().map_or(0, |v| v.unsigned_abs()));
        check_precision(digits.saturating_mul(prime.significant_bits() - 1))?;
        Ok(Self { values, is_exact, valuations, prime, precision: *precision, options, control })
    }

    fn power(&self, exponent: i64) -> Rational {
        Rational::from(self.prime).pow(exponent)
    }

    /// A reduced basis of the vectors that are relations to the precision.
    fn lattice(&self) -> Outcome<Matrix<Integer>> {
        let n = self.values.len();
        let mut rows = Matrix::<Integer>::identity(n);
        let pivot = (0..n).filter_map(|i| Some((self.valuations[i]?, i))).min();
        let Some((least, pivot)) = pivot.filter(|(least, _)| *least < self.precision) else {
            return Ok(rows);
        };
        let modulus = self.prime.pow((self.precision - least) as u64);
        for i in 0..n {
            self.control.check()?;
            rows[(i, pivot)] = match i == pivot {
                true => Integer::from(&modulus),
                false => residue(&-(&self.values[i] / &self.values[pivot]), &modulus).into(),
            };
        }
        rows.swap_rows(0, pivot);
        Ok(reduce(rows.into_rows(), self.control)?)
    }

    /// What a length is at most, for each unit of the greatest coefficient.
    fn stretch(&self) -> Natural {
        Natural::from(self.values.len()).ceiling_sqrt()
    }

    /// The bits that cancel in the sum with these coefficients, if it vanishes to the precision.
    fn cancelled_bits(&self, row: &[Integer]) -> Option<f64> {
        let sum: Rational = row.iter().zip(&self.values).map(|(r, x)| Rational::from(r) * x).sum();
        let term = |(r, own): (&Integer, &Option<i64>)| Some(valuation(&r.into(), self.prime)? + (*own)?);
        let largest = row.iter().zip(&self.valuations).filter_map(term).min().unwrap_or(self.precision);
        let bits = (self.precision - largest) as f64 * self.prime.approx_ln() / std::f64::consts::LN_2;
        valuation(&sum, self.prime).is_none_or(|found| found >= self.precision).then_some(bits)
    }

    fn confirm(&self, row: &[Integer]) -> Option<Relation> {
        let is_primitive =
            row.iter().fold(Natural::ZERO, |common, r| common.gcd(r.unsigned_abs_ref())) == 1u8;
        if !is_primitive || !self.options.allows(row) {
            return None;
        }
        let coefficients = with_positive_lead(row);
        if row.iter().zip(&self.is_exact).all(|(r, is_exact)| *r == 0u8 || *is_exact) {
            let sum: Rational = row.iter().zip(&self.values).map(|(r, x)| Rational::from(r) * x).sum();
            return (sum == 0u8).then(|| Relation {
                coefficients,
                residual: Decimal::above(&sum),
                proved: true,
            });
        }
        let residual = || Decimal::above(&self.power(-self.precision));
        chance::is_significant(row, self.cancelled_bits(row)?).then(|| Relation {
            coefficients,
            residual: residual(),
            proved: false,
        })
    }

    pub fn relation(&self) -> Outcome<RelationSearch> {
        let basis = self.lattice()?;
        let relation = basis.rows().find_map(|row| self.confirm(row));
        Ok(RelationSearch {
            relation,
            lower_bound: least_coefficient(&basis, 0, &self.stretch(), self.control)?,
        })
    }

    pub fn all_relations(&self) -> Outcome<RelationBasis> {
        let basis = self.lattice()?;
        gather(&basis, &basis, &self.stretch(), &mut |row| Ok(self.confirm(row)), self.control)
    }
}

pub(super) fn minimal_polynomial(
    number: &Padic,
    degree: usize,
    options: &RelationOptions,
    control: &Control,
) -> Outcome<PolynomialSearch> {
    let Problem { prime, valuations, .. } =
        Problem::new(vec![number.value.clone()], vec![false], number, options, control)?;
    // The powers of a large number lose precision, so its reciprocal stands in for it.
    let drop = valuations[0].filter(|found| *found < number.precision.min(0));
    let precision = number.precision - 2 * drop.unwrap_or(0);
    if precision <= 0 {
        return Err(DiophantineError::Mismatch("no digit of the p-adic number is known"));
    }
    let (small, modulus) = (Padic::new(0, prime.clone(), precision), prime.pow(precision as u64));
    let x =
        residue(&if drop.is_some() { Rational::ONE / &number.value } else { number.value.clone() }, &modulus);
    let powers: Vec<Natural> = std::iter::successors(Some(Natural::ONE), |power| Some(power * &x % &modulus))
        .take(degree + 1)
        .collect();
    let up_to = |degree: usize, candidate: &mut Candidate| -> Outcome<(Found, Natural)> {
        let values = powers[..=degree].iter().map(Rational::from).collect();
        let problem = Problem::new(values, vec![false; degree + 1], &small, options, control)?;
        let basis = problem.lattice()?;
        let lower_bound = least_coefficient(&basis, 0, &problem.stretch(), control)?;
        // A high power of a small number vanishes by itself, and says nothing.
        let Some(row) = basis.rows().find(|row| problem.cancelled_bits(row) > Some(0.0)) else {
            return Ok((None, lower_bound));
        };
        for (factor, _) in
            factor(row, control)?.factors.into_iter().filter(|(factor, _)| options.allows(factor))
        {
            let Some(bits) = problem.cancelled_bits(&factor) else { continue };
            if !has_root_at(&factor, &x, prime, precision) {
                continue;
            }
            let (is_significant, odds_bits) =
                (chance::is_significant(&factor, bits), chance::log2_odds(&factor, bits));
            // f(x) is x^deg f times the reversed polynomial at 1/x.
            let lost = drop.unwrap_or(0) * (factor.len() as i64 - 1);
            let factor =
                if drop.is_some() { with_positive_lead(&factor).into_iter().rev().collect() } else { factor };
            if is_significant {
                return Ok((Some((factor, Decimal::above(&problem.power(-precision - lost)))), lower_bound));
            }
            candidate.consider(odds_bits, factor);
        }
        Ok((None, lower_bound))
    };
    lower_the_degree(degree, true, options, &up_to)
}

/// Whether Hensel's lemma gives a root that agrees with `x` to `precision` digits. For that, f(x) must vanish to
/// as many further digits as f′(x) does.
fn has_root_at(coefficients: &[Integer], x: &Natural, prime: &Natural, precision: i64) -> bool {
    let x = Integer::from(x);
    let horner =
        |(value, slope): (Integer, Integer), coefficient| (&value * &x + coefficient, slope * &x + value);
    let (value, slope) = coefficients.iter().rev().fold((Integer::ZERO, Integer::ZERO), horner);
    let further = valuation(&slope.into(), prime).filter(|&digits| digits < precision);
    further.is_some_and(|further| {
        valuation(&value.into(), prime).is_none_or(|digits| digits >= precision + further)
    })
}
