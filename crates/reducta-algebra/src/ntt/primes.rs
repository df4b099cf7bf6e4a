//! The primes of the transforms, their roots of unity, and the constants of Chinese remaindering.
//!
//! The tables are filled without a lock, which a fork could leave held for good.

use malachite::base::num::factorization::traits::IsPrime;
use once_cell::race::OnceBox;
use reducta_arith::residues::Residues;
use reducta_arith::simd::{LINE, Line, Simd};

use crate::word::{WordRing, slices};

/// The primes are the greatest below 2^BITS that are 1 modulo 2^TWOS.
pub(super) const BITS: u32 = 49;
const TWOS: usize = 30;
/// The most primes of one transform. Their product is above 0.8·2^(BITS·MAX_PRIMES).
pub(super) const MAX_PRIMES: usize = 96;

/// The seven factors of three levels of butterflies, for eight neighbouring nodes.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Twiddles(pub [Line; 7]);

pub(super) struct Prime {
    pub ring: WordRing,
    pub residues: Residues,
    /// A root of unity of order 2^TWOS.
    root: u64,
    /// For each length, the forward factors and the inverse ones.
    twiddles: [OnceBox<[Vec<Twiddles>; 2]>; TWOS + 1],
    /// With M the product of the primes up to this one, the inverse of M/P modulo each such P.
    cofactor_inverses: OnceBox<Vec<u64>>,
}

pub(super) fn prime(index: usize) -> &'static Prime {
    static PRIMES: [OnceBox<Prime>; MAX_PRIMES] = [const { OnceBox::new() }; MAX_PRIMES];
    PRIMES[index].get_or_init(|| {
        let above = index.checked_sub(1).map_or(1 << BITS, |before| prime(before).ring.p);
        let p = (1..above >> TWOS).rev().map(|c| (c << TWOS) + 1).find(IsPrime::is_prime);
        Box::new(Prime::new(p.expect("there are thousands of such primes")))
    })
}

/// The inverse of M/P modulo P, for each of the first `count` primes P and their product M.
pub(super) fn cofactor_inverses(count: usize) -> &'static [u64] {
    let inverse = |i| prime(i).ring.inv(cofactor(&prime(i).ring, count, i)).expect("primes are coprime");
    prime(count - 1).cofactor_inverses.get_or_init(|| Box::new((0..count).map(inverse).collect())).as_slice()
}

/// The first `count` primes but the one at `omitted`.
pub(super) fn others(count: usize, omitted: usize) -> impl Iterator<Item = u64> {
    (0..count).filter(move |&i| i != omitted).map(|i| prime(i).ring.p)
}

/// The image of the product of the [`others`].
pub(super) fn cofactor(ring: &WordRing, count: usize, omitted: usize) -> u64 {
    others(count, omitted).fold(1, |product, p| ring.reduce_short(u128::from(product) * u128::from(p)))
}

/// The primes that hold, with a sign and room to round, a sum of `terms` products of size `bits` each.
/// See "Number-theoretic transforms" in docs/proofs.md.
pub(super) fn count(bits: f64, terms: usize) -> usize {
    ((bits + (terms.max(1) as f64).log2() + 1.5) / f64::from(BITS)).ceil() as usize
}

impl Prime {
    fn new(p: u64) -> Self {
        let ring = WordRing::new(p, Simd::default());
        let is_square = |x: &u64| ring.pow(*x, p / 2) == 1;
        let generator = (2..p).find(|x| !is_square(x)).expect("half of the units are no squares");
        Self {
            ring,
            residues: Residues::new(p),
            root: ring.pow(generator, p >> TWOS),
            twiddles: [const { OnceBox::new() }; TWOS + 1],
            cofactor_inverses: OnceBox::new(),
        }
    }

    /// The forward and the inverse factors for a transform of `points` values.
    pub fn twiddles(&self, points: usize) -> &[Vec<Twiddles>; 2] {
        debug_assert!(points.is_power_of_two() && points >= super::MIN_POINTS);
        self.twiddles[points.ilog2() as usize].get_or_init(|| {
            let inverse = self.ring.inv(self.root).expect("a root of unity is a unit");
            Box::new([self.root, inverse].map(|root| self.table(root, points)))
        })
    }

    /// Node i of each level is x^m − w_i², and splits into the nodes 2i and 2i + 1: x^(m/2) ∓ w_i.
    fn table(&self, root: u64, points: usize) -> Vec<Twiddles> {
        let mut w = vec![1];
        while w.len() < points / 2 {
            let half = w.len();
            let step = self.ring.pow(root, (1 << TWOS) / (4 * half as u64));
            w.extend_from_within(..);
            slices::scale(&self.ring, &mut w[half..], step);
        }
        let group = |first: usize| {
            Twiddles([(1, 0), (2, 0), (2, 1), (4, 0), (4, 1), (4, 2), (4, 3)].map(|(spread, child)| {
                std::array::from_fn(|lane| self.residues.centre(w[(first + lane) * spread + child]))
            }))
        };
        (0..points / LINE).step_by(LINE).map(group).collect()
    }
}
