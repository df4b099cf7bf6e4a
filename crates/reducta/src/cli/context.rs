//! What every subcommand runs with.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::Control;
use crate::cli::destination::Destination;
use crate::cli::flags::GlobalFlags;
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome};
use crate::cli::{interrupt, terminal};

pub struct Context {
    pub flags: GlobalFlags,
    pub control: Control,
    pub destination: Destination,
}

pub fn no_threads(error: impl Display) -> Failure {
    Failure::new(format!("cannot start a thread: {error}"))
}

impl Context {
    pub fn new(flags: GlobalFlags) -> Outcome<Self> {
        let mut control = Control::new();
        if let Some(limit) = flags.time_limit {
            control = control.with_time_limit(limit);
        }
        if let Some(simd) = flags.simd {
            control = control.with_simd(simd);
        }
        if !flags.quiet {
            control = terminal::with_progress_bar(control);
        }
        interrupt::watch(&control, flags.time_limit).map_err(no_threads)?;
        // Otherwise rayon starts its pool on first use, which small inputs never reach.
        if let Some(threads) = flags.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
            pool.build_global().map_err(no_threads)?;
        }
        Ok(Self { destination: Destination::new(flags.output.as_deref())?, flags, control })
    }

    /// The file that `--plot` names. Call it before the work, so that a bad one is found early.
    pub fn plot_file(&self, path: Option<&Path>) -> Outcome<Option<Destination>> {
        let is_other_picture = |path: &&Path| {
            let extension = path.extension().unwrap_or_default();
            ["png", "jpg", "jpeg", "pdf", "eps"].iter().any(|other| extension.eq_ignore_ascii_case(other))
        };
        if let Some(path) = path.filter(is_other_picture) {
            let path = path.display();
            return Err(Failure::new(format!(
                "a plot is SVG, so {path} would not open; end its name in .svg"
            )));
        }
        let file = path.map(|path| Destination::new(Some(path))).transpose()?;
        match (&file, &self.destination) {
            (Some(Destination::StandardOutput), Destination::StandardOutput) => {
                Err(Failure::new("the plot and the result cannot both go to standard output; give --output"))
            }
            (Some(file), output) if file.is_same_file(output) => {
                Err(Failure::new("--output and --plot name the same file"))
            }
            _ => Ok(file),
        }
    }

    /// Tells the user something on standard error, unless asked to be quiet.
    pub fn note(&self, message: impl Display) {
        if !self.flags.quiet {
            terminal::say("note", message);
        }
    }

    /// Writes the command's one result: by `json` under `--json`, and otherwise by `text`.
    pub fn write_result(
        &self,
        json: impl FnOnce(&mut JsonObject) -> io::Result<()>,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<()> {
        if self.flags.json { self.write(|out| JsonObject::write(out, json)) } else { self.write(text) }
    }

    /// Writes the command's one result, which has no JSON form.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        interrupt::wait_for_result();
        terminal::clear_progress();
        self.destination.write(content)
    }
}
