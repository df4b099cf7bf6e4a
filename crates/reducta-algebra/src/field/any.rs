//! A field chosen at run time, and values whose type depends on it.

use reducta_arith::{Integer, Natural, Simd};

use super::{BigField, BoxedField, Extension, Field, FiniteField, TableField, WordField};
use crate::poly::Poly;

/// The rationals or a finite field. [`with_field!`](crate::with_field) runs generic code on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyField {
    /// F_p for p < 2^64.
    Word(WordField),
    /// An extension of at most [`TableField::MAX_ORDER`] elements.
    Table(TableField),
    /// Any other field.
    Boxed(BoxedField),
}

/// `with_field!(&any, |field| job(field))` compiles the call for each type of field, and runs one.
///
/// Use it for an algorithm only in the crate that defines the algorithm, and there in a function that
/// is not generic. Then no other crate compiles the algorithm again.
#[macro_export]
macro_rules! with_field {
    ($any:expr, |$field:pat_param| $call:expr) => {
        match $any {
            $crate::field::AnyField::Word($field) => $call,
            $crate::field::AnyField::Table($field) => $call,
            $crate::field::AnyField::Boxed($field) => $call,
        }
    };
}

impl AnyField {
    /// Q.
    pub const RATIONALS: Self = Self::Boxed(BoxedField::Rationals);

    /// F_p. The caller has tested that `p` is prime.
    pub fn prime(p: &Natural) -> Self {
        match u64::try_from(p) {
            Ok(p) => Self::Word(WordField::new(p)),
            Err(_) => Self::Boxed(BoxedField::Big(BigField::new(p.clone()))),
        }
    }

    /// F_p\[a\]/(modulus), for coefficients in 0..p, lowest first. The caller has tested that `p` is
    /// prime, and that the modulus is monic and irreducible. One of degree 1 gives F_p.
    pub fn extension(p: &Natural, modulus: &[Natural]) -> Self {
        match Self::prime(p) {
            Self::Word(base) if modulus.len() > 2 => {
                let field = Extension::new(&base, &image(&base, modulus));
                TableField::new(&field).map_or(Self::Boxed(BoxedField::WordPower(field)), Self::Table)
            }
            Self::Boxed(base) if modulus.len() > 2 => {
                Self::Boxed(BoxedField::BigPower(Extension::new(&base, &image(&base, modulus))))
            }
            field => field,
        }
    }

    /// Whether this is not Q.
    pub fn is_finite(&self) -> bool {
        !matches!(self, Self::Boxed(BoxedField::Rationals))
    }

    /// The characteristic, which is 0 for the rationals.
    pub fn characteristic(&self) -> Natural {
        with_field!(self, |field| field.characteristic())
    }

    /// The degree over the prime field.
    pub fn degree(&self) -> usize {
        with_field!(self, |field| field.degree())
    }

    /// The minimal polynomial of an extension's generator, lowest coefficient first.
    pub fn modulus(&self) -> Option<Vec<Natural>> {
        let lift = |modulus: &Poly<WordField>| modulus.coefficients().iter().map(|&c| c.into()).collect();
        match self {
            Self::Table(field) => Some(lift(field.modulus())),
            Self::Boxed(BoxedField::WordPower(field)) => Some(lift(field.modulus())),
            Self::Boxed(BoxedField::BigPower(field)) => {
                Some(field.modulus().coefficients().iter().map(|c| field.base().index(c)).collect())
            }
            _ => None,
        }
    }

    /// The same field, using no instructions beyond `simd`.
    #[must_use]
    pub fn with_simd(&self, simd: Simd) -> Self {
        match self {
            Self::Word(field) => Self::Word(field.with_simd(simd)),
            Self::Table(field) => Self::Table(field.with_simd(simd)),
            Self::Boxed(field) => Self::Boxed(field.with_simd(simd)),
        }
    }
}

/// The image of a polynomial with natural coefficients.
fn image<F: Field>(field: &F, coefficients: &[Natural]) -> Poly<F> {
    coefficients.iter().map(|c| field.from_integer(&Integer::from(c))).collect()
}

/// A kind of value, such as a polynomial, that has one type over each field.
pub trait Shape {
    /// Its type over `F`.
    type Over<F: Field>;
}

/// A value of some [`Shape`] over an [`AnyField`], which its owner keeps beside it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the variants are those of `AnyField`")]
pub enum OverAny<S: Shape> {
    Word(S::Over<WordField>),
    Table(S::Over<TableField>),
    Boxed(S::Over<BoxedField>),
}

/// One of the types of field in an [`AnyField`].
pub trait FieldVariant: Field {
    /// Hides the type of a value over this field.
    fn wrap<S: Shape>(&self, value: S::Over<Self>) -> OverAny<S>;
    /// The inverse of [`wrap`](Self::wrap). Panics if the value is over another type of field.
    fn typed<'a, S: Shape>(&self, value: &'a OverAny<S>) -> &'a S::Over<Self>;
}

macro_rules! variants {
    ($($variant:ident: $field:ty),*) => {$(
        impl FieldVariant for $field {
            fn wrap<S: Shape>(&self, value: S::Over<Self>) -> OverAny<S> {
                OverAny::$variant(value)
            }

            fn typed<'a, S: Shape>(&self, value: &'a OverAny<S>) -> &'a S::Over<Self> {
                let OverAny::$variant(value) = value else { panic!("a value is used over its own field") };
                value
            }
        }
    )*};
}

variants!(Word: WordField, Table: TableField, Boxed: BoxedField);
