//! The wording that the jobs on lattices over k\[t\] share.

use std::fmt::Display;
use std::io::{self, Write};

use super::notation::joined;
use crate::algebra::Polynomial;
use crate::job::frame::Value;
use crate::polylattice::PolyMatrix;

pub fn poly_rows(matrix: &PolyMatrix) -> Value {
    Value::rows(matrix.to_strings())
}

/// Writes a further matrix as a comment, so that the first one still reads back.
pub fn write_aside(out: &mut dyn Write, title: &str, matrix: &PolyMatrix) -> io::Result<()> {
    writeln!(out, "# {title}:")?;
    matrix.to_string().lines().try_for_each(|line| writeln!(out, "# {line}"))
}

pub fn listed(values: &[impl Display]) -> String {
    if values.is_empty() { "none".into() } else { joined(values, ", ") }
}

/// ` + by*b3` for the vector with index 2, perhaps `negated`, with the sign of a lone term taken out.
pub fn signed_multiple(by: &Polynomial, index: usize, negated: bool) -> String {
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
