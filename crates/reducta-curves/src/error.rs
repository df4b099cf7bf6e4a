//! Why a computation on a curve has no result.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::any::AnyBivariate;
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::Stop;

/// The greatest degree n in y.
pub const MAX_CURVE_DEGREE: usize = 1024;
/// The greatest n²·(d + 1) for degree d in t.
pub const MAX_CURVE_SIZE: u64 = 1 << 26;
/// The most coefficients of a lattice, n² times its degree in t. A leading coefficient of degree c in t
/// makes that degree about n·c for every divisor.
pub const MAX_LATTICE_SIZE: u64 = 1 << 28;
/// The greatest height of a divisor, which callers keep to.
pub const MAX_HEIGHT: u64 = 1_000_000_000_000;
/// The greatest q^d for listing the places of degree d over F_q.
pub const MAX_POINTS: u64 = 1 << 20;
/// About the most bits of a power of a prime over Q.
const MAX_POWER_BITS: u64 = 1 << 28;

/// Refuses a divisor whose lattice, of rank n and this degree in t, would not fit in memory.
pub fn check_lattice(n: usize, degree: u64) -> Result<(), Error> {
    let limit = (MAX_LATTICE_SIZE / (n * n) as u64).min(1 << 22);
    check_degree(degree, limit)
}

/// Refuses a power of a prime that would not fit in memory. Over Q, its coefficients grow with its degree.
pub fn check_power<F: Field>(p: &Poly<F>, degree: u64, k: &F) -> Result<(), Error> {
    if k.characteristic() != 0u32 || p.valuation() == Some(1) {
        return Ok(());
    }
    let coefficients = p.coefficients().iter().flat_map(|c| k.coordinates(c));
    let bits = coefficients.map(|c| c.significant_bits()).max().unwrap_or(1);
    check_degree(degree, (MAX_POWER_BITS / bits.div_ceil(p.len() as u64 - 1)).isqrt())
}

fn check_degree(degree: u64, limit: u64) -> Result<(), Error> {
    if degree > limit { Err(Error::DivisorTooLarge { degree, limit }) } else { Ok(()) }
}

/// Why a computation on a curve has no result. The `reducta` crate words these in the user's variables.
#[derive(Clone, Debug)]
pub enum Error {
    /// The control stopped it.
    Stopped(Stop),
    /// The polynomial does not contain y.
    NoCurve,
    /// The curve is beyond [`MAX_CURVE_DEGREE`], [`MAX_CURVE_SIZE`] or [`MAX_LATTICE_SIZE`].
    CurveTooLarge,
    /// The polynomial has this proper factor.
    Reducible(AnyBivariate),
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
