//! Weights for the columns under which a basis is well conditioned, to start a lift from.

use reducta_arith::float::WideVectors;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::factor::Factor;
use crate::basis::Basis;
use crate::gso::precondition::{HIGH_RANK, precondition};

/// The condition, in bits, up to which a start is taken.
/// An untuned estimate, which affects qary-256 and qary-512.
const START_BITS: f64 = 46.0;
/// The condition, in bits, above which a gentler start is looked for.
/// An untuned estimate, which affects qary-256 and qary-512.
pub(super) const COMFORTABLE_BITS: f64 = 35.0;

type Strategy = fn(&WideVectors) -> Option<Vec<i64>>;

/// The factor of `rows` under no weights, if floating point can work with it. It tries words too, if they
/// `may_be_steep`.
pub(super) fn direct(
    rows: &Matrix<Integer>,
    may_be_steep: bool,
    control: &Control,
) -> Result<Option<Factor>, Stop> {
    if rows.nrows() > rows.ncols() {
        return Ok(None);
    }
    match try_weights(&WideVectors::from_rows(rows), &vec![0; rows.ncols()], control)? {
        None if may_be_steep => in_words(rows, control),
        found => Ok(found),
    }
}

/// Weights of at most 0 and the factor under them. There are none for dependent rows.
pub(super) fn weighted(basis: &mut Basis, control: &Control) -> Result<Option<(Vec<i64>, Factor)>, Stop> {
    let rows = &basis.rows;
    if rows.nrows() > rows.ncols() {
        return Ok(None);
    }
    let vectors = WideVectors::from_rows(rows);
    let strategies: [Strategy; 3] =
        [|vectors| Some(vec![0; vectors.dimension()]), level_columns, dominant_diagonal];
    let mut best =
        best_of(&vectors, &mut strategies.iter().filter_map(|strategy| strategy(&vectors)), control)?;
    if best.is_none() && rows.nrows() >= HIGH_RANK {
        precondition(basis, control)?;
        best = direct(&basis.rows, true, control)?.map(|factor| (vec![0; basis.rows.ncols()], factor));
    }
    Ok(best)
}

/// The first of the `candidates` that is comfortable, or else the first that will do, with its factor.
pub(super) fn best_of(
    vectors: &WideVectors,
    candidates: &mut dyn Iterator<Item = Vec<i64>>,
    control: &Control,
) -> Result<Option<(Vec<i64>, Factor)>, Stop> {
    let mut best = None;
    for weights in candidates {
        if let Some(factor) = try_weights(vectors, &weights, control)? {
            if factor.condition <= COMFORTABLE_BITS {
                return Ok(Some((weights, factor)));
            }
            best = best.or(Some((weights, factor)));
        }
    }
    Ok(best)
}

pub(super) fn try_weights(
    vectors: &WideVectors,
    weights: &[i64],
    control: &Control,
) -> Result<Option<Factor>, Stop> {
    let factor = Factor::in_best_order(vectors, weights, &vec![0; vectors.count()], control)?;
    Ok((factor.condition <= START_BITS).then_some(factor))
}

/// For a basis of high rank that is no worse conditioned than a reduced one can be.
fn in_words(rows: &Matrix<Integer>, control: &Control) -> Result<Option<Factor>, Stop> {
    let most_bits = 48.0 + rows.nrows() as f64 / 6.0;
    if rows.nrows() < HIGH_RANK {
        return Ok(None);
    }
    Factor::in_words(rows, &vec![0; rows.nrows()], most_bits, most_bits, control)
}

/// Brings the largest entry of every column to one size, as suits knapsack and q-ary bases.
fn level_columns(vectors: &WideVectors) -> Option<Vec<i64>> {
    let largest = |c: usize| (0..vectors.count()).filter_map(|i| vectors.magnitude(i, c)).max();
    let sizes: Vec<Option<i64>> = (0..vectors.dimension()).map(largest).collect();
    let least = *sizes.iter().flatten().min()?;
    Some(sizes.into_iter().map(|size| least - size.unwrap_or(least)).collect())
}

/// If some columns form a triangle, in any order of rows and columns, makes its diagonal outweigh the
/// rest of each row. Such a basis is nearly orthogonal, and its rows are independent.
fn dominant_diagonal(vectors: &WideVectors) -> Option<Vec<i64>> {
    let (n, m) = (vectors.count(), vectors.dimension());
    let mut remaining: Vec<usize> =
        (0..m).map(|c| (0..n).filter(|&i| vectors.magnitude(i, c).is_some()).count()).collect();
    let mut singles: Vec<usize> = (0..m).filter(|&c| remaining[c] == 1).collect();
    let (mut weights, mut is_taken) = (vec![0; m], vec![false; n]);
    let mut next = 0;
    while let Some(&pivot) = singles.get(next) {
        next += 1;
        let Some((i, size)) =
            (0..n).filter(|&i| !is_taken[i]).find_map(|i| Some((i, vectors.magnitude(i, pivot)?)))
        else {
            continue;
        };
        is_taken[i] = true;
        let entries: Vec<(usize, i64)> = (0..m).filter_map(|c| Some((c, vectors.magnitude(i, c)?))).collect();
        let ceiling = weights[pivot] + size - i64::from(entries.len().ilog2()) - 2;
        for (c, size) in entries.into_iter().filter(|&(c, _)| c != pivot) {
            weights[c] = weights[c].min(ceiling - size);
            remaining[c] -= 1;
            if remaining[c] == 1 {
                singles.push(c);
            }
        }
    }
    is_taken.iter().all(|&taken| taken).then_some(weights)
}
