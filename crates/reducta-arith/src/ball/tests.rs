use malachite::base::num::arithmetic::traits::{Abs, Pow};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::Control;

fn ends(ball: &Ball) -> [Rational; 2] {
    ball.scaled_ends().map(|end| Rational::from(end) << ball.exponent)
}

#[track_caller]
fn assert_contains(ball: &Ball, value: &Rational) {
    let [low, high] = ends(ball);
    assert!(low <= *value && *value <= high, "{value} is outside {ball:?}");
}

fn random_ball(random: &mut ChaCha8Rng, exponents: std::ops::Range<i64>) -> Ball {
    let middle = random.random::<i128>() >> random.random_range(0..128);
    let radius = if random.random() { 0 } else { random.random::<u64>() >> random.random_range(0..64) };
    Ball::new(middle.into(), radius.into(), random.random_range(exponents), random.random_range(8..200))
}

#[test]
fn operations_contain_the_exact_results_at_the_ends() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..3000 {
        let [a, b] = [0, 1].map(|_| random_ball(&mut random, -150..150));
        let quotient = a.divide(&b);
        assert_eq!(quotient.is_none(), b.contains_zero());
        for x in &ends(&a) {
            assert_contains(&a.pow(5), &x.pow(5u64));
            assert!(x.abs() < Rational::from(1) << a.log2_magnitude().max(-1000));
            let (fixed, error) = a.to_fixed(20);
            assert!(((x << 20u8) - Rational::from(fixed)).abs() <= error);
            for y in &ends(&b) {
                assert_contains(&(&a + &b), &(x + y));
                assert_contains(&(&a - &b), &(x - y));
                assert_contains(&(&a * &b), &(x * y));
                assert_contains(&a.widened(&b), &(x - y));
                assert!(a.compare(y).is_none_or(|order| order == x.cmp(y)));
                if let Some(quotient) = &quotient {
                    assert_contains(quotient, &(x / y));
                    assert_contains(&Ball::rational(&(x / y), a.precision), &(x / y));
                }
            }
        }
    }
}

#[test]
fn functions_contain_their_sharper_values_at_the_ends() {
    let functions: [fn(&Ball) -> Option<Ball>; 6] = [
        Ball::exp,
        Ball::ln,
        Ball::sqrt,
        |x| Some(x.atan()),
        |x| x.sin_cos().into_iter().next(),
        |x| x.sin_cos().into_iter().last(),
    ];
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..400 {
        let ball = random_ball(&mut random, -140..-118);
        for function in functions {
            let Some(value) = function(&ball) else { continue };
            for end in ball.ends() {
                let sharp = function(&end.with_precision(900)).unwrap();
                assert_contains(&value, &ends(&sharp.midpoint())[0]);
            }
        }
    }
}

#[test]
fn constants_have_their_known_digits() {
    let digits = |formula: Formula| {
        let ball = formula.enclose(140, Decimals::AsWritten, &Control::new()).unwrap();
        ball.to_decimal(30).unwrap().to_string()
    };
    for (constant, expected) in [
        (Constant::Pi, "3.141592653589793238462643383280"),
        (Constant::E, "2.718281828459045235360287471353"),
        (Constant::GoldenRatio, "1.618033988749894848204586834366"),
        (Constant::EulerGamma, "0.577215664901532860606512090082"),
        (Constant::Catalan, "0.915965594177219015054603514932"),
        (Constant::Zeta(3), "1.202056903159594285399738161511"),
        (Constant::Zeta(4_000_000_000), "1.000000000000000000000000000000"),
    ] {
        assert_eq!(digits(Formula::Constant(constant)), expected);
    }
    for precision in [64, 65, 333, 2000] {
        let six_zeta = &Ball::zeta(2, precision, &Control::new()).unwrap() * &Ball::integer(6);
        let difference = &six_zeta - &Ball::pi(4000).pow(2);
        assert!(difference.contains_zero() && difference.log2_radius() < 12 - precision as i64);
    }
}

#[test]
fn far_apart_operands_cost_nothing() {
    let tiny = Ball::integer(-10i64.pow(15)).exp().unwrap();
    assert_eq!((&Ball::integer(1) + &tiny).to_decimal(5).unwrap().to_string(), "1.00000");
    assert!(Ball::integer(10i64.pow(15)).exp().is_none());
}

#[test]
fn decimals_are_rounded_only_when_certain() {
    let ball =
        |numerator: i64, denominator| Ball::rational(&Rational::from_signeds(numerator, denominator), 80);
    assert_eq!(ball(-2, 3).to_decimal(4).unwrap().to_string(), "-0.6667");
    assert_eq!(ball(-1, 3000).to_decimal(2).unwrap().to_string(), "0.00");
    assert_eq!(ball(2000, 3).to_decimal(0).unwrap().to_string(), "667");
    assert_eq!(ball(1, 20).to_decimal(1), None);
    assert_eq!(format!("{:e}", Decimal::above(&Rational::from_signeds(1, 3000))), "3.33334e-4");
    assert_eq!(format!("{:e}", Decimal::unit(20)), "1e-20");
    assert_eq!(Ball::from_f64(-0.3).to_f64(), -0.3);
}
