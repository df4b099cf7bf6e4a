//! `reducta poly-reduce`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::{json_rows, listed, read, write_aside};
use crate::Rational;
use crate::algebra::Polynomial;
use crate::cli::context::Context;
use crate::cli::field::{self, FieldFlags};
use crate::cli::flags::number;
use crate::cli::interrupt;
use crate::cli::json::JsonObject;
use crate::cli::reduction::announce;
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::trace::{self, Notation, Traced, counted};
use crate::polylattice::{
    self, BasisForm, PolyMatrix, PolyReduceOptions, PolyReduction, Shortening, poly_reduce_traced,
};

#[derive(Args)]
#[command(
    after_help = "Example:\n  echo '[[t^2 + 1, t], [t^3, t^2 + 1]]' | reducta poly-reduce --field 7 --shifts 0,1/2"
)]
pub struct Arguments {
    /// The rows, of polynomials or rational functions; `-` or nothing reads standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    file: PathBuf,
    #[command(flatten)]
    field: FieldFlags,
    /// A number r for each column; a vector's length is the greatest degree + r [default: all 0]
    #[arg(long, value_name = "S1,S2,...", value_parser = number, value_delimiter = ',', allow_hyphen_values = true)]
    shifts: Option<Vec<Rational>>,
    /// What to make of the basis
    #[arg(long, default_value = "reduced")]
    form: Form,
    /// The algorithm [default: auto, or bauch with --trace]
    #[arg(long)]
    method: Option<Method>,
    /// Also print the unimodular U for which U * input is the basis and then zero rows
    #[arg(long)]
    transform: bool,
    /// Also print a basis over the field of the vectors of length at most R
    #[arg(long, value_name = "R", value_parser = number, allow_hyphen_values = true)]
    ball: Option<Rational>,
    /// Also print an orthonormal basis of the span
    #[arg(long)]
    orthonormal: bool,
    /// The vectors are columns, in the input and in the output
    #[arg(long)]
    columns: bool,
    /// Print each step of Bauch's algorithm before the result
    #[arg(long)]
    trace: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Its lengths are the successive minima
    Reduced,
    /// Reduced for the shifts rounded up
    SemiReduced,
    /// Reduced, with distinct pivots
    WeakPopov,
    /// The canonical weak Popov form
    Popov,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// One of the next two, by the size of the problem
    Auto,
    /// Cancel one leading term at a time
    MuldersStorjohann,
    /// Quasi-linear in the degree; over Q, modulo primes
    DivideAndConquer,
    /// By classes of length
    Bauch,
    /// Bauch's for the shifts rounded up, and then for the shifts
    TwoStage,
}

struct Report {
    reduction: PolyReduction,
    /// The JSON key, the title and the rows of each further matrix.
    asides: Vec<(&'static str, String, PolyMatrix)>,
    /// The number of steps, if they were traced, and whether Bauch's bound is theirs.
    steps: Option<(u64, bool)>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let options = self.options()?;
        let advice = (!self.columns).then_some("for PARI's convention, give --columns");
        let rows = self.oriented(read(&self.file, &self.field.field(context)?, advice, context)?);
        interrupt::wait_for_result();
        let report = if self.trace {
            let introduction =
                |out: &mut dyn Write, _| writeln!(out, "Bauch's algorithm on the rows\n{rows}\n");
            trace::run(context, Some(Notation::Text), &introduction, |trace, control| {
                let reduction = poly_reduce_traced(&rows, &options, control, |step| trace.step(&step))?;
                self.report(reduction, Some((trace.steps(), options.method == polylattice::Method::Bauch)))
            })?
        } else {
            let report = self.report(polylattice::poly_reduce(&rows, &options, &context.control)?, None)?;
            context.write_result(|object| report.write_json(object), |out| report.write_text(out, None))?;
            Some(report)
        };
        Ok(report.map_or(Status::Done, |report| announce(report.reduction.lattice.err())))
    }

    fn options(&self) -> Outcome<PolyReduceOptions> {
        let form = match self.form {
            Form::Reduced => BasisForm::Reduced,
            Form::SemiReduced => BasisForm::SemiReduced,
            Form::WeakPopov => BasisForm::WeakPopov,
            Form::Popov => BasisForm::Popov,
        };
        let method = match (self.method, self.trace) {
            (Some(Method::Bauch), _) | (None, true) => polylattice::Method::Bauch,
            (Some(Method::TwoStage), _) => polylattice::Method::TwoStage,
            (_, true) => return Err(Failure::new("only --method bauch and --method two-stage have a trace")),
            (Some(Method::MuldersStorjohann), _) => polylattice::Method::MuldersStorjohann,
            (Some(Method::DivideAndConquer), _) => polylattice::Method::DivideAndConquer,
            (Some(Method::Auto) | None, _) => polylattice::Method::Auto,
        };
        Ok(PolyReduceOptions { shifts: self.shifts.clone(), form, method, transform: self.transform })
    }

    fn oriented(&self, matrix: PolyMatrix) -> PolyMatrix {
        if self.columns { matrix.transpose() } else { matrix }
    }

    fn report(&self, mut reduction: PolyReduction, steps: Option<(u64, bool)>) -> Outcome<Report> {
        let mut asides =
            Vec::from_iter(reduction.transform.take().map(|rows| ("transform", "transform".into(), rows)));
        if let Ok(lattice) = &reduction.lattice {
            if self.orthonormal {
                asides.push(("orthonormal_basis", "orthonormal basis".into(), lattice.orthonormal_basis()?));
            }
            if let Some(radius) = &self.ball {
                let ball = lattice.ball(radius)?;
                asides.push((
                    "ball",
                    format!("ball of radius {radius}, of dimension {}", ball.nrows()),
                    ball,
                ));
            }
        }
        reduction.basis = self.oriented(reduction.basis);
        let asides = asides.into_iter().map(|(key, title, rows)| (key, title, self.oriented(rows))).collect();
        Ok(Report { reduction, asides, steps })
    }
}

impl Traced for Report {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        let PolyReduction { basis, lengths, lattice, input_defect, step_bound, .. } = &self.reduction;
        let lattice = lattice.as_ref().ok();
        let strings = |values: &[Rational]| Value::from_iter(values.iter().map(Rational::to_string));
        field::write_json(basis.field(), object)?;
        object.value("basis", json_rows(basis))?;
        object.list("lengths", lengths)?;
        object.value("minima", lattice.map(|lattice| strings(lattice.minima())))?;
        object.value("rank", lattice.map(|lattice| lattice.rank()))?;
        object.value("volume", lattice.map(|lattice| lattice.volume().to_string()))?;
        object.value("signature", lattice.map(|lattice| strings(&lattice.signature())))?;
        object.value("input_defect", input_defect.as_ref().map(Rational::to_string))?;
        if let Some((_, true)) = self.steps {
            object.value("step_bound", step_bound.as_ref().and_then(|bound| u64::try_from(bound).ok()))?;
        }
        self.asides.iter().try_for_each(|(key, _, rows)| object.value(key, json_rows(rows)))
    }

    fn write_text(&self, out: &mut dyn Write, _: Option<Notation>) -> io::Result<()> {
        let PolyReduction { basis, lengths, lattice, input_defect, step_bound, .. } = &self.reduction;
        if let Some((steps, is_bounded)) = self.steps {
            let bound =
                step_bound.as_ref().filter(|_| is_bounded).map(|bound| format!(", and the bound is {bound}"));
            writeln!(out, "{}{}\n", counted(steps, "step"), bound.unwrap_or_default())?;
        }
        writeln!(out, "{basis}")?;
        if let Ok(lattice) = lattice {
            if lengths != lattice.minima() {
                writeln!(out, "# lengths: {}", listed(lengths))?;
            }
            writeln!(out, "# minima: {}", listed(lattice.minima()))?;
            writeln!(out, "# signature: {}", listed(&lattice.signature()))?;
            let defect = input_defect.as_ref().map(|defect| format!(", defect of the input {defect}"));
            writeln!(
                out,
                "# rank {}, volume {}{}",
                lattice.rank(),
                lattice.volume(),
                defect.unwrap_or_default()
            )?;
        }
        self.asides.iter().try_for_each(|(_, title, rows)| write_aside(out, title, rows))
    }
}

impl Traced for Shortening<Polynomial> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        let term = |(row, by): &(usize, Polynomial)| json!({"row": row + 1, "by": by.to_string()});
        object.value("op", "shorten")?;
        object.value("row", self.row + 1)?;
        object.value("terms", Value::from_iter(self.terms.iter().map(term)))?;
        object.value("from", self.from.to_string())?;
        object.value("to", self.to.as_ref().map(Rational::to_string))?;
        object.value("rounded", self.is_rounded)
    }

    fn write_text(&self, out: &mut dyn Write, _: Option<Notation>) -> io::Result<()> {
        let sum: String =
            self.terms.iter().map(|(row, by)| super::signed_multiple(by, *row, false)).collect();
        let outcome = self.to.as_ref().map_or("the zero vector".into(), Rational::to_string);
        let length = if self.is_rounded { "rounded length" } else { "length" };
        writeln!(
            out,
            "b{} <- {}; {length} {} to {outcome}",
            self.row + 1,
            sum.trim_start_matches([' ', '+']),
            self.from
        )
    }
}
