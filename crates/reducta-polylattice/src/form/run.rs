//! The steps of the reduction of a form.
//!
//! LLL reduces one sublattice after another, and over Q each can multiply the length of the
//! coefficients. Where that happens, the basis is first balanced, which treats all vectors at once.

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::sort::sort_by_key;
use reducta_arith::{Control, Matrix, Stop};

use super::FormStep;
use super::gso::Gso;
use crate::Row;
use crate::linear::{dependencies, identity};
use crate::product::add_row_multiple;
use crate::scalars::{height, primitive_factor, scale_row};

/// The transform has swollen once its coefficients are this many bits longer than twice the input's.
const SWELL_BITS: u64 = 1000;

type Observer<'a, F> = &'a mut dyn FnMut(FormStep<Poly<F>>);

pub struct Run<'a, F: Field> {
    pub gso: Gso<F>,
    pub transform: Vec<Row<F>>,
    pub swaps: u64,
    /// The sum of the degrees of the proper leading minors when LLL began, unless one was zero.
    pub potential: Option<usize>,
    field: &'a F,
    control: &'a Control,
}

impl<'a, F: Field> Run<'a, F> {
    pub fn new(gso: Gso<F>, rank: usize, field: &'a F, control: &'a Control) -> Self {
        let potential = gso.minors.iter().take(rank).map(Poly::degree).sum();
        Self { gso, transform: identity(rank, field).into_rows(), swaps: 0, potential, field, control }
    }

    /// Reduces the non-degenerate `gram`, from which this run was made.
    pub fn reduce(&mut self, gram: &Matrix<Poly<F>>, alpha: i64, observe: Observer<F>) -> Result<(), Stop> {
        let (field, control) = (self.field, self.control);
        if field.characteristic() == 0u32 {
            let mut steps = Vec::new();
            let outcome =
                self.lll(alpha, SWELL_BITS + 2 * height(gram.entries(), field), &mut |step| steps.push(step));
            if outcome != Ok(false) {
                steps.into_iter().for_each(observe);
                return outcome.map(drop);
            }
            let mut rows = gram.clone().into_rows();
            (self.transform, self.swaps) = (identity(rows.len(), field).into_rows(), 0);
            self.balance(&mut rows, observe)?;
            let fresh = Self::new(Gso::new(&rows, field, control)?, rows.len(), field, control);
            (self.gso, self.potential) = (fresh.gso, fresh.potential);
        }
        self.lll(alpha, u64::MAX, observe).map(drop)
    }

    /// Returns false if it gave up at a coefficient of more than `most_bits` in the transform.
    fn lll(&mut self, alpha: i64, most_bits: u64, observe: Observer<F>) -> Result<bool, Stop> {
        let mut k = 1;
        while k < self.transform.len() && self.gso.isotropic().is_none() {
            self.size_reduce(k, k - 1, observe)?;
            if self.gso.meets_condition(k, alpha, self.field) {
                (0..k - 1).rev().try_for_each(|l| self.size_reduce(k, l, observe))?;
                k += 1;
            } else if height(&self.transform[k], self.field) > most_bits {
                return Ok(false);
            } else {
                self.gso.swap(k, self.field, self.control)?;
                self.transform.swap(k - 1, k);
                self.swaps += 1;
                observe(FormStep::Swap { k });
                k = (k - 1).max(1);
            }
        }
        Ok(true)
    }

    fn size_reduce(&mut self, k: usize, l: usize, observe: Observer<F>) -> Result<(), Stop> {
        self.control.check()?;
        if let Some(multiplier) = self.gso.size_reduce(k, l, self.field) {
            self.add(k, l, &multiplier, observe);
            if let Some(factor) = self.make_primitive(k, observe) {
                self.gso.scale(k, &factor, self.field);
            }
        }
        Ok(())
    }

    /// Lowers weights w with 2·∂G_ij ≤ w_i + w_j until their sum is the degree of the determinant.
    ///
    /// Until then the coefficients that meet the bound form a singular matrix, and a dependency among
    /// its rows, scaled by powers of x, lowers the weight of the heaviest vector in it.
    fn balance(&mut self, gram: &mut [Row<F>], observe: Observer<F>) -> Result<(), Stop> {
        let (n, field) = (gram.len(), self.field);
        let greatest = |row: &Row<F>| row.iter().filter_map(Poly::degree).max().unwrap_or(0) as i64;
        let mut weights: Vec<i64> = gram.iter().map(greatest).collect();
        // Two vectors may be lowered together only if their weights have one parity.
        let (mut parity, mut idle) = (0, 0);
        while idle < 2 {
            let mut class: Vec<usize> = (0..n).filter(|&i| weights[i] & 1 == parity).collect();
            sort_by_key(&mut class, |&i| weights[i]);
            let leading = |i: usize, j: usize| {
                usize::try_from((weights[i] + weights[j]) / 2)
                    .map_or(field.zero(), |d| gram[i][j].coefficient(d))
            };
            let found = dependencies(
                class.iter().map(|&i| (i, class.iter().map(|&j| leading(i, j)).collect())),
                field,
                self.control,
            )?;
            (parity, idle) = (1 - parity, if found.is_empty() { idle + 1 } else { 0 });
            for (k, terms) in found {
                self.control.check()?;
                for (l, c) in terms {
                    let multiplier = Poly::monomial(c, (weights[k] - weights[l]) as usize / 2);
                    self.add(k, l, &multiplier, observe);
                    let [row, source] = gram.get_disjoint_mut([k, l]).expect("the rows differ");
                    add_row_multiple(row, source, &multiplier, field);
                    for row in gram.iter_mut() {
                        let [entry, source] = row.get_disjoint_mut([k, l]).expect("the columns differ");
                        entry.add_product(source, &multiplier, field);
                    }
                }
                if let Some(factor) = self.make_primitive(k, observe) {
                    scale_row(&mut gram[k], &factor, field);
                    gram.iter_mut().for_each(|row| scale_row(&mut row[k..=k], &factor, field));
                }
                weights[k] -= 1;
            }
        }
        Ok(())
    }

    fn add(&mut self, k: usize, l: usize, multiplier: &Poly<F>, observe: Observer<F>) {
        let [row, source] = self.transform.get_disjoint_mut([k, l]).expect("the rows differ");
        add_row_multiple(row, source, multiplier, self.field);
        observe(FormStep::Reduce { k, l, by: multiplier.neg(self.field) });
    }

    fn make_primitive(&mut self, k: usize, observe: Observer<F>) -> Option<F::Element> {
        let factor = primitive_factor(&self.transform[k], self.field)?;
        scale_row(&mut self.transform[k], &factor, self.field);
        observe(FormStep::Scale { k, by: Poly::constant(factor.clone()) });
        Some(factor)
    }
}
