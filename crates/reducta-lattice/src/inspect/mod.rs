//! The numbers by which to judge a basis: its volume, its profile and how reduced it is.
//!
//! Everything follows from the |b*ᵢ| and the μᵢⱼ. They are found exactly when the basis is small or
//! has a structure that needs no elimination, and are otherwise measured with proved error bounds, at
//! the cost of one floating-point factorisation. Whatever is called a bound is rounded outwards.

mod logarithm;
mod magnitude;
mod shape;
mod structure;

use std::f64::consts::PI;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor, Nearest};
use reducta_arith::{Control, Matrix, Natural, Rational, Stop};

use logarithm::{log2, log2_length};
pub use magnitude::Magnitude;
use shape::Shape;

use crate::basis::{Entry, Vectors, require_symmetric};
use crate::certificate::measure::sum_of_logarithms;
use crate::error::LatticeError;
use crate::gso::slope;
use crate::linear::determinant;

/// When [`inspect`] gives the Gram determinant exactly. It always gives its logarithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExactDeterminant {
    /// Only if it has no more than about 60 digits, once denominators are cleared.
    IfShort,
    /// Unless it would cost more than a reduction of such a lattice.
    #[default]
    IfCheap,
    /// Whatever it costs.
    Always,
}

/// What [`inspect`] should compute.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InspectOptions {
    /// When to give the exact Gram determinant.
    pub exact_determinant: ExactDeterminant,
}

impl InspectOptions {
    /// Sets [`exact_determinant`](Self::exact_determinant).
    #[must_use]
    pub fn with_exact_determinant(mut self, exact_determinant: ExactDeterminant) -> Self {
        self.exact_determinant = exact_determinant;
        self
    }
}

/// The result of [`inspect`], for a basis b₁, …, bₙ of a lattice with determinant det.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inspection {
    /// n, the number of rows that are not zero.
    pub rank: usize,
    /// det², exactly, if [`InspectOptions::exact_determinant`] calls for it.
    pub gram_determinant: Option<Rational>,
    /// det = ∏|b*ᵢ|, the volume of a fundamental cell.
    pub determinant: Magnitude,
    /// The |bᵢ|.
    pub lengths: Vec<Magnitude>,
    /// The log₂|b*ᵢ|.
    pub profile: Vec<f64>,
    /// The slope of the least-squares line through the profile, in bits per index; 0 in rank 1.
    pub slope: f64,
    /// ∏|bᵢ| / det, which is 1 for an orthogonal basis and otherwise greater.
    pub orthogonality_defect: Magnitude,
    /// (|b₁| / det^(1/n))^(1/n).
    pub root_hermite_factor: Magnitude,
    /// The radius of a ball of volume det. It is a heuristic estimate of λ₁, and no bound.
    pub gaussian_heuristic: Magnitude,
    /// A proved lower bound on λ₁: the least |b*ᵢ|.
    pub lambda1_lower_bound: Magnitude,
    /// A proved upper bound on λ₁: the length of the shortest row, or Minkowski's bound if that is less.
    pub lambda1_upper_bound: Magnitude,
    /// Minkowski's upper bound on λ₁, √n·det^(1/n).
    pub minkowski_bound: Magnitude,
    /// The greatest δ ≤ 1 for which Lovász's condition holds throughout, rounded down.
    pub delta: Magnitude,
    /// The greatest |μᵢⱼ|, rounded up. Above 10³⁰⁸ it may be a loose bound.
    pub eta: Magnitude,
}

impl Inspection {
    /// Makes the bounds hold for a basis whose squared lengths differ by a part ε ≤ 1/16, and whose μ differ by ρ.
    pub(crate) fn widen(&mut self, epsilon: &Rational, rho: &Rational) {
        let one = Rational::from(1u8);
        let scaled = |x: Magnitude, factor: Rational, rounding| {
            Magnitude::root(&(x.to_rational() * factor), 1, rounding)
        };
        self.lambda1_lower_bound = scaled(self.lambda1_lower_bound, &one - epsilon, Floor);
        self.lambda1_upper_bound = scaled(self.lambda1_upper_bound, &one + epsilon, Ceiling);
        self.minkowski_bound = scaled(self.minkowski_bound, &one + epsilon, Ceiling);
        if self.rank > 1 {
            self.delta = scaled(self.delta, one - (epsilon << 2u8), Floor);
            self.eta = Magnitude::root(&(self.eta.to_rational() + rho), 1, Ceiling);
        }
    }
}

/// Measures a basis. Zero rows are passed over, and the others must be independent.
pub fn inspect<T: Entry>(
    rows: &Matrix<T>,
    options: &InspectOptions,
    control: &Control,
) -> Result<Inspection, LatticeError> {
    let (integers, denominator) = T::clear_denominators(rows);
    inspect_scaled(Vectors::Rows(&integers), &denominator, options, control)
}

/// [`inspect`] for the vectors of a Gram matrix. Zero rows are passed over, and the rest must be positive
/// definite.
pub fn inspect_gram<T: Entry>(
    gram: &Matrix<T>,
    options: &InspectOptions,
    control: &Control,
) -> Result<Inspection, LatticeError> {
    require_symmetric(gram)?;
    let (integers, denominator) = T::clear_denominators(gram);
    inspect_scaled(Vectors::Gram(&integers), &denominator, options, control)
}

/// Inspects vectors whose matrix has been multiplied by `denominator`.
pub(crate) fn inspect_scaled(
    vectors: Vectors<'_>,
    denominator: &Natural,
    options: &InspectOptions,
    control: &Control,
) -> Result<Inspection, LatticeError> {
    let nonzero = vectors.nonzero();
    if nonzero.is_empty() {
        return Err(LatticeError::RankZero);
    }
    vectors.with_places(&nonzero, |basis| {
        let mut shape = match Shape::of(basis, control) {
            Err(LatticeError::Indefinite { row }) => Err(LatticeError::Indefinite { row: nonzero[row] }),
            found => found?.ok_or(LatticeError::DependentRows { row: None }),
        }?;
        let exact = exact_determinant(basis, &mut shape, options, control)?;
        Ok(summarise(basis, denominator, &shape, exact))
    })
}

/// The Gram determinant, if the options call for it.
fn exact_determinant(
    basis: Vectors<'_>,
    shape: &mut Shape,
    options: &InspectOptions,
    control: &Control,
) -> Result<Option<Natural>, Stop> {
    let log2_gram = 2.0 * sum_of_logarithms(&shape.profile);
    match (options.exact_determinant, shape.gram_determinant.take()) {
        (ExactDeterminant::IfShort, _) if log2_gram > 200.0 => Ok(None),
        (_, Some(known)) => Ok(Some(known)),
        (when, None) => {
            let log2_bound = log2_gram + 2.0 * shape.error * basis.count() as f64;
            determinant::gram_determinant(basis, log2_bound, when == ExactDeterminant::Always, control)
        }
    }
}

/// `basis`, `shape` and `exact` belong to the lattice scaled by `denominator`.
/// See "The bounds of inspect" in docs/proofs.md.
fn summarise(basis: Vectors<'_>, denominator: &Natural, shape: &Shape, exact: Option<Natural>) -> Inspection {
    let rank = basis.count();
    let n = rank as f64;
    let scale = Rational::from(basis.squared_scale(denominator));
    let log2_scale = log2(&scale) / 2.0;
    let profile: Vec<f64> = shape.profile.iter().map(|x| x - log2_scale).collect();
    let lengths: Vec<f64> = (0..rank).map(|i| log2_length(basis, i) - log2_scale).collect();

    // Each of these logarithms, and each mean of them, is off by at most `error`.
    let largest = profile.iter().chain(&lengths).fold(1.0, |largest, x| x.abs().max(largest));
    let rounding = (largest + log2_scale) * 4.0 * f64::EPSILON;
    let (mean, error) = match &exact {
        Some(exact) => (log2(&Rational::from(exact)) / (2.0 * n) - log2_scale, rounding),
        None => (profile.iter().sum::<f64>() / n, shape.error + rounding * n),
    };
    let estimate = |log2: f64, error: f64| Magnitude::from_log2(log2, error, Nearest);

    let shortest = (0..rank).min_by(|i, j| lengths[*i].total_cmp(&lengths[*j]));
    let shortest =
        shortest.map(|i| Rational::from(basis.product(i, i)) / &scale).expect("the rank is positive");
    let shortest = Magnitude::root(&shortest, 2, Ceiling);
    let minkowski_bound = Magnitude::from_log2(mean + n.log2() / 2.0, error, Ceiling);
    Inspection {
        rank,
        gram_determinant: exact.map(|exact| Rational::from(exact) / (&scale).pow(rank as u64)),
        determinant: estimate(mean * n, error * n),
        slope: slope(&profile),
        orthogonality_defect: estimate((lengths.iter().sum::<f64>() - mean * n).max(0.0), 2.0 * error * n),
        root_hermite_factor: estimate((lengths[0] - mean) / n, 2.0 * error / n),
        gaussian_heuristic: estimate(mean - log2_unit_ball(rank) / n, error),
        lambda1_lower_bound: Magnitude::root(&(shape.least_squared_norm() / scale), 2, Floor),
        lambda1_upper_bound: shortest.min(minkowski_bound),
        minkowski_bound,
        delta: Magnitude::root(&shape.delta(), 1, Floor),
        eta: Magnitude::root(&shape.eta, 1, Ceiling),
        lengths: lengths.iter().map(|length| estimate(*length, rounding)).collect(),
        profile,
    }
}

/// The volume is 1 in dimension 0, 2 in dimension 1, and gains a factor 2π/k from k − 2 to k.
fn log2_unit_ball(dimension: usize) -> f64 {
    let factors = (2..=dimension).rev().step_by(2).map(|k| (2.0 * PI / k as f64).log2());
    factors.sum::<f64>() + (dimension % 2) as f64
}
