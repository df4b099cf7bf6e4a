//! Real numbers as text: decimals, fractions and expressions such as `sqrt(2) + 3^(1/3)`.

mod list;
mod matrix;
mod names;
mod scalar;
#[cfg(test)]
mod tests;

use malachite::base::num::arithmetic::traits::{Factorial, Pow, Reciprocal};
use malachite::base::num::basic::traits::{NegativeOne, One, OneHalf, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::{Constant, Decimals, Formula, Function, MAX_MAGNITUDE_BITS, Real, RealError};
use reducta_arith::{Control, Natural, Rational};

pub use list::{read_reals, read_reals_with_notes};
pub use matrix::{MAX_REAL_ENTRIES, RealReading, mentions_reals, read_decimal_matrix, read_real_matrix};
pub(crate) use names::{is_function, is_known_name};
pub use scalar::{read_scalar, read_scalars_with_notes};

use crate::ReadError;
use crate::expression::{Expression, Kind, Source};
use crate::read::Unknowns;

/// Fractions are combined exactly while they stay below this many bits.
const MAX_FOLDED_BITS: u64 = 1 << 20;

/// Γ of an integer up to this one is a fraction at once.
const MAX_FACTORIAL: u16 = 10_000;
/// The greatest order of a polylogarithm.
const MAX_POLYLOG_ORDER: u32 = 1000;

/// Whether the imaginary unit may occur.
#[derive(Clone, Copy, PartialEq)]
enum Domain {
    Real,
    Complex,
}

/// Reads a real number, and checks that it has a value.
///
/// Integers, fractions, constants and functions are exact. A numeral with a decimal point stands for any
/// number within one unit of its last digit, so it may have been rounded or cut off.
///
/// ```
/// # use reducta_text::real::read_real;
/// assert!(read_real("sqrt(2) + 3^(1/3)")?.is_exact());
/// assert!(!read_real("1.4142")?.is_exact());
/// assert!(read_real("log(-1)").is_err());
/// # Ok::<(), reducta_text::ReadError>(())
/// ```
pub fn read_real(text: &str) -> Result<Real, ReadError> {
    let source = Source::new(text);
    real_of(&source, &source.parse_labelled(Unknowns::None)?)
}

fn real_of(source: &Source, expression: &Expression) -> Result<Real, ReadError> {
    let formula = translate(source, expression, Domain::Real)?;
    // Reading cannot be stopped, so it asks for no digits.
    formula
        .enclose(-MAX_MAGNITUDE_BITS, Decimals::AsWritten, &Control::new())
        .map_err(|error| source.error(expression, error))?;
    Ok(formula.into())
}

fn translate(source: &Source, expression: &Expression, domain: Domain) -> Result<Formula, ReadError> {
    let of = |part: &Expression| translate(source, part, domain);
    let all = |parts: &[Expression]| parts.iter().map(of).collect::<Result<_, _>>();
    let fault = |message: String| source.error(expression, message);
    Ok(match &expression.kind {
        Kind::Number { value, last_place: None } => Formula::Exact(value.clone()),
        Kind::Number { value, last_place: Some(place) } => {
            if place.unsigned_abs() > MAX_FOLDED_BITS {
                return Err(fault(RealError::OutOfRange.to_string()));
            }
            Formula::Measured(value.clone(), Rational::from(10u8).pow(*place))
        }
        Kind::Name(name) if domain == Domain::Complex && ["I", "i", "j"].contains(&name.as_str()) => {
            Formula::Constant(Constant::ImaginaryUnit)
        }
        Kind::Name(name) => Formula::Constant(names::constant(name).map_err(fault)?),
        Kind::Call(name, arguments) => call(name, all(arguments)?).map_err(fault)?,
        Kind::Negation(operand) => match of(operand)? {
            Formula::Measured(value, uncertainty) => Formula::Measured(-value, uncertainty),
            other => product(vec![Formula::Exact(Rational::NEGATIVE_ONE), other]),
        },
        Kind::Sum(terms) => fold(all(terms)?, Rational::ZERO, |sum, term| sum + term, Formula::Sum),
        Kind::Product(factors) => product(all(factors)?),
        Kind::Reciprocal(divisor) => match of(divisor)? {
            Formula::Exact(value) if value == 0u8 => return Err(fault("division by zero".into())),
            Formula::Exact(value) => Formula::Exact(value.reciprocal()),
            other => other.apply(Function::Reciprocal),
        },
        Kind::Power(base, exponent) => power(of(base)?, of(exponent)?),
        Kind::List(_) => return Err(fault("expected one number, found a list".into())),
        Kind::Equation(..) => return Err(fault("expected a number, found an equation".into())),
    })
}

fn product(factors: Vec<Formula>) -> Formula {
    fold(factors, Rational::ONE, |product, factor| product * factor, Formula::Product)
}

/// One fraction if all the parts are short fractions, and otherwise `join` of them.
fn fold(
    parts: Vec<Formula>,
    neutral: Rational,
    combine: fn(Rational, &Rational) -> Rational,
    join: fn(Vec<Formula>) -> Formula,
) -> Formula {
    let folded = parts.iter().try_fold(neutral, |result, part| match part {
        Formula::Exact(value) if result.significant_bits() < MAX_FOLDED_BITS => Some(combine(result, value)),
        _ => None,
    });
    folded.map_or_else(|| join(parts), Formula::Exact)
}

fn power(base: Formula, exponent: Formula) -> Formula {
    if let (Formula::Exact(base), Formula::Exact(exponent)) = (&base, &exponent)
        && let Ok(exponent) = i64::try_from(exponent)
        && *base != 0u8
        && exponent.unsigned_abs().saturating_mul(base.significant_bits()) < MAX_FOLDED_BITS
    {
        return Formula::Exact(base.pow(exponent));
    }
    Formula::Power([base, exponent].into())
}

fn call(name: &str, arguments: Vec<Formula>) -> Result<Formula, String> {
    let logarithm = |x: &Formula, base: Formula| {
        product(vec![x.clone().apply(Function::Ln), base.apply(Function::Ln).apply(Function::Reciprocal)])
    };
    Ok(match (name.to_lowercase().as_str(), &arguments[..]) {
        ("log2", [x]) => logarithm(x, Formula::Exact(2.into())),
        ("log10", [x]) => logarithm(x, Formula::Exact(10.into())),
        ("log", [_, _]) => {
            return Err("programs disagree on which argument is the base; write log(x)/log(b)".into());
        }
        ("zeta", [x]) => {
            let s = if let Formula::Exact(s) = x { u32::try_from(s).ok() } else { None };
            let s = s.filter(|&s| s >= 2).ok_or("zeta takes an integer from 2 to 2^32 - 1")?;
            Formula::Constant(Constant::Zeta(s))
        }
        ("gamma", [Formula::Exact(x)])
            if u16::try_from(x).is_ok_and(|x| (1..=MAX_FACTORIAL).contains(&x)) =>
        {
            Formula::Exact(Natural::factorial(u64::try_from(x).unwrap_or(1) - 1).into())
        }
        ("dilog", _) => return Err("programs disagree on dilog; write polylog(2, x)".into()),
        ("polylog", [s, x]) => {
            let s = if let Formula::Exact(s) = s { u32::try_from(s).ok() } else { None };
            let s = s.filter(|s| (1..=MAX_POLYLOG_ORDER).contains(s));
            match (s.ok_or(format!("polylog(s, x) takes an integer s from 1 to {MAX_POLYLOG_ORDER}"))?, x) {
                (s @ 2.., Formula::Exact(x)) if *x == 1u8 => Formula::Constant(Constant::Zeta(s)),
                (s, x) => x.clone().apply(Function::Polylog(s)),
            }
        }
        ("polylog", _) => return Err("polylog takes an order and a number, as in polylog(2, 1/2)".into()),
        // As a product, `pi(2)^2` would square π too, and `catalan(5)` would not be what Sage means.
        _ if names::constant(name).is_ok() => {
            return Err(format!("`{name}` is a constant and not a function; write `{name}*(` for a product"));
        }
        ("cot", [x]) => {
            let quarter_turn =
                product(vec![Formula::Exact(Rational::ONE_HALF), Formula::Constant(Constant::Pi)]);
            let negated = product(vec![Formula::Exact(Rational::NEGATIVE_ONE), x.clone()]);
            Formula::Sum(vec![quarter_turn, negated]).apply(Function::Tan)
        }
        (_, [x]) => names::functions(name)?.iter().fold(x.clone(), |x, function| x.apply(*function)),
        _ => return Err(format!("a function takes one argument, but `{name}` has {}", arguments.len())),
    })
}
