//! Transforms of polynomials modulo a number of one word.

use std::ops::Range;

use reducta_arith::residues::{NARROW, Residues, to_double};
use reducta_arith::simd::{LINE, Lanes, Line, add, lanewise, mul_add, round};
use reducta_arith::vectorize;

use super::spectrum::BATCH;
use super::{Spectrum, Transform, primes};
use crate::word::WordRing;

/// No sum of products of words needs more primes.
const MOST: usize = 4;

#[derive(Debug)]
pub(crate) struct WordTransform {
    ring: WordRing,
    primes: usize,
    /// The images of each M/P_i, and then of −M.
    weights: [u64; MOST + 1],
}

impl WordTransform {
    pub fn new(ring: WordRing, terms: usize) -> Self {
        let count = primes::count(2.0 * ((ring.p - 1) as f64).log2(), terms);
        let mut weights = [0; MOST + 1];
        for (i, weight) in weights[..=count].iter_mut().enumerate() {
            *weight = primes::cofactor(&ring, count, i);
        }
        weights[count] = ring.sub(0, weights[count]);
        Self { ring, primes: count, weights }
    }

    #[inline(always)]
    fn load<S: Lanes>(&self, s: S, residues: Residues, a: &[u64], lines: &mut [Line]) {
        if self.ring.p < NARROW {
            let values = lines.as_flattened_mut();
            values.iter_mut().zip(a).for_each(
                #[inline(always)]
                |(value, &word)| *value = to_double(word),
            );
            return values[a.len()..].fill(0.0);
        }
        let (whole, rest) = a.as_chunks::<LINE>();
        let mut last = [0; LINE];
        last[..rest.len()].copy_from_slice(rest);
        for (i, line) in lines.iter_mut().enumerate() {
            let words = whole.get(i).unwrap_or(&last);
            let high = lanewise(|lane| to_double(words[lane] >> 32));
            let low = lanewise(|lane| to_double(words[lane] & 0xFFFF_FFFF));
            *line = add(s, residues.mul(s, high, [(1u64 << 32) as f64; LINE]), low);
        }
    }

    /// The coefficients from line `first` on, combined in doubles.
    #[inline(always)]
    fn store<S: Lanes>(
        &self,
        s: S,
        spectrum: &Spectrum,
        factors: &[(Residues, f64)],
        first: usize,
        out: &mut [u64],
    ) {
        let target = Residues::new(self.ring.p);
        let weights = self.weights.map(|weight| target.centre(weight));
        let out = out.as_chunks_mut::<LINE>().0;
        if let [(residues, factor)] = *factors {
            for (words, &x) in out.iter_mut().zip(&spectrum.part(0)[first..]) {
                *words = target.least(s, residues.reduce(s, residues.mul(s, x, [factor; LINE])));
            }
            return;
        }
        let (values, lines) = (spectrum.all(), spectrum.shape().0);
        for (line, words) in (first..).zip(out) {
            let (mut sum, mut multiple) = ([0.0; LINE], [0.0; LINE]);
            for (i, &(residues, factor)) in factors.iter().enumerate() {
                let y = residues.mul(s, values[i * lines + line], [factor; LINE]);
                multiple = mul_add(s, y, [residues.reciprocal; LINE], multiple);
                sum = add(s, sum, target.mul(s, y, [weights[i]; LINE]));
            }
            let sum = mul_add(s, round(s, multiple, 1.0), [weights[factors.len()]; LINE], sum);
            *words = target.least(s, sum);
        }
    }
}

impl Transform<u64> for WordTransform {
    fn doubles(&self) -> usize {
        self.primes
    }

    fn forward(&self, a: &[u64], len: usize) -> Spectrum {
        debug_assert!(a.len() <= len && a.iter().all(|&c| c < self.ring.p));
        let (simd, filled) = (self.ring.simd, a.len().div_ceil(LINE));
        let mut spectrum = Spectrum::blank(len / LINE, self.primes, simd);
        for i in 0..self.primes {
            let (residues, lines) = (primes::prime(i).residues, &mut spectrum.part_mut(i)[..filled]);
            vectorize!(simd, |s| self.load(s, residues, a, lines));
            spectrum.transform(i, filled);
        }
        spectrum
    }

    fn inverse(&self, mut spectrum: Spectrum, range: Range<usize>) -> Vec<u64> {
        if self.ring.p >= NARROW {
            let mut out = Vec::with_capacity(range.len());
            spectrum.read_remainders(range, &mut |remainders, places| {
                let mut sums = [0u128; BATCH];
                for (row, &weight) in remainders.iter().zip(&self.weights) {
                    sums.iter_mut().zip(row).for_each(|(sum, &y)| *sum += u128::from(y) * u128::from(weight));
                }
                out.extend(sums[places].iter().map(|&sum| self.ring.reduce_short(sum)));
            });
            return out;
        }
        let (factors, first) = (spectrum.untransform(), range.start / LINE);
        let mut out = vec![0; (range.end.div_ceil(LINE) - first) * LINE];
        vectorize!(self.ring.simd, |s| self.store(s, &spectrum, &factors, first, &mut out));
        out.truncate(range.end - first * LINE);
        out.drain(..range.start % LINE);
        out
    }
}
