//! Transforms of polynomials over a large prime field, modulo as many small primes as a product needs.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::ModNegAssign;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::limbs::{Montgomery, accumulate, bit_field, two_words};
use reducta_arith::residues::{Residues, to_double};
use reducta_arith::simd::{LINE, Lanes, Line, Simd, add};
use reducta_arith::{Natural, vectorize};

use super::{Spectrum, Transform, primes};

/// The bits of the digits into which a coefficient is cut.
const DIGIT: usize = 48;

#[derive(Debug)]
pub(crate) struct BigTransform {
    montgomery: Montgomery,
    /// For each prime, the worth of each digit.
    places: Vec<Vec<f64>>,
    /// The images of each M/P_i, and then of −M, all times 2^64.
    weights: Vec<Natural>,
    simd: Simd,
}

impl BigTransform {
    /// The primes for sums of `terms` products of residues of so many `bits`, unless that is too many.
    pub fn primes(bits: usize, terms: usize) -> Option<usize> {
        Some(primes::count(2.0 * bits as f64, terms)).filter(|&count| count <= primes::MAX_PRIMES)
    }

    pub fn new(modulus: &Natural, count: usize, simd: Simd) -> Self {
        let digits = (modulus.significant_bits() as usize).div_ceil(DIGIT);
        let places = |i| {
            let prime = primes::prime(i);
            let powers = std::iter::successors(Some(1), |&x| Some(prime.ring.mul(x, 1 << DIGIT)));
            powers.take(digits).map(|x| prime.residues.centre(x)).collect()
        };
        let weight = |i| {
            primes::others(count, i)
                .fold(Natural::ONE << 64u32, |product, p| product * Natural::from(p) % modulus)
                % modulus
        };
        let mut weights: Vec<_> = (0..=count).map(weight).collect();
        weights[count].mod_neg_assign(modulus);
        let montgomery = Montgomery::new(modulus);
        Self { montgomery, places: (0..count).map(places).collect(), weights, simd }
    }
}

/// Σ digit·place for each run of digits.
#[inline(always)]
fn evaluate<S: Lanes>(s: S, residues: Residues, places: &[f64], digits: &[Line], lines: &mut [Line]) {
    for (line, digits) in lines.iter_mut().zip(digits.chunks_exact(places.len())) {
        let mut sum = [0.0; LINE];
        for (i, (&digit, &place)) in digits.iter().zip(places).enumerate() {
            sum = add(s, sum, residues.mul(s, digit, [place; LINE]));
            if i % 8 == 7 {
                sum = residues.reduce(s, sum);
            }
        }
        *line = residues.reduce(s, sum);
    }
}

impl Transform<Natural> for BigTransform {
    fn doubles(&self) -> usize {
        self.places.len()
    }

    fn forward(&self, a: &[Natural], len: usize) -> Spectrum {
        let (width, filled) = (self.places[0].len(), a.len().div_ceil(LINE));
        let mut digits = vec![[0.0; LINE]; filled * width];
        for (i, coefficient) in a.iter().enumerate() {
            let words = coefficient.as_limbs_asc();
            for (j, digit) in digits[i / LINE * width..][..width].iter_mut().enumerate() {
                digit[i % LINE] = to_double(bit_field(words, j * DIGIT, DIGIT));
            }
        }
        let mut spectrum = Spectrum::blank(len / LINE, self.places.len(), self.simd);
        for (i, places) in self.places.iter().enumerate() {
            let (residues, lines) = (primes::prime(i).residues, spectrum.part_mut(i));
            vectorize!(self.simd, |s| evaluate(s, residues, places, &digits, lines));
            spectrum.transform(i, filled);
        }
        spectrum
    }

    fn inverse(&self, spectrum: Spectrum, range: Range<usize>) -> Vec<Natural> {
        let (mut out, mut sum) = (Vec::with_capacity(range.len()), vec![0; self.montgomery.width() + 2]);
        let weights: Vec<&[u64]> = self.weights.iter().map(Natural::as_limbs_asc).collect();
        spectrum.read_remainders(range, &mut |remainders, places| {
            for place in places {
                let terms = weights.iter().zip(remainders).map(|(&weight, row)| (weight, row[place]));
                out.push(match self.montgomery.as_pair() {
                    Some(pair) => {
                        combine(&pair, &mut [0; 4], terms.map(|(weight, x)| (two_words(weight), x)))
                    }
                    None => combine(&self.montgomery, &mut sum, terms),
                });
            }
        });
        out
    }
}

/// Σ weight·remainder/2^64 modulo p, in a `sum` of two words more than p.
#[inline(always)]
fn combine(
    modulus: &Montgomery<impl AsRef<[u64]>>,
    sum: &mut [u64],
    terms: impl Iterator<Item = (impl AsRef<[u64]>, u64)>,
) -> Natural {
    sum.fill(0);
    for (weight, remainder) in terms {
        accumulate(sum, weight.as_ref(), remainder);
    }
    // The sum is below 2^57·p, so one step leaves less than 2p.
    modulus.clear_word(sum);
    modulus.correct(&mut sum[1..]);
    Natural::from_limbs_asc(&sum[1..])
}
