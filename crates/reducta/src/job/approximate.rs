//! `approximate`

use std::io::{self, Write};

use super::frame::{Choice, Error, Form, Heading, Job, Object, Outcome, Session, Value, exclusive, request};
use super::input::RealsInput;
use super::relation::FROM_FILE;
use super::shared::{give_up, joined};
use crate::diophantine::{
    Approximation, Decimal, Method, Real, approximate, approximate_forms, approximate_targets,
};
use crate::{Control, Integer, Matrix, Rational};

const OUTRUNS_DIGITS: &str =
    "q is too large for the digits given: the result holds only for the decimals as written";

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
        /// Take the numbers as M rows, and find a multiplier for each: q1*row1 + ... + qM*rowM is near p plus the targets
        #[with(value("M"), excludes("method"))]
        pub multipliers: Option<usize>,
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

/// What [`Approximate`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The multipliers. There is one, unless several were asked for.
    pub q: Vec<Integer>,
    /// The nearest integers.
    pub p: Vec<Integer>,
    /// A proved bound on every error.
    pub error: Decimal,
}

impl Job for Approximate {
    /// Targets may seem out of reach.
    type Record = Option<Record>;

    const HEADING: Heading = Heading::new(
        "approximate",
        "Approximate real numbers by fractions with one denominator, or solve Kronecker's problem",
        &[
            "Examples:\n  reducta approximate 'sqrt(2)' pi --epsilon 1e-4\n  reducta approximate 'log(2)' 'log(3)' --multipliers 2 --targets pi --epsilon 1e-9",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Self::Record> {
        exclusive(&[
            ("--targets", self.targets.is_some()),
            ("--method textbook", self.method != Method::Auto),
        ])?;
        let numbers = self.numbers.read("numbers", session)?;
        if let Some(count) = self.multipliers {
            return self.solve_forms(numbers, count, session, control);
        }
        let found = match &self.targets {
            Some(targets) => {
                approximate_targets(&numbers, &targets.read("--targets", session)?, &self.epsilon, control)?
            }
            None => Some(approximate(&numbers, &self.epsilon, self.method, control)?),
        };
        if found.as_ref().is_some_and(|found| found.outruns_digits(&numbers, &self.epsilon, control)) {
            session.warn(OUTRUNS_DIGITS);
        }
        session.answer(found.is_some());
        if found.is_none() {
            session.note("a relation between 1 and the numbers seems to keep the targets out of reach; this is no proof");
        }
        Ok(found.map(|Approximation { q, p, error, .. }| Record { q: vec![q], p, error }))
    }

    fn to_object(&self, found: Self::Record, form: Form) -> Object {
        let error = found.as_ref().map(|found| form.bound(&found.error));
        let q =
            |mut q: Vec<Integer>| if self.multipliers.is_some() { Value::from(q) } else { q.pop().into() };
        let (q, p) = found.map(|found| (q(found.q), found.p)).unzip();
        Object::of(if self.multipliers.is_some() { "LinearApproximation" } else { "Approximation" })
            .with("q", q)
            .with("p", p)
            .with("error", error)
    }

    fn write_text(&self, found: &Self::Record, out: &mut dyn Write) -> io::Result<()> {
        match found {
            Some(found) => {
                writeln!(
                    out,
                    "q = {}\np = {}\nerror <= {:e}",
                    joined(&found.q, " "),
                    joined(&found.p, " "),
                    found.error
                )
            }
            None => writeln!(out, "no q found"),
        }
    }
}

impl Approximate {
    fn solve_forms(
        &self,
        numbers: Vec<Real>,
        count: usize,
        session: &mut Session,
        control: &Control,
    ) -> Outcome<Option<Record>> {
        exclusive(&[("--multipliers", true), ("--method textbook", self.method != Method::Auto)])?;
        if count == 0 || !numbers.len().is_multiple_of(count) {
            let message = format!(
                "{} numbers do not make {count} rows of one length, as --multipliers asks",
                numbers.len()
            );
            return Err(Error::input(message));
        }
        let numbers = Matrix::from_entries(count, numbers.len() / count, numbers);
        let targets = self.targets.as_ref().map(|targets| targets.read("--targets", session)).transpose()?;
        let Some(found) = approximate_forms(&numbers, targets.as_deref(), &self.epsilon, control)? else {
            give_up(
                "the search gave up: a relation may keep the targets out of reach, but this is no proof"
                    .into(),
                session,
            );
            return Ok(None);
        };
        if found.outruns_digits(&numbers, &self.epsilon, control) {
            session.warn(OUTRUNS_DIGITS);
        }
        Ok(Some(Record { q: found.q, p: found.p, error: found.error }))
    }
}
