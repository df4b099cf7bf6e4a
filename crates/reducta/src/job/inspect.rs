//! `inspect`

use std::io::{self, Write};

use super::frame::{Error, Form, Heading, Job, Object, Outcome, OutputFile, Session, Value, request};
use super::input::{AnyLattice, Lattice, LatticeInput, MatrixInput, RealOptions, TextInput};
use super::shared::Figure;
use crate::diophantine::Decimal;
use crate::real::{RealInspection, RealLattice};
use crate::{
    Control, Entry, ExactDeterminant, InspectOptions, Inspection, LatticeError, LllOptions, Magnitude,
    Matrix, inspect, inspect_gram, lll, lll_gram, plot, with_entries,
};

const EXAMPLES: &str = "\
Example:
  reducta gen qary 40 97 | reducta inspect --reduce --plot profile.svg";

request! {
    /// Measures the volume and the quality of bases, and bounds their shortest vectors.
    pub struct Inspect {
        /// The bases, in any common syntax; `-` or nothing reads standard input
        #[with(positional, value("FILE"))]
        pub rows: Vec<MatrixInput> = "-",
        /// What to call a basis that is not in a file
        #[with(no_flag)]
        pub name: String = "basis",
        /// The matrices are positive semidefinite Gram matrices
        pub gram: bool,
        /// The vectors are columns
        pub columns: bool,
        /// Also reduce each basis with LLL, and inspect the result
        pub reduce: bool,
        /// Give every digit of the Gram determinant, even if that takes longer than a reduction
        pub exact_determinant: bool,
        /// Draw the Gram-Schmidt profiles as SVG
        #[with(value("FILE.svg"))]
        plot: OutputFile,
        ..
        /// How to take decimals, and how to print real numbers
        pub reals: RealOptions,
    }
}

/// The measures of one basis. [`Inspect`] finds them for each of its own, followed by those after reduction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// What the basis is called.
    pub name: String,
    /// The length of its vectors, or the size of its Gram matrix.
    pub dimension: usize,
    /// Its measures.
    pub inspection: Inspection,
    /// The Gram determinant as a decimal, if the basis is real or decimals were asked for.
    pub decimal_determinant: Option<Decimal>,
    is_real: bool,
}

impl Job for Inspect {
    type Record = Vec<Record>;

    const HEADING: Heading = Heading::new(
        "inspect",
        "Measure the volume and the quality of bases, bound their shortest vectors and plot their profiles",
        &[EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Vec<Record>> {
        if self.rows.iter().filter(|rows| rows.is_standard_input()).count() > 1 {
            return Err(Error::input("only one FILE can be standard input"));
        }
        let (taken, mut records) =
            (LatticeInput::default().with_gram(self.gram).with_columns(self.columns), Vec::new());
        for rows in &self.rows {
            let file = rows.text().and_then(TextInput::file_name);
            let about = |error: Error| if let Some(file) = &file { error.about(file) } else { error };
            let (lattice, _) = taken.read_any_other(rows, &self.reals, false, session)?;
            // JSON has its own escapes.
            let path = rows.text().filter(|text| !text.is_standard_input() && session.form() == Form::Json);
            let name = path.and_then(TextInput::path).map(|path| path.display().to_string());
            let name = name.as_ref().or(file.as_ref()).unwrap_or(&self.name);
            let found = match self.reals.for_decimals(lattice, session)? {
                AnyLattice::Exact(Lattice { matrix, is_gram }, _) => {
                    with_entries!(&*matrix, |rows| self.examine(rows, is_gram, name, session, control))
                }
                AnyLattice::Real(lattice) => self.examine_real(&lattice, name, control),
            };
            records.extend(found.map_err(|error| about(error.into()))?);
        }
        if self.plot.0 {
            let profiles: Vec<_> =
                records.iter().map(|record| (&record.name, &record.inspection.profile)).collect();
            session.attach("plot", &|out| out.write_all(plot::profiles(&profiles).as_bytes()))?;
        }
        Ok(records)
    }

    /// Python inspects one basis at a time, and has the reduced one inside it.
    fn to_object(&self, records: Vec<Record>, form: Form) -> Object {
        let is_single = records.len() == 1 || form == Form::Values;
        let mut objects = records.into_iter().map(|record| record.into_object(form));
        if is_single {
            objects.next().unwrap_or_default().with_some("reduced", objects.next())
        } else {
            Object::plain().with("bases", Value::from_iter(objects.map(Object::sorted)))
        }
    }

    /// One column a basis. The Gram determinants may be of any length, so they follow on lines of their own.
    fn write_text(&self, records: &Vec<Record>, out: &mut dyn Write) -> io::Result<()> {
        let columns: Vec<_> = records.iter().map(Record::column).collect();
        for (row, (label, _)) in columns[0].iter().enumerate() {
            let mut line = format!("{label:<23}");
            for column in &columns {
                let width = column.iter().map(|(_, cell)| cell.chars().count()).max().unwrap_or(0);
                line += &format!("{:<width$}  ", column[row].1);
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        records.iter().try_for_each(|record| {
            let value = match record.gram_determinant() {
                Some(value) => value.to_string(),
                None if record.is_real => format!("about 2^{:.3}", record.log2_gram_determinant()),
                None => format!(
                    "about 2^{:.3}; --exact-determinant gives every digit",
                    record.log2_gram_determinant()
                ),
            };
            let whose = if records.len() > 1 { format!("  ({})", record.name) } else { String::new() };
            writeln!(out, "{:<23}{value}{whose}", "Gram determinant")
        })
    }
}

impl Inspect {
    fn examine_real(
        &self,
        lattice: &RealLattice,
        name: &str,
        control: &Control,
    ) -> Result<Vec<Record>, LatticeError> {
        let record = |name, RealInspection { inspection, gram_determinant, .. }| Record {
            name,
            dimension: lattice.matrix().ncols(),
            inspection,
            decimal_determinant: gram_determinant,
            is_real: true,
        };
        let mut records = vec![record(name.into(), lattice.inspect(control)?)];
        if self.reduce {
            records.push(record(format!("{name}, reduced"), lattice.inspect_reduced(control)?));
        }
        Ok(records)
    }

    fn examine<T: Entry>(
        &self,
        rows: &Matrix<T>,
        is_gram: bool,
        name: &str,
        session: &mut Session,
        control: &Control,
    ) -> Result<Vec<Record>, LatticeError> {
        let mut options = InspectOptions::default();
        options.exact_determinant = match (self.exact_determinant, session.form()) {
            (true, _) => ExactDeterminant::Always,
            (false, Form::Text) => ExactDeterminant::IfShort,
            (false, _) => ExactDeterminant::IfCheap,
        };
        let record = |name, inspection| Record {
            name,
            dimension: rows.ncols(),
            inspection,
            decimal_determinant: None,
            is_real: false,
        };
        let inspect = if is_gram { inspect_gram } else { inspect };
        let before = inspect(rows, &options, control)?;
        if before.rank < rows.nrows() {
            session.note(format!("{name}: zero rows are passed over"));
        }
        if before.gram_determinant.is_none() && session.form() == Form::Json {
            session.note(format!(
                "{name}: the exact Gram determinant would cost more than a reduction, so only its logarithm is \
                 given; --exact-determinant computes it"
            ));
        }
        if !self.reduce {
            return Ok(vec![record(name.into(), before)]);
        }
        let (reduced, stopped) = match is_gram {
            true => {
                lll_gram(rows, &LllOptions::default(), control).map(|found| (found.gram, found.stopped))?
            }
            false => lll(rows, &LllOptions::default(), control).map(|found| (found.basis, found.stopped))?,
        };
        stopped.map_or(Ok(()), Err)?;
        options.exact_determinant = ExactDeterminant::IfShort;
        let mut after = inspect(&reduced, &options, control)?;
        after.gram_determinant.clone_from(&before.gram_determinant);
        Ok(vec![record(name.into(), before), record(format!("{name}, reduced"), after)])
    }
}

impl Record {
    fn gram_determinant(&self) -> Option<Figure> {
        self.decimal_determinant.clone().map(Figure::Decimal).or(self
            .inspection
            .gram_determinant
            .clone()
            .map(Figure::Exact))
    }

    fn log2_gram_determinant(&self) -> f64 {
        2.0 * self.inspection.profile.iter().sum::<f64>()
    }

    fn into_object(self, form: Form) -> Object {
        // A float could not hold every size, and its rounding could spoil a bound.
        let decimal = |x: Magnitude| Value::Decimal(x.to_string());
        // Most readers would turn a number beyond the range of a double into 0 or infinity.
        let measure = |x: Magnitude| x.to_f64().map_or_else(|| decimal(x), Value::from);
        let condition = |x: Magnitude| if form == Form::Json { measure(x) } else { decimal(x) };
        let gram_determinant = self.gram_determinant();
        let (log2_gram_determinant, found) = (self.log2_gram_determinant(), self.inspection);
        Object::of("Inspection")
            .with("name", self.name)
            .with("rank", found.rank)
            .with("dimension", self.dimension)
            .with("gram_determinant", gram_determinant)
            .with("log2_gram_determinant", log2_gram_determinant)
            .with("determinant", decimal(found.determinant))
            .with("orthogonality_defect", measure(found.orthogonality_defect))
            .with("log2_orthogonality_defect", found.orthogonality_defect.log2())
            .with("root_hermite_factor", measure(found.root_hermite_factor))
            .with("slope", found.slope)
            .with("delta", condition(found.delta))
            .with("eta", condition(found.eta))
            .with("gaussian_heuristic", decimal(found.gaussian_heuristic))
            .with("lambda1_lower_bound", decimal(found.lambda1_lower_bound))
            .with("lambda1_upper_bound", decimal(found.lambda1_upper_bound))
            .with("minkowski_bound", decimal(found.minkowski_bound))
            .with("lengths", Value::from_iter(found.lengths.into_iter().map(decimal)))
            .with("profile", found.profile)
    }

    fn column(&self) -> Vec<(&'static str, String)> {
        let Self { name, dimension, inspection: found, .. } = self;
        let short = |x: Magnitude| format!("{x:.6}");
        let lengths = || found.lengths.iter().copied();
        vec![
            ("", name.clone()),
            ("rank", found.rank.to_string()),
            ("dimension", dimension.to_string()),
            ("determinant", short(found.determinant)),
            ("first length", short(found.lengths[0])),
            ("least length", short(lengths().fold(found.lengths[0], Magnitude::min))),
            ("greatest length", short(lengths().fold(found.lengths[0], Magnitude::max))),
            ("orthogonality defect", short(found.orthogonality_defect)),
            ("root Hermite factor", short(found.root_hermite_factor)),
            ("slope, bits per index", format!("{:.5}", found.slope)),
            ("best delta", short(found.delta)),
            ("best eta", short(found.eta)),
            ("lambda_1 is at least", short(found.lambda1_lower_bound)),
            ("lambda_1 is at most", short(found.lambda1_upper_bound)),
            ("Gaussian heuristic", short(found.gaussian_heuristic)),
        ]
    }
}
