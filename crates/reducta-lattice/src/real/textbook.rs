//! The LLL of 1982 on real vectors, step for step.
//!
//! The Gram–Schmidt data are computed afresh after each step, which keeps their balls tight and suits only small
//! ranks. Only a proved inequality leads to a step, so the algorithm ends.

use std::cmp::Ordering;

use malachite::base::num::basic::traits::{One, OneHalf};
use reducta_arith::ball::{Ball, Decimal, Numbers};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::gso::Gso;
use super::reduce::Reduced;
use super::view::{Outcome, View};
use super::{Doubt, RealLattice, RealReduction};
use crate::basis::subtract_row;
use crate::error::LatticeError;
use crate::textbook::{Event, Step};

/// The most real vectors that the textbook algorithm takes.
pub const MAX_TEXTBOOK_RANK: usize = 30;

/// The most bits that are added for the data of one step.
const MAX_EXTRA_BITS: i64 = 1 << 20;

/// A reduction of real vectors in progress, as a [`State`](crate::textbook::State) is.
pub struct RealState<'a> {
    view: &'a View<'a>,
    rows: Matrix<Integer>,
    scale: i64,
    gso: Gso<'a>,
}

impl<'a> RealState<'a> {
    /// With data that are sharp to all the digits, or as sharp as the measurements allow.
    fn new(view: &'a View<'a>, rows: Matrix<Integer>, first: i64) -> Outcome<Self> {
        let (mut scale, wanted) = (first, Numbers::accuracy_for(view.digits));
        loop {
            let mut gso = Gso::new(view, rows.clone(), scale)?;
            while gso.advance()? {}
            let is_positive = gso.norms.iter().all(|norm| norm.sign() == Some(Ordering::Greater));
            let is_sharp = gso.norms.iter().all(|x| x.log2_radius() < x.log2_magnitude().min(0) - wanted)
                && gso.mu.iter().flatten().all(|mu| mu.log2_radius() < -wanted);
            let is_last = !view.is_exact && view.is_limited(&view.rounded(scale)?);
            if is_positive && (is_sharp || is_last) {
                return Ok(Self { view, rows, scale, gso });
            } else if is_last || scale > first + MAX_EXTRA_BITS {
                return Err(LatticeError::Undecided(Doubt::TooFewDigits));
            }
            scale += scale.abs() / 2 + wanted;
        }
    }

    fn decimal(&self, ball: &Ball) -> Decimal {
        ball.supported_decimal(self.view.places_of(ball))
    }

    /// The basis, or its Gram matrix. It fails only after a stop.
    pub fn matrix(&self) -> Result<Matrix<Decimal>, LatticeError> {
        self.view.decimals(&self.rows, self.scale)
    }

    /// μᵢⱼ, with ones on the diagonal and zeros above it.
    pub fn coefficient(&self, i: usize, j: usize) -> Decimal {
        self.gso.mu[i].get(j).unwrap_or(&Ball::integer(u8::from(i == j))).supported_decimal(self.view.digits)
    }

    /// The |b*ᵢ|².
    pub fn squared_norms(&self) -> Vec<Decimal> {
        self.gso.norms.iter().map(|norm| self.decimal(norm)).collect()
    }

    /// |b*ₖ|² + μ²·|b*ₖ₋₁|² and δ·|b*ₖ₋₁|², for 0 < `k`.
    pub fn lovasz_sides(&self, k: usize, delta: &Rational) -> [Decimal; 2] {
        self.gso.lovasz_sides(k, delta).map(|side| self.decimal(&side))
    }

    /// The product D of the Gram determinants d₁, …, dₙ₋₁. If it is large, it has fewer places.
    pub fn potential(&self) -> Decimal {
        let n = self.gso.norms.len();
        let powers = || self.gso.norms.iter().zip((0..n as u32).rev()).map(|(norm, count)| norm.pow(count));
        let potential = powers().fold(Ball::integer(1), |product, power| &product * &power);
        // The places that a decimal always has must be right too.
        match potential.log2_radius() {
            missing @ -12.. if self.view.is_exact => {
                Self::new(self.view, self.rows.clone(), self.scale + missing + 64)
                    .map_or(self.decimal(&potential), |sharper| sharper.potential())
            }
            _ => self.decimal(&potential),
        }
    }
}

impl RealLattice {
    /// Runs the algorithm of [`textbook::lll`](crate::textbook::lll) on independent vectors, and tells `on_event`
    /// what it does. An undecided comparison counts as a tie.
    pub fn textbook_lll(
        &self,
        delta: &Rational,
        control: &Control,
        on_event: &mut dyn FnMut(Event<'_>, &RealState<'_>),
    ) -> Result<RealReduction, LatticeError> {
        let n = self.matrix.nrows();
        if *delta <= Rational::from_unsigneds(1u8, 4) || *delta > 1u8 {
            return Err(LatticeError::TextbookDeltaOutOfRange(Box::new(delta.clone())));
        } else if n > MAX_TEXTBOOK_RANK {
            let what = "a matrix of real numbers for the textbook method";
            return Err(LatticeError::TooManyRows { what, found: n, limit: MAX_TEXTBOOK_RANK });
        }
        let (view, mut reached) = (self.view(&[], control), Reduced::identity(n));
        let outcome = run(&view, delta, &mut reached, on_event);
        self.conclude(&view, reached, outcome)
    }
}

fn run<'a>(
    view: &'a View<'a>,
    delta: &Rational,
    reached: &mut Reduced,
    on_event: &mut dyn FnMut(Event<'_>, &RealState<'_>),
) -> Outcome<()> {
    let n = view.nrows;
    if view.reduced()?.basis()?.0.nrows() < n {
        return Err(LatticeError::DependentRows { row: None });
    }
    let mut state = RealState::new(view, Matrix::identity(n), view.first_precision()?.scale)?;
    on_event(Event::Start, &state);
    // Whether each vector met its conditions by proofs when it was last passed.
    let (mut is_proved, mut k) = (vec![true; n], 1);
    while k < n {
        is_proved[k] = true;
        for l in (0..k).rev() {
            let (by, is_rounded) = multiple(&state.gso, k, l)?;
            is_proved[k] &= is_rounded;
            if by != 0u8 {
                on_event(Event::Round { k, l }, &state);
                subtract_row(&mut reached.transform, k, l, &by);
                state = RealState::new(view, reached.transform.clone(), state.scale)?;
                on_event(Event::Step(&Step::Reduce { k, l, by }), &state);
            }
            if l + 1 == k {
                let order = state.gso.compare_lovasz(k, delta)?;
                let holds = order != Some(Ordering::Less);
                is_proved[k] &= order.is_some();
                on_event(Event::Test { k, holds }, &state);
                if !holds {
                    reached.transform.swap_rows(k - 1, k);
                    state = RealState::new(view, reached.transform.clone(), state.scale)?;
                    on_event(Event::Step(&Step::Swap { k }), &state);
                    k = k.max(2) - 2;
                    break;
                }
            }
        }
        k += 1;
    }
    let doubt = is_proved.contains(&false).then(|| view.tie());
    (reached.nullity, reached.doubt, reached.scale) = (Some(0), doubt, state.scale);
    Ok(())
}

/// 0 if |μₖₗ| ≤ 1/2, and otherwise its nearest integer with halves going down; and whether that is proved.
fn multiple(gso: &Gso, k: usize, l: usize) -> Outcome<(Integer, bool)> {
    let nearest = gso.mu[k][l].round();
    let below = gso.compare_mu(k, l, &(Rational::from(&nearest) - Rational::ONE_HALF))?;
    let above = gso.compare_mu(k, l, &(Rational::from(&nearest) + Rational::ONE_HALF))?;
    let by = match (below, above) {
        (_, Some(Ordering::Greater)) => &nearest + Integer::ONE,
        (Some(Ordering::Less), _) => &nearest - Integer::ONE,
        (Some(Ordering::Equal) | None, _) if nearest != 0u8 && above.is_some() => &nearest - Integer::ONE,
        // μ = −1/2 is left alone.
        (_, Some(Ordering::Equal) | None) if nearest == -1 => Integer::default(),
        _ => nearest,
    };
    Ok((by, below.is_some() && above.is_some()))
}
