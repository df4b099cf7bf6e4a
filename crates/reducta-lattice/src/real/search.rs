//! Short and close vectors of a real lattice.
//!
//! A distance d in the real lattice and the distance d′ in its rounded copy obey |d − d′| ≤ ε·d′ + a. So the
//! proved search in the copy lists every vector that could be the answer, and the real numbers choose among
//! those. See "Real bases" in docs/proofs.md.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use malachite::base::num::arithmetic::traits::{Ceiling, CeilingSqrt, NegAssign, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Decimal, Number, Real, Terms};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};

use super::reduce::Reduced;
use super::view::{Outcome, View};
use super::{Doubt, RealLattice};
use crate::basis::dot;
use crate::error::LatticeError;
use crate::linear::inverse_transform;
use crate::search::{Lattice, SearchOptions, Vector};

/// The most vectors that are compared with an answer. A documented limit.
const MAX_RIVALS: usize = 1 << 18;
/// The copy of exact numbers errs by less than 2 to this power of the least squared length.
const SHARP_BITS: i64 = -40;

/// A vector of a real lattice that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealVector {
    /// The vector. In a lattice given by a Gram matrix, these are its coordinates again.
    pub entries: Vec<Decimal>,
    /// The integers that combine the given rows to it.
    pub coordinates: Vec<Integer>,
    /// Its squared distance from the target, or from zero if there is none.
    pub squared_distance: Decimal,
    /// Whether it is proved to be what was asked for.
    pub proved: bool,
    /// What stood in the way of a proof, if one was tried.
    pub doubt: Option<Doubt>,
    /// Why the search is unfinished, if it is. The vector is then the best found so far.
    pub stopped: Option<Stop>,
}

/// A real lattice, reduced and rounded for searches around one target or around zero.
pub struct RealSearch<'a> {
    lattice: &'a RealLattice,
    target: Option<&'a [Real]>,
    view: View<'a>,
    copy: RoundedCopy,
}

/// The rounded copy of a reduced basis and of a target.
pub(super) struct RoundedCopy {
    pub lattice: Lattice,
    pub target: Option<Vec<Rational>>,
    /// Where the target is among the numbers.
    start: usize,
    /// The basis in terms of the given vectors.
    basis: Matrix<Integer>,
    pub scale: i64,
    epsilon: Rational,
    /// The a of the bound, in the units of the copy.
    offset: Rational,
    pub doubt: Option<Doubt>,
}

fn root_above(square: &Rational) -> Rational {
    square.ceiling().ceiling_sqrt().into()
}

impl RoundedCopy {
    /// The target, if there is one, has its entries among the numbers from `start` on.
    pub fn new(view: &View, reduced: &Reduced, start: Option<usize>) -> Outcome<Self> {
        let ((basis, mut doubt), control) = (reduced.basis()?, view.control);
        let (mut scale, mut shortfall) = (reduced.scale, i64::MAX);
        loop {
            let rounded = view.rounded(scale)?;
            let image = rounded.transformed(&basis, control)?;
            let (epsilon, shortest) = match image.distortion(control)? {
                _ if basis.nrows() == 0 => (Rational::ZERO, 0),
                Some(found) => (found.epsilon(), found.shortest.floor() as i64),
                // The digits as written still have an answer.
                None => {
                    doubt = Some(Doubt::Uncertain);
                    (Rational::ZERO, 0)
                }
            };
            let (mut target, mut offset, mut reach) = (None, Rational::ZERO, Rational::ONE << shortest);
            if let Some(start) = start.filter(|_| view.is_gram) {
                let places = scale.abs() + rounded.vectors().exponents().into_iter().max().unwrap_or(0) + 64;
                let [middle, radii] = view.fixed(start..start + view.ncols, places)?;
                let inverse =
                    inverse_transform(&reduced.transform, control)?.expect("the transform is unimodular");
                let mut own =
                    multiply(&Matrix::from_entries(1, view.ncols, middle), &inverse, control)?.into_entries();
                let own = own.split_off(view.nrows - basis.nrows());
                target = Some(own.into_iter().map(|x| Rational::from(x) >> places).collect());
                let length =
                    |i| (&rounded.middle[(i, i)] + &rounded.radii[(i, i)]).max(Integer::ZERO).ceiling_sqrt();
                offset =
                    Rational::from(dot(&radii, &(0..view.nrows).map(length).collect::<Vec<_>>())) >> places;
            } else if let Some(start) = start {
                let [middle, radii] = view.fixed(start..start + view.ncols, scale)?;
                let [length, error] = [&middle, &radii].map(|x| Rational::from(dot(x, x).ceiling_sqrt()));
                (offset, reach) = (&epsilon * &length + error, reach + length);
                target = Some(middle.into_iter().map(Rational::from).collect());
            }
            // The roots are rounded to integers, which adds 1 to the error of a distance.
            let error = (&epsilon * &reach + &offset + Rational::ONE) * reach;
            let missing = error.ceiling().significant_bits() as i64 - 2 * shortest - SHARP_BITS;
            if missing > 0 && epsilon > 0u8 && missing + 2 < std::mem::replace(&mut shortfall, missing) {
                scale += 2 * missing + 8;
                continue;
            }
            let lattice = match view.is_gram {
                true => Lattice::from_gram(&image.middle, control)?,
                false => Lattice::from_rows(&image.middle, control)?,
            };
            return Ok(Self {
                lattice,
                target,
                start: start.unwrap_or(0),
                basis,
                scale,
                epsilon,
                offset,
                doubt,
            });
        }
    }

    /// The squared distance in the copy of any vector whose real distance, in its units, is at most `distance`.
    pub fn covering(&self, distance: Rational) -> Rational {
        ((distance + &self.offset) / (Rational::ONE - &self.epsilon)).square()
    }

    /// The squared distance in the copy of any vector that may be as good as `vector`.
    fn rivalling(&self, vector: &Vector) -> Rational {
        self.covering(root_above(&vector.squared_distance) * (Rational::ONE + &self.epsilon) + &self.offset)
    }

    /// The vectors within a squared radius in the copy, unless they are too many.
    pub fn list(
        &self,
        radius2: &Rational,
        options: &SearchOptions,
        control: &Control,
    ) -> Outcome<Option<Vec<Vector>>> {
        let mut vectors = Vec::new();
        let end =
            self.lattice.for_each_within(self.target.as_deref(), radius2, options, control, &mut |vector| {
                vectors.push(Vector { entries: Vec::new(), ..vector });
                if vectors.len() > MAX_RIVALS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        match end {
            // The radius is too many times the shortest vector to be enumerated.
            Err(LatticeError::OptionOutOfRange { .. }) => Ok(None),
            end => end.map(|()| Some(vectors).filter(|vectors| vectors.len() <= MAX_RIVALS)),
        }
    }

    /// In terms of the given vectors.
    pub fn coordinates(&self, vector: &Vector) -> Vec<Integer> {
        let column = |j| self.basis.rows().zip(&vector.coordinates).map(|(row, x)| &row[j] * x).sum();
        (0..self.basis.ncols()).map(column).collect()
    }

    /// An entry of x·matrix less the target. For a Gram matrix, it is an entry of x less the target.
    pub fn difference(&self, view: &View, terms: &Terms, x: &[Integer], j: usize) -> Number {
        let own = if view.is_gram { terms.constant((&x[j]).into()) } else { view.entry(terms, x, j) };
        if self.target.is_some() { own.minus(&terms.get(self.start + j)) } else { own }
    }

    fn squared_distance(&self, view: &View, terms: &Terms, x: &[Integer]) -> Number {
        let d: Vec<Number> = (0..view.ncols).map(|j| self.difference(view, terms, x, j)).collect();
        let weighted = |other: &dyn Fn(usize) -> Number| {
            d.iter()
                .enumerate()
                .fold(terms.constant(Rational::ZERO), |sum, (j, d)| sum.plus(&d.times(&other(j))))
        };
        match view.is_gram {
            true => weighted(&|i| weighted(&|j| terms.get(i * view.ncols + j))),
            false => weighted(&|j| d[j].clone()),
        }
    }
}

impl RealLattice {
    /// Reduces the lattice for searches around `target`, or around zero.
    pub fn search<'a>(
        &'a self,
        target: Option<&'a [Real]>,
        control: &'a Control,
    ) -> Result<RealSearch<'a>, LatticeError> {
        if let Some(target) = target.filter(|target| target.len() != self.matrix.ncols()) {
            return Err(LatticeError::TargetLength { found: target.len(), expected: self.matrix.ncols() });
        }
        let view = self.view(target.unwrap_or_default(), control);
        let copy = RoundedCopy::new(&view, &view.reduced()?, target.map(|_| view.others()))?;
        Ok(RealSearch { lattice: self, target, view, copy })
    }
}

impl RealSearch<'_> {
    /// A vector closest to the target. Without one, it is a shortest vector other than zero.
    pub fn best(&self, options: &SearchOptions) -> Result<RealVector, LatticeError> {
        let (copy, control) = (&self.copy, self.view.control);
        let found = match &copy.target {
            Some(target) => copy.lattice.closest(target, options, control)?,
            None => copy.lattice.shortest(options, control)?,
        };
        if !found.proved {
            return self.unproved(&found, found.stopped);
        }
        let quiet = SearchOptions { on_estimate: None, ..options.clone() };
        let chosen = copy.list(&copy.rivalling(&found), &quiet, control).and_then(|rivals| match rivals {
            Some(rivals) => {
                self.choose(&found, &mut rivals.iter()).and_then(|(best, doubt)| self.vector(best, doubt))
            }
            None => self.vector(&found, Some(Doubt::Rivals)),
        });
        if let Err(LatticeError::Stopped(stop)) = chosen { self.unproved(&found, Some(stop)) } else { chosen }
    }

    /// The vector that Babai's nearest plane finds for the target, which is never claimed to be the closest.
    /// Without a target it is zero.
    pub fn nearest_plane(&self) -> Result<RealVector, LatticeError> {
        let length = if self.view.is_gram { self.copy.basis.nrows() } else { self.view.ncols };
        let target = self.copy.target.clone().unwrap_or_else(|| vec![Rational::ZERO; length]);
        self.unproved(&self.copy.lattice.nearest_plane(&target, self.view.control)?, None)
    }

    /// Visits each vector within a squared radius of the target, or each vector other than zero up to sign, until
    /// `visit` breaks off. One that cannot be told from the boundary comes with a doubt. A stop is an error.
    pub fn for_each_within(
        &self,
        squared_radius: &Rational,
        options: &SearchOptions,
        visit: &mut dyn FnMut(RealVector) -> ControlFlow<()>,
    ) -> Result<(), LatticeError> {
        if *squared_radius < 0u8 {
            return Err(LatticeError::OptionOutOfRange { what: "the squared radius", allowed: "at least 0" });
        }
        let (copy, view, mut failure) = (&self.copy, &self.view, None);
        let scaled = squared_radius << if view.is_gram { copy.scale } else { 2 * copy.scale };
        let inside = |vector: &Vector| {
            let x = copy.coordinates(vector);
            let excess = |terms: &Terms| {
                copy.squared_distance(view, terms, &x).minus(&terms.constant(squared_radius.clone()))
            };
            match view.numbers.sign(&excess, copy.scale)? {
                Some(Ordering::Greater) => Ok(None),
                sign => self.vector(vector, sign.is_none().then(|| view.tie())).map(Some),
            }
        };
        let radius2 = copy.covering(root_above(&scaled));
        copy.lattice.for_each_within(
            copy.target.as_deref(),
            &radius2,
            options,
            view.control,
            &mut |vector| match inside(&vector) {
                Ok(vector) => vector.map_or(ControlFlow::Continue(()), &mut *visit),
                Err(error) => {
                    failure = Some(error);
                    ControlFlow::Break(())
                }
            },
        )?;
        failure.map_or(Ok(()), Err)
    }

    /// Why a list of vectors may lack some, if it may.
    pub fn doubt(&self) -> Option<Doubt> {
        self.copy.doubt
    }

    /// Independent vectors whose lengths are the successive minima, shortest first. There must be no target.
    /// The proof lists all vectors up to the last minimum. A stop is an error.
    pub fn successive_minima(&self, options: &SearchOptions) -> Result<Vec<RealVector>, LatticeError> {
        if self.target.is_some() {
            return Err(LatticeError::OptionOutOfRange {
                what: "the target",
                allowed: "left out for the minima",
            });
        }
        let (copy, control) = (&self.copy, self.view.control);
        let found = copy.lattice.successive_minima(options, control)?;
        let Some(last) = found.last().filter(|_| !options.heuristic) else {
            return found.iter().map(|vector| self.unproved(vector, None)).collect();
        };
        // A true minimum may be a rival of the last, and has rivals of its own.
        let rival = Vector { squared_distance: copy.rivalling(last), ..last.clone() };
        let unlimited = SearchOptions { on_estimate: None, most_nodes: f64::INFINITY, ..options.clone() };
        let Some(mut all) = copy.list(&copy.rivalling(&rival), &unlimited, control)? else {
            return found.iter().map(|vector| self.vector(vector, Some(Doubt::Rivals))).collect();
        };
        all.sort_by(|a, b| a.squared_distance.cmp(&b.squared_distance));
        let (mut span, mut rest, mut minima, mut doubt) = (Span::default(), &all[..], Vec::new(), None);
        while minima.len() < found.len() {
            control.check()?;
            let Some((first, others)) = rest.split_first() else { break };
            if span.remainder(first).is_none() {
                rest = others;
                continue;
            }
            let limit = copy.rivalling(first);
            let near = others.iter().take_while(|vector| vector.squared_distance <= limit);
            let (best, own) =
                self.choose(first, &mut near.filter(|vector| span.remainder(vector).is_some()))?;
            doubt = doubt.or(own);
            minima.push(self.vector(best, doubt)?);
            span.0.extend(span.remainder(best));
        }
        Ok(minima)
    }

    /// The best of some vectors, and the doubt if one could not be told from it.
    fn choose<'v>(
        &self,
        mut best: &'v Vector,
        rivals: &mut dyn Iterator<Item = &'v Vector>,
    ) -> Outcome<(&'v Vector, Option<Doubt>)> {
        let (copy, view, mut doubt) = (&self.copy, &self.view, None);
        for rival in rivals {
            let [x, y] = [rival, best].map(|vector| copy.coordinates(vector));
            if x == y || copy.target.is_none() && x.iter().zip(&y).all(|(x, y)| -x == *y) {
                continue;
            }
            let excess = |terms: &Terms| {
                copy.squared_distance(view, terms, &x).minus(&copy.squared_distance(view, terms, &y))
            };
            // After one failed proof, further ties are not worth their cost.
            let sign = match doubt {
                None => view.numbers.sign(&excess, copy.scale)?,
                Some(_) => view.numbers.ball(&excess, copy.scale)?.sign(),
            };
            match sign {
                Some(Ordering::Less) => best = rival,
                None => doubt = Some(view.tie()),
                _ => {}
            }
        }
        Ok((best, doubt))
    }

    fn vector(&self, vector: &Vector, doubt: Option<Doubt>) -> Outcome<RealVector> {
        self.describe(&self.view, vector, self.copy.doubt.or(doubt))
    }

    /// After a stop, the decimals are computed under a control of their own.
    fn unproved(&self, vector: &Vector, stopped: Option<Stop>) -> Outcome<RealVector> {
        let control = Control::new();
        let fresh = stopped.map(|_| self.lattice.view(self.target.unwrap_or_default(), &control));
        let described = match &fresh {
            Some(view) => self.describe(view, vector, None),
            None => self.describe(&self.view, vector, None),
        };
        Ok(RealVector { proved: false, stopped, ..described? })
    }

    /// Without a target, the first entry that is not printed as zero is positive.
    fn describe(&self, view: &View, vector: &Vector, doubt: Option<Doubt>) -> Outcome<RealVector> {
        let mut coordinates = self.copy.coordinates(vector);
        let mut entries = match view.is_gram {
            true => coordinates.iter().map(|x| Decimal::nearest(&x.into(), 0)).collect(),
            false => view.decimal_row(&coordinates, self.copy.scale)?,
        };
        let leading = entries.iter().map(Decimal::digits).find(|digits| **digits != 0u8);
        if self.target.is_none() && leading.is_some_and(|digits| *digits < 0u8) {
            coordinates.iter_mut().for_each(NegAssign::neg_assign);
            entries = entries.into_iter().map(Decimal::negated).collect();
        }
        let squared = |terms: &Terms| self.copy.squared_distance(view, terms, &coordinates);
        let squared_distance = view.numbers.decimal(&squared, self.copy.scale, view.digits)?;
        Ok(RealVector {
            entries,
            coordinates,
            squared_distance,
            proved: doubt.is_none(),
            doubt,
            stopped: None,
        })
    }
}

/// The span of some vectors, as rows in echelon form.
#[derive(Default)]
struct Span(Vec<Vec<Rational>>);

impl Span {
    /// What is left of a vector, unless it lies in the span.
    fn remainder(&self, vector: &Vector) -> Option<Vec<Rational>> {
        let mut rest: Vec<Rational> = vector.coordinates.iter().map(Rational::from).collect();
        for row in &self.0 {
            let pivot = row.iter().position(|x| *x != 0u8)?;
            let factor = &rest[pivot] / &row[pivot];
            rest.iter_mut().zip(row).filter(|_| factor != 0u8).for_each(|(x, y)| *x -= &factor * y);
        }
        rest.iter().any(|x| *x != 0u8).then_some(rest)
    }
}
