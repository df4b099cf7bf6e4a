//! Numbers that may be complex, as `sqrt(3) + I*sqrt(5)` is, or p-adic, as `3 + 7 + O(7^10)` is.

use reducta_arith::ball::{Complex, Decimals, Formula, MAX_MAGNITUDE_BITS};
use reducta_arith::prime::prime_power;
use reducta_arith::scalar::{Padic, Scalar};
use reducta_arith::{Control, Natural, Rational};

use super::list::read_list;
use super::{Domain, real_of, translate};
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
    real_of(source, expression).map(Scalar::Real).or_else(|as_real| {
        let has_unit = translate(source, expression, Domain::Real).is_err();
        let number = Complex::from(translate(source, expression, Domain::Complex)?);
        match number.enclose(-MAX_MAGNITUDE_BITS, Decimals::AsWritten, &Control::new()) {
            Ok(_) => Ok(Scalar::Complex(number)),
            Err(error) => Err(if has_unit { source.error(expression, error) } else { as_real }),
        }
    })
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
    for term in terms {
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
    Ok(Padic::new(value, prime, times as i64 * i64::from(exponent)))
}
