//! `gauss` on real vectors, and with a real t.

use std::cmp::Ordering;

use malachite::base::num::basic::traits::One;
use reducta_arith::ball::{Numbers, Terms, formula_of};

use super::{Gauss, Round, Variant};
use crate::diophantine::Real;
use crate::job::frame::{Error, Outcome, Session};
use crate::job::input::Lattice;
use crate::job::shared::{Figure, Reduced, Swaps, figures};
use crate::real::{Doubt, RealGaussVariant, RealLattice, RealRound};
use crate::textbook::{GaussVariant, gauss, gauss_gram};
use crate::{Control, LatticeError, Natural, Rational, with_entries};

impl Gauss {
    pub(super) fn real_variant(&self, variant: Variant) -> RealGaussVariant {
        match variant {
            Variant::Plain => RealGaussVariant::Plain,
            Variant::Centred => RealGaussVariant::Centred,
            Variant::Weak => {
                RealGaussVariant::Weak(self.t.value.clone().unwrap_or(GaussVariant::DEFAULT_T.into()))
            }
        }
    }

    pub(super) fn draw_real(
        &self,
        lattice: &RealLattice,
        variant: Variant,
        control: &Control,
    ) -> Outcome<String> {
        let mut rounds = Vec::new();
        let found =
            lattice.gauss(&self.real_variant(variant), control, &mut |round| rounds.push(round.clone()))?;
        let (matrix, scale) = lattice.sketch(&found.transform, control)?;
        Ok(reducta_plot::gauss_rounds(
            &matrix,
            &(Natural::ONE << scale),
            lattice.is_gram(),
            &rounds,
            control,
        )?)
    }

    pub(super) fn reduce_real(
        &self,
        lattice: &RealLattice,
        variant: Variant,
        session: &mut Session,
    ) -> Outcome<(Reduced, Swaps)> {
        let input = if self.trace {
            figures(&lattice.decimals(&session.control())?)
        } else {
            crate::Matrix::from_entries(0, 0, Vec::new())
        };
        let (control, mut swaps) = (self.begin(variant, &input, lattice.is_gram(), session), 0);
        let found = lattice.gauss(&self.real_variant(variant), &control, &mut |round: &RealRound| {
            swaps += u64::from(round.swapped);
            self.push(session, &|| Round {
                mu: Figure::Decimal(round.mu.clone()),
                by: round.multiplier.clone(),
                basis: figures(&round.basis),
                squared_lengths: round.squared_lengths.clone().map(Figure::Decimal),
                swapped_first: round.swapped_first,
                negated: round.negated,
                swapped: round.swapped,
            });
        })?;
        Ok((Reduced::real(found, lattice.is_gram()), Swaps::unbounded(swaps)))
    }
}

/// A fraction with which the weak variant makes the same rounds on `lattice` as with `t`, and the doubt about that.
///
/// It is at least t, so its swaps are right. It is near enough if its last round stops for t too.
pub(super) fn stand_in(t: &Real, lattice: &Lattice, control: &Control) -> Outcome<(Rational, Option<Doubt>)> {
    let numbers = Numbers::new(vec![formula_of(t)], control);
    let sign = |quantity: &dyn Fn(&Terms) -> _| numbers.sign(quantity, 64).map_err(LatticeError::from);
    if !sign(&|x| x.get(0).minus(&x.constant(Rational::ONE)))?.is_some_and(Ordering::is_ge) {
        return Err(Error::input("t must be at least 1, or the algorithm might never stop"));
    }
    let mut bits = 64;
    loop {
        let above = numbers.ball(&|x| x.get(0), bits).map_err(LatticeError::from)?.greatest_magnitude();
        let (variant, mut last) = (GaussVariant::Weak(above.clone()), None);
        with_entries!(&*lattice.matrix, |rows| match lattice.is_gram {
            true =>
                gauss_gram(rows, &variant, control, |round| last = Some(round.squared_lengths())).map(drop),
            false => gauss(rows, &variant, control, |round| last = Some(round.squared_lengths())).map(drop),
        })?;
        let Some([first, second]) = last.filter(|_| control.check().is_ok()) else {
            return Ok((above, None));
        };
        match sign(&|x| x.get(0).times(&x.get(0)).scaled(&second).minus(&x.constant(first.clone())))? {
            Some(Ordering::Less) => bits *= 4,
            order => return Ok((above, order.is_none().then_some(Doubt::Tie))),
        }
    }
}
