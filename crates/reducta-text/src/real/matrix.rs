//! Matrices of real numbers.

use std::ops::Range;

use reducta_arith::ball::{MAX_MAGNITUDE_BITS, Memory, Real, formula_of};
use reducta_arith::{Control, Matrix};

use super::list::read_list_at;
use super::{Domain, is_function, real_of, translate};
use crate::expression::Source;
use crate::number::Numerals;
use crate::read::{find_leading_entries, read_literals};
use crate::{Note, ReadError};

/// The most entries of a matrix of real numbers.
pub const MAX_REAL_ENTRIES: usize = 4_000_000;

/// A matrix of real numbers, the vector that follows it if one does, and the notes on them.
pub type RealReading = (Matrix<Real>, Option<Vec<Real>>, Vec<Note>);

/// Reads a matrix of real expressions, in any syntax that a matrix of polynomials may have. Its decimals are exact
/// unless it `is_inexact`. A vector of exact numbers may follow it if it `has_target`.
pub fn read_real_matrix(
    source: &Source,
    is_inexact: bool,
    has_target: bool,
) -> Result<RealReading, ReadError> {
    let found = if has_target {
        find_leading_entries(source.cursor()).map_err(|fault| source.locate(*fault))
    } else {
        source.matrix().map(|(cells, notes)| (cells, notes, None))
    };
    let (cells, mut notes, rest) = found?;
    if cells.entries().len() > MAX_REAL_ENTRIES {
        let message = format!("a matrix of real numbers is above the limit of {MAX_REAL_ENTRIES} entries");
        return Err(source.error_at(0, message));
    }
    let taken = |real: Real| if is_inexact { real } else { real.as_written() };
    let (mut numerals, memory, control) = (Numerals::default(), Memory::default(), Control::new());
    let mut entry = |cell: &Range<usize>| {
        if let Some(at) = cut_exponent(&source.text()[cell.clone()]) {
            return Err(
                source.error_at(cell.start + at, "this exponent has no digits; write a multiple of e as 2*e")
            );
        }
        let expression = source.parse_cell(cell.clone(), &mut numerals)?;
        let real = taken(translate(source, &expression, Domain::Real)?.into());
        // Reading cannot be stopped, so it asks for no digits.
        let value = formula_of(&real).enclose_with(-MAX_MAGNITUDE_BITS, &memory, &control);
        value.map(|_| real).map_err(|error| source.error(&expression, error))
    };
    let entries = cells.entries().iter().map(&mut entry).collect::<Result<_, _>>()?;
    let (target, more) =
        rest.map(|at| read_list_at(source, source.cursor().moved_to(at), real_of)).transpose()?.unzip();
    notes.extend(more.into_iter().flatten());
    let target = target.map(|target| target.into_iter().map(Real::as_written).collect());
    Ok((Matrix::from_entries(cells.nrows(), cells.ncols(), entries), target, notes))
}

/// Reads a matrix whose entries are all plain numerals, if it is one, far faster than [`read_real_matrix`] does. Its decimals
/// are uncertain.
pub fn read_decimal_matrix(source: &Source) -> Option<RealReading> {
    let (matrix, notes) = read_literals(source.cursor())?;
    (matrix.entries().len() <= MAX_REAL_ENTRIES).then_some((matrix, None, notes))
}

/// Where `1.5e` has its letter. That is likelier a numeral that was cut off than a product.
fn cut_exponent(cell: &str) -> Option<usize> {
    let whole = cell.strip_suffix(['e', 'E'])?;
    whole.ends_with(|c: char| c.is_ascii_digit() || c == '.').then_some(whole.len())
}

/// Whether a text has π, a root sign or a call of a function, as no matrix of fractions does.
pub fn mentions_reals(text: &[u8]) -> bool {
    // Most texts have no letter but that of an exponent.
    if !text.iter().any(|byte| *byte >= b'A' && !b"[]{}eE".contains(byte)) {
        return false;
    }
    let text = String::from_utf8_lossy(text);
    let is_real = |word: &str| {
        let name = word.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        word.ends_with(['(', '[', '{']) && is_function(name) || name.eq_ignore_ascii_case("pi")
    };
    text.contains(['π', '√']) || text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()).any(is_real)
}
