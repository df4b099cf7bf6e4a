//! The Smith normal form, from Hermite forms of the rows and of the columns in turn (Kannan and Bachem 1979).
//!
//! After each, a pivot that is alone in its column and divides its row is split off. That leaves few rows
//! after the first form, and none after a few more. Steps of gcd and lcm then order the diagonal.

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, ExtendedGcd, UnsignedAbs};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::echelon::{others, select_columns};
use super::hermite::{NormalFormOptions, hnf};
use crate::error::LatticeError;
use crate::gso::babai::add_multiple;
use crate::lll::shorten_transform;

/// The result of [`snf`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Smith {
    /// The invariant factors that are not zero, each dividing the next. Their number is the rank.
    pub divisors: Vec<Natural>,
    /// If asked for, a square unimodular matrix for which `left`·input·`right` is diagonal, with the divisors first.
    pub left: Option<Matrix<Integer>>,
    /// Its partner.
    pub right: Option<Matrix<Integer>>,
}

/// The rows of `left`, or the columns of `right`.
#[derive(Default)]
struct Side {
    /// Those of the divisors that are split off.
    done: Vec<Vec<Integer>>,
    /// Those of the block that is left. Before the first form they are the identity, which is not stored.
    active: Option<Matrix<Integer>>,
    /// Those that give zero.
    kernel: Vec<Vec<Integer>>,
}

/// The Smith normal form of a matrix of any shape and rank, proved.
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::linear::{NormalFormOptions, snf};
/// let rows = Matrix::<Integer>::from_rows([[2, 4, 4], [-6, 6, 12], [10, -4, -16]])?;
/// assert_eq!(snf(&rows, &NormalFormOptions::default(), &Control::new())?.divisors, [2u8, 6, 12]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn snf(
    rows: &Matrix<Integer>,
    options: &NormalFormOptions,
    control: &Control,
) -> Result<Smith, LatticeError> {
    // A tall matrix has the shorter form. The side whose vectors are now rows is `sides[turn]`.
    let mut turn = usize::from(rows.nrows() < rows.ncols());
    let mut block = if turn == 0 { rows.clone() } else { rows.transpose() };
    let (mut sides, mut divisors) = (<[Side; 2]>::default(), Vec::new());
    while block.nrows() > 0 {
        let form = hnf(&block, options, control)?;
        block = form.basis;
        if let Some(mut step) = form.transform {
            sides[turn].kernel.extend(step.split_off(block.nrows()).into_rows());
            sides[turn].active = Some(match &sides[turn].active {
                Some(active) => multiply(&step, active, control)?,
                None => step,
            });
        }
        if block.nrows() == block.ncols() {
            if options.transform {
                sides[1 - turn].active.get_or_insert_with(|| Matrix::identity(block.ncols()));
            }
            let split = split_off(&mut block, sides[1 - turn].active.as_mut(), control)?;
            divisors.extend(split.iter().map(|&i| block[(i, i)].clone()));
            let kept = others(&split, block.nrows());
            for Side { done, active, .. } in &mut sides {
                if let Some(active) = active {
                    done.extend(active.select_rows(&split).into_rows());
                    *active = active.select_rows(&kept);
                }
            }
            block = select_columns(&block.select_rows(&kept), &kept);
        }
        (block, turn) = (block.transpose(), 1 - turn);
    }
    order(&mut divisors, &mut sides, control)?;
    let (mut left, mut right) = (None, None);
    if options.transform {
        let [of_rows, of_columns] = sides;
        let (first, second) =
            (of_rows.matrix(rows.nrows(), control)?, of_columns.matrix(rows.ncols(), control)?.transpose());
        let diagonal = Matrix::from_fn(rows.nrows(), rows.ncols(), |i, j| {
            divisors.get(i).filter(|_| i == j).cloned().unwrap_or_default()
        });
        let product = multiply(&multiply(&first, rows, control)?, &second, control)?;
        assert!(product == diagonal, "the transforms miss the form");
        (left, right) = (Some(first), Some(second));
    }
    Ok(Smith { divisors: divisors.into_iter().map(UnsignedAbs::unsigned_abs).collect(), left, right })
}

/// Clears the rows of a triangular `block` that steps on its `columns` can clear, and returns their places.
fn split_off(
    block: &mut Matrix<Integer>,
    mut columns: Option<&mut Matrix<Integer>>,
    control: &Control,
) -> Result<Vec<usize>, Stop> {
    let (n, mut split) = (block.nrows(), Vec::new());
    for i in 0..n {
        control.check()?;
        let pivot = block[(i, i)].clone();
        if (0..i).any(|k| block[(k, i)] != 0) || !block.row(i).iter().all(|x| x.divisible_by(&pivot)) {
            continue;
        }
        let source = columns.as_ref().map(|columns| columns.row(i).to_vec());
        for j in i + 1..n {
            let entry = std::mem::take(&mut block[(i, j)]);
            if let Some((columns, source)) = columns.as_mut().zip(source.as_ref()) {
                add_multiple(columns.row_mut(j), &-entry.div_exact(&pivot), source);
            }
        }
        split.push(i);
    }
    Ok(split)
}

/// Makes each of the `divisors` divide the next.
fn order(divisors: &mut [Integer], sides: &mut [Side; 2], control: &Control) -> Result<(), Stop> {
    for i in 0..divisors.len() {
        for j in i + 1..divisors.len() {
            if (&divisors[j]).divisible_by(&divisors[i]) {
                continue;
            }
            control.check()?;
            let (gcd, s, t) = (&divisors[i]).extended_gcd(&divisors[j]);
            let (gcd, one) = (Integer::from(gcd), Integer::from(1));
            let (a, b) = ((&divisors[i]).div_exact(&gcd), (&divisors[j]).div_exact(&gcd));
            let steps = if b == 1 {
                let exchange = || [0, 1, 1, 0].map(Integer::from);
                [exchange(), exchange()]
            } else {
                [[s.clone(), t.clone(), -&b, a.clone()], [one.clone(), one, -t * b, s * &a]]
            };
            divisors[j] *= a;
            divisors[i] = gcd;
            for (side, [p, q, r, s]) in sides.iter_mut().zip(&steps) {
                if let Ok([first, second]) = side.done.get_disjoint_mut([i, j]) {
                    for (x, y) in first.iter_mut().zip(second) {
                        (*x, *y) = (p * &*x + q * &*y, r * &*x + s * &*y);
                    }
                }
            }
        }
    }
    Ok(())
}

impl Side {
    /// The `count` vectors as rows. Those of the divisors are reduced modulo the kernel.
    fn matrix(self, count: usize, control: &Control) -> Result<Matrix<Integer>, Stop> {
        let nullity = self.kernel.len();
        if self.done.is_empty() {
            return Ok(Matrix::identity(count));
        }
        let mut rows =
            Matrix::from_entries(count, count, self.kernel.into_iter().chain(self.done).flatten().collect());
        shorten_transform(&mut rows, nullity, control)?;
        Ok(rows.split_off(nullity).stack(rows))
    }
}
