//! Gram–Schmidt over F(x) without fractions, as de Weger (1987) does it over Q.
//!
//! d_i is the determinant of the first i vectors, so q(b*_i) = d_(i+1)/d_i when i counts from 0, and
//! λ_ij = d_(j+1)·μ_ij. For a Gram matrix of polynomials all of them are polynomials.

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::Row;
use crate::product::add_row_multiple;
use crate::scalars::scale_row;

/// The orthogonalisation of the first vectors. Only the last of them may have an isotropic b*.
pub struct Gso<F: Field> {
    pub minors: Row<F>,
    /// Row i holds λ_ij for j < i.
    pub lambda: Vec<Row<F>>,
}

impl<F: Field> Gso<F> {
    /// Goes through the vectors, and stops after one whose b* is isotropic.
    pub fn new(gram: &[Row<F>], field: &F, control: &Control) -> Result<Self, Stop> {
        let mut gso = Self { minors: vec![Poly::one(field)], lambda: Vec::new() };
        for (i, products) in gram.iter().enumerate() {
            let mut row = products[..=i].to_vec();
            for l in 0..i {
                for j in l + 1..=i {
                    control.check()?;
                    let mut minor = row[j].mul(&gso.minors[l + 1], field);
                    minor.sub_product(&row[l], if j == i { &row[l] } else { &gso.lambda[j][l] }, field);
                    row[j] = minor.div(&gso.minors[l], field);
                }
            }
            gso.minors.extend(row.pop());
            gso.lambda.push(row);
            if gso.minors[i + 1].is_zero() {
                break;
            }
        }
        Ok(gso)
    }

    /// The vector whose b* is isotropic, if one is.
    pub fn isotropic(&self) -> Option<usize> {
        self.minors.iter().skip(1).position(Poly::is_zero)
    }

    /// The degree of q(b*_i), which is not zero.
    pub fn degree(&self, i: usize) -> i64 {
        self.minors[i + 1].len() as i64 - self.minors[i].len() as i64
    }

    /// The coordinates of d_k·b*_k in b_0, …, b_k.
    pub fn orthogonal_vector(&self, k: usize, field: &F) -> Row<F> {
        let mut coordinates = vec![Poly::zero(); k + 1];
        coordinates[k] = self.minors[k].clone();
        for j in (0..k).rev() {
            let mut sum = Poly::zero();
            (j + 1..=k).for_each(|i| sum.sub_product(&coordinates[i], &self.lambda[i][j], field));
            coordinates[j] = sum.div(&self.minors[j + 1], field);
        }
        coordinates
    }

    /// Subtracts \[μ_kl\]·b_l from b_k, and returns the negated multiplier, unless it is zero.
    pub fn size_reduce(&mut self, k: usize, l: usize, field: &F) -> Option<Poly<F>> {
        if self.lambda[k][l].len() < self.minors[l + 1].len() {
            return None;
        }
        let [row, source] = self.lambda.get_disjoint_mut([k, l]).expect("the rows differ");
        let (quotient, rest) = row[l].div_rem(&self.minors[l + 1], field);
        let multiplier = quotient.neg(field);
        row[l] = rest;
        add_row_multiple(row, source, &multiplier, field);
        Some(multiplier)
    }

    /// The d_k that an exchange of b_(k−1) and b_k would give.
    pub fn minor_after_swap(&self, k: usize, field: &F) -> Poly<F> {
        let mut sum = self.minors[k - 1].mul(&self.minors[k + 1], field);
        sum.add_product(&self.lambda[k][k - 1], &self.lambda[k][k - 1], field);
        sum.div(&self.minors[k], field)
    }

    /// Whether α + ∂q(b*_(k−1)) ≤ ∂q(b*_k + μ·b*_(k−1)).
    pub fn meets_condition(&self, k: usize, alpha: i64, field: &F) -> bool {
        // Only terms of one degree can cancel.
        let (outer, square) =
            (self.minors[k - 1].len() + self.minors[k + 1].len(), 2 * self.lambda[k][k - 1].len());
        let len = match outer == square {
            true => self.minor_after_swap(k, field).len() as i64,
            false => outer.max(square) as i64 - self.minors[k].len() as i64,
        };
        len > 0 && len - self.minors[k].len() as i64 >= alpha
    }

    /// Exchanges b_(k−1) and b_k. If b*_(k−1) is then isotropic, the vectors after it are dropped.
    pub fn swap(&mut self, k: usize, field: &F, control: &Control) -> Result<(), Stop> {
        let minor = self.minor_after_swap(k, field);
        let link = self.lambda[k].pop().expect("row k has k entries");
        self.lambda.swap(k - 1, k);
        for row in &mut self.lambda[k + 1..] {
            control.check()?;
            let [mut first, mut second] =
                [row[k - 1].mul(&link, field), row[k - 1].mul(&self.minors[k + 1], field)];
            first.add_product(&row[k], &self.minors[k - 1], field);
            second.sub_product(&row[k], &link, field);
            [row[k - 1], row[k]] = [first, second].map(|sum| sum.div(&self.minors[k], field));
        }
        self.lambda[k].push(link);
        self.minors[k] = minor;
        if self.minors[k].is_zero() {
            self.minors.truncate(k + 1);
            self.lambda.truncate(k);
        }
        Ok(())
    }

    /// Multiplies b_k by a constant.
    pub fn scale(&mut self, k: usize, factor: &F::Element, field: &F) {
        let square = field.mul(factor, factor);
        scale_row(&mut self.minors[k + 1..], &square, field);
        scale_row(&mut self.lambda[k], factor, field);
        for row in &mut self.lambda[k + 1..] {
            scale_row(&mut row[k..=k], factor, field);
            scale_row(&mut row[k + 1..], &square, field);
        }
    }
}
