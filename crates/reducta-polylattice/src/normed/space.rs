//! What a reduced basis tells of its lattice and its space: balls, orthonormal bases and isometries.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor};
use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::{Cleared, classes};
use crate::PolyLatticeError;
use crate::error::check_size;
use crate::linear::{cleared, common_denominator, quotient, solve};
use crate::order::TermOrder;
use crate::product::matrix_of;

/// Whether the rows are independent and reduced.
pub fn is_reduced<F: Field>(
    rows: &Matrix<Fraction<F>>,
    shifts: &[Rational],
    field: &F,
    control: &Control,
) -> Result<bool, PolyLatticeError> {
    let lattice = Cleared::new(rows, shifts, field, control)?;
    Ok(classes::is_reduced(&lattice.rows, &lattice.shifts, field, control)?)
}

/// Whether x ↦ x·matrix keeps every length: then its rows are reduced, and as long as the e_j.
pub fn is_isometry<F: Field>(
    matrix: &Matrix<Fraction<F>>,
    shifts: &[Rational],
    field: &F,
    control: &Control,
) -> Result<bool, PolyLatticeError> {
    if matrix.nrows() != matrix.ncols() {
        return Err(PolyLatticeError::NotSquare { rows: matrix.nrows(), columns: matrix.ncols() });
    }
    let lattice = Cleared::new(matrix, shifts, field, control)?;
    Ok(lattice.lengths(&lattice.rows) == shifts
        && classes::is_reduced(&lattice.rows, &lattice.shifts, field, control)?)
}

/// A matrix T with from·T = to, for independent rows `from` and as many rows `to`. It is zero outside
/// a largest set of independent columns of `from`.
pub fn isometry<F: Field>(
    from: &Matrix<Fraction<F>>,
    from_shifts: &[Rational],
    to: &Matrix<Fraction<F>>,
    field: &F,
    control: &Control,
) -> Result<Matrix<Fraction<F>>, PolyLatticeError> {
    let mut lattice = Cleared::new(from, from_shifts, field, control)?;
    let source = matrix_of(lattice.rows.clone(), from.ncols());
    let order = TermOrder::new(&lattice.shifts);
    crate::reduce::to_weak_popov(&mut lattice.rows, &order, crate::reduce::Engine::Auto, field, control)?;
    let columns: Vec<usize> =
        lattice.rows.iter().filter_map(|row| order.leading(row)).map(|term| term.column).collect();
    let square = Matrix::from_fn(columns.len(), columns.len(), |i, j| source[(i, columns[j])].clone());
    let common = common_denominator(to.entries(), field, control)?;
    let solution = solve(&square, &cleared(to, |_| &common, field, control)?, field, control)?;
    let (numerators, determinant) =
        solution.ok_or(PolyLatticeError::CheckFailed("the pivot columns are dependent"))?;
    let denominator = determinant.mul(&common, field);
    let mut map = Matrix::from_fn(from.ncols(), to.ncols(), |_, _| Fraction::from_poly(Poly::zero(), field));
    for (row, &j) in numerators.rows().zip(&columns) {
        for (entry, numerator) in map.row_mut(j).iter_mut().zip(row) {
            control.check()?;
            *entry = quotient(numerator.mul(&lattice.denominators[j], field), &denominator, field);
        }
    }
    Ok(map)
}

/// The rows of a reduced basis, scaled by powers of t to lengths above −1 and at most 0.
pub fn orthonormal<F: Field>(
    basis: &Matrix<Fraction<F>>,
    lengths: &[Rational],
    field: &F,
) -> Result<Matrix<Fraction<F>>, PolyLatticeError> {
    let exponents: Vec<Integer> = lengths.iter().map(|length| -length.ceiling()).collect();
    let sizes = basis.rows().zip(&exponents).map(|(row, exponent)| size(row, &exponent.abs()));
    check_size("the orthonormal basis", sizes.sum::<Integer>())?;
    let scale =
        |(row, exponent)| times_power(row, i64::try_from(exponent).expect("it is within the limit"), field);
    Ok(matrix_of(basis.rows().zip(&exponents).map(scale).collect(), basis.ncols()))
}

/// The pairs (i, j) for which t^j·b_i has length at most `radius`. For a reduced basis they span the ball over k.
pub fn ball_multiples<F: Field>(
    basis: &Matrix<Fraction<F>>,
    lengths: &[Rational],
    radius: &Rational,
) -> Result<Vec<(usize, i64)>, PolyLatticeError> {
    let count = |length: &Rational| ((radius - length).floor() + Integer::from(1)).max(0.into());
    let counts: Vec<Integer> = lengths.iter().map(count).collect();
    let sizes = basis.rows().zip(&counts).map(|(row, count)| size(row, &(count >> 1)) * count);
    check_size("the basis of the ball", sizes.sum::<Integer>())?;
    let pairs = |(i, count)| (0..i64::try_from(count).expect("it is within the limit")).map(move |j| (i, j));
    Ok(counts.iter().enumerate().flat_map(pairs).collect())
}

/// The `columns` of t^j·b_i, for each of the pairs (i, j).
pub fn multiples<F: Field>(
    basis: &Matrix<Fraction<F>>,
    pairs: &[(usize, i64)],
    columns: Range<usize>,
    field: &F,
) -> Matrix<Fraction<F>> {
    let multiple = |&(i, j): &(usize, i64)| times_power(&basis.row(i)[columns.clone()], j, field);
    matrix_of(pairs.iter().map(multiple).collect(), columns.len())
}

/// A basis over k of the vectors of length at most `radius`, for a reduced basis.
pub fn ball<F: Field>(
    basis: &Matrix<Fraction<F>>,
    lengths: &[Rational],
    radius: &Rational,
    field: &F,
) -> Result<Matrix<Fraction<F>>, PolyLatticeError> {
    Ok(multiples(basis, &ball_multiples(basis, lengths, radius)?, 0..basis.ncols(), field))
}

/// The coefficients of a row whose entries grow by `extra` degrees.
fn size<F: Field>(row: &[Fraction<F>], extra: &Integer) -> Integer {
    let stored: usize = row.iter().map(|entry| entry.numerator().len() + entry.denominator().len()).sum();
    Integer::from(stored) + extra * Integer::from(row.iter().filter(|entry| !entry.is_zero()).count())
}

fn times_power<F: Field>(row: &[Fraction<F>], exponent: i64, field: &F) -> Vec<Fraction<F>> {
    let [up, down] = [exponent, -exponent].map(|exponent| exponent.max(0) as usize);
    row.iter()
        .map(|entry| quotient(entry.numerator().shift_up(up), &entry.denominator().shift_up(down), field))
        .collect()
}
