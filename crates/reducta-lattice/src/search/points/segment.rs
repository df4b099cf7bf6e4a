//! A segment is a run of consecutive levels of a model. It is searched as one tree in doubles, with a
//! proved bound on the rounding errors.
//!
//! Let V bound twice the length of the radius, the centre and the shortest b* together. Every node has
//! |xᵢ| ≤ V·|dᵢ|, with dᵢ the dual basis. So with γ = (n + 16)·2⁻⁵², the centre at level k and the ends
//! of its range are off by at most eₖ = γ·(3 + 2V·Σᵢ |dᵢ|·|μᵢₖ|). A node's length is then off by at most
//! E + γV/2, where E² = Σ eₖ²·|b*ₖ|², and its square by less than 2EV. A radius wider by that loses no
//! point. Compare Pujol and Stehlé (2008).
//!
//! Where the profile rises steeply, that margin would swamp the short vectors, so the levels are cut
//! into segments, and the model's integers carry the centre and the radius from one to the next.
//! See "The slack of enumeration" in docs/proofs.md.

use std::ops::Range;

use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::Integer;
use reducta_arith::float::{Mat, ratio};

use crate::certificate::model::{Model, scaled};
use crate::gso::cut;
use crate::search::enumeration::Tree;

/// The rise of the profile, in bits, that a segment may hold.
/// An untuned estimate, which affects only steep profiles. No benchmark has one.
const RISE_BITS: f64 = 8.0;
/// The most E/V. See "The slack of enumeration" in docs/proofs.md.
const MOST_ERROR: f64 = 1.0 / (1 << 20) as f64;
const MOST_COEFFICIENT: f64 = (1 << 29) as f64;

pub(super) struct Segment {
    pub levels: Range<usize>,
    /// Babai's bound on what the levels below add to a squared length, in the model's units.
    pub completion: Integer,
    /// The doubles are in units of two to this.
    scale: i64,
    mu: Mat,
    norms: Vec<f64>,
    shortest: f64,
    longest_dual: f64,
    /// E ≤ `error`·V + `least_error`.
    error: f64,
    least_error: f64,
}

/// A tree, and how far the squared length of each of its nodes may be from the model's.
pub(super) struct Widened {
    pub tree: Tree,
    pub slack: f64,
    /// Whether that is proved.
    pub is_sound: bool,
}

/// Cuts each of `ranges` where it rises, and halves what is not sound for the `radius`, if one is given.
/// The lowest segment comes first.
pub(super) fn split(model: &Model, ranges: &[Range<usize>], radius: Option<&Integer>) -> Vec<Segment> {
    let heights: Vec<f64> = model.log_norms().iter().map(|log| log / 4f64.ln()).collect();
    let (mut pending, mut segments) = (Vec::new(), Vec::new());
    for range in ranges.iter().filter(|range| !range.is_empty()) {
        cut(&heights, range.clone(), RISE_BITS, &mut pending);
    }
    pending.reverse();
    while let Some(Range { start, end }) = pending.pop() {
        let segment = Segment::new(model, start..end);
        if end - start > 1 && radius.is_some_and(|radius| !segment.suits(radius)) {
            pending.extend([(start + end) / 2..end, start..(start + end) / 2]);
        } else {
            segments.push(segment);
        }
    }
    segments
}

impl Segment {
    fn new(model: &Model, levels: Range<usize>) -> Self {
        let (n, entry) = (levels.len(), |i, j| &model.factor[(levels.start + i, levels.start + j)]);
        let scale = (0..n).map(|k| entry(k, k).significant_bits()).max().unwrap_or(0) as i64;
        let mu = Mat::from_fn(n, n, |i, j| if j <= i { ratio(entry(i, j), entry(j, j)) } else { 0.0 });
        let norms: Vec<f64> = (0..n).map(|k| scaled(entry(k, k), -scale).powi(2)).collect();
        let duals = model.dual_lengths(levels.clone(), scale);
        let spread = |k: usize| (k..n).map(|i| duals[i] * mu[(i, k)].abs()).sum::<f64>().powi(2) * norms[k];
        let gamma = (n + 16) as f64 * f64::EPSILON;
        Self {
            completion: ((0..levels.start).map(|k| model.norm(k)).sum::<Integer>() + Integer::from(3)) >> 2u8,
            shortest: norms.iter().copied().fold(f64::INFINITY, f64::min).sqrt(),
            longest_dual: duals.iter().copied().fold(0.0, f64::max),
            error: 2.0 * gamma * (0..n).map(spread).sum::<f64>().sqrt(),
            least_error: 3.0 * gamma * norms.iter().sum::<f64>().sqrt(),
            levels,
            scale,
            mu,
            norms,
        }
    }

    /// A squared length of the model in the units of the tree.
    pub fn convert(&self, length: &Integer) -> f64 {
        scaled(length, -2 * self.scale)
    }

    /// V, for these squared lengths of the radius and the centre.
    fn reach(&self, radius: f64, centre: f64) -> f64 {
        2.0 * (radius.sqrt() + centre.sqrt() + self.shortest)
    }

    fn is_sound(&self, reach: f64) -> bool {
        self.error + self.least_error / self.shortest <= MOST_ERROR
            && reach * self.longest_dual <= MOST_COEFFICIENT
    }

    /// Whether it is sound for any centre, and any radius that a search for a minimum can leave it.
    fn suits(&self, radius: &Integer) -> bool {
        let sum: f64 = self.norms.iter().sum();
        let radius = self.convert(radius).min(sum + 4.0 * self.convert(&self.completion));
        self.is_sound(self.reach(radius, sum / 4.0))
    }

    /// The tree of the x that bring `point` within the squared `radius` of zero on these levels. The
    /// point must be reduced by the nearest plane. With a `tolerance`, the tree keeps only what may
    /// lead to within that of the least length.
    pub fn tree(
        &self,
        model: &Model,
        point: &[Integer],
        radius: &Integer,
        tolerance: Option<&Integer>,
    ) -> Widened {
        let centre: Vec<f64> =
            self.levels.clone().map(|k| -ratio(&point[k], &model.factor[(k, k)])).collect();
        let radius = self.convert(radius.max(&Integer::ZERO));
        let reach = self.reach(radius, centre.iter().zip(&self.norms).map(|(t, norm)| t * t * norm).sum());
        let slack = 2.0 * reach * (self.error * reach + self.least_error);
        let mut tree = Tree::new(self.mu.clone(), self.norms.clone(), radius + slack);
        tree.centre = centre;
        if let Some(tolerance) = tolerance {
            // One slack is for the node, one for the best point, and one for the rounding of this sum.
            let mut completion = self.convert(&(&self.completion + tolerance)) + 3.0 * slack;
            for (bound, norm) in tree.completions.iter_mut().zip(&self.norms) {
                *bound = completion;
                completion += norm / 4.0;
            }
        }
        Widened { tree, slack, is_sound: self.is_sound(reach) }
    }
}
