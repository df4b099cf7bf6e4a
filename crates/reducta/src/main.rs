//! The `reducta` command.

use std::process::ExitCode;

/// The status of a Rust program whose panic unwinds.
const PANICKED: i32 = 101;

fn main() -> ExitCode {
    // A release build would otherwise end by a signal.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        reducta::cli::try_discard_drafts();
        std::process::exit(PANICKED)
    }));
    reducta::cli::run(std::env::args_os().collect()).into()
}
