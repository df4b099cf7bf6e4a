//! Normal forms, systems and invariants.

use serde_json::json;

use crate::{Sandbox, run};

#[test]
fn normal_forms_of_empty_and_zero_matrices() {
    for input in ["[]", "[[0 0] [0 0] [0 0]]"] {
        let hermite = run("hnf --json", input).json();
        assert_eq!((&hermite["basis"], &hermite["rank"]), (&json!([]), &json!(0)));
        assert_eq!(run("snf --transform --json", input).json()["divisors"], json!([]));
        for job in ["dual", "saturate"] {
            assert_eq!(run(&format!("{job} --json"), input).json()["basis"], json!([]));
        }
        assert_eq!(run("automorphisms --json", input).json()["order"], "1");
        assert_eq!(run("theta --radius2 9", input).quiet_success(), "");
    }
}

#[test]
fn a_proved_no_is_status_1() {
    let unsolved = run("solve --rhs 3 --json", "[[6] [10]]");
    assert_eq!((unsolved.status, &unsolved.json()["solution"]), (Some(1), &json!(null)));
    assert_eq!(unsolved.json()["kernel"].as_array().unwrap().len(), 1);
    let empty = run("solve --rhs 29 --lower 0 --json", "[[6] [10] [15]]");
    assert_eq!(
        (empty.status, empty.json()),
        (Some(1), json!({"solutions": [], "count": 0, "complete": true}))
    );
    let sandbox = Sandbox::with_files(&[("square", "[[1 0] [0 6]]")]);
    let apart = sandbox.run("isometric --gram square -", "[[2 0] [0 3]]");
    assert_eq!((apart.status, apart.stdout.as_str()), (Some(1), "not isometric\n"));
}

#[test]
fn a_list_says_whether_it_is_whole() {
    let list = |flags: &str| {
        run(&format!("solve --lower -1 --upper 2^2-1 --json {flags}"), "[[1] [1] [1]] [3]").json()
    };
    assert_eq!([&list("--all")["count"], &list("--all")["complete"]], [&json!(19), &json!(true)]);
    assert_eq!([&list("--limit 4")["count"], &list("--limit 4")["complete"]], [&json!(4), &json!(false)]);
    assert_eq!(list("--limit 20")["complete"], true);
    assert_eq!(run("solve --rhs 2 --modulus 6 --all --json", "[[4]]").json()["count"], 2);
    let stopped = run("solve --rhs 3 --lower 0 --json --time-limit 0", "[[1] [1]]");
    assert_eq!((stopped.status, &stopped.json()["complete"]), (Some(3), &json!(false)));
}

#[test]
fn bounds_follow_a_chain_of_equations() {
    // Equation j says that unknowns j and j + 1 are equal, and the last that unknown 9 is 1.
    let entry = |i: usize, j: usize| (i32::from(i == j) - i32::from(i == j + 1)).to_string();
    let rows: String = (0..9).map(|i| (0..9).map(|j| entry(i, j) + " ").collect::<String>() + "\n").collect();
    let found = run("solve --rhs 0,0,0,0,0,0,0,0,1 --lower 0 --all --json", &rows).json();
    assert_eq!(found["solutions"], serde_json::json!([vec!["1"; 9]]));
}

#[test]
fn bad_requests_name_their_fault() {
    for (arguments, message) in [
        ("solve", "there is no right side"),
        ("solve --rhs 1,2,3", "for A * x = b, give --columns"),
        ("solve --rhs 1 --modulus 0", "the modulus must be positive"),
        ("solve --rhs 1/2 --modulus 5", "every entry must be an integer"),
        ("solve --rhs 1 --lower 0", "is not bounded on both sides; give --lower and --upper"),
        ("solve --rhs 1 --lower 0,1 --upper 5", "has 2 entries, but there must be 3"),
        ("solve --rhs 1 --lower 2 --upper 1", "no integer lies between the bounds"),
        ("solve --rhs 1 --all --limit 2", "cannot be used with"),
        ("solve --rhs 1 --limit 0", "at least 1"),
        ("intersect - -", "only one of A and B"),
        ("automorphisms --gram", "must be square"),
        ("theta --radius2 -1", "at least 0"),
        ("gen e 9", "must be from 6 to 8"),
    ] {
        run(arguments, "[[6] [-10] [15]]").assert_fails(2, message);
    }
    run("automorphisms --gram", "[[1 2] [2 1]]").assert_fails(2, "not positive semidefinite");
    run("theta --gram --radius2 10^6", &run("gen leech", "").quiet_success())
        .assert_fails(3, "try a smaller radius");
}
