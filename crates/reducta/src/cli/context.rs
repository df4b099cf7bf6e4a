//! What every subcommand runs with.

use std::fmt::Display;
use std::io::{self, Write};

use super::destination::Destination;
use super::flags::GlobalFlags;
use super::{interrupt, terminal};
use crate::Control;
use crate::job::frame::{Error, Outcome};

pub struct Context {
    pub flags: GlobalFlags,
    pub control: Control,
    pub destination: Destination,
}

pub fn no_threads(error: impl Display) -> Error {
    Error::input(format!("cannot start a thread: {error}"))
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

    /// Tells the user something on standard error, unless asked to be quiet.
    pub fn note(&self, message: impl Display) {
        if !self.flags.quiet {
            terminal::say("note", message);
        }
    }

    /// Writes the result of a command that is no job.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        interrupt::wait_for_result();
        terminal::clear_progress();
        self.destination.write(content)
    }
}
