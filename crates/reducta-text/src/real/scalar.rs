//! Numbers that may be complex, as `sqrt(3) + I*sqrt(5)` is, or p-adic, as `3 + 7 + O(7^10)` is.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Complex, Decimals, Formula, MAX_MAGNITUDE_BITS};
use reducta_arith::prime::prime_power;
use reducta_arith::scalar::{Padic, Scalar};
use reducta_arith::{Control, Natural, Rational};

use super::list::read_list;
use super::{Domain, MAX_FOLDED_BITS, translate};
use crate::expression::{Expression, Kind, Source};
use crate::read::Unknowns;
use crate::{Note, ReadError};

/// Reads a real, a complex or a p-adic number. The imaginary unit is `I`, `i` or `j`.
///
/// ```
/// # use reducta_arith::scalar::{Padic, Scalar};
/// # use reducta_text::real::read_scalar;
/// assert!(matches!(read_scalar("sqrt(-3)")?, Scalar::Complex(_)));
/// assert_eq!(read_scalar("3 + 7 + O(7^2)")?, Padic::new(10, 7u8, 2).into());
/// # Ok::<(), reducta_text::ReadError>(())
/// ```
pub fn read_scalar(text: &str) -> Result<Scalar, ReadError> {
    let source = Source::new(text);
    scalar_of(&source, &source.parse_labelled(Unknowns::None)?)
}

/// As [`read_reals_with_notes`](super::read_reals_with_notes), for numbers of all three kinds.
pub fn read_scalars_with_notes(source: &Source) -> Result<(Vec<Scalar>, Vec<Note>), ReadError> {
    read_list(source, scalar_of)
}

fn scalar_of(source: &Source, expression: &Expression) -> Result<Scalar, ReadError> {
    let terms =
        if let Kind::Sum(terms) = &expression.kind { &terms[..] } else { std::slice::from_ref(expression) };
    if terms.iter().any(|term| error_term(term).is_some()) {
        return padic_of(source, terms).map(Scalar::Padic);
    }
    let (formula, control) = (translate(source, expression, Domain::Complex)?, Control::new());
    let mut as_real = None;
    if !formula.has_imaginary_unit() {
        match formula.enclose(-MAX_MAGNITUDE_BITS, Decimals::AsWritten, &control) {
            Ok(_) => return Ok(Scalar::Real(formula.into())),
            Err(error) => as_real = Some(error),
        }
    }
    let number = Complex::from(formula);
    let value = number.enclose(-MAX_MAGNITUDE_BITS, Decimals::AsWritten, &control);
    value.map(|_| Scalar::Complex(number)).map_err(|error| source.error(expression, as_real.unwrap_or(error)))
}

/// The c, p and k of a term c*p^k or p^k.
fn digit_term(term: &Expression) -> Option<(Option<&Rational>, &Rational, u16)> {
    fn whole(expression: &Expression) -> Option<&Rational> {
        if let Kind::Number { value, last_place: None } = &expression.kind { Some(value) } else { None }
    }
    let (digit, power) = match &term.kind {
        Kind::Product(factors) if factors.len() == 2 => (Some(whole(&factors[0])?), &factors[1]),
        _ => (None, term),
    };
    let Kind::Power(base, exponent) = &power.kind else { return None };
    Some((digit, whole(base)?, whole(exponent)?.try_into().ok()?))
}

/// What stands in `O(...)`.
fn error_term(term: &Expression) -> Option<&Expression> {
    let Kind::Product(factors) = &term.kind else { return None };
    let [name, inside] = &factors[..] else { return None };
    matches!(&name.kind, Kind::Name(name) if name == "O").then_some(inside)
}

fn padic_of(source: &Source, terms: &[Expression]) -> Result<Padic, ReadError> {
    let fraction = |expression: &Expression| match translate(source, expression, Domain::Real)? {
        Formula::Exact(value) => Ok(value),
        _ => Err(source.error(expression, "a p-adic number is a sum of fractions and one term O(p^k)")),
    };
    let (mut value, mut modulus) = (Rational::default(), None);
    // Horner's rule takes a run of digits from the top down, with no powers. It holds `sum`·p^k.
    let mut run: Option<(Rational, &Rational, u16)> = None;
    let total = |run: Option<(Rational, &Rational, u16)>| {
        run.map_or(Rational::default(), |(sum, p, k)| sum * p.pow(u64::from(k)))
    };
    for term in terms.iter().rev() {
        if let Some((digit, p, k)) =
            digit_term(term).filter(|(_, p, k)| p.significant_bits() * u64::from(*k) < MAX_FOLDED_BITS)
        {
            let sum = match run.take() {
                Some((sum, base, above)) if base == p && above >= k => sum * p.pow(u64::from(above - k)),
                other => {
                    value += total(other);
                    Rational::default()
                }
            };
            run = Some((sum + digit.unwrap_or(&Rational::ONE), p, k));
            continue;
        }
        let Some(inside) = error_term(term) else {
            value += fraction(term)?;
            continue;
        };
        let (base, exponent) = match &inside.kind {
            Kind::Power(base, exponent) => (fraction(base)?, fraction(exponent)?),
            _ => (fraction(inside)?, Rational::from(1u8)),
        };
        // Reading cannot be stopped, so only a short base is tested.
        let base = Natural::try_from(base).ok().filter(|base| base.limb_count() <= 64);
        let power = base.and_then(|base| prime_power(&base, &Control::new()).ok().flatten());
        let power = power.zip(i32::try_from(&exponent).ok()).filter(|_| modulus.is_none());
        let fault = || {
            source
                .error(term, "expected one term O(p^k), with a prime p of at most 4096 bits and an integer k")
        };
        modulus = Some(power.ok_or_else(fault)?);
    }
    let ((prime, times), exponent) = modulus.expect("a term is O(...)");
    Ok(Padic::new(value + total(run), prime, times as i64 * i64::from(exponent)))
}
