//! `reducta curve info`

use clap::Args;
use serde_json::{Value, json};

use super::{CurveFlags, place_json, place_line, write_list, write_result};
use crate::cli::context::Context;
use crate::cli::status::Outcome;
use crate::curve::Order;

#[derive(Args)]
#[command(after_help = "Example:\n  reducta curve info 'y^2 = t^3*(t^4 + 1)' --field 7")]
pub struct Arguments {
    #[command(flatten)]
    curve: CurveFlags,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        let curve = self.curve.read(context)?;
        let finite = curve.maximal_order(Order::Finite).basis(&context.control)?;
        let infinite = curve.maximal_order(Order::Infinite).basis(&context.control)?;
        let (places, (generator, minimal)) = (curve.infinite_places(), curve.constant_field());
        write_result(
            &curve,
            context,
            |object| {
                object.value("genus", curve.genus())?;
                object.value("constant_field_degree", curve.constant_field_degree())?;
                let field =
                    json!({"generator": generator.to_string(), "minimal_polynomial": minimal.to_string()});
                object.value("constant_field", field)?;
                object.value("infinite_places", Value::from_iter(places.iter().map(place_json)))?;
                object.list("integral_basis", &finite)?;
                object.list("infinite_integral_basis", &infinite)
            },
            |out| {
                writeln!(out, "genus: {}", curve.genus())?;
                writeln!(out, "constant field degree: {}", curve.constant_field_degree())?;
                if curve.constant_field_degree() > 1 {
                    writeln!(out, "constant field generator: {generator}, a root of {minimal}")?;
                }
                write_list(out, "infinite places", places.iter().map(place_line))?;
                write_list(out, "integral basis", &finite)?;
                write_list(out, "integral basis at infinity", &infinite)
            },
        )
    }
}
