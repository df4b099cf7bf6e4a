//! From rational numbers to integers.

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Lcm};
use malachite::base::num::basic::traits::One;

use crate::{Integer, Natural, Rational};

/// The integers d·x and the least positive d that makes them so.
pub fn clear_denominators(values: &[Rational]) -> (Vec<Integer>, Natural) {
    let mut common = Natural::ONE;
    for denominator in values.iter().map(Rational::denominator_ref) {
        if !(&common).divisible_by(denominator) {
            common = common.lcm(denominator);
        }
    }
    let scale = |x: &Rational| {
        Integer::from_sign_and_abs(*x >= 0u32, (&common).div_exact(x.denominator_ref()) * x.numerator_ref())
    };
    (values.iter().map(scale).collect(), common)
}
