//! Shortest and closest vectors, all vectors in a ball, and successive minima.

use std::ops::ControlFlow;

use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::{Control, Integer, Rational};

use super::lattice::{Lattice, Vector};
use super::points::{
    Among, Minimum, Point, Problem, Rows, SearchOptions, all_points, components, minima, minimum, shortest,
};
use crate::basis::restricted;
use crate::error::LatticeError;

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
        let (scaled, points) = (self.scaled(None)?, minima(&self.gram, options, control)?);
        Ok(points.into_iter().map(|point| scaled.vector(point, !options.heuristic, None)).collect())
    }

    /// The zero vector, as a point of a coset.
    fn origin(&self) -> Vec<Integer> {
        let mut x = vec![Integer::ZERO; self.rank()];
        x.push(Integer::ONE);
        x
    }
}
