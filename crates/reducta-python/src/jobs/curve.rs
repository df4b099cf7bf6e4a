//! `reducta.curve`

use std::collections::HashSet;

use pyo3::prelude::*;
use reducta::Control;
use reducta::curve::{Curve, Divisor, Order, Place, Space};

use super::Answer;
use super::factor::element;
use crate::argument::{FieldArgument, field_members, from_tuple};
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Limits};
use crate::value::{Fields, Value, fields, record};

/// `reducta.curve._Curve`
pub struct CurveArgument {
    text: Vec<u8>,
    field: FieldArgument,
    variables: Option<(String, String)>,
}

from_tuple!(CurveArgument { text, field, variables });

impl CurveArgument {
    /// Runs `work` on the curve, and makes a `class` of the curve's members and those that it returns.
    fn answer<'py>(
        self,
        py: Python<'py>,
        class: &'static str,
        limits: Limits,
        work: impl FnOnce(&Curve, &Control, &mut Job) -> Outcome<Fields> + Send + 'static,
    ) -> Answer<'py> {
        limits.run(py, move |job| {
            let control = job.control.clone();
            let field = self.field.read(&control)?;
            let curve = match &self.variables {
                Some((t, y)) => Curve::parse_in(self.text, [t, y], &field, &control),
                None => Curve::parse(self.text, &field, &control),
            };
            let curve = curve.map_err(|error| Failure::from(error).about("curve"))?;
            let mut members = field_members(&field);
            members.extend(fields![curve: Value::text(&curve), variables: Value::texts(curve.variables())]);
            members.extend(work(&curve, &control, job)?);
            Ok(Value::Record(class, members))
        })
    }
}

fn read_divisor(curve: &Curve, name: &str, text: &[u8], control: &Control) -> Outcome<Divisor> {
    curve.divisor(text, control).map_err(|error| Failure::from(error).about(name))
}

/// The places of each divisor in turn, and each place once.
fn read_places(curve: &Curve, divisors: &[Vec<u8>], control: &Control) -> Outcome<Vec<Place>> {
    let (mut places, mut names) = (Vec::new(), HashSet::new());
    for text in divisors {
        let divisor = read_divisor(curve, "at", text, control)?;
        places
            .extend(divisor.terms().map(|(place, _)| place).filter(|place| names.insert(place.to_string())));
    }
    Ok(places)
}

fn place_members(place: &Place) -> Fields {
    fields![name: Value::text(place), degree: place.degree(), ramification: place.ramification()]
}

fn listed(places: &[Place], control: &Control) -> Outcome {
    places
        .iter()
        .map(|place| Ok(control.check().map(|()| Value::Record("Place", place_members(place)))?))
        .collect()
}

fn basis(space: &Space, job: &mut Job) -> Outcome {
    let mut basis = Vec::new();
    for function in space.basis() {
        job.control.check()?;
        job.gather(&mut basis, Value::text(function));
    }
    Ok(basis.into())
}

#[pyfunction]
pub fn curve_info(py: Python<'_>, curve: CurveArgument, limits: Limits) -> Answer<'_> {
    curve.answer(py, "Info", limits, |curve, control, _| {
        let (generator, minimal) = curve.constant_field();
        Ok(fields![
            genus: curve.genus(),
            constant_field_degree: curve.constant_field_degree(),
            constant_field: Value::dict(fields![generator: Value::text(generator), minimal_polynomial: Value::text(minimal)]),
            infinite_places: listed(&curve.infinite_places(), control)?,
            integral_basis: Value::texts(curve.maximal_order(Order::Finite).basis(control)?),
            infinite_integral_basis: Value::texts(curve.maximal_order(Order::Infinite).basis(control)?),
        ])
    })
}

#[pyfunction]
pub fn curve_places(
    py: Python<'_>,
    curve: CurveArgument,
    degree: Option<usize>,
    above: Option<String>,
    limits: Limits,
) -> Answer<'_> {
    curve.answer(py, "Places", limits, move |curve, control, _| {
        let mut places = match above {
            Some(text) => {
                curve.places_above(&text, control).map_err(|error| Failure::from(error).about("above"))?
            }
            None => curve.places_of_degree(degree.unwrap_or(1), control)?,
        };
        places.retain(|place| degree.is_none_or(|degree| place.degree() == degree));
        Ok(fields![places: listed(&places, control)?])
    })
}

#[pyfunction]
pub fn curve_riemann_roch(
    py: Python<'_>,
    curve: CurveArgument,
    divisor: Vec<u8>,
    no_basis: bool,
    semi_reduced: bool,
    limits: Limits,
) -> Answer<'_> {
    curve.answer(py, "RiemannRoch", limits, move |curve, control, job| {
        let divisor = read_divisor(curve, "divisor", &divisor, control)?;
        let reduced = (!semi_reduced).then(|| divisor.reduced_basis(control)).transpose()?;
        let space =
            reduced.as_ref().map_or_else(|| divisor.space(control), |reduced| Ok(reduced.space(0)))?;
        Ok(fields![
            genus: curve.genus(),
            constant_field_degree: curve.constant_field_degree(),
            degree: divisor.degree(),
            dimension: space.dimension(),
            minima: reduced.as_ref().map(|reduced| reduced.minima().to_vec()),
            reduced_basis: reduced.as_ref().map(|reduced| Value::texts(reduced.functions())),
            basis: (!no_basis).then(|| basis(&space, job)).transpose()?,
        ])
    })
}

#[pyfunction]
pub fn curve_divisor(
    py: Python<'_>,
    curve: CurveArgument,
    divisor: Vec<u8>,
    compare: Option<Vec<u8>>,
    ideals: bool,
    limits: Limits,
) -> Answer<'_> {
    curve.answer(py, "Divisor", limits, move |curve, control, _| {
        let divisor = read_divisor(curve, "divisor", &divisor, control)?;
        let other = compare.map(|text| read_divisor(curve, "compare", &text, control)).transpose()?;
        let function = divisor.function(control)?;
        let terms =
            divisor.terms().map(|(place, c)| record!(Term { coefficient: c, ..place_members(&place) }));
        let mut members = fields![
            divisor: Value::text(&divisor),
            places: Value::from_iter(terms),
            degree: divisor.degree(),
            height: divisor.height(),
            principal: function.is_some(),
            function: function.map(Value::text),
        ];
        if let Some(other) = other {
            let difference = divisor.sub(&other)?.function(control)?;
            members.extend(fields![
                equivalent: difference.is_some(),
                equivalence: difference.map(Value::text),
                isometric: divisor.is_isometric(&other, control)?,
            ]);
        }
        if ideals {
            let [finite, infinite] =
                [Order::Finite, Order::Infinite].map(|order| divisor.ideal(order).basis(control));
            members.extend(
                fields![finite_ideal: Value::texts(finite?), infinite_ideal: Value::texts(infinite?)],
            );
        }
        Ok(members)
    })
}

#[pyfunction]
pub fn curve_evaluate(
    py: Python<'_>,
    curve: CurveArgument,
    function: String,
    at: Vec<Vec<u8>>,
    limits: Limits,
) -> Answer<'_> {
    curve.answer(py, "Evaluation", limits, move |curve, control, _| {
        let function =
            curve.function(&function, control).map_err(|error| Failure::from(error).about("function"))?;
        let value_at = |place: Place| -> Outcome {
            let modulus = (place.degree() > 1).then(|| place.residue_modulus(control)).transpose()?;
            Ok(record!(PlaceValue {
                valuation: function.valuation(&place, control)?,
                value: place
                    .evaluate(std::slice::from_ref(&function), control)?
                    .swap_remove(0)
                    .map(Value::text),
                residue_modulus: modulus.map(Value::text),
                ..place_members(&place)
            }))
        };
        let places: Value =
            read_places(curve, &at, control)?.into_iter().map(value_at).collect::<Outcome>()?;
        Ok(fields![function: Value::text(&function), places: places])
    })
}

#[pyfunction]
pub fn curve_code(
    py: Python<'_>,
    curve: CurveArgument,
    divisor: Vec<u8>,
    at: Option<Vec<Vec<u8>>>,
    limits: Limits,
) -> Answer<'_> {
    curve.answer(py, "Code", limits, move |curve, control, job| {
        let divisor = read_divisor(curve, "divisor", &divisor, control)?;
        let places: Vec<_> = match at {
            Some(divisors) => read_places(curve, &divisors, control)?,
            None => curve
                .places_of_degree(1, control)?
                .into_iter()
                .filter(|place| divisor.coefficient(place) == 0)
                .collect(),
        };
        if places.is_empty() {
            return Err(Failure::input(
                "the code has no places: it needs some of degree 1 outside the divisor",
            ));
        }
        let space = divisor.reduced_basis(control)?.space(0);
        let matrix = space.generator_matrix(&places, control)?;
        Ok(fields![
            length: places.len(),
            designed_distance: places.len() as i64 - divisor.degree(),
            places: listed(&places, control)?,
            basis: basis(&space, job)?,
            matrix: matrix.map(|entry| element(entry, curve.field())),
        ])
    })
}
