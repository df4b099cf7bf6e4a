//! Whether two sets of real vectors generate one lattice: each vector is looked for in the other lattice.

use std::cmp::Ordering;

use malachite::base::num::basic::traits::Zero;
use reducta_arith::ball::{Numbers, Terms};
use reducta_arith::{Control, Rational};

use super::reduce::Reduced;
use super::search::RoundedCopy;
use super::view::{Outcome, View};
use super::{Doubt, RealLattice};
use crate::error::LatticeError;
use crate::lll::Difference;
use crate::search::SearchOptions;

impl RealLattice {
    /// How this lattice differs from `other`, if it does, and the doubt if that answer is not proved. Neither may be
    /// given by a Gram matrix.
    pub fn difference(
        &self,
        other: &Self,
        control: &Control,
    ) -> Result<(Option<Difference>, Option<Doubt>), LatticeError> {
        if self.is_gram || other.is_gram {
            return Err(LatticeError::OptionOutOfRange {
                what: "real lattices that are compared",
                allowed: "given by their vectors, and not by Gram matrices",
            });
        } else if self.matrix.ncols() != other.matrix.ncols() {
            return Err(LatticeError::DimensionMismatch {
                left: self.matrix.ncols(),
                right: other.matrix.ncols(),
            });
        }
        let views = [self.view(other.matrix.entries(), control), other.view(self.matrix.entries(), control)];
        let reduced = [views[0].reduced()?, views[1].reduced()?];
        let [(left, left_doubt), (right, right_doubt)] = [reduced[0].basis()?, reduced[1].basis()?];
        if left.nrows() != right.nrows() {
            let difference = Difference::Rank { left: left.nrows(), right: right.nrows() };
            return Ok((Some(difference), left_doubt.or(right_doubt)));
        }
        let (holds_right, first) = contains_others(&views[0], &reduced[0], other.matrix.nrows())?;
        let (holds_left, second) = contains_others(&views[1], &reduced[1], self.matrix.nrows())?;
        let difference = match (holds_right, holds_left) {
            (true, true) => None,
            (true, false) => Some(Difference::RightIsSublattice),
            (false, true) => Some(Difference::LeftIsSublattice),
            (false, false) => Some(Difference::NeitherContains),
        };
        Ok((difference, first.or(second)))
    }
}

/// Whether the lattice holds the `count` vectors that follow its entries, and the doubt about that.
fn contains_others(view: &View, reduced: &Reduced, count: usize) -> Outcome<(bool, Option<Doubt>)> {
    let mut doubt = None;
    for index in 0..count {
        let copy = RoundedCopy::new(view, reduced, Some(view.others() + index * view.ncols))?;
        let near = copy.list(&copy.covering(Rational::ZERO), &SearchOptions::default(), view.control)?;
        // Among several, the digits could not say which is meant.
        let near = near.filter(|near| near.len() < 2).ok_or(LatticeError::Undecided(Doubt::TooFewDigits))?;
        let Some(x) = near.first().map(|vector| copy.coordinates(vector)) else {
            return Ok((false, copy.doubt));
        };
        for j in 0..view.ncols {
            let difference = |terms: &Terms| copy.difference(view, terms, &x, j);
            let sign = match doubt {
                None => view.numbers.sign(&difference, copy.scale)?,
                Some(_) => view.numbers.ball(&difference, Numbers::doubt_bits(copy.scale))?.sign(),
            };
            match sign {
                Some(Ordering::Equal) => {}
                Some(_) => return Ok((false, copy.doubt)),
                None => doubt = Some(view.tie()),
            }
        }
    }
    Ok((true, doubt))
}
