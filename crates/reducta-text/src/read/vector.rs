//! A vector, by itself or after a matrix.

use reducta_arith::Rational;

use super::{Reader, Reading};
use crate::cursor::Cursor;
use crate::encoding::decode;
use crate::error::{Cause, Scan};
use crate::number::Numbers;
use crate::{Note, ReadError};

/// Reads one row or one column, in any syntax that a matrix may have.
///
/// ```
/// # use reducta_text::read_vector;
/// assert_eq!(read_vector("0.5, 3")?, read_vector("[1/2 3]")?);
/// # Ok::<(), reducta_text::ReadError>(())
/// ```
pub fn read_vector(text: impl AsRef<str>) -> Result<Vec<Rational>, ReadError> {
    let text = text.as_ref();
    vector(Cursor::new(text), &mut Vec::new()).map_err(|fault| ReadError::locate(text, *fault))
}

/// Reads a matrix, and the vector that follows it, if one does. Only a matrix with a closing bracket of
/// its own can be followed, as elsewhere the vector would be its last row.
pub fn read_matrix_and_vector(
    input: impl AsRef<[u8]>,
) -> Result<(Reading, Option<Vec<Rational>>), ReadError> {
    let text = decode(input.as_ref())?;
    let mut reader = Reader::new(Cursor::new(&text), Numbers::default());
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
    let mut reader = Reader::new(start, Numbers::default());
    let shape = reader.only_matrix().map_err(|fault| match fault.cause {
        Cause::NoMatrix => start.unexpected("a vector"),
        _ => fault,
    })?;
    if shape.nrows > 1 && shape.ncols > 1 {
        let message = format!(
            "expected a vector, found a matrix with {} rows and {} columns",
            shape.nrows, shape.ncols
        );
        return Err(Cause::Invalid(message).at(start.offset));
    }
    let reading = reader.into_reading();
    // The others are about rows and columns, which a vector does not tell apart.
    let matters = |note: &Note| !matches!(note, Note::PariSyntax | Note::SingleRow | Note::GramMatrix);
    notes.extend(reading.notes.into_iter().filter(matters));
    Ok(reading.matrix.into_rationals().into_entries())
}
