//! Factoring polynomials over the rationals and over every finite field.
//!
//! Each factor is proved irreducible, and their product is checked against the input. The stages over a
//! finite field are methods of [`Polynomial`].
//!
//! ```
//! use reducta::Control;
//! use reducta::algebra::{Field, Polynomial};
//! use reducta::factor::{FactorOptions, factor};
//!
//! let f = Polynomial::parse("x^5/2 + 2x", &Field::rationals())?;
//! let found = factor(&f, &FactorOptions::default(), &Control::new())?;
//! assert_eq!(found.to_string(), "1/2 * x * (x^2 - 2*x + 2) * (x^2 + 2*x + 2)");
//! assert_eq!(found.factors[1].polynomial.degree(), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::fmt;

use reducta_algebra::any::AnyPoly;
use reducta_arith::denominators::clear_denominators;
use reducta_factor::finite::{Decomposition, decompose};
use reducta_factor::integer;
use reducta_factor::integer::Observer;
pub use reducta_factor::integer::{FactorError, FactorOptions, HenselStep, Method, Step};

use crate::algebra::{Element, Field, Polynomial};
use crate::{Control, Integer, Natural, Rational};

/// A polynomial as unit·Π factor^multiplicity. It displays as that product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The constant that is left.
    pub unit: Element,
    /// The distinct factors, by rising degree and then by their coefficients from the highest down.
    pub factors: Vec<Factor>,
}

/// An irreducible factor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Over a finite field it is monic. Over Q it has coprime integer coefficients, the leading one positive.
    pub polynomial: Polynomial,
    /// The greatest power of it that divides the input.
    pub multiplicity: usize,
}

/// Factors `f` over its field. Over a finite field the options must be the default ones.
pub fn factor(
    f: &Polynomial,
    options: &FactorOptions,
    control: &Control,
) -> Result<Factorization, FactorError> {
    run(f, options, None, control)
}

/// As [`factor`], and over Q hands each step to `observer` as it is taken.
pub fn factor_traced(
    f: &Polynomial,
    options: &FactorOptions,
    control: &Control,
    observer: &mut dyn FnMut(Step),
) -> Result<Factorization, FactorError> {
    run(f, options, Some(observer), control)
}

/// Lifts a factorisation of `f` modulo `prime` to one modulo `prime`^`exponent`, by quadratic steps.
///
/// `f` has integer coefficients, and the prime does not divide the leading one. The `factors` have
/// integer coefficients or lie over that prime's field. Modulo the prime they are coprime and multiply
/// to `f`, up to a constant. The results are in the same order, monic, and in residues of the least size.
///
/// ```
/// # use reducta::algebra::{Field, Polynomial};
/// # use reducta::{Control, factor::hensel_lift};
/// let read = |text: &str| Polynomial::parse(text, &Field::rationals());
/// let (f, factors) = (read("x^3 + 5x^2 + 2x + 6")?, [read("x")?, read("x^2 - x - 1")?]);
/// let lifted = hensel_lift(&f, &factors, &3u8.into(), 5, &Control::new())?;
/// assert_eq!(lifted, [read("x + 66")?, read("x^2 - 61x - 103")?]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn hensel_lift(
    f: &Polynomial,
    factors: &[Polynomial],
    prime: &Natural,
    exponent: u64,
    control: &Control,
) -> Result<Vec<Polynomial>, FactorError> {
    lift(f, factors, prime, &mut |f, factors| integer::hensel_lift(f, factors, prime, exponent, control))
}

/// As [`hensel_lift`], and hands each step of the textbook algorithm to `observer`.
pub fn hensel_lift_traced(
    f: &Polynomial,
    factors: &[Polynomial],
    prime: &Natural,
    exponent: u64,
    control: &Control,
    observer: &mut dyn FnMut(HenselStep),
) -> Result<Vec<Polynomial>, FactorError> {
    lift(f, factors, prime, &mut |f, factors| {
        integer::hensel_lift_traced(f, factors, prime, exponent, control, observer)
    })
}

/// Lifts the factors of a polynomial, all given by their coefficients.
type Lifter<'a> = &'a mut dyn FnMut(&[Integer], &[Vec<Integer>]) -> Result<Vec<Vec<Integer>>, FactorError>;

fn lift(
    f: &Polynomial,
    factors: &[Polynomial],
    prime: &Natural,
    lifter: Lifter,
) -> Result<Vec<Polynomial>, FactorError> {
    if f.field().is_finite() {
        return Err(FactorError::FiniteField);
    }
    let integers = |g: &Polynomial| -> Result<Vec<Integer>, FactorError> {
        if g.field().order().is_some_and(|order| order != *prime) {
            return Err(FactorError::WrongFactors(prime.clone()));
        }
        let integer =
            |c: &Element| Integer::try_from(&c.coordinates()[0]).map_err(|_| FactorError::NotIntegral);
        g.coefficients().iter().map(integer).collect()
    };
    let factors = factors.iter().map(integers).collect::<Result<Vec<_>, _>>()?;
    let lifted = lifter(&integers(f)?, &factors)?;
    Ok(lifted.into_iter().map(|g| from_integers(g, f.variable())).collect())
}

/// Π (x ± √2 ± √3 ± …) over the first `count` primes, for a count from 1 to 13.
pub fn swinnerton_dyer(count: u32, control: &Control) -> Result<Polynomial, FactorError> {
    Ok(from_integers(integer::swinnerton_dyer(count, control)?, "x"))
}

fn from_integers(coefficients: Vec<Integer>, variable: &str) -> Polynomial {
    let (coefficients, field) =
        (Vec::from_iter(coefficients.into_iter().map(Rational::from)), Field::rationals());
    let poly = AnyPoly::from_rationals(&coefficients, field.any()).expect("no denominator is zero in Q");
    Polynomial::new(poly, &field, variable)
}

fn run(
    f: &Polynomial,
    options: &FactorOptions,
    observer: Option<Observer<'_>>,
    control: &Control,
) -> Result<Factorization, FactorError> {
    if f.field().is_finite() {
        let has_options = options.method != Method::Auto || options.prime.is_some();
        return if has_options { Err(FactorError::FiniteField) } else { over_finite_field(f, control) };
    }
    let (integers, denominator) = clear_denominators(&f.any().rationals(f.field().any()));
    let found = integer::factor_with(&integers, options, observer, control)?;
    let unit = Element::new(vec![Rational::from_integers(found.content, denominator.into())]);
    let factor = |(g, multiplicity)| Factor { polynomial: from_integers(g, f.variable()), multiplicity };
    Ok(Factorization { unit, factors: found.factors.into_iter().map(factor).collect() })
}

fn over_finite_field(f: &Polynomial, control: &Control) -> Result<Factorization, FactorError> {
    let (field, unit) = (f.field().any(), f.coefficient(f.degree().ok_or(FactorError::Zero)?));
    let factors = decompose(f.any(), Decomposition::Factors, field, control)?;
    let powers =
        factors.iter().map(|(g, multiplicity)| control.check().map(|()| g.pow(*multiplicity as u64, field)));
    let product = AnyPoly::product(&powers.collect::<Result<Vec<_>, _>>()?, field);
    assert!(product == f.any().monic(field), "the factors multiply to the input");
    let factor = |(g, multiplicity)| Factor { polynomial: f.sibling(g), multiplicity };
    Ok(Factorization { unit, factors: factors.into_iter().map(factor).collect() })
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit =
            Some((self.unit.to_string(), 1)).filter(|(unit, _)| unit != "1" || self.factors.is_empty());
        let factors = self.factors.iter().map(|factor| (factor.polynomial.to_string(), factor.multiplicity));
        let terms: Vec<(String, usize)> = unit.into_iter().chain(factors).collect();
        for (i, (text, exponent)) in terms.iter().enumerate() {
            let needs_brackets = text.contains(' ') && (terms.len() > 1 || *exponent > 1);
            let [open, close] = if needs_brackets { ["(", ")"] } else { ["", ""] };
            write!(f, "{}{open}{text}{close}", if i > 0 { " * " } else { "" })?;
            if *exponent > 1 {
                write!(f, "^{exponent}")?;
            }
        }
        Ok(())
    }
}
