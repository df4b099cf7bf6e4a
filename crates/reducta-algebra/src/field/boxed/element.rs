//! The elements of a [`BoxedField`], and their conversion to and from those of the field inside.

use malachite::base::num::basic::traits::Zero;
use reducta_arith::{Natural, Rational};

use super::BoxedField;
use crate::field::{BigField, Extension, Field, Rationals, WordField};
use crate::poly::Poly;

/// An element of a [`BoxedField`]. Elements are ordered as they are in the field inside.
///
/// The zero of every field is the rational 0, so that it is the default element.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BoxedElement {
    /// Of Q, or zero.
    Rational(Rational),
    /// Of a large prime field, and not zero.
    Big(Natural),
    /// Of an extension of a field of word size, and not zero.
    WordPower(Poly<WordField>),
    /// Of an extension of a large prime field, and not zero.
    BigPower(Poly<BoxedField>),
}

impl BoxedElement {
    /// The residue in a large prime field, to be changed in place and then [closed](Self::close_residue).
    pub(super) fn open_residue(&mut self) -> &mut Natural {
        match self {
            Self::Big(residue) => residue,
            zero => {
                *zero = Self::Big(Natural::ZERO);
                zero.open_residue()
            }
        }
    }

    /// Gives zero its one representation again.
    pub(super) fn close_residue(&mut self) {
        if matches!(self, Self::Big(residue) if *residue == 0u32) {
            *self = Self::default();
        }
    }
}

impl Default for BoxedElement {
    #[inline]
    fn default() -> Self {
        Self::Rational(Rational::ZERO)
    }
}

impl From<Rational> for BoxedElement {
    fn from(x: Rational) -> Self {
        Self::Rational(x)
    }
}

/// A field that a [`BoxedField`] can hold.
pub trait Boxable: Field {
    /// The element as one of the boxed field.
    fn boxed(&self, a: Self::Element) -> BoxedElement;
    /// The inverse of [`boxed`](Self::boxed).
    fn unboxed(&self, a: BoxedElement) -> Self::Element;
    /// As [`unboxed`](Self::unboxed), with no copy.
    fn view<'a>(&self, a: &'a BoxedElement) -> &'a Self::Element;

    /// The elements as those of the boxed field.
    #[inline(never)]
    fn box_all(&self, elements: Vec<Self::Element>) -> Vec<BoxedElement> {
        elements.into_iter().map(|a| self.boxed(a)).collect()
    }
    /// Copies of the elements in this field.
    #[inline(never)]
    fn unbox_all(&self, elements: &[BoxedElement]) -> Vec<Self::Element> {
        elements.iter().map(|a| self.view(a).clone()).collect()
    }
    /// The polynomial as one over the boxed field.
    fn box_poly(&self, a: Poly<Self>) -> Poly<BoxedField> {
        Poly::new(self.box_all(a.into_coefficients()))
    }
    /// A copy of the polynomial over this field.
    fn unbox_poly(&self, a: &Poly<BoxedField>) -> Poly<Self> {
        Poly::new(self.unbox_all(a.coefficients()))
    }
}

macro_rules! boxable {
    ($($field:ty: $variant:ident, $zero:expr;)*) => {$(
        impl Boxable for $field {
            #[inline]
            fn boxed(&self, a: Self::Element) -> BoxedElement {
                if self.is_zero(&a) { BoxedElement::default() } else { BoxedElement::$variant(a) }
            }

            #[inline]
            fn unboxed(&self, a: BoxedElement) -> Self::Element {
                if let BoxedElement::$variant(a) = a { a } else { $zero }
            }

            #[inline]
            fn view<'a>(&self, a: &'a BoxedElement) -> &'a Self::Element {
                if let BoxedElement::$variant(a) = a { a } else { const { &$zero } }
            }
        }
    )*};
}

boxable! {
    Rationals: Rational, Rational::ZERO;
    BigField: Big, Natural::ZERO;
    Extension<WordField>: WordPower, Poly::zero();
    Extension<BoxedField>: BigPower, Poly::zero();
}
