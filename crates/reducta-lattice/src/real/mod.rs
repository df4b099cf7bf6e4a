//! Lattices whose entries are real numbers.
//!
//! The integer algorithms run on a rounded copy, and only propose. What they find is an exact combination of the
//! given vectors, and each claim about it is then proved for the real vectors: by a bound on what the rounding
//! changed, by balls, or at a tie by exact sums. Where none of those decides, the result has a [`Doubt`]. Claims
//! hold for all values of the measurements among the entries. See "Real bases" in docs/proofs.md.

mod check;
mod difference;
mod gauss;
mod gso;
mod inspect;
mod reduce;
mod rounded;
mod search;
mod textbook;
mod view;
mod weighted;

use std::cmp::Ordering;

use reducta_arith::ball::{Decimal, Real, formula_of};
use reducta_arith::{Control, Matrix};

pub use crate::error::Doubt;
pub use check::RealVerdict;
pub use gauss::{RealGaussVariant, RealRound};
pub use inspect::RealInspection;
pub use reduce::RealReduction;
pub use search::{RealSearch, RealVector};
pub use textbook::{MAX_TEXTBOOK_RANK, RealState};
use view::View;

use crate::error::LatticeError;

/// The most vectors of a real lattice.
pub const MAX_REAL_ROWS: usize = 2000;
/// The most digits of a result.
pub const MAX_DIGITS: u32 = 10_000;
const DEFAULT_DIGITS: u32 = 20;

/// Real vectors that generate a lattice, or their Gram matrix.
///
/// Its results are exact integer combinations of those vectors, and decimals. A decimal is within one unit of
/// its last digit, and has no point only if it is an integer. Where measurements determine fewer than three places,
/// it has three, which hold only for their middle values.
#[derive(Clone, Debug)]
pub struct RealLattice {
    matrix: Matrix<Real>,
    is_gram: bool,
    digits: u32,
}

impl RealLattice {
    /// The lattice that `rows` generate. They may be dependent.
    pub fn from_rows(rows: Matrix<Real>) -> Result<Self, LatticeError> {
        if rows.nrows() > MAX_REAL_ROWS {
            let (found, limit) = (rows.nrows(), MAX_REAL_ROWS);
            return Err(LatticeError::TooManyRows { what: "the matrix of real numbers", found, limit });
        }
        Ok(Self { matrix: rows, is_gram: false, digits: DEFAULT_DIGITS })
    }

    /// The lattice of a positive semidefinite Gram matrix. Its vectors, and targets, are given by their
    /// coefficients. An entry above the diagonal must agree with its mirror image, which then stands for both.
    pub fn from_gram(gram: Matrix<Real>, control: &Control) -> Result<Self, LatticeError> {
        let n = gram.nrows();
        if n != gram.ncols() {
            return Err(LatticeError::NotSquare { nrows: n, ncols: gram.ncols() });
        }
        let mut lattice = Self::from_rows(gram)?;
        let pairs = (0..n).flat_map(|row| (row + 1..n).map(move |column| (row, column)));
        let unlike: Vec<_> =
            pairs.filter(|&(i, j)| lattice.matrix[(i, j)] != lattice.matrix[(j, i)]).collect();
        let view = lattice.view(&[], control);
        for &(row, column) in &unlike {
            let sign = view.numbers.sign(&|x| x.get(row * n + column).minus(&x.get(column * n + row)), 64)?;
            if sign.is_some_and(Ordering::is_ne) {
                return Err(LatticeError::NotSymmetric { row, column });
            }
        }
        drop(view);
        unlike.into_iter().for_each(|(i, j)| lattice.matrix[(i, j)] = lattice.matrix[(j, i)].clone());
        Ok(Self { is_gram: true, ..lattice })
    }

    /// Sets the digits after the point of its results, from 1 to [`MAX_DIGITS`]. The default is 20. A small
    /// vector gets one more for each zero that follows the point.
    pub fn with_digits(self, digits: u32) -> Result<Self, LatticeError> {
        if !(1..=MAX_DIGITS).contains(&digits) {
            return Err(LatticeError::OptionOutOfRange {
                what: "the number of digits",
                allowed: "from 1 to 10000",
            });
        }
        Ok(Self { digits, ..self })
    }

    /// The vectors, or the Gram matrix.
    pub fn matrix(&self) -> &Matrix<Real> {
        &self.matrix
    }

    /// Its entries as decimals.
    pub fn decimals(&self, control: &Control) -> Result<Matrix<Decimal>, LatticeError> {
        let view = self.view(&[], control);
        view.decimals(&Matrix::identity(view.nrows), view.first_precision()?.scale)
    }

    /// Whether it was given by a Gram matrix.
    pub fn is_gram(&self) -> bool {
        self.is_gram
    }

    /// `others` follow its entries among the numbers.
    fn view<'a>(&'a self, others: &'a [Real], control: &'a Control) -> View<'a> {
        View::new(self, self.matrix.entries().iter().chain(others).map(formula_of).collect(), control)
    }
}
