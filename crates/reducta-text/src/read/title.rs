//! Telling a title or a header from a line of entries.

use std::collections::HashSet;

use super::label::Label;
use super::table::DELIMITERS;
use super::{Content, Entries, Reader};
use crate::cursor::{Cursor, is_digit};
use crate::error::Scan;
use crate::expression::at_operator;
use crate::number::{Wrapper, skip_numeral};
use crate::polynomial::may_be_generator;
use crate::real::is_known_name;

/// Words that stand in a table where a number is missing.
const MISSING_VALUES: [&str; 10] =
    ["nan", "inf", "infinity", "na", "n/a", "null", "none", "oo", "missing", "nothing"];
/// The titles above expressions. Judging one takes a pass over the rest of the text.
pub(super) const MAX_TITLES: usize = 32;

/// A line with words in it, before the matrix.
#[derive(Clone, Copy)]
pub(super) struct Title<'a> {
    /// Where the line's first word or delimiter is.
    pub offset: usize,
    /// The whole line.
    pub line: &'a str,
    pub numbers: usize,
    pub words: usize,
    /// The line opens with a word of several letters or with `n =`, and not with a mistyped number.
    pub opens_with_word: bool,
}

impl Title<'_> {
    pub fn has_numbers(&self) -> bool {
        self.numbers > 0
    }

    pub fn fields(&self) -> usize {
        self.numbers + self.words
    }

    /// The number of headings, if the line is a header above `row`. One between delimiters or quotes may have
    /// spaces.
    pub fn headings(&self, row: &str) -> usize {
        let is_heading = |cell: &&str| cell.contains(char::is_alphanumeric);
        if DELIMITERS.iter().any(|&delimiter| self.line.contains(delimiter) && row.contains(delimiter)) {
            self.line.split(DELIMITERS).filter(is_heading).count()
        } else if self.line.starts_with('"') {
            self.line.split('"').filter(is_heading).count()
        } else {
            self.fields()
        }
    }

    /// Whether the line opens with an empty cell, as above row labels.
    pub fn has_empty_corner(&self) -> bool {
        self.line.trim_start_matches("\"\"").starts_with(DELIMITERS)
    }

    /// Whether a program wrote the line as the names of columns, so that it is no title of a few words.
    pub fn is_column_names(&self) -> bool {
        let is_default =
            |name: &str| name.strip_prefix(['V', 'X']).is_some_and(|number| number.starts_with(is_digit));
        self.line.contains(DELIMITERS) && !self.line.contains(' ') && !self.line.ends_with(DELIMITERS)
            || self.line.split_whitespace().all(is_default)
    }

    /// Whether the line may be a damaged row of a table with `ncols` columns.
    pub fn may_be_row(&self, ncols: usize) -> bool {
        let mostly_numbers = self.numbers > self.words;
        if self.opens_with_word {
            mostly_numbers && (self.fields() == ncols || self.numbers == ncols)
        } else {
            mostly_numbers || self.has_numbers() && self.fields() == ncols
        }
    }
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    /// Counts the words and numbers of the line, and steps to its end.
    pub(super) fn classify_line(&mut self) -> Scan<Title<'a>> {
        let (text, offset) = (self.cursor.text, self.cursor.offset);
        let line_start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let mut title = Title { offset, line: "", numbers: 0, words: 0, opens_with_word: false };
        while !self.cursor.at_line_end() {
            let rest = self.cursor.rest();
            let ends_field = |c: char| c.is_whitespace() || ",;|\"#".contains(c);
            // Comments have been skipped, so this is a spreadsheet's `#N/A`.
            let mark = usize::from(rest.starts_with('#'));
            let field = &rest[..rest[mark..].find(ends_field).map_or(rest.len(), |at| mark + at)];
            let is_missing = mark > 0 || is_missing_value(field);
            // PARI writes 1.5 E-7, and labels its results %1.
            let is_exponent = title.numbers > 0 && field.starts_with("E-");
            let is_word = field.starts_with(|c: char| c.is_alphabetic() || "%\\\u{FFFD}".contains(c))
                || field.starts_with(['$', '_', '*']) && field.contains(char::is_alphabetic);
            let is_date =
                title.opens_with_word && (field.contains(':') || field.matches(['-', '/']).count() > 1);
            if (is_word || is_date || is_size(field))
                && !is_missing
                && !is_exponent
                && !self.entries.starts_with_name(self.cursor)
            {
                let letters = field.chars().take_while(|c| c.is_alphabetic()).count();
                let is_setting = rest[field.len()..].starts_with(" =");
                title.opens_with_word |= title.fields() == 0 && (letters >= 3 || is_setting);
                title.words += 1;
            } else if is_missing
                || field.contains(|c: char| c.is_numeric() || c == '∞')
                || field.starts_with("...")
            {
                title.numbers += 1;
            }
            self.cursor.offset += field.len().max(1);
            self.cursor.skip_spaces()?;
        }
        title.line = text[line_start..self.cursor.offset].trim_start_matches('\u{FEFF}');
        Ok(title)
    }
}

/// Whether a field is like `3x4`, or Julia's `3-element`.
fn is_size(field: &str) -> bool {
    let is_count = |part: &str| part.starts_with(|c| matches!(c, '1'..='9')) && part.chars().all(is_digit);
    field.split_once(['x', '×']).is_some_and(|(nrows, ncols)| is_count(nrows) && is_count(ncols))
        || field.strip_suffix("-element").is_some_and(is_count)
}

/// Whether the line at the cursor is prose or a header, where entries have names in them too.
///
/// It is if it has no arithmetic, and names that no entry below it could have.
pub(super) fn is_prose(start: Cursor, content: Content) -> bool {
    let mut below = start;
    let line = below.take_line().trim_end();
    let text = line.trim_start_matches(|c: char| c.is_whitespace() || ",;|\"'-=:*`".contains(c));
    if text.is_empty() || line.starts_with("sep=") {
        return true;
    }
    if let Some(mut label) = Label::at(start) {
        return content == Content::Reals || label.value.skip_spaces().is_ok() && label.value.at_line_end();
    }
    if below.skip_blanks().is_err() || below.peek().is_none() {
        return false;
    }
    if line.ends_with(':') && text.contains(char::is_alphabetic) {
        return true;
    }
    // A heading may stand in brackets, as a unit does.
    if !text.trim_start_matches(['(', '[']).starts_with(char::is_alphabetic) {
        return false;
    }
    let in_line = Cursor { text: &start.text[..start.offset + line.len()], ..start };
    let names: Vec<_> = symbols(in_line).collect();
    let is_wordy = names.iter().any(|name| name.chars().filter(|c| c.is_alphabetic()).count() > 2);
    if has_arithmetic(line, is_wordy) || text.split([',', ';', '"', ' ', '\t']).any(is_missing_value) {
        return false;
    }
    let is_continued =
        at_operator(below) && !below.rest().starts_with(['-', '−']) || below.rest().starts_with("- ");
    if is_continued && content != Content::Reals {
        return false;
    }
    let variables: HashSet<_> = match content {
        Content::Reals => HashSet::new(),
        _ => symbols(below).filter(|name| !may_be_generator(name)).collect(),
    };
    let is_entry = |name: &str| {
        Wrapper::named(name).is_some()
            // A matrix of real numbers is read as one of polynomials is.
            || content == Content::Polynomials && name.len() > 1 && is_known_name(name)
            || if content == Content::Reals {
                is_known_name(name)
            } else {
                variables.contains(name) || ["Mod", "Poly"].contains(&name)
            }
    };
    let others: HashSet<_> = names
        .iter()
        .filter(|name| !is_entry(name) && (content == Content::Reals || !may_be_generator(name)))
        .collect();
    // A lone name above constants is the variable.
    let may_be_variable = content == Content::Polynomials && variables.is_empty();
    others.len() > 1 || others.len() == 1 && !may_be_variable && !names.iter().any(|name| is_entry(name))
}

/// Whether a line with no words has a dash or a question mark for a cell.
pub(super) fn marks_missing_entry(line: &str) -> bool {
    line.split([',', ';', '"', ' ', '\t']).any(|field| ["-", "--", "−", "–", "—", "?"].contains(&field))
}

/// Whether the line is like `c(i)` or `c(1) values`, which is no vector of R's.
pub(super) fn at_heading_with_c(mut cursor: Cursor) -> bool {
    if !cursor.eat("c(") {
        return false;
    }
    let inside = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b", ".contains(&byte));
    let is_subscript = |name: &str| matches!(name.trim().as_bytes(), [b'f'..=b'z']);
    cursor.eat(")")
        && (inside.split(',').all(is_subscript)
            || cursor.rest().trim_start_matches([' ', '\t', ',', ';']).starts_with(char::is_alphabetic))
}

fn is_missing_value(field: &str) -> bool {
    MISSING_VALUES.iter().any(|word| word.eq_ignore_ascii_case(field)) || field.starts_with("Err:")
}

/// Among words, `-` and `/` are taken for a hyphen or a part of a date or a unit.
fn has_arithmetic(line: &str, is_wordy: bool) -> bool {
    let is_call = |(at, _)| {
        line[..at].ends_with(char::is_alphanumeric) && line[at + 1..].starts_with(|c| is_digit(c) || c == '-')
    };
    line.contains(|c| "+*^=·⋅√²³".contains(c))
        || line.contains("<<")
        || line.starts_with(['-', '−'])
        || !is_wordy && line.contains(['-', '−', '/'])
        || line.match_indices(['(', '[']).any(is_call)
}

/// The names from the cursor on, other than those in comments and LaTeX's commands.
pub(super) fn symbols<'a>(mut cursor: Cursor<'a>) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        loop {
            cursor.skip_blanks().ok()?;
            let is_command = cursor.eat("\\");
            match cursor.symbol() {
                Some(name) if !is_command => return Some(name),
                None if !skip_numeral(&mut cursor).ok()? => {
                    cursor.offset += cursor.rest().chars().next()?.len_utf8()
                }
                _ => {}
            }
        }
    })
}
