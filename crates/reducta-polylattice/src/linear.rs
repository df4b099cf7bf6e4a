//! Linear algebra over k(t) without fractions (Bareiss 1968), at n³ products of minors.

use std::time::{Duration, Instant};

use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix, Stop};

use crate::Row;
use crate::product::matrix_of;

/// The time for putting fractions in lowest terms after a stop.
const GRACE: Duration = Duration::from_millis(300);

/// The identity matrix with `n` rows.
pub fn identity<F: Field>(n: usize, field: &F) -> Matrix<Poly<F>> {
    Matrix::from_fn(n, n, |i, j| if i == j { Poly::one(field) } else { Poly::zero() })
}

/// The determinant of a square matrix.
pub fn determinant<F: Field>(a: &Matrix<Poly<F>>, field: &F, control: &Control) -> Result<Poly<F>, Stop> {
    eliminate(&mut a.clone().into_rows(), field, control)
}

/// x and d with a·x = d·b, where d is the determinant of `a`, unless that is zero.
#[allow(clippy::type_complexity, reason = "a numerator and its denominator")]
pub fn solve<F: Field>(
    a: &Matrix<Poly<F>>,
    b: &Matrix<Poly<F>>,
    field: &F,
    control: &Control,
) -> Result<Option<(Matrix<Poly<F>>, Poly<F>)>, Stop> {
    let n = a.nrows();
    let mut rows: Vec<Row<F>> = a.rows().zip(b.rows()).map(|(a, b)| [a, b].concat()).collect();
    let determinant = eliminate(&mut rows, field, control)?;
    if determinant.is_zero() {
        return Ok(None);
    }
    let mut solution = vec![Vec::new(); n];
    for (i, row) in rows.iter().enumerate().rev() {
        for (l, value) in row[n..].iter().enumerate() {
            control.check()?;
            let mut sum = value.mul(&determinant, field);
            (i + 1..n).for_each(|j| sum.sub_product(&row[j], &solution[j][l], field));
            solution[i].push(sum.div(&row[i], field));
        }
    }
    Ok(Some((matrix_of(solution, b.ncols()), determinant)))
}

/// Makes the leading square upper triangular, and returns its determinant.
fn eliminate<F: Field>(rows: &mut [Row<F>], field: &F, control: &Control) -> Result<Poly<F>, Stop> {
    let (mut previous, mut is_negated) = (Poly::one(field), false);
    for k in 0..rows.len() {
        let candidates = (k..rows.len()).filter(|&i| !rows[i][k].is_zero());
        let Some(chosen) = candidates.min_by_key(|&i| rows[i][k].len()) else { return Ok(Poly::zero()) };
        rows.swap(k, chosen);
        is_negated ^= chosen != k;
        let (above, below) = rows.split_at_mut(k + 1);
        let pivot = &above[k];
        for row in below {
            let factor = std::mem::take(&mut row[k]);
            for (entry, over) in row.iter_mut().zip(pivot).skip(k + 1) {
                control.check()?;
                let mut minor = entry.mul(&pivot[k], field);
                minor.sub_product(&factor, over, field);
                *entry = minor.div(&previous, field);
            }
        }
        previous = pivot[k].clone();
    }
    Ok(if is_negated { previous.neg(field) } else { previous })
}

/// The determinant of a square matrix at t = `point`, by elimination in k.
pub fn determinant_at<F: Field>(
    rows: &[Row<F>],
    point: &F::Element,
    field: &F,
    control: &Control,
) -> Result<F::Element, Stop> {
    let mut values: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|a| a.evaluate(point, field)).collect()).collect();
    let mut determinant = field.one();
    for k in 0..values.len() {
        let Some(chosen) = (k..values.len()).find(|&i| !field.is_zero(&values[i][k])) else {
            return Ok(field.zero());
        };
        values.swap(k, chosen);
        let (above, below) = values.split_at_mut(k + 1);
        let pivot = &above[k][k..];
        determinant =
            field.mul(&determinant, &if chosen == k { pivot[0].clone() } else { field.neg(&pivot[0]) });
        let inverse = field.neg(&field.inv(&pivot[0]).expect("the pivot is not zero"));
        for row in below.iter_mut().filter(|row| !field.is_zero(&row[k])) {
            control.check()?;
            let factor = field.mul(&row[k], &inverse);
            field.add_multiple(&mut row[k..], pivot, &factor);
        }
    }
    Ok(determinant)
}

/// A vector's label, and the multiples of earlier vectors, by their labels, that cancel it.
pub type Dependency<F> = (usize, Vec<(usize, <F as Field>::Element)>);

/// The dependency of each vector over k that has one on the independent vectors before it.
pub fn dependencies<F: Field>(
    vectors: impl Iterator<Item = (usize, Vec<F::Element>)>,
    field: &F,
    control: &Control,
) -> Result<Vec<Dependency<F>>, Stop> {
    // Each vector is followed by its coordinates in the independent ones.
    let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
    let (mut labels, mut found) = (Vec::new(), Vec::new());
    for (label, mut vector) in vectors {
        control.check()?;
        let width = vector.len();
        vector.resize(width + labels.len(), field.zero());
        for (column, earlier) in &echelon {
            let factor = field.neg(&vector[*column]);
            if !field.is_zero(&factor) {
                field.add_multiple(&mut vector, earlier, &factor);
            }
        }
        if let Some((column, inverse)) = (0..width).find_map(|j| Some((j, field.inv(&vector[j])?))) {
            vector.push(field.one());
            field.scale_slice(&mut vector, &inverse);
            echelon.push((column, vector));
            labels.push(label);
        } else {
            let terms = labels.iter().copied().zip(vector.split_off(width));
            found.push((label, terms.filter(|(_, c)| !field.is_zero(c)).collect()));
        }
    }
    Ok(found)
}

/// The least common denominator.
pub fn common_denominator<'a, F: Field>(
    entries: impl IntoIterator<Item = &'a Fraction<F>>,
    field: &F,
    control: &Control,
) -> Result<Poly<F>, Stop> {
    let mut fractions = entries.into_iter().filter(|entry| !entry.is_polynomial());
    fractions.try_fold(Poly::one(field), |common, entry| {
        control.check().map(|()| common.lcm(entry.denominator(), field))
    })
}

/// Multiplies each column j by `multiple(j)`, a monic multiple of its denominators.
pub fn cleared<'a, F: Field>(
    matrix: &Matrix<Fraction<F>>,
    multiple: impl Fn(usize) -> &'a Poly<F>,
    field: &F,
    control: &Control,
) -> Result<Matrix<Poly<F>>, Stop> {
    let mut entries = Vec::with_capacity(matrix.entries().len());
    for (j, entry) in matrix.rows().flat_map(|row| row.iter().enumerate()) {
        entries.push(if multiple(j).len() == entry.denominator().len() {
            entry.numerator().clone()
        } else {
            control.check()?;
            entry.numerator().mul(&multiple(j).div(entry.denominator(), field), field)
        });
    }
    Ok(Matrix::from_entries(matrix.nrows(), matrix.ncols(), entries))
}

/// Divides each column j by `denominator(j)`. After a stop it goes on for a moment, to save the work.
pub fn divided<'a, F: Field>(
    matrix: Matrix<Poly<F>>,
    denominator: impl Fn(usize) -> &'a Poly<F>,
    field: &F,
    control: &Control,
) -> Result<Matrix<Fraction<F>>, Stop> {
    let (nrows, ncols, mut deadline) = (matrix.nrows(), matrix.ncols(), None);
    let mut entries = Vec::with_capacity(nrows * ncols);
    for (entry, j) in matrix.into_entries().into_iter().zip((0..ncols).cycle()) {
        if denominator(j).len() > 1
            && let Err(stop) = control.check()
            && *deadline.get_or_insert_with(|| Instant::now() + GRACE) < Instant::now()
        {
            return Err(stop);
        }
        entries.push(quotient(entry, denominator(j), field));
    }
    Ok(Matrix::from_entries(nrows, ncols, entries))
}

/// numerator/denominator, which is not zero.
pub fn quotient<F: Field>(numerator: Poly<F>, denominator: &Poly<F>, field: &F) -> Fraction<F> {
    if denominator.is_one(field) {
        return Fraction::from_poly(numerator, field);
    }
    Fraction::new(&numerator, denominator, field).expect("the denominator is not zero")
}
