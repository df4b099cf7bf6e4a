//! LLL on a triangular factor of any rank, in doubles, by sweeps over windows.
//!
//! Disjoint windows are reduced in parallel, each by the same method, and their transforms are applied
//! as products. Then the boundaries shift by half a window. Seysen's reduction runs when the entries
//! have grown. Follows Ducas, Pulles and Stevens (2025).

use std::ops::Range;

use reducta_arith::float::{Mat, Update, exponent, gemm, ldexp, product, triangularize};
use reducta_arith::parallel::map_indices;
use reducta_arith::simd::{LINE, ROUNDER, Simd};
use reducta_arith::{Control, vectorize};

use super::{Reduced, kernel, seysen};

/// Half the range of exact integers, which leaves room for the rounding of the bounds themselves.
const EXACT_LIMIT: f64 = (1u64 << 52) as f64;

/// How far to reduce.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    pub delta: f64,
    /// The most sweeps.
    pub sweeps: usize,
}

/// Reduces the columns of the upper triangular `factor`. A stop only ends the work early.
pub(super) fn reduce(factor: Mat, effort: Effort, control: &Control) -> Reduced {
    let n = factor.ncols();
    if n <= crate::tune!("KERNEL", 64.0) as usize {
        let mut reduced = kernel::reduce(control.simd(), &factor, effort.delta);
        if !reduced.settled {
            // It gave up halfway through a row, which only its transform survives.
            crate::count(13, 1);
            reduced.factor = accurate_product(control.simd(), factor.view().to_mat(), &reduced.transform);
            triangularize(&mut reduced.factor, 0..n, &Control::new().with_simd(control.simd()))
                .expect("nothing can stop it");
        }
        return reduced;
    }
    let mut state = Reduced { factor, transform: Mat::identity(n), settled: false };
    let width = if n <= crate::tune!("FLAT", 200.0) as usize {
        crate::tune!("WINDOW", 48.0) as usize
    } else {
        crate::tune!("WIDE", 128.0) as usize
    };
    let inner = Effort { sweeps: crate::tune!("INNER", 8.0) as usize, ..effort };
    let layouts = layouts(n, width);
    for layout in layouts.iter().cycle().take(effort.sweeps) {
        let is_unreduced = |window: &Range<usize>| {
            (window.start + 1..window.end).any(|k| violates(&state.factor, k, effort.delta))
        };
        if !is_unreduced(&(0..n)) {
            state.settled = true;
            break;
        }
        let windows: Vec<Range<usize>> =
            layout.iter().filter(|window| is_unreduced(window)).cloned().collect();
        crate::count(if n > 200 { 3 } else { 4 }, 1);
        if control.check().is_err() {
            break;
        }
        let drop = drop(&state.factor);
        let Some(growth) = state.sweep(&windows, inner, control) else { break };
        let coefficient = largest_coefficient(control.simd(), &state.factor);
        if crate::tune!("TRACE", 0.0) > 1.0 {
            eprintln!("  n={n} drop {:.1} V {:.1} X {:.1}", drop.log2(), growth.log2(), coefficient.log2());
        }
        if drop * growth * coefficient > crate::tune!("LOSS", 48.0).exp2() {
            break;
        }
        if coefficient > crate::tune!("LAZY", 8.0).exp2() && state.condition(control.simd()).is_none() {
            break;
        }
    }
    state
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
pub(super) fn largest_coefficient(simd: Simd, factor: &Mat) -> f64 {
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
fn drop(factor: &Mat) -> f64 {
    let lengths = (0..factor.ncols()).map(|k| factor[(k, k)].abs());
    lengths.clone().fold(0.0, f64::max) / lengths.fold(f64::INFINITY, f64::min)
}

fn largest(simd: Simd, matrix: &Mat) -> f64 {
    vectorize!(simd, |_| matrix.column_maxima()).into_iter().fold(0.0, f64::max)
}

/// left·integers, without the error of cancellation: the leading bits of `left` are multiplied exactly.
///
/// Reduced vectors that were off by the last places of the long ones they came from would be a poor
/// measure for the long vectors that are still to be reduced against them.
fn accurate_product(simd: Simd, mut left: Mat, integers: &Mat) -> Mat {
    let bits = (53 - exponent(largest(simd, integers) * integers.nrows() as f64)).clamp(1, 50);
    let mut high = Mat::zeros(left.nrows(), left.ncols());
    vectorize!(simd, |_| {
        for i in 0..left.nrows() {
            let top =
                exponent(f64::from_bits(left.row(i).iter().fold(0, |most, x| most.max(x.abs().to_bits()))));
            let rounder = ldexp(ROUNDER, top - bits);
            for (low, high) in left.row_mut(i).iter_mut().zip(high.row_mut(i)) {
                *high = (*low + rounder) - rounder;
                *low -= *high;
            }
        }
    });
    let mut sum = product(simd, high.view(), integers.view());
    gemm(simd, sum.view_mut(), Update::Add, left.view(), integers.view());
    sum
}

/// left[.., columns]·right, if no sum on the way can be rounded.
fn exact_product(simd: Simd, left: &Mat, columns: Range<usize>, right: &Mat) -> Option<Mat> {
    let fits = vectorize!(simd, |_| {
        let mut most = vec![0; columns.len()];
        for i in 0..left.nrows() {
            for (most, x) in most.iter_mut().zip(&left.row(i)[columns.clone()]) {
                *most = x.abs().to_bits().max(*most);
            }
        }
        let mut bounds = vec![0.0; right.ncols()];
        for (j, most) in most.into_iter().enumerate() {
            for (bound, x) in bounds.iter_mut().zip(right.row(j)) {
                *bound += f64::from_bits(most) * x.abs();
            }
        }
        bounds.iter().all(|&bound| bound < EXACT_LIMIT)
    });
    fits.then(|| product(simd, left.block(0..left.nrows(), columns), right.view()))
}

impl Reduced {
    /// Reduces each window. Returns the greatest multiple used, unless the transform can take no more.
    fn sweep(&mut self, windows: &[Range<usize>], effort: Effort, control: &Control) -> Option<f64> {
        let (simd, n) = (control.simd(), self.factor.ncols());
        let work = windows
            .iter()
            .map(|window| window.len().pow(2) * (n + 100) / crate::tune!("PAR", 8.0) as usize)
            .sum();
        let results = map_indices(windows.len(), work, |w| {
            let window = || windows[w].clone();
            let block = self.factor.block(window(), window()).to_mat();
            let is_steep = drop(&block) > crate::tune!("STEEP", 12.0).exp2();
            let mut local = reduce(block, effort, control);
            if window().len() > crate::tune!("KERNEL", 64.0) as usize {
                local.condition(simd);
            }
            let transform = exact_product(simd, &self.transform, window(), &local.transform)?;
            let columns = self.factor.block(0..window().end, window());
            let factor = if is_steep {
                accurate_product(simd, columns.to_mat(), &local.transform)
            } else {
                product(simd, columns, local.transform.view())
            };
            Some((factor, transform, largest(simd, &local.transform)))
        });
        let mut growth = Some(1.0);
        for (window, result) in windows.iter().zip(&results) {
            if let Some((factor, transform, _)) = result {
                self.factor.paste(0, window.start, factor.view());
                self.transform.paste(0, window.start, transform.view());
            }
            growth = growth.zip(result.as_ref()).map(|(most, result)| f64::max(most, result.2));
        }
        let unstoppable = Control::new().with_simd(simd);
        for window in windows {
            triangularize(&mut self.factor, window.clone(), &unstoppable).expect("nothing can stop it");
        }
        growth
    }

    /// Applies Seysen's reduction and returns the inverse factor, unless the transform has no room for it.
    pub(super) fn condition(&mut self, simd: Simd) -> Option<Mat> {
        crate::count(5, 1);
        let mut factor = self.factor.clone();
        let seysen = seysen::reduce(simd, &mut factor);
        self.transform = exact_product(simd, &self.transform, 0..factor.ncols(), &seysen.transform)?;
        self.factor = factor;
        Some(seysen.inverse)
    }
}
