//! Why a Diophantine question has no answer.

use reducta_arith::ball::RealError;
use reducta_arith::{Natural, Stop};

/// Why a Diophantine question has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum DiophantineError {
    #[error("too few numbers: at least {least} must be given, not {found}")]
    TooFewNumbers { found: usize, least: usize },
    #[error("{what} is {found}, above the limit of {limit}")]
    TooLarge { what: &'static str, found: u64, limit: u64 },
    #[error("epsilon must be above 0 and below 1")]
    EpsilonOutOfRange,
    #[error("each number needs one target, but they number {numbers} and the targets {targets}")]
    TargetCount { numbers: usize, targets: usize },
    #[error("{0} must be at least 1")]
    NotPositive(&'static str),
    #[error("the modulus must be at least 2")]
    ModulusTooSmall,
    #[error("beta must be above 0 and at most 1")]
    BetaOutOfRange,
    #[error("the polynomial is constant modulo N")]
    ConstantPolynomial,
    #[error("a denominator of the polynomial has no inverse modulo N")]
    DenominatorNotInvertible,
    #[error(
        "the bound is beyond Coppersmith's method, but the leading coefficient shares the divisor {0} with N; \
         solve modulo the factors of N"
    )]
    LeadingCoefficient(Natural),
    #[error(
        "the bound 2^{bound_bits:.1} is beyond Coppersmith's method: its limit is N^(beta^2/degree) = \
         2^{limit_bits:.1}, and about an hour's work would reach 2^{reach_bits:.1}"
    )]
    BeyondTheMethod { bound_bits: f64, limit_bits: f64, reach_bits: f64 },
    #[error(transparent)]
    Number(RealError),
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("every integer is a root, because {0} divides N and all the coefficients")]
    EveryIntegerIsRoot(Natural),
    #[error("{0}")]
    Mismatch(&'static str),
}

impl From<RealError> for DiophantineError {
    fn from(error: RealError) -> Self {
        if let RealError::Stopped(stop) = error { stop.into() } else { Self::Number(error) }
    }
}

pub(crate) fn require_at_most(what: &'static str, found: u64, limit: u64) -> Result<(), DiophantineError> {
    if found > limit { Err(DiophantineError::TooLarge { what, found, limit }) } else { Ok(()) }
}
