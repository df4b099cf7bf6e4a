//! A basis with its exact Gram–Schmidt data, and the steps that change the two together.
//!
//! A rational basis is scaled to integers, which changes no μ and so no step.

use std::marker::PhantomData;

use malachite::base::num::arithmetic::traits::Pow;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational, Stop};

use crate::basis::{Entry, Vectors, require_symmetric, subtract_row};
use crate::error::LatticeError;
use crate::gso::IntegralGso;
use crate::lll::Reduction;

/// One change to a basis. Vectors are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Vector `k` loses `by` times vector `l`.
    Reduce {
        /// The vector that changes.
        k: usize,
        /// An earlier vector.
        l: usize,
        /// The integer nearest to μₖₗ.
        by: Integer,
    },
    /// Vectors `k` − 1 and `k` change places.
    Swap {
        /// The later of the two.
        k: usize,
    },
}

/// What the algorithm of 1982 is doing, for a trace that says why. Vectors are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The input is orthogonalised, and nothing has changed yet.
    Start,
    /// μₖₗ is about to be rounded, and that multiple subtracted.
    Round {
        /// The vector that will change.
        k: usize,
        /// An earlier vector.
        l: usize,
    },
    /// Lovász's condition was tested. A swap follows unless it holds.
    Test {
        /// The later of the two vectors.
        k: usize,
        /// Whether it holds.
        holds: bool,
    },
    /// The basis has changed.
    Step(&'a Step),
}

/// A reduction in progress. Each view is computed when it is asked for.
#[derive(Debug)]
pub struct State<T> {
    pub(super) scaled: Scaled,
    entry: PhantomData<T>,
}

/// A [`State`] in integers. The algorithms see only this, so they are compiled once for all entries.
#[derive(Debug)]
pub(super) struct Scaled {
    /// The basis or the Gram matrix, times `denominator`.
    pub integers: Matrix<Integer>,
    pub gso: IntegralGso,
    pub denominator: Natural,
    is_gram: bool,
    transform: Option<Matrix<Integer>>,
}

/// A state together with the closure that hears of its steps.
pub(super) trait Traced {
    fn scaled(&mut self) -> &mut Scaled;

    fn announce(&mut self, event: Event<'_>);
}

impl<T, F: FnMut(Event<'_>, &State<T>)> Traced for (&mut State<T>, F) {
    fn scaled(&mut self) -> &mut Scaled {
        &mut self.0.scaled
    }

    fn announce(&mut self, event: Event<'_>) {
        self.1(event, self.0);
    }
}

/// Hands `on_step` only the events that are steps.
pub(super) fn steps_only<T>(mut on_step: impl FnMut(&Step, &State<T>)) -> impl FnMut(Event<'_>, &State<T>) {
    move |event, state| {
        if let Event::Step(step) = event {
            on_step(step, state);
        }
    }
}

impl<T: Entry> State<T> {
    /// The basis, or its Gram matrix if the lattice was given as one.
    pub fn matrix(&self) -> Matrix<T> {
        T::restore_denominator(self.scaled.integers.clone(), &self.scaled.denominator)
    }

    /// The coefficients μᵢⱼ, as a lower triangular matrix with ones on the diagonal.
    pub fn mu(&self) -> Matrix<Rational> {
        self.scaled.mu()
    }

    /// The |b*ᵢ|².
    pub fn squared_norms(&self) -> Vec<Rational> {
        self.scaled.squared_norms()
    }

    /// μᵢⱼ, with ones on the diagonal and zeros above it.
    pub fn coefficient(&self, i: usize, j: usize) -> Rational {
        if j < i { self.scaled.gso.mu(i, j) } else { Rational::from(i == j) }
    }

    /// |b*ₖ|² + μ²·|b*ₖ₋₁|² and δ·|b*ₖ₋₁|², for 0 < `k`. Lovász's condition says that the first is not less.
    pub fn lovasz_sides(&self, k: usize, delta: &Rational) -> [Rational; 2] {
        let earlier = self.scaled.gso.squared_norm(k - 1) / self.scaled.squared_scale();
        let (above, below) = self.scaled.gso.lovasz_ratio(k);
        [Rational::from_integers(above, below) * &earlier, delta * earlier]
    }

    /// The product D of the Gram determinants d₁, …, dₙ₋₁. Each swap multiplies it by less than δ.
    pub fn potential(&self) -> Rational {
        let n = self.scaled.gso.len();
        let product: Integer = (1..n).map(|k| self.scaled.gso.determinant(k)).product();
        Rational::from(product) / self.scaled.squared_scale().pow((n * n.saturating_sub(1) / 2) as u64)
    }

    /// Takes the input in. Call [`Scaled::orthogonalise`] before any step.
    pub(super) fn new(matrix: &Matrix<T>, is_gram: bool, transform: bool) -> Result<Self, LatticeError> {
        if is_gram {
            require_symmetric(matrix)?;
        }
        // This also keeps the transform no larger than the input.
        if matrix.nrows() > matrix.ncols() {
            return Err(LatticeError::DependentRows { row: None });
        }
        let (integers, denominator) = T::clear_denominators(matrix);
        Ok(Self {
            scaled: Scaled::new(integers.into_owned(), denominator, is_gram, transform),
            entry: PhantomData,
        })
    }

    /// The rows reached. A stop is no error here, because every step leaves a basis.
    pub(super) fn finish(self, run: Result<(), LatticeError>) -> Result<Reduction<T>, LatticeError> {
        let stopped = match run {
            Ok(()) => None,
            Err(LatticeError::Stopped(stop)) => Some(stop),
            Err(error) => return Err(error),
        };
        let Scaled { integers, denominator, transform, .. } = self.scaled;
        let rank = stopped.is_none().then_some(integers.nrows());
        Ok(Reduction { basis: integers, transform, rank, stopped }.over(&denominator))
    }
}

impl Scaled {
    fn new(integers: Matrix<Integer>, denominator: Natural, is_gram: bool, transform: bool) -> Self {
        let transform = transform.then(|| Matrix::identity(integers.nrows()));
        Self { integers, gso: IntegralGso::default(), denominator, is_gram, transform }
    }

    fn mu(&self) -> Matrix<Rational> {
        let n = self.gso.len();
        Matrix::from_fn(n, n, |i, j| if j < i { self.gso.mu(i, j) } else { Rational::from(i == j) })
    }

    fn squared_norms(&self) -> Vec<Rational> {
        let scale = self.squared_scale();
        (0..self.gso.len()).map(|i| self.gso.squared_norm(i) / &scale).collect()
    }

    pub(super) fn orthogonalise(&mut self, control: &Control) -> Result<(), LatticeError> {
        let n = self.integers.nrows();
        for i in 0..n {
            control.report("orthogonalising", (i as f64 / n as f64).powi(4));
            let products: Result<Vec<_>, Stop> =
                (0..=i).map(|j| control.check().map(|()| self.vectors().product(i, j))).collect();
            self.gso.push(&products?, control)?;
            if !self.gso.is_definite() {
                return Err(self.gso.fault(self.vectors(), control)?);
            }
        }
        Ok(())
    }

    pub(super) fn vectors(&self) -> Vectors<'_> {
        if self.is_gram { Vectors::Gram(&self.integers) } else { Vectors::Rows(&self.integers) }
    }

    /// The factor by which scaling has multiplied the inner products.
    pub(super) fn squared_scale(&self) -> Rational {
        self.vectors().squared_scale(&self.denominator).into()
    }
}

impl dyn Traced + '_ {
    /// Reduces vector `k` by vector `l` if |μₖₗ| > 1/2.
    pub fn reduce(&mut self, k: usize, l: usize, control: &Control) -> Result<(), Stop> {
        let gso = &self.scaled().gso;
        if gso.lambda(k, l).unsigned_abs_ref() << 1u8 <= *gso.determinant(l + 1) {
            return Ok(());
        }
        control.check()?;
        self.announce(Event::Round { k, l });
        let Scaled { integers, gso, is_gram, transform, .. } = self.scaled();
        let by = gso.rounded_mu(k, l);
        gso.subtract(k, l, &by);
        subtract_row(integers, k, l, &by);
        if *is_gram {
            for i in 0..integers.nrows() {
                let change = &by * &integers[(i, l)];
                integers[(i, k)] -= change;
            }
        }
        if let Some(transform) = transform {
            subtract_row(transform, k, l, &by);
        }
        self.announce(Event::Step(&Step::Reduce { k, l, by }));
        Ok(())
    }

    pub fn swap(&mut self, k: usize) {
        let Scaled { integers, gso, is_gram, transform, .. } = self.scaled();
        gso.swap(k);
        integers.swap_rows(k - 1, k);
        if *is_gram {
            (0..integers.nrows()).for_each(|i| integers.row_mut(i).swap(k - 1, k));
        }
        if let Some(transform) = transform {
            transform.swap_rows(k - 1, k);
        }
        self.announce(Event::Step(&Step::Swap { k }));
    }
}
