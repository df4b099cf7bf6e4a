//! Seysen's reduction of a triangular factor, in the recursive form of Kirchner, Espitau and Fouque (2021).
//!
//! Like size reduction it leaves the b*ᵢ alone, but it keeps the dual basis short too, so the basis
//! stays well conditioned at any rank. It costs about n³/2 multiplications, nearly all in products.

use std::ops::Range;

use reducta_arith::float::{Mat, Update, gemm, product};
use reducta_arith::parallel::{join, threads_for};
use reducta_arith::simd::{LINE, Lanes, Line, Simd, lanewise, mul, mul_add, padded};
use reducta_arith::vectorize;

/// What [`reduce`] found.
pub(crate) struct Seysen {
    /// Integral and unit upper triangular, so unimodular whatever was rounded on the way.
    pub transform: Mat,
    /// The inverse of the reduced factor.
    pub inverse: Mat,
}

/// Replaces the upper triangular `factor` by factor·transform.
pub(crate) fn reduce(simd: Simd, factor: &mut Mat) -> Seysen {
    let n = factor.ncols();
    let mut seysen = Seysen { transform: Mat::zeros(n, n), inverse: Mat::zeros(n, n) };
    seysen.reduce_block(simd, factor, 0..n);
    seysen
}

impl Seysen {
    fn reduce_block(&mut self, simd: Simd, factor: &mut Mat, block: Range<usize>) {
        if block.len() <= LINE {
            return vectorize!(simd, |s| self.reduce_line(s, factor, block));
        }
        let middle = block.start + padded(block.len() / 2);
        let (a, b) = (|| block.start..middle, || middle..block.end);
        let work = block.len().pow(3) / 100;
        if threads_for(work) > 1 {
            let half = |range: Range<usize>| {
                let mut own = factor.block(range.clone(), range).to_mat();
                (reduce(simd, &mut own), own)
            };
            let (first, second) = join(work, || half(a()), || half(b()));
            for (start, (found, own)) in [(block.start, first), (middle, second)] {
                factor.paste(start, start, own.view());
                self.transform.paste(start, start, found.transform.view());
                self.inverse.paste(start, start, found.inverse.view());
            }
        } else {
            self.reduce_block(simd, factor, a());
            self.reduce_block(simd, factor, b());
        }

        let corner = product(simd, factor.block(a(), b()), self.transform.block(b(), b()));
        let mut fractions = product(simd, self.inverse.block(a(), a()), corner.view());
        let mut multiples = corner;
        vectorize!(simd, |_| {
            for i in 0..fractions.nrows() {
                let multiples = multiples.lines_mut(i).as_flattened_mut();
                for (x, multiple) in fractions.lines_mut(i).as_flattened_mut().iter_mut().zip(multiples) {
                    *multiple = -x.round_ties_even();
                    *x += *multiple;
                }
            }
        });
        let mut block = product(simd, factor.block(a(), a()), fractions.view());
        factor.paste(a().start, middle, block.view());
        gemm(simd, block.view_mut(), Update::Set, self.transform.block(a(), a()), multiples.view());
        self.transform.paste(a().start, middle, block.view());
        let last = self.inverse.block(b(), b()).to_mat();
        gemm(simd, self.inverse.block_mut(a(), b()), Update::Subtract, fractions.view(), last.view());
    }

    /// Within one cache line, plain size reduction does as well.
    #[inline(always)]
    fn reduce_line<S: Lanes>(&mut self, s: S, factor: &mut Mat, block: Range<usize>) {
        let (start, line, n) = (block.start, block.start / LINE, block.len());
        let mut r = [[0.0; LINE]; LINE];
        let (mut t, mut inverse) = (r, r);
        for (row, j) in r.iter_mut().zip(block) {
            *row = factor.lines(j)[line];
        }
        let old = r;
        for j in (0..n).rev() {
            let scale = 1.0 / old[j][j];
            let later = |x: Line, own: f64| -> Line {
                lanewise(|i| {
                    if i > j {
                        x[i]
                    } else if i == j {
                        own
                    } else {
                        0.0
                    }
                })
            };
            let multiples = later(lanewise(|i| (-scale * r[j][i]).round_ties_even()), 0.0);
            for c in 0..=j {
                r[c] = mul_add(s, [old[c][j]; LINE], multiples, r[c]);
            }
            t[j] = later(multiples, 1.0);
            let mut row = later([0.0; LINE], 1.0);
            for c in j + 1..n {
                row = mul_add(s, [-r[j][c]; LINE], inverse[c], row);
            }
            inverse[j] = mul(s, row, [scale; LINE]);
        }
        for j in 0..n {
            factor.lines_mut(start + j)[line] = r[j];
            self.transform.lines_mut(start + j)[line] = t[j];
            self.inverse.lines_mut(start + j)[line] = inverse[j];
        }
    }
}
