//! The base case: LLL on a small triangular factor in doubles, in cache and without allocation.
//!
//! It keeps μ and the |b*ᵢ|², so that a swap is a Givens rotation without a square root. A vector is
//! reduced only against its neighbour, and only when it is swapped. Full size reduction, which
//! otherwise takes most of the time, waits until an estimate says that the entries have grown. The
//! transform is held in doubles, and a running bound stops the work before any could be rounded.
//! See "Exact transforms" in docs/proofs.md.

use reducta_arith::exact::BOUND_LIMIT;
use reducta_arith::float::Mat;
use reducta_arith::simd::{LINE, Lanes, Line, Simd, max_abs, mul_add};
use reducta_arith::vectorize;

use super::Reduced;
use crate::gso::Swap;

/// The greatest rank of the base case.
/// It is an untuned estimate, at which μ and the transform fill 64 KB. It affects knapsack-40.
pub(super) const KERNEL_RANK: usize = 64;
/// The squared size of μ at which rows are size-reduced: on the way, and when a row is first reached.
/// Untuned estimates, which affect every benchmark of LLL.
const MOST_GROWTH: f64 = (1 << 16) as f64;
const MOST_ENTRY_GROWTH: f64 = (1 << 8) as f64;
/// The rows that are size-reduced together, to hide the latency of each.
/// An untuned estimate, which affects every benchmark of LLL.
const INTERLEAVED: usize = 4;

/// Reduces the columns of the upper triangular `factor`.
pub(super) fn reduce(simd: Simd, factor: &Mat, delta: f64) -> Reduced {
    // Portable code is far longer, so it is compiled for fewer widths. The padding changes no result.
    let lines = factor.ncols().div_ceil(LINE);
    let lines = if matches!(simd.name(), "portable" | "native") { lines.next_power_of_two() } else { lines };
    macro_rules! by_width {
        ($($lines:literal)*) => {
            $(if lines <= $lines {
                return vectorize!(simd, |s| Block::<$lines>::reduce_factor(s, factor, delta));
            })*
        };
    }
    by_width!(1 2 3 4 5 6 8);
    unreachable!("the rank is at most KERNEL_RANK")
}

/// A row that starts on a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row<const LINES: usize>([Line; LINES]);

impl<const LINES: usize> Row<LINES> {
    const ZERO: Self = Self([[0.0; LINE]; LINES]);

    #[inline(always)]
    fn entries(&self) -> &[f64] {
        self.0.as_flattened()
    }

    #[inline(always)]
    fn entries_mut(&mut self) -> &mut [f64] {
        self.0.as_flattened_mut()
    }

    /// self −= multiple·other, on the first `lines` lines.
    #[inline(always)]
    fn subtract<S: Lanes>(&mut self, s: S, multiple: f64, other: &Self, lines: usize) {
        for (line, other) in self.0.iter_mut().zip(&other.0).take(lines) {
            *line = mul_add(s, [-multiple; LINE], *other, *line);
        }
    }

    #[inline(always)]
    fn largest<S: Lanes>(&self, s: S) -> f64 {
        let mut most = [0.0; LINE];
        for line in &self.0 {
            most = max_abs(s, most, *line);
        }
        f64::from_bits(most.iter().fold(0, |most, x| most.max(x.to_bits())))
    }
}

/// What is known of one vector besides its row of μ.
#[derive(Clone, Copy)]
struct Vector {
    /// |b*|².
    norm: f64,
    /// An estimate of the squared growth of its μ since it was size-reduced; 1 if it still is.
    growth: f64,
    /// A bound on the entries of its row of the transform.
    bound: f64,
    /// Where that row is stored.
    slot: usize,
}

struct Block<const LINES: usize> {
    /// Lower triangular, with ones on the diagonal.
    mu: Vec<Row<LINES>>,
    transform: Vec<Row<LINES>>,
    vectors: Vec<Vector>,
}

impl<const LINES: usize> Block<LINES> {
    #[inline(always)]
    fn reduce_factor<S: Lanes>(s: S, factor: &Mat, delta: f64) -> Reduced {
        if const { size_of::<S::f64s>() > size_of::<f64>() || LINES.is_power_of_two() } {
            Self::new(factor).reduce(s, delta)
        } else {
            unreachable!("portable widths are powers of two")
        }
    }

    #[inline(always)]
    fn new(factor: &Mat) -> Self {
        let n = factor.ncols();
        let (mut mu, mut transform) = (vec![Row::ZERO; n], vec![Row::ZERO; n]);
        let mut vectors = Vec::with_capacity(n);
        for j in 0..n {
            let scale = 1.0 / factor[(j, j)];
            for (row, x) in mu[j..].iter_mut().zip(&factor.row(j)[j..]) {
                row.entries_mut()[j] = x * scale;
            }
            mu[j].entries_mut()[j] = 1.0;
            transform[j].entries_mut()[j] = 1.0;
            vectors.push(Vector { norm: factor[(j, j)] * factor[(j, j)], growth: 1.0, bound: 1.0, slot: j });
        }
        Self { mu, transform, vectors }
    }

    #[inline(always)]
    fn reduce<S: Lanes>(mut self, s: S, delta: f64) -> Reduced {
        let n = self.mu.len();
        let settled = self.swap_until_reduced(s, delta) && self.size_reduce(s, n - 1, 1.0);
        let lengths: Vec<f64> = self.vectors.iter().map(|vector| vector.norm.sqrt()).collect();
        Reduced {
            factor: Mat::from_fn(n, n, |j, i| self.mu[i].entries()[j] * lengths[j]),
            transform: Mat::from_fn(n, n, |j, i| self.transform[self.vectors[i].slot].entries()[j]),
            settled,
        }
    }

    /// Returns false if it had to stop to keep the transform exact.
    #[inline(always)]
    fn swap_until_reduced<S: Lanes>(&mut self, s: S, delta: f64) -> bool {
        let n = self.mu.len();
        let (mut k, mut reached) = (1, 0);
        while k < n {
            if k > reached {
                // The swaps so far may have shortened the vectors that this one is measured against.
                reached = k;
                self.vectors[k].growth = self.mu[k].largest(s).powi(2) + 1.0;
                if !(self.vectors[k].growth < MOST_ENTRY_GROWTH || self.size_reduce(s, k, MOST_ENTRY_GROWTH))
                {
                    return false;
                }
            }
            let (upper, lower) = (self.vectors[k - 1], self.vectors[k]);
            let coefficient = self.mu[k].entries()[k - 1];
            let multiple = coefficient.round_ties_even();
            let swap = Swap::new([upper.norm, lower.norm], coefficient - multiple);
            let [shortened, lengthened] = swap.norms;
            if shortened >= delta * upper.norm || (shortened + upper.norm).is_nan() {
                k += 1;
                continue;
            }
            let growth = lower.growth + multiple * multiple * upper.growth;
            let bound = lower.bound + multiple.abs() * upper.bound;
            if !(growth < MOST_GROWTH && bound < BOUND_LIMIT) {
                // This leaves a multiple of zero, so the swap goes through next time.
                if !self.size_reduce(s, k, 1.0) {
                    return false;
                }
                continue;
            }
            self.vectors[k - 1] =
                Vector { norm: shortened, growth: growth.max(2.0), bound, slot: lower.slot };
            self.vectors[k] = Vector { norm: lengthened, growth: upper.growth.max(2.0), ..upper };

            let (pair, below) = self.mu[k - 1..].split_first_chunk_mut::<2>().expect("k is below n");
            let [first, second] = pair;

            for (first, second) in first.0.iter_mut().zip(&mut second.0) {
                (*first, *second) = (mul_add(s, [-multiple; LINE], *first, *second), *first);
            }
            first.entries_mut()[k - 1..=k].copy_from_slice(&[1.0, 0.0]);
            second.entries_mut()[k - 1..=k].copy_from_slice(&[swap.mu, 1.0]);
            for row in below {
                let [p, q] = row.entries_mut()[k - 1..].first_chunk_mut::<2>().expect("k is below n");
                (*p, *q) = swap.rotate(*p, *q);
                // Keeps the compiler from turning this into gathers and scatters, which are slower.
                std::hint::black_box(());
            }
            let [target, source] =
                self.transform.get_disjoint_mut([lower.slot, upper.slot]).expect("slots differ");
            target.subtract(s, multiple, source, LINES);
            k = (k - 1).max(1);
        }
        true
    }

    /// Size-reduces the rows from the first that grew more than `tolerated` up to and including `last`.
    /// Returns false if the transform would be rounded.
    #[inline(always)]
    fn size_reduce<S: Lanes>(&mut self, s: S, last: usize, tolerated: f64) -> bool {
        let mut first = (1..last).find(|&i| self.vectors[i].growth > tolerated).unwrap_or(last);
        while first <= last {
            // The last row may be far longer than the others, so it meets only reduced rows.
            let end = if first == last { last + 1 } else { last.min(first + INTERLEAVED) };
            let (reduced, group) = self.mu[..end].split_at_mut(first);
            let mut multiples = [Row::<LINES>::ZERO; INTERLEAVED];
            for j in (first..end - 1).rev() {
                let (source, rows) = group[j - first..].split_first_mut().expect("j is in the group");
                for (row, multiples) in rows.iter_mut().zip(&mut multiples[j + 1 - first..]) {
                    let multiple = row.entries()[j].round_ties_even();
                    multiples.entries_mut()[j] = multiple;
                    row.subtract(s, multiple, source, LINES);
                }
            }
            for line in (0..LINES).rev() {
                for (j, source) in reduced.iter().enumerate().skip(line * LINE).take(LINE).rev() {
                    for (row, multiples) in group.iter_mut().zip(&mut multiples) {
                        let multiple = row.entries()[j].round_ties_even();
                        multiples.entries_mut()[j] = multiple;
                        row.subtract(s, multiple, source, line + 1);
                    }
                }
            }
            // Within the group, each row met the others before they were reduced.
            for i in (first..end).rev() {
                let Vector { slot, mut bound, .. } = self.vectors[i];
                let mut row = self.transform[slot];
                for (&multiple, source) in multiples[i - first].entries().iter().zip(&self.vectors[..i]) {
                    bound += multiple.abs() * source.bound;
                    row.subtract(s, multiple, &self.transform[source.slot], LINES);
                }
                if bound >= BOUND_LIMIT || bound.is_nan() {
                    return false;
                }
                self.transform[slot] = row;
                self.vectors[i] = Vector { growth: 1.0, bound: row.largest(s), ..self.vectors[i] };
            }
            first = end;
        }
        self.vectors[0].growth = 1.0;
        self.vectors[0].bound = self.transform[self.vectors[0].slot].largest(s);
        true
    }
}
