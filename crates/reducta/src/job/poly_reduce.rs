//! `poly-reduce`. Its steps count vectors from 1.

use std::io::{self, Write};

use super::frame::{Choice, Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::{FieldInput, PolyMatrixInput, RealParameter, RealParameters, field_members};
use super::real_shifts::Shifts;
use super::shared::{
    Notation, Reduced, begin_steps, counted, joined, listed, marked, poly_rows, push_step, signed_multiple,
    write_aside,
};
use crate::algebra::Polynomial;
use crate::polylattice::{
    Ball, BasisForm, Method, PolyMatrix, PolyReduceOptions, PolyReduction, Shortening, poly_reduce_traced,
};
use crate::{Control, Stop};

/// A ball of at most this dimension is written whole, even after a stop.
const SMALL_BALL: usize = 1000;

request! {
    /// Reduces a lattice over k\[t\], for a norm with any real shifts.
    pub struct PolyReduce {
        /// The rows, of polynomials or rational functions; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: PolyMatrixInput,
        /// A real number r for each column; a vector's length is the greatest degree + r [default: all 0]
        #[with(value("S1,S2,..."))]
        pub shifts: RealParameters,
        /// What to make of the basis
        pub form: BasisForm = "reduced",
        /// The algorithm [default: auto, or bauch with --trace]
        pub method: Option<Method>,
        /// Also print the unimodular U for which U * input is the basis and then zero rows
        pub transform: bool,
        /// Also print a basis over the field of the vectors of length at most R
        #[with(value("R"))]
        pub ball: RealParameter,
        /// Also print an orthonormal basis of the span
        pub orthonormal: bool,
        /// The vectors are columns, in the input and in the output
        pub columns: bool,
        /// Print each step of Bauch's algorithm before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// The digits after the point of a length that is no fraction
        #[with(value("N"))]
        pub digits: u32 = 20,
        /// The syntax of the output
        format: Notation = "text",
        ..
        /// The field k
        pub field: FieldInput,
    }
}

impl Choice for BasisForm {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Reduced, "reduced", "Its lengths are the successive minima"),
            (Self::SemiReduced, "semi-reduced", "Reduced for the shifts rounded up"),
            (Self::WeakPopov, "weak-popov", "Reduced, with distinct pivots"),
            (Self::Popov, "popov", "The canonical weak Popov form"),
        ]
    }
}

impl Choice for Method {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Auto, "auto", "One of the next two, by the size of the problem"),
            (Self::MuldersStorjohann, "mulders-storjohann", "Cancel one leading term at a time"),
            (
                Self::DivideAndConquer,
                "divide-and-conquer",
                "Quasi-linear in the degree; over Q, modulo primes",
            ),
            (Self::Bauch, "bauch", "By classes of length"),
            (Self::TwoStage, "two-stage", "Bauch's for the shifts rounded up, and then for the shifts"),
        ]
    }
}

/// What [`PolyReduce`] finds. With `columns`, the vectors of its matrices, but not of its ball, are columns.
///
/// Where a shift is no fraction, its lengths are those for a fraction that stands in for it, and agree to the digits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The basis, its transform and its lattice.
    pub reduction: PolyReduction,
    /// If asked for, an orthonormal basis of the span.
    pub orthonormal_basis: Option<PolyMatrix>,
    /// If asked for, a basis over the field of the ball.
    pub ball: Option<Ball>,
    steps: u64,
    shifts: Shifts,
    control: Control,
}

impl Job for PolyReduce {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "poly-reduce",
        "Reduce a lattice over k[t], for a norm with any real shifts",
        &["Example:\n  echo '[[t^2 + 1, t], [t^3, t^2 + 1]]' | reducta poly-reduce --field 7 --shifts 0,1/2"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let method = self.algorithm();
        if self.trace && ![Method::Bauch, Method::TwoStage].contains(&method) {
            return Err(Error::input("only --method bauch and --method two-stage have a trace"));
        }
        let (shifts, n) =
            (Shifts::new(self.shifts.0.clone(), self.ball.value.clone(), self.digits, control)?, self.format);
        let options = PolyReduceOptions {
            shifts: shifts.shifts.clone(),
            form: self.form,
            method,
            transform: self.transform,
        };
        let oriented = |matrix: PolyMatrix| if self.columns { matrix.transpose() } else { matrix };
        let advice = (!self.columns).then_some("for PARI's convention, give --columns");
        let rows = oriented(self.rows.read(None, &self.field.read(session, control)?, advice, session)?);
        session.expect_result();
        let control = begin_steps(session, self.trace, n, &|out| match n {
            Notation::Text => writeln!(out, "Bauch's algorithm on the rows\n{rows}\n"),
            Notation::Latex => write_latex(out, "Bauch's algorithm on the rows", &rows),
        });
        let mut reduction = poly_reduce_traced(&rows, &options, &control, |step| {
            push_step(session, n, &|| step_object(&step, &shifts), &|out| write_step(&step, &shifts, n, out));
        })?;
        let lattice = reduction.lattice.as_ref().ok();
        let orthonormal_basis =
            lattice.filter(|_| self.orthonormal).map(|lattice| lattice.orthonormal_basis());
        let orthonormal_basis = orthonormal_basis.transpose()?.map(oriented);
        let ball = lattice.zip(shifts.radius.as_ref()).map(|(lattice, radius)| lattice.lazy_ball(radius));
        let ball = ball.transpose()?;
        Reduced::finish(reduction.lattice.as_ref().err().copied(), session);
        (reduction.basis, reduction.transform) =
            (oriented(reduction.basis), reduction.transform.map(oriented));
        Ok(Record { reduction, orthonormal_basis, ball, steps: session.items(), shifts, control })
    }

    fn to_object(
        &self,
        Record { reduction, orthonormal_basis, ball, shifts, control, .. }: Record,
        form: Form,
    ) -> Object {
        let lattice = reduction.lattice.as_ref().ok();
        let step_bound =
            reduction.step_bound.filter(|bound| form == Form::Values || u64::try_from(bound).is_ok());
        Object::of("PolyReduction")
            .and(field_members(reduction.basis.field()))
            .with("basis", poly_rows(&reduction.basis))
            .with("lengths", shifts.lengths(&reduction.lengths))
            .with("minima", lattice.map(|lattice| shifts.lengths(lattice.minima())))
            .with("rank", lattice.map(|lattice| lattice.rank()))
            .with("volume", lattice.map(|lattice| shifts.sum(&lattice.volume())))
            .with("signature", lattice.map(|lattice| shifts.lengths(&lattice.signature())))
            .with("input_defect", reduction.input_defect.map(|defect| shifts.sum(&defect)))
            .with_some("step_bound", self.has_bound().then(|| step_bound.map(Value::Count)))
            .with_some("transform", reduction.transform.as_ref().map(poly_rows))
            .with_some("orthonormal_basis", orthonormal_basis.as_ref().map(poly_rows))
            .with_some("ball", ball.map(|ball| ball_value(ball, self.columns, control)))
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let PolyReduction { basis, transform, lengths, lattice, input_defect, step_bound, .. } =
            &record.reduction;
        let (shifts, n) = (&record.shifts, self.format);
        if self.trace {
            let bound = step_bound
                .as_ref()
                .filter(|_| self.has_bound())
                .map(|bound| format!(", and the bound is {bound}"));
            writeln!(out, "{}{}\n", counted(record.steps, "step"), bound.unwrap_or_default())?;
        }
        let matrix = |out: &mut dyn Write, title, matrix| {
            n.pick(write_aside as fn(&mut dyn Write, &str, &PolyMatrix) -> _, write_latex)(out, title, matrix)
        };
        let remark = |out: &mut dyn Write, words: String| {
            n.line(out, format!("{}{}", n.pick("# ", ""), n.prose(&words)))
        };
        if n == Notation::Text { writeln!(out, "{basis}") } else { write_latex(out, "basis", basis) }?;
        if let Ok(lattice) = lattice {
            let list = |lengths: &[_]| marked(listed(&shifts.lengths(lengths)));
            if lengths != lattice.minima() {
                remark(out, format!("lengths: {}", list(lengths)))?;
            }
            remark(out, format!("minima: {}", list(lattice.minima())))?;
            remark(out, format!("signature: {}", list(&lattice.signature())))?;
            let defect = input_defect
                .as_ref()
                .map(|defect| format!(", defect of the input {}", marked(shifts.sum(defect))));
            let volume = marked(shifts.sum(&lattice.volume()));
            remark(out, format!("rank {}, volume {volume}{}", lattice.rank(), defect.unwrap_or_default()))?;
        }
        transform.iter().try_for_each(|transform| matrix(out, "transform", transform))?;
        record.orthonormal_basis.iter().try_for_each(|basis| matrix(out, "orthonormal basis", basis))?;
        record.ball.iter().zip(&shifts.radius).try_for_each(|(ball, radius)| {
            remark(
                out,
                format!(
                    "ball of radius {}, of dimension {}:",
                    marked(shifts.length(radius)),
                    ball.dimension()
                ),
            )?;
            if n == Notation::Latex {
                return ball_lines(ball, self.columns, &record.control)
                    .try_for_each(|line| write_latex_row(out, &line.map_err(io::Error::other)?));
            }
            write!(out, "# [")?;
            for (index, line) in ball_lines(ball, self.columns, &record.control).enumerate() {
                write!(
                    out,
                    "{}[{}]",
                    if index == 0 { "" } else { ",\n#  " },
                    line.map_err(io::Error::other)?.join(", ")
                )?;
            }
            writeln!(out, "]")
        })
    }
}

impl PolyReduce {
    fn algorithm(&self) -> Method {
        self.method.unwrap_or(if self.trace { Method::Bauch } else { Method::Auto })
    }

    /// Whether steps are traced to which Bauch's bound applies.
    fn has_bound(&self) -> bool {
        self.trace && self.algorithm() == Method::Bauch
    }
}

/// The texts of a ball's entries, a row at a time. A large ball takes long to make, so that can be stopped.
fn ball_lines(
    ball: &Ball,
    columns: bool,
    control: &Control,
) -> impl Iterator<Item = Result<Vec<String>, Stop>> {
    let [nrows, ncols] =
        if columns { [ball.ncols(), ball.dimension()] } else { [ball.dimension(), ball.ncols()] };
    let entry = move |i: usize, j: usize| {
        let (vector, column) = if columns { (j, i) } else { (i, j) };
        if ball.dimension() > SMALL_BALL {
            control.check()?;
        }
        Ok(ball.part(vector..vector + 1, column..column + 1).to_strings().into_entries().concat())
    };
    (0..nrows).map(move |i| (0..ncols).map(|j| entry(i, j)).collect())
}

fn ball_value(ball: Ball, columns: bool, control: Control) -> Value {
    Value::lazy(move |consume| {
        for line in ball_lines(&ball, columns, &control) {
            if !consume(line?.into()) {
                break;
            }
        }
        Ok(())
    })
}

/// The rows of a matrix, one a line, since an array of long polynomials could not break.
fn write_latex(out: &mut dyn Write, title: &str, matrix: &PolyMatrix) -> io::Result<()> {
    Notation::Latex.line(out, format!("{title}:"))?;
    matrix.to_strings().rows().try_for_each(|row| write_latex_row(out, row))
}

fn write_latex_row(out: &mut dyn Write, row: &[String]) -> io::Result<()> {
    Notation::Latex.aside(out, Notation::Latex.prose(&marked(format!("({})", joined(row, ", ")))))
}

fn step_object(step: &Shortening<Polynomial>, shifts: &Shifts) -> Object {
    let term =
        |(row, by): &(usize, Polynomial)| Object::plain().with("by", Value::text(by)).with("row", row + 1);
    Object::plain()
        .with("op", "shorten")
        .with("row", step.row + 1)
        .with("terms", Value::from_iter(step.terms.iter().map(term)))
        .with("from", shifts.length(&step.from))
        .with("to", step.to.as_ref().map(|to| shifts.length(to)))
        .with("rounded", step.is_rounded)
}

fn write_step(
    step: &Shortening<Polynomial>,
    shifts: &Shifts,
    n: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let subscripted = |term: String| match term.rsplit_once('b') {
        Some((before, index)) if n == Notation::Latex => format!("{before}b_{index}"),
        _ => term,
    };
    let sum: String =
        step.terms.iter().map(|(row, by)| subscripted(signed_multiple(by, *row, false))).collect();
    let change =
        format!("{} <- {}", subscripted(format!("b{}", step.row + 1)), sum.trim_start_matches([' ', '+']));
    let outcome = step.to.as_ref().map_or("the zero vector".into(), |to| marked(shifts.length(to)));
    let length = if step.is_rounded { "rounded length" } else { "length" };
    n.line(
        out,
        n.prose(&format!("{}; {length} {} to {outcome}", marked(change), marked(shifts.length(&step.from)))),
    )
}
