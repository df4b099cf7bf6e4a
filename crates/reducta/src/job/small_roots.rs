//! `small-roots`

use std::io::{self, Write};

use malachite::base::num::arithmetic::traits::{Floor, UnsignedAbs};

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, request};
use super::input::PolynomialInput;
use crate::algebra::Field;
use crate::diophantine::{self, Root, SmallRootsOptions, small_roots_with};
use crate::{Control, Natural, Rational};

request! {
    /// Finds the small roots of a polynomial modulo N, or modulo a large divisor of it, by Coppersmith's method.
    pub struct SmallRoots {
        /// A polynomial in one variable; `-` or nothing reads standard input
        #[with(positional, value("EXPR"), or_file("Read the polynomial from FILE"))]
        pub polynomial: PolynomialInput,
        /// The modulus, whose factors need not be known
        #[with(value("N"), required)]
        pub modulus: Natural,
        /// The greatest absolute value of a root
        #[with(value("X"), required)]
        pub bound: Rational,
        /// Find the roots modulo any divisor of N that is at least N^B
        #[with(value("B"))]
        pub beta: Rational = 1,
        /// Prove that the list is complete, even if a root is in hand and the proof is slow
        pub always_prove: bool,
    }
}

impl Job for SmallRoots {
    type Record = diophantine::SmallRoots;

    const HEADING: Heading = Heading::new(
        "small-roots",
        "Find the small roots of a polynomial modulo N, or modulo a large divisor of it, by Coppersmith's method",
        &["Example:\n  reducta small-roots '(3^70 + x)^3 - (3^70 + 10^9)^3' --modulus 2^127-1 --bound 2^36"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Self::Record> {
        if self.bound < 0u8 {
            return Err(Error::input("--bound must be a number that is not negative"));
        }
        let coefficients = self.polynomial.read(&Field::rationals(), session)?.coefficients();
        let coefficients: Vec<_> = coefficients.iter().map(|c| c.coordinates()[0].clone()).collect();
        let bound = (&self.bound).floor().unsigned_abs();
        let options = SmallRootsOptions::default().with_always_prove(self.always_prove);
        session.expect_result();
        let found = small_roots_with(&coefficients, &self.modulus, &bound, &self.beta, &options, control)?;
        match found.stopped {
            None => session.answer(!found.roots.is_empty()),
            stopped => session.finish(stopped, "the search", "there may be other roots"),
        }
        if let Some(shortfall) = found.shortfall.as_ref().filter(|_| found.stopped.is_none()) {
            let cure =
                if shortfall.proof_seconds.is_some() { "; --always-prove runs the slow proof" } else { "" };
            session.warn(format!("{shortfall}{cure}"));
        }
        if let Some(miss) = found.near_miss.as_ref().filter(|_| found.roots.is_empty()) {
            let (beta, Root { value, divisor, .. }) = (miss.beta(&self.modulus), miss);
            session.warn(format!(
                "{value} is a root modulo the smaller divisor {divisor}, which --beta {beta} admits"
            ));
        }
        Ok(found)
    }

    fn to_object(&self, found: Self::Record, _: Form) -> Object {
        let (roots, divisors): (Vec<_>, Vec<_>) =
            found.roots.into_iter().map(|root| (root.value, root.divisor)).unzip();
        Object::of("SmallRoots")
            .with("roots", roots)
            .with("divisors", divisors)
            .with("complete", found.complete)
    }

    fn write_text(&self, found: &Self::Record, out: &mut dyn Write) -> io::Result<()> {
        if found.roots.is_empty() {
            return writeln!(out, "no root within the bound (proved)");
        }
        found.roots.iter().try_for_each(|Root { value, divisor, .. }| {
            if self.beta == 1u8 {
                writeln!(out, "{value}")
            } else {
                writeln!(out, "{value} modulo {divisor}")
            }
        })
    }
}
