//! The choice between the schoolbook and the spectral product, and the sizes for the latter.

use super::fft::{LEVEL_ERROR, MAX_LEVELS};
use super::{DIGIT_BITS, DigitMatrix};
use crate::simd::{LINE, padded};

/// The bytes that the transformed left factor may take. A limit on memory, and not tuned.
const LEFT_BYTES: usize = 96 << 20;
/// The bytes that each thread may take for transformed columns of the right factor. A limit on memory, and
/// not tuned.
const PANEL_BYTES: usize = 24 << 20;
/// With fewer digits than this in either factor, the schoolbook product always wins. An untuned estimate,
/// which affects the long entries of `bench/lll.py`.
const FEWEST_DIGITS: usize = 8;

/// What the cost of a product depends on.
pub(crate) struct Shape {
    pub nrows: usize,
    pub depth: usize,
    /// The digit places that the left factor uses.
    pub left_digits: usize,
    /// The digit places that each column of the right factor uses.
    pub right_digits: Vec<usize>,
}

/// How a spectral product is cut up.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The length of the FFT.
    pub points: usize,
    /// The bits in each coefficient.
    pub bits: i64,
    /// The digits in a piece of the left and of the right factor. Their product fits one FFT.
    pub left_digits: usize,
    pub right_digits: usize,
    /// The lines of rows of the left factor that are transformed at a time.
    pub lines: usize,
    /// The pieces of the right factor that a thread transforms at a time.
    pub panel: usize,
}

impl Shape {
    pub(super) fn of(left: &DigitMatrix, right: &DigitMatrix) -> Self {
        let right_digits = right.columns.iter().map(|column| column.places(right.lines()).count()).collect();
        Self { nrows: left.nrows, depth: left.ncols(), left_digits: left.places().count(), right_digits }
    }
}

/// The most bits in a coefficient for which rounding is proved to recover the exact product.
///
/// As in Percival (2003), a coefficient of Σₖ aₖbₖ is off by at most Σₖ |aₖ|₂|bₖ|₂ times the relative
/// errors of three transforms and of the sum, which has 2·depth real terms in each part. The two
/// lengths add up to at most 2·points, so |aₖ|₂|bₖ|₂ ≤ points·4^(bits − 1).
/// See "Products by FFT" in docs/proofs.md.
fn safe_bits(points: usize, depth: usize) -> i64 {
    let roundings = 3.0 * LEVEL_ERROR * f64::from(points.ilog2()) + 3.0 * depth as f64 + 6.0;
    let error = |bits: i64| (depth * points) as f64 * 4f64.powi(bits as i32 - 1) * roundings * 2f64.powi(-53);
    (4..DIGIT_BITS).rev().find(|&bits| error(bits) < 0.49).unwrap_or(0)
}

/// The time of a product, in rough nanoseconds.
pub(crate) fn product_cost(shape: &Shape) -> f64 {
    choose(shape).0
}

/// The least estimated time, and the plan for it; `None` means the schoolbook product. The weights here and
/// in [`cost`] are untuned estimates, which affect the long entries of `bench/lll.py`.
pub(super) fn choose(shape: &Shape) -> (f64, Option<Plan>) {
    let (total, widest) =
        (shape.right_digits.iter().sum::<usize>(), shape.right_digits.iter().copied().max().unwrap_or(0));
    let schoolbook =
        (total * shape.left_digits) as f64 * (padded(shape.nrows) * (shape.depth + 12)) as f64 / 22.0;
    let mut best = (schoolbook, None);
    if shape.left_digits.min(widest) >= FEWEST_DIGITS {
        for plan in candidates(shape) {
            let cost = cost(shape, &plan);
            if cost < best.0 {
                best = (cost, Some(plan));
            }
        }
    }
    best
}

pub(super) fn candidates(shape: &Shape) -> Vec<Plan> {
    let widest = shape.right_digits.iter().copied().max().unwrap_or(0);
    let mut plans = Vec::new();
    for points in (4..=MAX_LEVELS).map(|level| 1usize << level) {
        let bits = safe_bits(points, shape.depth);
        let line_bytes = points * 2 * LINE * size_of::<f64>();
        let most_lines = LEFT_BYTES / (line_bytes * shape.depth);
        if bits == 0 || most_lines == 0 {
            break;
        }
        // Each factor may take two coefficients more than its bits: one part-filled, one for the carry.
        let capacity = (2 * points - 4) * bits as usize / DIGIT_BITS as usize;
        let all_lines = shape.nrows.div_ceil(LINE);
        let lines = all_lines.div_ceil(all_lines.div_ceil(most_lines));
        let panel = (PANEL_BYTES / (line_bytes * lines.max(shape.depth.div_ceil(LINE)))).clamp(1, 24);
        let fewest_slabs = shape.left_digits.div_ceil(capacity - 1);
        for slabs in [fewest_slabs, fewest_slabs + 1, 2 * fewest_slabs + 1] {
            let left_digits = shape.left_digits.div_ceil(slabs);
            plans.push(Plan {
                points,
                bits,
                left_digits,
                right_digits: capacity - left_digits,
                lines,
                panel,
            });
        }
        if capacity >= shape.left_digits + widest {
            break;
        }
    }
    plans
}

fn cost(shape: &Shape, plan: &Plan) -> f64 {
    let pieces =
        shape.right_digits.iter().map(|digits| digits.div_ceil(plan.right_digits)).sum::<usize>() as f64;
    let (lines, depth) = (shape.nrows.div_ceil(LINE), shape.depth as f64);
    let right_lines = (shape.depth.div_ceil(LINE) * lines.div_ceil(plan.lines)) as f64;
    let transforms = lines as f64 * (depth + pieces) + right_lines * pieces;
    let pointwise = lines as f64 * depth * (pieces * 1.5 + (pieces / plan.panel as f64).ceil() * 6.0);
    let per_point = transforms * (f64::from(plan.points.ilog2()) * 1.5 + 25.0) + pointwise;
    (shape.left_digits.div_ceil(plan.left_digits) * plan.points) as f64 * per_point + 5000.0
}
