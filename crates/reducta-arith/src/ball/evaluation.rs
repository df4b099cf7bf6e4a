//! The value of a formula as a ball, at a precision that rises until the ball is sharp.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::HashMap;

use malachite::Float;

use super::special::{Quotient, gamma, polylog};
use super::{Ball, ComplexBall, Constant, Decimals, Formula, Function, MAX_MAGNITUDE_BITS, RealError};
use crate::{Control, Rational, Stop};

/// The extra bits with which a divisor or an argument is tried, before it is taken to be singular.
const MAX_DOUBT_BITS: u64 = 1 << 14;
/// The extra bits that cancellation and large parts may take.
const MAX_EXTRA_BITS: u64 = 1 << 21;

/// Why one evaluation failed.
pub(super) enum Failure {
    /// More precision may help.
    Doubt(RealError),
    Final(RealError),
}

/// Raises the precision of the `value` of `formula` until its radius is below 2^−`bits`.
pub(super) fn refine(
    formula: &Formula,
    bits: i64,
    decimals: Decimals,
    memory: Option<&Memory>,
    control: &Control,
    value: &dyn Fn(&Evaluation) -> Result<ComplexBall, Failure>,
) -> Result<ComplexBall, RealError> {
    let (least, mut extra) = (bits.max(0) as u64, 64);
    loop {
        let mut evaluation =
            Evaluation { precision: least + extra, decimals: Decimals::AsWritten, memory, control };
        match value(&evaluation) {
            Ok(ball) if ball.log2_radius() > -bits => {
                extra += ((ball.log2_radius() + bits) as u64 + 16).max(extra / 2);
                // Formulas share their parts only at equal precisions.
                extra = extra.next_multiple_of(if memory.is_some() { 128 } else { 1 });
            }
            Ok(ball) if decimals == Decimals::AsWritten || formula.is_exact() => return Ok(ball),
            Ok(_) => {
                evaluation.decimals = decimals;
                return value(&evaluation).map_err(|(Failure::Doubt(error) | Failure::Final(error))| {
                    if matches!(error, RealError::Stopped(_)) { error } else { RealError::TooFewDigits }
                });
            }
            Err(Failure::Doubt(_)) if extra < MAX_DOUBT_BITS => extra *= 4,
            Err(Failure::Doubt(error) | Failure::Final(error)) => return Err(error),
        }
        if extra > MAX_EXTRA_BITS {
            return Err(RealError::OutOfRange);
        }
    }
}

/// The values of the constants, powers and functions that have been evaluated, for each way of doing so.
#[derive(Default)]
pub struct Memory(RefCell<HashMap<(u64, Decimals), HashMap<Formula, Ball>>>);

pub(super) struct Evaluation<'a> {
    pub precision: u64,
    pub decimals: Decimals,
    pub memory: Option<&'a Memory>,
    pub control: &'a Control,
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Final(stop.into())
    }
}

impl Evaluation<'_> {
    pub fn of(&self, formula: &Formula) -> Result<Ball, Failure> {
        let is_dear = matches!(formula, Formula::Constant(_) | Formula::Power(_) | Formula::Apply(..));
        let Some(Memory(memory)) = self.memory.filter(|_| is_dear) else { return self.compute(formula) };
        let way = (self.precision, self.decimals);
        if let Some(ball) = memory.borrow().get(&way).and_then(|known| known.get(formula)) {
            return Ok(ball.clone());
        }
        let ball = self.compute(formula)?;
        memory.borrow_mut().entry(way).or_default().insert(formula.clone(), ball.clone());
        Ok(ball)
    }

    fn compute(&self, formula: &Formula) -> Result<Ball, Failure> {
        self.control.check()?;
        let ball = match formula {
            Formula::Measured(value, uncertainty) if self.decimals == Decimals::Uncertain => {
                Ball::rational(value, self.precision).widened(&Ball::rational(uncertainty, 64))
            }
            Formula::Exact(value) | Formula::Measured(value, _) => Ball::rational(value, self.precision),
            Formula::Constant(constant) => self.constant(*constant)?,
            Formula::Sum(terms) => terms.iter().map(|term| self.of(term)).sum::<Result<_, _>>()?,
            Formula::Product(factors) => factors
                .iter()
                .try_fold(self.one(), |product, factor| self.of(factor).map(|factor| &product * &factor))?,
            Formula::Power(parts) => self.power(&self.of(&parts[0])?, &parts[1])?,
            Formula::Apply(function, argument) => self.apply(*function, &self.of(argument)?, argument)?,
        };
        match ball.log2_magnitude() {
            size if size.abs() <= MAX_MAGNITUDE_BITS => Ok(ball.with_precision(self.precision)),
            _ if ball.sign() == Some(Ordering::Equal) => Ok(Ball::integer(0).with_precision(self.precision)),
            size if size < 0 && ball.contains_zero() => {
                // Powers would take the exponent of such a ball beyond any limit.
                let size = size.max(-MAX_MAGNITUDE_BITS - self.precision as i64);
                Ok(Ball::new(0.into(), 1u8.into(), size, self.precision))
            }
            _ if ball.contains_zero() => Err(Failure::Doubt(RealError::OutOfRange)),
            _ => Err(Failure::Final(RealError::OutOfRange)),
        }
    }

    pub fn one(&self) -> Ball {
        Ball::integer(1).with_precision(self.precision)
    }

    fn constant(&self, constant: Constant) -> Result<Ball, Failure> {
        let rounded = match constant {
            Constant::Pi => Float::pi_prec,
            Constant::E => Float::e_prec,
            Constant::GoldenRatio => Float::phi_prec,
            Constant::EulerGamma => Float::eulers_constant_prec,
            Constant::Catalan => Float::catalans_constant_prec,
            Constant::Zeta(s) => return Ok(Ball::zeta(s, self.precision, self.control)?),
            Constant::ImaginaryUnit => {
                return Err(Failure::Final(RealError::OutsideDomain("the imaginary unit")));
            }
        };
        Ok(Ball::from_rounded(rounded(self.precision), self.precision))
    }

    fn power(&self, base: &Ball, exponent: &Formula) -> Result<Ball, Failure> {
        if let Formula::Exact(exponent) = exponent
            && let Ok(exponent) = i32::try_from(exponent)
        {
            let power = base.pow(exponent.unsigned_abs());
            return if exponent < 0 { quotient(&self.one(), &power) } else { Ok(power) };
        }
        let exponent = self.of(exponent)?;
        if base.sign() == Some(Ordering::Equal) && exponent.sign() == Some(Ordering::Greater) {
            return Ok(base.clone());
        }
        exp(&(&exponent * &inside(base.ln(), "a power")?))
    }

    /// `function` of `x`, which is a ball around `argument`.
    pub fn apply(&self, function: Function, x: &Ball, argument: &Formula) -> Result<Ball, Failure> {
        let (one, of) = (self.one(), |function| self.apply(function, x, argument));
        let fraction =
            argument.as_written().filter(|_| argument.is_exact() || self.decimals == Decimals::AsWritten);
        Ok(match function {
            Function::Reciprocal => quotient(&one, x)?,
            Function::Abs => x.abs(),
            Function::Sqrt => inside(x.sqrt(), "a square root")?,
            Function::Cbrt => {
                let root = self.power(&x.abs(), &Formula::Exact(Rational::from_unsigneds(1u8, 3)))?;
                if x.sign() == Some(Ordering::Less) { -&root } else { root }
            }
            Function::Exp => exp(x)?,
            Function::Ln => inside(x.ln(), "a logarithm")?,
            Function::Sin | Function::Cos | Function::Tan => match (function, x.sin_cos()) {
                (Function::Sin, [sin, _]) => sin,
                (Function::Cos, [_, cos]) => cos,
                (_, [sin, cos]) => inside(sin.divide(&cos), "a tangent")?,
            },
            Function::Asin => {
                let cos = inside((&one - &(x * x)).sqrt(), "an arcsine or arccosine")?;
                quotient(x, &(&one + &cos))?.atan().shifted(1)
            }
            Function::Acos => &Ball::pi(self.precision).shifted(-1) - &of(Function::Asin)?,
            Function::Atan => x.atan(),
            Function::Sinh => (&exp(x)? - &exp(&-x)?).shifted(-1),
            Function::Cosh => (&exp(x)? + &exp(&-x)?).shifted(-1),
            Function::Tanh => quotient(&of(Function::Sinh)?, &of(Function::Cosh)?)?,
            Function::Asinh => {
                let size = (&(x * x) + &one).sqrt().and_then(|root| (&x.abs() + &root).ln());
                let size = inside(size, "an inverse hyperbolic sine")?;
                if x.middle < 0u8 { -&size } else { size }
            }
            Function::Acosh => {
                let root = (&(x - &one) * &(x + &one)).sqrt();
                inside(root.and_then(|root| (x + &root).ln()), "an inverse hyperbolic cosine")?
            }
            Function::Atanh => {
                let ratio = (&one + x).divide(&(&one - x));
                inside(ratio.and_then(|ratio| ratio.ln()), "an inverse hyperbolic tangent")?.shifted(-1)
            }
            Function::Gamma if x.log2_magnitude() > 16 && !x.contains_zero() => {
                return Err(Failure::Final(RealError::OutOfRange));
            }
            Function::Gamma => {
                inside(gamma(x, &Quotient::new(x, fraction), self.control)?, "a value of gamma")?
            }
            Function::Polylog(s) => {
                let what = "a polylogarithm, which is taken from -2000 to 0.9995 and at 1,";
                inside(polylog(s, x, fraction, self.control)?, what)?
            }
        })
    }
}

pub(super) fn inside(value: Option<Ball>, what: &'static str) -> Result<Ball, Failure> {
    value.ok_or(Failure::Doubt(RealError::OutsideDomain(what)))
}

fn quotient(dividend: &Ball, divisor: &Ball) -> Result<Ball, Failure> {
    dividend.divide(divisor).ok_or(Failure::Doubt(RealError::DivisionByZero))
}

pub(super) fn exp(x: &Ball) -> Result<Ball, Failure> {
    x.exp().filter(|_| x.log2_magnitude() < 24).ok_or(Failure::Doubt(RealError::OutOfRange))
}
