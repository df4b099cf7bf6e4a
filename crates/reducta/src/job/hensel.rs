//! `hensel`

use std::io::{self, Write};

use malachite::base::num::arithmetic::traits::Pow;
use reducta_factor::integer::HenselStep;
use reducta_text::polynomial::integer_polynomial_text;

use super::frame::{
    Argument, Convertible, Error, Form, FromArgument, Heading, Job, Kind, Object, Outcome, Session, Value,
    request,
};
use super::input::{PolynomialInput, element_value};
use super::shared::{Notation, begin_steps, joined, marked, push_step};
use crate::algebra::{Field, Polynomial};
use crate::factor::{FactorError, FactorOptions, factor, hensel_lift, hensel_lift_traced};
use crate::{Control, Integer, Natural};

const EXAMPLES: &str = "\
Examples:
  reducta hensel 'x^3+5x^2+2x+6' --prime 3 --exponent 5 --factors 'x,x^2-x-1' --trace
  reducta hensel 'x^4 - 2' --prime 7 --exponent 20";

request! {
    /// Lifts a factorisation modulo a prime to one modulo a power of it.
    pub struct Hensel {
        /// A polynomial with integer coefficients; `-` or nothing reads standard input
        #[with(positional, value("EXPR"), or_file("Read the polynomial from FILE"))]
        pub polynomial: PolynomialInput,
        /// The prime, which must not divide the leading coefficient
        #[with(value("P"), required)]
        pub prime: Natural,
        /// Lift to P^K
        #[with(value("K"), required)]
        pub exponent: u64,
        /// Coprime factors modulo P [default: the powers of the irreducible ones]
        #[with(value("G,H"))]
        pub factors: FactorsInput,
        /// Print each step before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// The syntax of the output
        format: Notation = "text",
    }
}

/// Polynomials, from a `Vec` or an array of what gives a [`PolynomialInput`].
#[derive(Clone, Debug, Default)]
pub struct FactorsInput(Vec<PolynomialInput>);

impl Convertible for FactorsInput {}

impl FromArgument for FactorsInput {
    const KIND: Kind = Kind::Polynomial;
    const IS_LIST: bool = true;
    const IS_OPTIONAL: bool = true;

    /// A word has commas between its polynomials, and may have brackets around them.
    fn from_argument(argument: Argument) -> Outcome<Self> {
        let mut factors = Vec::new();
        for item in if let Argument::List(items) = argument { items } else { vec![argument] } {
            let Argument::Word(_) = item else {
                factors.push(PolynomialInput::from_argument(item)?);
                continue;
            };
            let word = item.into_string()?;
            let inside =
                word.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&word);
            factors.extend(inside.split(',').map(PolynomialInput::from));
        }
        Ok(Self(factors))
    }
}

impl<T: Into<PolynomialInput>> From<Vec<T>> for FactorsInput {
    fn from(factors: Vec<T>) -> Self {
        Self(factors.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<PolynomialInput>, const N: usize> From<[T; N]> for FactorsInput {
    fn from(factors: [T; N]) -> Self {
        Vec::from(factors).into()
    }
}

/// What [`Hensel`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The polynomial. Its leading coefficient times the factors is congruent to it.
    pub polynomial: Polynomial,
    /// Monic, in residues of the least size, and in the order given.
    pub factors: Vec<Polynomial>,
}

impl Job for Hensel {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "hensel",
        "Lift a factorisation modulo a prime to one modulo a power of it",
        &[EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let (rationals, n) = (Field::rationals(), self.format);
        let f = self.polynomial.read(&rationals, session)?;
        if f.degree() < Some(1) {
            return Err(Error::input("the polynomial is constant, so it has no factors to lift"));
        }
        let mut factors = Vec::new();
        for given in &self.factors.0 {
            factors.push(given.read(&rationals, session).map_err(|error| error.about("--factors"))?);
        }
        if let Some(other) = factors.iter().find(|g| g.degree() > Some(0) && g.variable() != f.variable()) {
            return Err(Error::input(format!("the factor {other} is not in the variable {}", f.variable())));
        } else if factors.is_empty() {
            factors = self.modular_factors(&f, control)?;
        }
        // The advice that `factor` adds does not fit a job whose prime must be given.
        let plain = |error| {
            if let FactorError::DividesLeading(_) = error { Error::input(error) } else { error.into() }
        };
        if !self.trace && session.form() != Form::Json {
            let factors = hensel_lift(&f, &factors, &self.prime, self.exponent, control).map_err(plain)?;
            return Ok(Record { polynomial: f, factors });
        }
        let control = begin_steps(session, true, n, &|out| {
            let [f, p, last] =
                [format!("f = {f}"), self.prime.to_string(), self.power(self.exponent)].map(marked);
            n.line(out, n.prose(&format!("Hensel lifting of {f} from modulo {p} to modulo {last}")))
        });
        let lifted = hensel_lift_traced(&f, &factors, &self.prime, self.exponent, &control, &mut |step| {
            let parts = named_parts(&step, f.variable());
            let object = || {
                let object = Object::plain().with("op", "lift").with("exponent", step.exponents[1]);
                parts.iter().fold(object, |object, (key, text)| object.with(key, text.as_str()))
            };
            push_step(session, n, &object, &|out| self.write_step(&step, &parts, out));
        });
        Ok(Record { factors: lifted.map_err(plain)?, polynomial: f })
    }

    fn to_object(&self, Record { polynomial, factors }: Record, _: Form) -> Object {
        Object::of("HenselLift")
            .with("factors", Value::texts(factors))
            .with("unit", element_value(&polynomial.coefficient(polynomial.degree().unwrap_or(0))))
            .with("modulus", (&self.prime).pow(self.exponent))
    }

    fn write_text(&self, Record { polynomial, factors }: &Record, out: &mut dyn Write) -> io::Result<()> {
        let unit = Some(polynomial.coefficient(polynomial.degree().unwrap_or(0)).to_string())
            .filter(|unit| unit != "1");
        let product = joined(unit.into_iter().chain(factors.iter().map(|g| format!("({g})"))), " * ");
        let line = format!("{} modulo {}", marked(product), marked(self.power(self.exponent)));
        self.format.line(out, self.format.prose(&line))
    }
}

impl Hensel {
    fn power(&self, exponent: u64) -> String {
        if exponent == 1 { self.prime.to_string() } else { format!("{}^{exponent}", self.prime) }
    }

    /// The powers of the irreducible factors modulo the prime.
    fn modular_factors(&self, f: &Polynomial, control: &Control) -> Outcome<Vec<Polynomial>> {
        if !reducta_arith::prime::is_prime_within(&self.prime, control)? {
            return Err(FactorError::NotPrime(self.prime.clone()).into());
        }
        let coefficients: Vec<_> = f.coefficients().iter().map(|c| c.coordinates()[0].clone()).collect();
        if coefficients.iter().any(|c| Integer::try_from(c).is_err()) {
            return Err(FactorError::NotIntegral.into());
        }
        let image = Polynomial::from_coefficients(&coefficients, &Field::finite(&self.prime, control)?)?;
        if image.degree() != f.degree() {
            return Err(Error::input(FactorError::DividesLeading(self.prime.clone())));
        }
        let found = factor(&image, &FactorOptions::default(), control)?.factors;
        found.iter().map(|each| Ok(each.polynomial.pow(each.multiplicity as u64)?)).collect()
    }

    fn write_step(&self, step: &HenselStep, parts: &[(&str, String)], out: &mut dyn Write) -> io::Result<()> {
        let [f, g, h, s, t, e, q, r, new_g, new_h] = std::array::from_fn(|i| &parts[i].1);
        let ([from, to], n) = (step.exponents.map(|exponent| marked(self.power(exponent))), self.format);
        let heading = format!("from modulo {from} to modulo {to}, for {}", marked(format!("f = {f}")));
        n.line(out, n.prose(&heading))?;
        let equations = |equations: &[String]| joined(equations.iter().map(marked), ", ");
        let lines = [
            equations(&[format!("g = {g}"), format!("h = {h}")]),
            format!(
                "{} for {}",
                marked("s*g + t*h = 1"),
                equations(&[format!("s = {s}"), format!("t = {t}")])
            ),
            marked(format!("e = f - g*h = {e}")),
            format!(
                "{} for {}",
                marked("s*e = q*h + r"),
                equations(&[format!("q = {q}"), format!("r = {r}")])
            ),
            equations(&[format!("g <- g + t*e + q*g = {new_g}"), format!("h <- h + r = {new_h}")]),
        ];
        lines.iter().try_for_each(|line| n.aside(out, n.prose(line)))
    }
}

/// The polynomials of a step, under their keys.
fn named_parts(step: &HenselStep, variable: &str) -> [(&'static str, String); 10] {
    let HenselStep { f, factors: [g, h], bezout: [s, t], error, division: [q, r], lifted, .. } = step;
    [
        ("f", f),
        ("g", g),
        ("h", h),
        ("s", s),
        ("t", t),
        ("e", error),
        ("q", q),
        ("r", r),
        ("lifted_g", &lifted[0]),
        ("lifted_h", &lifted[1]),
    ]
    .map(|(key, part)| (key, integer_polynomial_text(part, variable)))
}
