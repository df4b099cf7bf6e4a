//! `reducta fplll` and `reducta flatter`, also chosen when the binary is invoked under those names.
//!
//! Their flags have one dash and clash with Reducta's own, so they never pass through clap.

pub mod flatter;
pub mod fplll;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::str::FromStr;

use clap::FromArgMatches;

use super::console::Console;
use super::context::Context;
use super::flags::GlobalFlags;
use super::{grammar, interrupt, terminal};
use crate::job::frame::{Error, ErrorKind, Form, Outcome, Session};
use crate::job::input::{LatticeInput, TextInput};
use crate::{Format, Integer, Matrix, Rational, Stop, write_matrix};

const NAMES: [&str; 2] = ["fplll", "flatter"];

/// Runs the command line if it is meant for a drop-in, and returns the exit code.
pub fn run(mut line: Vec<OsString>) -> Option<u8> {
    let invoked =
        Path::new(line.first()?).file_stem().and_then(|stem| NAMES.into_iter().find(|name| stem == *name));
    if let Some(name) = invoked {
        line.insert(1, name.into());
    }
    // Reducta's own flags may come before the name, which may also be the name of a file.
    let (flags, at) =
        (1..line.len()).filter(|&at| NAMES.iter().any(|name| line[at] == *name)).find_map(|at| {
            let matches = grammar::program().try_get_matches_from(&line[..=at]).ok()?;
            NAMES
                .contains(&matches.subcommand_name()?)
                .then_some((GlobalFlags::from_arg_matches(&matches).ok()?, at))
        })?;
    let (is_fplll, words) = (line[at] == "fplll", Words(line[at + 1..].iter()));
    let outcome = if flags.json {
        Err(Error::input("--json is not offered here; use `reducta lll`, `bkz`, `svp` or `cvp`"))
    } else if is_fplll {
        fplll::run(words, flags)
    } else {
        flatter::run(words, flags)
    };
    terminal::clear_progress();
    let (name, bad_input) = if is_fplll { ("fplll", 1) } else { ("flatter", 255) };
    Some(outcome.unwrap_or_else(|error| match terminal::report(name, &error) {
        status if status == ErrorKind::Input.exit_status() => bad_input,
        status => status,
    }))
}

/// The exit code after a stop, which is Reducta's own.
fn code_of(stop: Stop) -> u8 {
    interrupt::exit_status(ErrorKind::Stopped(stop).exit_status())
}

/// Runs a part of a job that reads input or makes notes.
fn in_session<T>(context: &Context, part: impl FnOnce(&mut Session) -> T) -> T {
    part(&mut Session::new(&mut Console::new(context), Form::Text, &context.control))
}

/// The arguments that are left.
struct Words<'a>(std::slice::Iter<'a, OsString>);

impl Words<'_> {
    fn text(&mut self, flag: &str) -> Outcome<String> {
        let word = self.0.next().ok_or_else(|| Error::input(format!("missing value after {flag} switch")))?;
        Ok(word.to_string_lossy().into_owned())
    }

    /// The value of `flag`, if `read` takes it. `expected` says what it takes.
    fn value<T>(&mut self, flag: &str, expected: &str, read: impl Fn(&str) -> Option<T>) -> Outcome<T> {
        let text = self.text(flag)?;
        read(&text).ok_or_else(|| {
            Error::input(format!("parse error in {flag} switch: {expected} expected, not '{text}'"))
        })
    }

    fn number<T: FromStr>(&mut self, flag: &str, expected: &str) -> Outcome<T> {
        self.value(flag, expected, |text| text.parse().ok())
    }
}

/// An integer matrix, and the vector that follows it, if one does.
fn read(path: Option<&Path>, context: &Context) -> Outcome<(Matrix<Integer>, Option<Vec<Rational>>)> {
    let text = TextInput::from(path.unwrap_or(Path::new("-")));
    let (name, input) = (text.file_name().unwrap_or_default(), LatticeInput::from(text));
    let read = in_session(context, |session| input.read_with_target(session));
    let (lattice, target) =
        read.map_err(|error| Error::new(error.kind(), format!("invalid input: {error}")))?;
    // A wrapper that pulls every integer out of the output would misread a fraction.
    let rows = lattice.matrix.into_owned().into_integers().filter(|_| !lattice.is_gram).ok_or_else(|| {
        Error::input(format!("invalid input: {name} must hold integer vectors; `reducta lll` takes others"))
    })?;
    Ok((rows, target))
}

/// Writes `matrix` in a layout that is `format` with one piece of spacing replaced.
fn write_respaced(
    out: &mut dyn Write,
    matrix: &Matrix<Integer>,
    format: Format,
    [from, to]: [&str; 2],
) -> io::Result<()> {
    let mut text = Vec::new();
    write_matrix(&mut text, matrix, format)?;
    out.write_all(String::from_utf8_lossy(&text).replace(from, to).as_bytes())
}

/// Prints a line on standard error, unless that is closed.
fn tell(line: impl std::fmt::Display) {
    drop(writeln!(io::stderr(), "{line}"));
}
