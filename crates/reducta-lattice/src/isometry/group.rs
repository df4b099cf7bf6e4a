//! The automorphism group of a reduced form, by a chain of stabilisers (Plesken and Souvignier 1997).
//!
//! Level k is the group that fixes the first k basis vectors, and the levels go from the last to the first. Each
//! candidate for the image of vector k is either reached by the generators so far, or gives a new one, or is
//! proved by a whole search to be no image. So the orbit is exact, and the order is the product of the orbits.

use std::collections::HashMap;

use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::WrappingFrom;
use reducta_arith::{Integer, Matrix, Natural};

use super::backtrack::{Candidates, Level, Search};
use super::budget::Budget;
use super::short::mixed;
use crate::error::LatticeError;

/// The order of the group of a reduced positive definite form of rank 1 or more, and generators of it.
pub fn generators(
    gram: &Matrix<Integer>,
    budget: Budget<'_>,
) -> Result<(Natural, Vec<Matrix<Integer>>), LatticeError> {
    let (n, identity) = (gram.nrows(), Matrix::<Integer>::identity(gram.nrows()));
    let mut search = Search::new(gram, gram, budget)?.expect("a form has its own short vectors");
    let mut levels = Vec::from_iter(search.first_level()?);
    for k in 0..n - 1 {
        search.choose(&levels[k], identity.row(k).to_vec())?;
        let next = search.level_after(&levels[k])?;
        levels.push(next.expect("the identity is an automorphism"));
    }
    let (mut order, mut generators) = (Natural::ONE, Vec::new());
    for (k, level) in levels.into_iter().enumerate().rev() {
        let mut orbits = Orbits::new(&level, &search, n);
        for generator in &generators {
            orbits.join(generator, &mut search.budget)?;
        }
        let own = orbits.places[&orbits.key(identity.row(k))];
        for place in 0..orbits.parents.len() {
            let root = orbits.root(place);
            if root == orbits.root(own) || orbits.has_failed[root] {
                continue;
            }
            let image = match &level.candidates {
                Candidates::Listed(vectors) => vectors[place].clone(),
                Candidates::Short { .. } => {
                    orbits.vectors.row(place).iter().map(|&x| Integer::from(x)).collect()
                }
            };
            if let Some(generator) = search.extend(&level, image)? {
                orbits.join(&generator, &mut search.budget)?;
                generators.push(generator);
            } else {
                orbits.has_failed[root] = true;
            }
        }
        let root = orbits.root(own);
        order *= Natural::from((0..orbits.parents.len()).filter(|&place| orbits.root(place) == root).count());
    }
    Ok((order, generators))
}

/// The candidates of a level, in classes that the generators so far permute.
///
/// An automorphism that fixes the earlier vectors takes a candidate to a candidate. So its image is known by a
/// linear hash, once no two candidates share one.
struct Orbits {
    /// Modulo 2⁶⁴.
    vectors: Matrix<i64>,
    weights: Vec<i64>,
    places: HashMap<i64, usize>,
    /// A forest, with a tree for each class.
    parents: Vec<usize>,
    /// For the root of a tree, whether its class is known to hold no image.
    has_failed: Vec<bool>,
}

fn hash(vector: impl Iterator<Item = i64>, weights: &[i64]) -> i64 {
    vector.zip(weights).fold(0, |sum, (x, weight)| sum.wrapping_add(x.wrapping_mul(*weight)))
}

impl Orbits {
    fn new(level: &Level, search: &Search<'_>, n: usize) -> Self {
        let entries: Vec<i64> = match &level.candidates {
            Candidates::Listed(vectors) => vectors.iter().flatten().map(i64::wrapping_from).collect(),
            Candidates::Short { label, .. } => (0..level.labels.len())
                .filter(|&place| level.labels[place] == *label)
                .flat_map(|place| search.short.coefficients(place).iter().map(|&x| i64::from(x)))
                .collect(),
        };
        let (count, mut seed) = (entries.len() / n, 0);
        let vectors = Matrix::from_entries(count, n, entries);
        loop {
            seed += 1;
            let weights: Vec<i64> = (0..n as u64).map(|i| mixed(mixed(0, seed), i) as i64).collect();
            let places: HashMap<_, _> =
                vectors.rows().map(|x| hash(x.iter().copied(), &weights)).zip(0..).collect();
            if places.len() == count {
                return Self {
                    vectors,
                    weights,
                    places,
                    parents: (0..count).collect(),
                    has_failed: vec![false; count],
                };
            }
            assert!(seed < 100, "two vectors of one length in a reduced basis differ modulo 2^64");
        }
    }

    fn key(&self, vector: &[Integer]) -> i64 {
        hash(vector.iter().map(i64::wrapping_from), &self.weights)
    }

    fn root(&mut self, mut place: usize) -> usize {
        while self.parents[place] != place {
            self.parents[place] = self.parents[self.parents[place]];
            place = self.parents[place];
        }
        place
    }

    /// Joins the class of each candidate to that of its image.
    fn join(&mut self, generator: &Matrix<Integer>, budget: &mut Budget<'_>) -> Result<(), LatticeError> {
        budget.spend((self.parents.len() * (4 + generator.nrows() / 4)) as f64)?;
        let weights: Vec<i64> = generator.rows().map(|row| self.key(row)).collect();
        for place in 0..self.parents.len() {
            let image = self.places[&hash(self.vectors.row(place).iter().copied(), &weights)];
            let (own, other) = (self.root(place), self.root(image));
            self.parents[own] = other;
            self.has_failed[other] |= self.has_failed[own];
        }
        Ok(())
    }
}
