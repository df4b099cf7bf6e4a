//! Functions.

use std::fmt;

use reducta_curves::AnyFunction;

use super::{Curve, CurveError, Divisor, Place};
use crate::Control;

/// An element of the function field of a [`Curve`]. Clones are cheap.
#[derive(Clone)]
pub struct Function {
    curve: Curve,
    function: AnyFunction,
}

impl Function {
    pub(super) fn new(curve: &Curve, function: AnyFunction) -> Self {
        Self { curve: curve.clone(), function }
    }

    pub(super) fn any(&self) -> &AnyFunction {
        &self.function
    }

    /// Its curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.curve.engine().is_zero(&self.function)
    }

    /// −self.
    #[must_use]
    pub fn neg(&self) -> Self {
        Self::new(&self.curve, self.curve.engine().neg(&self.function))
    }

    /// self + other.
    pub fn add(&self, other: &Self, control: &Control) -> Result<Self, CurveError> {
        self.curve.require(&other.curve)?;
        Ok(Self::new(&self.curve, self.curve.engine().add(&self.function, &other.function, control)?))
    }

    /// self − other.
    pub fn sub(&self, other: &Self, control: &Control) -> Result<Self, CurveError> {
        self.add(&other.neg(), control)
    }

    /// self·other.
    pub fn mul(&self, other: &Self, control: &Control) -> Result<Self, CurveError> {
        self.curve.require(&other.curve)?;
        Ok(Self::new(&self.curve, self.curve.engine().mul(&self.function, &other.function, control)?))
    }

    /// self/other.
    pub fn div(&self, other: &Self, control: &Control) -> Result<Self, CurveError> {
        let inverse = other.curve.engine().inverse(other.nonzero()?, control)?;
        self.mul(&Self::new(&other.curve, inverse), control)
    }

    /// t^exponent·self.
    #[must_use]
    pub(crate) fn shift_up(&self, exponent: usize) -> Self {
        Self::new(&self.curve, self.curve.engine().shift_up(&self.function, exponent))
    }

    /// The order of its zero at a place, which is negative at a pole, and `None` for the function 0.
    pub fn valuation(&self, place: &Place, control: &Control) -> Result<Option<i64>, CurveError> {
        self.curve.require(place.curve())?;
        let order = self.nonzero().ok().map(|z| self.curve.engine().valuation(z, place.any(), control));
        Ok(order.transpose()?)
    }

    /// Its zeros less its poles.
    pub fn divisor(&self, control: &Control) -> Result<Divisor, CurveError> {
        Divisor::from_any(&self.curve, self.curve.engine().divisor(self.nonzero()?, control)?)
    }

    /// The divisor of its zeros.
    pub fn zeros(&self, control: &Control) -> Result<Divisor, CurveError> {
        Ok(self.divisor(control)?.positive_part())
    }

    /// The divisor of its poles, which is effective.
    pub fn poles(&self, control: &Control) -> Result<Divisor, CurveError> {
        Ok(self.divisor(control)?.neg().positive_part())
    }

    fn nonzero(&self) -> Result<&AnyFunction, CurveError> {
        if self.is_zero() { Err(CurveError::ZeroFunction) } else { Ok(&self.function) }
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.curve == other.curve && self.function == other.function
    }
}

impl Eq for Function {}

/// A polynomial of degree below n in y over a monic one in t, in lowest terms, such as `(y + t)/(t^2 + 1)`.
/// Sage and [`Curve::function`] read it.
impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.curve.0.notation.quotient(&self.curve.engine().quotient(&self.function)))
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
