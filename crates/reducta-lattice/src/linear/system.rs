//! All integer x with x·A = b, over Z or modulo q: one short solution, and a reduced basis of the kernel.
//!
//! With a modulus they come from elimination. Over Z, a small kernel is the integer part of a rational one,
//! which lifting finds, and a large one comes from LLL with its transform. Every result is multiplied back.

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Natural};

use super::echelon::{Profile, others, select_columns, with_profile};
use super::howell::kernel_modulo;
use super::rational::{self, Fractions};
use crate::error::LatticeError;
use crate::lll::{LllOptions, reduce_rows, require_memory, shorten_transform};

/// Lifting is chosen while the rank is at least this many times the nullity.
/// There it took half the time of LLL on a random matrix of 200 rows. It affects the kernel benchmark.
const RANK_PER_RELATION: usize = 4;
/// About the bytes for each entry of a kernel's basis while it is reduced.
const KERNEL_BYTES: u64 = 200;

/// The result of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// A solution, reduced modulo the kernel by the nearest plane. If there is none, that is proved.
    pub solution: Option<Vec<Integer>>,
    /// A reduced basis of the solutions with zero on the right side.
    pub kernel: Matrix<Integer>,
}

/// A reduced basis of all integer x with x·`rows` = 0, or with that congruent to 0 modulo `modulus`.
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::linear::kernel;
/// let rows = Matrix::<Integer>::from_rows([[1, 2], [2, 4], [0, 1]])?;
/// assert_eq!(kernel(&rows, None, &Control::new())?.nrows(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn kernel(
    rows: &Matrix<Integer>,
    modulus: Option<&Natural>,
    control: &Control,
) -> Result<Matrix<Integer>, LatticeError> {
    Ok(solve(rows, &vec![Integer::default(); rows.ncols()], modulus, control)?.kernel)
}

/// All integer x with x·`rows` = `rhs`, or with the two congruent modulo `modulus`.
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::linear::solve;
/// let rows = Matrix::<Integer>::from_rows([[6], [10], [15]])?;
/// let found = solve(&rows, &[Integer::from(1)], None, &Control::new())?;
/// assert_eq!(found.solution.unwrap(), [1, 1, -1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    modulus: Option<&Natural>,
    control: &Control,
) -> Result<Solutions, LatticeError> {
    validate(rows, rhs, modulus)?;
    let Solutions { solution, kernel } = any_solutions(rows, rhs, modulus, control)?;
    let (nullity, mut all) = (kernel.nrows(), reduced_basis(kernel, control)?);
    if let Some(solution) = solution {
        all = all.stack(one_row(solution));
        if rhs.iter().any(|x| *x != 0) {
            shorten_transform(&mut all, nullity, control)?;
        } else {
            all.row_mut(nullity).fill(Integer::default());
        }
    }
    let zero = vec![Integer::default(); rhs.len()];
    for (i, image) in multiply(&all, rows, control)?.rows().enumerate() {
        assert!(
            agree(image, if i < nullity { &zero } else { rhs }, modulus),
            "a solution misses its equations"
        );
    }
    Ok(Solutions { solution: all.split_off(nullity).into_rows().pop(), kernel: all })
}

pub(super) fn validate(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    modulus: Option<&Natural>,
) -> Result<(), LatticeError> {
    if modulus.is_some_and(|modulus| *modulus == 0u8) {
        return Err(LatticeError::OptionOutOfRange { what: "the modulus", allowed: "positive" });
    }
    if rhs.len() != rows.ncols() {
        let (what, each) = ("the right side", "coordinate of the matrix's vectors");
        return Err(LatticeError::ListLength { what, each, found: rhs.len(), expected: rows.ncols() });
    }
    Ok(())
}

/// Whether two vectors are equal, or congruent.
pub(super) fn agree(left: &[Integer], right: &[Integer], modulus: Option<&Natural>) -> bool {
    let Some(modulus) = modulus else { return left == right };
    left.iter().zip(right).all(|(x, y)| (x - y).unsigned_abs_ref().divisible_by(modulus))
}

pub(super) fn one_row(entries: Vec<Integer>) -> Matrix<Integer> {
    Matrix::from_entries(1, entries.len(), entries)
}

/// A proved reduced basis of the lattice that `rows` generate.
pub(super) fn reduced_basis(
    rows: Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, LatticeError> {
    let mut reduction = reduce_rows(rows, &LllOptions::default(), control)?;
    reduction.stopped.map_or(Ok(()), Err)?;
    Ok(reduction.basis.split_off(reduction.basis.nrows() - reduction.rank.unwrap_or(0)))
}

/// [`reduced_basis`] with its square transform, whose first rows are a reduced basis of the kernel.
pub(super) fn reduce_generators(
    rows: Matrix<Integer>,
    control: &Control,
) -> Result<(Matrix<Integer>, Matrix<Integer>), LatticeError> {
    let mut reduction = reduce_rows(rows, &LllOptions::default().with_transform(true), control)?;
    reduction.stopped.map_or(Ok(()), Err)?;
    let basis = reduction.basis.split_off(reduction.basis.nrows() - reduction.rank.unwrap_or(0));
    Ok((basis, reduction.transform.expect("it was asked for")))
}

/// As [`solve`], but nothing need be reduced.
pub(super) fn any_solutions(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    modulus: Option<&Natural>,
    control: &Control,
) -> Result<Solutions, LatticeError> {
    let count = rows.nrows();
    if let Some(modulus) = modulus {
        require_memory("the kernel", KERNEL_BYTES * (count * (count + rows.ncols())) as u64)?;
        let stacked = one_row(rhs.iter().map(|x| -x).collect()).stack(rows.clone());
        return Ok(dehomogenized(kernel_modulo(&stacked, modulus, control)?.rows, true));
    }
    with_profile(rows, control, |profile| {
        if RANK_PER_RELATION * (count - profile.rows.len()) <= profile.rows.len() {
            return by_lifting(rows, rhs, profile, control);
        }
        let (basis, mut kernel) = reduce_generators(rows.clone(), control)?;
        let transform = kernel.split_off(count - basis.nrows());
        let within = with_profile(&basis, control, |profile| by_lifting(&basis, rhs, profile, control))?;
        let solution = within.solution.map(|x| multiply(&one_row(x), &transform, control)).transpose()?;
        Ok(Some(Solutions { solution: solution.map(Matrix::into_entries), kernel }))
    })
}

/// The solutions, from a basis of all (t, x) with x·A = t·b in which only the first vector has a t.
fn dehomogenized(basis: Matrix<Integer>, may_solve: bool) -> Solutions {
    let solution = (may_solve && basis[(0, 0)] == 1).then(|| basis.row(0)[1..].to_vec());
    Solutions { solution, kernel: basis.submatrix(1..basis.nrows(), 1..basis.ncols()) }
}

/// It is `None` if the rank is above that of the profile.
fn by_lifting(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    profile: &Profile,
    control: &Control,
) -> Result<Option<Solutions>, LatticeError> {
    let (dependent, independent) = (others(&profile.rows, rows.nrows()), rows.select_rows(&profile.rows));
    let sides = one_row(rhs.to_vec()).stack(rows.select_rows(&dependent).map(|x| -x));
    let [square, narrow] = [&independent, &sides].map(|matrix| select_columns(matrix, &profile.columns));
    let Fractions { numerators, denominator } = rational::solve(&square, &narrow, control)?;
    let free = others(&profile.columns, rows.ncols());
    let images = multiply(&numerators, &select_columns(&independent, &free), control)?;
    let is_in_span =
        |i: usize| images.row(i).iter().zip(&free).all(|(x, &j)| *x == &sides[(i, j)] * &denominator);
    if !(1..sides.nrows()).all(is_in_span) {
        return Ok(None);
    }
    // The combinations of the sides whose coefficients in the independent rows are integers.
    let outer = kernel_modulo(&numerators, denominator.unsigned_abs_ref(), control)?.rows;
    let inner = multiply(&outer, &numerators, control)?;
    let basis = Matrix::from_fn(outer.nrows(), 1 + rows.nrows(), |i, j| {
        match j.checked_sub(1).map(|row| (row, profile.rows.binary_search(&row))) {
            None => outer[(i, 0)].clone(),
            Some((_, Ok(k))) => (&inner[(i, k)]).div_exact(&denominator),
            Some((row, Err(before))) => outer[(i, 1 + row - before)].clone(),
        }
    });
    Ok(Some(dehomogenized(basis, is_in_span(0))))
}
