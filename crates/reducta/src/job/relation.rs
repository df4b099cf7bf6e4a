//! `relation`

use std::io::{self, Write};

use super::frame::{Form, Heading, Job, Object, Outcome, Session, Value, request};
use super::input::RealsInput;
use super::shared::{CoefficientLimit, Shortage, joined, write_bound};
use crate::diophantine::{self, all_relations, relation_among};
use crate::{Control, Natural};

pub(super) const FROM_FILE: &str =
    "Read from FILE instead, one number a line or with commas between; the default is standard input";

request! {
    /// Finds an integer relation between real, complex or p-adic numbers, or proves that none is small.
    pub struct Relation {
        /// A decimal, a fraction, or an expression such as pi, log(2), sqrt(2)+I or 3+7+O(7^2)
        #[with(positional, value("X"), or_file(FROM_FILE))]
        pub numbers: RealsInput,
        /// Find a reduced basis of all the relations
        pub all: bool,
        ..
        /// How far to search
        pub limit: CoefficientLimit,
    }
}

/// What [`Relation`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The relation if there is one, or with `all` a basis of them.
    pub relations: Vec<diophantine::Relation>,
    /// It is proved that every relation has a coefficient of at least this absolute value.
    pub lower_bound: Natural,
    /// With `all`, such a bound for the relations that are no combination of those found.
    pub others_lower_bound: Option<Natural>,
}

impl Job for Relation {
    type Record = Record;

    const HEADING: Heading = Heading::new(
        "relation",
        "Find an integer relation between real, complex or p-adic numbers, or prove that none is small",
        &[
            "Examples:\n  reducta relation pi 'atan(1/5)' 'atan(1/239)'\n  reducta relation --all 'log(2)' 'log(3)' 'log(6)' 'log(12)'",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Record> {
        let (numbers, options) = (self.numbers.read_scalars("numbers", session)?, self.limit.options());
        let record = if self.all {
            let found = all_relations(&numbers, &options, control)?;
            Record {
                relations: found.relations,
                lower_bound: found.lower_bound,
                others_lower_bound: Some(found.others_lower_bound),
            }
        } else {
            let found = relation_among(&numbers, &options, control)?;
            Record {
                relations: Vec::from_iter(found.relation),
                lower_bound: found.lower_bound,
                others_lower_bound: None,
            }
        };
        session.answer(!record.relations.is_empty());
        if record.relations.is_empty() {
            self.limit.explain_failure(Shortage::of(&numbers, control), &record.lower_bound, session);
        }
        Ok(record)
    }

    fn to_object(&self, record: Record, form: Form) -> Object {
        let coefficients = || record.relations.iter().map(|found| found.coefficients.clone());
        Object::of("Relation")
            .with("relation", coefficients().next())
            .with_some("relations", self.all.then(|| Value::from_iter(coefficients())))
            .with("residual", record.residual().map(|residual| form.bound(residual)))
            .with("proved", record.residual().map(|_| record.is_proved()))
            .with("lower_bound", record.lower_bound)
            .with_some("others_lower_bound", record.others_lower_bound)
    }

    fn write_text(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let Some(residual) = record.residual() else {
            writeln!(out, "no relation found")?;
            return write_bound(out, "relation", &record.lower_bound);
        };
        record
            .relations
            .iter()
            .try_for_each(|found| writeln!(out, "relation: {}", joined(&found.coefficients, " ")))?;
        if record.is_proved() {
            writeln!(out, "residual: 0 (proved)")
        } else {
            writeln!(out, "residual: at most {residual:e} (numerical evidence, not a proof)")
        }?;
        record
            .others_lower_bound
            .iter()
            .try_for_each(|bound| write_bound(out, "relation outside their span", bound))
    }
}

impl Record {
    /// The greatest, if there is a relation.
    fn residual(&self) -> Option<&diophantine::Decimal> {
        self.relations.iter().map(|found| &found.residual).max_by_key(|residual| residual.to_rational())
    }

    fn is_proved(&self) -> bool {
        self.relations.iter().all(|found| found.proved)
    }
}
