//! `curve info`

use std::io::{self, Write};

use super::{CurveInput, NamedPlace, curve_object, write_list};
use crate::Control;
use crate::curve::{Curve, Function, Order};
use crate::job::frame::{Form, Heading, Job, Object, Outcome, Session, Value, request};

request! {
    /// Finds the genus, the constant field, the infinite places and the integral bases.
    pub struct Info {
        ..
        /// The curve
        pub curve: CurveInput,
    }
}

/// What [`Info`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InfoRecord {
    /// The curve, which knows its invariants.
    pub curve: Curve,
    /// A basis of the finite maximal order.
    pub integral_basis: Vec<Function>,
    /// A basis of the infinite maximal order.
    pub infinite_integral_basis: Vec<Function>,
}

impl Job for Info {
    type Record = InfoRecord;

    const HEADING: Heading = Heading::new(
        "curve info",
        "Find the genus, the constant field, the infinite places and the integral bases",
        &["Example:\n  reducta curve info 'y^2 = t^3*(t^4 + 1)' --field 7"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<InfoRecord> {
        let curve = self.curve.read(session, control)?;
        Ok(InfoRecord {
            integral_basis: curve.maximal_order(Order::Finite).basis(control)?,
            infinite_integral_basis: curve.maximal_order(Order::Infinite).basis(control)?,
            curve,
        })
    }

    fn to_object(&self, record: InfoRecord, _: Form) -> Object {
        let (curve, (generator, minimal)) = (&record.curve, record.curve.constant_field());
        let constants = Object::plain()
            .with("generator", Value::text(generator))
            .with("minimal_polynomial", Value::text(minimal));
        curve_object("Info", curve)
            .with("genus", curve.genus())
            .with("constant_field_degree", curve.constant_field_degree())
            .with("constant_field", constants)
            .with(
                "infinite_places",
                Value::from_iter(infinite_places(curve).map(|place| place.into_object("Place"))),
            )
            .with("integral_basis", Value::texts(&record.integral_basis))
            .with("infinite_integral_basis", Value::texts(&record.infinite_integral_basis))
    }

    fn write_text(&self, record: &InfoRecord, out: &mut dyn Write) -> io::Result<()> {
        let curve = &record.curve;
        writeln!(out, "genus: {}", curve.genus())?;
        writeln!(out, "constant field degree: {}", curve.constant_field_degree())?;
        if curve.constant_field_degree() > 1 {
            let (generator, minimal) = curve.constant_field();
            writeln!(out, "constant field generator: {generator}, a root of {minimal}")?;
        }
        write_list(out, "infinite places", infinite_places(curve).map(|place| place.line()))?;
        write_list(out, "integral basis", &record.integral_basis)?;
        write_list(out, "integral basis at infinity", &record.infinite_integral_basis)
    }
}

fn infinite_places(curve: &Curve) -> impl Iterator<Item = NamedPlace> {
    curve.infinite_places().into_iter().map(NamedPlace::new)
}
