//! Reduction for a norm with shifts, and what a reduced basis tells.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::Floor;
use reducta_algebra::any::AnyPoly;
use reducta_arith::{Control, Integer, Rational, Stop};
use reducta_polylattice::any;
use reducta_polylattice::normed::{self, Request};

use super::{BasisForm, Method, PolyLatticeError, PolyMatrix, Shortening};
use crate::algebra::Polynomial;

/// The options of [`poly_reduce`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PolyReduceOptions {
    /// One for each column. By default they are 0.
    pub shifts: Option<Vec<Rational>>,
    /// What to make of the basis.
    pub form: BasisForm,
    /// The algorithm.
    pub method: Method,
    /// Whether to return the transform.
    pub transform: bool,
}

impl PolyReduceOptions {
    /// Sets [`shifts`](Self::shifts).
    #[must_use]
    pub fn with_shifts(mut self, shifts: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        self.shifts = Some(shifts.into_iter().map(Into::into).collect());
        self
    }

    /// Sets [`form`](Self::form).
    #[must_use]
    pub fn with_form(mut self, form: BasisForm) -> Self {
        self.form = form;
        self
    }

    /// Sets [`method`](Self::method).
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Sets [`transform`](Self::transform).
    #[must_use]
    pub fn with_transform(mut self, transform: bool) -> Self {
        self.transform = transform;
        self
    }
}

/// The result of [`poly_reduce`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PolyReduction {
    /// By rising length, with no zero rows. If the reduction was stopped, rows that span the lattice.
    pub basis: PolyMatrix,
    /// The lengths of the rows that are not zero.
    pub lengths: Vec<Rational>,
    /// The unimodular U for which U·input is the basis and then zero rows.
    pub transform: Option<PolyMatrix>,
    /// The lattice with its minima, or why the reduction is unfinished.
    pub lattice: Result<NormedLattice, Stop>,
    /// The sum of the input's lengths less the volume, if its rows are independent.
    pub input_defect: Option<Rational>,
    /// The most steps that [`Method::Bauch`] takes on this input, if its rows are independent.
    pub step_bound: Option<Integer>,
}

/// A lattice in a normed space, with a reduced basis.
#[derive(Clone, Debug)]
pub struct NormedLattice {
    basis: PolyMatrix,
    shifts: Vec<Rational>,
    minima: Vec<Rational>,
}

/// Reduces the lattice that the rows span, for the norm max (deg a_j + r_j).
///
/// A stop through `control` is no error: the result then still spans the lattice.
pub fn poly_reduce(
    rows: &PolyMatrix,
    options: &PolyReduceOptions,
    control: &Control,
) -> Result<PolyReduction, PolyLatticeError> {
    reduce(rows, options, control, &mut drop)
}

/// As [`poly_reduce`], passing each step of [`Method::Bauch`] or [`Method::TwoStage`] to `observe`.
pub fn poly_reduce_traced(
    rows: &PolyMatrix,
    options: &PolyReduceOptions,
    control: &Control,
    mut observe: impl FnMut(Shortening<Polynomial>),
) -> Result<PolyReduction, PolyLatticeError> {
    reduce(rows, options, control, &mut observe)
}

fn reduce(
    rows: &PolyMatrix,
    options: &PolyReduceOptions,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<Polynomial>),
) -> Result<PolyReduction, PolyLatticeError> {
    let shifts = options.shifts.clone().unwrap_or_else(|| vec![Rational::from(0); rows.ncols()]);
    let request = Request {
        shifts: &shifts,
        form: options.form,
        method: options.method,
        wants_transform: options.transform,
    };
    let field = rows.field().any().with_simd(control.simd());
    let mut observe = |step: Shortening<AnyPoly>| observe(step.map(|multiplier| rows.polynomial(multiplier)));
    let found = any::reduce(rows.any(), &request, &field, control, &mut observe)?;
    let basis = rows.with(found.basis);
    let lattice = |(refined, minima): (Option<_>, _)| {
        let basis = refined.map_or_else(|| basis.clone(), |refined| rows.with(refined));
        NormedLattice { basis, shifts: shifts.clone(), minima }
    };
    Ok(PolyReduction {
        lattice: found.minima.map(|minima| lattice((found.refined, minima))),
        basis,
        lengths: found.lengths,
        transform: found.transform.map(|transform| rows.with(transform)),
        step_bound: found
            .input_defect
            .as_ref()
            .map(|defect| normed::step_bound(defect, rows.nrows(), &shifts)),
        input_defect: found.input_defect,
    })
}

impl NormedLattice {
    /// A reduced basis, whose lengths are the minima.
    pub fn reduced_basis(&self) -> &PolyMatrix {
        &self.basis
    }

    /// The shifts of the norm.
    pub fn shifts(&self) -> &[Rational] {
        &self.shifts
    }

    /// The successive minima, rising.
    pub fn minima(&self) -> &[Rational] {
        &self.minima
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.minima.len()
    }

    /// The sum of the minima.
    pub fn volume(&self) -> Rational {
        self.minima.iter().sum()
    }

    /// The minima modulo Z, from 0 to below 1, rising.
    pub fn signature(&self) -> Vec<Rational> {
        let mut classes: Vec<_> =
            self.minima.iter().map(|minimum| minimum - Rational::from(minimum.floor())).collect();
        classes.sort();
        classes
    }

    /// The reduced basis, scaled by powers of the variable to lengths above −1 and at most 0.
    pub fn orthonormal_basis(&self) -> Result<PolyMatrix, PolyLatticeError> {
        let basis = &self.basis;
        Ok(basis.with(any::orthonormal(basis.any(), &self.minima, basis.field().any())?))
    }

    /// A basis over k of the vectors of length at most `radius`.
    pub fn ball(&self, radius: &Rational) -> Result<PolyMatrix, PolyLatticeError> {
        let ball = self.lazy_ball(radius)?;
        Ok(ball.part(0..ball.dimension(), 0..ball.ncols()))
    }

    /// As [`ball`](Self::ball), but no vector is made until it is asked for. Together they take memory quadratic in
    /// the radius.
    pub fn lazy_ball(&self, radius: &Rational) -> Result<Ball, PolyLatticeError> {
        let basis = self.basis.clone();
        Ok(Ball {
            multiples: any::ball_multiples(basis.any(), &self.minima, radius, basis.field().any())?,
            basis,
        })
    }

    /// Whether a linear map that keeps lengths takes this lattice onto `other`.
    pub fn is_isometric(&self, other: &Self) -> bool {
        self.basis.common_ring(&other.basis).is_ok() && self.minima == other.minima
    }

    /// A matrix T for which x ↦ x·T takes this lattice onto `other` and keeps the lengths in its span,
    /// if there is one.
    pub fn isometry(&self, other: &Self, control: &Control) -> Result<Option<PolyMatrix>, PolyLatticeError> {
        let ring = self.basis.common_ring(&other.basis)?;
        if self.minima != other.minima {
            return Ok(None);
        }
        let map =
            any::isometry(self.basis.any(), &self.shifts, other.basis.any(), ring.field().any(), control)?;
        Ok(Some(ring.with(map)))
    }
}

/// Whether the rows are independent and reduced for the shifts.
pub fn is_reduced(
    rows: &PolyMatrix,
    shifts: &[Rational],
    control: &Control,
) -> Result<bool, PolyLatticeError> {
    any::is_reduced(rows.any(), shifts, rows.field().any(), control)
}

/// Whether x ↦ x·matrix keeps the length of every vector of the space with these shifts.
pub fn is_isometry(
    matrix: &PolyMatrix,
    shifts: &[Rational],
    control: &Control,
) -> Result<bool, PolyLatticeError> {
    any::is_isometry(matrix.any(), shifts, matrix.field().any(), control)
}

/// A basis over k of the vectors of a lattice up to some length.
#[derive(Clone, Debug)]
pub struct Ball {
    basis: PolyMatrix,
    /// Each vector as a row of `basis` and a power of the variable.
    multiples: Vec<(usize, i64)>,
}

impl Ball {
    /// The number of its vectors.
    pub fn dimension(&self) -> usize {
        self.multiples.len()
    }

    /// One of them, as a matrix of one row.
    ///
    /// # Panics
    /// If `index` is not below the dimension.
    pub fn vector(&self, index: usize) -> PolyMatrix {
        self.part(index..index + 1, 0..self.ncols())
    }

    pub(crate) fn ncols(&self) -> usize {
        self.basis.ncols()
    }

    pub(crate) fn part(&self, vectors: Range<usize>, columns: Range<usize>) -> PolyMatrix {
        self.basis.with(any::multiples(
            self.basis.any(),
            &self.multiples[vectors],
            columns,
            self.basis.field().any(),
        ))
    }
}
