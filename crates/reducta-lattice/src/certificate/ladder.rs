//! Rigorous enclosures of Gram–Schmidt data, at a precision that rises until a question is decided.
//!
//! The ladder is that sequence of attempts, and a rung is one of them: doubles, exact inner products
//! across gaps, doubles on a preconditioned basis, and then fixed point in more and more words. Above the last rung, the caller
//! decides in exact integers. Each rung after the first two is slow, and is reported as progress.
//!
//! A size-reduced basis of high rank is ill conditioned. So the enclosure is proved for the
//! well-conditioned basis that the engine leaves, and carried through the last size reduction.

use reducta_arith::{Control, Integer, Matrix, Stop};

use super::doubles::{self, Factored, Multiples};
use super::enclosure::{Enclosed, SizeReduce, Verdict};
use super::parameters::LllParameters;
use super::violation::Violation;
use super::{gaps, words};
use crate::basis::Vectors;
use crate::gso::precondition::{HIGH_RANK, split_off_size_reduction};

/// The first precision in words, beyond what the spread of the lengths takes.
/// An untuned estimate, which affects coppersmith-33.
const FIRST_PRECISION: i64 = 128;

/// Ever sharper enclosures of at least one vector: in doubles, and then in more and more words, for
/// as long as that is cheaper than exact arithmetic.
pub(crate) struct Ladder<'a> {
    vectors: Vectors<'a>,
    size_reduce: SizeReduce,
    next: Rung,
    /// What the rung in doubles found, until the rung across gaps has used it.
    factored: Option<Factored>,
}

#[derive(Clone, Copy)]
enum Rung {
    Doubles,
    /// Doubles, on a better conditioned basis with the same b*ᵢ.
    Preconditioned,
    /// This many bits beyond the spread of the lengths.
    Words(i64),
}

impl<'a> Ladder<'a> {
    pub fn new(vectors: Vectors<'a>, size_reduce: SizeReduce) -> Self {
        Self { vectors, size_reduce, next: Rung::Doubles, factored: None }
    }

    /// The same ladder without the rungs in doubles.
    pub fn in_words(self) -> Self {
        Self { next: Rung::Words(FIRST_PRECISION), ..self }
    }

    /// The next enclosure, if one is left that doubles can give.
    pub fn climb_in_doubles(&mut self, control: &Control) -> Result<Option<Enclosed>, Stop> {
        if let (Some(factored), Vectors::Rows(rows)) = (self.factored.take(), self.vectors)
            && let Some(enclosed) = gaps::enclose(rows, &factored, self.size_reduce, control)?
        {
            return Ok(Some(enclosed));
        }
        match (self.next, self.vectors, self.size_reduce) {
            (Rung::Doubles, Vectors::Rows(rows), size_reduce) => {
                self.next = Rung::Preconditioned;
                let factored = self.factored.insert(Factored::new(rows, control)?);
                Ok(Some(factored.enclose(rows.nrows(), Multiples::of(size_reduce), control.simd())))
            }
            (Rung::Preconditioned, Vectors::Rows(rows), SizeReduce::No) if rows.nrows() >= HIGH_RANK => {
                self.next = Rung::Words(FIRST_PRECISION);
                control.report("preconditioning", 0.0);
                let Some([basis, multiples]) = split_off_size_reduction(rows, control)? else {
                    return Ok(None);
                };
                doubles::enclose(&basis, Multiples::Given(&multiples), control).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn climb(&mut self, control: &Control) -> Result<Option<Enclosed>, Stop> {
        if let Some(enclosed) = self.climb_in_doubles(control)? {
            return Ok(Some(enclosed));
        }
        let exponents = self.vectors.exponents();
        let (mut shortest, mut gap) = (i64::MAX, 0);
        for &exponent in &exponents {
            shortest = shortest.min(exponent);
            gap = gap.max(exponent - shortest);
        }
        loop {
            let extra = if let Rung::Words(extra) = self.next { extra } else { FIRST_PRECISION };
            self.next = Rung::Words(2 * extra);
            // Exact arithmetic works with numbers of up to twice this sum in bits.
            if 2 * (gap + extra) > exponents.iter().sum::<i64>() {
                return Ok(None);
            }
            control.report("raising the precision", 0.0);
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
        match (enclosure.judge(parameters), transform) {
            (Verdict::Reduced, Some(transform)) => return Ok(Finish::Proved(transform)),
            (Verdict::Violated(Violation::Lovasz { .. }), _) => return Ok(Finish::Unreduced),
            (Verdict::Tied(_), transform) => return Ok(Finish::Undecided(transform)),
            _ => {}
        }
    }
    Ok(Finish::Undecided(None))
}
