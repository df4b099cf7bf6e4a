//! Lists of real numbers.

use reducta_arith::ball::Real;

use super::real_of;
use crate::cursor::Cursor;
use crate::expression::{Expression, Kind, Source};
use crate::number::Numerals;
use crate::read::{Content, find_list};
use crate::{Note, ReadError};

/// Reads one row or one column of real numbers, in any syntax that a matrix may have. With no brackets,
/// spaces part only plain numbers, so that `2 pi` is a product.
pub fn read_reals(source: &Source) -> Result<Vec<Real>, ReadError> {
    read_reals_with_notes(source).map(|(reals, _)| reals)
}

/// As [`read_reals`], with what the author of the text should be told.
pub fn read_reals_with_notes(source: &Source) -> Result<(Vec<Real>, Vec<Note>), ReadError> {
    read_list(source, real_of)
}

/// Reads one item of a list.
type ItemReader<T> = fn(&Source, &Expression) -> Result<T, ReadError>;

pub(super) fn read_list<T>(source: &Source, read: ItemReader<T>) -> Result<(Vec<T>, Vec<Note>), ReadError> {
    read_list_at(source, source.cursor(), read)
}

pub(super) fn read_list_at<T>(
    source: &Source,
    start: Cursor,
    read: ItemReader<T>,
) -> Result<(Vec<T>, Vec<Note>), ReadError> {
    let list = find_list(start, Content::Reals).map_err(|fault| source.locate(*fault))?;
    let (mut numbers, mut numerals) = (Vec::new(), Numerals::default());
    for cell in list.cells {
        // In `((1, 2))` the outer brackets only group.
        let items = match source.parse_cell(cell, &mut numerals)? {
            Expression { kind: Kind::List(items), .. } => items,
            item => vec![item],
        };
        items.iter().try_for_each(|item| read(source, item).map(|number| numbers.push(number)))?;
    }
    Ok((numbers, list.notes))
}
