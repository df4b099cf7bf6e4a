//! `reducta factor`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use reducta_text::expression::Source;
use reducta_text::polynomial::doubt_about_variable;
use serde_json::{Value, json};

use crate::Natural;
use crate::algebra::{Field, Polynomial};
use crate::cli::context::Context;
use crate::cli::field::{self, FieldFlags};
use crate::cli::flags::natural;
use crate::cli::input::{bad_text, read_bytes};
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::trace::factoring::factor_described;
use crate::cli::trace::{self, Notation, Traced};
use crate::factor::{FactorError, FactorOptions, Factorization, Method, factor};

const EXAMPLES: &str = "Examples:
  reducta factor 'x^4 + 4'
  reducta factor 'x^8 - x' --field 2
  reducta factor 'x^3+5x^2+2x+6' --prime 3 --trace
  reducta gen swinnerton-dyer 7 | reducta factor --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A polynomial in one variable, or its coefficients from the constant term up, as [6, 2, 5, 1];
    /// `-` or nothing reads standard input
    #[arg(value_name = "EXPR", allow_hyphen_values = true, value_parser = not_a_flag)]
    expression: Option<String>,
    /// Read the polynomial from FILE
    #[arg(long, value_name = "FILE", conflicts_with = "expression")]
    file: Option<PathBuf>,
    #[command(flatten)]
    field: FieldFlags,
    /// Over Q, how the factors modulo a prime are recombined; all give the same answer
    #[arg(long, default_value = "auto", ignore_case = true)]
    method: MethodName,
    /// Over Q, the prime to work modulo
    #[arg(long, value_name = "P", value_parser = natural, allow_negative_numbers = true)]
    prime: Option<Natural>,
    /// Print each step before the result
    #[arg(long)]
    trace: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Shortcuts where the polynomial has a shape, and then the fastest method
    Auto,
    /// Subsets by rising size, which can take exponential time
    Zassenhaus,
    /// The polynomial-time method of 1982
    Lll,
    /// A knapsack of logarithmic derivatives
    VanHoeij,
}

/// An expression may start with a minus sign, so `--name` or `-j2` would pass for one.
fn not_a_flag(text: &str) -> Result<String, &'static str> {
    let threads = text.strip_prefix("-j").or(text.strip_prefix("-qj"));
    if text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic)) {
        Err("there is no such flag")
    } else if threads.is_some_and(|count| count.trim_start_matches('=').parse::<u32>().is_ok()) {
        Err("for the number of threads, put a space after -j")
    } else {
        Ok(text.into())
    }
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let mut options = FactorOptions::default();
        options.prime.clone_from(&self.prime);
        options.method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Zassenhaus => Method::Zassenhaus,
            MethodName::Lll => Method::Lll,
            MethodName::VanHoeij => Method::VanHoeij,
        };
        let field = self.field.field(context)?;
        if field.is_finite() && (options.method != Method::Auto || options.prime.is_some()) {
            return Err(Failure::new(format!(
                "--method and --prime are for factoring over Q, not over {field}"
            )));
        }
        let f = self.read(&field, context)?;
        if f.is_zero() {
            return Err(Failure::new(format!(
                "the polynomial is zero over {field}, so it has no factorisation"
            )));
        }
        if self.trace {
            let introduction = |out: &mut dyn Write, _| writeln!(out, "Factoring {f} over {field}");
            trace::run(context, Some(Notation::Text), &introduction, |trace, control| {
                let found = factor_described(&f, &options, control, &mut |step| trace.step(&step))?;
                Ok(Answer { found, field: &field })
            })?;
        } else {
            let answer = Answer { found: factor(&f, &options, &context.control)?, field: &field };
            context.write_result(|object| answer.write_json(object), |out| answer.write_text(out, None))?;
        }
        Ok(Status::Done)
    }

    fn read(&self, field: &Field, context: &Context) -> Outcome<Polynomial> {
        let parse = |bytes: &[u8], name: &Path| -> Outcome<Polynomial> {
            let read = Source::from_bytes(bytes).and_then(|source| Polynomial::read(&source, field));
            let (f, is_list) = read.map_err(|error| bad_text(name, &error))?;
            if is_list && bytes.iter().any(|byte| b"[{,".contains(byte)) {
                context.note("the coefficients are taken from the constant term up");
            }
            if let Some(doubt) = doubt_about_variable(f.variable()) {
                context.note(doubt);
            }
            Ok(f)
        };
        let Some(text) = self.expression.as_deref().filter(|text| *text != "-") else {
            let path = self.file.as_deref().unwrap_or(Path::new("-"));
            return parse(&read_bytes(path, context)?, path);
        };
        let result = parse(text.as_bytes(), Path::new("the polynomial"));
        if Path::new(text).is_file() {
            if result.is_err() {
                return Err(Failure::new(format!("to read the file {text}, give --file {text}")));
            }
            context.note(format!("{text} is taken as a polynomial; to read the file, give --file"));
        }
        result
    }
}

impl From<FactorError> for Failure {
    fn from(error: FactorError) -> Self {
        match error {
            FactorError::Stopped(stop) => stop.into(),
            FactorError::DividesLeading(_) | FactorError::DividesDiscriminant(_) => {
                Self::new(format!("{error}; give another --prime, or none"))
            }
            _ => Self::new(error),
        }
    }
}

struct Answer<'a> {
    found: Factorization,
    field: &'a Field,
}

impl Traced for Answer<'_> {
    fn write_json(&self, object: &mut JsonObject) -> io::Result<()> {
        let factors = (self.found.factors.iter())
            .map(|factor| json!({"polynomial": factor.polynomial.to_string(), "multiplicity": factor.multiplicity}));
        object.value("unit", self.found.unit.to_string())?;
        object.value("factors", Value::from_iter(factors))?;
        field::write_json(self.field, object)
    }

    fn write_text(&self, out: &mut dyn Write, _: Option<Notation>) -> io::Result<()> {
        writeln!(out, "{}", self.found)
    }
}
