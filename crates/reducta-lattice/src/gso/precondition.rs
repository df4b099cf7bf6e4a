//! A well-conditioned basis with the same b*ᵢ as a size-reduced one of high rank.
//!
//! The inverse of a size-reduced μ grows exponentially with the rank, so doubles can factor only the
//! first few hundred vectors. Seysen's reduction of those lets the next factorisation reach further.

use reducta_arith::exact::EXACT_LIMIT;
use reducta_arith::float::{Mat, WideVectors, invert_upper, ldexp, product, triangularize};
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::seysen;
use crate::basis::Basis;

/// From this rank on, even a reduced basis can be too ill conditioned for doubles.
/// An untuned estimate, which affects the inspection of reduced q-ary bases.
pub(crate) const HIGH_RANK: usize = 128;
/// The squared condition, in the Frobenius norm, up to which a factor in doubles is trusted.
/// An untuned estimate, which affects the inspection of reduced q-ary bases.
const TRUSTED: f64 = (1u128 << 98) as f64;
/// The range of lengths, in bits, that one factor in doubles may hold.
/// An untuned estimate, which affects the inspection of reduced q-ary bases.
const MOST_SPREAD: i64 = 40;

/// The triangular factor of the first `count` rows, followed by the other rows in its coordinates.
fn factor(rows: &Matrix<Integer>, count: usize, control: &Control) -> Result<Option<Mat>, Stop> {
    let (mut columns, exponents) =
        WideVectors::from_rows(rows).normalized(control.simd(), &vec![0; rows.ncols()]);
    let top = exponents.iter().copied().max().unwrap_or(0);
    if count > rows.ncols() || exponents.iter().any(|&exponent| exponent < top - MOST_SPREAD) {
        return Ok(None);
    }
    columns.scale_columns(&exponents.iter().map(|exponent| ldexp(1.0, exponent - top)).collect::<Vec<_>>());
    triangularize(&mut columns, 0..rows.ncols(), control)?;
    Ok(Some(columns.block(0..count, 0..rows.nrows()).to_mat()))
}

/// The unit lower triangular matrix with `n` rows that starts as the transpose of `upper`, rounded.
fn unit_lower(upper: &Mat, n: usize) -> Matrix<Integer> {
    Matrix::from_fn(n, n, |i, j| {
        if j < i && i < upper.ncols() {
            Integer::from(upper[(j, i)].round() as i64)
        } else {
            Integer::from(i == j)
        }
    })
}

/// Adds earlier rows to later ones, and returns whether that made all of them fit for doubles.
pub(crate) fn precondition(basis: &mut Basis, control: &Control) -> Result<bool, Stop> {
    let (simd, n) = (control.simd(), basis.rows.nrows());
    let mut reached = HIGH_RANK / 2;
    while let Some(factor) = factor(&basis.rows, n, control)? {
        let mut scaled = invert_upper(simd, &factor);
        for (j, square) in factor.fold_columns(|sum, x| sum + x * x).into_iter().enumerate() {
            scaled.row_mut(j).iter_mut().for_each(|x| *x *= square.sqrt());
        }
        let mut condition = 0.0;
        let fits = |square: &f64| {
            condition += square;
            condition < TRUSTED
        };
        let trusted = scaled.fold_columns(|sum, x| sum + x * x).into_iter().take_while(fits).count();
        if trusted < n.min(reached + n / 32) {
            break;
        }
        let transform = seysen::reduce(simd, &mut factor.block(0..trusted, 0..trusted).to_mat()).transform;
        if !transform.column_maxima().iter().all(|&x| x < EXACT_LIMIT) {
            break;
        }
        basis.apply(&unit_lower(&transform, n), control)?;
        if trusted == n {
            return Ok(true);
        }
        reached = trusted;
    }
    Ok(false)
}

/// A well-conditioned S and a small unit lower triangular T with T·S = `rows` exactly, if it finds them.
pub(crate) fn split_off_size_reduction(
    rows: &Matrix<Integer>,
    control: &Control,
) -> Result<Option<[Matrix<Integer>; 2]>, Stop> {
    let (simd, n) = (control.simd(), rows.nrows());
    let mut basis = Basis::new(rows.clone(), false);
    if !precondition(&mut basis, control)? {
        return Ok(None);
    }
    let Some(both) = factor(&basis.rows.clone().stack(rows.clone()), n, control)? else { return Ok(None) };
    let inverse = invert_upper(simd, &both.block(0..n, 0..n).to_mat());
    let multiples = unit_lower(&product(simd, inverse.view(), both.block(0..n, n..2 * n).to_mat().view()), n);
    let is_exact = reducta_arith::product::multiply(&multiples, &basis.rows, control)? == *rows;
    Ok(is_exact.then_some([basis.rows, multiples]))
}
