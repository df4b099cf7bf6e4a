//! Polynomials in one variable, and their decompositions over finite fields.

use std::fmt;
use std::sync::Arc;

use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::any::AnyPoly;
use reducta_algebra::field::AnyField;
use reducta_factor::finite::{Decomposition, decompose};
use reducta_text::expression::{Kind, Source};
use reducta_text::limits::{MAX_DEGREE, MAX_POLYNOMIAL_BITS};
use reducta_text::polynomial::any::{polynomial_text, read_polynomial};
use reducta_text::polynomial::{DEFAULT_VARIABLE, GENERATOR};

use super::{AlgebraError, Element, Field};
use crate::{Control, Rational, ReadError};

/// A polynomial in one named variable over a [`Field`]. Clones are cheap.
///
/// The decompositions need a finite field and a polynomial that is not zero. Their parts are monic,
/// so they multiply to the polynomial over its leading coefficient.
#[derive(Clone, PartialEq, Eq)]
pub struct Polynomial {
    field: Field,
    variable: Arc<str>,
    poly: Arc<AnyPoly>,
}

impl Polynomial {
    /// Reads an expression such as `(x+1)^2 (x³ - 1/2)`, or a list of coefficients from the constant
    /// term up. In an extension, `a` is the generator.
    pub fn parse(text: impl AsRef<[u8]>, field: &Field) -> Result<Self, ReadError> {
        Self::read(&Source::from_bytes(text.as_ref())?, field).map(|(polynomial, ..)| polynomial)
    }

    /// The polynomial, whether it was given as a list, and what else its author should be told.
    pub(crate) fn read(
        source: &Source<'_>,
        field: &Field,
    ) -> Result<(Self, bool, Vec<crate::Note>), ReadError> {
        let (poly, variable, is_list, notes) = read_polynomial(source, field.any())?;
        Ok((Self::new(poly, field, &variable), is_list, notes))
    }

    /// The polynomial in `x` with the images of these coefficients, from the constant term up.
    pub fn from_coefficients(coefficients: &[Rational], field: &Field) -> Result<Self, AlgebraError> {
        let longest = match field.order() {
            Some(order) => order.significant_bits(),
            None => coefficients.iter().map(SignificantBits::significant_bits).max().unwrap_or(0),
        };
        if coefficients.len() > MAX_DEGREE + 1 || coefficients.len() as u64 * longest > MAX_POLYNOMIAL_BITS {
            return Err(AlgebraError::PolynomialTooLarge);
        }
        let poly =
            AnyPoly::from_rationals(coefficients, field.any()).map_err(AlgebraError::ZeroDenominator)?;
        Ok(Self::new(poly, field, DEFAULT_VARIABLE))
    }

    /// The same polynomial in another variable.
    pub fn with_variable(self, name: &str) -> Result<Self, AlgebraError> {
        let is_name = Source::new(name).parse().is_ok_and(|parsed| parsed.kind == Kind::Name(name.into()));
        if !is_name || name == GENERATOR && self.field.degree() > 1 {
            return Err(AlgebraError::BadVariable(name.into()));
        }
        Ok(Self { variable: name.into(), ..self })
    }

    pub(crate) fn new(poly: AnyPoly, field: &Field, variable: &str) -> Self {
        Self { field: field.clone(), variable: variable.into(), poly: Arc::new(poly) }
    }

    /// Another polynomial in the same ring.
    pub(crate) fn sibling(&self, poly: AnyPoly) -> Self {
        Self { poly: Arc::new(poly), ..self.clone() }
    }

    pub(crate) fn any(&self) -> &AnyPoly {
        &self.poly
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The degree, unless this is zero.
    pub fn degree(&self) -> Option<usize> {
        self.poly.degree()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.degree().is_none()
    }

    /// The coefficients, from the constant term up to the leading one.
    pub fn coefficients(&self) -> Vec<Element> {
        (0..self.degree().map_or(0, |degree| degree + 1)).map(|i| self.coefficient(i)).collect()
    }

    /// The coefficient of this power of the variable, which is 0 above the degree.
    pub fn coefficient(&self, exponent: usize) -> Element {
        Element::new(self.poly.coordinates(exponent, self.field.any()))
    }

    /// For each multiplicity that occurs, in rising order, the product of the irreducible factors that have it.
    pub fn square_free_decomposition(&self, control: &Control) -> Result<Vec<(Self, usize)>, AlgebraError> {
        self.parts(Decomposition::SquareFree, control)
    }

    /// For each degree that occurs, in rising order, the product of the irreducible factors that have it.
    /// The polynomial must be square-free.
    pub fn distinct_degree_decomposition(
        &self,
        control: &Control,
    ) -> Result<Vec<(Self, usize)>, AlgebraError> {
        let field = self.require_decomposable()?;
        if self.poly.gcd(&self.poly.derivative(field), field, control)?.degree() > Some(0) {
            return Err(AlgebraError::NotSquareFree);
        }
        self.parts(Decomposition::DistinctDegree, control)
    }

    /// The irreducible factors, which must be distinct and all of this degree. That is checked.
    pub fn equal_degree_decomposition(
        &self,
        degree: usize,
        control: &Control,
    ) -> Result<Vec<Self>, AlgebraError> {
        let parts = self.distinct_degree_decomposition(control)?;
        if let Some(&(_, found)) = parts.iter().find(|&&(_, found)| found != degree) {
            return Err(AlgebraError::UnequalDegrees { expected: degree, found });
        }
        Ok(self
            .parts(Decomposition::EqualDegree(degree), control)?
            .into_iter()
            .map(|(factor, _)| factor)
            .collect())
    }

    /// The roots in the field and their multiplicities, ordered by their coordinates from the last down.
    pub fn roots(&self, control: &Control) -> Result<Vec<(Element, usize)>, AlgebraError> {
        let roots = self.parts(Decomposition::Roots, control)?;
        Ok(roots.iter().map(|(root, count)| (root.coefficient(0), *count)).collect())
    }

    /// Whether this is irreducible over its finite field. A constant is not.
    pub fn is_irreducible(&self, control: &Control) -> Result<bool, AlgebraError> {
        Ok(!self.parts(Decomposition::Irreducible, control)?.is_empty())
    }

    fn require_decomposable(&self) -> Result<&AnyField, AlgebraError> {
        if !self.field.is_finite() {
            Err(AlgebraError::NotFinite)
        } else if self.is_zero() {
            Err(AlgebraError::ZeroPolynomial)
        } else {
            Ok(self.field.any())
        }
    }

    fn parts(&self, into: Decomposition, control: &Control) -> Result<Vec<(Self, usize)>, AlgebraError> {
        let parts = decompose(&self.poly, into, self.require_decomposable()?, control)?;
        Ok(parts.into_iter().map(|(part, count)| (self.sibling(part), count)).collect())
    }
}

/// Such as `3*t^2 - t + 1`, which [`Polynomial::parse`] reads.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&polynomial_text(&self.poly, self.field.any(), &self.variable))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {}", self.field)
    }
}
