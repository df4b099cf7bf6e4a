//! `reducta lll`

use clap::Args;
use reducta::{Control, Entry, LllOptions, Matrix, NumberMatrix, lll, lll_gram};

use super::textbook::MethodFlags;
use crate::context::Context;
use crate::flags::ParameterFlags;
use crate::input::Lattice;
use crate::interrupt;
use crate::reduction::{Reduced, ReductionFlags, ReductionOutput};
use crate::status::Outcome;

const EXAMPLES: &str = "\
Examples:
  echo '[[201, 37], [1648, 297]]' | reducta lll
  reducta lll basis.csv --format csv -o reduced.csv --transform-output u.csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    parameters: ParameterFlags,
    #[command(flatten)]
    reduction: ReductionFlags,
    #[command(flatten)]
    method: MethodFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        if self.method.is_textbook()? {
            return self.method.run(&self.parameters, &self.reduction, context);
        }
        let output = ReductionOutput::new(&self.reduction, context)?;
        let mut options = LllOptions::default();
        options.parameters = self.parameters.parameters()?;
        options.transform = output.needs_transform();
        let Lattice { matrix, is_gram } = self.reduction.lattice.read(context)?;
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
