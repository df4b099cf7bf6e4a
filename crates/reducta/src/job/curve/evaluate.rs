//! `curve evaluate`

use std::io::{self, Write};

use super::{CurveInput, DIVISORS, NamedPlace, curve_object, read_places};
use crate::Control;
use crate::algebra::Polynomial;
use crate::curve::{Curve, CurveError, Function, Place};
use crate::job::frame::{Form, Heading, Job, Object, Outcome, Session, Value, request};
use crate::job::input::{DivisorInput, TextInput};

request! {
    /// Finds the valuations and the values of a function at places.
    pub struct Evaluate {
        /// A rational function of t and y
        #[with(value("EXPR"), required)]
        pub function: TextInput,
        /// A place, or a divisor for each place of its support
        #[with(value("EXPR"), required)]
        pub at: DivisorInput,
        ..
        /// The curve
        pub curve: CurveInput,
    }
}

/// What [`Evaluate`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvaluateRecord {
    /// The function.
    pub function: Function,
    /// What it is at each place.
    pub places: Vec<PlaceValue>,
    curve: Curve,
}

/// A function at a place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlaceValue {
    /// The place.
    pub place: Place,
    /// The order of the function there, unless the function is zero.
    pub valuation: Option<i64>,
    /// Its value in the residue field, unless it has a pole.
    pub value: Option<Polynomial>,
    /// The modulus of the residue field, unless that is k.
    pub residue_modulus: Option<Polynomial>,
}

impl Job for Evaluate {
    type Record = EvaluateRecord;

    const HEADING: Heading = Heading::new(
        "curve evaluate",
        "Find the valuations and the values of a function at places",
        &[DIVISORS, "Example:\n  reducta curve evaluate 'y^2 = t^2*(t + 1)' --function y/t --at 'zeros(t)'"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<EvaluateRecord> {
        let curve = self.curve.read(session, control)?;
        let function = self.function.parse(Some("--function"), session, |text| {
            curve.function(&String::from_utf8_lossy(text), control)
        })?;
        let places = read_places(&curve, &self.at, session)?;
        let places = places.into_iter().map(|place| PlaceValue::new(&function, place, control));
        Ok(EvaluateRecord { places: places.collect::<Result<_, _>>()?, function, curve })
    }

    fn to_object(&self, record: EvaluateRecord, _: Form) -> Object {
        curve_object("Evaluation", &record.curve)
            .with("function", Value::text(record.function))
            .with("places", Value::from_iter(record.places.into_iter().map(PlaceValue::into_object)))
    }

    fn write_text(&self, record: &EvaluateRecord, out: &mut dyn Write) -> io::Result<()> {
        record.places.iter().try_for_each(|value| writeln!(out, "{}", value.line()))
    }
}

impl PlaceValue {
    fn new(function: &Function, place: Place, control: &Control) -> Result<Self, CurveError> {
        Ok(Self {
            valuation: function.valuation(&place, control)?,
            value: place.evaluate(std::slice::from_ref(function), control)?.swap_remove(0),
            residue_modulus: (place.degree() > 1).then(|| place.residue_modulus(control)).transpose()?,
            place,
        })
    }

    fn into_object(self) -> Object {
        NamedPlace::new(self.place)
            .into_object("PlaceValue")
            .with("residue_modulus", self.residue_modulus.map(Value::text))
            .with("valuation", self.valuation)
            .with("value", self.value.map(Value::text))
    }

    fn line(&self) -> String {
        let valuation = self.valuation.map_or_else(|| "infinite".into(), |order| order.to_string());
        let value = match (&self.value, &self.residue_modulus) {
            (None, _) => "a pole".into(),
            (Some(value), Some(modulus)) if value.degree() > Some(0) => {
                format!("value {value}, where {modulus} = 0")
            }
            (Some(value), _) => format!("value {value}"),
        };
        format!("{}: valuation {valuation}, {value}", self.place)
    }
}
