//! Many integer combinations of the rows of one matrix, in machine words where they fit.

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::{Integer, Matrix};

use crate::basis::dot;

#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub matrix: Matrix<Integer>,
    /// The entries, if `room` is not zero.
    words: Vec<i64>,
    /// Coefficients with fewer bits than this cannot overflow a word.
    room: u64,
}

fn most_bits(numbers: &[Integer]) -> u64 {
    numbers.iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
}

impl Rows {
    pub fn new(matrix: Matrix<Integer>) -> Self {
        let room = 63u64.saturating_sub(most_bits(matrix.entries()) + matrix.nrows().significant_bits());
        Self { words: matrix.entries().iter().map_while(|x| i64::try_from(x).ok()).collect(), room, matrix }
    }

    /// x·matrix. Missing coefficients are zero.
    pub fn combine(&self, x: &[Integer]) -> Vec<Integer> {
        let ncols = self.matrix.ncols();
        if most_bits(x) < self.room {
            let mut sums = vec![0i64; ncols];
            for (i, x) in x.iter().enumerate() {
                let (x, row) = (i64::try_from(x).expect("it has few bits"), &self.words[i * ncols..]);
                if x != 0 {
                    sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += x * entry);
                }
            }
            return sums.into_iter().map(Integer::from).collect();
        }
        let mut sums = vec![Integer::ZERO; ncols];
        for (x, row) in x.iter().zip(self.matrix.rows()).filter(|(x, _)| **x != 0) {
            sums.iter_mut().zip(row).for_each(|(sum, entry)| sum.add_mul_assign(x, entry));
        }
        sums
    }

    /// x·matrix·xᵀ.
    pub fn value(&self, x: &[Integer]) -> Integer {
        dot(x, &self.combine(x))
    }
}
