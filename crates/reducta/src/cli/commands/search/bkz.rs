//! `reducta bkz`

use clap::Args;

use super::cost::{CostFlag, explain};
use crate::cli::Reduced;
use crate::cli::context::Context;
use crate::cli::flags::ParameterFlags;
use crate::cli::input::Lattice;
use crate::cli::interrupt;
use crate::cli::reduction::{ReductionFlags, ReductionOutput};
use crate::cli::status::Outcome;
use crate::search::{Bkz, BkzOptions, Ending, Strength, bkz, bkz_gram};
use crate::{Entry, Matrix, NumberMatrix, Printable};

const EXAMPLES: &str = "\
The output is proved to be an LLL-reduced basis of the same lattice, and with --hkz to be HKZ-reduced.

Examples:
  reducta gen qary 128 631 | reducta bkz --block 40 --tours 8 | reducta inspect
  reducta gen knapsack 10 | reducta bkz --hkz --transform";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The size of the blocks, from 2 up; one above the rank stands for the rank [default: 20]
    #[arg(short, long, value_name = "B", group = "strength")]
    block: Option<usize>,
    /// In place of BKZ, run LLL with deep insertions of up to DEPTH places
    #[arg(long, value_name = "DEPTH", group = "strength")]
    deep: Option<usize>,
    /// Raise the block size until the root Hermite factor is at most F
    #[arg(long, value_name = "F", group = "strength")]
    rhf: Option<f64>,
    /// In place of BKZ, find a proved Hermite-Korkine-Zolotarev basis
    #[arg(long, group = "strength", conflicts_with_all = ["tours", "no_early_abort"])]
    hkz: bool,
    /// Make at most N tours at the final block size
    #[arg(long, value_name = "N")]
    tours: Option<usize>,
    /// Go on until a tour changes nothing, even when the slope no longer improves
    #[arg(long)]
    no_early_abort: bool,
    #[command(flatten)]
    cost: CostFlag,
    #[command(flatten)]
    parameters: ParameterFlags,
    #[command(flatten)]
    reduction: ReductionFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let output = ReductionOutput::new(&self.reduction, context)?;
        let mut options = BkzOptions::default();
        options.lll.parameters = self.parameters.parameters()?;
        options.lll.transform = output.needs_transform();
        let strengths = [
            self.block.map(Strength::Block),
            self.deep.map(Strength::Deep),
            self.rhf.map(Strength::RootHermiteFactor),
            self.hkz.then_some(Strength::Hkz),
        ];
        options.strength = strengths.into_iter().flatten().next().unwrap_or(options.strength);
        options.tours = self.tours;
        options.early_abort = !self.no_early_abort;
        options.search = self.cost.options(context);
        let Lattice { matrix, is_gram } = self.reduction.lattice.read(context)?;
        interrupt::wait_for_result();
        match matrix {
            NumberMatrix::Integers(rows) => reduce(&rows, is_gram, &options, &output, context),
            other => reduce(&other.into_rationals(), is_gram, &options, &output, context),
        }
    }
}

fn reduce<T: Entry + Printable>(
    matrix: &Matrix<T>,
    is_gram: bool,
    options: &BkzOptions,
    output: &ReductionOutput<'_>,
    context: &Context,
) -> Outcome {
    let control = &context.control;
    let result = if is_gram {
        bkz_gram(matrix, options, control).map(parts)
    } else {
        bkz(matrix, options, control).map(parts)
    };
    let (reduced, tours, ending) = result.map_err(|error| explain(error, "try a smaller --block"))?;
    if ending == Ending::OutOfReach {
        context.note("the root Hermite factor stays above the goal, even with a block of the whole basis");
    }
    output.write::<T>(reduced, |object| {
        object.value("tours", tours).and_then(|()| object.value("ending", ending.to_string()))
    })
}

fn parts<T, R: Into<Reduced<T>>>(result: Bkz<R>) -> (Reduced<T>, usize, Ending) {
    (result.reduction.into(), result.tours, result.ending)
}
