//! `reducta curve`

use std::time::{Duration, Instant};

use serde_json::json;

use super::{Sandbox, run};

const NODE: &str = "y^2=t^2*(t+1)";

#[test]
fn info_gives_the_invariants_in_the_users_variables() {
    let info = run("curve info -y^2+x^3*(x^4+1) --field 7 --json", "").json();
    assert_eq!((&info["genus"], &info["constant_field_degree"]), (&json!(2), &json!(1)));
    assert_eq!(info["infinite_places"], json!([{"name": "place(1/x)", "degree": 1, "ramification": 2}]));
    assert_eq!(info["integral_basis"], json!(["1", "y/x"]));
    let text = run("curve info --variables u,v", "v^2 = 2u^2\n").quiet_success();
    assert!(text.contains("constant field generator: v/u, a root of z^2 - 2\n"), "{text}");
}

#[test]
fn riemann_roch_gives_a_basis_and_the_minima() {
    let arguments = "curve riemann-roch y^2=t^3+t --field 13 --divisor 5*poles(t)-5*infinity";
    assert_eq!(
        run(arguments, "").quiet_success(),
        "genus: 1\ndegree: 5\ndimension: 5\nminima: -5/2, -1\nreduced basis:\n  1\n  y\n\
         basis:\n  1\n  t\n  y\n  t^2\n  t*y\n"
    );
    let exact = run(&format!("{arguments} --json --no-basis"), "").json();
    assert_eq!((&exact["minima"], &exact["reduced_basis"]), (&json!(["-5/2", "-1"]), &json!(["1", "y"])));
    let semi = run(&format!("{arguments} --json --semi-reduced"), "").json();
    assert_eq!(semi["basis"].as_array().unwrap().len(), 5);
    assert!(exact.get("basis").is_none() && semi.get("minima").is_none());
}

#[test]
fn a_long_basis_is_written_as_multiples() {
    let text = run("curve riemann-roch y^2=t^3+t --divisor 10^9*poles(t)", "").quiet_success();
    assert!(
        text.ends_with("basis:\n  t^j*y for 0 <= j < 999999999\n  t^j for 0 <= j < 1000000001\n"),
        "{text}"
    );
    let object = run("curve riemann-roch y^2=t^3+t --divisor 2000*poles(t) --json", "").json();
    assert_eq!(object["basis"].as_array().unwrap()[3998..], [json!("t^1998*y"), json!("t^2000")]);
    run("curve riemann-roch y^2=t^3+t --divisor 10^10*poles(t) --json", "")
        .assert_fails(2, "give --no-basis");
}

#[test]
fn the_names_of_places_are_divisors() {
    let curve = "t*y^4+y^2+t^3*y+t^6 --field 4 --json";
    let places = run(&format!("curve places {curve} --degree 1"), "").json();
    let names: Vec<_> =
        places["places"].as_array().unwrap().iter().map(|place| place["name"].as_str().unwrap()).collect();
    let sandbox = Sandbox::with_files(&[("sum.txt", &names.join(" +\n"))]);
    let sum = sandbox.run(&format!("curve divisor {curve} --divisor @sum.txt"), "").json();
    assert!(names.len() >= 4);
    assert_eq!((&sum["degree"], &sum["divisor"]), (&places["count"], &json!(names.join(" + "))));
}

#[test]
fn compares_divisors_and_evaluates_functions() {
    let arguments = "curve divisor y^2=t^3+1 --divisor 3*place(t,y-1) --compare 3*infinity --ideals --json";
    let object = run(arguments, "").json();
    let keys = ["principal", "equivalence", "isometric", "height", "finite_ideal"];
    assert_eq!(json!(keys.map(|key| &object[key])), json!([false, "y - 1", true, 3, ["1", "(y + 1)/t^3"]]));
    assert_eq!(
        run(&format!("curve evaluate {NODE} --function y/t --at zeros(t^2-t)+infinity"), "").quiet_success(),
        "place(t - 1, y^2 - 2): valuation 0, value z, where z^2 - 2 = 0\n\
         place(t, (y - t)/t): valuation 0, value 1\n\
         place(t, (y + t)/t): valuation 0, value -1\n\
         place(1/t): valuation -1, a pole\n"
    );
}

#[test]
fn prints_a_hermitian_code() {
    assert_eq!(
        run("curve code y^2+y=t^3 --field 4 --divisor 3*infinity -q", "").quiet_success(),
        "[[1, 1, 1, 1, 1, 1, 1, 1],\n [0, 0, 1, 1, a, a, a + 1, a + 1],\n [0, 1, a, a + 1, a, a + 1, a, a + 1]]\n"
    );
}

#[test]
fn errors_name_their_cause() {
    for (arguments, message) in [
        ("info y^2-t^2", "the curve is reducible: it has the factor y "),
        ("info y^2+t --field 2", "swapping the variables helps; give --variables y,t"),
        ("info y^2+u", "has `u`; name other variables with --variables"),
        ("info y^2*z-x^3-z^3", "or set z = 1 in a projective curve"),
        ("info y^2+t --variables t,t", "two different names"),
        ("info t^2+1", "does not contain y"),
        ("info y^2+(t", "the curve, line 1, column 5: unclosed bracket"),
        ("places y^2+t", "list those above a polynomial with --above"),
        ("places y^2+t --field 101 --degree 9", "q^d <="),
        ("places y^2+t --above y", "--above, line 1"),
        (
            "riemann-roch y^2+t --divisor place(t,y-1)",
            "names no place; the places above its first argument are\n    place(t, y)",
        ),
        ("riemann-roch y^2+t --divisor zeros(y^2+t)", "--divisor, line 1, column 7: this function is zero"),
        ("riemann-roch y^2+t --divisor 3", "this is not a divisor"),
        ("code y^2+t --field 5 --divisor infinity --at infinity", "place(1/t) is not one"),
    ] {
        run(&format!("curve {arguments}"), "").assert_fails(2, message);
    }
    run(&format!("curve riemann-roch {NODE} --divisor place(t,y)"), "")
        .assert_fails(2, "names 2 places; choose one of\n    place(t, (y - t)/t)\n    place(t, (y + t)/t)");
    assert_eq!(run("curve info y^2+t --field 2 --variables y,t --json", "").json()["genus"], 0);
}

#[test]
fn obeys_the_time_limit() {
    let start = Instant::now();
    run("curve riemann-roch y^9+t*y+t^11-1 --divisor 100000*place(t,y-1) --time-limit 0.2", "")
        .assert_fails(3, "the time limit ran out");
    assert!(start.elapsed() < Duration::from_secs(10));
}

#[test]
fn a_title_and_the_generator_of_sage_draw_notes() {
    let found = run("curve info --field 16 --json", "Curve 1 of the table\ny^2 + y = t^3 + z4\n");
    assert_eq!(found.json()["genus"], 1);
    assert!(found.stderr.contains("line 1") && found.stderr.contains("`z4`"), "{}", found.stderr);
}

#[test]
fn magmas_unnamed_variables_need_no_flag() {
    let info = run("curve info $.1^5+1-$.2^2 --field 7 --json", "").json();
    assert_eq!((&info["genus"], &info["variables"]), (&json!(2), &json!(["$.1", "$.2"])));
}
