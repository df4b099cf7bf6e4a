//! Random generating sets of the kinds that break lattice reducers.

use rand::Rng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Integer, Matrix, Natural};
use reducta_lattice::LllParameters;

use super::{naive, parameters};

pub fn integer(rng: &mut ChaCha8Rng, bits: u64) -> Integer {
    let limbs = (0..=bits / 64).map(|_| rng.random()).collect();
    Integer::from_sign_and_abs(rng.random(), Natural::from_owned_limbs_asc(limbs) >> (64 - bits % 64))
}

pub fn uniform(rng: &mut ChaCha8Rng, nrows: usize, ncols: usize, bits: u64) -> Matrix<Integer> {
    Matrix::from_fn(nrows, ncols, |_, _| integer(rng, bits))
}

pub fn unimodular(rng: &mut ChaCha8Rng, n: usize, bits: u64) -> Matrix<Integer> {
    let mut triangle =
        || Matrix::from_fn(n, n, |i, j| if j < i { integer(rng, bits) } else { Integer::from(i == j) });
    naive::product(&triangle(), &triangle().transpose())
}

pub fn any_parameters(rng: &mut ChaCha8Rng) -> LllParameters {
    match rng.random_range(0..10) {
        0 => parameters("3/4", "1/2"),
        1 => parameters("2500001/10000000", "1/2"),
        2 => parameters("99999999999999999999999/100000000000000000000000", "1/2"),
        3 => parameters("99/100", "99/100"),
        _ => LllParameters::default(),
    }
}

/// Up to `most_rows` generators, made from numbers of up to `most_bits` bits.
pub fn generators(rng: &mut ChaCha8Rng, most_rows: usize, most_bits: u64) -> Matrix<Integer> {
    let n = rng.random_range(0..=most_rows);
    let m = if rng.random() { n + rng.random_range(0..3) } else { rng.random_range(0..=most_rows) };
    let bits = (most_bits as f64).powf(rng.random_range(0.0..1.0)) as u64;
    let mut sizes = |count: usize| {
        (0..count).map(|_| rng.random_range(0..=bits) * rng.random_range(0..2)).collect::<Vec<u64>>()
    };
    let (row_bits, column_bits) = (sizes(n), sizes(m));
    let shape = rng.random_range(0..10);
    let mut rows = Matrix::from_fn(n, m, |i, j| match shape {
        0 => integer(rng, bits),
        1 => integer(rng, row_bits[i] + 1),
        2 => integer(rng, column_bits[j] + 1),
        3 => integer(rng, 3) << (row_bits[i] + column_bits[j]),
        4 if j + n < m + 1 && j < 2 => integer(rng, bits),
        4 => Integer::from(j + n == m + i),
        5 if j <= i => integer(rng, column_bits[j] + 1),
        6 if j < i => integer(rng, bits),
        6 => Integer::from(i == j) << (row_bits[i] / 8),
        7 if rng.random_bool(0.1) => integer(rng, bits),
        7 => integer(rng, 1),
        // Root lattices and cubes, which are full of exact ties.
        8 => Integer::from(i == j) - Integer::from(i + 1 == j),
        9 => Integer::from(i == j) << row_bits[i],
        _ => Integer::from(0),
    });
    match rng.random_range(0..8) {
        0 => rows = naive::product(&unimodular(rng, n, bits / 8 + 1), &rows),
        1 => {
            let (count, size) = (rng.random_range(0..=most_rows), rng.random_range(1..=bits));
            rows = naive::product(&uniform(rng, count, n, size), &rows);
        }
        2 if n > 0 => {
            rows = rows.select_rows(&(0..n + 2).map(|_| rng.random_range(0..n)).collect::<Vec<_>>())
        }
        3 => rows = rows.stack(Matrix::zeros(2, m)),
        4 => rows = rows.map(|x| x << bits),
        _ => {}
    }
    if rng.random() {
        let mut order: Vec<usize> = (0..rows.nrows()).collect();
        order.shuffle(rng);
        rows = rows.select_rows(&order);
    }
    rows
}
