//! Exact sums of products of roots, logarithms and other atoms, which settle the ties that balls cannot.
//!
//! Equal terms are gathered, so a sum with no terms is proved to be zero. The form is not canonical: a sum
//! that has terms may still be zero. If it is algebraic, Liouville's inequality then decides. See "Ties
//! between real numbers" in docs/proofs.md.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy, Floor, Lcm, Pow};
use malachite::base::num::basic::traits::{NegativeOne, One, OneHalf, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::{Constant, Decimals, Formula, Function, RealError};
use crate::{Control, Natural, Rational};

/// A longer sum, or a product that would form more terms, is given up. Untuned limits on the work.
const MAX_TERMS: usize = 1 << 12;
const MAX_PRODUCTS: usize = 1 << 16;
const MAX_COEFFICIENT_BITS: u64 = 1 << 21;
/// The highest precision that is spent on Liouville's inequality. A documented limit.
const MAX_SEPARATION_BITS: f64 = 65_536.0;
/// Integers are split into primes up to this size, and a rest.
const TRIAL_LIMIT: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    /// An integer above 1. Its exponent lies strictly between 0 and 1.
    Base(Natural),
    Constant(Constant),
    /// cos(qπ) for 0 < q < 1/2.
    Cosine(Rational),
    /// Its exponent is below 1.
    Sum(Rc<Terms>),
    Apply(Function, Rc<Terms>),
}

/// Atoms with exponents other than 0.
type Monomial = BTreeMap<Atom, Rational>;
/// Monomials with coefficients other than 0.
type Terms = BTreeMap<Monomial, Rational>;

/// A real number as an exact sum, unless it is uncertain or its sum would be too long.
#[derive(Clone, Debug)]
pub struct Symbolic(Option<Terms>);

impl From<Rational> for Symbolic {
    fn from(value: Rational) -> Self {
        Self(Some((value != 0u8).then(|| (Monomial::new(), value)).into_iter().collect()))
    }
}

impl Symbolic {
    /// A number with no sum.
    pub const UNKNOWN: Self = Self(None);

    /// The expansion of a formula that has a real value.
    pub fn of(formula: &Formula, control: &Control) -> Self {
        let of = |part| Self::of(part, control);
        match formula {
            _ if control.check().is_err() => Self::UNKNOWN,
            Formula::Exact(value) => value.clone().into(),
            Formula::Measured(..) => Self::UNKNOWN,
            Formula::Constant(Constant::GoldenRatio) => {
                Self::root_of(5).plus(&Rational::ONE.into()).scaled(&Rational::ONE_HALF)
            }
            Formula::Constant(constant) => Self::atom(Atom::Constant(*constant)),
            Formula::Sum(terms) => terms.iter().fold(Rational::ZERO.into(), |sum: Self, x| sum.plus(&of(x))),
            Formula::Product(factors) => {
                factors.iter().fold(Rational::ONE.into(), |product: Self, x| product.times(&of(x)))
            }
            Formula::Power(parts) => match of(&parts[1]) {
                exponent if exponent.as_rational().is_none() => {
                    Self::logarithm(&parts[0], control).times(&exponent).apply(Function::Exp, control)
                }
                exponent => of(&parts[0]).power(&exponent.as_rational().unwrap_or_default()),
            },
            Formula::Apply(Function::Ln, argument) => Self::logarithm(argument, control),
            Formula::Apply(function, argument) => of(argument).apply(*function, control),
        }
    }

    /// The value, if the sum is a plain fraction.
    pub fn as_rational(&self) -> Option<Rational> {
        let terms = self.0.as_ref()?;
        let constant = || terms.values().next().cloned().unwrap_or_default();
        terms.keys().all(Monomial::is_empty).then(constant)
    }

    /// Whether there is a sum.
    pub fn is_known(&self) -> bool {
        self.0.is_some()
    }

    /// The reciprocal of a sum that has one term and is not zero.
    pub fn reciprocal_of_term(&self) -> Option<Self> {
        self.0.as_ref().filter(|terms| terms.len() == 1).map(|_| self.power(&Rational::NEGATIVE_ONE))
    }

    /// The sum.
    #[must_use]
    pub fn plus(self, other: &Self) -> Self {
        let (Some(mut terms), Some(others)) = (self.0, &other.0) else { return Self::UNKNOWN };
        for (monomial, coefficient) in others {
            let sum = terms.remove(monomial).unwrap_or_default() + coefficient;
            if sum != 0u8 {
                terms.insert(monomial.clone(), sum);
            }
        }
        Self(Some(terms).filter(|terms| terms.len() <= MAX_TERMS))
    }

    /// The multiple.
    #[must_use]
    pub fn scaled(mut self, factor: &Rational) -> Self {
        if *factor == 0u8 {
            return Rational::ZERO.into();
        }
        self.0.iter_mut().flat_map(Terms::values_mut).for_each(|coefficient| *coefficient *= factor);
        self
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        if [self, other].iter().any(|x| x.0.as_ref().is_some_and(Terms::is_empty)) {
            return Rational::ZERO.into();
        }
        let (Some(left), Some(right)) = (&self.0, &other.0) else { return Self::UNKNOWN };
        let bits = |terms: &Terms| terms.values().map(|c| c.significant_bits()).max().unwrap_or(0);
        if left.len() * right.len() > MAX_PRODUCTS
            || (bits(left) + bits(right)) * (left.len() * right.len()) as u64 > 16 * MAX_COEFFICIENT_BITS
        {
            return Self::UNKNOWN;
        }
        let mut product = Self::from(Rational::ZERO);
        for ((a, x), (b, y)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let mut monomial = a.clone();
            b.iter().for_each(|(atom, exponent)| *monomial.entry(atom.clone()).or_default() += exponent);
            product = product.plus(&Self::term(monomial, x * y));
            if !product.is_known() {
                break;
            }
        }
        product
    }

    /// The sign. It is unknown if the sum is zero to `doubt_bits`, and no theorem proves that it is zero.
    pub fn sign(&self, doubt_bits: i64, control: &Control) -> Result<Option<Ordering>, RealError> {
        if let Some(value) = self.as_rational() {
            return Ok(value.partial_cmp(&0u8));
        }
        let Some(terms) = &self.0 else { return Ok(None) };
        let (formula, separation) = (formula_of_terms(terms), separation_bits(terms));
        let (last, mut bits) = (separation.map_or(doubt_bits, |bits| bits + 2), 128);
        loop {
            let ball = match formula.enclose(bits.min(last), Decimals::AsWritten, control) {
                Err(RealError::Stopped(stop)) => return Err(stop.into()),
                Err(_) => return Ok(None),
                Ok(ball) => ball,
            };
            if ball.sign().is_some() || bits >= last {
                return Ok(ball.sign().or(separation.map(|_| Ordering::Equal)));
            }
            bits *= 8;
        }
    }

    fn atom(atom: Atom) -> Self {
        Self::term([(atom, Rational::ONE)].into(), Rational::ONE)
    }

    fn root_of(square: u8) -> Self {
        Self::from(Rational::from(square)).power(&Rational::ONE_HALF)
    }

    /// One term, with the whole parts of its exponents multiplied out.
    fn term(monomial: Monomial, mut coefficient: Rational) -> Self {
        let (mut kept, mut sums) = (Monomial::new(), Vec::new());
        for (atom, mut exponent) in monomial {
            let whole = Rational::from((&exponent).floor());
            match &atom {
                Atom::Base(base) => {
                    let Some(power) = short_power(&base.into(), &whole) else { return Self::UNKNOWN };
                    coefficient *= power;
                    exponent -= whole;
                }
                Atom::Sum(terms) if whole > 0u8 => {
                    sums.push(Self(Some(Terms::clone(terms))).power(&whole));
                    exponent -= whole;
                }
                _ => {}
            }
            if exponent != 0u8 {
                kept.insert(atom, exponent);
            }
        }
        sums.iter().fold(Self(Some([(kept, coefficient)].into())), |product, sum| product.times(sum))
    }

    /// The base is not negative, unless the exponent is whole.
    fn power(&self, exponent: &Rational) -> Self {
        let Some(terms) = &self.0 else { return Self::UNKNOWN };
        let is_whole = *exponent.denominator_ref() == 1u8;
        let is_positive = |atom: &Atom| !matches!(atom, Atom::Sum(_) | Atom::Apply(..));
        match terms.first_key_value() {
            _ if *exponent == 0u8 => Rational::ONE.into(),
            None => self.clone(),
            Some((monomial, coefficient))
                if terms.len() == 1
                    && (is_whole || *coefficient > 0u8 && monomial.keys().all(is_positive)) =>
            {
                let mut powers: Monomial = monomial.iter().map(|(x, e)| (x.clone(), e * exponent)).collect();
                if is_whole {
                    return short_power(coefficient, exponent)
                        .map_or(Self::UNKNOWN, |c| Self::term(powers, c));
                }
                for (base, count) in bases_of(coefficient) {
                    *powers.entry(Atom::Base(base)).or_default() += count * exponent;
                }
                Self::term(powers, Rational::ONE)
            }
            _ if is_whole && *exponent > 0u8 => {
                let Ok(count) = u16::try_from(exponent) else { return Self::UNKNOWN };
                (0..count.significant_bits()).rev().fold(Rational::ONE.into(), |power: Self, bit| {
                    let square = power.times(&power);
                    if count >> bit & 1 == 1 { square.times(self) } else { square }
                })
            }
            _ => Self::term([(Atom::Sum(terms.clone().into()), exponent.clone())].into(), Rational::ONE),
        }
    }

    /// The sign as a factor ±1, if a short evaluation shows it.
    fn unit(&self, control: &Control) -> Option<Rational> {
        let is_negative = self.sign(1024, control).ok()??.is_lt();
        Some(if is_negative { Rational::NEGATIVE_ONE } else { Rational::ONE })
    }

    fn apply(self, function: Function, control: &Control) -> Self {
        let Some(terms) = &self.0 else { return Self::UNKNOWN };
        let turns = self.times(&Self::atom(Atom::Constant(Constant::Pi)).power(&Rational::NEGATIVE_ONE));
        match (function, self.as_rational(), turns.as_rational()) {
            (Function::Reciprocal, ..) => self.power(&Rational::NEGATIVE_ONE),
            (Function::Sqrt, ..) => self.power(&Rational::ONE_HALF),
            (Function::Abs, ..) => self.unit(control).map_or(Self::UNKNOWN, |unit| self.scaled(&unit)),
            (Function::Cbrt, ..) => self.unit(control).map_or(Self::UNKNOWN, |unit| {
                self.scaled(&unit).power(&Rational::from_unsigneds(1u8, 3)).scaled(&unit)
            }),
            (Function::Exp, Some(exponent), _) => Self::atom(Atom::Constant(Constant::E)).power(&exponent),
            (Function::Cos, _, Some(q)) => Self::cosine(q),
            (Function::Sin, _, Some(q)) => Self::cosine(Rational::ONE_HALF - q),
            (Function::Tan, _, Some(q)) => {
                Self::cosine(Rational::ONE_HALF - &q).times(&Self::cosine(q).power(&Rational::NEGATIVE_ONE))
            }
            _ => Self::atom(Atom::Apply(function, terms.clone().into())),
        }
    }

    /// cos(qπ).
    fn cosine(q: Rational) -> Self {
        let q = (&q - Rational::from(((&q + Rational::ONE) >> 1u8).floor() << 1u8)).abs();
        if q > Rational::ONE_HALF {
            return Self::cosine(Rational::ONE - q).scaled(&Rational::NEGATIVE_ONE);
        }
        let twice_is_root_of = match u8::try_from(&(&q * Rational::from(12u8))) {
            Ok(0) => 4,
            Ok(2) => 3,
            Ok(3) => 2,
            Ok(4) => 1,
            Ok(6) => 0,
            _ => return Self::atom(Atom::Cosine(q)),
        };
        Self::root_of(twice_is_root_of).scaled(&Rational::ONE_HALF)
    }

    /// ln|x|.
    fn logarithm(x: &Formula, control: &Control) -> Self {
        let (logarithm, zero) = (|x| Self::logarithm(x, control), Self::from(Rational::ZERO));
        let whole = |x: Self| x.apply(Function::Ln, control);
        match x {
            Formula::Exact(value) if *value == 0u8 => Self::UNKNOWN,
            Formula::Exact(value) => bases_of(value).into_iter().fold(zero, |sum, (base, count)| {
                sum.plus(&whole(Rational::from(base).into()).scaled(&count))
            }),
            Formula::Product(factors) => factors.iter().fold(zero, |sum, x| sum.plus(&logarithm(x))),
            Formula::Power(parts) => logarithm(&parts[0]).times(&Self::of(&parts[1], control)),
            Formula::Apply(Function::Abs, x) => logarithm(x),
            Formula::Apply(Function::Reciprocal, x) => logarithm(x).scaled(&Rational::NEGATIVE_ONE),
            Formula::Apply(Function::Sqrt, x) => logarithm(x).scaled(&Rational::ONE_HALF),
            Formula::Apply(Function::Exp, x) => Self::of(x, control),
            Formula::Constant(Constant::E) => Rational::ONE.into(),
            _ => whole(Self::of(x, control).apply(Function::Abs, control)),
        }
    }
}

/// A whole power, unless it is too long.
fn short_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let exponent = i64::from(i32::try_from(exponent).ok()?);
    (exponent.unsigned_abs() * base.significant_bits() <= MAX_COEFFICIENT_BITS).then(|| base.pow(exponent))
}

/// Integers above 1 with exponents, whose powers multiply to |`value`|, which is not zero.
fn bases_of(value: &Rational) -> Vec<(Natural, Rational)> {
    let mut bases = Vec::new();
    for (mut rest, unit) in [(value.to_numerator(), 1), (value.to_denominator(), -1)] {
        let last = if rest.significant_bits() <= 1 << 12 { TRIAL_LIMIT } else { 1 };
        for divisor in (2..=last).map(Natural::from) {
            let mut count = 0;
            while (&rest).divisible_by(&divisor) {
                (rest, count) = (rest / &divisor, count + unit);
            }
            bases.extend((count != 0).then(|| (divisor, Rational::from(count))));
            if rest == 1u8 {
                break;
            }
        }
        bases.extend((rest != 1u8).then(|| (rest, Rational::from(unit))));
    }
    bases
}

fn formula_of_terms(terms: &Terms) -> Formula {
    let power = |(atom, exponent): (&Atom, &Rational)| {
        let base = match atom {
            Atom::Base(base) => Formula::Exact(base.into()),
            Atom::Constant(constant) => Formula::Constant(*constant),
            Atom::Cosine(q) => {
                Formula::Product(vec![Formula::Exact(q.clone()), Formula::Constant(Constant::Pi)])
                    .apply(Function::Cos)
            }
            Atom::Sum(terms) => formula_of_terms(terms),
            Atom::Apply(function, terms) => formula_of_terms(terms).apply(*function),
        };
        Formula::Power([base, Formula::Exact(exponent.clone())].into())
    };
    let term = |(monomial, coefficient): (&Monomial, &Rational)| {
        Formula::Product(monomial.iter().map(power).chain([Formula::Exact(coefficient.clone())]).collect())
    };
    Formula::Sum(terms.iter().map(term).collect())
}

/// A k such that the sum is zero or at least 2^−k in size, if it is algebraic and k is within the limit.
fn separation_bits(terms: &Terms) -> Option<i64> {
    let (mut roots, mut cosines) = (BTreeMap::new(), Natural::ONE);
    let height = height_bits(terms, &mut roots, &mut cosines)?;
    let degree = u32::try_from(&(roots.into_values().product::<Natural>() * cosines)).ok()?;
    let bits = f64::from(degree) * height as f64;
    (bits <= MAX_SEPARATION_BITS).then_some(bits as i64)
}

/// A bound on log₂ of the height. It notes the order of the root that is taken of each atom, and the common
/// denominator of the angles.
fn height_bits<'a>(
    terms: &'a Terms,
    roots: &mut BTreeMap<&'a Atom, Natural>,
    cosines: &mut Natural,
) -> Option<u64> {
    let mut height = terms.len().significant_bits();
    for (monomial, coefficient) in terms {
        height += coefficient.significant_bits();
        for (atom, exponent) in monomial {
            let own = match atom {
                Atom::Base(base) => base.significant_bits(),
                Atom::Cosine(q) => {
                    *cosines = (&*cosines).lcm(q.denominator_ref());
                    1
                }
                Atom::Sum(terms) => height_bits(terms, roots, cosines)?,
                Atom::Constant(_) | Atom::Apply(..) => return None,
            };
            let order = roots.entry(atom).or_insert(Natural::ONE);
            *order = (&*order).lcm(exponent.denominator_ref());
            height += u64::from(u32::try_from(&((exponent.abs() * Rational::from(own)).floor())).ok()?) + 1;
        }
    }
    Some(height)
}
