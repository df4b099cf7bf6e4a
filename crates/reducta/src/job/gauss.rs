//! `gauss`

use std::io::{self, Write};

use super::frame::{
    Choice, Error, Exact, Form, Heading, Job, Object, Outcome, OutputFile, Session, Value, request,
};
use super::input::{Lattice, LatticeInput};
use super::shared::{Notation, Reduced, ReductionOptions, Steps, Swaps, TraceOptions, counted, push_step};
use crate::textbook::{GaussRound, GaussVariant, gauss, gauss_gram};
use crate::{Control, Matrix, NumberMatrix, Rational, plot, with_entries};

const EXAMPLES: &str = "\
Example:
  echo '[[201, 37], [1648, 297]]' | reducta gauss --trace --plot gauss.svg";

request! {
    /// Reduces a lattice of rank 2 with Gauss's algorithm.
    pub struct Gauss {
        /// The form of the algorithm [default: plain, or weak if --t is given]
        pub variant: Option<Variant>,
        /// The weak variant's factor, at least 1; up to the root of 3 it saves at most one round [default: 1.732]
        pub t: Option<Rational>,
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
    /// The input as rows, from which Python draws the plot later.
    rows: NumberMatrix,
}

impl Job for Gauss {
    type Record = Record;

    const HEADING: Heading = Heading {
        unlisted: &["drop_zero_rows"],
        ..Heading::new("gauss", "Reduce a lattice of rank 2 with Gauss's algorithm", &[EXAMPLES])
    };

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let variant = self.algorithm()?;
        let lattice = self.lattice.read(session)?;
        // First, because the trace ends when its reader does. What makes it fail is reported below.
        if self.plot.0
            && let Ok(svg) = self.draw(&lattice, control)
        {
            session.attach("plot", &|out| out.write_all(svg.as_bytes()))?;
        }
        let (reduced, swaps) =
            with_entries!(&*lattice.matrix, |rows| self.reduce(rows, lattice.is_gram, &variant, session))?;
        let reduced = self.output.conclude(reduced, &self.lattice, session)?;
        Ok(Record { reduced, swaps, rounds: session.items(), rows: lattice.matrix.into_owned() })
    }

    fn to_object(&self, Record { reduced, swaps, rows, .. }: Record, form: Form) -> Object {
        let problem =
            || Value::List(vec![rows.into(), self.variant.map(Choice::word).into(), self.t.clone().into()]);
        reduced
            .into_object("GaussReduction", form)
            .and(swaps.into_object())
            .with_some("_problem", (form == Form::Values).then(problem))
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
    pub fn draw(&self, lattice: &Lattice, control: &Control) -> Outcome<String> {
        let variant = self.algorithm()?;
        Ok(with_entries!(&*lattice.matrix, |rows| match lattice.is_gram {
            true => plot::gauss_gram(rows, &variant, control),
            false => plot::gauss(rows, &variant, control),
        })?)
    }

    fn algorithm(&self) -> Outcome<GaussVariant> {
        match (self.variant, self.t.clone()) {
            (None | Some(Variant::Plain), None) => Ok(GaussVariant::Plain),
            (Some(Variant::Centred), None) => Ok(GaussVariant::Centred),
            (None | Some(Variant::Weak), t) => Ok(GaussVariant::Weak(t.unwrap_or(GaussVariant::DEFAULT_T))),
            (_, Some(_)) => Err(Error::input("only the weak variant has a t").advise("use --variant weak")),
        }
    }

    fn reduce<T: Exact>(
        &self,
        input: &Matrix<T>,
        is_gram: bool,
        variant: &GaussVariant,
        session: &mut Session,
    ) -> Outcome<(Reduced, Swaps)> {
        let trace = TraceOptions::default().with_trace(self.trace);
        let steps = self.wording(&trace, is_gram);
        let n = steps.notation();
        let title = match variant {
            GaussVariant::Weak(t) => {
                format!("Gauss's algorithm, weak with {}", n.math(format!("t = {}", n.number(t))))
            }
            GaussVariant::Centred => "Gauss's algorithm, centred".into(),
            _ => "Gauss's algorithm".into(),
        };
        let control = steps.begin(&title, input, session);
        let on_round = |round: &GaussRound<T>| {
            push_step(session, n, &|| round_object(round), &|out| write_round(round, n, out));
        };
        Ok(match is_gram {
            true => Swaps::split(gauss_gram(input, variant, &control, on_round)?),
            false => Swaps::split(gauss(input, variant, &control, on_round)?),
        })
    }

    fn wording<'a>(&'a self, trace: &'a TraceOptions, is_gram: bool) -> Steps<'a> {
        Steps { trace, output: &self.output, is_gram, columns: self.lattice.columns }
    }
}

fn round_object<T: Exact>(round: &GaussRound<T>) -> Object {
    Object::plain()
        .with("swapped_first", round.swapped_first)
        .with("mu", round.mu())
        .with("by", round.multiplier.clone())
        .with("negated", round.negated)
        .with("basis", T::wrap(round.basis.clone()))
        .with("squared_lengths", Vec::from(round.squared_lengths()))
        .with("swapped", round.swapped)
}

fn write_round<T: Exact>(round: &GaussRound<T>, n: Notation, out: &mut dyn Write) -> io::Result<()> {
    let [v1, v2] = [0, 1].map(|i| n.vector('v', i));
    let order = if round.swapped_first { "put the shorter vector first; " } else { "" };
    let mu = n.math(format!("{} = {}", n.pick("mu", "\\mu"), n.number(&round.mu())));
    let change = n.subtraction(&v2, &round.multiplier, &v1, round.negated);
    let change = n.math(format!("{change} = {}", n.tuple(round.basis.row(1))));
    let lengths = round.squared_lengths();
    let [first, second] =
        [(v1, 0), (v2, 1)].map(|(v, i)| n.math(format!("|{v}|^2 = {}", n.number(&lengths[i]))));
    let next = if round.swapped { "swap" } else { "stop" };
    n.line(out, format!("{order}{mu}, {change}; {first}, {second}: {next}"))
}
