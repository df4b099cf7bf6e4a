use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::{Real, formula_of};
use reducta_arith::{Control, Integer, Rational};
use reducta_diophantine::{RelationOptions, RelationSearch, counts_as_exact, relation};

use crate::{decimal, number, random_decimal, real, reals};

fn search(numbers: &[Real], max: Option<u64>) -> RelationSearch {
    let options = max.into_iter().fold(RelationOptions::default(), RelationOptions::with_max_coefficient);
    relation(numbers, &options, &Control::new()).unwrap()
}

fn found(numbers: &[Real]) -> Option<String> {
    let coefficients = search(numbers, None).relation?.coefficients;
    Some(coefficients.iter().map(Integer::to_string).collect::<Vec<_>>().join(" "))
}

#[test]
fn identities_are_found_from_expressions_and_from_decimals() {
    for (numbers, expected) in [
        (&["pi", "atan(1/5)", "atan(1/239)"][..], "1 -16 4"),
        (&["log(2)", "log(3)", "e", "log(5)", "log(2025/16)"], "4 -4 0 -2 1"),
        (&["zeta(4)", "pi^4"], "90 -1"),
        (&["1e-9*sqrt(2)", "1e-9*sqrt(50)", "1e20*pi"], "5 -1 0"),
    ] {
        assert_eq!(found(&reals(numbers)).as_deref(), Some(expected));
        let decimals: Vec<_> = numbers.iter().map(|text| decimal(text, 24)).collect();
        assert_eq!(found(&decimals).as_deref(), Some(expected));
    }
    assert_eq!(found(&reals(&["sin(pi)", "e"])).as_deref(), Some("1 0"));
    assert_eq!(found(&reals(&["0.693147180560", "log(8)", "1"])).as_deref(), Some("3 -1 0"));
    assert_eq!(found(&reals(&["1.5", "pi", "1000*pi"])).as_deref(), Some("0 1000 -1"));
}

#[test]
fn only_relations_between_fractions_are_called_proved() {
    let long = search(&reals(&["1", "1 + 10^-500"]), None).relation.unwrap();
    assert!(long.proved && long.coefficients[0] == number("10^500 + 1"));
    assert!(search(&reals(&["0", "0"]), None).relation.unwrap().proved);
    assert!(!search(&reals(&["log(4)", "log(2)"]), None).relation.unwrap().proved);
}

#[test]
fn near_identities_are_not_relations() {
    for numbers in [["exp(pi*sqrt(163))", "1"], ["1 + exp(-2000)", "1"], ["exp(-3000)", "1"]] {
        assert_eq!(found(&reals(&numbers)), None, "{numbers:?}");
    }
    assert!(search(&reals(&["1", "pi", "e"]), None).lower_bound > number("1e95"));
}

#[test]
fn a_huge_number_with_few_bits_is_not_rounded_into_a_relation() {
    for k in [19, 28, 30, 35] {
        assert_eq!(found(&reals(&["abs(123456789012345*2^9000)", &format!("log({k})*2^9045")])), None);
    }
}

#[test]
fn a_high_power_of_a_hidden_zero_costs_nothing() {
    assert_eq!(found(&reals(&["(sin(pi)^2147483647)^2147483647", "1"])).as_deref(), Some("1 0"));
}

#[test]
fn decimals_that_cannot_matter_leave_a_number_exact() {
    for (text, expected) in [
        ("2.5*cos(pi/2)", "1 0"),
        ("0.0*sin(pi)", "1 0"),
        ("sin(pi)/1.7*(0.3 + e)", "1 0"),
        ("sin(1)^2 + cos(1)^2 + 0*2.5", "1 -1"),
        ("exp(2.5*sin(pi))", "1 -1"),
        ("2.5^sin(pi)", "1 -1"),
        ("tan(pi/4)^2.5", "1 -1"),
        ("sin(pi/6) + (1.1 - 1.1)^1000000", "2 -1"),
    ] {
        assert_eq!(found(&reals(&[text, "1"])).as_deref(), Some(expected), "{text}");
    }
    assert!(counts_as_exact(&real("2.5*cos(pi/2) + pi").into(), &Control::new()));
    // These factors only seem to be zero, so the numbers are as uncertain as 2.5.
    for text in ["2.5*(exp(10^-2000) - 1)*10^2000", "2.5*exp(-5000)*exp(5000)"] {
        assert_eq!(found(&reals(&[text, "1"])), None, "{text}");
        assert!(!counts_as_exact(&real(text).into(), &Control::new()), "{text}");
    }
}

#[test]
fn a_relation_must_hold_for_some_values_of_its_decimals() {
    for (text, expected) in [
        ("cos(0.000000000000) + 1e-13", None),
        ("cos(0.000000000000) - 1e-13", None),
        ("1 + abs(0.000000000000) + 1e-13", None),
        ("1 + 0.000000000000^2 + 1e-25", None),
        ("sin(1.5707963267949) + 1e-20", None),
        ("cos(0.000000000000)", Some("1 -1")),
        ("-sin(1.5707963267949)", Some("1 1")),
        ("cos(3.14159265358979)", Some("1 1")),
        ("1 + 0.000000000000^2", Some("1 -1")),
        ("1 + sin(0.000000000000) + 1e-13", Some("1 -1")),
        ("-1.41421356237309*(-0.70710678118655)", Some("1 -1")),
        ("2.00000000000000^(-1.00000000000001)", Some("2 -1")),
        ("1.000000000001", Some("1 -1")),
        ("1.00000000000000000000 + 0.5^500000", Some("1 -1")),
        ("1.00000000000000000001 + 0.0^1000000", Some("1 -1")),
    ] {
        assert_eq!(found(&reals(&[text, "1"])).as_deref(), expected, "{text}");
    }
}

#[test]
fn noise_is_never_reported() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..600 {
        let mut numbers: Vec<Real> = (0..random.random_range(2..8))
            .map(|_| {
                let digits = if round % 2 == 0 { 1 + round / 16 } else { random.random_range(1..40) };
                let exponent = if round % 3 == 0 { random.random_range(-30..30) } else { 0 };
                random_decimal(&mut random, digits, exponent)
            })
            .collect();
        numbers.extend(reals(&["1", "pi"][..round % 5 / 2]));
        assert_eq!(found(&numbers), None, "{numbers:?}");
    }
}

#[test]
fn the_lower_bound_never_passes_a_planted_relation() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..200 {
        let (n, digits) = (random.random_range(1..6), random.random_range(2..25));
        let planted: Vec<i64> = (0..n).map(|_| random.random_range(-999..999)).collect();
        let mut numbers: Vec<Real> = (0..n).map(|_| random_decimal(&mut random, digits, 0)).collect();
        // The true numbers lie at the very ends of their intervals.
        let unit = number(&format!("1e-{digits}"));
        let term = |(x, r): (&Real, &i64)| {
            (formula_of(x).as_written().unwrap() + &unit * Rational::from(r.signum())) * Rational::from(*r)
        };
        numbers.push(Real::measured(numbers.iter().zip(&planted).map(term).sum::<Rational>() + &unit, unit));
        let result = search(&numbers, None);
        assert!(result.lower_bound <= planted.iter().map(|r| r.unsigned_abs()).fold(1, u64::max));
        assert!(result.relation.is_some() || digits < 4 * n + 8, "{planted:?} from {digits} digits");
    }
}

#[test]
fn the_greatest_coefficient_is_respected() {
    let numbers = [real("log(2^1000*3)"), real("log(2)"), real("log(3)")];
    assert!(search(&numbers, Some(1000)).relation.is_some());
    assert!(search(&numbers, Some(999)).relation.is_none());
    assert!(search(&numbers, Some(100)).lower_bound > 100u8);
}
