//! `reducta gso`

use std::io::Write;

use clap::Args;
use serde_json::Value;

use crate::cli::context::Context;
use crate::cli::input::Lattice;
use crate::cli::json::JsonObject;
use crate::cli::reduction::{ReductionFlags, ReductionOutput};
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::trace::{Exact, ShowFlag, Summary, TracedReduction, counted};
use crate::textbook::{GramSchmidt, gram_schmidt, size_reduce};
use crate::{LatticeError, Matrix, NumberMatrix, Rational, write_matrix};

const EXAMPLES: &str = "\
Examples:
  echo '[[3, 1], [2, 2]]' | reducta gso
  echo '[[3, 1], [8, 2]]' | reducta gso --size-reduce --trace";

#[derive(Args)]
#[command(mut_arg("gram", |flag| flag.hide(true)), mut_arg("drop_zero_rows", |flag| flag.hide(true)))]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Make every |mu| at most 1/2, with no swap, and print the new basis
    #[arg(long)]
    size_reduce: bool,
    #[command(flatten)]
    show: ShowFlag,
    #[command(flatten)]
    reduction: ReductionFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let output = ReductionOutput::new(&self.reduction, context)?;
        if !self.size_reduce && (output.needs_transform() || self.show.wants_trace()) {
            return Err(Failure::new("orthogonalisation has no transform and no steps; add --size-reduce"));
        }
        let Lattice { matrix, is_gram } = self.reduction.lattice.read(context)?;
        if is_gram {
            return Err(Failure::new(
                "gso needs vectors; for a Gram matrix use `reducta lll --method textbook --gram --show all`",
            ));
        }
        match matrix {
            NumberMatrix::Integers(rows) => self.answer(&rows, &output, context),
            other => self.answer(&other.into_rationals(), &output, context),
        }
    }

    fn answer<T: Exact>(&self, basis: &Matrix<T>, output: &ReductionOutput, context: &Context) -> Outcome {
        if self.size_reduce {
            return self.reduce(basis, output, context);
        }
        let gso = self.orthogonalise(basis, context)?;
        let json = |object: &mut JsonObject| {
            members(&gso).into_iter().try_for_each(|(key, value)| object.value(key, value))
        };
        let text = |out: &mut dyn Write| {
            let row = |values: &[Rational]| Matrix::from_entries(1, values.len(), values.to_vec());
            let parts = [
                ("mu", &gso.mu),
                ("\northogonal vectors", &gso.vectors),
                ("\nsquared norms", &row(&gso.squared_norms)),
                ("\nGram determinants", &row(&gso.gram_determinants)),
            ];
            parts.into_iter().try_for_each(|(name, matrix)| {
                writeln!(out, "{name}")?;
                write_matrix(&mut *out, matrix, self.reduction.format.format)
            })
        };
        context.write_result(json, text).map(|()| Status::Done)
    }

    fn orthogonalise<T: Exact>(
        &self,
        basis: &Matrix<T>,
        context: &Context,
    ) -> Result<GramSchmidt, LatticeError> {
        let mut gso = gram_schmidt(basis, &context.control)?;
        if self.reduction.lattice.columns {
            gso.vectors = gso.vectors.transpose();
        }
        Ok(gso)
    }

    fn reduce<T: Exact>(&self, basis: &Matrix<T>, output: &ReductionOutput, context: &Context) -> Outcome {
        let run = TracedReduction {
            flags: &self.reduction,
            output,
            is_gram: false,
            is_traced: self.show.wants_trace(),
        };
        run.run(
            context,
            |_| "Size reduction".into(),
            basis,
            |trace, control| {
                let reduction = size_reduce(basis, control, run.observer(trace, &self.show))?;
                // Only a stop can fail here, and the basis is worth writing without these.
                let gso =
                    context.flags.json.then(|| self.orthogonalise(&reduction.basis, context).ok()).flatten();
                let members = gso.map_or(Vec::new(), |gso| members(&gso));
                Ok((reduction.into(), Summary { line: counted(trace.steps(), "step"), members }))
            },
        )
    }
}

fn members(gso: &GramSchmidt) -> Vec<(&'static str, Value)> {
    let list = |values: &[Rational]| Value::from_iter(values.iter().map(Rational::to_string));
    vec![
        ("mu", gso.mu.rows().map(list).collect()),
        ("vectors", gso.vectors.rows().map(list).collect()),
        ("squared_norms", list(&gso.squared_norms)),
        ("gram_determinants", list(&gso.gram_determinants)),
    ]
}
