use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::Ball;
use reducta_arith::{Control, Integer, Rational};
use reducta_diophantine::Method;
use reducta_zeta::{ZetaError, evaluate, period};

use crate::{naive_value, number};

#[test]
fn values_agree_with_the_naive_sum_at_any_height() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..60 {
        let (n, digits) = (random.random_range(1..70), random.random_range(0..60));
        let re = Rational::from_signeds(random.random_range(-9000..3000), 307);
        let im =
            (Rational::from(random.random::<i64>()) << random.random_range(-70..500)) / Rational::from(3);
        let value = evaluate(n, &re, &im, digits, &Control::new()).unwrap();
        let expected = naive_value(n, &re, &im, 1200).map(|part| part.to_decimal(digits).unwrap());
        assert_eq!([value.re, value.im], expected, "N = {n} at {re}, {im}");
    }
}

#[test]
fn exact_values_ties_and_extremes() {
    let value = |n, re, im, digits| {
        let value = evaluate(n, &number(re), &number(im), digits, &Control::new())?;
        Ok::<_, ZetaError>(format!("{} {}", value.re, value.im))
    };
    assert_eq!(value(100, "-3", "0", 2).unwrap(), "25502500.00 0.00");
    assert_eq!(value(4, "1", "0", 5).unwrap(), "2.08333 0.00000");
    assert_eq!(value(9, "1e40", "1e40", 3).unwrap(), "1.000 0.000");
    assert!(["1.12 0.00", "1.13 0.00"].contains(&value(2, "3", "0", 2).unwrap().as_str()));
    assert!(matches!(value(9, "-1e40", "0", 3), Err(ZetaError::TooLarge { .. })));
    assert_eq!(value(0, "1", "1", 3), Err(ZetaError::NoTerms));
}

#[test]
fn a_coordinate_may_have_as_many_bits_as_the_manual_says() {
    let is_taken = |im: Rational| match evaluate(1, &1.into(), &im, 3, &Control::new()) {
        Err(ZetaError::TooLarge { limit: 350_000, .. }) => false,
        outcome => outcome.unwrap().re.to_string() == "1.000",
    };
    assert!(is_taken(number("1e100001")) && is_taken(number("2^350000 - 1")));
    assert!(!is_taken(number("2^350000")) && !is_taken(number("1/2^350000")));
}

#[test]
fn the_textbook_method_gives_the_published_periods() {
    for (n, expected) in [
        (23, "5538750663237799476466267526285"),
        (30, "5870885669517841445136787541574994"),
        (31, "818801392366123434120811741787549314015"),
        (37, "11976320597193334700230104329123409096346397"),
        (42, "6846623298272882561792008376520728178080262598"),
        (43, "1789666966960267290621335586719753328548932056747747"),
        (50, "24365956383576486807836922436817854335335699917445757516"),
    ] {
        let found = period(n, &number("0.01"), Method::Textbook, &Control::new()).unwrap();
        assert_eq!(found.period.to_string(), expected, "N = {n}");
    }
}

#[test]
fn periods_meet_their_error() {
    for (n, epsilon) in [(1, "0.1"), (2, "1e-30"), (3, "100"), (10, "1/3"), (47, "0.01"), (200, "0.001")] {
        let found = period(n, &number(epsilon), Method::Auto, &Control::new()).unwrap();
        assert!(found.period >= 1 && found.error.to_rational() <= number(epsilon));
        let two_pi = Ball::pi(2000).shifted(1);
        for p in (2..=n).filter(|p| (2..*p).all(|d| p % d != 0)) {
            let angle = &Ball::integer(p).with_precision(2000).ln().unwrap() * &Ball::from(&found.period);
            let turns: Integer = angle.divide(&two_pi).unwrap().round();
            let error = (&angle - &(&two_pi * &Ball::integer(turns))).greatest_magnitude();
            assert!(error <= found.error.to_rational(), "N = {n}, p = {p}");
        }
    }
    assert_eq!(period(5, &number("0"), Method::Auto, &Control::new()), Err(ZetaError::EpsilonNotPositive));
}
