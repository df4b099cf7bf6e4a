//! `gso`

use std::io::{self, Write};

use super::frame::{Error, Exact, Form, Heading, Job, Object, Outcome, Session, request};
use super::input::{Lattice, LatticeInput};
use super::shared::{Reduced, ReductionOptions, Steps, TraceOptions, counted, oriented};
use crate::textbook::{
    GramSchmidt, State, Step, gram_schmidt, gram_schmidt_gram, size_reduce, size_reduce_gram,
};
use crate::{Control, Integer, Matrix, NumberMatrix, Rational, with_entries, write_matrix};

const EXAMPLES: &str = "\
Examples:
  echo '[[3, 1], [2, 2]]' | reducta gso
  echo '[[3, 1], [8, 2]]' | reducta gso --size-reduce --trace";

request! {
    /// Orthogonalises a basis in exact fractions, or size-reduces it.
    pub struct Gso {
        /// Make every |mu| at most 1/2, with no swap, and print the new basis
        pub size_reduce: bool,
        ..
        /// What size reduction tells of its steps
        pub steps: TraceOptions,
        /// The basis
        pub lattice: LatticeInput,
        /// What size reduction returns
        pub output: ReductionOptions,
    }
}

/// What [`Gso`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The size-reduced basis, if that was asked for.
    pub reduced: Option<Reduced>,
    /// The orthogonalisation of that basis, or else of the input. Only the command may go without it.
    pub gram_schmidt: Option<GramSchmidt>,
    /// The input, where Python needs it.
    input: Option<NumberMatrix>,
    is_gram: bool,
    steps: u64,
}

impl Job for Gso {
    type Record = Record;

    const HEADING: Heading = Heading {
        unlisted: &["drop_zero_rows"],
        ..Heading::new("gso", "Orthogonalise a basis in exact fractions, or size-reduce it", &[EXAMPLES])
    };

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        if !self.size_reduce && (self.output.needs_transform() || self.steps.is_traced()) {
            return Err(
                Error::input("orthogonalisation has no transform and no steps").advise("add --size-reduce")
            );
        }
        let Lattice { matrix, is_gram } = self.lattice.read(session)?;
        if self.size_reduce {
            return self.reduce(&matrix, is_gram, session, control);
        }
        let gram_schmidt = Some(self.orthogonalise(&matrix, is_gram, control)?);
        let as_given = || if self.lattice.columns { matrix.transpose() } else { matrix.into_owned() };
        Ok(Record {
            reduced: None,
            gram_schmidt,
            input: (session.form() == Form::Values).then(as_given),
            is_gram,
            steps: 0,
        })
    }

    fn to_object(&self, Record { reduced, gram_schmidt, input, is_gram, .. }: Record, form: Form) -> Object {
        let object = match (form, reduced) {
            (Form::Values, Some(reduced)) => {
                self.python_members(Some(reduced.matrix), is_gram).with("transform", reduced.transform)
            }
            (Form::Values, None) => self.python_members(input, is_gram),
            (_, reduced) => {
                reduced.map(|reduced| reduced.into_object("GramSchmidt", form)).unwrap_or_default()
            }
        };
        let Some(found) = gram_schmidt else { return object };
        object
            .with("mu", found.mu)
            .with("vectors", found.vectors)
            .with("squared_norms", found.squared_norms)
            .with("gram_determinants", found.gram_determinants)
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        if let Some(reduced) = &record.reduced {
            return self.wording(record.is_gram).write_result(reduced, &counted(record.steps, "step"), out);
        }
        let Some(found) = &record.gram_schmidt else { return Ok(()) };
        let row = |values: &[Rational]| Matrix::from_entries(1, values.len(), values.to_vec());
        let parts = [
            ("mu", &found.mu),
            ("\northogonal vectors", &found.vectors),
            ("\nsquared norms", &row(&found.squared_norms)),
            ("\nGram determinants", &row(&found.gram_determinants)),
        ];
        parts.into_iter().try_for_each(|(name, matrix)| {
            writeln!(out, "{name}")?;
            write_matrix(&mut *out, matrix, self.output.format)
        })
    }
}

impl Gso {
    fn orthogonalise(&self, matrix: &NumberMatrix, is_gram: bool, control: &Control) -> Outcome<GramSchmidt> {
        let mut found = with_entries!(matrix, |rows| match is_gram {
            true => gram_schmidt_gram(rows, control),
            false => gram_schmidt(rows, control),
        })?;
        found.vectors = oriented(found.vectors, self.lattice.columns);
        Ok(found)
    }

    fn reduce(
        &self,
        matrix: &NumberMatrix,
        is_gram: bool,
        session: &mut Session,
        control: &Control,
    ) -> Outcome<Record> {
        let reduced = with_entries!(matrix, |rows| self.step_by_step(rows, is_gram, session))?;
        let gram_schmidt = match session.form() {
            Form::Text => None,
            // Only a stop can fail here, and the basis is worth writing without the rest.
            Form::Json => self.orthogonalise(&reduced.matrix, is_gram, control).ok(),
            Form::Values => {
                reduced.stopped.map_or(Ok(()), Err)?;
                Some(self.orthogonalise(&reduced.matrix, is_gram, control)?)
            }
        };
        let reduced = Some(self.output.conclude(reduced, &self.lattice, session)?);
        Ok(Record { reduced, gram_schmidt, input: None, is_gram, steps: session.items() })
    }

    fn step_by_step<T: Exact>(
        &self,
        input: &Matrix<T>,
        is_gram: bool,
        session: &mut Session,
    ) -> Outcome<Reduced> {
        let steps = self.wording(is_gram);
        let control = steps.begin("Size reduction", input, session);
        let on_step = |step: &Step, state: &State<T>| steps.push(step, state, session);
        Ok(match is_gram {
            true => size_reduce_gram(input, &control, on_step)?.into(),
            false => size_reduce(input, &control, on_step)?.into(),
        })
    }

    fn wording(&self, is_gram: bool) -> Steps<'_> {
        Steps { trace: &self.steps, output: &self.output, is_gram, columns: self.lattice.columns }
    }

    /// The vectors of a Gram matrix are given by their coordinates, so its basis is the identity.
    fn python_members(&self, matrix: Option<NumberMatrix>, is_gram: bool) -> Object {
        let object = Object::of("GramSchmidt").with("columns", self.lattice.columns);
        match matrix {
            Some(gram) if is_gram => {
                object.with("basis", Matrix::<Integer>::identity(gram.nrows())).with("gram", gram)
            }
            basis => object.with("basis", basis),
        }
    }
}
