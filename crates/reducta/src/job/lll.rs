//! `lll`

use std::io::{self, Write};
use std::path::PathBuf;

use super::frame::{Batch, Choice, Error, Exact, Form, Heading, Job, Object, Outcome, Session, request};
use super::input::{AnyLattice, Lattice, LatticeInput, MatrixInput, RealOptions, Spelling, TextInput};
use super::shared::{
    Conditions, Reasons, Reduced, ReductionOptions, Steps, Swaps, TraceOptions, View, counted, note_fragile,
};
use crate::real::RealLattice;
use crate::textbook::Event;
use crate::{Control, Matrix, NumberMatrix, Rational, lll, lll_gram, textbook, with_entries};

const EXAMPLES: &str = "\
Examples:
  echo '[[201, 37], [1648, 297]]' | reducta lll
  echo '[[1, 0], [7/2, sqrt(3)/2]]' | reducta lll --digits 6 --transform
  reducta gen knapsack 20 -o a.txt && reducta lll a.txt --format csv -o reduced.csv --transform-output u.csv
  reducta gen qary 20 97 -o b.txt && reducta lll a.txt b.txt --output-dir reduced";

/// Up to this many rows of decimals, the transform is found in any case, to see whether their last digits matter.
const WATCHED_ROWS: usize = 32;

request! {
    /// Reduces a lattice with LLL, and proves the result.
    pub struct Lll {
        /// The algorithm
        pub method: Method = "fast",
        /// An unfinished result for this input, to go on from
        #[with(no_flag)]
        reached: Option<MatrixInput>,
        ..
        /// δ and η
        pub conditions: Conditions,
        /// The lattice
        pub lattice: LatticeInput,
        /// What to return
        pub output: ReductionOptions,
        /// How to take decimals, and how to print real numbers
        pub reals: RealOptions,
        /// What the textbook method tells of its steps
        pub steps: TraceOptions,
        /// More files, and the folder for their results
        many: Many,
    }
}

request! {
    /// The flags of a batch.
    struct Many {
        /// More matrices, for --output-dir
        #[with(positional, value("FILE"))]
        more_files: Vec<PathBuf>,
        /// Write each FILE's result into DIR under the same name, and skip those already done
        #[with(value("DIR"), excludes("transform_output"))]
        output_dir: Option<PathBuf>,
    }
}

/// An algorithm for LLL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Floating point, with a proof of the result.
    Fast,
    /// The exact algorithm of 1982.
    Textbook,
}

impl Choice for Method {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Fast, "fast", "Floating point, with a proof of the result"),
            (
                Self::Textbook,
                "textbook",
                "The exact algorithm of 1982, step for step; delta is 3/4 by default and may be 1",
            ),
        ]
    }
}

/// What [`Lll`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The reduced basis.
    pub reduced: Reduced,
    /// Only the textbook method counts them.
    pub swaps: Option<Swaps>,
    steps: u64,
    reasons: Reasons,
}

impl Job for Lll {
    type Record = Record;

    const HEADING: Heading =
        Heading::new("lll", "Reduce a lattice with LLL, and prove the result", &[EXAMPLES]);

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let mut reasons = Reasons::default();
        let (reduced, swaps) = match self.textbook_options()? {
            Some(options) => {
                let lattice = self.lattice.read_any(&self.reals, session)?;
                let (reduced, swaps) = match self.reals.for_decimals(lattice, session)? {
                    AnyLattice::Exact(Lattice { matrix, is_gram }, _) => {
                        with_entries!(&*matrix, |rows| self.step_by_step(
                            rows,
                            is_gram,
                            &options,
                            &mut reasons,
                            session
                        ))
                    }
                    AnyLattice::Real(lattice) => {
                        self.real_steps(&lattice, &options.delta, &mut reasons, session)
                    }
                }?;
                (reduced, Some(swaps))
            }
            None => (self.fast(session, control)?, None),
        };
        Ok(Record {
            reduced: self.output.conclude(reduced.with_digits(self.reals.digits), &self.lattice, session)?,
            swaps,
            steps: session.items(),
            reasons,
        })
    }

    fn to_object(&self, record: Record, form: Form) -> Object {
        record
            .reduced
            .into_object("Reduction", form)
            .and(record.swaps.map(Swaps::into_object).unwrap_or_default())
            .and(record.reasons.into_object())
    }

    fn write_text(
        &self,
        Record { reduced, swaps, steps, reasons }: &Record,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let summary = swaps.as_ref().map(|swaps| swaps.summary(&counted(*steps, "step")));
        let wording = self.wording(reduced.is_gram);
        reasons.write_tests(wording.notation(), out)?;
        wording.write_result(reduced, &summary.unwrap_or_default(), out)
    }

    fn is_brief(&self) -> bool {
        self.method == Method::Fast && self.lattice.rows.is_tiny()
    }

    fn batch(&self, form: Form) -> Outcome<Option<Batch<'_>>> {
        let Many { more_files, output_dir } = &self.many;
        let Some(folder) = output_dir else {
            let error =
                || Error::input("several files need a folder for their results").advise("give --output-dir");
            return if more_files.is_empty() { Ok(None) } else { Err(error()) };
        };
        let first = self.lattice.rows.text().and_then(TextInput::path).map(PathBuf::from);
        Ok(Some(Batch {
            folder,
            inputs: first.into_iter().chain(more_files.iter().cloned()).collect(),
            settings: self.settings(form)?,
            request_for: Box::new(|input, reached| {
                Box::new(Self {
                    method: self.method,
                    reached: reached.map(Into::into),
                    conditions: self.conditions.clone(),
                    lattice: self.lattice.clone().with_rows(input),
                    output: self.output.clone(),
                    reals: self.reals.clone(),
                    steps: self.steps.clone(),
                    many: Many::default(),
                })
            }),
        }))
    }
}

impl Lll {
    fn fast(&self, session: &mut Session, control: &Control) -> Outcome<Reduced> {
        let mut options = self.output.lll_options(&self.conditions)?;
        // Only the input may say that it is a Gram matrix: most formats of the result cannot.
        let (mut input, spelling) = match self.lattice.read_any(&self.reals, session)? {
            AnyLattice::Exact(input, spelling) => (input, spelling),
            AnyLattice::Real(lattice) => {
                session.expect_result();
                return Ok(Reduced::real(lattice.lll(&options.parameters, control)?, lattice.is_gram()));
            }
        };
        let is_watched = spelling == Spelling::Decimals && input.matrix.nrows() <= WATCHED_ROWS;
        options.transform |= is_watched || spelling == Spelling::Floats;
        // A transform must start from the input itself, and decimals have lost their last digits.
        if let Some(reached) =
            self.reached.as_ref().filter(|_| !options.transform && self.reals.digits.is_none())
        {
            let name = reached.text().and_then(TextInput::file_name).unwrap_or_default();
            session.note(format!("going on from {name}"));
            input.matrix = self.lattice.read_other(reached, session)?.matrix;
        }
        session.expect_result();
        let mut reduced: Reduced = with_entries!(&*input.matrix, |rows| match input.is_gram {
            true => lll_gram(rows, &options, control)?.into(),
            false => lll(rows, &options, control)?.into(),
        });
        if let NumberMatrix::Rationals(vectors) = &reduced.matrix
            && spelling != Spelling::Exact
        {
            note_fragile(&input, vectors, reduced.transform.as_ref(), session);
        }
        reduced.keeps_transform = spelling == Spelling::Floats;
        Ok(reduced)
    }

    /// `None` for the fast method.
    fn textbook_options(&self) -> Outcome<Option<textbook::Options>> {
        if self.method == Method::Fast {
            let error =
                || Error::input("the fast method has no steps to show").advise("add --method textbook");
            return if self.steps.is_traced() { Err(error()) } else { Ok(None) };
        }
        if self.conditions.eta.as_ref().is_some_and(|eta| *eta != Rational::from_unsigneds(1u8, 2)) {
            let error = Error::input("the textbook algorithm always has eta = 1/2");
            return Err(error.advise("leave out --eta, or use the fast method"));
        }
        let mut options = textbook::Options::default();
        options.delta = self.conditions.delta.clone().unwrap_or(options.delta);
        options.transform = self.output.needs_transform();
        Ok(Some(options))
    }

    fn step_by_step<T: Exact>(
        &self,
        input: &Matrix<T>,
        is_gram: bool,
        options: &textbook::Options,
        reasons: &mut Reasons,
        session: &mut Session,
    ) -> Outcome<(Reduced, Swaps)> {
        let (steps, title) = (self.wording(is_gram), self.title(&options.delta));
        let control = steps.begin(&title, input, session);
        let on_event = |event: Event, state: &textbook::State<T>| {
            reasons.hear(event, state, &steps, (&title, &options.delta), session)
        };
        Ok(match is_gram {
            true => Swaps::split(textbook::lll_gram_explained(input, options, &control, on_event)?),
            false => Swaps::split(textbook::lll_explained(input, options, &control, on_event)?),
        })
    }

    fn real_steps(
        &self,
        lattice: &RealLattice,
        delta: &Rational,
        reasons: &mut Reasons,
        session: &mut Session,
    ) -> Outcome<(Reduced, Swaps)> {
        let (steps, title, mut swaps) = (self.wording(lattice.is_gram()), self.title(delta), 0);
        let control = steps.begin_with(session, &|out| steps.notation().line(out, &title));
        let found = lattice.textbook_lll(delta, &control, &mut |event, state| {
            swaps += u64::from(matches!(event, Event::Step(textbook::Step::Swap { .. })));
            reasons.hear(event, state, &steps, (&title, delta), session);
        })?;
        Ok((Reduced::real(found, lattice.is_gram()), Swaps::unbounded(swaps)))
    }

    fn title(&self, delta: &Rational) -> String {
        let n = self.wording(false).notation();
        format!("LLL with {}", n.math(format!("{} = {}", n.pick("delta", "\\delta"), n.number(delta))))
    }

    fn wording(&self, is_gram: bool) -> Steps<'_> {
        Steps { trace: &self.steps, output: &self.output, is_gram, columns: self.lattice.columns }
    }

    /// Its hash is in the records of output folders, so rewording it makes every stored batch run again.
    fn settings(&self, form: Form) -> Outcome<String> {
        let parameters = match self.textbook_options()? {
            Some(options) => format!("delta={}", options.delta),
            None => {
                let parameters = self.conditions.parameters()?;
                format!("delta={} eta={}", parameters.delta(), parameters.eta())
            }
        };
        let ReductionOptions { transform, drop_zero_rows, format, .. } = &self.output;
        let digits = self.reals.digits.map(|digits| format!(" digits={digits}")).unwrap_or_default();
        let inexact = if self.reals.inexact { " inexact" } else { "" };
        Ok(format!(
            "{parameters} textbook={} trace={} show={:?} gram={} columns={} transform={transform} \
             drop_zero_rows={drop_zero_rows} {}{digits}{inexact}",
            self.method == Method::Textbook,
            self.steps.is_traced(),
            [View::Basis, View::Mu, View::Norms].map(|view| self.steps.shows(view)),
            self.lattice.gram,
            self.lattice.columns,
            if form == Form::Json { "json" } else { format.name() },
        ))
    }
}
