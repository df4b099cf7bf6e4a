//! The algorithm of Lenstra, Lenstra and Lovász (1982), step for step.
//!
//! The vectors before the k-th are always reduced. Each swap multiplies the positive integer ∏dᵢ by
//! less than δ, so n integer vectors of length at most B take at most n(n − 1)·log B / log(1/δ) swaps,
//! and the algorithm ends even for δ = 1. A swap costs O(n²) operations on numbers of O(n·log B) bits.

use malachite::base::num::arithmetic::traits::{Floor, Reciprocal, UnsignedAbs};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::{ExactFrom, RoundingFrom};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Control, Matrix, Natural, Rational};

use super::state::{Event, Scaled, State, Step, Traced, steps_only};
use super::{Outcome, as_gram};
use crate::basis::Entry;
use crate::error::LatticeError;
use crate::lll::{GramReduction, Reduction};

/// What [`lll`] should achieve and return.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The factor in Lovász's condition, above 1/4 and at most 1. The default is 3/4.
    pub delta: Rational,
    /// Whether to return the transform.
    pub transform: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { delta: Rational::from_unsigneds(3u8, 4), transform: false }
    }
}

impl Options {
    /// Sets [`delta`](Self::delta).
    #[must_use]
    pub fn with_delta(mut self, delta: Rational) -> Self {
        self.delta = delta;
        self
    }

    /// Sets [`transform`](Self::transform).
    #[must_use]
    pub fn with_transform(mut self, transform: bool) -> Self {
        self.transform = transform;
        self
    }
}

/// Reduces independent rows, and calls `on_step` after each change to them.
///
/// The result is (δ, 1/2)-reduced. The bound on its swaps is n(n − 1)·log B / log(1/δ), where B is the
/// greatest length once denominators are cleared; there is none for δ = 1.
pub fn lll<T: Entry>(
    basis: &Matrix<T>,
    options: &Options,
    control: &Control,
    on_step: impl FnMut(&Step, &State<T>),
) -> Result<Outcome<Reduction<T>>, LatticeError> {
    lll_explained(basis, options, control, steps_only(on_step))
}

/// As [`lll`], where `on_event` also hears of the start, of each rounding and of each test of Lovász's condition.
pub fn lll_explained<T: Entry>(
    basis: &Matrix<T>,
    options: &Options,
    control: &Control,
    on_event: impl FnMut(Event<'_>, &State<T>),
) -> Result<Outcome<Reduction<T>>, LatticeError> {
    trace(State::new(basis, false, options.transform)?, &options.delta, control, on_event)
}

/// Takes the same steps as [`lll`], on a lattice given by a positive definite Gram matrix.
pub fn lll_gram<T: Entry>(
    gram: &Matrix<T>,
    options: &Options,
    control: &Control,
    on_step: impl FnMut(&Step, &State<T>),
) -> Result<Outcome<GramReduction<T>>, LatticeError> {
    lll_gram_explained(gram, options, control, steps_only(on_step))
}

/// [`lll_explained`] for a positive definite Gram matrix.
pub fn lll_gram_explained<T: Entry>(
    gram: &Matrix<T>,
    options: &Options,
    control: &Control,
    on_event: impl FnMut(Event<'_>, &State<T>),
) -> Result<Outcome<GramReduction<T>>, LatticeError> {
    let outcome = trace(State::new(gram, true, options.transform)?, &options.delta, control, on_event)?;
    Ok(outcome.map(as_gram))
}

fn trace<T: Entry>(
    mut state: State<T>,
    delta: &Rational,
    control: &Control,
    on_event: impl FnMut(Event<'_>, &State<T>),
) -> Result<Outcome<Reduction<T>>, LatticeError> {
    let (swap_bound, mut swaps) = (swap_bound(&state.scaled, delta)?, 0);
    let end = run(&mut (&mut state, on_event), delta, &mut swaps, control);
    Ok(Outcome { reduction: state.finish(end)?, swaps, swap_bound })
}

fn run(
    state: &mut dyn Traced,
    delta: &Rational,
    swaps: &mut u64,
    control: &Control,
) -> Result<(), LatticeError> {
    state.scaled().orthogonalise(control)?;
    state.announce(Event::Start);
    let (n, mut k, mut furthest) = (state.scaled().gso.len(), 1, 0);
    while k < n {
        control.check()?;
        if k > furthest {
            furthest = k;
            control.report("reducing", k as f64 / n as f64);
        }
        state.reduce(k, k - 1, control)?;
        let holds = state.scaled().gso.meets_lovasz(k, delta);
        state.announce(Event::Test { k, holds });
        if holds {
            (0..k - 1).rev().try_for_each(|l| state.reduce(k, l, control))?;
            k += 1;
        } else {
            control.check()?;
            state.swap(k);
            *swaps += 1;
            k = (k - 1).max(1);
        }
    }
    Ok(())
}

/// ⌊n(n − 1)·log B / log(1/δ)⌋, with rounding errors taken upwards. It refuses a δ that is out of range.
fn swap_bound(input: &Scaled, delta: &Rational) -> Result<Option<Natural>, LatticeError> {
    if *delta <= Rational::from_unsigneds(1u8, 4) || *delta > 1u8 {
        return Err(LatticeError::TextbookDeltaOutOfRange(Box::new(delta.clone())));
    }
    if *delta == 1u8 {
        return Ok(None);
    }
    let n = input.integers.nrows();
    let squared_length =
        (0..n).map(|i| input.vectors().product(i, i).unsigned_abs()).fold(Natural::ONE, Natural::max);
    // δ may be too near 1 for a float to tell the two apart, but ln(1/δ) ≥ 1 − δ always holds.
    let excess = f64::rounding_from(delta.reciprocal() - Rational::ONE, RoundingMode::Floor).0;
    let gain = (Rational::ONE - delta).max(Rational::exact_from(excess.ln_1p()));
    let potential = (n * n.saturating_sub(1) / 2) as f64 * squared_length.approx_ln() * (1.0 + 1e-14);
    Ok(Some((Rational::exact_from(potential) / gain).floor().unsigned_abs()))
}
