//! Which tour comes next: rising block sizes, each for as long as it pays, and then the early abort.

use std::time::Instant;

use reducta_arith::Control;

use super::goal::{Ending, Strength};
use super::oracle::{LARGEST_EXACT_BLOCK, Oracle};
use crate::gso::slope;

/// The blocks that a window takes. It is a whole number of cache lines.
/// An untuned estimate, which affects the BKZ benchmark.
pub(super) const STRIDE: usize = 16;
/// The part of the slope that a tour must remove to count: at the final block size, and on the way there.
/// Untuned estimates, which affect the BKZ benchmark.
const FINAL_GAIN: f64 = 0.001;
const RISING_GAIN: f64 = 0.003;

/// What to do with one basis.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// HKZ stands for its first part here, which is BKZ.
    pub strength: Strength,
    /// Where the blocks stop growing towards a root Hermite factor.
    pub largest_block: Option<usize>,
    pub delta: f64,
    pub tours: usize,
    /// The tours in a row without a gain that end the work.
    pub patience: usize,
    pub deadline: Option<Instant>,
    /// Whether a pruned tour that changes nothing is followed by thorough ones.
    pub insists: bool,
    /// Mix the basis first, with this seed, to get one that is as good but different.
    pub shuffle: Option<u64>,
}

impl Plan {
    /// A few tours, as the preprocessing of a search.
    pub fn preprocessing(block: usize, tours: usize) -> Self {
        let strength = Strength::Block(block);
        Self {
            strength,
            largest_block: None,
            delta: 0.99,
            tours,
            patience: 2,
            deadline: None,
            insists: false,
            shuffle: None,
        }
    }

    /// If there is a goal for the root Hermite factor, whether these ln|b*ᵢ|² meet it.
    pub fn is_goal_met(&self, log_norms: &[f64]) -> Option<bool> {
        let Strength::RootHermiteFactor(goal) = self.strength else { return None };
        let n = log_norms.len() as f64;
        Some(log_norms.iter().map(|log| log_norms[0] - log).sum::<f64>() <= 2.0 * n * n * goal.ln())
    }
}

/// What was done.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    /// Those at the final block size.
    pub tours: usize,
    pub ending: Ending,
}

/// What a tour does in each window.
pub(super) enum Step {
    Blocks(Oracle),
    Deep { depth: usize, delta: f64 },
}

impl Step {
    /// The vectors that the work on one of them involves.
    pub fn reach(&self) -> usize {
        match self {
            Self::Blocks(oracle) => oracle.size,
            Self::Deep { depth, .. } => depth + 1,
        }
    }
}

pub(super) struct Schedule<'a> {
    plan: &'a Plan,
    pub step: Step,
    /// Whether the window that starts at each vector is known to have nothing to gain from `step`.
    pub settled: Vec<bool>,
    /// The tours of this step, the best slope before or after one, and the tours since that was new.
    tours: usize,
    best_slope: f64,
    idle_tours: usize,
    has_begun: bool,
    misses_goal: bool,
}

impl<'a> Schedule<'a> {
    /// For a rank of at least 2.
    pub fn new(plan: &'a Plan, rank: usize) -> Self {
        let depth = if let Strength::Deep(depth) = plan.strength { depth.min(rank - 1) } else { 1 };
        let (step, settled) = (Step::Deep { depth, delta: plan.delta }, vec![false; rank]);
        Self {
            plan,
            step,
            settled,
            tours: 0,
            best_slope: f64::NEG_INFINITY,
            idle_tours: 0,
            has_begun: false,
            misses_goal: false,
        }
    }

    pub fn summary(&self, ending: Ending) -> Summary {
        let is_exhausted = matches!(ending, Ending::Converged | Ending::Stalled) && self.misses_goal;
        let ending = if is_exhausted { Ending::OutOfReach } else { ending };
        Summary { tours: if self.is_final() { self.tours } else { 0 }, ending }
    }

    pub fn is_overdue(&self) -> bool {
        self.plan.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn last_block(&self) -> usize {
        let rank = self.settled.len();
        match self.plan.strength {
            Strength::Block(block) => block.min(rank),
            _ => self.plan.largest_block.map_or(rank, |block| block.min(rank)),
        }
    }

    fn is_final(&self) -> bool {
        match &self.step {
            Step::Blocks(oracle) => oracle.size == self.last_block(),
            Step::Deep { .. } => matches!(self.plan.strength, Strength::Deep(_)),
        }
    }

    /// Prepares the next tour, given the |b*ᵢ|² that the last one left, or says why there is none.
    pub fn advance(&mut self, norms: &[f64], control: &Control) -> Option<Ending> {
        let log_norms: Vec<f64> = norms.iter().map(|norm| norm.ln()).collect();
        let slope = slope(&log_norms);
        let is_settled = self.settled[..norms.len() - 1].iter().step_by(STRIDE).all(|&settled| settled);
        let gain = if self.is_final() { FINAL_GAIN } else { RISING_GAIN };
        if slope > self.best_slope + gain * slope.abs() {
            (self.best_slope, self.idle_tours) = (slope, 0);
        } else {
            self.idle_tours += 1;
        }
        match self.plan.is_goal_met(&log_norms) {
            Some(true) => {
                self.misses_goal = false;
                return Some(Ending::Converged);
            }
            other => self.misses_goal = other.is_some(),
        }
        if self.is_overdue() {
            return Some(Ending::OutOfTime);
        }
        if !self.is_final() {
            if !self.has_begun || is_settled || self.idle_tours > 0 {
                let size = self.next_block();
                self.step = Step::Blocks(Oracle::new(size, slope, self.plan.delta, false));
                (self.tours, self.best_slope, self.idle_tours) = (0, slope, 0);
                self.settled.fill(false);
            }
        } else if is_settled {
            match &self.step {
                Step::Blocks(Oracle { size, is_thorough: false, .. })
                    if *size > LARGEST_EXACT_BLOCK && self.plan.insists && self.tours < self.plan.tours =>
                {
                    self.step = Step::Blocks(Oracle::new(*size, slope, self.plan.delta, true));
                    self.settled.fill(false);
                }
                _ => return Some(Ending::Converged),
            }
        } else if self.tours >= self.plan.tours {
            return Some(Ending::TourLimit);
        } else if self.idle_tours >= self.plan.patience {
            return Some(Ending::Stalled);
        }
        if self.is_final() {
            let idle = self.idle_tours as f64 / self.plan.patience as f64;
            control.report("final tours", idle.max(self.tours as f64 / self.plan.tours as f64));
        } else {
            control.report("raising the block size", self.step.reach() as f64 / self.last_block() as f64);
        }
        (self.tours, self.has_begun) = (self.tours + 1, true);
        None
    }

    /// The steps shrink as each unit of size comes to cost more.
    fn next_block(&self) -> usize {
        let size = match self.step.reach() {
            ..10 => 12,
            size @ ..36 => size + 8,
            size @ ..52 => size + 4,
            size => size + 2,
        };
        size.min(self.last_block())
    }
}
