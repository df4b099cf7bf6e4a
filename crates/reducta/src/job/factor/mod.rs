//! `factor`

mod splitting;
mod steps;

use std::io::{self, Write};

use super::frame::{Choice, Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::{FieldInput, PolynomialInput, element_value, field_members};
use super::shared::{Notation, begin_steps, marked, push_step};
use crate::algebra::{Field, Polynomial};
use crate::factor::{FactorOptions, Factorization, Method, factor};
use crate::{Control, Natural};

const EXAMPLES: &str = "\
Examples:
  reducta factor 'x^4 + 4'
  reducta factor 'x^8 - x' --field 2
  reducta factor 'x^3+5x^2+2x+6' --prime 3 --trace
  reducta gen swinnerton-dyer 7 | reducta factor --json";

request! {
    /// Factors a polynomial over the rationals or a finite field, and proves the factors irreducible.
    pub struct Factor {
        /// A polynomial in one variable, or its coefficients from the constant term up, as [6, 2, 5, 1];
        /// `-` or nothing reads standard input
        #[with(positional, value("EXPR"), or_file("Read the polynomial from FILE"))]
        pub polynomial: PolynomialInput,
        /// Over Q, how the factors modulo a prime are recombined; all give the same answer
        pub method: Method = "auto",
        /// Over Q, the prime to work modulo
        #[with(value("P"))]
        pub prime: Option<Natural>,
        /// Print each step before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// The syntax of the output
        format: Notation = "text",
        ..
        /// The field of the coefficients
        pub field: FieldInput,
    }
}

impl Choice for Method {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Auto, "auto", "Shortcuts where the polynomial has a shape, and then the fastest method"),
            (Self::Zassenhaus, "zassenhaus", "Subsets by rising size, which can take exponential time"),
            (Self::Lll, "lll", "The polynomial-time method of 1982"),
            (Self::VanHoeij, "van-hoeij", "A knapsack of logarithmic derivatives"),
        ]
    }
}

/// What [`Factor`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The unit and the factors.
    pub factorization: Factorization,
    /// The field that they lie over.
    pub field: Field,
}

impl Job for Factor {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "factor",
        "Factor a polynomial over the rationals or a finite field, and prove the factors irreducible",
        &[EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let field = self.field.read(session, control)?;
        if field.is_finite() && (self.method != Method::Auto || self.prime.is_some()) {
            return Err(Error::input(format!(
                "--method and --prime are for factoring over Q, not over {field}"
            )));
        }
        let f = self.polynomial.read(&field, session)?;
        if f.is_zero() {
            return Err(Error::input(format!(
                "the polynomial is zero over {field}, so it has no factorisation"
            )));
        }
        let mut options = FactorOptions::default();
        (options.method, options.prime) = (self.method, self.prime.clone());
        if !self.trace {
            return Ok(Record { factorization: factor(&f, &options, control)?, field });
        }
        let (n, form) = (self.format, session.form());
        let title = format!("Factoring {} over {}", marked(&f), marked(&field));
        let control = begin_steps(session, true, n, &|out| n.line(out, n.prose(&title)));
        let factorization = steps::factor_described(&f, &options, &control, &mut |step| {
            push_step(session, n, &|| step.to_object(form), &|out| step.write(n, out));
        })?;
        Ok(Record { factorization, field })
    }

    fn to_object(&self, Record { factorization, field }: Record, form: Form) -> Object {
        let factors = factorization.factors.iter().map(|factor| {
            Object::of("Factor")
                .with("multiplicity", factor.multiplicity)
                .and(polynomial_members(&factor.polynomial, form))
        });
        Object::of("Factorization")
            .with("unit", element_value(&factorization.unit))
            .with("factors", Value::from_iter(factors))
            .and(field_members(&field))
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.format.line(out, self.format.prose(&marked(&record.factorization)))
    }
}

/// A polynomial as text, and for Python also by its coefficients.
pub(super) fn polynomial_members(f: &Polynomial, form: Form) -> Object {
    let coefficients = || Value::from_iter(f.coefficients().iter().map(element_value));
    Object::plain()
        .with("polynomial", Value::text(f))
        .with_some("coefficients", (form == Form::Values).then(coefficients))
}
