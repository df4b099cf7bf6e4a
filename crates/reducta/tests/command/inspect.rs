//! `inspect`.

use serde_json::{Value, json};

use crate::{EXAMPLE, Sandbox, run};

#[test]
fn the_table_has_every_measure() {
    let expected = "                       standard input
rank                   2
dimension              2
determinant            3
first length           1.41421
least length           1.41421
greatest length        2.23607
orthogonality defect   1.05409
root Hermite factor    0.903602
slope, bits per index  0.58496
best delta             1
best eta               0.5
lambda_1 is at least   1.41421
lambda_1 is at most    1.41422
Gaussian heuristic     0.977205
Gram determinant       9
";
    assert_eq!(run("inspect", "[[1,1],[-1,2]]").quiet_success(), expected);
}

#[test]
fn json_keeps_values_beyond_the_range_of_a_double() {
    let output = run("inspect --json", "[[10^4000,0],[5*10^4500,1/2]]").json();
    assert_eq!(output["gram_determinant"], format!("25{}", "0".repeat(7998)));
    assert_eq!([&output["determinant"], &output["lambda1_lower_bound"]], ["5e3999", "0.5"]);
    assert_eq!([&output["eta"], &output["root_hermite_factor"]], ["5.00000000001e500", "1.189207115e1000"]);
    assert_eq!((&output["rank"], &output["profile"][1]), (&json!(2), &json!(-1.0)));
}

#[test]
fn long_determinants_are_printed_on_request() {
    assert!(
        run("inspect", "[[2^200]]")
            .quiet_success()
            .ends_with("about 2^400.000; --exact-determinant gives every digit\n")
    );
    let exact = run("inspect --exact-determinant", "[[10^50]]").quiet_success();
    assert!(exact.ends_with(&format!(" 1{}\n", "0".repeat(100))));
}

#[test]
fn the_best_parameters_are_met() {
    let reduced = run("lll --delta 3/4", EXAMPLE).quiet_success();
    let output = run("inspect --json", &reduced).json();
    let (delta, eta) = (output["delta"].as_f64().unwrap(), output["eta"].as_f64().unwrap().max(0.5));
    assert_eq!(run(&format!("check --delta {delta} --eta {eta}"), &reduced).status, Some(0));
    assert_eq!(run(&format!("check --delta {} --eta {eta}", delta + 1e-4), &reduced).status, Some(1));
}

#[test]
fn several_bases_share_a_table_and_a_plot() {
    let sandbox = Sandbox::with_files(&[("a&b's.txt", EXAMPLE)]);
    let output =
        sandbox.run("inspect a&b's.txt - --reduce --json --plot profile.svg", "[[1,0],[5,1]]").json();
    let bases = output["bases"].as_array().unwrap();
    let names: Value = bases.iter().map(|basis| basis["name"].clone()).collect();
    assert_eq!(
        names,
        json!(["a&b's.txt", "a&b's.txt, reduced", "standard input", "standard input, reduced"])
    );
    assert!(
        bases[0]["gram_determinant"].is_string()
            && bases[0]["gram_determinant"] == bases[1]["gram_determinant"]
    );
    assert!(bases[1]["root_hermite_factor"].as_f64().unwrap() < 1.03);
    assert!(sandbox.read("profile.svg").contains("a&amp;b's.txt, reduced"));
}

#[test]
fn zero_rows_are_passed_over_and_other_dependencies_refused() {
    let with_zero = run("inspect --json", "[[0,0],[3,4]]");
    assert!(with_zero.json()["rank"] == 1 && with_zero.stderr.contains("zero rows"));
    run("inspect", "[[1,2],[2,4]]").assert_fails(2, "not a basis; `reducta lll --drop-zero-rows`");
    run("inspect", "[[0,0]]").assert_fails(2, "rank 0");
    run("inspect - -", "[[1]]").assert_fails(2, "only one FILE");
    run("inspect --plot missing/profile.svg", "[[1]]").assert_fails(2, "cannot write");
    run("inspect --plot profile.PNG", "[[1]]").assert_fails(2, "a plot is SVG");
}
