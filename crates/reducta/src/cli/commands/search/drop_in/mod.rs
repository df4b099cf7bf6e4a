//! `reducta fplll` and `reducta flatter`, also chosen when the binary is invoked under those names.
//!
//! Their flags have one dash and clash with Reducta's own, so they never pass through clap.

pub mod flatter;
pub mod fplll;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::str::FromStr;

use clap::Parser;

use super::Command::{Flatter, Fplll};
use crate::cli::Cli;
use crate::cli::commands::Command;
use crate::cli::context::Context;
use crate::cli::input::{LatticeFlags, name_of};
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::terminal;
use crate::{Format, Integer, Matrix, Rational, write_matrix};

const NAMES: [&str; 2] = ["fplll", "flatter"];

/// Runs the command line if it is meant for a drop-in, and returns the exit code.
pub fn run(mut line: Vec<OsString>) -> Option<u8> {
    let invoked =
        Path::new(line.first()?).file_stem().and_then(|stem| NAMES.into_iter().find(|name| stem == *name));
    if let Some(name) = invoked {
        line.insert(1, name.into());
    }
    // Reducta's own flags may come before the name, which may also be the name of a file.
    let (cli, rest) =
        (1..line.len()).filter(|&at| NAMES.iter().any(|name| line[at] == *name)).find_map(|at| {
            let cli = Cli::try_parse_from(&line[..=at]).ok()?;
            matches!(cli.command, Command::Search(Fplll | Flatter)).then(|| (cli, &line[at + 1..]))
        })?;
    let (is_fplll, words) = (matches!(cli.command, Command::Search(Fplll)), Words(rest.iter()));
    let outcome = if cli.flags.json {
        Err(Failure::new("--json is not offered here; use `reducta lll`, `bkz`, `svp` or `cvp`"))
    } else if is_fplll {
        fplll::run(words, cli.flags)
    } else {
        flatter::run(words, cli.flags)
    };
    terminal::clear_progress();
    let (name, bad_input) = if is_fplll { ("fplll", 1) } else { ("flatter", 255) };
    Some(outcome.unwrap_or_else(|failure| match failure.report_as(name) {
        Status::BadInput => bad_input,
        status => status as u8,
    }))
}

/// The arguments that are left.
struct Words<'a>(std::slice::Iter<'a, OsString>);

impl Words<'_> {
    fn text(&mut self, flag: &str) -> Outcome<String> {
        let word = self.0.next().ok_or_else(|| Failure::new(format!("missing value after {flag} switch")))?;
        Ok(word.to_string_lossy().into_owned())
    }

    /// The value of `flag`, if `read` takes it. `expected` says what it takes.
    fn value<T>(&mut self, flag: &str, expected: &str, read: impl Fn(&str) -> Option<T>) -> Outcome<T> {
        let text = self.text(flag)?;
        read(&text).ok_or_else(|| {
            Failure::new(format!("parse error in {flag} switch: {expected} expected, not '{text}'"))
        })
    }

    fn number<T: FromStr>(&mut self, flag: &str, expected: &str) -> Outcome<T> {
        self.value(flag, expected, |text| text.parse().ok())
    }
}

/// An integer matrix, and the vector that follows it, if one does.
fn read(path: Option<&Path>, context: &Context) -> Outcome<(Matrix<Integer>, Option<Vec<Rational>>)> {
    let flags = LatticeFlags { file: path.unwrap_or(Path::new("-")).into(), gram: false, columns: false };
    let (lattice, target) =
        flags.read_with_target(context).map_err(|failure| failure.about("invalid input"))?;
    // A wrapper that pulls every integer out of the output would misread a fraction.
    let rows = lattice.matrix.into_integers().filter(|_| !lattice.is_gram).ok_or_else(|| {
        let name = name_of(&flags.file);
        Failure::new(format!("invalid input: {name} must hold integer vectors; `reducta lll` takes others"))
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
