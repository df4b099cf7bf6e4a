//! The one error of every job. Its kind fixes both the command's exit status and Python's class.
//!
//! A message names parameters as flags. The Python binding respells them as keywords.

use std::fmt::Display;

use crate::algebra::AlgebraError;
use crate::curve::CurveError;
use crate::diophantine::DiophantineError;
use crate::factor::FactorError;
use crate::generate::GenerateError;
use crate::polylattice::PolyLatticeError;
use crate::zeta::ZetaError;
use crate::{LatticeError, RaggedRows, ReadError, Stop};

pub type Outcome<T> = Result<T, Error>;

/// Why a job has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad input or usage, or a file that cannot be read or written.
    Input,
    /// A text cannot be read.
    #[non_exhaustive]
    Unreadable {
        /// The line of the fault, from 1.
        line: usize,
        /// Its column, from 1.
        column: usize,
    },
    /// The request is sound, but no amount of time would let the method answer it.
    BeyondMethod,
    /// The work is refused, or was ended, for its time or memory.
    Limit,
    /// The work was stopped before it had anything to return.
    Stopped(Stop),
    /// A bug in Reducta.
    Internal,
}

impl ErrorKind {
    /// The status with which the command exits.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Input | Self::Unreadable { .. } | Self::BeyondMethod | Self::Internal => 2,
            Self::Stopped(Stop::Cancelled) => 130,
            Self::Limit | Self::Stopped(_) => 3,
        }
    }

    /// The name of the exception that Python raises.
    #[doc(hidden)]
    pub fn python_class(self) -> &'static str {
        match self {
            Self::Input => "InputError",
            Self::Unreadable { .. } => "ReadError",
            Self::BeyondMethod | Self::Limit => "LimitError",
            // Whatever cancels a call also supplies its exception, so only the time limit gets through.
            Self::Stopped(_) => "TimeLimitError",
            Self::Internal => "InternalError",
        }
    }
}

impl Error {
    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub fn input(message: impl Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub fn limit(message: impl Display) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub fn internal(message: impl Display) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    /// Says which input is meant.
    pub fn about(self, name: &str) -> Self {
        let joint = if matches!(self.kind, ErrorKind::Unreadable { .. }) { "," } else { ":" };
        Self { message: format!("{name}{joint} {}", self.message), ..self }
    }

    /// Says which text is meant, if the error is a place in one.
    pub fn in_text(self, name: &str) -> Self {
        if matches!(self.kind, ErrorKind::Unreadable { .. }) { self.about(name) } else { self }
    }

    /// Says what would help.
    pub fn advise(self, advice: impl Display) -> Self {
        Self { message: format!("{}; {advice}", self.message), ..self }
    }
}

/// Fails if two of these flags are given.
pub fn exclusive(flags: &[(&str, bool)]) -> Outcome<()> {
    let mut given = flags.iter().filter(|(_, is_given)| *is_given).map(|(flag, _)| flag);
    match (given.next(), given.next()) {
        (Some(first), Some(second)) => {
            Err(Error::input(format!("{first} cannot be used with {second}; give only one of them")))
        }
        _ => Ok(()),
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::new(ErrorKind::Stopped(stop), format!("{stop} before there was a result"))
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::new(ErrorKind::Unreadable { line: error.line, column: error.column }, format!("{error:#}"))
    }
}

impl From<RaggedRows> for Error {
    fn from(error: RaggedRows) -> Self {
        Self::input(error)
    }
}

impl From<LatticeError> for Error {
    fn from(error: LatticeError) -> Self {
        let advice = match &error {
            LatticeError::Stopped(stop) => return (*stop).into(),
            LatticeError::TooCostly { .. } | LatticeError::OutOfMemory { .. } => return Self::limit(error),
            LatticeError::Undecided(_) => return Self::limit(error),
            LatticeError::DeltaOutOfRange(delta) if **delta == 1u8 => {
                "`lll --method textbook` allows 1, as `check` does"
            }
            LatticeError::TextbookDeltaOutOfRange(_) => "the usual choices are 3/4 and 0.99",
            LatticeError::DependentRows { .. } => {
                "`reducta lll --drop-zero-rows` finds a basis of their lattice"
            }
            LatticeError::NotTwoRows { .. } => {
                "use `reducta lll` for any rank, with `--method textbook --trace` to see its steps"
            }
            _ => return Self::input(error),
        };
        Self::input(error).advise(advice)
    }
}

impl From<AlgebraError> for Error {
    fn from(error: AlgebraError) -> Self {
        match error {
            AlgebraError::Stopped(stop) => stop.into(),
            AlgebraError::ModulusOverRationals => Self::input(error).advise("give its order with --field"),
            _ => Self::input(error),
        }
    }
}

impl From<CurveError> for Error {
    fn from(error: CurveError) -> Self {
        match &error {
            CurveError::Stopped(stop) => (*stop).into(),
            CurveError::Unreadable(error) => (**error).clone().into(),
            CurveError::Inseparable { variables: [t, y] } => {
                Self::input(&error).advise(format!("give --variables {y},{t}"))
            }
            CurveError::UnknownVariable(name) if name == "a" => {
                Self::input(error).advise("`a` needs an extension, such as --field 9")
            }
            _ => Self::input(error),
        }
    }
}

impl From<DiophantineError> for Error {
    fn from(error: DiophantineError) -> Self {
        if let DiophantineError::Stopped(stop) = error { stop.into() } else { Self::input(error) }
    }
}

impl From<FactorError> for Error {
    fn from(error: FactorError) -> Self {
        match error {
            FactorError::Stopped(stop) => stop.into(),
            FactorError::DividesLeading(_) | FactorError::DividesDiscriminant(_) => {
                Self::input(error).advise("give another --prime, or none")
            }
            _ => Self::input(error),
        }
    }
}

impl From<GenerateError> for Error {
    fn from(error: GenerateError) -> Self {
        match error {
            GenerateError::Stopped(stop) => stop.into(),
            GenerateError::OutOfMemory { .. } => Self::limit(error),
            _ => Self::input(error),
        }
    }
}

impl From<PolyLatticeError> for Error {
    fn from(error: PolyLatticeError) -> Self {
        match error {
            PolyLatticeError::Stopped(stop) => stop.into(),
            PolyLatticeError::CheckFailed(_) => Self::internal(error),
            _ => Self::input(error),
        }
    }
}

impl From<ZetaError> for Error {
    fn from(error: ZetaError) -> Self {
        match error {
            ZetaError::Stopped(stop) => stop.into(),
            ZetaError::Cluster(_)
            | ZetaError::NotDiscovered
            | ZetaError::TooTall { .. }
            | ZetaError::TooManyZeros { .. } => Self::new(ErrorKind::BeyondMethod, error),
            _ => Self::input(error),
        }
    }
}
