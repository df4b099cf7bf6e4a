//! Shrinking a lattice to a sublattice that provably keeps all of its short vectors.
//!
//! A vector whose last non-zero coordinate in a basis is the j-th is at least as long as b*ⱼ. So the
//! last rows can go while their b* exceed the bound. The reduction only makes that likely; the b* are
//! bounded apart from it. If W is lower triangular and Z = W·B has |Z·Zᵀ − I| ≤ ε, then
//! |b*ⱼ|² ≥ (1 − ε)/Wⱼⱼ², whatever W is (Villard 2007). That costs two products of doubles.

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::float::{Mat, WideVectors, invert_upper, ldexp, product, roundings, triangularize};
use reducta_arith::product::gram;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::calls::{LllOptions, lll};
use super::engine::{self, Halt};
use crate::basis::Basis;
use crate::gso::IntegralGso;

const DELTA: f64 = 0.99;
/// The ε up to which doubles decide.
const MOST_DEFECT: f64 = 1.0 / 64.0;
/// Covers the rounding of the bounds themselves, at any rank that fits in memory.
const SAFETY: f64 = 1.0 + 1.0 / 1024.0;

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
    let kept = match kept_by_doubles(&rows, squared_bound, control)? {
        Some(kept) => kept,
        None => kept_exactly(&rows, squared_bound, control)?,
    };
    rows.split_off(kept);
    Ok(rows)
}

/// A count of rows after which every |b*|² is above the bound, unless doubles are too coarse.
fn kept_by_doubles(
    rows: &Matrix<Integer>,
    squared_bound: &Natural,
    control: &Control,
) -> Result<Option<usize>, Stop> {
    let (simd, n, m) = (control.simd(), rows.nrows(), rows.ncols());
    // Column i is row i over 2^exponents[i], to within 2^−51 of its length, which is at least 1/2.
    let (columns, exponents) = WideVectors::from_rows(rows).normalized(simd, &vec![0; m]);
    let mut triangle = columns.clone();
    triangularize(&mut triangle, 0..m, control)?;
    let bound = f64::rounding_from(squared_bound, RoundingMode::Ceiling).0 * SAFETY / (1.0 - MOST_DEFECT);
    let kept = |squared_height: &dyn Fn(usize) -> f64| {
        n - (0..n).rev().take_while(|&j| ldexp(squared_height(j), 2 * exponents[j]) > bound).count()
    };
    let lengths: Vec<f64> = columns.fold_columns(|sum, x| sum + x * x).into_iter().map(f64::sqrt).collect();
    if kept(&|j| triangle[(j, j)].powi(2)) == n && (0..n).all(|j| triangle[(j, j)].abs() > 1e-12) {
        return Ok(Some(n));
    }
    let inverse = invert_upper(simd, &triangle.block(0..n, 0..n).to_mat());
    let weights = Mat::from_fn(n, n, |i, j| if i <= j { inverse[(i, j)] } else { 0.0 });
    let z = product(simd, columns.view(), weights.view());
    let overlaps = product(simd, z.view().transposed(), z.view());

    // Frobenius norms: of the error in Z, and of the defect of the computed Z.
    let mut terms = vec![0.0; n];
    let mut defect = 0.0;
    for (i, length) in lengths.iter().enumerate() {
        terms.iter_mut().zip(weights.row(i)).for_each(|(sum, w)| *sum += w.abs() * length);
        let deviation = |(j, x): (usize, &f64)| (x - f64::from(i == j)).powi(2);
        defect += overlaps.row(i).iter().enumerate().map(deviation).sum::<f64>();
    }
    let error = (roundings(n) + 4) as f64 * f64::EPSILON * terms.iter().map(|x| x * x).sum::<f64>().sqrt();
    let defect = defect.sqrt() + (2 * n * roundings(m)) as f64 * f64::EPSILON;
    // The least singular value of Z is at least √(1 − defect) − error.
    Ok(((defect + 2.0 * error) * SAFETY <= MOST_DEFECT).then(|| kept(&|j| weights[(j, j)].powi(-2))))
}

fn kept_exactly(rows: &Matrix<Integer>, squared_bound: &Natural, control: &Control) -> Result<usize, Stop> {
    let gso = IntegralGso::from_gram(&gram(rows, control)?, control)?;
    let bound = Integer::from(squared_bound);
    let is_long = |&j: &usize| *gso.determinant(j + 1) > gso.determinant(j) * &bound;
    Ok(rows.nrows() - (0..rows.nrows()).rev().take_while(is_long).count())
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Floor;

    use super::*;
    use crate::generate::{Family, generate};

    #[test]
    fn doubles_never_drop_a_row_that_exact_arithmetic_keeps() {
        let control = Control::new();
        let (mut dropped, mut undecided) = (0, 0);
        for seed in 0..24 {
            let family = Family::Knapsack { rank: 4 + seed as usize, bits: 20 + 15 * seed };
            let raw = generate(&family, seed, &control).unwrap();
            let reduced = lll(&raw, &LllOptions::default(), &control).unwrap().basis;
            for rows in [raw, reduced] {
                let gso = IntegralGso::from_gram(&gram(&rows, &control).unwrap(), &control).unwrap();
                for j in 0..rows.nrows() {
                    let height = Natural::try_from(gso.squared_norm(j).floor()).unwrap();
                    for bound in [&height + Natural::from(1u8), &height >> 1u8, height] {
                        let exact = kept_exactly(&rows, &bound, &control).unwrap();
                        match kept_by_doubles(&rows, &bound, &control).unwrap() {
                            Some(kept) => {
                                assert!(kept >= exact);
                                dropped += rows.nrows() - kept;
                            }
                            None => undecided += 1,
                        }
                    }
                }
            }
        }
        assert!(dropped > 1000 && undecided > 0, "{dropped} {undecided}");
    }

    #[test]
    fn a_vector_of_just_the_bound_stays() {
        let rows = Matrix::<Integer>::from_rows([[3, 4, 1000], [6, 8, 1000], [0, 90, 0]]).unwrap();
        let rank = |bound: u32| keep_short(rows.clone(), &bound.into(), &Control::new()).unwrap().nrows();
        assert_eq!([20, 25, 2000, 2916, 1_000_000].map(rank), [0, 1, 1, 2, 3]);
    }
}
