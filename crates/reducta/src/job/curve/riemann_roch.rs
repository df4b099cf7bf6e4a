//! `curve riemann-roch`

use std::io::{self, Write};

use super::{CurveInput, DIVISORS, basis_value, curve_object, read_divisor, write_list};
use crate::Control;
use crate::curve::{Curve, Divisor, Function, ReducedBasis, Space};
use crate::job::frame::{Error, Form, Heading, Job, Object, Outcome, Session, Value, request};
use crate::job::input::DivisorInput;
use crate::job::shared::joined;

/// Beyond this many bytes, the text gives the basis as ranges of multiples.
const LONG_BASIS: u64 = 1 << 20;
/// The most bytes of a basis in JSON. It grows as the square of the divisor's degree.
const MAX_BASIS: u64 = 1 << 34;
/// Beyond this many bytes of a generator, or this power of t, a multiple is left as a product.
const LONG_PRODUCT: usize = 1000;

request! {
    /// Finds a basis of L(D), a reduced basis and the successive minima of a divisor D.
    pub struct RiemannRoch {
        /// The divisor D
        #[with(value("EXPR"))]
        pub divisor: DivisorInput = "0",
        /// Leave out the basis of L(D), which the reduced basis implies
        pub no_basis: bool,
        /// Find L(D) alone, from a semi-reduced basis, and no minima
        pub semi_reduced: bool,
        ..
        /// The curve
        pub curve: CurveInput,
    }
}

/// What [`RiemannRoch`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RiemannRochRecord {
    /// The curve.
    pub curve: Curve,
    /// The divisor D.
    pub divisor: Divisor,
    /// L(D).
    pub space: Space,
    /// The reduced basis and the minima, unless a semi-reduced one was asked for.
    pub reduced: Option<ReducedBasis>,
    /// Only the command has it.
    basis: Option<WrittenBasis>,
    /// A long basis takes long to write, so that can be stopped too.
    control: Control,
}

impl Job for RiemannRoch {
    type Record = RiemannRochRecord;

    const HEADING: Heading = Heading::new(
        "curve riemann-roch",
        "Find a basis of L(D), a reduced basis and the successive minima of a divisor D",
        &[
            DIVISORS,
            "Example:\n  reducta curve riemann-roch 'y^2 = t^3 + t' --field 13 --divisor '3*place(t-2, y-6)'",
        ],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<RiemannRochRecord> {
        let curve = self.curve.read(session, control)?;
        let divisor = read_divisor(&curve, "--divisor", &self.divisor, session)?;
        let reduced = (!self.semi_reduced).then(|| divisor.reduced_basis(control)).transpose()?;
        let space =
            reduced.as_ref().map_or_else(|| divisor.space(control), |reduced| Ok(reduced.space(0)))?;
        let basis =
            (!self.no_basis && session.form() != Form::Values).then(|| WrittenBasis::new(&space, &curve));
        if let Some(basis) =
            basis.as_ref().filter(|basis| session.form() == Form::Json && basis.bytes() > MAX_BASIS)
        {
            let (size, limit) = (basis.bytes() >> 30, MAX_BASIS >> 30);
            let error =
                Error::input(format!("the basis would fill about {size} GiB, above the limit of {limit}"));
            return Err(error.advise("give --no-basis"));
        }
        Ok(RiemannRochRecord { curve, divisor, space, reduced, basis, control: control.clone() })
    }

    fn to_object(&self, record: RiemannRochRecord, _: Form) -> Object {
        let RiemannRochRecord { curve, divisor, space, reduced, basis, control } = record;
        curve_object("RiemannRoch", &curve)
            .with("genus", curve.genus())
            .with("constant_field_degree", curve.constant_field_degree())
            .with("degree", divisor.degree())
            .with("dimension", space.dimension())
            .with_some("minima", reduced.as_ref().map(|reduced| reduced.minima().to_vec()))
            .with_some("reduced_basis", reduced.as_ref().map(|reduced| Value::texts(reduced.functions())))
            .with_some(
                "basis",
                match basis {
                    Some(basis) => Some(basis.into_value(control)),
                    None => (!self.no_basis).then(|| basis_value(space, control)),
                },
            )
    }

    fn write_text(&self, record: &RiemannRochRecord, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "genus: {}\ndegree: {}", record.curve.genus(), record.divisor.degree())?;
        writeln!(out, "dimension: {}", record.space.dimension())?;
        if let Some(reduced) = &record.reduced {
            writeln!(out, "minima: {}", joined(reduced.minima(), ", "))?;
            write_list(out, "reduced basis", reduced.functions())?;
        }
        record.basis.as_ref().map_or(Ok(()), |basis| basis.write(out))
    }
}

/// The basis of a space as the command words it, which is made as it is written.
#[derive(Clone, Debug)]
struct WrittenBasis {
    space: Space,
    variables: [String; 2],
    generators: Vec<String>,
}

impl WrittenBasis {
    fn new(space: &Space, curve: &Curve) -> Self {
        let generators = space.generators().iter().map(|(z, _)| Function::to_string(z)).collect();
        Self { space: space.clone(), variables: curve.variables().map(Into::into), generators }
    }

    fn bytes(&self) -> u64 {
        let sizes = self.generators.iter().zip(self.space.generators());
        sizes
            .map(|(text, (_, count))| count.saturating_mul(text.len() as u64 + 10))
            .fold(0, u64::saturating_add)
    }

    fn product(&self, index: usize, exponent: impl std::fmt::Display) -> String {
        let t = &self.variables[0];
        match self.generators[index].as_str() {
            "1" => format!("{t}^{exponent}"),
            text if text.contains([' ', '/']) => format!("{t}^{exponent}*({text})"),
            text => format!("{t}^{exponent}*{text}"),
        }
    }

    fn elements(&self) -> impl Iterator<Item = String> {
        self.space.exponents().map(|(index, exponent)| match exponent as usize {
            0 => self.generators[index].clone(),
            j if j.max(self.generators[index].len()) > LONG_PRODUCT => self.product(index, j),
            j => self.space.generators()[index].0.shift_up(j).to_string(),
        })
    }

    fn into_value(self, control: Control) -> Value {
        let is_long = self.bytes() > LONG_BASIS;
        Value::lazy(move |consume| {
            for element in self.elements() {
                if is_long {
                    control.check()?;
                }
                if !consume(element.into()) {
                    break;
                }
            }
            Ok(())
        })
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.bytes() <= LONG_BASIS {
            return write_list(out, "basis", self.elements());
        }
        let j = if self.variables.iter().any(|name| name == "j") { "m" } else { "j" };
        let counts = self.space.generators().iter().map(|(_, count)| count).enumerate();
        write_list(
            out,
            "basis",
            counts.map(|(i, count)| format!("{} for 0 <= {j} < {count}", self.product(i, j))),
        )
    }
}
