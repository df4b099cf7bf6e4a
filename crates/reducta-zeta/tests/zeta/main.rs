//! The partial sums against naive twins, theorems and published values.

mod close;
mod special;
mod values;
mod zeros;

use malachite::base::num::arithmetic::traits::Abs;
use reducta_arith::ball::{Ball, Decimal};
use reducta_arith::{Control, Rational};
use reducta_zeta::{Rectangle, Zero};

fn number(text: &str) -> Rational {
    reducta_text::read_number(text).unwrap()
}

fn rectangle(re: [&str; 2], im: [&str; 2]) -> Rectangle {
    Rectangle::new(re.map(number), im.map(number)).unwrap()
}

fn all_zeros(n: u64, rectangle: &Rectangle, digits: u32) -> Vec<Zero> {
    reducta_zeta::zeros(n, rectangle, digits, &Control::new()).unwrap().map(Result::unwrap).collect()
}

#[track_caller]
fn assert_near(value: &Decimal, expected: &str, tolerance: &str) {
    assert!((value.to_rational() - number(expected)).abs() <= number(tolerance), "{value} is not {expected}");
}

/// ζ_N term by term, with no use of its structure.
fn naive_value(n: u64, re: &Rational, im: &Rational, precision: u64) -> [Ball; 2] {
    let [re, im] = [re, im].map(|x| Ball::rational(x, precision));
    (1..=n).fold([Ball::integer(0), Ball::integer(0)], |[x, y], m| {
        let log = -&Ball::integer(m).with_precision(precision).ln().unwrap();
        let (size, [sin, cos]) = ((&re * &log).exp().unwrap(), (&im * &log).sin_cos());
        [&x + &(&size * &cos), &y + &(&size * &sin)]
    })
}
