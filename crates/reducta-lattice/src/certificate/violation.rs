//! The ways in which a basis can fail to be reduced, and the exact search for the first.

use std::fmt;

use reducta_arith::float::ratio;
use reducta_arith::{Control, Integer, Matrix};

use super::parameters::LllParameters;
use crate::error::LatticeError;
use crate::gso::IntegralGso;

/// Why a list of vectors is not zero rows followed by a reduced basis.
///
/// Rows are counted from 0 in the fields, and from 1 in the messages. The violation is proved;
/// the `f64` values beside it are approximate, and infinite beyond the range of that type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Violation {
    /// A vector lies in the span of the earlier ones.
    Dependent {
        /// The vector.
        row: usize,
    },
    /// |μ| is above η.
    Size {
        /// The vector that is not size-reduced.
        row: usize,
        /// The earlier vector along whose orthogonal part it is too long.
        earlier_row: usize,
        /// The coefficient.
        mu: f64,
    },
    /// Lovász's condition fails between a vector and the one before it.
    Lovasz {
        /// The later of the two vectors.
        row: usize,
        /// The greatest δ that the pair meets.
        delta: f64,
    },
}

impl Violation {
    /// The same violation, in a list with `count` more rows in front.
    pub(crate) fn after_rows(self, count: usize) -> Self {
        match self {
            Self::Dependent { row } => Self::Dependent { row: row + count },
            Self::Size { row, earlier_row, mu } => {
                Self::Size { row: row + count, earlier_row: earlier_row + count, mu }
            }
            Self::Lovasz { row, delta } => Self::Lovasz { row: row + count, delta },
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let about = |x: f64| match x.abs() {
            f64::INFINITY => "beyond 1e308 in size".to_owned(),
            1e-4..1e6 => format!("about {x:.6}"),
            0.0 => "about 0".to_owned(),
            _ => format!("about {x:.5e}"),
        };
        match *self {
            Self::Dependent { row } => write!(f, "row {} lies in the span of the rows before it", row + 1),
            Self::Size { row, earlier_row, mu } => {
                let (i, j) = (row + 1, earlier_row + 1);
                write!(
                    f,
                    "row {i} is not size-reduced against row {j}: |mu({i},{j})| is above eta, mu is {}",
                    about(mu)
                )
            }
            Self::Lovasz { row, delta } => {
                write!(
                    f,
                    "rows {row} and {} fail the Lovász condition: the best delta they meet is {}",
                    row + 1,
                    about(delta)
                )
            }
        }
    }
}

/// The first violation among the vectors of a Gram matrix, in integers alone.
///
/// Rows are taken in order. Within a row, dependence comes first, then μ from left to right, then
/// Lovász's condition.
pub(crate) fn exact_violation(
    gram: &Matrix<Integer>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    let mut gso = IntegralGso::default();
    for row in 0..gram.nrows() {
        gso.push(gram.row(row), control)?;
        if *gso.determinant(row + 1) < 0 {
            return Err(LatticeError::Indefinite { row });
        }
        if !gso.is_definite() {
            return Ok(Some(Violation::Dependent { row }));
        }
        if let Some(earlier_row) = (0..row).find(|&j| !gso.is_size_reduced(row, j, parameters.eta())) {
            let mu = ratio(gso.lambda(row, earlier_row), gso.determinant(earlier_row + 1));
            return Ok(Some(Violation::Size { row, earlier_row, mu }));
        }
        if row > 0 && !gso.meets_lovasz(row, parameters.delta()) {
            let (numerator, denominator) = gso.lovasz_ratio(row);
            return Ok(Some(Violation::Lovasz { row, delta: ratio(&numerator, &denominator) }));
        }
    }
    Ok(None)
}
