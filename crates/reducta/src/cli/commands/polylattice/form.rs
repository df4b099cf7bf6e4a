//! `reducta form-reduce`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::{json_rows, listed, read, signed_multiple, write_aside};
use crate::algebra::Polynomial;
use crate::cli::context::Context;
use crate::cli::field::{self, FieldFlags};
use crate::cli::interrupt;
use crate::cli::json::JsonObject;
use crate::cli::reduction::announce;
use crate::cli::status::{Outcome, Status};
use crate::cli::trace::{self, Notation, Traced, counted};
use crate::polylattice::{
    FormReduceOptions, FormReduction, FormStep, PolyMatrix, form_reduce, form_reduce_traced,
};

#[derive(Args)]
#[command(
    after_help = "Example:\n  echo '[[x^4 + x, x^2], [x^2, 1]]' | reducta form-reduce --field 7 --alpha 0"
)]
pub struct Arguments {
    /// The symmetric Gram matrix, of polynomials or rational functions; `-` or nothing reads standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    file: PathBuf,
    #[command(flatten)]
    field: FieldFlags,
    /// How far the degree may fall from one orthogonal vector to the next: an integer, at most 0
    #[arg(long, default_value_t = FormReduceOptions::default().alpha, allow_negative_numbers = true)]
    alpha: i64,
    /// Reduce the lattice with these rows as its basis, in the space of the form
    #[arg(long, value_name = "FILE")]
    basis: Option<PathBuf>,
    /// The transform is always printed
    #[arg(long, hide = true)]
    transform: bool,
    /// Print each step before the result
    #[arg(long)]
    trace: bool,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let field = self.field.field(context)?;
        let form = read(&self.file, &field, None, context)?;
        let advice = Some("transpose it if they are its columns");
        let basis = self.basis.map(|path| read(&path, &field, advice, context)).transpose()?;
        let options = FormReduceOptions { alpha: self.alpha, basis };
        interrupt::wait_for_result();
        let reduction = if self.trace {
            let introduction = |out: &mut dyn Write, _| {
                writeln!(out, "LLL with alpha = {} for the form\n{form}\n", self.alpha)
            };
            trace::run(context, Some(Notation::Text), &introduction, |trace, control| {
                Ok(form_reduce_traced(&form, &options, control, |step| trace.step(&step))?)
            })?
        } else {
            let reduction = form_reduce(&form, &options, &context.control)?;
            context
                .write_result(|object| reduction.write_json(object), |out| reduction.write_text(out, None))?;
            Some(reduction)
        };
        Ok(reduction.map_or(Status::Done, |reduction| announce(reduction.stopped)))
    }
}

fn only_row(matrix: &PolyMatrix) -> Vec<String> {
    matrix.to_strings().into_entries()
}

impl Traced for FormReduction {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        field::write_json(self.gram.field(), object)?;
        object.value("gram", json_rows(&self.gram))?;
        object.value("transform", json_rows(&self.transform))?;
        self.basis.iter().try_for_each(|basis| object.value("reduced_basis", json_rows(basis)))?;
        object.value("reduced", self.degrees.is_some())?;
        object.value("degrees", self.degrees.clone())?;
        object.value("swaps", self.swaps)?;
        object.value("swap_bound", self.swap_bound)?;
        object.value("first_degree", self.first_degree)?;
        object.value("gerstein_bound", self.gerstein_bound.to_string())?;
        object.value("minimum", self.first_degree.filter(|_| self.is_minimum))?;
        object.value("isotropic", self.isotropic.as_ref().map(only_row))
    }

    fn write_text(&self, out: &mut dyn Write, notation: Option<Notation>) -> io::Result<()> {
        writeln!(out, "{}{}", if notation.is_some() { "\n" } else { "" }, self.gram)?;
        if let Some(vector) = &self.isotropic {
            let end = if self.degrees.is_some() { "" } else { ", at which the reduction ends" };
            writeln!(out, "# isotropic vector{end}: [{}]", listed(&only_row(vector)))?;
        }
        if let Some(degrees) = &self.degrees {
            writeln!(out, "# degrees of the q(b*_i): {}", listed(degrees))?;
        }
        if let (Some(degree), Some(_), None) = (self.first_degree, &self.degrees, &self.isotropic) {
            let claim = if self.is_minimum { "the minimum" } else { "not proved the minimum" };
            writeln!(
                out,
                "# q(b_1) has degree {degree}, {claim}; Gerstein's bound is {}",
                self.gerstein_bound
            )?;
        }
        let bound = self.swap_bound.map(|bound| format!(", and the bound is {bound}"));
        writeln!(out, "# {}{}", counted(self.swaps, "swap"), bound.unwrap_or_default())?;
        write_aside(out, "transform", &self.transform)?;
        self.basis.iter().try_for_each(|basis| write_aside(out, "basis", basis))
    }
}

/// A step's name, its vectors from 0 and its multiplier.
fn parts(step: &FormStep<Polynomial>) -> (&'static str, usize, Option<usize>, Option<&Polynomial>) {
    match step {
        FormStep::Reduce { k, l, by } => ("reduce", *k, Some(*l), Some(by)),
        FormStep::Scale { k, by } => ("scale", *k, None, Some(by)),
        FormStep::Swap { k } => ("swap", *k, None, None),
        _ => unreachable!("the command is built with its library"),
    }
}

impl Traced for FormStep<Polynomial> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        let (name, k, l, by) = parts(self);
        object.value("op", name)?;
        object.value("k", k + 1)?;
        l.iter().try_for_each(|l| object.value("l", l + 1))?;
        by.iter().try_for_each(|by| object.value("by", by.to_string()))
    }

    fn write_text(&self, out: &mut dyn Write, _: Option<Notation>) -> io::Result<()> {
        match parts(self) {
            (_, k, Some(l), Some(by)) => {
                writeln!(out, "b{0} <- b{0}{1}", k + 1, signed_multiple(by, l, true))
            }
            (_, k, None, Some(by)) => writeln!(out, "b{0} <- {by}*b{0}", k + 1),
            (_, k, _, None) => writeln!(out, "swap b{k} and b{}", k + 1),
        }
    }
}
