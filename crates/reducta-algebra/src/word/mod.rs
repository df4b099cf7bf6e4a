//! Arithmetic modulo a number that fits a word, which the transforms and the small prime fields share.
//!
//! Remainders use a precomputed reciprocal (Möller and Granlund 2011).

pub mod euclid;
pub mod slices;

use reducta_arith::Simd;

/// Z/p for any p ≥ 2. An element is its residue in 0..p.
#[derive(Clone, Copy, Debug)]
pub struct WordRing {
    pub p: u64,
    /// ⌊(2^128 − 1)/d⌋ − 2^64, for d = p·2^shift in 2^63..2^64.
    reciprocal: u64,
    shift: u32,
    /// The instruction set of the slice kernels.
    pub simd: Simd,
}

impl WordRing {
    pub fn new(p: u64, simd: Simd) -> Self {
        assert!(p >= 2, "a modulus is at least 2");
        let shift = p.leading_zeros();
        Self { p, reciprocal: (u128::MAX / u128::from(p << shift)) as u64, shift, simd }
    }

    pub fn with_simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// x mod p.
    #[inline(always)]
    pub fn reduce(&self, x: u128) -> u64 {
        let high = (x >> 64) as u64;
        let high = if high < self.p { high } else { self.reduce_short(high.into()) };
        self.reduce_short(u128::from(high) << 64 | u128::from(x as u64))
    }

    /// x mod p, for x < p·2^64.
    #[inline(always)]
    pub fn reduce_short(&self, x: u128) -> u64 {
        debug_assert!(x >> 64 < u128::from(self.p));
        let (x, d) = (x << (self.shift & 63), self.p << self.shift);
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let rest = (x as u64).wrapping_sub(((estimate >> 64) as u64).wrapping_add(1).wrapping_mul(d));
        let rest = std::hint::select_unpredictable(rest > estimate as u64, rest.wrapping_add(d), rest);
        rest.min(rest.wrapping_sub(d)) >> self.shift
    }

    /// The residue of a number given by its words, lowest first.
    pub fn reduce_words(&self, words: &[u64]) -> u64 {
        words.iter().rev().fold(0, |rest, &word| self.reduce_short(u128::from(rest) << 64 | u128::from(word)))
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.p - b)
    }

    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        debug_assert!(a < self.p && b <= self.p);
        a.wrapping_sub(b).wrapping_add(std::hint::select_unpredictable(a < b, self.p, 0))
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce_short(u128::from(a) * u128::from(b))
    }

    /// 1/a, if a is a unit.
    pub fn inv(&self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign, so their sizes add.
        let (mut rests, mut cofactors, mut negative) = ((self.p, a), (0u64, 1u64), false);
        while rests.1 > 1 {
            let quotient = rests.0 / rests.1;
            rests = (rests.1, rests.0 % rests.1);
            cofactors = (cofactors.1, cofactors.0 + quotient * cofactors.1);
            negative = !negative;
        }
        (rests.1 == 1).then(|| if negative { self.p - cofactors.1 } else { cofactors.1 })
    }

    pub fn pow(&self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }
}
