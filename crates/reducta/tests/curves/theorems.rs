//! Theorems, on seeded random singular curves.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta::curve::{Curve, CurveError, Divisor, Function, Ideal, Order, Place};
use reducta::{Control, Rational};

use super::{divisor, function, try_curve};

type Outcome<T = ()> = Result<T, CurveError>;

/// Curves are singular above these, which may be reducible.
const POINTS: [&str; 4] = ["t", "t", "(t+1)", "(t^2+t+1)"];

struct Random {
    rng: ChaCha8Rng,
    field: &'static str,
}

impl Random {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items.choose(&mut self.rng).unwrap().clone()
    }

    fn constant(&mut self) -> &'static str {
        match self.field {
            "4" | "2^17" => self.pick(&["1", "a", "(a+1)"]),
            _ => self.pick(&["1", "(-1)", "5"]),
        }
    }

    /// Powers and products, each with a term added that is small at the point, make deep singularities.
    fn nested(&mut self, degree: usize, point: &str) -> String {
        let order = self.rng.random_range(0..=degree + 2);
        let small =
            format!("{}*{point}^{order}*y^{}", self.constant(), self.rng.random_range(0..degree).min(1));
        let power = self.pick(&[1, 2, 2, 3]);
        if degree == 1 {
            format!("({}*y + {small})", self.pick(&["1", "1", "1", "1", "1", "t"]))
        } else if power > 1 && degree.is_multiple_of(power) {
            format!("({}^{power} + {small})", self.nested(degree / power, point))
        } else {
            let part = self.rng.random_range(1..degree);
            format!("({}*{} + {small})", self.nested(part, point), self.nested(degree - part, point))
        }
    }

    fn curve(&mut self, degree: usize) -> Curve {
        loop {
            let (point, order) = (self.pick(&POINTS), self.rng.random_range(2..2 * degree + 2));
            let text = format!("{} + {point}^{order}*(y + {})", self.nested(degree, point), self.constant());
            match try_curve(self.field, &text) {
                Ok(curve) => return curve,
                Err(CurveError::Reducible { .. } | CurveError::Inseparable { .. }) => {}
                Err(CurveError::PowerOfCharacteristic) => {}
                Err(error) => panic!("{text}: {error}"),
            }
        }
    }

    fn function(&mut self, curve: &Curve) -> Function {
        loop {
            let (point, degree) = (self.pick(&POINTS), self.rng.random_range(1..=2));
            let z = function(curve, &format!("{}/{}", self.nested(degree, point), self.pick(&POINTS)));
            if !z.is_zero() {
                return z;
            }
        }
    }

    fn divisor(&mut self, places: &[Place]) -> Outcome<Divisor> {
        let bound = if self.field == "Q" { 2 } else { 9 };
        let terms: Vec<_> =
            (0..4).map(|_| (self.pick(places), self.rng.random_range(-bound..=2 * bound))).collect();
        Divisor::from_terms(places[0].curve(), terms)
    }
}

fn places_above_points(curve: &Curve, control: &Control) -> Outcome<Vec<Place>> {
    let mut all = Vec::new();
    for (point, degree) in [("t", 1), ("t+1", 1), ("t^3+t+1", 3), ("1/t", 1)] {
        let places = curve.places_above(point, control)?;
        let sum: usize = places.iter().map(|place| place.ramification() * place.degree()).sum();
        assert_eq!(sum, curve.degree() * degree, "Σ e·f = n above {point}");
        all.extend(places);
    }
    all.extend(curve.places_above("t^2+t+1", control)?);
    for place in &all {
        assert_eq!(divisor(curve, &place.to_string()), place.divisor(), "a name reads back");
    }
    Ok(all)
}

fn check_functions(a: &Function, b: &Function, places: &[Place], control: &Control) -> Outcome {
    let (curve, quotient) = (a.curve(), a.div(b, control)?);
    assert_eq!(&quotient.mul(b, control)?, a);
    assert_eq!(function(curve, &quotient.to_string()), quotient);
    let principal = a.divisor(control)?;
    assert_eq!(principal.degree(), 0);
    for (place, order) in
        principal.terms().filter(|(place, _)| curve.field().is_finite() || place.degree() < 5)
    {
        assert_eq!(a.valuation(&place, control)?, Some(order));
    }
    for place in places {
        let [above, below, order] = [a, b, &quotient].map(|z| z.valuation(place, control).unwrap().unwrap());
        assert_eq!((order, above), (above - below, principal.coefficient(place)));
        let value = place.evaluate(std::slice::from_ref(&quotient), control)?.remove(0);
        assert_eq!(value.as_ref().map(|value| value.is_zero()), (order >= 0).then_some(order > 0));
        if let Some(value) = value.filter(|_| place.degree() == 1) {
            let rest = quotient.sub(&function(curve, &value.to_string()), control)?;
            assert!(rest.valuation(place, control)?.is_none_or(|order| order > 0));
        }
    }
    Ok(())
}

/// The valuations come from the places alone, and the bases from the lattice.
fn check_divisor(d: &Divisor, places: &[Place], control: &Control) -> Outcome {
    let (curve, reduced) = (d.curve(), d.reduced_basis(control)?);
    let (constants, genus) = (curve.constant_field_degree() as i64, curve.genus() as i64);
    let dual = curve.canonical_divisor(control)?.sub(d)?;
    let [dimension, index] = [reduced.space(0), dual.space(control)?].map(|space| space.dimension() as i64);
    assert_eq!(dimension - index, d.degree() + constants * (1 - genus), "Riemann–Roch for {d}");
    let twisted = d.add(&divisor(curve, "-2*poles(t)"))?.space(control)?;
    assert_eq!(twisted.dimension(), reduced.space(-2).dimension());
    let slack =
        |z: &Function, place: &Place| z.valuation(place, control).unwrap().unwrap() + d.coefficient(place);
    for (z, minimum) in reduced.functions().iter().zip(reduced.minima()) {
        assert!(places.iter().all(|place| place.prime().is_none() || slack(z, place) >= 0), "{z} for {d}");
        let lengths = curve
            .infinite_places()
            .into_iter()
            .map(|place| Rational::from_signeds(-slack(z, &place), place.ramification() as i64));
        assert_eq!(lengths.max().as_ref(), Some(minimum), "{z} for {d}");
    }
    let space = d.space(control)?;
    for z in space.basis() {
        assert!(places.iter().all(|place| slack(&z, place) >= 0), "{z} for {d}");
    }
    if let Some(z) = space.basis().last().filter(|_| curve.field().is_finite()) {
        let effective = z.divisor(control)?.add(d)?;
        assert!(effective.is_effective() && effective.degree() == d.degree(), "{z} for {d}");
        assert!(effective.is_equivalent(d, control)? && effective.is_isometric(d, control)?);
    }
    Ok(())
}

fn check_ideals(d: &Divisor, control: &Control) -> Outcome {
    for order in [Order::Finite, Order::Infinite] {
        let ideal = d.ideal(order);
        assert_eq!(Ideal::generated_by(&ideal.basis(control)?, order, control)?, ideal);
    }
    Ok(())
}

/// The field is the same over k(y), though none of the work is.
fn check_swap(curve: &Curve, control: &Control) -> Outcome {
    let swapped = match Curve::parse_in(curve.to_string(), ["y", "t"], curve.field(), control) {
        Err(CurveError::Inseparable { .. } | CurveError::NoCurve { .. }) => return Ok(()),
        swapped => swapped?,
    };
    assert_eq!(swapped.genus(), curve.genus());
    assert_eq!(swapped.constant_field_degree(), curve.constant_field_degree());
    let dimension =
        |curve| divisor(curve, "2*poles(y) + zeros(t)").space(control).map(|space| space.dimension());
    assert_eq!(dimension(&swapped)?, dimension(curve)?);
    for degree in (1..=2).filter(|_| curve.field().order().is_some_and(|q| q < 5u32)) {
        assert_eq!(
            swapped.places_of_degree(degree, control)?.len(),
            curve.places_of_degree(degree, control)?.len()
        );
    }
    Ok(())
}

fn check_field(field: &'static str, degrees: &[usize], rounds: u64) -> Outcome {
    let (control, mut singular) = (&Control::new(), 0);
    for (seed, &degree) in (0..rounds).zip(degrees.iter().cycle()) {
        let mut random = Random { rng: ChaCha8Rng::seed_from_u64(seed), field };
        let curve = random.curve(degree);
        println!("seed {seed}: {curve:?}");
        let order = curve.maximal_order(Order::Finite).basis(control)?;
        singular += u64::from(order.iter().any(|z| z.to_string().contains('/')));
        let places = places_above_points(&curve, control)?;
        check_functions(&random.function(&curve), &random.function(&curve), &places, control)?;
        let d = random.divisor(&places)?;
        check_divisor(&d, &places, control)?;
        check_divisor(&curve.canonical_divisor(control)?.sub(&d)?, &places, control)?;
        if degree <= 3 && field != "Q" {
            check_ideals(&d, control)?;
        }
        check_swap(&curve, control)?;
    }
    assert!(singular >= rounds / 3, "only {singular} of the curves are singular");
    Ok(())
}

#[test]
fn over_f2() -> Outcome {
    check_field("2", &[2, 3, 4, 6, 8], 20)
}

#[test]
fn over_f3() -> Outcome {
    check_field("3", &[2, 3, 4, 6, 9], 15)
}

#[test]
fn over_f4() -> Outcome {
    check_field("4", &[2, 3, 4, 6, 8], 15)
}

#[test]
fn over_f101() -> Outcome {
    check_field("101", &[2, 3, 4, 6, 8], 10)
}

#[test]
fn over_the_rationals() -> Outcome {
    check_field("Q", &[2, 3, 4], 12)
}

#[test]
fn over_large_fields() -> Outcome {
    check_field("2^17", &[2], 1)?;
    check_field("2^89-1", &[2], 1)
}
