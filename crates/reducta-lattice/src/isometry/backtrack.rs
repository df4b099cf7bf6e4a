//! The search for vectors of one lattice that have the Gram matrix of another's reduced basis.
//!
//! The images are chosen in turn. That of a short basis vector comes from the list of all short vectors, and
//! that of a long one from an enumeration of the coset that its inner products leave. A branch is cut only
//! if no isometry passes through it, or if a reflection carries its isometries to a branch that is kept. So
//! a search that finds nothing is a proof. Its cost is exponential in the rank. Follows Plesken and
//! Souvignier (1997), with a fingerprint of all the short vectors.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use reducta_arith::product::{congruence, gram, multiply};
use reducta_arith::{Integer, Matrix};

use super::basis_of;
use super::budget::{Budget, MOST_COEFFICIENTS, too_many};
use super::short::{Short, fingerprint, label_of_basis_vector, sample};
use crate::basis::dot;
use crate::error::LatticeError;
use crate::lll::{LllOptions, reduce_gram};
use crate::search::{Among, Rows};

/// What may be spent on longer lists than the first basis vector needs. They prune more, and show more roots.
const SPARE_NODES: f64 = 3e7;
/// The most vectors in such a list, since each step of the search goes through them all.
const SPARE_VECTORS: usize = 1 << 14;

/// An X with X·`right`·Xᵀ = `left`, if the two are isometric. They must be reduced, and of one positive rank.
pub fn images(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    budget: Budget<'_>,
) -> Result<Option<Matrix<Integer>>, LatticeError> {
    let Some(mut search) = Search::new(left, right, budget)? else { return Ok(None) };
    let Some(level) = search.first_level()? else { return Ok(None) };
    search.run(level)
}

/// The vectors up to the squared length of a basis vector: the first, or a longer one if that is cheap.
fn short_vectors<'a>(
    gram: &'a Matrix<Integer>,
    budget: &mut Budget<'_>,
) -> Result<(&'a Integer, Short), LatticeError> {
    let (first, most) = (&gram[(0, 0)], MOST_COEFFICIENTS / gram.nrows());
    let mut best = (first, Short::within(gram, first, most, budget)?.ok_or_else(|| too_many(most))?);
    let mut spare = Budget { limit: SPARE_NODES, ..*budget };
    let mut bounds: Vec<_> =
        (0..gram.nrows()).map(|i| &gram[(i, i)]).filter(|bound| *bound > first).collect();
    bounds.sort_unstable();
    bounds.dedup();
    // The longest usually fits. Otherwise the longest that does is found by halving.
    let (mut open, mut next) = (0..bounds.len(), bounds.len().saturating_sub(1));
    while !open.is_empty() && best.1.labels.len() <= SPARE_VECTORS {
        match Short::within(gram, bounds[next], most.min(SPARE_VECTORS), &mut spare) {
            Ok(Some(short)) => (best, open.start) = ((bounds[next], short), next + 1),
            Ok(None) | Err(LatticeError::TooCostly { .. }) => open.end = next,
            Err(error) => return Err(error),
        }
        next = (open.start + open.end) / 2;
    }
    Ok(best)
}

/// The lists of all `n` levels may be held at once, and an integer takes the room of 8 short coefficients.
fn most_listed(n: usize) -> usize {
    (MOST_COEFFICIENTS / (8 * n * n)).max(2)
}

pub struct Search<'a> {
    left: &'a Matrix<Integer>,
    right: Rows,
    /// `short` has the vectors of `right` up to this squared length.
    bound: &'a Integer,
    pub short: Short,
    /// Of the short vectors of `left`, once so many of its basis vectors are chosen.
    fingerprints: Vec<u64>,
    /// Of their sample, once one more is chosen. It rejects most wrong images at a small part of the cost.
    sample_prints: Vec<u64>,
    pub budget: Budget<'a>,
    /// Those chosen so far.
    images: Vec<Vec<Integer>>,
    /// The inner products of each image with the basis of `right`.
    duals: Vec<Vec<Integer>>,
}

/// The choice of one image.
pub struct Level {
    /// The number of earlier images.
    depth: usize,
    pub labels: Vec<u64>,
    sample: Vec<usize>,
    /// Those that are orthogonal to all earlier images.
    roots: Vec<usize>,
    pub candidates: Candidates,
}

/// What has not been tried yet.
pub enum Candidates {
    /// The short vectors with this label, from this place on.
    Short {
        label: u64,
        next: usize,
    },
    Listed(Vec<Vec<Integer>>),
}

impl<'a> Search<'a> {
    /// It is `None` if `right` has more short vectors than `left`.
    pub fn new(
        left: &'a Matrix<Integer>,
        right: &Matrix<Integer>,
        mut budget: Budget<'a>,
    ) -> Result<Option<Self>, LatticeError> {
        let (bound, own) = short_vectors(left, &mut budget)?;
        let (mut labels, mut fingerprints, mut sample_prints) = (own.labels.clone(), Vec::new(), Vec::new());
        for row in left.rows() {
            budget.control.check()?;
            fingerprints.push(fingerprint(&labels));
            sample_prints.push(own.sample_print(&labels, &sample(&labels), row));
            labels = own.refined(&labels, row);
        }
        let short =
            if left == right { Some(own) } else { Short::within(right, bound, labels.len(), &mut budget)? };
        let ((images, duals), right) = (Default::default(), Rows::new(right.clone()));
        Ok(short.map(|short| Self {
            left,
            right,
            bound,
            short,
            fingerprints,
            sample_prints,
            budget,
            images,
            duals,
        }))
    }

    pub fn first_level(&mut self) -> Result<Option<Level>, LatticeError> {
        self.level(self.short.labels.clone(), (0..self.short.roots.len()).collect())
    }

    /// All the images, if the earlier ones and some candidate of the `first` level lead to an isometry.
    fn run(&mut self, first: Level) -> Result<Option<Matrix<Integer>>, LatticeError> {
        let (n, mut levels) = (self.left.nrows(), vec![first]);
        while let Some(level) = levels.last_mut() {
            let Some(image) = self.next_candidate(level)? else {
                levels.pop();
                continue;
            };
            if self.choose(level, image)? {
                if level.depth + 1 == n {
                    return Ok(Some(Matrix::from_entries(n, n, self.images.concat())));
                }
                let next = self.level_after(level)?;
                levels.extend(next);
            }
        }
        Ok(None)
    }

    /// All the images, if the earlier ones and this `image` for `level` lead to an isometry.
    pub fn extend(
        &mut self,
        level: &Level,
        image: Vec<Integer>,
    ) -> Result<Option<Matrix<Integer>>, LatticeError> {
        let n = self.left.nrows();
        match self.choose(level, image)? {
            true if level.depth + 1 == n => Ok(Some(Matrix::from_entries(n, n, self.images.concat()))),
            true => self.level_after(level)?.map_or(Ok(None), |next| self.run(next)),
            false => Ok(None),
        }
    }

    /// Makes `image` the last one, and returns whether it has the right inner products.
    pub fn choose(&mut self, level: &Level, image: Vec<Integer>) -> Result<bool, LatticeError> {
        self.budget.spend((4 * self.left.nrows().pow(2)) as f64)?;
        self.images.truncate(level.depth);
        self.duals.truncate(level.depth);
        let dual = self.right.combine(&image);
        self.images.push(image);
        let wanted = self.left.row(level.depth);
        let fits = self.images.iter().zip(wanted).all(|(image, wanted)| dot(image, &dual) == *wanted);
        self.duals.push(dual);
        Ok(fits)
    }

    /// The level that follows the image that was just chosen for `level`.
    pub fn level_after(&mut self, level: &Level) -> Result<Option<Level>, LatticeError> {
        self.budget.spend((level.sample.len() * self.left.nrows() / 4) as f64)?;
        let print = self.short.sample_print(&level.labels, &level.sample, &self.duals[level.depth]);
        if print != self.sample_prints[level.depth] {
            return Ok(None);
        }
        self.budget.spend((level.labels.len() * self.left.nrows() / 4) as f64)?;
        self.budget.control.report("comparing", self.budget.spent / self.budget.limit);
        let (labels, image) =
            (self.short.refined(&level.labels, &self.duals[level.depth]), &self.images[level.depth]);
        let roots =
            level.roots.iter().copied().filter(|&root| self.short.side_of(root, image).is_eq()).collect();
        self.level(labels, roots)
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
        Ok(Some(Level { depth: k, sample: sample(&labels), labels, roots, candidates }))
    }

    /// Of the images that the reflections permute, the lexicographically greatest is on no root's negative side.
    /// So only such candidates are tried.
    fn next_candidate(&mut self, level: &mut Level) -> Result<Option<Vec<Integer>>, LatticeError> {
        let (Level { labels, roots, candidates, .. }, short, mut tests) = (level, &self.short, 0);
        let mut is_dominant = |side: &dyn Fn(usize) -> Ordering| {
            roots.iter().inspect(|_| tests += 1).all(|&root| side(root).is_ge())
        };
        let found = match candidates {
            Candidates::Listed(vectors) => {
                std::iter::from_fn(|| vectors.pop()).find(|x| is_dominant(&|root| short.side_of(root, x)))
            }
            Candidates::Short { label, next } => (*next..labels.len())
                .find(|&place| labels[place] == *label && is_dominant(&|root| short.side(root, place)))
                .inspect(|place| *next = place + 1)
                .map(|place| short.vector(place)),
        };
        self.budget.spend((tests * self.left.nrows() / 4) as f64)?;
        Ok(found)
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
        for (i, row) in self.right.matrix.rows().enumerate() {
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
