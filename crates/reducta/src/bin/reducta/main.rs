//! The `reducta` command.

mod commands;
mod context;
mod destination;
mod flags;
mod input;
mod interrupt;
mod json;
mod reduction;
mod status;
mod terminal;
mod trace;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use context::Context;
use flags::GlobalFlags;

/// Fast lattice reduction whose answers are proved
#[derive(Parser)]
#[command(name = "reducta", version, after_help = status::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: GlobalFlags,
}

fn main() -> ExitCode {
    if let Some(code) = commands::search::drop_in::run(std::env::args_os().collect()) {
        return code.into();
    }
    let cli = Cli::parse_from(commands::real::shield_negative_numbers(std::env::args_os()));
    let outcome = Context::new(cli.flags).and_then(|context| cli.command.run(&context));
    terminal::clear_progress();
    ExitCode::from(outcome.unwrap_or_else(|failure| failure.report()) as u8)
}
