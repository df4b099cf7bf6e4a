//! `reducta relation`

use std::io::{self, Write};

use clap::Args;
use serde_json::Value;

use super::numbers::NumberFlags;
use crate::cli::context::Context;
use crate::cli::flags::natural;
use crate::cli::status::{Outcome, Status};
use crate::diophantine::{Real, RelationOptions, relation};
use crate::{Integer, Natural};

/// A longer bound is printed as a power of ten.
const MAX_BOUND_DIGITS: usize = 12;

#[derive(Args)]
#[command(after_help = "Example:\n  reducta relation pi 'atan(1/5)' 'atan(1/239)'")]
pub struct Arguments {
    #[command(flatten)]
    numbers: NumberFlags,
    #[command(flatten)]
    limit: LimitFlag,
}

#[derive(Args)]
pub struct LimitFlag {
    /// The greatest coefficient [default: what the decimals allow, or about 10^100 for exact numbers]
    #[arg(long, value_name = "H", value_parser = natural, allow_hyphen_values = true)]
    max_coefficient: Option<Natural>,
}

impl LimitFlag {
    pub fn options(&self) -> RelationOptions {
        let mut options = RelationOptions::default();
        options.max_coefficient = self.max_coefficient.clone();
        options
    }

    /// Says what might help after a search that found nothing.
    pub fn explain_failure(&self, numbers: &[Real], lower_bound: &Natural, context: &Context) -> Status {
        match &self.max_coefficient {
            Some(max) if lower_bound > max => {}
            _ if !numbers.iter().all(Real::is_exact) => {
                context.note(
                    "a decimal is worth only its digits: give more, or write exact values as fractions",
                );
            }
            Some(_) => context.note("the proof does not reach --max-coefficient"),
            None => context.note("--max-coefficient takes the search further"),
        }
        Status::No
    }
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let numbers = self.numbers.read(context)?;
        let search = relation(&numbers, &self.limit.options(), &context.control)?;
        let found = search.relation.as_ref();
        context.write_result(
            |object| {
                match found {
                    Some(found) => object.list("relation", &found.coefficients)?,
                    None => object.value("relation", Value::Null)?,
                }
                object.value("residual", found.map(|found| format!("{:e}", found.residual)))?;
                object.value("proved", found.map(|found| found.proved))?;
                object.value("lower_bound", search.lower_bound.to_string())
            },
            |out| {
                let Some(found) = found else { return write_bound(out, "relation", "", &search.lower_bound) };
                let coefficients: Vec<_> = found.coefficients.iter().map(Integer::to_string).collect();
                writeln!(out, "relation: {}", coefficients.join(" "))?;
                if found.proved {
                    writeln!(out, "residual: 0 (proved)")
                } else {
                    writeln!(out, "residual: at most {:e} (numerical evidence, not a proof)", found.residual)
                }
            },
        )?;
        Ok(if found.is_some() {
            Status::Done
        } else {
            self.limit.explain_failure(&numbers, &search.lower_bound, context)
        })
    }
}

/// The answer no, with what is proved.
pub fn write_bound(out: &mut dyn Write, what: &str, condition: &str, bound: &Natural) -> io::Result<()> {
    let mut bound = bound.to_string();
    if bound.len() > MAX_BOUND_DIGITS {
        bound = format!("{}.{}e{}", &bound[..1], &bound[1..3], bound.len() - 1);
    }
    writeln!(out, "no {what} found")?;
    writeln!(out, "proved: any {what}{condition} has a coefficient of at least {bound} in absolute value")
}
