//! Searches and BKZ against brute force, an exact naive enumeration, and known lattices.

mod awkward;
mod bkz;
mod naive;
mod random;

use std::ops::ControlFlow;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Integer, Matrix, Rational};
use reducta_lattice::generate::{Family, generate};
use reducta_lattice::search::{Lattice, SearchOptions, Vector};
use reducta_lattice::{LllOptions, lll};

use crate::for_seeds;

fn challenge(rank: usize, seed: u64) -> Matrix<Integer> {
    generate(&Family::GoldsteinMayer { rank, bits: 10 * rank as u64 }, seed, &Control::new()).unwrap()
}

/// A reduced basis, without zero rows.
fn reduced(rows: &Matrix<Integer>) -> Matrix<Integer> {
    let mut reduction = lll(rows, &LllOptions::default(), &Control::new()).unwrap();
    reduction.basis.split_off(rows.nrows() - reduction.rank.unwrap())
}

/// Random rows of this rank at most, with a few dependent ones. Each column is shifted by up to `gap` bits.
fn generators(random: &mut ChaCha8Rng, rank: usize, gap: u64) -> Matrix<Integer> {
    let (ncols, size) = (rank + random.random_range(0..3), 1i64 << random.random_range(1..12));
    let step = random.random_range(0..=gap);
    let shifts: Vec<u64> = (0..ncols).map(|_| step * random.random_range(0..3)).collect();
    let basis = Matrix::from_fn(rank, ncols, |_, j| {
        (Integer::from(random.random_range(-size..=size)) << shifts[j])
            + Integer::from(random.random_range(0..2))
    });
    let count = rank + random.random_range(0..3);
    let mixer = Matrix::from_fn(count, rank, |i, j| {
        Integer::from(if j < i { random.random_range(-50..=50) } else { i64::from(i == j) })
    });
    naive::product(&mixer, &basis)
}

/// Checks that `vector` is what its coordinates say, at the distance that it says.
#[track_caller]
fn assert_consistent(vector: &Vector, rows: &Matrix<Integer>, target: Option<&[Rational]>) {
    let coordinates = Matrix::from_entries(1, rows.nrows(), vector.coordinates.clone());
    assert_eq!(vector.entries, naive::product(&coordinates, rows).entries());
    let zero = vec![Rational::from(0); rows.ncols()];
    let differences = vector.entries.iter().zip(target.unwrap_or(&zero)).map(|(x, t)| x - t);
    assert_eq!(vector.squared_distance, differences.map(|x| &x * &x).sum::<Rational>());
}

fn list(lattice: &Lattice, target: Option<&[Rational]>, radius: &Rational, control: &Control) -> Vec<Vector> {
    let mut vectors = Vec::new();
    let mut keep = |vector| {
        vectors.push(vector);
        ControlFlow::Continue(())
    };
    lattice.for_each_within(target, radius, &SearchOptions::default(), control, &mut keep).unwrap();
    vectors
}
