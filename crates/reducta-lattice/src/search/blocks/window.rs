//! A few consecutive vectors, projected, in doubles: swaps, insertions and LLL with deep insertions.
//!
//! It keeps μ and the |b*ᵢ|², so a swap is a Givens rotation without a square root. Every step is an
//! elementary one with an integer multiple, so the transform is unimodular unless an entry was rounded,
//! which a running maximum would show. Deep insertions follow Schnorr and Euchner (1994).

use std::ops::Range;

use reducta_arith::exact::BOUND_LIMIT;
use reducta_arith::float::Mat;
use reducta_arith::simd::{LINE, Lanes, Line, max_abs, mul_add};
use reducta_arith::{Control, Stop, vectorize};

use crate::gso::Swap;

/// While all entries of the transform stay below this, no product or sum on the way was rounded: each
/// product is the difference of two entries.
const EXACT: f64 = BOUND_LIMIT / 2.0;
/// The |μ| at which a row is size-reduced in the course of LLL.
/// An untuned estimate, which affects the BKZ benchmark.
const MOST_COEFFICIENT: f64 = 8.0;
/// A |μ| that rounding alone cannot push to and fro.
const HALF: f64 = 0.501;
/// The insertions between two looks at the clock.
/// An untuned estimate, which affects only how soon a stop is heard.
const POLL: u32 = 1 << 12;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Aligned(Line);

pub(super) struct Window<'a> {
    pub control: &'a Control,
    /// The lines in a row of `mu` or `transform`.
    lines: usize,
    /// Lower triangular, with ones on the diagonal.
    mu: Vec<Aligned>,
    /// |b*ᵢ|².
    pub norms: Vec<f64>,
    /// Vector i is row `slots[i]`.
    transform: Vec<Aligned>,
    slots: Vec<usize>,
    /// The greatest entry that the transform has had, by lane.
    largest: Line,
    /// Whether any b* has changed.
    pub changed: bool,
}

/// target −= multiple·source. Returns the greater of `most` and the sizes of the results, by lane.
#[inline(always)]
fn subtract_lines<S: Lanes>(
    s: S,
    target: &mut [Aligned],
    multiple: f64,
    source: &[Aligned],
    most: Line,
) -> Line {
    let mut most = most;
    for (target, source) in target.iter_mut().zip(source) {
        target.0 = mul_add(s, [-multiple; LINE], source.0, target.0);
        most = max_abs(s, most, target.0);
    }
    most
}

impl<'a> Window<'a> {
    /// The columns `range` of an upper triangular factor, projected away from those before.
    pub fn new(factor: &Mat, range: Range<usize>, control: &'a Control) -> Self {
        let (n, lines) = (range.len(), range.len().div_ceil(LINE));
        let mut mu = vec![Aligned([0.0; LINE]); n * lines];
        let mut transform = mu.clone();
        for j in 0..n {
            let row = &factor.row(range.start + j)[range.start + j..range.end];
            let scale = 1.0 / row[0];
            for (i, x) in (j..).zip(row) {
                mu[i * lines + j / LINE].0[j % LINE] = x * scale;
            }
            mu[j * lines + j / LINE].0[j % LINE] = 1.0;
            transform[j * lines + j / LINE].0[j % LINE] = 1.0;
        }
        let norms = range.map(|k| factor[(k, k)] * factor[(k, k)]).collect();
        let slots = (0..n).collect();
        Self { control, lines, mu, norms, transform, slots, largest: [1.0; LINE], changed: false }
    }

    /// Column i gives new vector i in terms of the old ones, unless an entry may have been rounded.
    /// See "Exact transforms" in docs/proofs.md.
    pub fn transform(&self) -> Option<Mat> {
        let n = self.norms.len();
        let is_exact = self.largest.iter().all(|&x| x < EXACT)
            && self.transform.iter().all(|line| line.0.iter().all(|x| x.abs() < EXACT));
        is_exact.then(|| {
            Mat::from_fn(n, n, |j, i| self.transform[self.slots[i] * self.lines + j / LINE].0[j % LINE])
        })
    }

    /// μ within `block`.
    pub fn coefficients(&self, block: Range<usize>) -> Mat {
        let mut mu = Mat::zeros(block.len(), block.len());
        for i in 1..block.len() {
            for (j, x) in mu.row_mut(i)[..i].iter_mut().enumerate() {
                *x = self.mu(block.start + i, block.start + j);
            }
        }
        mu
    }

    #[inline(always)]
    fn mu(&self, i: usize, j: usize) -> f64 {
        self.mu[i * self.lines + j / LINE].0[j % LINE]
    }

    /// bᵢ ← bᵢ − multiple·bⱼ. Returns whether that left a large μ.
    #[inline(always)]
    fn subtract<S: Lanes>(&mut self, s: S, i: usize, j: usize, multiple: f64) -> bool {
        let lines = self.lines;
        let (before, row) = self.mu.split_at_mut(i * lines);
        let most = subtract_lines(s, row, multiple, &before[j * lines..][..=j / LINE], [0.0; LINE]);
        let rows = [self.slots[i], self.slots[j]].map(|slot| slot * lines..(slot + 1) * lines);
        let [target, source] = self.transform.get_disjoint_mut(rows).expect("slots differ");
        self.largest = subtract_lines(s, target, multiple, source, self.largest);
        most.iter().fold(false, |is_large, &x| is_large | (x > MOST_COEFFICIENT))
    }

    /// Size-reduces vector `i` against those from `first` on. Returns whether that left a large μ.
    #[inline(always)]
    fn reduce_row<S: Lanes>(&mut self, s: S, i: usize, first: usize) -> bool {
        let mut is_large = false;
        for j in (first..i).rev() {
            let mu = self.mu(i, j);
            if mu.abs() > HALF {
                is_large = self.subtract(s, i, j, mu.round_ties_even());
            }
        }
        is_large
    }

    /// Exchanges vectors k − 1 and k.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        let swap = Swap::new([self.norms[k - 1], self.norms[k]], self.mu(k, k - 1));
        [self.norms[k - 1], self.norms[k]] = swap.norms;
        self.slots.swap(k - 1, k);
        let (left, right) = (((k - 1) / LINE, (k - 1) % LINE), (k / LINE, k % LINE));
        let (first, rest) = self.mu[(k - 1) * self.lines..].split_at_mut(self.lines);
        let (second, below) = rest.split_at_mut(self.lines);
        for (first, second) in first[..=left.0].iter_mut().zip(second.iter_mut()) {
            (*first, *second) = (*second, *first);
        }
        (first[left.0].0[left.1], first[right.0].0[right.1]) = (1.0, 0.0);
        (second[left.0].0[left.1], second[right.0].0[right.1]) = (swap.mu, 1.0);
        for row in below.chunks_exact_mut(self.lines) {
            let (p, q) = (row[left.0].0[left.1], row[right.0].0[right.1]);
            (row[left.0].0[left.1], row[right.0].0[right.1]) = swap.rotate(p, q);
        }
        self.changed = true;
    }

    /// Size-reduces the vectors in `range` against all before them.
    pub fn size_reduce(&mut self, range: Range<usize>) {
        vectorize!(self.control.simd(), |s| {
            for i in range {
                self.reduce_row(s, i, 0);
            }
        });
    }

    /// LLL on `range`, moving a vector up to `depth` places at once. A depth of 1 is plain LLL.
    pub fn lll(&mut self, range: Range<usize>, depth: usize, delta: f64) -> Result<(), Stop> {
        vectorize!(self.control.simd(), |s| {
            let (mut k, mut insertions) = (range.start + 1, 0u32);
            while k < range.end {
                let first = k.saturating_sub(depth).max(range.start);
                if self.reduce_row(s, k, first) {
                    self.reduce_row(s, k, 0);
                }
                let (mut projected, mut place) = (self.norms[k], k);
                for i in (first..k).rev() {
                    projected += self.mu(k, i) * self.mu(k, i) * self.norms[i];
                    place = if projected < delta * self.norms[i] { i } else { place };
                }
                if place == k {
                    k += 1;
                    continue;
                }
                for i in (place + 1..=k).rev() {
                    self.swap(i);
                }
                k = place.max(range.start + 1);
                insertions = insertions.wrapping_add(1);
                if insertions.is_multiple_of(POLL) {
                    self.control.check()?;
                }
            }
            Ok(())
        })
    }

    /// Makes Σ xᵢ·b_(start+i), over the gcd of the integers xᵢ, vector `start`, by Euclid's algorithm.
    pub fn insert(&mut self, start: usize, x: &mut [f64]) {
        vectorize!(self.control.simd(), |s| {
            for i in (1..x.len()).rev() {
                while x[i] != 0.0 {
                    let quotient = (x[i - 1] / x[i]).round_ties_even();
                    if quotient != 0.0 {
                        self.subtract(s, start + i, start + i - 1, -quotient);
                    }
                    self.swap(start + i);
                    (x[i - 1], x[i]) = (x[i], x[i - 1] - quotient * x[i]);
                }
            }
            self.reduce_row(s, start, 0);
        });
    }
}
