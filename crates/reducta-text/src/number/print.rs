//! From numbers to decimal digits.

use std::io::Write;

use reducta_arith::ball::Decimal;
use reducta_arith::{Integer, Natural, Rational};

/// A number that can be written as an entry of a matrix: [`Integer`], [`Rational`] or [`Decimal`].
pub trait Printable: Parts + Sync {}

impl Printable for Integer {}
impl Printable for Rational {}
impl Printable for Decimal {}

/// Not exported, which seals [`Printable`].
pub trait Parts {
    /// Whether the number is negative, its numerator's magnitude, and its denominator unless that is 1.
    fn parts(&self) -> (bool, &Natural, Option<&Natural>);

    /// The number, if it is written with a point and not by its parts.
    fn as_decimal(&self) -> Option<&Decimal> {
        None
    }
}

impl Parts for Decimal {
    fn parts(&self) -> (bool, &Natural, Option<&Natural>) {
        (*self.digits() < 0u8, self.digits().unsigned_abs_ref(), None)
    }

    fn as_decimal(&self) -> Option<&Decimal> {
        Some(self).filter(|decimal| decimal.to_integer().is_none())
    }
}

impl Parts for Integer {
    fn parts(&self) -> (bool, &Natural, Option<&Natural>) {
        (*self < 0u8, self.unsigned_abs_ref(), None)
    }
}

impl Parts for Rational {
    fn parts(&self) -> (bool, &Natural, Option<&Natural>) {
        (*self < 0u8, self.numerator_ref(), Some(self.denominator_ref()).filter(|&value| *value != 1u8))
    }
}

/// Appends the decimal digits of `value`.
#[inline]
pub(crate) fn push_natural(text: &mut Vec<u8>, value: &Natural) {
    if let Ok(word) = u64::try_from(value) {
        text.extend_from_slice(itoa::Buffer::new().format(word).as_bytes());
    } else if let Ok(double_word) = u128::try_from(value) {
        text.extend_from_slice(itoa::Buffer::new().format(double_word).as_bytes());
    } else {
        write!(text, "{value}").expect("writing to memory cannot fail");
    }
}
