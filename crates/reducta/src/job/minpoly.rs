//! `minpoly`

use std::io::{self, Write};

use reducta_text::polynomial::integer_polynomial_text;

use super::frame::{Error, Form, Heading, Job, Object, Outcome, Session, request};
use super::input::RealsInput;
use super::relation::FROM_FILE;
use super::shared::{CoefficientLimit, write_bound};
use crate::Control;
use crate::diophantine::{PolynomialSearch, minimal_polynomial};

request! {
    /// Finds the irreducible polynomial of which a real number is a root, or proves that none is small.
    pub struct Minpoly {
        /// A decimal, a fraction, or an expression such as pi, log(2) or sqrt(2)+3^(1/3)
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
        "Find the irreducible polynomial of which a real number is a root, or prove that none is small",
        &["Example:\n  reducta minpoly 3.14626436994197234232 --degree 4"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<PolynomialSearch> {
        let numbers = self.number.read("number", session)?;
        let [number] = &numbers[..] else {
            return Err(Error::input(format!("expected one number, found {}", numbers.len())));
        };
        let search = minimal_polynomial(number, self.degree, &self.limit.options(), control)?;
        session.answer(search.polynomial.is_some());
        if search.polynomial.is_none() {
            self.limit.explain_failure(&numbers, &search.lower_bound, session);
        }
        Ok(search)
    }

    fn to_object(&self, search: PolynomialSearch, form: Form) -> Object {
        let found = search.polynomial;
        Object::of("MinimalPolynomial")
            .with("polynomial", found.as_ref().map(|found| integer_polynomial_text(found, "x")))
            .with("degree", found.as_ref().map(|found| found.len() - 1))
            .with_some("coefficients", found.filter(|_| form == Form::Values))
            .with("lower_bound", search.lower_bound)
    }

    fn write_text(&self, search: &PolynomialSearch, out: &mut dyn Write) -> io::Result<()> {
        match &search.polynomial {
            Some(found) => writeln!(out, "{}", integer_polynomial_text(found, "x")),
            None => write_bound(
                out,
                "polynomial",
                &format!(" of degree at most {}", self.degree),
                &search.lower_bound,
            ),
        }
    }
}
