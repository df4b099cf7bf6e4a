//! Fast lattice reduction whose answers are proved.
//!
//! Rows are vectors. Nothing here prints or reads the environment: a [`Control`] carries progress,
//! cancellation and a time limit, and threads come from the current rayon pool.
//!
//! ```
//! use reducta::{Control, Format, LllOptions, lll, read_matrix, write_matrix};
//!
//! let rows = read_matrix("[[201, 37], [1648, 297]]")?.matrix.into_rationals();
//! let reduction = lll(&rows, &LllOptions::default(), &Control::new())?;
//! assert!(reduction.certified());
//! assert_eq!(reduction.rank, Some(2));
//! write_matrix(std::io::stdout(), &reduction.basis, Format::Python)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod algebra;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod curve;
pub mod diophantine;
pub mod factor;
pub mod job;
pub mod linear;
#[cfg(doctest)]
mod manual;
pub mod polylattice;
pub mod real;
pub mod search;
pub mod zeta;

pub use reducta_arith::{Control, Integer, Matrix, Natural, Progress, RaggedRows, Rational, Simd, Stop};
pub use reducta_lattice::{
    Difference, Entry, ExactDeterminant, GramReduction, InspectOptions, Inspection, LatticeError, LllOptions,
    LllParameters, Magnitude, Reduction, Violation, first_violation, first_violation_gram, inspect,
    inspect_gram, lattice_difference, lattice_difference_gram, lll, lll_gram, textbook,
};
pub use reducta_text::{
    Cause, Format, Note, NumberMatrix, Printable, ReadError, Reading, read_matrix, read_number, read_vector,
    write_matrix,
};

/// Seeded lattices of the families on which reduction is usually measured, and the lattices that have names.
pub mod generate {
    pub use reducta_lattice::generate::{Family, GenerateError, Modulus, Named, generate, named_gram};
}

/// Pictures of lattices, as SVG documents that need no other file.
pub mod plot {
    pub use reducta_plot::{gauss, gauss_gram, profiles};
}
