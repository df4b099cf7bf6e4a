//! The choice among the schoolbook, the modular and the spectral product, and of their sizes.

use super::fft::{LEVEL_ERROR, MAX_LEVELS};
use super::modular::Cut;
use super::moduli::{MOST_DIGITS, MOST_POINTS, MOST_PRIMES, Primes};
use super::{DIGIT_BITS, DigitMatrix};
use crate::product::multiplication_nanos;
use crate::simd::{LINE, padded};

/// The bytes that the transformed left factor may take. A limit on memory, and not tuned.
const LEFT_BYTES: usize = 24 << 20;
/// About the size of the last cache.
const CACHE_BYTES: f64 = (32 << 20) as f64;
/// The bytes that each thread may take for transformed columns of the right factor. A limit on memory, and
/// not tuned.
const PANEL_BYTES: usize = 8 << 20;
/// With fewer digits than this in either factor, the schoolbook product always wins. An untuned estimate,
/// which affects the long entries of `bench/lll.py`.
const FEWEST_DIGITS: usize = 8;
const FEWEST_MODULAR_DIGITS: usize = 3;
/// About the time to fill the tables of the modular product, which a shorter product should not wait for.
const TABLE_NANOS: f64 = 100_000.0;

/// What the cost of a product depends on.
pub(crate) struct Shape {
    pub nrows: usize,
    pub depth: usize,
    /// The digit places that the left factor uses.
    pub left_digits: usize,
    /// The digit places that each column of the right factor uses.
    pub right_digits: Vec<usize>,
}

/// How a product is made.
#[derive(Clone, Debug)]
pub(super) enum Method {
    Schoolbook,
    /// As integers. With two or three rows, the others leave most lanes empty.
    Entrywise,
    Modular(Cut),
    Spectral(Plan),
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

/// The least estimated time, and the method for it. The weights here and
/// in [`cost`] are untuned estimates, which affect the long entries of `bench/lll.py`.
pub(super) fn choose(shape: &Shape) -> (f64, Method) {
    let (total, widest) =
        (shape.right_digits.iter().sum::<usize>(), shape.right_digits.iter().copied().max().unwrap_or(0));
    let schoolbook =
        (total * shape.left_digits) as f64 * (padded(shape.nrows) * (shape.depth + 12)) as f64 / 22.0;
    let mut best = (schoolbook, Method::Schoolbook);
    if shape.left_digits.min(widest) >= FEWEST_MODULAR_DIGITS && schoolbook > TABLE_NANOS {
        best =
            modular_candidates(shape).fold(best, |best, found| if found.0 < best.0 { found } else { best });
    }
    if shape.left_digits.min(widest) >= FEWEST_DIGITS {
        let limbs = |digits: usize| digits * DIGIT_BITS as usize / 64 + 1;
        let for_column = |&digits: &usize| {
            let converting = 3.0 * (digits + shape.left_digits) as f64 + 100.0;
            shape.depth as f64 * multiplication_nanos(limbs(shape.left_digits), limbs(digits))
                + 3.0 * converting
        };
        let entrywise = shape.nrows as f64 * shape.right_digits.iter().map(for_column).sum::<f64>();
        if shape.nrows < LINE / 2 && entrywise < best.0 {
            best = (entrywise, Method::Entrywise);
        }
        for plan in candidates(shape) {
            let cost = cost(shape, &plan);
            if cost < best.0 {
                best = (cost, Method::Spectral(plan));
            }
        }
    }
    best
}

/// The ways to cut up a modular product, each with its time.
pub(super) fn modular_candidates(shape: &Shape) -> impl Iterator<Item = (f64, Method)> {
    let (left, widest) = (shape.left_digits, shape.right_digits.iter().copied().max().unwrap_or(0));
    let evenly = move |most: usize, all: usize| all.div_ceil(all.div_ceil(most.max(1)).max(1));
    let whole = [widest, 3 * left, 3 * left / 2, 2 * left / 3].map(|most| Cut {
        chunk: evenly(most, widest),
        left_chunks: 1,
        piece: 1,
    });
    let chunked =
        [9, 13, 19, 26, 36, 48].into_iter().filter(move |&most| most < left).flat_map(move |most| {
            let chunk = evenly(most, left);
            let (left_chunks, right_chunks) = (left.div_ceil(chunk), widest.div_ceil(chunk));
            let room = (MOST_POINTS + 1).saturating_sub(left_chunks);
            [left_chunks, 2 * left_chunks, 4 * left_chunks].map(|most| Cut {
                chunk,
                left_chunks,
                piece: evenly(most.min(room), right_chunks),
            })
        });
    let cuts = whole.into_iter().chain(chunked).filter(move |cut| left > 0 && cut.chunk * cut.piece > 0);
    cuts.filter_map(move |cut| Some((modular_cost(shape, cut, widest)?, Method::Modular(cut))))
}

/// `None` if the cut is beyond the tables.
fn modular_cost(shape: &Shape, cut: Cut, widest: usize) -> Option<f64> {
    let (width, depth, points) = (padded(shape.nrows), shape.depth, cut.points());
    // No prime falls short of its bits by more than this.
    let prime_bits = f64::from(Primes::bits_for_depth(depth)?) - 1.0 / 64.0;
    let primes = (cut.bits(shape.left_digits, widest, depth) as f64 / prime_bits).ceil() as usize;
    let (left_chunk, right_chunk) = (cut.left_chunk(shape.left_digits), cut.chunk.min(widest));
    if primes > MOST_PRIMES || left_chunk.max(right_chunk) > MOST_DIGITS || points > MOST_POINTS {
        return None;
    }
    let (mut chunks, mut pieces, mut found) = (0, 0, 0);
    for own in
        shape.right_digits.iter().filter(|&&digits| digits > 0).map(|digits| digits.div_ceil(cut.chunk))
    {
        (chunks, pieces, found) =
            (chunks + own, pieces + own.div_ceil(cut.piece), found + own + cut.left_chunks - 1);
    }
    // In multiplications for each prime. A pass over the entries is worth about 12, and a call 3,000.
    let evaluation = |terms: usize| if points > 1 { points * (terms + 12) } else { 0 };
    let for_left = depth * width * (cut.left_chunks * (left_chunk + 24) + evaluation(cut.left_chunks));
    let for_right = padded(depth) * (chunks * (right_chunk + 24) + pieces * evaluation(cut.piece));
    let for_product = width * (pieces * (points * (depth + 12) + evaluation(points)) + found * (primes + 36));
    let calls = 3000 * (points * pieces.div_ceil(24) + 6)
        + 150 * points * points
        + 500 * (depth + shape.right_digits.len());
    Some((primes * (for_left + for_right + for_product + calls)) as f64 / 20.0)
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
    // Spectra that outgrow the caches are read from memory, and with few rows the products are mostly overhead.
    let bytes = (plan.lines * shape.depth * plan.points * 2 * LINE * size_of::<f64>()) as f64;
    let slowdown =
        1.1 + 0.6 * (bytes / CACHE_BYTES).min(1.0) + if shape.nrows < LINE / 2 { 1.0 } else { 0.0 };
    (shape.left_digits.div_ceil(plan.left_digits) * plan.points) as f64 * per_point * slowdown + 5000.0
}
