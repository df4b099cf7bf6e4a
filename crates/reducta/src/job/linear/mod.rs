//! `hnf`, `snf`, `kernel`, `solve`, `dual`, `saturate`, `intersect`, `theta`, `automorphisms` and `isometric`

mod bases;
mod forms;
mod invariants;
mod solve;

use std::io::{self, Write};

use malachite::base::num::basic::traits::One;
use reducta_arith::denominators::clear_denominators;

pub use bases::{Basis, Dual, Intersect, Kernel, Saturate};
pub use forms::{HermiteForm, Hnf, SmithForm, Snf};
pub use invariants::{Automorphisms, Isometric, Theta};
pub use solve::{Predicate, Solve, Solved};

use super::frame::{Error, Outcome, Session, request};
use super::input::{Lattice, LatticeInput, MatrixInput};
use crate::{Format, Integer, Matrix, Natural, NumberMatrix, write_matrix};

request! {
    /// How to take matrices of vectors, and how to write them.
    pub struct Layout {
        /// The vectors are columns, in the input and in the output
        pub columns: bool,
        /// The syntax of the output
        format: Format = "fplll",
    }
}

impl Layout {
    /// The vectors of `input`, as rows.
    fn read(&self, input: &MatrixInput, session: &mut Session) -> Outcome<NumberMatrix> {
        vectors(LatticeInput::default().with_columns(self.columns).read_other(input, session)?)
    }
}

fn vectors(lattice: Lattice<'_>) -> Outcome<NumberMatrix> {
    if lattice.is_gram {
        return Err(Error::input(
            "the input is marked as a Gram matrix, but this job needs the vectors themselves",
        ));
    }
    Ok(lattice.matrix.into_owned())
}

fn require_one_standard_input(inputs: [&MatrixInput; 2]) -> Outcome<()> {
    match inputs.map(MatrixInput::is_standard_input) {
        [true, true] => Err(Error::input("only one of A and B can be standard input")),
        _ => Ok(()),
    }
}

/// A matrix times its least common denominator, and that number.
fn cleared(matrix: NumberMatrix) -> (Matrix<Integer>, Natural) {
    if let NumberMatrix::Integers(matrix) = matrix {
        return (matrix, Natural::ONE);
    }
    let matrix = matrix.into_rationals();
    let (entries, denominator) = clear_denominators(matrix.entries());
    (Matrix::from_entries(matrix.nrows(), matrix.ncols(), entries), denominator)
}

/// [`cleared`] for equations, which a modulus forbids to scale.
fn equations(matrix: NumberMatrix, modulus: Option<&Natural>) -> Outcome<Matrix<Integer>> {
    match cleared(matrix) {
        (_, denominator) if modulus.is_some() && denominator != 1u8 => {
            Err(Error::input("with --modulus, every entry must be an integer"))
        }
        (matrix, _) => Ok(matrix),
    }
}

/// Writes a matrix that follows other output. In CSV a blank line alone would let two tables pass for one.
fn write_further(
    out: &mut dyn Write,
    name: &str,
    matrix: &Matrix<Integer>,
    format: Format,
) -> io::Result<()> {
    writeln!(out, "{}", if format == Format::Csv { name } else { "" })?;
    write_matrix(out, matrix, format)
}
