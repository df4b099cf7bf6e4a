//! Function fields, against reference values and theorems.

mod examples;
mod reference;
mod theorems;

use reducta::Control;
use reducta::algebra::Field;
use reducta::curve::{Curve, CurveError, Divisor, Function};

fn try_curve(field: &str, text: &str) -> Result<Curve, CurveError> {
    Curve::parse(text, &Field::parse(field, None, &Control::new()).unwrap(), &Control::new())
}

#[track_caller]
fn curve(field: &str, text: &str) -> Curve {
    try_curve(field, text).unwrap()
}

#[track_caller]
fn divisor(curve: &Curve, text: &str) -> Divisor {
    curve.divisor(text, &Control::new()).unwrap()
}

#[track_caller]
fn function(curve: &Curve, text: &str) -> Function {
    curve.function(text, &Control::new()).unwrap()
}

fn texts<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
