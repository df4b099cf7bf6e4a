//! `relation`, `minpoly`, `approximate` and `small_roots`

use pyo3::prelude::*;
use reducta::algebra::Field;
use reducta::diophantine::{self, Method, RelationOptions, Root};
use reducta_text::polynomial::integer_polynomial_text;

use super::Answer;
use crate::argument::{Number, PolynomialArgument, RealArgument, choose, reals};
use crate::failure::{Failure, Outcome};
use crate::job::Limits;
use crate::value::{Value, record};

pub fn method(word: &str) -> Outcome<Method> {
    choose("method", word, &[("auto", Method::Auto), ("textbook", Method::Textbook)])
}

fn options(max_coefficient: Option<Number>) -> Outcome<RelationOptions> {
    let mut options = RelationOptions::default();
    options.max_coefficient = max_coefficient.map(|max| max.natural("max_coefficient")).transpose()?;
    Ok(options)
}

#[pyfunction]
pub fn relation(
    py: Python<'_>,
    numbers: Vec<RealArgument>,
    max_coefficient: Option<Number>,
    limits: Limits,
) -> Answer<'_> {
    let options = options(max_coefficient)?;
    limits.run(py, move |job| {
        let search = diophantine::relation(&reals(numbers, "numbers")?, &options, &job.control)?;
        let found = search.relation.as_ref();
        Ok(record!(Relation {
            relation: found.map(|found| found.coefficients.clone()),
            residual: found.map(|found| found.residual.clone()),
            proved: found.map(|found| found.proved),
            lower_bound: search.lower_bound,
        }))
    })
}

#[pyfunction]
pub fn minpoly(
    py: Python<'_>,
    number: RealArgument,
    degree: usize,
    max_coefficient: Option<Number>,
    limits: Limits,
) -> Answer<'_> {
    let options = options(max_coefficient)?;
    limits.run(py, move |job| {
        let search =
            diophantine::minimal_polynomial(&number.read("number")?, degree, &options, &job.control)?;
        let found = search.polynomial.as_ref();
        Ok(record!(MinimalPolynomial {
            polynomial: found.map(|coefficients| integer_polynomial_text(coefficients, "x")),
            degree: found.map(|coefficients| coefficients.len() - 1),
            coefficients: search.polynomial,
            lower_bound: search.lower_bound,
        }))
    })
}

#[pyfunction]
pub fn approximate(
    py: Python<'_>,
    numbers: Vec<RealArgument>,
    epsilon: Number,
    targets: Option<Vec<RealArgument>>,
    method: String,
    limits: Limits,
) -> Answer<'_> {
    let (Number(epsilon), method) = (epsilon, self::method(&method)?);
    if targets.is_some() && method != Method::Auto {
        return Err(Failure::input("targets go only with the method \"auto\"").into());
    }
    limits.run(py, move |job| {
        let (numbers, control) = (reals(numbers, "numbers")?, &job.control);
        let found = match targets {
            Some(targets) => {
                diophantine::approximate_targets(&numbers, &reals(targets, "targets")?, &epsilon, control)?
            }
            None => Some(diophantine::approximate(&numbers, &epsilon, method, control)?),
        };
        let Some(found) = found else {
            return Ok(record!(Approximation { q: Value::None, p: Value::None, error: Value::None }));
        };
        if found.outruns_digits(&numbers, &epsilon, control) {
            job.warn("q is too large for the digits given: the result holds only for the numbers as written");
        }
        Ok(record!(Approximation { q: found.q, p: found.p, error: found.error }))
    })
}

#[pyfunction]
pub fn small_roots(
    py: Python<'_>,
    polynomial: PolynomialArgument,
    modulus: Number,
    bound: Number,
    beta: Number,
    limits: Limits,
) -> Answer<'_> {
    let (modulus, bound) = (modulus.natural("modulus")?, bound.natural("bound")?);
    limits.run(py, move |job| {
        let coefficients = polynomial.read(&Field::rationals())?.coefficients();
        let coefficients: Vec<_> = coefficients.iter().map(|c| c.coordinates()[0].clone()).collect();
        let found = diophantine::small_roots(&coefficients, &modulus, &bound, &beta.0, &job.control)?;
        if let Some(miss) = found.near_miss.filter(|_| found.roots.is_empty()) {
            let (beta, Root { value, divisor, .. }) = (miss.beta(&modulus), miss);
            job.warn(format!(
                "{value} is a root modulo the smaller divisor {divisor}, which beta={beta} admits"
            ));
        }
        let (roots, divisors): (Vec<_>, Vec<_>) =
            found.roots.into_iter().map(|root| (root.value, root.divisor)).unzip();
        Ok(record!(SmallRoots { roots: roots, divisors: divisors }))
    })
}
