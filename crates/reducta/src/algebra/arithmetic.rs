//! Arithmetic on polynomials. Each operation bounds the size of its result before it starts.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use malachite::base::num::arithmetic::traits::{CeilingLogBase2, DivisibleBy, Lcm};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::field::AnyField;
use reducta_text::limits::{MAX_DEGREE, MAX_POLYNOMIAL_BITS};

use super::{AlgebraError, Element, Field, Polynomial};
use crate::{Control, Natural};

/// An exact quotient over Q with more coefficients than this comes from one division of integers.
const LONG_QUOTIENT: f64 = 32.0;

/// # Arithmetic
///
/// The operands must be over one field and, unless one is constant, in one variable. A result must keep to
/// the limits of [`from_coefficients`](Self::from_coefficients). Over Q that is judged in advance from an
/// upper bound on the coefficients, so a result that would have fitted may be refused.
///
/// The operators `+`, `-`, `*`, `/` and `%` take values and references. They panic where the methods here
/// return an error.
///
/// ```
/// # use reducta::algebra::{Field, Polynomial};
/// let read = |text: &str| Polynomial::parse(text, &Field::rationals());
/// let (f, g) = (read("t^2 - 1")?, read("2t + 2")?);
/// assert_eq!((&f * &g - read("3")?).to_string(), "2*t^3 + 2*t^2 - 2*t - 5");
/// assert_eq!(f.gcd(&g, &reducta::Control::new())?, read("t + 1")?);
/// assert!(f.checked_add(&read("x")?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Polynomial {
    /// self + other.
    pub fn checked_add(&self, other: &Self) -> Result<Self, AlgebraError> {
        let sum = self.common_ring(other)?.sibling(self.any().add(other.any(), self.field().any()));
        // Only now is it known which terms cancel, and the sum is no larger than its operands together.
        let coefficients = sum.any().rationals(self.field().any());
        let longest = coefficients.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
        admit(Size { degree: sum.degree().unwrap_or(0) as f64, height: longest as f64 }, self.field())?;
        Ok(sum)
    }

    /// self − other.
    pub fn checked_sub(&self, other: &Self) -> Result<Self, AlgebraError> {
        self.checked_add(&-other)
    }

    /// self·other.
    pub fn checked_mul(&self, other: &Self) -> Result<Self, AlgebraError> {
        let (ring, a, b) = (self.common_ring(other)?, self.size()?, other.size()?);
        admit(Size { degree: a.degree + b.degree, height: a.height + b.height }, self.field())?;
        Ok(ring.sibling(self.any().mul(other.any(), self.field().any())))
    }

    /// self^exponent, with 0^0 = 1.
    pub fn pow(&self, exponent: u64) -> Result<Self, AlgebraError> {
        let (a, times) = (self.size()?, exponent as f64);
        admit(Size { degree: a.degree * times, height: a.height * times }, self.field())?;
        Ok(self.sibling(self.any().pow(exponent, self.field().any())))
    }

    /// The quotient q and the remainder r, with self = q·divisor + r and r of lower degree than the divisor.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), AlgebraError> {
        let (ring, field) = (self.common_ring(divisor)?, self.field().any());
        if divisor.is_zero() {
            return Err(AlgebraError::DivisionByZero);
        }
        let (a, b) = (self.size()?, divisor.size()?);
        let steps = if b.degree == 0.0 { 1.0 } else { (a.degree - b.degree + 1.0).max(0.0) };
        // A leading coefficient other than 1 lengthens the denominators as well as the numerators.
        let growth = if *divisor == divisor.monic()? { b.height } else { 2.0 * b.height };
        let after = |steps: f64| admit(Size { height: a.height + steps * growth, ..a }, self.field());
        let (quotient, rest) = match after(steps) {
            Ok(()) => self.any().div_rem(divisor.any(), field),
            // The coefficients may grow at every step of a division, but seldom do if it is exact.
            Err(error) if steps > LONG_QUOTIENT && after(1.0).is_ok() => {
                (self.any().div_exact(divisor.any(), field).ok_or(error)?, self.any().sub(self.any(), field))
            }
            Err(error) => return Err(error),
        };
        let quotient = ring.sibling(quotient);
        admit(quotient.size()?, self.field())?;
        Ok((quotient, ring.sibling(rest)))
    }

    /// The monic greatest common divisor, which is zero only if both are.
    pub fn gcd(&self, other: &Self, control: &Control) -> Result<Self, AlgebraError> {
        let ring = self.common_ring(other)?;
        admit(self.size()?, self.field())?;
        admit(other.size()?, self.field())?;
        Ok(ring.sibling(self.any().gcd(other.any(), self.field().any(), control)?))
    }

    /// (g, s, t), where g is the [`gcd`](Self::gcd) and s·self + t·other = g with s of the least degree.
    pub fn xgcd(&self, other: &Self, control: &Control) -> Result<(Self, Self, Self), AlgebraError> {
        let (ring, a, b) = (self.common_ring(other)?, self.size()?, other.size()?);
        // The coefficients are quotients of minors of Sylvester's matrix.
        let height = 2.0 * ((b.degree + 1.0) * a.height + (a.degree + 1.0) * b.height);
        admit(Size { degree: a.degree.max(b.degree), height }, self.field())?;
        let [g, s, t] = self.any().xgcd(other.any(), self.field().any(), control)?.map(|x| ring.sibling(x));
        Ok((g, s, t))
    }

    /// The polynomial over its leading coefficient, and zero for zero.
    pub fn monic(&self) -> Result<Self, AlgebraError> {
        admit(self.size()?, self.field())?;
        Ok(self.sibling(self.any().monic(self.field().any())))
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        self.sibling(self.any().derivative(self.field().any()))
    }

    /// self(inner), in the variable of `inner`, which may be another.
    pub fn compose(&self, inner: &Self) -> Result<Self, AlgebraError> {
        if self.field() != inner.field() {
            return Err(AlgebraError::DifferentFields);
        }
        let (a, b) = (self.size()?, inner.size()?);
        admit(Size { degree: a.degree * b.degree, height: a.height + a.degree * b.height }, self.field())?;
        Ok(inner.sibling(self.any().compose(inner.any(), self.field().any())))
    }

    /// The value at a point. An element is known by its [coordinates](Element::coordinates) alone, and
    /// these must be those of an element of this field.
    pub fn evaluate(&self, point: &Element) -> Result<Element, AlgebraError> {
        match self.field().constant(point.coordinates()) {
            Ok(constant) if constant.coefficient(0) == *point => Ok(self.compose(&constant)?.coefficient(0)),
            _ => Err(AlgebraError::DifferentFields),
        }
    }

    /// The operand in whose variable a result is.
    fn common_ring<'a>(&'a self, other: &'a Self) -> Result<&'a Self, AlgebraError> {
        if self.field() != other.field() {
            Err(AlgebraError::DifferentFields)
        } else if self.variable() == other.variable() || other.degree() <= Some(0) {
            Ok(self)
        } else if self.degree() <= Some(0) {
            Ok(other)
        } else {
            Err(AlgebraError::DifferentVariables(self.variable().into(), other.variable().into()))
        }
    }

    fn size(&self) -> Result<Size, AlgebraError> {
        let (degree, coefficients) =
            (self.degree().unwrap_or(0) as f64, self.any().rationals(self.field().any()));
        let (mut terms, mut numerator_bits, mut denominator) = (0u64, 0, Natural::ONE);
        for c in coefficients.iter().filter(|&c| *c != 0u32) {
            (terms, numerator_bits) = (terms + 1, numerator_bits.max(c.numerator_ref().ceiling_log_base_2()));
            if !(&denominator).divisible_by(c.denominator_ref()) {
                denominator = denominator.lcm(c.denominator_ref());
                admit(Size { degree, height: denominator.significant_bits() as f64 }, self.field())?;
            }
        }
        let height =
            terms.max(1).ceiling_log_base_2() + numerator_bits + 2 * denominator.ceiling_log_base_2();
        Ok(Size { degree, height: height as f64 })
    }
}

/// Upper bounds for a polynomial. They are floats, since one that is refused may be beyond any word.
#[derive(Clone, Copy)]
struct Size {
    degree: f64,
    /// Over Q, log₂(d·‖d·f‖₁) for a common denominator d, which adds up in a product. Otherwise 0.
    height: f64,
}

fn admit(size: Size, field: &Field) -> Result<(), AlgebraError> {
    // A coefficient takes a word however small its field is, and a large field has one for each coordinate.
    let bits = match field.any() {
        _ if !field.is_finite() => size.height,
        AnyField::Word(_) | AnyField::Table(_) => 64.0,
        AnyField::Boxed(_) => {
            (field.characteristic().significant_bits().max(64) * field.degree() as u64) as f64
        }
    };
    if size.degree > MAX_DEGREE as f64 || (size.degree + 1.0) * bits > MAX_POLYNOMIAL_BITS as f64 {
        return Err(AlgebraError::PolynomialTooLarge);
    }
    Ok(())
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.sibling(self.any().neg(self.field().any()))
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! operators {
    ($($trait:ident, $method:ident: $checked:expr;)*) => {$(
        operators!(@one $trait, $method, $checked, Polynomial, Polynomial);
        operators!(@one $trait, $method, $checked, Polynomial, &Polynomial);
        operators!(@one $trait, $method, $checked, &Polynomial, Polynomial);
        operators!(@one $trait, $method, $checked, &Polynomial, &Polynomial);
    )*};
    (@one $trait:ident, $method:ident, $checked:expr, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Polynomial;

            #[track_caller]
            fn $method(self, other: $right) -> Polynomial {
                match $checked(&self, &other) {
                    Ok(result) => result,
                    Err(error) => panic!("{error}"),
                }
            }
        }
    };
}

operators! {
    Add, add: Polynomial::checked_add;
    Sub, sub: Polynomial::checked_sub;
    Mul, mul: Polynomial::checked_mul;
    Div, div: quotient;
    Rem, rem: remainder;
}

fn quotient(a: &Polynomial, b: &Polynomial) -> Result<Polynomial, AlgebraError> {
    Ok(a.div_rem(b)?.0)
}

fn remainder(a: &Polynomial, b: &Polynomial) -> Result<Polynomial, AlgebraError> {
    Ok(a.div_rem(b)?.1)
}
