//! Mathematics as plain text or as LaTeX, so that each step is worded once for both.

use std::fmt::Display;
use std::io::{self, Write};

use crate::job::frame::Choice;
use crate::{Format, Integer, Matrix};

/// It loads no package, so any installation compiles it.
const PREAMBLE: &str = "\\documentclass{article}\n\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{4pt}\n\
                        \\renewcommand{\\arraystretch}{1.3}\n\\begin{document}\n\\raggedright\n";
/// TeX reads a line into a buffer of fixed size and cannot measure a box wider than about 5 metres.
const DIGITS_PER_LINE: usize = 60;
/// No polynomial has it.
const MARK: char = '\u{1}';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Text,
    Latex,
}

impl Choice for Notation {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![(Self::Text, "text", ""), (Self::Latex, "latex", "")]
    }
}

impl Notation {
    /// That of a trace beside matrices in `format`.
    pub fn beside(format: Format) -> Self {
        if format == Format::Latex { Self::Latex } else { Self::Text }
    }

    /// The first of two spellings for text, and the second for LaTeX.
    pub fn pick<T>(self, text: T, latex: T) -> T {
        if self == Self::Text { text } else { latex }
    }

    /// What stands before and after a whole trace.
    pub fn frame(self) -> [&'static str; 2] {
        self.pick(["", ""], [PREAMBLE, "\\end{document}\n"])
    }

    pub fn number_step(self, out: &mut dyn Write, number: u64) -> io::Result<()> {
        match self {
            Self::Text => write!(out, "{number:>4}. "),
            Self::Latex => write!(out, "\\textbf{{{number}.}} "),
        }
    }

    /// Writes a line of text or a paragraph.
    pub fn line(self, out: &mut dyn Write, content: impl Display) -> io::Result<()> {
        writeln!(out, "{content}{}", self.pick("", "\\par"))
    }

    /// Writes a line that belongs to a step, but has no number.
    pub fn aside(self, out: &mut dyn Write, content: impl Display) -> io::Result<()> {
        self.line(out, format_args!("{}{content}", self.pick("      ", "\\quad ")))
    }

    /// A sentence whose formulas are [`marked`], and are spelled as in plain text.
    pub fn prose(self, sentence: &str) -> String {
        let part = |(index, part): (usize, &str)| match self {
            Self::Latex if index % 2 == 1 => format!("${}$", latex_of(part)),
            _ => part.into(),
        };
        sentence.split(MARK).enumerate().map(part).collect()
    }

    /// A formula within a sentence.
    pub fn math(self, formula: impl Display) -> String {
        format!("{0}{formula}{0}", self.pick("", "$"))
    }

    /// The vector with that index from 0, numbered from 1.
    pub fn vector(self, letter: char, index: usize) -> String {
        self.pick(format!("{letter}{}", index + 1), format!("{letter}_{{{}}}", index + 1))
    }

    /// An integer or a fraction.
    pub fn number(self, value: &impl Display) -> String {
        let text = value.to_string();
        if self == Self::Text {
            return text;
        }
        if text.len() > DIGITS_PER_LINE {
            let pieces: Vec<_> =
                text.as_bytes().chunks(DIGITS_PER_LINE).map(String::from_utf8_lossy).collect();
            return pieces.join("\\allowbreak\n");
        }
        let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
        size.split_once('/')
            .map_or(text.clone(), |(above, below)| format!("{sign}\\frac{{{above}}}{{{below}}}"))
    }

    pub fn tuple(self, values: &[impl Display]) -> String {
        let values: Vec<_> = values.iter().map(|value| self.number(value)).collect();
        format!("({})", values.join(self.pick(", ", ",\\allowbreak\n")))
    }

    /// A product, with a negative second factor in brackets.
    pub fn product(self, left: &Integer, right: &Integer) -> String {
        let [open, close] = if *right < 0 { ["(", ")"] } else { ["", ""] };
        format!("{}{}{open}{}{close}", self.number(left), self.pick("*", " \\cdot "), self.number(right))
    }

    /// ` + value`, or ` - ` and its size.
    pub fn signed(self, value: &Integer) -> String {
        format!(" {} {}", if *value < 0 { '-' } else { '+' }, self.number(value.unsigned_abs_ref()))
    }

    /// `target <- target - multiple*source`, perhaps `negated`.
    pub fn subtraction(self, target: &str, multiple: &Integer, source: &str, negated: bool) -> String {
        let (sign, size) = (if *multiple < 0 { '+' } else { '-' }, multiple.unsigned_abs_ref());
        let factor = if *size == 1u8 { String::new() } else { self.number(size) + self.pick("*", "\\,") };
        let [open, close] = if negated { ["-(", ")"] } else { ["", ""] };
        format!("{target} {} {open}{target} {sign} {factor}{source}{close}", self.pick("<-", "\\leftarrow"))
    }

    /// Writes a matrix on lines of its own, under its name as text and as LaTeX.
    pub fn matrix<T: Display>(
        self,
        out: &mut dyn Write,
        name: [&str; 2],
        matrix: &Matrix<T>,
    ) -> io::Result<()> {
        let cells = matrix.map(|entry| self.number(entry));
        let width = |j: usize| cells.rows().map(|row| row[j].len()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..cells.ncols()).map(width).collect();
        if self == Self::Text {
            for (i, row) in cells.rows().enumerate() {
                write!(out, "      {:<7}", if i == 0 { name[0] } else { "" })?;
                // `format!` refuses a width above 65535.
                let padded =
                    row.iter().zip(&widths).map(|(cell, width)| " ".repeat(width - cell.len()) + cell);
                writeln!(out, "[ {} ]", padded.collect::<Vec<_>>().join("  "))?;
            }
            return Ok(());
        }
        // An array cannot break, so a matrix too large for the page goes row by row.
        let fractions = |j: usize| cells.rows().any(|row| row[j].contains("frac"));
        let span: usize =
            (0..cells.ncols()).map(|j| 2 + if fractions(j) { widths[j] / 2 - 3 } else { widths[j] }).sum();
        if span > DIGITS_PER_LINE || cells.nrows() > 30 || cells.entries().is_empty() {
            self.line(out, format!("${}$:", name[1]))?;
            return matrix.rows().try_for_each(|row| self.line(out, self.math(self.tuple(row))));
        }
        writeln!(out, "\\quad ${} = \\left(\\begin{{array}}{{*{{{}}}{{r}}}}", name[1], cells.ncols())?;
        cells.rows().try_for_each(|row| writeln!(out, "{} \\\\", row.join(" & ")))?;
        self.line(out, "\\end{array}\\right)$")
    }
}

/// Sets a formula apart for [`Notation::prose`].
pub fn marked(formula: impl Display) -> String {
    format!("{MARK}{formula}{MARK}")
}

/// A formula of polynomials in LaTeX. Its lines stay short, and may break within a long numeral.
fn latex_of(formula: &str) -> String {
    let (mut latex, mut rest) = (String::new(), formula);
    let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let (piece, length) = match first {
            '0'..='9' => (Notation::Latex.number(&&rest[..digits(rest)]), digits(rest)),
            '^' | '_' if digits(after) > 0 && !latex.ends_with('}') || first == '^' => {
                // TeX refuses two exponents in a row.
                let base = if latex.ends_with('}') { "{}" } else { "" };
                (format!("{base}{first}{{{}}}", &after[..digits(after)]), 1 + digits(after))
            }
            '<' if after.starts_with('-') => ("\\leftarrow ".into(), 2),
            '.' if after.starts_with("..") => ("\\cdots ".into(), 3),
            '*' if after.trim_start().starts_with(|c: char| c.is_ascii_digit()) => ("\\cdot ".into(), 1),
            '*' => ("\\,\\allowbreak ".into(), 1),
            ',' => (",\\allowbreak ".into(), 1),
            ' ' if latex.len() - latex.rfind('\n').unwrap_or(0) > DIGITS_PER_LINE => ("\n".into(), 1),
            '_' | '$' | '{' | '}' | '#' | '%' | '&' => (format!("\\{first}"), 1),
            _ if first.is_ascii() => (first.into(), 1),
            // Plain LaTeX has no other letters in formulas.
            _ => (format!("\\mathrm{{u{:X}}}", u32::from(first)), first.len_utf8()),
        };
        latex += &piece;
        rest = &rest[length..];
    }
    latex
}

/// "1 swap", "2 swaps".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
