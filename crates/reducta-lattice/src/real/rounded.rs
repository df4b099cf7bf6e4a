//! Real vectors in fixed point, and a bound on what the rounding does to their geometry.
//! See "Real bases" in docs/proofs.md.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::Ball;
use reducta_arith::float::split;
use reducta_arith::product::{congruence, gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};

use crate::basis::Vectors;
use crate::certificate::measure::of_vectors;

/// Covers the roundings of a logarithm, and of a sum of powers.
const LOG_SLACK: f64 = 1.0 / 4096.0;

/// Each entry is (`middle` ± `radii`)·2^−`scale`.
#[derive(Clone)]
pub struct Rounded {
    pub middle: Matrix<Integer>,
    pub radii: Matrix<Integer>,
    pub scale: i64,
    pub is_gram: bool,
}

/// How far the real vectors are from their midpoints. All are logarithms to base 2.
pub struct Distortion {
    /// At least ε ≤ 1/16. Every combination has a squared length within 1 ± ε times that of its midpoint.
    pub epsilon: i64,
    /// At least ρ, which bounds the change of every μ, and covers that of Lovász's ratios.
    pub rho: i64,
    /// At most the least |b*ᵢ| of the midpoints, in their own units.
    pub shortest: f64,
}

impl Distortion {
    pub fn epsilon(&self) -> Rational {
        Rational::ONE << self.epsilon
    }

    pub fn rho(&self) -> Rational {
        Rational::ONE << self.rho
    }
}

impl Rounded {
    pub fn vectors(&self) -> Vectors<'_> {
        if self.is_gram { Vectors::Gram(&self.middle) } else { Vectors::Rows(&self.middle) }
    }

    pub fn ball(&self, i: usize, j: usize) -> Ball {
        let (middle, radius) = (&self.middle[(i, j)], self.radii[(i, j)].unsigned_abs_ref());
        Ball::new(middle.clone(), radius.clone(), -self.scale, middle.significant_bits() + 64)
    }

    /// Whether a row may be zero.
    pub fn may_vanish(&self, i: usize) -> bool {
        self.middle.row(i).iter().zip(self.radii.row(i)).all(|(x, radius)| x.unsigned_abs_ref() <= radius)
    }

    /// The combinations `rows` of the vectors.
    pub fn transformed(&self, rows: &Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let apply = if self.is_gram { congruence } else { multiply };
        let radii = apply(&rows.map(|x| x.abs()), &self.radii, control)?;
        Ok(Self { middle: apply(rows, &self.middle, control)?, radii, ..*self })
    }

    pub fn part(&self, rows: Range<usize>) -> Self {
        let columns = if self.is_gram { rows.clone() } else { 0..self.middle.ncols() };
        let [middle, radii] = [&self.middle, &self.radii].map(|x| x.submatrix(rows.clone(), columns.clone()));
        Self { middle, radii, ..*self }
    }

    /// The inner products.
    pub fn gram(self, control: &Control) -> Result<Self, Stop> {
        if self.is_gram {
            return Ok(self);
        }
        let n = self.middle.nrows();
        let mixed = multiply(&self.middle.map(|x| x.abs()), &self.radii.transpose(), control)?;
        let small = gram(&self.radii, control)?;
        let radii = Matrix::from_fn(n, n, |i, j| &mixed[(i, j)] + &mixed[(j, i)] + &small[(i, j)]);
        Ok(Self { middle: gram(&self.middle, control)?, radii, scale: 2 * self.scale, is_gram: true })
    }

    /// The greatest radius in a row, and at least 1.
    pub fn radius_of(&self, i: usize) -> Integer {
        self.radii.row(i).iter().chain([&Integer::ONE]).max().cloned().unwrap_or_default()
    }

    /// The distortion, if it is small enough to prove that the real vectors are independent.
    pub fn distortion(&self, control: &Control) -> Result<Option<Distortion>, Stop> {
        let Some(measured) = of_vectors(self.vectors(), control)? else { return Ok(None) };
        let heights: Vec<f64> = measured.profile.iter().map(|x| x - measured.error - LOG_SLACK).collect();
        let lengths = self.vectors().exponents();
        // log₂ yᵢ, where yᵢ = eᵢ + Σ |μᵢⱼ|·yⱼ bounds the errors that reach b*ᵢ.
        let mut reach: Vec<f64> = Vec::new();
        let (mut shortest, mut rise) = (f64::INFINITY, 0.0f64);
        for (i, &length) in lengths.iter().enumerate() {
            let (mantissa, shift) = split(&self.radius_of(i));
            let radius = mantissa.log2() + shift as f64;
            let own =
                if self.is_gram { radius / 2.0 } else { radius + (self.middle.ncols() as f64).log2() / 2.0 };
            let inherited = (0..i).map(|j| {
                let mu = measured.mu[(i, j)].abs();
                (mu + 2.0 * measured.error * mu.max(1.0)).log2().min(length as f64 - heights[j]) + reach[j]
            });
            reach.push(log2_of_sum(inherited.chain([own]).collect()));
            rise = rise.max(length as f64 - shortest);
            shortest = shortest.min(heights[i]);
        }
        let squares = log2_of_sum(reach.iter().zip(&heights).map(|(y, height)| 2.0 * (y - height)).collect());
        // With φ² that sum, ε is φ² for a form, and 2φ + φ² ≤ 2.04φ for vectors.
        let epsilon = if self.is_gram { squares } else { squares / 2.0 + 1.03 };
        Ok((epsilon <= -4.0).then(|| {
            let epsilon = epsilon.max(-1e7);
            Distortion { epsilon: epsilon.ceil() as i64, rho: (epsilon + rise + 3.0).ceil() as i64, shortest }
        }))
    }
}

/// At least log₂ Σ 2^x.
fn log2_of_sum(logarithms: Vec<f64>) -> f64 {
    let top = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    top + logarithms.iter().map(|x| (x - top).exp2()).sum::<f64>().log2() + LOG_SLACK
}
