use std::f64::consts::TAU;

use malachite::base::num::conversion::traits::ExactFrom;
use num_complex::Complex64 as Complex;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::Ball;
use reducta_arith::{Control, Rational, Stop};
use reducta_zeta::{Rectangle, zeros};

use crate::{all_zeros, assert_near, naive_value, number, rectangle};

/// The argument principle in doubles, with steps that are halved until the argument moves little.
fn winding_number(n: u64, [left, right]: [f64; 2], [low, high]: [f64; 2]) -> usize {
    fn turn(f: &dyn Fn(Complex) -> Complex, a: Complex, b: Complex) -> f64 {
        let angle = (f(b) / f(a)).arg();
        let middle = (a + b) / 2.0;
        if angle.abs() < 0.5 && (a - b).norm() < 0.1 {
            angle
        } else {
            turn(f, a, middle) + turn(f, middle, b)
        }
    }
    let f = |s: Complex| {
        let sum: Complex = (1..=n).map(|m| (-s * (m as f64).ln()).exp()).sum();
        sum / sum.norm()
    };
    let corners = [(left, low), (right, low), (right, high), (left, high)].map(|(x, y)| Complex::new(x, y));
    ((0..4).map(|i| turn(&f, corners[i], corners[(i + 1) % 4])).sum::<f64>() / TAU).round() as usize
}

#[test]
fn counts_agree_with_the_argument_principle() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..60 {
        let n = if round % 10 == 0 { random.random_range(100..400) } else { random.random_range(1..60) };
        let (left, low) = (random.random_range(-45.0..1.0), random.random_range(-300.0..300.0));
        let re = [left, random.random_range(left / 4.0 + 0.8..2.0)];
        let im = [low, low + random.random_range(0.0..40.0)];
        let exact = Rectangle::new(re.map(Rational::exact_from), im.map(Rational::exact_from)).unwrap();
        let found = all_zeros(n, &exact, 20);
        assert_eq!(found.len(), winding_number(n, re, im), "N = {n} in {re:?}, {im:?}");
        assert!(found.is_sorted_by_key(|zero| zero.im.to_rational()));
    }
    assert_eq!(all_zeros(10, &rectangle(["-8", "2"], ["1", "100"]), 20).len(), 37);
}

#[test]
fn no_zero_is_lost_or_repeated_between_bands() {
    let found = all_zeros(5, &rectangle(["-100", "100"], ["0", "100000"]), 6);
    // Langer: the count up to T is within N of T·log N / 2π.
    assert!((found.len() as f64 - 1e5 * 5f64.ln() / TAU).abs() < 5.0, "{}", found.len());
    let shifted = all_zeros(5, &rectangle(["-3.3", "1.1"], ["-1.5", "100000"]), 6);
    assert!(found == shifted);
    // Here Newton's iteration wanders from the centre of a box before it settles.
    let (re, im) = ([-10.0, 2.0], [39936.0, 40128.0]);
    assert_eq!(
        all_zeros(10, &rectangle(["-10", "2"], ["39936", "40128"]), 20).len(),
        winding_number(10, re, im)
    );
}

#[test]
fn adjacent_rectangles_list_the_zeros_of_their_union() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for (n, foot) in [(2, "-50"), (5, "-1e30"), (19, "1/3"), (70, "1e60")] {
        let between = |low: &Rational, high: &Rational, digits| {
            let area = Rectangle::new([number("-7/3"), number("5/7")], [low.clone(), high.clone()]);
            all_zeros(n, &area.unwrap(), digits)
        };
        let (low, high) = (number(foot), number(foot) + Rational::from(100));
        let whole = between(&low, &high, 20);
        // Some cuts pass within 10^−20 or 10^−100 of a zero, and one piece has no height.
        let mut cuts: Vec<_> = whole.iter().step_by(3).map(|zero| zero.im.to_rational()).collect();
        cuts.push(between(&low, &high, 100)[1].im.to_rational());
        cuts.extend((0..9).map(|_| &low + Rational::from_signeds(random.random_range(0..700), 7)));
        cuts.extend([low.clone(), low, high]);
        cuts.sort();
        let pieces: Vec<_> = cuts.windows(2).flat_map(|ends| between(&ends[0], &ends[1], 20)).collect();
        assert_eq!(pieces, whole, "N = {n}");
    }
}

#[test]
fn long_zeros_are_held_a_few_at_a_time() {
    let im = [number("1e3000"), number("1e3000") + Rational::from(3000)];
    let area = Rectangle::new([number("-5"), number("2")], im).unwrap();
    let mut stream = zeros(5, &area, 20, &Control::new()).unwrap();
    assert!(stream.next().is_some() && stream.size_hint().0 < 400);
    assert!((stream.map(Result::unwrap).count() as f64 - 3e3 * 5f64.ln() / TAU).abs() < 6.0);
}

#[test]
fn every_digit_is_right() {
    for (n, height) in [(3, "7"), (17, "-1e9"), (40, "1e60"), (150, "3"), (7, "1e300")] {
        let im = [number(height), number(height) + Rational::from(12)];
        let area = Rectangle::new([number("-1000"), number("2")], im).unwrap();
        let sharp = all_zeros(n, &area, 70);
        assert!(!sharp.is_empty());
        for zero in &sharp {
            let (re, im) = (zero.re.to_rational(), zero.im.to_rational());
            let [at_zero, nearby] = [re.clone(), re + number("1e-60")]
                .map(|re| naive_value(n, &re, &im, 1500).iter().map(Ball::log2).fold(f64::MIN, f64::max));
            assert!(at_zero < nearby - 32.0, "N = {n}: {zero:?}");
        }
        for digits in [5, 20, 24, 31] {
            let found = all_zeros(n, &area, digits);
            assert_eq!(found.len(), sharp.len());
            for (zero, sharp) in found.iter().zip(&sharp) {
                let round = |x: Rational| Ball::rational(&x, 1500).to_decimal(digits).unwrap();
                assert_eq!(
                    [&zero.re, &zero.im],
                    [&sharp.re, &sharp.im].map(|x| round(x.to_rational())).each_ref()
                );
            }
        }
    }
}

#[test]
fn few_digits_still_isolate_each_zero() {
    let area = rectangle(["-50", "2"], ["0", "200"]);
    let sharp = all_zeros(60, &area, 12);
    for zero in all_zeros(60, &area, 0) {
        let point = |zero: &reducta_zeta::Zero| Complex::new(zero.re.to_f64(), zero.im.to_f64());
        let inside =
            sharp.iter().filter(|other| (point(other) - point(&zero)).norm() <= zero.radius.to_f64());
        assert_eq!(inside.count(), 1);
    }
}

#[test]
fn zeros_on_the_boundary_are_reported() {
    // The zeros of ζ_2 are the odd multiples of iπ/log 2.
    for re in [["0", "1"], ["-1", "0"], ["0", "0"]] {
        let found = all_zeros(2, &rectangle(re, ["0", "30"]), 20);
        assert_eq!(found.iter().map(|zero| zero.on_boundary).collect::<Vec<_>>(), [true; 3]);
        assert_eq!(found[0].im.to_string(), "4.53236014182719380963");
    }
    assert!(all_zeros(2, &rectangle(["1e-200", "1"], ["0", "30"]), 20).is_empty());
    assert!(!all_zeros(2, &rectangle(["-1e-200", "1"], ["0", "5"]), 20)[0].on_boundary);
    assert_eq!(all_zeros(2, &rectangle(["-1", "1"], ["0", "4.53236014182719380963"]), 3).len(), 1);
    assert_eq!(all_zeros(2, &rectangle(["-1", "1"], ["0", "4.53236014182719380962"]), 3).len(), 0);
}

#[test]
fn thin_strips_hold_the_published_special_zeros() {
    for (n, im, re, height) in [
        (23, ["0", "10000"], "1.0084969259005887", "8645.5244233215414"),
        (19, ["590000", "610000"], "1.0010955115364763", "600884.2034277757"),
        (22, ["343003000", "343004000"], "1.0008252450594082", "343003465.8066526"),
    ] {
        let [zero] = &all_zeros(n, &rectangle(["1", "2"], im), 20)[..] else { panic!("N = {n}") };
        assert_near(&zero.re, re, "1e-16");
        assert_near(&zero.im, height, "1e-7");
    }
}

#[test]
fn hopeless_searches_are_refused_and_empty_ones_are_instant() {
    let error = |n, re, im| zeros(n, &rectangle(re, im), 20, &Control::new()).err().unwrap().to_string();
    assert!(error(10, ["-10", "2"], ["0", "1e12"]).contains("about 3.7e11 zeros"));
    assert!(error(10, ["0", "2"], ["0", "1e400"]).contains("e399 zeros"));
    assert!(error(10, ["1.2", "2"], ["0", "1e30"]).contains("too tall"));
    assert!(all_zeros(10, &rectangle(["2", "1e500"], ["0", "1e30"]), 20).is_empty());
    assert!(all_zeros(1, &rectangle(["-5", "5"], ["0", "1e30"]), 20).is_empty());
    assert!(Rectangle::new([1.into(), 0.into()], [0.into(), 1.into()]).is_err());
}

#[test]
fn a_stop_ends_the_stream() {
    let control = Control::new();
    let mut stream = zeros(10, &rectangle(["1", "2"], ["0", "1e8"]), 20, &control).unwrap();
    control.cancel();
    assert_eq!((stream.next(), stream.next()), (Some(Err(Stop::Cancelled.into())), None));
}
