//! Complex numbers given by formulas. Roots, powers and logarithms take their principal values.

use std::cmp::Ordering;

use super::evaluation::{Evaluation, Failure, exp, inside, refine};
use super::{Ball, ComplexBall, Constant, Decimals, Formula, Function, MAX_MAGNITUDE_BITS, Real, RealError};
use crate::{Control, Rational};

/// A complex number: a formula in which the imaginary unit, or the root of a negative number, may occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complex(Formula);

impl Complex {
    /// The number with these real and imaginary parts.
    pub fn new(re: Real, im: Real) -> Self {
        let [re, im] = [re, im].map(|part| super::formula_of(&part).clone());
        Self(Formula::Sum(vec![re, Formula::Product(vec![im, Formula::Constant(Constant::ImaginaryUnit)])]))
    }

    /// Whether it can be evaluated to any precision, because no measurement or decimal occurs in it.
    pub fn is_exact(&self) -> bool {
        self.0.is_exact()
    }

    /// A rectangle whose radii are below 2^−`bits`, but for the uncertainty of the measurements.
    #[doc(hidden)]
    pub fn enclose(
        &self,
        bits: i64,
        decimals: Decimals,
        control: &Control,
    ) -> Result<ComplexBall, RealError> {
        let ball = refine(&self.0, bits, decimals, None, control, &|evaluation| evaluation.complex(&self.0))?;
        let size = ball.re.log2_magnitude().max(ball.im.log2_magnitude());
        let precision = ball.re.precision().max((size + bits + 32).max(0) as u64);
        Ok(ball.map(|part| part.clone().with_precision(precision)))
    }

    /// Its real and imaginary parts, if it is made of fractions and the imaginary unit by sums and products.
    #[doc(hidden)]
    pub fn as_fractions(&self) -> Option<[Rational; 2]> {
        fractions(&self.0)
    }
}

impl From<Real> for Complex {
    fn from(real: Real) -> Self {
        Self(super::formula_of(&real).clone())
    }
}

#[doc(hidden)]
impl From<Formula> for Complex {
    fn from(formula: Formula) -> Self {
        Self(formula)
    }
}

fn fractions(formula: &Formula) -> Option<[Rational; 2]> {
    let times = |[a, b]: [Rational; 2], [c, d]: &[Rational; 2]| [&a * c - &b * d, a * d + b * c];
    let (zero, one) = ([0, 0].map(Rational::from), [1, 0].map(Rational::from));
    match formula {
        Formula::Exact(value) => Some([value.clone(), Rational::from(0)]),
        Formula::Constant(Constant::ImaginaryUnit) => Some([0, 1].map(Rational::from)),
        Formula::Sum(terms) => {
            terms.iter().try_fold(zero, |[a, b], term| fractions(term).map(|[c, d]| [a + c, b + d]))
        }
        Formula::Product(factors) => factors.iter().try_fold(one, |x, y| Some(times(x, &fractions(y)?))),
        Formula::Apply(Function::Reciprocal, x) => {
            let [a, b] = fractions(x)?;
            let norm = Some(&a * &a + &b * &b).filter(|norm| *norm != 0u8)?;
            Some([a / &norm, -b / norm])
        }
        Formula::Power(parts) if !matches!(parts[0], Formula::Power(_)) => {
            let Formula::Exact(exponent) = &parts[1] else { return None };
            let (base, count) = (fractions(&parts[0])?, u8::try_from(exponent).ok()?);
            let is_short =
                base.iter().all(|x| x.numerator_ref().limb_count() + x.denominator_ref().limb_count() < 8);
            is_short.then(|| (0..count).fold(one, |power, _| times(power, &base)))
        }
        _ => None,
    }
}

impl Evaluation<'_> {
    fn complex(&self, formula: &Formula) -> Result<ComplexBall, Failure> {
        self.control.check()?;
        let one = ComplexBall::from(self.one());
        let value = match formula {
            Formula::Constant(Constant::ImaginaryUnit) => turned(&one),
            Formula::Exact(_) | Formula::Measured(..) | Formula::Constant(_) => self.of(formula)?.into(),
            Formula::Sum(terms) => {
                terms.iter().try_fold(Ball::integer(0).into(), |sum, x| self.complex(x).map(|x| &sum + &x))?
            }
            Formula::Product(factors) => {
                factors.iter().try_fold(one, |product, x| self.complex(x).map(|x| &product * &x))?
            }
            Formula::Power(parts) => self.complex_power(&self.complex(&parts[0])?, &parts[1])?,
            Formula::Apply(function, argument) => {
                self.apply_complex(*function, &self.complex(argument)?, argument)?
            }
        };
        match value.re.log2_magnitude().max(value.im.log2_magnitude()) {
            size if size.abs() > MAX_MAGNITUDE_BITS && !is_zero(&value) => {
                Err(Failure::Doubt(RealError::OutOfRange))
            }
            _ => Ok(value.map(|part| part.clone().with_precision(self.precision))),
        }
    }

    fn complex_power(&self, base: &ComplexBall, exponent: &Formula) -> Result<ComplexBall, Failure> {
        let one = ComplexBall::from(self.one());
        if let Formula::Exact(exponent) = exponent
            && let Ok(exponent) = i32::try_from(exponent)
        {
            let count = exponent.unsigned_abs();
            let power = (0..u32::BITS - count.leading_zeros()).rev().fold(one.clone(), |power, bit| {
                let square = &power * &power;
                if count >> bit & 1 == 1 { &square * base } else { square }
            });
            return if exponent < 0 { quotient(&one, &power) } else { Ok(power) };
        }
        let exponent = self.complex(exponent)?;
        if is_zero(base) && exponent.re.sign() == Some(Ordering::Greater) {
            return Ok(base.clone());
        }
        exponential(&(&exponent * &self.logarithm(base)?))
    }

    fn logarithm(&self, z: &ComplexBall) -> Result<ComplexBall, Failure> {
        let pi = Ball::pi(self.precision);
        let slope = |above: &Ball, below: &Ball| above.divide(below).map(|ratio| ratio.atan());
        let angle = match (z.re.sign(), z.im.sign()) {
            (Some(Ordering::Less), Some(Ordering::Equal)) => Some(pi),
            (Some(Ordering::Greater), _) if z.im.contains_zero() || z.re.log2() > z.im.log2() => {
                slope(&z.im, &z.re)
            }
            (_, Some(Ordering::Greater)) => slope(&z.re, &z.im).map(|rest| &pi.shifted(-1) - &rest),
            (_, Some(Ordering::Less)) => slope(&z.re, &z.im).map(|rest| &-&pi.shifted(-1) - &rest),
            _ => None,
        };
        let what = "the angle of a number at zero or next to the negative axis";
        Ok(ComplexBall { re: inside(z.squared_modulus().ln(), what)?.shifted(-1), im: inside(angle, what)? })
    }

    fn apply_complex(
        &self,
        function: Function,
        z: &ComplexBall,
        argument: &Formula,
    ) -> Result<ComplexBall, Failure> {
        let is_real = z.im.sign() == Some(Ordering::Equal);
        let is_negative = z.re.sign() == Some(Ordering::Less);
        let of = |function, z: &ComplexBall| self.apply_complex(function, z, argument);
        let half = |z: ComplexBall| z.map(|part| part.clone().shifted(-1));
        let minus = |z: &ComplexBall| z.map(|part| -part);
        Ok(match function {
            Function::Sqrt if is_real && is_negative => turned(&of(function, &minus(z))?),
            Function::Ln if is_negative || !is_real => self.logarithm(z)?,
            _ if is_real => self.apply(function, &z.re, argument)?.into(),
            Function::Reciprocal => quotient(&self.one().into(), z)?,
            Function::Abs => inside(z.squared_modulus().sqrt(), "an absolute value")?.into(),
            Function::Sqrt => exponential(&half(self.logarithm(z)?))?,
            Function::Cbrt => self.complex_power(z, &Formula::Exact(Rational::from_unsigneds(1u8, 3)))?,
            Function::Exp => exponential(z)?,
            Function::Sinh => half(&exponential(z)? - &exponential(&minus(z))?),
            Function::Cosh => half(&exponential(z)? + &exponential(&minus(z))?),
            Function::Tanh => quotient(&of(Function::Sinh, z)?, &of(Function::Cosh, z)?)?,
            Function::Sin => minus(&turned(&of(Function::Sinh, &turned(z))?)),
            Function::Cos => of(Function::Cosh, &turned(z))?,
            Function::Tan => quotient(&of(Function::Sin, z)?, &of(Function::Cos, z)?)?,
            _ => {
                let what = "the argument of an inverse function, of gamma or of polylog";
                return Err(Failure::Final(RealError::OutsideDomain(what)));
            }
        })
    }
}

fn is_zero(z: &ComplexBall) -> bool {
    [&z.re, &z.im].iter().all(|part| part.sign() == Some(Ordering::Equal))
}

/// i·z.
fn turned(z: &ComplexBall) -> ComplexBall {
    ComplexBall { re: -&z.im, im: z.re.clone() }
}

fn quotient(dividend: &ComplexBall, divisor: &ComplexBall) -> Result<ComplexBall, Failure> {
    dividend.divide(divisor).ok_or(Failure::Doubt(RealError::DivisionByZero))
}

fn exponential(z: &ComplexBall) -> Result<ComplexBall, Failure> {
    let precision = z.re.precision().max(z.im.precision());
    let size = exp(&z.re.clone().with_precision(precision))?;
    let [sin, cos] = z.im.clone().with_precision(precision).sin_cos();
    Ok(ComplexBall { re: &size * &cos, im: &size * &sin })
}
