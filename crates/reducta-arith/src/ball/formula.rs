//! Real numbers given by formulas, which can be enclosed as tightly as their decimals allow.

use std::f64::consts::LOG2_10;

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::logic::traits::SignificantBits;

use super::evaluation::{Evaluation, Failure, Memory, refine};
use super::{Ball, ComplexBall};
use crate::{Control, Integer, Rational, Stop};

/// Every part of a formula is below 2 to this power, and above its reciprocal unless it may be zero.
pub const MAX_MAGNITUDE_BITS: i64 = 1 << 19;

/// A real number: a fraction, a measurement with an uncertainty, or an expression in those.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Real(Formula);

impl Real {
    /// A number of which it is known only that it lies within `uncertainty` of `value`.
    pub fn measured(value: Rational, uncertainty: Rational) -> Self {
        if uncertainty == 0u8 { value.into() } else { Self(Formula::Measured(value, uncertainty.abs())) }
    }

    /// The same number, with each measurement or decimal in it taken to be exactly its value.
    #[must_use]
    pub fn as_written(mut self) -> Self {
        self.0.forget_uncertainties();
        self
    }

    /// Whether it can be evaluated to any precision, because no measurement or decimal occurs in it.
    pub fn is_exact(&self) -> bool {
        self.0.is_exact()
    }
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self(Formula::Exact(value))
    }
}

impl From<Integer> for Real {
    fn from(value: Integer) -> Self {
        Rational::from(value).into()
    }
}

#[doc(hidden)]
impl From<Formula> for Real {
    fn from(formula: Formula) -> Self {
        Self(formula)
    }
}

/// What a [`Real`] hides from the users of the library.
pub fn formula_of(real: &Real) -> &Formula {
    &real.0
}

/// Why a real number has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum RealError {
    #[error("division by zero, or by a number that cannot be told from zero")]
    DivisionByZero,
    #[error("{0} is not a real number here, or is too near the edge of its domain to tell")]
    OutsideDomain(&'static str),
    #[error("a part of the number is above the limit of 2^{MAX_MAGNITUDE_BITS}, or below its reciprocal")]
    OutOfRange,
    #[error("its decimals have too few digits to determine the number; write exact values as fractions")]
    TooFewDigits,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The tree of a [`Real`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Formula {
    Exact(Rational),
    /// A value and its uncertainty.
    Measured(Rational, Rational),
    Constant(Constant),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    /// A base and an exponent.
    Power(Box<[Formula; 2]>),
    Apply(Function, Box<Formula>),
}

/// The constants of a [`Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Constant {
    Pi,
    E,
    GoldenRatio,
    EulerGamma,
    Catalan,
    /// Riemann's ζ at an integer from 2 on.
    Zeta(u32),
    /// Only a [`Complex`](super::Complex) may hold it.
    ImaginaryUnit,
}

/// The functions of a [`Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Function {
    Reciprocal,
    Abs,
    Sqrt,
    Cbrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Gamma,
    /// Liₛ for an s from 1 on.
    Polylog(u32),
}

/// How to take the measurements in a [`Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decimals {
    /// As the fractions that they spell.
    AsWritten,
    /// As any number within their uncertainty.
    Uncertain,
}

impl Formula {
    /// A ball whose radius is below 2^−`bits`, but for the uncertainty of the measurements.
    ///
    /// Its precision reaches below 2^−`bits`, so that a multiple of it is as sharp as the multiplier allows.
    pub fn enclose(&self, bits: i64, decimals: Decimals, control: &Control) -> Result<Ball, RealError> {
        self.evaluate(bits, decimals, None, control)
    }

    /// As [`enclose`](Self::enclose) with uncertain measurements, for one of many formulas that share parts.
    pub fn enclose_with(&self, bits: i64, memory: &Memory, control: &Control) -> Result<Ball, RealError> {
        if let Some((digits, power, place)) = self.as_numeral() {
            let size = digits.significant_bits() as i64 + (place as f64 * LOG2_10) as i64;
            let precision = ((size + bits).max(0) as u64 + 64).next_multiple_of(128);
            let evaluation =
                Evaluation { precision, decimals: Decimals::AsWritten, memory: Some(memory), control };
            let unit =
                evaluation.of(power).map_err(|(Failure::Doubt(error) | Failure::Final(error))| error)?;
            return Ok(&Ball::new(digits, 1u8.into(), 0, precision) * &unit);
        }
        let Some(value) = self.as_written().filter(|value| **value != 0u8) else {
            return self.evaluate(bits, Decimals::Uncertain, Some(memory), control);
        };
        let size = value.floor_log_base_2_abs();
        if size.abs() > MAX_MAGNITUDE_BITS {
            return Err(RealError::OutOfRange);
        }
        let ball = Ball::rational(value, (size + bits).max(0) as u64 + 64);
        Ok(if let Self::Measured(_, doubt) = self { ball.widened(&Ball::rational(doubt, 32)) } else { ball })
    }

    fn evaluate(
        &self,
        bits: i64,
        decimals: Decimals,
        memory: Option<&Memory>,
        control: &Control,
    ) -> Result<Ball, RealError> {
        let value = |evaluation: &Evaluation| evaluation.of(self).map(ComplexBall::from);
        let ball = refine(self, bits, decimals, memory, control, &value)?.re;
        // A large number with few significant bits is exact at a precision that would round its multiples.
        let precision = ball.precision().max((ball.log2_magnitude() + bits + 32).max(0) as u64);
        Ok(ball.with_precision(precision))
    }

    /// `digits`·10^`place`, uncertain by one unit of the last digit. It is kept as a product, which needs no gcd.
    pub fn numeral(digits: Integer, place: i64) -> Self {
        let power = Self::Power([Self::Exact(10.into()), Self::Exact(place.into())].into());
        Self::Product(vec![Self::Measured(digits.into(), 1.into()), power])
    }

    /// The digits, the power of ten and its exponent, if this is a [`numeral`](Self::numeral).
    fn as_numeral(&self) -> Option<(Integer, &Self, i64)> {
        let Self::Product(factors) = self else { return None };
        let [Self::Measured(digits, unit), power @ Self::Power(parts)] = &factors[..] else { return None };
        let [Self::Exact(base), Self::Exact(place)] = &**parts else { return None };
        (*unit == 1u8 && *base == 10u8)
            .then(|| Some((digits.try_into().ok()?, power, i32::try_from(place).ok()?.into())))?
    }

    /// Whether the imaginary unit occurs in it.
    pub fn has_imaginary_unit(&self) -> bool {
        match self {
            Self::Exact(_) | Self::Measured(..) => false,
            Self::Constant(constant) => *constant == Constant::ImaginaryUnit,
            Self::Sum(parts) | Self::Product(parts) => parts.iter().any(Self::has_imaginary_unit),
            Self::Power(parts) => parts.iter().any(Self::has_imaginary_unit),
            Self::Apply(_, argument) => argument.has_imaginary_unit(),
        }
    }

    /// The value, if the formula is one fraction or one measurement.
    pub fn as_written(&self) -> Option<&Rational> {
        match self {
            Self::Exact(value) | Self::Measured(value, _) => Some(value),
            _ => None,
        }
    }

    /// Whether it is made of numerals by the four operations and whole powers alone.
    pub fn is_arithmetic(&self) -> bool {
        match self {
            Self::Exact(_) | Self::Measured(..) => true,
            Self::Sum(parts) | Self::Product(parts) => parts.iter().all(Self::is_arithmetic),
            Self::Power(parts) => {
                parts[0].is_arithmetic() && parts[1].as_written().is_some_and(|x| *x.denominator_ref() == 1u8)
            }
            Self::Apply(Function::Reciprocal, argument) => argument.is_arithmetic(),
            Self::Constant(_) | Self::Apply(..) => false,
        }
    }

    /// `function` of this.
    #[must_use]
    pub fn apply(self, function: Function) -> Self {
        Self::Apply(function, self.into())
    }

    fn forget_uncertainties(&mut self) {
        match self {
            Self::Exact(_) | Self::Constant(_) => {}
            Self::Measured(value, _) => *self = Self::Exact(std::mem::take(value)),
            Self::Sum(parts) | Self::Product(parts) => parts.iter_mut().for_each(Self::forget_uncertainties),
            Self::Power(parts) => parts.iter_mut().for_each(Self::forget_uncertainties),
            Self::Apply(_, argument) => argument.forget_uncertainties(),
        }
    }

    pub(super) fn is_exact(&self) -> bool {
        match self {
            Self::Exact(_) | Self::Constant(_) => true,
            Self::Measured(..) => false,
            Self::Sum(parts) | Self::Product(parts) => parts.iter().all(Self::is_exact),
            Self::Power(parts) => parts.iter().all(Self::is_exact),
            Self::Apply(_, argument) => argument.is_exact(),
        }
    }
}
