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
use reducta_arith::{Control, Stop};

use super::factor::{Factor, TRUSTED_BITS};
use super::step::{self, Step, Transform};
use super::sweep::Effort;
use super::{APPLY_TIME, Basis, Halt, grace};

/// The condition, in bits, that a move of the weights aims for: at first, and at most.
/// The second was lowered from 45 while doubles were made to suffice for q-ary bases of high rank. Neither
/// was tuned for speed. They affect knapsack-100 and challenge-200.
const FIRST_AIM_BITS: f64 = 34.0;
const AIMED_BITS: f64 = 40.0;
/// The least move, in bits. When doubles have no room for it, the factor is computed in words.
/// An untuned estimate, which affects knapsack-100 and challenge-200.
const LEAST_STRIDE: f64 = 8.0;
/// The move, in bits, when the factor is computed in words.
/// An untuned estimate, which affects only lifts of very high rank.
const WORDS_STRIDE: i64 = 24;
/// The δ on the way. The loose one takes fewer swaps, but its steeper profile uses up precision, so it
/// gives way to the tight one above this condition.
/// Untuned estimates, which affect knapsack-100 and challenge-200.
const LOOSE_DELTA: f64 = 0.75;
const TIGHT_DELTA: f64 = 0.99;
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
    /// How many times the safe move is tried, while moves do little to the condition.
    boldness: i64,
    /// The condition that a move aims for. It sinks when a step fails.
    aim: f64,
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
    /// Starts at `weights`, under which the basis has this `factor`. Reduces it to `delta`, or loosely.
    pub fn start(
        basis: &mut Basis,
        factor: &Factor,
        weights: Vec<i64>,
        delta: Option<f64>,
        control: &'a Control,
    ) -> Result<Self, Halt> {
        let mut lift = Self {
            control,
            salvage: None,
            from: weights.clone(),
            to: weights,
            length: 0,
            position: 0,
            offsets: vec![0; basis.rows.nrows()],
            condition: factor.condition,
            floor: 0,
            settled: false,
            boldness: 1,
            aim: FIRST_AIM_BITS,
        };
        let before = lift.offsets.clone();
        let step = lift.step(factor, delta)?.ok_or(Halt::Stalled)?;
        let transform = lift.adopt(step);
        lift.apply(basis, &before, Ok(transform))?;
        Ok(lift)
    }

    /// Moves the weights to `target`, where the basis ends up loosely reduced.
    pub fn move_to(&mut self, basis: &mut Basis, target: Vec<i64>) -> Result<(), Halt> {
        self.from = std::mem::replace(&mut self.to, target);
        self.length = self.from.iter().zip(&self.to).map(|(from, to)| to - from).max().unwrap_or(0);
        self.position = 0;
        // The exact basis takes the place of the root of the tree.
        let ends =
            if self.is_long(self.length) { vec![self.length / 2, self.length] } else { vec![self.length] };
        for end in ends {
            if self.position < end {
                let before = self.offsets.clone();
                let result = self.travel(self.truncate(basis, end, ROUGH_MARGIN), end);
                self.apply(basis, &before, result)?;
            }
        }
        Ok(())
    }

    /// Reduces to `delta` under the current weights, as far as floating point can tell.
    pub fn settle(&mut self, basis: &mut Basis, delta: f64) -> Result<(), Halt> {
        let before = self.offsets.clone();
        self.settled = false;
        let result = self.walk(self.truncate(basis, self.length, FINE_MARGIN), self.length, Some(delta));
        self.apply(basis, &before, result)
    }

    /// Whether the last step left no swap, by a factor that doubles held well.
    pub fn is_settled(&self) -> bool {
        self.settled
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
        distance > 4 * WORDS_STRIDE && digits > 2.0 * self.offsets.len() as f64
    }

    fn truncate(&self, basis: &Basis, end: i64, margin: i64) -> DigitMatrix {
        let (weights, shifts): (_, Vec<i64>) =
            (self.weights(end), self.offsets.iter().map(|offset| -offset).collect());
        let floor = self.floor - margin;
        DigitMatrix::from_integers(&basis.rows, &shifts, |c| floor - weights[c])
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
        let integers = transform.digits.to_integers(|i, j| transform.offsets[i] - before[j]);
        drop(transform);
        if !matches!(halt, Some(Halt::Stopped(_))) {
            match basis.apply(&integers, self.control) {
                Ok(()) => return halt.map_or(Ok(()), Err),
                Err(stop) => halt = Some(stop.into()),
            }
        }
        // If this runs out of time too, the basis stays as it was, which is as valid.
        let _: Result<(), Stop> = basis.apply(&integers, &grace(self.control, APPLY_TIME));
        halt.map_or(Ok(()), Err)
    }

    /// Goes on to `end`, by halves if it is far.
    fn travel(&mut self, state: DigitMatrix, end: i64) -> Result<Transform, Interrupted> {
        if !self.is_long(end - self.position) {
            return self.walk(state, end, None);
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
                return Ok(self.adopt(step));
            }
        }
        let middle = (self.position + end) / 2;
        let first = self.travel(self.shorten(&state, middle, ROUGH_MARGIN), middle)?;
        let second =
            first.digits.multiply(&state, self.control).map_err(Interrupted::from).and_then(|moved| {
                drop(state);
                let state = self.shorten(&moved, end, ROUGH_MARGIN);
                drop(moved);
                self.travel(state, end)
            });
        self.compose(Some(first), second)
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

    /// Goes on to `end` step by step. With a `delta`, it stays until the basis is settled.
    fn walk(
        &mut self,
        mut state: DigitMatrix,
        end: i64,
        delta: Option<f64>,
    ) -> Result<Transform, Interrupted> {
        let margin = if delta.is_some() { FINE_MARGIN } else { ROUGH_MARGIN };
        let mut total: Option<Transform> = None;
        let (mut best, mut idle) = ((self.position, f64::INFINITY), 0);
        loop {
            let result = self.advance(&state, end, margin, delta).and_then(|(step, potential)| {
                idle += 1;
                if self.position > best.0 || potential < best.1 - 1e-3 {
                    (best, idle) = ((self.position, potential), 0);
                }
                if idle > PATIENCE {
                    return Err(Halt::Stalled);
                }
                let transform = self.adopt(step);
                // A short remainder is left to the next walk, unless there is none.
                let slack = if end < self.length { (self.aim - self.condition) as i64 * 3 / 4 } else { 0 };
                if end - self.position <= slack.max(0) && (self.settled || delta.is_none()) {
                    return Ok((transform, true));
                }
                // After a stop the step is kept, and the next round ends the walk.
                if let Ok(moved) = transform.digits.multiply(&state, self.control) {
                    state = self.shorten(&moved, end, margin);
                }
                Ok((transform, false))
            });
            let is_done = result.as_ref().is_ok_and(|(_, is_done)| *is_done);
            let joined = self
                .compose(total.take(), result.map(|(transform, _)| transform).map_err(Interrupted::from))?;
            if is_done {
                return Ok(joined);
            }
            total = Some(joined);
        }
    }

    /// Moves the weights towards `end`, and finds the step there and the potential before it.
    ///
    /// If the step overflows or spoils the condition, it is dropped and the move is made shorter.
    fn advance(
        &mut self,
        state: &DigitMatrix,
        end: i64,
        margin: i64,
        delta: Option<f64>,
    ) -> Result<(Step, f64), Halt> {
        let vectors = state.leading_bits(self.control.simd());
        let mut end = end;
        loop {
            self.control.check()?;
            let (position, factor) = self.factor_ahead(state, &vectors, end, margin)?;
            let step = self.step(&factor, delta)?;
            let is_sound = step
                .as_ref()
                .is_some_and(|step| step.condition <= factor.condition.max(self.condition + 8.0));
            if is_sound || position - self.position <= LEAST_STRIDE as i64 {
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
        let stride = match self.condition {
            bits if bits + LEAST_STRIDE <= TRUSTED_BITS - 2.0 => (self.aim - bits).max(LEAST_STRIDE) as i64,
            _ if self.settled => WORDS_STRIDE,
            _ => 0,
        };
        while self.condition <= TRUSTED_BITS {
            let position = end.min(self.position.saturating_add(stride.saturating_mul(self.boldness)));
            let factor = Factor::in_doubles(vectors, &self.weights(position), &self.offsets, self.control)?;
            if factor.condition <= if self.boldness > 1 { self.aim + 2.0 } else { TRUSTED_BITS } {
                if position - self.position >= stride.max(1)
                    && factor.condition - self.condition < stride as f64 / 2.0
                {
                    self.boldness = (2 * self.boldness).min(1 << 40);
                }
                return Ok((position, factor));
            }
            if self.boldness == 1 {
                break;
            }
            self.boldness = (self.boldness.min((position - self.position) / stride.max(1) + 1) / 2).max(1);
        }
        let position = end.min(self.position + stride);
        let (floor, likely) = (self.floor - margin - 8, self.condition + stride as f64);
        let factor = Factor::of_digits_in_words(
            state,
            &self.weights(position),
            &self.offsets,
            floor,
            likely,
            self.control,
        )?;
        Ok((position, factor.ok_or(Halt::Stalled)?))
    }

    fn step(&self, factor: &Factor, delta: Option<f64>) -> Result<Option<Step>, Stop> {
        let is_cramped = self.condition > CRAMPED_BITS && self.length > 0;
        let effort = Effort {
            delta: delta.unwrap_or(if is_cramped { TIGHT_DELTA } else { LOOSE_DELTA }),
            sweeps: MOST_SWEEPS,
        };
        let step = step::take(factor, &self.offsets, effort, self.control)?;
        Ok(step)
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
    use reducta_arith::Matrix;

    use super::*;
    use crate::generate::{Family, generate};
    use crate::lll::engine::start;

    #[test]
    fn a_lift_with_no_room_in_doubles_moves_on_in_words() {
        let control = &Control::new();
        let rows = generate(&Family::Knapsack { rank: 8, bits: 200 }, 0, control).unwrap();
        let mut basis = Basis::new(rows, false);
        let (weights, factor) = start::weighted(&mut basis, control).unwrap().unwrap();
        let end = -weights[0];
        let mut lift = Lift::start(&mut basis, &factor, weights, None, control).unwrap();
        (lift.to, lift.length, lift.condition) = (vec![0; 9], end, TRUSTED_BITS + 1.0);
        let state = lift.truncate(&basis, end, ROUGH_MARGIN);
        // Doubles that belong to another basis would give a wrong profile, if they were looked at.
        let decoy = WideVectors::from_rows(&Matrix::identity(9).submatrix(0..8, 0..9));
        let (position, in_words) = lift.factor_ahead(&state, &decoy, end, ROUGH_MARGIN).unwrap();
        assert_eq!(position, WORDS_STRIDE);

        let (whole, offsets) = (WideVectors::from_rows(&basis.rows), [0; 8]);
        let truth = Factor::in_doubles(&whole, &lift.weights(position), &offsets, control).unwrap();
        assert!(in_words.profile().iter().zip(truth.profile()).all(|(a, b)| (a - b).abs() < 1e-4));
    }
}
