//! One pass over all the levels of a model: each leaf of a segment's tree is the root of the next.
//!
//! Unless it is pruned, a pass hands every point within its radius to the visitor, with a few just
//! outside. A pass for a minimum may skip points that are provably not among the shortest.

use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::basic::traits::Zero;
use reducta_arith::{Control, Integer};

use super::segment::{Segment, Widened};
use crate::certificate::model::Model;
use crate::error::LatticeError;
use crate::search::enumeration::cost::widths;
use crate::search::enumeration::pruning::Pruning;
use crate::search::enumeration::{Abort, Symmetry, Tree};

/// The size of a tree from which its progress is shown.
const LONG_NODES: f64 = 1e8;
/// The times that a pruned tree's radius is lowered to fit its budget, before it is skipped.
/// An untuned estimate, which affects the SVP benchmark.
const MOST_LOWERINGS: usize = 24;

/// Takes the coefficients of a point, and may return a smaller radius.
pub(super) type Visitor<'a> = dyn FnMut(&[Integer]) -> Result<Option<Integer>, Abort> + 'a;

pub(super) struct Descent<'a> {
    pub model: &'a Model,
    pub control: &'a Control,
    /// The greatest squared length in the model.
    pub radius: Integer,
    /// When seeking a minimum: by how much the model may misjudge which of two points is shorter.
    pub tolerance: Option<Integer>,
    /// Trees with more nodes than this are pruned to about as many.
    pub budget: f64,
    /// About the chance that pruning kept a given point within the final radius. It starts at 1.
    pub probability: f64,
    /// The coefficients chosen so far.
    pub x: Vec<Integer>,
}

/// The levels above a segment, once they are chosen.
pub(super) struct Root {
    /// The coordinates on the levels that are left.
    pub point: Vec<Integer>,
    /// The squared length on the others.
    pub length: Integer,
    /// While all is zero: the lowest level at which the last non-zero coefficient may be.
    pub lowest: Option<usize>,
}

impl Descent<'_> {
    /// Goes down `segments`, from the last to the first.
    pub fn descend(
        &mut self,
        segments: &[Segment],
        root: Root,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Abort> {
        let Some((segment, below)) = segments.split_last() else {
            if let Some(radius) = visit(&self.x)? {
                self.radius = radius;
            }
            return Ok(());
        };
        let (model, control, levels) = (self.model, self.control, &segment.levels);
        let Root { mut point, length, lowest } = root;
        let squares = |point: &[Integer]| point[levels.clone()].iter().map(Square::square).sum::<Integer>();
        let mut radius = &self.radius - &length;
        if radius < 0 {
            return Ok(control.check()?);
        }
        let shift = model.nearest_plane(&mut point, levels.clone(), control)?;
        if let (Some(tolerance), None) = (&self.tolerance, lowest) {
            radius = radius.min(squares(&point) + &segment.completion + tolerance);
        }
        let Widened { mut tree, slack, is_sound } =
            segment.tree(model, &point, &radius, self.tolerance.as_ref());
        if !is_sound && self.budget.is_infinite() {
            let (what, allowed) = ("the radius", "below 2^26 times the shortest Gram-Schmidt vector");
            return Err(Abort::Failed(LatticeError::OptionOutOfRange { what, allowed }));
        }
        tree.symmetry = lowest.map_or(Symmetry::None, |lowest| {
            lowest.checked_sub(levels.start).map_or(Symmetry::Half, Symmetry::NonzeroFrom)
        });
        let Some((nodes, probability)) = prune(&mut tree, self.budget, self.tolerance.is_some()) else {
            self.probability = 0.0;
            return Ok(());
        };
        let stage = if probability < 1.0 { "searching with pruning" } else { "enumerating" };
        tree.search(nodes, (nodes > LONG_NODES).then_some(stage), control, &mut |leaf| {
            let mut next = Root { point: Vec::new(), length: Integer::ZERO, lowest: None };
            for ((x, shift), step) in self.x[levels.clone()].iter_mut().zip(&shift).zip(leaf) {
                *x = shift + Integer::from(*step as i64);
            }
            if !below.is_empty() {
                next.point = point.clone();
                for (k, step) in levels.clone().zip(leaf) {
                    model.add_row(&mut next.point, &Integer::from(*step as i64), k);
                }
                next.length = &length + squares(&next.point);
                next.point.truncate(levels.start);
                next.lowest = lowest.filter(|_| next.length == 0);
            }
            self.descend(below, next, visit)?;
            if self.tolerance.is_some() {
                tree.shrink(segment.convert(&(&self.radius - &length)) + slack);
            }
            Ok(())
        })?;
        let is_covered = tree.radius() <= tree.bounds[0];
        self.probability = self.probability.min(if is_covered { probability } else { 0.0 });
        Ok(())
    }
}

/// Bounds `tree` to about `budget` nodes, if it can. Returns its size, and the chance of keeping a point.
/// The radius is lowered only if it `minimises`: other searches may have nothing to find within less.
fn prune(tree: &mut Tree, budget: f64, minimises: bool) -> Option<(f64, f64)> {
    let (mut radius, is_symmetric) = (tree.radius(), tree.symmetry != Symmetry::None);
    let nodes = widths(&tree.norms, radius).sum::<f64>() / if is_symmetric { 2.0 } else { 1.0 };
    if nodes <= budget || budget.is_infinite() {
        return Some((nodes, 1.0));
    }
    for _ in 0..if minimises { MOST_LOWERINGS } else { 1 } {
        let curve = match minimises {
            true => Pruning::optimal(&tree.norms, radius, is_symmetric, budget),
            false => Pruning::within(&tree.norms, radius, budget),
        };
        if curve.nodes <= 3.0 * budget {
            tree.bounds = curve.shares.iter().map(|share| share * radius).collect();
            return Some((curve.nodes, curve.probability));
        }
        radius *= (budget / curve.nodes).powf(3.0 / tree.norms.len() as f64).max(0.25);
    }
    None
}
