//! From rational numbers to integers.

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd, Lcm};
use malachite::base::num::basic::traits::{One, Zero};

use crate::{Integer, Natural, Rational};

/// The least positive d that makes each d·x an integer.
fn common_denominator<'a>(values: impl Iterator<Item = &'a Rational>) -> Natural {
    values.map(Rational::denominator_ref).fold(Natural::ONE, |common, denominator| {
        if *denominator == 1u32 || (&common).divisible_by(denominator) {
            common
        } else {
            common.lcm(denominator)
        }
    })
}

/// The integers d·x and the least positive d that makes them so.
pub fn clear_denominators<'a>(
    values: impl IntoIterator<Item = &'a Rational> + Clone,
) -> (Vec<Integer>, Natural) {
    let common = common_denominator(values.clone().into_iter());
    let scale = |x: &Rational| {
        Integer::from_sign_and_abs(*x >= 0u32, (&common).div_exact(x.denominator_ref()) * x.numerator_ref())
    };
    (values.into_iter().map(scale).collect(), common)
}

/// The positive factor that makes the values coprime integers, unless they are so already or are all zero.
pub fn primitive_factor<'a>(values: impl Iterator<Item = &'a Rational> + Clone) -> Option<Rational> {
    let mut content = Natural::ZERO;
    for x in values.clone() {
        content = content.gcd(x.numerator_ref());
        if content == 1u32 {
            break;
        }
    }
    let common = common_denominator(values);
    (content != 0u32 && content != common).then(|| Rational::from_naturals(common, content))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fractions(text: &str) -> Vec<Rational> {
        text.split_whitespace().map(|x| x.parse().unwrap()).collect()
    }

    #[test]
    fn the_denominator_is_the_least() {
        let (integers, denominator) = clear_denominators(&fractions("1/6 -3/4 0 5 1/2"));
        assert_eq!((integers, denominator), ([2, -9, 0, 60, 6].map(Integer::from).to_vec(), 12u8.into()));
        assert_eq!(clear_denominators(&[]), (Vec::new(), Natural::ONE));
    }

    #[test]
    fn the_factor_leaves_coprime_integers() {
        for (values, factor) in
            [("4/3 0 -6/5", "15/2"), ("-6 9", "1/3"), ("1 1/7", "7"), ("2 -3", ""), ("0 0", "")]
        {
            assert_eq!(primitive_factor(fractions(values).iter()), fractions(factor).pop(), "{values}");
        }
    }
}
