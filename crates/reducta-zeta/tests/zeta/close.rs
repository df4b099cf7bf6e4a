//! Zeros that doubles cannot part.
//!
//! Each height was made in two steps. Newton's method gave phases of the primes for which the twisted sum has
//! a multiple zero, and `approximate_targets` gave a height with nearly those phases.

use malachite::base::num::arithmetic::traits::Square;
use reducta_arith::Rational;
use reducta_arith::ball::Ball;
use reducta_zeta::{Rectangle, Zero};

use crate::{all_zeros, assert_near, naive_value, number};

/// Two zeros of ζ_7 near −1 that are within 10^−310, and three of ζ_13 near −3/2 that are about 10^−30 apart.
fn long_height(line: usize) -> Rational {
    number(include_str!("close-zeros.txt").lines().nth(line).unwrap())
}

fn between(re: [&str; 2], height: &Rational, [below, above]: [&str; 2]) -> Rectangle {
    Rectangle::new(re.map(number), [height + number(below), height + number(above)]).unwrap()
}

/// The number of zeros that the printed disc holds, by the argument principle on 16 points of its edge.
fn winding_number(n: u64, zero: &Zero, precision: u64) -> u32 {
    let angle_at = |k: u8| {
        let [sin, cos] = (&Ball::pi(64) * &Ball::dyadic(k, -3)).sin_cos();
        let step = |x: Ball| (Rational::from(x.to_fixed(30).0) >> 30u8) * zero.radius.to_rational();
        let value = naive_value(
            n,
            &(zero.re.to_rational() + step(cos)),
            &(zero.im.to_rational() + step(sin)),
            precision,
        );
        let size = value[0].log2_magnitude().max(value[1].log2_magnitude());
        assert!(value.iter().all(|part| part.log2_radius() < size - 20));
        let [re, im] = value.map(|part| part.shifted(-size).to_f64());
        im.atan2(re) / std::f64::consts::TAU
    };
    let angles: Vec<f64> = (0..16).map(angle_at).collect();
    let turns = (0..16).map(|k| angles[(k + 1) % 16] - angles[k]);
    turns.map(|turn| turn - turn.round()).sum::<f64>().round() as u32
}

fn squared_distance(a: &Zero, b: &Zero) -> Rational {
    (a.re.to_rational() - b.re.to_rational()).square() + (a.im.to_rational() - b.im.to_rational()).square()
}

#[test]
fn close_pairs_are_parted() {
    for (height, distance, tolerance) in [
        ("93828950670750903073415265733951304209048844442178309266196501", "1e-4", "1e-9"),
        ("233750006873174354126254881449224536657701079766107896698091900", "1.615e-7", "1e-9"),
    ] {
        let height = number(height);
        let found = all_zeros(7, &between(["-2", "-1"], &height, ["-500", "0.01"]), 20);
        let [.., lower, upper] = &found[..] else { panic!("{found:?}") };
        assert_near(&upper.im, &(lower.im.to_rational() + number(distance)).to_string(), tolerance);
        assert!(squared_distance(lower, upper) > number("1e-20"));
        for zero in [lower, upper] {
            assert_eq!((zero.count, winding_number(7, zero, 500)), (1, 1));
            assert_eq!(zero.radius.to_rational(), number("1e-20"));
        }
        // Other tiles list the same zeros, and a cut between the two gives one to each side.
        let cut = (lower.im.to_rational() + upper.im.to_rational()) >> 1u8;
        let sides =
            [["-0.1", "0"], ["0", "0.01"]].map(|im| all_zeros(7, &between(["-3", "0.1"], &cut, im), 20));
        assert_eq!(sides, [[lower.clone()], [upper.clone()]]);
    }
}

#[test]
fn three_close_zeros_get_the_digits_that_part_them() {
    let area = between(["-1.6", "-1.4"], &long_height(1), ["-0.1", "0.1"]);
    for digits in [5, 150] {
        let found = all_zeros(13, &area, digits);
        assert_eq!(found.len(), 3);
        assert!(found.is_sorted_by_key(|zero| zero.im.to_rational()));
        for (i, zero) in found.iter().enumerate() {
            assert_eq!((zero.count, winding_number(13, zero, 2800)), (1, 1));
            assert!(
                squared_distance(zero, &found[(i + 1) % 3]) > (zero.radius.to_rational() << 1u8).square()
            );
            assert_near(&zero.re, "-1.5", "1e-27");
        }
    }
}

#[test]
fn zeros_too_close_to_part_are_one_cluster() {
    let height = long_height(0);
    for (digits, radii) in [(20, ["1e-20", "1e-20"]), (400, ["1e-310", "1e-298"])] {
        let found = all_zeros(7, &between(["-1.1", "-0.9"], &height, ["-0.1", "0.1"]), digits);
        let [cluster] = &found[..] else { panic!("{found:?}") };
        assert_eq!((cluster.count, cluster.on_boundary), (2, false));
        assert!((number(radii[0])..=number(radii[1])).contains(&cluster.radius.to_rational()));
        assert_eq!(winding_number(7, cluster, 11_000), 2);
    }
    let left = format!("-0.{}", "9".repeat(250));
    let counts = |re| {
        all_zeros(7, &between(re, &height, ["-0.1", "0.1"]), 20)
            .into_iter()
            .map(|zero| (zero.count, zero.on_boundary))
    };
    assert!(counts(["-1", "-0.9"]).eq([(2, true)]));
    assert!(counts([&left, "-0.9"]).eq([]));
}
