//! `reducta curve`

mod code;
mod divisor;
mod evaluate;
mod info;
mod places;
mod riemann_roch;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use serde_json::{Value, json};

use crate::cli::context::Context;
use crate::cli::field::{self, FieldFlags};
use crate::cli::input::read_bytes;
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use crate::curve::{Curve, CurveError, Divisor, Place};

const DIVISORS: &str = "\
A divisor is 0, or a sum with integer coefficients of zeros(g), poles(g), div(g), canonical, place(p, g) (the \
one place where both p(t) and g(t, y) vanish) and any name that `reducta curve places` prints. @FILE reads it \
from a file.";

#[derive(Subcommand)]
pub enum Command {
    /// Find the genus, the constant field, the infinite places and the integral bases
    Info(info::Arguments),
    /// List the places of a degree, or those above a polynomial
    Places(places::Arguments),
    /// Find a basis of L(D), a reduced basis and the successive minima of a divisor D
    RiemannRoch(riemann_roch::Arguments),
    /// Write a divisor as a sum of places, and test it for being principal, equivalent or isometric
    Divisor(divisor::Arguments),
    /// Find the valuations and the values of a function at places
    Evaluate(evaluate::Arguments),
    /// Print the generator matrix of an algebraic-geometry code
    Code(code::Arguments),
}

impl Command {
    pub fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Info(arguments) => arguments.run(context),
            Self::Places(arguments) => arguments.run(context),
            Self::RiemannRoch(arguments) => arguments.run(context),
            Self::Divisor(arguments) => arguments.run(context),
            Self::Evaluate(arguments) => arguments.run(context),
            Self::Code(arguments) => arguments.run(context),
        }?;
        Ok(Status::Done)
    }
}

#[derive(Args)]
struct CurveFlags {
    /// A polynomial or an equation in t (or x) and y; `-` or nothing reads standard input
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    curve: Option<String>,
    /// Read the curve from FILE
    #[arg(long, value_name = "FILE", conflicts_with = "curve")]
    file: Option<PathBuf>,
    #[command(flatten)]
    field: FieldFlags,
    /// Other names for t and y, in that order; `y,t` swaps them
    #[arg(long, value_name = "T,Y", value_parser = two_names)]
    variables: Option<[String; 2]>,
}

fn two_names(text: &str) -> Result<[String; 2], &'static str> {
    let (t, y) = text.split_once(',').ok_or("expected two names and a comma between them")?;
    Ok([t, y].map(|name| name.trim().into()))
}

impl CurveFlags {
    fn read(&self, context: &Context) -> Outcome<Curve> {
        let field = self.field.field(context)?;
        let text = match self.curve.as_deref() {
            None | Some("-") => read_bytes(self.file.as_deref().unwrap_or(Path::new("-")), context)?,
            Some(text) => text.into(),
        };
        let curve = match &self.variables {
            Some([t, y]) => Curve::parse_in(text, [t, y], &field, &context.control),
            None => Curve::parse(text, &field, &context.control),
        };
        curve.map_err(about("the curve"))
    }
}

/// The divisor that a flag gives, as text or as `@FILE`.
fn read_divisor(curve: &Curve, flag: &str, text: &str, context: &Context) -> Outcome<Divisor> {
    let text = match text.strip_prefix('@') {
        Some(path) => read_bytes(Path::new(path), context)?,
        None => text.into(),
    };
    curve.divisor(text, &context.control).map_err(about(flag))
}

/// Says which text could not be read.
fn about(name: &str) -> impl Fn(CurveError) -> Failure {
    move |error| match error {
        CurveError::Unreadable(error) => Failure::new(format!("{name}, {error:#}")),
        error => error.into(),
    }
}

impl From<CurveError> for Failure {
    fn from(error: CurveError) -> Self {
        let advice = match &error {
            CurveError::Stopped(stop) => return (*stop).into(),
            CurveError::Inseparable { variables: [t, y] } => format!("give --variables {y},{t}"),
            CurveError::UnknownVariable(name) if name == "a" => {
                "`a` needs an extension, such as --field 9".into()
            }
            CurveError::UnknownVariable(_) => "name other variables with --variables".into(),
            _ => return Self::new(error),
        };
        Self::new(format!("{error}; {advice}"))
    }
}

/// Writes a result whose JSON form starts with the curve and its field.
fn write_result(
    curve: &Curve,
    context: &Context,
    json: impl FnOnce(&mut JsonObject) -> io::Result<()>,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Outcome<()> {
    let whole = |object: &mut JsonObject| {
        field::write_json(curve.field(), object)?;
        object.value("curve", curve.to_string())?;
        object.list("variables", &curve.variables())?;
        json(object)
    };
    context.write_result(whole, text)
}

fn write_list(out: &mut dyn Write, title: &str, items: impl IntoIterator<Item: Display>) -> io::Result<()> {
    writeln!(out, "{title}:")?;
    items.into_iter().try_for_each(|item| writeln!(out, "  {item}"))
}

fn place_json(place: &Place) -> Value {
    json!({"name": place.to_string(), "degree": place.degree(), "ramification": place.ramification()})
}

fn place_line(place: &Place) -> String {
    format!("{place}: degree {}, ramification {}", place.degree(), place.ramification())
}
