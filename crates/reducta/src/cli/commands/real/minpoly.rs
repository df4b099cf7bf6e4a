//! `reducta minpoly`

use clap::Args;
use reducta_text::polynomial::integer_polynomial_text;

use super::numbers::NumberFlags;
use super::relation::{LimitFlag, write_bound};
use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome, Status};
use crate::diophantine::minimal_polynomial;

#[derive(Args)]
#[command(after_help = "Example:\n  reducta minpoly 3.14626436994197234232 --degree 4")]
pub struct Arguments {
    #[command(flatten)]
    number: NumberFlags,
    /// The greatest degree
    #[arg(long, value_name = "D", default_value_t = 32, allow_hyphen_values = true)]
    degree: usize,
    #[command(flatten)]
    limit: LimitFlag,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let numbers = self.number.read(context)?;
        let [number] = &numbers[..] else {
            return Err(Failure::new(format!("expected one number, found {}", numbers.len())));
        };
        let search = minimal_polynomial(number, self.degree, &self.limit.options(), &context.control)?;
        let text = search.polynomial.as_ref().map(|polynomial| integer_polynomial_text(polynomial, "x"));
        context.write_result(
            |object| {
                object.value("polynomial", text.clone())?;
                object.value("degree", search.polynomial.as_ref().map(|polynomial| polynomial.len() - 1))?;
                object.value("lower_bound", search.lower_bound.to_string())
            },
            |out| match &text {
                Some(text) => writeln!(out, "{text}"),
                None => {
                    let condition = format!(" of degree at most {}", self.degree);
                    write_bound(out, "polynomial", &condition, &search.lower_bound)
                }
            },
        )?;
        Ok(if text.is_some() {
            Status::Done
        } else {
            self.limit.explain_failure(&numbers, &search.lower_bound, context)
        })
    }
}
