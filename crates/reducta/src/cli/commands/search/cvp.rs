//! `reducta cvp`

use clap::Args;

use super::cost::explain;
use super::vectors::SearchFlags;
use crate::cli::context::Context;
use crate::cli::input::LatticeFlags;
use crate::cli::status::{Failure, Outcome};
use crate::cli::{interrupt, prepare_search};
use crate::{Rational, read_vector};

const EXAMPLES: &str = "\
For a Gram matrix, the target and the answer are given by their coordinates.

Examples:
  echo '[[201 37] [1648 297]]' | reducta cvp --target '40, 61/2'
  echo '[[201 37] [1648 297]] [40 30.5]' | reducta cvp --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    lattice: LatticeFlags,
    /// The target, of integers, fractions or decimals [default: the vector that follows the matrix]
    #[arg(short, long, value_name = "VECTOR", allow_hyphen_values = true)]
    target: Option<String>,
    /// Only run Babai's nearest plane on an LLL-reduced basis: fast at any rank, but approximate
    #[arg(long, conflicts_with_all = ["radius2", "heuristic"])]
    babai: bool,
    #[command(flatten)]
    search: SearchFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let given = self.target.as_ref().map(read_vector).transpose();
        let given = given.map_err(|error| Failure::new(format!("--target, {error}")))?;
        let (input, following) = self.lattice.read_with_target(context)?;
        let target: Vec<Rational> = match (given, following) {
            (Some(target), None) | (None, Some(target)) => target,
            (Some(_), Some(_)) => {
                return Err(Failure::new("there are two targets: --target, and the vector after the matrix"));
            }
            (None, None) => {
                let advice = "give --target, or put it after a matrix that has brackets around all its rows";
                return Err(Failure::new(format!("there is no target; {advice}")));
            }
        };
        let control = &context.control;
        let lattice = prepare_search(input.matrix, input.is_gram, Some(&target), control)?;
        if let Some(radius) = &self.search.radius2 {
            return self.search.write_list(&lattice, Some(&target), radius, context);
        }
        interrupt::wait_for_result();
        let found = if self.babai {
            let found = lattice.nearest_plane(&target, control)?;
            context.note("Babai's nearest plane is approximate, so the answer is not proved closest");
            found
        } else {
            let found = lattice.closest(&target, &self.search.options(context), control);
            found.map_err(|error| explain(error, &self.search.cheaper("--babai")))?
        };
        self.search.write_answer(&found, "squared_distance", context)
    }
}
