//! Tours on any profile, through stand-ins for its pieces.
//!
//! Where every later b* is longer than every earlier one, no tour changes anything across that cut, so
//! the pieces are reduced each by itself. A piece's stand-in is its diagonal block of a triangular factor
//! in as many words as it takes. A piece that is still too steep for doubles, or too ill conditioned,
//! is cut by force.

use std::ops::Range;

use malachite::base::num::logic::traits::SignificantBits;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::goal::Ending;
use super::schedule::{Plan, Summary};
use super::tours::{self, MOST_SPREAD};
use crate::basis::Basis;
use crate::certificate::model::Model;
use crate::lll::engine::{self, Halt};

/// The bits that a stand-in keeps of its shortest b*, beyond its spread.
/// An untuned estimate, which affects the SVP benchmark.
const KEPT_BITS: i64 = 40;

/// What a round over the pieces did.
pub(crate) struct Round {
    /// Unimodular and block diagonal.
    pub step: Matrix<Integer>,
    pub summary: Summary,
    /// Whether a cut was forced, so that a round with other cuts may gain more.
    pub was_forced: bool,
}

/// Reduces the pieces of each of `ranges`. Forced cuts lie elsewhere in a `shifted` round.
pub(crate) fn reduce(
    model: &Model,
    ranges: &[Range<usize>],
    plan: &Plan,
    shifted: bool,
    control: &Control,
) -> Round {
    let summary = Summary { tours: 0, ending: Ending::Converged };
    let mut round = Round { step: Matrix::identity(model.rank()), summary, was_forced: false };
    let heights: Vec<f64> = model.log_norms().iter().map(|log| log / 4f64.ln()).collect();
    let mut pending = Vec::new();
    for natural in ranges.iter().flat_map(|range| natural_pieces(&heights, range.clone())) {
        let pieces = forced_pieces(&heights, natural, shifted);
        round.was_forced |= pieces.len() > 1;
        pending.extend(pieces);
    }
    pending.reverse();
    while let Some(piece) = pending.pop() {
        if piece.len() < 2 {
            continue;
        }
        let mut basis = Basis::new(stand_in(model, piece.clone()), true);
        let summary = match plan.shuffle.map_or(Ok(()), |seed| shuffle(&mut basis, seed, control)) {
            Ok(()) => tours::reduce(&mut basis, plan, control),
            Err(stop) => Some(Summary { tours: 0, ending: Ending::Stopped(stop) }),
        };
        let Some(Summary { tours, ending }) = summary else {
            let middle = piece.start + piece.len() / if shifted && piece.len() > 2 { 3 } else { 2 };
            pending.extend([middle..piece.end, piece.start..middle]);
            round.was_forced = true;
            continue;
        };
        place(&mut round.step, piece.start, &basis.into_parts().1.expect("the transform was kept"));
        round.summary.tours = round.summary.tours.max(tours);
        if ending != Ending::Converged {
            round.summary.ending = ending;
        }
        if let Ending::Stopped(_) = ending {
            break;
        }
    }
    round
}

/// Writes the square `block` on the diagonal of `matrix`, from `start` on.
pub(crate) fn place(matrix: &mut Matrix<Integer>, start: usize, block: &Matrix<Integer>) {
    for (i, row) in block.rows().enumerate() {
        matrix.row_mut(start + i)[start..start + row.len()].clone_from_slice(row);
    }
}

fn natural_pieces(heights: &[f64], range: Range<usize>) -> Vec<Range<usize>> {
    let (mut pieces, mut start, mut highest) = (Vec::new(), range.start, f64::NEG_INFINITY);
    for k in range.clone() {
        highest = highest.max(heights[k]);
        if heights[k + 1..range.end].iter().all(|&height| height > highest) {
            pieces.push(start..k + 1);
            start = k + 1;
        }
    }
    pieces
}

fn forced_pieces(heights: &[f64], range: Range<usize>, shifted: bool) -> Vec<Range<usize>> {
    let end_from = |start: usize| {
        let (mut low, mut high) = (heights[start], heights[start]);
        let overflows = |&k: &usize| {
            (low, high) = (low.min(heights[k]), high.max(heights[k]));
            high - low > MOST_SPREAD as f64
        };
        (start..range.end).find(overflows).unwrap_or(range.end)
    };
    let (mut pieces, mut start) = (Vec::new(), range.start);
    while start < range.end {
        let end = end_from(start);
        let is_halved = shifted && pieces.is_empty() && end < range.end;
        pieces.push(start..if is_halved { (start + end).div_ceil(2) } else { end });
        start = pieces[pieces.len() - 1].end;
    }
    pieces
}

/// An integer basis with nearly the geometry of the projected vectors in `piece`.
pub(crate) fn stand_in(model: &Model, piece: Range<usize>) -> Matrix<Integer> {
    let bits = || piece.clone().map(|k| model.factor[(k, k)].significant_bits() as i64);
    let (least, most) = (bits().min().unwrap_or(0), bits().max().unwrap_or(0));
    let dropped = (least - (most - least) - KEPT_BITS).max(0);
    model.factor.submatrix(piece.clone(), piece).map(|x| x >> dropped)
}

/// Permutes the rows, adds a few later ones to each, and reduces them again.
fn shuffle(basis: &mut Basis, seed: u64, control: &Control) -> Result<(), Stop> {
    let (n, mut random) = (basis.rows.nrows(), ChaCha8Rng::seed_from_u64(seed));
    let mut step = Matrix::<Integer>::identity(n);
    for i in 0..n - 1 {
        for _ in 0..3 {
            step[(i, random.random_range(i + 1..n))] += Integer::from(if random.random() { 1 } else { -1 });
        }
    }
    (1..n).for_each(|i| step.swap_rows(i, random.random_range(0..=i)));
    basis.apply(&step, control)?;
    if let Err(Halt::Stopped(stop)) = engine::reduce(basis, 0.99, control) { Err(stop) } else { Ok(()) }
}
