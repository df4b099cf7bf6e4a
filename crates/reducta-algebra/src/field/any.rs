//! A field chosen at run time.

use reducta_arith::{Integer, Natural, Simd};

use super::{BigField, Extension, Field, Rationals, TableField, WordField};
use crate::poly::Poly;

/// The rationals or a finite field. [`with_field!`](crate::with_field) runs generic code on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnyField {
    /// Q.
    Rationals(Rationals),
    /// F_p for p < 2^64.
    Word(WordField),
    /// F_p for a larger p.
    Big(BigField),
    /// An extension of at most [`TableField::MAX_ORDER`] elements.
    Table(TableField),
    /// A larger extension of a field of word size.
    WordPower(Extension<WordField>),
    /// An extension of a larger prime field.
    BigPower(Extension<BigField>),
}

/// `with_field!(&any, |field| job(field))` compiles the call for each type of field, and runs one.
#[macro_export]
macro_rules! with_field {
    ($any:expr, |$field:pat_param| $call:expr) => {
        $crate::with_field!($any, |$field| $call, rationals: |$field| $call)
    };
    ($any:expr, |$field:pat_param| $call:expr, rationals: |$rationals:pat_param| $other:expr) => {
        match $any {
            $crate::field::AnyField::Rationals($rationals) => $other,
            $crate::field::AnyField::Word($field) => $call,
            $crate::field::AnyField::Big($field) => $call,
            $crate::field::AnyField::Table($field) => $call,
            $crate::field::AnyField::WordPower($field) => $call,
            $crate::field::AnyField::BigPower($field) => $call,
        }
    };
}

impl AnyField {
    /// F_p. The caller has tested that `p` is prime.
    pub fn prime(p: &Natural) -> Self {
        u64::try_from(p)
            .map_or_else(|_| Self::Big(BigField::new(p.clone())), |p| Self::Word(WordField::new(p)))
    }

    /// F_p\[a\]/(modulus), for coefficients in 0..p, lowest first. The caller has tested that `p` is
    /// prime, and that the modulus is monic and irreducible. One of degree 1 gives F_p.
    pub fn extension(p: &Natural, modulus: &[Natural]) -> Self {
        match Self::prime(p) {
            Self::Word(base) if modulus.len() > 2 => {
                let field = Extension::new(&base, &image(&base, modulus));
                TableField::new(&field).map_or(Self::WordPower(field), Self::Table)
            }
            Self::Big(base) if modulus.len() > 2 => {
                Self::BigPower(Extension::new(&base, &image(&base, modulus)))
            }
            field => field,
        }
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
            Self::WordPower(field) => Some(lift(field.modulus())),
            Self::BigPower(field) => Some(field.modulus().coefficients().to_vec()),
            _ => None,
        }
    }

    /// The same field, using no instructions beyond `simd`.
    #[must_use]
    pub fn with_simd(&self, simd: Simd) -> Self {
        match self {
            Self::Rationals(field) => Self::Rationals(field.with_simd(simd)),
            Self::Word(field) => Self::Word(field.with_simd(simd)),
            Self::Big(field) => Self::Big(field.with_simd(simd)),
            Self::Table(field) => Self::Table(field.with_simd(simd)),
            Self::WordPower(field) => Self::WordPower(field.with_simd(simd)),
            Self::BigPower(field) => Self::BigPower(field.with_simd(simd)),
        }
    }
}

/// The image of a polynomial with natural coefficients.
fn image<F: Field>(field: &F, coefficients: &[Natural]) -> Poly<F> {
    coefficients.iter().map(|c| field.from_integer(&Integer::from(c))).collect()
}
