//! Gauss's algorithm on two real vectors.
//!
//! The vectors are kept as exact combinations, and each rounding and each comparison of lengths is the sign of a
//! quantity. Only a proved inequality leads to a swap, so the algorithm ends.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::NegAssign;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Decimal, Number, Quantity, Real, Terms};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::reduce::Reduced;
use super::view::{Outcome, View};
use super::{Doubt, RealLattice, RealReduction};
use crate::basis::subtract_row;
use crate::error::LatticeError;

/// As [`GaussVariant`](crate::textbook::GaussVariant), with a real t.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RealGaussVariant {
    /// Stops once |v₁| ≤ |v₂|.
    #[default]
    Plain,
    /// Also negates the new v₂ if its angle with v₁ is obtuse.
    Centred,
    /// The centred variant that stops once |v₁| ≤ t·|v₂|, for this t ≥ 1.
    Weak(Real),
}

/// One round on real vectors, as a [`GaussRound`](crate::textbook::GaussRound) is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealRound {
    /// ⟨v₁, v₂⟩/|v₁|² before the subtraction.
    pub mu: Decimal,
    /// The multiple of v₁ taken from v₂.
    pub multiplier: Integer,
    /// Whether v₂ was then negated.
    pub negated: bool,
    /// The coordinates of v₁ and v₂ at that point, before any swap.
    pub coordinates: Matrix<Integer>,
    /// Those vectors. For a Gram matrix, these are their coordinates again.
    pub basis: Matrix<Decimal>,
    /// Their squared lengths.
    pub squared_lengths: [Decimal; 2],
    /// Whether the two were then swapped.
    pub swapped: bool,
    /// Whether the round began with a swap.
    pub swapped_first: bool,
}

impl RealLattice {
    /// Reduces two independent vectors, and calls `on_round` after each round.
    ///
    /// An undecided comparison counts as a tie. The result has a doubt only if that happened in the last round.
    pub fn gauss(
        &self,
        variant: &RealGaussVariant,
        control: &Control,
        on_round: &mut dyn FnMut(&RealRound),
    ) -> Result<RealReduction, LatticeError> {
        if self.matrix.nrows() != 2 {
            return Err(LatticeError::NotTwoRows { nrows: self.matrix.nrows() });
        }
        let t = [if let RealGaussVariant::Weak(t) = variant { t.clone() } else { Rational::ONE.into() }];
        let (view, mut state) = (self.view(&t, control), Reduced::identity(2));
        let outcome = view.gauss(*variant != RealGaussVariant::Plain, &mut state, on_round);
        self.conclude(&view, state, outcome)
    }

    /// The matrix times a denominator, and that denominator, to more bits than a picture of the vectors with
    /// these `coordinates` needs.
    #[doc(hidden)]
    pub fn sketch(
        &self,
        coordinates: &Matrix<Integer>,
        control: &Control,
    ) -> Outcome<(Matrix<Integer>, u64)> {
        let view = self.view(&[], control);
        let scale = (view.first_precision()?.scale + 4 * bits(coordinates)).max(0);
        Ok((view.rounded(scale)?.middle, scale as u64))
    }
}

fn bits(matrix: &Matrix<Integer>) -> i64 {
    matrix.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0) as i64
}

impl View<'_> {
    fn gauss(
        &self,
        is_centred: bool,
        state: &mut Reduced,
        on_round: &mut dyn FnMut(&RealRound),
    ) -> Outcome<()> {
        let first = self.first_precision()?.scale;
        self.require_plane(first)?;
        let product = |x: &Terms, v: &Matrix<Integer>, i, j| self.product(x, v.row(i), v.row(j));
        let v = &mut state.transform;
        let excess = |x: &Terms| product(x, v, 0, 0).minus(&product(x, v, 1, 1));
        let mut swapped_first = self.numbers.sign(&excess, first)? == Some(Ordering::Greater);
        let mut swapped = swapped_first;
        loop {
            if swapped {
                v.swap_rows(0, 1);
            }
            let scale = first + 4 * bits(v);
            state.scale = scale;
            let sign = |quantity: Quantity| self.numbers.sign(quantity, scale);
            let Some((mu, multiplier, is_rounded)) = self.round(v, scale)? else {
                (state.nullity, state.doubt) = (Some(0), Some(Doubt::Uncertain));
                return Ok(());
            };
            subtract_row(v, 1, 0, &multiplier);
            let angle = if is_centred { sign(&|x| product(x, v, 0, 1))? } else { Some(Ordering::Equal) };
            let negated = angle == Some(Ordering::Less);
            if negated {
                v.row_mut(1).iter_mut().for_each(NegAssign::neg_assign);
            }
            let squared_t = |x: &Terms| x.get(self.others()).times(&x.get(self.others()));
            let order = sign(&|x| product(x, v, 0, 0).minus(&product(x, v, 1, 1).times(&squared_t(x))))?;
            swapped = order == Some(Ordering::Greater);
            let length = |i| self.numbers.decimal(&|x| product(x, v, i, i), scale, self.digits);
            let basis = match self.is_gram {
                true => v.map(|x| Decimal::nearest(&x.into(), 0)),
                false => self.decimals(v, scale)?,
            };
            let (coordinates, squared_lengths) = (v.clone(), [length(0)?, length(1)?]);
            on_round(&RealRound {
                mu,
                multiplier,
                negated,
                coordinates,
                basis,
                squared_lengths,
                swapped,
                swapped_first,
            });
            swapped_first = false;
            if !swapped {
                let is_proved = is_rounded && angle.is_some() && order.is_some();
                (state.nullity, state.doubt) = (Some(0), (!is_proved).then(|| self.tie()));
                return Ok(());
            }
        }
    }

    /// Refuses a t below 1, and vectors that are not proved independent.
    fn require_plane(&self, scale: i64) -> Outcome<()> {
        let excess = |x: &Terms| x.get(self.others()).minus(&x.constant(Rational::ONE));
        if !self.numbers.sign(&excess, 64)?.is_some_and(Ordering::is_ge) {
            return Err(LatticeError::OptionOutOfRange { what: "t", allowed: "at least 1" });
        }
        let unit = Matrix::<Integer>::identity(2);
        let product = |x: &Terms, i, j| self.product(x, unit.row(i), unit.row(j));
        let area = |x: &Terms| {
            product(x, 0, 0).times(&product(x, 1, 1)).minus(&product(x, 0, 1).times(&product(x, 0, 1)))
        };
        let [first, area] =
            [self.numbers.sign(&|x| product(x, 0, 0), scale)?, self.numbers.sign(&area, scale)?];
        match (first, area) {
            (Some(Ordering::Greater), Some(Ordering::Greater)) => Ok(()),
            (Some(Ordering::Less), _) => Err(LatticeError::Indefinite { row: 0 }),
            (_, Some(Ordering::Less)) => Err(LatticeError::Indefinite { row: 1 }),
            (_, Some(Ordering::Equal)) => Err(LatticeError::DependentRows { row: None }),
            // Reduced vectors may show an area that the errors of the given ones hide.
            _ if self.reduced()?.nullity == Some(0) => Ok(()),
            _ => Err(LatticeError::Undecided(Doubt::Dependent)),
        }
    }

    /// μ, its nearest integer with halves going down, and whether that is proved. There is none if v₁ may be zero.
    fn round(&self, v: &Matrix<Integer>, scale: i64) -> Outcome<Option<(Decimal, Integer, bool)>> {
        let [length, mixed] = [0, 1].map(|j| move |x: &Terms| self.product(x, v.row(0), v.row(j)));
        let (mut bits, wanted) = (scale, reducta_arith::ball::Numbers::accuracy_for(self.digits));
        let mu = loop {
            let mu = self.numbers.ball(&mixed, bits)?.divide(&self.numbers.ball(&length, bits)?);
            if mu.as_ref().is_some_and(|mu| mu.log2_radius() < -wanted) || !self.is_exact && bits > scale {
                break mu;
            }
            bits += bits.abs() + wanted;
        };
        let Some(mu) = mu else { return Ok(None) };
        // The sign of μ − k/2.
        let beside = |k: Integer| {
            let difference =
                |x: &Terms| -> Number { mixed(x).minus(&length(x).scaled(&(Rational::from(&k) >> 1u8))) };
            self.numbers.sign(&difference, bits)
        };
        let nearest = mu.round();
        let [below, above] =
            [beside((&nearest << 1u8) - Integer::ONE)?, beside((&nearest << 1u8) + Integer::ONE)?];
        let multiplier = match (below, above) {
            (_, Some(Ordering::Greater)) => &nearest + Integer::ONE,
            (Some(Ordering::Less | Ordering::Equal), _) => &nearest - Integer::ONE,
            (None, _) if self.is_exact => &nearest - Integer::ONE,
            _ => nearest,
        };
        Ok(Some((mu.supported_decimal(self.digits), multiplier, below.is_some() && above.is_some())))
    }
}
