//! The extended Euclidean algorithm, with ordinary or centred remainders.
//!
//! Every remainder is x·a + y·b for known x and y, and any two in a row have the gcd of a and b.
//! Numbers of n bits take O(n) divisions and O(n²) bit operations; centred remainders at least halve
//! each time. Follows Knuth, The Art of Computer Programming, §4.5.2.

use std::mem::replace;

use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Control, Integer, Stop};

use super::round;

/// Which remainder r a division by d leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remainders {
    /// 0 ≤ r < |d|.
    #[default]
    Ordinary,
    /// |r| ≤ |d|/2: the quotient is rounded to the nearest integer.
    Centred,
}

/// One step of [`euclid`]: `dividend` = `quotient`·`divisor` + `remainder`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Division<'a> {
    /// The number divided.
    pub dividend: &'a Integer,
    /// The number it is divided by.
    pub divisor: &'a Integer,
    /// The quotient.
    pub quotient: &'a Integer,
    /// The remainder.
    pub remainder: &'a Integer,
    /// The x and y with `remainder` = x·a + y·b.
    pub coefficients: &'a [Integer; 2],
}

/// The result of [`euclid`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bezout {
    /// The greatest common divisor. It is never negative, and is 0 only if a and b both are.
    pub gcd: Integer,
    /// The x and y with `gcd` = x·a + y·b.
    pub coefficients: [Integer; 2],
}

/// Finds the greatest common divisor of `a` and `b`, starting with the division of `a` by `b`.
pub fn euclid(
    a: &Integer,
    b: &Integer,
    remainders: Remainders,
    control: &Control,
    mut on_step: impl FnMut(&Division<'_>),
) -> Result<Bezout, Stop> {
    let (mut dividend, mut divisor) = (a.clone(), b.clone());
    let (mut older, mut newer) = ([Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]);
    while divisor != 0 {
        control.check()?;
        let quotient = match remainders {
            Remainders::Centred => round(&dividend, &divisor),
            Remainders::Ordinary if divisor > 0 => (&dividend).div_round(&divisor, RoundingMode::Floor).0,
            Remainders::Ordinary => (&dividend).div_round(&divisor, RoundingMode::Ceiling).0,
        };
        let remainder = &dividend - &quotient * &divisor;
        let coefficients = [0, 1].map(|i| &older[i] - &quotient * &newer[i]);
        on_step(&Division {
            dividend: &dividend,
            divisor: &divisor,
            quotient: &quotient,
            remainder: &remainder,
            coefficients: &coefficients,
        });
        dividend = replace(&mut divisor, remainder);
        older = replace(&mut newer, coefficients);
    }
    Ok(if dividend < 0 {
        Bezout { gcd: -dividend, coefficients: older.map(|x| -x) }
    } else {
        Bezout { gcd: dividend, coefficients: older }
    })
}
