//! Shortest and closest vectors, all vectors in a ball, and successive minima.
//!
//! From the bottom up: `segment` bounds the rounding errors of a tree in doubles, `descent` chains
//! trees, `problem` decides each candidate exactly, `strategy` preprocesses, and `lattice` translates
//! from and to the caller's terms.

mod combine;
mod descent;
mod lattice;
mod minima;
mod problem;
mod segment;
mod strategy;

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};

use crate::LatticeError;
use combine::Rows;
pub use lattice::Lattice;
use problem::{Among, Point, Problem};
use strategy::{Minimum, all_points, minimum};

/// How to search.
#[derive(Clone)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Allow pruning. The answer is then not proved: by the Gaussian heuristic it is the best with a
    /// probability of 99%. Lists of vectors are never pruned.
    pub heuristic: bool,
    /// The seed of the bases that a heuristic search tries.
    pub seed: u64,
    /// A search that is estimated to visit more nodes is refused. The default is 10¹⁶, and a core
    /// visits about 10⁸ in a second.
    pub most_nodes: f64,
    /// Called with the estimated nodes of each search that is not refused, before most of its work.
    pub on_estimate: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { heuristic: false, seed: 0, most_nodes: 1e16, on_estimate: None }
    }
}

impl fmt::Debug for SearchOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchOptions")
            .field("heuristic", &self.heuristic)
            .field("seed", &self.seed)
            .field("most_nodes", &self.most_nodes)
            .finish_non_exhaustive()
    }
}

/// A lattice vector that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vector {
    /// The vector. In a lattice given by a Gram matrix, these are its coordinates again.
    pub entries: Vec<Rational>,
    /// The integers that combine the given rows to it.
    pub coordinates: Vec<Integer>,
    /// Its exact squared distance from the target, or from zero if there is none.
    pub squared_distance: Rational,
    /// Whether it is proved to be what was asked for.
    pub proved: bool,
    /// Why the search is unfinished, if it is. The vector is then the best found so far.
    pub stopped: Option<Stop>,
}

impl Lattice {
    /// A shortest non-zero vector, with its first non-zero entry positive.
    ///
    /// ```
    /// # use reducta_arith::{Control, Integer, Matrix};
    /// # use reducta_lattice::search::{Lattice, SearchOptions};
    /// let (rows, control) = (Matrix::<Integer>::from_rows([[201, 37], [1648, 297]])?, Control::new());
    /// let found = Lattice::from_rows(&rows, &control)?.shortest(&SearchOptions::default(), &control)?;
    /// assert_eq!(found.entries, [1, 32]);
    /// assert!(found.proved);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shortest(&self, options: &SearchOptions, control: &Control) -> Result<Vector, LatticeError> {
        let Minimum { point, stopped } = shortest(&self.gram, options, control)?;
        Ok(self.scaled(None)?.vector(point, stopped.is_none() && !options.heuristic, stopped))
    }

    /// A vector closest to `target`, which may lie outside the lattice's span.
    pub fn closest(
        &self,
        target: &[Rational],
        options: &SearchOptions,
        control: &Control,
    ) -> Result<Vector, LatticeError> {
        let (n, scaled) = (self.rank(), self.scaled(Some(target))?);
        let (mut x, mut stopped) = (self.origin(), None);
        let mut parts = components(&self.gram);
        // The largest goes first, so that a refusal comes at once.
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        for (done, mut part) in parts.into_iter().enumerate() {
            part.push(n);
            let found = match minimum(restricted(&scaled.gram, &part), Among::Coset, options, control) {
                Err(LatticeError::Stopped(stop)) if done > 0 => {
                    stopped = Some(stop);
                    break;
                }
                other => other?,
            };
            part.into_iter().zip(found.point.x).for_each(|(i, coefficient)| x[i] = coefficient);
            stopped = stopped.or(found.stopped);
        }
        let point = Point { value: Rows::new(scaled.gram.clone()).value(&x), x };
        Ok(scaled.vector(point, stopped.is_none() && !options.heuristic, stopped))
    }

    /// The vector that Babai's nearest plane finds for `target` on the LLL-reduced basis. It takes
    /// polynomial time, and is never claimed to be the closest.
    pub fn nearest_plane(&self, target: &[Rational], control: &Control) -> Result<Vector, LatticeError> {
        let scaled = self.scaled(Some(target))?;
        let point = match self.rank() {
            0 => Point { x: self.origin(), value: scaled.gram[(0, 0)].clone() },
            _ => Problem::new(scaled.gram.clone(), Among::Coset, control)?.obvious()?,
        };
        Ok(scaled.vector(point, false, None))
    }

    /// Visits each vector whose squared distance from `target` is at most `squared_radius`, once, until
    /// `visit` breaks off. Without a target it visits the non-zero vectors up to sign.
    ///
    /// They come in no useful order, but in the same one in every run. Memory does not grow with their
    /// number. A stop is an error.
    pub fn for_each_within(
        &self,
        target: Option<&[Rational]>,
        squared_radius: &Rational,
        options: &SearchOptions,
        control: &Control,
        visit: &mut dyn FnMut(Vector) -> ControlFlow<()>,
    ) -> Result<(), LatticeError> {
        let scaled = self.scaled(target)?;
        let bound = scaled.bound(squared_radius)?;
        let mut visit = |point| visit(scaled.vector(point, true, None));
        if self.rank() > 0 {
            let among = if target.is_some() { Among::Coset } else { Among::Outside(0) };
            return all_points(scaled.gram.clone(), among, bound, options, control, &mut visit);
        }
        if let Some(value) = scaled.gram.entries().first().filter(|value| **value <= bound) {
            let _: ControlFlow<()> = visit(Point { x: self.origin(), value: value.clone() });
        }
        Ok(())
    }

    /// Independent vectors whose lengths are the successive minima, shortest first. They need not be a
    /// basis. It takes one search for each, and a stop is an error.
    pub fn successive_minima(
        &self,
        options: &SearchOptions,
        control: &Control,
    ) -> Result<Vec<Vector>, LatticeError> {
        let (scaled, points) = (self.scaled(None)?, minima::minima(&self.gram, options, control)?);
        Ok(points.into_iter().map(|point| scaled.vector(point, !options.heuristic, None)).collect())
    }

    /// The zero vector, as a point of a coset.
    fn origin(&self) -> Vec<Integer> {
        let mut x = vec![Integer::ZERO; self.rank()];
        x.push(Integer::ONE);
        x
    }
}

/// The least non-zero point of a reduced form.
pub(crate) fn shortest(
    gram: &Matrix<Integer>,
    options: &SearchOptions,
    control: &Control,
) -> Result<Minimum, LatticeError> {
    let n = gram.nrows();
    let row = (0..n).min_by_key(|&i| &gram[(i, i)]).ok_or(LatticeError::RankZero)?;
    let x = (0..n).map(|i| Integer::from(i == row)).collect();
    let mut best = Minimum { point: Point { x, value: gram[(row, row)].clone() }, stopped: None };
    for part in components(gram).into_iter().filter(|part| part.len() > 1) {
        let found = match minimum(restricted(gram, &part), Among::Outside(0), options, control) {
            Err(LatticeError::Stopped(stop)) => return Ok(Minimum { stopped: Some(stop), ..best }),
            other => other?,
        };
        if found.point.value < best.point.value {
            best.point = Point { x: vec![Integer::ZERO; n], value: found.point.value };
            part.into_iter().zip(found.point.x).for_each(|(i, coefficient)| best.point.x[i] = coefficient);
        }
        best.stopped = best.stopped.or(found.stopped);
    }
    Ok(best)
}

/// The rows, in classes that are orthogonal to each other. Each can be searched by itself, where one
/// tree would multiply their ties.
fn components(gram: &Matrix<Integer>) -> Vec<Vec<usize>> {
    let (mut left, mut parts): (Vec<usize>, _) = ((0..gram.nrows()).rev().collect(), Vec::new());
    while let Some(first) = left.pop() {
        let (mut part, mut done) = (vec![first], 0);
        while let Some(&i) = part.get(done) {
            part.extend(left.extract_if(.., |j| gram[(i, *j)] != 0));
            done += 1;
        }
        part.sort_unstable();
        parts.push(part);
    }
    parts
}

fn restricted(gram: &Matrix<Integer>, rows: &[usize]) -> Matrix<Integer> {
    Matrix::from_fn(rows.len(), rows.len(), |i, j| gram[(rows[i], rows[j])].clone())
}
