//! The `reducta` command. It is in the library so that the Python package can run it too.
//!
//! What it exports is for that package alone, and is not stable.

mod batch;
mod commands;
mod context;
mod destination;
mod field;
mod flags;
mod input;
mod interrupt;
mod json;
mod prepared;
mod reduced;
mod reduction;
mod status;
mod terminal;
mod trace;
mod verdict;

use std::ffi::OsString;

use clap::Parser;

use commands::Command;
use context::Context;
use flags::GlobalFlags;
pub use prepared::prepare_search;
pub use reduced::Reduced;
pub use trace::factoring::{FactorStep, factor_described};
pub use verdict::{Verdict, violation_json};

const EXAMPLES: &str = "\
Examples:
  echo '[[201, 37], [1648, 297]]' | reducta lll
  reducta lll --help";

/// Fast lattice reduction whose answers are proved
#[derive(Parser)]
#[command(name = "reducta", version, after_help = format!("{}\n\n{EXAMPLES}", status::HELP))]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: GlobalFlags,
}

/// Runs a command line and returns its exit status. It takes over Ctrl-C and may end the process, so call it once.
pub fn run(line: Vec<OsString>) -> u8 {
    if let Some(code) = commands::search::drop_in::run(line.clone()) {
        return code;
    }
    let cli = Cli::parse_from(commands::real::shield_negative_numbers(line.into_iter()));
    let outcome = Context::new(cli.flags).and_then(|context| cli.command.run(&context));
    terminal::clear_progress();
    outcome.unwrap_or_else(|failure| failure.report()) as u8
}
