//! `reducta curve code`

use std::io::{self, Write};

use clap::Args;
use serde_json::Value;

use super::{CurveFlags, DIVISORS, place_json, read_divisor, write_result};
use crate::Matrix;
use crate::algebra::Element;
use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome};
use crate::curve::CurveError;

#[derive(Args)]
#[command(after_help = format!(
    "{DIVISORS}\n\nExample:\n  reducta curve code 'y^2 + y = t^3' --field 4 --divisor '4*infinity'"
))]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveFlags,
    /// The divisor G. Each row holds the values of one function of a basis of L(G)
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    divisor: String,
    /// A sum of the places of the columns [default: all of degree 1 outside the support of G]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    at: Option<String>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        let (curve, control) = (self.curve.read(context)?, &context.control);
        let divisor = read_divisor(&curve, "--divisor", &self.divisor, context)?;
        let places: Vec<_> = match &self.at {
            Some(text) => {
                read_divisor(&curve, "--at", text, context)?.terms().map(|(place, _)| place).collect()
            }
            None => match curve.places_of_degree(1, control) {
                Err(error @ (CurveError::InfiniteField | CurveError::TooManyPlaces)) => {
                    return Err(Failure::new(format!("{error}; name the places of the code with --at")));
                }
                places => places?.into_iter().filter(|place| divisor.coefficient(place) == 0).collect(),
            },
        };
        if places.is_empty() {
            return Err(Failure::new(
                "the code has no places: it needs some of degree 1 outside the divisor",
            ));
        }
        let space = divisor.reduced_basis(control)?.space(0);
        let matrix = space.generator_matrix(&places, control)?;
        let designed_distance = places.len() as i64 - divisor.degree();
        if designed_distance <= 0 {
            context.note("the divisor's degree is not below the length, so the rows may be dependent");
        }
        write_result(
            &curve,
            context,
            |object| {
                object.value("length", places.len())?;
                object.value("designed_distance", designed_distance)?;
                object.stream("places", places.iter().map(|place| Ok(place_json(place))))?;
                object.stream("basis", space.basis().map(|z| Ok(Value::from(z.to_string()))))?;
                let row = |row: &[Element]| Ok(Value::from_iter(row.iter().map(Element::to_string)));
                object.stream("matrix", matrix.rows().map(row))
            },
            |out| write_matrix(out, &matrix),
        )
    }
}

/// Nested lists, as Sage and Magma read them.
fn write_matrix(out: &mut dyn Write, matrix: &Matrix<Element>) -> io::Result<()> {
    write!(out, "[")?;
    for (i, row) in matrix.rows().enumerate() {
        write!(out, "{}[", if i == 0 { "" } else { ",\n " })?;
        for (j, entry) in row.iter().enumerate() {
            write!(out, "{}{entry}", if j == 0 { "" } else { ", " })?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "]")
}
