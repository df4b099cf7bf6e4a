//! `check`

use std::io::{self, Write};

use reducta_lattice::isometry;

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::{Lattice, LatticeInput, MatrixInput};
use super::shared::Conditions;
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
    }
}

/// The faults that [`Check`] finds, each of them proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// Why the basis is not reduced.
    pub violation: Option<Violation>,
    /// How its lattice differs from the one that it was checked against.
    pub difference: Option<Difference>,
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
        let parameters = self.conditions.parameters()?;
        if self.lattice.rows.is_standard_input()
            && self.against.as_ref().is_some_and(MatrixInput::is_standard_input)
        {
            return Err(Error::input("only one of FILE and --against can be standard input"));
        }
        let lattice = self.lattice.read(session)?;
        let difference = match &self.against {
            Some(other) => {
                compare(&lattice, &self.lattice.read_other(other, session)?, &parameters, control)?
            }
            None => None,
        };
        let violation = with_entries!(&*lattice.matrix, |rows| match lattice.is_gram {
            true => first_violation_gram(rows, &parameters, control),
            false => first_violation(rows, &parameters, control),
        })?;
        session.answer(violation.is_none() && difference.is_none());
        Ok(Record { violation, difference, parameters })
    }

    fn to_object(&self, Record { violation, difference, .. }: Record, _: Form) -> Object {
        Object::of("Verdict")
            .with("reduced", violation.is_none())
            .with("violation", violation.as_ref().map(violation_object))
            .with("same_lattice", self.against.as_ref().map(|_| difference.is_none()))
            .with("difference", difference.map(Value::text))
    }

    fn write_text(
        &self,
        Record { violation, difference, parameters }: &Record,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match violation {
            None => writeln!(out, "reduced for delta = {}, eta = {}", parameters.delta(), parameters.eta())?,
            Some(violation) => writeln!(out, "not reduced: {violation}")?,
        }
        match difference {
            None if self.against.is_none() => Ok(()),
            None => writeln!(out, "same lattice"),
            Some(difference) => writeln!(out, "different lattices: {difference}"),
        }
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
