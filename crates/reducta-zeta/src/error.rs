//! Why a question about ζ_N has no answer, and the limits on such questions.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::{Rational, Stop};
use reducta_diophantine::DiophantineError;

/// The most digits after the point.
const MAX_DIGITS: u64 = 100_000;
/// The longest numerator or denominator of a coordinate. Any of 105,360 digits fits.
const MAX_COORDINATE_BITS: u64 = 350_000;

/// Why a question about ζ_N has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ZetaError {
    #[error("N must be at least 1")]
    NoTerms,
    #[error("{what} is {found}, above the limit of {limit}")]
    TooLarge { what: &'static str, found: u64, limit: u64 },
    #[error("the rectangle is inverted: its range of {0} parts starts above its end")]
    InvertedRectangle(&'static str),
    #[error("epsilon must be above 0")]
    EpsilonNotPositive,
    #[error("the period must be at least 6, or the chain might find the same zero again")]
    PeriodTooShort,
    /// The estimate is a count of 10 to the power `log10`.
    #[error("the rectangle holds about {} zeros, above the limit of {limit}", scientific(*log10))]
    TooManyZeros { log10: f64, limit: u64 },
    /// The estimate is a count of 10 to the power `log10`.
    #[error(
        "the rectangle is too tall to search: there are about {} zeros at its heights, and at this N and \
         width the limit is a height of {}",
        scientific(*log10),
        scientific(limit.log10())
    )]
    TooTall { log10: f64, limit: f64 },
    #[error("the start is near no zero: there is none within 1/2 of it")]
    NoZeroNearStart,
    #[error(
        "the start is near no special zero: the nearest zero has the real part {0}, which is not above 1"
    )]
    StartNotSpecial(String),
    #[error("zeros near the height {0} are too many and too close together to be told apart or counted")]
    Cluster(String),
    #[error("the search found no special zero, though there are some")]
    NotDiscovered,
    #[error(transparent)]
    Approximation(DiophantineError),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl From<DiophantineError> for ZetaError {
    fn from(error: DiophantineError) -> Self {
        if let DiophantineError::Stopped(stop) = error { stop.into() } else { Self::Approximation(error) }
    }
}

fn scientific(log10: f64) -> String {
    // The offset keeps 9.96 from being printed as 10.0.
    let exponent = (log10 + 0.0022).floor();
    format!("{:.1}e{exponent}", 10f64.powf(log10 - exponent))
}

pub(crate) fn require_at_most(what: &'static str, found: u64, limit: u64) -> Result<(), ZetaError> {
    if found > limit { Err(ZetaError::TooLarge { what, found, limit }) } else { Ok(()) }
}

/// N as an index, if it is from 1 to `limit`.
pub(crate) fn checked_terms(n: u64, limit: u64) -> Result<usize, ZetaError> {
    require_at_most("N", n, limit)?;
    if n == 0 { Err(ZetaError::NoTerms) } else { Ok(n as usize) }
}

pub(crate) fn check_sizes(coordinates: &[&Rational], digits: u32) -> Result<(), ZetaError> {
    require_at_most("the number of digits", digits.into(), MAX_DIGITS)?;
    coordinates.iter().try_for_each(|x| {
        let bits = x.numerator_ref().max(x.denominator_ref()).significant_bits();
        require_at_most("the length of a coordinate in bits", bits, MAX_COORDINATE_BITS)
    })
}
