//! `lll`

use std::io::{self, Write};
use std::path::PathBuf;

use super::frame::{Batch, Choice, Error, Exact, Form, Heading, Job, Object, Outcome, Session, request};
use super::input::{Lattice, LatticeInput, MatrixInput, TextInput};
use super::shared::{Conditions, Reduced, ReductionOptions, Steps, Swaps, TraceOptions, View, counted};
use crate::{Control, Matrix, Rational, lll, lll_gram, textbook, with_entries};

const EXAMPLES: &str = "\
Examples:
  echo '[[201, 37], [1648, 297]]' | reducta lll
  reducta gen knapsack 20 -o a.txt && reducta lll a.txt --format csv -o reduced.csv --transform-output u.csv
  reducta gen qary 20 97 -o b.txt && reducta lll a.txt b.txt --output-dir reduced";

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
}

impl Job for Lll {
    type Record = Record;

    const HEADING: Heading =
        Heading::new("lll", "Reduce a lattice with LLL, and prove the result", &[EXAMPLES]);

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let (reduced, swaps) = match self.textbook_options()? {
            Some(options) => {
                let Lattice { matrix, is_gram } = self.lattice.read(session)?;
                let (reduced, swaps) =
                    with_entries!(&*matrix, |rows| self.step_by_step(rows, is_gram, &options, session))?;
                (reduced, Some(swaps))
            }
            None => (self.fast(session, control)?, None),
        };
        Ok(Record {
            reduced: self.output.conclude(reduced, &self.lattice, session)?,
            swaps,
            steps: session.items(),
        })
    }

    fn to_object(&self, record: Record, form: Form) -> Object {
        record
            .reduced
            .into_object("Reduction", form)
            .and(record.swaps.map(Swaps::into_object).unwrap_or_default())
    }

    fn write_text(&self, Record { reduced, swaps, steps }: &Record, out: &mut dyn Write) -> io::Result<()> {
        let summary = swaps.as_ref().map(|swaps| swaps.summary(&counted(*steps, "step")));
        self.wording(reduced.is_gram).write_result(reduced, &summary.unwrap_or_default(), out)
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
                    steps: self.steps.clone(),
                    many: Many::default(),
                })
            }),
        }))
    }
}

impl Lll {
    fn fast(&self, session: &mut Session, control: &Control) -> Outcome<Reduced> {
        let options = self.output.lll_options(&self.conditions)?;
        // Only the input may say that it is a Gram matrix: most formats of the result cannot.
        let Lattice { mut matrix, is_gram } = self.lattice.read(session)?;
        // A transform must start from the input itself.
        if let Some(reached) = self.reached.as_ref().filter(|_| !options.transform) {
            let name = reached.text().and_then(TextInput::file_name).unwrap_or_default();
            session.note(format!("going on from {name}"));
            matrix = self.lattice.read_other(reached, session)?.matrix;
        }
        session.expect_result();
        Ok(with_entries!(&*matrix, |rows| match is_gram {
            true => lll_gram(rows, &options, control)?.into(),
            false => lll(rows, &options, control)?.into(),
        }))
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
        session: &mut Session,
    ) -> Outcome<(Reduced, Swaps)> {
        let steps = self.wording(is_gram);
        let n = steps.notation();
        let delta = n.math(format!("{} = {}", n.pick("delta", "\\delta"), n.number(&options.delta)));
        let control = steps.begin(&format!("LLL with {delta}"), input, session);
        let on_step = |step: &textbook::Step, state: &textbook::State<T>| steps.push(step, state, session);
        Ok(match is_gram {
            true => Swaps::split(textbook::lll_gram(input, options, &control, on_step)?),
            false => Swaps::split(textbook::lll(input, options, &control, on_step)?),
        })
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
        Ok(format!(
            "{parameters} textbook={} trace={} show={:?} gram={} columns={} transform={transform} \
             drop_zero_rows={drop_zero_rows} {}",
            self.method == Method::Textbook,
            self.steps.is_traced(),
            [View::Basis, View::Mu, View::Norms].map(|view| self.steps.shows(view)),
            self.lattice.gram,
            self.lattice.columns,
            if form == Form::Json { "json" } else { format.name() },
        ))
    }
}
