//! Errors and warnings, on their way to the classes of `reducta._errors`.

use pyo3::prelude::*;
use reducta::Stop;
use reducta::job::frame::{Kind, Parameter, Remark};
use reducta::job::{Error, ErrorKind};

use crate::Answer;
use crate::jobs::all_parameters;

fn class<'py>(py: Python<'py>, name: &str) -> Answer<'py> {
    py.import("reducta._errors")?.getattr(name)
}

pub fn exception(error: Error) -> PyErr {
    let make = |py: Python<'_>| {
        let (class, message) = (class(py, error.kind().python_class())?, error.to_string());
        let made = match error.kind() {
            // Its message quotes the text, so only a flag before that is respelled.
            ErrorKind::Unreadable { line, column, .. } => {
                class.call1((message.trim_start_matches("--"), line, column))
            }
            _ => class.call1((respelled(py, &message),)),
        };
        made.map(PyErr::from_value)
    };
    Python::attach(make).unwrap_or_else(|error| error)
}

pub fn warn(py: Python<'_>, kind: Remark, message: &str) -> PyResult<()> {
    let category = match kind {
        // Whatever cancels a call also supplies its exception.
        Remark::Unfinished(Stop::Cancelled) => return Ok(()),
        Remark::Unfinished(_) => "UnfinishedWarning",
        Remark::Note | Remark::Warning => "ReductaWarning",
    };
    class(py, "warn")?.call1((respelled(py, message), class(py, category)?)).map(drop)
}

/// A message in Python's terms: `--method textbook` becomes `method="textbook"`, and a command becomes a call.
fn respelled(py: Python<'_>, message: &str) -> String {
    let piece = |(index, text): (usize, &str)| {
        let is_quoted = index % 2 == 1;
        if !is_quoted || !(text.starts_with("reducta ") || text.contains("--")) {
            return with_keywords(py, text);
        }
        let text = with_keywords(py, text.trim_start_matches("reducta "));
        match text.split(' ').collect::<Vec<_>>()[..] {
            [function, ref keywords @ ..] if !function.contains('=') && !keywords.is_empty() => {
                format!("{function}(..., {})", keywords.join(", "))
            }
            ref keywords => keywords.join(", "),
        }
    };
    message.split('`').enumerate().map(piece).collect::<Vec<_>>().join("`")
}

fn with_keywords(py: Python<'_>, mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once("--") {
        let (flag, after) = split_word(after);
        let name = flag.replace('-', "_");
        let named = all_parameters(py).iter().flatten().filter(|parameter| parameter.name == name);
        let (value, after) = value_of(&named.collect::<Vec<_>>(), after);
        text += before;
        text += &match (flag, value.as_str()) {
            ("", _) => "--".into(),
            // A plain word would pass for prose.
            (_, "") if !name.contains('_') => format!("`{name}`"),
            _ => name + &value,
        };
        rest = after;
    }
    text + rest
}

/// What follows the keyword of a flag with these meanings, and the text after that.
fn value_of<'a>(meanings: &[&Parameter], after: &'a str) -> (String, &'a str) {
    if meanings.first().is_some_and(|parameter| parameter.kind == Kind::Flag) {
        return ("=True".into(), after);
    }
    let Some(next) = after.strip_prefix(' ') else { return (String::new(), after) };
    let (word, rest) = split_word(next);
    if meanings.iter().flat_map(|parameter| &parameter.choices).any(|choice| choice.word == word) {
        (format!("=\"{word}\""), rest)
    } else if word.starts_with(|first: char| first.is_ascii_digit()) {
        ("=".into(), next)
    } else {
        (String::new(), after)
    }
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-').unwrap_or(text.len()),
    )
}
