//! What the reader decided that the author of the text may not expect.

use std::fmt;

use crate::polynomial::GENERATOR;

/// A decision of the reader that the author of the text should hear of. Lines are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The syntax is PARI's, whose users take columns for vectors. The matrix is returned as written.
    PariSyntax,
    /// The matrix was under the JSON key `gram`.
    GramMatrix,
    /// This line holds numbers, but was skipped as a title.
    SkippedTitle(usize),
    /// This line was read as the size of the matrix.
    SizeLine(usize),
    /// This line was read as a row, but would also fit as a size or as column labels.
    DoubtfulFirstRow(usize),
    /// The first column was dropped as row labels.
    DroppedIndex,
    /// The first column was read as entries, but counts the rows.
    DoubtfulFirstColumn,
    /// A last column that has a heading but no entries was dropped.
    EmptyColumn,
    /// A list that runs over several lines was read as a single row.
    SingleRow,
    /// An entry in this line has fewer digits than its integer part, so it was probably rounded.
    RoundedEntry(usize),
    /// A point in this line was read as a decimal point, but every point in the table could group thousands.
    DoubtfulPoint(usize),
    /// The first two numbers of this line were read as the size of the matrix, as FLINT writes it.
    LeadingSize(usize),
    /// The first number of this line was read as the length of a list, but may be a padded coefficient.
    LeadingLength(usize),
    /// This line was read as one row, but may start with a size.
    DoubtfulSize(usize),
    /// A comma in this line was read as the end of an entry, but may be a part of a number.
    DoubtfulComma(usize),
    /// This line was read as one expression, but its spaces may part several numbers.
    DoubtfulSpace(usize),
    /// A number in this line stands in round brackets, which in accounts means that it is negative.
    BracketedNumber(usize),
    /// A table with several rows and columns was read as one list, row by row.
    JoinedRows,
    /// This line was read as the rest of the expression above it, but may be another one.
    JoinedLine(usize),
    /// This name, which Sage gives to the generator of the field, was read as that generator.
    SageGenerator(String),
    /// This name, which Sage gives to the generator of the field, was read as the variable.
    DoubtfulVariable(String),
    /// A Gram matrix was symmetric only up to rounding, and was replaced by its mean with its transpose.
    Symmetrised,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PariSyntax => f.write_str("this is PARI syntax, and its rows are read as the vectors"),
            Self::GramMatrix => f.write_str("the JSON key is \"gram\", so this is a Gram matrix"),
            Self::SkippedTitle(line) => write!(f, "line {line} is skipped as a title"),
            Self::SizeLine(line) => write!(f, "line {line} is read as the size of the matrix"),
            Self::DoubtfulFirstRow(line) => {
                write!(f, "line {line} is read as a row; if it is a size or a header, start it with `#`")
            }
            Self::DroppedIndex => f.write_str("the first column has no heading and is dropped as row labels"),
            Self::DoubtfulFirstColumn => {
                f.write_str("the first column is read as entries; if it only numbers the rows, remove it")
            }
            Self::EmptyColumn => f.write_str("the last column has a heading but no entries, and is dropped"),
            Self::SingleRow => f.write_str("the list has no inner brackets, so it is read as a single row"),
            Self::RoundedEntry(line) => {
                write!(f, "line {line} has a large number that looks rounded; it is read exactly as written")
            }
            Self::DoubtfulPoint(line) => {
                write!(f, "line {line} is read with a decimal point; if points group thousands, remove them")
            }
            Self::LeadingSize(line) => write!(f, "the first two numbers of line {line} are read as the size of the matrix"),
            Self::LeadingLength(line) => write!(f, "the first number of line {line} is read as the length of the list; if it is a \
                 coefficient, put the list in brackets"),
            Self::DoubtfulSize(line) => write!(f, "line {line} is read as one row; if it starts with a size, put each row on its own line"),
            Self::DoubtfulComma(line) => write!(f, "the comma in line {line} is read as the end of an entry; write decimals with a point, \
                 and no thousands separators"),
            Self::DoubtfulSpace(line) => write!(f, "line {line} is read as one expression; if it holds several numbers, put commas between them"),
            Self::BracketedNumber(line) => write!(f, "the number in round brackets in line {line} is read as positive"),
            Self::JoinedRows => f.write_str("the table has several rows and columns, and is read as one list, row by row"),
            Self::JoinedLine(line) => write!(f, "line {line} is read as a part of the expression above it"),
            Self::SageGenerator(name) => write!(f, "`{name}` is read as the generator of the field, which is written `{GENERATOR}`"),
            Self::DoubtfulVariable(name) => write!(f, "`{name}` is read as the variable; write `{GENERATOR}` for the generator of the field"),
            Self::Symmetrised => f.write_str("the Gram matrix is symmetric only up to rounding, and is replaced by its mean with its transpose"),
        }
    }
}

impl Note {
    /// Whether it still matters where rows and columns mean the same.
    pub(crate) fn concerns_lists(&self) -> bool {
        !matches!(self, Self::PariSyntax | Self::SingleRow | Self::GramMatrix)
    }
}
