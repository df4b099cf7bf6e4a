//! `reducta curve evaluate`

use clap::Args;
use serde_json::Value;

use super::{CurveFlags, DIVISORS, about, place_json, read_divisor, write_result};
use crate::Control;
use crate::algebra::Polynomial;
use crate::cli::context::Context;
use crate::cli::status::Outcome;
use crate::curve::{CurveError, Function, Place};

#[derive(Args)]
#[command(after_help = format!(
    "{DIVISORS}\n\nExample:\n  reducta curve evaluate 'y^2 = t^2*(t + 1)' --function y/t --at 'zeros(t)'"
))]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveFlags,
    /// A rational function of t and y
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    function: String,
    /// A place, or a divisor for each place of its support
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    at: String,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        let (curve, control) = (self.curve.read(context)?, &context.control);
        let function = curve.function(&self.function, control).map_err(about("--function"))?;
        let places = read_divisor(&curve, "--at", &self.at, context)?;
        let values = places.terms().map(|(place, _)| Evaluation::new(&function, place, control));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        write_result(
            &curve,
            context,
            |object| {
                object.value("function", function.to_string())?;
                object.value("places", Value::from_iter(values.iter().map(Evaluation::json)))
            },
            |out| values.iter().try_for_each(|value| writeln!(out, "{}", value.line())),
        )
    }
}

struct Evaluation {
    place: Place,
    valuation: Option<i64>,
    value: Option<Polynomial>,
    /// That of the residue field, unless it is k.
    modulus: Option<Polynomial>,
}

impl Evaluation {
    fn new(function: &Function, place: Place, control: &Control) -> Result<Self, CurveError> {
        Ok(Self {
            valuation: function.valuation(&place, control)?,
            value: place.evaluate(std::slice::from_ref(function), control)?.swap_remove(0),
            modulus: (place.degree() > 1).then(|| place.residue_modulus(control)).transpose()?,
            place,
        })
    }

    fn json(&self) -> Value {
        let mut object = place_json(&self.place);
        object["valuation"] = self.valuation.into();
        object["value"] = self.value.as_ref().map(Polynomial::to_string).into();
        object["residue_modulus"] = self.modulus.as_ref().map(Polynomial::to_string).into();
        object
    }

    fn line(&self) -> String {
        let valuation = self.valuation.map_or_else(|| "infinite".into(), |order| order.to_string());
        let value = match (&self.value, &self.modulus) {
            (None, _) => "a pole".into(),
            (Some(value), Some(modulus)) if value.degree() > Some(0) => {
                format!("value {value}, where {modulus} = 0")
            }
            (Some(value), _) => format!("value {value}"),
        };
        format!("{}: valuation {valuation}, {value}", self.place)
    }
}
