//! The entries for other crates. They are not generic, so factoring is compiled here alone.

use reducta_algebra::any::AnyPoly;
use reducta_algebra::field::{
    AnyField, Boxable, BoxedField, Extension, Field, FieldVariant, FiniteField, TableField, WordField,
};
use reducta_algebra::poly::Poly;
use reducta_algebra::{with_field, with_unboxed};
use reducta_arith::{Control, Stop};

use super::{Parts, distinct_degree, equal_degree, factor, is_irreducible, roots, square_free};

/// Which parts of a polynomial to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decomposition {
    /// Those of [`square_free()`].
    SquareFree,
    /// Those of [`distinct_degree()`].
    DistinctDegree,
    /// Those of [`equal_degree()`], each with this degree.
    EqualDegree(usize),
    /// Those of [`factor`].
    Factors,
    /// Those of [`roots`], as constants.
    Roots,
    /// The polynomial itself if it is irreducible, and otherwise none.
    Irreducible,
}

/// A field over which factoring has been compiled.
pub trait Factoring: Field {
    /// The parts of a polynomial that is not zero. The caller has tested that the field is finite.
    fn decompose(&self, f: &Poly<Self>, into: Decomposition, control: &Control) -> Result<Parts<Self>, Stop>;
}

/// As [`Factoring::decompose`], over a finite field that is chosen at run time.
pub fn decompose(
    f: &AnyPoly,
    into: Decomposition,
    field: &AnyField,
    control: &Control,
) -> Result<Vec<(AnyPoly, usize)>, Stop> {
    with_field!(field, |k| {
        let parts = k.decompose(k.typed(f), into, control)?;
        Ok(parts.into_iter().map(|(part, count)| (k.wrap(part), count)).collect())
    })
}

macro_rules! factoring {
    ($($field:ty),*) => {$(
        impl Factoring for $field {
            fn decompose(
                &self,
                f: &Poly<Self>,
                into: Decomposition,
                control: &Control,
            ) -> Result<Parts<Self>, Stop> {
                parts(f, into, self, control)
            }
        }
    )*};
}

factoring!(WordField, TableField, Extension<WordField>, Extension<TableField>, Extension<BoxedField>);

/// Factoring is nearly all products, which are faster if each need not unbox its operands.
impl Factoring for BoxedField {
    fn decompose(&self, f: &Poly<Self>, into: Decomposition, control: &Control) -> Result<Parts<Self>, Stop> {
        with_unboxed!(
            self,
            |k| {
                let parts = parts(&k.unbox_poly(f), into, k, control)?;
                Ok(parts.into_iter().map(|(part, count)| (k.box_poly(part), count)).collect())
            },
            rationals: panic!("Q is not finite")
        )
    }
}

fn parts<F: FiniteField>(
    f: &Poly<F>,
    into: Decomposition,
    k: &F,
    control: &Control,
) -> Result<Parts<F>, Stop> {
    Ok(match into {
        Decomposition::SquareFree => square_free(f, k, control)?,
        Decomposition::DistinctDegree => distinct_degree(f, k, control)?,
        Decomposition::EqualDegree(degree) => {
            equal_degree(f, degree, k, control)?.into_iter().map(|factor| (factor, degree)).collect()
        }
        Decomposition::Factors => factor(f, k, control)?,
        Decomposition::Roots => {
            roots(f, k, control)?.into_iter().map(|(root, count)| (Poly::constant(root), count)).collect()
        }
        Decomposition::Irreducible if is_irreducible(f, k, control)? => vec![(f.clone(), 1)],
        Decomposition::Irreducible => Vec::new(),
    })
}
