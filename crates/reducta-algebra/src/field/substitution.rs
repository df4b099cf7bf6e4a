//! Transforms over an extension, by Kronecker's substitution: one long polynomial over its base.

use std::ops::Range;
use std::sync::Arc;

use super::Field;
use crate::ntt::{MIN_POINTS, Spectrum, Transform};

type BaseElement<F> = <<F as OverBase>::Base as Field>::Element;

/// A field whose elements are short polynomials over another.
pub(super) trait OverBase: Field {
    type Base: Field;

    /// The base, and the degree d over it.
    fn over(&self) -> (&Self::Base, usize);
    /// Writes the coefficients of `element` over zeros.
    fn spread(&self, element: &Self::Element, slot: &mut [BaseElement<Self>]);
    /// The classes of the polynomials of 2d − 1 coefficients that start `stride` apart.
    fn gather(&self, flat: &[BaseElement<Self>], stride: usize) -> Vec<Self::Element>;

    /// The coefficients of `elements`, which start `stride` apart.
    fn spread_all(&self, elements: &[Self::Element], stride: usize) -> Vec<BaseElement<Self>> {
        let (base, degree) = self.over();
        let mut flat = vec![base.zero(); (elements.len() * stride).saturating_sub(stride - degree)];
        flat.chunks_mut(stride).zip(elements).for_each(|(slot, element)| self.spread(element, slot));
        flat
    }

    /// A product of polynomials that are not empty, as one over the base.
    fn mul_by_substitution(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        let (base, degree) = self.over();
        let stride = 2 * degree - 1;
        self.gather(&base.mul_poly(&self.spread_all(a, stride), &self.spread_all(b, stride)), stride)
    }

    /// The transform for sums of `terms` products, if the base has one.
    fn substitution(&self, terms: usize) -> Option<Arc<dyn Transform<Self::Element>>> {
        let (base, degree) = self.over();
        let stride = (2 * degree - 1).next_power_of_two();
        Some(Arc::new(Substitution { base: base.transform(terms * degree)?, field: self.clone(), stride }))
    }
}

#[derive(Debug)]
struct Substitution<F: OverBase> {
    field: F,
    base: Arc<dyn Transform<BaseElement<F>>>,
    stride: usize,
}

impl<F: OverBase> Transform<F::Element> for Substitution<F> {
    fn doubles(&self) -> usize {
        self.stride * self.base.doubles()
    }

    fn min_len(&self) -> usize {
        MIN_POINTS.div_ceil(self.stride)
    }

    fn forward(&self, a: &[F::Element], len: usize) -> Spectrum {
        self.base.forward(&self.field.spread_all(a, self.stride), len * self.stride)
    }

    fn inverse(&self, spectrum: Spectrum, range: Range<usize>) -> Vec<F::Element> {
        let flat = self.base.inverse(spectrum, range.start * self.stride..range.end * self.stride);
        self.field.gather(&flat, self.stride)
    }
}
