//! What `relation` and `minpoly` share.

use std::io::{self, Write};

use crate::Natural;
use crate::diophantine::RelationOptions;
use crate::job::frame::{Session, request};

/// A longer bound is printed as a power of ten.
const MAX_BOUND_DIGITS: usize = 12;

request! {
    /// How far a search for a relation goes.
    pub struct CoefficientLimit {
        /// The greatest coefficient [default: what the decimals allow, or about 10^100 for exact numbers]
        #[with(value("H"))]
        pub max_coefficient: Option<Natural>,
    }
}

impl CoefficientLimit {
    pub(crate) fn options(&self) -> RelationOptions {
        let mut options = RelationOptions::default();
        options.max_coefficient = self.max_coefficient.clone();
        options
    }

    /// Says what might help after a search that found nothing.
    pub(crate) fn explain_failure(&self, are_exact: bool, lower_bound: &Natural, session: &mut Session) {
        match &self.max_coefficient {
            Some(max) if lower_bound > max => {}
            _ if !are_exact => {
                session.note(
                    "a decimal is worth only its digits: give more, or write exact values as fractions",
                );
            }
            Some(_) => session.note("the proof does not reach --max-coefficient"),
            None => session.note("--max-coefficient takes the search further"),
        }
    }
}

/// The answer no, with what is proved.
pub fn write_bound(out: &mut dyn Write, what: &str, condition: &str, bound: &Natural) -> io::Result<()> {
    let mut bound = bound.to_string();
    if bound.len() > MAX_BOUND_DIGITS {
        bound = format!("{}.{}e{}", &bound[..1], &bound[1..3], bound.len() - 1);
    }
    writeln!(out, "no {what} found")?;
    writeln!(out, "proved: any {what}{condition} has a coefficient of at least {bound} in absolute value")
}
