//! Arithmetic modulo p < 2^49 on integers held in doubles (van der Hoeven, Lecerf and Quintin 2016).
//!
//! Every result is exact. Rounding errors only move it by a multiple of p, within the stated bounds.
//! See "Residues in doubles" in docs/proofs.md.

use crate::exact::{ROUNDER, SHIFTER};
use crate::simd::{LINE, Lanes, Line, add, lanewise, mul, mul_add, negate_mul_add, round, sub};

/// Below this a residue fits a double, with room to multiply.
pub const NARROW: u64 = 1 << 48;

/// A modulus and its reciprocal.
#[derive(Clone, Copy, Debug)]
pub struct Residues {
    /// The modulus.
    pub p: f64,
    /// 1/p, rounded.
    pub reciprocal: f64,
}

impl Residues {
    /// Prepares p.
    #[inline]
    pub fn new(p: u64) -> Self {
        debug_assert!((2..1 << 49).contains(&p), "the modulus leaves room to multiply");
        Self { p: p as f64, reciprocal: 1.0 / p as f64 }
    }

    /// The representative of least size of x in 0..p.
    #[inline]
    pub fn centre(self, x: u64) -> f64 {
        debug_assert!((x as f64) < self.p);
        if 2.0 * x as f64 > self.p { x as f64 - self.p } else { x as f64 }
    }

    /// x − q·p for the integer q nearest to x/p < 2^51. It is exact if the product is fused, or below 2^53.
    #[inline(always)]
    pub fn reduce<S: Lanes>(self, s: S, x: Line) -> Line {
        negate_mul_add(s, round(s, x, self.reciprocal), [self.p; LINE], x)
    }

    /// As [`reduce`](Self::reduce), for one |x| < 2^52. The result has size at most p/2 + 1, and is 0 if
    /// p divides x.
    #[inline(always)]
    pub fn reduce_one(self, x: f64) -> f64 {
        x - (x * self.reciprocal + ROUNDER - ROUNDER) * self.p
    }

    /// The representatives in 0..p, of an x as for [`reduce`](Self::reduce).
    #[inline(always)]
    pub fn least<S: Lanes>(self, s: S, x: Line) -> [u64; LINE] {
        let (p, raised) = (self.p as u64, add(s, self.reduce(s, x), [self.p; LINE]));
        lanewise(|lane| to_word(raised[lane]).min(to_word(raised[lane]).wrapping_sub(p)))
    }

    /// a·b modulo p, of size at most p/2 + |ab|/2^52, for |ab|/p < 2^51.
    #[inline(always)]
    pub fn mul<S: Lanes>(self, s: S, a: Line, b: Line) -> Line {
        let high = mul(s, a, b);
        if S::IS_SCALAR {
            // With no fused product, the low words of both products give their small difference.
            let quotient = round(s, high, self.reciprocal);
            let low = |x: f64, y: f64| (x as i64).wrapping_mul(y as i64);
            let rest = lanewise(|i| low(a[i], b[i]).wrapping_sub(low(quotient[i], self.p)) as f64);
            return self.reduce(s, rest);
        }
        sub(s, self.reduce(s, high), negate_mul_add(s, a, b, high))
    }
}

/// A word below 2^52 as a double, by operations that every instruction set has in vectors.
#[inline(always)]
pub fn to_double(word: u64) -> f64 {
    f64::from_bits(word | SHIFTER.to_bits()) - SHIFTER
}

/// The inverse of [`to_double`].
#[inline(always)]
pub fn to_word(x: f64) -> u64 {
    (x + SHIFTER).to_bits() ^ SHIFTER.to_bits()
}

/// The sum of at most [`Products::TERMS`] products of reduced residues, held exactly in two parts.
#[derive(Clone, Copy)]
pub struct Products {
    high: Line,
    low: Line,
}

impl Products {
    /// The most products in one sum.
    pub const TERMS: usize = 16;
    /// Keeps the last place of the high part at 2^49, so that its changes are exact.
    const OFFSET: f64 = 1.5 * (1u128 << 101) as f64;
    /// The empty sum.
    pub const ZERO: Self = Self { high: [Self::OFFSET; LINE], low: [0.0; LINE] };

    /// Adds a·b.
    #[inline(always)]
    pub fn add<S: Lanes>(&mut self, s: S, residues: Residues, a: Line, b: Line) {
        if S::IS_SCALAR {
            self.low = add(s, self.low, residues.mul(s, a, b));
        } else {
            let high = mul_add(s, a, b, self.high);
            self.low = add(s, self.low, mul_add(s, a, b, sub(s, self.high, high)));
            self.high = high;
        }
    }

    /// `start` plus the sum, reduced.
    #[inline(always)]
    pub fn finish<S: Lanes>(self, s: S, residues: Residues, start: Line) -> Line {
        let high = residues.reduce(s, sub(s, self.high, [Self::OFFSET; LINE]));
        residues.reduce(s, add(s, add(s, high, start), self.low))
    }
}
