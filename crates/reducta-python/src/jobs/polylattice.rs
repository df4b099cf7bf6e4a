//! `poly_reduce` and `form_reduce`. Their steps count vectors from 1.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use reducta::algebra::{Field, Polynomial};
use reducta::polylattice::{
    BasisForm, FormReduceOptions, FormStep, Method, PolyMatrix, PolyReduceOptions, Shortening,
    form_reduce_traced, poly_reduce_traced,
};

use super::Answer;
use crate::argument::{
    Expression, FieldArgument, Number, choose, field_members, from_type, pass_on, rationals,
};
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::{Value, fields, record};

const FORMS: [(&str, BasisForm); 4] = [
    ("reduced", BasisForm::Reduced),
    ("semi-reduced", BasisForm::SemiReduced),
    ("weak-popov", BasisForm::WeakPopov),
    ("popov", BasisForm::Popov),
];
const METHODS: [(&str, Method); 5] = [
    ("auto", Method::Auto),
    ("mulders-storjohann", Method::MuldersStorjohann),
    ("divide-and-conquer", Method::DivideAndConquer),
    ("bauch", Method::Bauch),
    ("two-stage", Method::TwoStage),
];
const UNFINISHED: &str = "it spans the same lattice";

/// `bytes` of text, or the entries.
pub enum PolyRows {
    Text(Vec<u8>),
    Entries(Vec<Vec<Expression>>),
}

from_type!(PolyRows { PyBytes => Self::Text, else Self::Entries });

impl PolyRows {
    fn read(self, field: &Field, is_oriented: bool, job: &mut Job) -> Outcome<PolyMatrix> {
        let text = match self {
            Self::Text(text) => text,
            // The quotes keep each entry whole, and an error's line is then its row.
            Self::Entries(rows) => {
                let quoted = |entry: Expression| {
                    format!("\"{}\"", entry.into_text().replace('"', "'").replace('\n', " "))
                };
                let line =
                    |row: Vec<_>| format!("[{}]", row.into_iter().map(quoted).collect::<Vec<_>>().join(", "));
                format!("[{}]", rows.into_iter().map(line).collect::<Vec<_>>().join(",\n")).into()
            }
        };
        let (matrix, notes) = PolyMatrix::parse_with_notes(&text, field)?;
        pass_on(&notes, is_oriented, job);
        Ok(matrix)
    }
}

#[pyfunction]
pub fn poly_reduce(
    py: Python<'_>,
    rows: PolyRows,
    field: FieldArgument,
    shifts: Option<Vec<Number>>,
    form: String,
    method: Option<String>,
    transform: bool,
    ball: Option<Number>,
    orthonormal: bool,
    columns: bool,
    trace: bool,
    limits: Limits,
) -> Answer<'_> {
    let mut options = PolyReduceOptions::default();
    (options.shifts, options.transform) = (shifts.map(rationals), transform);
    options.form = choose("form", &form, &FORMS)?;
    options.method =
        choose("method", method.as_deref().unwrap_or(if trace { "bauch" } else { "auto" }), &METHODS)?;
    if trace && ![Method::Bauch, Method::TwoStage].contains(&options.method) {
        return Err(Failure::input("only the methods \"bauch\" and \"two-stage\" have a trace").into());
    }
    limits.run(py, move |job| {
        let (control, mut steps) = (job.control.clone(), Vec::new());
        let field = field.read(&control)?;
        let oriented = |matrix: PolyMatrix| if columns { matrix.transpose() } else { matrix };
        let rows = oriented(rows.read(&field, columns, job)?);
        job.wait_for_result();
        let found = poly_reduce_traced(&rows, &options, &control, |step| {
            if trace {
                job.gather(&mut steps, shortening(step));
            }
        })?;
        job.announce(found.lattice.as_ref().err().copied(), UNFINISHED);
        let (lattice, texts) = (found.lattice.as_ref().ok(), |matrix| oriented(matrix).to_strings());
        let ball = lattice.zip(ball).map(|(lattice, radius)| lattice.ball(&radius.0)).transpose()?;
        let orthonormal =
            lattice.filter(|_| orthonormal).map(|lattice| lattice.orthonormal_basis()).transpose()?;
        Ok(record!(PolyReduction {
            basis: texts(found.basis),
            lengths: found.lengths,
            minima: lattice.map(|lattice| lattice.minima().to_vec()),
            rank: lattice.map(|lattice| lattice.rank()),
            volume: lattice.map(|lattice| lattice.volume()),
            signature: lattice.map(|lattice| lattice.signature()),
            input_defect: found.input_defect,
            transform: found.transform.map(texts),
            ball: ball.map(texts),
            orthonormal_basis: orthonormal.map(texts),
            steps: trace.then_some(steps),
            step_bound: found.step_bound.filter(|_| trace && options.method == Method::Bauch),
            ..field_members(&field)
        }))
    })
}

fn shortening(step: Shortening<Polynomial>) -> Value {
    let terms = step.terms.iter().map(|(row, by)| Value::dict(fields![row: row + 1, by: Value::text(by)]));
    let terms = Value::from_iter(terms);
    Value::dict(
        fields![op: "shorten", row: step.row + 1, terms: terms, from: step.from, to: step.to, rounded: step.is_rounded],
    )
}

#[pyfunction]
pub fn form_reduce(
    py: Python<'_>,
    gram: PolyRows,
    field: FieldArgument,
    alpha: i64,
    basis: Option<PolyRows>,
    trace: bool,
    limits: Limits,
) -> Answer<'_> {
    limits.run(py, move |job| {
        let (control, mut steps) = (job.control.clone(), Vec::new());
        let field = field.read(&control)?;
        let (form, mut options) = (gram.read(&field, true, job)?, FormReduceOptions::default());
        options.alpha = alpha;
        options.basis = basis
            .map(|rows| rows.read(&field, false, job).map_err(|failure| failure.about("basis")))
            .transpose()?;
        job.wait_for_result();
        let found = form_reduce_traced(&form, &options, &control, |step| {
            if trace {
                job.gather(&mut steps, form_step(step));
            }
        })?;
        job.announce(found.stopped, UNFINISHED);
        Ok(record!(FormReduction {
            gram: found.gram.to_strings(),
            transform: found.transform.to_strings(),
            reduced: found.degrees.is_some(),
            degrees: found.degrees,
            swaps: found.swaps,
            swap_bound: found.swap_bound,
            first_degree: found.first_degree,
            gerstein_bound: found.gerstein_bound,
            minimum: found.first_degree.filter(|_| found.is_minimum),
            isotropic: found.isotropic.map(|row| row.to_strings().into_entries()),
            reduced_basis: found.basis.map(|basis| basis.to_strings()),
            steps: trace.then_some(steps),
            ..field_members(&field)
        }))
    })
}

fn form_step(step: FormStep<Polynomial>) -> Value {
    Value::dict(match step {
        FormStep::Reduce { k, l, by } => fields![op: "reduce", k: k + 1, l: l + 1, by: Value::text(by)],
        FormStep::Scale { k, by } => fields![op: "scale", k: k + 1, by: Value::text(by)],
        FormStep::Swap { k } => fields![op: "swap", k: k + 1],
        _ => unreachable!("the package is built with its library"),
    })
}
