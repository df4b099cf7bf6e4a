//! `reducta curve places`

use clap::{Args, value_parser};

use super::{CurveFlags, about, place_json, place_line, write_result};
use crate::cli::context::Context;
use crate::cli::status::{Failure, Outcome};
use crate::curve::CurveError;

#[derive(Args)]
#[command(after_help = "Example:\n  reducta curve places 'y^2 + y = t^3' --field 4 --degree 1")]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveFlags,
    /// List the places of this degree, infinite ones included [default: 1, unless --above is given]
    #[arg(long, value_name = "D", value_parser = value_parser!(u32).range(1..), allow_negative_numbers = true)]
    degree: Option<u32>,
    /// List the places above the factors of a polynomial in t, or above `1/t` or `infinity`
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    above: Option<String>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        let (curve, degree) = (self.curve.read(context)?, self.degree.map(|degree| degree as usize));
        let mut places = match &self.above {
            Some(text) => curve.places_above(text, &context.control).map_err(about("--above"))?,
            None => match curve.places_of_degree(degree.unwrap_or(1), &context.control) {
                Err(error @ (CurveError::InfiniteField | CurveError::TooManyPlaces)) => {
                    return Err(Failure::new(format!("{error}; list those above a polynomial with --above")));
                }
                places => places?,
            },
        };
        places.retain(|place| degree.is_none_or(|degree| place.degree() == degree));
        if places.is_empty() && !context.flags.json {
            context.note("there is no such place");
        }
        let describe =
            |place| if context.flags.json { place_json(place).to_string() } else { place_line(place) };
        let lines = places.iter().map(|place| context.control.check().map(|()| describe(place)));
        let lines = lines.collect::<Result<Vec<_>, _>>()?;
        write_result(
            &curve,
            context,
            |object| {
                object.value("count", places.len())?;
                object.stream("places", lines.iter().map(Ok))
            },
            |out| lines.iter().try_for_each(|line| writeln!(out, "{line}")),
        )
    }
}
