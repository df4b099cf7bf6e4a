//! `reducta lll --method textbook`

use std::path::Path;

use clap::{Args, ValueEnum};

use crate::cli::Reduced;
use crate::cli::context::Context;
use crate::cli::flags::ParameterFlags;
use crate::cli::input::Lattice;
use crate::cli::reduction::{ReductionFlags, ReductionOutput};
use crate::cli::status::{Failure, Outcome};
use crate::cli::trace::{Exact, Notation, ShowFlag, Summary, TracedReduction, counted, swap_summary};
use crate::textbook::{self, Options};
use crate::{Matrix, NumberMatrix, Rational};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// Floating point, with a proof of the result
    Fast,
    /// The exact algorithm of 1982, step for step; delta is 3/4 by default and may be 1
    Textbook,
}

#[derive(Args)]
pub struct MethodFlags {
    /// The algorithm
    #[arg(long, default_value = "fast")]
    method: Method,
    #[command(flatten)]
    show: ShowFlag,
}

impl MethodFlags {
    pub fn is_textbook(&self) -> Outcome<bool> {
        if self.method == Method::Fast && self.show.wants_trace() {
            return Err(Failure::new("the fast method has no steps to show; add --method textbook"));
        }
        Ok(self.method == Method::Textbook)
    }

    /// What of these flags shapes the output.
    pub fn describe(&self) -> String {
        format!("textbook={} {}", self.method == Method::Textbook, self.show.describe())
    }

    pub fn options(&self, parameters: &ParameterFlags) -> Outcome<Options> {
        if parameters.eta.as_ref().is_some_and(|eta| *eta != Rational::from_unsigneds(1u8, 2)) {
            return Err(Failure::new(
                "the textbook algorithm always has eta = 1/2; leave out --eta, or use the fast method",
            ));
        }
        let mut options = Options::default();
        options.delta = parameters.delta.clone().unwrap_or(options.delta);
        Ok(options)
    }

    pub fn run(
        &self,
        input: &Path,
        parameters: &ParameterFlags,
        flags: &ReductionFlags,
        context: &Context,
    ) -> Outcome {
        let mut options = self.options(parameters)?;
        let output = &ReductionOutput::new(flags, context)?;
        options.transform = output.needs_transform();
        let Lattice { matrix, is_gram } = flags.lattice.read_from(input, context)?;
        let run = TracedReduction { flags, output, is_gram, is_traced: self.show.wants_trace() };
        match matrix {
            NumberMatrix::Integers(rows) => self.reduce(&rows, &options, &run, context),
            other => self.reduce(&other.into_rationals(), &options, &run, context),
        }
    }

    fn reduce<T: Exact>(
        &self,
        input: &Matrix<T>,
        options: &Options,
        run: &TracedReduction,
        context: &Context,
    ) -> Outcome {
        let title = |n: Notation| {
            format!(
                "LLL with {}",
                n.math(format!("{} = {}", n.pick("delta", "\\delta"), n.number(&options.delta)))
            )
        };
        run.run(context, title, input, |trace, control| {
            let on_step = run.observer(trace, &self.show);
            Ok(if run.is_gram {
                summarised(textbook::lll_gram(input, options, control, on_step)?, trace.steps())
            } else {
                summarised(textbook::lll(input, options, control, on_step)?, trace.steps())
            })
        })
    }
}

fn summarised<T>(outcome: textbook::Outcome<impl Into<Reduced<T>>>, steps: u64) -> (Reduced<T>, Summary) {
    let summary = swap_summary(counted(steps, "step"), outcome.swaps, outcome.swap_bound.as_ref());
    (outcome.reduction.into(), summary)
}
