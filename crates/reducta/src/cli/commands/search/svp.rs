//! `reducta svp`

use std::io::Write;

use clap::Args;

use super::cost::explain;
use super::vectors::SearchFlags;
use crate::cli::context::Context;
use crate::cli::input::LatticeFlags;
use crate::cli::json::JsonObject;
use crate::cli::status::{Outcome, Status};
use crate::cli::{interrupt, prepare_search};
use crate::search::Vector;
use crate::{Matrix, Printable};

const EXAMPLES: &str = "\
Vectors are printed up to sign. For a Gram matrix they are given by their coordinates.

Examples:
  reducta gen goldstein-mayer 50 | reducta svp --json
  echo '[[2 1] [1 2]]' | reducta svp --gram --radius2 2";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    lattice: LatticeFlags,
    /// Print independent vectors that attain the successive minima
    #[arg(long, conflicts_with = "radius2")]
    minima: bool,
    #[command(flatten)]
    search: SearchFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let input = self.lattice.read(context)?;
        let lattice = prepare_search(input.matrix, input.is_gram, None, &context.control)?;
        if let Some(radius) = &self.search.radius2 {
            return self.search.write_list(&lattice, None, radius, context);
        }
        let (options, control) = (self.search.options(context), &context.control);
        let fail = |error| explain(error, &self.search.cheaper("`reducta bkz` for a short vector"));
        if self.minima {
            return self.write_minima(&lattice.successive_minima(&options, control).map_err(fail)?, context);
        }
        interrupt::wait_for_result();
        self.search.write_answer(&lattice.shortest(&options, control).map_err(fail)?, "squared_norm", context)
    }

    fn write_minima(&self, minima: &[Vector], context: &Context) -> Outcome {
        let json = |object: &mut JsonObject| {
            object.matrix("vectors", &stacked(minima, |vector| &vector.entries))?;
            object.matrix("coordinates", &stacked(minima, |vector| &vector.coordinates))?;
            let norms: Vec<_> = minima.iter().map(|vector| &vector.squared_distance).collect();
            object.list("squared_norms", &norms)?;
            object.value("proved", !self.search.heuristic)
        };
        let text = |out: &mut dyn Write| {
            write!(out, "[")?;
            for vector in minima {
                self.search.write_vector(out, vector, false)?;
                writeln!(out)?;
            }
            writeln!(out, "]")
        };
        context.write_result(json, text)?;
        self.search.note_heuristic(context);
        Ok(Status::Done)
    }
}

fn stacked<T: Printable + Clone>(vectors: &[Vector], row: impl Fn(&Vector) -> &Vec<T>) -> Matrix<T> {
    let ncols = vectors.first().map_or(0, |vector| row(vector).len());
    Matrix::from_fn(vectors.len(), ncols, |i, j| row(&vectors[i])[j].clone())
}
