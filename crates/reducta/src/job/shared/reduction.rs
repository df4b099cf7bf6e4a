//! The options and the record of every job that returns a reduced basis.

use std::io::{self, Write};

use reducta_text::write_bare;

use super::real::{doubt_word, figures, note_doubt, to_decimals};
use crate::diophantine::Decimal;
use crate::job::frame::{Exact, Form, Object, Outcome, OutputFile, Session, Value, request};
use crate::job::input::LatticeInput;
use crate::real::{Doubt, RealReduction};
use crate::{
    Format, GramReduction, Integer, LllOptions, LllParameters, Matrix, NumberMatrix, Rational, Reduction,
    Stop, with_entries, write_matrix,
};

request! {
    /// What "reduced" means.
    pub struct Conditions {
        /// Lovász's factor, above 1/4 and below 1, as a decimal or a fraction; check also takes 1 [default: 0.99]
        #[with(short('d'))]
        pub delta: Option<Rational>,
        /// The bound on the Gram-Schmidt coefficients, from 1/2 to below the root of delta [default: 0.51]
        #[with(short('e'))]
        pub eta: Option<Rational>,
    }
}

impl Conditions {
    pub(crate) fn parameters(&self) -> Outcome<LllParameters> {
        Ok(LllParameters::with_defaults(self.delta.clone(), self.eta.clone())?)
    }
}

request! {
    /// What a reduction returns.
    pub struct ReductionOptions {
        /// Also print the unimodular U with U * input = output, after the basis
        pub transform: bool,
        /// Write the transform to FILE
        #[with(value("FILE"))]
        pub(crate) transform_output: OutputFile,
        /// Leave out the zero vectors of a generating set, and their rows of the transform
        pub drop_zero_rows: bool,
        /// The syntax of the output
        pub(crate) format: Format = "fplll",
    }
}

/// A reduced basis or Gram matrix, in the shape that the request asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// The basis, or the Gram matrix. For real vectors, it holds the values of `decimals`.
    pub matrix: NumberMatrix,
    /// The same as decimals, if the vectors are real or decimals were asked for.
    pub decimals: Option<Matrix<Decimal>>,
    /// Whether it is a Gram matrix.
    pub is_gram: bool,
    /// If asked for, the unimodular U that takes the input to it.
    pub transform: Option<Matrix<Integer>>,
    /// The rank of the lattice, unless the reduction was stopped.
    pub rank: Option<usize>,
    /// Why the reduction is unfinished, if it is.
    pub stopped: Option<Stop>,
    /// Why a finished reduction is not proved, if it is not.
    pub doubt: Option<Doubt>,
    /// Whether it has its transform even if that was not asked for.
    pub(crate) keeps_transform: bool,
    columns: bool,
}

impl<T: Exact> From<Reduction<T>> for Reduced {
    fn from(Reduction { basis, transform, rank, stopped, .. }: Reduction<T>) -> Self {
        Self { transform, rank, stopped, ..Self::of(T::wrap(basis), false) }
    }
}

impl<T: Exact> From<GramReduction<T>> for Reduced {
    fn from(GramReduction { gram, transform, rank, stopped, .. }: GramReduction<T>) -> Self {
        Self { transform, rank, stopped, ..Self::of(T::wrap(gram), true) }
    }
}

impl ReductionOptions {
    pub(crate) fn needs_transform(&self) -> bool {
        self.transform || self.transform_output.0
    }

    pub(crate) fn lll_options(&self, conditions: &Conditions) -> Outcome<LllOptions> {
        let mut options = LllOptions::default();
        (options.parameters, options.transform) = (conditions.parameters()?, self.needs_transform());
        Ok(options)
    }

    /// Shapes a reduction as asked, writes the transform's own file, and concludes the job.
    pub(crate) fn conclude(
        &self,
        mut reduced: Reduced,
        lattice: &LatticeInput,
        session: &mut Session,
    ) -> Outcome<Reduced> {
        reduced.transform = reduced.transform.filter(|_| self.needs_transform() || reduced.keeps_transform);
        if !self.needs_transform() && session.form() == Form::Text {
            reduced.transform = None;
        }
        if self.drop_zero_rows {
            reduced.drop_zero_rows();
        }
        if lattice.columns {
            reduced.matrix = reduced.matrix.transpose();
            reduced.decimals = reduced.decimals.map(|decimals| decimals.transpose());
            reduced.transform = reduced.transform.map(|transform| transform.transpose());
            reduced.columns = !reduced.is_gram;
        }
        if let Some(transform) = reduced.transform.as_ref().filter(|_| !session.is_cut_off()) {
            session.attach("transform_output", &|out| write_matrix(out, transform, self.format))?;
        }
        match reduced.decimals {
            Some(_) => session.finish(
                reduced.stopped,
                "the reduction",
                "the transform is unimodular, and the output is its image",
            ),
            None => Reduced::finish(reduced.stopped, session),
        }
        note_doubt(reduced.doubt.filter(|_| reduced.stopped.is_none()), session);
        Ok(reduced)
    }

    pub(crate) fn write_text(&self, reduced: &Reduced, out: &mut dyn Write) -> io::Result<()> {
        reduced.write_bare(out, self.format)?;
        writeln!(out)?;
        let Some(transform) = reduced.transform.as_ref().filter(|_| !self.transform_output.0) else {
            return Ok(());
        };
        // A blank line alone would let two CSV tables pass for one.
        writeln!(out, "{}", if self.format == Format::Csv { "transform" } else { "" })?;
        write_matrix(&mut *out, transform, self.format)?;
        if self.format != Format::Pari {
            return Ok(());
        }
        // gp's `read` returns the last expression alone. The two before it stay for those who read line by line.
        out.write_all(b"\n[")?;
        reduced.write_bare(out, Format::Pari)?;
        out.write_all(b", ")?;
        write_bare(out, transform, Format::Pari)?;
        out.write_all(b"]\n")
    }
}

impl Reduced {
    fn of(matrix: NumberMatrix, is_gram: bool) -> Self {
        let (decimals, transform, rank, stopped, doubt) = Default::default();
        Self {
            matrix,
            decimals,
            is_gram,
            transform,
            rank,
            stopped,
            doubt,
            keeps_transform: false,
            columns: false,
        }
    }

    pub(crate) fn real(
        RealReduction { matrix, transform, rank, doubt, stopped, .. }: RealReduction,
        is_gram: bool,
    ) -> Self {
        let values = Self::of(NumberMatrix::Rationals(matrix.map(Decimal::to_rational)), is_gram);
        Self {
            decimals: Some(matrix),
            transform: Some(transform),
            rank,
            doubt,
            stopped,
            keeps_transform: true,
            ..values
        }
    }

    /// Has its fractions shown as decimals, if it is given their `digits`.
    pub(crate) fn with_digits(mut self, digits: Option<u32>) -> Self {
        if let (NumberMatrix::Rationals(matrix), Some(digits), None) = (&self.matrix, digits, &self.decimals)
        {
            self.decimals = Some(to_decimals(matrix, self.is_gram, digits));
        }
        self
    }

    fn write_bare(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match &self.decimals {
            Some(decimals) => write_bare(out, decimals, format),
            None => with_entries!(&self.matrix, |rows| write_bare(out, rows, format)),
        }
    }

    /// Concludes any reduction, over any ring.
    pub(crate) fn finish(stopped: Option<Stop>, session: &mut Session) {
        let worth = "the output spans the same lattice, and a new run on it goes on from there";
        session.finish(stopped, "the reduction", worth);
    }

    pub(crate) fn into_object(self, class: &'static str, form: Form) -> Object {
        let object = Object::of(class);
        let matrix =
            self.decimals.map_or_else(|| self.matrix.into(), |decimals| Value::rows(figures(&decimals)));
        let object = match form {
            Form::Values => {
                object.with("matrix", matrix).with("is_gram", self.is_gram).with("columns", self.columns)
            }
            _ => object.with(if self.is_gram { "gram" } else { "basis" }, matrix),
        };
        object
            .with_some("transform", self.transform)
            .with("rank", self.rank)
            .with("certified", self.stopped.is_none() && self.doubt.is_none())
            .with_some("doubt", self.doubt.map(doubt_word))
    }

    fn drop_zero_rows(&mut self) {
        let kept: Vec<usize> = with_entries!(&self.matrix, |rows| {
            (0..rows.nrows()).filter(|&i| rows.row(i).iter().any(|entry| *entry != 0u8)).collect()
        });
        fn keep<T: Clone>(rows: &mut Matrix<T>, kept: &[usize], is_gram: bool) {
            *rows = rows.select_rows(kept);
            if is_gram {
                *rows = rows.transpose().select_rows(kept);
            }
        }
        with_entries!(&mut self.matrix, |rows| keep(rows, &kept, self.is_gram));
        self.decimals.iter_mut().for_each(|rows| keep(rows, &kept, self.is_gram));
        self.transform = self.transform.take().map(|transform| transform.select_rows(&kept));
    }
}

/// A matrix of rows, with its vectors as columns if they are wanted so.
pub fn oriented<T: Clone>(matrix: Matrix<T>, columns: bool) -> Matrix<T> {
    if columns { matrix.transpose() } else { matrix }
}
