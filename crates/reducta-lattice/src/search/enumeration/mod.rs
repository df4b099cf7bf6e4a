//! Enumeration in doubles: the integer points of an ellipsoid, level by level.
//!
//! Level k chooses xₖ, given the xᵢ above it, and adds rₖ·(tₖ − Σ xᵢ·μᵢₖ − xₖ)² to the squared length
//! (Fincke and Pohst 1985). The leaves come in lexicographic order whatever the threads do. Memory
//! depends on the rank alone. Nothing here bounds a rounding error: a caller that needs a proof widens
//! the radius.

pub(crate) mod cost;
pub(crate) mod pruning;
mod walker;

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use reducta_arith::float::Mat;
use reducta_arith::parallel::is_serial;
use reducta_arith::{Control, Stop};

use crate::error::LatticeError;
use walker::{BATCH, walk};

/// The estimated nodes above which a tree is shared among threads, and those of the least task.
/// Untuned estimates, which affect what threads gain in the SVP benchmark.
const PARALLEL_NODES: f64 = 1e5;
const TASK_NODES: f64 = 2e4;
const MOST_TASKS: f64 = 1024.0;
/// Subtrees differ widely in size, so a task takes several.
/// Untuned estimates, which affect what threads gain in the SVP benchmark.
const ROOTS_PER_TASK: usize = 8;
const MOST_ROOTS: usize = 1 << 15;
/// The tasks whose leaves are held at once, and the doubles that they may fill.
/// Untuned estimates, which affect what threads gain in the SVP benchmark.
const WAVE_TASKS: usize = 512;
const WAVE_DOUBLES: usize = 1 << 22;

/// Why a walk ended early.
#[derive(Debug)]
pub(crate) enum Abort {
    /// The visitor wants no more.
    Enough,
    Failed(LatticeError),
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Self {
        Self::Failed(stop.into())
    }
}

/// Takes a node: its coefficients, followed by its squared length.
pub(crate) type Visitor<'a> = dyn FnMut(&[f64]) -> Result<(), Abort> + 'a;

/// Which of x and −x are visited. Any but `None` needs a centre of zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symmetry {
    None,
    /// Zero, and those whose last non-zero coefficient is positive.
    Half,
    /// Those whose last non-zero coefficient is positive, and at this level or above.
    NonzeroFrom(usize),
}

/// What to enumerate. The coefficients of its nodes must stay below 2^30.
pub(crate) struct Tree {
    /// Only the part below the diagonal is read.
    pub mu: Mat,
    /// rₖ.
    pub norms: Vec<f64>,
    /// tₖ.
    pub centre: Vec<f64>,
    /// Pruning: the most squared length of a node at each level. It does not follow the radius down,
    /// so the shortest leaf does not depend on when that happens.
    pub bounds: Vec<f64>,
    /// A non-zero node at level k lowers the radius to its squared length plus `completions[k]`.
    pub completions: Vec<f64>,
    pub symmetry: Symmetry,
    /// The squared radius. Doubles that are not negative order as their bits do.
    radius: AtomicU64,
}

impl Tree {
    /// All points within a fixed squared `radius` of zero.
    pub fn new(mu: Mat, norms: Vec<f64>, radius: f64) -> Self {
        let n = norms.len();
        Self {
            mu,
            norms,
            centre: vec![0.0; n],
            bounds: vec![f64::INFINITY; n],
            completions: vec![f64::INFINITY; n],
            symmetry: Symmetry::None,
            radius: AtomicU64::new(radius.to_bits()),
        }
    }

    #[inline(always)]
    pub fn radius(&self) -> f64 {
        f64::from_bits(self.radius.load(Ordering::Relaxed))
    }

    /// Lowers the squared radius, if it is above `radius`.
    #[inline(always)]
    pub fn shrink(&self, radius: f64) {
        if radius < self.radius() {
            self.radius.fetch_min(if radius > 0.0 { radius.to_bits() } else { 0 }, Ordering::Relaxed);
        }
    }

    /// Visits the leaves in order, on the calling thread. `nodes` is an estimate of the tree's size.
    /// Progress is reported if there is a `stage` to report.
    pub fn search(
        &self,
        nodes: f64,
        stage: Option<&'static str>,
        control: &Control,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Abort> {
        let n = self.norms.len();
        if nodes < PARALLEL_NODES || is_serial() {
            return walk(self, &vec![0.0; n + 1], 0..n, control, visit);
        }
        let wanted = (nodes / TASK_NODES).clamp(16.0, MOST_TASKS) as usize;
        let (roots, top) = self.frontier(wanted * ROOTS_PER_TASK, control)?;
        let per_task = (roots.len() / (n + 1) / wanted).clamp(1, BATCH);
        let tasks: Vec<&[f64]> = roots.chunks(per_task * (n + 1)).collect();
        let done = AtomicU64::new(0);
        for wave in tasks.chunks(WAVE_TASKS) {
            let run = |roots: &&[f64]| {
                let mut leaves = Vec::new();
                let mut keep = keep_up_to(&mut leaves, WAVE_DOUBLES / wave.len());
                let end = walk(self, roots, 0..top, control, &mut keep);
                drop(keep);
                if let Some(stage) = stage {
                    control.report(stage, done.fetch_add(1, Ordering::Relaxed) as f64 / tasks.len() as f64);
                }
                (leaves, end)
            };
            let results: Vec<_> = wave.par_iter().with_max_len(1).map(run).collect();
            let mut outcome = Ok(());
            for (roots, (leaves, end)) in wave.iter().zip(results) {
                if let Err(Abort::Enough) = end {
                    // Too many to hold, so they are found again and streamed.
                    walk(self, roots, 0..top, control, visit)?;
                    continue;
                }
                // Even after a stop, as the best of them is worth having.
                for leaf in leaves.chunks(n + 1).filter(|leaf| leaf[n] <= self.radius()) {
                    visit(leaf)?;
                }
                outcome = outcome.and(end);
            }
            outcome?;
        }
        Ok(())
    }

    /// The nodes of the highest level that has `wanted` of them, if they can be held, and that level.
    fn frontier(&self, wanted: usize, control: &Control) -> Result<(Vec<f64>, usize), Abort> {
        let width = self.norms.len() + 1;
        let (mut nodes, mut level) = (vec![0.0; width], width - 1);
        while level > 1 && nodes.len() < wanted * width {
            let mut next = Vec::new();
            let mut keep = keep_up_to(&mut next, WAVE_DOUBLES.min(MOST_ROOTS * width));
            let expand = |roots| walk(self, roots, level - 1..level, control, &mut keep);
            match nodes.chunks(BATCH * width).try_for_each(expand) {
                Err(Abort::Enough) => break,
                other => other?,
            }
            drop(keep);
            (nodes, level) = (next, level - 1);
        }
        Ok((nodes, level))
    }
}

fn keep_up_to(nodes: &mut Vec<f64>, most: usize) -> impl FnMut(&[f64]) -> Result<(), Abort> {
    move |node| {
        nodes.extend_from_slice(node);
        if nodes.len() > most { Err(Abort::Enough) } else { Ok(()) }
    }
}
