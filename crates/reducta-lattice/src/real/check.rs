//! Proofs and refutations that real vectors are reduced.

use std::cmp::Ordering;

use malachite::base::num::basic::traits::One;
use reducta_arith::ball::Numbers;
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::gso::Gso;
use super::rounded::{Distortion, Rounded};
use super::view::{Outcome, View};
use super::{Doubt, RealLattice};
use crate::certificate::{LllParameters, Violation, first_violation, first_violation_gram};
use crate::error::LatticeError;

/// A margin below 2 to this power would only lengthen the parameters.
const LEAST_MARGIN_BITS: i64 = -40;

/// What is known of whether real vectors are zero vectors followed by a reduced basis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RealVerdict {
    /// They are proved to be.
    Reduced,
    /// They are proved not to be. An earlier condition may be undecided.
    Violated(Violation),
    /// No condition is proved to fail, and all hold for the vectors before `row`.
    #[non_exhaustive]
    Undecided {
        /// The first vector with an undecided condition, from 0.
        row: usize,
        /// Why it is undecided.
        doubt: Doubt,
    },
}

impl RealLattice {
    /// Proves or refutes that the vectors are reduced. A condition that holds with equality is met.
    pub fn check(&self, parameters: &LllParameters, control: &Control) -> Result<RealVerdict, LatticeError> {
        let (view, n) = (self.view(&[], control), self.matrix.nrows());
        let (scale, mut zeros) = (view.first_precision()?.scale, 0);
        while zeros < n && view.is_zero(zeros, scale)? {
            zeros += 1;
        }
        let image = view.rounded(scale)?.part(zeros..n);
        let rows = Matrix::identity(n).split_off(zeros);
        // Measuring an unreduced basis may take long, and the balls stop at its first violation.
        let is_promising = meets(&image, parameters, control)?;
        let distortion = if is_promising { image.distortion(control)? } else { None };
        Ok(match view.judge(&rows, &image, distortion.as_ref(), parameters) {
            Ok(RealVerdict::Violated(violation)) => RealVerdict::Violated(violation.after_rows(zeros)),
            Ok(RealVerdict::Undecided { row, doubt }) => RealVerdict::Undecided { row: row + zeros, doubt },
            Err(LatticeError::Indefinite { row }) => {
                return Err(LatticeError::Indefinite { row: row + zeros });
            }
            other => other?,
        })
    }
}

/// Whether the midpoints are reduced.
fn meets(image: &Rounded, parameters: &LllParameters, control: &Control) -> Outcome<bool> {
    let find = if image.is_gram { first_violation_gram } else { first_violation };
    match find(&image.middle, parameters, control) {
        Err(LatticeError::Indefinite { .. }) => Ok(false),
        found => Ok(found?.is_none()),
    }
}

impl View<'_> {
    /// Whether a row of the matrix is proved to be zero.
    pub(super) fn is_zero(&self, row: usize, scale: i64) -> Outcome<bool> {
        for index in row * self.ncols..(row + 1) * self.ncols {
            if self.numbers.sign(&|x| x.get(index), scale)? != Some(Ordering::Equal) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Judges the combinations `rows` of the vectors, which `image` encloses with that `distortion`.
    pub(super) fn judge(
        &self,
        rows: &Matrix<Integer>,
        image: &Rounded,
        distortion: Option<&Distortion>,
        parameters: &LllParameters,
    ) -> Outcome<RealVerdict> {
        if let Some(distortion) = distortion.filter(|distortion| distortion.rho <= -2)
            && meets(
                image,
                &parameters.with_margin(&(Rational::ONE << distortion.rho.max(LEAST_MARGIN_BITS))),
                self.control,
            )?
        {
            return Ok(RealVerdict::Reduced);
        }
        let first = image.scale + 4 * rows.nrows() as i64;
        match self.judge_by_balls(rows, first, parameters)? {
            RealVerdict::Undecided { .. } => {
                self.judge_by_balls(rows, Numbers::doubt_bits(first), parameters)
            }
            verdict => Ok(verdict),
        }
    }

    fn judge_by_balls(
        &self,
        rows: &Matrix<Integer>,
        scale: i64,
        parameters: &LllParameters,
    ) -> Outcome<RealVerdict> {
        let (mut gso, mut undecided) = (Gso::new(self, rows.clone(), scale)?, None);
        let (delta, eta) = (parameters.delta(), parameters.eta());
        while gso.advance()? {
            let row = gso.norms.len() - 1;
            self.control.report("certifying", (row as f64 / rows.nrows() as f64).powi(3));
            let mut is_decided = match gso.norm_sign(row)? {
                Some(Ordering::Less) => return Err(LatticeError::Indefinite { row }),
                Some(Ordering::Equal) => return Ok(RealVerdict::Violated(Violation::Dependent { row })),
                sign => sign.is_some(),
            };
            for earlier_row in 0..row {
                let above = gso.compare_mu(row, earlier_row, eta)?;
                let below = gso.compare_mu(row, earlier_row, &-eta)?;
                if above == Some(Ordering::Greater) || below == Some(Ordering::Less) {
                    let mu = gso.mu[row][earlier_row].to_f64();
                    return Ok(RealVerdict::Violated(Violation::Size { row, earlier_row, mu }));
                }
                is_decided &= above.is_some() && below.is_some();
            }
            let lovasz = if row > 0 { gso.compare_lovasz(row, delta)? } else { Some(Ordering::Greater) };
            if lovasz == Some(Ordering::Less) {
                let ratio = gso.lovasz_sides(row, delta)[0].divide(&gso.norms[row - 1]);
                let delta = ratio.expect("the norm is positive").to_f64();
                return Ok(RealVerdict::Violated(Violation::Lovasz { row, delta }));
            }
            undecided = undecided.or((!is_decided || lovasz.is_none()).then_some(row));
        }
        let undecided = undecided.or((gso.norms.len() < rows.nrows()).then_some(gso.norms.len()));
        Ok(undecided.map_or(RealVerdict::Reduced, |row| RealVerdict::Undecided { row, doubt: self.tie() }))
    }
}
