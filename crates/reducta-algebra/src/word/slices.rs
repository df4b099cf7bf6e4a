//! Vectorised loops over slices of residues.
//!
//! A product with a fixed factor c uses the quotient ⌊c·2^w/p⌋, found once (Shoup's method).

use reducta_arith::simd::LINE;
use reducta_arith::vectorize;

use super::WordRing;

/// The length from which a vector loop pays for its setup. An untuned estimate, which affects
/// `bench/polylattice.py`.
const LONG: usize = 8;
const LOW: u64 = 0xFFFF_FFFF;

/// x or x − bound, whichever is the smaller word.
#[inline(always)]
fn fold(x: u64, bound: u64) -> u64 {
    x.min(x.wrapping_sub(bound))
}

/// A factor c, for p < 2^32 or, if `WIDE`, for p < 2^62.
#[derive(Clone, Copy)]
struct Factor<const WIDE: bool> {
    value: u64,
    quotient: u64,
    p: u64,
}

impl<const WIDE: bool> Factor<WIDE> {
    fn new(value: u64, p: u64) -> Self {
        debug_assert!(value < p && p >> if WIDE { 62 } else { 32 } == 0);
        let quotient =
            if WIDE { ((u128::from(value) << 64) / u128::from(p)) as u64 } else { (value << 32) / p };
        Self { value, quotient, p }
    }

    /// t + c·x modulo p.
    #[inline(always)]
    fn add_product(self, t: u64, x: u64) -> u64 {
        let Self { value, quotient, p } = self;
        let below_twice = if WIDE {
            // Three products of halves fall short of the high word by at most 2.
            let (high, low) = (quotient >> 32, quotient & LOW);
            let estimate = (x >> 32) * high + (((x >> 32) * low) >> 32) + (((x & LOW) * high) >> 32);
            fold(x.wrapping_mul(value).wrapping_sub(estimate.wrapping_mul(p)), 2 * p)
        } else {
            ((x & LOW) * (value & LOW)).wrapping_sub((((x & LOW) * (quotient & LOW)) >> 32) * (p & LOW))
        };
        fold(fold(below_twice.wrapping_add(t), 2 * p), p)
    }
}

/// Runs `$body` with `$op(t, x)` standing for t + factor·x, by the best method for the ring and length.
macro_rules! with_factor {
    ($ring:ident, $factor:ident, $len:expr, |$op:ident| $body:expr) => {
        if $len < LONG || $ring.p >> 62 != 0 {
            let $op = |t: u64, x: u64| $ring.reduce_short(u128::from(x) * u128::from($factor) + u128::from(t));
            $body
        } else if $ring.p >> 32 == 0 {
            with_factor!(@vector $ring, Factor::<false>::new($factor, $ring.p), $op, $body)
        } else {
            with_factor!(@vector $ring, Factor::<true>::new($factor, $ring.p), $op, $body)
        }
    };
    (@vector $ring:ident, $factor:expr, $op:ident, $body:expr) => {{
        let factor = $factor;
        vectorize!($ring.simd, |_| {
            let local = factor;
            let $op = move |t: u64, x: u64| local.add_product(t, x);
            $body
        })
    }};
}

pub fn add_multiple(ring: &WordRing, target: &mut [u64], source: &[u64], factor: u64) {
    // A store across two cache lines costs as much as the arithmetic.
    let len = target.len().min(source.len());
    let head = if len < 32 * LONG { 0 } else { (target.as_ptr().addr() / 8).wrapping_neg() % LINE };
    if head > 0 {
        add_multiple(ring, &mut target[..head], &source[..head], factor);
    }
    with_factor!(ring, factor, len, |op| for (t, &x) in target[head..].iter_mut().zip(&source[head..]) {
        *t = op(*t, x);
    });
}

pub fn scale(ring: &WordRing, target: &mut [u64], factor: u64) {
    with_factor!(ring, factor, target.len(), |op| for t in target.iter_mut() {
        *t = op(0, *t);
    });
}

pub fn add(ring: &WordRing, target: &mut [u64], source: &[u64]) {
    vectorize!(ring.simd, |_| {
        let ring = *ring;
        target.iter_mut().zip(source).for_each(|(t, s)| *t = ring.add(*t, *s));
    });
}

pub fn sub(ring: &WordRing, target: &mut [u64], source: &[u64]) {
    vectorize!(ring.simd, |_| {
        let ring = *ring;
        target.iter_mut().zip(source).for_each(|(t, s)| *t = ring.sub(*t, *s));
    });
}

/// Σ a·b, reduced once.
#[inline(always)]
pub fn sum_products<'a>(ring: &WordRing, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
    let (mut sum, mut overflows) = (0u128, 0);
    for (&a, &b) in pairs {
        let overflowed;
        (sum, overflowed) = sum.overflowing_add(u128::from(a) * u128::from(b));
        overflows += u64::from(overflowed);
    }
    if overflows == 0 {
        ring.reduce(sum)
    } else {
        ring.reduce_words(&[sum as u64, (sum >> 64) as u64, overflows])
    }
}

/// The product of two short polynomials, one coefficient at a time.
pub fn convolve(ring: &WordRing, a: &[u64], b: &[u64]) -> Vec<u64> {
    let coefficient = |k: usize| {
        let first = (k + 1).saturating_sub(b.len());
        sum_products(ring, a[first..].iter().zip(b[..=k - first].iter().rev()))
    };
    (0..a.len() + b.len() - 1).map(coefficient).collect()
}
