//! The root of `reducta`

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::ops::{IndexMut, Range};
use std::time::Duration;

use reducta::{
    Cause, Control, Difference, Entry, ExactDeterminant, Format, GramReduction, InspectOptions, Inspection,
    Integer, LatticeError, LllOptions, LllParameters, Magnitude, Matrix, Natural, Note, NumberMatrix,
    Printable, Progress, RaggedRows, Rational, ReadError, Reading, Reduction, Simd, Stop, Violation,
    first_violation, first_violation_gram, inspect, lattice_difference, lll, lll_gram, read_matrix,
    read_number, read_vector, write_matrix,
};

signatures! {
    [T: Entry]
    lattice_difference::<T>: fn(&Matrix<T>, &Matrix<T>, &Control) -> Result<Option<Difference>, LatticeError>;
    [T: Entry]
    first_violation::<T>: fn(&Matrix<T>, &LllParameters, &Control) -> Result<Option<Violation>, LatticeError>;
    [T: Entry]
    first_violation_gram::<T>: fn(&Matrix<T>, &LllParameters, &Control)
        -> Result<Option<Violation>, LatticeError>;
    [T: Entry] inspect::<T>: fn(&Matrix<T>, &InspectOptions, &Control) -> Result<Inspection, LatticeError>;
    [T: Entry] lll::<T>: fn(&Matrix<T>, &LllOptions, &Control) -> Result<Reduction<T>, LatticeError>;
    [T: Entry] lll_gram::<T>: fn(&Matrix<T>, &LllOptions, &Control) -> Result<GramReduction<T>, LatticeError>;
    read_number: fn(&str) -> Result<Rational, ReadError>;
    [A: AsRef<[u8]>] read_matrix: fn(A) -> Result<Reading, ReadError>;
    [A: AsRef<str>] read_vector: fn(A) -> Result<Vec<Rational>, ReadError>;
    [T: Printable, A: Write] write_matrix::<T>: fn(A, &Matrix<T>, Format) -> io::Result<()>;
}

implements!(Stop: Copy, Eq, Error);
variants!(Stop { Cancelled, TimeLimit });

implements!(Progress: Copy, Debug, PartialEq);
fields!(Progress { stage: &'static str, fraction: f64 });

implements!(Control: Clone, Default, Debug);
signatures! {
    Control::new: fn() -> Control;
    Control::with_time_limit: fn(Control, Duration) -> Control;
    [A: Fn(Progress) + Send + Sync + 'static] Control::with_progress: fn(Control, A) -> Control;
    Control::with_simd: fn(Control, Simd) -> Control;
    Control::cancel: fn(&Control);
    Control::check: fn(&Control) -> Result<(), Stop>;
    Control::simd: fn(&Control) -> Simd;
    Control::report: fn(&Control, &'static str, f64);
}

implements!(Matrix<Integer>: Clone, Debug, Eq, Hash, IndexMut<(usize, usize), Output = Integer>);
signatures! {
    [T] Matrix::from_entries: fn(usize, usize, Vec<T>) -> Matrix<T>;
    [T, A: FnMut(usize, usize) -> T] Matrix::from_fn: fn(usize, usize, A) -> Matrix<T>;
    [T] Matrix::nrows: fn(&Matrix<T>) -> usize;
    [T] Matrix::ncols: fn(&Matrix<T>) -> usize;
    [T] Matrix::row: fn(&Matrix<T>, usize) -> &[T];
    [T] Matrix::row_mut: fn(&mut Matrix<T>, usize) -> &mut [T];
    [T] Matrix::entries: fn(&Matrix<T>) -> &[T];
    [T] Matrix::entries_mut: fn(&mut Matrix<T>) -> &mut [T];
    [T] Matrix::into_entries: fn(Matrix<T>) -> Vec<T>;
    [T] Matrix::into_rows: fn(Matrix<T>) -> Vec<Vec<T>>;
    [T, U, A: FnMut(&T) -> U] Matrix::map::<U>: fn(&Matrix<T>, A) -> Matrix<U>;
    [T] Matrix::swap_rows: fn(&mut Matrix<T>, usize, usize);
    [T] Matrix::split_off: fn(&mut Matrix<T>, usize) -> Matrix<T>;
    [T] Matrix::stack: fn(Matrix<T>, Matrix<T>) -> Matrix<T>;
    [T: Clone] Matrix::transpose: fn(&Matrix<T>) -> Matrix<T>;
    [T: Clone] Matrix::submatrix: fn(&Matrix<T>, Range<usize>, Range<usize>) -> Matrix<T>;
    [T: Clone] Matrix::select_rows: fn(&Matrix<T>, &[usize]) -> Matrix<T>;
    [T: From<u8>] Matrix::zeros: fn(usize, usize) -> Matrix<T>;
    [T: From<u8>] Matrix::identity: fn(usize) -> Matrix<T>;
}

implements!(RaggedRows: Clone, Eq, Error);
fields!(RaggedRows { row: usize, expected: usize, found: usize });

implements!(Simd: Copy, Debug, Default, Eq);
signatures! {
    Simd::available: fn() -> Vec<Simd>;
    Simd::from_name: fn(&str) -> Option<Simd>;
    Simd::name: fn(Simd) -> &'static str;
}

implements!(Difference: Clone, Debug, Eq, Display);
variants! { Difference {
    Rank { left: usize, right: usize }, Span, LeftIsSublattice, RightIsSublattice, NeitherContains,
}}

implements!(Violation: Clone, Debug, PartialEq, Display);
variants! { Violation {
    Dependent { row: usize }, Size { row: usize, earlier_row: usize, mu: f64 },
    Lovasz { row: usize, delta: f64 },
}}

implements!(LatticeError: Clone, PartialEq, Error, From<Stop>);
variants! { LatticeError {
    DeltaOutOfRange(Box<Rational>), EtaOutOfRange(Box<Rational>), NotSquare { nrows: usize, ncols: usize },
    NotSymmetric { row: usize, column: usize }, Indefinite { row: usize },
    DimensionMismatch { left: usize, right: usize },
    TooManyRows { what: &'static str, found: usize, limit: usize }, TextbookDeltaOutOfRange(Box<Rational>),
    WeakFactorOutOfRange(Box<Rational>), NotTwoRows { nrows: usize }, DependentRows { row: Option<usize> },
    RankZero, TargetLength { found: usize, expected: usize },
    OptionOutOfRange { what: &'static str, allowed: &'static str }, TooCostly { nodes: f64, limit: f64 },
    Stopped(Stop),
}}

implements!(ExactDeterminant: Copy, Debug, Default, Eq);
variants!(ExactDeterminant { IfShort, IfCheap, Always });

implements!(InspectOptions: Clone, Debug, Default);
fields!(InspectOptions { exact_determinant: ExactDeterminant });

implements!(Inspection: Clone, Debug, PartialEq);
fields! { Inspection {
    rank: usize, gram_determinant: Option<Rational>, determinant: Magnitude, lengths: Vec<Magnitude>,
    profile: Vec<f64>, slope: f64, orthogonality_defect: Magnitude, root_hermite_factor: Magnitude,
    gaussian_heuristic: Magnitude, lambda1_lower_bound: Magnitude, lambda1_upper_bound: Magnitude,
    minkowski_bound: Magnitude, delta: Magnitude, eta: Magnitude,
}}

implements!(Magnitude: Copy, Debug, Ord, Display);
signatures! {
    Magnitude::to_f64: fn(Magnitude) -> Option<f64>;
    Magnitude::log2: fn(Magnitude) -> f64;
}

implements!(LllOptions: Clone, Debug, Default);
fields!(LllOptions { parameters: LllParameters, transform: bool });

implements!(Reduction<Integer>: Clone, Debug, Eq);
fields! { Reduction<Integer> {
    basis: Matrix<Integer>, transform: Option<Matrix<Integer>>, rank: Option<usize>, stopped: Option<Stop>,
}}
signatures! {
    [T] Reduction::certified: fn(&Reduction<T>) -> bool;
}

implements!(GramReduction<Integer>: Clone, Debug, Eq);
fields! { GramReduction<Integer> {
    gram: Matrix<Integer>, transform: Option<Matrix<Integer>>, rank: Option<usize>, stopped: Option<Stop>,
}}
signatures! {
    [T] GramReduction::certified: fn(&GramReduction<T>) -> bool;
}

implements!(LllParameters: Clone, Debug, Eq, Default);
signatures! {
    LllParameters::new: fn(Rational, Rational) -> Result<LllParameters, LatticeError>;
    LllParameters::with_defaults: fn(Option<Rational>, Option<Rational>)
        -> Result<LllParameters, LatticeError>;
    LllParameters::delta: fn(&LllParameters) -> &Rational;
    LllParameters::eta: fn(&LllParameters) -> &Rational;
}

implements!(ReadError: Clone, Eq, Error);
fields!(ReadError { line: usize, column: usize, cause: Cause });
signatures! {
    ReadError::excerpt: fn(&ReadError) -> &str;
}

implements!(Cause: Clone, Eq, Error);
variants! { Cause {
    NoMatrix, NotText(&'static str), BadEncoding, Unexpected { expected: &'static str, found: String },
    Ragged { row: usize, expected: usize, found: usize }, Elided, Unclosed(&'static str), AmbiguousComma,
    AmbiguousSpace, AmbiguousLineBreak, AmbiguousDoubleSlash, AmbiguousSize, AmbiguousTitle,
    MixedSeparators { expected: &'static str, found: &'static str }, EmptyCell, WrongSize { found: usize },
    UnknownRing(String), TrailingText(String), JsonKey, DivisionByZero, TooDeep, TooManyBytes,
    TooManyEntries, EntryTooLarge, ExpansionTooLarge, TooManyFactors, AmbiguousDivisor, NestedTooDeeply,
    Invalid(String),
}}

implements!(Note: Clone, Debug, Eq, Display);
variants! { Note {
    PariSyntax, GramMatrix, SkippedTitle(usize), SizeLine(usize), DoubtfulFirstRow(usize), DroppedIndex,
    DoubtfulFirstColumn, EmptyColumn, SingleRow, RoundedEntry(usize), DoubtfulPoint(usize),
}}

implements!(NumberMatrix: Clone, Debug, Eq);
variants!(NumberMatrix { Integers(Matrix<Integer>), Rationals(Matrix<Rational>) });
signatures! {
    NumberMatrix::nrows: fn(&NumberMatrix) -> usize;
    NumberMatrix::ncols: fn(&NumberMatrix) -> usize;
    NumberMatrix::into_integers: fn(NumberMatrix) -> Option<Matrix<Integer>>;
    NumberMatrix::into_rationals: fn(NumberMatrix) -> Matrix<Rational>;
    NumberMatrix::transpose: fn(&NumberMatrix) -> NumberMatrix;
}

implements!(Reading: Clone, Debug, Eq);
fields!(Reading { matrix: NumberMatrix, notes: Vec<Note> });

implements!(Format: Copy, Debug, Default, Eq, Hash);
variants!(Format { Fplll, Python, Pari, Magma, Mathematica, Csv, Latex });
const _: &[Format] = Format::ALL;
signatures! {
    Format::from_name: fn(&str) -> Option<Format>;
    Format::name: fn(Format) -> &'static str;
}

// The numbers are malachite's own, so that a user's arithmetic works on them.
const _: fn((Integer, Natural, Rational)) -> (malachite::Integer, malachite::Natural, malachite::Rational) =
    |numbers| numbers;
implements!(Integer: Entry, Printable);
implements!(Rational: Entry, Printable);

fn what_an_entry_implies<T: Entry>(entry: T) -> impl Clone + PartialEq + From<u8> + Send + Sync {
    entry
}

fn what_printable_implies<T: Printable>(entry: T) -> impl Sync {
    entry
}

fn from_rows<T, R: IntoIterator<Item: Into<T>>>(
    rows: impl IntoIterator<Item = R>,
) -> Result<Matrix<T>, RaggedRows> {
    Matrix::from_rows::<R>(rows)
}

fn rows<T>(matrix: &Matrix<T>) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
    matrix.rows()
}
