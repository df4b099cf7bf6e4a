//! The transform modulo one prime P, three levels at a time.
//!
//! It splits x^N − 1 down a binary tree, so the first half of a transform is the transform of half
//! the length. The last three levels run on transposed lines, and their order is left as it falls.
//! Sizes are counted in units of P: a product with a twiddle takes up to 8 and returns up to 1.
//! See "Number-theoretic transforms" in docs/proofs.md.

use reducta_arith::residues::Residues;
use reducta_arith::simd::{LINE, Lanes, Line, Simd, add, lanewise, sub};
use reducta_arith::vectorize;

use super::primes::{Prime, Twiddles};
use super::transpose::transpose;

/// The lines of a node that is finished in the first-level cache before the next is begun. They fill half
/// of 32 KiB, which is not tuned.
const CACHED_LINES: usize = 256;

/// Takes values of size at most 1, and leaves reduced ones.
pub(super) fn forward(simd: Simd, prime: &Prime, lines: &mut [Line]) {
    let (residues, table) = (prime.residues, &prime.twiddles(lines.len() * LINE)[0][..]);
    vectorize!(simd, |s| Butterflies::<_, true> { s, residues, table }.descend(lines));
}

/// N times the inverse. Takes values of size at most 1, and leaves ones of size at most 4.
pub(super) fn inverse(simd: Simd, prime: &Prime, lines: &mut [Line]) {
    let (residues, table) = (prime.residues, &prime.twiddles(lines.len() * LINE)[1][..]);
    vectorize!(simd, |s| Butterflies::<_, false> { s, residues, table }.ascend(lines));
}

#[derive(Clone, Copy)]
struct Butterflies<'a, S, const FORWARD: bool> {
    s: S,
    residues: Residues,
    table: &'a [Twiddles],
}

/// The greatest power of 8 that is at most `count`.
#[inline(always)]
fn octal_floor(count: usize) -> usize {
    1 << (count.ilog2() / 3 * 3)
}

impl<S: Lanes, const FORWARD: bool> Butterflies<'_, S, FORWARD> {
    #[inline(always)]
    fn descend(self, lines: &mut [Line]) {
        let (top, block) = (octal_floor(lines.len()), lines.len().min(CACHED_LINES));
        self.root(lines, top);
        for start in (0..lines.len()).step_by(block) {
            let mut size = top;
            while size > LINE {
                if start.is_multiple_of(size) {
                    self.level(&mut lines[start..][..size.max(block)], size, start / size);
                }
                size /= 8;
            }
            self.leaves(&mut lines[start..][..block], start / LINE);
        }
    }

    #[inline(always)]
    fn ascend(self, lines: &mut [Line]) {
        let (top, block) = (octal_floor(lines.len()), lines.len().min(CACHED_LINES));
        for start in (0..lines.len()).step_by(block) {
            self.leaves(&mut lines[start..][..block], start / LINE);
            let (mut size, end) = (8 * LINE, start + block);
            while size <= top && end.is_multiple_of(size) {
                let first = end - size.max(block);
                self.level(&mut lines[first..end], size, first / size);
                size *= 8;
            }
        }
        self.root(lines, top);
    }

    /// The one or two levels above the nodes of `size` lines. All but one of their factors are 1.
    #[inline(always)]
    fn root(self, lines: &mut [Line], size: usize) {
        if lines.len() == 2 * size {
            let (low, high) = lines.split_at_mut(size);
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = self.plain(*a, *b);
            }
        } else if lines.len() == 4 * size {
            let imaginary = [self.table[0].0[2][0]; LINE];
            for i in 0..size {
                let (mut a, mut b) = (lines[i], lines[i + size]);
                let (mut c, mut d) = (lines[i + 2 * size], lines[i + 3 * size]);
                if FORWARD {
                    ((a, c), (b, d)) = (self.plain(a, c), self.plain(b, d));
                }
                ((a, b), (c, d)) = (self.plain(a, b), self.twisted(c, d, imaginary));
                if !FORWARD {
                    ((a, c), (b, d)) = (self.plain(a, c), self.plain(b, d));
                }
                (lines[i], lines[i + size], lines[i + 2 * size], lines[i + 3 * size]) = (a, b, c, d);
            }
        }
    }

    /// Three levels below each node of `size` lines, counted from `first`.
    #[inline(always)]
    fn level(self, lines: &mut [Line], size: usize, first: usize) {
        let stride = size / 8;
        for (node, lines) in (first..).zip(lines.chunks_exact_mut(size)) {
            let twiddles = self.broadcast(node);
            for i in 0..stride {
                let x = self.eight(
                    lanewise(
                        #[inline(always)]
                        |j| lines[i + j * stride],
                    ),
                    &twiddles,
                );
                for (j, x) in x.into_iter().enumerate() {
                    lines[i + j * stride] = x;
                }
            }
        }
    }

    /// The last six levels, of the nodes of eight lines counted from `first`.
    #[inline(always)]
    fn leaves(self, lines: &mut [Line], first: usize) {
        let groups = lines.as_chunks_mut::<LINE>().0;
        // Two loops keep the chains of dependent operations short enough to overlap.
        if FORWARD {
            for (node, group) in (first..).zip(groups.iter_mut()) {
                *group = transpose(self.s, self.eight(*group, &self.broadcast(node)));
            }
            for (group, twiddles) in groups.iter_mut().zip(&self.table[first..]) {
                let x = self.eight(*group, &twiddles.0);
                for (line, x) in group.iter_mut().zip(x) {
                    *line = self.residues.reduce(self.s, x);
                }
            }
        } else {
            for (group, twiddles) in groups.iter_mut().zip(&self.table[first..]) {
                *group = transpose(self.s, self.eight(*group, &twiddles.0));
            }
            for (node, group) in (first..).zip(groups) {
                *group = self.eight(*group, &self.broadcast(node));
            }
        }
    }

    #[inline(always)]
    fn broadcast(self, node: usize) -> [Line; 7] {
        let mut twiddles = [[0.0; LINE]; 7];
        for (twiddle, line) in twiddles.iter_mut().zip(&self.table[node / LINE].0) {
            *twiddle = [line[node % LINE]; LINE];
        }
        twiddles
    }

    /// Forward, sizes up to 4 become sizes up to 3. Backward, sizes stay at most 1.
    #[inline(always)]
    fn eight(self, mut x: [Line; 8], twiddles: &[Line; 7]) -> [Line; 8] {
        macro_rules! butterflies {
            ($($i:literal $j:literal $t:literal),*) => { $((x[$i], x[$j]) = self.twisted(x[$i], x[$j], twiddles[$t]);)* };
        }
        if FORWARD {
            x[0] = self.residues.reduce(self.s, x[0]);
            butterflies!(0 4 0, 1 5 0, 2 6 0, 3 7 0, 0 2 1, 1 3 1, 4 6 2, 5 7 2, 0 1 3, 2 3 4, 4 5 5, 6 7 6);
        } else {
            butterflies!(0 1 3, 2 3 4, 4 5 5, 6 7 6, 0 2 1, 1 3 1, 4 6 2, 5 7 2, 0 4 0, 1 5 0, 2 6 0, 3 7 0);
            for x in &mut x[..4] {
                *x = self.residues.reduce(self.s, *x);
            }
        }
        x
    }

    #[inline(always)]
    fn twisted(self, a: Line, b: Line, twiddle: Line) -> (Line, Line) {
        if FORWARD {
            self.plain(a, self.residues.mul(self.s, b, twiddle))
        } else {
            let (sum, difference) = self.plain(a, b);
            (sum, self.residues.mul(self.s, difference, twiddle))
        }
    }

    #[inline(always)]
    fn plain(self, a: Line, b: Line) -> (Line, Line) {
        (add(self.s, a, b), sub(self.s, a, b))
    }
}
