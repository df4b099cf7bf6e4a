//! A list of expressions: one row or one column in any syntax of a matrix, or lines of any lengths.

use std::ops::Range;

use super::cells::{is_row_of_numbers, spaced_parts};
use super::expressions::Spans;
use super::labelled::RowLabels;
use super::preamble::Syntax;
use super::rows::{Separator, Shape};
use super::vector::not_a_list;
use super::{Content, Reader};
use crate::Note;
use crate::cursor::{Cursor, is_digit};
use crate::error::{Cause, Scan, line_at};
use crate::number::is_number;
use crate::real::is_function;

/// With this many more digits after a comma than before it, a pair of reals is refused as a likely decimal.
const DECIMAL_EXCESS: usize = 4;

/// Where the items of a list are.
pub(crate) struct List {
    pub cells: Vec<Range<usize>>,
    /// Whether the text marks it as a list, which a plain table does not.
    pub has_brackets: bool,
    /// Whether commas or semicolons part its items.
    pub is_delimited: bool,
    pub notes: Vec<Note>,
}

/// Finds the items of the one list at the cursor.
pub(crate) fn find_list(start: Cursor, content: Content) -> Scan<List> {
    let new_reader = || Reader { is_list: true, ..Reader::new(start, Spans::new(start, content)) };
    let mut reader = new_reader();
    let syntax = reader.preamble(true)?;
    let is_bare = syntax == Syntax::Table;
    let has_brackets = !is_bare && syntax != Syntax::Labelled(RowLabels::Assignments);
    if syntax != Syntax::Brackets {
        reader.refuse_numbers_in_titles()?;
    }
    // A length or a row label among coefficients is for the caller to judge.
    let is_loose = is_bare && (content == Content::Coefficients || reader.cursor.peek().is_none());
    match if is_loose { reader.loose_lines() } else { reader.body(syntax) } {
        Err(fault) if is_bare && matches!(fault.cause, Cause::Ragged { .. }) => {
            reader = new_reader();
            reader.preamble(true)?;
            reader.loose_lines()?;
        }
        result
            if content == Content::Reals
                && syntax == Syntax::Brackets
                && (result.is_err() || reader.shape.nrows > 1 && reader.shape.ncols > 1) =>
        {
            let mut joined = new_reader();
            joined.preamble(true)?;
            match joined.joined_lists() {
                Ok(()) => reader = joined,
                Err(_) => result?,
            }
        }
        result => result?,
    }
    reader.end()?;
    let Shape { nrows, ncols, .. } = reader.shape;
    if nrows > 1 && ncols > 1 {
        if !is_bare || !reader.titles.is_empty() {
            return Err(not_a_list("a list", &reader.shape, start.offset));
        }
        reader.note(Note::JoinedRows);
    }
    let separator = reader.separators.kind();
    let (cells, mut notes) = reader.into_cells();
    let cells = cells.into_entries();
    notes.retain(Note::concerns_lists);
    if !has_brackets {
        // A table may have an empty first column, but a single row with one has lost an item.
        let before = cells.first().map_or("", |first| start.text[..first.start].trim_end_matches([' ', '"']));
        if nrows == 1 && before.ends_with([',', ';']) && !notes.contains(&Note::DroppedIndex) {
            return Err(Cause::EmptyCell.at(before.len() - 1));
        }
        notes.extend(judge_commas(start.text, &cells, content)?);
    }
    if content == Content::Reals && separator != Some(Separator::Comma) {
        if !has_brackets {
            refuse_digit_groups(start.text, &cells)?;
        }
        notes.extend(doubt_spaces(start, &cells, has_brackets));
    }
    let is_delimited = gaps(start.text, &cells).any(|(_, gap)| delimiter_in(gap).is_some());
    Ok(List { cells, has_brackets, is_delimited, notes })
}

impl<'a> Reader<'a, Spans<'a>> {
    /// Reads lines of any lengths as one row.
    fn loose_lines(&mut self) -> Scan<()> {
        self.cursor.in_table = true;
        while self.next_line()?.is_some() {}
        self.shape = Shape::new(1, self.entries.spans.len());
        self.note_titles();
        self.refuse_empty_quotes()
    }

    /// Reads the rest of the text, which is flat lists of any lengths, as one row.
    fn joined_lists(&mut self) -> Scan<()> {
        while self.cursor.peek().is_some() {
            self.row()?;
            self.cursor.skip_blanks()?;
            self.cursor.eat(",");
            self.cursor.skip_blanks()?;
        }
        self.shape = Shape::new(1, self.entries.spans.len());
        self.note_titles();
        self.note(Note::JoinedRows);
        Ok(())
    }

    /// `x = 1.5` or `about 1.5` above a list is likelier to be one of its numbers than a title.
    fn refuse_numbers_in_titles(&self) -> Scan<()> {
        let has_decimal = |line: &str| {
            let is_decimal = |field: &str| {
                field.split_once('.').is_some_and(|(whole, rest)| {
                    whole.ends_with(is_digit) && rest.starts_with(is_digit) && !rest.contains('.')
                })
            };
            line.split('#').next().unwrap_or_default().split_whitespace().any(is_decimal)
        };
        self.titles
            .iter()
            .find(|title| has_decimal(title.line))
            .map_or(Ok(()), |title| Err(Cause::AmbiguousTitle.at(title.offset)))
    }
}

/// The text between each two neighbours, with its offset.
fn gaps<'a>(text: &'a str, cells: &'a [Range<usize>]) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    cells.windows(2).map(|pair| (pair[0].end, &text[pair[0].end..pair[1].start]))
}

/// The comma or semicolon that opens a gap.
fn delimiter_in(gap: &str) -> Option<char> {
    let mut cursor = Cursor::new(gap.trim_start_matches(['"', '\'', ' ', '\t']));
    cursor.skip_blanks().ok()?;
    cursor.rest().chars().next().filter(|c| ",;".contains(*c))
}

/// Refuses, or notes, a comma that may be a decimal comma or a thousands separator.
fn judge_commas(text: &str, cells: &[Range<usize>], content: Content) -> Scan<Option<Note>> {
    let is_comma = |gap: &str| delimiter_in(gap) == Some(',');
    let ends_line = |gap: &str| gap.contains(['\n', '\r']);
    // `1,5` above `2,5`. A list that goes on in the next line has a comma at the end of this one.
    if let Some((at, _)) = gaps(text, cells).find(|(_, gap)| is_comma(gap) && !ends_line(gap))
        && gaps(text, cells).any(|(_, gap)| ends_line(gap) && !is_comma(gap))
    {
        return Err(Cause::AmbiguousComma.at(at));
    }
    let digits = |cell: &str| cell.bytes().take_while(u8::is_ascii_digit).count();
    // The numbers of digits around a comma that stands between two runs of them.
    let around = |pair: &[Range<usize>]| {
        let [left, right] = [0, 1].map(|i| &text[pair[i].clone()]);
        let (whole, rest) = (left.trim_start_matches(['-', '−']), &right[digits(right)..]);
        let is_tight =
            &text[pair[0].end..pair[1].start] == "," && digits(whole) == whole.len() && digits(right) > 0;
        (is_tight && (rest.is_empty() || rest.starts_with(['e', 'E'])))
            .then(|| (pair[0].end, whole.len(), digits(right)))
    };
    let Some((at, before, after)) = cells.windows(2).find_map(around) else { return Ok(None) };
    if content == Content::Reals && cells.len() == 2 && after >= before + DECIMAL_EXCESS {
        return Err(Cause::AmbiguousComma.at(at));
    }
    let groups_thousands =
        cells.windows(2).all(|pair| around(pair).is_some_and(|(_, before, after)| before <= 3 && after == 3));
    let is_doubtful =
        cells.len() == 2 || groups_thousands || gaps(text, cells).any(|(_, gap)| is_comma(gap) && gap != ",");
    Ok(is_doubtful.then(|| Note::DoubtfulComma(line_at(text, at))))
}

/// Refuses a space that may group digits, as tables of constants print them.
fn refuse_digit_groups(text: &str, cells: &[Range<usize>]) -> Scan<()> {
    let is_group = |cell: &&Range<usize>| cell.len() > 2 && text[(*cell).clone()].chars().all(is_digit);
    let follows_space = |(cell, (_, gap)): &(&Range<usize>, (usize, &str))| *gap == " " && is_group(cell);
    let group = cells.iter().skip(1).zip(gaps(text, cells)).find(follows_space);
    group.map_or(Ok(()), |(group, _)| Err(Cause::AmbiguousSpace.at(group.start)))
}

/// Notes an expression whose spaces may part numbers.
fn doubt_spaces(cursor: Cursor, cells: &[Range<usize>], has_brackets: bool) -> Option<Note> {
    let text = cursor.text;
    let is_doubtful = |cell: &&Range<usize>| {
        let is_group = text[(*cell).clone()].starts_with('(') && text[..cell.end].ends_with(')');
        if is_group && is_row_of_numbers(cursor.moved_to(cell.start + 1), cell.end - 1) {
            return true;
        }
        let parts: Vec<_> = spaced_parts(cursor.moved_to(cell.start), cell.end).collect();
        // Nobody means two numbers by `sqrt (2)`, or by `2 pi` with no brackets.
        parts.windows(2).any(|pair| {
            let [left, right] = [0, 1].map(|i| &text[pair[i].clone()]);
            !(is_function(left)
                || !has_brackets
                    && is_number(cursor, pair[0].clone())
                    && right.starts_with(char::is_alphabetic))
        })
    };
    cells.iter().find(is_doubtful).map(|cell| Note::DoubtfulSpace(line_at(text, cell.start)))
}
