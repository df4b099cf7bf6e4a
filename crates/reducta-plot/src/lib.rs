//! Pictures of lattices, as SVG documents that need no other file.
//!
//! This crate is internal. Only what the `reducta` crate re-exports is stable.

mod axes;
mod figure;
mod gauss;
mod plane;
mod profile;
mod zeros;

pub use gauss::{gauss, gauss_gram, gauss_rounds};
pub use profile::profiles;
pub use zeros::{chain, zeros};
