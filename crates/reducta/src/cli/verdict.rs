//! What `check` finds out about a matrix as it was read.

use serde_json::{Value, json};

use crate::{
    Control, Difference, Entry, LatticeError, LllParameters, Matrix, NumberMatrix, Violation,
    first_violation, first_violation_gram, lattice_difference,
};

/// The faults of a basis, each of them proved.
pub struct Verdict {
    /// Why it is not reduced.
    pub violation: Option<Violation>,
    /// How its lattice differs from the one that it was checked against.
    pub difference: Option<Difference>,
}

impl Verdict {
    /// Judges a matrix, in integers unless it or the other has a fraction.
    pub fn new(
        matrix: NumberMatrix,
        is_gram: bool,
        against: Option<NumberMatrix>,
        parameters: &LllParameters,
        control: &Control,
    ) -> Result<Self, LatticeError> {
        match (matrix, against) {
            (NumberMatrix::Integers(rows), other @ (None | Some(NumberMatrix::Integers(_)))) => {
                judge(&rows, is_gram, other.and_then(NumberMatrix::into_integers), parameters, control)
            }
            (rows, other) => {
                let other = other.map(NumberMatrix::into_rationals);
                judge(&rows.into_rationals(), is_gram, other, parameters, control)
            }
        }
    }
}

fn judge<T: Entry>(
    matrix: &Matrix<T>,
    is_gram: bool,
    against: Option<Matrix<T>>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Verdict, LatticeError> {
    let difference = against.map(|other| lattice_difference(matrix, &other, control)).transpose()?.flatten();
    let find_violation = if is_gram { first_violation_gram } else { first_violation };
    Ok(Verdict { violation: find_violation(matrix, parameters, control)?, difference })
}

/// A violation as an object. Rows are counted from 1, as in the message.
pub fn violation_json(violation: &Violation) -> Value {
    let mut object = match *violation {
        Violation::Dependent { row } => json!({"kind": "dependent", "row": row + 1}),
        Violation::Size { row, earlier_row, mu } => {
            json!({"kind": "size", "row": row + 1, "earlier_row": earlier_row + 1, "mu": mu})
        }
        Violation::Lovasz { row, delta } => json!({"kind": "lovasz", "row": row + 1, "delta": delta}),
        _ => json!({"kind": "other"}),
    };
    object["message"] = violation.to_string().into();
    object
}
