//! Definitions, followed to the letter in rationals.

use malachite::base::num::arithmetic::traits::{Abs, DivExact, DivRound};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Integer, Matrix, Rational};
use reducta_lattice::{LllParameters, Violation};

/// A violation without its approximate value.
#[derive(Debug, PartialEq)]
pub enum Fault {
    Dependent(usize),
    Size(usize, usize),
    Lovasz(usize),
}

impl From<Violation> for Fault {
    fn from(violation: Violation) -> Self {
        match violation {
            Violation::Dependent { row, .. } => Self::Dependent(row),
            Violation::Size { row, earlier_row, .. } => Self::Size(row, earlier_row),
            Violation::Lovasz { row, .. } => Self::Lovasz(row),
            other => panic!("{other}"),
        }
    }
}

pub fn product(a: &Matrix<Integer>, b: &Matrix<Integer>) -> Matrix<Integer> {
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| (0..a.ncols()).map(|k| &a[(i, k)] * &b[(k, j)]).sum())
}

pub fn gram(rows: &Matrix<Integer>) -> Matrix<Integer> {
    product(rows, &rows.transpose())
}

pub fn leading_zero_rows(matrix: &Matrix<Integer>) -> usize {
    matrix.rows().take_while(|row| row.iter().all(|x| *x == 0)).count()
}

/// Gaussian elimination on a Gram matrix, by Bareiss's rule so that huge entries need no gcd. Before
/// step j, entry (i, j) over entry (j, j) is μᵢⱼ, and the latter over the last pivot is |b*ⱼ|².
pub fn fault(gram: &Matrix<Integer>, parameters: &LllParameters) -> Option<Fault> {
    let (n, first) = (gram.nrows(), leading_zero_rows(gram));
    let mut a = gram.clone();
    let pivot = |a: &Matrix<Integer>, count: usize| {
        if count > first { a[(count - 1, count - 1)].clone() } else { Integer::from(1) }
    };
    let exact = |x: &Integer| Rational::from(x);
    for i in first..n {
        for j in first..i {
            for c in j + 1..=i {
                a[(i, c)] = (&a[(i, c)] * &a[(j, j)] - &a[(i, j)] * &a[(c, j)]).div_exact(pivot(&a, j));
            }
        }
        if a[(i, i)] == 0 {
            return Some(Fault::Dependent(i));
        }
        if let Some(j) = (first..i).find(|&j| exact(&a[(i, j)]).abs() > parameters.eta() * exact(&a[(j, j)]))
        {
            return Some(Fault::Size(i, j));
        }
        if i > first {
            let shortened = &a[(i, i)] * pivot(&a, i - 1) + &a[(i, i - 1)] * &a[(i, i - 1)];
            if exact(&shortened) < parameters.delta() * exact(&(&a[(i - 1, i - 1)] * &a[(i - 1, i - 1)])) {
                return Some(Fault::Lovasz(i));
            }
        }
    }
    None
}

pub fn is_unimodular(square: &Matrix<Integer>) -> bool {
    let (n, mut a, mut last) = (square.nrows(), square.clone(), Integer::from(1));
    assert_eq!(n, square.ncols());
    for k in 0..n {
        let Some(row) = (k..n).find(|&i| a[(i, k)] != 0) else { return false };
        a.swap_rows(k, row);
        for (i, j) in (k + 1..n).flat_map(|i| (k + 1..n).map(move |j| (i, j))) {
            a[(i, j)] = (&a[(i, j)] * &a[(k, k)] - &a[(i, k)] * &a[(k, j)]).div_exact(&last);
        }
        last = a[(k, k)].clone();
    }
    last.abs() == 1
}

/// The non-zero rows of the Hermite normal form, for small entries.
pub fn hermite(rows: &Matrix<Integer>) -> Matrix<Integer> {
    let (mut a, mut rank) = (rows.clone(), 0);
    let reduce = |a: &mut Matrix<Integer>, i: usize, by: usize, c: usize| {
        let quotient = (&a[(i, c)]).div_round(&a[(by, c)], RoundingMode::Floor).0;
        for j in 0..a.ncols() {
            let step = &quotient * &a[(by, j)];
            a[(i, j)] -= step;
        }
    };
    for c in 0..a.ncols() {
        while let Some(least) =
            (rank..a.nrows()).filter(|&i| a[(i, c)] != 0).min_by_key(|&i| (&a[(i, c)]).abs())
        {
            a.swap_rows(rank, least);
            if a[(rank, c)] < 0 {
                a.row_mut(rank).iter_mut().for_each(|x| *x = -&*x);
            }
            (0..a.nrows()).filter(|&i| i != rank).for_each(|i| reduce(&mut a, i, rank, c));
            if (rank + 1..a.nrows()).all(|i| a[(i, c)] == 0) {
                rank += 1;
                break;
            }
        }
    }
    a.submatrix(0..rank, 0..a.ncols())
}
