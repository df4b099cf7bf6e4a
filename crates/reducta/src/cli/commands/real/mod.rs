//! The commands on real numbers.

mod approximate;
mod minpoly;
mod numbers;
mod relation;
mod small_roots;
mod zeta;

use clap::Subcommand;

pub use numbers::shield_negative_numbers;

use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome};
use crate::diophantine::DiophantineError;

#[derive(Subcommand)]
pub enum Command {
    /// Find an integer relation between real numbers, or prove that none is small
    Relation(relation::Arguments),
    /// Find the irreducible polynomial of which a real number is a root, or prove that none is small
    Minpoly(minpoly::Arguments),
    /// Approximate real numbers by fractions with one denominator, or solve Kronecker's problem
    Approximate(approximate::Arguments),
    /// Find all small roots of a polynomial modulo N, or modulo a large divisor of it, by Coppersmith's method
    SmallRoots(small_roots::Arguments),
    /// Evaluate a partial sum of the zeta function, and find its zeros with proof
    #[command(subcommand, after_help = "Example:\n  reducta zeta zeros 10 --im=0:20")]
    Zeta(zeta::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Relation(arguments) => arguments.run(context),
            Self::Minpoly(arguments) => arguments.run(context),
            Self::Approximate(arguments) => arguments.run(context),
            Self::SmallRoots(arguments) => arguments.run(context),
            Self::Zeta(command) => command.run(context),
        }
    }
}

impl From<DiophantineError> for Failure {
    fn from(error: DiophantineError) -> Self {
        if let DiophantineError::Stopped(stop) = error { stop.into() } else { Self::new(error) }
    }
}
