//! An integer matrix modulo many short primes, as matrices of doubles.
//!
//! The primes are so short that a sum of products stays exact with no reduction on the way. So the residues
//! of long entries are a floating-point product of their digits with the powers of the radix.

use std::iter::zip;

use malachite::base::num::arithmetic::traits::ModInverse;
use malachite::base::num::conversion::traits::PowerOf2Digits;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::exact::EXACT_LIMIT;
use reducta_arith::float::{Mat, product};
use reducta_arith::parallel::map_indices;
use reducta_arith::residues::Residues;
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

pub const DIGIT_BITS: u64 = 16;
/// No value grows beyond this, so that the nearest multiple of a prime is exact too.
pub const LIMIT: f64 = EXACT_LIMIT / 2.0;
/// The rows that are eliminated together.
/// An untuned estimate, which affects normal forms and the exact determinant of an inspection.
pub const PANEL: usize = 24;
/// The entries whose residues come from one product.
/// An untuned estimate, which affects the same.
const GROUP: usize = 128;

/// Elimination adds up n products of two residues, and an entry one of a residue for each digit.
/// See "Determinants modulo primes" in docs/proofs.md.
pub fn largest_prime(n: usize, entry_bits: u64) -> f64 {
    let digit_sum = (entry_bits / DIGIT_BITS + 1) as f64 * (1 << DIGIT_BITS) as f64;
    2.0 * ((LIMIT / (n + 1) as f64).sqrt().min(LIMIT / digit_sum) - 2.0)
}

/// The odd primes from [`largest_prime`] down.
pub fn primes_for(n: usize, entry_bits: u64) -> impl Iterator<Item = Residues> {
    (3..=largest_prime(n, entry_bits) as u64).rev().filter(IsPrime::is_prime).map(Residues::new)
}

pub fn longest_entry(matrix: &Matrix<Integer>) -> u64 {
    matrix.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
}

#[inline(always)]
pub fn reduce(values: &mut [f64], p: Residues) {
    for x in values {
        *x = p.reduce_one(*x);
    }
}

/// 1/x, for a residue that is not zero.
pub fn inverse(x: f64, p: Residues) -> f64 {
    p.reduce_one((x.rem_euclid(p.p) as u64).mod_inverse(p.p as u64).expect("p is prime") as f64)
}

/// The entries of a matrix, cut into digits.
pub struct Digits {
    shape: (usize, usize),
    /// The shortest entries come first.
    groups: Vec<Group>,
}

/// Entries of similar length: where each belongs, and a column of its signed digits.
struct Group {
    places: Vec<(usize, usize)>,
    digits: Mat,
}

impl Digits {
    pub fn new(matrix: &Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let shape = (matrix.nrows(), matrix.ncols());
        let length = |place: &(usize, usize)| matrix[*place].significant_bits().div_ceil(DIGIT_BITS) as usize;
        let mut places: Vec<_> = (0..shape.0).flat_map(|i| (0..shape.1).map(move |j| (i, j))).collect();
        places.retain(|place| matrix[*place] != 0);
        // Coarse classes keep neighbours together in memory.
        places.sort_by_key(|place| length(place) / 4);
        let group = |index: usize| {
            let places = &places[index * GROUP..places.len().min((index + 1) * GROUP)];
            let mut digits = Mat::zeros(places.iter().map(length).max().unwrap_or(0), places.len());
            for (column, place) in places.iter().enumerate() {
                let sign = if matrix[*place] < 0 { -1.0 } else { 1.0 };
                let entry: Vec<u16> = matrix[*place].unsigned_abs_ref().to_power_of_2_digits_asc(DIGIT_BITS);
                entry
                    .iter()
                    .enumerate()
                    .for_each(|(k, digit)| digits[(k, column)] = sign * f64::from(*digit));
            }
            control.check().map(|()| Group { places: places.to_vec(), digits })
        };
        let groups = map_indices(places.len().div_ceil(GROUP), 50 * places.len(), group);
        Ok(Self { shape, groups: groups.into_iter().collect::<Result<_, _>>()? })
    }

    /// The matrix modulo each of `primes`, which must suit the length of its entries.
    pub fn residues(&self, primes: &[Residues], control: &Control) -> Result<Vec<Mat>, Stop> {
        let longest = self.groups.iter().map(|group| group.digits.nrows()).max().unwrap_or(0);
        let (mut powers, mut power) = (Mat::zeros(longest, primes.len()), vec![1.0; primes.len()]);
        let mut matrices: Vec<Mat> = primes.iter().map(|_| Mat::zeros(self.shape.0, self.shape.1)).collect();
        vectorize!(control.simd(), |_| {
            for k in 0..longest {
                powers.row_mut(k).copy_from_slice(&power);
                for (x, p) in zip(&mut power, primes) {
                    *x = p.reduce_one(*x * (1 << DIGIT_BITS) as f64);
                }
            }
            for Group { places, digits } in &self.groups {
                control.check()?;
                let powers = powers.block(0..digits.nrows(), 0..primes.len()).transposed();
                let mut sums = product(control.simd(), powers, digits.view());
                for (k, matrix) in matrices.iter_mut().enumerate() {
                    reduce(sums.row_mut(k), primes[k]);
                    zip(places, sums.row(k)).for_each(|(place, x)| matrix[*place] = *x);
                }
            }
            Ok(matrices)
        })
    }
}
