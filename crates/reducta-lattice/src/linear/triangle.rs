//! The Hermite form of a lattice of full rank, and what can be done with one.
//!
//! A column whose pivot is 1 has no other entry, and most columns are such. So the work is on the others,
//! which are called heavy here.

use malachite::base::num::arithmetic::traits::{
    DivExact, DivMod, DivisibleBy, ExtendedGcd, Gcd, Mod, ModInverse, SubMulAssign, UnsignedAbs,
};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::echelon::{others, select_columns};

/// Upper triangular with a positive diagonal, and with each entry above a pivot from 0 to below it.
pub struct Triangle {
    pub rows: Matrix<Integer>,
    /// The columns whose pivot is not 1, rising.
    heavy: Vec<usize>,
}

impl Triangle {
    /// The form of an upper triangular basis with a positive diagonal.
    pub fn new(rows: Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let heavy = (0..rows.nrows()).filter(|&j| rows[(j, j)] != 1).collect();
        let mut form = Self { rows, heavy };
        for i in (0..form.rows.nrows()).rev() {
            control.check()?;
            let mut row: Vec<Integer> = form.rows.row_mut(i).iter_mut().map(std::mem::take).collect();
            (i + 1..row.len()).for_each(|j| form.reduce_entry(&mut row, j));
            form.rows.row_mut(i).swap_with_slice(&mut row);
        }
        Ok(form)
    }

    /// The form of all x for which x·`column` is a multiple of `modulus`.
    pub fn annihilator(column: &[Integer], modulus: &Integer, control: &Control) -> Result<Self, Stop> {
        let n = column.len();
        // For each heavy column, from the last: its place, the gcd g of the modulus and the entries from there
        // on, and −g over the entry modulo the pivot.
        let mut steps: Vec<(usize, Integer, Integer)> = Vec::new();
        let (mut rows, mut divisor) = (Matrix::<Integer>::identity(n), modulus.clone());
        for (i, entry) in column.iter().enumerate().rev() {
            control.check()?;
            let mut pivot = Integer::ONE;
            let mut step = None;
            if !entry.divisible_by(&divisor) {
                let lower = Integer::from(entry.unsigned_abs_ref().gcd(divisor.unsigned_abs_ref()));
                pivot = std::mem::replace(&mut divisor, lower.clone()).div_exact(&lower);
                let unit = (-entry.div_exact(&lower)).mod_op(&pivot).unsigned_abs();
                let inverse = unit.mod_inverse(pivot.unsigned_abs_ref()).expect("the gcd is divided out");
                step = Some((i, lower, Integer::from(inverse)));
            }
            let mut sum = entry * &pivot;
            rows[(i, i)] = pivot;
            for (left, (j, divisor, inverse)) in steps.iter().enumerate().rev() {
                let (j, pivot) = (*j, &rows[(*j, *j)]);
                let x = ((&sum).div_exact(divisor).mod_op(pivot) * inverse).mod_op(pivot);
                if left > 0 {
                    sum += &x * &column[j];
                }
                rows[(i, j)] = x;
            }
            steps.extend(step);
        }
        Ok(Self { rows, heavy: steps.iter().rev().map(|step| step.0).collect() })
    }

    pub fn determinant(&self) -> Natural {
        self.heavy.iter().map(|&j| self.rows[(j, j)].unsigned_abs_ref()).product()
    }

    /// Brings entry `j` of `vector` from 0 to below its pivot, by a multiple of row `j`.
    fn reduce_entry(&self, vector: &mut [Integer], j: usize) {
        let row = self.rows.row(j);
        if vector[j] >= 0 && vector[j] < row[j] {
            return;
        }
        let quotient;
        (quotient, vector[j]) = std::mem::take(&mut vector[j]).div_mod(&row[j]);
        for &k in &self.heavy[self.heavy.partition_point(|&k| k <= j)..] {
            vector[k].sub_mul_assign(&quotient, &row[k]);
        }
    }

    /// The form of `step` times this.
    pub fn refined(&self, mut step: Self, control: &Control) -> Result<Self, Stop> {
        let columns = multiply(&step.rows, &select_columns(&self.rows, &self.heavy), control)?;
        for (i, row) in columns.into_rows().into_iter().enumerate() {
            self.heavy.iter().zip(row).for_each(|(&j, x)| step.rows[(i, j)] = x);
        }
        Self::new(step.rows, control)
    }

    /// The form of this lattice and one more `vector`.
    pub fn with_vector(mut self, mut vector: Vec<Integer>, control: &Control) -> Result<Self, Stop> {
        let mut has_changed = false;
        for j in 0..vector.len() {
            self.reduce_entry(&mut vector, j);
            if vector[j] == 0 {
                continue;
            }
            control.check()?;
            let (gcd, s, t) = (&self.rows[(j, j)]).extended_gcd(&vector[j]);
            let gcd = Integer::from(gcd);
            let (a, b) = ((&self.rows[(j, j)]).div_exact(&gcd), (&vector[j]).div_exact(&gcd));
            for (x, y) in self.rows.row_mut(j).iter_mut().zip(&mut vector).skip(j) {
                (*x, *y) = (&s * &*x + &t * &*y, &a * &*y - &b * &*x);
            }
            has_changed = true;
        }
        control.check()?;
        if has_changed { Self::new(self.rows, control) } else { Ok(self) }
    }

    /// The coordinates of `vectors`, if they all lie in the lattice.
    pub fn coordinates(
        &self,
        vectors: &Matrix<Integer>,
        control: &Control,
    ) -> Result<Option<Matrix<Integer>>, Stop> {
        let mut coordinates = vectors.clone();
        if self.heavy.is_empty() {
            return Ok(Some(coordinates));
        }
        let light = others(&self.heavy, self.rows.nrows());
        let corner = select_columns(&self.rows, &self.heavy).select_rows(&light);
        let known = multiply(&select_columns(vectors, &light), &corner, control)?;
        for (i, known) in known.rows().enumerate() {
            control.check()?;
            let row = coordinates.row_mut(i);
            self.heavy.iter().zip(known).for_each(|(&j, known)| row[j] -= known);
            for (done, &j) in self.heavy.iter().enumerate() {
                let (quotient, remainder) = std::mem::take(&mut row[j]).div_mod(&self.rows[(j, j)]);
                if remainder != Integer::ZERO {
                    return Ok(None);
                }
                self.heavy[done + 1..]
                    .iter()
                    .for_each(|&k| row[k].sub_mul_assign(&quotient, &self.rows[(j, k)]));
                row[j] = quotient;
            }
        }
        Ok(Some(coordinates))
    }
}
