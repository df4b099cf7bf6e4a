//! `poly-reduce` and `form-reduce`.

use serde_json::json;

use crate::{Sandbox, run};

const ROWS: &str = "[[z^2 + 1, z], [z^3, z^2 + 1]]";

#[test]
fn poly_reduce_reports_the_invariants_in_the_users_variable() {
    let report = run("poly-reduce --shifts=0,0.5 --form popov --ball 2 --transform --json", ROWS).json();
    assert_eq!(report["basis"], json!([["z", "-1"], ["1/2", "z"]]));
    assert_eq!((&report["minima"], &report["signature"]), (&json!(["1", "3/2"]), &json!(["0", "1/2"])));
    assert_eq!(
        (&report["rank"], &report["volume"], &report["input_defect"]),
        (&json!(2), &json!("5/2"), &json!("5/2"))
    );
    assert_eq!(report["ball"], json!([["z", "-1"], ["z^2", "-z"], ["1/2", "z"]]));
    assert_eq!(report["transform"][0], json!(["z", "-1"]));
}

#[test]
fn poly_reduce_reads_its_own_output() {
    let first = run(
        "poly-reduce --field 9 --shifts -1/3,0 --transform --orthonormal -q",
        "[a*t^3 + 1   1/t]\n[t^2   t + a]",
    )
    .quiet_success();
    let again = run("poly-reduce --field 9 --shifts -1/3,0 --json", &first).json();
    assert_eq!((&again["input_defect"], &again["volume"]), (&json!("0"), &json!("11/3")));
}

#[test]
fn a_space_parts_entries_or_multiplies_as_its_system_means_it() {
    let basis = |text| run("poly-reduce --form popov --json", text).json()["basis"].clone();
    for (text, plain) in [
        ("(t^2 + 1   t)\n(    t^3  -1)", "[[t^2 + 1, t], [t^3, -1]]"),
        ("[\n    (t 1),\n    (2 t)\n]", "[[t, 1], [2, t]]"),
        ("{{2 t}, {3 t^2}}", "[[2*t], [3*t^2]]"),
        ("{\n{\n(2 t + 1) t,\n1}}", "[[2*t^2 + t, 1]]"),
        ("(t + 1)\n(t^2 - 1)", "[[t + 1]]"),
        (r"\begin{pmatrix} 2 t & 1 \\ t^{2} & 3 t \end{pmatrix}", "[[2*t, 1], [t^2, 3*t]]"),
    ] {
        assert_eq!(basis(text), basis(plain), "{text}");
    }
    assert!(run("poly-reduce", "t^2, t\n[t, 1]").stderr.contains("line 1 is skipped as a title"));
}

#[test]
fn poly_reduce_traces_bauchs_steps() {
    let text = run("poly-reduce --trace", ROWS).quiet_success();
    assert!(text.contains("1. b2 <- b2 - z*b1; length 3 to 1"), "{text}");
    assert!(text.contains("2 steps, and the bound is 3"), "{text}");
    let report = run("poly-reduce --trace --json", ROWS).json();
    assert_eq!(report["steps"][0]["terms"], json!([{"row": 2, "by": "1"}, {"row": 1, "by": "-z"}]));
}

#[test]
fn poly_reduce_refuses_bad_input() {
    run("poly-reduce --shifts 1,2,3", ROWS).assert_fails(2, "number 2 and the shifts 3");
    run("poly-reduce", "[[t, 1], [1, u]]").assert_fails(2, "line 1, column 14");
    run("poly-reduce", "matrix(GF(7)['t'], [[t]])").assert_fails(2, "field of 7 elements");
    run("poly-reduce", "[[(t+1,2]]").assert_fails(2, "column 3: unclosed bracket: this `(`");
    run("poly-reduce", "[[(t, 1), 2]]").assert_fails(2, "nested too deeply");
    run("poly-reduce --ball 1e30", ROWS).assert_fails(2, "limit");
    run("poly-reduce --trace --method auto", ROWS).assert_fails(2, "have a trace");
}

#[test]
fn form_reduce_finds_a_minimum_or_an_isotropic_vector() {
    let report = run("form-reduce --alpha=0 --json", "[[x^4 + x, x^2], [x^2, 1]]").json();
    assert_eq!(report["gram"], json!([["1", "0"], ["0", "x"]]));
    assert_eq!((&report["minimum"], &report["gerstein_bound"]), (&json!(0), &json!("1/2")));
    assert_eq!((&report["swaps"], &report["isotropic"]), (&json!(1), &json!(null)));
    let report = run("form-reduce --field 7 --json", "[[1, x, 0], [x, x^2, 1], [0, 1, x]]").json();
    assert_eq!((&report["isotropic"], &report["reduced"]), (&json!(["6*x", "1", "0"]), &json!(false)));
}

#[test]
fn form_reduce_takes_a_basis_with_a_form() {
    let sandbox = Sandbox::with_files(&[("rows", "[[x, 1, 0], [1, 0, 0]]")]);
    let report = sandbox.run("form-reduce --basis rows --json", "[[1, 0, 0], [0, 2, 0], [0, 0, 3]]").json();
    assert_eq!(report["reduced_basis"], json!([["1", "0", "0"], ["0", "1", "0"]]));
    assert_eq!(report["gram"], json!([["1", "0"], ["0", "2"]]));
}

#[test]
fn form_reduce_refuses_bad_forms() {
    run("form-reduce --field 2", "[[x]]").assert_fails(2, "characteristic 2");
    run("form-reduce", "[[1, x], [2, 1]]").assert_fails(2, "not symmetric");
    run("form-reduce --trace", "[[1, x], [x, x^2]]").assert_fails(2, "degenerate");
    run("form-reduce --alpha 1", "[[x]]").assert_fails(2, "at most 0");
}

#[test]
fn shifts_may_stand_in_brackets() {
    let plain = run("poly-reduce --shifts 0,500", ROWS).quiet_success();
    for shifts in ["[0,500]", "(0,500)", "{0,2*250}", "0 --shifts 500"] {
        assert_eq!(run(&format!("poly-reduce --shifts {shifts}"), ROWS).quiet_success(), plain);
    }
}

#[test]
fn a_ball_is_written_vector_by_vector() {
    let text = run("poly-reduce --ball 2 --columns", "[[t + 1], [1]]").quiet_success();
    assert!(text.ends_with("of dimension 2:\n# [[t + 1, t^2 + t],\n#  [1, t]]\n"), "{text}");
    let ball = &run("poly-reduce --ball 1500 --json --field 7", "[[t + 1]]").json()["ball"];
    assert_eq!((ball.as_array().unwrap().len(), ball[1499][0].as_str()), (1500, Some("t^1500 + t^1499")));
}

#[test]
fn a_huge_matrix_with_no_entries_is_refused() {
    for shape in ["0, 100000000", "100000000, 0"] {
        for job in ["poly-reduce", "lll --columns"] {
            run(job, &format!("matrix(ZZ, {shape}, [])")).assert_fails(2, "at most 1000000 rows");
        }
    }
}

#[test]
fn rows_of_zeros_hear_the_time_limit() {
    assert_eq!(run("poly-reduce --time-limit 0", &"0\n".repeat(100)).status, Some(3));
}
