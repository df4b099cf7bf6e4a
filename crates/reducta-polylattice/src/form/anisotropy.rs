//! Proofs that a diagonal form has no zero over F((1/x)).
//!
//! By Springer's theorem it has none exactly when the leading coefficients of its entries of even
//! degree, and those of odd degree, each give a form with no zero over F.

use malachite::base::num::arithmetic::traits::{CheckedSqrt, DivisibleBy, Pow};
use reducta_algebra::field::{Field, WordField};
use reducta_arith::prime::is_prime;
use reducta_arith::{Integer, Natural, Rational};

/// Over Q, an indefinite form of rank 3 or 4 is tried at the odd primes below this.
const PRIME_LIMIT: u64 = 1000;

/// Whether it is proved that the form has no zero, given each entry's degree and leading coefficient.
pub fn is_anisotropic_at_infinity<F: Field>(entries: &[(i64, F::Element)], field: &F) -> bool {
    both_residue_forms(entries, |form| {
        match form.iter().map(|c| field.as_rational(c)).collect::<Option<Vec<_>>>() {
            Some(form) => over_rationals(&form),
            None => over_finite_field(form, field),
        }
    })
}

fn both_residue_forms<E: Clone>(entries: &[(i64, E)], is_anisotropic: impl Fn(&[E]) -> bool) -> bool {
    [0, 1].into_iter().all(|parity| {
        let chosen = entries.iter().filter(|(valuation, _)| valuation & 1 == parity);
        is_anisotropic(&chosen.map(|(_, unit)| unit.clone()).collect::<Vec<_>>())
    })
}

fn over_finite_field<F: Field>(form: &[F::Element], field: &F) -> bool {
    let [a, b] = form else { return form.len() < 2 };
    let half_order = field.characteristic().pow(field.degree() as u64) >> 1;
    !field.is_one(&field.pow(&field.neg(&field.mul(a, b)), &half_order))
}

fn over_rationals(form: &[&Rational]) -> bool {
    if form.iter().all(|&a| *a > 0) || form.iter().all(|&a| *a < 0) {
        return true;
    }
    match form {
        [a, b] => (-(*a * *b)).checked_sqrt().is_none(),
        _ => {
            form.len() <= 4
                && (3..PRIME_LIMIT).filter(|&p| is_prime(&p.into())).any(|p| over_p_adics(form, p))
        }
    }
}

fn over_p_adics(form: &[&Rational], p: u64) -> bool {
    let (field, prime) = (WordField::new(p), Natural::from(p));
    let split = |a: &&Rational| {
        // It differs from a by a square.
        let (mut unit, mut valuation) = (a.numerator_ref() * a.denominator_ref(), 0);
        while (&unit).divisible_by(&prime) {
            unit /= &prime;
            valuation += 1;
        }
        (valuation, field.from_integer(&Integer::from_sign_and_abs(**a > 0, unit)))
    };
    both_residue_forms(&form.iter().map(split).collect::<Vec<_>>(), |form| over_finite_field(form, &field))
}
