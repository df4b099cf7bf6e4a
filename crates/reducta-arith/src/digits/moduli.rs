//! The primes of the modular product, and the tables that take digits to residues and back.
//!
//! The tables are filled without a lock, which a fork could leave held for good.
//! See "Products modulo primes" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{DivExact, ModInverse};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use once_cell::race::OnceBox;

use super::DIGIT_BITS;
use super::convert::balanced_digits;
use crate::Natural;
use crate::float::Mat;
use crate::residues::Residues;

/// The most primes of one product, and the most digits in a chunk. With up to 255, every sum would stay exact.
pub(super) const MOST_PRIMES: usize = 96;
pub(super) const MOST_DIGITS: usize = 112;
/// The most points at which chunks are evaluated. Interpolation sums that many products of residues.
pub(super) const MOST_POINTS: usize = FIRST_DEPTH;
/// The sizes of the primes. Each is for a depth four times that of the one before.
const PRIME_BITS: [u32; 4] = [24, 23, 22, 21];
/// The greatest depth for the greatest primes.
const FIRST_DEPTH: usize = 64;

/// The greatest primes below one power of two.
pub(super) struct Primes {
    pub all: Vec<Residues>,
    /// Row i has the least residues of 2^(22·d) modulo prime i.
    pub powers: Mat,
    /// For each count of first primes, the greatest b with 2^b at most their product.
    capacities: Vec<i64>,
    joins: [OnceBox<Join>; MOST_PRIMES],
}

/// Chinese remaindering for the first few primes, whose product is M.
pub(super) struct Join {
    /// The least residue of the inverse of M/p, for each prime p.
    pub inverses: Vec<f64>,
    /// A column of the digits of each M/p, and then one of those of −M.
    pub digits: Mat,
}

/// Evaluation at 0, 1, 2, … modulo one prime, and its inverse. The entries are least residues.
pub(super) struct Points {
    /// Row j has the powers of j.
    pub powers: Mat,
    /// Column j has the coefficients of the polynomial that is 1 at j, and 0 at the other points.
    pub interpolation: Mat,
}

impl Points {
    pub fn new(prime: Residues, count: usize) -> Self {
        let times = |a: f64, b: f64| prime.reduce_one(a * b);
        // The polynomial that is 0 at every point, and the inverses of the factorials.
        let mut vanishing = vec![0.0; count + 1];
        vanishing[0] = 1.0;
        for j in 0..count {
            for t in (0..=j + 1).rev() {
                let below = if t > 0 { vanishing[t - 1] } else { 0.0 };
                vanishing[t] = prime.reduce_one(below - j as f64 * vanishing[t]);
            }
        }
        let factorial =
            (1..count).fold(1.0, |product, j| times(product, j as f64)).rem_euclid(prime.p) as u64;
        let mut inverses =
            vec![prime.centre(factorial.mod_inverse(prime.p as u64).expect("p is prime")); count];
        (1..count).rev().for_each(|j| inverses[j - 1] = times(inverses[j], j as f64));

        let sign = |j: usize| if (count - 1 - j).is_multiple_of(2) { 1.0 } else { -1.0 };
        let weights: Vec<f64> =
            (0..count).map(|j| sign(j) * times(inverses[j], inverses[count - 1 - j])).collect();
        let (mut powers, mut interpolation) = (Mat::zeros(count, count), Mat::zeros(count, count));
        let (mut power, mut quotients) = (vec![1.0; count], vec![0.0; count]);
        for t in 0..count {
            for j in 0..count {
                (powers[(j, t)], power[j]) = (power[j], times(power[j], j as f64));
                // Horner's division by x − j, from the top.
                quotients[j] = prime.reduce_one(vanishing[count - t] + j as f64 * quotients[j]);
                interpolation[(count - 1 - t, j)] = times(quotients[j], weights[j]);
            }
        }
        Self { powers, interpolation }
    }
}

impl Primes {
    /// Those for which a sum of `depth` products of residues is exact, unless it is too long for any.
    pub fn for_depth(depth: usize) -> Option<&'static Self> {
        static CLASSES: [OnceBox<Primes>; PRIME_BITS.len()] = [const { OnceBox::new() }; PRIME_BITS.len()];
        let class = Self::class(depth)?;
        Some(CLASSES[class].get_or_init(|| Box::new(Self::below(1 << PRIME_BITS[class]))))
    }

    /// The bits of those primes. It needs no table.
    pub fn bits_for_depth(depth: usize) -> Option<u32> {
        Self::class(depth).map(|class| PRIME_BITS[class])
    }

    fn class(depth: usize) -> Option<usize> {
        (0..PRIME_BITS.len()).find(|class| depth <= FIRST_DEPTH << (2 * class))
    }

    fn below(limit: u32) -> Self {
        let primes: Vec<u32> =
            (1..limit).rev().step_by(2).filter(IsPrime::is_prime).take(MOST_PRIMES).collect();
        let all: Vec<Residues> = primes.iter().map(|&p| Residues::new(p.into())).collect();
        let mut powers = Mat::zeros(MOST_PRIMES, MOST_DIGITS);
        let mut column = vec![1.0; MOST_PRIMES];
        for d in 0..MOST_DIGITS {
            for (i, (power, prime)) in column.iter_mut().zip(&all).enumerate() {
                powers[(i, d)] = *power;
                *power = prime.reduce_one(*power * super::RADIX);
            }
        }
        let mut product = Natural::from(1u8);
        let capacity = |&p: &u32| {
            product *= Natural::from(p);
            product.significant_bits() as i64 - 1
        };
        let capacities = primes.iter().map(capacity).collect();
        Self { all, powers, capacities, joins: [const { OnceBox::new() }; MOST_PRIMES] }
    }

    /// The fewest first primes whose product is at least 2^`bits`.
    pub fn count_for(&self, bits: i64) -> usize {
        self.capacities.partition_point(|&capacity| capacity < bits) + 1
    }

    pub fn join(&self, count: usize) -> &Join {
        self.joins[count - 1].get_or_init(|| {
            let primes = || self.all[..count].iter().map(|prime| Natural::from(prime.p as u64));
            let product: Natural = primes().product();
            let places = (self.capacities[count - 1] + 2) / DIGIT_BITS + 1;
            let (mut inverses, mut digits) = (Vec::new(), Mat::zeros(places as usize, count + 1));
            let mut enter = |column: usize, sign: i32, number: &Natural| {
                for (d, digit) in balanced_digits(number.as_limbs_asc(), 0).take(places as usize).enumerate()
                {
                    digits[(d, column)] = f64::from(sign * digit);
                }
            };
            for (i, p) in primes().enumerate() {
                let cofactor = (&product).div_exact(&p);
                enter(i, 1, &cofactor);
                let rest = u64::try_from(&(cofactor % p)).expect("a residue fits a word");
                let inverse = rest.mod_inverse(self.all[i].p as u64).expect("primes are coprime");
                inverses.push(self.all[i].centre(inverse));
            }
            enter(count, -1, &product);
            Box::new(Join { inverses, digits })
        })
    }
}

/// The bits of a product of primes that holds, with room to round, a sum of so many `terms`, each the product of
/// two chunks that have so many `digits` together.
pub(super) fn bits_needed(digits: usize, terms: usize) -> i64 {
    digits as i64 * DIGIT_BITS + i64::from(terms.next_power_of_two().ilog2())
}
