//! Proofs and refutations of what a reduction claims.

use reducta_arith::{Control, Matrix};

use super::enclosure::{SizeReduce, Verdict};
use super::ladder::Ladder;
use super::parameters::LllParameters;
use super::violation::{Violation, exact_violation};
use crate::basis::{Entry, Vectors, require_symmetric};
use crate::error::LatticeError;

/// Proves that `rows` are zero rows followed by a reduced basis (`None`), or finds the first violation.
///
/// Rows are taken in order. Within a row, dependence comes first, then μ from left to right, then
/// Lovász's condition. A condition that holds with equality is met.
pub fn first_violation<T: Entry>(
    rows: &Matrix<T>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    between_zero_rows(Vectors::Rows(&T::clear_denominators(rows).0), parameters, control)
}

/// [`first_violation`] for the vectors of a Gram matrix.
///
/// It is an error if the form is indefinite on the vectors up to the first violation.
pub fn first_violation_gram<T: Entry>(
    gram: &Matrix<T>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    require_symmetric(gram)?;
    between_zero_rows(Vectors::Gram(&T::clear_denominators(gram).0), parameters, control)
}

/// Skips the leading zero rows. A later one is dependent, which no enclosure could show.
fn between_zero_rows(
    vectors: Vectors<'_>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    let n = vectors.count();
    let is_zero = |i: &usize| vectors.matrix().row(*i).iter().all(|x| *x == 0);
    let first = (0..n).take_while(is_zero).count();
    let end = (first..n).find(is_zero).unwrap_or(n);
    match vectors.with_range(first..end, |vectors| by_prefixes(vectors, parameters, control)) {
        Ok(Some(violation)) => Ok(Some(violation.after_rows(first))),
        Ok(None) => Ok((end < n).then_some(Violation::Dependent { row: end })),
        Err(LatticeError::Indefinite { row }) => Err(LatticeError::Indefinite { row: row + first }),
        Err(error) => Err(error),
    }
}

/// A reduced prefix is fairly well conditioned, whatever follows it. So beyond the reach of doubles,
/// the prefix doubles in length, and an early violation is found at a low precision.
fn by_prefixes(
    vectors: Vectors<'_>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Option<Violation>, LatticeError> {
    let n = vectors.count();
    if n == 0 {
        // The work on no vectors would still take memory for each column.
        return Ok(None);
    }
    let mut proved = 0;
    let mut ladder = Ladder::new(vectors, SizeReduce::No);
    while let Some(enclosed) = ladder.climb_in_doubles(control)? {
        match enclosed.enclosure.judge(parameters) {
            Verdict::Reduced => return Ok(None),
            Verdict::Violated(violation) => return Ok(Some(violation)),
            Verdict::Blurred(row) | Verdict::Tied(row) => proved = proved.max(row),
        }
    }
    while proved < n {
        proved = n.min(2 * proved + 2);
        let violation = vectors.with_range(0..proved, |prefix| {
            let mut ladder = Ladder::new(prefix, SizeReduce::No).in_words();
            while let Some(enclosed) = ladder.climb(control)? {
                match enclosed.enclosure.judge(parameters) {
                    Verdict::Reduced => return Ok(None),
                    Verdict::Violated(violation) => return Ok(Some(violation)),
                    Verdict::Blurred(_) => {}
                    Verdict::Tied(_) => break,
                }
            }
            control.report("deciding exactly", 0.0);
            exact_violation(&*prefix.gram(control)?, parameters, control)
        })?;
        if violation.is_some() {
            return Ok(violation);
        }
    }
    Ok(None)
}
