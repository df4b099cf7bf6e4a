//! Divisors.

use std::collections::BTreeMap;
use std::fmt;

use reducta_curves::{AnyPlace, AnyTerms, MAX_HEIGHT, Measure};

use super::{Curve, CurveError, Function, Ideal, Order, Place, ReducedBasis, Space};
use crate::Control;

/// A sum of places of a [`Curve`] with integer coefficients. Its height is at most 10^12.
#[derive(Clone, PartialEq, Eq)]
pub struct Divisor {
    curve: Curve,
    /// In order, and with no coefficient 0.
    terms: AnyTerms,
}

impl Divisor {
    /// 0.
    pub fn zero(curve: &Curve) -> Self {
        Self { curve: curve.clone(), terms: Vec::new() }
    }

    /// The sum of multiples of places.
    pub fn from_terms(
        curve: &Curve,
        terms: impl IntoIterator<Item = (Place, i64)>,
    ) -> Result<Self, CurveError> {
        let any = |(place, c): (Place, i64)| curve.require(place.curve()).map(|()| (place.any().clone(), c));
        Self::from_any(curve, terms.into_iter().map(any).collect::<Result<_, _>>()?)
    }

    pub(super) fn of_place(place: &Place) -> Self {
        Self { curve: place.curve().clone(), terms: vec![(place.any().clone(), 1)] }
    }

    pub(super) fn from_any(curve: &Curve, terms: AnyTerms) -> Result<Self, CurveError> {
        #[allow(clippy::mutable_key_type, reason = "the tables that a field caches do not affect the order")]
        let mut sums: BTreeMap<AnyPlace, i128> = BTreeMap::new();
        terms.into_iter().for_each(|(place, c)| *sums.entry(place).or_default() += i128::from(c));
        let heights = sums.iter().map(|(place, c)| c.unsigned_abs().saturating_mul(place.degree as u128));
        if heights.fold(0, u128::saturating_add) > u128::from(MAX_HEIGHT) {
            return Err(CurveError::HeightTooLarge);
        }
        let terms = sums.into_iter().filter(|(_, c)| *c != 0).map(|(place, c)| (place, c as i64));
        Ok(Self { curve: curve.clone(), terms: terms.collect() })
    }

    pub(super) fn any(&self) -> &AnyTerms {
        &self.terms
    }

    /// Its curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The places of its support, in order, with their coefficients.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Place, i64)> {
        self.terms.iter().map(|(place, c)| (Place::new(&self.curve, place.clone()), *c))
    }

    /// The coefficient of a place, which is 0 for one of another curve.
    pub fn coefficient(&self, place: &Place) -> i64 {
        let find = || self.terms.binary_search_by(|(own, _)| own.cmp(place.any())).ok();
        (self.curve == *place.curve()).then(find).flatten().map_or(0, |index| self.terms[index].1)
    }

    /// Σ c_P·deg P, with degrees over k.
    pub fn degree(&self) -> i64 {
        self.terms.iter().map(|(place, c)| c * place.degree as i64).sum()
    }

    /// Σ |c_P|·deg P.
    pub fn height(&self) -> u64 {
        self.terms.iter().map(|(place, c)| c.unsigned_abs() * place.degree as u64).sum()
    }

    /// Whether no coefficient is negative.
    pub fn is_effective(&self) -> bool {
        self.terms.iter().all(|(_, c)| *c > 0)
    }

    /// −self.
    #[must_use]
    pub fn neg(&self) -> Self {
        Self {
            curve: self.curve.clone(),
            terms: self.terms.iter().map(|(place, c)| (place.clone(), -c)).collect(),
        }
    }

    /// The terms with a positive coefficient.
    #[must_use]
    pub fn positive_part(&self) -> Self {
        self.part(|_, c| c > 0)
    }

    fn part(&self, keeps: impl Fn(&AnyPlace, i64) -> bool) -> Self {
        let terms = self.terms.iter().filter(|(place, c)| keeps(place, *c)).cloned().collect();
        Self { curve: self.curve.clone(), terms }
    }

    /// self + other.
    pub fn add(&self, other: &Self) -> Result<Self, CurveError> {
        self.curve.require(&other.curve)?;
        Self::from_any(&self.curve, [&self.terms[..], &other.terms].concat())
    }

    /// self − other.
    pub fn sub(&self, other: &Self) -> Result<Self, CurveError> {
        self.add(&other.neg())
    }

    /// factor·self.
    pub fn scale(&self, factor: i64) -> Result<Self, CurveError> {
        let terms = self.terms.iter().map(|(place, c)| (place.clone(), c.saturating_mul(factor)));
        Self::from_any(&self.curve, terms.collect())
    }

    /// The functions z with v_P(z) ≥ −c_P at every place P of an order.
    pub fn ideal(&self, order: Order) -> Ideal {
        Ideal::new(self.part(|place, _| place.is_infinite == (order == Order::Infinite)), order)
    }

    /// A reduced basis of its lattice, with the exact successive minima.
    pub fn reduced_basis(&self, control: &Control) -> Result<ReducedBasis, CurveError> {
        ReducedBasis::new(self, Measure::Exact, control)
    }

    /// The Riemann–Roch space L(self). This needs only a semi-reduced basis, and no minima.
    pub fn space(&self, control: &Control) -> Result<Space, CurveError> {
        if self.degree() < 0 {
            return Ok(Space::zero(self));
        }
        Ok(ReducedBasis::new(self, Measure::Rounded, control)?.space(0))
    }

    /// A function of which this is the divisor, if it is principal.
    pub fn function(&self, control: &Control) -> Result<Option<Function>, CurveError> {
        Ok(if self.degree() == 0 { self.neg().space(control)?.basis().next() } else { None })
    }

    /// Whether self − other is principal.
    pub fn is_equivalent(&self, other: &Self, control: &Control) -> Result<bool, CurveError> {
        Ok(self.sub(other)?.function(control)?.is_some())
    }

    /// Whether the two have the same successive minima.
    pub fn is_isometric(&self, other: &Self, control: &Control) -> Result<bool, CurveError> {
        self.curve.require(&other.curve)?;
        Ok(self.degree() == other.degree()
            && self.reduced_basis(control)?.minima() == other.reduced_basis(control)?.minima())
    }
}

/// Such as `2*place(t, y) - place(1/t)`, which [`Curve::divisor`] reads.
impl fmt::Display for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (place, c)) in self.terms().enumerate() {
            f.write_str([["", "-"], [" + ", " - "]][i.min(1)][usize::from(c < 0)])?;
            if c.abs() > 1 {
                write!(f, "{}*", c.abs())?;
            }
            write!(f, "{place}")?;
        }
        if self.terms.is_empty() { f.write_str("0") } else { Ok(()) }
    }
}

impl fmt::Debug for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
