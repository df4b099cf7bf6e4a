//! `svp`, `cvp` and `bkz`.

use serde_json::json;

use crate::{EXAMPLE, Sandbox, run};

const PLANE: &str = "[[201 37] [1648 297]]";
const HEXAGONAL: &str = "[[2 1] [1 2]]";

#[test]
fn svp_prints_a_vector_or_its_description() {
    assert_eq!(run("svp", PLANE).quiet_success(), "[1 32]\n");
    assert_eq!(run("svp --coordinates", PLANE).quiet_success(), "[41 -5]\n");
    assert_eq!(run("svp --columns", "[[201 1648] [37 297]]").quiet_success(), "[1 32]\n");
    let expected =
        json!({"vector": ["1", "32"], "coordinates": ["41", "-5"], "squared_norm": "1025", "proved": true});
    assert_eq!(run("svp --json", PLANE).json(), expected);
    assert_eq!(run("svp --json", "1/2 0\n0 0.25").json()["squared_norm"], "1/16");
    let guess = run("svp --heuristic --json", PLANE);
    assert!(guess.stderr.contains("not proved") && guess.json()["proved"] == false);
    run("svp", "[[0 0]]").assert_fails(2, "rank 0");
    run("svp --gram", "[[1 2] [2 1]]").assert_fails(2, "not positive semidefinite");
}

#[test]
fn svp_lists_vectors_and_minima() {
    let listed = run("svp --gram --radius2 2 --json", HEXAGONAL).json();
    assert_eq!(listed, json!({"vectors": [["1", "0"], ["1", "-1"], ["0", "1"]], "count": 3, "proved": true}));
    assert_eq!(run("svp --radius2 1601", PLANE).quiet_success(), "[[1 32]\n[40 1]\n]\n");
    assert_eq!(run("svp --radius2 1024.9", PLANE).quiet_success(), "[]\n");
    assert_eq!(run("svp --minima --json", PLANE).json()["squared_norms"], json!(["1025", "1601"]));
    let sandbox = Sandbox::with_files(&[("out", "old")]);
    sandbox.run("svp --radius2 -1 -o out", PLANE).assert_fails(2, "at least 0");
    sandbox.run("svp --radius2 1e30 -o out", PLANE).assert_fails(3, "estimated");
    assert_eq!((sandbox.read("out").as_str(), sandbox.count_files()), ("old", 1));
}

#[test]
fn cvp_takes_its_target_from_a_flag_or_after_the_matrix() {
    for text in ["[40 30.5]", "\n(40, 61/2)\n", ";\nt = vector([40, 30.5])", "\n\n40 30.5\n", "\n40\n30.5"] {
        assert_eq!(run("cvp", &format!("{PLANE}{text}")).quiet_success(), "[41 33]\n", "{text}");
    }
    let found = run("cvp --json --target -40,-61/2", "201 37\n1648 297").json();
    assert_eq!((&found["vector"], &found["squared_distance"]), (&json!(["-41", "-33"]), &json!("29/4")));
    assert_eq!(run("cvp --babai --json -t 40,30", PLANE).json()["proved"], false);
    assert_eq!(run("cvp --gram -t 1/3,1/3 --radius2 2/3 --json", HEXAGONAL).json()["count"], 3);
    assert_eq!(run("cvp -t 3,4", "[]").quiet_success(), "[0 0]\n");
    run("cvp", "201 37\n1648 297\n\n40 30").assert_fails(2, "no target");
    run("cvp -t 1,2,3", PLANE).assert_fails(2, "the target has 3 coordinates");
    run("cvp -t 1,2", &format!("{PLANE} [1 2]")).assert_fails(2, "two targets");
    run("cvp", &format!("{PLANE}\n{PLANE}")).assert_fails(2, "expected a vector");
}

#[test]
fn a_hopeless_search_gets_an_estimate() {
    let hard = run("gen goldstein-mayer 100 400", "").quiet_success();
    run("svp", &hard).assert_fails(3, "estimated to cost about");
}

#[test]
fn bkz_prints_what_lll_prints() {
    let sandbox = Sandbox::with_files(&[("in", EXAMPLE)]);
    for flags in ["--block 5 --tours 2", "--deep 4", "--hkz", "--rhf 1.02", "-b 99 --no-early-abort"] {
        let output = sandbox.run(&format!("bkz in --json --transform {flags}"), "");
        assert!(output.json()["certified"] == true && output.json()["transform"].is_array());
        assert_eq!(sandbox.run("check --against in", &output.quiet_success()).status, Some(0));
    }
    assert_eq!(
        run("bkz --drop-zero-rows --format csv", "6 9\n4 6").quiet_success().replace('-', ""),
        "2,3\n"
    );
    let stopped = sandbox.run("bkz in --time-limit 0", "");
    assert!(stopped.status == Some(3) && stopped.stderr.contains("unfinished"));
    assert!(sandbox.run("check --against in", &stopped.stdout).stdout.contains("same lattice"));
    run("bkz --block 1", PLANE).assert_fails(2, "at least 2");
    run("bkz --block 4 --hkz", PLANE).assert_fails(2, "cannot be used with");
}

#[test]
fn a_gram_matrix_is_symmetrised_if_only_rounding_parts_it_from_its_transpose() {
    let found = run("cvp --gram --target 0.4,2.9", "2 0.30000000000000004\n0.3 2");
    assert!(found.stdout == "[0 3]\n" && found.stderr.contains("up to rounding"), "{}", found.stderr);
    run("svp --gram", "2 0.4\n0.3 2").assert_fails(2, "symmetric");
}
