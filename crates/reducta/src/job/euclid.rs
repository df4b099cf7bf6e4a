//! `euclid`

use std::io::{self, Write};

use super::frame::{Form, Heading, Job, Object, Outcome, Session, request};
use super::shared::{Notation, begin_steps, counted, push_step};
use crate::textbook::{Bezout, Division, Remainders, euclid};
use crate::{Control, Integer};

request! {
    /// Finds a greatest common divisor and Bézout's coefficients with Euclid's algorithm.
    pub struct Euclid {
        /// An integer
        #[with(positional, required)]
        pub a: Integer,
        /// Another
        #[with(positional, required)]
        pub b: Integer,
        /// Round each quotient to the nearest integer, so that remainders may be negative
        #[with(alias("centered"))]
        pub centred: bool,
        /// Print each division before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// The syntax of the output
        format: Notation = "text",
    }
}

/// What [`Euclid`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The greatest common divisor and the coefficients.
    pub bezout: Bezout,
    /// The divisions that it took.
    pub divisions: u64,
}

impl Job for Euclid {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "euclid",
        "Find a greatest common divisor and Bézout's coefficients with Euclid's algorithm",
        &["Example:\n  reducta euclid 240 46 --trace"],
    );

    fn solve(&self, session: &mut Session, _: &Control) -> Outcome<Record> {
        let (remainders, kind) =
            if self.centred { (Remainders::Centred, "centred") } else { (Remainders::Ordinary, "ordinary") };
        let n = self.format;
        let control = begin_steps(session, self.trace || session.form() == Form::Json, n, &|out| {
            let [a, b] =
                [("a", &self.a), ("b", &self.b)].map(|(name, x)| n.math(format!("{name} = {}", n.number(x))));
            n.line(out, format!("Euclid's algorithm with {kind} remainders, for {a} and {b}"))
        });
        let bezout = euclid(&self.a, &self.b, remainders, &control, |division| {
            push_step(session, n, &|| division_object(division), &|out| write_division(division, n, out));
        })?;
        Ok(Record { bezout, divisions: session.items() })
    }

    fn to_object(&self, Record { bezout, .. }: Record, _: Form) -> Object {
        Object::of("Bezout").with("gcd", bezout.gcd).with("bezout", Vec::from(bezout.coefficients))
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let n = self.format;
        if self.trace {
            n.line(out, counted(record.divisions, "division"))?;
        }
        let Bezout { gcd, coefficients: [x, y], .. } = &record.bezout;
        let second = n.product(&y.unsigned_abs_ref().into(), &self.b);
        let sum = format!("{} {} {second}", n.product(x, &self.a), if *y < 0 { '-' } else { '+' });
        n.line(out, n.math(format!("{} = {} = {sum}", n.pick("gcd", "\\gcd"), n.number(gcd))))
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
