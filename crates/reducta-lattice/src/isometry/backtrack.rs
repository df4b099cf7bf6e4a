//! The search for vectors of one lattice that have the Gram matrix of another's reduced basis.
//!
//! The images are chosen in turn. That of a short basis vector comes from the list of all short vectors, and
//! that of a long one from an enumeration of the coset that its inner products leave. A branch is cut only
//! if no isometry passes through it, or if a reflection carries its isometries to a branch that is kept. So
//! a search that finds nothing is a proof. Its cost is exponential in the rank. Follows Plesken and
//! Souvignier (1997), with a fingerprint of all the short vectors.

use std::ops::ControlFlow;

use reducta_arith::product::{congruence, gram, multiply};
use reducta_arith::{Control, Integer, Matrix};

use super::basis_of;
use super::budget::{Budget, MOST_COEFFICIENTS, too_many};
use super::short::{Short, fingerprint, label_of_basis_vector};
use crate::basis::dot;
use crate::error::LatticeError;
use crate::lll::{LllOptions, reduce_gram};
use crate::search::Among;

/// What may be spent on longer lists than the first basis vector needs. They prune more, and show more roots.
const SPARE_NODES: f64 = 3e7;
/// The most vectors in such a list, since each step of the search goes through them all.
const SPARE_VECTORS: usize = 1 << 14;

/// An X with X·`right`·Xᵀ = `left`, if the two are isometric. They must be reduced, and of one positive rank.
pub fn images(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    control: &Control,
) -> Result<Option<Matrix<Integer>>, LatticeError> {
    let mut budget = Budget::new(control);
    let (bound, own) = short_vectors(left, &mut budget)?;
    let Some(short) = Short::within(right, bound, own.labels.len(), &mut budget)? else { return Ok(None) };
    let (mut labels, mut fingerprints) = (own.labels.clone(), Vec::new());
    for row in left.rows() {
        control.check()?;
        fingerprints.push(fingerprint(&labels));
        labels = own.refined(&labels, row);
    }
    let (images, duals) = Default::default();
    Search { left, right, bound, short, fingerprints, budget, images, duals }.run()
}

/// The vectors up to the squared length of a basis vector: the first, or a longer one if that is cheap.
fn short_vectors<'a>(
    gram: &'a Matrix<Integer>,
    budget: &mut Budget<'_>,
) -> Result<(&'a Integer, Short), LatticeError> {
    let (first, most) = (&gram[(0, 0)], MOST_COEFFICIENTS / gram.nrows());
    let mut best = (first, Short::within(gram, first, most, budget)?.ok_or_else(|| too_many(most))?);
    let mut spare = Budget { limit: SPARE_NODES, ..*budget };
    while let Some(bound) = (0..gram.nrows()).map(|i| &gram[(i, i)]).filter(|bound| *bound > best.0).min() {
        match Short::within(gram, bound, most.min(SPARE_VECTORS), &mut spare) {
            Ok(Some(short)) => best = (bound, short),
            Ok(None) | Err(LatticeError::TooCostly { .. }) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(best)
}

/// The lists of all `n` levels may be held at once, and an integer takes the room of 8 short coefficients.
fn most_listed(n: usize) -> usize {
    (MOST_COEFFICIENTS / (8 * n * n)).max(2)
}

struct Search<'a> {
    left: &'a Matrix<Integer>,
    right: &'a Matrix<Integer>,
    /// `short` has the vectors of `right` up to this squared length.
    bound: &'a Integer,
    short: Short,
    /// Of the short vectors of `left`, once so many of its basis vectors are chosen.
    fingerprints: Vec<u64>,
    budget: Budget<'a>,
    /// Those chosen so far.
    images: Vec<Vec<Integer>>,
    /// The inner products of each image with the basis of `right`.
    duals: Vec<Vec<Integer>>,
}

/// The choice of one image.
struct Level {
    labels: Vec<u64>,
    /// Those that are orthogonal to all earlier images.
    roots: Vec<usize>,
    candidates: Candidates,
}

/// What has not been tried yet.
enum Candidates {
    /// The short vectors with this label, from this place on.
    Short {
        label: u64,
        next: usize,
    },
    Listed(Vec<Vec<Integer>>),
}

impl Search<'_> {
    fn run(mut self) -> Result<Option<Matrix<Integer>>, LatticeError> {
        let (n, count) = (self.left.nrows(), self.short.labels.len());
        let mut levels = Vec::from_iter(self.level(self.short.labels.clone(), self.short.roots.clone())?);
        while let Some(depth) = levels.len().checked_sub(1) {
            self.images.truncate(depth);
            self.duals.truncate(depth);
            let level = &mut levels[depth];
            let Some(image) = self.next_candidate(level) else {
                levels.pop();
                continue;
            };
            let dual: Vec<Integer> = self.right.rows().map(|row| dot(row, &image)).collect();
            // Of the images that the reflections permute, the lexicographically greatest passes this test.
            let mut products = level.roots.iter().map(|&root| self.short.product(root, &dual));
            let is_dominant = products.all(|product| product >= 0);
            self.budget.spend((4 * n * (n + level.roots.len() - products.len())) as f64)?;
            self.images.push(image);
            let wanted = self.left.row(depth);
            if !is_dominant
                || self.images.iter().zip(wanted).any(|(image, wanted)| dot(image, &dual) != *wanted)
            {
                continue;
            }
            if depth + 1 == n {
                return Ok(Some(Matrix::from_entries(n, n, self.images.concat())));
            }
            self.budget.spend((count * n / 4) as f64)?;
            self.budget.control.report("comparing", self.budget.spent / self.budget.limit);
            let labels = self.short.refined(&level.labels, &dual);
            let roots =
                level.roots.iter().copied().filter(|&root| self.short.product(root, &dual) == 0).collect();
            self.duals.push(dual);
            levels.extend(self.level(labels, roots)?);
        }
        Ok(None)
    }

    /// The choice of the next image, unless the labels show that there is none.
    fn level(&mut self, labels: Vec<u64>, roots: Vec<usize>) -> Result<Option<Level>, LatticeError> {
        let k = self.images.len();
        if fingerprint(&labels) != self.fingerprints[k] {
            return Ok(None);
        }
        let candidates = if self.left[(k, k)] <= *self.bound {
            Candidates::Short { label: label_of_basis_vector(self.left, k), next: 0 }
        } else {
            Candidates::Listed(self.coset_vectors()?)
        };
        Ok(Some(Level { labels, roots, candidates }))
    }

    fn next_candidate(&self, level: &mut Level) -> Option<Vec<Integer>> {
        match &mut level.candidates {
            Candidates::Listed(vectors) => vectors.pop(),
            Candidates::Short { label, next } => {
                *next += level.labels[*next..].iter().position(|own| own == label)? + 1;
                Some(self.short.vector(*next - 1))
            }
        }
    }

    /// All y with the squared length and the inner products cⱼ that the next image must have.
    ///
    /// They are the points at which |y|² + w·Σ(⟨y, imageⱼ⟩ − cⱼ)² is that squared length, for any w above it.
    fn coset_vectors(&mut self) -> Result<Vec<Vec<Integer>>, LatticeError> {
        let (n, k, control) = (self.left.nrows(), self.images.len(), self.budget.control);
        let (wanted, length) = (self.left.row(k), &self.left[(k, k)]);
        let errors =
            Matrix::from_fn(n + 1, k, |i, j| if i < n { self.duals[j][i].clone() } else { -&wanted[j] });
        let weight = length << 8u8;
        let mut form = gram(&errors, control)?.map(|x| x * &weight);
        for (i, row) in self.right.rows().enumerate() {
            form.row_mut(i).iter_mut().zip(row).for_each(|(sum, x)| *sum += x);
        }
        let options = LllOptions::default().with_transform(true);
        let basis = basis_of(reduce_gram(form.submatrix(0..n, 0..n), &options, control)?)?.rows;
        let step = Matrix::from_fn(n + 1, n + 1, |i, j| match i.max(j) < n {
            true => basis[(i, j)].clone(),
            false => Integer::from(i == j),
        });
        let (most, mut found) = (most_listed(n), Vec::new());
        self.budget.enumerate(congruence(&step, &form, control)?, Among::Coset, length, |mut point| {
            if point.value == *length {
                point.x.truncate(n);
                found.push(point.x);
            }
            if found.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        if found.len() > most {
            return Err(too_many(most));
        }
        Ok(multiply(&Matrix::from_entries(found.len(), n, found.concat()), &basis, control)?.into_rows())
    }
}
