//! The `reducta` command. It is in the library so that the Python package can run it too.
//!
//! It knows no job by name: its subcommands and their flags come from the list of jobs.

mod arguments;
mod batch;
mod completions;
mod console;
mod context;
mod destination;
mod drop_in;
mod flags;
mod grammar;
mod interrupt;
mod man;
mod signals;
mod terminal;

use std::ffi::OsString;

use clap::{ArgMatches, FromArgMatches};
use console::Console;
use context::Context;
pub use destination::try_discard_drafts;
use flags::GlobalFlags;

use crate::job::JOBS;
use crate::job::frame::{Error, Outcome};

/// Runs a command line and returns its exit status. It takes over signals and may end the process, so call it once.
pub fn run(line: Vec<OsString>) -> u8 {
    if let Some(code) = drop_in::run(line.clone()) {
        return interrupt::exit_status(code);
    }
    let has_control = line.iter().any(|word| word.to_string_lossy().contains(char::is_control));
    let matches = match grammar::program_for(line.get(1))
        .try_get_matches_from(arguments::shield_negative_numbers(line.into_iter()))
    {
        Ok(matches) => matches,
        // clap would quote the word as it is.
        Err(error) if has_control && error.use_stderr() => {
            return terminal::report(
                "error",
                &Error::input(error.to_string().trim_start_matches("error: ").trim_end()),
            );
        }
        Err(error) => error.exit(),
    };
    let outcome = run_matches(&matches);
    terminal::clear_progress();
    interrupt::exit_status(outcome.unwrap_or_else(|error| terminal::report("error", &error)))
}

fn run_matches(matches: &ArgMatches) -> Outcome<u8> {
    let context = Context::new(parsed::<GlobalFlags>(matches))?;
    let (mut words, mut own) = (Vec::new(), matches);
    while let Some((word, inner)) = own.subcommand() {
        words.push(word);
        own = inner;
    }
    let name = words.join(" ");
    let Some(listed) = JOBS.iter().find(|listed| listed.heading.name == name) else {
        return match name.as_str() {
            "completions" => parsed::<completions::Arguments>(own).run(&context).map(|()| 0),
            "man" => parsed::<man::Arguments>(own).run(&context).map(|()| 0),
            // `drop_in::run` has taken every command line that starts with a drop-in's name.
            _ => Err(Error::input("give the name of the program first")),
        };
    };
    let parameters = (listed.parameters)();
    let job = arguments::request(listed, &parameters, own, &context.flags)?;
    match job.as_batch(job.form(context.flags.json))? {
        Some(batch) => batch::run(&batch, &context),
        None => Console::new(&context).with_files(&parameters, own)?.run(&*job),
    }
}

fn parsed<T: FromArgMatches>(matches: &ArgMatches) -> T {
    T::from_arg_matches(matches).unwrap_or_else(|error| error.exit())
}
