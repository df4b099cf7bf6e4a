//! LLL on real vectors.
//!
//! A rounded copy is [reduced with weights](super::weighted), which brings out any relations. The precision doubles,
//! from the basis reached, until the other rows stand clear of their errors. Then they are judged.

use std::cmp::Ordering;

use malachite::base::num::basic::traits::Zero;
use reducta_arith::ball::{Decimal, Numbers, Terms};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::rounded::Rounded;
use super::view::{Outcome, View};
use super::weighted::{put_relations_first, reduce_with_weights, spans};
use super::{Doubt, RealLattice, RealVerdict};
use crate::certificate::LllParameters;
use crate::error::LatticeError;
use crate::lll::{LllOptions, lll, lll_gram};

/// Exact vectors are judged once ρ is below 2 to this power, which is within any usual margin.
const JUDGED_BITS: i64 = -16;
/// Relations between measurements count if the other vectors have a distortion below 2 to this power, which is
/// about the chance of an accident. A documented limit.
const SIGNIFICANT_BITS: i64 = -10;

/// A reduction of real vectors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealReduction {
    /// Zero vectors and then a reduced basis, or their Gram matrix.
    pub matrix: Matrix<Decimal>,
    /// The unimodular U that takes the input to it, exactly.
    pub transform: Matrix<Integer>,
    /// The rank of the lattice, unless the reduction was stopped or could not tell.
    pub rank: Option<usize>,
    /// Why the result is not proved, if it is finished but is not.
    pub doubt: Option<Doubt>,
    /// Why the reduction is unfinished, if it is.
    pub stopped: Option<Stop>,
}

impl RealReduction {
    /// Whether the transform is proved to take the real vectors to zero vectors and a reduced basis.
    pub fn certified(&self) -> bool {
        self.doubt.is_none() && self.stopped.is_none()
    }
}

/// A transform, of which the first `nullity` rows give zero.
pub(super) struct Reduced {
    pub transform: Matrix<Integer>,
    /// Unknown if the doubt is about the rank itself.
    pub nullity: Option<usize>,
    pub doubt: Option<Doubt>,
    pub scale: i64,
}

impl Reduced {
    pub fn identity(n: usize) -> Self {
        Self { transform: Matrix::identity(n), nullity: None, doubt: None, scale: 64 }
    }

    /// The rows that give a basis, and the doubt whether they generate the lattice.
    pub fn basis(&self) -> Outcome<(Matrix<Integer>, Option<Doubt>)> {
        let nullity =
            self.nullity.ok_or(LatticeError::Undecided(self.doubt.unwrap_or(Doubt::NotDiscrete)))?;
        Ok((self.transform.clone().split_off(nullity), self.doubt.filter(|doubt| *doubt == Doubt::Dependent)))
    }
}

impl RealLattice {
    /// Reduces the lattice, and proves the result for the real vectors as far as that can be done.
    ///
    /// Neither a stop nor a doubt is an error: the transform is unimodular in any case.
    pub fn lll(&self, parameters: &LllParameters, control: &Control) -> Result<RealReduction, LatticeError> {
        let (view, mut reduced) = (self.view(&[], control), Reduced::identity(self.matrix.nrows()));
        let outcome = view.reduce(parameters, &mut reduced);
        self.conclude(&view, reduced, outcome)
    }

    /// The result of any reduction that ended with `outcome`.
    pub(super) fn conclude(
        &self,
        view: &View,
        reduced: Reduced,
        outcome: Outcome<()>,
    ) -> Outcome<RealReduction> {
        let Reduced { transform, nullity, doubt, scale } = reduced;
        let (n, zeros) = (transform.nrows(), nullity.unwrap_or(0));
        let shown =
            Matrix::from_fn(n, n, |i, j| if i < zeros { Integer::ZERO } else { transform[(i, j)].clone() });
        let (matrix, stopped) = match outcome.and_then(|()| view.decimals(&shown, scale)) {
            Err(LatticeError::Stopped(stop)) => {
                (self.view(&[], &Control::new()).decimals(&shown, scale)?, Some(stop))
            }
            matrix => (matrix?, None),
        };
        let rank = nullity.filter(|_| stopped.is_none()).map(|nullity| n - nullity);
        Ok(RealReduction { matrix, transform, rank, doubt, stopped })
    }
}

impl View<'_> {
    /// A basis that is reduced for the default parameters, as far as that can be told.
    pub(super) fn reduced(&self) -> Outcome<Reduced> {
        let mut reduced = Reduced::identity(self.nrows);
        self.reduce(&LllParameters::default(), &mut reduced).map(|()| reduced)
    }

    /// Leaves the transform that it has reached in `state`, even if it fails.
    fn reduce(&self, parameters: &LllParameters, state: &mut Reduced) -> Outcome<()> {
        let (n, control, mut precision) = (self.nrows, self.control, self.first_precision()?);
        let options = LllOptions::default().with_parameters(parameters.stricter());
        let mut first = None;
        loop {
            state.scale = precision.scale;
            let rounded = self.rounded(precision.scale)?;
            reduce_with_weights(&rounded, &options, &mut state.transform, control)?;
            let (nullity, image) = put_relations_first(&rounded, &options, &mut state.transform, control)?;
            let rest = image.part(nullity..n);
            let can_rise = !self.is_limited(&rounded) && precision.rise();
            if let Some(doubt) = self.finish(state, &rounded, rest, parameters, can_rise)? {
                (state.nullity, state.doubt) = (Some(nullity), doubt);
                return Ok(());
            } else if !can_rise {
                state.doubt = Some(if self.is_exact { Doubt::NotDiscrete } else { Doubt::TooFewDigits });
                // The last transform of a dense group has thousands of digits, and is worth no more than the first.
                if let Some(first) = first.filter(|_| self.is_exact) {
                    (state.transform, state.scale) = first;
                }
                return Ok(());
            }
            first.get_or_insert_with(|| (state.transform.clone(), state.scale));
            control.report("raising the precision", 0.0);
        }
    }

    /// Whether more bits would only show more of the uncertainties.
    pub(super) fn is_limited(&self, rounded: &Rounded) -> bool {
        let is_uncertain = |radius: &Integer| *radius > 1u32 << 16;
        let radii = || rounded.radii.entries().iter();
        let blur = radii().filter(|radius| is_uncertain(radius)).min();
        blur.is_some_and(|blur| {
            (0..self.nrows).all(|i| is_uncertain(&rounded.radius_of(i)))
                || *blur > Integer::from(1u8) << 1024u32
        })
    }

    /// Judges the basis `rest` and the relations before it. It returns the doubt that is left, unless the rank is
    /// not known or, if the precision `can_rise`, more is worth trying.
    fn finish(
        &self,
        state: &mut Reduced,
        rounded: &Rounded,
        rest: Rounded,
        parameters: &LllParameters,
        can_rise: bool,
    ) -> Outcome<Option<Option<Doubt>>> {
        let (n, control) = (self.nrows, self.control);
        let (nullity, distortion) = (n - rest.middle.nrows(), rest.distortion(control)?);
        let is_sharp = |bits| nullity == n || distortion.as_ref().is_some_and(|found| found.epsilon <= bits);
        let is_judged = nullity == n || distortion.as_ref().is_some_and(|found| found.rho <= JUDGED_BITS);
        if can_rise && !is_judged || self.is_exact && !is_sharp(0) {
            return Ok(None);
        }
        let Some(are_proved) = self.confirm(&state.transform.submatrix(0..nullity, 0..n), rounded.scale)?
        else {
            return Ok(None);
        };
        let is_significant = || -> Outcome<bool> {
            Ok(is_sharp(SIGNIFICANT_BITS) && spans(rounded, &state.transform, nullity, control)?)
        };
        if !(self.is_exact || are_proved || !can_rise && is_significant()?) {
            return Ok(None);
        }
        let mut rows = state.transform.submatrix(nullity..n, 0..n);
        let mut verdict = self.judge(&rows, &rest, distortion.as_ref(), parameters)?;
        if verdict != RealVerdict::Reduced && !self.is_exact && distortion.is_some() {
            // Large uncertainties make the weights felt, so the midpoints are reduced once more without them.
            let options = LllOptions::default().with_parameters(parameters.stricter()).with_transform(true);
            let step = match self.is_gram {
                true => lll_gram(&rest.middle, &options, control)?.transform,
                false => lll(&rest.middle, &options, control)?.transform,
            };
            rows = multiply(&step.expect("it was asked for"), &rows, control)?;
            state.transform = state.transform.submatrix(0..nullity, 0..n).stack(rows.clone());
            let rest = rounded.transformed(&rows, control)?;
            verdict = self.judge(&rows, &rest, rest.distortion(control)?.as_ref(), parameters)?;
        }
        let doubt = match verdict {
            RealVerdict::Reduced => None,
            RealVerdict::Violated(_) if can_rise => return Ok(None),
            _ if can_rise && !self.is_exact => return Ok(None),
            _ if is_sharp(0) || self.are_independent(rows, rounded.scale)? => Some(self.tie()),
            _ => return Ok(None),
        };
        Ok(Some(if are_proved { doubt } else { Some(Doubt::Dependent) }))
    }

    /// Whether balls prove these combinations independent.
    fn are_independent(&self, rows: Matrix<Integer>, scale: i64) -> Outcome<bool> {
        let mut gso = super::gso::Gso::new(self, rows, scale)?;
        while gso.advance()? {}
        Ok(gso.norms.iter().all(|norm| norm.sign() == Some(Ordering::Greater)))
    }

    /// Whether these combinations are proved to be zero, unless one is proved not to be.
    fn confirm(&self, relations: &Matrix<Integer>, scale: i64) -> Outcome<Option<bool>> {
        if relations.nrows() == 0 {
            return Ok(Some(true));
        }
        for scale in
            [scale + scale.abs() + 64, Numbers::doubt_bits(scale)].into_iter().filter(|_| self.is_exact)
        {
            let image =
                Rounded { is_gram: false, ..self.rounded(scale)? }.transformed(relations, self.control)?;
            if !(0..relations.nrows()).all(|i| image.may_vanish(i)) {
                return Ok(None);
            }
        }
        for (x, column) in relations.rows().flat_map(|x| (0..self.ncols).map(move |column| (x, column))) {
            let entry = self.numbers.symbolic(&|terms: &Terms| self.entry(terms, x, column));
            match entry.sign(0, self.control)? {
                Some(Ordering::Equal) => {}
                sign => return Ok(sign.is_none().then_some(false)),
            }
        }
        Ok(Some(true))
    }
}
