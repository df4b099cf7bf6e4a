//! A lift for small bases, in machine integers. At these sizes the general one spends its time on memory.
//!
//! It starts from weights that level the columns, and applies each step to the exact basis. It declines a basis that
//! is dependent, has gaps or outgrows 128 bits, and leaves that as it was.

use reducta_arith::float::{Mat, exponent, ldexp, triangularize};
use reducta_arith::limbs::{from_double_word, to_double_word};
use reducta_arith::{Control, Matrix};

use super::kernel;
use crate::basis::Basis;
use crate::gso::products::largest;

/// Above these sizes, products of doubles beat those of integers. Tuned on knapsacks of 10 bits a row.
const MOST_ROWS: usize = 16;
const MOST_COLUMNS: usize = 24;
/// The bits of a move. The spread of a factor may be a little more, and its transform makes up the rest of a double.
const STRIDE: i64 = 32;
const MOST_SPREAD: f64 = (1u64 << 42) as f64;
/// Enough for 128 bits, and a few steps in place.
const MOST_STEPS: usize = 10;
const LOOSE_DELTA: f64 = 0.75;

/// Returns whether it has left a basis that should be reduced for `delta`.
pub(super) fn reduce(basis: &mut Basis, delta: f64, control: &Control) -> bool {
    let (n, m) = (basis.rows.nrows(), basis.rows.ncols());
    if n > MOST_ROWS.min(m) || m > MOST_COLUMNS {
        return false;
    }
    // The transform stands beside the rows.
    let width = if basis.keeps_transform() { m + n } else { m };
    let mut entries = Vec::with_capacity(n * width);
    for (i, row) in basis.rows.rows().enumerate() {
        entries.extend(row.iter().map_while(to_double_word));
        entries.extend((m..width).map(|c| i128::from(c - m == i)));
    }
    if entries.len() < n * width {
        return false;
    }
    let Some(rows) = lift(Matrix::from_entries(n, width, entries), m, delta, control) else { return false };
    let part =
        |first: usize, width: usize| Matrix::from_fn(n, width, |i, c| from_double_word(rows[(i, first + c)]));
    basis.replace(part(0, m), (width > m).then(|| part(m, n)), control);
    true
}

/// Reduces `rows` by their first `m` columns.
fn lift(mut rows: Matrix<i128>, m: usize, delta: f64, control: &Control) -> Option<Matrix<i128>> {
    let (n, mut near) = (rows.nrows(), rows.map(|&x| to_double(x)));
    let size = |c: usize| exponent(near.rows().fold(1.0, |most, row| row[c].abs().max(most)));
    let mut excess: Vec<i64> = (0..m).map(size).collect();
    let least = excess.iter().copied().min()?;
    excess.iter_mut().for_each(|bits| *bits -= least);
    for _ in 0..MOST_STEPS {
        excess.iter_mut().for_each(|bits| *bits = (*bits - STRIDE).max(0));
        let is_there = excess.iter().all(|&bits| bits == 0);
        let mut factor = Mat::from_fn(m, n, |c, i| ldexp(near[(i, c)], -excess[c]));
        triangularize(&mut factor, 0..m, control).ok()?;
        let shortest = (0..n).map(|j| factor[(j, j)].abs()).fold(f64::INFINITY, f64::min);
        let spread =
            Some(largest(control.simd(), &factor) / shortest).filter(|&spread| spread < MOST_SPREAD)?;
        let reduced = kernel::reduce(control.simd(), &factor, if is_there { delta } else { LOOSE_DELTA });
        rows = transformed(&rows, &near, &reduced.transform)?;
        if is_there && reduced.settled && spread * largest(control.simd(), &reduced.transform) < MOST_SPREAD {
            return Some(rows);
        }
        near = rows.map(|&x| to_double(x));
    }
    None
}

/// To a relative error of 2^−52. The plain cast is a call.
fn to_double(x: i128) -> f64 {
    let size = x.unsigned_abs();
    let near = || {
        ((size >> 64) as u64 as f64 * ldexp(1.0, 64) + size as u64 as f64).copysign((x >> 64) as i64 as f64)
    };
    i64::try_from(x).map_or_else(|_| near(), |word| word as f64)
}

/// The transpose of `transform` times `rows`, which are about `near`, if it fits.
/// See "Exact transforms" in docs/proofs.md.
fn transformed(rows: &Matrix<i128>, near: &Matrix<f64>, transform: &Mat) -> Option<Matrix<i128>> {
    let (n, width) = (rows.nrows(), rows.ncols());
    let mut product = Matrix::from_entries(n, width, vec![0i128; n * width]);
    for i in 0..n {
        let (mut estimates, mut weight) = ([0.0; MOST_ROWS + MOST_COLUMNS], 0.0);
        for j in (0..n).filter(|&j| transform[(j, i)] != 0.0) {
            let multiple = transform[(j, i)];
            weight += multiple.abs();
            estimates.iter_mut().zip(near.row(j)).for_each(|(sum, x)| *sum += multiple * x);
            for (sum, x) in product.row_mut(i).iter_mut().zip(rows.row(j)) {
                *sum = sum.wrapping_add(x.wrapping_mul(i128::from(multiple as i64)));
            }
        }
        // The sums are right modulo 2^128, and the estimates to within 2^124.
        if weight > ldexp(1.0, 44) || estimates[..width].iter().any(|sum| sum.abs() > ldexp(1.0, 126)) {
            return None;
        }
    }
    Some(product)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_may_wrap_around_on_the_way_but_not_in_the_end() {
        let product = |rows: [i128; 2], multiples: [f64; 2]| {
            let rows = Matrix::from_entries(2, 1, rows.to_vec());
            let transform = Mat::from_fn(2, 2, |j, i| if i == 0 { multiples[j] } else { 0.0 });
            transformed(&rows, &rows.map(|&x| to_double(x)), &transform).map(|found| found[(0, 0)])
        };
        let huge = (1 << 120) + 12_345;
        assert_eq!(product([huge, 7 - huge], [1e9, 1e9]), Some(7_000_000_000));
        assert_eq!(product([huge, 0], [256.0, 0.0]), None);
    }
}
