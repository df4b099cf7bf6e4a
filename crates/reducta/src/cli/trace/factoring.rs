//! The steps of `reducta factor --trace`, in words and in JSON. Modular factors are counted from 1.

use std::fmt::Display;
use std::io::{self, Write};

use reducta_text::polynomial::integer_polynomial_text;
use serde_json::{Value, json};

use crate::algebra::{AlgebraError, Polynomial};
use crate::cli::json::JsonObject;
use crate::cli::trace::{Notation, Traced, counted};
use crate::factor::{FactorError, FactorOptions, Factorization, Method, Step, factor_traced};
use crate::{Control, Integer};

/// A step in both of its forms.
pub struct FactorStep {
    /// Its kind.
    pub op: &'static str,
    /// Its other members, as an object.
    pub members: Value,
    /// A line for people.
    pub words: String,
}

impl Traced for FactorStep {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        object.value("op", self.op)?;
        self.members
            .as_object()
            .into_iter()
            .flatten()
            .try_for_each(|(key, value)| object.value(key, value.clone()))
    }

    fn write_text(&self, out: &mut dyn Write, _: Option<Notation>) -> io::Result<()> {
        writeln!(out, "{}", self.words)
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn product(factors: &[String]) -> String {
    joined(factors.iter().map(|factor| format!("({factor})")), " * ")
}

fn square_free(parts: Vec<(String, usize)>) -> FactorStep {
    let powers = parts.iter().map(|(part, multiplicity)| format!("({part})^{multiplicity}"));
    let words = format!(
        "square-free parts: {}",
        if parts.is_empty() { "none".into() } else { joined(powers, " * ") }
    );
    let parts =
        parts.iter().map(|(part, multiplicity)| json!({"polynomial": part, "multiplicity": multiplicity}));
    FactorStep { op: "square-free", members: json!({"parts": Value::from_iter(parts)}), words }
}

/// Factors `f`, and hands each step to `observe`.
pub fn factor_described(
    f: &Polynomial,
    options: &FactorOptions,
    control: &Control,
    observe: &mut dyn FnMut(FactorStep),
) -> Result<Factorization, FactorError> {
    // What else goes wrong in the stages, factoring reports in its own terms.
    if f.field().is_finite()
        && let Err(AlgebraError::Stopped(stop)) = describe_stages(f, control, observe)
    {
        return Err(stop.into());
    }
    factor_traced(f, options, control, &mut |step| observe(describe(&step, f.variable())))
}

/// The three stages over a finite field.
fn describe_stages(
    f: &Polynomial,
    control: &Control,
    observe: &mut dyn FnMut(FactorStep),
) -> Result<(), AlgebraError> {
    let parts = f.square_free_decomposition(control)?;
    observe(square_free(
        parts.iter().map(|(part, multiplicity)| (part.to_string(), *multiplicity)).collect(),
    ));
    for (part, _) in parts {
        for (group, degree) in part.distinct_degree_decomposition(control)? {
            observe(FactorStep {
                op: "distinct-degree",
                members: json!({"degree": degree, "polynomial": group.to_string()}),
                words: format!("the factors of degree {degree} multiply to {group}"),
            });
            if group.degree() > Some(degree) {
                let factors = group.equal_degree_decomposition(degree, control)?;
                let factors: Vec<String> = factors.iter().map(ToString::to_string).collect();
                let words = format!("that splits into {}", product(&factors));
                observe(FactorStep { op: "equal-degree", members: json!({"factors": factors}), words });
            }
        }
    }
    Ok(())
}

/// Words a step over Q.
fn describe(step: &Step, variable: &str) -> FactorStep {
    let text = |f: &Vec<Integer>| integer_polynomial_text(f, variable);
    let texts = |factors: &[Vec<Integer>]| factors.iter().map(text).collect::<Vec<_>>();
    let (op, members, words) = match step {
        Step::SquareFree { parts, .. } => {
            return square_free(
                parts.iter().map(|(part, multiplicity)| (text(part), *multiplicity)).collect(),
            );
        }
        Step::Cyclotomic { polynomial, orders, .. } => {
            let f = text(polynomial);
            let words =
                format!("{f} is the product of the cyclotomic polynomials of order {}", joined(orders, ", "));
            ("cyclotomic", json!({"polynomial": f, "orders": orders}), words)
        }
        Step::Substitute { polynomial, inner, .. } => {
            let [f, inner] = [polynomial, inner].map(text);
            let words = format!("write {variable} for {inner}, and first factor {f}");
            ("substitute", json!({"polynomial": f, "inner": inner}), words)
        }
        Step::Mirrored { polynomial, .. } => {
            let f = text(polynomial);
            ("mirrored", json!({"polynomial": f}), format!("split off {f}, the gcd with the reverse"))
        }
        Step::Capelli { polynomial, power, .. } => {
            let f = text(polynomial);
            let words = format!("{f} stays irreducible at {variable}^{power}, by Capelli's theorem");
            ("capelli", json!({"polynomial": f, "power": power}), words)
        }
        Step::Begin { polynomial, .. } => {
            let f = text(polynomial);
            ("begin", json!({"polynomial": f}), format!("choose a prime for {f}"))
        }
        Step::Prime { prime, degrees, .. } => {
            let words = format!("modulo {prime}, the degrees of the factors are {}", joined(degrees, ", "));
            ("prime", json!({"prime": prime.to_string(), "degrees": degrees}), words)
        }
        Step::NoDegree { .. } => {
            ("irreducible", json!({}), "no degree is left for a proper factor, so it is irreducible".into())
        }
        Step::Modular { prime, factors, method, .. } => {
            let method = match method {
                Method::Zassenhaus => "zassenhaus",
                Method::Lll => "lll",
                _ => "van-hoeij",
            };
            let factors = texts(factors);
            let words = format!("take the prime {prime}, and recombine by {method}: {}", product(&factors));
            ("modular", json!({"prime": prime.to_string(), "factors": factors, "method": method}), words)
        }
        Step::Bound { bound, .. } => {
            let words = format!("Mignotte's bound on the coefficients of a factor is {bound}");
            ("bound", json!({"bound": bound.to_string()}), words)
        }
        Step::Lift { prime, exponent, factors, .. } => {
            let factors = texts(factors);
            let words = format!("lift modulo {prime}^{exponent}: {}", product(&factors));
            ("lift", json!({"prime": prime.to_string(), "exponent": exponent, "factors": factors}), words)
        }
        Step::Subsets { size, count, pruned, .. } => {
            let words =
                format!("tried {} of size {size}; degrees ruled out {pruned}", counted(*count, "subset"));
            ("subsets", json!({"size": size, "count": count, "pruned": pruned}), words)
        }
        Step::Lattice { index, rank, short, .. } => {
            let (index, vectors) = (index + 1, counted(*short as u64, "short vector"));
            let words = format!("the lattice of rank {rank} for modular factor {index} has {vectors}");
            ("lattice", json!({"index": index, "rank": rank, "short": short}), words)
        }
        Step::Knapsack { coefficient, bound, bits, most_factors, .. } => {
            let most = counted(*most_factors as u64, "factor");
            let words = format!(
                "coefficient {coefficient} of f*g'/g is at most 2^{bound}; {bits} bits of it leave at most {most}"
            );
            (
                "knapsack",
                json!({"coefficient": coefficient, "bound_bits": bound, "bits": bits, "most_factors": most_factors}),
                words,
            )
        }
        Step::Factor { indices, polynomial, .. } => {
            let (f, indices) = (text(polynomial), indices.iter().map(|i| i + 1).collect::<Vec<_>>());
            let words =
                format!("the modular factors {{{}}} give the irreducible {f}", joined(&indices, ", "));
            ("factor", json!({"indices": indices, "polynomial": f}), words)
        }
        _ => ("other", json!({}), format!("{step:?}")),
    };
    FactorStep { op, members, words }
}
