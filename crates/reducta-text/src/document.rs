//! Several named matrices as one text that the format's program reads whole.

use std::io::{self, Write};

use reducta_arith::Matrix;

use crate::write::write_bare;
use crate::{Format, Printable};

/// A matrix of integers or of rationals, so that one list can hold both.
pub trait AnyMatrix {
    /// Writes the matrix with no line end after it.
    fn write_bare(&self, out: &mut dyn Write, format: Format) -> io::Result<()>;
}

impl<T: Printable> AnyMatrix for Matrix<T> {
    fn write_bare(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        write_bare(out, self, format)
    }
}

/// Writes matrices under names such as `basis` or `squared norms`. A single one is written with no name.
///
/// PARI and Mathematica return only the last expression of a file, and Magma needs statements. In these
/// three each matrix is assigned to its name, and in the first two the list of them all comes last. In the
/// other formats a blank line parts the matrices, but in CSV the name does, or two tables would pass for one.
///
/// ```
/// # use reducta_arith::{Integer, Matrix};
/// # use reducta_text::{Format, write_matrices};
/// let (one, mut text) = (Matrix::<Integer>::identity(2), Vec::new());
/// write_matrices(&mut text, &[("b", &one), ("u", &one)], Format::Pari).unwrap();
/// assert_eq!(text, b"b = [1,0;0,1];\n\nu = [1,0;0,1];\n\n[b, u]\n");
/// ```
pub fn write_matrices(
    mut out: impl Write,
    matrices: &[(&str, &dyn AnyMatrix)],
    format: Format,
) -> io::Result<()> {
    let (assign, list) = match format {
        _ if matrices.len() < 2 => (None, None),
        Format::Pari => (Some("="), Some(["[", "]"])),
        Format::Mathematica => (Some("="), Some(["{", "}"])),
        Format::Magma => (Some(":="), None),
        Format::Fplll | Format::Python | Format::Csv | Format::Latex => (None, None),
    };
    for (index, (name, matrix)) in matrices.iter().enumerate() {
        if index > 0 {
            writeln!(out, "{}", if format == Format::Csv { name } else { "" })?;
        }
        if let Some(assign) = assign {
            write!(out, "{} {assign} ", identifier(name, format))?;
        }
        matrix.write_bare(&mut out, format)?;
        writeln!(out, "{}", if assign.is_some() { ";" } else { "" })?;
    }
    let Some([open, close]) = list else { return Ok(()) };
    let names: Vec<_> = matrices.iter().map(|(name, _)| identifier(name, format)).collect();
    writeln!(out, "\n{open}{}{close}", names.join(", "))
}

/// `squared_norms`, or `squaredNorms` in Mathematica, where an underscore is a pattern.
fn identifier(name: &str, format: Format) -> String {
    let name = name.to_ascii_lowercase().replace(' ', "_");
    if format != Format::Mathematica {
        return name;
    }
    let mut words = name.split('_');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |mut joined, word| {
        let mut letters = word.chars();
        joined.extend(letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters));
        joined
    })
}
