//! The commands on polynomials.

pub mod field;

use clap::Subcommand;

use crate::context::Context;
use crate::status::Outcome;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _context: &Context) -> Outcome {
        match self {}
    }
}
