//! Sparse polynomials in two variables, so that a term costs the same at any degree.

use malachite::base::num::arithmetic::traits::{DivisibleBy, Lcm};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::Natural;

use crate::limits::MAX_POLYNOMIAL_BITS;

pub(super) type Exponents = [usize; 2];

/// Terms with distinct exponents, in rising order, and no zero coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Terms<F: Field>(Vec<(Exponents, F::Element)>);

impl<F: Field> Terms<F> {
    pub fn monomial(exponents: Exponents, c: F::Element) -> Self {
        Self(if c == F::Element::default() { Vec::new() } else { vec![(exponents, c)] })
    }

    pub fn constant(c: F::Element) -> Self {
        Self::monomial([0, 0], c)
    }

    /// The sum of any terms. The sort takes linear time on a run that rises or falls.
    pub fn sum(mut terms: Vec<(Exponents, F::Element)>, field: &F) -> Self {
        terms.sort_by_key(|&(exponents, _)| exponents);
        let mut sum = Vec::with_capacity(terms.len());
        for like in terms.chunk_by_mut(|a, b| a.0 == b.0) {
            sum.extend(Some((like[0].0, add_up(like, field))).filter(|(_, c)| !field.is_zero(c)));
        }
        Self(sum)
    }

    pub fn terms(&self) -> &[(Exponents, F::Element)] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<(Exponents, F::Element)> {
        self.0
    }

    pub fn as_constant(&self) -> Option<F::Element> {
        match &self.0[..] {
            [] => Some(F::Element::default()),
            [([0, 0], c)] => Some(c.clone()),
            _ => None,
        }
    }

    /// Whether this is a product of variables.
    pub fn is_bare(&self, field: &F) -> bool {
        matches!(&self.0[..], [(_, c)] if field.is_one(c))
    }

    pub fn degrees(&self) -> Exponents {
        self.0.iter().fold([0, 0], |[t, y], ([i, j], _)| [t.max(*i), y.max(*j)])
    }

    /// Over Q, a bound on the bits of a coefficient over the common denominator, which adds up in a
    /// product. It is 0 over a finite field.
    pub fn height(&self, field: &F) -> f64 {
        if field.characteristic() != 0u32 || self.0.is_empty() {
            return 0.0;
        }
        let (mut numerator, mut denominator) = (0f64, Natural::ONE);
        for x in self.0.iter().flat_map(|(_, c)| field.coordinates(c)) {
            numerator = numerator.max(log2(x.numerator_ref()));
            if !(&denominator).divisible_by(x.denominator_ref()) {
                denominator = denominator.lcm(x.denominator_ref());
                if denominator.significant_bits() * self.0.len() as u64 > MAX_POLYNOMIAL_BITS {
                    return f64::INFINITY;
                }
            }
        }
        numerator + log2(&denominator) + (self.0.len() as f64).log2()
    }

    pub fn neg(mut self, field: &F) -> Self {
        self.0.iter_mut().for_each(|(_, c)| *c = field.neg(c));
        self
    }

    /// Term by term if that makes few terms, and otherwise as one dense product.
    pub fn mul(&self, other: &Self, field: &F) -> Self {
        let ([t, y], [u, z]) = (self.degrees(), other.degrees());
        let (stride, pairs) = (t + u + 1, self.0.len() * other.0.len());
        if pairs > stride * (y + z + 1) {
            return Self::unpack(self.pack(stride).mul(&other.pack(stride), field), stride);
        }
        let mut terms = Vec::with_capacity(pairs);
        for ([i, j], a) in &self.0 {
            terms.extend(other.0.iter().map(|([k, l], b)| ([i + k, j + l], field.mul(a, b))));
        }
        if pairs == 1 { Self(terms) } else { Self::sum(terms, field) }
    }

    /// The quotient, if there is no remainder.
    pub fn div_exact(&self, divisor: &Self, field: &F) -> Option<Self> {
        let stride = self.degrees()[0].max(divisor.degrees()[0]) + 1;
        let quotient = Self::unpack(self.pack(stride).div_exact(&divisor.pack(stride), field)?, stride);
        (quotient.degrees()[0] + divisor.degrees()[0] < stride).then_some(quotient)
    }

    /// Substitutes t^stride for y.
    fn pack(&self, stride: usize) -> Poly<F> {
        let place = |[i, j]: Exponents| i + j * stride;
        let mut dense = vec![F::Element::default(); place(self.degrees()) + 1];
        self.0.iter().for_each(|(exponents, c)| dense[place(*exponents)].clone_from(c));
        Poly::new(dense)
    }

    fn unpack(poly: Poly<F>, stride: usize) -> Self {
        let terms =
            poly.into_coefficients().into_iter().enumerate().filter(|(_, c)| *c != F::Element::default());
        let mut terms: Vec<_> = terms.map(|(at, c)| ([at % stride, at / stride], c)).collect();
        terms.sort_by_key(|&(exponents, _)| exponents);
        Self(terms)
    }

    /// The coefficients of the powers of the second variable.
    pub fn into_dense(self) -> Vec<Poly<F>> {
        let mut rows = vec![Vec::new(); if self.0.is_empty() { 0 } else { self.degrees()[1] + 1 }];
        for ([i, j], c) in self.0 {
            rows[j].resize(i, F::Element::default());
            rows[j].push(c);
        }
        rows.into_iter().map(Poly::new).collect()
    }
}

/// Along a balanced tree, so that denominators grow evenly.
fn add_up<F: Field>(terms: &mut [(Exponents, F::Element)], field: &F) -> F::Element {
    if let [(_, c)] = terms {
        return std::mem::take(c);
    }
    let (low, high) = terms.split_at_mut(terms.len() / 2);
    field.add(&add_up(low, field), &add_up(high, field))
}

pub(super) fn log2(n: &Natural) -> f64 {
    u64::try_from(n).map_or(n.significant_bits() as f64, |word| (word.max(1) as f64).log2())
}
