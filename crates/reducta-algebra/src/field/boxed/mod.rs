//! One type for all the fields whose elements live on the heap.
//!
//! An operation on such elements costs far more than the choice of its field at run time. So these
//! fields share one type, and an algorithm is compiled once for all of them. An algorithm that spends
//! its time in products of polynomials may still unbox its input, as factoring does.

mod element;

use std::mem::take;
use std::ops::Range;
use std::sync::Arc;

pub use element::{Boxable, BoxedElement};
use reducta_arith::{Control, Integer, Natural, Rational, Simd, Stop};

use super::rationals::cleared;
use super::{BigField, Extension, Field, FiniteField, Rationals, RngCore, WordField};
use crate::ntt::{Spectrum, Transform};
use crate::poly::{Poly, matrix, plain};

/// Q, or a finite field that is too large for a word or a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BoxedField {
    /// Q.
    Rationals,
    /// F_p for p > 2^64.
    Big(BigField),
    /// An extension of a field of word size.
    WordPower(Extension<WordField>),
    /// An extension of a [`Big`](Self::Big) field.
    BigPower(Extension<BoxedField>),
}

/// `with_unboxed!(&boxed, |field| job(field))` compiles the call for each [`Boxable`] field, and runs one.
#[macro_export]
macro_rules! with_unboxed {
    ($boxed:expr, |$field:ident| $call:expr) => {
        $crate::with_unboxed!($boxed, |$field| $call, rationals: {
            let $field = &$crate::field::Rationals;
            $call
        })
    };
    ($boxed:expr, |$field:ident| $call:expr, rationals: $other:expr) => {
        match $boxed {
            $crate::field::BoxedField::Rationals => $other,
            $crate::field::BoxedField::Big($field) => $call,
            $crate::field::BoxedField::WordPower($field) => $call,
            $crate::field::BoxedField::BigPower($field) => $call,
        }
    };
}

impl Field for BoxedField {
    type Element = BoxedElement;

    fn characteristic(&self) -> Natural {
        with_unboxed!(self, |k| k.characteristic())
    }

    fn degree(&self) -> usize {
        with_unboxed!(self, |k| k.degree())
    }

    fn generator(&self) -> Option<BoxedElement> {
        with_unboxed!(self, |k| k.generator().map(|a| k.boxed(a)))
    }

    fn with_simd(&self, simd: Simd) -> Self {
        match self {
            Self::Rationals => Self::Rationals,
            Self::Big(field) => Self::Big(field.with_simd(simd)),
            Self::WordPower(field) => Self::WordPower(field.with_simd(simd)),
            Self::BigPower(field) => Self::BigPower(field.with_simd(simd)),
        }
    }

    fn cost(&self) -> usize {
        with_unboxed!(self, |k| k.cost())
    }

    fn one(&self) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.one()))
    }

    #[inline]
    fn is_zero(&self, a: &BoxedElement) -> bool {
        matches!(a, BoxedElement::Rational(x) if Rationals.is_zero(x))
    }

    fn from_integer(&self, n: &Integer) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.from_integer(n)))
    }

    fn from_rational(&self, x: &Rational) -> Option<BoxedElement> {
        with_unboxed!(self, |k| k.from_rational(x).map(|a| k.boxed(a)))
    }

    #[inline]
    fn as_rational<'a>(&self, a: &'a BoxedElement) -> Option<&'a Rational> {
        matches!(self, Self::Rationals).then(|| Rationals.view(a))
    }

    fn coordinates(&self, a: &BoxedElement) -> Vec<Rational> {
        with_unboxed!(self, |k| k.coordinates(k.view(a)))
    }

    fn random(&self, rng: &mut dyn RngCore) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.random(rng)))
    }

    fn add(&self, a: &BoxedElement, b: &BoxedElement) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.add(k.view(a), k.view(b))))
    }

    fn sub(&self, a: &BoxedElement, b: &BoxedElement) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.sub(k.view(a), k.view(b))))
    }

    fn neg(&self, a: &BoxedElement) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.neg(k.view(a))))
    }

    fn mul(&self, a: &BoxedElement, b: &BoxedElement) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.mul(k.view(a), k.view(b))))
    }

    fn inv(&self, a: &BoxedElement) -> Option<BoxedElement> {
        with_unboxed!(self, |k| k.inv(k.view(a)).map(|a| k.boxed(a)))
    }

    fn pow(&self, a: &BoxedElement, exponent: &Natural) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.pow(k.view(a), exponent)))
    }

    fn add_slice(&self, target: &mut [BoxedElement], source: &[BoxedElement]) {
        with_unboxed!(self, |k| update_each(k, target, source, |t, s| k.add_slice(t, s)));
    }

    fn sub_slice(&self, target: &mut [BoxedElement], source: &[BoxedElement]) {
        with_unboxed!(self, |k| update_each(k, target, source, |t, s| k.sub_slice(t, s)));
    }

    fn add_multiple(&self, target: &mut [BoxedElement], source: &[BoxedElement], factor: &BoxedElement) {
        let len = target.len().min(source.len());
        let (target, source) = (&mut target[..len], &source[..len]);
        match self {
            Self::Rationals => {
                let (k, factor) = (&Rationals, Rationals.view(factor));
                update_each(k, target, source, |t, s| k.add_multiple(t, s, factor));
            }
            Self::Big(k) => {
                let sums = target.iter_mut().map(BoxedElement::open_residue);
                k.add_multiple_of(sums, source.iter().map(|s| k.view(s)), k.view(factor));
                target.iter_mut().for_each(BoxedElement::close_residue);
            }
            Self::WordPower(k) => {
                update_all(k, target, |sums| k.add_multiple(sums, &k.unbox_all(source), k.view(factor)));
            }
            Self::BigPower(k) => {
                update_all(k, target, |sums| k.add_multiple(sums, &k.unbox_all(source), k.view(factor)));
            }
        }
    }

    fn mul_poly(&self, a: &[BoxedElement], b: &[BoxedElement]) -> Vec<BoxedElement> {
        with_unboxed!(self, |k| {
            // A field finds a square, which is cheaper, by the address of its factors.
            let (left, right) = (k.unbox_all(a), (!std::ptr::eq(a, b)).then(|| k.unbox_all(b)));
            k.box_all(k.mul_poly(&left, right.as_ref().unwrap_or(&left)))
        }, rationals: cleared::mul_poly(self, a, b))
    }

    fn mul_matrix(&self, a: &[BoxedElement], b: &[BoxedElement], shape: [usize; 3]) -> Vec<BoxedElement> {
        with_unboxed!(
            self,
            |k| k.box_all(k.mul_matrix(&k.unbox_all(a), &k.unbox_all(b), shape)),
            rationals: plain::mul_matrix(self, a, b, shape)
        )
    }

    fn mul_poly_matrix(&self, a: &[Poly<Self>], b: &[Poly<Self>], shape: [usize; 3]) -> Vec<Poly<Self>> {
        if *self == Self::Rationals {
            cleared::mul_poly_matrix(self, a, b, shape)
        } else {
            matrix::mul(self, a, b, shape)
        }
    }

    fn transform(&self, terms: usize) -> Option<Arc<dyn Transform<BoxedElement>>> {
        with_unboxed!(
            self,
            |k| Some(Arc::new(BoxedTransform { inner: k.transform(terms)?, field: k.clone() })),
            rationals: None
        )
    }

    fn own_gcd(&self, a: &Poly<Self>, b: &Poly<Self>, control: &Control) -> Result<Option<Poly<Self>>, Stop> {
        (*self == Self::Rationals).then(|| cleared::gcd(self, a, b, control)).transpose()
    }

    fn own_quotient(&self, a: &Poly<Self>, b: &Poly<Self>) -> Option<Option<Poly<Self>>> {
        (*self == Self::Rationals).then(|| cleared::quotient(self, a, b))
    }
}

/// The caller has tested that the field is not Q, over which these panic.
impl FiniteField for BoxedField {
    fn order(&self) -> Natural {
        with_unboxed!(self, |k| k.order(), rationals: panic!("Q is not finite"))
    }

    fn element(&self, index: &Natural) -> BoxedElement {
        with_unboxed!(self, |k| k.boxed(k.element(index)), rationals: panic!("Q is not finite"))
    }

    fn index(&self, a: &BoxedElement) -> Natural {
        with_unboxed!(self, |k| k.index(k.view(a)), rationals: panic!("Q is not finite"))
    }
}

/// Runs a slice kernel that leaves a target alone if its source is zero, on one pair at a time.
fn update_each<K: Boxable>(
    k: &K,
    target: &mut [BoxedElement],
    source: &[BoxedElement],
    kernel: impl Fn(&mut [K::Element], &[K::Element]),
) {
    for (t, s) in target.iter_mut().zip(source.iter().map(|s| k.view(s))).filter(|(_, s)| !k.is_zero(s)) {
        let mut sum = k.unboxed(take(t));
        kernel(std::slice::from_mut(&mut sum), std::slice::from_ref(s));
        *t = k.boxed(sum);
    }
}

/// Moves the elements to the field inside for the time of `change`.
fn update_all<K: Boxable>(k: &K, target: &mut [BoxedElement], change: impl FnOnce(&mut [K::Element])) {
    let mut elements: Vec<_> = target.iter_mut().map(|t| k.unboxed(take(t))).collect();
    change(&mut elements);
    target.iter_mut().zip(elements).for_each(|(t, element)| *t = k.boxed(element));
}

#[derive(Debug)]
struct BoxedTransform<K: Boxable> {
    inner: Arc<dyn Transform<K::Element>>,
    field: K,
}

impl<K: Boxable> Transform<BoxedElement> for BoxedTransform<K> {
    fn doubles(&self) -> usize {
        self.inner.doubles()
    }

    fn min_len(&self) -> usize {
        self.inner.min_len()
    }

    fn len_for(&self, count: usize) -> usize {
        self.inner.len_for(count)
    }

    fn forward(&self, a: &[BoxedElement], len: usize) -> Spectrum {
        self.inner.forward(&self.field.unbox_all(a), len)
    }

    fn inverse(&self, spectrum: Spectrum, range: Range<usize>) -> Vec<BoxedElement> {
        self.field.box_all(self.inner.inverse(spectrum, range))
    }
}
