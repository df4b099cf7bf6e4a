//! `curve divisor`

use std::io::{self, Write};

use super::{CurveInput, DIVISORS, NamedPlace, curve_object, read_divisor, write_list};
use crate::curve::{self, Curve, Function, Order};
use crate::job::frame::{Form, Heading, Job, Object, Outcome, Session, Value, request};
use crate::job::input::DivisorInput;
use crate::{Control, Integer};

request! {
    /// Writes a divisor as a sum of places, and tests it for being principal, equivalent or isometric.
    pub struct Divisor {
        /// The divisor D
        #[with(value("EXPR"), required)]
        pub divisor: DivisorInput,
        /// Test whether D is linearly equivalent, and whether it is isometric, to this divisor
        #[with(value("EXPR"))]
        pub compare: Option<DivisorInput>,
        /// Also print the Hermite bases of its finite and its infinite ideal
        pub ideals: bool,
        ..
        /// The curve
        pub curve: CurveInput,
    }
}

/// What [`Divisor`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DivisorRecord {
    /// The curve.
    pub curve: Curve,
    /// The divisor D.
    pub divisor: curve::Divisor,
    /// The function whose divisor is D, if D is principal.
    pub function: Option<Function>,
    /// The function whose divisor is D less the one compared, if they are equivalent.
    pub equivalence: Option<Function>,
    /// If one was compared, whether they are isometric.
    pub isometric: Option<bool>,
    /// If asked for, the Hermite bases of the finite and of the infinite ideal.
    pub ideals: Option<[Vec<Function>; 2]>,
}

impl Job for Divisor {
    type Record = DivisorRecord;

    const HEADING: Heading = Heading::new(
        "curve divisor",
        "Write a divisor as a sum of places, and test it for being principal, equivalent or isometric",
        &[
            DIVISORS,
            "Example:\n  reducta curve divisor 'y^2 = t^3 + 1' --divisor '6*place(t-2, y-3) - 6*infinity'",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<DivisorRecord> {
        let curve = self.curve.read(session, control)?;
        let divisor = read_divisor(&curve, "--divisor", &self.divisor, session)?;
        let other = self
            .compare
            .as_ref()
            .map(|other| read_divisor(&curve, "--compare", other, session))
            .transpose()?;
        let function = divisor.function(control)?;
        let (equivalence, isometric) = match other {
            Some(other) => {
                (divisor.sub(&other)?.function(control)?, Some(divisor.is_isometric(&other, control)?))
            }
            None => (None, None),
        };
        let basis = |order| divisor.ideal(order).basis(control);
        let ideals = if self.ideals { Some([basis(Order::Finite)?, basis(Order::Infinite)?]) } else { None };
        Ok(DivisorRecord { curve, divisor, function, equivalence, isometric, ideals })
    }

    fn to_object(&self, record: DivisorRecord, _: Form) -> Object {
        let DivisorRecord { curve, divisor, function, equivalence, isometric, ideals } = record;
        let term = |(place, coefficient): (_, i64)| {
            NamedPlace::new(place)
                .into_object("Term")
                .with("coefficient", Integer::from(coefficient))
                .sorted()
        };
        let (finite, infinite) =
            ideals.map(|[finite, infinite]| (Value::texts(finite), Value::texts(infinite))).unzip();
        curve_object("Divisor", &curve)
            .with("divisor", Value::text(&divisor))
            .with("places", Value::from_iter(divisor.terms().map(term)))
            .with("degree", divisor.degree())
            .with("height", divisor.height())
            .with("principal", function.is_some())
            .with("function", function.map(Value::text))
            .with_some("equivalent", isometric.map(|_| equivalence.is_some()))
            .with_some("equivalence", isometric.map(|_| equivalence.map(Value::text)))
            .with_some("isometric", isometric)
            .with_some("finite_ideal", finite)
            .with_some("infinite_ideal", infinite)
    }

    fn write_text(&self, record: &DivisorRecord, out: &mut dyn Write) -> io::Result<()> {
        let divisor = &record.divisor;
        writeln!(out, "divisor: {divisor}\ndegree: {}\nheight: {}", divisor.degree(), divisor.height())?;
        writeln!(out, "principal: {}", answer(record.function.as_ref(), "it"))?;
        if let Some(is_isometric) = record.isometric {
            writeln!(out, "equivalent: {}", answer(record.equivalence.as_ref(), "the difference"))?;
            writeln!(out, "isometric: {}", if is_isometric { "yes" } else { "no" })?;
        }
        let mut ideals = ["finite ideal", "infinite ideal"].into_iter().zip(record.ideals.iter().flatten());
        ideals.try_for_each(|(title, basis)| write_list(out, title, basis))
    }
}

fn answer(function: Option<&Function>, subject: &str) -> String {
    function.map_or_else(|| "no".into(), |z| format!("yes, {subject} is div({z})"))
}
