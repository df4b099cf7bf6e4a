//! Householder triangularisation, and the inverse of the triangular factor.
//!
//! Reflections are gathered a cache line of columns at a time and applied as products, in the compact
//! form of Schreiber and Van Loan (1989). The result is the exact factor of a matrix whose columns are
//! each off by a few units in their last place. It costs 2mn² − 2n³/3 operations for m rows and n columns.

use std::ops::Range;

use super::{Mat, Update, gemm, product};
use crate::simd::{LINE, Lanes, Line, Simd, add, lanewise, mul_add, padded};
use crate::{Control, Stop, vectorize};

/// A squared length below this is taken for zero, so that its reciprocal stays finite.
const NEGLIGIBLE: f64 = 1e-280;

/// Makes the block `rows` × `rows.start..` of `matrix` upper triangular by reflections of those rows.
///
/// `rows` must start on a line. The diagonal may have either sign.
pub fn triangularize(matrix: &mut Mat, rows: Range<usize>, control: &Control) -> Result<(), Stop> {
    debug_assert!(rows.start.is_multiple_of(LINE) && rows.end <= matrix.nrows());
    let simd = control.simd();
    let ncols = matrix.ncols();
    let mut reflectors = Mat::zeros(rows.len(), LINE);
    let (mut overlaps, mut weights) = (Mat::zeros(LINE, ncols), Mat::zeros(LINE, ncols));
    let mut mixer = Mat::zeros(LINE, LINE);
    let mut panel = Vec::with_capacity(rows.len());
    for first in (rows.start..ncols.min(rows.end)).step_by(LINE) {
        let (height, width) = (rows.end - first, LINE.min(ncols - first));
        if height * (ncols - first) > 1 << 16 {
            control.check()?;
        }
        panel.clear();
        panel.extend((first..rows.end).map(|i| matrix.lines(i)[first / LINE]));
        let triangle = vectorize!(simd, |s| reflect_panel(s, &mut panel, width, &mut mixer));
        for (i, line) in panel.iter().enumerate() {
            reflectors.lines_mut(i)[0] = *line;
            matrix.lines_mut(first + i)[first / LINE] = triangle.get(i).copied().unwrap_or_default();
        }
        if first + LINE < ncols && (0..LINE).any(|j| mixer[(j, j)] != 0.0) {
            let (below, rest, v) =
                (first..rows.end, first + LINE..ncols, reflectors.block(0..height, 0..LINE));
            let trailing = matrix.block(below.clone(), rest.clone());
            gemm(simd, overlaps.block_mut(0..LINE, rest.clone()), Update::Set, v.transposed(), trailing);
            let overlaps = overlaps.block(0..LINE, rest.clone());
            gemm(simd, weights.block_mut(0..LINE, rest.clone()), Update::Set, mixer.view(), overlaps);
            gemm(
                simd,
                matrix.block_mut(below, rest.clone()),
                Update::Subtract,
                v,
                weights.block(0..LINE, rest),
            );
        }
    }
    Ok(())
}

/// Replaces `panel` by its reflectors V and returns its triangular factor. The product of the
/// reflections is I − V·mixer·Vᵀ.
#[inline(always)]
fn reflect_panel<S: Lanes>(s: S, panel: &mut [Line], width: usize, mixer: &mut Mat) -> [Line; LINE] {
    let mut triangle = [[0.0; LINE]; LINE];
    let mut mix = [[0.0; LINE]; LINE];
    for j in 0..width.min(panel.len()) {
        let (head, tail) = panel[j..].split_first_mut().expect("j is below the height");
        let mut sums = [[0.0; LINE]; 4];
        let (quads, rest) = tail.as_chunks::<4>();
        for quad in quads {
            for (sum, line) in sums.iter_mut().zip(quad) {
                *sum = mul_add(s, [line[j]; LINE], *line, *sum);
            }
        }
        for line in rest {
            sums[0] = mul_add(s, [line[j]; LINE], *line, sums[0]);
        }
        let dots = add(s, add(s, sums[0], sums[1]), add(s, sums[2], sums[3]));
        let (mut diagonal, mut lead, mut row) = (head[j], 0.0, *head);
        if dots[j] > NEGLIGIBLE {
            diagonal = -(head[j] * head[j] + dots[j]).sqrt().copysign(head[j]);
            lead = head[j] - diagonal;
            let tau = -1.0 / (diagonal * lead);
            // Lanes before j hold earlier reflectors, and lanes after it the columns still to do.
            let overlaps = mul_add(s, [lead; LINE], *head, dots);
            let step: Line = lanewise(|c| if c > j { -tau * overlaps[c] } else { 0.0 });
            for line in tail {
                *line = mul_add(s, [line[j]; LINE], step, *line);
            }
            row = mul_add(s, [lead; LINE], step, row);
            let mut sum = [0.0; LINE];
            for c in 0..j {
                sum = mul_add(s, [-tau * overlaps[c]; LINE], mix[c], sum);
            }
            mix[j] = sum;
            mix[j][j] = tau;
        }
        triangle[j] = lanewise(|c| {
            if c > j {
                row[c]
            } else if c == j {
                diagonal
            } else {
                0.0
            }
        });
        *head = lanewise(|c| {
            if c < j {
                head[c]
            } else if c == j {
                lead
            } else {
                0.0
            }
        });
    }
    for (j, line) in mix.into_iter().enumerate() {
        mixer.lines_mut(j)[0] = line;
    }
    triangle
}

/// The inverse of an upper triangular matrix. A zero on the diagonal gives entries that are not finite.
pub fn invert_upper(simd: Simd, upper: &Mat) -> Mat {
    let mut inverse = Mat::zeros(upper.ncols(), upper.ncols());
    invert_block(simd, upper, &mut inverse, 0..upper.ncols());
    inverse
}

fn invert_block(simd: Simd, upper: &Mat, inverse: &mut Mat, block: Range<usize>) {
    let line = block.start / LINE;
    if block.len() <= LINE {
        for i in block.clone().rev() {
            let mut row = [0.0; LINE];
            row[i - block.start] = 1.0;
            for j in i + 1..block.end {
                let (factor, later) = (upper[(i, j)], inverse.lines(j)[line]);
                row = lanewise(|c| row[c] - factor * later[c]);
            }
            let scale = 1.0 / upper[(i, i)];
            for j in i..block.end {
                inverse[(i, j)] = row[j - block.start] * scale;
            }
        }
        return;
    }
    let middle = block.start + padded(block.len() / 2);
    let (first, second) = (block.start..middle, middle..block.end);
    invert_block(simd, upper, inverse, first.clone());
    invert_block(simd, upper, inverse, second.clone());
    let mixed = product(
        simd,
        inverse.block(first.clone(), first.clone()),
        upper.block(first.clone(), second.clone()),
    );
    let corner = inverse.block(second.clone(), second.clone()).to_mat();
    gemm(simd, inverse.block_mut(first, second), Update::Subtract, mixed.view(), corner.view());
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn assert_close(a: &Mat, b: &Mat) {
        for i in 0..a.nrows() {
            assert!(
                a.row(i).iter().zip(b.row(i)).all(|(x, y)| (x - y).abs() < 1e-9),
                "row {i} of {}",
                a.nrows()
            );
        }
    }

    #[test]
    fn the_factor_keeps_all_inner_products_and_inverts() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
        for simd in Simd::available() {
            for n in (1..40).chain([64, 131]) {
                let m = n + n % 3 * 5;
                let sparse = n % 5 == 0;
                let a = Mat::from_fn(m, n, |i, j| match i == j {
                    true => 3.0,
                    false if sparse && rng.random_bool(0.9) => 0.0,
                    false => rng.random_range(-1.0..1.0),
                });
                let mut r = a.clone();
                triangularize(&mut r, 0..m, &Control::new().with_simd(simd)).unwrap();
                assert!((0..m).all(|i| r.row(i)[..i.min(n)].iter().all(|&x| x == 0.0)));
                let gram = |x: &Mat| product(simd, x.view().transposed(), x.view());
                assert_close(&gram(&r), &gram(&a));
                assert_close(
                    &product(simd, invert_upper(simd, &r).view(), r.block(0..n, 0..n)),
                    &Mat::identity(n),
                );
            }
        }
    }
}
