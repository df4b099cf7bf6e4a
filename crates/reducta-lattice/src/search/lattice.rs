//! A lattice made ready for searching: an integer reduced basis, and the way back to the caller's terms.

use malachite::base::num::arithmetic::traits::{DivRound, Square};
use malachite::base::num::basic::traits::One;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::product::{gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};

use super::points::{Point, Rows};
use super::relations::Relations;
use crate::basis::{Entry, Scalable, dot};
use crate::error::LatticeError;
use crate::lll::{LllOptions, lattice_difference, lll, lll_gram};

/// The generators beyond a basis that are reduced at a time, as a transform costs their square.
/// An untuned estimate, which no benchmark measures.
const BATCH: usize = 32;

/// A lattice with a reduced basis, in which any number of searches can be made.
#[derive(Clone, Debug)]
pub struct Lattice {
    /// Of the reduced basis, times `denominator`, or its square if the lattice has rows.
    pub(super) gram: Matrix<Integer>,
    /// The reduced basis in terms of the caller's generators.
    transform: Rows,
    /// What keeps the coordinates short, if the generators are dependent.
    relations: Option<Relations>,
    space: Space,
    denominator: Integer,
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

/// Times the denominator.
#[derive(Clone, Debug)]
enum Space {
    /// The reduced basis.
    Rows(Rows),
    /// The Gram matrix of the caller's generators.
    Gram(Rows),
}

/// A lattice, and perhaps a target, scaled to integers.
pub(super) struct Scaled<'a> {
    lattice: &'a Lattice,
    /// With a last row for the negated target, if there is one.
    pub gram: Matrix<Integer>,
    /// A value of `gram` over this is a squared distance.
    pub divisor: Integer,
}

impl Lattice {
    /// The lattice that `rows` generate. They may be unreduced, dependent or zero.
    pub fn from_rows<T: Entry>(rows: &Matrix<T>, control: &Control) -> Result<Self, LatticeError> {
        let (rows, denominator) = T::clear_denominators(rows);
        Self::from_integer_rows(&rows, denominator.into(), control)
    }

    /// The lattice of a positive semidefinite Gram matrix. Its vectors, and targets, are given by their
    /// coefficients.
    pub fn from_gram<T: Entry>(gram: &Matrix<T>, control: &Control) -> Result<Self, LatticeError> {
        let (gram, denominator) = T::clear_denominators(gram);
        Self::from_integer_gram(gram.into_owned(), denominator.into(), control)
    }

    /// The number of vectors in a basis.
    pub fn rank(&self) -> usize {
        self.gram.nrows()
    }

    fn from_integer_rows(
        rows: &Matrix<Integer>,
        denominator: Integer,
        control: &Control,
    ) -> Result<Self, LatticeError> {
        let (count, ncols) = (rows.nrows(), rows.ncols());
        let (mut basis, mut transform) = (Matrix::zeros(0, ncols), Matrix::zeros(0, count));
        let mut kernel = Matrix::zeros(0, count);
        for first in (0..count).step_by(ncols + BATCH) {
            let (rank, end) = (basis.nrows(), count.min(first + ncols + BATCH));
            let generators = basis.clone().stack(rows.submatrix(first..end, 0..ncols));
            // Generators that add nothing would only lengthen the coefficients.
            if rank > 0 && lattice_difference(&basis, &generators, control)?.is_none() {
                continue;
            }
            let mut reduction = lll(&generators, &LllOptions::default().with_transform(true), control)?;
            reduction.stopped.map_or(Ok(()), Err)?;
            let nullity = generators.nrows() - reduction.rank.unwrap_or(0);
            let step = reduction.transform.expect("it was asked for");
            basis = reduction.basis.split_off(nullity);
            transform = match rank {
                0 => Matrix::zeros(step.nrows(), count),
                _ => multiply(&step.submatrix(0..step.nrows(), 0..rank), &transform, control)?,
            };
            for (i, row) in step.rows().enumerate() {
                transform.row_mut(i)[first..end].clone_from_slice(&row[rank..]);
            }
            let rest = transform.split_off(nullity);
            kernel = kernel.stack(std::mem::replace(&mut transform, rest));
        }
        let relations = Relations::new(kernel, &transform, control)?;
        let gram = if basis.nrows() == 0 { Matrix::zeros(0, 0) } else { gram(&basis, control)? };
        Ok(Self {
            gram,
            transform: Rows::new(transform),
            relations,
            space: Space::Rows(Rows::new(basis)),
            denominator,
        })
    }

    fn from_integer_gram(
        given: Matrix<Integer>,
        denominator: Integer,
        control: &Control,
    ) -> Result<Self, LatticeError> {
        let (n, reduction) =
            (given.nrows(), lll_gram(&given, &LllOptions::default().with_transform(true), control)?);
        reduction.stopped.map_or(Ok(()), Err)?;
        let nullity = n - reduction.rank.unwrap_or(0);
        let mut kernel = reduction.transform.expect("it was asked for");
        let transform = kernel.split_off(nullity);
        Ok(Self {
            gram: reduction.gram.submatrix(nullity..n, nullity..n),
            relations: Relations::new(kernel, &transform, control)?,
            transform: Rows::new(transform),
            space: Space::Gram(Rows::new(given)),
            denominator,
        })
    }

    pub(super) fn scaled(&self, target: Option<&[Rational]>) -> Result<Scaled<'_>, LatticeError> {
        let (divisor, dimension) = match &self.space {
            Space::Rows(basis) => ((&self.denominator).square(), basis.matrix.ncols()),
            Space::Gram(given) => (self.denominator.clone(), given.matrix.ncols()),
        };
        let Some(target) = target else {
            return Ok(Scaled { lattice: self, gram: self.gram.clone(), divisor });
        };
        if target.len() != dimension {
            return Err(LatticeError::TargetLength { found: target.len(), expected: dimension });
        }
        let unit = if let Space::Rows(_) = self.space { &self.denominator } else { &Integer::ONE };
        let negated = Matrix::from_fn(1, dimension, |_, j| -&target[j] * Rational::from(unit));
        let (negated, scale) = Rational::clear_denominators(&negated);
        let (negated, scale) = (negated.row(0), Integer::from(scale));
        let (rows, dual) = match &self.space {
            Space::Rows(basis) => (&basis.matrix, negated.to_vec()),
            Space::Gram(given) => (&self.transform.matrix, given.combine(negated)),
        };
        let mut last: Vec<Integer> = rows.rows().map(|row| dot(row, &dual) * &scale).collect();
        last.push(dot(negated, &dual));
        let (n, square) = (self.rank(), scale.square());
        let entry = |i: usize, j: usize| {
            if i.max(j) == n { last[i.min(j)].clone() } else { &self.gram[(i, j)] * &square }
        };
        Ok(Scaled { lattice: self, gram: Matrix::from_fn(n + 1, n + 1, entry), divisor: divisor * square })
    }
}

impl Scaled<'_> {
    /// The greatest value within a squared radius.
    pub fn bound(&self, squared_radius: &Rational) -> Result<Integer, LatticeError> {
        if *squared_radius < 0u8 {
            return Err(LatticeError::OptionOutOfRange { what: "the squared radius", allowed: "at least 0" });
        }
        let numerator = Integer::from(squared_radius.numerator_ref()) * &self.divisor;
        Ok(numerator.div_round(Integer::from(squared_radius.denominator_ref()), RoundingMode::Floor).0)
    }

    /// `point` in the caller's terms. Without a target, its first non-zero entry is made positive.
    pub fn vector(&self, point: Point, proved: bool, stopped: Option<Stop>) -> Vector {
        let Lattice { transform, relations, space, denominator, .. } = self.lattice;
        let x = &point.x[..self.lattice.rank()];
        let mut coordinates = transform.combine(x);
        relations.iter().for_each(|relations| relations.shorten(&mut coordinates));
        let (mut entries, denominator) = match space {
            Space::Rows(basis) => (basis.combine(x), denominator),
            Space::Gram(_) => (coordinates.clone(), &Integer::ONE),
        };
        if x.len() == self.gram.nrows() && entries.iter().find(|x| **x != 0).is_some_and(|x| *x < 0) {
            entries.iter_mut().chain(&mut coordinates).for_each(|x| *x = -std::mem::take(x));
        }
        let over = |x: Integer, divisor: &Integer| {
            if *divisor == 1 { Rational::from(x) } else { Rational::from_integers_ref(&x, divisor) }
        };
        let entries = entries.into_iter().map(|x| over(x, denominator)).collect();
        Vector { entries, coordinates, squared_distance: over(point.value, &self.divisor), proved, stopped }
    }
}
