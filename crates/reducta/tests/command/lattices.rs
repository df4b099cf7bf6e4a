//! `lll`, `check` and `gen`.

use reducta::{Matrix, Rational, Simd, read_matrix};
use serde_json::json;

use crate::{EXAMPLE, Sandbox, run};

fn matrix(text: impl ToString) -> Matrix<Rational> {
    read_matrix(text.to_string()).unwrap().matrix.into_rationals()
}

fn product(left: &Matrix<Rational>, right: &Matrix<Rational>) -> Matrix<Rational> {
    let entry = |i, j| (0..left.ncols()).map(|k| &left[(i, k)] * &right[(k, j)]).sum();
    Matrix::from_fn(left.nrows(), right.ncols(), entry)
}

#[test]
fn the_example_reduces_in_every_format_and_checks() {
    let sandbox = Sandbox::with_files(&[("in", EXAMPLE)]);
    let formats =
        "fplll python pari magma mathematica csv latex".split(' ').map(|name| format!("--format {name}"));
    let levels = Simd::available().into_iter().map(|level| format!("--simd {}", level.name()));
    for flags in formats.chain(levels).chain(["--json", "-j 1", "-j 3", "--seed 5"].map(String::from)) {
        let reduced = sandbox.run(&format!("lll in {flags}"), "").quiet_success();
        let verdict = sandbox.run("check -q --against in", &reduced).quiet_success();
        assert_eq!(verdict, "reduced for delta = 99/100, eta = 51/100\nsame lattice\n");
    }
}

#[test]
fn the_transform_maps_the_input_to_the_output() {
    let input = "[[1/2, 3], [1, 6], [5, 0.25]]";
    for (flags, nrows) in [("", 3), (" --drop-zero-rows", 2)] {
        let result = run(&format!("lll --json --transform{flags}"), input).json();
        assert_eq!((&result["rank"], &result["certified"]), (&json!(2), &json!(true)));
        let basis = matrix(&result["basis"]);
        assert_eq!(basis.nrows(), nrows);
        assert_eq!(product(&matrix(&result["transform"]), &matrix(input)), basis);
    }
    let result = run("lll --json --transform --columns", input).json();
    assert_eq!(product(&matrix(input), &matrix(&result["transform"])), matrix(&result["basis"]));
}

#[test]
fn the_transform_follows_the_basis_or_goes_to_its_own_file() {
    let sandbox = Sandbox::with_files(&[]);
    let basis = sandbox.run("lll --transform-output u", EXAMPLE).quiet_success();
    assert_eq!(product(&matrix(sandbox.read("u")), &matrix(EXAMPLE)), matrix(&basis));
    assert_eq!(run("lll --transform", EXAMPLE).quiet_success(), format!("{basis}\n{}", sandbox.read("u")));
    sandbox.run("lll --transform-output u -o ./u", EXAMPLE).assert_fails(2, "the same file");
    let two_tables = run("lll --transform --format csv", "1 0\n5 1").quiet_success();
    run("lll", &two_tables).assert_fails(2, "found `transform`");
}

#[test]
fn gram_matrices() {
    let reduced = run("lll --gram --json --drop-zero-rows", "[[4 6][6 9]]");
    assert_eq!(reduced.json(), json!({"gram": [["1"]], "rank": 1, "certified": true}));
    assert_eq!(run("lll --json -q", &reduced.stdout).json(), reduced.json());
    assert_eq!(run("check --gram", "[[4 6][6 10]]").status, Some(1));
    run("lll --gram", "[[1 2][2 1]]").assert_fails(2, "semidefinite");
}

#[test]
fn pari_syntax_points_to_columns() {
    assert!(run("lll", "[1,0;5,1]").stderr.contains("--columns"));
    assert_eq!(run("lll --columns --format pari", "[1,0;0,2;0,0]").quiet_success(), "[1,0;0,2;0,0]\n");
}

#[test]
fn check_names_the_first_violation() {
    let sandbox = Sandbox::with_files(&[("half", "1/2 0\n0 1"), ("zero", "0 0")]);
    let refuted = sandbox.run("check - --json --against half", "1 0\n3 1");
    let verdict = refuted.json();
    assert_eq!(refuted.status, Some(1));
    assert_eq!((&verdict["reduced"], &verdict["same_lattice"]), (&json!(false), &json!(false)));
    assert_eq!((&verdict["violation"]["kind"], &verdict["violation"]["row"]), (&json!("size"), &json!(2)));
    assert_eq!(sandbox.run("check --against half", "1 0\n0 1").status, Some(1));
    assert_eq!(sandbox.run("check --against zero", "[]").status, Some(0));
}

#[test]
fn parameters_are_read_exactly() {
    // The second row meets Lovász's condition for 0.81 and no more.
    for (delta, status) in [("0.81", 0), ("81/100", 0), ("0.8100000000000000000000001", 1), ("0.2501", 0)] {
        assert_eq!(run(&format!("check --delta {delta}"), "10 0\n0 9").status, Some(status), "{delta}");
    }
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    run("lll", "[[1 2]\n[3]]").assert_fails(2, "standard input, line 2, column 1: ragged rows");
    for (arguments, message) in [
        ("lll missing", "cannot read missing"),
        ("lll --delta 1", "delta is 1"),
        ("lll --eta -0.5", "eta is -1/2"),
        ("lll --delta x", "expected a number"),
        ("lll --time-limit nan", "number of seconds"),
        ("lll --simd mmx", "this processor has portable"),
        ("lll -j 0", "--threads"),
        ("check --against -", "only one"),
        ("gen uniform 100000 8", "the rank is 100000"),
        ("gen qary 10", "required"),
        ("man nothing", "no command"),
    ] {
        run(arguments, "1").assert_fails(2, message);
    }
}

#[test]
fn gen_makes_each_family_from_its_seed() {
    assert_eq!(run("gen knapsack 10 40 --seed 1", "").quiet_success(), EXAMPLE.replace('\r', ""));
    for (family, nrows, ncols) in [
        ("knapsack 4 --columns", 5, 4),
        ("qary 6 2^10", 6, 6),
        ("qary 6 --prime-bits 80 --q-rows 2 --format csv", 6, 6),
        ("ntru 7 128 --json", 14, 14),
        ("goldstein-mayer 5", 5, 5),
        ("uniform 3 100", 3, 3),
        ("coppersmith 2 10 --modulus-bits 128", 5, 5),
    ] {
        let made = |seed| matrix(run(&format!("gen {family} --seed {seed}"), "").quiet_success());
        let basis = made(1);
        assert_eq!((basis.nrows(), basis.ncols()), (nrows, ncols));
        assert!(basis == made(1) && basis != made(2), "{family}");
    }
}

#[test]
fn completions_and_manual_pages_know_the_flags() {
    assert!(run("completions bash", "").quiet_success().contains("--drop-zero-rows"));
    assert!(run("man", "").quiet_success().contains(".TH reducta"));
    assert!(run("man gen qary", "").quiet_success().contains("prime\\-bits"));
}

#[test]
fn a_basis_too_large_to_hold_is_written_in_parts() {
    let start = run("gen knapsack 3 9 --columns --format csv", "").quiet_success();
    let whole = run("gen knapsack 2900 9 --columns --format csv", "").quiet_success();
    let lines: Vec<_> = whole.lines().collect();
    assert!(lines.len() == 2901 && lines[0].starts_with(start.lines().next().unwrap()));
    for i in [0, 2891, 2892, 2899] {
        assert!(lines[i + 1] == format!("{}1{}", "0,".repeat(i), ",0".repeat(2899 - i)), "column {i}");
    }
}

#[test]
fn every_flag_takes_any_spelling_of_a_number() {
    let plain = run("gen qary 8 97 --seed 8", "").quiet_success();
    assert_eq!(run("gen qary 8 97 --seed 2^3 -j 1+1 --time-limit 60*60", "").quiet_success(), plain);
    let reduced = run("bkz --rhf 1.02", &plain).quiet_success();
    assert_eq!(run("bkz --rhf 51/50", &plain).quiet_success(), reduced);
    run("gen qary 8 97 -j 2^11", "").assert_fails(2, "from 1 to 1024");
    run("gen qary 8 97 --time-limit=-1/2", "").assert_fails(2, "not negative");
}

#[test]
fn a_function_with_a_whole_value_is_an_entry() {
    assert_eq!(
        run("lll --json", "[[gamma(3), 0], [0, 1]]").json()["basis"],
        serde_json::json!([["0", "1"], ["2", "0"]])
    );
}
