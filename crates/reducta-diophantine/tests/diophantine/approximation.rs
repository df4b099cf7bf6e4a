use malachite::base::num::arithmetic::traits::Pow;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::{Ball, Decimals, Real, formula_of};
use reducta_arith::{Control, Rational};
use reducta_diophantine::{Approximation, DiophantineError, Method, approximate, approximate_targets};

use crate::{number, random_decimal, real, reals};

#[track_caller]
fn assert_meets(found: &Approximation, numbers: &[Real], targets: &[Real], epsilon: &Rational) {
    assert!(found.q >= 1 && found.error.to_rational() <= *epsilon);
    let ball = |x| formula_of(x).enclose(3000, Decimals::AsWritten, &Control::new()).unwrap();
    for (i, (x, p)) in numbers.iter().zip(&found.p).enumerate() {
        let error = &(&ball(x) * &Ball::from(&found.q)) - &Ball::from(p);
        let error = targets.get(i).map_or(error.clone(), |target| &error - &ball(target));
        assert!(error.greatest_magnitude() <= found.error.to_rational() + number("1e-500"));
    }
}

#[test]
fn the_guarantee_of_1982_holds() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..300 {
        let k = random.random_range(1..7u64);
        let mut draw = || match random.random_range(0..4) {
            0 => Rational::from_signeds(random.random_range(-9..9), random.random_range(1..9)).into(),
            1 => real(&format!("-sqrt({})", random.random_range(0..20))),
            kind => random_decimal(&mut random, 40, [0, -12, 30][(kind + round) % 3]),
        };
        let numbers: Vec<Real> = (0..k).map(|_| draw()).collect();
        let epsilon = number(["0.999", "1/2", "1/3", "0.01", "1e-9"][round % 5]);
        for method in [Method::Auto, Method::Textbook] {
            let found = approximate(&numbers, &epsilon, method, &Control::new()).unwrap();
            assert_meets(&found, &numbers, &[], &epsilon);
            assert!(
                (Rational::from(found.q) * (&epsilon).pow(k)).pow(4u64) <= Rational::from(1) << (k * (k + 1))
            );
        }
    }
}

#[test]
fn an_integer_that_fills_the_working_precision_is_no_obstacle() {
    for power in 140..180 {
        let (numbers, epsilon) = (reals(&[&format!("abs(3^{power})"), "sqrt(2)"]), number("1e-6"));
        let found = approximate(&numbers, &epsilon, Method::Auto, &Control::new()).unwrap();
        assert_meets(&found, &numbers, &[], &epsilon);
    }
}

#[test]
fn pi_has_its_convergents() {
    for (epsilon, p, q) in [("0.01", 22, 7), ("1e-4", 355, 113)] {
        let found = approximate(&[real("pi")], &number(epsilon), Method::Auto, &Control::new()).unwrap();
        assert!(found.p == [p] && found.q == q, "{found:?}");
    }
}

#[test]
fn targets_are_met_unless_a_relation_forbids_it() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let logarithms = [2, 3, 5, 7, 11, 13, 17, 19].map(|p| real(&format!("log({p})")));
    for round in 0..64 {
        let numbers = &logarithms[..1 + round % 8];
        let targets: Vec<_> = numbers.iter().map(|_| random_decimal(&mut random, 5, 0)).collect();
        let epsilon = number(["0.9", "0.1", "1e-20"][round % 3]);
        let found = approximate_targets(numbers, &targets, &epsilon, &Control::new()).unwrap().unwrap();
        assert_meets(&found, numbers, &targets, &epsilon);
    }
    let solve = |numbers: &[&str], targets: &[&str]| {
        approximate_targets(&reals(numbers), &reals(targets), &number("0.01"), &Control::new())
    };
    assert_eq!(solve(&["sqrt(2)", "sqrt(8)"], &["0", "1/2"]), Ok(None));
    assert_eq!(solve(&["1/3"], &["1/2"]), Ok(None));
    assert!(solve(&["sqrt(2)", "sqrt(8)"], &["1/4", "1/2"]).unwrap().is_some());
    assert!(solve(&["0", "1/7"], &["0", "0"]).unwrap().is_some_and(|found| found.q >= 7));
    assert_eq!(solve(&["pi"], &[]), Err(DiophantineError::TargetCount { numbers: 1, targets: 0 }));
}
