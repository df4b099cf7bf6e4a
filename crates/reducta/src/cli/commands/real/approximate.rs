//! `reducta approximate`

use clap::Args;
use serde_json::Value;

use super::numbers::{MethodFlag, NumberFlags, list};
use crate::cli::context::Context;
use crate::cli::flags::number;
use crate::cli::status::{Outcome, Status};
use crate::diophantine::{approximate, approximate_targets};
use crate::{Integer, Rational};

#[derive(Args)]
#[command(after_help = "Example:\n  reducta approximate 'sqrt(2)' pi --epsilon 1e-4")]
pub struct Arguments {
    #[command(flatten)]
    numbers: NumberFlags,
    /// The greatest error |q*X - p|, above 0 and below 1
    #[arg(long, value_name = "E", default_value = "0.01", value_parser = number, allow_hyphen_values = true)]
    epsilon: Rational,
    /// Make each q*X - p near its target, and not near 0
    #[arg(long, value_name = "B1,B2,...", allow_hyphen_values = true, conflicts_with = "method")]
    targets: Option<String>,
    /// How to reduce the lattice
    #[arg(long, default_value = "auto")]
    method: MethodFlag,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let (numbers, control) = (self.numbers.read(context)?, &context.control);
        let found = match &self.targets {
            Some(targets) => {
                approximate_targets(&numbers, &list(targets, "--targets")?, &self.epsilon, control)?
            }
            None => Some(approximate(&numbers, &self.epsilon, self.method.into(), control)?),
        };
        let Some(found) = found else {
            context.write_result(
                |object| ["q", "p", "error"].iter().try_for_each(|key| object.value(key, Value::Null)),
                |out| writeln!(out, "no q found"),
            )?;
            context.note("a relation between 1 and the numbers seems to keep the targets out of reach; this is no proof");
            return Ok(Status::No);
        };
        if found.outruns_digits(&numbers, &self.epsilon, control) {
            context.note(
                "q is too large for the digits given: the result holds only for the decimals as written",
            );
        }
        context.write_result(
            |object| {
                object.value("q", found.q.to_string())?;
                object.list("p", &found.p)?;
                object.value("error", format!("{:e}", found.error))
            },
            |out| {
                let p: Vec<_> = found.p.iter().map(Integer::to_string).collect();
                writeln!(out, "q = {}\np = {}\nerror <= {:e}", found.q, p.join(" "), found.error)
            },
        )?;
        Ok(Status::Done)
    }
}
