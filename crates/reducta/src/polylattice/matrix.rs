//! Matrices of rational functions over a field that is chosen at run time.

use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use reducta_algebra::field::Field as FieldType;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_algebra::with_field;
use reducta_arith::Matrix;
use reducta_arith::parallel::map_indices;
use reducta_text::expression::Source;
use reducta_text::polynomial::{PolynomialReader, fraction_text};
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
    shape: [usize; 2],
    /// A `Matrix<Fraction<F>>`, for the type F of the field.
    entries: Arc<dyn Any + Send + Sync>,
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
        let (spans, notes) = source.matrix()?;
        let matrix = with_field!(field.any(), |k| {
            read_entries(&source, &spans, k).map(|(entries, variable)| Self::new(entries, field, variable))
        })?;
        Ok((matrix, notes))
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
        Ok(with_field!(field.any(), |k| {
            Self::new(
                entries.map(|entry| Fraction::from_poly(entry.poly(k).clone(), k)),
                field,
                variable.map(Into::into),
            )
        }))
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
        self.shape[0]
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.shape[1]
    }

    /// The numerator and the monic denominator of an entry, in lowest terms.
    ///
    /// # Panics
    /// If the matrix has no such row or column. They are counted from 0.
    pub fn entry(&self, row: usize, column: usize) -> (Polynomial, Polynomial) {
        with_field!(self.field.any(), |k| {
            let entry = &self.fractions(k)[(row, column)];
            (self.polynomial(entry.numerator().clone()), self.polynomial(entry.denominator().clone()))
        })
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        with_field!(self.field.any(), |k| self.with(self.fractions(k).transpose()))
    }

    /// The text of each entry, such as `3*t^2 + t + 1` or `(t + 1)/t`.
    pub fn to_strings(&self) -> Matrix<String> {
        let texts = with_field!(self.field.any(), |k| {
            let entries = self.fractions(k).entries();
            let work = entries.iter().map(|entry| 100 * entry.numerator().len()).sum();
            map_indices(entries.len(), work, |i| fraction_text(&entries[i], k, self.variable()))
        });
        Matrix::from_entries(self.nrows(), self.ncols(), texts)
    }

    fn new<F: FieldType>(entries: Matrix<Fraction<F>>, field: &Field, variable: Option<String>) -> Self {
        Self {
            field: field.clone(),
            variable,
            shape: [entries.nrows(), entries.ncols()],
            entries: Arc::new(entries),
        }
    }

    pub(super) fn fractions<F: FieldType>(&self, _: &F) -> &Matrix<Fraction<F>> {
        self.entries.downcast_ref().expect("the entries are over the matrix's field")
    }

    /// Other entries in the same ring.
    pub(super) fn with<F: FieldType>(&self, entries: Matrix<Fraction<F>>) -> Self {
        Self::new(entries, &self.field, self.variable.clone())
    }

    pub(super) fn with_polynomials<F: FieldType>(&self, entries: Matrix<Poly<F>>, k: &F) -> Self {
        let (nrows, ncols) = (entries.nrows(), entries.ncols());
        let fractions = entries.into_entries().into_iter().map(|entry| Fraction::from_poly(entry, k));
        self.with(Matrix::from_entries(nrows, ncols, fractions.collect()))
    }

    pub(super) fn polynomial<F: FieldType>(&self, poly: Poly<F>) -> Polynomial {
        Polynomial::from_poly(poly, &self.field, self.variable())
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

fn read_entries<F: FieldType>(
    source: &Source,
    spans: &Matrix<Range<usize>>,
    k: &F,
) -> Result<(Matrix<Fraction<F>>, Option<String>), ReadError> {
    let mut reader = PolynomialReader::new(source, k);
    let read = |span: &Range<usize>| reader.fraction(&source.parse_span(span.clone())?);
    let entries = spans.entries().iter().map(read).collect::<Result<_, _>>()?;
    Ok((Matrix::from_entries(spans.nrows(), spans.ncols(), entries), reader.variable().map(Into::into)))
}

/// The reader passes over a ring such as `GF(7)['t']`, which must not change the field in silence.
fn refuse_other_field(source: &Source, field: &Field) -> Result<(), ReadError> {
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
        self.common_ring(other).is_ok()
            && with_field!(self.field.any(), |k| self.fractions(k) == other.fractions(k))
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
