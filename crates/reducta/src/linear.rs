//! Integer linear algebra: normal forms, kernels, systems in a box, and the invariants of a lattice.
//!
//! Rows are vectors, so a system is x·A = b. Every result is proved. The theta series is
//! [`Lattice::theta`](crate::search::Lattice::theta).
//!
//! ```
//! use reducta::generate::{Named, named_gram};
//! use reducta::linear::{NormalFormOptions, automorphisms, snf};
//! use reducta::{Control, search::SearchOptions};
//!
//! let (gram, control) = (named_gram(Named::D(4))?, Control::new());
//! assert_eq!(snf(&gram, &NormalFormOptions::default(), &control)?.divisors, [1u8, 1, 2, 2]);
//! assert_eq!(automorphisms(&gram, &SearchOptions::default(), &control)?.order, 1152u16);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use reducta_lattice::linear::{
    BoxOptions, Hermite, NormalFormOptions, Smith, Solutions, dual, dual_gram, for_each_solution, hnf,
    intersect, kernel, saturate, snf, solve,
};
pub use reducta_lattice::search::Shell;
pub use reducta_lattice::{Automorphisms, automorphisms, isometric};
