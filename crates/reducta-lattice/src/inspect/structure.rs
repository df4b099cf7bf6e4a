//! Exact Gram–Schmidt data without elimination, for the bases that applications build.
//!
//! Such bases have huge entries and a steep profile, which is just where floating point needs the most
//! precision. A triangular basis costs O(n²) comparisons. A diagonal one with c more columns or rows, such as a
//! knapsack, costs O(n·c²) operations on numbers as long as its determinant, by the matrix determinant
//! lemma, and up to n²·c/2 more products to find the greatest μ.

use std::iter::zip;

use malachite::base::num::arithmetic::traits::{DivExact, Square};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::float::split;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::shape::Shape;
use crate::basis::dot;

/// With more columns and rows beside the diagonal, measuring is faster.
/// An untuned estimate, which affects the inspection of knapsacks.
const MAX_BORDER: usize = 4;

/// The shape of a basis in which each row is the first to use exactly one column.
///
/// Then b*ᵢ is that one entry, and the μᵢⱼ are quotients of entries.
pub fn triangular(basis: &Matrix<Integer>, control: &Control) -> Result<Option<Shape>, Stop> {
    let mut used = vec![false; basis.ncols()];
    let mut pivots = Vec::new();
    for row in basis.rows() {
        let mut fresh = (0..row.len()).filter(|column| !used[*column] && row[*column] != 0u32);
        let (Some(pivot), None) = (fresh.next(), fresh.next()) else {
            return Ok(None);
        };
        used[pivot] = true;
        pivots.push(pivot);
    }
    let mut shape = Shape::default();
    for (j, &column) in pivots.iter().enumerate() {
        control.check()?;
        let pivot = basis[(j, column)].unsigned_abs_ref();
        shape.push([&pivot.square(), &Natural::ONE], basis.rows().skip(j + 1).map(|row| &row[column]), pivot);
    }
    Ok(Some(shape))
}

/// A basis that is diagonal but for a few columns and a few last rows.
///
/// Those rows and the unit vectors of those columns are the directions of the border. Each row is a
/// combination of them plus a private part, which is orthogonal to all earlier rows.
pub struct Bordered {
    /// The Gram matrix of the directions.
    directions: Matrix<Integer>,
    /// The coefficients of each row's combination.
    border: Matrix<Integer>,
    /// The inner products of each private part with the directions.
    overlaps: Matrix<Integer>,
    /// The squared length of each private part.
    weights: Vec<Integer>,
}

impl Bordered {
    pub fn recognise(basis: &Matrix<Integer>) -> Option<Self> {
        (0..basis.nrows().min(MAX_BORDER)).find_map(|last| Self::with_last_rows(basis, last))
    }

    fn with_last_rows(basis: &Matrix<Integer>, last: usize) -> Option<Self> {
        let (n, m) = (basis.nrows(), basis.ncols());
        let sparse = n - last;
        let is_shared = |j: &usize| basis.rows().take(sparse).filter(|row| row[*j] != 0u32).nth(1).is_some();
        let (shared, private): (Vec<usize>, Vec<usize>) = (0..m).partition(is_shared);
        let c = shared.len() + last;
        if c > MAX_BORDER {
            return None;
        }
        let units = Matrix::from_fn(shared.len(), m, |s, j| Integer::from(shared[s] == j));
        let directions = units.stack(basis.submatrix(sparse..n, 0..m));
        let private_product = |i: usize, other: &[Integer]| {
            let columns = private.iter().filter(|j| i < sparse && basis[(i, **j)] != 0u32);
            columns.map(|j| &basis[(i, *j)] * &other[*j]).sum()
        };
        Some(Self {
            border: Matrix::from_fn(n, c, |i, s| match shared.get(s) {
                Some(j) if i < sparse => basis[(i, *j)].clone(),
                _ => Integer::from(i >= sparse && n - i == c - s),
            }),
            overlaps: Matrix::from_fn(n, c, |i, s| private_product(i, directions.row(s))),
            weights: (0..n).map(|i| private_product(i, basis.row(i))).collect(),
            directions: Matrix::from_fn(c, c, |s, t| dot(directions.row(s), directions.row(t))),
        })
    }

    /// `None` if the rows are dependent.
    pub fn shape(&self, control: &Control) -> Result<Option<Shape>, Stop> {
        let c = self.border.ncols();
        let mut shape = Shape::default();
        // With d the Gram determinant of the rows so far, this is d times the Gram matrix of the
        // directions, projected away from those rows.
        let mut form = self.directions.clone();
        let mut d = Integer::ONE;
        for (j, (row, weight)) in zip(self.border.rows(), &self.weights).enumerate() {
            // d times the inner products of b*ⱼ with the directions.
            let mut image = Vec::new();
            for (line, overlap) in zip(form.rows(), self.overlaps.row(j)) {
                control.check()?;
                image.push(dot(line, row) + overlap * &d);
            }
            let next = weight * &d + dot(row, &image);
            if next == 0 {
                return Ok(None);
            }
            let numerators = self.numerators(j, &image, control)?;
            shape.push(
                [next.unsigned_abs_ref(), d.unsigned_abs_ref()],
                numerators.iter(),
                next.unsigned_abs_ref(),
            );
            for (s, t) in (0..c).flat_map(|s| (0..=s).map(move |t| (s, t))) {
                control.check()?;
                form[(s, t)] = (&next * &form[(s, t)] - &image[s] * &image[t]).div_exact(&d);
                form[(t, s)] = form[(s, t)].clone();
            }
            d = next;
        }
        shape.gram_determinant = Some(d.unsigned_abs_ref().clone());
        Ok(Some(shape))
    }

    /// The numerator ⟨borderᵢ, `image`⟩ of μᵢⱼ for i = j + 1, and for the later i where it may be greatest.
    /// See "The bounds of inspect" in docs/proofs.md.
    fn numerators(&self, j: usize, image: &[Integer], control: &Control) -> Result<Vec<Integer>, Stop> {
        let log2 = |x: &Integer| split(x).0.abs().log2() + split(x).1 as f64;
        let (mut found, mut record) = (Vec::new(), f64::NEG_INFINITY);
        for row in self.border.rows().skip(j + 1) {
            let term = zip(row, image).map(|(x, y)| log2(x) + log2(y)).fold(f64::NEG_INFINITY, f64::max);
            // The margin covers the rounding of the logarithms.
            if term + (image.len() as f64).log2() + 1e-3 > record {
                control.check()?;
                found.push(dot(row, image));
                record = record.max(log2(&found[found.len() - 1]));
            } else if found.is_empty() {
                found.push(Integer::ZERO);
            }
        }
        Ok(found)
    }
}
