//! What the reader decided that the author of the text may not expect.

use std::fmt;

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
    /// The first column was read as entries, but counts the rows under a header.
    DoubtfulFirstColumn,
    /// A last column that has a heading but no entries was dropped.
    EmptyColumn,
    /// A list that runs over several lines was read as a single row.
    SingleRow,
    /// An entry in this line has fewer digits than its integer part, so it was probably rounded.
    RoundedEntry(usize),
    /// A point in this line was read as a decimal point, but every point in the table could group thousands.
    DoubtfulPoint(usize),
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
        }
    }
}
