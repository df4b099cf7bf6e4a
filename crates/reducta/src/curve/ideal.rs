//! Fractional ideals of the two maximal orders.

use super::{CurveError, Divisor, Function, Place};
use crate::Control;

/// One of the two maximal orders of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The integral closure of k\[t\].
    Finite,
    /// The integral closure of the ring of the rational functions that have no pole at t = ∞.
    Infinite,
}

/// A fractional ideal, not zero, of a maximal order. It is held as a product of prime ideals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ideal {
    /// The poles that its elements may have, at the places of the order.
    divisor: Divisor,
    order: Order,
}

impl Ideal {
    pub(super) fn new(divisor: Divisor, order: Order) -> Self {
        Self { divisor, order }
    }

    /// The ideal that some functions generate, of which one at least is not zero.
    pub fn generated_by(functions: &[Function], order: Order, control: &Control) -> Result<Self, CurveError> {
        let principal = |z: &Function| Ok(z.divisor(control)?.neg().ideal(order));
        let mut ideals = functions.iter().filter(|z| !z.is_zero()).map(principal);
        let first: Result<Self, CurveError> = ideals.next().ok_or(CurveError::ZeroFunction)?;
        ideals.try_fold(first?, |sum, ideal| sum.add(&ideal?))
    }

    /// Its order.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The prime ideals of which it is the product, as places, with their exponents.
    pub fn factors(&self) -> impl ExactSizeIterator<Item = (Place, i64)> {
        self.divisor.terms().map(|(place, c)| (place, -c))
    }

    /// The basis over k\[t\], or over the ring at infinity, in Hermite form: element i has degree i in y,
    /// and its other coefficients are reduced by the earlier elements. It depends on the ideal alone.
    pub fn basis(&self, control: &Control) -> Result<Vec<Function>, CurveError> {
        let curve = self.divisor.curve();
        let basis = curve.engine().hermite_basis(self.divisor.any(), self.order == Order::Infinite, control);
        Ok(basis.map_err(|error| curve.error(error))?.into_iter().map(|z| Function::new(curve, z)).collect())
    }

    /// Whether a function lies in it.
    pub fn contains(&self, z: &Function, control: &Control) -> Result<bool, CurveError> {
        self.divisor.curve().require(z.curve())?;
        Ok(z.is_zero() || z.divisor(control)?.ideal(self.order).mul(self)?.divisor.is_effective())
    }

    /// self·other.
    pub fn mul(&self, other: &Self) -> Result<Self, CurveError> {
        self.require_order(other)?;
        Ok(Self::new(self.divisor.add(&other.divisor)?, self.order))
    }

    /// self^exponent. The exponent −1 gives the inverse.
    pub fn pow(&self, exponent: i64) -> Result<Self, CurveError> {
        Ok(Self::new(self.divisor.scale(exponent)?, self.order))
    }

    /// self + other.
    pub fn add(&self, other: &Self) -> Result<Self, CurveError> {
        Ok(Self::new(other.divisor.add(&self.excess(other)?)?, self.order))
    }

    /// self ∩ other.
    pub fn intersect(&self, other: &Self) -> Result<Self, CurveError> {
        Ok(Self::new(self.divisor.sub(&self.excess(other)?)?, self.order))
    }

    /// The poles that this ideal allows beyond those of the other.
    fn excess(&self, other: &Self) -> Result<Divisor, CurveError> {
        self.require_order(other)?;
        Ok(self.divisor.sub(&other.divisor)?.positive_part())
    }

    fn require_order(&self, other: &Self) -> Result<(), CurveError> {
        if self.order == other.order { Ok(()) } else { Err(CurveError::DifferentOrders) }
    }
}
