//! The measures of a real basis: those of a rounded copy, with each bound widened by what the rounding changed.

use malachite::base::num::basic::traits::One;
use reducta_arith::ball::{Ball, Decimal, Numbers};
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};

use super::view::{Outcome, View};
use super::{Doubt, RealLattice};
use crate::error::LatticeError;
use crate::inspect::{InspectOptions, Inspection, inspect_scaled};

/// For exact numbers, ρ is below 2 to this power, and so below the last digit of any measure.
const SHARP_BITS: i64 = -60;
/// A Gram determinant above 2 to this power is given only by its logarithm. A documented limit.
const MAX_DETERMINANT_BITS: f64 = 200.0;

/// The result of [`RealLattice::inspect`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RealInspection {
    /// The measures, with no exact Gram determinant. The bounds among them hold for the real basis.
    pub inspection: Inspection,
    /// det², unless it is above 2²⁰⁰ or would cost more than a reduction.
    pub gram_determinant: Option<Decimal>,
}

impl RealLattice {
    /// Measures the basis. Zero rows are passed over, and the others must be independent.
    pub fn inspect(&self, control: &Control) -> Result<RealInspection, LatticeError> {
        let view = self.view(&[], control);
        let (reduced, mut kept) = (view.reduced()?, Vec::new());
        for row in 0..view.nrows {
            kept.extend((!view.is_zero(row, reduced.scale)?).then_some(row));
        }
        match reduced.basis()? {
            (basis, None) if basis.nrows() < kept.len() => Err(LatticeError::DependentRows { row: None }),
            (basis, Some(doubt)) if basis.nrows() < kept.len() => Err(LatticeError::Undecided(doubt)),
            _ => view.inspect(&Matrix::identity(view.nrows).select_rows(&kept), reduced.scale),
        }
    }

    /// Measures the basis that [`lll`](Self::lll) finds with the default parameters.
    pub fn inspect_reduced(&self, control: &Control) -> Result<RealInspection, LatticeError> {
        let view = self.view(&[], control);
        let reduced = view.reduced()?;
        view.inspect(&reduced.basis()?.0, reduced.scale)
    }
}

impl View<'_> {
    /// The combinations `rows` are independent, so exact ones have a small distortion at some precision.
    fn inspect(&self, rows: &Matrix<Integer>, scale: i64) -> Outcome<RealInspection> {
        if rows.nrows() == 0 {
            return Err(LatticeError::RankZero);
        }
        let (mut scale, mut wanted, mut tries) = (scale.max(0), SHARP_BITS, 0);
        loop {
            let image = self.rounded(scale)?.transformed(rows, self.control)?;
            let (distortion, is_last) = (image.distortion(self.control)?, !self.is_exact && tries >= 2);
            tries += 1;
            let Some(distortion) = distortion.filter(|found| found.rho <= wanted || is_last) else {
                if is_last {
                    return Err(LatticeError::Undecided(Doubt::TooFewDigits));
                }
                scale += scale / 2 - wanted;
                continue;
            };
            let denominator = Natural::ONE << scale;
            let mut inspection =
                inspect_scaled(image.vectors(), &denominator, &InspectOptions::default(), self.control)?;
            inspection.widen(&distortion.epsilon(), &distortion.rho());
            let size = 2.0 * inspection.profile.iter().sum::<f64>();
            let Some(middle) = inspection.gram_determinant.take().filter(|_| size <= MAX_DETERMINANT_BITS)
            else {
                return Ok(RealInspection { inspection, gram_determinant: None });
            };
            // The form lies between 1 − ε and 1 + ε times that of the copy.
            let precision = (-distortion.epsilon + 64) as u64;
            let factor =
                Ball::rational(&Rational::ONE, precision).widened(&Ball::dyadic(1, distortion.epsilon));
            let determinant = &Ball::rational(&middle, precision) * &factor.pow(rows.nrows() as u32);
            let places = self.places_of(&determinant);
            let missing = determinant.log2_radius() + Numbers::accuracy_for(places);
            if missing <= 0 || !self.is_exact {
                return Ok(RealInspection {
                    inspection,
                    gram_determinant: Some(determinant.supported_decimal(places)),
                });
            }
            (scale, wanted) = (scale + missing + 8, wanted.min(distortion.rho - missing));
        }
    }
}
