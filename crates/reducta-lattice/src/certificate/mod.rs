//! Rigorous enclosures of Gram–Schmidt data, at a precision that rises until a question is decided.
//!
//! A size-reduced basis of high rank is ill conditioned. So the enclosure is proved for the
//! well-conditioned basis that the engine leaves, and carried through the last size reduction.

mod doubles;
mod enclosure;
mod words;

use reducta_arith::{Control, Integer, Matrix, Stop};

pub(crate) use enclosure::{Enclosure, Verdict};

use crate::vectors::Vectors;
use crate::{LllParameters, Violation};

/// The first precision in words, beyond what the spread of the lengths takes.
const FIRST_PRECISION: i64 = 128;

/// Whether to enclose the vectors themselves, or a size-reduced basis made from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SizeReduce {
    No,
    Yes,
}

/// An enclosure of transform·vectors.
pub(crate) struct Enclosed {
    /// Unit lower triangular; `None` is the identity.
    pub transform: Option<Matrix<Integer>>,
    pub enclosure: Enclosure,
}

/// Ever sharper enclosures of at least one vector: in doubles, and then in more and more words, for
/// as long as that is cheaper than exact arithmetic.
pub(crate) struct Ladder<'a> {
    vectors: Vectors<'a>,
    size_reduce: SizeReduce,
    /// The next precision in words; `None` before the doubles.
    precision: Option<i64>,
}

impl<'a> Ladder<'a> {
    pub fn new(vectors: Vectors<'a>, size_reduce: SizeReduce) -> Self {
        Self { vectors, size_reduce, precision: None }
    }

    /// The same ladder without the rung in doubles.
    pub fn in_words(self) -> Self {
        Self { precision: Some(FIRST_PRECISION), ..self }
    }

    pub fn climb(&mut self, control: &Control) -> Result<Option<Enclosed>, Stop> {
        if let (None, Vectors::Rows(rows)) = (self.precision, self.vectors) {
            self.precision = Some(FIRST_PRECISION);
            return doubles::enclose(rows, self.size_reduce, control).map(Some);
        }
        let exponents = self.vectors.exponents();
        let (mut shortest, mut gap) = (i64::MAX, 0);
        for &exponent in &exponents {
            shortest = shortest.min(exponent);
            gap = gap.max(exponent - shortest);
        }
        loop {
            let extra = self.precision.unwrap_or(FIRST_PRECISION);
            self.precision = Some(2 * extra);
            // Exact arithmetic works with numbers of up to twice this sum in bits.
            if 2 * (gap + extra) > exponents.iter().sum::<i64>() {
                return Ok(None);
            }
            if let Some(enclosed) = words::enclose(self.vectors, self.size_reduce, gap + extra, control)? {
                return Ok(Some(enclosed));
            }
        }
    }
}

/// What came of size-reducing a basis.
pub(crate) enum Finish {
    /// After this transform the basis is proved reduced.
    Proved(Matrix<Integer>),
    /// Floating point can still improve the basis.
    Unreduced,
    /// Only exact arithmetic can go on, and this transform, if any, saves it work.
    Undecided(Option<Matrix<Integer>>),
}

/// Finds the last size reduction of at least one vector, and judges the result.
pub(crate) fn finish(
    vectors: Vectors<'_>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Finish, Stop> {
    control.report("certifying", 0.0);
    let mut ladder = Ladder::new(vectors, SizeReduce::Yes);
    while let Some(Enclosed { transform, enclosure }) = ladder.climb(control)? {
        crate::count(10, 1);
        match (enclosure.judge(parameters), transform) {
            (Verdict::Reduced, Some(transform)) => return Ok(Finish::Proved(transform)),
            (Verdict::Violated(Violation::Lovasz { .. }), _) => return Ok(Finish::Unreduced),
            (Verdict::Tied(_), transform) => return Ok(Finish::Undecided(transform)),
            _ => {}
        }
    }
    Ok(Finish::Undecided(None))
}

#[cfg(test)]
mod tests;
