//! Function fields k(t)\[y\]/(f) over finite fields and Q: places, ideals and Riemann–Roch spaces.
//!
//! The Montes algorithm finds the places above a prime, and gives their valuations and the local bases
//! of every ideal. Lattice reduction over k\[t\] then gives the successive minima of a divisor.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod any;
mod bivariate;
mod echelon;
mod error;
mod function_field;
mod ground;
mod ideal;
mod local;
mod model;
mod number_field;
mod places;
mod resultant;
mod riemann_roch;
mod ring;

pub use any::{AnyCurve, AnyFunction, AnyPlace, AnyQuotient, AnyTerms, AnyValues, function_field};
pub use error::{Error, MAX_CURVE_DEGREE, MAX_CURVE_SIZE, MAX_HEIGHT, MAX_LATTICE_SIZE, MAX_POINTS};
pub use local::Measure;
