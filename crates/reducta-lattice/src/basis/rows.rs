//! Arithmetic on single rows of integers.

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use reducta_arith::{Integer, Matrix};

pub(crate) fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    let mut sum = Integer::ZERO;
    left.iter().zip(right).for_each(|(a, b)| sum.add_mul_assign(a, b));
    sum
}

/// Takes `multiple` times row `source` from row `target`.
pub(crate) fn subtract_row(matrix: &mut Matrix<Integer>, target: usize, source: usize, multiple: &Integer) {
    for column in 0..matrix.ncols() {
        let change = multiple * &matrix[(source, column)];
        matrix[(target, column)] -= change;
    }
}
