//! Why a computation on a curve has no result.

use reducta_arith::Stop;

use crate::Erased;

/// The greatest degree n in y.
pub const MAX_CURVE_DEGREE: usize = 1024;
/// The greatest n²·(d + 1) for degree d in t.
pub const MAX_CURVE_SIZE: u64 = 1 << 26;
/// The greatest height of a divisor, which callers keep to.
pub const MAX_HEIGHT: u64 = 1_000_000_000_000;
/// The greatest q^d for listing the places of degree d over F_q.
pub const MAX_POINTS: u64 = 1 << 20;

/// Refuses a divisor whose lattice, of rank n and this degree in t, would not fit in memory.
pub fn check_lattice(n: usize, degree: u64) -> Result<(), Error> {
    let limit = ((1 << 28) / (n * n) as u64).min(1 << 22);
    if degree > limit { Err(Error::DivisorTooLarge { degree, limit }) } else { Ok(()) }
}

/// Why a computation on a curve has no result. The `reducta` crate words these in the user's variables.
#[derive(Clone, Debug)]
pub enum Error {
    /// The control stopped it.
    Stopped(Stop),
    /// The polynomial does not contain y.
    NoCurve,
    /// The curve is beyond [`MAX_CURVE_DEGREE`] or [`MAX_CURVE_SIZE`].
    CurveTooLarge,
    /// The polynomial has this proper factor, a `Vec<Poly<F>>`.
    Reducible(Erased),
    /// The derivative by y is zero.
    Inseparable,
    /// The lattice of a divisor is beyond the limit for its curve.
    DivisorTooLarge {
        /// Its degree in t.
        degree: u64,
        /// The limit.
        limit: u64,
    },
    /// The places of a degree are infinitely many, or beyond [`MAX_POINTS`].
    TooManyPlaces,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
