//! `relation`

use std::io::{self, Write};

use reducta_diophantine::counts_as_exact;

use super::frame::{Form, Heading, Job, Object, Outcome, Session, request};
use super::input::RealsInput;
use super::shared::{CoefficientLimit, joined, write_bound};
use crate::Control;
use crate::diophantine::{RelationSearch, relation};

pub(super) const FROM_FILE: &str =
    "Read from FILE instead, one number a line or with commas between; the default is standard input";

request! {
    /// Finds an integer relation between real numbers, or proves that none is small.
    pub struct Relation {
        /// A decimal, a fraction, or an expression such as pi, log(2) or sqrt(2)+3^(1/3)
        #[with(positional, value("X"), or_file(FROM_FILE))]
        pub numbers: RealsInput,
        ..
        /// How far to search
        pub limit: CoefficientLimit,
    }
}

impl Job for Relation {
    type Record = RelationSearch;

    const HEADING: Heading = Heading::new(
        "relation",
        "Find an integer relation between real numbers, or prove that none is small",
        &["Example:\n  reducta relation pi 'atan(1/5)' 'atan(1/239)'"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<RelationSearch> {
        let numbers = self.numbers.read("numbers", session)?;
        let search = relation(&numbers, &self.limit.options(), control)?;
        session.answer(search.relation.is_some());
        if search.relation.is_none() {
            let are_exact = numbers.iter().all(|number| counts_as_exact(number, control));
            self.limit.explain_failure(are_exact, &search.lower_bound, session);
        }
        Ok(search)
    }

    fn to_object(&self, search: RelationSearch, form: Form) -> Object {
        let found = search.relation.as_ref();
        Object::of("Relation")
            .with("relation", found.map(|found| found.coefficients.clone()))
            .with("residual", found.map(|found| form.bound(&found.residual)))
            .with("proved", found.map(|found| found.proved))
            .with("lower_bound", search.lower_bound)
    }

    fn write_text(&self, search: &RelationSearch, out: &mut dyn Write) -> io::Result<()> {
        let Some(found) = &search.relation else {
            return write_bound(out, "relation", "", &search.lower_bound);
        };
        writeln!(out, "relation: {}", joined(&found.coefficients, " "))?;
        if found.proved {
            writeln!(out, "residual: 0 (proved)")
        } else {
            writeln!(out, "residual: at most {:e} (numerical evidence, not a proof)", found.residual)
        }
    }
}
