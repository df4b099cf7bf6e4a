//! `reducta lll`

use std::path::{Path, PathBuf};

use clap::Args;

use super::textbook::MethodFlags;
use crate::cli::Reduced;
use crate::cli::batch::Batch;
use crate::cli::context::Context;
use crate::cli::flags::ParameterFlags;
use crate::cli::input::Lattice;
use crate::cli::interrupt;
use crate::cli::reduction::{ReductionFlags, ReductionOutput};
use crate::cli::status::{Failure, Outcome};
use crate::{Control, Entry, LllOptions, Matrix, NumberMatrix, lll, lll_gram};

const EXAMPLES: &str = "\
Examples:
  echo '[[201, 37], [1648, 297]]' | reducta lll
  reducta gen knapsack 20 -o a.txt && reducta lll a.txt --format csv -o reduced.csv --transform-output u.csv
  reducta gen qary 20 97 -o b.txt && reducta lll a.txt b.txt --output-dir reduced";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    parameters: ParameterFlags,
    #[command(flatten)]
    reduction: ReductionFlags,
    /// More matrices, for --output-dir
    #[arg(value_name = "FILE")]
    more_files: Vec<PathBuf>,
    /// Write each FILE's result into DIR under the same name, and skip those already done
    #[arg(long, value_name = "DIR", conflicts_with = "transform_output")]
    output_dir: Option<PathBuf>,
    #[command(flatten)]
    method: MethodFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let first = &self.reduction.lattice.file;
        let Some(folder) = &self.output_dir else {
            if !self.more_files.is_empty() {
                return Err(Failure::new("several files need a folder for their results; give --output-dir"));
            }
            return self.reduce_file(first, None, context);
        };
        let inputs: Vec<&Path> =
            std::iter::once(first).chain(&self.more_files).map(PathBuf::as_path).collect();
        let batch = Batch {
            folder,
            settings: self.describe(context)?,
            job: &|input, reached, context| self.reduce_file(input, reached, context),
        };
        batch.run(&inputs, context)
    }

    /// Everything that shapes an output. Rewording it makes every stored batch run again.
    fn describe(&self, context: &Context) -> Outcome<String> {
        let parameters = if self.method.is_textbook()? {
            format!("delta={}", self.method.options(&self.parameters)?.delta)
        } else {
            let parameters = self.parameters.parameters()?;
            format!("delta={} eta={}", parameters.delta(), parameters.eta())
        };
        let ReductionFlags { lattice, transform, drop_zero_rows, format, .. } = &self.reduction;
        let format = if context.flags.json { "json" } else { format.format.name() };
        Ok(format!(
            "{parameters} {} gram={} columns={} transform={transform} drop_zero_rows={drop_zero_rows} {format}",
            self.method.describe(),
            lattice.gram,
            lattice.columns
        ))
    }

    /// `reached` is an unfinished result for this input. A transform or a trace must start from the input itself.
    fn reduce_file(&self, input: &Path, reached: Option<&Path>, context: &Context) -> Outcome {
        if self.method.is_textbook()? {
            return self.method.run(input, &self.parameters, &self.reduction, context);
        }
        let output = ReductionOutput::new(&self.reduction, context)?;
        let mut options = LllOptions::default();
        options.parameters = self.parameters.parameters()?;
        options.transform = output.needs_transform();
        let Lattice { mut matrix, is_gram } = self.reduction.lattice.read_from(input, context)?;
        // Only the input may say that it is a Gram matrix: most formats of the result cannot.
        if let Some(reached) = reached.filter(|_| !options.transform) {
            context.note(format!("going on from {}", reached.display()));
            matrix = self.reduction.lattice.read_from(reached, context)?.matrix;
        }
        interrupt::wait_for_result();
        let control = &context.control;
        match matrix {
            NumberMatrix::Integers(rows) => {
                output.write(reduce(rows, is_gram, &options, control)?, |_| Ok(()))
            }
            other => output.write(reduce(other.into_rationals(), is_gram, &options, control)?, |_| Ok(())),
        }
    }
}

fn reduce<T: Entry>(
    matrix: Matrix<T>,
    is_gram: bool,
    options: &LllOptions,
    control: &Control,
) -> Outcome<Reduced<T>> {
    Ok(if is_gram {
        lll_gram(&matrix, options, control)?.into()
    } else {
        lll(&matrix, options, control)?.into()
    })
}
