//! Reading and writing over a field that is chosen at run time. These entries are not generic, so the
//! reader is compiled here alone.

use std::ops::Range;

use reducta_algebra::any::{AnyBivariate, AnyMatrix, AnyPoly};
use reducta_algebra::field::{AnyField, Field, FieldVariant, Rationals};
use reducta_algebra::poly::Fraction;
use reducta_algebra::with_field;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Matrix, Rational};

use super::PolynomialReader;
use crate::expression::{Expression, Source};
use crate::{Note, ReadError};

/// As [`super::read_polynomial`]: the polynomial, its variable, whether the text was a list, and the notes.
pub fn read_polynomial(
    source: &Source<'_>,
    field: &AnyField,
) -> Result<(AnyPoly, String, bool, Vec<Note>), ReadError> {
    with_field!(field, |k| {
        super::read_polynomial(source, k)
            .map(|read| (k.wrap(read.poly), read.variable, read.is_list, read.notes))
    })
}

/// The value of a text that names no variable.
pub fn read_constant(source: &Source<'_>) -> Result<Rational, ReadError> {
    let mut reader = PolynomialReader::new(source, &Rationals).with_variables(&[]);
    Ok(reader.polynomial(&source.parse()?)?.coefficient(0))
}

/// The rational functions at the `spans` of a text, and their variable if one names it. It adds to `notes`.
pub fn read_fractions(
    source: &Source<'_>,
    spans: &Matrix<Range<usize>>,
    field: &AnyField,
    notes: &mut Vec<Note>,
) -> Result<(AnyMatrix, Option<String>), ReadError> {
    with_field!(field, |k| {
        let mut reader = PolynomialReader::new(source, k);
        let mut entries = Vec::with_capacity(spans.entries().len());
        for span in spans.entries() {
            entries.push(reader.fraction(&source.parse_span(span.clone())?)?);
        }
        let entries = Matrix::from_entries(spans.nrows(), spans.ncols(), entries);
        notes.extend(reader.notes());
        Ok((k.wrap(entries), reader.variable().map(Into::into)))
    })
}

/// As a [`PolynomialReader`] for two fixed variables, with the limits renewed for each expression.
#[derive(Clone, Copy)]
pub struct AnyReader<'a> {
    /// The text.
    pub source: &'a Source<'a>,
    /// The field of the coefficients.
    pub field: &'a AnyField,
    /// Their names.
    pub variables: [&'a str; 2],
}

impl<'a> AnyReader<'a> {
    fn over<F: Field>(&self, k: &'a F) -> PolynomialReader<'a, F> {
        PolynomialReader::new(self.source, k).with_variables(&self.variables)
    }

    /// The numerator and the monic denominator of a rational function in the first variable.
    pub fn fraction(&self, at: &Expression) -> Result<[AnyPoly; 2], ReadError> {
        with_field!(self.field, |k| {
            let fraction = self.over(k).fraction(at)?;
            Ok([k.wrap(fraction.numerator().clone()), k.wrap(fraction.denominator().clone())])
        })
    }

    /// As [`PolynomialReader::bivariate`].
    pub fn bivariate(&self, at: &Expression) -> Result<AnyBivariate, ReadError> {
        with_field!(self.field, |k| Ok(k.wrap(self.over(k).bivariate(at)?)))
    }

    /// As [`PolynomialReader::bivariate_fraction`].
    pub fn bivariate_fraction(&self, at: &Expression) -> Result<[AnyBivariate; 2], ReadError> {
        with_field!(self.field, |k| {
            let [above, below] = self.over(k).bivariate_fraction(at)?;
            Ok([k.wrap(above), k.wrap(below)])
        })
    }
}

/// As [`super::polynomial_text`].
pub fn polynomial_text(poly: &AnyPoly, field: &AnyField, variable: &str) -> String {
    with_field!(field, |k| super::polynomial_text(k.typed(poly), k, variable))
}

/// As [`super::bivariate_text`].
pub fn bivariate_text(poly: &AnyBivariate, field: &AnyField, variables: [&str; 2]) -> String {
    with_field!(field, |k| super::bivariate_text(k.typed(poly), k, variables))
}

/// The [`super::fraction_text`] of each entry.
pub fn fraction_texts(matrix: &AnyMatrix, field: &AnyField, variable: &str) -> Matrix<String> {
    fn texts<F: Field>(matrix: &Matrix<Fraction<F>>, k: &F, variable: &str) -> Matrix<String> {
        let entries = matrix.entries();
        let work = entries.iter().map(|entry| 100 * entry.numerator().len()).sum();
        let texts = map_indices(entries.len(), work, |i| super::fraction_text(&entries[i], k, variable));
        Matrix::from_entries(matrix.nrows(), matrix.ncols(), texts)
    }
    with_field!(field, |k| texts(k.typed(matrix), k, variable))
}
