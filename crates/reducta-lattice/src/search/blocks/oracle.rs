//! One step of BKZ 2.0 (Chen and Nguyen 2011): preprocess a block, enumerate it with pruning within a
//! radius near the Gaussian heuristic, and insert what was found.

use std::ops::Range;
use std::sync::OnceLock;

use reducta_arith::Stop;

use super::window::Window;
use crate::error::LatticeError;
use crate::search::enumeration::cost::{gaussian_radius, widths};
use crate::search::enumeration::pruning::Pruning;
use crate::search::enumeration::{Abort, Symmetry, Tree};

/// Blocks up to this size are never pruned.
/// An untuned estimate, which affects the BKZ benchmark.
pub(super) const LARGEST_EXACT_BLOCK: usize = 24;
/// Nor are smaller trees than this.
/// An untuned estimate, which affects the BKZ benchmark.
const LEAST_PRUNED_NODES: f64 = 4000.0;
/// The squared radius of a search, over that of the Gaussian heuristic.
/// An untuned estimate, which affects the BKZ benchmark.
const STRETCH: f64 = 1.15;
/// The depth of the insertions that mend a block. Plain LLL would lose much of what the last tour won.
/// An untuned estimate, which affects the BKZ benchmark.
const DEPTH: usize = 12;
/// A block of twice this size or more first gets a tour with blocks that are smaller by this.
/// An untuned estimate, which affects the BKZ benchmark.
const PREPROCESSING_GAP: usize = 24;
/// How much dearer a trial is taken to be in a thorough tour, which then misses about one vector in 50.
/// An untuned estimate, which affects the BKZ benchmark.
const THOROUGH: f64 = 300.0;
/// Leaves this much longer than the best, relatively, are still reported, so rounding hides none.
const TIE: f64 = 1e-9;

/// The work that a block of this size is worth besides its tree, in nodes.
/// The formula is an untuned estimate, which affects the BKZ and SVP benchmarks.
pub(crate) fn block_overhead(size: usize) -> f64 {
    6000.0 + 1.5e5 * (0.4 * (size as f64 - 50.0)).exp2()
}

/// How to improve blocks of up to some size.
pub(super) struct Oracle {
    pub size: usize,
    delta: f64,
    /// |b*ᵢ₊₁|²/|b*ᵢ|² in the profile that pruning is optimised for.
    decay: f64,
    pub is_thorough: bool,
    /// By size, when first needed.
    curves: Vec<OnceLock<Pruning>>,
    preprocessor: Option<Box<Oracle>>,
}

impl Oracle {
    /// `slope` is that of ln|b*ᵢ|².
    pub fn new(size: usize, slope: f64, delta: f64, is_thorough: bool) -> Self {
        let preprocessor = (size >= 2 * PREPROCESSING_GAP)
            .then(|| Box::new(Self::new(size - PREPROCESSING_GAP, slope, delta, false)));
        let curves = vec![OnceLock::new(); size + 1];
        // Flat stretches of a profile make its mean slope gentler than that of the blocks that cost time.
        let decay = slope.clamp(-0.09, -0.04).exp();
        Self { size, delta, decay, is_thorough, curves, preprocessor }
    }

    /// Improves the blocks that begin at `starts` and end by `end`, in turn.
    pub fn tour(&self, window: &mut Window<'_>, starts: Range<usize>, end: usize) -> Result<(), Stop> {
        for start in starts.start..starts.end.min(end - 1) {
            let block = start..end.min(start + self.size);
            window.lll(starts.start..block.end, DEPTH.min(self.size - 1), self.delta)?;
            if let Some(preprocessor) = self.preprocessor.as_ref().filter(|_| block.len() + 8 > self.size) {
                preprocessor.tour(window, block.clone(), block.end)?;
            }
            if block.len() > LARGEST_EXACT_BLOCK {
                window.size_reduce(block.clone());
            }
            if let Some(mut x) = self.shorter_vector(window, block.clone())? {
                window.insert(start, &mut x);
            }
        }
        window.lll(starts.start..end, DEPTH.min(self.size - 1), self.delta)
    }

    fn curve(&self, size: usize) -> &Pruning {
        self.curves[size].get_or_init(|| {
            let norms: Vec<f64> = (0..size).map(|k| self.decay.powi(k as i32)).collect();
            let overhead = block_overhead(size) * if self.is_thorough { THOROUGH } else { 1.0 };
            Pruning::optimal(&norms, (STRETCH * gaussian_radius(&norms)).min(1.0), true, overhead)
        })
    }

    /// The coefficients of a vector of the block that is shorter than its first.
    fn shorter_vector(&self, window: &Window<'_>, block: Range<usize>) -> Result<Option<Vec<f64>>, Stop> {
        let goal = self.delta * window.norms[block.start];
        // Vectors at the end that are this long cannot take part.
        let Some(last) = window.norms[block.clone()].iter().rposition(|&norm| norm < goal) else {
            return Ok(None);
        };
        let (size, block) = (last + 1, block.start..block.start + last + 1);
        let norms = &window.norms[block.clone()];
        let likely = goal.min(STRETCH * gaussian_radius(norms));
        let search = |radius: f64| {
            let mut tree = Tree::new(window.coefficients(block.clone()), norms.to_vec(), radius);
            (tree.symmetry, tree.completions[0]) = (Symmetry::NonzeroFrom(0), TIE * radius);
            let mut nodes = widths(norms, radius).sum::<f64>() / 2.0;
            if size > LARGEST_EXACT_BLOCK && nodes > LEAST_PRUNED_NODES {
                let curve = self.curve(size);
                tree.bounds = curve.shares.iter().map(|share| share * radius).collect();
                nodes = nodes.min(curve.nodes);
            }
            shortest_leaf(&tree, nodes, window)
        };
        match search(likely)? {
            None if likely < goal && (size <= LARGEST_EXACT_BLOCK || self.is_thorough) => search(goal),
            found => Ok(found),
        }
    }
}

fn shortest_leaf(tree: &Tree, nodes: f64, window: &Window<'_>) -> Result<Option<Vec<f64>>, Stop> {
    let (mut best, mut least) = (None, f64::INFINITY);
    let end = tree.search(nodes, None, window.control, &mut |leaf| {
        if let Some((&length, x)) = leaf.split_last().filter(|(length, _)| **length < least) {
            (best, least) = (Some(x.to_vec()), length);
        }
        Ok(())
    });
    if let Err(Abort::Failed(LatticeError::Stopped(stop))) = end { Err(stop) } else { Ok(best) }
}
