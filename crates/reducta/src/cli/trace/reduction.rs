//! The steps and the results of the textbook reductions.

use std::fmt::Display;
use std::io::{self, Write};

use clap::{Args, ValueEnum};
use serde_json::Value;

use super::{Notation, Trace, Traced, counted};
use crate::cli::Reduced;
use crate::cli::context::Context;
use crate::cli::json::JsonObject;
use crate::cli::reduction::{ReductionFlags, ReductionOutput};
use crate::cli::status::{Outcome, Status};
use crate::textbook::{State, Step};
use crate::{Control, Entry, LatticeError, Matrix, Natural, Printable};

/// `Integer` or `Rational`.
pub trait Exact: Entry + Printable + Display {}

impl<T: Entry + Printable + Display> Exact for T {}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum View {
    /// The basis, or the Gram matrix
    Basis,
    /// The Gram-Schmidt coefficients
    Mu,
    /// The squared norms of the orthogonal vectors
    Norms,
    /// All three
    All,
}

#[derive(Args)]
pub struct ShowFlag {
    /// Print each step before the result; with `--format latex`, as a LaTeX document
    #[arg(long)]
    trace: bool,
    /// What to show after each step, separated by commas; it implies --trace
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    show: Vec<View>,
}

impl ShowFlag {
    pub fn wants_trace(&self) -> bool {
        self.trace || !self.show.is_empty()
    }

    pub fn describe(&self) -> String {
        format!(
            "trace={} show={:?}",
            self.wants_trace(),
            [View::Basis, View::Mu, View::Norms].map(|view| self.wants(view))
        )
    }

    fn wants(&self, view: View) -> bool {
        self.show.contains(&view) || self.show.contains(&View::All)
    }
}

/// A reduction to run with its steps written out.
pub struct TracedReduction<'a> {
    pub flags: &'a ReductionFlags,
    pub output: &'a ReductionOutput<'a>,
    pub is_gram: bool,
    pub is_traced: bool,
}

/// The last line of a trace, and the members that say the same in JSON.
pub struct Summary {
    pub line: String,
    pub members: Vec<(&'static str, Value)>,
}

pub fn swap_summary(work: String, swaps: u64, bound: Option<&Natural>) -> Summary {
    let verdict = match bound {
        Some(bound) => format!("the proved bound is {bound}"),
        None => "no polynomial bound is proved for delta = 1".into(),
    };
    let bound =
        bound.map(|bound| u64::try_from(bound).map_or_else(|_| bound.to_string().into(), Value::from));
    Summary {
        line: format!("{work}, {}; {verdict}", counted(swaps, "swap")),
        members: vec![("swaps", swaps.into()), ("swap_bound", bound.into())],
    }
}

impl TracedReduction<'_> {
    /// `title` words the first line, which `input` follows.
    pub fn run<T: Exact>(
        &self,
        context: &Context,
        title: impl Fn(Notation) -> String,
        input: &Matrix<T>,
        algorithm: impl FnOnce(&mut Trace<'_>, &Control) -> Result<(Reduced<T>, Summary), LatticeError>,
    ) -> Outcome {
        let notation = self.is_traced.then(|| Notation::beside(self.flags.format.format));
        let introduction = |out: &mut dyn Write, notation: Notation| {
            notation.line(out, title(notation))?;
            notation.matrix(out, self.name(), &self.oriented(input.clone()))
        };
        let finished = super::run(context, notation, &introduction, |trace, control| {
            let (reduced, summary) = algorithm(trace, control)?;
            Ok(Finished { reduced: self.output.arrange(reduced), summary, run: self })
        })?;
        finished.map_or(Ok(Status::Done), |finished| self.output.conclude(&finished.reduced))
    }

    /// The closure that writes each step of a reduction to `trace`.
    pub fn observer<T: Exact>(&self, trace: &mut Trace<'_>, show: &ShowFlag) -> impl FnMut(&Step, &State<T>) {
        move |step, state| trace.step(&ShownStep { step, state, show, run: self })
    }

    fn name(&self) -> [&'static str; 2] {
        if self.is_gram { ["gram", "G"] } else { ["basis", "B"] }
    }

    fn oriented<T: Clone>(&self, matrix: Matrix<T>) -> Matrix<T> {
        if self.flags.lattice.columns { matrix.transpose() } else { matrix }
    }
}

struct ShownStep<'a, T> {
    step: &'a Step,
    state: &'a State<T>,
    show: &'a ShowFlag,
    run: &'a TracedReduction<'a>,
}

impl<T: Exact> Traced for ShownStep<'_, T> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        match self.step {
            Step::Reduce { k, l, by } => {
                object.value("op", "reduce")?;
                object.value("k", k + 1)?;
                object.value("l", l + 1)?;
                object.value("by", by.to_string())?;
            }
            Step::Swap { k } => {
                object.value("op", "swap")?;
                object.value("k", k + 1)?;
            }
            _ => object.value("op", "other")?,
        }
        if self.show.wants(View::Basis) {
            object.matrix(self.run.name()[0], &self.run.oriented(self.state.matrix()))?;
        }
        if self.show.wants(View::Mu) {
            object.matrix("mu", &self.state.mu())?;
        }
        if self.show.wants(View::Norms) {
            object.list("squared_norms", &self.state.squared_norms())?;
        }
        Ok(())
    }

    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()> {
        let n = notation.unwrap_or(Notation::Text);
        let b = |index: usize| n.vector('b', index);
        let sentence = match self.step {
            Step::Reduce { k, l, by } => {
                format!("reduce {}", n.math(n.subtraction(&b(*k), by, &b(*l), false)))
            }
            Step::Swap { k } => format!("swap {} and {}", n.math(b(k - 1)), n.math(b(*k))),
            _ => "another step".into(),
        };
        n.line(out, sentence)?;
        if self.show.wants(View::Basis) {
            n.matrix(out, self.run.name(), &self.run.oriented(self.state.matrix()))?;
        }
        if self.show.wants(View::Mu) {
            n.matrix(out, ["mu", "\\mu"], &self.state.mu())?;
        }
        if self.show.wants(View::Norms) {
            let norms = self.state.squared_norms();
            n.matrix(out, ["|b*|^2", "|b_i^*|^2"], &Matrix::from_entries(1, norms.len(), norms))?;
        }
        Ok(())
    }
}

struct Finished<'a, T> {
    reduced: Reduced<T>,
    summary: Summary,
    run: &'a TracedReduction<'a>,
}

impl<T: Exact> Traced for Finished<'_, T> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        self.reduced.write_json(object)?;
        self.summary.members.iter().try_for_each(|(key, value)| object.value(key, value.clone()))
    }

    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()> {
        let Some(n) = notation else { return self.run.output.write_text(&self.reduced, out) };
        let unfinished = if self.reduced.stopped.is_some() { "unfinished after " } else { "" };
        n.line(out, format!("{unfinished}{}", self.summary.line))?;
        if n == Notation::Text {
            return self.run.output.write_text(&self.reduced, out);
        }
        n.matrix(out, self.run.name(), &self.reduced.matrix)?;
        self.reduced.transform.iter().try_for_each(|transform| n.matrix(out, ["U", "U"], transform))
    }
}
