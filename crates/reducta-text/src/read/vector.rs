//! A vector, by itself or after a matrix.

use reducta_arith::Rational;

use super::{Reader, Reading, Shape};
use crate::cursor::Cursor;
use crate::encoding::decode;
use crate::error::{Cause, Fault, Scan};
use crate::number::Numbers;
use crate::{Note, ReadError};

/// Reads one row or one column, in any syntax that a matrix may have, with brackets or without.
///
/// ```
/// # use reducta_text::read_vector;
/// assert_eq!(read_vector("0.5, 3")?, read_vector("[1/2 3]")?);
/// # Ok::<(), reducta_text::ReadError>(())
/// ```
pub fn read_vector(text: impl AsRef<str>) -> Result<Vec<Rational>, ReadError> {
    read_vector_with_notes(text).map(|(vector, _)| vector)
}

/// As [`read_vector`], with what the author of the text should be told.
pub fn read_vector_with_notes(text: impl AsRef<str>) -> Result<(Vec<Rational>, Vec<Note>), ReadError> {
    let (text, mut notes) = (text.as_ref(), Vec::new());
    let vector =
        vector(Cursor::in_document(text), &mut notes).map_err(|fault| ReadError::locate(text, *fault))?;
    Ok((vector, notes))
}

/// Reads a matrix, and the vector that follows it, if one does. Only a matrix with a closing bracket of
/// its own can be followed, as elsewhere the vector would be its last row.
pub fn read_matrix_and_vector(
    input: impl AsRef<[u8]>,
) -> Result<(Reading, Option<Vec<Rational>>), ReadError> {
    matrix_and_vector_from_bytes(input.as_ref())
}

fn matrix_and_vector_from_bytes(input: &[u8]) -> Result<(Reading, Option<Vec<Rational>>), ReadError> {
    let text = decode(input)?;
    let mut reader = Reader::new(Cursor::in_document(&text), Numbers::default());
    let mut scan = || {
        reader.matrix()?;
        reader.refuse_postfix()?;
        let mut cursor = reader.cursor;
        cursor.skip_blanks()?;
        while cursor.eat_any(&[";", ":", ","]).is_some() {
            cursor.skip_blanks()?;
        }
        cursor.peek().map(|_| vector(cursor, &mut reader.notes)).transpose()
    };
    let vector = scan().map_err(|fault| ReadError::locate(&text, *fault))?;
    Ok((reader.into_reading(), vector))
}

/// Reads the rest of the text.
fn vector(start: Cursor<'_>, notes: &mut Vec<Note>) -> Scan<Vec<Rational>> {
    let mut reader = Reader { is_list: true, ..Reader::new(start, Numbers::default()) };
    reader.only_matrix().map_err(|fault| match fault.cause {
        Cause::NoMatrix => start.unexpected("a vector"),
        _ => fault,
    })?;
    if reader.shape.nrows > 1 && reader.shape.ncols > 1 {
        return Err(not_a_list("a vector", &reader.shape, start.offset));
    }
    let reading = reader.into_reading();
    notes.extend(reading.notes.into_iter().filter(Note::concerns_lists));
    Ok(reading.matrix.into_rationals().into_entries())
}

pub(super) fn not_a_list(expected: &str, Shape { nrows, ncols, .. }: &Shape, offset: usize) -> Box<Fault> {
    Cause::Invalid(format!("expected {expected}, found a matrix with {nrows} rows and {ncols} columns"))
        .at(offset)
}
