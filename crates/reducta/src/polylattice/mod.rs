//! Lattices over k\[t\], for k the rationals or a finite field.
//!
//! [`poly_reduce`] reduces for the norm max (deg a_j + r_j), whose shifts r_j are any rationals.
//! [`form_reduce`] reduces for a quadratic form. Both work in exact arithmetic.
//!
//! ```
//! use reducta::algebra::Field;
//! use reducta::polylattice::{PolyMatrix, PolyReduceOptions, poly_reduce};
//! use reducta::{Control, Rational};
//!
//! let rows = PolyMatrix::parse("[[t^2 + 1, t], [t^3, t^2 + 1]]", &Field::rationals())?;
//! let options = PolyReduceOptions::default().with_shifts([Rational::from(0), Rational::from_signeds(1, 2)]);
//! let reduction = poly_reduce(&rows, &options, &Control::new())?;
//! assert_eq!(reduction.lattice?.minima(), [Rational::from(1), Rational::from_signeds(3, 2)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod form;
mod matrix;
mod normed;

pub use form::{
    FormGramSchmidt, FormReduceOptions, FormReduction, form_gram_schmidt, form_reduce, form_reduce_traced,
};
pub use matrix::PolyMatrix;
pub use normed::{
    Ball, NormedLattice, PolyReduceOptions, PolyReduction, is_isometry, is_reduced, poly_reduce,
    poly_reduce_traced,
};
pub use reducta_polylattice::PolyLatticeError;
pub use reducta_polylattice::form::FormStep;
pub use reducta_polylattice::normed::{BasisForm, Method, Shortening};
