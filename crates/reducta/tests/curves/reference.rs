//! Genera, dimensions and minima computed with SageMath 10.8.

use super::{curve, divisor};
use reducta::Control;

const MIXED: &str = "2*zeros(y) - zeros(y+1) + poles(y+t^2) - zeros(t)";

/// Each divisor comes with its degree, its dimension and its minima.
#[track_caller]
fn check(field: &str, text: &str, genus: u64, divisors: &[(&str, i64, u64, &str)]) {
    let (curve, control) = (curve(field, text), Control::new());
    assert_eq!(curve.genus(), genus);
    for &(text, degree, dimension, minima) in divisors {
        let divisor = divisor(&curve, text);
        let reduced = divisor.reduced_basis(&control).unwrap();
        let found: Vec<_> = reduced.minima().iter().map(ToString::to_string).collect();
        assert_eq!(found.join(" "), minima, "{text}");
        assert_eq!((divisor.degree(), reduced.space(0).dimension()), (degree, dimension), "{text}");
        assert_eq!(divisor.space(&control).unwrap().dimension(), dimension, "{text}");
    }
}

#[test]
fn klein_quartic() {
    let divisors = [("0", 0, 1, "0 3/2 3"), (MIXED, 6, 4, "-1 -1 1/2")];
    check("2", "y^3+t^3*y+t", 3, &divisors);
}

#[test]
fn artin_schreier() {
    let divisors = [
        ("0", 0, 1, "0 4/3 8/3"),
        (MIXED, 7, 5, "-7/3 -1 1/3"),
        ("5*place(t, y)", 5, 3, "-2/3 -1/3 0"),
        ("7*place(t, y-1) - 3*place(t, y)", 4, 2, "-1 1/3 2/3"),
    ];
    check("3", "y^3-y-t^4-t^2", 3, &divisors);
}

#[test]
fn elliptic() {
    let divisors = [
        ("0", 0, 1, "0 3/2"),
        (MIXED, 5, 5, "-5/2 -1"),
        ("3*place(t-2, y-6)", 3, 3, "-1 -1/2"),
        ("3*place(t-2, y-7) - 3*place(t-2, y-6)", 0, 0, "1/2 1"),
    ];
    check("13", "y^2-t^3-t", 1, &divisors);
}

#[test]
fn not_monic_over_the_rationals() {
    let divisors =
        [("0", 0, 1, "0 5/3 7/3"), (MIXED, 7, 5, "-5/3 -1 -1/3"), ("5*place(t+1, y)", 5, 3, "-2/3 -1/3 0")];
    check("Q", "t^3+t^2+t*y^3-t*y^2+y^2-y", 3, &divisors);
}

#[test]
fn rational_with_a_deep_cusp() {
    let divisors = [
        ("0", 0, 1, "0 1/4 1/2 3/4"),
        (MIXED, 11, 12, "-11/4 -5/2 -9/4 -2"),
        ("2*place(t-1, y)", 2, 3, "-1/2 -1/4 0 1/4"),
        ("1*place(t-1, y-2) - 3*place(t-1, y)", -2, 0, "1/2 3/4 1 5/4"),
    ];
    check("101", "(y^2-t^3)^2-4*t^5*y-t^7", 0, &divisors);
}

#[test]
fn singular_in_characteristic_2() {
    let divisors = [
        ("0", 0, 1, "0 9/5 13/5 21/5 22/5 5"),
        (MIXED, 15, 5, "-1 -1 -1/5 7/5 8/5 11/5"),
        ("17*place(t-1, y-1)", 17, 3, "-3/5 0 0 1/5 3/5 4/5"),
    ];
    check("2", "y^6+t^2*y^3+t^5*(t+1)^4*y+t^7+t^3", 15, &divisors);
}

#[test]
fn degree_7() {
    let divisors = [
        ("0", 0, 1, "0 9/7 18/7 27/7 36/7 45/7 54/7"),
        (MIXED, 16, 5, "-16/7 -1 2/7 11/7 20/7 29/7 38/7"),
        ("26*place(t, y-9403)", 26, 3, "-2/7 -1/7 0 1/7 2/7 3/7 4/7"),
        ("49*place(t-1, y-6511) - 3*place(t, y-9403)", 46, 23, "-22/7 -3 -20/7 -19/7 -18/7 -17/7 -16/7"),
    ];
    check("10007", "y^7+t^5*y^3+(t^2+1)^3*y+t^9+5", 24, &divisors);
}

#[test]
fn over_an_extension() {
    let divisors = [
        ("0", 0, 1, "0 3/2 3 9/2"),
        (MIXED, 10, 5, "-5/2 -1 1/2 2"),
        ("9*place(t-2, y-1)", 9, 4, "-3/2 0 0 3/2"),
    ];
    check("9", "y^4+t*y^3+t^2*y+t^6+1", 7, &divisors);
}

#[test]
fn three_levels_deep() {
    check("3", "((y^2+t)^2+t^3*y)^2+t^11*(t+1)^3", 13, &[]);
}
