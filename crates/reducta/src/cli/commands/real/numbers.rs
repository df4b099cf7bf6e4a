//! Real numbers and integers as arguments.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use reducta_text::expression::Source;
use reducta_text::real::read_reals;

use crate::cli::context::Context;
use crate::cli::input::{bad_text, read_bytes};
use crate::cli::status::{Failure, Outcome};
use crate::diophantine::{Method, Real};

/// The commands whose positional arguments are real numbers.
const COMMANDS: [&str; 3] = ["relation", "minpoly", "approximate"];
/// The short flags of those commands. No constant or function starts with one of these letters.
const SHORT_FLAGS: [char; 5] = ['h', 'j', 'o', 'q', 'V'];

#[derive(Args)]
pub struct NumberFlags {
    /// A decimal, a fraction, or an expression such as pi, log(2) or sqrt(2)+3^(1/3)
    #[arg(value_name = "X", allow_negative_numbers = true)]
    numbers: Vec<String>,
    /// Read from FILE instead, one number a line or with commas between; the default is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "numbers")]
    file: Option<PathBuf>,
}

impl NumberFlags {
    pub fn read(&self, context: &Context) -> Outcome<Vec<Real>> {
        if self.numbers.is_empty() || self.numbers == ["-"] {
            let path = self.file.clone().unwrap_or_else(|| "-".into());
            let bytes = read_bytes(&path, context)?;
            let reals = Source::from_bytes(&bytes).and_then(|source| read_reals(&source));
            return reals.map_err(|error| bad_text(&path, &error));
        }
        let mut reals = Vec::new();
        for (place, text) in self.numbers.iter().enumerate() {
            let name = format!("argument {}", place + 1);
            let more = list(text, &name)?;
            if more.len() != 1 && self.numbers.len() > 1 {
                return Err(Failure::new(format!(
                    "{name} holds {} numbers; give one in each argument, and write decimals with a point",
                    more.len()
                )));
            }
            reals.extend(more);
        }
        Ok(reals)
    }
}

/// The numbers in one argument.
pub fn list(text: &str, name: &str) -> Outcome<Vec<Real>> {
    read_reals(&Source::new(text.trim_start())).map_err(|error| bad_text(name.as_ref(), &error))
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
            is_flag && !["--", "--json", "--quiet", "-q"].contains(&text) && !text.contains('=');
        let is_value =
            std::mem::replace(&mut follows_flag, takes_value && (text.len() == 2 || text.starts_with("--")));
        takes_numbers |= COMMANDS.contains(&text) && !is_value;
        if takes_numbers && rest.is_some() && !is_flag && !is_value {
            format!(" {text}").into()
        } else {
            argument
        }
    })
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodFlag {
    /// The fast reduction, which also gives smaller answers
    Auto,
    /// The algorithm of 1982, in exact arithmetic
    Textbook,
}

impl From<MethodFlag> for Method {
    fn from(flag: MethodFlag) -> Self {
        match flag {
            MethodFlag::Auto => Self::Auto,
            MethodFlag::Textbook => Self::Textbook,
        }
    }
}
