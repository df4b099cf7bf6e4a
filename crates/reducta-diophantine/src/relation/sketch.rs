//! The size and the uncertainty of a number, from which a search sets its precision.
//!
//! The precision rises until the number shows them. A zero never shows a size, and the decimals of
//! 2.5·cos(π/2) never show as an uncertainty, so such numbers are followed only to [`ZERO_BITS`]. A sketch
//! steers the search, and no claim rests on it: the balls keep every uncertainty.

use malachite::base::num::basic::traits::NegativeOne;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Ball, Decimals, Formula, MAX_MAGNITUDE_BITS, Real, RealError, formula_of};
use reducta_arith::{Control, Rational, Stop};

use super::ladder;
use crate::DiophantineError;

/// A number that is zero to this many bits is taken to be of no size. An untuned estimate.
const ZERO_BITS: i64 = 4096;
/// A part that is zero to this many bits is taken to cancel the decimals beside it. A documented limit.
const CANCELLING_BITS: i64 = 1 << 16;
/// A radius counts as an uncertainty if it is this many bits above the rounding. An untuned estimate.
const ROUNDING_BITS: i64 = 16;

/// What the search must know of a number beforehand.
#[derive(Clone, Copy)]
pub struct Sketch {
    /// log₂ of its size, unless it may be zero.
    pub size: Option<i64>,
    /// log₂ of its uncertainty, unless it has none.
    pub uncertainty: Option<i64>,
    /// Its length, if it is a fraction.
    pub fraction_bits: u64,
}

impl Sketch {
    pub fn of(number: &Real, control: &Control) -> Result<Self, DiophantineError> {
        let formula = formula_of(number);
        let varies = varies(formula, control)?;
        let last_bits = if varies { ladder::MAX_BITS as i64 } else { ZERO_BITS };
        let mut bits = 64;
        loop {
            let ball = formula.enclose(bits, Decimals::Uncertain, control)?;
            // Otherwise the radius comes from the working precision, and says nothing about the number.
            let rounding = if varies {
                formula.enclose(bits, Decimals::AsWritten, control)?.log2_radius()
            } else {
                -bits
            };
            let is_uncertain = ball.log2_radius() > rounding + ROUNDING_BITS;
            if is_uncertain || (number.is_exact() && !ball.contains_zero()) || bits >= last_bits {
                return Ok(Self {
                    size: (!ball.contains_zero()).then(|| ball.log2_magnitude()),
                    uncertainty: is_uncertain.then(|| ball.log2_radius()),
                    fraction_bits: if let Formula::Exact(x) = formula { x.significant_bits() } else { 0 },
                });
            }
            bits *= 4;
        }
    }

    /// Whether `ball`, which was asked for a radius of 2^−`bits`, is as good as that of an exact number.
    pub fn is_sharp(&self, ball: &Ball, bits: i64) -> bool {
        self.uncertainty.is_none() && ball.log2_radius() <= ROUNDING_BITS - bits
    }
}

/// Whether a search takes `number` to have no uncertainty, although it may have decimals.
pub fn counts_as_exact(number: &Real, control: &Control) -> bool {
    number.is_exact() || Sketch::of(number, control).is_ok_and(|sketch| sketch.uncertainty.is_none())
}

/// Whether the value seems to depend on a decimal, as it does unless that is multiplied by 0, or is part of
/// a power x^0, 0^x or 1^x, or of one that underflows.
fn varies(formula: &Formula, control: &Control) -> Result<bool, Stop> {
    let each = |parts: &[Formula]| parts.iter().map(|x| varies(x, control)).collect::<Result<Vec<_>, _>>();
    match formula {
        Formula::Exact(_) | Formula::Constant(_) => Ok(false),
        Formula::Measured(..) => Ok(true),
        Formula::Apply(_, argument) => varies(argument, control),
        Formula::Sum(terms) => Ok(each(terms)?.contains(&true)),
        Formula::Product(factors) => {
            let varying = each(factors)?;
            let mut varies = varying.contains(&true);
            for (factor, is_varying) in factors.iter().zip(varying) {
                varies = varies && (is_varying || !seems_zero(factor, control)?);
            }
            Ok(varies && !underflows(formula, control)?)
        }
        Formula::Power(parts) => {
            let [base, exponent] = &**parts;
            let less_one = || Formula::Sum(vec![base.clone(), Formula::Exact(Rational::NEGATIVE_ONE)]);
            Ok(match each(&**parts)?[..] {
                [false, false] => false,
                [false, true] => !seems_zero(base, control)? && !seems_zero(&less_one(), control)?,
                [true, false] => !seems_zero(exponent, control)? && !underflows(formula, control)?,
                _ => true,
            })
        }
    }
}

fn seems_zero(formula: &Formula, control: &Control) -> Result<bool, Stop> {
    let is_zero = |bits| enclosure_passes(formula, bits, Ball::contains_zero, control);
    Ok(is_zero(-MAX_MAGNITUDE_BITS)? && is_zero(ZERO_BITS)? && is_zero(CANCELLING_BITS)?)
}

/// Whether all its values are below the range of numbers, where the balls are cut off.
fn underflows(formula: &Formula, control: &Control) -> Result<bool, Stop> {
    enclosure_passes(
        formula,
        -MAX_MAGNITUDE_BITS,
        |ball| ball.log2_magnitude() < -MAX_MAGNITUDE_BITS,
        control,
    )
}

/// A part that has no value by itself does not pass. The whole formula reports such errors.
fn enclosure_passes(
    formula: &Formula,
    bits: i64,
    test: fn(&Ball) -> bool,
    control: &Control,
) -> Result<bool, Stop> {
    match formula.enclose(bits, Decimals::Uncertain, control) {
        Err(RealError::Stopped(stop)) => Err(stop),
        outcome => Ok(outcome.as_ref().is_ok_and(test)),
    }
}
