//! The flags and the output that `svp` and `cvp` share.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::Args;

use super::cost::{CostFlag, explain};
use crate::cli::context::Context;
use crate::cli::flags::number;
use crate::cli::json::JsonObject;
use crate::cli::status::{Outcome, Status};
use crate::cli::{interrupt, terminal};
use crate::search::{Lattice, SearchOptions, Vector};
use crate::{LatticeError, Rational};

#[derive(Args)]
pub struct SearchFlags {
    /// List every vector within this squared radius, as it is found
    #[arg(long, value_name = "R", value_parser = number, allow_negative_numbers = true)]
    pub radius2: Option<Rational>,
    /// Allow pruning: far faster from rank 55 on, and right about 99 times in 100, but not proved
    #[arg(long, conflicts_with = "radius2")]
    pub heuristic: bool,
    /// Print the integers that combine the input's vectors, in place of each vector
    #[arg(long)]
    coordinates: bool,
    #[command(flatten)]
    cost: CostFlag,
}

/// `[1 2 3]`, or with `as_json` `["1","2","3"]`.
pub fn write_row(out: &mut dyn Write, entries: &[impl Display], as_json: bool) -> io::Result<()> {
    let (quote, separator) = if as_json { ("\"", ",") } else { ("", " ") };
    out.write_all(b"[")?;
    for (index, entry) in entries.iter().enumerate() {
        write!(out, "{}{quote}{entry}{quote}", if index == 0 { "" } else { separator })?;
    }
    out.write_all(b"]")
}

impl SearchFlags {
    pub fn options(&self, context: &Context) -> SearchOptions {
        let mut options = self.cost.options(context);
        options.heuristic = self.heuristic;
        options
    }

    /// What to try in place of a search that was refused.
    pub fn cheaper(&self, last_resort: &str) -> String {
        format!("try {}{last_resort}", if self.heuristic { "" } else { "--heuristic or " })
    }

    pub fn write_vector(&self, out: &mut dyn Write, vector: &Vector, as_json: bool) -> io::Result<()> {
        if self.coordinates {
            write_row(out, &vector.coordinates, as_json)
        } else {
            write_row(out, &vector.entries, as_json)
        }
    }

    pub fn note_heuristic(&self, context: &Context) {
        if self.heuristic {
            context.note("the search was heuristic, so the answer is not proved");
        }
    }

    /// Writes the one vector that was asked for. Its squared distance goes under the JSON key `key`.
    pub fn write_answer(&self, vector: &Vector, key: &str, context: &Context) -> Outcome {
        let json = |object: &mut JsonObject| {
            object.list("vector", &vector.entries)?;
            object.list("coordinates", &vector.coordinates)?;
            object.value(key, vector.squared_distance.to_string())?;
            object.value("proved", vector.proved)
        };
        context
            .write_result(json, |out| self.write_vector(out, vector, false).and_then(|()| writeln!(out)))?;
        let Some(stop) = vector.stopped else {
            self.note_heuristic(context);
            return Ok(Status::Done);
        };
        let caveat = "the output is the best vector found so far, and is not proved";
        terminal::say("warning", format!("{stop}, so the search is unfinished; {caveat}"));
        Ok(stop.into())
    }

    /// Streams the vectors within a squared radius, as the rows of a matrix.
    pub fn write_list(
        &self,
        lattice: &Lattice,
        target: Option<&[Rational]>,
        radius: &Rational,
        context: &Context,
    ) -> Outcome {
        let as_json = context.flags.json;
        let (opening, separator) = if as_json { ("{\"vectors\":[", ",") } else { ("[", "\n") };
        let (options, mut count, mut end) = (self.options(context), 0u64, Ok(()));
        interrupt::wait_for_result();
        let written = context.destination.write(|out| {
            let mut written = Ok(());
            end = lattice.for_each_within(target, radius, &options, &context.control, &mut |vector| {
                if count == 0 {
                    terminal::clear_progress();
                }
                let before = if count == 0 { opening } else { separator };
                written =
                    out.write_all(before.as_bytes()).and_then(|()| self.write_vector(out, &vector, as_json));
                count += 1;
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            written?;
            match &end {
                Ok(()) | Err(LatticeError::Stopped(_)) => {}
                // This leaves an existing file as it was.
                Err(_) => return Err(io::ErrorKind::Other.into()),
            }
            write!(out, "{}", if count == 0 { opening } else { "" })?;
            if !as_json {
                return writeln!(out, "{}]", if count == 0 { "" } else { "\n" });
            }
            out.write_all(b"]")?;
            JsonObject::resume(out, |object| {
                object.value("count", count)?;
                object.value("proved", end.is_ok())
            })
        });
        match end {
            Ok(()) => written.map(|()| Status::Done),
            Err(LatticeError::Stopped(stop)) => {
                written?;
                terminal::say(
                    "warning",
                    format!("{stop}, so the list is unfinished; it has {count} vectors"),
                );
                Ok(stop.into())
            }
            Err(error) => Err(explain(error, "try a smaller radius")),
        }
    }
}
