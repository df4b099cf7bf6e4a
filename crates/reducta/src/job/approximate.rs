//! `approximate`

use std::io::{self, Write};

use super::frame::{Choice, Form, Heading, Job, Object, Outcome, Session, exclusive, request};
use super::input::RealsInput;
use super::relation::FROM_FILE;
use super::shared::joined;
use crate::diophantine::{Approximation, Method, approximate, approximate_targets};
use crate::{Control, Rational};

request! {
    /// Approximates real numbers by fractions with one denominator, or solves Kronecker's problem.
    pub struct Approximate {
        /// A decimal, a fraction, or an expression such as pi, log(2) or sqrt(2)+3^(1/3)
        #[with(positional, value("X"), or_file(FROM_FILE))]
        pub numbers: RealsInput,
        /// The greatest error |q*X - p|, above 0 and below 1
        #[with(value("E"))]
        pub epsilon: Rational = "0.01",
        /// Make each q*X - p near its target, and not near 0
        #[with(value("B1,B2,..."), excludes("method"))]
        pub targets: Option<RealsInput>,
        /// How to reduce the lattice
        pub method: Method = "auto",
    }
}

impl Choice for Method {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Auto, "auto", "The fast reduction, which also gives smaller answers"),
            (Self::Textbook, "textbook", "The algorithm of 1982, in exact arithmetic"),
        ]
    }
}

impl Job for Approximate {
    /// Targets may seem out of reach.
    type Record = Option<Approximation>;

    const HEADING: Heading = Heading::new(
        "approximate",
        "Approximate real numbers by fractions with one denominator, or solve Kronecker's problem",
        &["Example:\n  reducta approximate 'sqrt(2)' pi --epsilon 1e-4"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Self::Record> {
        exclusive(&[
            ("--targets", self.targets.is_some()),
            ("--method textbook", self.method != Method::Auto),
        ])?;
        let numbers = self.numbers.read("numbers", session)?;
        let found = match &self.targets {
            Some(targets) => {
                approximate_targets(&numbers, &targets.read("--targets", session)?, &self.epsilon, control)?
            }
            None => Some(approximate(&numbers, &self.epsilon, self.method, control)?),
        };
        if found.as_ref().is_some_and(|found| found.outruns_digits(&numbers, &self.epsilon, control)) {
            session.warn(
                "q is too large for the digits given: the result holds only for the decimals as written",
            );
        }
        session.answer(found.is_some());
        if found.is_none() {
            session.note("a relation between 1 and the numbers seems to keep the targets out of reach; this is no proof");
        }
        Ok(found)
    }

    fn to_object(&self, found: Self::Record, form: Form) -> Object {
        let error = found.as_ref().map(|found| form.bound(&found.error));
        let (q, p) = found.map(|found| (found.q, found.p)).unzip();
        Object::of("Approximation").with("q", q).with("p", p).with("error", error)
    }

    fn write_text(&self, found: &Self::Record, out: &mut dyn Write) -> io::Result<()> {
        match found {
            Some(found) => {
                writeln!(out, "q = {}\np = {}\nerror <= {:e}", found.q, joined(&found.p, " "), found.error)
            }
            None => writeln!(out, "no q found"),
        }
    }
}
