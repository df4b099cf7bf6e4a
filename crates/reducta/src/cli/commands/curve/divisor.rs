//! `reducta curve divisor`

use clap::Args;
use serde_json::Value;

use super::{CurveFlags, DIVISORS, place_json, read_divisor, write_list, write_result};
use crate::cli::context::Context;
use crate::cli::status::Outcome;
use crate::curve::{Function, Order};

#[derive(Args)]
#[command(after_help = format!(
    "{DIVISORS}\n\nExample:\n  reducta curve divisor 'y^2 = t^3 + 1' --divisor '6*place(t-2, y-3) - 6*infinity'"
))]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveFlags,
    /// The divisor D
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    divisor: String,
    /// Test whether D is linearly equivalent, and whether it is isometric, to this divisor
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    compare: Option<String>,
    /// Also print the Hermite bases of its finite and its infinite ideal
    #[arg(long)]
    ideals: bool,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        let (curve, control) = (self.curve.read(context)?, &context.control);
        let divisor = read_divisor(&curve, "--divisor", &self.divisor, context)?;
        let other = self.compare.map(|text| read_divisor(&curve, "--compare", &text, context)).transpose()?;
        let function = divisor.function(control)?;
        let comparison = match other {
            Some(other) => {
                Some((divisor.sub(&other)?.function(control)?, divisor.is_isometric(&other, control)?))
            }
            None => None,
        };
        let mut ideals = Vec::new();
        if self.ideals {
            ideals.push(("finite", divisor.ideal(Order::Finite).basis(control)?));
            ideals.push(("infinite", divisor.ideal(Order::Infinite).basis(control)?));
        }
        let term = |(place, coefficient): (_, i64)| {
            let mut term = place_json(&place);
            term["coefficient"] = coefficient.to_string().into();
            term
        };
        write_result(
            &curve,
            context,
            |object| {
                object.value("divisor", divisor.to_string())?;
                object.value("places", Value::from_iter(divisor.terms().map(term)))?;
                object.value("degree", divisor.degree())?;
                object.value("height", divisor.height())?;
                object.value("principal", function.is_some())?;
                object.value("function", function.as_ref().map(Function::to_string))?;
                if let Some((difference, is_isometric)) = &comparison {
                    object.value("equivalent", difference.is_some())?;
                    object.value("equivalence", difference.as_ref().map(Function::to_string))?;
                    object.value("isometric", *is_isometric)?;
                }
                ideals.iter().try_for_each(|(order, basis)| object.list(&format!("{order}_ideal"), basis))
            },
            |out| {
                writeln!(
                    out,
                    "divisor: {divisor}\ndegree: {}\nheight: {}",
                    divisor.degree(),
                    divisor.height()
                )?;
                writeln!(out, "principal: {}", answer(function.as_ref(), "it"))?;
                if let Some((difference, is_isometric)) = &comparison {
                    writeln!(out, "equivalent: {}", answer(difference.as_ref(), "the difference"))?;
                    writeln!(out, "isometric: {}", if *is_isometric { "yes" } else { "no" })?;
                }
                ideals.iter().try_for_each(|(order, basis)| write_list(out, &format!("{order} ideal"), basis))
            },
        )
    }
}

fn answer(function: Option<&Function>, subject: &str) -> String {
    function.map_or_else(|| "no".into(), |z| format!("yes, {subject} is div({z})"))
}
