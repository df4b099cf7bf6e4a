//! Divisors on a curve, such as `7*place(t-3, y-4) - 2*poles(t) + zeros(y+1)`.

use reducta_algebra::field::Rationals;
use reducta_algebra::poly::Poly;
use reducta_arith::Integer;

use crate::ReadError;
use crate::expression::{Expression, Kind, Source};
use crate::polynomial::PolynomialReader;

const FORMS: &str = "a divisor is 0, or a sum of integer multiples of place(p, g), zeros(g), poles(g), div(g) \
                     and canonical";

/// A divisor that is not a sum. Its arguments are for the caller to read, on its curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom<'a> {
    /// `zeros(g)`.
    Zeros(&'a Expression),
    /// `poles(g)`.
    Poles(&'a Expression),
    /// `div(g)`.
    Principal(&'a Expression),
    /// `canonical`.
    Canonical,
    /// `place(p, g)` or `place(p)`. The name `infinity` alone is its own p.
    Place(&'a Expression, Option<&'a Expression>),
}

/// A multiple of an atom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term<'a> {
    /// The multiple.
    pub coefficient: Integer,
    /// The atom.
    pub atom: Atom<'a>,
    /// Where the atom stands.
    pub at: &'a Expression,
}

/// The terms of a divisor, with its brackets multiplied out.
pub fn divisor_terms<'a>(source: &Source<'_>, divisor: &'a Expression) -> Result<Vec<Term<'a>>, ReadError> {
    let numbers = PolynomialReader::new(source, &Rationals).with_variables(&[]);
    let mut reader = Reader { source, numbers, terms: Vec::new() };
    reader.add(divisor, Integer::from(1))?;
    Ok(reader.terms)
}

/// Whether this is a name for the point t = ∞.
pub fn is_infinity(expression: &Expression) -> bool {
    matches!(&expression.kind, Kind::Name(name) if ["infinity", "Infinity", "inf", "oo"].contains(&name.as_str()))
}

struct Reader<'a, 's> {
    source: &'s Source<'s>,
    numbers: PolynomialReader<'s, Rationals>,
    terms: Vec<Term<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn add(&mut self, at: &'a Expression, mut coefficient: Integer) -> Result<(), ReadError> {
        let atom = match &at.kind {
            _ if is_number(at) && self.integer(at).is_ok_and(|number| number == 0) => return Ok(()),
            Kind::Sum(terms) => return terms.iter().try_for_each(|term| self.add(term, coefficient.clone())),
            Kind::Negation(inner) => return self.add(inner, -coefficient),
            Kind::Product(factors) if !is_number(at) => {
                let (numbers, divisors): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|factor| is_number(factor));
                for number in numbers {
                    coefficient *= self.integer(number)?;
                }
                return match divisors[..] {
                    [divisor] => self.add(divisor, coefficient),
                    _ => Err(self.source.error(at, format!("only one factor may be a divisor; {FORMS}"))),
                };
            }
            Kind::Name(name) if name == "canonical" => Atom::Canonical,
            Kind::Name(_) if is_infinity(at) => Atom::Place(at, None),
            Kind::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("zeros" | "zeroes", [g]) => Atom::Zeros(g),
                ("poles", [g]) => Atom::Poles(g),
                ("div", [g]) => Atom::Principal(g),
                ("canonical", []) => Atom::Canonical,
                ("place", [p]) => Atom::Place(p, None),
                ("place", [p, g]) => Atom::Place(p, Some(g)),
                _ => return Err(self.not_a_divisor(at)),
            },
            _ => return Err(self.not_a_divisor(at)),
        };
        self.terms.push(Term { coefficient, atom, at });
        Ok(())
    }

    fn integer(&mut self, at: &Expression) -> Result<Integer, ReadError> {
        let not_integer = || self.source.error(at, "the coefficients of a divisor are integers");
        if matches!(at.kind, Kind::Reciprocal(_)) {
            return Err(not_integer());
        }
        let value: Poly<Rationals> = self.numbers.polynomial(at)?;
        Integer::try_from(value.coefficient(0)).map_err(|_| not_integer())
    }

    fn not_a_divisor(&self, at: &Expression) -> ReadError {
        self.source.error(at, format!("this is not a divisor; {FORMS}"))
    }
}

fn is_number(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Number { .. } => true,
        Kind::Negation(inner) | Kind::Reciprocal(inner) => is_number(inner),
        Kind::Power(base, exponent) => is_number(base) && is_number(exponent),
        Kind::Sum(parts) | Kind::Product(parts) => parts.iter().all(is_number),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<String>, String> {
        let source = Source::new(text);
        let expression = source.parse().unwrap();
        let terms = divisor_terms(&source, &expression).map_err(|error| error.to_string())?;
        Ok(terms.iter().map(|term| format!("{} {}", term.coefficient, &text[term.at.span.clone()])).collect())
    }

    #[test]
    fn multiplies_out() {
        assert_eq!(read("0").unwrap(), [""; 0]);
        assert_eq!(
            read("-2(place(t, y) - 10^2 poles(t)) + canonical*3 + 0").unwrap(),
            ["-2 place(t, y)", "200 poles(t)", "3 canonical"]
        );
    }

    #[test]
    fn points_at_what_is_no_divisor() {
        for (text, start) in [
            ("zeros(y) + 1", "line 1, column 12: this is not a divisor"),
            ("y", "line 1, column 1: this is not a divisor"),
            ("div(t, y)", "line 1, column 1: this is not a divisor"),
            ("zeros(y)^2", "line 1, column 1: this is not a divisor"),
            ("zeros(y)*poles(t)", "line 1, column 1: only one factor"),
            ("canonical/2", "line 1, column 10: the coefficients of a divisor are integers"),
            ("1.5*canonical", "line 1, column 1: the coefficients of a divisor are integers"),
        ] {
            assert!(read(text).unwrap_err().starts_with(start), "{text}: {:?}", read(text));
        }
    }
}
