//! The flags and the output of every command that returns a reduced basis.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use reducta::{Entry, Format, GramReduction, Integer, Matrix, Printable, Reduction, Stop, write_matrix};

use crate::context::Context;
use crate::destination::Destination;
use crate::flags::FormatFlag;
use crate::input::LatticeFlags;
use crate::json::JsonObject;
use crate::status::{Failure, Outcome, Status};
use crate::terminal;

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

/// A reduced basis or Gram matrix, with vectors as rows.
pub struct Reduced<T> {
    pub matrix: Matrix<T>,
    pub is_gram: bool,
    pub transform: Option<Matrix<Integer>>,
    pub rank: Option<usize>,
    pub stopped: Option<Stop>,
}

impl<T> From<Reduction<T>> for Reduced<T> {
    fn from(Reduction { basis, transform, rank, stopped, .. }: Reduction<T>) -> Self {
        Self { matrix: basis, is_gram: false, transform, rank, stopped }
    }
}

impl<T> From<GramReduction<T>> for Reduced<T> {
    fn from(GramReduction { gram, transform, rank, stopped, .. }: GramReduction<T>) -> Self {
        Self { matrix: gram, is_gram: true, transform, rank, stopped }
    }
}

impl<T: Entry> Reduced<T> {
    fn drop_zero_rows(&mut self) {
        let zero = T::from(0);
        let is_kept = |&i: &usize| self.matrix.row(i).iter().any(|entry| *entry != zero);
        let kept: Vec<_> = (0..self.matrix.nrows()).filter(is_kept).collect();
        self.matrix = self.matrix.select_rows(&kept);
        if self.is_gram {
            self.matrix = self.matrix.transpose().select_rows(&kept);
        }
        self.transform = self.transform.take().map(|transform| transform.select_rows(&kept));
    }
}

impl<T: Printable> Reduced<T> {
    pub fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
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
        if self.flags.drop_zero_rows {
            reduced.drop_zero_rows();
        }
        reduced.transform = reduced.transform.filter(|_| self.needs_transform());
        if self.flags.lattice.columns {
            reduced.matrix = reduced.matrix.transpose();
            reduced.transform = reduced.transform.map(|transform| transform.transpose());
        }
        reduced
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
