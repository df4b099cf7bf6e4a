//! Modular composition g(h) mod f by baby steps and giant steps (Brent and Kung 1978).
//!
//! With m powers of h in a table, the pieces of m coefficients of g are evaluated by one product of
//! matrices, and joined by Horner's rule in h^m. For n coefficients that is n/m products modulo f.

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::parallel::{PARALLEL_NANOS, join, map_indices};
use reducta_arith::{Control, Stop};

use super::{Field, Modulus, Multiplier, Poly};

/// The most bytes in a table. A limit on memory, and not tuned.
const TABLE_BYTES: usize = 1 << 27;
/// The rough nanoseconds between two looks at the control. Chosen for a prompt stop, and not tuned.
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
    /// Its square, if two threads share the even and the odd pieces.
    stride: Option<Multiplier<F>>,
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
        let mut composer =
            Self { modulus, table, count: 1, giant: modulus.multiplier(inner.clone()), stride: None };
        composer.reserve(total, control)?;
        Ok(composer)
    }

    /// The rough cost of each of `uses` compositions, counted in products with a [`Multiplier`].
    pub fn cost(modulus: &Modulus<F>, uses: usize) -> f64 {
        let (n, product, field) = (modulus.degree() as f64, modulus.cost() as f64, modulus.field());
        let per_row = 1.0 / uses.max(1) as f64 + n * entry_nanos(field) / product;
        2.0 * (n * per_row).sqrt() + n * n * term_nanos(field) / product
    }

    /// Lengthens the table to suit about `total` coefficients.
    pub fn reserve(&mut self, total: usize, control: &Control) -> Result<(), Stop> {
        let (modulus, n) = (self.modulus, self.modulus.degree());
        let most = n.min(TABLE_BYTES / modulus.residue_bytes().max(1));
        // A longer table saves products, but each use reads all of it. Pieces of equal length waste nothing.
        let (product, reading) = (modulus.cost() as f64, total as f64 * entry_nanos(modulus.field()));
        let best = (total as f64 * product / (product + reading)).sqrt() as usize;
        let goal = n.div_ceil(n.div_ceil(best.min(most).max(1)).max(1));
        self.table.reserve_exact(goal.saturating_sub(self.count) * n);
        let grows = self.count < goal;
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
        if grows {
            let pieces = n / self.count;
            let is_shared =
                pieces >= 4 && pieces * modulus.cost() >= PARALLEL_NANOS && rayon::current_num_threads() > 1;
            self.stride =
                is_shared.then(|| modulus.multiplier(modulus.mul_by(self.giant.poly(), &self.giant)));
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
        let batch = (SLICE_NANOS / (row_nanos + modulus.cost())).max(32).next_multiple_of(2) * self.count;
        let (lanes, factor) = self.stride.as_ref().map_or((1, &self.giant), |stride| (2, stride));
        let horner = |mut value: Poly<F>, pieces: &[F::Element], lane: usize| {
            for piece in pieces.chunks(n).skip(lane).step_by(lanes).rev() {
                control.check()?;
                value = modulus.mul_by(&value, factor);
                value.edit(n, |sum| field.add_slice(sum, piece));
            }
            Ok(value)
        };
        let (mut even, mut odd) = (Poly::zero(), Poly::zero());
        for coefficients in outer.0.chunks(batch).rev() {
            let (rows, mut padded) = (coefficients.len().div_ceil(self.count), coefficients.to_vec());
            padded.resize(rows * self.count, field.zero());
            let pieces = field.mul_matrix(&padded, &self.table, [rows, self.count, n]);
            if lanes == 1 {
                even = horner(even, &pieces, 0)?;
            } else {
                let (low, high) =
                    join(rows * modulus.cost(), || horner(even, &pieces, 0), || horner(odd, &pieces, 1));
                (even, odd) = (low?, high?);
            }
        }
        even.add_assign(&modulus.mul_by(&odd, &self.giant), field);
        Ok(even)
    }
}

/// The doubles into which a product of matrices cuts an element.
fn limbs<F: Field>(field: &F) -> f64 {
    field.characteristic().significant_bits().div_ceil(21) as f64 * field.degree() as f64
}

/// The rough nanoseconds of one multiply-add inside a product of matrices. Adjusted for factoring over
/// finite fields, as in `bench/finite_fields.py`.
fn term_nanos<F: Field>(field: &F) -> f64 {
    if field.cost() == 2 { 1.5 } else { 0.05 * limbs(field).powi(2) }
}

/// The rough nanoseconds in which such a product reads one entry of the table. Adjusted for factoring over
/// finite fields, as in `bench/finite_fields.py`.
fn entry_nanos<F: Field>(field: &F) -> f64 {
    match field.cost() {
        1 => 0.5 * limbs(field),
        2 => 0.0,
        _ => 5.0 + 2.0 * limbs(field),
    }
}
