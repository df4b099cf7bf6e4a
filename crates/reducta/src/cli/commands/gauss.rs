//! `reducta gauss`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::cli::context::Context;
use crate::cli::flags::number;
use crate::cli::input::Lattice;
use crate::cli::json::JsonObject;
use crate::cli::reduction::{ReductionFlags, ReductionOutput};
use crate::cli::status::{Failure, Outcome};
use crate::cli::trace::{Exact, Notation, Traced, TracedReduction, counted, swap_summary};
use crate::textbook::{GaussRound, GaussVariant, gauss};
use crate::{Matrix, NumberMatrix, Rational, plot};

const EXAMPLES: &str = "\
Example:
  echo '[[201, 37], [1648, 297]]' | reducta gauss --trace --plot gauss.svg";

#[derive(Args)]
#[command(mut_arg("gram", |flag| flag.hide(true)), mut_arg("drop_zero_rows", |flag| flag.hide(true)))]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The form of the algorithm [default: plain, or weak if --t is given]
    #[arg(long)]
    variant: Option<Variant>,
    /// The weak variant's factor, at least 1; up to the root of 3 it saves at most one round [default: 1.732]
    #[arg(long, value_parser = number, allow_negative_numbers = true)]
    t: Option<Rational>,
    /// Print each round before the result; with `--format latex`, as a LaTeX document
    #[arg(long)]
    trace: bool,
    /// Draw the successive bases, their cells and the lattice as SVG
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    reduction: ReductionFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Variant {
    /// Stop once |v1| <= |v2|
    Plain,
    /// Also negate v2 when its angle with v1 is obtuse
    #[value(alias = "centered")]
    Centred,
    /// As centred, but stop once |v1| <= t*|v2|
    Weak,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let variant = match (self.variant, self.t.clone()) {
            (None | Some(Variant::Plain), None) => GaussVariant::Plain,
            (Some(Variant::Centred), None) => GaussVariant::Centred,
            (None | Some(Variant::Weak), t) => GaussVariant::Weak(t.unwrap_or(GaussVariant::DEFAULT_T)),
            (_, Some(_)) => return Err(Failure::new("only the weak variant has a t; use --variant weak")),
        };
        let Lattice { matrix, is_gram } = self.reduction.lattice.read(context)?;
        if is_gram {
            return Err(Failure::new(
                "gauss needs vectors; for a Gram matrix use `reducta lll --method textbook --delta 1 --gram`",
            ));
        }
        match matrix {
            NumberMatrix::Integers(rows) => self.reduce(&rows, &variant, context),
            other => self.reduce(&other.into_rationals(), &variant, context),
        }
    }

    fn reduce<T: Exact>(&self, basis: &Matrix<T>, variant: &GaussVariant, context: &Context) -> Outcome {
        let output = &ReductionOutput::new(&self.reduction, context)?;
        // First, because the trace ends when its reader does. What makes it fail is reported below.
        if let Some(file) = context.plot_file(self.plot.as_deref())?
            && let Ok(svg) = plot::gauss(basis, variant, &context.control)
        {
            file.write(|out| out.write_all(svg.as_bytes()))?;
        }
        let title = |n: Notation| match variant {
            GaussVariant::Weak(t) => {
                format!("Gauss's algorithm, weak with {}", n.math(format!("t = {}", n.number(t))))
            }
            GaussVariant::Centred => "Gauss's algorithm, centred".into(),
            _ => "Gauss's algorithm".into(),
        };
        let run = TracedReduction { flags: &self.reduction, output, is_gram: false, is_traced: self.trace };
        run.run(context, title, basis, |trace, control| {
            let outcome = gauss(basis, variant, control, |round| trace.step(round))?;
            let summary =
                swap_summary(counted(trace.steps(), "round"), outcome.swaps, outcome.swap_bound.as_ref());
            Ok((outcome.reduction.into(), summary))
        })
    }
}

impl<T: Exact> Traced for GaussRound<T> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        object.value("swapped_first", self.swapped_first)?;
        object.value("mu", self.mu().to_string())?;
        object.value("by", self.multiplier.to_string())?;
        object.value("negated", self.negated)?;
        object.matrix("basis", &self.basis)?;
        object.list("squared_lengths", &self.squared_lengths())?;
        object.value("swapped", self.swapped)
    }

    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()> {
        let n = notation.unwrap_or(Notation::Text);
        let [v1, v2] = [0, 1].map(|i| n.vector('v', i));
        let order = if self.swapped_first { "put the shorter vector first; " } else { "" };
        let mu = n.math(format!("{} = {}", n.pick("mu", "\\mu"), n.number(&self.mu())));
        let change = n.subtraction(&v2, &self.multiplier, &v1, self.negated);
        let change = n.math(format!("{change} = {}", n.tuple(self.basis.row(1))));
        let lengths = self.squared_lengths();
        let [first, second] =
            [(v1, 0), (v2, 1)].map(|(v, i)| n.math(format!("|{v}|^2 = {}", n.number(&lengths[i]))));
        let next = if self.swapped { "swap" } else { "stop" };
        n.line(out, format!("{order}{mu}, {change}; {first}, {second}: {next}"))
    }
}
