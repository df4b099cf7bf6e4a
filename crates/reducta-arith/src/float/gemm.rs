//! Products of double matrices.
//!
//! Each entry is a plain sum of products, in a fixed order. So integer products are exact while the
//! sum of their sizes is at most 2^53, the error is at most γ·|A||B| for [`roundings`] of them, and the result
//! does not depend on the threads. Runs of zeros at the ends of a strip are skipped, which halves the
//! cost for a triangular factor. The kernel is our own because the caller picks its instruction set,
//! and because most calls are too small to pay for packing.
#![allow(unsafe_code)]

use std::ops::Range;

use super::{Mat, View, ViewMut};
use crate::simd::{LINE, Lanes, Simd, Unaligned, lanewise, padded};
use crate::{parallel, vectorize};

/// The multiplications in a nanosecond, roughly.
const SPEED: usize = 20;
/// The rows for which it pays to give a thread a second share. Tuned on qary-512.
const LEAST_SHARE: usize = 48;
/// The depth at which a strip of the right factor, of 256 bytes a row, fills a first-level cache of 32 KiB.
/// It is not tuned, and it sets the [`roundings`].
const DEPTH: usize = 112;
/// The rows of the left factor that are swept for each strip. An untuned estimate, which affects the high
/// ranks of `bench/lll.py`.
const HEIGHT: usize = 192;

/// What [`gemm`] does with the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    /// target = product.
    Set,
    /// target += product.
    Add,
    /// target −= product.
    Subtract,
}

/// The most roundings that one term of a product of this `depth` goes through in [`gemm`].
/// See "Rounding errors" in docs/proofs.md.
pub fn roundings(depth: usize) -> usize {
    depth.min(DEPTH) + depth.div_ceil(DEPTH) + 1
}

/// left·right.
pub fn product(simd: Simd, left: View<'_>, right: View<'_>) -> Mat {
    let mut target = Mat::zeros(left.nrows, right.ncols);
    gemm(simd, target.view_mut(), Update::Set, left, right);
    target
}

/// The upper half of matrixᵀ·matrix, and some entries below it.
pub fn upper_gram(simd: Simd, matrix: &Mat) -> Mat {
    const STRIP: usize = 6 * LINE;
    let (m, n) = (matrix.nrows(), matrix.ncols());
    let mut gram = Mat::zeros(n, n);
    for first in (0..n).step_by(STRIP) {
        let (rows, columns) = (first..n.min(first + STRIP), first..n);
        let (left, right) =
            (matrix.block(0..m, rows.clone()).transposed(), matrix.block(0..m, columns.clone()));
        gemm(simd, gram.block_mut(rows, columns), Update::Set, left, right);
    }
    gram
}

/// Updates `target` with left·right.
///
/// Only `left` may be transposed. The columns of `right` must end on a line or with their matrix.
pub fn gemm(simd: Simd, target: ViewMut<'_>, update: Update, left: View<'_>, right: View<'_>) {
    assert!(target.nrows == left.nrows && left.ncols == right.nrows && right.ncols == target.ncols);
    if target.nrows == 0 || target.ncols == 0 {
        return;
    }
    let work = target.nrows * target.ncols * left.ncols / SPEED;
    let threads = parallel::threads_for(work / 2);
    // Each share reads all of `right`, so they are few. Two for a thread even out a triangular factor.
    let shares = (target.nrows / LEAST_SHARE).clamp(threads, 2 * threads).min(target.nrows / 12);
    if threads < 2 || shares < 2 {
        return serial_gemm(simd, target, update, left, right);
    }
    let height = target.nrows.div_ceil(shares).next_multiple_of(6);
    let (mut parts, mut rest) = (Vec::new(), (target, left));
    while rest.0.nrows > height {
        let ((top, bottom), (upper, lower)) = (rest.0.split_rows(height), rest.1.split_rows(height));
        parts.push((top, upper));
        rest = (bottom, lower);
    }
    parts.push(rest);
    parallel::map_items(parts, work, &|(target, left)| serial_gemm(simd, target, update, left, right));
}

#[inline(never)]
fn serial_gemm(simd: Simd, target: ViewMut<'_>, update: Update, left: View<'_>, right: View<'_>) {
    vectorize!(simd, |s| blocked(s, target, update, left, right));
}

/// The registers in a row of the widest tile.
const fn most_registers<S: Lanes>() -> usize {
    if S::REGISTER_COUNT >= 32 { 4 } else { 2 }
}

/// Whether rows of whole lines ever need a tile of so many `registers`. No other tile is compiled.
const fn occurs<S: Lanes>(registers: usize) -> bool {
    let most = most_registers::<S>();
    registers == most || registers < most && (registers * S::F64_LANES).is_multiple_of(LINE)
}

#[inline(always)]
fn blocked<S: Lanes>(s: S, mut target: ViewMut<'_>, update: Update, left: View<'_>, right: View<'_>) {
    let (m, n, k) = (target.nrows, padded(target.ncols), left.ncols);
    assert!((m - 1) * target.stride + n <= target.data.len());
    if k > 0 {
        assert!((m - 1) * left.row_step + (k - 1) * left.column_step < left.data.len());
        assert!(right.column_step == 1 && (k - 1) * right.row_step + n <= right.data.len());
    }
    let widest = S::F64_LANES * most_registers::<S>();
    let slices = k.div_ceil(DEPTH).max(1);
    for slice in 0..slices {
        let depth = slice * k / slices..(slice + 1) * k / slices;
        let update = if slice > 0 && update == Update::Set { Update::Add } else { update };
        for top in (0..m).step_by(HEIGHT) {
            // Each tile: its first row, its height, and where its rows of `left` are not all zero.
            let mut tiles = [(0, 0, 0, 0); HEIGHT / 6 + 2];
            let (mut count, mut i, end) = (0, top, m.min(top + HEIGHT));
            while i < end {
                let height = match end - i {
                    4 | 5 | 8 => 4,
                    2 | 3 => 2,
                    1 => 1,
                    _ => 6,
                };
                let live = live_columns(left, i..i + height, depth.clone());
                tiles[count] = (i, height, live.start, live.end);
                (count, i) = (count + 1, i + height);
            }
            let mut j = 0;
            while j < n {
                // Five registers go as three and two: a strip of one would be bound by its loads.
                let width =
                    if n - j == widest + LINE && widest == 4 * LINE { 3 * LINE } else { widest.min(n - j) };
                let strip = trim(
                    depth.clone(),
                    #[inline(always)]
                    |p| {
                        right.data[p * right.row_step + j..][..width]
                            .iter()
                            .fold(0, |any, x| any | x.to_bits() << 1)
                            == 0
                    },
                );
                for &(i, height, start, end) in &tiles[..count] {
                    let live = start.max(strip.start)..end.min(strip.end);
                    if live.is_empty() && update != Update::Set {
                        continue;
                    }
                    macro_rules! tile {
                        ($($height:literal $registers:literal),*) => {
                            match (height, width / S::F64_LANES) {
                                // SAFETY: the tile lies inside m × n and `live` inside 0..k, and the
                                // assertions above put all such indices inside the three slices.
                                $(($height, $registers) if const { occurs::<S>($registers) } => unsafe {
                                    tile::<S, $height, $registers>(s, &mut target, update, left, right, (i, j), live)
                                },)*
                                _ => unreachable!("every shape of tile is listed"),
                            }
                        };
                    }
                    tile!(6 4, 6 3, 6 2, 6 1, 4 4, 4 3, 4 2, 4 1, 2 4, 2 3, 2 2, 2 1, 1 4, 1 3, 1 2, 1 1);
                }
                j += width;
            }
        }
    }
}

/// `columns`, less those at both ends in which these `rows` are zero.
#[inline(always)]
fn live_columns(matrix: View<'_>, rows: Range<usize>, mut columns: Range<usize>) -> Range<usize> {
    let is_zero = |p: usize| rows.clone().fold(0, |any, i| any | matrix.at(i, p).to_bits()) << 1 == 0;
    if columns.is_empty() || !(is_zero(columns.start) || is_zero(columns.end - 1)) {
        return columns;
    }
    if matrix.column_step == 1 {
        let are_zero = |first: usize| {
            let mut any = [0; LINE];
            for i in rows.clone() {
                let line = &matrix.data[i * matrix.row_step + first..][..LINE];
                any = lanewise(|lane| any[lane] | line[lane].to_bits());
            }
            any.iter().fold(0, |any, bits| any | bits) << 1 == 0
        };
        while columns.len() >= LINE && are_zero(columns.start) {
            columns.start += LINE;
        }
        while columns.len() >= LINE && are_zero(columns.end - LINE) {
            columns.end -= LINE;
        }
    }
    trim(columns, is_zero)
}

#[inline(always)]
fn trim(mut range: Range<usize>, is_zero: impl Fn(usize) -> bool) -> Range<usize> {
    while !range.is_empty() && is_zero(range.start) {
        range.start += 1;
    }
    while !range.is_empty() && is_zero(range.end - 1) {
        range.end -= 1;
    }
    range
}

/// Updates `ROWS` rows of `REGISTERS` registers at (i, j), with the terms in `depth`.
///
/// # Safety
/// All of those indices must lie inside the three slices.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
unsafe fn tile<S: Lanes, const ROWS: usize, const REGISTERS: usize>(
    s: S,
    target: &mut ViewMut<'_>,
    update: Update,
    left: View<'_>,
    right: View<'_>,
    (i, j): (usize, usize),
    depth: Range<usize>,
) {
    let mut sums = [[s.splat_f64s(0.0); REGISTERS]; ROWS];
    // SAFETY: the caller's promise.
    unsafe {
        let corner = target.data.as_mut_ptr().add(i * target.stride + j);
        // The target's lines are far apart, so the processor does not fetch them ahead by itself.
        #[cfg(target_arch = "x86_64")]
        for r in 0..ROWS {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            for at in (0..REGISTERS * S::F64_LANES).step_by(LINE) {
                _mm_prefetch::<_MM_HINT_T0>(corner.add(r.wrapping_mul(target.stride)).add(at).cast());
            }
        }
        // The caller has checked these indices, and a check for overflow in this loop would crowd out the sums.
        for p in depth {
            let row = right.data.as_ptr().add(p.wrapping_mul(right.row_step)).add(j);
            let factors = row.cast::<Unaligned<[S::f64s; REGISTERS]>>().read().0;
            let column =
                left.data.as_ptr().add(i.wrapping_mul(left.row_step)).add(p.wrapping_mul(left.column_step));
            for r in 0..ROWS {
                let x = s.splat_f64s(column.add(r.wrapping_mul(left.row_step)).read());
                for c in 0..REGISTERS {
                    sums[r][c] = s.mul_add_e_f64s(x, factors[c], sums[r][c]);
                }
            }
        }
        let sign = s.splat_f64s(if update == Update::Subtract { -1.0 } else { 1.0 });
        for r in 0..ROWS {
            let row = corner.add(r.wrapping_mul(target.stride)).cast::<Unaligned<S::f64s>>();
            for c in 0..REGISTERS {
                let sum = sums[r][c];
                let value = if update == Update::Set {
                    sum
                } else {
                    s.mul_add_e_f64s(sign, sum, row.add(c).read().0)
                };
                row.add(c).write(Unaligned(value));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn matches_the_naive_product_at_every_level() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for simd in Simd::available() {
            for round in 0..60 {
                let most = if round % 10 == 0 { 260 } else { 45 };
                let [m, k, n] = [(); 3].map(|()| rng.random_range(0..most));
                let mut random = |rows, columns, triangular: bool| {
                    Mat::from_fn(rows, columns, |i, j| {
                        if triangular && j < i { 0.0 } else { f64::from(rng.random_range(-99..99)) }
                    })
                };
                let (a, b, start) =
                    (random(k, m, round % 2 == 0), random(k, n, round % 4 < 2), random(m, n, false));
                let upright = a.view().transposed().to_mat();
                for (update, keep, sign) in
                    [(Update::Set, 0.0, 1.0), (Update::Add, 1.0, 1.0), (Update::Subtract, 1.0, -1.0)]
                {
                    let mut c = start.clone();
                    let left = if round % 3 == 0 { a.view().transposed() } else { upright.view() };
                    gemm(simd, c.view_mut(), update, left, b.view());
                    for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
                        let sum: f64 = (0..k).map(|p| a[(p, i)] * b[(p, j)]).sum();
                        assert_eq!(
                            c[(i, j)],
                            keep * start[(i, j)] + sign * sum,
                            "{} {m} {k} {n}",
                            simd.name()
                        );
                    }
                }
            }
        }
    }
}
