//! `reducta curve riemann-roch`

use std::io::{self, Write};

use clap::Args;

use super::{CurveFlags, DIVISORS, read_divisor, write_list, write_result};
use crate::Control;
use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome};
use crate::curve::{Function, Space};

/// Beyond this many bytes, the text gives the basis as ranges of multiples.
const LONG_BASIS: u64 = 1 << 20;
/// The most bytes of a basis in JSON. It grows as the square of the divisor's degree.
const MAX_BASIS: u64 = 1 << 34;
/// Beyond this many bytes of a generator, or this power of t, a multiple is left as a product.
const LONG_PRODUCT: usize = 1000;

#[derive(Args)]
#[command(after_help = format!(
    "{DIVISORS}\n\nExample:\n  reducta curve riemann-roch 'y^2 = t^3 + t' --field 13 --divisor '3*place(t-2, y-6)'"
))]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveFlags,
    /// The divisor D
    #[arg(long, value_name = "EXPR", default_value = "0", allow_hyphen_values = true)]
    divisor: String,
    /// Leave out the basis of L(D), which the reduced basis implies
    #[arg(long)]
    no_basis: bool,
    /// Find L(D) alone, from a semi-reduced basis, and no minima
    #[arg(long)]
    semi_reduced: bool,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        let (curve, control) = (self.curve.read(context)?, &context.control);
        let divisor = read_divisor(&curve, "--divisor", &self.divisor, context)?;
        let reduced = (!self.semi_reduced).then(|| divisor.reduced_basis(control)).transpose()?;
        let space =
            reduced.as_ref().map_or_else(|| divisor.space(control), |reduced| Ok(reduced.space(0)))?;
        let basis = (!self.no_basis).then(|| Basis::new(&space, curve.variables()[0], control));
        if let Some(basis) = basis.as_ref().filter(|basis| context.flags.json && basis.bytes() > MAX_BASIS) {
            let (size, limit) = (basis.bytes() >> 30, MAX_BASIS >> 30);
            let message =
                format!("the basis would fill about {size} GiB, above the limit of {limit}; give --no-basis");
            return Err(Failure::new(message));
        }
        let written = write_result(
            &curve,
            context,
            |object| {
                object.value("genus", curve.genus())?;
                object.value("constant_field_degree", curve.constant_field_degree())?;
                object.value("degree", divisor.degree())?;
                object.value("dimension", space.dimension())?;
                if let Some(reduced) = &reduced {
                    object.list("minima", reduced.minima())?;
                    object.list("reduced_basis", reduced.functions())?;
                }
                // A function has no character that JSON escapes.
                let quoted = |text: io::Result<String>| text.map(|text| format!("\"{text}\""));
                basis.as_ref().map_or(Ok(()), |basis| object.stream("basis", basis.elements().map(quoted)))
            },
            |out| {
                writeln!(out, "genus: {}\ndegree: {}", curve.genus(), divisor.degree())?;
                writeln!(out, "dimension: {}", space.dimension())?;
                if let Some(reduced) = &reduced {
                    let minima: Vec<_> = reduced.minima().iter().map(ToString::to_string).collect();
                    writeln!(out, "minima: {}", minima.join(", "))?;
                    write_list(out, "reduced basis", reduced.functions())?;
                }
                basis.as_ref().map_or(Ok(()), |basis| basis.write(out))
            },
        );
        written.map_err(|failure| control.check().map_or_else(Failure::from, |()| failure))
    }
}

/// The basis of a space as text, which is made as it is written.
struct Basis<'a> {
    space: &'a Space,
    variable: &'a str,
    generators: Vec<String>,
    control: &'a Control,
}

impl<'a> Basis<'a> {
    fn new(space: &'a Space, variable: &'a str, control: &'a Control) -> Self {
        let generators = space.generators().iter().map(|(z, _)| Function::to_string(z)).collect();
        Self { space, variable, generators, control }
    }

    fn bytes(&self) -> u64 {
        let sizes = self.generators.iter().zip(self.space.generators());
        sizes
            .map(|(text, (_, count))| count.saturating_mul(text.len() as u64 + 10))
            .fold(0, u64::saturating_add)
    }

    fn product(&self, index: usize, exponent: impl std::fmt::Display) -> String {
        match self.generators[index].as_str() {
            "1" => format!("{}^{exponent}", self.variable),
            text if text.contains([' ', '/']) => format!("{}^{exponent}*({text})", self.variable),
            text => format!("{}^{exponent}*{text}", self.variable),
        }
    }

    /// A long basis takes long to write, so that can be stopped too.
    fn elements(&self) -> impl Iterator<Item = io::Result<String>> {
        let is_long = self.bytes() > LONG_BASIS;
        self.space.exponents().map(move |(index, exponent)| {
            if is_long {
                self.control.check().map_err(io::Error::other)?;
            }
            Ok(match exponent as usize {
                0 => self.generators[index].clone(),
                j if j.max(self.generators[index].len()) > LONG_PRODUCT => self.product(index, j),
                j => self.space.generators()[index].0.shift_up(j).to_string(),
            })
        })
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.bytes() <= LONG_BASIS {
            return write_list(out, "basis", self.elements().collect::<io::Result<Vec<_>>>()?);
        }
        let j = if self.space.generators()[0].0.curve().variables().contains(&"j") { "m" } else { "j" };
        let counts = self.space.generators().iter().map(|(_, count)| count).enumerate();
        write_list(
            out,
            "basis",
            counts.map(|(i, count)| format!("{} for 0 <= {j} < {count}", self.product(i, j))),
        )
    }
}
