//! The subcommands and their flags, made from the list of jobs.

use std::ffi::OsString;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, Args, Command, value_parser};

use super::drop_in::{flatter, fplll};
use super::flags::GlobalFlags;
use super::{completions, man};
use crate::job::frame::{Heading, Kind, Listed, Parameter, Place};
use crate::job::{GROUPS, JOBS};

const AFTER_HELP: &str = "\
Exit status: 0 done, 1 the answer is no, 2 bad input or usage, 3 stopped by a limit, 130 interrupted
(or 128 plus another signal).

Examples:
  echo '[[201, 37], [1648, 297]]' | reducta lll
  reducta lll --help";

/// The id of the flag that may stand in for a positional parameter.
pub const FILE: &str = "file";

pub fn program() -> Command {
    with_jobs(JOBS)
}

/// [`program`], as far as a command line that starts with `word` needs it. All jobs take a millisecond to set up.
pub fn program_for(word: Option<&OsString>) -> Command {
    let named = JOBS.iter().find(|listed| {
        word.is_some_and(|word| word == listed.heading.name) && !listed.heading.name.contains(' ')
    });
    with_jobs(named.map_or(JOBS, std::slice::from_ref))
}

fn with_jobs(jobs: &[Listed]) -> Command {
    let mut program = with_subcommands(Command::new("reducta")).version(env!("CARGO_PKG_VERSION"));
    for listed in jobs {
        match listed.heading.name.split_once(' ') {
            None => program = program.subcommand(job(listed)),
            Some((word, _)) if program.find_subcommand(word).is_none() => {
                program = program.subcommand(group(word))
            }
            Some(_) => {}
        }
    }
    let tools = [
        Command::new("fplll")
            .about("Act as fplll, with its flags, output and exit codes")
            .long_about(fplll::HELP),
        Command::new("flatter").about("Act as flatter, with its flags and output").long_about(flatter::HELP),
        completions::Arguments::augment_args(Command::new("completions"))
            .about("Print a completion script for a shell"),
        man::Arguments::augment_args(Command::new("man")).about("Print a manual page in roff"),
    ];
    GlobalFlags::augment_args(program.subcommands(tools))
        .about("Fast lattice reduction whose answers are proved")
        .after_help(AFTER_HELP)
}

fn with_subcommands(command: Command) -> Command {
    command.subcommand_required(true).arg_required_else_help(true)
}

fn headed(heading: &Heading) -> Command {
    let word = heading.name.rsplit(' ').next().unwrap_or(heading.name);
    Command::new(word).aliases(heading.alias).about(heading.about).after_help(heading.after_help.join("\n\n"))
}

/// The command of the jobs whose names start with `word`. It holds the flags that they all have as global.
fn group(word: &str) -> Command {
    let heading = GROUPS.iter().find(|group| group.name == word).expect("a test builds every group");
    let is_member =
        |listed: &&Listed| listed.heading.name.split_once(' ').is_some_and(|(first, _)| first == word);
    let members = JOBS.iter().filter(is_member);
    let shared = members
        .clone()
        .take(1)
        .flat_map(|listed| (listed.parameters)())
        .filter(|parameter| parameter.is_global);
    let command = with_subcommands(headed(heading))
        .subcommands(members.map(job))
        .args(shared.map(|parameter| argument(&parameter).global(true)));
    if word == "gen" {
        command.subcommand_value_name("FAMILY").subcommand_help_heading("Families")
    } else {
        command
    }
}

fn job(listed: &Listed) -> Command {
    let mut command = headed(&listed.heading);
    for parameter in (listed.parameters)() {
        if parameter.is_global || ![Place::Named, Place::Positional].contains(&parameter.place) {
            continue;
        }
        command = command.arg(argument(&parameter).hide(listed.heading.unlisted.contains(&parameter.name)));
        if let Some(help) = parameter.file_help {
            let file = Arg::new(FILE).long(FILE).value_name("FILE").help(help).conflicts_with(parameter.name);
            command = command.arg(file.value_parser(value_parser!(std::path::PathBuf)));
        }
    }
    command
}

/// `max-coefficient` for `max_coefficient`.
pub fn long_name(parameter: &Parameter) -> String {
    parameter.name.replace('_', "-")
}

pub fn value_name(parameter: &Parameter) -> String {
    parameter.value_name.map_or_else(|| parameter.name.to_uppercase(), Into::into)
}

/// Values stay words here. The job reads them once its threads and its time limit are set up.
fn argument(parameter: &Parameter) -> Arg {
    let is_positional = parameter.place == Place::Positional;
    let mut arg = Arg::new(parameter.name).help(parameter.help).required(parameter.is_required);
    arg = arg.conflicts_with_all(parameter.excludes);
    if !is_positional {
        arg = arg.long(long_name(parameter)).short(parameter.short).aliases(parameter.alias);
    }
    if parameter.kind == Kind::Flag {
        return arg.action(ArgAction::SetTrue);
    }
    arg = arg
        .value_name(value_name(parameter))
        .default_values(&parameter.default)
        .hide_default_value(is_positional);
    if parameter.is_list {
        arg = arg.action(ArgAction::Append);
        if is_positional {
            arg = arg.num_args(1..);
        } else if parameter.kind == Kind::Word {
            arg = arg.value_delimiter(',');
        }
    }
    match parameter.kind {
        Kind::Matrix | Kind::PolyMatrix | Kind::Path | Kind::OutputFile => {
            arg.value_parser(value_parser!(std::path::PathBuf))
        }
        _ if !parameter.choices.is_empty() => {
            let choices = parameter.choices.iter().map(|choice| {
                let value = PossibleValue::new(choice.word).aliases(choice.alias);
                if choice.help.is_empty() { value } else { value.help(choice.help) }
            });
            arg.value_parser(PossibleValuesParser::new(choices)).ignore_case(true)
        }
        // A list that may start with any minus sign would swallow the flags after it.
        Kind::Count | Kind::Reals if is_positional => arg.allow_negative_numbers(true),
        Kind::Integer if is_positional && !parameter.is_required => arg.allow_negative_numbers(true),
        Kind::Polynomial | Kind::Expression if is_positional => {
            arg.allow_hyphen_values(true).value_parser(not_a_flag)
        }
        _ => arg.allow_hyphen_values(true),
    }
}

/// An expression may start with a minus sign, so `--name` or `-j2` would pass for one.
fn not_a_flag(text: &str) -> Result<String, &'static str> {
    let threads = text.strip_prefix("-j").or(text.strip_prefix("-qj"));
    if text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic)) {
        Err("there is no such flag")
    } else if threads.is_some_and(|count| count.trim_start_matches('=').parse::<u32>().is_ok()) {
        Err("for the number of threads, put a space after -j")
    } else {
        Ok(text.into())
    }
}
