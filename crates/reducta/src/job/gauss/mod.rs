//! `gauss`

mod real;

use std::fmt::Display;
use std::io::{self, Write};

use reducta_arith::ball::formula_of;

use super::frame::{
    Choice, Error, Exact, Form, Heading, Job, Object, Outcome, OutputFile, Session, Value, request,
};
use super::input::{AnyLattice, Lattice, LatticeInput, RealOptions, RealParameter, Spelling};
use super::shared::{
    Figure, Notation, Reduced, ReductionOptions, Steps, Swaps, TraceOptions, counted, marked, note_fragile,
    push_step,
};
use crate::real::Doubt;
use crate::textbook::{GaussRound, GaussVariant, gauss, gauss_gram};
use crate::{Control, Integer, Matrix, NumberMatrix, plot, with_entries};

const EXAMPLES: &str = "\
Examples:
  echo '[[201, 37], [1648, 297]]' | reducta gauss --trace --plot gauss.svg
  echo '[[1, 0], [7/2, sqrt(3)/2]]' | reducta gauss --t 'sqrt(3)' --trace --digits 4";

request! {
    /// Reduces a lattice of rank 2 with Gauss's algorithm.
    pub struct Gauss {
        /// The form of the algorithm [default: plain, or weak if --t is given]
        pub variant: Option<Variant>,
        /// The weak variant's factor, any real number from 1 on; up to sqrt(3) it saves at most one round [default: 1.732]
        pub t: RealParameter,
        /// Print each round before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// Draw the successive bases, their cells and the lattice as SVG
        #[with(value("FILE.svg"))]
        plot: OutputFile,
        ..
        /// The two vectors
        pub lattice: LatticeInput,
        /// What to return
        pub output: ReductionOptions,
        /// How to take decimals, and how to print real numbers
        pub reals: RealOptions,
    }
}

/// A form of Gauss's algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variant {
    /// Stops once |v₁| ≤ |v₂|.
    Plain,
    /// Also negates v₂ when its angle with v₁ is obtuse.
    Centred,
    /// As `Centred`, but stops once |v₁| ≤ t·|v₂|.
    Weak,
}

impl Choice for Variant {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Plain, "plain", "Stop once |v1| <= |v2|"),
            (Self::Centred, "centred|centered", "Also negate v2 when its angle with v1 is obtuse"),
            (Self::Weak, "weak", "As centred, but stop once |v1| <= t*|v2|"),
        ]
    }
}

/// What [`Gauss`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The reduced basis.
    pub reduced: Reduced,
    /// The swaps that it took.
    pub swaps: Swaps,
    rounds: u64,
    /// For Python: the rows, the variant and t, from which it draws the plot later, or for real vectors the plot.
    problem: Option<Value>,
}

impl Job for Gauss {
    type Record = Record;

    const HEADING: Heading = Heading {
        unlisted: &["drop_zero_rows"],
        ..Heading::new("gauss", "Reduce a lattice of rank 2 with Gauss's algorithm", &[EXAMPLES])
    };

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let variant = self.variant()?;
        let lattice = self.lattice.read_any(&self.reals, session)?;
        let lattice = self.reals.for_decimals(lattice, session)?;
        let is_drawn =
            self.plot.0 || session.form() == Form::Values && matches!(lattice, AnyLattice::Real(_));
        // First, because the trace ends when its reader does. What makes it fail is reported below.
        let svg = if is_drawn { self.draw(&lattice, control).ok() } else { None };
        if let Some(svg) = svg.as_ref().filter(|_| self.plot.0) {
            session.attach("plot", &|out| out.write_all(svg.as_bytes()))?;
        }
        let ((reduced, swaps), problem) = match lattice {
            AnyLattice::Real(lattice) => {
                (self.reduce_real(&lattice, variant, session)?, Some(vec![Value::from(svg)].into()))
            }
            AnyLattice::Exact(lattice, spelling) => {
                let (algorithm, doubt) = self.algorithm(&lattice, control)?;
                let (mut reduced, swaps) = with_entries!(&*lattice.matrix, |rows| self.reduce(
                    rows,
                    lattice.is_gram,
                    &algorithm,
                    session
                ))?;
                (reduced.doubt, reduced.keeps_transform) = (doubt, spelling == Spelling::Floats);
                if let NumberMatrix::Rationals(vectors) = &reduced.matrix
                    && spelling != Spelling::Exact
                {
                    note_fragile(&lattice, vectors, reduced.transform.as_ref(), session);
                }
                let t = if let GaussVariant::Weak(t) = algorithm { Some(t) } else { None };
                let problem =
                    || Value::List(vec![lattice.matrix.into_owned().into(), variant.word().into(), t.into()]);
                ((reduced, swaps), (session.form() == Form::Values).then(problem))
            }
        };
        let reduced = self.output.conclude(reduced, &self.lattice, session)?;
        Ok(Record { reduced, swaps, rounds: session.items(), problem })
    }

    fn to_object(&self, Record { reduced, swaps, problem, .. }: Record, form: Form) -> Object {
        reduced
            .into_object("GaussReduction", form)
            .and(swaps.into_object())
            .with_some("_problem", problem.filter(|_| form == Form::Values))
    }

    fn write_text(
        &self,
        Record { reduced, swaps, rounds, .. }: &Record,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let trace = TraceOptions::default().with_trace(self.trace);
        self.wording(&trace, reduced.is_gram).write_result(
            reduced,
            &swaps.summary(&counted(*rounds, "round")),
            out,
        )
    }
}

impl Gauss {
    /// The picture of the run on a lattice, as SVG.
    #[doc(hidden)]
    pub fn draw(&self, lattice: &AnyLattice, control: &Control) -> Outcome<String> {
        let lattice = match lattice {
            AnyLattice::Exact(lattice, _) => lattice,
            AnyLattice::Real(lattice) => return self.draw_real(lattice, self.variant()?, control),
        };
        let (variant, _) = self.algorithm(lattice, control)?;
        Ok(with_entries!(&*lattice.matrix, |rows| match lattice.is_gram {
            true => plot::gauss_gram(rows, &variant, control),
            false => plot::gauss(rows, &variant, control),
        })?)
    }

    fn variant(&self) -> Outcome<Variant> {
        match (self.variant, &self.t.value) {
            (variant, None) => Ok(variant.unwrap_or(Variant::Plain)),
            (None | Some(Variant::Weak), Some(_)) => Ok(Variant::Weak),
            _ => Err(Error::input("only the weak variant has a t").advise("use --variant weak")),
        }
    }

    /// The algorithm on fractions, and the doubt whether it is the one for a real t.
    fn algorithm(&self, lattice: &Lattice, control: &Control) -> Outcome<(GaussVariant, Option<Doubt>)> {
        let (t, doubt) = match (self.variant()?, &self.t.value) {
            (Variant::Plain, _) => return Ok((GaussVariant::Plain, None)),
            (Variant::Centred, _) => return Ok((GaussVariant::Centred, None)),
            (Variant::Weak, None) => (GaussVariant::DEFAULT_T, None),
            (Variant::Weak, Some(t)) => match formula_of(t).as_written() {
                Some(t) => (t.clone(), None),
                None => real::stand_in(t, lattice, control)?,
            },
        };
        Ok((GaussVariant::Weak(t), doubt))
    }

    fn reduce<T: Exact>(
        &self,
        input: &Matrix<T>,
        is_gram: bool,
        variant: &GaussVariant,
        session: &mut Session,
    ) -> Outcome<(Reduced, Swaps)> {
        let control = self.begin(self.variant()?, input, is_gram, session);
        let on_round = |round: &GaussRound<T>| {
            self.push(session, &|| Round {
                mu: Figure::Exact(round.mu()),
                by: round.multiplier.clone(),
                basis: T::wrap(round.basis.clone()).into_rationals().map(|x| Figure::Exact(x.clone())),
                squared_lengths: round.squared_lengths().map(Figure::Exact),
                swapped_first: round.swapped_first,
                negated: round.negated,
                swapped: round.swapped,
            });
        };
        Ok(match is_gram {
            true => Swaps::split(gauss_gram(input, variant, &control, on_round)?),
            false => Swaps::split(gauss(input, variant, &control, on_round)?),
        })
    }

    fn begin<T: Display + Clone>(
        &self,
        variant: Variant,
        input: &Matrix<T>,
        is_gram: bool,
        session: &mut Session,
    ) -> Control {
        let (trace, n) =
            (TraceOptions::default().with_trace(self.trace), Notation::beside(self.output.format));
        let title = match (variant, self.t.value.as_ref().map(|t| formula_of(t).as_written())) {
            (Variant::Plain, _) => "Gauss's algorithm".into(),
            (Variant::Centred, _) => "Gauss's algorithm, centred".into(),
            (Variant::Weak, Some(None)) => {
                let t = self
                    .t
                    .text
                    .as_ref()
                    .map_or("a real t".into(), |t| marked(format!("t = {}", t.replace('\\', ""))));
                n.prose(&format!("Gauss's algorithm, weak with {t}"))
            }
            (Variant::Weak, t) => {
                let t = n.number(t.flatten().unwrap_or(&GaussVariant::DEFAULT_T));
                format!("Gauss's algorithm, weak with {}", n.math(format!("t = {t}")))
            }
        };
        self.wording(&trace, is_gram).begin(&title, input, session)
    }

    /// The round is made only if it is to be shown.
    fn push(&self, session: &mut Session, round: &dyn Fn() -> Round) {
        let n = Notation::beside(self.output.format);
        push_step(session, n, &|| round().into_object(), &|out| round().write(n, out));
    }

    fn wording<'a>(&'a self, trace: &'a TraceOptions, is_gram: bool) -> Steps<'a> {
        Steps { trace, output: &self.output, is_gram, columns: self.lattice.columns }
    }
}

/// A round on fractions or on real numbers.
struct Round {
    mu: Figure,
    by: Integer,
    basis: Matrix<Figure>,
    squared_lengths: [Figure; 2],
    swapped_first: bool,
    negated: bool,
    swapped: bool,
}

impl Round {
    fn into_object(self) -> Object {
        Object::plain()
            .with("swapped_first", self.swapped_first)
            .with("mu", self.mu)
            .with("by", self.by)
            .with("negated", self.negated)
            .with("basis", Value::rows(self.basis))
            .with("squared_lengths", Vec::from(self.squared_lengths))
            .with("swapped", self.swapped)
    }

    fn write(&self, n: Notation, out: &mut dyn Write) -> io::Result<()> {
        let [v1, v2] = [0, 1].map(|i| n.vector('v', i));
        let order = if self.swapped_first { "put the shorter vector first; " } else { "" };
        let mu = n.math(format!("{} = {}", n.pick("mu", "\\mu"), n.number(&self.mu)));
        let change = n.subtraction(&v2, &self.by, &v1, self.negated);
        let change = n.math(format!("{change} = {}", n.tuple(self.basis.row(1))));
        let [first, second] = [(v1, 0), (v2, 1)]
            .map(|(v, i)| n.math(format!("|{v}|^2 = {}", n.number(&self.squared_lengths[i]))));
        let next = if self.swapped { "swap" } else { "stop" };
        n.line(out, format!("{order}{mu}, {change}; {first}, {second}: {next}"))
    }
}
