//! Reduction over Q whose cost follows the size of the result, by images modulo primes.
//!
//! The Popov form \[P | U\] of \[A | 1\], with the columns of A far above the others, depends on A
//! alone, so its images can be joined and its fractions recovered. A candidate with the pivots of an
//! image is accepted once U·A = P holds over Q. Then U is unimodular: the candidate has the volume of
//! \[A | 1\] plus deg det U, and also that of the image, and no minor gains degree modulo a prime.
//! See "Polynomial transforms" in docs/proofs.md.

use std::collections::HashMap;

use malachite::base::num::arithmetic::traits::{DivRem, FloorSqrt};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_algebra::field::{Field, WordField};
use reducta_algebra::poly::Poly;
use reducta_arith::crt::Crt;
use reducta_arith::parallel::map_indices;
use reducta_arith::prime::is_prime;
use reducta_arith::{Control, Integer, Natural, Rational, Stop};

use super::{Engine, minor_degree_bound, to_popov};
use crate::Row;
use crate::order::TermOrder;
use crate::product::multiply;
use crate::scalars::make_primitive;

/// Primes below this have the fastest vector kernels.
const PRIME_LIMIT: u64 = 1 << 49;
/// A fraction must be this many bits shorter than its modulus allows, so that few are accidents.
const MARGIN_BITS: u64 = 10;

/// Gives the rows distinct pivots. Their field `q` is Q.
pub fn reduce<F: Field>(
    rows: &mut Vec<Row<F>>,
    order: &TermOrder,
    q: &F,
    control: &Control,
) -> Result<(), Stop> {
    let width = order.width();
    rows.iter_mut().for_each(|row| drop(make_primitive(row, width, q)));
    let joint = order.above(rows.len(), minor_degree_bound(rows, width) as i64 + 2);
    let mut primes = (1..PRIME_LIMIT).rev().step_by(2).filter(|&p| is_prime(&p.into()));
    // An unlucky prime gives other pivots.
    let mut images = HashMap::new();
    let mut count = 0;
    loop {
        let batch: Vec<_> = primes.by_ref().take((count / 8).clamp(1, 32) * 2).map(WordField::new).collect();
        count += batch.len();
        let forms =
            map_indices(batch.len(), usize::MAX, |i| image(rows, q, width, &joint, &batch[i], control));
        let mut pivots = Vec::new();
        for (field, form) in batch.iter().zip(forms) {
            let form = form?;
            control.check()?;
            pivots = form.iter().map(|row| joint.leading(row)).collect();
            images.entry(pivots.clone()).or_insert_with(|| Residues::new(&form)).join(&form, field);
        }
        let Some(candidate) = images[&pivots].fractions(q, control)? else { continue };
        if candidate.iter().map(|row| joint.leading(row)).eq(pivots) {
            let transform: Vec<_> = candidate.iter().map(|row| &row[width..]).collect();
            let reduced = multiply(&transform, rows, rows[0].len(), q);
            if reduced.iter().zip(&candidate).all(|(row, form)| row[..width] == form[..width]) {
                *rows = reduced;
                return Ok(());
            }
        }
    }
}

/// The Popov form of \[A | 1\] modulo a prime, for rows with integer coefficients.
fn image<F: Field>(
    rows: &[Row<F>],
    q: &F,
    width: usize,
    joint: &TermOrder,
    field: &WordField,
    control: &Control,
) -> Result<Vec<Row<WordField>>, Stop> {
    let residue = |c| q.as_rational(c).and_then(|c| field.from_rational(c)).expect("it is an integer");
    let extend = |i: usize| {
        let unit = (0..rows.len()).map(|j| Poly::constant(u64::from(i == j)));
        (0..width).map(|j| rows[i][j].coefficients().iter().map(residue).collect()).chain(unit).collect()
    };
    let mut form = (0..rows.len()).map(extend).collect();
    to_popov(&mut form, joint, Engine::Auto, field, control).map(|()| form)
}

/// The coefficients of a matrix, modulo a product of primes, in residues of the least size.
struct Residues {
    modulus: Natural,
    rows: Vec<Vec<Vec<Integer>>>,
}

impl Residues {
    fn new(form: &[Row<WordField>]) -> Self {
        Self { modulus: Natural::ONE, rows: form.iter().map(|row| vec![Vec::new(); row.len()]).collect() }
    }

    fn join(&mut self, form: &[Row<WordField>], field: &WordField) {
        let crt = Crt::new(&self.modulus, &field.prime().into());
        for (known, entry) in self.rows.iter_mut().flatten().zip(form.iter().flatten()) {
            known.resize(known.len().max(entry.len()), Integer::ZERO);
            for (i, c) in known.iter_mut().enumerate() {
                crt.join(c, entry.coefficient(i).into());
            }
        }
        self.modulus = crt.modulus();
    }

    /// The matrix of small fractions with these residues, if there is one.
    fn fractions<F: Field>(&self, q: &F, control: &Control) -> Result<Option<Vec<Row<F>>>, Stop> {
        let bound = (&self.modulus).floor_sqrt() >> MARGIN_BITS;
        let mut rows = Vec::new();
        for known in &self.rows {
            // The denominators in a row are much alike, so after the first few no search is needed.
            let mut denominator = Natural::ONE;
            let mut row = Vec::new();
            for entry in known {
                let mut coefficients = Vec::with_capacity(entry.len());
                for c in entry {
                    control.check()?;
                    let (numerator, factor) = small_multiple(
                        c.unsigned_abs_ref() * &denominator % &self.modulus,
                        &self.modulus,
                        &bound,
                    );
                    let numerator = if *c < 0 { -numerator } else { numerator };
                    denominator *= factor;
                    if denominator > bound {
                        return Ok(None);
                    }
                    coefficients
                        .extend(q.from_rational(&Rational::from_integers(numerator, (&denominator).into())));
                }
                row.push(Poly::new(coefficients));
            }
            rows.push(row);
        }
        Ok(Some(rows))
    }
}

/// (a, b) with a ≡ b·residue, |a| ≤ `bound` and a small positive b, by Euclid's algorithm.
fn small_multiple(residue: Natural, modulus: &Natural, bound: &Natural) -> (Integer, Natural) {
    let (mut rests, mut factors, mut is_positive) =
        ((modulus.clone(), residue), (Natural::ZERO, Natural::ONE), true);
    while rests.1 > *bound {
        let (quotient, rest) = rests.0.div_rem(&rests.1);
        rests = (rests.1, rest);
        factors = (factors.1.clone(), factors.0 + quotient * factors.1);
        is_positive = !is_positive;
    }
    (Integer::from_sign_and_abs(is_positive, rests.1), factors.1)
}
