//! What the curves need of their ground field: factoring over it and over its finite extensions.

use reducta_algebra::field::{
    Boxable, BoxedField, Extension, FieldVariant, FiniteField, Rationals, TableField, WordField,
};
use reducta_algebra::poly::{Poly, integer};
use reducta_arith::sort::sort;
use reducta_arith::{Control, Natural, Stop, denominators};
use reducta_factor::finite::{Decomposition, Factoring};

use crate::local::{Relative, gather, spread};
use crate::number_field;

/// Monic irreducible factors, in order, with their multiplicities.
pub type Factors<F> = Vec<(Poly<F>, usize)>;

pub trait Ground: FieldVariant {
    /// The factors of a polynomial that is not zero.
    fn factor(&self, f: &Poly<Self>, control: &Control) -> Result<Factors<Self>, Stop>;

    /// The same over an extension.
    fn factor_over(
        field: &Extension<Self>,
        f: &Relative<Self>,
        control: &Control,
    ) -> Result<Factors<Extension<Self>>, Stop>;

    /// All elements, unless there are more than `limit`.
    fn elements(&self, limit: u64) -> Option<Vec<Self::Element>>;
}

/// The factors of a polynomial over an extension, which may be the ground field itself.
pub fn factor_over<F: Ground>(
    field: &Extension<F>,
    f: &Relative<F>,
    control: &Control,
) -> Result<Factors<Extension<F>>, Stop> {
    match f.len() {
        0 | 1 => Ok(Vec::new()),
        2 => Ok(vec![(f.monic(field), 1)]),
        _ if field.relative_degree() == 1 => {
            let factors = field.base().factor(&spread(f, 1), control)?;
            Ok(factors.iter().map(|(factor, multiplicity)| (gather(factor, 1), *multiplicity)).collect())
        }
        _ => F::factor_over(field, f, control),
    }
}

macro_rules! finite_grounds {
    ($($field:ty),*) => {$(
        impl Ground for $field {
            fn factor(&self, f: &Poly<Self>, control: &Control) -> Result<Factors<Self>, Stop> {
                self.decompose(f, Decomposition::Factors, control)
            }

            fn factor_over(
                field: &Extension<Self>,
                f: &Relative<Self>,
                control: &Control,
            ) -> Result<Factors<Extension<Self>>, Stop> {
                field.decompose(f, Decomposition::Factors, control)
            }

            fn elements(&self, limit: u64) -> Option<Vec<Self::Element>> {
                few_elements(self, limit)
            }
        }
    )*};
}

finite_grounds!(WordField, TableField);

impl Ground for BoxedField {
    fn factor(&self, f: &Poly<Self>, control: &Control) -> Result<Factors<Self>, Stop> {
        let Self::Rationals = self else { return self.decompose(f, Decomposition::Factors, control) };
        let (integral, _) = denominators::clear_denominators(&Rationals.unbox_all(f.coefficients()));
        let factors = reducta_factor::integer::factor(&integral, control)?.factors.into_iter();
        let mut factors: Factors<Self> =
            factors.map(|(factor, count)| (integer::image(&factor, self).monic(self), count)).collect();
        sort(&mut factors);
        Ok(factors)
    }

    fn factor_over(
        field: &Extension<Self>,
        f: &Relative<Self>,
        control: &Control,
    ) -> Result<Factors<Extension<Self>>, Stop> {
        match field.base() {
            Self::Rationals => number_field::factor(field, f, control),
            _ => field.decompose(f, Decomposition::Factors, control),
        }
    }

    fn elements(&self, limit: u64) -> Option<Vec<Self::Element>> {
        if *self == Self::Rationals { None } else { few_elements(self, limit) }
    }
}

fn few_elements<F: FiniteField>(field: &F, limit: u64) -> Option<Vec<F::Element>> {
    let order = u64::try_from(&field.order()).ok().filter(|&order| order <= limit)?;
    Some((0..order).map(|index| field.element(&Natural::from(index))).collect())
}
