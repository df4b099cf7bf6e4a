//! Polynomials in one variable, and their decompositions over finite fields.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::field::{self, Field as _};
use reducta_algebra::poly::Poly;
use reducta_algebra::with_field;
use reducta_factor::finite::{self, Parts};
use reducta_text::expression::{Kind, Source};
use reducta_text::limits::{MAX_DEGREE, MAX_POLYNOMIAL_BITS};
use reducta_text::polynomial::{DEFAULT_VARIABLE, GENERATOR, polynomial_text, read_polynomial};

use super::{AlgebraError, Element, Field};
use crate::{Control, Rational, ReadError};

/// A polynomial in one named variable over a [`Field`]. Clones are cheap.
///
/// The decompositions need a finite field and a polynomial that is not zero. Their parts are monic,
/// so they multiply to the polynomial over its leading coefficient.
#[derive(Clone)]
pub struct Polynomial {
    field: Field,
    variable: Arc<str>,
    /// A `Poly` over the type of field that `field` holds.
    poly: Arc<dyn Any + Send + Sync>,
}

/// Runs `$call` on the field and the polynomial, if the one is finite and the other not zero.
macro_rules! over_finite_field {
    ($self:ident, |$field:ident, $poly:ident| $call:expr) => {
        with_field!(
            $self.field.any(),
            |$field| match $self.poly($field) {
                zero if zero.is_zero() => Err(AlgebraError::ZeroPolynomial),
                $poly => Ok($call),
            },
            rationals: |_| Err(AlgebraError::NotFinite)
        )
    };
}

impl Polynomial {
    /// Reads an expression such as `(x+1)^2 (x³ - 1/2)`, or a list of coefficients from the constant
    /// term up. In an extension, `a` is the generator.
    pub fn parse(text: impl AsRef<[u8]>, field: &Field) -> Result<Self, ReadError> {
        Self::read(&Source::from_bytes(text.as_ref())?, field).map(|(polynomial, _)| polynomial)
    }

    /// The polynomial, and whether it was given as a list.
    pub(crate) fn read(source: &Source<'_>, field: &Field) -> Result<(Self, bool), ReadError> {
        with_field!(field.any(), |k| {
            read_polynomial(source, k)
                .map(|read| (Self::from_poly(read.poly, field, &read.variable), read.is_list))
        })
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
        with_field!(field.any(), |k| {
            let image = |(i, c)| k.from_rational(c).ok_or(AlgebraError::ZeroDenominator(i));
            let images = coefficients.iter().enumerate().map(image).collect::<Result<_, _>>()?;
            Ok(Self::from_poly(typed(images, k), field, DEFAULT_VARIABLE))
        })
    }

    /// The same polynomial in another variable.
    pub fn with_variable(self, name: &str) -> Result<Self, AlgebraError> {
        let is_name = Source::new(name).parse().is_ok_and(|parsed| parsed.kind == Kind::Name(name.into()));
        if !is_name || name == GENERATOR && self.field.degree() > 1 {
            return Err(AlgebraError::BadVariable(name.into()));
        }
        Ok(Self { variable: name.into(), ..self })
    }

    pub(crate) fn from_poly<F: field::Field>(poly: Poly<F>, field: &Field, variable: &str) -> Self {
        Self { field: field.clone(), variable: variable.into(), poly: Arc::new(poly) }
    }

    pub(crate) fn poly<F: field::Field>(&self, _field: &F) -> &Poly<F> {
        self.poly.downcast_ref().expect("a polynomial has the type of its field")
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
        with_field!(self.field.any(), |k| self.poly(k).degree())
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.degree().is_none()
    }

    /// The coefficients, from the constant term up to the leading one.
    pub fn coefficients(&self) -> Vec<Element> {
        with_field!(self.field.any(), |k| self
            .poly(k)
            .coefficients()
            .iter()
            .map(|c| Element::new(c, k))
            .collect())
    }

    /// For each multiplicity that occurs, in rising order, the product of the irreducible factors that have it.
    pub fn square_free_decomposition(&self, control: &Control) -> Result<Vec<(Self, usize)>, AlgebraError> {
        over_finite_field!(self, |k, f| self.siblings(finite::square_free(f, k, control)?))
    }

    /// For each degree that occurs, in rising order, the product of the irreducible factors that have it.
    /// The polynomial must be square-free.
    pub fn distinct_degree_decomposition(
        &self,
        control: &Control,
    ) -> Result<Vec<(Self, usize)>, AlgebraError> {
        over_finite_field!(self, |k, f| {
            if f.gcd_within(&f.derivative(k), k, control)?.len() > 1 {
                return Err(AlgebraError::NotSquareFree);
            }
            self.siblings(finite::distinct_degree(f, k, control)?)
        })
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
        over_finite_field!(self, |k, f| {
            finite::equal_degree(f, degree, k, control)?
                .into_iter()
                .map(|factor| self.sibling(factor))
                .collect()
        })
    }

    /// The roots in the field and their multiplicities, ordered by their coordinates from the last down.
    pub fn roots(&self, control: &Control) -> Result<Vec<(Element, usize)>, AlgebraError> {
        over_finite_field!(self, |k, f| {
            finite::roots(f, k, control)?
                .iter()
                .map(|(root, count)| (Element::new(root, k), *count))
                .collect()
        })
    }

    /// Whether this is irreducible over its finite field. A constant is not.
    pub fn is_irreducible(&self, control: &Control) -> Result<bool, AlgebraError> {
        over_finite_field!(self, |k, f| finite::is_irreducible(f, k, control)?)
    }

    fn sibling<F: field::Field>(&self, poly: Poly<F>) -> Self {
        Self { poly: Arc::new(poly), ..self.clone() }
    }

    fn siblings<F: field::Field>(&self, parts: Parts<F>) -> Vec<(Self, usize)> {
        parts.into_iter().map(|(part, count)| (self.sibling(part), count)).collect()
    }
}

fn typed<F: field::Field>(coefficients: Vec<F::Element>, _field: &F) -> Poly<F> {
    Poly::new(coefficients)
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
            && self.variable == other.variable
            && with_field!(self.field.any(), |k| self.poly(k) == other.poly(k))
    }
}

impl Eq for Polynomial {}

/// Such as `3*t^2 - t + 1`, which [`Polynomial::parse`] reads.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&with_field!(self.field.any(), |k| polynomial_text(self.poly(k), k, &self.variable)))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {}", self.field)
    }
}
