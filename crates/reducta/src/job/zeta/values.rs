//! `zeta eval` and `zeta period`

use std::io::{self, Write};

use super::Sum;
use crate::diophantine::Method;
use crate::job::frame::{Form, Heading, Job, Object, Outcome, Session, request};
use crate::job::input::Point;
use crate::{Control, Rational, zeta};

request! {
    /// Evaluates the sum of m^(−s) over m = 1..N.
    pub struct Eval {
        /// The point s, read exactly
        #[with(value("RE,IM"), required)]
        pub at: Point,
        ..
        /// N, and the digits
        pub sum: Sum,
    }
}

impl Job for Eval {
    type Record = zeta::Value;

    const HEADING: Heading = Heading::new(
        "zeta eval",
        "Evaluate the sum of m^-s over m = 1..N",
        &["Example:\n  reducta zeta eval 23 --at 1.5,1e60 --digits 30"],
    );

    fn solve(&self, _: &mut Session, control: &Control) -> Outcome<zeta::Value> {
        let Point([re, im]) = &self.at;
        Ok(zeta::evaluate(self.sum.n, re, im, self.sum.digits, control)?)
    }

    fn to_object(&self, value: zeta::Value, form: Form) -> Object {
        Object::of("Value")
            .with("re", value.re)
            .with("im", value.im)
            .with("radius", form.bound(&value.radius))
    }

    fn write_text(&self, value: &zeta::Value, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "re = {}\nim = {}\nradius = {:e}", value.re, value.im, value.radius)
    }
}

request! {
    /// Finds a T with T·log(p) near a multiple of 2π for every prime p up to N.
    pub struct Period {
        /// The number of terms
        #[with(positional, required)]
        pub n: u64,
        /// The greatest distance from a multiple of 2*pi
        #[with(value("E"))]
        pub epsilon: Rational = "0.01",
        /// How to reduce the lattice
        pub method: Method = "auto",
    }
}

impl Job for Period {
    type Record = zeta::Period;

    const HEADING: Heading = Heading::new(
        "zeta period",
        "Find a T with T*log(p) near a multiple of 2*pi for every prime p up to N",
        &["Example:\n  reducta zeta period 23 --epsilon 0.01 --method textbook"],
    );

    fn solve(&self, _: &mut Session, control: &Control) -> Outcome<zeta::Period> {
        Ok(zeta::period(self.n, &self.epsilon, self.method, control)?)
    }

    fn to_object(&self, found: zeta::Period, form: Form) -> Object {
        Object::of("Period").with("period", found.period).with("error", form.bound(&found.error))
    }

    fn write_text(&self, found: &zeta::Period, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "period = {}\nerror <= {:e}", found.period, found.error)
    }
}
