//! The size and the uncertainty of a number, from which a search sets its precision.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::Control;
use reducta_arith::ball::{Decimals, Formula, Real, formula_of};

use super::ladder;
use crate::DiophantineError;

/// A number that is zero to this many bits is taken to be of no size.
const ZERO_BITS: i64 = 4096;

/// What the search must know of a number beforehand.
#[derive(Clone, Copy)]
pub struct Sketch {
    /// log₂ of its size, unless it may be zero.
    pub size: Option<i64>,
    /// log₂ of its uncertainty, unless it is exact.
    pub uncertainty: Option<i64>,
    /// Its length, if it is a fraction.
    pub fraction_bits: u64,
}

impl Sketch {
    pub fn of(number: &Real, control: &Control) -> Result<Self, DiophantineError> {
        let formula = formula_of(number);
        let mut bits = 64;
        loop {
            let (ball, written) = [Decimals::Uncertain, Decimals::AsWritten]
                .map(|decimals| formula.enclose(bits, decimals, control))
                .into();
            let (ball, written) = (ball?, written?);
            // Otherwise the radius comes from the working precision, and says nothing about the number.
            let is_uncertain = ball.log2_radius() > written.log2_radius() + 16;
            let is_plain = if number.is_exact() { !ball.contains_zero() } else { is_uncertain };
            if is_plain || bits >= if number.is_exact() { ZERO_BITS } else { ladder::MAX_BITS as i64 } {
                return Ok(Self {
                    size: (!ball.contains_zero()).then(|| ball.log2_magnitude()),
                    uncertainty: is_uncertain.then(|| ball.log2_radius()),
                    fraction_bits: if let Formula::Exact(x) = formula { x.significant_bits() } else { 0 },
                });
            }
            bits *= 4;
        }
    }
}
