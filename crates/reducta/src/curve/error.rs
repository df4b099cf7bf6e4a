//! Why a computation on a curve has no result.

use reducta_curves::{Error, MAX_CURVE_DEGREE, MAX_CURVE_SIZE, MAX_HEIGHT, MAX_LATTICE_SIZE, MAX_POINTS};

use super::Notation;
use super::space::MAX_CODE_ENTRIES;
use crate::{ReadError, Stop};

/// Why a computation on a curve has no result. Polynomials and places are given as they print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum CurveError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error(transparent)]
    Unreadable(Box<ReadError>),
    #[error("a curve is in t (or x) and y, but this one has `{0}`")]
    UnknownVariable(String),
    #[error("the variables must be two different names, and neither that of the field's generator")]
    BadVariables,
    #[error("the polynomial does not contain {variable} over this field, so it defines no function field")]
    NoCurve { variable: String },
    #[error("the curve is reducible: it has the factor {factor}")]
    Reducible { factor: String },
    #[error("the curve is the power of another, as all its exponents are multiples of the characteristic")]
    PowerOfCharacteristic,
    #[error(
        "the curve is inseparable in {y}, as its derivative by {y} is zero; it is separable in {t}, so \
         swapping the variables helps",
        t = .variables[0], y = .variables[1]
    )]
    Inseparable { variables: [String; 2] },
    #[error(
        "the curve is above the limit: its degrees n in the second variable and d in the first, and the \
         degree c of its leading coefficient, need n <= {MAX_CURVE_DEGREE}, n^2*(d + 1) <= {MAX_CURVE_SIZE} \
         and n^3*c <= {MAX_LATTICE_SIZE}"
    )]
    CurveTooLarge,
    #[error("`{text}` names no place{}", listed("; the places above its first argument are", .above))]
    NoPlace { text: String, above: Vec<String> },
    #[error("`{text}` names {} places{}", .places.len(), listed("; choose one of", .places))]
    SeveralPlaces { text: String, places: Vec<String> },
    #[error("over Q the places of a degree cannot be listed, as there may be infinitely many")]
    InfiniteField,
    #[error("listing the places of degree d over F_q needs q^d <= {MAX_POINTS}")]
    TooManyPlaces,
    #[error("the function is zero on the curve, so it has no divisor and no inverse")]
    ZeroFunction,
    #[error("the height of the divisor is above the limit of {MAX_HEIGHT}")]
    HeightTooLarge,
    #[error("the divisor's lattice has degree {degree}, above the limit of {limit} for this curve")]
    DivisorTooLarge { degree: u64, limit: u64 },
    #[error("a code needs places of degree 1 outside the support of its divisor, but {0} is not one")]
    BadCodePlace(String),
    #[error("the generator matrix is above the limit of {MAX_CODE_ENTRIES} entries")]
    CodeTooLarge,
    #[error("the operands belong to different curves")]
    DifferentCurves,
    #[error("the ideals belong to different orders")]
    DifferentOrders,
}

fn listed(introduction: &str, places: &[String]) -> String {
    let lines = places.iter().flat_map(|place| ["\n    ", place]);
    if places.is_empty() { String::new() } else { std::iter::once(introduction).chain(lines).collect() }
}

impl CurveError {
    pub(super) fn new(error: Error, notation: &Notation) -> Self {
        match error {
            Error::Stopped(stop) => stop.into(),
            Error::NoCurve => Self::NoCurve { variable: notation.variables[1].clone() },
            Error::CurveTooLarge => Self::CurveTooLarge,
            Error::Reducible(factor) => Self::Reducible { factor: notation.bivariate(&factor) },
            Error::Inseparable => Self::Inseparable { variables: notation.variables.clone() },
            Error::DivisorTooLarge { degree, limit } => Self::DivisorTooLarge { degree, limit },
            Error::TooManyPlaces if notation.field.is_finite() => Self::TooManyPlaces,
            Error::TooManyPlaces => Self::InfiniteField,
        }
    }
}

impl From<ReadError> for CurveError {
    fn from(error: ReadError) -> Self {
        Self::Unreadable(error.into())
    }
}
