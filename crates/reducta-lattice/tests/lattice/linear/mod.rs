//! Integer linear algebra, against naive exact twins.

mod boxes;
mod forms;
mod systems;

use malachite::base::num::arithmetic::traits::{DivMod, Sign};
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Integer, Matrix};

pub fn number(random: &mut ChaCha8Rng, bits: u64) -> Integer {
    let words =
        (0..bits.div_ceil(64)).fold(Integer::from(0), |x, _| x << 64 | Integer::from(random.random::<u64>()));
    (words >> (bits.next_multiple_of(64) - bits)) * Integer::from(if random.random() { 1 } else { -1 })
}

pub fn uniform(random: &mut ChaCha8Rng, nrows: usize, ncols: usize, bits: u64) -> Matrix<Integer> {
    Matrix::from_fn(nrows, ncols, |_, _| number(random, bits))
}

pub fn times(left: &Matrix<Integer>, right: &Matrix<Integer>) -> Matrix<Integer> {
    Matrix::from_fn(left.nrows(), right.ncols(), |i, j| {
        (0..left.ncols()).map(|k| &left[(i, k)] * &right[(k, j)]).sum()
    })
}

/// A product of two dense unit triangular matrices.
pub fn unimodular(random: &mut ChaCha8Rng, n: usize) -> Matrix<Integer> {
    let mut triangle =
        || Matrix::from_fn(n, n, |i, j| if j < i { number(random, 1) } else { Integer::from(i == j) });
    times(&triangle(), &triangle().transpose())
}

/// Any shape and rank, with common factors and zeros now and then.
fn awkward(random: &mut ChaCha8Rng, largest: usize) -> Matrix<Integer> {
    let [nrows, ncols] = [(); 2].map(|()| random.random_range(0..=largest));
    let bits = [1, 2, 5, 30, 90][random.random_range(0..5)];
    if random.random_ratio(1, 3) {
        return uniform(random, nrows, ncols, bits);
    }
    let rank = random.random_range(0..=largest);
    let mut left = uniform(random, nrows, rank, 2);
    let factors: Vec<Integer> = (0..rank).map(|_| number(random, bits)).collect();
    left = Matrix::from_fn(nrows, rank, |i, j| &left[(i, j)] * &factors[j / 3]);
    times(&left, &uniform(random, rank, ncols, 1))
}

/// By Euclid's algorithm on the rows, one row at a time.
fn naive_hnf(matrix: &Matrix<Integer>) -> Matrix<Integer> {
    let subtract = |row: &mut Vec<Integer>, source: &[Integer], j: usize| {
        let quotient = (&row[j]).div_mod(&source[j]).0;
        row.iter_mut().zip(source).for_each(|(x, y)| *x -= &quotient * y);
    };
    let mut pivots: Vec<Option<Vec<Integer>>> = vec![None; matrix.ncols()];
    for mut row in matrix.clone().into_rows() {
        for (j, pivot) in pivots.iter_mut().enumerate() {
            while row[j] != 0 {
                let other = pivot.get_or_insert_with(|| vec![Integer::from(0); row.len()]);
                subtract(other, &row, j);
                std::mem::swap(other, &mut row);
            }
            if let Some(pivot) = pivot.as_mut().filter(|pivot| pivot[j].sign().is_lt()) {
                pivot.iter_mut().for_each(|x| *x = -&*x);
            }
        }
        for j in 0..pivots.len() {
            if let Some(source) = pivots[j].clone() {
                pivots[..j].iter_mut().flatten().for_each(|above| subtract(above, &source, j));
            }
        }
    }
    let rows: Vec<_> = pivots.into_iter().flatten().collect();
    Matrix::from_entries(rows.len(), matrix.ncols(), rows.concat())
}

/// The form of all x with x·`matrix` = 0, from that of the matrix beside the identity.
fn naive_kernel(matrix: &Matrix<Integer>) -> Matrix<Integer> {
    let (m, n) = (matrix.nrows(), matrix.ncols());
    let form = naive_hnf(&matrix.transpose().stack(Matrix::identity(m)).transpose());
    form.submatrix(form.rows().filter(|row| row[..n].iter().any(|x| *x != 0)).count()..m, n..n + m)
}

pub fn is_unimodular(matrix: &Matrix<Integer>) -> bool {
    reducta_lattice::inverse_transform(matrix, &reducta_arith::Control::new()).unwrap().is_some()
}
