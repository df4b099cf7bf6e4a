//! Matrices of rational functions over a field that is chosen at run time.

use std::fmt;
use std::sync::Arc;

use reducta_algebra::any::{AnyMatrix, AnyPoly};
use reducta_algebra::field::FieldVariant;
use reducta_algebra::poly::Fraction;
use reducta_algebra::with_field;
use reducta_arith::Matrix;
use reducta_text::expression::Source;
use reducta_text::polynomial::any::{fraction_texts, read_fractions};
use reducta_text::{Note, ReadError};

use super::PolyLatticeError;
use crate::algebra::{Field, Polynomial};

/// The variable of a matrix that shows none.
const DEFAULT_VARIABLE: &str = "t";

/// A matrix of rational functions in one variable. Rows are vectors.
///
/// It prints as nested lists, which read back.
#[derive(Clone)]
pub struct PolyMatrix {
    field: Field,
    variable: Option<String>,
    entries: Arc<AnyMatrix>,
}

impl PolyMatrix {
    /// Reads a matrix as Sage, Magma, PARI, Mathematica or Python print it, in any variable.
    pub fn parse(text: impl AsRef<[u8]>, field: &Field) -> Result<Self, ReadError> {
        Self::parse_with_notes(text.as_ref(), field).map(|(matrix, _)| matrix)
    }

    /// As [`parse`](Self::parse), with what the author of the text should be told.
    pub fn parse_with_notes(text: &[u8], field: &Field) -> Result<(Self, Vec<Note>), ReadError> {
        let source = Source::from_bytes(text)?;
        refuse_other_field(&source, field)?;
        let (spans, mut notes) = source.matrix()?;
        let (entries, variable) = read_fractions(&source, &spans, field.any(), &mut notes)?;
        Ok((Self::new(entries, field, variable), notes))
    }

    /// The matrix with these entries, which must be over `field` and, unless constant, in one variable.
    pub fn from_polynomials(entries: &Matrix<Polynomial>, field: &Field) -> Result<Self, PolyLatticeError> {
        let mut variables =
            entries.entries().iter().filter(|entry| entry.degree() > Some(0)).map(Polynomial::variable);
        let variable = variables.next();
        if variables.any(|other| Some(other) != variable)
            || entries.entries().iter().any(|entry| entry.field() != field)
        {
            return Err(PolyLatticeError::DifferentRings);
        }
        let fractions = with_field!(field.any(), |k| {
            k.wrap(entries.map(|entry| Fraction::from_poly(k.typed(entry.any()).clone(), k)))
        });
        Ok(Self::new(fractions, field, variable.map(Into::into)))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The name of the variable, which is `t` if no entry gave one.
    pub fn variable(&self) -> &str {
        self.variable.as_deref().unwrap_or(DEFAULT_VARIABLE)
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        with_field!(self.field.any(), |k| k.typed(self.any()).nrows())
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        with_field!(self.field.any(), |k| k.typed(self.any()).ncols())
    }

    /// The numerator and the monic denominator of an entry, in lowest terms.
    ///
    /// # Panics
    /// If the matrix has no such row or column. They are counted from 0.
    pub fn entry(&self, row: usize, column: usize) -> (Polynomial, Polynomial) {
        with_field!(self.field.any(), |k| {
            let entry = &k.typed(self.any())[(row, column)];
            (
                self.polynomial(k.wrap(entry.numerator().clone())),
                self.polynomial(k.wrap(entry.denominator().clone())),
            )
        })
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        self.with(with_field!(self.field.any(), |k| k.wrap(k.typed(self.any()).transpose())))
    }

    /// The text of each entry, such as `3*t^2 + t + 1` or `(t + 1)/t`.
    pub fn to_strings(&self) -> Matrix<String> {
        fraction_texts(&self.entries, self.field.any(), self.variable())
    }

    fn new(entries: AnyMatrix, field: &Field, variable: Option<String>) -> Self {
        Self { field: field.clone(), variable, entries: Arc::new(entries) }
    }

    pub(super) fn any(&self) -> &AnyMatrix {
        &self.entries
    }

    /// Other entries in the same ring.
    pub(super) fn with(&self, entries: AnyMatrix) -> Self {
        Self::new(entries, &self.field, self.variable.clone())
    }

    pub(super) fn polynomial(&self, poly: AnyPoly) -> Polynomial {
        Polynomial::new(poly, &self.field, self.variable())
    }

    /// The one of two matrices over the same ring that names its variable, if either does.
    pub(super) fn common_ring<'a>(&'a self, other: &'a Self) -> Result<&'a Self, PolyLatticeError> {
        match (&self.variable, &other.variable) {
            _ if self.field != other.field => Err(PolyLatticeError::DifferentRings),
            (Some(ours), Some(theirs)) if ours != theirs => Err(PolyLatticeError::DifferentRings),
            (None, _) => Ok(other),
            _ => Ok(self),
        }
    }
}

/// The reader passes over a ring such as `GF(7)['t']`, which must not change the field in silence.
fn refuse_other_field(source: &Source, field: &Field) -> Result<(), ReadError> {
    if !source.text().contains('F') {
        return Ok(());
    }
    for (at, opening) in
        ["GF(", "FiniteField("].iter().flat_map(|opening| source.text().match_indices(opening))
    {
        let rest = &source.text()[at + opening.len()..];
        let size = rest.split([')', ',']).next().unwrap_or(rest);
        let Ok(size) = reducta_text::read_number(size) else { continue };
        // Magma writes GF(p, k).
        if field.order().is_none_or(|order| size != order && size != field.characteristic()) {
            return Err(source.error_at(
                at,
                format!("the text names the field of {size} elements, but the field given is {field}"),
            ));
        }
    }
    Ok(())
}

impl PartialEq for PolyMatrix {
    fn eq(&self, other: &Self) -> bool {
        self.common_ring(other).is_ok() && self.entries == other.entries
    }
}

impl Eq for PolyMatrix {}

impl fmt::Display for PolyMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (i, row) in self.to_strings().rows().enumerate() {
            write!(f, "{}[{}]", if i == 0 { "" } else { ",\n " }, row.join(", "))?;
        }
        f.write_str("]")
    }
}

impl fmt::Debug for PolyMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {}", self.field)
    }
}
