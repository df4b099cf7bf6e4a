//! The flags and the output of every command that returns a reduced basis.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use crate::cli::Reduced;
use crate::cli::context::Context;
use crate::cli::destination::Destination;
use crate::cli::flags::FormatFlag;
use crate::cli::input::LatticeFlags;
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::terminal;
use crate::{Entry, Format, Printable, Stop, write_matrix};

#[derive(Args)]
pub struct ReductionFlags {
    #[command(flatten)]
    pub lattice: LatticeFlags,
    /// Also print the unimodular U with U * input = output, after the basis
    #[arg(long)]
    pub transform: bool,
    /// Write the transform to FILE
    #[arg(long, value_name = "FILE")]
    pub transform_output: Option<PathBuf>,
    /// Leave out the zero vectors of a generating set, and their rows of the transform
    #[arg(long)]
    pub drop_zero_rows: bool,
    #[command(flatten)]
    pub format: FormatFlag,
}

impl<T: Printable> Reduced<T> {
    pub(super) fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        object.matrix(if self.is_gram { "gram" } else { "basis" }, &self.matrix)?;
        self.transform.iter().try_for_each(|transform| object.matrix("transform", transform))?;
        object.value("rank", self.rank)?;
        object.value("certified", self.stopped.is_none())
    }
}

/// Where and how a reduction is written.
pub struct ReductionOutput<'a> {
    flags: &'a ReductionFlags,
    context: &'a Context,
    transform_file: Option<Destination>,
}

impl<'a> ReductionOutput<'a> {
    /// Call it before the work, so that a bad destination is found early.
    pub fn new(flags: &'a ReductionFlags, context: &'a Context) -> Outcome<Self> {
        let path = flags.transform_output.as_deref();
        let transform_file = path.map(|path| Destination::new(Some(path))).transpose()?;
        if transform_file.as_ref().is_some_and(|file| file.is_same_file(&context.destination)) {
            return Err(Failure::new("--output and --transform-output name the same file"));
        }
        Ok(Self { flags, context, transform_file })
    }

    pub fn needs_transform(&self) -> bool {
        self.flags.transform || self.transform_file.is_some()
    }

    /// Writes the result, and says so if it is unfinished. `more_json` adds the command's own members.
    pub fn write<T: Entry + Printable>(
        &self,
        reduced: Reduced<T>,
        more_json: impl FnOnce(&mut JsonObject) -> io::Result<()>,
    ) -> Outcome {
        let reduced = self.arrange(reduced);
        let json = |object: &mut JsonObject| reduced.write_json(object).and_then(|()| more_json(object));
        // The basis goes last: it may replace the input, without which the transform cannot be made again.
        self.write_transform_file(&reduced)?;
        self.context.write_result(json, |out| self.write_text(&reduced, out))?;
        Ok(announce(reduced.stopped))
    }

    /// The rows, or columns, that the flags ask for. The rest of [`write`](Self::write) follows.
    pub fn arrange<T: Entry>(&self, mut reduced: Reduced<T>) -> Reduced<T> {
        reduced.transform = reduced.transform.filter(|_| self.needs_transform());
        reduced.arranged(self.flags.drop_zero_rows, self.flags.lattice.columns)
    }

    pub fn write_text<T: Printable>(&self, reduced: &Reduced<T>, out: &mut dyn Write) -> io::Result<()> {
        let format = self.flags.format.format;
        write_matrix(&mut *out, &reduced.matrix, format)?;
        reduced.transform.as_ref().filter(|_| self.transform_file.is_none()).map_or(Ok(()), |transform| {
            // A blank line alone would let two CSV tables pass for one.
            writeln!(out, "{}", if format == Format::Csv { "transform" } else { "" })?;
            write_matrix(out, transform, format)
        })
    }

    /// Writes the transform's own file, and says so if the reduction is unfinished.
    pub fn conclude<T>(&self, reduced: &Reduced<T>) -> Outcome {
        self.write_transform_file(reduced)?;
        Ok(announce(reduced.stopped))
    }

    fn write_transform_file<T>(&self, reduced: &Reduced<T>) -> Outcome<()> {
        let (Some(file), Some(transform)) = (&self.transform_file, &reduced.transform) else { return Ok(()) };
        file.write(|out| write_matrix(out, transform, self.flags.format.format))
    }
}

/// Warns if the reduction is unfinished, and returns the exit status.
pub fn announce(stopped: Option<Stop>) -> Status {
    let Some(stop) = stopped else { return Status::Done };
    let advice = "the output spans the same lattice, and a new run on it goes on from there";
    terminal::say("warning", format!("{stop}, so the reduction is unfinished; {advice}"));
    stop.into()
}
