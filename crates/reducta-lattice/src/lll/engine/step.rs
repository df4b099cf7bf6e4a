//! A step is one reduction in doubles: it takes a triangular factor, and gives an exact transform.
//!
//! Where the profile rises steeply, no swap crosses, and the multiples that size-reduce the long
//! vectors are far beyond a double. So the basis is cut there into segments, each with its own
//! power of two. Segments are reduced alone, and a later one is reduced against the earlier ones only
//! to a few bits below its own length. That keeps the transform short however wide the gaps are.
//!
//! The offset of a vector is the power of two that is divided out of it, to bring all to one length.

use reducta_arith::digits::DigitMatrix;
use reducta_arith::float::{Mat, exponent, invert_upper, ldexp, product, triangularize};
use reducta_arith::{Control, Simd, Stop, vectorize};

use super::Reduced;
use super::factor::{Factor, conditioning};
use super::sweep::{self, Effort};
use crate::gso::products::exact_product;
use crate::gso::{babai, cut, seysen};

/// The rise of the profile, in bits, that a segment may hold.
/// An untuned estimate, which affects coppersmith-33 and ntru-256.
const RISE_BITS: f64 = 14.0;
/// A |μ| above this is reduced before any swap, so that the first swap fits the transform.
/// An untuned estimate, which affects coppersmith-33 and ntru-256.
const WILD_COEFFICIENT: f64 = (1u64 << 30) as f64;

/// The condition, in bits, up to which a factor gives its μ to several digits, and the certificate needs no help.
const SHARP_BITS: f64 = 26.0;
/// Above this rank, a size-reduced basis is seldom that well conditioned.
const MOST_SIZE_REDUCED: usize = 160;
/// Entries of more bits make a product with the basis dear at any rank.
const LONG_BITS: i64 = 40;

/// A unimodular U, as the matrix 2^(−offsets after)·U·2^(offsets before).
///
/// It takes the old rows, each divided by two to its offset, to the new ones divided likewise.
pub(super) struct Transform {
    pub digits: DigitMatrix,
    /// The offsets after. They bring all rows to about one length.
    pub offsets: Vec<i64>,
}

/// A transform, and what is known of the basis that it leads to.
pub(super) struct Step {
    pub transform: Transform,
    pub condition: f64,
    /// log₂ of about the least singular value of the new rows, divided by their offsets.
    pub floor: i64,
    /// Whether no swap is left, as far as doubles can tell.
    pub settled: bool,
}

/// Reduces `factor`, whose vectors had these `offsets`. `None` means that the doubles overflowed.
pub(super) fn take(
    factor: &Factor,
    offsets: &[i64],
    effort: Effort,
    control: &Control,
) -> Result<Option<Step>, Stop> {
    let (simd, n) = (control.simd(), offsets.len());
    let mut segments = Vec::new();
    cut(&factor.profile(), 0..n, RISE_BITS, &mut segments);

    let mut transpose = Mat::zeros(n, n);
    let mut levels = vec![0; n];
    let (mut condition, mut floor, mut settled) = (0.0, 0.0, true);
    let mut blocks = Vec::with_capacity(segments.len());
    for segment in &segments {
        let scale = factor.scales[segment.clone()].iter().copied().max().unwrap_or(0);
        let mut block = factor.triangle.block(segment.clone(), segment.clone()).to_mat();
        let factors: Vec<f64> =
            factor.scales[segment.clone()].iter().map(|own| ldexp(1.0, own - scale)).collect();
        vectorize!(simd, |_| block.scale_columns(&factors));
        let (mut reduced, inverse) = reduce_segment(block, effort, control);
        let (mut own_condition, mut least) = conditioning(simd, &reduced.factor, &inverse);
        let is_worthwhile = n <= MOST_SIZE_REDUCED || scale > LONG_BITS && own_condition < SHARP_BITS / 2.0;
        if effort.is_last
            && reduced.settled
            && segments.len() == 1
            && factor.condition <= SHARP_BITS
            && is_worthwhile
        {
            (own_condition, least) = size_reduce(simd, &mut reduced).unwrap_or((own_condition, least));
        }
        if !own_condition.is_finite()
            || !vectorize!(simd, |_| reduced.transform.column_maxima()).iter().all(|x| *x < 1e200)
        {
            return Ok(None);
        }
        let height = (0..segment.len()).map(|k| exponent(reduced.factor[(k, k)])).max().unwrap_or(0);
        levels[segment.clone()].fill(scale + height);
        for (k, &source) in factor.order[segment.clone()].iter().enumerate() {
            transpose.row_mut(source)[segment.clone()].copy_from_slice(reduced.transform.row(k));
        }
        (condition, floor) = (f64::max(condition, own_condition), least + scale as f64);
        settled &= reduced.settled;
        blocks.push(reduced.transform);
    }

    let new_offsets: Vec<i64> = levels.iter().map(|level| level - levels[0]).collect();
    let mut shifts = vec![0; n];
    factor.order.iter().zip(&new_offsets).for_each(|(&source, new)| shifts[source] = offsets[source] - new);
    let mut digits = DigitMatrix::from_transpose(simd, &transpose, |source| shifts[source]);
    if segments.len() > 1 {
        let mut triangle = factor.triangle.clone();
        triangle.scale_columns(
            &factor
                .scales
                .iter()
                .zip(&levels)
                .map(|(scale, level)| ldexp(1.0, scale - level))
                .collect::<Vec<_>>(),
        );
        let mut diagonal = Mat::zeros(n, n);
        segments
            .iter()
            .zip(&blocks)
            .for_each(|(segment, block)| diagonal.paste(segment.start, segment.start, block.view()));
        let mut triangle = product(simd, triangle.view(), diagonal.view());
        triangularize(&mut triangle, 0..n, control)?;
        // Vector k is the true one over 2^levels[k], so a multiple is integral if it lies on this grid.
        // A finer one than the condition calls for would only lengthen the transform.
        let fraction_bits = condition as i64 + 4;
        let unit = |j: usize, k: usize| ldexp(1.0, (levels[j] - levels[k]).clamp(-fraction_bits, 900));
        let across = babai::size_reduce_segments(simd, &mut triangle, &segments, &unit);
        let least;
        (condition, least) = conditioning(simd, &triangle, &invert_upper(simd, &triangle));
        if !condition.is_finite() || !across.column_maxima().iter().all(|x| *x < 1e200) {
            return Ok(None);
        }
        floor = least + levels[0] as f64;
        digits = DigitMatrix::from_transpose(simd, &across, |_| 0).multiply(&digits, control)?;
    }
    Ok(Some(Step {
        transform: Transform { digits, offsets: new_offsets },
        condition,
        floor: floor.floor() as i64,
        settled,
    }))
}

/// Spares the certificate a product with the whole basis, by doing its size reduction now. Returns the new
/// conditioning, unless it would be poor and so nothing was done.
fn size_reduce(simd: Simd, reduced: &mut Reduced) -> Option<(f64, f64)> {
    let (old, n) = (&reduced.factor, reduced.factor.ncols());
    let mu = Mat::from_fn(n, n, |i, j| old[(j, i)] / old[(j, j)]);
    let multiples = babai::size_reduce_coefficients(simd, &mu).view().transposed().to_mat();
    let factor = product(simd, old.view(), multiples.view());
    let found = Some(conditioning(simd, &factor, &invert_upper(simd, &factor)))
        .filter(|found| found.0 <= SHARP_BITS)?;
    (reduced.transform, reduced.factor) =
        (exact_product(simd, &reduced.transform, 0..n, &multiples)?, factor);
    Some(found)
}

/// The reduced segment, well conditioned if the transform had room, and the inverse of its factor.
fn reduce_segment(mut block: Mat, effort: Effort, control: &Control) -> (Reduced, Mat) {
    let simd = control.simd();
    if sweep::largest_coefficient(simd, &block) > WILD_COEFFICIENT {
        let seysen = seysen::reduce(simd, &mut block);
        return (Reduced { factor: block, transform: seysen.transform, settled: false }, seysen.inverse);
    }
    let (reduced, inverse) = sweep::reduce(block, effort, control);
    let inverse = inverse.unwrap_or_else(|| invert_upper(simd, &reduced.factor));
    (reduced, inverse)
}
