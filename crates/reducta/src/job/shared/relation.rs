//! What `relation` and `minpoly` share.

use std::io::{self, Write};

use reducta_diophantine::counts_as_exact;

use crate::diophantine::{RelationOptions, Scalar};
use crate::job::frame::{Session, request};
use crate::{Control, Natural};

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

/// What limits the precision of some numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Shortage {
    None,
    Decimals,
    Padic,
}

impl Shortage {
    pub fn of(numbers: &[Scalar], control: &Control) -> Self {
        if numbers.iter().any(|number| matches!(number, Scalar::Padic(_))) {
            Self::Padic
        } else if numbers.iter().all(|number| counts_as_exact(number, control)) {
            Self::None
        } else {
            Self::Decimals
        }
    }
}

impl CoefficientLimit {
    pub(crate) fn options(&self) -> RelationOptions {
        let mut options = RelationOptions::default();
        options.max_coefficient = self.max_coefficient.clone();
        options
    }

    /// Says what might help after a search that found nothing.
    pub(crate) fn explain_failure(&self, shortage: Shortage, lower_bound: &Natural, session: &mut Session) {
        match &self.max_coefficient {
            Some(max) if lower_bound > max => {}
            _ if shortage == Shortage::Padic => session.note("more p-adic digits take the search further"),
            _ if shortage == Shortage::Decimals => {
                session.note(
                    "a decimal is worth only its digits: give more, or write exact values as fractions",
                );
            }
            Some(_) => session.note("the proof does not reach --max-coefficient"),
            None => session.note("--max-coefficient takes the search further"),
        }
    }
}

/// What is proved of any `what`.
pub fn write_bound(out: &mut dyn Write, what: &str, bound: &Natural) -> io::Result<()> {
    let mut bound = bound.to_string();
    if bound.len() > MAX_BOUND_DIGITS {
        bound = format!("{}.{}e{}", &bound[..1], &bound[1..3], bound.len() - 1);
    }
    writeln!(out, "proved: any {what} has a coefficient of at least {bound} in absolute value")
}
