//! `euclid`, `gauss`, `gso` and the LLL of 1982. Their steps count vectors from 1, as the books do.

use pyo3::prelude::*;
use reducta::cli::Reduced;
use reducta::textbook::{self, GaussRound, GaussVariant, Remainders, State, Step};
use reducta::{Entry, Matrix, Rational, plot};

use super::Answer;
use super::reduce::Shape;
use crate::argument::{Lattice, Number, choose, with_entries};
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::{Fields, Value, fields, record};

trait Exact: Entry + Into<Value> {}

impl<T: Entry + Into<Value>> Exact for T {}

/// The steps so far, if they are wanted, and what each is to show.
struct Trace {
    steps: Option<Vec<Value>>,
    /// The matrix, μ and the norms.
    shows: [bool; 3],
    columns: bool,
}

impl Trace {
    fn new(trace: bool, show: &[String], columns: bool) -> Outcome<Self> {
        let views = [("basis", 0..1), ("mu", 1..2), ("norms", 2..3), ("all", 0..3)];
        let mut shows = [false; 3];
        for word in show {
            shows[choose("show", word, &views)?].fill(true);
        }
        Ok(Self { steps: (trace || !show.is_empty()).then(Vec::new), shows, columns })
    }

    fn add(&mut self, job: &mut Job, members: impl FnOnce() -> Fields) {
        if let Some(steps) = &mut self.steps {
            job.gather(steps, Value::dict(members()));
        }
    }

    fn add_step<T: Exact>(&mut self, step: &Step, state: &State<T>, is_gram: bool, job: &mut Job) {
        let ([matrix, mu, norms], columns) = (self.shows, self.columns);
        self.add(job, || {
            let mut members = match step {
                Step::Reduce { k, l, by } => fields![op: "reduce", k: k + 1, l: l + 1, by: by.clone()],
                Step::Swap { k } => fields![op: "swap", k: k + 1],
                _ => unreachable!("the package is built with its library"),
            };
            let key = if is_gram { "gram" } else { "basis" };
            members.extend(matrix.then(|| (key, oriented(state.matrix(), columns).into())));
            members.extend(mu.then(|| ("mu", state.mu().into())));
            members.extend(norms.then(|| ("squared_norms", state.squared_norms().into())));
            members
        });
    }

    /// The members of a `reducta.Reduction` that has its swaps counted.
    fn conclude<T: Exact>(
        self,
        outcome: textbook::Outcome<impl Into<Reduced<T>>>,
        shape: Shape,
        job: &mut Job,
    ) -> Fields {
        let mut members = shape.members(outcome.reduction, job);
        members.extend(fields![steps: self.steps, swaps: outcome.swaps, swap_bound: outcome.swap_bound]);
        members
    }
}

fn oriented<T: Clone>(matrix: Matrix<T>, columns: bool) -> Matrix<T> {
    if columns { matrix.transpose() } else { matrix }
}

#[pyfunction]
pub fn textbook_lll(
    py: Python<'_>,
    lattice: Lattice,
    delta: Option<Number>,
    shape: Shape,
    trace: bool,
    show: Vec<String>,
    limits: Limits,
) -> Answer<'_> {
    let (mut options, mut trace) = (textbook::Options::default(), Trace::new(trace, &show, shape.columns)?);
    (options.delta, options.transform) = (delta.map_or(options.delta, |delta| delta.0), shape.transform);
    limits.run(py, move |job| {
        let ((matrix, is_gram), control) = (lattice.read(job)?, job.control.clone());
        job.wait_for_result();
        let members = with_entries!(matrix, |rows| {
            let on_step = |step: &Step, state: &State<_>| trace.add_step(step, state, is_gram, job);
            if is_gram {
                let outcome = textbook::lll_gram(&rows, &options, &control, on_step)?;
                trace.conclude(outcome, shape, job)
            } else {
                let outcome = textbook::lll(&rows, &options, &control, on_step)?;
                trace.conclude(outcome, shape, job)
            }
        });
        Ok(Value::Record("Reduction", members))
    })
}

#[pyfunction]
pub fn gso(
    py: Python<'_>,
    lattice: Lattice,
    size_reduce: bool,
    shape: Shape,
    trace: bool,
    show: Vec<String>,
    limits: Limits,
) -> Answer<'_> {
    let mut trace = Trace::new(trace, &show, shape.columns)?;
    if !size_reduce && (shape.transform || trace.steps.is_some()) {
        return Err(
            Failure::input("orthogonalisation has no transform and no steps; add size_reduce=True").into()
        );
    }
    limits.run(py, move |job| {
        let control = job.control.clone();
        with_entries!(lattice.read_vectors("gso", job)?, |rows| {
            let (mut basis, mut transform) = (rows, None);
            if size_reduce {
                let on_step = |step: &Step, state: &State<_>| trace.add_step(step, state, false, job);
                let reduction = textbook::size_reduce(&basis, &control, on_step)?;
                reduction.stopped.map_or(Ok(()), Err)?;
                (basis, transform) = (reduction.basis, reduction.transform.filter(|_| shape.transform));
            }
            let gso = textbook::gram_schmidt(&basis, &control)?;
            Ok(record!(GramSchmidt {
                basis: oriented(basis, shape.columns),
                columns: shape.columns,
                mu: gso.mu,
                vectors: oriented(gso.vectors, shape.columns),
                squared_norms: gso.squared_norms,
                gram_determinants: gso.gram_determinants,
                transform: transform.map(|transform| oriented(transform, shape.columns)),
                steps: trace.steps,
            }))
        })
    })
}

fn gauss_variant(variant: Option<&str>, t: Option<&Rational>) -> Outcome<GaussVariant> {
    let weak = GaussVariant::Weak(t.cloned().unwrap_or(GaussVariant::DEFAULT_T));
    let [plain, centred] = [GaussVariant::Plain, GaussVariant::Centred];
    let variants = [("plain", plain), ("centred", centred.clone()), ("centered", centred), ("weak", weak)];
    match choose("variant", variant.unwrap_or(if t.is_some() { "weak" } else { "plain" }), &variants)? {
        GaussVariant::Plain | GaussVariant::Centred if t.is_some() => {
            Err(Failure::input("only the weak variant has a t"))
        }
        variant => Ok(variant),
    }
}

#[pyfunction]
pub fn gauss(
    py: Python<'_>,
    lattice: Lattice,
    variant: Option<String>,
    t: Option<Number>,
    shape: Shape,
    trace: bool,
    limits: Limits,
) -> Answer<'_> {
    let t = t.map(|t| t.0);
    let (chosen, mut trace) =
        (gauss_variant(variant.as_deref(), t.as_ref())?, Trace::new(trace, &[], false)?);
    limits.run(py, move |job| {
        let control = job.control.clone();
        with_entries!(lattice.read_vectors("gauss", job)?, |rows| {
            job.wait_for_result();
            let outcome =
                textbook::gauss(&rows, &chosen, &control, |round| trace.add(job, || round_members(round)))?;
            let problem = Value::List(vec![rows.into(), variant.into(), t.into()]);
            Ok(record!(GaussReduction { _problem: problem, ..trace.conclude(outcome, shape, job) }))
        })
    })
}

fn round_members<T: Exact>(round: &GaussRound<T>) -> Fields {
    fields![
        swapped_first: round.swapped_first,
        mu: round.mu(),
        by: round.multiplier.clone(),
        negated: round.negated,
        basis: round.basis.clone(),
        squared_lengths: Vec::from(round.squared_lengths()),
        swapped: round.swapped,
    ]
}

#[pyfunction]
pub fn plot_gauss(
    py: Python<'_>,
    lattice: Lattice,
    variant: Option<String>,
    t: Option<Number>,
    limits: Limits,
) -> Answer<'_> {
    let variant = gauss_variant(variant.as_deref(), t.map(|t| t.0).as_ref())?;
    limits.run(py, move |job| {
        let rows = lattice.read_vectors("gauss", job)?.into_rationals();
        Ok(record!(Plot { svg: plot::gauss(&rows, &variant, &job.control)? }))
    })
}

#[pyfunction]
pub fn euclid(
    py: Python<'_>,
    a: Number,
    b: Number,
    centred: bool,
    trace: bool,
    limits: Limits,
) -> Answer<'_> {
    let (a, b, mut trace) = (a.integer("a")?, b.integer("b")?, Trace::new(trace, &[], false)?);
    let remainders = if centred { Remainders::Centred } else { Remainders::Ordinary };
    limits.run(py, move |job| {
        let found = textbook::euclid(&a, &b, remainders, &job.control.clone(), |division| {
            trace.add(job, || {
                fields![
                    dividend: division.dividend.clone(),
                    divisor: division.divisor.clone(),
                    quotient: division.quotient.clone(),
                    remainder: division.remainder.clone(),
                    bezout: division.coefficients.to_vec(),
                ]
            });
        })?;
        Ok(record!(Bezout { gcd: found.gcd, bezout: Vec::from(found.coefficients), steps: trace.steps }))
    })
}
