//! The commands on lattices over k\[t\].

pub mod form;
pub mod normed;

use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;

use crate::Note;
use crate::algebra::{Field, Polynomial};
use crate::cli::context::Context;
use crate::cli::input::{bad_text, name_of, read_bytes};
use crate::cli::status::{Failure, Outcome};
use crate::polylattice::{PolyLatticeError, PolyMatrix};

/// `advice` is what to say, if anything, of a matrix in PARI's syntax.
fn read(path: &Path, field: &Field, advice: Option<&str>, context: &Context) -> Outcome<PolyMatrix> {
    let reading = PolyMatrix::parse_with_notes(&read_bytes(path, context)?, field);
    let (matrix, notes) = reading.map_err(|error| bad_text(path, &error))?;
    for note in notes {
        match (&note, advice) {
            (Note::PariSyntax, Some(advice)) => context.note(format!("{}: {note}; {advice}", name_of(path))),
            (Note::PariSyntax | Note::GramMatrix, _) => {}
            _ => context.note(format!("{}: {note}", name_of(path))),
        }
    }
    Ok(matrix)
}

fn json_rows(matrix: &PolyMatrix) -> Value {
    matrix.to_strings().into_rows().into()
}

/// Writes a further matrix as a comment, so that the first one still reads back.
fn write_aside(out: &mut dyn Write, title: &str, matrix: &PolyMatrix) -> io::Result<()> {
    writeln!(out, "# {title}:")?;
    matrix.to_string().lines().try_for_each(|line| writeln!(out, "# {line}"))
}

fn listed(values: &[impl ToString]) -> String {
    if values.is_empty() {
        "none".into()
    } else {
        values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl From<PolyLatticeError> for Failure {
    fn from(error: PolyLatticeError) -> Self {
        if let PolyLatticeError::Stopped(stop) = error { stop.into() } else { Self::new(error) }
    }
}

/// ` + by*b3` for the vector with index 2, perhaps `negated`, with the sign of a lone term taken out.
fn signed_multiple(by: &Polynomial, index: usize, negated: bool) -> String {
    let text = by.to_string();
    let is_sum = text.contains(' ');
    let size = if is_sum { &text } else { text.trim_start_matches('-') };
    let sign = if negated == (size.len() < text.len()) { '+' } else { '-' };
    match size {
        "1" => format!(" {sign} b{}", index + 1),
        _ if is_sum => format!(" {sign} ({size})*b{}", index + 1),
        _ => format!(" {sign} {size}*b{}", index + 1),
    }
}
