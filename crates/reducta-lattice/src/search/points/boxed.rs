//! The points of a coset that lie in a box around zero.
//!
//! Rounds with a growing budget raise the block size of BKZ. Each tries the tree of the box itself, and then a
//! pruned tree of the ball that most of the box lies in. Either the first, or a whole tree of the ball through the
//! corners, ends the search with a proof. Where the box has very many points, a slice of lower rank is searched too.
//! Budgets count estimated nodes, never time, so runs repeat.

use std::collections::HashSet;
use std::f64::consts::{E, PI, TAU};
use std::ops::ControlFlow;

use reducta_arith::product::{gram, multiply};
use reducta_arith::{Control, Integer, Matrix};

use super::combine::Rows;
use super::options::SearchOptions;
use super::polytope::Polytope;
use super::problem::{Among, Pass, Problem};
use super::strategy::{FORECAST_BUDGET, TOURS, largest_block, preprocessing_cost};
use crate::error::LatticeError;
use crate::search::blocks::Plan;
use crate::search::enumeration::Abort;
use crate::search::enumeration::cost::{self, Radius};
use crate::search::enumeration::pruning::Pruning;

/// The first budget, over the cube of the rank, and its least growth.
/// Untuned estimates, which affect the benchmark of boxes.
const FIRST_BUDGET: f64 = 2.0;
const GROWTH: f64 = 2.0;
/// The whole ball is searched once it costs at most this many budgets.
const LAST_ROUND: f64 = 8.0;
/// The share of a budget for each search that seldom decides: that of the box, and that near its corners.
const SIDE_SHARE: f64 = 0.125;
/// Below this chance that a typical solution was missed, the rest of the work counts as a proof that none is left.
const LEAST_RISK: f64 = 1e-3;
/// The most entries of the points that are kept, so that no later search visits them again.
const MOST_KEPT: usize = 1 << 21;

/// A coset, with what is known about the squared lengths of its points in the box.
pub(crate) struct Coset {
    /// A reduced basis, and then a point of the coset that is reduced by it.
    pub rows: Matrix<Integer>,
    pub least: Integer,
    /// Most points are within it.
    pub likely: Integer,
    pub greatest: Integer,
}

/// For the number of a round, perhaps a part of the coset that is far smaller but should still meet the box.
type Slicer<'a> = dyn Fn(u64) -> Result<Option<Coset>, LatticeError> + 'a;

/// A search of a box around zero.
pub(crate) struct BoxSearch<'a> {
    /// Positive.
    pub half_sides: &'a [Integer],
    /// Whether the cost of the search is that of finishing it, and not that of finding a point.
    pub wants_all: bool,
    pub slicer: &'a Slicer<'a>,
    pub options: &'a SearchOptions,
    pub control: &'a Control,
}

/// Hands on each point of the box once.
struct Collector<'a> {
    half_sides: &'a [Integer],
    seen: HashSet<Vec<Integer>>,
    /// Whether the current search goes on to its end, so that what it finds need not be kept.
    is_last: bool,
    is_satisfied: bool,
    visit: &'a mut dyn FnMut(&[Integer]) -> ControlFlow<()>,
}

impl Collector<'_> {
    /// Returns whether the point is in the box.
    fn offer(&mut self, point: Vec<Integer>) -> Result<bool, Abort> {
        if point.iter().zip(self.half_sides).any(|(x, half)| x.unsigned_abs_ref() > half.unsigned_abs_ref()) {
            return Ok(false);
        }
        if !self.seen.contains(&point) {
            self.is_satisfied = (self.visit)(&point).is_break();
            if !self.is_last {
                self.seen.insert(point);
            }
        }
        if self.is_satisfied { Err(Abort::Enough) } else { Ok(true) }
    }

    fn is_full(&self) -> bool {
        self.seen.len() * self.half_sides.len() > MOST_KEPT
    }
}

/// The search of one coset.
struct Hunt<'a, 'b> {
    search: &'a BoxSearch<'a>,
    coset: &'a Coset,
    rows: Rows,
    problem: Problem<'a>,
    collector: &'a mut Collector<'b>,
    /// For a slice, the budget at which it is given up.
    last_budget: Option<f64>,
    budget: f64,
    /// The cost of evaluating a point exactly, in nodes.
    leaf_cost: f64,
}

impl BoxSearch<'_> {
    /// Visits each point once, until `visit` breaks off. Returns whether it is proved that none is left.
    pub fn run(
        &self,
        coset: &Coset,
        visit: &mut dyn FnMut(&[Integer]) -> ControlFlow<()>,
    ) -> Result<bool, LatticeError> {
        let (half_sides, seen) = (self.half_sides, HashSet::new());
        let mut collector = Collector { half_sides, seen, is_last: false, is_satisfied: false, visit };
        match self.hunt(coset, &mut collector, None) {
            Ok(()) => Ok(true),
            Err(Abort::Enough) => Ok(coset.rows.nrows() == 1),
            Err(Abort::Failed(error)) => Err(error),
        }
    }

    fn hunt(
        &self,
        coset: &Coset,
        collector: &mut Collector<'_>,
        last_budget: Option<f64>,
    ) -> Result<(), Abort> {
        let rank = coset.rows.nrows() - 1;
        collector.offer(coset.rows.row(rank).to_vec())?;
        if rank == 0 {
            return Ok(());
        }
        Hunt {
            search: self,
            coset,
            rows: Rows::new(coset.rows.clone()),
            problem: Problem::new(gram(&coset.rows, self.control)?, Among::Coset, self.control)?,
            collector,
            last_budget,
            budget: FIRST_BUDGET * (rank as f64 + 32.0).powi(3),
            leaf_cost: 100.0 + (rank * self.half_sides.len()) as f64 / 2.0,
        }
        .rounds()
    }
}

/// About the points that a ball holds, on the levels where it holds most.
fn expected_points(log_norms: &[f64], log_radii: &[f64]) -> f64 {
    let (mut log_volume, mut most) = (0.0, 0.0f64);
    for (level, (log_norm, log_radius)) in log_norms.iter().zip(log_radii).enumerate() {
        let k = (level + 1) as f64;
        log_volume += log_norm;
        most = most.max((k * (log_radius + (TAU * E / k).ln()) - (PI * k).ln() - log_volume) / 2.0);
    }
    most.exp()
}

fn next_block(block: usize) -> usize {
    match block {
        ..20 => 20,
        20..36 => block + 8,
        36..52 => block + 4,
        _ => block + 2,
    }
}

impl Hunt<'_, '_> {
    /// It ends well once every point has been visited, or a slice is given up.
    fn rounds(&mut self) -> Result<(), Abort> {
        let (rank, mut block, mut risk, mut has_forecast) = (self.problem.rank, 0, 1.0, false);
        for round in 0.. {
            let (log_norms, log_radii) = self.problem.shape(&self.coset.greatest)?;
            let whole = self.whole_cost(&log_norms, &log_radii);
            if whole <= LAST_ROUND * self.budget {
                self.announce(whole)?;
                if self.ball(self.coset.greatest.clone(), None)?.is_some() {
                    return Ok(());
                }
            }
            match self.tree()? {
                Some(true) => return Ok(()),
                _ if self.is_cut_off() => return Ok(()),
                None if self.collector.is_full() => {
                    // Without the tree of the box, only the whole ball can go on with no memory of its points.
                    self.announce(whole)?;
                    self.collector.is_last = true;
                    return self.ball(self.coset.greatest.clone(), None).map(drop);
                }
                _ => {}
            }
            let (bound, is_typical) = self.affordable(self.coset.likely.clone())?;
            let chance = self.ball(bound.clone(), Some(self.budget))?;
            if is_typical {
                risk *= 1.0 - chance.unwrap_or(0.0);
            }
            if is_typical && bound < self.coset.greatest {
                let (bound, _) = self.affordable(self.coset.greatest.clone())?;
                self.ball(bound, Some(SIDE_SHARE * self.budget))?;
            }

            if self.last_budget.is_some_and(|last| self.budget >= last) || self.is_cut_off() {
                return Ok(());
            }
            if round > 0
                && self.last_budget.is_none()
                && !self.collector.is_full()
                && let Some(slice) = (self.search.slicer)(round).map_err(Abort::Failed)?
            {
                self.search.hunt(&slice, self.collector, Some(self.budget))?;
            }

            let is_proving = self.search.wants_all || risk < LEAST_RISK;
            if self.budget >= FORECAST_BUDGET && (is_proving || !has_forecast) {
                has_forecast = true;
                self.announce(self.forecast(is_proving)?)?;
            }

            let larger = next_block(block).min(largest_block(rank));
            let mut plan = Plan::preprocessing(larger, TOURS);
            // Passes on one basis would miss the same points.
            plan.shuffle = (larger == block).then_some(self.search.options.seed.rotate_left(32) ^ round);
            self.problem.preprocess(rank, &plan)?;
            (block, self.budget) = (larger, preprocessing_cost(rank, larger).max(GROWTH * self.budget));
        }
        unreachable!("the rounds have no end")
    }

    /// Whether this is a slice, and no more of its points can be remembered.
    fn is_cut_off(&self) -> bool {
        self.last_budget.is_some() && self.collector.is_full()
    }

    /// The cost of a whole tree with this shape.
    fn whole_cost(&self, log_norms: &[f64], log_radii: &[f64]) -> f64 {
        let nodes = cost::estimate(log_norms, log_radii, Radius::Fixed, false).nodes;
        (nodes + self.leaf_cost * expected_points(log_norms, log_radii)).min(f64::MAX)
    }

    /// `bound`, or less if its ball holds too many points to evaluate. The shortest are the likeliest to be in the
    /// box. It also returns whether the bound was kept.
    fn affordable(&self, bound: Integer) -> Result<(Integer, bool), Abort> {
        let is_affordable = |bound: &Integer| -> Result<bool, Abort> {
            let (log_norms, log_radii) = self.problem.shape(bound)?;
            Ok(self.leaf_cost * expected_points(&log_norms, &log_radii) <= self.budget)
        };
        if bound <= self.coset.least || is_affordable(&bound)? {
            return Ok((bound, true));
        }
        let (mut low, mut high) = (self.coset.least.clone(), bound);
        for _ in 0..16 {
            let middle = (&low + &high) >> 1u8;
            (low, high) = if is_affordable(&middle)? { (middle, high) } else { (low, middle) };
        }
        Ok((low, false))
    }

    /// Searches a ball, pruned to some `nodes` or whole. Returns the chance that it kept a given point, unless it
    /// was given up for its many points outside the box.
    fn ball(&mut self, bound: Integer, nodes: Option<f64>) -> Result<Option<f64>, Abort> {
        let (log_norms, log_radii) = self.problem.shape(&bound)?;
        let top = cost::estimate(&log_norms, &log_radii, Radius::Fixed, false).top;
        let pass = Pass { minimises: false, pruning: nodes.map(|nodes| (nodes, top)) };
        let mut leaves = nodes.unwrap_or(LAST_ROUND * self.budget) * 4.0 / self.leaf_cost;
        let end = self.problem.pass(bound, pass, &mut |point| {
            let collector = &mut self.collector;
            leaves -= f64::from(!collector.offer(self.rows.combine(&point.x))?);
            collector.is_last |= nodes.is_none() && self.last_budget.is_none() && collector.is_full();
            if !collector.is_last && (leaves < 0.0 || collector.is_full()) {
                Err(Abort::Enough)
            } else {
                Ok(None)
            }
        });
        match end {
            Err(Abort::Enough) if !self.collector.is_satisfied => Ok(None),
            other => other.map(Some),
        }
    }

    /// Searches the tree of the box, for as long as it finds points at a fair rate. Returns whether it came to the
    /// end, if there is such a tree.
    fn tree(&mut self) -> Result<Option<bool>, Abort> {
        let control = self.problem.control;
        let rows = Rows::new(multiply(&self.problem.transform.matrix, &self.rows.matrix, control)?);
        let Some(polytope) = Polytope::new(&rows.matrix, self.search.half_sides, control)? else {
            return Ok(None);
        };
        control.report("searching the box", 0.0);
        let (collector, leaf_cost) = (&mut self.collector, self.leaf_cost);
        let is_whole = self.last_budget.is_none();
        collector.is_last = is_whole && collector.is_full();
        let budget = if collector.is_last { f64::INFINITY } else { SIDE_SHARE * self.budget };
        let end = polytope.search(budget, control, &mut |x| {
            let is_inside = collector.offer(rows.combine(x))?;
            collector.is_last |= is_whole && collector.is_full();
            if collector.is_full() && !is_whole {
                return Err(Abort::Enough);
            }
            Ok(if collector.is_last {
                f64::INFINITY
            } else if is_inside {
                16.0 * leaf_cost
            } else {
                -leaf_cost
            })
        });
        match end {
            Err(Abort::Enough) if !self.collector.is_satisfied => Ok(Some(false)),
            other => other.map(|()| Some(true)),
        }
    }

    /// The nodes that it is likely to take to finish, or else to find a point, with the best block size.
    fn forecast(&self, is_proving: bool) -> Result<f64, Abort> {
        let (log_norms, log_radii) = self.problem.shape(&self.coset.greatest)?;
        let typical = self.problem.shape(&self.coset.likely)?.1;
        let top = cost::estimate(&log_norms, &log_radii, Radius::Fixed, false).top;
        let mut best = self.whole_cost(&log_norms, &log_radii);
        for block in (40..=largest_block(top).clamp(40, 160)).step_by(10).filter(|_| top > 0) {
            let (mut flat, overhead) = (log_norms.clone(), preprocessing_cost(top, block.min(top)));
            cost::flatten(&mut flat[..top], block);
            best = best.min(overhead + self.whole_cost(&flat, &log_radii));
            if let Some(log_radius) = typical.get(top - 1).filter(|_| !is_proving) {
                let norms: Vec<f64> = flat[..top].iter().map(|log| (log - flat[0]).exp()).collect();
                let radius = cost::gaussian_radius(&norms).min((log_radius - flat[0]).exp());
                let curve = Pruning::optimal(&norms, radius, false, overhead);
                best = best.min((overhead + curve.nodes) / curve.probability);
            }
        }
        Ok(best)
    }

    /// Refuses a search that is too dear, or tells the caller its cost.
    fn announce(&self, nodes: f64) -> Result<(), Abort> {
        if self.last_budget.is_some() {
            return Ok(());
        }
        if nodes > self.search.options.most_nodes {
            return Err(Abort::Failed(LatticeError::TooCostly {
                nodes,
                limit: self.search.options.most_nodes,
            }));
        }
        self.search.options.on_estimate.iter().for_each(|observer| observer(nodes));
        Ok(())
    }
}
