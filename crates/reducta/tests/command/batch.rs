//! `lll` on many files.

use std::fs;

use serde_json::json;

use crate::{EXAMPLE, Sandbox, run};

const PLANE: &str = "[[201 37] [1648 297]]";

fn statuses(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let report = sandbox.run(&format!("{arguments} --output-dir out --json"), "").json();
    report["files"].as_array().unwrap().iter().map(|file| file["status"].as_str().unwrap().into()).collect()
}

#[test]
fn each_result_is_that_of_a_single_run_and_a_bad_file_fails_alone() {
    let sandbox = Sandbox::with_files(&[("a", PLANE), ("bad", "[[1 2] [3]]"), ("b", EXAMPLE)]);
    for flags in ["-j 1", "-j 3 --format csv --transform", "--method textbook --trace"] {
        let batch = sandbox.run(&format!("lll a bad missing b --output-dir out/new {flags}"), "");
        assert_eq!((batch.status, batch.stdout.as_str()), (Some(2), "2 done, 2 failed\n"));
        assert!(batch.stderr.contains("bad, line 1") && batch.stderr.contains("cannot read missing"));
        for name in ["a", "b"] {
            let single = sandbox.run(&format!("lll {name} {flags}"), "").quiet_success();
            assert_eq!(sandbox.read(&format!("out/new/{name}")), single);
        }
        assert_eq!(fs::read_dir(sandbox.0.path().join("out/new")).unwrap().count(), 3);
    }
}

#[test]
fn only_a_result_of_this_input_and_these_flags_is_skipped() {
    let sandbox = Sandbox::with_files(&[("a", PLANE), ("b", PLANE), ("c", PLANE)]);
    let path = |name| sandbox.0.path().join(name);
    assert_eq!(statuses(&sandbox, "lll a b"), ["done", "done"]);
    assert_eq!(statuses(&sandbox, "lll a b c --delta 99/100 -j 1"), ["skipped", "skipped", "done"]);
    fs::write(path("a"), "[[5 0] [5 7]]").unwrap();
    fs::write(path("out/b"), "").unwrap();
    assert_eq!(statuses(&sandbox, "lll a b c"), ["done", "done", "skipped"]);
    assert!(sandbox.read("out/a").starts_with(r#"{"basis":[["5","0"],["0","7"]]"#));
    fs::remove_file(path("out/c")).unwrap();
    assert_eq!(statuses(&sandbox, "lll b c"), ["skipped", "done"]);
    for flag in
        ["--delta 3/4", "--eta 0.6", "--columns", "--transform", "--drop-zero-rows", "--method textbook"]
    {
        assert_eq!(statuses(&sandbox, &format!("lll c {flag}")), ["done"], "{flag}");
        assert_eq!(statuses(&sandbox, "lll c"), ["done"], "{flag}");
    }
}

#[test]
fn a_stored_record_still_counts() {
    let sandbox = Sandbox::with_files(&[("a", PLANE)]);
    fs::create_dir_all(sandbox.0.path().join("out/.reducta/records")).unwrap();
    fs::write(sandbox.0.path().join("out/a"), "[[1 32 ]\n[40 1 ]\n]\n").unwrap();
    let record = "cc05cb055902ae1f5c83c6a6cf5819e8 781cb40e1d075e177483ee89579b66e0\n";
    fs::write(sandbox.0.path().join("out/.reducta/records/a"), record).unwrap();
    assert_eq!(sandbox.run("lll a --output-dir out", "").quiet_success(), "1 skipped\n");
}

#[test]
fn no_file_of_the_user_is_replaced() {
    let sandbox = Sandbox::with_files(&[("a", PLANE), ("a.unfinished", PLANE)]);
    fs::create_dir(sandbox.0.path().join("out")).unwrap();
    fs::write(sandbox.0.path().join("out/a"), "mine").unwrap();
    let refused = sandbox.run("lll a --output-dir out", "");
    assert!(refused.status == Some(2) && refused.stderr.contains("cannot replace out/a: no batch wrote it"));
    sandbox.run("lll a --output-dir .", "").assert_fails(2, "inside --output-dir");
    sandbox.run("lll a ./a --output-dir out", "").assert_fails(2, "share a name");
    sandbox.run("lll a a.unfinished --output-dir out", "").assert_fails(2, "share a name");
    assert_eq!((sandbox.read("a").as_str(), sandbox.read("out/a").as_str()), (PLANE, "mine"));
}

#[test]
fn nor_is_a_result_that_the_user_changed_or_a_file_named_as_unfinished() {
    let sandbox = Sandbox::with_files(&[("a", PLANE), ("b", PLANE)]);
    assert_eq!(statuses(&sandbox, "lll a"), ["done"]);
    for name in ["out/a", "out/b.unfinished"] {
        fs::write(sandbox.0.path().join(name), "mine").unwrap();
    }
    assert_eq!(statuses(&sandbox, "lll a b --delta 0.8"), ["failed", "failed"]);
    assert_eq!([sandbox.read("out/a"), sandbox.read("out/b.unfinished")], ["mine", "mine"]);
}

#[test]
fn an_unfinished_result_is_read_as_its_input_was() {
    let rows = "[[201 37 1] [1648 297 2]]";
    let cases = [
        (rows, "--format csv"),
        (rows, "--columns --format pari"),
        (rows, "--columns --drop-zero-rows --json"),
        ("[[1/2 3] [-7/3 5]]", "--format latex"),
        ("[[14 32] [32 77]]", "--gram --format magma"),
        (r#"{"gram": [[3, 1], [1, 3]]}"#, "--format mathematica"),
    ];
    for (input, flags) in cases {
        let (sandbox, line) =
            (Sandbox::with_files(&[("a", input)]), format!("lll a --output-dir out {flags}"));
        assert_eq!(sandbox.run(&line, "").status, Some(0));
        let result = sandbox.read("out/a");
        for name in ["out/a", "out/.reducta/records/a"] {
            let path = sandbox.0.path().join(name);
            fs::rename(&path, path.with_extension("unfinished")).unwrap();
        }
        assert!(sandbox.run(&line, "").stderr.contains("going on from out/a.unfinished"), "{flags}");
        assert_eq!(sandbox.read("out/a"), result, "{flags}");
    }
}

#[test]
fn bad_usage_is_refused_before_any_work() {
    let sandbox = Sandbox::with_files(&[("a", PLANE), ("b", PLANE)]);
    sandbox.run("lll a b", "").assert_fails(2, "give --output-dir");
    sandbox.run("lll --output-dir out", PLANE).assert_fails(2, "standard input");
    sandbox.run("lll a b --output-dir out --delta 2", "").assert_fails(2, "delta is 2");
    sandbox.run("lll a --output-dir b", "").assert_fails(2, "cannot write b");
    assert_eq!(sandbox.count_files(), 2);
}

#[test]
fn a_stopped_batch_is_finished_by_the_next() {
    // No machine reduces this in the time, and none takes that long to start on it.
    let hard = run("gen knapsack 300 20000", "").quiet_success();
    let sandbox = Sandbox::with_files(&[("a", PLANE), ("hard", &hard), ("b", PLANE)]);
    let stopped = sandbox.run("lll a hard b --output-dir out -j 1 --json --time-limit 2", "");
    let report = stopped.json();
    assert_eq!(stopped.status, Some(3));
    assert_eq!(json!([report["done"], report["unfinished"], report["waiting"]]), json!([1, 1, 1]));
    assert_eq!(report["files"][1]["output"], "out/hard.unfinished");
    assert!(sandbox.read("out/hard.unfinished").contains("\"certified\":false"));
    assert!(!sandbox.0.path().join("out/hard").exists());

    // The unfinished basis is of another lattice now.
    fs::write(sandbox.0.path().join("hard"), PLANE).unwrap();
    assert_eq!(statuses(&sandbox, "lll a hard b"), ["skipped", "done", "done"]);
    assert_eq!(sandbox.read("out/hard"), sandbox.read("out/a"));
    assert!(!sandbox.0.path().join("out/hard.unfinished").exists());
}
