//! `reducta factor` and `reducta gen swinnerton-dyer`.

use serde_json::json;

use crate::{Sandbox, run};

const METHODS: [&str; 4] = ["auto", "zassenhaus", "lll", "van-hoeij"];

fn factor(arguments: &str) -> String {
    run(&format!("factor -q {arguments}"), "").quiet_success().trim_end().into()
}

#[test]
fn every_method_prints_the_same_product_which_reads_back() {
    let cases = [
        ("x^3+5x^2+2x+6", "x^3 + 5*x^2 + 2*x + 6"),
        ("-x**4-4", "-1 * (x^2 - 2*x + 2) * (x^2 + 2*x + 2)"),
        ("t²/3-3/4", "1/12 * (2*t - 3) * (2*t + 3)"),
        ("6(y^2-1)^2y^3(y+1)", "6 * (y - 1)^2 * y^3 * (y + 1)^3"),
        ("[-1,0,0,1]", "(x - 1) * (x^2 + x + 1)"),
        ("(x+1)^2", "(x + 1)^2"),
        ("-7/2", "-7/2"),
        ("1", "1"),
    ];
    for (input, expected) in cases {
        for method in METHODS {
            assert_eq!(factor(&format!("{input} --method {method}")), expected);
        }
        assert_eq!(run("factor", expected).quiet_success().trim_end(), expected);
    }
}

#[test]
fn finite_fields() {
    assert_eq!(factor("x^8-x --field 2"), "x * (x + 1) * (x^3 + x + 1) * (x^3 + x^2 + 1)");
    assert_eq!(factor("2x^6+2 --field 3"), "2 * (x^2 + 1)^3");
    assert_eq!(factor("(a+1)(x^2+1) --field 9 --modulus a^2+1"), "(a + 1) * (x + a) * (x + 2*a)");
    assert_eq!(factor("x^2+1 --field 2^127-1"), "x^2 + 1");
}

#[test]
fn json_has_strings_for_values_and_numbers_for_counts() {
    let found = run("factor --json -x^3/2+x^2", "").json();
    assert_eq!(found["unit"], "-1/2");
    let factors = json!([{"polynomial": "x - 2", "multiplicity": 1}, {"polynomial": "x", "multiplicity": 2}]);
    assert_eq!(found["factors"], factors);
    assert_eq!(run("factor --json x^2+1 --field 9 --modulus a^2+1", "").json()["modulus"], "a^2 + 1");
}

#[test]
fn the_trace_shows_the_reference_lift() {
    let trace = factor("x^3+5x^2+2x+6 --prime 3 --trace");
    for line in
        ["the prime 3", "(x) * (x^2 - x - 1)", "is 96", "3^5: (x + 66) * (x^2 - 61*x - 103)", "1 subset"]
    {
        assert!(trace.contains(line), "{trace}");
    }
    for (method, op) in [("zassenhaus", "subsets"), ("lll", "lattice"), ("van-hoeij", "knapsack")] {
        let found = run(&format!("factor x^4-10x^2+1 --trace --json --method {method}"), "").json();
        let steps = found["steps"].as_array().unwrap();
        for op in ["square-free", "prime", "modular", "bound", "lift", op, "factor"] {
            assert!(steps.iter().any(|step| step["op"] == op), "{op} in {found}");
        }
        assert_eq!(found["factors"][0]["polynomial"], "x^4 - 10*x^2 + 1");
    }
    let found = run("factor x^8-x --field 2 --trace --json", "").json();
    let step = &found["steps"][4];
    assert_eq!(
        (&step["op"], &step["factors"]),
        (&json!("equal-degree"), &json!(["x^3 + x + 1", "x^3 + x^2 + 1"]))
    );
}

#[test]
fn files_and_standard_input() {
    let sandbox = Sandbox::with_files(&[("f.txt", "3  -4 0 1\n")]);
    assert_eq!(sandbox.run("factor --file f.txt", "").quiet_success(), "(x - 2) * (x + 2)\n");
    assert_eq!(sandbox.run("factor -", "z^2 - z\n").quiet_success(), "(z - 1) * z\n");
    sandbox.run("factor f.txt", "").assert_fails(2, "give --file f.txt");
    sandbox.run("factor --file g.txt", "").assert_fails(2, "cannot read g.txt");
}

#[test]
fn bad_input_is_named() {
    let cases = [
        ("0", "zero over Q"),
        ("7x --field 7 --trace", "zero over F_7"),
        ("x*y+1", "variable"),
        ("x --field 6", "prime"),
        ("x^99999999999", "degree"),
        ("(x+1)^(10^9)", "degree"),
        ("x^2+1 --prime 2 --trace", "2 divides the discriminant"),
        ("3x^2+1 --prime 3", "3 divides the leading coefficient"),
        ("x^2+1 --prime 9", "9 is not a prime"),
        ("x^2+1 --prime -3", "an integer that is not negative"),
        ("x^2+1 --field 5 --method lll", "over Q"),
        ("x^600+x+1 --method lll", "from 1 to 512"),
        ("x^4096+1 --prime 65537", "from 1 to 2048"),
        ("--verbose", "no such flag"),
        ("-j2", "a space after -j"),
    ];
    for (arguments, message) in cases {
        run(&format!("factor {arguments}"), "").assert_fails(2, message);
    }
}

#[test]
fn swinnerton_dyer_polynomials() {
    assert_eq!(run("gen swinnerton-dyer 2", "").quiet_success(), "x^4 - 10*x^2 + 1\n");
    assert_eq!(run("gen swinnerton-dyer 1 --json", "").json(), json!({"polynomial": "x^2 - 2"}));
    run("gen swinnerton-dyer 14", "").assert_fails(2, "from 1 to 13");
    let f = run("gen swinnerton-dyer 7", "").quiet_success();
    assert_eq!(run("factor", &f).quiet_success(), f);
    run("factor --method zassenhaus --time-limit 0.2", &f).assert_fails(3, "time limit");
}

#[test]
fn a_variable_that_looks_like_a_product_draws_a_note() {
    assert!(run("factor xy^2-1", "").stderr.contains("`xy` is read as one variable"));
    for name in ["xi", "xx", "x1", "theta"] {
        assert_eq!(run(&format!("factor {name}^2"), "").quiet_success(), format!("{name}^2\n"));
    }
}
