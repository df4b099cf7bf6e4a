//! Beyond LLL: shortest and closest vectors, and BKZ.
//!
//! A [`Lattice`] is reduced once, and then answers any number of searches.
//!
//! ```
//! use reducta::search::{Lattice, SearchOptions};
//! use reducta::{Control, Integer, Matrix, Rational};
//!
//! let (control, options) = (Control::new(), SearchOptions::default());
//! let lattice = Lattice::from_rows(&Matrix::<Integer>::from_rows([[201, 37], [1648, 297]])?, &control)?;
//! assert_eq!(lattice.shortest(&options, &control)?.squared_distance, 1025);
//!
//! let target = [Rational::from(40), Rational::from_signeds(61, 2)];
//! let closest = lattice.closest(&target, &options, &control)?;
//! assert_eq!(closest.entries, [41, 33]);
//! assert!(closest.proved);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use reducta_lattice::search::{Lattice, SearchOptions, Vector};
pub use reducta_lattice::{Bkz, BkzOptions, Ending, Strength, bkz, bkz_gram};
