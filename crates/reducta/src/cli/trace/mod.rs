//! Writing an algorithm's steps as it takes them, as text, JSON or a LaTeX document.
//!
//! The steps and the result form one output, so the algorithm runs while that is open. Nothing is
//! written before the first step, which leaves the output empty if the input is refused.

pub mod factoring;
mod notation;
mod reduction;

use std::io::{self, Write};

pub use notation::Notation;
pub use reduction::{Exact, ShowFlag, Summary, TracedReduction, swap_summary};

use crate::Control;
use crate::cli::context::Context;
use crate::cli::json::JsonObject;
use crate::cli::status::Outcome;
use crate::cli::terminal;

/// A step or a result, in both of its forms.
pub trait Traced {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()>;

    /// `notation` is `None` for a result without a trace.
    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()>;
}

type Introduction<'a> = &'a dyn Fn(&mut dyn Write, Notation) -> io::Result<()>;

pub struct Trace<'a> {
    out: &'a mut dyn Write,
    is_json: bool,
    notation: Option<Notation>,
    introduction: Introduction<'a>,
    control: &'a Control,
    steps: u64,
    error: Option<io::Error>,
}

/// Writes the steps and the result of `algorithm`. The result is `None` if the reader has gone.
///
/// JSON always has the steps, and text has them if there is a `notation`.
pub fn run<R: Traced>(
    context: &Context,
    notation: Option<Notation>,
    introduction: Introduction<'_>,
    algorithm: impl FnOnce(&mut Trace<'_>, &Control) -> Outcome<R>,
) -> Outcome<Option<R>> {
    let is_json = context.flags.json;
    let mut control = context.control.clone();
    if is_json || notation.is_some() {
        // A progress bar would be drawn over the steps.
        control = control.with_progress(|_| {});
    }
    let mut outcome = None;
    let written = context.write(|out| {
        let mut trace =
            Trace { out, is_json, notation, introduction, control: &control, steps: 0, error: None };
        let result = algorithm(&mut trace, &control);
        terminal::clear_progress();
        trace.error.take().map_or(Ok(()), Err)?;
        trace.close(result.as_ref().ok())?;
        // The error keeps an existing output file as it was.
        outcome.insert(result).as_ref().map(drop).map_err(|_| io::ErrorKind::Other.into())
    });
    let result = outcome.transpose()?;
    written.map(|()| result)
}

impl Trace<'_> {
    /// The number of steps so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Writes a step, and stops the algorithm if that fails.
    pub fn step(&mut self, step: &impl Traced) {
        if self.error.is_none()
            && let Err(error) = self.write_step(step)
        {
            self.error = Some(error);
            self.control.cancel();
        }
        self.steps += 1;
    }

    fn write_step(&mut self, step: &impl Traced) -> io::Result<()> {
        if self.steps == 0 {
            self.open()?;
        }
        if self.is_json {
            self.out.write_all(if self.steps == 0 { b"" } else { b"," })?;
            return JsonObject::write_inner(self.out, |object| step.write_json(object)).map(drop);
        }
        let Some(notation) = self.notation else { return Ok(()) };
        notation.number_step(self.out, self.steps + 1)?;
        step.write_text(self.out, Some(notation))
    }

    fn open(&mut self) -> io::Result<()> {
        match self.notation {
            _ if self.is_json => self.out.write_all(b"{\"steps\":["),
            Some(notation) => {
                self.out.write_all(notation.frame()[0].as_bytes())?;
                (self.introduction)(self.out, notation)
            }
            None => Ok(()),
        }
    }

    /// Steps that led to no result still make a well-formed document.
    fn close(&mut self, result: Option<&impl Traced>) -> io::Result<()> {
        match (self.steps, result) {
            (0, None) => return Ok(()),
            (0, Some(_)) => self.open()?,
            _ => {}
        }
        if self.is_json {
            self.out.write_all(b"]")?;
            return JsonObject::resume(self.out, |object| result.map_or(Ok(()), |r| r.write_json(object)));
        }
        result.map_or(Ok(()), |result| result.write_text(self.out, self.notation))?;
        self.out.write_all(self.notation.map_or("", |notation| notation.frame()[1]).as_bytes())
    }
}

/// "1 swap", "2 swaps".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
