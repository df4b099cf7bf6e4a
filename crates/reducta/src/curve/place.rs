//! Places.

use std::cmp::Ordering;
use std::fmt;

use reducta_curves::{AnyFunction, AnyPlace};

use super::{Curve, CurveError, Divisor, Function};
use crate::Control;
use crate::algebra::Polynomial;

/// A place of a [`Curve`]. Clones are cheap.
///
/// The places of a curve are ordered by the prime below them, with infinity last.
#[derive(Clone, PartialEq, Eq)]
pub struct Place {
    curve: Curve,
    place: AnyPlace,
}

impl Place {
    pub(super) fn new(curve: &Curve, place: AnyPlace) -> Self {
        Self { curve: curve.clone(), place }
    }

    pub(super) fn any(&self) -> &AnyPlace {
        &self.place
    }

    /// Its curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The degree of the residue field over k.
    pub fn degree(&self) -> usize {
        self.place.degree
    }

    /// The ramification index e over k(t).
    pub fn ramification(&self) -> usize {
        self.place.ramification
    }

    /// The degree f of the residue field over that of the prime below.
    pub fn inertia(&self) -> usize {
        self.place.inertia
    }

    /// The monic irreducible polynomial in t that vanishes here, unless the place is infinite.
    pub fn prime(&self) -> Option<Polynomial> {
        let [t, _] = self.curve.variables();
        (!self.place.is_infinite)
            .then(|| self.curve.0.notation.polynomial(self.curve.engine().prime(&self.place), t))
    }

    /// The place as a divisor.
    pub fn divisor(&self) -> Divisor {
        Divisor::of_place(self)
    }

    /// The m for which the residue field is k\[z\]/(m).
    pub fn residue_modulus(&self, control: &Control) -> Result<Polynomial, CurveError> {
        Ok(self.residues(&[], control)?.0)
    }

    /// The value of each function, or `None` if it has a pole here. A value is a polynomial modulo
    /// [`residue_modulus`](Self::residue_modulus), and so a constant at a place of degree 1.
    pub fn evaluate(
        &self,
        functions: &[Function],
        control: &Control,
    ) -> Result<Vec<Option<Polynomial>>, CurveError> {
        functions.iter().try_for_each(|z| self.curve.require(z.curve()))?;
        let functions: Vec<_> = functions.iter().map(|z| z.any().clone()).collect();
        Ok(self.residues(&functions, control)?.1)
    }

    fn residues(
        &self,
        functions: &[AnyFunction],
        control: &Control,
    ) -> Result<(Polynomial, Vec<Option<Polynomial>>), CurveError> {
        let (modulus, values) = self.curve.engine().values(functions, &self.place, control)?;
        let notation = &self.curve.0.notation;
        let named = |poly| notation.polynomial(poly, notation.third_name());
        Ok((named(modulus), values.into_iter().map(|value| value.map(named)).collect()))
    }
}

impl Ord for Place {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.curve == other.curve {
            self.place.cmp(&other.place)
        } else {
            self.curve.0.identity.cmp(&other.curve.0.identity)
        }
    }
}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// `place(p, g)`, where p is the prime below or `1/t`, and g vanishes at no other place above it. A lone
/// infinite place is `place(1/t)`. [`Curve::divisor`] reads these.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [t, _] = self.curve.variables();
        let separator = || self.curve.0.notation.quotient(&self.curve.engine().separator(&self.place));
        match self.prime() {
            Some(p) => write!(f, "place({p}, {})", separator()),
            None if self.ramification() * self.inertia() == self.curve.degree() => write!(f, "place(1/{t})"),
            None => write!(f, "place(1/{t}, {})", separator()),
        }
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
