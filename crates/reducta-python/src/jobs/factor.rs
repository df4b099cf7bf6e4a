//! `factor`, and the polynomials of `gen`

use pyo3::prelude::*;
use reducta::algebra::{Element, Field, Polynomial};
use reducta::cli::{FactorStep, factor_described};
use reducta::factor::{FactorOptions, Method};
use reducta_text::polynomial::doubt_about_variable;

use super::Answer;
use crate::argument::{FieldArgument, Number, PolynomialArgument, choose, field_members};
use crate::job::Limits;
use crate::value::{Fields, Value, fields, record};

const METHODS: [(&str, Method); 4] = [
    ("auto", Method::Auto),
    ("zassenhaus", Method::Zassenhaus),
    ("lll", Method::Lll),
    ("van-hoeij", Method::VanHoeij),
];

#[pyfunction]
pub fn factor(
    py: Python<'_>,
    polynomial: PolynomialArgument,
    field: FieldArgument,
    method: String,
    prime: Option<Number>,
    trace: bool,
    limits: Limits,
) -> Answer<'_> {
    let mut options = FactorOptions::default();
    options.method = choose("method", &method, &METHODS)?;
    options.prime = prime.map(|prime| prime.natural("prime")).transpose()?;
    limits.run(py, move |job| {
        let (control, mut steps) = (job.control.clone(), Vec::new());
        let field = field.read(&control)?;
        let f = polynomial.read(&field)?;
        if let Some(doubt) = doubt_about_variable(f.variable()) {
            job.warn(doubt);
        }
        let found = match trace {
            true => factor_described(&f, &options, &control, &mut |step| {
                job.gather(&mut steps, step_value(step))
            })?,
            false => reducta::factor::factor(&f, &options, &control)?,
        };
        let factors = found.factors.iter().map(|factor| {
            record!(Factor { multiplicity: factor.multiplicity, ..polynomial_members(&factor.polynomial) })
        });
        Ok(record!(Factorization {
            unit: element(&found.unit, &field),
            factors: Value::from_iter(factors),
            steps: trace.then_some(steps),
            ..field_members(&field)
        }))
    })
}

fn step_value(FactorStep { op, mut members, words }: FactorStep) -> Value {
    (members["op"], members["text"]) = (op.into(), words.into());
    members.into()
}

/// A number, or in an extension a text in `a`.
pub fn element(element: &Element, field: &Field) -> Value {
    if field.degree() == 1 { element.coordinates()[0].clone().into() } else { Value::text(element) }
}

fn polynomial_members(f: &Polynomial) -> Fields {
    let coefficients = Value::from_iter(f.coefficients().iter().map(|c| element(c, f.field())));
    fields![polynomial: Value::text(f), coefficients: coefficients]
}

#[pyfunction]
pub fn swinnerton_dyer(py: Python<'_>, n: u32, limits: Limits) -> Answer<'_> {
    limits.run(py, move |job| {
        let f = reducta::factor::swinnerton_dyer(n, &job.control)?;
        Ok(Value::Record("GeneratedPolynomial", polynomial_members(&f)))
    })
}
