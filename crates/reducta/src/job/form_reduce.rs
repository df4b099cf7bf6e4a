//! `form-reduce`. Its steps count vectors from 1.

use std::io::{self, Write};

use super::frame::{Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::{FieldInput, PolyMatrixInput, field_members};
use super::shared::{
    Notation, Reduced, begin_steps, counted, listed, poly_rows, push_step, signed_multiple, write_aside,
};
use crate::Control;
use crate::algebra::Polynomial;
use crate::polylattice::{FormReduceOptions, FormReduction, FormStep, form_reduce_traced};

request! {
    /// Reduces a quadratic form over F(x) with LLL, or finds an isotropic vector.
    pub struct FormReduce {
        /// The symmetric Gram matrix, of polynomials or rational functions; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub gram: PolyMatrixInput,
        /// How far the degree may fall from one orthogonal vector to the next: an integer, at most 0
        pub alpha: i64 = FormReduceOptions::default().alpha,
        /// Reduce the lattice with these rows as its basis, in the space of the form
        #[with(value("FILE"))]
        pub basis: Option<PolyMatrixInput>,
        /// The transform is always printed
        transform: bool,
        /// Print each step before the result
        pub trace: bool,
        ..
        /// The field F
        pub field: FieldInput,
    }
}

impl Job for FormReduce {
    type Record = FormReduction;

    const HEADING: Heading = Heading {
        unlisted: &["transform"],
        ..Heading::new(
            "form-reduce",
            "Reduce a quadratic form over F(x) with LLL, or find an isotropic vector",
            &["Example:\n  echo '[[x^4 + x, x^2], [x^2, 1]]' | reducta form-reduce --field 7 --alpha 0"],
        )
    };

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<FormReduction> {
        let field = self.field.read(session, control)?;
        let form = self.gram.read(None, &field, None, session)?;
        let advice = Some("transpose it if they are its columns");
        let basis = self
            .basis
            .as_ref()
            .map(|rows| rows.read(Some("--basis"), &field, advice, session))
            .transpose()?;
        let options = FormReduceOptions { alpha: self.alpha, basis };
        session.expect_result();
        let control = begin_steps(session, self.trace, Notation::Text, &|out| {
            writeln!(out, "LLL with alpha = {} for the form\n{form}\n", self.alpha)
        });
        let reduction = form_reduce_traced(&form, &options, &control, |step| {
            push_step(session, Notation::Text, &|| step_object(&step), &|out| write_step(&step, out));
        })?;
        Reduced::finish(reduction.stopped, session);
        Ok(reduction)
    }

    fn to_object(&self, found: FormReduction, _: Form) -> Object {
        Object::of("FormReduction")
            .and(field_members(found.gram.field()))
            .with("gram", poly_rows(&found.gram))
            .with("transform", poly_rows(&found.transform))
            .with_some("reduced_basis", found.basis.as_ref().map(poly_rows))
            .with("reduced", found.degrees.is_some())
            .with("degrees", found.degrees)
            .with("swaps", found.swaps)
            .with("swap_bound", found.swap_bound)
            .with("first_degree", found.first_degree)
            .with("gerstein_bound", found.gerstein_bound)
            .with("minimum", found.first_degree.filter(|_| found.is_minimum))
            .with("isotropic", found.isotropic.map(|row| row.to_strings().into_entries()))
    }

    fn write_text(&self, found: &FormReduction, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}{}", if self.trace { "\n" } else { "" }, found.gram)?;
        if let Some(vector) = &found.isotropic {
            let end = if found.degrees.is_some() { "" } else { ", at which the reduction ends" };
            writeln!(out, "# isotropic vector{end}: [{}]", listed(vector.to_strings().entries()))?;
        }
        if let Some(degrees) = &found.degrees {
            writeln!(out, "# degrees of the q(b*_i): {}", listed(degrees))?;
        }
        if let (Some(degree), Some(_), None) = (found.first_degree, &found.degrees, &found.isotropic) {
            let claim = if found.is_minimum { "the minimum" } else { "not proved the minimum" };
            writeln!(
                out,
                "# q(b_1) has degree {degree}, {claim}; Gerstein's bound is {}",
                found.gerstein_bound
            )?;
        }
        let bound = found.swap_bound.map(|bound| format!(", and the bound is {bound}"));
        writeln!(out, "# {}{}", counted(found.swaps, "swap"), bound.unwrap_or_default())?;
        write_aside(out, "transform", &found.transform)?;
        found.basis.iter().try_for_each(|basis| write_aside(out, "basis", basis))
    }
}

fn step_object(step: &FormStep<Polynomial>) -> Object {
    let on = |op: &str, k: &usize| Object::plain().with("op", op).with("k", k + 1);
    match step {
        FormStep::Reduce { k, l, by } => on("reduce", k).with("l", l + 1).with("by", Value::text(by)),
        FormStep::Scale { k, by } => on("scale", k).with("by", Value::text(by)),
        FormStep::Swap { k } => on("swap", k),
        _ => unreachable!("the jobs are built with their algorithms"),
    }
}

fn write_step(step: &FormStep<Polynomial>, out: &mut dyn Write) -> io::Result<()> {
    match step {
        FormStep::Reduce { k, l, by } => {
            writeln!(out, "b{0} <- b{0}{1}", k + 1, signed_multiple(by, *l, true))
        }
        FormStep::Scale { k, by } => writeln!(out, "b{0} <- {by}*b{0}", k + 1),
        FormStep::Swap { k } => writeln!(out, "swap b{k} and b{}", k + 1),
        _ => unreachable!("the jobs are built with their algorithms"),
    }
}
