//! Arithmetic on single rows of integers.

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use reducta_arith::limbs::bits;
use reducta_arith::{Integer, Matrix};

/// The bits of the longest entry.
pub(crate) fn bit_length(entries: &[Integer]) -> i64 {
    entries.iter().map(bits).max().unwrap_or(0) as i64
}

/// The bits of the longest entry of each row.
pub(crate) fn bit_lengths(matrix: &Matrix<Integer>) -> Vec<i64> {
    matrix.rows().map(bit_length).collect()
}

pub(crate) fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    let mut sum = Integer::ZERO;
    left.iter().zip(right).for_each(|(a, b)| sum.add_mul_assign(a, b));
    sum
}

/// target −= change.
pub(crate) fn subtract(target: &mut Matrix<Integer>, change: Matrix<Integer>) {
    let changes = target.entries_mut().iter_mut().zip(change.into_entries());
    changes.filter(|(_, change)| *change != 0u8).for_each(|(x, change)| *x -= change);
}

/// Takes `multiple` times row `source` from row `target`.
pub(crate) fn subtract_row(matrix: &mut Matrix<Integer>, target: usize, source: usize, multiple: &Integer) {
    for column in 0..matrix.ncols() {
        let change = multiple * &matrix[(source, column)];
        matrix[(target, column)] -= change;
    }
}
