//! What every search comes down to: small values of an integer form, on a set of integer vectors.
//!
//! A closest vector is a shortest one of a coset, so the negated target is one more row of the form,
//! whose coefficient is always 1. The form and the transform are exact; the model only steers.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{Gcd, Square};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::combine::Rows;
use super::descent::{Descent, Root};
use super::segment::split;
use crate::certificate::model::{Accuracy, Model, logarithm};
use crate::search::blocks::{Plan, pieces};
use crate::search::enumeration::Abort;

/// The vectors that a search looks among.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Among {
    /// Those whose last coefficient is 1. The form may be singular, but not without its last row.
    Coset,
    /// Up to sign, those outside the span of this many first rows.
    Outside(usize),
}

/// A vector in terms of the rows that the problem was posed in, and the form's value on it.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub x: Vec<Integer>,
    pub value: Integer,
}

/// How one pass goes.
pub(super) struct Pass {
    /// Whether only the least value is wanted.
    pub minimises: bool,
    /// The nodes to which a tree is pruned, and the level at which the main one begins.
    pub pruning: Option<(f64, usize)>,
}

/// Takes a point within the bound, and may return a lower bound.
pub(super) type Visitor<'a> = dyn FnMut(Point) -> Result<Option<Integer>, Abort> + 'a;

pub(crate) struct Problem<'a> {
    pub control: &'a Control,
    pub among: Among,
    /// The rows that have a free coefficient.
    pub rank: usize,
    /// transform·(the form as posed)·transformᵀ.
    pub(super) gram: Rows,
    pub(super) transform: Rows,
    /// It is of the form with `padding` added to the last entry, which makes a coset's definite.
    pub(super) model: Model,
    padding: Integer,
}

impl<'a> Problem<'a> {
    /// The rows that have a free coefficient should be reduced, and there must be one.
    pub fn new(gram: Matrix<Integer>, among: Among, control: &'a Control) -> Result<Self, Stop> {
        let transform = Matrix::identity(gram.nrows());
        Self::with_transform(gram, transform, among, control)
    }

    fn with_transform(
        mut gram: Matrix<Integer>,
        transform: Matrix<Integer>,
        among: Among,
        control: &'a Control,
    ) -> Result<Self, Stop> {
        let (last, is_coset) = (gram.nrows() - 1, among == Among::Coset);
        let padding = if is_coset { &gram[(last, last)] + &gram[(0, 0)] } else { Integer::ZERO };
        let accuracy = if among == Among::Outside(0) { Accuracy::Relative } else { Accuracy::Absolute };
        gram[(last, last)] += &padding;
        let model = Model::new(&gram, accuracy, control)?;
        gram[(last, last)] -= &padding;
        let (rank, gram, transform) = (last + usize::from(!is_coset), Rows::new(gram), Rows::new(transform));
        Ok(Self { control, among, rank, gram, transform, model, padding })
    }

    fn point(&self, x: &[Integer]) -> Point {
        Point { x: self.transform.combine(x), value: self.gram.value(x) }
    }

    /// The first row that is among the vectors sought.
    fn first_row(&self) -> usize {
        if let Among::Outside(count) = self.among { count } else { self.rank }
    }

    /// That row after Babai's nearest plane: its coefficients, and its coordinates in the model.
    fn nearest_plane(&self) -> Result<(Vec<Integer>, Vec<Integer>), Stop> {
        let row = self.first_row();
        let mut point = self.model.factor.row(row)[..self.rank].to_vec();
        let mut x = self.model.nearest_plane(&mut point, 0..row, self.control)?;
        x.push(Integer::ONE);
        Ok((x, point))
    }

    /// The best point that needs no search: Babai's, or a row.
    pub fn obvious(&self) -> Result<Point, Stop> {
        let (babai, gram) = (self.point(&self.nearest_plane()?.0), &self.gram.matrix);
        let shortest = (self.first_row()..self.rank).min_by_key(|&i| &gram[(i, i)]);
        Ok(shortest.filter(|&i| gram[(i, i)] < babai.value).map_or(babai, |i| Point {
            x: self.transform.matrix.row(i).to_vec(),
            value: gram[(i, i)].clone(),
        }))
    }

    /// A number that divides the difference of any two values.
    pub fn spacing(&self) -> Integer {
        let (gram, mut divisor) = (&self.gram.matrix, Natural::ZERO);
        for i in 0..self.rank {
            let linear =
                if self.among == Among::Coset { &gram[(i, self.rank)] << 1u8 } else { Integer::ZERO };
            for term in gram.row(i)[..=i].iter().map(|x| x << 1u8).chain([linear + &gram[(i, i)]]) {
                divisor = divisor.gcd(term.unsigned_abs_ref());
            }
        }
        divisor.into()
    }

    /// A squared radius in the model that holds every point with a value of at most `bound`, and the
    /// most by which the model misjudges one of them.
    pub(super) fn radius(&self, bound: &Integer) -> (Integer, Integer) {
        let (length, tolerance) = self.model.measure(&(bound + &self.padding));
        let height = if self.among == Among::Coset { self.model.norm(self.rank) } else { Integer::ZERO };
        (length + &tolerance - height, tolerance)
    }

    /// The number of levels that a point with a value of at most `bound` can use; 0 if there is no point.
    pub fn depth(&self, bound: &Integer) -> usize {
        let radius = self.radius(bound).0;
        match self.among {
            _ if *bound < 0 || radius < 0 => 0,
            Among::Coset => self.rank,
            Among::Outside(count) => {
                (count..self.rank).rfind(|&k| self.model.norm(k) <= radius).map_or(0, |k| k + 1)
            }
        }
    }

    /// For each level in use, the logarithms of |b*ₖ|² and of the squared radius that is left there on
    /// Babai's path.
    pub fn shape(&self, bound: &Integer) -> Result<(Vec<f64>, Vec<f64>), Stop> {
        let (depth, mut radius) = (self.depth(bound), self.radius(bound).0);
        let mut log_radii = vec![0.0; depth];
        for (log_radius, coordinate) in log_radii.iter_mut().zip(self.nearest_plane()?.1).rev() {
            *log_radius = logarithm(&radius);
            radius -= coordinate.square();
        }
        Ok((self.model.log_norms()[..depth].to_vec(), log_radii))
    }

    /// Reduces the first `depth` rows by `plan`, as far as the set of vectors allows.
    pub fn preprocess(&mut self, depth: usize, plan: &Plan) -> Result<(), Stop> {
        let (control, boundary) = (self.control, self.first_row().min(depth));
        let mut step =
            pieces::reduce(&self.model, &[0..boundary, boundary..depth], plan, false, control).step;
        if self.among == Among::Coset {
            // A far target costs precision.
            step.row_mut(self.rank).clone_from_slice(&self.nearest_plane()?.0);
        }
        let gram = congruence(&step, &self.gram.matrix, control)?;
        *self = Self::with_transform(
            gram,
            multiply(&step, &self.transform.matrix, control)?,
            self.among,
            control,
        )?;
        Ok(())
    }

    /// Visits the points with a value of at most `bound`, each decided exactly. Returns about the chance
    /// that pruning kept a given one.
    pub(super) fn pass(&self, mut bound: Integer, pass: Pass, visit: &mut Visitor<'_>) -> Result<f64, Abort> {
        let (depth, (radius, tolerance)) = (self.depth(&bound), self.radius(&bound));
        if depth == 0 {
            return Ok(1.0);
        }
        let (budget, top) =
            pass.pruning.map_or((f64::INFINITY, depth), |(nodes, top)| (nodes, top.min(depth)));
        let ranges: [Range<usize>; 2] = [0..top, top..depth];
        let segments = split(&self.model, &ranges, pass.pruning.is_none().then_some(&radius));
        let mut x = vec![Integer::ZERO; self.rank];
        let (point, lowest) = if let Among::Outside(count) = self.among {
            (x[..depth].to_vec(), Some(count))
        } else {
            x.push(Integer::ONE);
            (self.model.factor.row(self.rank)[..depth].to_vec(), None)
        };
        let tolerance = pass.minimises.then(|| tolerance << 1u8);
        let (model, control) = (&self.model, self.control);
        let mut descent = Descent { model, control, radius, tolerance, budget, probability: 1.0, x };
        descent.descend(&segments, Root { point, length: Integer::ZERO, lowest }, &mut |x| {
            let value = self.gram.value(x);
            if value <= bound
                && let Some(lower) = visit(Point { x: self.transform.combine(x), value })?
            {
                bound = lower;
                return Ok(Some(self.radius(&bound).0));
            }
            // An improvement is taken even after a stop.
            control.check()?;
            Ok(None)
        })?;
        Ok(descent.probability)
    }
}
