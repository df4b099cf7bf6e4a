//! The steps of a factorisation, in words and as objects. Modular factors are counted from 1.

use std::io::{self, Write};

use reducta_text::polynomial::integer_polynomial_text;

use super::splitting::{Attempt, attempts};
use crate::algebra::{AlgebraError, Polynomial};
use crate::factor::{FactorError, FactorOptions, Factorization, Step, factor_traced};
use crate::job::frame::{Choice, Form, Object, Value};
use crate::job::shared::{Notation, counted, joined, marked};
use crate::{Control, Integer, Matrix};

/// A step in both of its forms.
pub struct FactorStep {
    op: &'static str,
    /// Its other members.
    members: Object,
    /// A sentence, with its formulas marked.
    words: String,
    details: Vec<Detail>,
}

/// What stands below the sentence of a step.
enum Detail {
    Words(String),
    /// Under its name as text and as LaTeX.
    Matrix([&'static str; 2], Matrix<Integer>),
}

impl FactorStep {
    fn new(op: &'static str, members: Object, words: String) -> Self {
        Self { op, members, words, details: Vec::new() }
    }

    pub fn write(&self, n: Notation, out: &mut dyn Write) -> io::Result<()> {
        n.line(out, n.prose(&self.words))?;
        self.details.iter().try_for_each(|detail| match detail {
            Detail::Words(words) => n.aside(out, n.prose(words)),
            Detail::Matrix(name, matrix) => n.matrix(out, *name, matrix),
        })
    }

    /// Python has the members as JSON does, and the words too.
    pub fn to_object(&self, form: Form) -> Object {
        let (op, members) = (Object::plain().with("op", self.op), self.members.clone().sorted());
        if form == Form::Json {
            op.and(members)
        } else {
            op.and(members).with("text", Notation::Text.prose(&self.words)).sorted()
        }
    }
}

fn product(factors: &[String]) -> String {
    marked(joined(factors.iter().map(|factor| format!("({factor})")), " * "))
}

fn square_free(parts: Vec<(String, usize)>) -> FactorStep {
    let powers = parts.iter().map(|(part, multiplicity)| format!("({part})^{multiplicity}"));
    let words = format!(
        "square-free parts: {}",
        if parts.is_empty() { "none".into() } else { marked(joined(powers, " * ")) }
    );
    let parts = parts.iter().map(|(part, multiplicity)| {
        Object::plain().with("multiplicity", *multiplicity).with("polynomial", part.as_str())
    });
    FactorStep::new("square-free", Object::plain().with("parts", Value::from_iter(parts)), words)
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
            let members = Object::plain().with("degree", degree).with("polynomial", group.to_string());
            let words = format!("the factors of degree {degree} multiply to {}", marked(&group));
            observe(FactorStep::new("distinct-degree", members, words));
            if group.degree() > Some(degree) {
                observe(equal_degree(&group, degree, control)?);
            }
        }
    }
    Ok(())
}

fn equal_degree(group: &Polynomial, degree: usize, control: &Control) -> Result<FactorStep, AlgebraError> {
    let factors = group.equal_degree_decomposition(degree, control)?;
    let factors: Vec<String> = factors.iter().map(ToString::to_string).collect();
    let (attempts, rule) = attempts(group, degree, control)?;
    let object = |Attempt { polynomial, random, test, gcd }: &Attempt| {
        let parts = [("polynomial", polynomial), ("random", random), ("test", test), ("gcd", gcd)];
        parts.into_iter().fold(Object::plain(), |object, (key, f)| object.with(key, Value::text(f)))
    };
    let detail = |attempt: &Attempt| {
        let Attempt { polynomial, random, test, gcd } = attempt;
        let [f, r, test, gcd] =
            [polynomial.to_string(), format!("r = {random}"), format!("{rule} = {test}"), gcd.to_string()]
                .map(marked);
        let outcome = if attempt.splits() { "" } else { ", so try again" };
        Detail::Words(format!("modulo {f}, the random {r} gives {test}; the gcd is {gcd}{outcome}"))
    };
    let words = format!("that splits into {}", product(&factors));
    let members = Object::plain()
        .with("factors", factors)
        .with("attempts", Value::from_iter(attempts.iter().map(object)));
    Ok(FactorStep {
        details: attempts.iter().map(detail).collect(),
        ..FactorStep::new("equal-degree", members, words)
    })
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
            let words = format!(
                "{} is the product of the cyclotomic polynomials of order {}",
                marked(&f),
                joined(orders, ", ")
            );
            (
                "cyclotomic",
                Object::plain().with("orders", orders.clone()).with("polynomial", f.as_str()),
                words,
            )
        }
        Step::Substitute { polynomial, inner, .. } => {
            let [f, inner] = [polynomial, inner].map(text);
            let words =
                format!("write {} for {}, and first factor {}", marked(variable), marked(&inner), marked(&f));
            ("substitute", Object::plain().with("inner", inner).with("polynomial", f.as_str()), words)
        }
        Step::Mirrored { polynomial, .. } => {
            let f = text(polynomial);
            (
                "mirrored",
                Object::plain().with("polynomial", f.as_str()),
                format!("split off {}, the gcd with the reverse", marked(&f)),
            )
        }
        Step::Capelli { polynomial, power, .. } => {
            let f = text(polynomial);
            let words = format!(
                "{} stays irreducible at {}, by Capelli's theorem",
                marked(&f),
                marked(format!("{variable}^{power}"))
            );
            ("capelli", Object::plain().with("polynomial", f.as_str()).with("power", *power), words)
        }
        Step::Begin { polynomial, .. } => {
            let f = text(polynomial);
            (
                "begin",
                Object::plain().with("polynomial", f.as_str()),
                format!("choose a prime for {}", marked(&f)),
            )
        }
        Step::Prime { prime, degrees, .. } => {
            let words =
                format!("modulo {}, the degrees of the factors are {}", marked(prime), joined(degrees, ", "));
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
            let words =
                format!("take the prime {}, and recombine by {method}: {}", marked(prime), product(&factors));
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
            let words = format!("Mignotte's bound on the coefficients of a factor is {}", marked(bound));
            ("bound", Object::plain().with("bound", bound.to_string()), words)
        }
        Step::Lift { prime, exponent, factors, .. } => {
            let factors = texts(factors);
            let words =
                format!("lift modulo {}: {}", marked(format!("{prime}^{exponent}")), product(&factors));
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
        Step::Lattice {
            index,
            rank,
            short,
            modulus,
            basis,
            reduced,
            squared_bound,
            short_vectors,
            gcd,
            ..
        } => {
            let (index, vectors) = (index + 1, counted(*short as u64, "short vector"));
            let words = format!("the lattice of rank {rank} for modular factor {index} has {vectors}");
            let (short_vectors, gcd) = (texts(short_vectors), gcd.as_ref().map(text));
            let outcome = match &gcd {
                Some(gcd) => format!(
                    "the short vectors are {}, and their gcd is {}",
                    joined(short_vectors.iter().map(marked), ", "),
                    marked(gcd)
                ),
                None => format!("so no factor of degree below {rank} has this modular factor"),
            };
            let details = vec![
                Detail::Words(format!(
                    "its rows are multiples of that factor modulo {}, from the constant term up",
                    marked(modulus)
                )),
                Detail::Matrix(["basis", "B"], basis.clone()),
                Detail::Matrix(["LLL", "\\mathrm{LLL}(B)"], reduced.clone()),
                Detail::Words(format!(
                    "a row is short if its squared length is at most {}",
                    marked(squared_bound)
                )),
                Detail::Words(outcome),
            ];
            let members = Object::plain()
                .with("index", index)
                .with("rank", *rank)
                .with("short", *short)
                .with("modulus", modulus.clone())
                .with("basis", basis.clone())
                .with("reduced", reduced.clone())
                .with("squared_bound", squared_bound.clone())
                .with("short_vectors", short_vectors)
                .with("gcd", gcd);
            return FactorStep { details, ..FactorStep::new("lattice", members, words) };
        }
        Step::Knapsack { coefficient, bound, bits, most_factors, .. } => {
            let most = counted(*most_factors as u64, "factor");
            let words = format!(
                "coefficient {coefficient} of {} is at most {}; {bits} bits of it leave at most {most}",
                marked("f*g'/g"),
                marked(format!("2^{bound}"))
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
            let words = format!(
                "the modular factors {} give the irreducible {}",
                marked(format!("{{{}}}", joined(&indices, ", "))),
                marked(&f)
            );
            ("factor", Object::plain().with("indices", indices).with("polynomial", f.as_str()), words)
        }
        _ => unreachable!("the jobs are built with their algorithms"),
    };
    FactorStep::new(op, members, words)
}
