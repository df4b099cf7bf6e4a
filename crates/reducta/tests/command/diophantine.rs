//! `reducta relation`, `minpoly`, `approximate` and `small-roots`

use serde_json::json;

use crate::{Sandbox, run};

#[test]
fn numbers_may_be_negative_and_flags_may_follow() {
    let found = run("relation -pi -atan(1/5) -j 1 atan(1/239) -1/2 --json", "").json();
    assert_eq!((&found["relation"], &found["proved"]), (&json!(["1", "-16", "-4", "0"]), &json!(false)));
    assert_eq!(run("relation -1/2 1/3", "").quiet_success(), "relation: 2 3\nresidual: 0 (proved)\n");
}

#[test]
fn numbers_come_from_files_and_standard_input() {
    let sandbox = Sandbox::with_files(&[("logs.txt", "\u{feff}0.693147180560\r\n2.079441541680\r\n")]);
    assert!(sandbox.run("relation --file logs.txt", "").quiet_success().starts_with("relation: 3 -1\n"));
    assert!(run("relation", "[log(2), log(8)]").quiet_success().starts_with("relation: 3 -1\n"));
}

#[test]
fn no_relation_comes_with_a_bound() {
    let none = run("relation pi e 1 --max-coefficient 10^6 --json", "");
    assert_eq!((none.status, &none.json()["relation"], none.stderr.as_str()), (Some(1), &json!(null), ""));
    assert!(none.json()["lower_bound"].as_str().unwrap().parse::<u128>().unwrap() > 1_000_000);
    let short = run("relation 3.14 2.72 1", "");
    assert!(short.status == Some(1) && short.stderr.contains("worth only its digits"));
}

#[test]
fn approximations_are_printed_with_their_error() {
    assert_eq!(
        run("approximate pi --epsilon 1e-4", "").quiet_success(),
        "q = 113\np = 355\nerror <= 3.01444e-5\n"
    );
    let found = run("approximate sqrt(2) --targets -1/3 --epsilon 1e-3 --json", "").json();
    let [q, p] = [&found["q"], &found["p"][0]].map(|x| x.as_str().unwrap().parse::<f64>().unwrap());
    assert!((q * 2f64.sqrt() + 1.0 / 3.0 - p).abs() < 1e-3);
    assert_eq!(run("approximate 1/3 --targets 1/2", "").status, Some(1));
    assert!(run("approximate 3.14159 --epsilon 1e-9", "").stderr.contains("decimals as written"));
}

#[test]
fn minpoly_prints_the_polynomial_or_a_bound() {
    assert_eq!(
        run("minpoly -3.14626436994197234232 --degree 6 -q", "").quiet_success(),
        "x^4 - 10*x^2 + 1\n"
    );
    assert_eq!(run("minpoly --json", "-cos(2*pi/7)\n").json()["polynomial"], "8*x^3 - 4*x^2 - 4*x + 1");
    let none = run("minpoly pi --degree 4 --json", "");
    assert_eq!((none.status, &none.json()["polynomial"]), (Some(1), &json!(null)));
}

#[test]
fn small_roots_lists_roots_and_divisors() {
    let found = run("small-roots -x^2/3+10^12/3 --modulus 2^127-1 --bound 2^50", "").quiet_success();
    assert_eq!(found, "-1000000\n1000000\n");
    // The modulus is (2^61 − 1)·(2^31 − 1).
    let flags = "--modulus 4951760154835678088235319297 --bound 2^30 --json --beta";
    let found = run(&format!("small-roots {flags} 0.66"), "x + 2^61 + 10^9").json();
    assert_eq!(
        found,
        json!({"roots": ["-1000000001"], "divisors": ["2305843009213693951"], "complete": true})
    );
    let missed = run(&format!("small-roots x+2^61+10^9 {flags} 0.67"), "");
    assert!(missed.status == Some(1) && missed.stderr.contains("--beta 0.663 "), "{}", missed.stderr);
}

#[test]
fn bad_questions_are_refused() {
    for (arguments, message) in [
        ("relation pi", "at least 2"),
        ("relation pi lg(2)", "argument 2, line 1, column 1: unknown function"),
        ("relation 1,5 2,5", "decimals with a point"),
        ("relation 1/0.0 1", "division by zero"),
        ("relation 1/(0.2-0.1) 1", "too few digits"),
        ("relation pi e --max-coefficient 0", "at least 1"),
        ("minpoly pi e", "expected one number"),
        ("minpoly pi --degree 0", "at least 1"),
        ("small-roots x^2+1 --modulus 2^127-1 --bound 2^70", "beyond Coppersmith's method"),
        ("small-roots x+1 --modulus 35 --bound 3 --beta 1.5", "at most 1"),
        ("small-roots x/5+1 --modulus 35 --bound 3", "no inverse"),
        ("approximate pi --epsilon 0", "above 0"),
        ("approximate pi e --targets 1/2", "one target"),
    ] {
        run(arguments, "").assert_fails(2, message);
    }
}

#[test]
fn a_line_that_is_passed_over_draws_a_note() {
    let found = run("relation", "Logarithms of 2 and 8\nlog(2)\nlog(8)\n");
    assert!(
        found.stdout.starts_with("relation: 3 -1\n") && found.stderr.contains("line 1"),
        "{}",
        found.stderr
    );
}

#[test]
fn minpoly_says_what_it_proves_and_what_might_help() {
    let near = run("minpoly sqrt(2)+10^-3000 --json", "");
    assert_eq!((&near.json()["polynomial"], &near.json()["proved"]), (&json!("x^2 - 2"), &json!(false)));
    assert!(near.stderr.contains("not a proof"), "{}", near.stderr);
    assert_eq!(run("minpoly 2/7 --json", "").json()["proved"], true);
    let short = run("minpoly 0.142857 --json", "");
    assert_eq!((short.status, &short.json()["candidate"]), (Some(1), &json!("7*x - 1")));
    assert!(short.stderr.contains("7*x - 1 fits, but is unconfirmed"), "{}", short.stderr);
    assert!(run("minpoly 2^(1/5) --degree 4", "").stderr.contains("a greater --degree"));
}

#[test]
fn a_root_in_hand_is_printed_though_the_list_is_not_proved() {
    // 2^521 − 1 and 2^607 − 1 are primes, and the bound is beyond N^(β²).
    let line = "small-roots x+2^521-1-3^100 --modulus (2^521-1)*(2^607-1) --bound 2^200 --beta 0.4 --json";
    let found = run(line, "");
    assert_eq!(found.json()["roots"], json!(["515377520732011331036461129765621272702107522001"]));
    assert_eq!((found.status, &found.json()["complete"]), (Some(0), &json!(false)));
    assert!(found.stderr.contains("there may be other roots"), "{}", found.stderr);
}

#[test]
fn a_p_adic_polynomial_has_a_root_that_agrees_in_every_digit() {
    // This is a root of x² − 17 modulo 2⁶⁰, but it agrees with the true root to 59 digits only.
    let polynomial = |digits: u32| run(&format!("minpoly 982420181522523881+O(2^{digits})"), "").stdout;
    assert!(polynomial(59).contains("x^2 - 17") && !polynomial(60).contains("x^2 - 17"));
}
