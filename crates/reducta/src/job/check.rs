//! `check`

use std::io::{self, Write};

use reducta_lattice::isometry;

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::{AnyLattice, Lattice, LatticeInput, MatrixInput, RealOptions, Spelling};
use super::shared::{Conditions, doubt_word, give_up, note_doubt};
use crate::real::{Doubt, RealVerdict};
use crate::{
    Control, Difference, Entry, LatticeError, LllParameters, Matrix, NumberMatrix, Violation,
    first_violation, first_violation_gram, lattice_difference, with_entries,
};

const EXAMPLES: &str = "\
Examples:
  echo '[[1 32] [40 1]]' | reducta check --delta 3/4
  reducta gen qary 20 97 -o basis.txt && reducta lll basis.txt | reducta check --against basis.txt";

request! {
    /// Proves or refutes that a basis is reduced, and that it spans a given lattice.
    pub struct Check {
        /// Also check that FILE and INPUT span the same lattice; for Gram matrices, that they are isometric
        #[with(value("INPUT"))]
        pub against: Option<MatrixInput>,
        ..
        /// δ and η
        pub conditions: Conditions,
        /// The basis, and how to take both matrices
        pub lattice: LatticeInput,
        /// How to take decimals, and how to print real numbers
        pub reals: RealOptions,
    }
}

/// The faults that [`Check`] finds, each of them proved unless there is a `doubt`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// Why the basis is not reduced.
    pub violation: Option<Violation>,
    /// How its lattice differs from the one that it was checked against.
    pub difference: Option<Difference>,
    /// For real vectors, the first one, from 0, with a condition that could be neither proved nor refuted.
    pub undecided: Option<usize>,
    /// Why that condition, or else the comparison of the lattices, is not proved.
    pub doubt: Option<Doubt>,
    parameters: LllParameters,
}

impl Job for Check {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "check",
        "Prove or refute that a basis is reduced, and that it spans a given lattice",
        &[EXAMPLES],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let parameters =
            LllParameters::for_checking(self.conditions.delta.clone(), self.conditions.eta.clone())?;
        if self.lattice.rows.is_standard_input()
            && self.against.as_ref().is_some_and(MatrixInput::is_standard_input)
        {
            return Err(Error::input("only one of FILE and --against can be standard input"));
        }
        let lattice = self.lattice.read_any(&self.reals, session)?;
        let other = self
            .against
            .as_ref()
            .map(|other| self.lattice.read_any_other(other, &self.reals, false, session));
        let (lattice, difference) = match (lattice, other.transpose()?.map(|(other, _)| other)) {
            (AnyLattice::Exact(lattice, _), None) => (lattice, None),
            (AnyLattice::Exact(lattice, _), Some(AnyLattice::Exact(other, _))) => {
                // No reduction is asked to reach δ = 1.
                let difference =
                    compare(&lattice, &other, &self.conditions.parameters().unwrap_or_default(), control)?;
                (lattice, difference)
            }
            (lattice, other) => return self.solve_real(lattice, other, parameters, session, control),
        };
        let violation = with_entries!(&*lattice.matrix, |rows| match lattice.is_gram {
            true => first_violation_gram(rows, &parameters, control),
            false => first_violation(rows, &parameters, control),
        })?;
        session.answer(violation.is_none() && difference.is_none());
        Ok(Record { violation, difference, undecided: None, doubt: None, parameters })
    }

    fn to_object(&self, Record { violation, difference, undecided, doubt, .. }: Record, _: Form) -> Object {
        Object::of("Verdict")
            .with("reduced", undecided.is_none().then_some(violation.is_none()))
            .with("violation", violation.as_ref().map(violation_object))
            .with("same_lattice", self.against.as_ref().map(|_| difference.is_none()))
            .with("difference", difference.map(Value::text))
            .with_some("proved", doubt.map(|_| false))
            .with_some("doubt", doubt.map(doubt_word))
    }

    fn write_text(
        &self,
        Record { violation, difference, undecided, parameters, .. }: &Record,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match (violation, undecided) {
            (None, Some(row)) => {
                writeln!(out, "undecided at row {}: no condition is proved to fail", row + 1)?
            }
            (None, None) => {
                writeln!(out, "reduced for delta = {}, eta = {}", parameters.delta(), parameters.eta())?
            }
            (Some(violation), _) => writeln!(out, "not reduced: {violation}")?,
        }
        match difference {
            None if self.against.is_none() => Ok(()),
            None => writeln!(out, "same lattice"),
            Some(difference) => writeln!(out, "different lattices: {difference}"),
        }
    }
}

impl Check {
    fn solve_real(
        &self,
        lattice: AnyLattice,
        other: Option<AnyLattice>,
        parameters: LllParameters,
        session: &mut Session,
        control: &Control,
    ) -> Outcome<Record> {
        let is_rounded = |lattice: &AnyLattice| matches!(lattice, AnyLattice::Exact(_, spelling) if *spelling != Spelling::Exact);
        let has_decimals = is_rounded(&lattice) || other.as_ref().is_some_and(is_rounded);
        let lattice = self.reals.widen(lattice, session)?;
        let (difference, doubt) = match other {
            Some(other) => lattice.difference(&self.reals.widen(other, session)?, control)?,
            None => (None, None),
        };
        let mut record = Record { violation: None, difference, undecided: None, doubt, parameters };
        match lattice.check(&record.parameters, control)? {
            RealVerdict::Violated(violation) => record.violation = Some(violation),
            RealVerdict::Undecided { row, doubt, .. } => {
                (record.undecided, record.doubt) = (Some(row), Some(doubt))
            }
            _ => {}
        }
        let is_no = record.violation.is_some() || record.difference.is_some() && doubt.is_none();
        match record.doubt {
            Some(doubt) if !is_no && (record.undecided.is_some() || record.difference.is_some()) => {
                give_up(format!("the check is undecided: {doubt}"), session);
            }
            doubt => {
                session.answer(!is_no);
                note_doubt(doubt, session);
            }
        }
        if has_decimals && record.difference.is_some() {
            session.note("the decimals are taken as exact; if they are rounded, give --inexact");
        }
        Ok(record)
    }
}

/// Compares in integers, unless either has a fraction.
fn compare(
    left: &Lattice,
    right: &Lattice,
    parameters: &LllParameters,
    control: &Control,
) -> Outcome<Option<Difference>> {
    if left.is_gram != right.is_gram {
        let error = Error::input("one matrix is a Gram matrix, and the other is taken as vectors");
        return Err(error.advise("give --gram if both are Gram matrices"));
    }
    let forms = left.is_gram.then_some(parameters);
    Ok(match (&*left.matrix, &*right.matrix) {
        (NumberMatrix::Integers(left), NumberMatrix::Integers(right)) => {
            difference(left, right, forms, control)
        }
        (left, right) => {
            difference(&left.clone().into_rationals(), &right.clone().into_rationals(), forms, control)
        }
    }?)
}

/// Gram matrices come with the parameters for which one may be the other's reduction, which is quick to see.
fn difference<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    forms: Option<&LllParameters>,
    control: &Control,
) -> Result<Option<Difference>, LatticeError> {
    match forms {
        Some(parameters) => isometry(left, right, parameters, control).map(Result::err),
        None => lattice_difference(left, right, control),
    }
}

/// Rows are counted from 1, as in the message.
fn violation_object(violation: &Violation) -> Object {
    let of_row = |kind: &str, row: usize| Object::plain().with("kind", kind).with("row", row + 1);
    let object = match *violation {
        Violation::Dependent { row } => of_row("dependent", row),
        Violation::Size { row, earlier_row, mu } => {
            of_row("size", row).with("earlier_row", earlier_row + 1).with("mu", mu.is_finite().then_some(mu))
        }
        Violation::Lovasz { row, delta } => {
            of_row("lovasz", row).with("delta", delta.is_finite().then_some(delta))
        }
        _ => unreachable!("the jobs are built with their algorithms"),
    };
    object.with("message", Value::text(violation)).sorted()
}
