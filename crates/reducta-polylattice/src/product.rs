//! Products of polynomial matrices whose degrees are far from even.
//!
//! The field's product suits dense entries of one degree. So this takes out common powers of t and
//! the rows and columns that need no work, and cuts long columns of the right factor into pieces as
//! long as the entries of the left (the partial linearisation of Storjohann 2006).

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::Matrix;

use crate::Row;

/// Shorter pieces cost more in overhead than they save.
const MIN_PIECE: usize = 16;

/// The product a·b.
#[inline(never)]
pub fn product<F: Field>(a: &Matrix<Poly<F>>, b: &Matrix<Poly<F>>, field: &F) -> Matrix<Poly<F>> {
    let (left, right): (Vec<_>, Vec<_>) = (a.rows().collect(), b.rows().collect());
    matrix_of(multiply(&left, &right, b.ncols(), field), b.ncols())
}

pub fn matrix_of<T>(rows: Vec<Vec<T>>, ncols: usize) -> Matrix<T> {
    Matrix::from_entries(rows.len(), ncols, rows.into_iter().flatten().collect())
}

/// The rows of left·right, where `right` has `ncols` columns.
pub fn multiply<F: Field>(
    left: &[impl AsRef<[Poly<F>]>],
    right: &[impl AsRef<[Poly<F>]>],
    ncols: usize,
    field: &F,
) -> Vec<Row<F>> {
    let left: Vec<&[Poly<F>]> = left.iter().map(AsRef::as_ref).collect();
    let right: Vec<&[Poly<F>]> = right.iter().map(AsRef::as_ref).collect();
    multiply_slices(&left, &right, ncols, field)
}

#[inline(never)]
fn multiply_slices<F: Field>(
    left: &[&[Poly<F>]],
    right: &[&[Poly<F>]],
    ncols: usize,
    field: &F,
) -> Vec<Row<F>> {
    let mut rows = vec![vec![Poly::zero(); ncols]; left.len()];
    let mut dense = Vec::new();
    for (i, factors) in left.iter().enumerate() {
        let terms = factors.iter().flat_map(Poly::coefficients).filter(|c| !field.is_zero(c));
        if terms.take(3).count() == 3 {
            dense.push(i);
            continue;
        }
        for (factor, source) in factors.iter().zip(right) {
            add_row_multiple(&mut rows[i], source, factor, field);
        }
    }
    if !dense.is_empty() {
        let factors: Vec<_> = dense.iter().map(|&i| left[i]).collect();
        dense.iter().zip(multiply_dense(&factors, right, ncols, field)).for_each(|(&i, row)| rows[i] = row);
    }
    rows
}

/// target += factor·source.
pub fn add_row_multiple<F: Field>(target: &mut [Poly<F>], source: &[Poly<F>], factor: &Poly<F>, field: &F) {
    let terms = factor.coefficients().iter().enumerate().filter(|(_, c)| !field.is_zero(c));
    if terms.clone().nth(2).is_some() {
        return target.iter_mut().zip(source).for_each(|(sum, entry)| sum.add_product(factor, entry, field));
    }
    for (shift, c) in terms {
        target.iter_mut().zip(source).for_each(|(sum, entry)| sum.add_multiple(entry, c, shift, field));
    }
}

/// The least exponent in some polynomials, and how many exponents there are from it to the greatest.
fn extent<'a, F: Field>(entries: impl Iterator<Item = &'a Poly<F>> + Clone) -> (usize, usize) {
    let start = entries.clone().filter_map(Poly::valuation).min().unwrap_or(0);
    (start, entries.map(Poly::len).max().unwrap_or(0) - start)
}

/// The `len` coefficients from t^start up, as a polynomial.
pub fn slice<F: Field>(poly: &Poly<F>, start: usize, len: usize) -> Poly<F> {
    let rest = poly.coefficients().get(start..).unwrap_or_default();
    Poly::new(rest[..len.min(rest.len())].to_vec())
}

fn multiply_dense<F: Field>(
    left: &[&[Poly<F>]],
    right: &[&[Poly<F>]],
    ncols: usize,
    field: &F,
) -> Vec<Row<F>> {
    let inner: Vec<usize> = (0..right.len()).filter(|&j| left.iter().any(|row| !row[j].is_zero())).collect();
    let extents: Vec<_> = left.iter().map(|row| extent(row.iter())).collect();
    let longest = extents.iter().map(|&(_, len)| len).max().unwrap_or(0);
    let columns: Vec<_> = (0..ncols).map(|l| extent(inner.iter().map(|&j| &right[j][l]))).collect();
    // The mean keeps the number of pieces below twice that of the columns.
    let mean = columns.iter().map(|&(_, len)| len).sum::<usize>().div_ceil(inner.len().max(ncols));
    let piece = (longest + longest / 2).max(mean + mean / 4).max(MIN_PIECE);
    // Filling the transform's length, a power of 2, is free.
    let piece = (longest + piece - 1).next_power_of_two() + 1 - longest;
    let cut = |(l, &(start, len)): (usize, &(usize, usize))| {
        (start..start + len).step_by(piece).map(move |at| (l, at))
    };
    let pieces: Vec<(usize, usize)> = columns.iter().enumerate().flat_map(cut).collect();
    let mut rows = vec![vec![Poly::zero(); ncols]; left.len()];
    if pieces.is_empty() {
        return rows;
    }

    let stripped = left.iter().zip(&extents);
    let a: Row<F> = stripped
        .flat_map(|(row, &(start, _))| inner.iter().map(move |&j| row[j].shift_down(start)))
        .collect();
    let b: Row<F> = inner
        .iter()
        .flat_map(|&j| pieces.iter().map(move |&(l, at)| slice(&right[j][l], at, piece)))
        .collect();
    let mut parts = field.mul_poly_matrix(&a, &b, [left.len(), inner.len(), pieces.len()]);
    drop((a, b));
    for ((row, parts), &(start, _)) in rows.iter_mut().zip(parts.chunks_mut(pieces.len())).zip(&extents) {
        // The highest piece comes first, so that each entry is allocated once.
        for (part, &(l, at)) in parts.iter_mut().zip(&pieces).rev().filter(|(part, _)| !part.is_zero()) {
            let (part, offset) = (std::mem::take(part), start + at);
            if offset == 0 && row[l].is_zero() {
                row[l] = part;
            } else {
                row[l].edit(offset + part.len(), |sum| {
                    field.add_slice(&mut sum[offset..], part.coefficients())
                });
            }
        }
    }
    rows
}
