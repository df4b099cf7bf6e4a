//! Lattices made from others: the dual, the saturation and the intersection, each with a reduced basis.

use reducta_arith::product::{gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};

use super::echelon::with_profile;
use super::hermite::factors;
use super::rational::{self, Fractions};
use super::system::{any_solutions, reduced_basis};
use crate::basis::{Entry, Scalable, require_symmetric};
use crate::error::LatticeError;
use crate::lll::{LllOptions, reduce_gram};

/// A reduced basis of the vectors in the span of `rows` whose inner products with all of them are integers.
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix, Rational};
/// # use reducta_lattice::linear::dual;
/// let basis = dual(&Matrix::<Integer>::from_rows([[3, 4]])?, &Control::new())?;
/// assert_eq!(basis.row(0), [Rational::from_signeds(3, 25), Rational::from_signeds(4, 25)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn dual<T: Entry>(rows: &Matrix<T>, control: &Control) -> Result<Matrix<Rational>, LatticeError> {
    let (rows, scale) = T::clear_denominators(rows);
    dual_of_integers(rows.into_owned(), scale, control)
}

/// The dual of a reduced basis is nearly reduced when it is read backwards.
fn backwards(count: usize) -> Vec<usize> {
    (0..count).rev().collect()
}

fn dual_of_integers(
    rows: Matrix<Integer>,
    scale: Natural,
    control: &Control,
) -> Result<Matrix<Rational>, LatticeError> {
    let basis = reduced_basis(rows, control)?;
    let (rank, columns) = (basis.nrows(), basis.transpose());
    let Fractions { numerators, denominator } = match rank == basis.ncols() {
        true => rational::solve(&basis, &Matrix::identity(rank), control)?,
        false => rational::solve(&gram(&basis, control)?, &columns, control)?,
    };
    let numerators = numerators.transpose();
    require_inverse(&numerators, &columns, &denominator, control)?;
    let reduced = reduced_basis(numerators.select_rows(&backwards(rank)), control)?;
    over(reduced, scale, denominator, control)
}

/// A reduced Gram matrix of the dual of the lattice that has a positive semidefinite `gram`.
pub fn dual_gram<T: Entry>(gram: &Matrix<T>, control: &Control) -> Result<Matrix<Rational>, LatticeError> {
    require_symmetric(gram)?;
    let (gram, scale) = T::clear_denominators(gram);
    dual_of_form(gram.into_owned(), scale, control)
}

fn dual_of_form(
    form: Matrix<Integer>,
    scale: Natural,
    control: &Control,
) -> Result<Matrix<Rational>, LatticeError> {
    let reduce = |form: Matrix<Integer>| -> Result<_, LatticeError> {
        let (n, reduction) = (form.nrows(), reduce_gram(form, &LllOptions::default(), control)?);
        reduction.stopped.map_or(Ok(()), Err)?;
        let nullity = n - reduction.rank.unwrap_or(0);
        Ok(reduction.gram.submatrix(nullity..n, nullity..n))
    };
    let form = reduce(form)?;
    let Fractions { numerators, denominator } =
        rational::solve(&form, &Matrix::identity(form.nrows()), control)?;
    require_inverse(&numerators, &form, &denominator, control)?;
    over(
        reduce(crate::basis::restricted(&numerators, &backwards(form.nrows())))?,
        scale,
        denominator,
        control,
    )
}

fn require_inverse(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    denominator: &Integer,
    control: &Control,
) -> Result<(), LatticeError> {
    let expected = Matrix::<Integer>::identity(left.nrows()).map(|x| x * denominator);
    assert!(multiply(left, right, control)? == expected, "the dual basis does not pair with the basis");
    Ok(())
}

/// `matrix` times `scale` over `denominator`. Each entry costs a gcd, so it listens for a stop.
fn over(
    matrix: Matrix<Integer>,
    scale: Natural,
    denominator: Integer,
    control: &Control,
) -> Result<Matrix<Rational>, LatticeError> {
    let (nrows, ncols, scale) = (matrix.nrows(), matrix.ncols(), Integer::from(scale));
    let fraction =
        |x: Integer| control.check().map(|()| Rational::from_integers_ref(&(x * &scale), &denominator));
    let entries = matrix.into_entries().into_iter().map(fraction).collect::<Result<_, _>>()?;
    Ok(Matrix::from_entries(nrows, ncols, entries))
}

/// A reduced basis of all integer vectors in the rational span of `rows`.
pub fn saturate<T: Entry>(rows: &Matrix<T>, control: &Control) -> Result<Matrix<Integer>, LatticeError> {
    saturate_integers(&T::clear_denominators(rows).0, control)
}

/// The coordinates of the columns in their own lattice generate all integer vectors, so their transpose spans
/// a lattice that is saturated.
fn saturate_integers(rows: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>, LatticeError> {
    if with_profile(rows, control, |profile| Ok(Some(profile.columns.len() == rows.ncols())))? {
        return Ok(Matrix::identity(rows.ncols()));
    }
    reduced_basis(factors(&rows.transpose(), control)?.coordinates.transpose(), control)
}

/// A reduced basis of the vectors that lie in both the lattice of `left` and that of `right`.
pub fn intersect<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    control: &Control,
) -> Result<Matrix<T>, LatticeError> {
    if left.ncols() != right.ncols() {
        return Err(LatticeError::DimensionMismatch { left: left.ncols(), right: right.ncols() });
    }
    let both = left.clone().stack(right.clone());
    let (both, denominator) = T::clear_denominators(&both);
    let basis = intersect_integers(both.into_owned(), left.nrows(), control)?;
    Ok(<T as Scalable>::restore_denominator(basis, &denominator))
}

/// For the first `count` of `rows`, and the others.
fn intersect_integers(
    mut rows: Matrix<Integer>,
    count: usize,
    control: &Control,
) -> Result<Matrix<Integer>, LatticeError> {
    let right = reduced_basis(rows.split_off(count), control)?;
    let left = reduced_basis(rows, control)?;
    let zero = vec![Integer::default(); left.ncols()];
    let relations = any_solutions(&left.clone().stack(right.clone()), &zero, None, control)?.kernel;
    let (all, rank) = (0..relations.nrows(), left.nrows());
    let common = multiply(&relations.submatrix(all.clone(), 0..rank), &left, control)?;
    let negated = multiply(&relations.submatrix(all, rank..relations.ncols()), &right, control)?;
    assert!(common == negated.map(|x| -x), "a vector of the intersection lies in both lattices");
    reduced_basis(common, control)
}
