//! `euclid`

mod polynomials;

use std::io::{self, Write};

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::{FieldInput, PolynomialInput, field_members};
use super::shared::{Notation, begin_steps, counted, marked, push_step};
use crate::algebra::Polynomial;
use crate::textbook::{Bezout, Division, Remainders, euclid};
use crate::{Control, Integer};

request! {
    /// Finds a greatest common divisor and Bézout's coefficients with Euclid's algorithm.
    pub struct Euclid {
        /// An integer, or a polynomial in one variable
        #[with(positional, required)]
        pub a: PolynomialInput,
        /// Another
        #[with(positional, required)]
        pub b: PolynomialInput,
        /// Round each quotient to the nearest integer, so that remainders may be negative
        #[with(alias("centered"))]
        pub centred: bool,
        /// Print each division before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// The syntax of the output
        format: Notation = "text",
        ..
        /// The field of the coefficients of polynomials
        pub field: FieldInput,
    }
}

/// What [`Euclid`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The greatest common divisor and the coefficients.
    pub gcd: Gcd,
    /// The divisions that it took. For polynomials they are counted only in a trace.
    pub divisions: u64,
}

/// A greatest common divisor, with Bézout's coefficients and the two operands.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Gcd {
    #[non_exhaustive]
    Integers { bezout: Bezout, operands: [Integer; 2] },
    /// The gcd is monic, or zero.
    #[non_exhaustive]
    Polynomials { gcd: Polynomial, bezout: [Polynomial; 2], operands: [Polynomial; 2] },
}

impl Job for Euclid {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "euclid",
        "Find a greatest common divisor and Bézout's coefficients with Euclid's algorithm",
        &[
            "Examples:\n  reducta euclid 240 46 --trace\n  reducta euclid 'x^4 - 1' 'x^3 + 2x + 2' --field 5 --trace",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let field = self.field.read(session, control)?;
        let gcd = match self.a.as_integer().zip(self.b.as_integer()).filter(|_| !field.is_finite()) {
            Some((a, b)) => self.on_integers([a, b], session)?,
            None => {
                let operands = [self.a.read(&field, session)?, self.b.read(&field, session)?];
                if !field.is_finite() && operands.iter().all(|f| f.degree() < Some(1)) {
                    return Err(Error::input(
                        "expected an integer for each, or a polynomial that is not constant",
                    ));
                }
                self.on_polynomials(operands, session, control)?
            }
        };
        Ok(Record { gcd, divisions: session.items() })
    }

    fn to_object(&self, Record { gcd, .. }: Record, _: Form) -> Object {
        match gcd {
            Gcd::Integers { bezout, .. } => {
                Object::of("Bezout").with("gcd", bezout.gcd).with("bezout", Vec::from(bezout.coefficients))
            }
            Gcd::Polynomials { gcd, bezout, .. } => Object::of("PolynomialBezout")
                .with("gcd", Value::text(&gcd))
                .with("bezout", Value::texts(bezout))
                .and(field_members(gcd.field())),
        }
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let n = self.format;
        if self.trace {
            n.line(out, counted(record.divisions, "division"))?;
        }
        match &record.gcd {
            Gcd::Integers { bezout: Bezout { gcd, coefficients: [x, y], .. }, operands: [a, b] } => {
                let second = n.product(&y.unsigned_abs_ref().into(), b);
                let sum = format!("{} {} {second}", n.product(x, a), if *y < 0 { '-' } else { '+' });
                n.line(out, n.math(format!("{} = {} = {sum}", n.pick("gcd", "\\gcd"), n.number(gcd))))
            }
            Gcd::Polynomials { gcd, bezout: [s, t], operands: [a, b] } => {
                let [s, a, t, b] = [s, a, t, b].map(polynomials::bracketed);
                n.line(out, n.prose(&format!("gcd {}", marked(format!("= {gcd} = {s}*{a} + {t}*{b}")))))
            }
        }
    }
}

impl Euclid {
    /// JSON always has the steps.
    fn is_traced(&self, session: &Session) -> bool {
        self.trace || session.form() == Form::Json
    }

    fn on_integers(&self, operands: [Integer; 2], session: &mut Session) -> Outcome<Gcd> {
        let (remainders, kind) =
            if self.centred { (Remainders::Centred, "centred") } else { (Remainders::Ordinary, "ordinary") };
        let ([a, b], n) = (&operands, self.format);
        let control = begin_steps(session, self.is_traced(session), n, &|out| {
            let [a, b] = [("a", a), ("b", b)].map(|(name, x)| n.math(format!("{name} = {}", n.number(x))));
            n.line(out, format!("Euclid's algorithm with {kind} remainders, for {a} and {b}"))
        });
        let bezout = euclid(a, b, remainders, &control, |division| {
            push_step(session, n, &|| division_object(division), &|out| write_division(division, n, out));
        })?;
        Ok(Gcd::Integers { bezout, operands })
    }
}

fn division_object(division: &Division) -> Object {
    Object::plain()
        .with("dividend", division.dividend.clone())
        .with("divisor", division.divisor.clone())
        .with("quotient", division.quotient.clone())
        .with("remainder", division.remainder.clone())
        .with("bezout", division.coefficients.to_vec())
}

fn write_division(step: &Division, n: Notation, out: &mut dyn Write) -> io::Result<()> {
    let multiple = n.product(step.quotient, step.divisor);
    let division = n.math(format!("{} = {multiple}{}", n.number(step.dividend), n.signed(step.remainder)));
    if *step.remainder == 0 {
        return n.line(out, division);
    }
    let ([x, y], times) = (step.coefficients, n.pick("*", "\\,"));
    let combination =
        format!("{} = {}{times}a{}{times}b", n.number(step.remainder), n.number(x), n.signed(y));
    n.line(out, format!("{division}, so {}", n.math(combination)))
}
