//! The commands on polynomials.

mod factor;
pub mod field;
mod steps;

use clap::Subcommand;

use crate::context::Context;
use crate::status::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Factor a polynomial over the rationals or a finite field, and prove the factors irreducible
    Factor(factor::Arguments),
}

impl Command {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Factor(arguments) => arguments.run(context),
        }
    }
}
