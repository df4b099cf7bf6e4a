//! `reducta inspect`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use crate::cli::context::Context;
use crate::cli::input::{Lattice, LatticeFlags, name_of};
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use crate::{
    Entry, ExactDeterminant, InspectOptions, Inspection, LatticeError, LllOptions, Magnitude, Matrix,
    NumberMatrix, inspect, lll, plot,
};

const EXAMPLES: &str = "\
Example:
  reducta gen qary 40 97 | reducta inspect --reduce --plot profile.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The bases, in any common syntax; `-` or nothing reads standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    files: Vec<PathBuf>,
    /// The vectors are columns
    #[arg(long)]
    columns: bool,
    /// Also reduce each basis with LLL, and inspect the result
    #[arg(long)]
    reduce: bool,
    /// Give every digit of the Gram determinant, even if that takes longer than a reduction
    #[arg(long)]
    exact_determinant: bool,
    /// Draw the Gram-Schmidt profiles as SVG
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

struct Report {
    name: String,
    dimension: usize,
    inspection: Inspection,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let plot_file = context.plot_file(self.plot.as_deref())?;
        if self.files.iter().filter(|path| *path == Path::new("-")).count() > 1 {
            return Err(Failure::new("only one FILE can be standard input"));
        }
        let mut reports = Vec::new();
        for path in &self.files {
            let flags = LatticeFlags { file: path.clone(), gram: false, columns: self.columns };
            let (Lattice { matrix, is_gram }, name) = (flags.read(context)?, name_of(path));
            if is_gram {
                return Err(Failure::new(format!(
                    "{name}: inspect needs vectors; for a Gram matrix use `reducta check --gram`"
                )));
            }
            let found = match matrix {
                NumberMatrix::Integers(rows) => self.examine(&rows, &name, context),
                other => self.examine(&other.into_rationals(), &name, context),
            };
            reports.extend(found.map_err(|error| Failure::from(error).about(&name))?);
        }
        let json = |object: &mut JsonObject| match &reports[..] {
            [single] => members(single).into_iter().try_for_each(|(key, value)| object.value(key, value)),
            many => {
                object.value("bases", Value::from_iter(many.iter().map(|r| Value::from_iter(members(r)))))
            }
        };
        context.write_result(json, |out| write_table(out, &reports))?;
        if let Some(file) = plot_file {
            let profiles: Vec<_> =
                reports.iter().map(|report| (&report.name, &report.inspection.profile)).collect();
            file.write(|out| out.write_all(plot::profiles(&profiles).as_bytes()))?;
        }
        Ok(Status::Done)
    }

    fn examine<T: Entry>(
        &self,
        rows: &Matrix<T>,
        name: &str,
        context: &Context,
    ) -> Result<Vec<Report>, LatticeError> {
        let mut options = InspectOptions::default();
        options.exact_determinant = match (self.exact_determinant, context.flags.json) {
            (true, _) => ExactDeterminant::Always,
            (false, true) => ExactDeterminant::IfCheap,
            (false, false) => ExactDeterminant::IfShort,
        };
        let report = |name, inspection| Report { name, dimension: rows.ncols(), inspection };
        let before = inspect(rows, &options, &context.control)?;
        if before.rank < rows.nrows() {
            context.note(format!("{name}: zero rows are passed over"));
        }
        if before.gram_determinant.is_none() && context.flags.json {
            context.note(format!(
                "{name}: the exact Gram determinant would cost more than a reduction, so only its logarithm is \
                 given; --exact-determinant computes it"
            ));
        }
        if !self.reduce {
            return Ok(vec![report(name.into(), before)]);
        }
        let reduction = lll(rows, &LllOptions::default(), &context.control)?;
        reduction.stopped.map_or(Ok(()), Err)?;
        options.exact_determinant = ExactDeterminant::IfShort;
        let mut after = inspect(&reduction.basis, &options, &context.control)?;
        after.gram_determinant.clone_from(&before.gram_determinant);
        Ok(vec![report(name.into(), before), report(format!("{name}, reduced"), after)])
    }
}

fn log2_gram_determinant(found: &Inspection) -> f64 {
    2.0 * found.profile.iter().sum::<f64>()
}

fn members(Report { name, dimension, inspection: found }: &Report) -> Vec<(&'static str, Value)> {
    let decimal = |x: &Magnitude| Value::from(x.to_string());
    // Most readers would turn a number beyond the range of a double into 0 or infinity.
    let measure = |x: &Magnitude| x.to_f64().map_or_else(|| decimal(x), Value::from);
    vec![
        ("name", json!(name)),
        ("rank", json!(found.rank)),
        ("dimension", json!(dimension)),
        ("gram_determinant", json!(found.gram_determinant.as_ref().map(ToString::to_string))),
        ("log2_gram_determinant", json!(log2_gram_determinant(found))),
        ("determinant", decimal(&found.determinant)),
        ("orthogonality_defect", measure(&found.orthogonality_defect)),
        ("log2_orthogonality_defect", json!(found.orthogonality_defect.log2())),
        ("root_hermite_factor", measure(&found.root_hermite_factor)),
        ("slope", json!(found.slope)),
        ("delta", measure(&found.delta)),
        ("eta", measure(&found.eta)),
        ("gaussian_heuristic", decimal(&found.gaussian_heuristic)),
        ("lambda1_lower_bound", decimal(&found.lambda1_lower_bound)),
        ("lambda1_upper_bound", decimal(&found.lambda1_upper_bound)),
        ("minkowski_bound", decimal(&found.minkowski_bound)),
        ("lengths", found.lengths.iter().map(decimal).collect()),
        ("profile", json!(found.profile)),
    ]
}

fn column(Report { name, dimension, inspection: found }: &Report) -> Vec<(&'static str, String)> {
    let short = |x: Magnitude| format!("{x:.6}");
    let lengths = || found.lengths.iter().copied();
    vec![
        ("", name.clone()),
        ("rank", found.rank.to_string()),
        ("dimension", dimension.to_string()),
        ("determinant", short(found.determinant)),
        ("first length", short(found.lengths[0])),
        ("least length", short(lengths().fold(found.lengths[0], Magnitude::min))),
        ("greatest length", short(lengths().fold(found.lengths[0], Magnitude::max))),
        ("orthogonality defect", short(found.orthogonality_defect)),
        ("root Hermite factor", short(found.root_hermite_factor)),
        ("slope, bits per index", format!("{:.5}", found.slope)),
        ("best delta", short(found.delta)),
        ("best eta", short(found.eta)),
        ("lambda_1 is at least", short(found.lambda1_lower_bound)),
        ("lambda_1 is at most", short(found.lambda1_upper_bound)),
        ("Gaussian heuristic", short(found.gaussian_heuristic)),
    ]
}

/// One column a basis. The Gram determinants may be of any length, so they follow on lines of their own.
fn write_table(out: &mut dyn Write, reports: &[Report]) -> io::Result<()> {
    let columns: Vec<_> = reports.iter().map(column).collect();
    for (row, (label, _)) in columns[0].iter().enumerate() {
        let mut line = format!("{label:<23}");
        for column in &columns {
            let width = column.iter().map(|(_, cell)| cell.chars().count()).max().unwrap_or(0);
            line += &format!("{:<width$}  ", column[row].1);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    reports.iter().try_for_each(|Report { name, inspection, .. }| {
        let log2 = log2_gram_determinant(inspection);
        let value = match &inspection.gram_determinant {
            Some(exact) => exact.to_string(),
            None => format!("about 2^{log2:.3}; --exact-determinant gives every digit"),
        };
        let whose = if reports.len() > 1 { format!("  ({name})") } else { String::new() };
        writeln!(out, "{:<23}{value}{whose}", "Gram determinant")
    })
}
