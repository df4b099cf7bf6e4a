//! Telling an expression from a list of coefficients: `6, 2, 5, 1`, NTL's `[6 2 5 1]` or FLINT's `4  6 2 5 1`.

use std::ops::Range;

use super::{is_sympy_poly, nodes};
use crate::error::{Cause, Fault, Scan, line_at};
use crate::expression::{Expression, Kind, Source};
use crate::number::{Numerals, is_number};
use crate::read::{Content, List, Unknowns, find_list, read_statement};
use crate::{Note, ReadError};

const ADVICE: &str = "a list such as [6, 2, 5, 1], constant term first";

/// The text as a list if it is one, and otherwise as an expression.
pub(super) fn parse(source: &Source<'_>, unknowns: Unknowns) -> Result<(Expression, Vec<Note>), ReadError> {
    let locate = |fault: Box<Fault>| source.locate(*fault);
    let opens_list = source.text().trim_start().starts_with(['[', '{']);
    let statement = (!opens_list).then(|| read_statement(source.cursor(), unknowns));
    let whole = statement.as_ref().and_then(|parsed| parsed.as_ref().ok()).map(|(whole, _)| whole);
    let has_list = whole.is_some_and(is_list);
    let has_name = whole.is_some_and(|whole| nodes(whole).any(|node| matches!(node.kind, Kind::Name(_))));
    let list = if has_name && !has_list {
        None
    } else {
        match find_list(source.cursor(), Content::Coefficients) {
            Ok(list) => coefficients(source, list).map_err(locate)?,
            Err(fault) if opens_list || matches!(fault.cause, Cause::Invalid(_)) => {
                return Err(locate(fault));
            }
            Err(_) => None,
        }
    };
    let Some(List { cells, notes, .. }) = list else {
        return statement.unwrap_or_else(|| read_statement(source.cursor(), unknowns)).map_err(locate);
    };
    let (span, mut numerals) =
        (cells.first().map_or(0, |cell| cell.start)..source.text().len(), Numerals::default());
    let items = cells.into_iter().map(|cell| source.parse_cell(cell, &mut numerals));
    Ok((Expression { kind: Kind::List(items.collect::<Result<_, _>>()?), span }, notes))
}

/// Whether this is `(1, 2)`, `c = [1, 2]` or `array([1, 2])`.
fn is_list(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::List(_) => true,
        Kind::Equation(_, value) => is_list(value),
        Kind::Call(name, arguments) => !is_sympy_poly(name) && arguments.iter().any(is_list),
        _ => false,
    }
}

/// The list without FLINT's length, unless it is an expression after all.
fn coefficients(source: &Source<'_>, mut list: List) -> Scan<Option<List>> {
    let (text, cursor, cells) = (source.text(), source.cursor(), &list.cells);
    let is_plain = |cell: &Range<usize>| is_number(cursor, cell.clone());
    // With three cells, the first comma is not likely to be a decimal comma in an expression.
    if list.has_brackets || list.is_delimited && cells.len() > 2 && is_plain(&cells[0]) {
        return Ok(Some(list));
    } else if cells.len() < 2 || !cells.iter().all(is_plain) {
        return Ok(None);
    } else if list.is_delimited {
        return Ok(Some(list));
    }
    let gaps: Vec<_> = cells.windows(2).map(|pair| &text[pair[0].end..pair[1].start]).collect();
    let (count, ends_line) = (gaps.len(), |gap: &&str| gap.contains(['\n', '\r']));
    let (fits, is_column) = (text[cells[0].clone()].parse() == Ok(count), gaps.iter().all(ends_line));
    let may_be_sum =
        !is_column && cells[1..].iter().all(|cell| text[cell.clone()].starts_with(['+', '-', '−']));
    let message = if fits && gaps[0] != " " && !is_column {
        // In a row that is only padded, the later gaps are wide too.
        if !ends_line(&gaps[0]) && gaps[1..].iter().any(|gap| *gap != " " && !ends_line(gap)) {
            list.notes.push(Note::LeadingLength(line_at(text, cells[0].start)));
        }
        list.cells.remove(0);
        return Ok(Some(list));
    } else if may_be_sum {
        return Ok(None);
    } else if fits {
        format!(
            "the first number may be the length or a coefficient; put two spaces after a length and one between \
             coefficients, or write {ADVICE}"
        )
    } else {
        format!(
            "this is not the length of the {count} numbers after it; write coefficients with no length as {ADVICE}"
        )
    };
    Err(Cause::Invalid(message).at(cells[0].start))
}
