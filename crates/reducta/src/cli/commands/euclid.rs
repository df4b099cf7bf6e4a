//! `reducta euclid`

use std::io::{self, Write};

use clap::{Args, ValueEnum};

use crate::Integer;
use crate::cli::context::Context;
use crate::cli::flags::number;
use crate::cli::json::JsonObject;
use crate::cli::status::{Outcome, Status};
use crate::cli::trace::{self, Notation, Traced, counted};
use crate::textbook::{Bezout, Division, Remainders, euclid};

const EXAMPLES: &str = "\
Example:
  reducta euclid 240 46 --trace";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// An integer
    #[arg(value_parser = integer, allow_hyphen_values = true)]
    a: Integer,
    /// Another
    #[arg(value_parser = integer, allow_hyphen_values = true)]
    b: Integer,
    /// Round each quotient to the nearest integer, so that remainders may be negative
    #[arg(long, alias = "centered")]
    centred: bool,
    /// Print each division before the result; with `--format latex`, as a LaTeX document
    #[arg(long)]
    trace: bool,
    /// The syntax of the output
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Syntax,
}

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    Text,
    Latex,
}

fn integer(text: &str) -> Result<Integer, String> {
    Integer::try_from(number(text)?).map_err(|_| "expected an integer".into())
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let remainders = if self.centred { Remainders::Centred } else { Remainders::Ordinary };
        let introduction = |out: &mut dyn Write, n: Notation| {
            let [a, b] =
                [("a", &self.a), ("b", &self.b)].map(|(name, x)| n.math(format!("{name} = {}", n.number(x))));
            let kind = if self.centred { "centred" } else { "ordinary" };
            n.line(out, format!("Euclid's algorithm with {kind} remainders, for {a} and {b}"))
        };
        trace::run(context, self.trace.then(|| self.notation()), &introduction, |trace, control| {
            let bezout = euclid(&self.a, &self.b, remainders, control, |division| trace.step(division))?;
            Ok(Answer { bezout, divisions: trace.steps(), arguments: &self })
        })?;
        Ok(Status::Done)
    }

    fn notation(&self) -> Notation {
        match self.format {
            Syntax::Text => Notation::Text,
            Syntax::Latex => Notation::Latex,
        }
    }
}

impl Traced for Division<'_> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        object.value("dividend", self.dividend.to_string())?;
        object.value("divisor", self.divisor.to_string())?;
        object.value("quotient", self.quotient.to_string())?;
        object.value("remainder", self.remainder.to_string())?;
        object.list("bezout", self.coefficients)
    }

    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()> {
        let n = notation.unwrap_or(Notation::Text);
        let multiple = n.product(self.quotient, self.divisor);
        let division =
            n.math(format!("{} = {multiple}{}", n.number(self.dividend), n.signed(self.remainder)));
        if *self.remainder == 0 {
            return n.line(out, division);
        }
        let ([x, y], times) = (self.coefficients, n.pick("*", "\\,"));
        let combination =
            format!("{} = {}{times}a{}{times}b", n.number(self.remainder), n.number(x), n.signed(y));
        n.line(out, format!("{division}, so {}", n.math(combination)))
    }
}

struct Answer<'a> {
    bezout: Bezout,
    divisions: u64,
    arguments: &'a Arguments,
}

impl Traced for Answer<'_> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        object.value("gcd", self.bezout.gcd.to_string())?;
        object.list("bezout", &self.bezout.coefficients)
    }

    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()> {
        let (n, Arguments { a, b, .. }) = (self.arguments.notation(), self.arguments);
        if notation.is_some() {
            n.line(out, counted(self.divisions, "division"))?;
        }
        let Bezout { gcd, coefficients: [x, y], .. } = &self.bezout;
        let second = n.product(&y.unsigned_abs_ref().into(), b);
        let sum = format!("{} {} {second}", n.product(x, a), if *y < 0 { '-' } else { '+' });
        n.line(out, n.math(format!("{} = {} = {sum}", n.pick("gcd", "\\gcd"), n.number(gcd))))
    }
}
