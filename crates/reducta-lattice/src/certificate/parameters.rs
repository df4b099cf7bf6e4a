//! The pair (δ, η) that says what "reduced" means.

use reducta_arith::float::ratio;
use reducta_arith::{Integer, Rational};

use crate::error::LatticeError;

/// A basis is (δ, η)-reduced if every |μᵢⱼ| ≤ η and |b*ᵢ|² ≥ (δ − μ²ᵢ,ᵢ₋₁)·|b*ᵢ₋₁|².
///
/// The default is (0.99, 0.51).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LllParameters {
    delta: Rational,
    eta: Rational,
}

impl LllParameters {
    /// Accepts any 1/4 < δ < 1 and 1/2 ≤ η < √δ.
    pub fn new(delta: Rational, eta: Rational) -> Result<Self, LatticeError> {
        if delta <= Rational::from_unsigneds(1u8, 4) || delta >= 1u8 {
            return Err(LatticeError::DeltaOutOfRange(Box::new(delta)));
        }
        if eta < Rational::from_unsigneds(1u8, 2) || &eta * &eta >= delta {
            return Err(LatticeError::EtaOutOfRange(Box::new(eta)));
        }
        Ok(Self { delta, eta })
    }

    /// As [`new`](Self::new), with a default for what is not given. That of η is 1/2 if δ is too small for 0.51.
    pub fn with_defaults(delta: Option<Rational>, eta: Option<Rational>) -> Result<Self, LatticeError> {
        let default = Self::default();
        let delta = delta.unwrap_or(default.delta);
        let fits = &default.eta * &default.eta < delta;
        Self::new(delta, eta.unwrap_or(if fits { default.eta } else { Rational::from_unsigneds(1u8, 2) }))
    }

    /// As [`with_defaults`](Self::with_defaults), where δ may be 1 too. A basis can be checked for that, but no
    /// reduction is known to reach it in polynomial time.
    pub fn for_checking(delta: Option<Rational>, eta: Option<Rational>) -> Result<Self, LatticeError> {
        match delta {
            Some(delta) if delta == 1u8 => {
                let eta = eta.unwrap_or(Self::default().eta);
                if eta < Rational::from_unsigneds(1u8, 2) || eta >= 1u8 {
                    return Err(LatticeError::EtaOutOfRange(Box::new(eta)));
                }
                Ok(Self { delta, eta })
            }
            Some(delta) if delta > 1u8 || delta <= Rational::from_unsigneds(1u8, 4) => {
                Err(LatticeError::OptionOutOfRange { what: "delta", allowed: "above 1/4 and at most 1" })
            }
            delta => Self::with_defaults(delta, eta),
        }
    }

    /// Conditions that are harder by a `margin` below 1/2. They are only for checking, as no basis may meet them.
    pub(crate) fn with_margin(&self, margin: &Rational) -> Self {
        Self { delta: &self.delta + margin, eta: &self.eta - margin }
    }

    /// Parameters a part of the way to (1, 1/2), which leave a margin for a change of the vectors.
    pub(crate) fn stricter(&self) -> Self {
        let delta = &self.delta + ((Rational::from(1u8) - &self.delta) >> 4u8);
        Self { delta, eta: (&self.eta + Rational::from_unsigneds(1u8, 2)) >> 1u8 }
    }

    /// The factor in Lovász's condition.
    pub fn delta(&self) -> &Rational {
        &self.delta
    }

    /// The bound on the Gram–Schmidt coefficients.
    pub fn eta(&self) -> &Rational {
        &self.eta
    }

    /// The δ for floating point to aim at: above the promised one by a margin for rounding, which
    /// grows with each `attempt`, yet far enough below 1 that rounding cannot cause a cycle.
    pub(crate) fn working_delta(&self, attempt: i32) -> f64 {
        let room = 1.0 - to_f64(&self.delta);
        (1.0 - room * 0.9 * 0.5f64.powi(attempt)).clamp(0.75, 1.0 - 1e-7)
    }
}

impl Default for LllParameters {
    fn default() -> Self {
        Self { delta: Rational::from_unsigneds(99u8, 100), eta: Rational::from_unsigneds(51u8, 100) }
    }
}

/// `x`, to a few units in the last place.
pub(crate) fn to_f64(x: &Rational) -> f64 {
    ratio(&Integer::from_sign_and_abs_ref(*x >= 0u8, x.numerator_ref()), &Integer::from(x.denominator_ref()))
}
