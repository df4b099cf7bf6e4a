//! The commands that go beyond LLL.

mod bkz;
mod cost;
mod cvp;
pub mod drop_in;
mod svp;
mod vectors;

use clap::Subcommand;

use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome};

#[derive(Subcommand)]
pub enum Command {
    /// Reduce a lattice beyond LLL: with BKZ, deep insertions or HKZ
    Bkz(bkz::Arguments),
    /// Find a shortest vector, all vectors within a radius, or the successive minima
    Svp(svp::Arguments),
    /// Find a lattice vector closest to a target
    Cvp(cvp::Arguments),
    /// Act as fplll, with its flags, output and exit codes
    #[command(long_about = drop_in::fplll::HELP)]
    Fplll,
    /// Act as flatter, with its flags and output
    #[command(long_about = drop_in::flatter::HELP)]
    Flatter,
}

impl Command {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Bkz(arguments) => arguments.run(context),
            Self::Svp(arguments) => arguments.run(context),
            Self::Cvp(arguments) => arguments.run(context),
            // `drop_in::run` has taken every command line that names these.
            Self::Fplll | Self::Flatter => Err(Failure::new("give the name of the program first")),
        }
    }
}
