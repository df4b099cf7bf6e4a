//! Curves whose answers are known in closed form, and those that are refused.

use std::time::Duration;

use reducta::algebra::Field;
use reducta::curve::{Curve, CurveError, Ideal, Order};
use reducta::{Control, Stop};

use super::{curve, divisor, function, texts, try_curve};

type Outcome = Result<(), CurveError>;

#[test]
fn hermitian_curves_are_maximal() -> Outcome {
    for q in [2, 3, 4, 5, 8] {
        let curve = curve(&(q * q).to_string(), &format!("y^{q} + y = t^({q} + 1)"));
        assert_eq!(curve.genus(), q * (q - 1) / 2);
        assert_eq!(curve.places_of_degree(1, &Control::new())?.len() as u64, q * q * q + 1);
        assert!(curve.places_of_degree(2, &Control::new())?.is_empty());
    }
    Ok(())
}

#[test]
fn the_places_of_the_klein_quartic_follow_its_zeta_function() {
    // The numerator 1 + 5T³ + 8T⁶ gives 3, 5, 24, 17, 33 and 38 points over F_2, …, F_64.
    let curve = curve("2", "y^3 + t^3*y + t");
    let counts =
        [1, 2, 3, 4, 5, 6].map(|degree| curve.places_of_degree(degree, &Control::new()).unwrap().len());
    assert_eq!(counts, [3, 1, 7, 3, 6, 2]);
}

#[test]
fn finds_a_larger_constant_field() -> Outcome {
    for (field, text, degree, genus) in [
        ("Q", "y^2 - 2*t^2", 2, 0),
        ("Q", "(y^2 - t^3 - t)^3 - 2", 3, 1),
        ("Q", "y^4 - 10*y^2 + 1", 4, 0),
        ("3", "(y^2 - t^5)^2 + (t + 1)^2", 2, 2),
        ("2", "(y + t)^6 + (y + t)*t^5 + t^6", 6, 0),
    ] {
        let (curve, control) = (curve(field, text), &Control::new());
        assert_eq!((curve.constant_field_degree(), curve.genus()), (degree, genus), "{text}");
        let (generator, minimal) = curve.constant_field();
        assert_eq!(minimal.degree(), Some(degree));
        assert!(function(&curve, &minimal.to_string().replace('z', &format!("({generator})"))).is_zero());
        assert_eq!(curve.canonical_divisor(control)?.space(control)?.dimension(), degree as u64 * genus);
    }
    Ok(())
}

#[test]
fn a_line_is_a_curve() -> Outcome {
    let line = curve("5", "t*y = t^2 + 1");
    assert_eq!((line.genus(), line.degree()), (0, 1));
    let space = divisor(&line, "2*place(t)").space(&Control::new())?;
    assert_eq!(texts(space.basis()), ["1/t^2", "1/t", "1"]);
    assert_eq!(divisor(&line, "canonical").degree(), -2);
    Ok(())
}

#[test]
fn separates_the_branches_of_a_node() -> Outcome {
    let (curve, control) = (curve("Q", "y^2 = t^2*(t + 1)"), &Control::new());
    assert_eq!(texts(curve.maximal_order(Order::Finite).basis(control)?), ["1", "y/t"]);
    let places = curve.places_above("t", control)?;
    assert_eq!(texts(&places), ["place(t, (y - t)/t)", "place(t, (y + t)/t)"]);
    let slope = [function(&curve, "y/t")];
    assert_eq!(
        texts(places.iter().map(|place| place.evaluate(&slope, control).unwrap().remove(0).unwrap())),
        ["1", "-1"]
    );
    let error = curve.divisor("2*place(t, y)", control).unwrap_err();
    assert_eq!(error, CurveError::SeveralPlaces { text: "place(t, y)".into(), places: texts(&places) });
    let error = curve.divisor("place(t, y-1)", control).unwrap_err();
    assert_eq!(error, CurveError::NoPlace { text: "place(t, y-1)".into(), above: texts(&places) });
    Ok(())
}

#[test]
fn resolves_conjugate_nodes_over_the_rationals() {
    // It has nodes where both brackets vanish.
    let text = "(y^4 + t^2*y + t^4 - 2*t + 7)^2 = t*(y^3 + 3*t*y^2 - t^3 + 5*y + 1)^2";
    assert_eq!(["Q", "10007"].map(|field| curve(field, text).genus()), [9, 9]);
    // The branches of these nodes are defined over Q(√2).
    let curve = curve("Q", "y^2 = (t^2 - 2)^2*(t^3 - 2*t + 2)");
    assert_eq!((curve.genus(), curve.places_above("t^2 - 2", &Control::new()).unwrap().len()), (1, 2));
}

#[test]
fn takes_a_high_degree_with_a_leading_coefficient() -> Outcome {
    // Over k(y) these are quadratic, and their work is slight.
    for (field, text) in [
        ("10007", "(t^2 + 1)*y^60 + t*y^59 + t^2*y + t + 1"),
        ("2", "(t^2 + t + 1)*y^24 + t*y^23 + y^5 + t^2*y + t"),
        ("Q", "(2*t + 1)*y^12 + t*y^5 + t^2*y + 1"),
    ] {
        let (curve, control) = (curve(field, text), &Control::new());
        let swapped = Curve::parse_in(text, ["y", "t"], curve.field(), control)?;
        assert_eq!(curve.genus(), swapped.genus(), "{text}");
        let dimension = |curve| divisor(curve, "5*poles(y)").space(control).map(|space| space.dimension());
        assert_eq!(dimension(&curve)?, dimension(&swapped)?, "{text}");
    }
    Ok(())
}

#[test]
fn reads_high_powers_of_y() {
    let curve = curve("7", "(t + 1)*y^2 = t^3 + 2");
    assert_eq!(function(&curve, "y^301 + t"), function(&curve, "y*(t^3 + 2)^150/(t + 1)^150 + t"));
}

#[test]
fn finds_torsion_on_an_elliptic_curve() -> Outcome {
    let (curve, control) = (curve("Q", "y^2 = t^3 + 1"), &Control::new());
    let point = divisor(&curve, "place(t-2, y-3) - infinity");
    for multiple in 1..=12 {
        let d = point.scale(multiple)?;
        let function = d.function(control)?;
        assert_eq!(function.map(|z| z.divisor(control)).transpose()?, (multiple % 6 == 0).then_some(d));
    }
    assert!(point.is_isometric(&point.neg(), control)? && !point.is_equivalent(&point.neg(), control)?);
    assert!(!point.is_isometric(&point.scale(6)?, control)?);
    assert_eq!((point.degree(), point.height()), (0, 2));
    Ok(())
}

#[test]
fn ideals_have_hermite_bases() -> Outcome {
    let (curve, control) = (curve("Q", "y^2 = t^3 + 1"), &Control::new());
    let ideal =
        |texts: [&str; 2]| Ideal::generated_by(&texts.map(|z| function(&curve, z)), Order::Finite, control);
    let (p, q) = (ideal(["t", "y - 1"])?, ideal(["t - 2", "y + 3"])?);
    assert_eq!(texts(p.pow(4)?.basis(control)?), ["t^4", "y - 1/2*t^3 - 1"]);
    assert_eq!(texts(p.pow(-1)?.basis(control)?), ["1", "(y + 1)/t"]);
    assert_eq!(texts(p.mul(&q)?.basis(control)?), ["t^2 - 2*t", "y + 2*t - 1"]);
    assert_eq!((p.add(&q)?, p.intersect(&q)?), (curve.maximal_order(Order::Finite), p.mul(&q)?));
    assert!(p.pow(3)?.contains(&function(&curve, "y - 1"), control)?);
    assert!(!p.pow(4)?.contains(&function(&curve, "y - 1"), control)?);
    assert_eq!(texts(curve.maximal_order(Order::Infinite).basis(control)?), ["1", "y/t^2"]);
    assert_eq!(p.mul(&curve.maximal_order(Order::Infinite)), Err(CurveError::DifferentOrders));
    Ok(())
}

#[test]
fn a_generator_matrix_holds_the_values_of_the_basis() -> Outcome {
    let (curve, control) = (curve("9", "y^3 + y = t^4"), &Control::new());
    let d = divisor(&curve, "11*place(t, y) + 2*zeros(t - 1)");
    let mut places = curve.places_of_degree(1, control)?;
    places.retain(|place| d.coefficient(place) == 0);
    assert!(places.iter().any(|place| place.prime().is_none()));
    let space = d.space(control)?;
    let (matrix, basis) =
        (space.generator_matrix(&places, control)?.transpose(), Vec::from_iter(space.basis()));
    for (place, column) in places.iter().zip(matrix.rows()) {
        assert_eq!(texts(column), texts(place.evaluate(&basis, control)?.into_iter().map(Option::unwrap)));
    }
    let error = space.generator_matrix(&curve.places_above("t", control)?, control).unwrap_err();
    assert_eq!(error, CurveError::BadCodePlace("place(t, y)".into()));
    Ok(())
}

#[test]
fn takes_large_divisors() -> Outcome {
    let (curve, control) = (curve("101", "y^3 = t^6 + t^3*y + t + 1"), &Control::new());
    let infinite = &curve.infinite_places()[0];
    for text in ["2000*place(t, y - 1)", &format!("2000*{infinite} - 999*place(t, y - 1)"), "10^11*poles(t)"]
    {
        let d = divisor(&curve, text);
        assert_eq!(d.space(control)?.dimension(), d.degree() as u64 + 1 - curve.genus());
    }
    let too_large = divisor(&curve, "10^9*place(t, y - 1)").space(control);
    assert!(matches!(too_large, Err(CurveError::DivisorTooLarge { degree: 1_000_000_000, .. })));
    // Over Q the powers of t − 2 have long coefficients, and those of t do not.
    let rational = super::curve("Q", "y^2 = t^3 + 1");
    let too_large = divisor(&rational, "10^6*place(t - 2, y - 3)").space(control);
    assert!(matches!(too_large, Err(CurveError::DivisorTooLarge { degree: 1_000_000, .. })));
    assert_eq!(divisor(&rational, "20000*zeros(t)").space(control)?.dimension(), 40_000);
    assert_eq!(curve.divisor("10^30*poles(t)", control), Err(CurveError::HeightTooLarge));
    Ok(())
}

#[test]
fn refuses_what_is_no_function_field() {
    for (field, text, factors) in [
        ("Q", "y^2 - t^2", ["y - t", "y + t"]),
        ("7", "(y^2 - t^3 - 1)*(t*y - 1)", ["y^2 + 6*t^3 + 6", "t*y + 6"]),
        ("Q", "(y^2 + 1)*(y^2 - 2)", ["y^2 + 1", "y^2 - 2"]),
        ("Q", "y*(y - t^2)", ["y", "y - t^2"]),
        ("5", "(t + 1)*(y^2 + t)", ["t + 1"; 2]),
        ("Q", "(y - t)^2*(y + 1)", ["y - t"; 2]),
        ("2", "(y^2 + t)*(y + t)", ["y^2 + t"; 2]),
        ("2", "(y^2 + t)*(y^2 + t + 1)", ["t + y^2", "t + y^2 + 1"]),
    ] {
        let error = try_curve(field, text).unwrap_err();
        assert!(
            matches!(&error, CurveError::Reducible { factor } if factors.contains(&&**factor)),
            "{text}: {error}"
        );
    }
    assert!(matches!(try_curve("3", "y^3 + t^2 + 1"), Err(CurveError::Inseparable { .. })));
    assert_eq!(try_curve("3", "y^3 + t^6 + 1"), Err(CurveError::PowerOfCharacteristic));
    assert_eq!(try_curve("3", "3*y + t"), Err(CurveError::NoCurve { variable: "y".into() }));
    assert_eq!(try_curve("3", "y^2000 + t"), Err(CurveError::CurveTooLarge));
    assert_eq!(try_curve("3", "t^60*y^1000 + y + 1"), Err(CurveError::CurveTooLarge));
    assert_eq!(try_curve("3", "y + x + t"), Err(CurveError::UnknownVariable("x".into())));
}

#[test]
fn keeps_curves_apart_and_stops() {
    let (a, b) = (curve("5", "y^2 + t"), curve("Q", "y^2 + t"));
    assert_eq!(divisor(&a, "infinity").add(&divisor(&b, "infinity")), Err(CurveError::DifferentCurves));
    assert_eq!(divisor(&a, "infinity"), divisor(&curve("5", "t + y^2"), "infinity"));
    let stopped =
        Curve::parse("y^2 + t", &Field::rationals(), &Control::new().with_time_limit(Duration::ZERO));
    assert_eq!(stopped, Err(CurveError::Stopped(Stop::TimeLimit)));
}
