//! LLL on a triangular factor of any rank, in doubles, by sweeps over windows.
//!
//! A window is a run of consecutive vectors, projected away from those before it. A sweep reduces
//! disjoint windows in parallel, each by the same method, and applies their transforms as products.
//! For the next sweep the boundaries shift by half a window. Seysen's reduction runs when the
//! entries have grown. Follows Ducas, Pulles and Stevens (2025).
//!
//! Rounding a well-conditioned factor only distorts space a little, but between two runs of Seysen's
//! reduction the factor is ill conditioned, and its errors are amplified. So the last well-conditioned
//! factor is kept as an anchor, and the next is computed from it by one accurate product.

use std::ops::Range;

use reducta_arith::float::{Mat, product, triangularize};
use reducta_arith::parallel::{join, map_indices};
use reducta_arith::simd::{LINE, Simd};
use reducta_arith::{Control, vectorize};

use super::Reduced;
use super::kernel::{self, KERNEL_RANK};
use crate::gso::products::{accurate_product, exact_product, largest};
use crate::gso::seysen;

/// Up to this rank the windows are narrow, and go straight to the base case. Above it they are wide, and
/// are swept themselves.
/// Tuned on challenge-200, qary-256 and qary-512.
const FLAT_RANK: usize = 200;
const NARROW_WINDOW: usize = KERNEL_RANK;
const WIDE_WINDOW: usize = 128;
/// The sweeps of a wide window. Finishing it would be wasted, as its neighbours soon upset it.
/// An untuned estimate, which affects qary-512 and qary-1024.
const INNER_SWEEPS: usize = 8;
/// The entries of its transform at which a wide window ends sooner. With more, Seysen's reduction of all the windows
/// can fail in doubles, as it did on q-ary bases of rank 700.
const INNER_ENTRY: f64 = (1 << 12) as f64;
/// The |μ| above which Seysen's reduction runs.
/// An untuned estimate, which affects qary-512 and qary-1024.
const MOST_COEFFICIENT: f64 = (1 << 8) as f64;
/// The spread of a window's profile above which its transform is applied accurately.
/// An untuned estimate, which affects qary-512 and qary-1024.
const STEEP: f64 = (1 << 12) as f64;
/// The amplification of rounding errors above which the factor is computed anew from the anchor.
/// An untuned estimate, which affects qary-512 and qary-1024.
const MOST_NOISE: f64 = (1 << 30) as f64;

/// How far to reduce.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    pub delta: f64,
    /// The most sweeps.
    pub sweeps: usize,
    /// No sweep follows once the transform has a greater entry.
    pub entry: f64,
    /// Whether the certificate comes next.
    pub is_last: bool,
}

struct Sweeper<'a> {
    control: &'a Control,
    /// The last well-conditioned factor, and the transform that led to it; `None` is the identity.
    anchor: Mat,
    total: Option<Mat>,
    /// The inverse of the anchor, if it is at hand.
    inverse: Option<Mat>,
    /// The current factor and the transform from the anchor to it, unless it is the anchor.
    current: Option<(Mat, Mat)>,
}

/// Reduces the columns of the upper triangular `factor`, and returns the inverse of the new factor too,
/// if it is at hand. A stop only ends the work early.
pub(super) fn reduce(factor: Mat, effort: Effort, control: &Control) -> (Reduced, Option<Mat>) {
    let n = factor.ncols();
    let mut sweeper = Sweeper { control, anchor: factor, total: None, inverse: None, current: None };
    let mut settled = if n <= KERNEL_RANK {
        let reduced = base_case(&sweeper.anchor, effort.delta, control.simd());
        sweeper.current = Some((reduced.factor, reduced.transform));
        reduced.settled
    } else {
        sweeper.sweep_until_reduced(effort)
    };
    if sweeper.current.is_some() || sweeper.total.is_none() {
        settled &= sweeper.condition();
    }
    let Sweeper { anchor, total, inverse, .. } = sweeper;
    (Reduced { factor: anchor, transform: total.unwrap_or_else(|| Mat::identity(n)), settled }, inverse)
}

fn base_case(factor: &Mat, delta: f64, simd: Simd) -> Reduced {
    let mut reduced = kernel::reduce(simd, factor, delta);
    if !reduced.settled {
        // It gave up halfway through a row, which only its transform survives.
        reduced.factor = recomputed(simd, factor.clone(), &reduced.transform);
    }
    reduced
}

/// The triangular factor of factor·transform, accurately.
fn recomputed(simd: Simd, factor: Mat, transform: &Mat) -> Mat {
    let mut factor = accurate_product(simd, factor, transform);
    restore_triangle(simd, &mut factor, 0..transform.ncols());
    factor
}

fn restore_triangle(simd: Simd, factor: &mut Mat, rows: Range<usize>) {
    triangularize(factor, rows, &Control::new().with_simd(simd)).expect("nothing can stop it");
}

impl Sweeper<'_> {
    fn factor(&self) -> &Mat {
        self.current.as_ref().map_or(&self.anchor, |(factor, _)| factor)
    }

    /// Returns whether no swap is left.
    fn sweep_until_reduced(&mut self, effort: Effort) -> bool {
        let n = self.anchor.ncols();
        let width = if n <= FLAT_RANK { NARROW_WINDOW } else { WIDE_WINDOW };
        let inner = Effort { sweeps: INNER_SWEEPS, entry: INNER_ENTRY, ..effort };
        let is_unreduced = |factor: &Mat, window: &Range<usize>| {
            (window.start + 1..window.end).any(|k| violates(factor, k, effort.delta))
        };
        for layout in layouts(n, width).iter().cycle().take(effort.sweeps) {
            if !is_unreduced(self.factor(), &(0..n)) {
                return true;
            }
            let windows: Vec<Range<usize>> =
                layout.iter().filter(|window| is_unreduced(self.factor(), window)).cloned().collect();
            if windows.is_empty() {
                continue;
            }
            if self.control.check().is_err() || !self.sweep(&windows, inner) {
                return false;
            }
            let simd = self.control.simd();
            let has_room = |total: &Mat| effort.entry.is_infinite() || largest(simd, total) <= effort.entry;
            if largest_coefficient(simd, self.factor()) > MOST_COEFFICIENT
                && !(self.condition() && self.total.as_ref().is_none_or(has_room))
            {
                return false;
            }
        }
        false
    }

    /// Reduces each window. Returns false if the transform had no room for one.
    fn sweep(&mut self, windows: &[Range<usize>], effort: Effort) -> bool {
        let (control, simd, n) = (self.control, self.control.simd(), self.anchor.ncols());
        let is_first = self.current.is_none();
        let (factor, pending) = self.current.get_or_insert_with(|| (self.anchor.clone(), Mat::identity(n)));
        let work = windows.iter().map(|window| window.len().pow(2) * (n + 100) / 4).sum();
        let results = map_indices(windows.len(), work, |w| {
            let window = || windows[w].clone();
            let block = factor.block(window(), window()).to_mat();
            let is_steep = spread(&block) > STEEP;
            let local = if window().len() <= KERNEL_RANK {
                base_case(&block, effort.delta, simd)
            } else {
                reduce(block, effort, control).0
            };
            let columns = factor.block(0..window().end, window());
            let columns = if is_steep {
                accurate_product(simd, columns.to_mat(), &local.transform)
            } else {
                product(simd, columns, local.transform.view())
            };
            if is_first {
                return Some((columns, window().start, local.transform));
            }
            Some((columns, 0, exact_product(simd, pending, window(), &local.transform)?))
        });
        for (window, result) in windows.iter().zip(&results) {
            if let Some((columns, first_row, transform)) = result {
                factor.paste(0, window.start, columns.view());
                pending.paste(*first_row, window.start, transform.view());
            }
        }
        let strips = map_indices(windows.len(), work / 2, |w| {
            let mut strip = factor.block(windows[w].clone(), windows[w].start..n).to_mat();
            restore_triangle(simd, &mut strip, 0..windows[w].len());
            strip
        });
        for (window, strip) in windows.iter().zip(strips) {
            factor.paste(window.start, window.start, strip.view());
        }
        results.iter().all(Option::is_some)
    }

    /// Applies Seysen's reduction and makes the result the anchor. Returns false if the transform had
    /// no room for all of that; the anchor is then as far along as there was room for.
    fn condition(&mut self) -> bool {
        let (simd, n) = (self.control.simd(), self.anchor.ncols());
        let (mut factor, pending) = self
            .current
            .take()
            .map_or_else(|| (self.anchor.clone(), None), |(factor, pending)| (factor, Some(pending)));
        let seysen = seysen::reduce(simd, &mut factor);
        let multiples = largest(simd, &seysen.transform);
        let (pending, growth, is_conditioned) = match pending {
            None => (seysen.transform, 1.0, true),
            Some(pending) => match exact_product(simd, &pending, 0..n, &seysen.transform) {
                Some(both) => (both, largest(simd, &pending), true),
                None if self.total.is_none() => (pending, f64::INFINITY, false),
                None => return false,
            },
        };
        let is_noisy = growth * multiples * spread(&factor) >= MOST_NOISE;
        let (total, fresh) = join(
            if is_noisy { n * n * n / 20 } else { 0 },
            || self.total.as_ref().map(|total| exact_product(simd, total, 0..n, &pending)),
            || is_noisy.then(|| recomputed(simd, self.anchor.clone(), &pending)),
        );
        if matches!(total, Some(None)) {
            return false;
        }
        (self.anchor, self.inverse) = fresh.map_or((factor, Some(seysen.inverse)), |fresh| (fresh, None));
        self.total = total.flatten().or(Some(pending));
        is_conditioned
    }
}

/// Windows of at most `width` that cover 0..n, and the windows from each middle to the next.
fn layouts(n: usize, width: usize) -> [Vec<Range<usize>>; 2] {
    let (lines, count) = (n.div_ceil(LINE), n.div_ceil(width).max(2));
    let boundary = |half: usize| n.min((half * lines + count) / (2 * count) * LINE);
    [0, 1].map(|shift| {
        (0..count - shift).map(|i| boundary(2 * i + shift)..boundary(2 * i + shift + 2)).collect()
    })
}

/// Whether the base case would swap k − 1 and k. It is a little more lenient, so that rounding
/// cannot make the two disagree for ever.
fn violates(factor: &Mat, k: usize, delta: f64) -> bool {
    let (coefficient, ratio) =
        (factor[(k - 1, k)] / factor[(k - 1, k - 1)], factor[(k, k)] / factor[(k - 1, k - 1)]);
    ratio * ratio + (coefficient - coefficient.round_ties_even()).powi(2) < delta - (1.0 - delta) / 64.0
}

/// The greatest |μ|.
pub(crate) fn largest_coefficient(simd: Simd, factor: &Mat) -> f64 {
    vectorize!(simd, |_| {
        let mut most: f64 = 0.0;
        for j in 0..factor.ncols() {
            let bits = factor.lines(j)[j / LINE..]
                .as_flattened()
                .iter()
                .fold(0, |most, x| most.max(x.abs().to_bits()));
            most = most.max(f64::from_bits(bits) / factor[(j, j)].abs());
        }
        most
    })
}

/// The ratio of the longest b* to the shortest.
fn spread(factor: &Mat) -> f64 {
    let lengths = (0..factor.ncols()).map(|k| factor[(k, k)].abs());
    lengths.clone().fold(0.0, f64::max) / lengths.fold(f64::INFINITY, f64::min)
}
