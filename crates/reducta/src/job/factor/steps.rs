//! The steps of a factorisation, in words and as objects. Modular factors are counted from 1.

use reducta_text::polynomial::integer_polynomial_text;

use crate::algebra::{AlgebraError, Polynomial};
use crate::factor::{FactorError, FactorOptions, Factorization, Step, factor_traced};
use crate::job::frame::{Choice, Form, Object, Value};
use crate::job::shared::{counted, joined};
use crate::{Control, Integer};

/// A step in both of its forms.
pub struct FactorStep {
    op: &'static str,
    /// Its other members.
    members: Object,
    pub words: String,
}

impl FactorStep {
    /// Python has the members as JSON does, and the words too.
    pub fn to_object(&self, form: Form) -> Object {
        let (op, members) = (Object::plain().with("op", self.op), self.members.clone().sorted());
        if form == Form::Json {
            op.and(members)
        } else {
            op.and(members).with("text", self.words.as_str()).sorted()
        }
    }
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
    let parts = parts.iter().map(|(part, multiplicity)| {
        Object::plain().with("multiplicity", *multiplicity).with("polynomial", part.as_str())
    });
    FactorStep { op: "square-free", members: Object::plain().with("parts", Value::from_iter(parts)), words }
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
                members: Object::plain().with("degree", degree).with("polynomial", group.to_string()),
                words: format!("the factors of degree {degree} multiply to {group}"),
            });
            if group.degree() > Some(degree) {
                let factors = group.equal_degree_decomposition(degree, control)?;
                let factors: Vec<String> = factors.iter().map(ToString::to_string).collect();
                let words = format!("that splits into {}", product(&factors));
                observe(FactorStep {
                    op: "equal-degree",
                    members: Object::plain().with("factors", factors),
                    words,
                });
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
            (
                "cyclotomic",
                Object::plain().with("orders", orders.clone()).with("polynomial", f.as_str()),
                words,
            )
        }
        Step::Substitute { polynomial, inner, .. } => {
            let [f, inner] = [polynomial, inner].map(text);
            let words = format!("write {variable} for {inner}, and first factor {f}");
            ("substitute", Object::plain().with("inner", inner).with("polynomial", f.as_str()), words)
        }
        Step::Mirrored { polynomial, .. } => {
            let f = text(polynomial);
            (
                "mirrored",
                Object::plain().with("polynomial", f.as_str()),
                format!("split off {f}, the gcd with the reverse"),
            )
        }
        Step::Capelli { polynomial, power, .. } => {
            let f = text(polynomial);
            let words = format!("{f} stays irreducible at {variable}^{power}, by Capelli's theorem");
            ("capelli", Object::plain().with("polynomial", f.as_str()).with("power", *power), words)
        }
        Step::Begin { polynomial, .. } => {
            let f = text(polynomial);
            ("begin", Object::plain().with("polynomial", f.as_str()), format!("choose a prime for {f}"))
        }
        Step::Prime { prime, degrees, .. } => {
            let words = format!("modulo {prime}, the degrees of the factors are {}", joined(degrees, ", "));
            (
                "prime",
                Object::plain().with("degrees", degrees.clone()).with("prime", prime.to_string()),
                words,
            )
        }
        Step::NoDegree { .. } => (
            "irreducible",
            Object::plain(),
            "no degree is left for a proper factor, so it is irreducible".into(),
        ),
        Step::Modular { prime, factors, method, .. } => {
            let method = method.word();
            let factors = texts(factors);
            let words = format!("take the prime {prime}, and recombine by {method}: {}", product(&factors));
            (
                "modular",
                Object::plain()
                    .with("factors", factors)
                    .with("method", method)
                    .with("prime", prime.to_string()),
                words,
            )
        }
        Step::Bound { bound, .. } => {
            let words = format!("Mignotte's bound on the coefficients of a factor is {bound}");
            ("bound", Object::plain().with("bound", bound.to_string()), words)
        }
        Step::Lift { prime, exponent, factors, .. } => {
            let factors = texts(factors);
            let words = format!("lift modulo {prime}^{exponent}: {}", product(&factors));
            (
                "lift",
                Object::plain()
                    .with("exponent", *exponent)
                    .with("factors", factors)
                    .with("prime", prime.to_string()),
                words,
            )
        }
        Step::Subsets { size, count, pruned, .. } => {
            let words =
                format!("tried {} of size {size}; degrees ruled out {pruned}", counted(*count, "subset"));
            (
                "subsets",
                Object::plain().with("count", *count).with("pruned", *pruned).with("size", *size),
                words,
            )
        }
        Step::Lattice { index, rank, short, .. } => {
            let (index, vectors) = (index + 1, counted(*short as u64, "short vector"));
            let words = format!("the lattice of rank {rank} for modular factor {index} has {vectors}");
            ("lattice", Object::plain().with("index", index).with("rank", *rank).with("short", *short), words)
        }
        Step::Knapsack { coefficient, bound, bits, most_factors, .. } => {
            let most = counted(*most_factors as u64, "factor");
            let words = format!(
                "coefficient {coefficient} of f*g'/g is at most 2^{bound}; {bits} bits of it leave at most {most}"
            );
            (
                "knapsack",
                Object::plain()
                    .with("bits", *bits)
                    .with("bound_bits", *bound)
                    .with("coefficient", *coefficient)
                    .with("most_factors", *most_factors),
                words,
            )
        }
        Step::Factor { indices, polynomial, .. } => {
            let (f, indices) = (text(polynomial), indices.iter().map(|i| i + 1).collect::<Vec<_>>());
            let words =
                format!("the modular factors {{{}}} give the irreducible {f}", joined(&indices, ", "));
            ("factor", Object::plain().with("indices", indices).with("polynomial", f.as_str()), words)
        }
        _ => unreachable!("the jobs are built with their algorithms"),
    };
    FactorStep { op, members, words }
}
