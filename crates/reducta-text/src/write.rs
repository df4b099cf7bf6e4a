//! Writing a matrix in the syntax of another program.

use std::io::{self, Write};
use std::ops::Range;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Matrix, Natural};

use crate::number::{Printable, push_natural};

/// The text is made in pieces of about this many bits of entries, each by one thread.
const PIECE_BITS: u64 = 1 << 19;
/// The pieces held in memory at once.
const BATCH_PIECES: usize = 32;
/// With fewer pieces, starting threads costs more than it saves.
const PARALLEL_PIECES: usize = 4;
/// Python refuses a decimal numeral of more digits, and has no limit on a hexadecimal one.
const PYTHON_DIGITS: u64 = 4300;
/// The columns that amsmath gives a `pmatrix`.
const PMATRIX_COLUMNS: usize = 10;

/// A syntax for matrices. Each one reads back to the same matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `[[1 2 ]`, `[3 4 ]`, `]` on three lines, as fplll prints it.
    #[default]
    Fplll,
    /// `[[1, 2], [3, 4]]`, with `Fraction(1, 2)` for a fraction. A numeral of more than 4,300 digits is
    /// hexadecimal, as Python requires.
    Python,
    /// `[1,2;3,4]`.
    Pari,
    /// `Matrix(Integers(), 2, 2, [1, 2, 3, 4])`.
    Magma,
    /// `{{1, 2}, {3, 4}}`.
    Mathematica,
    /// One line a row, with commas between the entries.
    Csv,
    /// A `pmatrix` environment, or an `array` in round brackets if there are more than 10 columns.
    Latex,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Fplll, Self::Python, Self::Pari, Self::Magma, Self::Mathematica, Self::Csv, Self::Latex];

    /// The format with this [name](Self::name), in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// Its name in lower case, such as `fplll`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fplll => "fplll",
            Self::Python => "python",
            Self::Pari => "pari",
            Self::Magma => "magma",
            Self::Mathematica => "mathematica",
            Self::Csv => "csv",
            Self::Latex => "latex",
        }
    }
}

/// What stands before, between and after the entries.
struct Layout<'a> {
    open: &'a str,
    between_entries: &'a str,
    between_rows: &'a str,
    close: &'a str,
    /// What stands before, between and after the two parts of a fraction.
    fraction: [&'a str; 3],
    push_numeral: fn(&mut Vec<u8>, &Natural),
}

impl<'a> Layout<'a> {
    fn new(open: &'a str, between_entries: &'a str, between_rows: &'a str, close: &'a str) -> Self {
        Self {
            open,
            between_entries,
            between_rows,
            close,
            fraction: ["", "/", ""],
            push_numeral: push_natural,
        }
    }
}

/// Writes `matrix` and a final line end. The output needs no buffer.
///
/// ```
/// # use reducta_arith::{Integer, Matrix};
/// # use reducta_text::{Format, write_matrix};
/// let mut text = Vec::new();
/// write_matrix(&mut text, &Matrix::<Integer>::identity(2), Format::Pari).unwrap();
/// assert_eq!(text, b"[1,0;0,1]\n");
/// ```
pub fn write_matrix<T: Printable>(mut out: impl Write, matrix: &Matrix<T>, format: Format) -> io::Result<()> {
    write_bare(&mut out, matrix, format)?;
    writeln!(out)
}

/// Writes `matrix` with no line end after it.
pub fn write_bare<T: Printable>(out: &mut dyn Write, matrix: &Matrix<T>, format: Format) -> io::Result<()> {
    let (nrows, ncols) = (matrix.nrows(), matrix.ncols());
    if matrix.entries().is_empty() {
        return write!(out, "{}", without_entries(nrows, ncols, format));
    }
    write_rows(out, matrix, 0, nrows, format)
}

/// Writes the `rows`, from number `first` on, of a matrix that has `nrows` in all and is too large to hold.
///
/// The parts together are what [`write_bare`] gives, provided that the first has a fraction if any has.
pub fn write_rows<T: Printable>(
    out: &mut dyn Write,
    rows: &Matrix<T>,
    first: usize,
    nrows: usize,
    format: Format,
) -> io::Result<()> {
    let ncols = rows.ncols();
    let open;
    let latex = |open, close| Layout {
        fraction: ["\\frac{", "}{", "}"],
        ..Layout::new(open, " & ", " \\\\\n", close)
    };
    let layout = match format {
        Format::Fplll => Layout::new("[[", " ", " ]\n[", " ]\n]"),
        Format::Python => Layout {
            fraction: ["Fraction(", ", ", ")"],
            push_numeral: push_for_python,
            ..Layout::new("[[", ", ", "],\n [", "]]")
        },
        // Without a semicolon PARI would see a vector.
        Format::Pari if nrows == 1 => Layout::new("Mat([", ",", "", "])"),
        Format::Pari => Layout::new("[", ",", ";", "]"),
        Format::Magma => {
            let has_fraction = rows.entries().iter().any(|entry| entry.parts().2.is_some());
            let has_decimal = rows.entries().iter().any(|entry| entry.as_decimal().is_some());
            let ring = if has_decimal {
                "RealField"
            } else if has_fraction {
                "Rationals"
            } else {
                "Integers"
            };
            open = format!("Matrix({ring}(), {nrows}, {ncols}, [\n");
            Layout::new(&open, ", ", ",\n", "\n])")
        }
        Format::Mathematica => Layout::new("{{", ", ", "},\n {", "}}"),
        Format::Csv => Layout::new("", ",", "\n", ""),
        Format::Latex if ncols <= PMATRIX_COLUMNS => latex("\\begin{pmatrix}\n", "\n\\end{pmatrix}"),
        Format::Latex => {
            open = format!("\\left(\\begin{{array}}{{*{{{ncols}}}{{c}}}}\n");
            latex(&open, "\n\\end{array}\\right)")
        }
    };
    let open = if first == 0 { layout.open } else { "" };
    let close = if first + rows.nrows() == nrows { layout.close } else { layout.between_rows };
    write_entries(out, rows, &Layout { open, close, ..layout })
}

/// Writes `matrix` with commas and a final line end, as fplll's `-of bk` does. Every numeral is decimal.
pub fn write_fplll_with_commas<T: Printable>(mut out: impl Write, matrix: &Matrix<T>) -> io::Result<()> {
    if matrix.entries().is_empty() {
        return write_matrix(out, matrix, Format::Python);
    }
    write_entries(&mut out, matrix, &Layout::new("[[", ", ", "],\n[", "]]\n"))
}

/// Writes `matrix` as a JSON array of rows of strings, on one line with no line end.
pub fn write_json_rows<T: Printable>(mut out: impl Write, matrix: &Matrix<T>) -> io::Result<()> {
    if matrix.entries().is_empty() {
        return write!(out, "[{}]", vec!["[]"; matrix.nrows()].join(","));
    }
    write_entries(&mut out, matrix, &Layout::new("[[\"", "\",\"", "\"],[\"", "\"]]"))
}

fn without_entries(nrows: usize, ncols: usize, format: Format) -> String {
    match format {
        Format::Fplll if nrows > 0 => format!("[{}]", "[]\n".repeat(nrows)),
        // CSV has no way to say this, and an empty file is more often an accident.
        Format::Fplll | Format::Python | Format::Csv => format!("[{}]", vec!["[]"; nrows].join(", ")),
        Format::Pari => format!("matrix({nrows},{ncols})"),
        Format::Magma => format!("Matrix(Integers(), {nrows}, {ncols}, [])"),
        Format::Mathematica => format!("{{{}}}", vec!["{}"; nrows].join(", ")),
        Format::Latex => format!("\\begin{{pmatrix}}\n{}\\end{{pmatrix}}", "\\\\\n".repeat(nrows)),
    }
}

fn write_entries<T: Printable>(out: &mut dyn Write, matrix: &Matrix<T>, layout: &Layout) -> io::Result<()> {
    let render = |piece: &Range<usize>| render(matrix, piece.clone(), layout);
    let pieces = pieces(matrix.entries());
    if pieces.len() < PARALLEL_PIECES {
        return pieces.iter().try_for_each(|piece| out.write_all(&render(piece)));
    }
    for batch in pieces.chunks(BATCH_PIECES) {
        let texts: Vec<_> = map_indices(batch.len(), usize::MAX, |i| render(&batch[i]));
        texts.iter().try_for_each(|text| out.write_all(text))?;
    }
    Ok(())
}

fn pieces<T: Printable>(entries: &[T]) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let (mut start, mut bits) = (0, 0);
    for (index, entry) in entries.iter().enumerate() {
        let (_, numerator, denominator) = entry.parts();
        bits += 4 + numerator.significant_bits() + denominator.map_or(0, |value| value.significant_bits());
        if bits >= PIECE_BITS || index + 1 == entries.len() {
            pieces.push(start..index + 1);
            (start, bits) = (index + 1, 0);
        }
    }
    pieces
}

/// The text of some entries, each with what follows it.
fn render<T: Printable>(matrix: &Matrix<T>, piece: Range<usize>, layout: &Layout) -> Vec<u8> {
    let mut text = Vec::with_capacity(8 * piece.len());
    if piece.start == 0 {
        text.extend_from_slice(layout.open.as_bytes());
    }
    let mut column = piece.start % matrix.ncols();
    for index in piece {
        push_entry(&mut text, &matrix.entries()[index], layout);
        column += 1;
        let after = if column < matrix.ncols() {
            layout.between_entries
        } else {
            column = 0;
            if index + 1 < matrix.entries().len() { layout.between_rows } else { layout.close }
        };
        text.extend_from_slice(after.as_bytes());
    }
    text
}

fn push_entry(text: &mut Vec<u8>, entry: &impl Printable, layout: &Layout) {
    let Layout { fraction: [open, bar, close], push_numeral, .. } = layout;
    if let Some(decimal) = entry.as_decimal() {
        return write!(text, "{decimal}").expect("writing to memory cannot fail");
    }
    let (negative, numerator, denominator) = entry.parts();
    if negative {
        text.push(b'-');
    }
    let Some(denominator) = denominator else {
        return push_numeral(text, numerator);
    };
    text.extend_from_slice(open.as_bytes());
    push_numeral(text, numerator);
    text.extend_from_slice(bar.as_bytes());
    push_numeral(text, denominator);
    text.extend_from_slice(close.as_bytes());
}

fn push_for_python(text: &mut Vec<u8>, value: &Natural) {
    // A digit holds between 3.3 and 3.4 bits, so the power is seldom computed.
    let tenths = 10 * value.significant_bits();
    if tenths < 33 * PYTHON_DIGITS
        || tenths < 34 * PYTHON_DIGITS && *value < Natural::from(10u8).pow(PYTHON_DIGITS)
    {
        push_natural(text, value);
    } else {
        write!(text, "{value:#x}").expect("writing to memory cannot fail");
    }
}
