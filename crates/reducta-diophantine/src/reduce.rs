//! Reduction of independent rows, for callers to whom an unfinished basis is of no use.

use reducta_arith::{Control, Integer, Matrix, Stop};
use reducta_lattice::{LllOptions, lll};

/// A proved (0.99, 0.51)-reduced basis of the lattice of `rows`, which have equal lengths.
pub fn reduce(rows: Vec<Vec<Integer>>, control: &Control) -> Result<Matrix<Integer>, Stop> {
    let rows = Matrix::from_rows(rows).expect("the rows have equal lengths");
    let reduction = lll(&rows, &LllOptions::default(), control).expect("only a transform has a limit");
    reduction.stopped.map_or(Ok(reduction.basis), Err)
}
