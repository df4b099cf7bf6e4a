use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::Real;
use reducta_arith::{Control, Natural};
use reducta_diophantine::{DiophantineError, PolynomialSearch, RelationOptions, minimal_polynomial};
use reducta_text::polynomial::integer_polynomial_text;

use crate::{decimal, number, random_decimal, real};

fn search(number: &Real, degree: usize, max: Option<u32>) -> PolynomialSearch {
    let mut options = RelationOptions::default();
    options.max_coefficient = max.map(Natural::from);
    minimal_polynomial(number, degree, &options, &Control::new()).unwrap()
}

fn found(number: &Real, degree: usize) -> Option<String> {
    search(number, degree, None).polynomial.map(|polynomial| integer_polynomial_text(&polynomial, "x"))
}

#[test]
fn the_irreducible_polynomial_is_found_under_any_greater_degree() {
    for (text, degree, digits, expected) in [
        ("phi", 2, 7, "x^2 - x - 1"),
        ("-22/7", 1, 12, "7*x + 22"),
        ("sqrt(2) + 3^(1/3)", 6, 25, "x^6 - 6*x^4 - 6*x^3 + 12*x^2 - 36*x + 1"),
        ("2*cos(2*pi/11)", 5, 15, "x^5 + x^4 - 4*x^3 - 3*x^2 + 3*x + 1"),
        ("10^6 + sqrt(2)", 2, 30, "x^2 - 2000000*x + 999999999998"),
        ("sqrt(2)/10^9", 2, 70, "500000000000000000*x^2 - 1"),
        ("-2^(1/17)", 17, 20, "x^17 + 2"),
    ] {
        for degree in [degree, degree + 1, 24] {
            for number in [real(text), decimal(text, digits)] {
                assert_eq!(found(&number, degree).as_deref(), Some(expected), "{number:?} under {degree}");
            }
        }
        assert!(degree == 1 || found(&real(text), degree - 1).is_none(), "{text}");
    }
    assert_eq!(found(&real("sin(pi)"), 3).as_deref(), Some("x"));
    assert_eq!(found(&real("sqrt(4)"), 3).as_deref(), Some("x - 2"));
}

#[test]
fn a_degree_above_32_is_found_when_it_is_asked_for() {
    let polynomial = found(&real("2*cos(2*pi/83)"), 41).unwrap();
    assert!(polynomial.starts_with("x^41 + x^40 - 40*x^39 ") && polynomial.ends_with(" + 21*x + 1"));
}

#[test]
fn only_the_polynomial_of_a_fraction_is_called_proved() {
    let fraction = search(&real("-22/7"), 3, None);
    assert!(fraction.proved && fraction.residual.unwrap().to_rational() == 0);
    let excluded = search(&real("-22/7"), 3, Some(21));
    assert!(!excluded.proved && excluded.residual.is_none());
    for (text, least, most) in
        [("sqrt(2) + 10^-3000", "2e-3000", "1e-1200"), ("1.41421356237", "2.8e-11", "4e-11")]
    {
        let near = search(&real(text), 4, None);
        assert!(!near.proved && near.polynomial.unwrap() == [-2, 0, 1] && near.candidate.is_none());
        assert!((number(least)..number(most)).contains(&near.residual.unwrap().to_rational()), "{text}");
    }
}

#[test]
fn the_root_must_be_a_value_of_the_number() {
    assert_eq!(found(&real("cos(0.000000000000) + 1e-13"), 8), None);
    assert_eq!(found(&real("sqrt(2)*cosh(0.000000000000) - 1e-13"), 4), None);
    assert_eq!(found(&real("cos(0.000000000000)"), 8).as_deref(), Some("x - 1"));
    assert_eq!(found(&real("sqrt(2)*sin(1.5707963267949)"), 4).as_deref(), Some("x^2 - 2"));
    assert_eq!(found(&real("2.5*cos(pi/2)"), 8).as_deref(), Some("x"));
}

#[test]
fn a_tiny_part_is_neither_taken_for_zero_nor_refused() {
    assert_eq!(found(&real("2.50000000000000000000*(1 - cos(10^-1000))"), 2), None);
    for text in ["1.00000000000000000000 + 0.0^1000000", "1.00000000000000000000 + 0.5^500000"] {
        assert_eq!(found(&real(text), 2).as_deref(), Some("x - 1"), "{text}");
    }
}

#[test]
fn too_few_digits_give_a_candidate_and_noise_seldom_does() {
    let candidate = |number: &Real, degree, max| {
        let search = search(number, degree, max);
        assert!(search.polynomial.is_none() && search.residual.is_none());
        search.candidate.map(|polynomial| integer_polynomial_text(&polynomial, "x"))
    };
    for (text, expected) in [("0.142857", "7*x - 1"), ("1.414", "x^2 - 2"), ("-0.618", "x^2 - x - 1")] {
        assert_eq!(candidate(&real(text), 32, None).as_deref(), Some(expected));
    }
    assert_eq!(candidate(&real("0.142857"), 32, Some(6)), None);
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let noise =
        (0..200).filter_map(|round| candidate(&random_decimal(&mut random, 4 + round % 8, 0), 4, None));
    let count = noise.count();
    assert!(count <= 10, "{count}");
}

#[test]
fn degree_30_is_found_from_1000_digits() {
    let polynomial = found(&decimal("2^(1/5) + 3^(1/6)", 1000), 30).unwrap();
    assert!(polynomial.starts_with("x^30 - 12*x^25 - 15*x^24 "), "{polynomial}");
}

#[test]
fn powers_beyond_the_limit_are_refused_before_they_are_computed() {
    let outcome = minimal_polynomial(&real("pi*2^500000"), 500, &RelationOptions::default(), &Control::new());
    assert!(matches!(outcome, Err(DiophantineError::TooLarge { .. })));
}

#[test]
fn noise_and_near_misses_are_never_reported() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..150 {
        let exponent = [0, 0, -1, 3, -20][round % 5];
        let number = random_decimal(&mut random, 1 + round / 4, exponent);
        assert_eq!(found(&number, random.random_range(1..9)), None, "{number:?}");
    }
    for text in [
        "pi",
        "1 + exp(-300)",
        "1.00000000000000000001234567",
        "1.41421356237309504880168872420969807856967000",
    ] {
        assert_eq!(found(&real(text), 4), None, "{text}");
    }
}

#[test]
fn the_lower_bound_is_below_the_true_height() {
    let number = "sqrt(2) + sqrt(3) + sqrt(5)";
    for digits in 1..40 {
        assert!(search(&decimal(number, digits), 8, None).lower_bound <= 960u32);
    }
    assert!(search(&real(number), 8, Some(959)).polynomial.is_none());
    assert!(search(&real(number), 7, Some(1_000_000)).lower_bound > 1_000_000u32);
}
