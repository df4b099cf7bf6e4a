//! How a command ends.

use std::fmt::Display;

use crate::cli::terminal;
use crate::generate::GenerateError;
use crate::{LatticeError, Stop};

pub const HELP: &str =
    "Exit status: 0 done, 1 the answer is no, 2 bad input or usage, 3 stopped by a limit, 130 interrupted.";

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
    Interrupted = 130,
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        if stop == Stop::Cancelled { Self::Interrupted } else { Self::Limit }
    }
}

/// An end with no result.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: String,
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    /// Bad input or usage, or a file that cannot be read or written.
    pub fn new(message: impl Display) -> Self {
        Self { status: Status::BadInput, message: message.to_string() }
    }

    /// Work that is refused, or ended, for its size.
    pub fn limit(message: impl Display) -> Self {
        Self { status: Status::Limit, message: message.to_string() }
    }

    /// Says which of several inputs is meant.
    pub fn about(self, name: &str) -> Self {
        Self { message: format!("{name}: {}", self.message), ..self }
    }

    /// Whether Ctrl-C or a limit is the cause.
    pub fn is_stop(&self) -> bool {
        self.status != Status::BadInput
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    /// Prints the message.
    pub fn report(self) -> Status {
        self.report_as("error")
    }

    /// Prints the message after another label.
    pub fn report_as(self, label: &str) -> Status {
        terminal::say(label, &self.message);
        self.status
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self { status: stop.into(), message: format!("{stop} before there was a result") }
    }
}

impl From<LatticeError> for Failure {
    fn from(error: LatticeError) -> Self {
        let advice = match &error {
            LatticeError::Stopped(stop) => return (*stop).into(),
            LatticeError::DeltaOutOfRange(delta) if **delta == 1u8 => "`lll --method textbook` allows 1",
            LatticeError::TextbookDeltaOutOfRange(_) => "the usual choices are 3/4 and 0.99",
            LatticeError::DependentRows { .. } => {
                "`reducta lll --drop-zero-rows` finds a basis of their lattice"
            }
            LatticeError::NotTwoRows { .. } => {
                "use `reducta lll` for any rank, with `--method textbook --trace` to see its steps"
            }
            _ => return Self::new(error),
        };
        Self::new(format!("{error}; {advice}"))
    }
}

impl From<GenerateError> for Failure {
    fn from(error: GenerateError) -> Self {
        if let GenerateError::Stopped(stop) = error { stop.into() } else { Self::new(error) }
    }
}
