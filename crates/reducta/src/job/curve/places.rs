//! `curve places`

use std::io::{self, Write};

use super::{CurveInput, NamedPlace, curve_object, name_places, places_of_degree};
use crate::Control;
use crate::curve::Curve;
use crate::job::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use crate::job::input::TextInput;

request! {
    /// Lists the places of a degree, or those above a polynomial.
    pub struct Places {
        /// List the places of this degree, infinite ones included [default: 1, unless --above is given]
        #[with(value("D"))]
        pub degree: Option<u32>,
        /// List the places above the factors of a polynomial in t, or above `1/t` or `infinity`
        #[with(value("POLY"))]
        pub above: Option<TextInput>,
        ..
        /// The curve
        pub curve: CurveInput,
    }
}

/// What [`Places`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlacesRecord {
    /// The curve.
    pub curve: Curve,
    /// Its places that were asked for.
    pub places: Vec<NamedPlace>,
}

impl Job for Places {
    type Record = PlacesRecord;

    const HEADING: Heading = Heading::new(
        "curve places",
        "List the places of a degree, or those above a polynomial",
        &["Example:\n  reducta curve places 'y^2 + y = t^3' --field 4 --degree 1"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<PlacesRecord> {
        let degree = self.degree.map(|degree| degree as usize);
        if degree == Some(0) {
            return Err(Error::input("--degree must be at least 1"));
        }
        let curve = self.curve.read(session, control)?;
        let mut places = match &self.above {
            Some(above) => above.parse(Some("--above"), session, |text| {
                curve.places_above(&String::from_utf8_lossy(text), control)
            })?,
            None => places_of_degree(
                &curve,
                degree.unwrap_or(1),
                "list those above a polynomial with --above",
                control,
            )?,
        };
        places.retain(|place| degree.is_none_or(|degree| place.degree() == degree));
        if places.is_empty() && session.form() == Form::Text {
            session.note("there is no such place");
        }
        Ok(PlacesRecord { curve, places: name_places(places, control)? })
    }

    fn to_object(&self, PlacesRecord { curve, places }: PlacesRecord, form: Form) -> Object {
        curve_object("Places", &curve)
            .with_some("count", (form == Form::Json).then_some(places.len()))
            .with("places", Value::from_iter(places.into_iter().map(|place| place.into_object("Place"))))
    }

    fn write_text(&self, record: &PlacesRecord, out: &mut dyn Write) -> io::Result<()> {
        record.places.iter().try_for_each(|place| writeln!(out, "{}", place.line()))
    }
}
