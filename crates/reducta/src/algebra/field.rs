//! The rationals and the finite fields.

use std::fmt;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::any::AnyPoly;
use reducta_algebra::field::AnyField;
use reducta_arith::prime::prime_power;
use reducta_factor::finite::{Decomposition, decompose, moduli};
use reducta_text::expression::Source;
use reducta_text::polynomial::any::{read_constant, read_polynomial};
use reducta_text::polynomial::{GENERATOR, coordinates_text};

use super::{AlgebraError, Polynomial};
use crate::{Control, Natural, Rational};

/// The rationals or a finite field. Clones are cheap.
///
/// An extension of F_p is F_p\[a\]/(m) for its [modulus](Self::modulus) m. A characteristic above 2^64
/// has passed the Baillie–PSW test, which is no proof, though no composite is known to pass it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field(AnyField);

impl Field {
    /// The most bits in the order of a finite field.
    pub const MAX_ORDER_BITS: u64 = 100_000;
    /// The greatest degree over the prime field.
    pub const MAX_DEGREE: usize = 4096;

    /// Q.
    pub fn rationals() -> Self {
        Self(AnyField::RATIONALS)
    }

    /// The field with `order` elements. Up to 2^20 of them, an extension's modulus is its Conway polynomial.
    pub fn finite(order: &Natural, control: &Control) -> Result<Self, AlgebraError> {
        Self::with_modulus(order, None, control)
    }

    /// Reads `Q`, or an order such as `7`, `9`, `3^2`, `2^61-1` or `GF(9)`, and a modulus in any variable.
    pub fn parse(field: &str, modulus: Option<&str>, control: &Control) -> Result<Self, AlgebraError> {
        let text = field.trim();
        if ["Q", "q", "QQ", "ℚ"].contains(&text) {
            return if modulus.is_some() {
                Err(AlgebraError::ModulusOverRationals)
            } else {
                Ok(Self::rationals())
            };
        }
        let order = ["GF", "F_", "F"].iter().find_map(|name| text.strip_prefix(name));
        let source = Source::new(order.filter(|rest| !rest.starts_with(char::is_alphabetic)).unwrap_or(text));
        let order = read_constant(&source).map_err(|error| AlgebraError::UnreadableField(error.into()))?;
        let order =
            Natural::try_from(&order).map_err(|_| AlgebraError::NotPrimePower(source.text().into()))?;
        Self::with_modulus(&order, modulus, control)
    }

    fn with_modulus(order: &Natural, modulus: Option<&str>, control: &Control) -> Result<Self, AlgebraError> {
        if order.significant_bits() > Self::MAX_ORDER_BITS {
            return Err(AlgebraError::OrderTooLarge);
        }
        let (p, degree) =
            prime_power(order, control)?.ok_or_else(|| AlgebraError::NotPrimePower(order.to_string()))?;
        let degree = degree as usize;
        if degree > Self::MAX_DEGREE {
            return Err(AlgebraError::DegreeTooLarge);
        }
        let modulus = match modulus {
            Some(text) => read_modulus(text, degree, &AnyField::prime(&p), control)?,
            None if degree == 1 => Vec::new(),
            None => moduli::default_modulus(&p, degree, control)?,
        };
        Ok(Self(AnyField::extension(&p, &modulus).with_simd(control.simd())))
    }

    /// The characteristic, which is 0 for the rationals.
    pub fn characteristic(&self) -> Natural {
        self.0.characteristic()
    }

    /// The degree over the prime field.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// Whether this is not Q.
    pub fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    /// The number of elements, if it is finite.
    pub fn order(&self) -> Option<Natural> {
        self.is_finite().then(|| self.characteristic().pow(self.degree() as u64))
    }

    /// The minimal polynomial of the generator `a` over the prime field, if this is an extension.
    pub fn modulus(&self) -> Option<Polynomial> {
        let coefficients: Vec<_> = self.0.modulus()?.into_iter().map(Rational::from).collect();
        let base = Self(AnyField::prime(&self.characteristic()));
        Some(Polynomial::new(AnyPoly::from_rationals(&coefficients, base.any()).ok()?, &base, GENERATOR))
    }

    /// The element c₀ + c₁·a + c₂·a² + …, for the images of at most as many `coordinates` as the degree.
    pub fn element(&self, coordinates: &[Rational]) -> Result<Element, AlgebraError> {
        Ok(self.constant(coordinates)?.coefficient(0))
    }

    /// That element as a polynomial.
    pub(crate) fn constant(&self, coordinates: &[Rational]) -> Result<Polynomial, AlgebraError> {
        if coordinates.len() > self.degree() {
            return Err(AlgebraError::TooManyCoordinates(self.degree()));
        }
        let in_generator = Polynomial::from_coefficients(coordinates, self)?;
        Ok(match AnyPoly::generator(&self.0) {
            Some(generator) => in_generator.sibling(in_generator.any().compose(&generator, &self.0)),
            None => in_generator,
        })
    }

    pub(crate) fn any(&self) -> &AnyField {
        &self.0
    }
}

fn read_modulus(
    text: &str,
    degree: usize,
    base: &AnyField,
    control: &Control,
) -> Result<Vec<Natural>, AlgebraError> {
    let reading = read_polynomial(&Source::new(text), base);
    let modulus = reading.map_err(|error| AlgebraError::UnreadableModulus(error.into()))?.0.monic(base);
    let (characteristic, found) = (base.characteristic(), modulus.degree().unwrap_or(0));
    if found != degree {
        return Err(AlgebraError::ModulusDegree { characteristic, expected: degree, found });
    } else if decompose(&modulus, Decomposition::Irreducible, base, control)?.is_empty() {
        return Err(AlgebraError::ReducibleModulus(characteristic));
    }
    Ok((0..=degree).flat_map(|i| modulus.coordinates(i, base)).map(Rational::into_numerator).collect())
}

/// `Q`, `F_7`, `F_9`, or for a large extension `F_(2^128)`. [`Field::parse`] reads each.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.order() {
            None => write!(f, "Q"),
            Some(order) if self.degree() == 1 || order < 100_000u32 => write!(f, "F_{order}"),
            Some(_) => write!(f, "F_({}^{})", self.characteristic(), self.degree()),
        }
    }
}

/// An element of a [`Field`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    coordinates: Vec<Rational>,
    text: String,
}

impl Element {
    pub(crate) fn new(coordinates: Vec<Rational>) -> Self {
        Self { text: coordinates_text(&coordinates), coordinates }
    }

    /// The coefficients of 1, a, a², … over the prime field, as many as the degree of the field. In
    /// characteristic p they lie in 0..p.
    pub fn coordinates(&self) -> &[Rational] {
        &self.coordinates
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
