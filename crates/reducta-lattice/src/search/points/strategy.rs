//! How much to prepare a search: rounds of BKZ and pruned passes under a growing budget, until the
//! whole enumeration costs only a few times more than the next round would.
//!
//! So the preparation is a bounded share of the work, whatever the lattice, and a search that is
//! stopped has a good point to show. Budgets count estimated nodes, never time, so runs repeat.

use std::ops::ControlFlow;

use reducta_arith::{Control, Integer, Matrix, Stop};

use super::options::SearchOptions;
use super::problem::{Among, Pass, Point, Problem};
use crate::error::LatticeError;
use crate::search::blocks::{Plan, block_overhead};
use crate::search::enumeration::Abort;
use crate::search::enumeration::cost::{self, Estimate, Radius};
use crate::search::enumeration::pruning::Pruning;

/// The first budget, over the cube of the rank: about what a new model costs. Then its growth.
/// Untuned estimates, which affect the SVP benchmark.
const FIRST_BUDGET: f64 = 20.0;
const GROWTH: f64 = 4.0;
/// The budget at which the cost of the whole search is forecast.
/// An untuned estimate, which affects only how soon a search is refused.
pub(super) const FORECAST_BUDGET: f64 = 3e8;
/// A heuristic search ends when the chance that it has missed a better point is below this.
const MOST_RISK: f64 = 0.01;
/// From this chance of success on, a heuristic round is repeated rather than made much dearer.
/// Untuned estimates, which affect only heuristic searches.
const WORTH_REPEATING: f64 = 0.1;
const SLOW_GROWTH: f64 = 1.2;
/// The tours of a round at its block size.
/// Untuned estimates, which affect the SVP benchmark.
pub(super) const TOURS: usize = 4;
const LEAST_BLOCK: usize = 12;

/// The best point that a search found.
pub(crate) struct Minimum {
    pub point: Point,
    /// The stop that ended it early, if any.
    pub stopped: Option<Stop>,
}

struct Rounds<'a> {
    problem: Problem<'a>,
    options: &'a SearchOptions,
    /// Whether the bound falls as points are found.
    minimises: bool,
    budget: f64,
    count: u64,
    block: usize,
    has_forecast: bool,
}

/// The least value of a reduced form `among` some vectors. It is proved unless the options allow a
/// heuristic or it was stopped.
pub(crate) fn minimum(
    gram: Matrix<Integer>,
    among: Among,
    options: &SearchOptions,
    control: &Control,
) -> Result<Minimum, LatticeError> {
    let mut rounds = Rounds::new(Problem::new(gram, among, control)?, options, true);
    let mut point = rounds.problem.obvious()?;
    let stopped = match rounds.improve(&mut point) {
        Err(Abort::Failed(LatticeError::Stopped(stop))) => Some(stop),
        Err(Abort::Failed(error)) => return Err(error),
        Ok(()) | Err(Abort::Enough) => None,
    };
    Ok(Minimum { point, stopped })
}

/// Visits every point with a value of at most `bound`, until the visitor breaks off.
pub(crate) fn all_points(
    gram: Matrix<Integer>,
    among: Among,
    bound: Integer,
    options: &SearchOptions,
    control: &Control,
    visit: &mut dyn FnMut(Point) -> ControlFlow<()>,
) -> Result<(), LatticeError> {
    let problem = prepared(gram, among, &bound, options, control)?;
    let mut visit = |point| if visit(point).is_break() { Err(Abort::Enough) } else { Ok(None) };
    match problem.pass(bound, Pass { minimises: false, pruning: None }, &mut visit) {
        Err(Abort::Failed(error)) => Err(error),
        Ok(_) | Err(Abort::Enough) => Ok(()),
    }
}

/// The problem of [`all_points`], reduced as far as its enumeration is worth.
pub(super) fn prepared<'a>(
    gram: Matrix<Integer>,
    among: Among,
    bound: &Integer,
    options: &'a SearchOptions,
    control: &'a Control,
) -> Result<Problem<'a>, LatticeError> {
    let mut rounds = Rounds::new(Problem::new(gram, among, control)?, options, false);
    while rounds.prepare(bound)?.is_some() {
        rounds.budget *= GROWTH;
    }
    Ok(rounds.problem)
}

/// The nodes that preprocessing `rank` vectors with this block size is worth.
pub(super) fn preprocessing_cost(rank: usize, block: usize) -> f64 {
    (2 * TOURS * rank) as f64 * block_overhead(block)
}

/// Larger blocks than this make no enumeration of `rank` levels cheaper.
pub(super) fn largest_block(rank: usize) -> usize {
    LEAST_BLOCK.max(rank * 4 / 5)
}

impl<'a> Rounds<'a> {
    fn new(problem: Problem<'a>, options: &'a SearchOptions, minimises: bool) -> Self {
        let budget = FIRST_BUDGET * (problem.rank as f64 + 8.0).powi(3);
        Self { problem, options, minimises, budget, count: 0, block: 0, has_forecast: false }
    }

    fn is_heuristic(&self) -> bool {
        self.minimises && self.options.heuristic
    }

    fn improve(&mut self, best: &mut Point) -> Result<(), Abort> {
        let (spacing, mut risk) = (self.problem.spacing(), 1.0);
        while risk > MOST_RISK {
            let top = self.prepare(&(&best.value - &spacing)).map_err(Abort::Failed)?;
            let obvious = self.problem.obvious()?;
            if obvious.value < best.value {
                *best = obvious;
            }
            let pass = Pass { minimises: true, pruning: top.map(|top| (self.budget / 2.0, top)) };
            let probability = self.problem.pass(&best.value - &spacing, pass, &mut |point| {
                *best = point;
                Ok(Some(&best.value - &spacing))
            })?;
            if top.is_none() {
                break;
            }
            if self.is_heuristic() {
                risk *= 1.0 - probability;
            }
            self.budget *=
                if self.is_heuristic() && probability > WORTH_REPEATING { SLOW_GROWTH } else { GROWTH };
        }
        Ok(())
    }

    fn estimate(&self, log_norms: &[f64], log_radii: &[f64], radius: Radius) -> Estimate {
        let radius = if self.minimises { radius } else { Radius::Fixed };
        cost::estimate(log_norms, log_radii, radius, self.problem.among != Among::Coset)
    }

    /// Returns `None` if it is time to enumerate. Otherwise it preprocesses for one round, and returns
    /// the level at which the main tree begins.
    fn prepare(&mut self, bound: &Integer) -> Result<Option<usize>, LatticeError> {
        let (log_norms, log_radii) = self.problem.shape(bound)?;
        let (depth, Estimate { nodes, top }) =
            (log_norms.len(), self.estimate(&log_norms, &log_radii, Radius::Shrinking));
        let share = if self.is_heuristic() { 2.0 } else { 2.0 * GROWTH };
        if nodes <= share * self.budget {
            self.announce(nodes)?;
            return Ok(None);
        }
        if !self.has_forecast && self.count > 0 && self.budget >= FORECAST_BUDGET {
            self.announce(self.forecast(log_norms, &log_radii))?;
        }
        let is_affordable = |&block: &usize| preprocessing_cost(depth, block) <= self.budget;
        let block = (LEAST_BLOCK..=largest_block(depth)).rfind(is_affordable).unwrap_or(LEAST_BLOCK);
        // The first round stays short at any rank, as the forecast waits for it.
        let block = if self.count == 0 { block.min(2 * LEAST_BLOCK) } else { block };
        if block > self.block || self.is_heuristic() {
            let mut plan = Plan::preprocessing(block, TOURS);
            // Passes on one basis would miss the same points.
            let is_repeated = self.is_heuristic() && block <= self.block + 1;
            plan.shuffle = is_repeated.then_some(self.options.seed.rotate_left(32) ^ self.count);
            self.problem.preprocess(depth, &plan)?;
            self.block = block;
        }
        self.count += 1;
        Ok(Some(top))
    }

    /// The nodes that the search is likely to take, once the basis is as good as it will get.
    fn forecast(&self, mut log_norms: Vec<f64>, log_radii: &[f64]) -> f64 {
        let now = self.estimate(&log_norms, log_radii, Radius::Likely);
        let block = largest_block(now.top);
        cost::flatten(&mut log_norms[..now.top], block);
        let nodes = now.nodes.min(self.estimate(&log_norms, log_radii, Radius::Likely).nodes);
        if !self.is_heuristic() || now.top == 0 {
            return nodes;
        }
        let norms: Vec<f64> = log_norms[..now.top].iter().map(|log| (log - log_norms[0]).exp()).collect();
        let radius = cost::gaussian_radius(&norms).min((log_radii[now.top - 1] - log_norms[0]).exp());
        let overhead = preprocessing_cost(now.top, block * 4 / 5);
        let curve = Pruning::optimal(&norms, radius, self.problem.among != Among::Coset, overhead);
        nodes.min(-MOST_RISK.ln() * (overhead + curve.nodes) / curve.probability)
    }

    /// Refuses a search that is too dear, or tells the caller its cost, once.
    fn announce(&mut self, nodes: f64) -> Result<(), LatticeError> {
        if std::mem::replace(&mut self.has_forecast, true) {
            return Ok(());
        }
        if nodes > self.options.most_nodes {
            return Err(LatticeError::TooCostly { nodes, limit: self.options.most_nodes });
        }
        if let Some(observer) = &self.options.on_estimate {
            observer(nodes);
        }
        Ok(())
    }
}
