//! One expression, after the titles and the label before it.

use std::collections::HashSet;

use super::Content;
use super::label::Label;
use super::title::{MAX_TITLES, is_prose, symbols};
use crate::Note;
use crate::cursor::Cursor;
use crate::error::{Scan, line_at};
use crate::expression::{Expression, parse_at};
use crate::number::{Numerals, Wrapper};
use crate::polynomial::{is_generator, may_be_generator};

/// The letters that are taken for coordinates, so that `z = x^2 + y^2` is an equation.
const COORDINATES: [&str; 7] = ["t", "u", "v", "w", "x", "y", "z"];

/// The variables that an expression may have. They tell the assignment `f = x^2` from the equation `x = 2`.
#[derive(Clone, Copy)]
pub(crate) enum Unknowns {
    None,
    /// One, over a field of this degree.
    One {
        degree: usize,
    },
    Two,
}

impl Unknowns {
    /// Parses the rest of the text, after its label.
    pub fn parse(self, mut cursor: Cursor) -> Scan<Expression> {
        cursor.skip_blanks()?;
        if let Some(label) = Label::at(cursor) {
            cursor = if self.is_equation(&label) { label.after_prompt } else { label.value };
        }
        parse_at(cursor, &mut Numerals::default())
    }

    /// Whether the text has a meaning with the name before `=` as a variable or a constant.
    fn is_equation(self, label: &Label) -> bool {
        let Some(name) = label.doubtful_name else { return false };
        let is_constant = |name: &str| match self {
            Self::One { degree } => is_generator(name, degree),
            _ => may_be_generator(name),
        };
        let parameters = label.parameters.into_iter().flat_map(|list| symbols(Cursor::new(list)));
        let is_variable =
            |name: &&str| !is_constant(name) && *name != "Mod" && Wrapper::named(name).is_none();
        let others: HashSet<_> = symbols(label.value).chain(parameters).filter(is_variable).collect();
        let is_taken = is_constant(name) || others.contains(name);
        match self {
            Self::None => false,
            Self::One { .. } => is_taken || others.is_empty(),
            Self::Two => {
                is_taken || COORDINATES.contains(&name) || label.parameters.is_none() && others.len() < 2
            }
        }
    }
}

/// Parses the one expression from the cursor on. Lines of prose are skipped only if they cannot be a part of it.
pub(crate) fn read_statement(start: Cursor, unknowns: Unknowns) -> Scan<(Expression, Vec<Note>)> {
    let (mut cursor, mut notes) = (start, Vec::new());
    let mut parsed = unknowns.parse(cursor);
    for _ in 0..MAX_TITLES {
        cursor.skip_blanks()?;
        if parsed.is_ok() || cursor.peek().is_none() || !is_prose(cursor, Content::Coefficients) {
            break;
        }
        let line = line_at(cursor.text, cursor.offset);
        notes.extend(cursor.take_line().contains(char::is_alphabetic).then_some(Note::SkippedTitle(line)));
        parsed = unknowns.parse(cursor);
    }
    let expression = parsed?;
    notes.extend(second_expression(start.text, &expression).map(Note::JoinedLine));
    Ok((expression, notes))
}

/// The first line that starts as a new expression would, with a minus sign and no space after it.
fn second_expression(text: &str, expression: &Expression) -> Option<usize> {
    let inside = &text[expression.span.clone()];
    let (at, _) = inside.match_indices(['\n', '\r']).find(|&(at, _)| {
        let is_open = || inside[..at].trim_end_matches([' ', '\r']).ends_with(['+', '-', '*', '(', '=']);
        inside[at + 1..].strip_prefix('-').is_some_and(|term| !term.starts_with(' ')) && !is_open()
    })?;
    Some(line_at(text, expression.span.start + at + 1))
}
