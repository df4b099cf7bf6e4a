//! From the words of a command line to a request.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgMatches;

use super::flags::GlobalFlags;
use super::grammar::{FILE, long_name, value_name};
use crate::job::JOBS;
use crate::job::frame::{AnyJob, Argument, Error, Kind, Listed, Outcome, Parameter, Place};

/// The short flags of the commands on real numbers. No constant or function starts with one of these letters.
const SHORT_FLAGS: [char; 5] = ['h', 'j', 'o', 'q', 'V'];

pub fn request(
    listed: &Listed,
    parameters: &[Parameter],
    matches: &ArgMatches,
    flags: &GlobalFlags,
) -> Outcome<Box<dyn AnyJob>> {
    let mut job = (listed.request)();
    for parameter in parameters {
        let argument = match (parameter.place, parameter.kind) {
            (Place::Nowhere, _) => None,
            (Place::Shared, _) => Some(Argument::Number(flags.seed.into())),
            (_, Kind::Flag) => Some(Argument::Flag(matches.get_flag(parameter.name))),
            _ => words(parameter, matches),
        };
        if let Some(argument) = argument {
            job.set(parameter.name, argument).map_err(|error| invalid(parameter, matches, &error))?;
        }
    }
    Ok(job)
}

fn words(parameter: &Parameter, matches: &ArgMatches) -> Option<Argument> {
    let mut words: Vec<OsString> =
        matches.get_raw(parameter.name).into_iter().flatten().map(Into::into).collect();
    if parameter.file_help.is_some() && (words.is_empty() || words == ["-"]) {
        return Some(Argument::File(matches.get_one::<PathBuf>(FILE).cloned().unwrap_or_else(|| "-".into())));
    }
    if parameter.is_list && !words.is_empty() {
        return Some(Argument::List(words.into_iter().map(Argument::Word).collect()));
    }
    words.pop().map(Argument::Word)
}

/// It is worded as clap's own errors are.
fn invalid(parameter: &Parameter, matches: &ArgMatches, error: &Error) -> Error {
    let words: Vec<_> =
        matches.get_raw(parameter.name).into_iter().flatten().map(|word| word.to_string_lossy()).collect();
    let flag =
        if parameter.place == Place::Named { format!("--{} ", long_name(parameter)) } else { String::new() };
    Error::input(format!(
        "invalid value '{}' for '{flag}<{}>': {error}",
        words.join(","),
        value_name(parameter)
    ))
}

/// Whether `word` names a job whose positional arguments are real numbers.
fn takes_reals(word: &str) -> bool {
    let is_reals =
        |parameter: Parameter| parameter.kind == Kind::Reals && parameter.place == Place::Positional;
    JOBS.iter().any(|listed| listed.heading.name == word && (listed.parameters)().into_iter().any(is_reals))
}

/// Puts a space before numbers such as `-pi` and `-1/2`. A list that clap lets start with a minus sign
/// swallows all the flags after it.
pub fn shield_negative_numbers(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let (mut takes_numbers, mut follows_flag) = (false, false);
    arguments.map(move |argument| {
        let Some(text) = argument.to_str() else { return argument };
        let rest = text.strip_prefix('-').filter(|rest| !rest.is_empty());
        let is_flag = rest.is_some_and(|rest| rest.starts_with('-') || rest.starts_with(SHORT_FLAGS));
        let takes_value =
            is_flag && !["--", "--all", "--json", "--quiet", "-q"].contains(&text) && !text.contains('=');
        let is_value =
            std::mem::replace(&mut follows_flag, takes_value && (text.len() == 2 || text.starts_with("--")));
        takes_numbers |= !is_value && takes_reals(text);
        if takes_numbers && rest.is_some() && !is_flag && !is_value {
            format!(" {text}").into()
        } else {
            argument
        }
    })
}
