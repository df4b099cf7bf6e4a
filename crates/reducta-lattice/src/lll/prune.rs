//! Shrinking a lattice to a sublattice that provably keeps all of its short vectors.
//!
//! A vector whose last non-zero coordinate in a basis is the j-th is at least as long as b*ⱼ. So the
//! last rows can go while their b* exceed the bound. The reduction only makes that likely; the
//! certificate bounds the b* apart from it, at the cost of a few products of doubles.
//! See "Dropping long rows" in docs/proofs.md.

use reducta_arith::float::{WideVectors, split, triangularize};
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::calls::{LllOptions, lll};
use super::engine::{self, Halt};
use crate::basis::Basis;
use crate::certificate::measure::profile_from_below;

/// The default δ of LLL. It has not been tuned for factoring over Z, whose benchmark it affects.
const DELTA: f64 = 0.99;

/// Reduces independent `rows`, and drops the last ones for as long as every vector that needs them is
/// proved to have a squared length above `squared_bound`.
pub fn keep_short(
    rows: Matrix<Integer>,
    squared_bound: &Natural,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let mut basis = Basis::new(rows, false);
    let mut rows = match engine::reduce(&mut basis, DELTA, control) {
        Ok(_) => basis.rows,
        Err(Halt::Stopped(stop)) => return Err(stop),
        Err(Halt::Stalled) => {
            let reduction = lll(&basis.rows, &LllOptions::default(), control).expect("no transform is kept");
            reduction.stopped.map_or(Ok(reduction.basis), Err)?
        }
    };
    rows.split_off(count_needed(&rows, squared_bound, control)?);
    Ok(rows)
}

/// A count of rows after which every |b*|² is proved to be above the bound.
fn count_needed(rows: &Matrix<Integer>, squared_bound: &Natural, control: &Control) -> Result<usize, Stop> {
    let (mantissa, shift) = split(&Integer::from(squared_bound));
    let log2_bound = (mantissa.log2() + shift as f64) / 2.0;
    // Keeping every row needs no proof.
    if estimate_last_height(rows, control)?.is_some_and(|height| height <= log2_bound) {
        return Ok(rows.nrows());
    }
    let heights = profile_from_below(rows, control)?;
    Ok(rows.nrows() - heights.iter().rev().take_while(|&&height| height > log2_bound).count())
}

/// About log₂ of the last |b*|, unless doubles are plainly too coarse for it.
fn estimate_last_height(rows: &Matrix<Integer>, control: &Control) -> Result<Option<f64>, Stop> {
    let (n, m) = (rows.nrows(), rows.ncols());
    let (mut triangle, exponents) = WideVectors::from_rows(rows).normalized(control.simd(), &vec![0; m]);
    triangularize(&mut triangle, 0..m, control)?;
    let is_credible = (0..n).all(|j| triangle[(j, j)].abs() > 1e-12);
    Ok(n.checked_sub(1).filter(|_| is_credible).map(|j| triangle[(j, j)].abs().log2() + exponents[j] as f64))
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Floor;
    use reducta_arith::product::gram;

    use super::*;
    use crate::generate::{Family, generate};
    use crate::gso::IntegralGso;

    #[test]
    fn only_long_rows_are_dropped_and_nearly_all_of_them() {
        let control = Control::new();
        let mut dropped = 0;
        for seed in 0..24 {
            let family = Family::Knapsack { rank: 4 + seed as usize, bits: 20 + 15 * seed };
            let raw = generate(&family, seed, &control).unwrap();
            let reduced = lll(&raw, &LllOptions::default(), &control).unwrap().basis;
            for rows in [raw, reduced] {
                let gso = IntegralGso::from_gram(&gram(&rows, &control).unwrap(), &control).unwrap();
                let n = rows.nrows();
                let norms: Vec<_> = (0..n).map(|j| gso.squared_norm(j)).collect();
                let needed =
                    |bound: &Natural| n - norms.iter().rev().take_while(|norm| **norm > *bound).count();
                for norm in &norms {
                    let height = Natural::try_from(norm.floor()).unwrap();
                    for bound in [&height + Natural::from(1u8), &height >> 1u8, height] {
                        let kept = count_needed(&rows, &bound, &control).unwrap();
                        let wider = &bound + (&bound >> 5u8) + Natural::from(1u8);
                        assert!((needed(&bound)..=needed(&wider)).contains(&kept), "seed {seed}");
                        dropped += n - kept;
                    }
                }
            }
        }
        assert!(dropped > 1000, "{dropped}");
    }

    #[test]
    fn a_vector_of_just_the_bound_stays() {
        let rows = Matrix::<Integer>::from_rows([[3, 4, 1000], [6, 8, 1000], [0, 90, 0]]).unwrap();
        let rank = |bound: u32| keep_short(rows.clone(), &bound.into(), &Control::new()).unwrap().nrows();
        assert_eq!([20, 25, 2000, 2916, 1_000_000].map(rank), [0, 1, 1, 2, 3]);
    }
}
