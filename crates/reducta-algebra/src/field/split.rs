//! Products of matrices over prime fields, as exact products of matrices of doubles.
//!
//! An entry of B is cut into H pieces, which lengthen its column. The matching entry of A is multiplied
//! by the worth of each piece, and cut into L limbs, which act as further rows. So one product in the
//! field costs H·L multiply-adds, and only the sums are reduced.

use std::ops::Range;

use reducta_arith::exact::SHIFTER;
use reducta_arith::float::{Mat, Update, gemm};
use reducta_arith::parallel::map_indices;
use reducta_arith::residues::to_double;
use reducta_arith::{Simd, vectorize};

use super::Field;

/// The columns of B in one job, and the entries of B that are converted at once. Adjusted for factoring
/// over finite fields, as in `bench/finite_fields.py`.
const PANEL: usize = 256;
const BLOCK: usize = 4096;
/// The sums stay below [`SHIFTER`], so that their low bits can be read as words.
const SUM_BITS: usize = (SHIFTER as u64).ilog2() as usize;

/// A prime field whose elements are their least residues.
pub(super) trait Split: Field {
    /// The bits of the greatest residue, and the instruction set.
    fn layout(&self) -> (usize, Simd);
    /// The `width` bits of a residue from bit `start` on.
    fn bit_field(element: &Self::Element, start: usize, width: usize) -> u64;
    /// Appends the images of Σ limb_i·2^(i·width) for the columns of the rows `limbs` of `sums`.
    fn join_limbs(&self, sums: &Mat, limbs: Range<usize>, width: usize, out: &mut Vec<Self::Element>);
}

pub(super) fn mul_matrix<F: Split>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    [m, k, n]: [usize; 3],
) -> Vec<F::Element> {
    debug_assert!(a.len() == m * k && b.len() == k * n);
    let (bits, simd) = field.layout();
    let cut = |pieces: usize| {
        let room =
            SUM_BITS.checked_sub(bits.div_ceil(pieces) + (k * pieces).next_power_of_two().ilog2() as usize);
        room.filter(|&room| room > 0).map(|room| (pieces, bits.div_ceil(room)))
    };
    // Converting a piece costs about as much as six of its uses.
    let cuts = (1..=bits.div_ceil(8)).filter_map(cut);
    let (pieces, limbs) =
        cuts.min_by_key(|(pieces, limbs)| pieces * (m * limbs + 6)).expect("bytes leave room");
    let (piece_bits, limb_bits) = (bits.div_ceil(pieces), bits.div_ceil(limbs));

    let (width, radix) = (PANEL.min(n), field.from_i64(1 << piece_bits));
    let depth = k.div_ceil(k.div_ceil((BLOCK / width).max(48 / pieces).max(1)));
    // Within each block of `depth` rows of B, the pieces of one worth lie together.
    let (mut left, mut scaled) = (Mat::zeros(m * limbs, k * pieces), a.to_vec());
    for piece in 0..pieces {
        if piece > 0 {
            field.scale_slice(&mut scaled, &radix);
        }
        for row in 0..m * limbs {
            let blocks = scaled[row / limbs * k..][..k].chunks(depth);
            for (source, target) in blocks.zip(left.row_mut(row).chunks_mut(depth * pieces)) {
                convert::<F>(source, row % limbs * limb_bits, limb_bits, &mut target[piece * source.len()..]);
            }
        }
    }
    let mut jobs = map_indices(n.div_ceil(PANEL), (m * limbs + 6) * k * pieces * n / 24, |job| {
        let (first, count) = (job * PANEL, PANEL.min(n - job * PANEL));
        let (mut right, mut sums) = (Mat::zeros(depth * pieces, count), Mat::zeros(m * limbs, count));
        for top in (0..k).step_by(depth) {
            let height = depth.min(k - top);
            vectorize!(simd, |_| for j in 0..height {
                for piece in 0..pieces {
                    let source = &b[(top + j) * n + first..][..count];
                    convert::<F>(source, piece * piece_bits, piece_bits, right.row_mut(piece * height + j));
                }
            });
            let left = left.block(0..m * limbs, top * pieces..(top + height) * pieces);
            gemm(simd, sums.view_mut(), Update::Add, left, right.block(0..height * pieces, 0..count));
        }
        let mut block = Vec::with_capacity(m * count);
        (0..m).for_each(|i| field.join_limbs(&sums, i * limbs..(i + 1) * limbs, limb_bits, &mut block));
        block
    });
    if jobs.len() == 1 {
        return jobs.remove(0);
    }
    let mut product = Vec::with_capacity(m * n);
    for i in 0..m {
        for block in &mut jobs {
            let count = block.len() / m;
            product.extend(block[i * count..][..count].iter_mut().map(std::mem::take));
        }
    }
    product
}

#[inline(always)]
fn convert<F: Split>(source: &[F::Element], start: usize, width: usize, target: &mut [f64]) {
    for (value, element) in target.iter_mut().zip(source) {
        *value = to_double(F::bit_field(element, start, width));
    }
}
