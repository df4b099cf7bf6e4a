//! The `reducta` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    reducta::cli::run(std::env::args_os().collect()).into()
}
