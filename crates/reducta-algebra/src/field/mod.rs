//! Fields. A field is a context object, and its elements are plain data.
//!
//! An algorithm is written once over [`Field`] and compiled for the three types of [`AnyField`].
//! [`Extension`] builds residue fields over any of them; no algorithm here or in the factoring over
//! finite fields makes one, so a caller that goes one level deep does not recurse in types.

mod any;
mod big;
mod boxed;
mod extension;
mod rationals;
mod split;
mod substitution;
mod table;
mod word;

pub use rand::RngCore;
use reducta_arith::Natural;

pub use crate::poly::coefficients::Field;
pub use any::{AnyField, FieldVariant, OverAny, Shape};
pub use big::BigField;
pub use boxed::{Boxable, BoxedElement, BoxedField};
pub use extension::Extension;
pub use rationals::{Rationals, primitive_gcd};
pub use table::TableField;
pub use word::WordField;

/// A field of q = p^k elements.
pub trait FiniteField: Field {
    /// q.
    fn order(&self) -> Natural;
    /// The element whose coordinates are the digits in base p of `index`, which is below q.
    fn element(&self, index: &Natural) -> Self::Element;
    /// The inverse of [`element`](Self::element).
    fn index(&self, a: &Self::Element) -> Natural;
}
