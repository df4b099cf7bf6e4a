//! The exact Gram determinant of a basis, by the cheapest of three ways.
//!
//! Rows and columns with one entry are struck out first, which disposes of a triangular basis in any
//! order. What is left goes to fraction-free elimination if it is a few huge numbers, and otherwise to
//! arithmetic modulo many primes. Costs are estimated in word operations.

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use crate::basis::Vectors;
use crate::gso::IntegralGso;
use crate::modular;

/// About what a reduction of rank n costs. The constant is under half a second on two cores.
fn budget(n: usize) -> f64 {
    1.5e9 + 20.0 * (n as f64).powi(3)
}

/// For fraction-free elimination on a Gram matrix whose determinant has that many `bits`.
/// It runs on one thread, which the constants allow for.
pub fn elimination_cost(n: usize, bits: f64) -> f64 {
    (n as f64).powi(3) / 2.0 * (100.0 + 9.0 * (bits / 192.0).powf(1.5))
}

/// The Gram determinant of independent vectors, given that it is at most 2^`log2_bound`.
///
/// Unless `at_any_cost`, it is `None` if it would cost more than a reduction.
pub fn gram_determinant(
    vectors: Vectors<'_>,
    log2_bound: f64,
    at_any_cost: bool,
    control: &Control,
) -> Result<Option<Natural>, Stop> {
    let (pivots, core) = match vectors {
        Vectors::Rows(basis) => strike_out(basis),
        Vectors::Gram(gram) => (Vec::new(), gram.clone()),
    };
    let struck: Natural = pivots.into_iter().product();
    let n = core.nrows();
    if n == 0 {
        return Ok(Some(struck.square()));
    }
    let bits = log2_bound - 2.0 * (struck.significant_bits() - 1) as f64;
    let entry_bits = modular::longest_entry(&core);
    // A square matrix has a determinant of its own, half as long as that of its Gram matrix.
    let is_gram = matches!(vectors, Vectors::Gram(_));
    let is_square = !is_gram && n == core.ncols();
    let by_primes = if is_square {
        modular::cost(n, entry_bits, bits / 2.0)
    } else if is_gram {
        modular::cost(n, entry_bits, bits)
    } else {
        modular::cost(n, 2 * entry_bits + core.ncols().significant_bits(), bits)
    };
    let by_elimination = elimination_cost(n, bits);
    if !at_any_cost && by_primes.min(by_elimination) > budget(vectors.count()) {
        return Ok(None);
    }
    let gram = || if is_gram { Vectors::Gram(&core) } else { Vectors::Rows(&core) }.gram(control);
    let rest = if by_elimination <= by_primes {
        IntegralGso::from_gram(&*gram()?, control)?.determinant(n).unsigned_abs_ref().clone()
    } else if is_square {
        modular::absolute_determinant(&core, bits / 2.0, control)?.square()
    } else {
        modular::absolute_determinant(&*gram()?, bits, control)?
    };
    Ok(Some(rest * struck.square()))
}

/// Entries, and a smaller basis without zero columns, whose volumes multiply to that of `basis`.
fn strike_out(basis: &Matrix<Integer>) -> (Vec<&Natural>, Matrix<Integer>) {
    let is_entry = |i: usize, j: usize| basis[(i, j)] != 0u32;
    // The entries left in each row and column. One that is struck out counts as having none.
    let mut in_row: Vec<usize> = basis.rows().map(|row| row.iter().filter(|x| **x != 0u32).count()).collect();
    let mut in_column: Vec<usize> =
        (0..basis.ncols()).map(|j| (0..basis.nrows()).filter(|i| is_entry(*i, j)).count()).collect();
    let left = |counts: &[usize]| (0..counts.len()).filter(|at| counts[*at] > 0).collect::<Vec<_>>();
    let mut pivots = Vec::new();
    loop {
        let (rows, columns) = (left(&in_row), left(&in_column));
        let by_row = || {
            let i = *rows.iter().find(|i| in_row[**i] == 1)?;
            Some((i, *columns.iter().find(|j| is_entry(i, **j))?))
        };
        // Expansion along a column holds only for a square matrix.
        let by_column = || {
            let j = *columns.iter().find(|j| in_column[**j] == 1).filter(|_| rows.len() == columns.len())?;
            Some((*rows.iter().find(|i| is_entry(**i, j))?, j))
        };
        let Some((i, j)) = by_row().or_else(by_column) else {
            return (
                pivots,
                Matrix::from_fn(rows.len(), columns.len(), |i, j| basis[(rows[i], columns[j])].clone()),
            );
        };
        pivots.push(basis[(i, j)].unsigned_abs_ref());
        rows.iter().filter(|row| is_entry(**row, j)).for_each(|row| in_row[*row] -= 1);
        columns.iter().filter(|column| is_entry(i, **column)).for_each(|column| in_column[*column] -= 1);
        (in_row[i], in_column[j]) = (0, 0);
    }
}
