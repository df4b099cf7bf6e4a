//! `curve`: the function field of a plane curve.

mod code;
mod divisor;
mod evaluate;
mod info;
mod places;
mod riemann_roch;

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, Write};

pub use code::{Code, CodeRecord};
pub use divisor::{Divisor, DivisorRecord};
pub use evaluate::{Evaluate, EvaluateRecord, PlaceValue};
pub use info::{Info, InfoRecord};
pub use places::{Places, PlacesRecord};
pub use riemann_roch::{RiemannRoch, RiemannRochRecord};

use super::frame::{Error, Form, Heading, Object, Outcome, Session, Value, request};
use super::input::{DivisorInput, FieldInput, TextInput, field_members};
use crate::Control;
use crate::curve::{self, Curve, CurveError, Place, Space};

pub(super) const GROUP: Heading = Heading::new(
    "curve",
    "Find the genus, the places, the Riemann-Roch spaces and the codes of a plane curve",
    &["Example:\n  reducta curve info 'y^2 = t^5 + 1' --field 7"],
);

const DIVISORS: &str = "\
A divisor is 0, or a sum with integer coefficients of zeros(g), poles(g), div(g), canonical, place(p, g) (the \
one place where both p(t) and g(t, y) vanish) and any name that `reducta curve places` prints. @FILE reads it \
from a file.";

request! {
    /// A plane curve. One over Q in the usual variables comes from whatever gives a [`TextInput`].
    pub struct CurveInput {
        /// A polynomial or an equation in t (or x) and y; `-` or nothing reads standard input
        #[with(positional, value("EXPR"), or_file("Read the curve from FILE"))]
        pub curve: TextInput,
        /// Other names for t and y, in that order; `y,t` swaps them
        #[with(value("T,Y"))]
        pub variables: Option<Vec<String>>,
        ..
        /// The field of constants
        pub field: FieldInput,
    }
}

impl<T: Into<TextInput>> From<T> for CurveInput {
    fn from(curve: T) -> Self {
        Self::default().with_curve(Into::<TextInput>::into(curve))
    }
}

impl CurveInput {
    fn read(&self, session: &mut Session, control: &Control) -> Outcome<Curve> {
        let variables = match self.variables.as_deref() {
            Some([t, y]) => Some([t.trim(), y.trim()]),
            Some(_) => return Err(Error::input("--variables takes two names and a comma between them")),
            None => None,
        };
        let field = self.field.read(session, control)?;
        let advice = match session.form() {
            Form::Values => "name others in --variables",
            _ => "name other variables with --variables",
        };
        let mut notes = Vec::new();
        let curve = self.curve.parse(Some("the curve"), session, |text| {
            curve::read::curve(text, variables, &field, &mut notes, control).map_err(|error| match &error {
                CurveError::UnknownVariable(name) if name == "z" => {
                    Error::from(error).advise(format!("{advice}, or set z = 1 in a projective curve"))
                }
                CurveError::UnknownVariable(name) if name != "a" => Error::from(error).advise(advice),
                _ => error.into(),
            })
        });
        self.curve.pass_on(&notes, session);
        curve
    }
}

fn read_parts(
    curve: &Curve,
    flag: &str,
    input: &DivisorInput,
    session: &mut Session,
) -> Outcome<Vec<curve::Divisor>> {
    let control = session.control();
    input.0.iter().map(|part| part.parse(Some(flag), session, |text| curve.divisor(text, &control))).collect()
}

/// The divisor that `flag` gives. Python adds up the parts of a list itself.
fn read_divisor(
    curve: &Curve,
    flag: &str,
    input: &DivisorInput,
    session: &mut Session,
) -> Outcome<curve::Divisor> {
    let whole = <[_; 1]>::try_from(read_parts(curve, flag, input, session)?);
    whole.map(|[divisor]| divisor).map_err(|_| Error::input(format!("{flag} takes one divisor")))
}

/// The places of each part in turn, and each place once.
fn read_places(curve: &Curve, input: &DivisorInput, session: &mut Session) -> Outcome<Vec<Place>> {
    let parts = read_parts(curve, "--at", input, session)?;
    let (places, mut names) =
        (parts.iter().flat_map(|part| part.terms()).map(|(place, _)| place), HashSet::new());
    Ok(places.filter(|place| parts.len() == 1 || names.insert(place.to_string())).collect())
}

/// The places of a degree. `advice` says what to do where they cannot be listed.
fn places_of_degree(curve: &Curve, degree: usize, advice: &str, control: &Control) -> Outcome<Vec<Place>> {
    curve.places_of_degree(degree, control).map_err(|error| match error {
        CurveError::InfiniteField | CurveError::TooManyPlaces => Error::from(error).advise(advice),
        error => error.into(),
    })
}

/// An object that starts with the curve and its field.
fn curve_object(class: &'static str, curve: &Curve) -> Object {
    Object::of(class)
        .and(field_members(curve.field()))
        .with("curve", Value::text(curve))
        .with("variables", Value::texts(curve.variables()))
}

/// A place, with the name that a divisor may call it by.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedPlace {
    /// The place.
    pub place: Place,
    /// What it displays as.
    pub name: String,
}

impl NamedPlace {
    fn new(place: Place) -> Self {
        Self { name: place.to_string(), place }
    }

    fn into_object(self, class: &'static str) -> Object {
        let Self { place, name } = self;
        Object::of(class)
            .with("degree", place.degree())
            .with("name", name)
            .with("ramification", place.ramification())
    }

    fn line(&self) -> String {
        format!("{}: degree {}, ramification {}", self.name, self.place.degree(), self.place.ramification())
    }
}

/// Naming many places takes long, so it can be stopped.
fn name_places(places: Vec<Place>, control: &Control) -> Outcome<Vec<NamedPlace>> {
    places.into_iter().map(|place| Ok(control.check().map(|()| NamedPlace::new(place))?)).collect()
}

/// The functions of a basis, each written out in full.
fn basis_value(space: Space, control: Control) -> Value {
    Value::lazy(move |consume| {
        for function in space.basis() {
            control.check()?;
            if !consume(Value::text(function)) {
                break;
            }
        }
        Ok(())
    })
}

fn write_list(out: &mut dyn Write, title: &str, items: impl IntoIterator<Item: Display>) -> io::Result<()> {
    writeln!(out, "{title}:")?;
    items.into_iter().try_for_each(|item| writeln!(out, "  {item}"))
}
