//! `minpoly`

use std::io::{self, Write};

use reducta_text::polynomial::integer_polynomial_text;

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, request};
use super::input::RealsInput;
use super::relation::FROM_FILE;
use super::shared::{CoefficientLimit, Shortage, write_bound};
use crate::Control;
use crate::diophantine::{PolynomialSearch, minimal_polynomial_of};

request! {
    /// Finds the irreducible polynomial of which a number is a root, or proves that none is small.
    pub struct Minpoly {
        /// A decimal, a fraction, or an expression such as pi, log(2), sqrt(2)+I or 3+7+O(7^2)
        #[with(positional, value("X"), or_file(FROM_FILE))]
        pub number: RealsInput,
        /// The greatest degree
        #[with(value("D"))]
        pub degree: usize = 32,
        ..
        /// How far to search
        pub limit: CoefficientLimit,
    }
}

impl Job for Minpoly {
    type Record = PolynomialSearch;

    const HEADING: Heading = Heading::new(
        "minpoly",
        "Find the irreducible polynomial of which a real, complex or p-adic number is a root, or prove that none is small",
        &["Example:\n  reducta minpoly 3.14626436994197234232 --degree 4"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<PolynomialSearch> {
        let numbers = self.number.read_scalars("number", session)?;
        let [number] = &numbers[..] else {
            return Err(Error::input(format!("expected one number, found {}", numbers.len())));
        };
        let search = minimal_polynomial_of(number, self.degree, &self.limit.options(), control)?;
        session.answer(search.polynomial.is_some());
        match (&search.polynomial, &search.residual) {
            (None, _) => self.explain_failure(Shortage::of(&numbers, control), &search, session),
            (Some(_), Some(residual)) if !search.proved => {
                session.note(format!("residual: at most {residual:e} (numerical evidence, not a proof)"));
            }
            _ => {}
        }
        Ok(search)
    }

    fn to_object(&self, search: PolynomialSearch, form: Form) -> Object {
        let (found, text) = (search.polynomial, |found: &Vec<_>| integer_polynomial_text(found, "x"));
        let proved = found.as_ref().map(|_| search.proved);
        Object::of("MinimalPolynomial")
            .with("polynomial", found.as_ref().map(text))
            .with("degree", found.as_ref().map(|found| found.len() - 1))
            .with_some("coefficients", found.filter(|_| form == Form::Values))
            .with("residual", search.residual.map(|residual| form.bound(&residual)))
            .with("proved", proved)
            .with("candidate", search.candidate.as_ref().map(text))
            .with("lower_bound", search.lower_bound)
    }

    fn write_text(&self, search: &PolynomialSearch, out: &mut dyn Write) -> io::Result<()> {
        match &search.polynomial {
            Some(found) => writeln!(out, "{}", integer_polynomial_text(found, "x")),
            None => {
                writeln!(out, "no polynomial found")?;
                write_bound(
                    out,
                    &format!("polynomial of degree at most {}", self.degree),
                    &search.lower_bound,
                )
            }
        }
    }
}

impl Minpoly {
    fn explain_failure(&self, shortage: Shortage, search: &PolynomialSearch, session: &mut Session) {
        if let Some(candidate) = &search.candidate {
            let candidate = integer_polynomial_text(candidate, "x");
            session.note(format!(
                "{candidate} fits, but is unconfirmed: with so few digits it may be an accident"
            ));
        }
        // The default bound is so high that a greater degree is the likelier cure.
        if shortage == Shortage::None && self.limit.max_coefficient.is_none() {
            session.note(format!(
                "the degree may be above {}; a greater --degree takes the search further",
                self.degree
            ));
        } else {
            self.limit.explain_failure(shortage, &search.lower_bound, session);
        }
    }
}
