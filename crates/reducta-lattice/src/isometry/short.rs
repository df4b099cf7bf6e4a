//! The short vectors of a lattice, and labels for them that every isometry keeps.
//!
//! A label is a hash of a vector's squared length and of its inner products with the vectors chosen so far,
//! all modulo 2⁶⁴. So unequal labels prove a difference, and a collision only costs time.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use malachite::base::num::arithmetic::traits::{DivRem, Sign};
use malachite::base::num::conversion::traits::WrappingFrom;
use reducta_arith::{Integer, Matrix, Simd, vectorize};

use super::budget::{Budget, too_many};
use crate::basis::dot;
use crate::error::LatticeError;
use crate::search::Among;

/// About the vectors of a sample. An untuned estimate, which affects the Leech lattice.
const SAMPLE: usize = 4096;

/// All the non-zero vectors up to some length, with both signs.
pub struct Short {
    /// Their coefficients in a reduced basis. Each is followed by its negative.
    vectors: Matrix<i32>,
    /// The label of each before any vector is chosen.
    pub labels: Vec<u64>,
    /// A root r is one whose reflection maps the lattice to itself, and whose first coefficient is positive. These
    /// are the integers 2·⟨r, bᵢ⟩/⟨r, r⟩ for each, unless they are long.
    pub roots: Vec<Vec<i32>>,
    /// The greatest entry of a vector whose products with these cannot overflow 32 bits.
    room: u64,
    simd: Simd,
}

impl Short {
    /// Those with a squared length of at most `bound`, or `None` if there are over `most`.
    pub fn within(
        gram: &Matrix<Integer>,
        bound: &Integer,
        most: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, LatticeError> {
        let (mut entries, mut labels, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        let mut fits = true;
        budget.enumerate(gram.clone(), Among::Outside(0), bound, |point| {
            let x: Option<Vec<i32>> = point.x.iter().map(|x| i32::try_from(x).ok()?.checked_neg()).collect();
            let Some(x) = x else {
                fits = false;
                return ControlFlow::Break(());
            };
            let sign = x.iter().find(|x| **x != 0).map_or(0, |x| x.signum());
            let pairing = |row: &[Integer]| {
                let (quotient, remainder) = (dot(row, &point.x) << 1u8).div_rem(&point.value);
                i32::try_from(&quotient).ok().filter(|_| remainder == 0)?.checked_mul(-sign)
            };
            roots.extend(gram.rows().map(pairing).collect::<Option<Vec<_>>>());
            for sign in [sign, -sign] {
                entries.extend(x.iter().map(|x| sign * x));
                labels.push(first_label(&point.value));
            }
            if labels.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        if !fits {
            return Err(too_many(most));
        }
        let vectors = Matrix::from_entries(labels.len(), gram.nrows(), entries);
        let size = |row: &[i32]| row.iter().map(|x| u64::from(x.unsigned_abs())).sum::<u64>();
        let (room, simd) =
            (i32::MAX as u64 / vectors.rows().map(size).max().unwrap_or(1), budget.control.simd());
        Ok((labels.len() <= most).then_some(Self { vectors, labels, roots, room, simd }))
    }

    pub fn vector(&self, place: usize) -> Vec<Integer> {
        self.vectors.row(place).iter().map(|&x| Integer::from(x)).collect()
    }

    pub fn coefficients(&self, place: usize) -> &[i32] {
        self.vectors.row(place)
    }

    /// The sign of the inner product of a root with a short vector.
    pub fn side(&self, root: usize, place: usize) -> Ordering {
        let terms = self.roots[root].iter().zip(self.vectors.row(place));
        terms.map(|(&x, &y)| i128::from(i64::from(x) * i64::from(y))).sum::<i128>().cmp(&0)
    }

    /// [`side`](Self::side) for any vector.
    pub fn side_of(&self, root: usize, vector: &[Integer]) -> Ordering {
        let terms = self.roots[root].iter().zip(vector).filter(|(x, y)| **x != 0 && **y != 0);
        terms.map(|(&x, y)| Integer::from(x) * y).sum::<Integer>().sign()
    }

    /// The labels once a vector has been chosen, whose products with the basis are `dual`.
    pub fn refined(&self, labels: &[u64], dual: &[Integer]) -> Vec<u64> {
        let narrow = |x: &Integer| i32::try_from(x).ok().filter(|x| u64::from(x.unsigned_abs()) <= self.room);
        // Short products fit the lanes of a vector register, which is several times as fast.
        if let Some(dual) = dual.iter().map(narrow).collect::<Option<Vec<i32>>>() {
            return vectorize!(self.simd, |_| self.mixed_with(
                labels,
                #[inline(always)]
                |row| row.iter().zip(&dual).fold(0i32, |sum, (x, y)| sum.wrapping_add(x.wrapping_mul(*y)))
                    as u64
            ));
        }
        let dual: Vec<u64> = dual.iter().map(u64::wrapping_from).collect();
        self.mixed_with(labels, |row| wrapping_product(row, &dual))
    }

    /// The [`fingerprint`] of what [`refined`](Self::refined) gives at the places of a [`sample`].
    pub fn sample_print(&self, labels: &[u64], sample: &[usize], dual: &[Integer]) -> u64 {
        let dual: Vec<u64> = dual.iter().map(u64::wrapping_from).collect();
        let refined = |&place: &usize| mixed(labels[place], wrapping_product(self.vectors.row(place), &dual));
        sample.iter().map(refined).fold(0, u64::wrapping_add)
    }

    #[inline(always)]
    fn mixed_with(&self, labels: &[u64], product: impl Fn(&[i32]) -> u64) -> Vec<u64> {
        let (n, mut refined) = (self.vectors.ncols(), labels.to_vec());
        for (rows, pair) in self.vectors.entries().chunks_exact(2 * n).zip(refined.as_chunks_mut().0) {
            let ([own, negative], product) = (*pair, product(&rows[..n]));
            *pair = [mixed(own, product), mixed(negative, product.wrapping_neg())];
        }
        refined
    }
}

fn wrapping_product(row: &[i32], dual: &[u64]) -> u64 {
    row.iter().zip(dual).fold(0, |sum, (&x, y)| sum.wrapping_add(y.wrapping_mul(x as u64)))
}

/// The places of a few vectors of a long list. Their labels choose them, so an isometry keeps the choice.
pub fn sample(labels: &[u64]) -> Vec<usize> {
    let rarity = (labels.len() / SAMPLE).next_power_of_two() as u64;
    (0..labels.len()).filter(|&place| rarity > 2 && labels[place] >> 32 & (rarity - 1) == 0).collect()
}

/// The label of basis vector `k`, once those before it are chosen.
pub fn label_of_basis_vector(gram: &Matrix<Integer>, k: usize) -> u64 {
    gram.row(k)[..k].iter().map(u64::wrapping_from).fold(first_label(&gram[(k, k)]), mixed)
}

/// A hash of the labels that does not depend on their order.
pub fn fingerprint(labels: &[u64]) -> u64 {
    labels.iter().fold(0, |sum, label| sum.wrapping_add(*label))
}

fn first_label(squared_length: &Integer) -> u64 {
    mixed(0, u64::wrapping_from(squared_length))
}

/// Two rounds of multiplying by 2⁶⁴ over the golden ratio, and folding the high bits down.
#[inline(always)]
pub fn mixed(label: u64, value: u64) -> u64 {
    let round = |x: u64| (x ^ (x >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    round(round(label.wrapping_add(value)))
}
