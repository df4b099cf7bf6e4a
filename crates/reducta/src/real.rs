//! Lattices whose entries are real numbers: exact transforms, and proofs for the real vectors themselves.
//!
//! ```
//! use reducta::diophantine::read_real;
//! use reducta::real::RealLattice;
//! use reducta::{Control, LllParameters, Matrix};
//!
//! let entries = ["1", "0", "7/2", "sqrt(3)/2"].into_iter().map(read_real).collect::<Result<_, _>>()?;
//! let lattice = RealLattice::from_rows(Matrix::from_entries(2, 2, entries))?.with_digits(5)?;
//! let control = Control::new();
//! assert!(lattice.lll(&LllParameters::default(), &control)?.certified());
//!
//! let shortest = lattice.search(None, &control)?.best(&Default::default())?;
//! assert!(shortest.proved);
//! assert_eq!(shortest.squared_distance.to_string(), "1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use reducta_lattice::real::{
    Doubt, MAX_DIGITS, RealGaussVariant, RealInspection, RealLattice, RealReduction, RealRound, RealSearch,
    RealState, RealVector, RealVerdict,
};
