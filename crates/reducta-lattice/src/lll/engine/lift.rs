//! Reduction of huge entries, by moving the weights of the columns a few dozen bits at a time.
//!
//! The weight w of a column scales it by 2ʷ. A lift starts from weights that make the basis easy, and
//! moves them to their target, with a step of reduction after each move. The stride is the length of a
//! move in bits, and the position is the sum of the moves so far.
//!
//! A basis that is reduced under some weights is still well conditioned under nearby ones, so doubles
//! can reduce it again. To move the weights by t bits takes only about t leading bits of the basis.
//! So a long way is halved: each half runs on a truncated copy, and the transforms are multiplied in
//! a balanced tree. Every swap happens in doubles, and the products take quasi-linear time in t.
//! Follows Novocin, Stehlé and Villard (2011), with all columns moving at once.
//!
//! Truncation changes the rows by far less than their least singular value. That amounts to a slight
//! distortion of space, which later transforms do not amplify.

use std::time::Duration;

use reducta_arith::digits::{DIGIT_BITS, DigitMatrix};
use reducta_arith::float::WideVectors;
use reducta_arith::parallel::join;
use reducta_arith::product::multiply_scaled;
use reducta_arith::{Control, Stop};

use super::factor::{Factor, TRUSTED_BITS};
use super::step::{self, Step, Transform};
use super::sweep::Effort;
use super::{APPLY_TIME, Halt, grace};
use crate::basis::{Basis, bit_length};

/// The condition, in bits, that a move of the weights aims for: at first, and at most.
/// The second was lowered from 45 while doubles were made to suffice for q-ary bases of high rank. Neither
/// was tuned for speed. They affect knapsack-100 and challenge-200.
const FIRST_AIM_BITS: f64 = 34.0;
const AIMED_BITS: f64 = 40.0;
/// The least that it sinks to while steps turn out worse than they seemed. Errors across gaps grow about as the
/// square of the condition, so steps below this are right.
const LEAST_AIM_BITS: f64 = 24.0;
/// Vectors whose lengths differ by fewer bits than this gain nothing from offsets of their own.
const LEVEL: i64 = 32;
/// The least move, in bits. When doubles have no room for it, the factor is refined.
/// An untuned estimate, which affects knapsack-100 and challenge-200.
const LEAST_STRIDE: f64 = 8.0;
/// The move, in bits, when the profile is too steep for doubles. Tuned on steep-700.
const STEEP_STRIDE: i64 = 12;
/// The entries of a transform at which a step on such a factor ends. Beyond them, it drifts from the basis.
const STEEP_ENTRY: f64 = (1u64 << 36) as f64;
/// A shorter way than this, in bits, is never halved.
const LEAST_HALVED: i64 = 96;
/// The δ on the way. The loose one takes fewer swaps, but its steeper profile uses up precision, so it
/// gives way to the tight one above this rank or condition. Tuned on bigq-128 and bigq-256.
const LOOSE_DELTA: f64 = 0.75;
const TIGHT_DELTA: f64 = 0.99;
const CRAMPED_RANK: usize = 170;
const CRAMPED_BITS: f64 = 24.0;
/// The sweeps after which a factor is computed anew in any case.
/// An untuned guard against a cycle. It could affect only high ranks, as in qary-1024.
const MOST_SWEEPS: usize = 1000;
/// The bits kept below the least singular value on the way, and for the last steps.
/// Untuned estimates, which affect relation-20 and coppersmith-33.
const ROUGH_MARGIN: i64 = 20;
const FINE_MARGIN: i64 = 60;
/// The steps without progress after which floating point has failed.
/// An untuned guard. Tests on awkward bases check that it does not end a sound lift.
const PATIENCE: usize = 12;
/// The time after a stop for multiplying the transforms found so far.
/// An untuned estimate, which comes on top of `APPLY_TIME`.
const SALVAGE_TIME: Duration = Duration::from_millis(100);

/// A reduction under weights that move in a straight line, never downwards.
pub(super) struct Lift<'a> {
    control: &'a Control,
    /// Set at the first stop, to limit the work that still follows.
    salvage: Option<Control>,
    from: Vec<i64>,
    to: Vec<i64>,
    /// The greatest move of any weight, and how much of it is behind.
    length: i64,
    position: i64,
    /// As in [`Step`], for the current basis.
    offsets: Vec<i64>,
    condition: f64,
    floor: i64,
    settled: bool,
    /// Whether the last step was in place and did little for the condition, so that it is time to move on.
    is_slowing: bool,
    /// How many times the safe move is tried, while moves do little to the condition.
    boldness: i64,
    /// The condition that a move aims for. It sinks when a step fails.
    aim: f64,
    first: Option<First>,
}

/// The step at the start, with the offsets and the floor of the basis that it has yet to reach.
struct First {
    transform: Transform,
    offsets: Vec<i64>,
    floor: i64,
}

/// The bits that a truncation keeps below the least singular value, on the way to `delta`.
fn margin(delta: Option<f64>) -> i64 {
    if delta.is_some() { FINE_MARGIN } else { ROUGH_MARGIN }
}

/// Why a lift ended early, and the transform up to some point before that.
struct Interrupted {
    halt: Halt,
    partial: Option<Transform>,
}

impl<H: Into<Halt>> From<H> for Interrupted {
    fn from(halt: H) -> Self {
        Self { halt: halt.into(), partial: None }
    }
}

impl<'a> Lift<'a> {
    /// Starts at `weights`, under which the basis has this `factor`, and takes a step to `delta` or a loose one.
    /// The step reaches the basis with the next move.
    pub fn start(
        factor: &Factor,
        weights: Vec<i64>,
        delta: Option<f64>,
        control: &'a Control,
    ) -> Result<Self, Halt> {
        let least = factor.scales.iter().copied().min().unwrap_or(0);
        let mut offsets = vec![0; factor.order.len()];
        factor
            .order
            .iter()
            .zip(&factor.scales)
            .for_each(|(&i, scale)| offsets[i] = (scale - least) / LEVEL * LEVEL);
        let mut lift = Self {
            control,
            salvage: None,
            from: weights.clone(),
            to: weights,
            length: 0,
            position: 0,
            offsets,
            condition: factor.condition,
            floor: least - factor.condition as i64 - 2,
            settled: false,
            is_slowing: false,
            boldness: 1,
            aim: FIRST_AIM_BITS,
            first: None,
        };
        let (offsets, floor) = (lift.offsets.clone(), lift.floor);
        let step = lift.step(factor, delta)?.ok_or(Halt::Stalled)?;
        lift.first = Some(First { transform: lift.adopt(step), offsets, floor });
        Ok(lift)
    }

    /// Moves the weights to `target`, and reduces the basis there to `delta`, or loosely.
    pub fn move_to(&mut self, basis: &mut Basis, target: Vec<i64>, delta: Option<f64>) -> Result<(), Halt> {
        self.from = std::mem::replace(&mut self.to, target);
        self.length = self.from.iter().zip(&self.to).map(|(from, to)| to - from).max().unwrap_or(0);
        self.position = 0;
        if self.length == 0
            && self.settled
            && let Some(First { transform, offsets, .. }) = self.first.take()
        {
            return self.apply(basis, &offsets, Ok(transform));
        }
        // The exact basis takes the place of the root of the tree, unless most of its bits play no part.
        let is_halved = self.is_long(self.length) && 4 * self.length > bit_length(basis.rows.entries());
        for end in [self.length / 2, self.length].into_iter().skip(usize::from(!is_halved)) {
            let delta = delta.filter(|_| end == self.length);
            let (first, before, floor) = match self.first.take() {
                Some(First { transform, offsets, floor }) => (Some(transform), offsets, floor),
                None => (None, self.offsets.clone(), self.floor),
            };
            let (weights, shifts): (_, Vec<i64>) =
                (self.weights(end), before.iter().map(|offset| -offset).collect());
            let state =
                DigitMatrix::from_integers(&basis.rows, &shifts, |c| floor - margin(delta) - weights[c]);
            let result = self.travel_after(first, state, end, delta);
            self.apply(basis, &before, result)?;
        }
        Ok(())
    }

    /// Whether even the reduced basis leaves doubles little room.
    pub fn is_cramped(&self) -> bool {
        self.condition > FIRST_AIM_BITS
    }

    fn weights(&self, position: i64) -> Vec<i64> {
        let part =
            |distance: i64| (i128::from(distance) * i128::from(position) / i128::from(self.length)) as i64;
        if position == self.length {
            return self.to.clone();
        }
        self.from.iter().zip(&self.to).map(|(from, to)| from + part(to - from)).collect()
    }

    /// Whether the digits that only the rest of the way needs would dominate the cost of a step.
    fn is_long(&self, distance: i64) -> bool {
        let moves: f64 = self.from.iter().zip(&self.to).map(|(from, to)| (to - from) as f64).sum();
        let digits = moves * distance as f64 / (self.length * DIGIT_BITS) as f64;
        distance > LEAST_HALVED && digits > 2.0 * self.offsets.len() as f64
    }

    fn shorten(&self, state: &DigitMatrix, end: i64, margin: i64) -> DigitMatrix {
        let weights = self.weights(end);
        state.truncated(|c| self.floor - margin - weights[c])
    }

    fn apply(
        &self,
        basis: &mut Basis,
        before: &[i64],
        result: Result<Transform, Interrupted>,
    ) -> Result<(), Halt> {
        let (transform, mut halt) = match result {
            Ok(transform) => (transform, None),
            Err(Interrupted { halt, partial }) => (partial.ok_or(halt)?, Some(halt)),
        };
        let Transform { digits, offsets } = &transform;
        let integers = || digits.to_integers(|i, j| offsets[i] - before[j]);
        let is_level = offsets.iter().chain(before).all(|offset| offset.abs() < LEVEL);
        let apply = |basis: &mut Basis, control: &Control| match is_level {
            true => basis.apply(&integers(), control),
            // As integers, its entries would be longer by the offsets.
            false => {
                basis.apply_as(&|matrix| multiply_scaled(digits, offsets, matrix, before, control), &integers)
            }
        };
        if !matches!(halt, Some(Halt::Stopped(_))) {
            match apply(basis, self.control) {
                Ok(()) => return halt.map_or(Ok(()), Err),
                Err(stop) => halt = Some(stop.into()),
            }
        }
        // If this runs out of time too, the basis stays as it was, which is as valid.
        let _: Result<(), Stop> = apply(basis, &grace(self.control, APPLY_TIME));
        halt.map_or(Ok(()), Err)
    }

    /// Goes on to `end`, by halves if it is far. With a `delta`, it stays until the basis is settled.
    fn travel(&mut self, state: DigitMatrix, end: i64, delta: Option<f64>) -> Result<Transform, Interrupted> {
        if !self.is_long(end - self.position) {
            return self.walk(state, end, delta);
        }
        if self.boldness > 1 {
            let factor = Factor::in_doubles(
                &state.leading_bits(self.control.simd()),
                &self.weights(end),
                &self.offsets,
                self.control,
            )?;
            if factor.condition <= FIRST_AIM_BITS
                && let Some(step) = self.step(&factor, None)?
            {
                self.position = end;
                let leap = self.adopt(step);
                return if delta.is_some() {
                    self.travel_after(Some(leap), state, end, delta)
                } else {
                    Ok(leap)
                };
            }
        }
        let middle = (self.position + end) / 2;
        let first = self.travel(self.shorten(&state, middle, ROUGH_MARGIN), middle, None)?;
        self.travel_after(Some(first), state, end, delta)
    }

    /// [`travel`](Self::travel) for a `state` that the transform `first` has yet to reach.
    fn travel_after(
        &mut self,
        first: Option<Transform>,
        state: DigitMatrix,
        end: i64,
        delta: Option<f64>,
    ) -> Result<Transform, Interrupted> {
        let moved = match &first {
            Some(first) => self.moved(first, state, end, delta),
            None => Ok(state),
        };
        let second = moved.map_err(Interrupted::from).and_then(|state| self.travel(state, end, delta));
        self.compose(first, second)
    }

    fn moved(
        &self,
        transform: &Transform,
        state: DigitMatrix,
        end: i64,
        delta: Option<f64>,
    ) -> Result<DigitMatrix, Stop> {
        let moved = transform.digits.multiply(&state, self.control)?;
        drop(state);
        Ok(self.shorten(&moved, end, margin(delta)))
    }

    /// The second transform after the first. If that cannot be had in time, the first alone.
    fn compose(
        &mut self,
        first: Option<Transform>,
        second: Result<Transform, Interrupted>,
    ) -> Result<Transform, Interrupted> {
        let Some(first) = first else { return second };
        match second {
            Ok(Transform { digits, offsets }) => match digits.multiply(&first.digits, self.control) {
                Ok(digits) => Ok(Transform { digits, offsets }),
                Err(stop) => Err(Interrupted { halt: stop.into(), partial: Some(first) }),
            },
            Err(Interrupted { halt, partial }) => {
                let grace = grace(self.control, SALVAGE_TIME);
                let control =
                    if halt == Halt::Stalled { self.control } else { self.salvage.get_or_insert(grace) };
                let both = partial.and_then(|Transform { digits, offsets }| {
                    Some(Transform { digits: digits.multiply(&first.digits, control).ok()?, offsets })
                });
                Err(Interrupted { halt, partial: Some(both.unwrap_or(first)) })
            }
        }
    }

    /// [`travel`](Self::travel), step by step.
    fn walk(
        &mut self,
        mut state: DigitMatrix,
        end: i64,
        delta: Option<f64>,
    ) -> Result<Transform, Interrupted> {
        let mut total: Option<Transform> = None;
        let (mut best, mut idle) = ((self.position, f64::INFINITY), 0);
        loop {
            let (step, potential) = match self.advance(&state, end, delta) {
                Ok(found) => found,
                Err(halt) => return Err(Interrupted { halt, partial: total }),
            };
            idle += 1;
            if self.position > best.0 || potential < best.1 - 1e-3 {
                (best, idle) = ((self.position, potential), 0);
            }
            if idle > PATIENCE {
                return Err(Interrupted { halt: Halt::Stalled, partial: total });
            }
            let transform = self.adopt(step);
            // A short remainder is left to the next walk, unless there is none.
            let slack = if end < self.length { (self.aim - self.condition) as i64 * 3 / 4 } else { 0 };
            if end - self.position <= slack.max(0) && (self.settled || delta.is_none()) {
                return self.compose(total, Ok(transform));
            }
            let (control, work) = (self.control, self.offsets.len().pow(2) * (self.offsets.len() + 30) / 2);
            let (moved, joined) = join(
                if total.is_some() { work } else { 0 },
                || self.moved(&transform, state, end, delta),
                || total.as_ref().map(|total| transform.digits.multiply(&total.digits, control)).transpose(),
            );
            let Transform { digits, offsets } = transform;
            match joined {
                Ok(joined) => total = Some(Transform { digits: joined.unwrap_or(digits), offsets }),
                Err(stop) => return Err(Interrupted { halt: stop.into(), partial: total }),
            }
            match moved {
                Ok(moved) => state = moved,
                Err(stop) => return Err(Interrupted { halt: stop.into(), partial: total }),
            }
        }
    }

    /// Moves the weights towards `end`, and finds the step there and the potential before it.
    ///
    /// If the step overflows or spoils the condition, it is dropped and the move is made shorter.
    fn advance(&mut self, state: &DigitMatrix, end: i64, delta: Option<f64>) -> Result<(Step, f64), Halt> {
        let (vectors, margin) = (state.leading_bits(self.control.simd()), margin(delta));
        let mut end = end;
        loop {
            self.control.check()?;
            let (position, factor) = self.factor_ahead(state, &vectors, end, margin)?;
            let step = self.step(&factor, delta.filter(|_| position == self.length))?;
            // A refined factor copes with any condition, and its steps are too dear to drop for a few bits.
            let spare = if factor.condition > TRUSTED_BITS { 12.0 } else { 0.0 };
            let most = factor.condition.max(self.condition + 8.0) + spare;
            let is_sound = step.as_ref().is_some_and(|step| step.condition <= most);
            if is_sound || position - self.position <= LEAST_STRIDE as i64 {
                let gain = step.as_ref().map_or(0.0, |step| self.condition - step.condition);
                self.is_slowing = position == self.position && (0.0..3.0).contains(&gain);
                self.position = position;
                self.aim = AIMED_BITS.min(self.aim + 0.5);
                return Ok((step.ok_or(Halt::Stalled)?, factor.potential()));
            }
            self.aim = (self.aim - 6.0).max(self.condition + LEAST_STRIDE).min(AIMED_BITS);
            end = self.position + (position - self.position) * 2 / 3;
        }
    }

    /// The farthest position up to `end` that seems safe, and the factor of `state` there.
    fn factor_ahead(
        &mut self,
        state: &DigitMatrix,
        vectors: &WideVectors,
        end: i64,
        margin: i64,
    ) -> Result<(i64, Factor), Halt> {
        let mut stride = match self.condition {
            bits if bits + LEAST_STRIDE <= TRUSTED_BITS - 2.0 => (self.aim - bits).max(LEAST_STRIDE) as i64,
            _ if self.settled || self.is_slowing => STEEP_STRIDE,
            _ => 0,
        };
        loop {
            let position = end.min(self.position.saturating_add(stride.saturating_mul(self.boldness)));
            let (weights, moved) = (self.weights(position), position - self.position);
            let factor = Factor::in_doubles(vectors, &weights, &self.offsets, self.control)?;
            // Across many gaps, the last step may have been less good than it seemed.
            let is_surprise = self.boldness == 1 && factor.condition > self.condition + moved as f64 + 6.0;
            if is_surprise {
                self.aim = (self.aim - 2.0).max(LEAST_AIM_BITS);
            }
            let most = if self.boldness > 1 { self.aim + 2.0 } else { TRUSTED_BITS };
            if self.condition <= TRUSTED_BITS && factor.condition <= most {
                if moved >= stride.max(1) && factor.condition - self.condition < stride as f64 / 2.0 {
                    self.boldness = (2 * self.boldness).min(1 << 40);
                }
                return Ok((position, factor));
            }
            if self.boldness > 1 {
                self.boldness = (self.boldness.min(moved / stride.max(1) + 1) / 2).max(1);
            } else if is_surprise && moved > 0 && self.condition + stride as f64 <= TRUSTED_BITS {
                stride = 0;
            } else {
                let (floor, likely) = (self.floor - margin - 8, self.condition + stride as f64);
                let factor = match factor.refined(state, &weights, &self.offsets, self.control)? {
                    None => Factor::of_digits_in_words(
                        state,
                        &weights,
                        &self.offsets,
                        floor,
                        likely,
                        self.control,
                    )?,
                    refined => refined,
                };
                return Ok((position, factor.ok_or(Halt::Stalled)?));
            }
        }
    }

    fn step(&self, factor: &Factor, delta: Option<f64>) -> Result<Option<Step>, Stop> {
        let is_cramped = self.offsets.len() > CRAMPED_RANK || self.condition > CRAMPED_BITS;
        let effort = Effort {
            delta: delta.unwrap_or(if is_cramped { TIGHT_DELTA } else { LOOSE_DELTA }),
            sweeps: MOST_SWEEPS,
            entry: if factor.condition > TRUSTED_BITS { STEEP_ENTRY } else { f64::INFINITY },
            is_last: delta.is_some(),
        };
        step::take(factor, &self.offsets, effort, self.control)
    }

    /// Takes the basis that `step` leads to as the current one.
    fn adopt(&mut self, step: Step) -> Transform {
        (self.condition, self.floor, self.settled) = (step.condition, step.floor, step.settled);
        self.offsets.clone_from(&step.transform.offsets);
        if self.length > 0 {
            self.control.report("feeding bits", self.position as f64 / self.length as f64);
        }
        step.transform
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{Family, generate};
    use crate::lll::engine::start;

    #[test]
    fn a_lift_with_no_room_in_doubles_moves_on_with_a_refined_factor() {
        let control = &Control::new();
        let rows = generate(&Family::Knapsack { rank: 8, bits: 200 }, 0, control).unwrap();
        let mut basis = Basis::new(rows, false);
        let (weights, factor) = start::weighted(&mut basis, control).unwrap().unwrap();
        let end = -weights[0];
        let mut lift = Lift::start(&factor, weights.clone(), None, control).unwrap();
        lift.move_to(&mut basis, weights, None).unwrap();
        (lift.to, lift.length, lift.condition) = (vec![0; 9], end, TRUSTED_BITS + 1.0);
        let state = DigitMatrix::exactly(&basis.rows);
        let (whole, offsets) = (WideVectors::from_rows(&basis.rows), [0; 8]);
        let (position, refined) = lift.factor_ahead(&state, &whole, end, ROUGH_MARGIN).unwrap();
        assert_eq!(position, STEEP_STRIDE);

        let weights = lift.weights(position);
        let in_words =
            Factor::of_digits_in_words(&state, &weights, &offsets, -300, 30.0, control).unwrap().unwrap();
        assert!(in_words.profile().iter().zip(refined.profile()).all(|(a, b)| (a - b).abs() < 1e-6));
    }
}
