//! A unimodular matrix with a given first row.

use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Integer, Matrix};

use super::rows::subtract_row;

/// A unimodular matrix whose first row is a non-zero `x` over its gcd, up to sign, by Euclid's algorithm.
pub(crate) fn completion(x: &[Integer]) -> Matrix<Integer> {
    let (mut x, mut rows) = (x.to_vec(), Matrix::<Integer>::identity(x.len()));
    for i in (1..x.len()).rev() {
        while x[i] != 0 {
            let quotient = (&x[i - 1]).div_round(&x[i], RoundingMode::Nearest).0;
            subtract_row(&mut rows, i, i - 1, &-&quotient);
            x[i - 1] = &x[i - 1] - quotient * &x[i];
            rows.swap_rows(i - 1, i);
            x.swap(i - 1, i);
        }
    }
    rows
}
