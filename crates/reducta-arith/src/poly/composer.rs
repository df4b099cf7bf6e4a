//! Modular composition g(h) mod f by baby steps and giant steps (Brent and Kung 1978).
//!
//! With m powers of h in a table, the pieces of m coefficients of g are evaluated by one product of
//! matrices, and joined by Horner's rule in h^m. For n coefficients that is n/m products modulo f.

use malachite::base::num::logic::traits::SignificantBits;

use super::{Modulus, Multiplier, Poly};
use crate::field::Field;
use crate::parallel::{join, map_indices};
use crate::{Control, Stop};

/// The most bytes in a table.
const TABLE_BYTES: usize = 1 << 27;
/// The rough nanoseconds between two looks at the control.
const SLICE_NANOS: usize = 20_000_000;

/// A residue h, prepared for many compositions modulo one f.
#[derive(Debug)]
pub struct Composer<'a, F: Field> {
    modulus: &'a Modulus<F>,
    /// The coefficients of 1, h, …, h^(count − 1), each padded to the degree of f.
    table: Vec<F::Element>,
    count: usize,
    /// h^count.
    giant: Multiplier<F>,
}

impl<'a, F: Field> Composer<'a, F> {
    /// Prepares `inner` for outer polynomials that have about `total` coefficients in all.
    pub fn new(
        modulus: &'a Modulus<F>,
        inner: &Poly<F>,
        total: usize,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut table = modulus.reduce(&Poly::one(modulus.field())).0;
        table.resize(modulus.degree(), modulus.field().zero());
        let mut composer = Self { modulus, table, count: 1, giant: modulus.multiplier(inner.clone()) };
        composer.reserve(total, control)?;
        Ok(composer)
    }

    /// The rough cost of each of `uses` compositions, counted in products with a [`Multiplier`].
    pub fn cost(modulus: &Modulus<F>, uses: usize) -> f64 {
        let n = modulus.degree() as f64;
        2.0 * (n / uses.max(1) as f64).sqrt() + n * n * term_nanos(modulus.field()) / modulus.cost() as f64
    }

    /// Lengthens the table to suit about `total` coefficients.
    pub fn reserve(&mut self, total: usize, control: &Control) -> Result<(), Stop> {
        let (modulus, n) = (self.modulus, self.modulus.degree());
        let most = n.min(TABLE_BYTES / modulus.residue_bytes().max(1));
        // Pieces of equal length waste no products.
        let goal = n.div_ceil(n.div_ceil(total.isqrt().min(most).max(1)).max(1));
        self.table.reserve_exact(goal.saturating_sub(self.count) * n);
        while self.count < goal {
            // Each new power is an old one times h^count, so they are independent.
            let added = self.count.min(goal - self.count);
            let power = |i: usize| Poly::new(self.table[i * n..][..n].to_vec());
            let powers = map_indices(added + 1, added * modulus.cost(), |i| {
                control.check()?;
                let old = if i < self.count { power(i) } else { self.giant.poly().clone() };
                Ok(modulus.mul_by(&old, &self.giant))
            });
            let mut powers = powers.into_iter().collect::<Result<Vec<_>, Stop>>()?;
            self.giant = modulus.multiplier(powers.pop().unwrap_or_default());
            for power in powers {
                self.count += 1;
                self.table.extend(power.0);
                self.table.resize(self.count * n, modulus.field().zero());
            }
        }
        Ok(())
    }

    /// outer(h) mod f.
    pub fn apply(&self, outer: &Poly<F>, control: &Control) -> Result<Poly<F>, Stop> {
        let (modulus, field, n) = (self.modulus, self.modulus.field(), self.modulus.degree());
        if n == 0 {
            return Ok(Poly::zero());
        }
        let row_nanos = ((self.count * n) as f64 * term_nanos(field)) as usize;
        let batch = (SLICE_NANOS / (row_nanos + modulus.cost())).max(8) * self.count;
        let evaluate = |coefficients: &[F::Element]| {
            let rows = coefficients.len().div_ceil(self.count);
            let mut pieces = coefficients.to_vec();
            pieces.resize(rows * self.count, field.zero());
            field.mul_matrix(&pieces, &self.table, [rows, self.count, n])
        };
        let horner = |mut value: Poly<F>, pieces: &[F::Element]| {
            for piece in pieces.rchunks(n) {
                control.check()?;
                if !value.is_zero() {
                    value = modulus.mul_by(&value, &self.giant);
                }
                value.edit(n, |sum| field.add_slice(sum, piece));
            }
            Ok(value)
        };
        // One batch is joined while the next is evaluated.
        let (mut value, mut pieces) = (Poly::zero(), Vec::new());
        for coefficients in outer.0.chunks(batch).rev() {
            let work = pieces.len() / n * modulus.cost();
            let (joined, next) = join(work, || horner(value, &pieces), || evaluate(coefficients));
            (value, pieces) = (joined?, next);
        }
        horner(value, &pieces)
    }
}

/// The rough nanoseconds of one multiply-add inside a product of matrices.
fn term_nanos<F: Field>(field: &F) -> f64 {
    let limbs = field.characteristic().significant_bits().div_ceil(21) as f64 * field.degree() as f64;
    (0.05 * limbs * limbs + 0.05 * (field.cost() - 1) as f64).max(if field.cost() == 2 { 1.5 } else { 0.0 })
}
