//! `curve code`

use std::io::{self, Write};

use super::{
    CurveInput, DIVISORS, NamedPlace, basis_value, curve_object, places_of_degree, read_divisor, read_places,
};
use crate::algebra::Element;
use crate::curve::{Curve, Place, Space};
use crate::job::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use crate::job::input::{DivisorInput, element_value};
use crate::job::shared::joined;
use crate::{Control, Matrix};

request! {
    /// Finds the generator matrix of an algebraic-geometry code.
    pub struct Code {
        /// The divisor G. Each row holds the values of one function of a basis of L(G)
        #[with(value("EXPR"), required)]
        pub divisor: DivisorInput,
        /// A sum of the places of the columns [default: all of degree 1 outside the support of G]
        #[with(value("EXPR"))]
        pub at: Option<DivisorInput>,
        ..
        /// The curve
        pub curve: CurveInput,
    }
}

/// What [`Code`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CodeRecord {
    /// The generator matrix.
    pub matrix: Matrix<Element>,
    /// L(G), whose basis gives the rows.
    pub space: Space,
    /// The places of the columns.
    pub places: Vec<Place>,
    /// The length less the degree of G. The rows are independent if it is positive.
    pub designed_distance: i64,
    curve: Curve,
    control: Control,
}

impl Job for Code {
    type Record = CodeRecord;

    const HEADING: Heading = Heading::new(
        "curve code",
        "Print the generator matrix of an algebraic-geometry code",
        &[DIVISORS, "Example:\n  reducta curve code 'y^2 + y = t^3' --field 4 --divisor '4*infinity'"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<CodeRecord> {
        let curve = self.curve.read(session, control)?;
        let divisor = read_divisor(&curve, "--divisor", &self.divisor, session)?;
        let places = match &self.at {
            Some(at) => read_places(&curve, at, session)?,
            None => {
                let rational = places_of_degree(&curve, 1, "name the places of the code with --at", control)?;
                rational.into_iter().filter(|place| divisor.coefficient(place) == 0).collect()
            }
        };
        if places.is_empty() {
            return Err(Error::input(
                "the code has no places: it needs some of degree 1 outside the divisor",
            ));
        }
        let space = divisor.reduced_basis(control)?.space(0);
        let matrix = space.generator_matrix(&places, control)?;
        let designed_distance = places.len() as i64 - divisor.degree();
        if designed_distance <= 0 {
            session.note("the divisor's degree is not below the length, so the rows may be dependent");
        }
        Ok(CodeRecord { matrix, space, places, designed_distance, curve, control: control.clone() })
    }

    fn to_object(&self, record: CodeRecord, _: Form) -> Object {
        let CodeRecord { matrix, space, places, designed_distance, curve, control } = record;
        curve_object("Code", &curve)
            .with("length", places.len())
            .with("designed_distance", designed_distance)
            .with(
                "places",
                Value::from_iter(places.into_iter().map(|place| NamedPlace::new(place).into_object("Place"))),
            )
            .with("basis", basis_value(space, control))
            .with("matrix", Value::rows(matrix.map(element_value)))
    }

    /// Nested lists, as Sage and Magma read them.
    fn write_text(&self, record: &CodeRecord, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "[")?;
        for (i, row) in record.matrix.rows().enumerate() {
            write!(out, "{}[{}]", if i == 0 { "" } else { ",\n " }, joined(row, ", "))?;
        }
        writeln!(out, "]")
    }
}
