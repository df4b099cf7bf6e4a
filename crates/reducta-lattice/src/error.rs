//! Why a question about a lattice has no answer.

use std::fmt;

use reducta_arith::ball::RealError;
use reducta_arith::{Rational, Stop};

/// Why a question about a lattice has no answer. Rows and columns are counted from 0 in the
/// fields, and from 1 in the messages.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LatticeError {
    /// δ is not strictly between 1/4 and 1.
    #[error("delta is {0}, but it must be above 1/4 and below 1")]
    DeltaOutOfRange(Box<Rational>),
    /// η is below 1/2, or not below √δ.
    #[error("eta is {0}, but it must be at least 1/2 and below the square root of delta")]
    EtaOutOfRange(Box<Rational>),
    /// A Gram matrix is not square.
    #[error("a Gram matrix must be square, but this one has {nrows} rows and {ncols} columns")]
    NotSquare {
        /// The number of rows.
        nrows: usize,
        /// The number of columns.
        ncols: usize,
    },
    /// A Gram matrix is not symmetric.
    #[error(
        "a Gram matrix must be symmetric, but the entries at ({0}, {1}) and ({1}, {0}) differ",
        row + 1,
        column + 1
    )]
    NotSymmetric {
        /// The row of the first entry that differs from its mirror image.
        row: usize,
        /// Its column.
        column: usize,
    },
    /// A Gram matrix gives some vector a negative squared length.
    #[error(
        "the Gram matrix is not positive semidefinite (it is indefinite or negative): some combination \
         of its first {} vectors has a negative squared length",
        row + 1
    )]
    Indefinite {
        /// The form is negative somewhere on the span of the vectors up to this one.
        row: usize,
    },
    /// Two sets of vectors lie in spaces of different dimensions.
    #[error("the vectors of one matrix have {left} coordinates, and those of the other have {right}")]
    DimensionMismatch {
        /// The number of columns of the first matrix.
        left: usize,
        /// The number of columns of the second matrix.
        right: usize,
    },
    /// The work needs a square matrix with more rows than the limit.
    #[error("{what} has {found} rows, above the limit of {limit}")]
    TooManyRows {
        /// What would have that many rows.
        what: &'static str,
        /// The number of rows.
        found: usize,
        /// The greatest number allowed.
        limit: usize,
    },
    /// δ is not above 1/4 and at most 1, as the textbook algorithm needs.
    #[error("delta is {0}, but the textbook algorithm needs one above 1/4 and at most 1")]
    TextbookDeltaOutOfRange(Box<Rational>),
    /// The t of the weak variant of Gauss's algorithm is below 1.
    #[error("t is {0}, but it must be at least 1, or the algorithm might never stop")]
    WeakFactorOutOfRange(Box<Rational>),
    /// Gauss's algorithm was not given two vectors.
    #[error("Gauss's algorithm takes 2 rows, but the matrix has {nrows}")]
    NotTwoRows {
        /// The number of rows.
        nrows: usize,
    },
    /// A basis is needed, but the rows are linearly dependent.
    #[error(
        "the rows are linearly dependent, so they are not a basis{}",
        row.map_or(String::new(), |row| format!(": row {} lies in the span of those before it", row + 1))
    )]
    DependentRows {
        /// The first row in the span of those before it, if it is known.
        row: Option<usize>,
    },
    /// The question is about the lattice's nonzero vectors, and it has none.
    #[error("the lattice has rank 0: the matrix has no row that is not zero")]
    RankZero,
    /// A target does not lie in the space of the lattice.
    #[error("the target has {found} coordinates, but the lattice's vectors have {expected}")]
    TargetLength {
        /// The length of the target.
        found: usize,
        /// The length of a vector.
        expected: usize,
    },
    /// An option has a value that it cannot take.
    #[error("{what} must be {allowed}")]
    OptionOutOfRange {
        /// The option.
        what: &'static str,
        /// The values that it can take.
        allowed: &'static str,
    },
    /// A search would take too long.
    #[error("the search is estimated at {nodes:.0e} nodes, above the limit of {limit:.0e}")]
    TooCostly {
        /// The estimated nodes of the enumeration.
        nodes: f64,
        /// The greatest number allowed.
        limit: f64,
    },
    /// The system will not give the memory that the work is estimated to need.
    #[error("{what} needs about {:.1} GB of memory, which is not available", *bytes as f64 / 1e9)]
    #[non_exhaustive]
    OutOfMemory {
        /// What needs it.
        what: &'static str,
        /// The estimate.
        bytes: u64,
    },
    /// A list does not have one entry for each equation, or for each unknown.
    #[error("{what} has {found} entries, but there must be {expected}: one for each {each}")]
    #[non_exhaustive]
    ListLength {
        /// The list.
        what: &'static str,
        /// What its entries belong to.
        each: &'static str,
        /// Its length.
        found: usize,
        /// The length that it must have.
        expected: usize,
    },
    /// An unknown of a system in a box lacks a bound, and no single equation implies one.
    #[error("unknown {} is not bounded on both sides", unknown + 1)]
    #[non_exhaustive]
    Unbounded {
        /// The first such unknown.
        unknown: usize,
    },
    /// No integer lies between the bounds of an unknown.
    #[error("no integer lies between the bounds of unknown {}", unknown + 1)]
    #[non_exhaustive]
    CrossedBounds {
        /// The first such unknown.
        unknown: usize,
    },
    /// A real entry has no value.
    #[error(transparent)]
    Number(RealError),
    /// The work needs the rank of real vectors, or their independence, and that could not be decided.
    #[error("{0}")]
    Undecided(Doubt),
    /// The computation was stopped before it had an answer.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl From<RealError> for LatticeError {
    fn from(error: RealError) -> Self {
        if let RealError::Stopped(stop) = error { stop.into() } else { Self::Number(error) }
    }
}

/// Why a result about real numbers is not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Doubt {
    /// Two numbers agree as far as they were evaluated, and are taken to be equal.
    Tie,
    /// A comparison depends on where the measurements lie within their uncertainties.
    Uncertain,
    /// A combination of the vectors is zero as far as it was given or evaluated, and is taken to be zero.
    Dependent,
    /// Too many vectors are nearly as good as the answer to compare them all.
    Rivals,
    /// The measurements have too few digits to tell the rank.
    TooFewDigits,
    /// The vectors grow shorter at every precision that was tried.
    NotDiscrete,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Tie => "two numbers agree to over 1,200 digits, and no proof was found that they are equal",
            Self::Uncertain => "a comparison is too near a tie for the digits given",
            Self::Dependent => {
                "the vectors are dependent as far as their digits show, which is numerical evidence"
            }
            Self::Rivals => "too many vectors would have to be compared",
            Self::TooFewDigits => {
                "the digits given are too few to tell the rank and the shape, or the vectors generate no lattice"
            }
            Self::NotDiscrete => {
                "the vectors seem to generate no lattice: their combinations grow shorter at every precision"
            }
        })
    }
}
