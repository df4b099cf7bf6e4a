//! Products of matrices over prime fields, as exact products of matrices of doubles.
//!
//! An entry of B is cut into H pieces, which lengthen its column. The matching entry of A is multiplied
//! by the worth of each piece, and cut into L limbs, which act as further rows. So one product in the
//! field costs H·L multiply-adds, and only the sums are reduced.

use super::Field;
use crate::float::{Mat, Update, gemm};
use crate::ntt::residues::{to_double, to_word};
use crate::parallel::map_indices;
use crate::{Simd, vectorize};

/// The columns of B that are converted at once, and those of one job.
const PANEL: usize = 64;
const JOB: usize = 4 * PANEL;

/// A prime field whose elements are their least residues.
pub(super) trait Split: Field {
    /// The bits of the greatest residue, and the instruction set.
    fn layout(&self) -> (usize, Simd);
    /// The `width` bits of a residue from bit `start` on.
    fn bit_field(element: &Self::Element, start: usize, width: usize) -> u64;
    /// The image of Σ limb_i·2^(i·width).
    fn join_limbs(&self, limbs: impl DoubleEndedIterator<Item = u64>, width: usize) -> Self::Element;
}

pub(super) fn mul_matrix<F: Split>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    [m, k, n]: [usize; 3],
) -> Vec<F::Element> {
    let (bits, simd) = field.layout();
    let cut = |pieces: usize| {
        let room =
            52usize.checked_sub(bits.div_ceil(pieces) + (k * pieces).next_power_of_two().ilog2() as usize);
        room.filter(|&room| room > 0).map(|room| (pieces, bits.div_ceil(room)))
    };
    // Converting a piece costs about as much as six of its uses.
    let cuts = (1..=bits.div_ceil(8)).filter_map(cut);
    let (pieces, limbs) =
        cuts.min_by_key(|(pieces, limbs)| pieces * (m * limbs + 6)).expect("bytes leave room");
    let (piece_bits, limb_bits) = (bits.div_ceil(pieces), bits.div_ceil(limbs));

    let (mut left, radix) = (Mat::zeros(m * limbs, k * pieces), field.from_i64(1 << piece_bits));
    let mut scaled = a.to_vec();
    for piece in 0..pieces {
        if piece > 0 {
            field.scale_slice(&mut scaled, &radix);
        }
        for row in 0..m * limbs {
            let target = &mut left.row_mut(row)[piece * k..][..k];
            convert::<F>(&scaled[row / limbs * k..][..k], row % limbs * limb_bits, limb_bits, target);
        }
    }
    let mut jobs = map_indices(n.div_ceil(JOB), (m * limbs + 6) * k * pieces * n / 32, |job| {
        let width = PANEL.min(n);
        let (mut right, mut sums) = (Mat::zeros(k * pieces, width), Mat::zeros(m * limbs, width));
        let mut rows = vec![Vec::with_capacity(JOB.min(n)); m];
        for first in (job * JOB..n.min((job + 1) * JOB)).step_by(PANEL) {
            let count = PANEL.min(n - first);
            vectorize!(simd, |_| for j in 0..k {
                for piece in 0..pieces {
                    let source = &b[j * n + first..][..count];
                    convert::<F>(source, piece * piece_bits, piece_bits, right.row_mut(piece * k + j));
                }
            });
            gemm(simd, sums.view_mut(), Update::Set, left.view(), right.view());
            for (i, row) in rows.iter_mut().enumerate() {
                let limb = |l, column| to_word(sums.row(i * limbs + l)[column]);
                row.extend(
                    (0..count).map(|column| field.join_limbs((0..limbs).map(|l| limb(l, column)), limb_bits)),
                );
            }
        }
        rows
    });
    let mut product = Vec::with_capacity(m * n);
    for i in 0..m {
        jobs.iter_mut().for_each(|rows| product.append(&mut rows[i]));
    }
    product
}

#[inline(always)]
fn convert<F: Split>(source: &[F::Element], start: usize, width: usize, target: &mut [f64]) {
    for (value, element) in target.iter_mut().zip(source) {
        *value = to_double(F::bit_field(element, start, width));
    }
}
