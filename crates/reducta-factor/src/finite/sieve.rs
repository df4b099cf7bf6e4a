//! Takes the factors of a polynomial out by rising degree, a range of degrees for each gcd.

use std::ops::Range;

use reducta_arith::{Control, Stop};

/// The arithmetic that the sieve needs.
pub(super) trait Ring {
    type Poly: Clone;

    fn degree(&self, a: &Self::Poly) -> usize;
    fn gcd(&self, a: &Self::Poly, b: &Self::Poly, control: &Control) -> Result<Self::Poly, Stop>;
    fn div(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    AllDegrees,
    /// Stops at the first sign of a factor, and then returns no part. The polynomial may have repeated ones.
    AnyFactor,
}

/// For a range of degrees, a residue that vanishes at all irreducible factors of those degrees, and at
/// none of a higher degree.
pub(super) type Witness<'a, P> = &'a dyn Fn(Range<usize>) -> Result<P, Stop>;

pub(super) struct Sieve<'a, R: Ring> {
    ring: R,
    goal: Goal,
    control: &'a Control,
    parts: Vec<(R::Poly, usize)>,
    /// It has no factor of degree `done` or less.
    pub rest: R::Poly,
    pub done: usize,
    is_reducible: bool,
}

impl<'a, R: Ring> Sieve<'a, R> {
    pub fn new(ring: R, f: R::Poly, goal: Goal, control: &'a Control) -> Self {
        Self { ring, goal, control, parts: Vec::new(), rest: f, done: 0, is_reducible: false }
    }

    pub fn rest_degree(&self) -> usize {
        self.ring.degree(&self.rest)
    }

    /// How many degrees must be tried before the rest is known to be irreducible.
    pub fn remaining(&self) -> usize {
        if self.is_reducible { 0 } else { (self.rest_degree() / 2).saturating_sub(self.done) }
    }

    /// Takes out the factors of the next `count` degrees.
    pub fn advance(&mut self, count: usize, witness: Witness<'_, R::Poly>) -> Result<(), Stop> {
        let degrees = self.done + 1..self.done + 1 + count.min(self.remaining());
        let found = self.ring.gcd(&self.rest, &witness(degrees.clone())?, self.control)?;
        self.done = degrees.end - 1;
        if self.ring.degree(&found) > 0 && self.goal == Goal::AnyFactor {
            self.is_reducible = true;
        } else if self.ring.degree(&found) > 0 {
            self.rest = self.ring.div(&self.rest, &found);
            self.separate(found, degrees, witness)?;
        }
        if self.done > 64 {
            self.control.report("factoring", self.done as f64 / (self.done + self.remaining()) as f64);
        }
        Ok(())
    }

    /// Bisects a range that holds the degrees of all factors of `product`.
    fn separate(
        &mut self,
        product: R::Poly,
        degrees: Range<usize>,
        witness: Witness<'_, R::Poly>,
    ) -> Result<(), Stop> {
        let total = self.ring.degree(&product);
        if total == 0 {
            return Ok(());
        } else if degrees.len() == 1 || total < 2 * degrees.start {
            self.parts.push((product, if degrees.len() == 1 { degrees.start } else { total }));
            return Ok(());
        }
        let middle = degrees.start.midpoint(degrees.end);
        let low = self.ring.gcd(&product, &witness(degrees.start..middle)?, self.control)?;
        let high = self.ring.div(&product, &low);
        self.separate(low, degrees.start..middle, witness)?;
        self.separate(high, middle..degrees.end, witness)
    }

    pub fn finish(mut self) -> Vec<(R::Poly, usize)> {
        let degree = self.rest_degree();
        if degree > 0 && !self.is_reducible {
            self.parts.push((self.rest, degree));
        }
        self.parts
    }
}

/// The degrees of the next round of a sieve that has `done` some. Early rounds are short, since the
/// factors of structured polynomials often all have small degrees.
pub(super) fn early_round(done: usize) -> usize {
    (3 * done).max(2)
}
