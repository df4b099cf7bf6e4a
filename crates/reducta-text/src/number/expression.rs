//! One entry beyond a plain integer: `-1/2`, `2^127 - 1`, `"3"`, `Fraction(1, 2)`, `\frac{1}{2}`.
//!
//! An entry is a flat list of factors, so neither scanning nor evaluation recurses.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::Pow;
use reducta_arith::Rational;

use super::digits::DecimalConverter;
use super::literal::{Literal, scan_exponent, scan_sign};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};
use crate::limits::MAX_FACTORS;

/// Constructors that would truncate a fraction.
const INTEGER_TYPES: [&str; 15] = [
    "int", "long", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64", "mpz", "fmpz",
    "Integer", "ZZ", "BigInt",
];
/// Constructors that take a number, or a numerator and a denominator.
const FRACTION_TYPES: [&str; 5] = ["Fraction", "Rational", "mpq", "fmpq", "QQ"];
const REAL_TYPES: [&str; 5] = ["float", "float32", "float64", "Decimal", "mpf"];

/// ±`base`^`power`. An entry is the sum of its terms, and a term is the product of its factors.
#[derive(Clone, Copy)]
pub(super) struct Factor<'a> {
    pub base: Literal<'a>,
    pub power: i64,
    pub negative: bool,
    starts_term: bool,
}

/// A constructor of a number, by what it leaves unchanged.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wrapper {
    Integer,
    Fraction,
    Real,
}

impl Wrapper {
    pub fn named(name: &str) -> Option<Self> {
        let types = [
            (&INTEGER_TYPES[..], Self::Integer),
            (&FRACTION_TYPES, Self::Fraction),
            (&REAL_TYPES, Self::Real),
        ];
        types.into_iter().find_map(|(names, wrapper)| names.contains(&name).then_some(wrapper))
    }
}

/// Whether a constructor of a number, such as `np.int64(`, comes next.
pub(super) fn at_wrapped_number(mut cursor: Cursor) -> bool {
    cursor.name().and_then(Wrapper::named).is_some() && cursor.eat("(")
}

/// Whether the text in `span` is one number, such as `-1.5`, `1/3` or `2^9`.
pub(crate) fn is_number(cursor: Cursor, span: Range<usize>) -> bool {
    let mut cursor = Cursor { text: &cursor.text[..span.end], offset: span.start, ..cursor };
    scan(&mut cursor, &mut Vec::new()).is_ok() && cursor.peek().is_none()
}

/// Scans one entry, and leaves its factors in `factors`.
pub(super) fn scan<'a>(cursor: &mut Cursor<'a>, factors: &mut Vec<Factor<'a>>) -> Scan<()> {
    let mut ahead = *cursor;
    let negative = scan_sign(&mut ahead);
    let first = factors.len();
    if ahead.in_latex && ahead.eat_any(&["\\frac", "\\tfrac", "\\dfrac", " \\frac"]).is_some() {
        for power in [1, -1] {
            ahead.expect("{", "`{`")?;
            factors.push(scan_factor(&mut ahead, power)?);
            ahead.expect("}", "`}`")?;
        }
    } else if at_wrapped_number(ahead) {
        scan_wrapped(&mut ahead, factors)?;
    } else {
        return scan_quoted(cursor, factors);
    }
    factors[first].starts_term = true;
    let terms = factors[first..].iter_mut().filter(|factor| factor.starts_term);
    terms.for_each(|factor| factor.negative ^= negative);
    *cursor = ahead;
    Ok(())
}

fn scan_wrapped<'a>(cursor: &mut Cursor<'a>, factors: &mut Vec<Factor<'a>>) -> Scan<()> {
    let wrapper = cursor.name().and_then(Wrapper::named);
    cursor.eat("(");
    cursor.skip_blanks()?;
    let (argument, first) = (*cursor, factors.len());
    scan_quoted(cursor, factors)?;
    cursor.skip_blanks()?;
    let is_integer = factors[first..].iter().all(|factor| factor.power >= 0 && factor.base.is_integer());
    if wrapper == Some(Wrapper::Integer) && !is_integer {
        return Err(argument.unexpected("an integer"));
    }
    if wrapper == Some(Wrapper::Fraction) && factors.len() == first + 1 && cursor.eat(",") {
        cursor.skip_blanks()?;
        factors.push(scan_factor(cursor, -1)?);
    }
    cursor.expect(")", "`)`")
}

fn scan_quoted<'a>(cursor: &mut Cursor<'a>, factors: &mut Vec<Factor<'a>>) -> Scan<()> {
    let Some((_, quote)) = cursor.open_quote() else {
        return scan_sum(cursor, factors);
    };
    skip_padding(cursor);
    if cursor.rest().starts_with(quote) {
        return Err(Cause::EmptyCell.at(cursor.offset));
    }
    scan_sum(cursor, factors)?;
    skip_padding(cursor);
    match cursor.peek() {
        _ if cursor.eat(quote) => Ok(()),
        Some(b',') => Err(Cause::AmbiguousComma.at(cursor.offset)),
        Some(b'0'..=b'9') => Err(Cause::AmbiguousSpace.at(cursor.offset)),
        _ => Err(cursor.unexpected("the closing quote")),
    }
}

fn scan_sum<'a>(cursor: &mut Cursor<'a>, factors: &mut Vec<Factor<'a>>) -> Scan<()> {
    let (start, first) = (cursor.offset, factors.len());
    factors.push(Factor { starts_term: true, ..scan_factor(cursor, 1)? });
    loop {
        let mut ahead = *cursor;
        let spaced = skip_padding(&mut ahead);
        let factor = match ahead.bytes() {
            [b'/', b'/', ..] if ahead.at_julia_bar() => {
                ahead.offset += 2;
                scan_factor(&mut ahead, -1)?
            }
            [b'/', b'/' | b'*', ..] => return Ok(()),
            [operator @ (b'*' | b'/'), ..] => {
                ahead.offset += 1;
                skip_padding(&mut ahead);
                scan_factor(&mut ahead, if *operator == b'*' { 1 } else { -1 })?
            }
            // Only a power makes a sum likelier than a date or two numbers run together.
            _ if factors[first..].iter().any(|factor| factor.power.abs() > 1) => {
                let operator = ahead.offset;
                let negative = scan_sign(&mut ahead);
                // In `2^9 -1` the sign belongs to the next entry.
                if ahead.offset == operator || skip_padding(&mut ahead) != spaced {
                    return Ok(());
                }
                let factor = scan_factor(&mut ahead, 1)?;
                Factor { negative: factor.negative != negative, starts_term: true, ..factor }
            }
            _ => return Ok(()),
        };
        if factors.len() - first == MAX_FACTORS {
            return Err(Cause::TooManyFactors.at(start));
        }
        factors.push(factor);
        *cursor = ahead;
    }
}

/// Scans a signed power, and raises it to `direction`, which is 1 or -1.
fn scan_factor<'a>(cursor: &mut Cursor<'a>, direction: i64) -> Scan<Factor<'a>> {
    let start = *cursor;
    let negative = scan_sign(cursor);
    if !cursor.at_digit() && cursor.peek() != Some(b'.') {
        return Err(start.unexpected("a number"));
    }
    let base = Literal::scan(cursor)?;
    let mut power = direction;
    let mut ahead = *cursor;
    skip_padding(&mut ahead);
    if ahead.eat_any(&["^", "**"]).is_some() {
        skip_padding(&mut ahead);
        let bracket = ahead.eat_any(&["(", "{"]);
        power *= scan_exponent(&mut ahead)?;
        match bracket {
            Some("(") => ahead.expect(")", "`)`")?,
            Some(_) => ahead.expect("}", "`}`")?,
            None => {}
        }
        *cursor = ahead;
    }
    if power < 0 && base.is_zero() {
        return Err(Cause::DivisionByZero.at(start.offset));
    }
    Ok(Factor { base, power, negative, starts_term: false })
}

fn skip_padding(cursor: &mut Cursor) -> bool {
    let start = cursor.offset;
    while cursor.eat(" ") {}
    cursor.offset > start
}

/// The value of an entry.
pub(super) fn evaluate(factors: &[Factor], converter: &DecimalConverter) -> Rational {
    let value = |factor: &Factor| {
        let base = factor.base.value(converter);
        let magnitude = if factor.power == 1 { base } else { base.pow(factor.power) };
        if factor.negative { -magnitude } else { magnitude }
    };
    let terms = factors.chunk_by(|_, next| !next.starts_term);
    let products = terms.filter_map(|term| term.iter().map(value).reduce(|left, right| left * right));
    products.reduce(|left, right| left + right).unwrap_or_default()
}
