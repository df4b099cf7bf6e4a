//! `reducta small-roots`

use std::path::PathBuf;

use clap::Args;
use malachite::base::num::arithmetic::traits::{Floor, UnsignedAbs};
use reducta_algebra::field::Rationals;
use reducta_text::expression::Source;
use reducta_text::polynomial::read_polynomial;

use crate::cli::context::Context;
use crate::cli::flags::{natural, number};
use crate::cli::input::{bad_text, read_bytes};
use crate::cli::status::{Outcome, Status};
use crate::diophantine::{Root, small_roots};
use crate::{Natural, Rational};

#[derive(Args)]
#[command(
    after_help = "Example:\n  reducta small-roots '(3^70 + x)^3 - (3^70 + 10^9)^3' --modulus 2^127-1 --bound 2^36"
)]
pub struct Arguments {
    /// A polynomial in one variable; `-` or nothing reads standard input
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    polynomial: Option<String>,
    /// Read the polynomial from FILE
    #[arg(long, value_name = "FILE", conflicts_with = "polynomial")]
    file: Option<PathBuf>,
    /// The modulus, whose factors need not be known
    #[arg(long, value_name = "N", value_parser = natural, allow_hyphen_values = true)]
    modulus: Natural,
    /// The greatest absolute value of a root
    #[arg(long, value_name = "X", value_parser = bound, allow_hyphen_values = true)]
    bound: Natural,
    /// Find the roots modulo any divisor of N that is at least N^B
    #[arg(long, value_name = "B", default_value = "1", value_parser = number, allow_hyphen_values = true)]
    beta: Rational,
}

fn bound(text: &str) -> Result<Natural, String> {
    let bound = number(text)?;
    if bound < 0u8 {
        Err("expected a number that is not negative".into())
    } else {
        Ok(bound.floor().unsigned_abs())
    }
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let found =
            small_roots(&self.read(context)?, &self.modulus, &self.bound, &self.beta, &context.control)?;
        context.write_result(
            |object| {
                object.list("roots", &found.roots.iter().map(|root| &root.value).collect::<Vec<_>>())?;
                object.list("divisors", &found.roots.iter().map(|root| &root.divisor).collect::<Vec<_>>())
            },
            |out| {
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
            },
        )?;
        if !found.roots.is_empty() {
            return Ok(Status::Done);
        }
        if let Some(miss) = found.near_miss {
            let (beta, Root { value, divisor, .. }) = (miss.beta(&self.modulus), miss);
            context.note(format!(
                "{value} is a root modulo the smaller divisor {divisor}, which --beta {beta} admits"
            ));
        }
        Ok(Status::No)
    }

    fn read(&self, context: &Context) -> Outcome<Vec<Rational>> {
        let (name, bytes) = match self.polynomial.as_deref() {
            Some(text) if text != "-" => ("the polynomial".into(), text.into()),
            _ => {
                let path = self.file.clone().unwrap_or_else(|| "-".into());
                let bytes = read_bytes(&path, context)?;
                (path, bytes)
            }
        };
        let reading = Source::from_bytes(&bytes).and_then(|source| read_polynomial(&source, &Rationals));
        Ok(reading.map_err(|error| bad_text(&name, &error))?.poly.coefficients().to_vec())
    }
}
