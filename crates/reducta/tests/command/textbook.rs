//! `euclid`, `gauss`, `gso` and `lll --method textbook`.

use std::io::{Read, Write};

use serde_json::{Value, json};

use crate::{Run, Sandbox, run};

const BASIS: &str = "[[-2,7,7,-5],[3,-2,6,-1],[2,-8,-9,-7],[8,-9,6,-4]]";
const PAIR: &str = "[[-67,16],[93,-25]]";

/// One member of each step.
fn of_steps(output: &Value, key: &str) -> Value {
    output["steps"].as_array().unwrap().iter().map(|step| step[key].clone()).collect()
}

#[test]
fn euclid_divides_and_gives_coefficients() {
    assert_eq!(run("euclid 7854 2145", "").quiet_success(), "gcd = 33 = -3*7854 + 11*2145\n");
    let output = run("euclid 7854 2145 --json", "").json();
    assert_eq!((&output["gcd"], &output["bezout"]), (&json!("33"), &json!(["-3", "11"])));
    assert_eq!(of_steps(&output, "quotient"), json!(["3", "1", "1", "1", "21"]));
    let trace = run("euclid -7854 2145 --centred --trace", "").quiet_success();
    let end = "   2. 2145 = 3*726 - 33, so -33 = -3*a - 11*b\n   3. 726 = -22*(-33) + 0\n3 divisions\n\
               gcd = 33 = 3*(-7854) + 11*2145\n";
    assert!(trace.ends_with(end), "{trace}");
    assert_eq!(run("euclid 0 0 --json", "").json()["steps"], json!([]));
}

#[test]
fn gauss_runs_each_variant() {
    let plain = run("gauss --json", "[[95,-73],[-56,43]]").json();
    assert_eq!(of_steps(&plain, "by"), json!(["-2", "3", "3", "3", "-1"]));
    assert_eq!(of_steps(&plain, "swapped_first"), json!([true, false, false, false, false]));
    assert_eq!(plain["basis"], json!([["1", "1"], ["-1", "2"]]));
    let centred = run("gauss --variant centred --transform --json", PAIR).json();
    assert_eq!(of_steps(&centred, "by"), json!(["-1", "2", "2", "0"]));
    assert_eq!(centred["transform"], json!([["7", "5"], ["3", "2"]]));
    assert_eq!(run("gauss --variant weak --t 1.5 --format pari", PAIR).quiet_success(), "[-15,-2;-4,-13]\n");
    assert_eq!(
        run("gauss --columns --format pari", "[[1/2,5/2],[0,1],[0,0]]").quiet_success(),
        "[1/2,0;0,1;0,0]\n"
    );
}

#[test]
fn gauss_traces_and_plots() {
    let sandbox = Sandbox::with_files(&[]);
    let trace = sandbox.run("gauss --variant centred --trace --plot rounds.svg", PAIR).quiet_success();
    let round = "   1. mu = -6631/4745, v2 <- -(v2 + v1) = (-26, 9); |v1|^2 = 4745, |v2|^2 = 757: swap\n";
    assert!(trace.contains(round) && trace.contains("4 rounds, 3 swaps; the proved bound is 8\n"), "{trace}");
    assert!(sandbox.read("rounds.svg").contains("Gauss reduction in 4 rounds"));
}

#[test]
fn gso_gives_exact_fractions() {
    let output = run("gso --json", BASIS).json();
    assert_eq!(output["squared_norms"], json!(["127", "5621/127", "765183/5621", "399424/765183"]));
    assert_eq!(output["gram_determinants"], json!(["127", "5621", "765183", "399424"]));
    assert_eq!(output["mu"][1], json!(["27/127", "1", "0", "0"]));
    assert_eq!(output["vectors"][1], json!(["435/127", "-443/127", "573/127", "8/127"]));
    let text =
        "mu\n1,0\n7/2,1\n\northogonal vectors\n2,0\n0,1\n\nsquared norms\n4,1\n\nGram determinants\n4,4\n";
    assert_eq!(run("gso --format csv", "[[2,0],[7,1]]").quiet_success(), text);
    assert_eq!(run("gso --size-reduce --format csv", "[[2,0],[7,1]]").quiet_success(), "2,0\n1,1\n");
    assert_eq!(run("gso --size-reduce --json", "[[2,0],[7,1]]").json()["mu"][1][0], "1/2");
}

#[test]
fn lll_reports_the_reference_steps() {
    let output = run("lll --method textbook --delta 1 --json", BASIS).json();
    let steps = output["steps"].as_array().unwrap();
    assert_eq!(steps.len(), 23);
    let tests = json!([{"k": 2, "left": "123", "right": "50", "holds": true}]);
    assert_eq!(
        steps[2],
        json!({"op": "reduce", "k": 3, "l": 2, "by": "-1", "coefficient": "-3725/5621", "tests": tests})
    );
    assert_eq!((&steps[4]["op"], &steps[4]["k"]), (&json!("swap"), &json!(4)));
    assert_eq!((&output["swaps"], &output["swap_bound"]), (&json!(11), &Value::Null));
    assert_eq!(output["basis"][3], json!(["3", "-2", "6", "-1"]));

    let shown = run("lll --method textbook --delta 1 --json --show all", BASIS).json();
    assert_eq!(shown["steps"][22]["basis"], output["basis"]);
    assert_eq!(shown["steps"][22]["squared_norms"], json!(["15", "356/15", "2271/89", "99856/2271"]));
    assert_eq!(
        run("lll --method textbook --gram --format pari", "[[10,3],[3,1]]").quiet_success(),
        "[1,0;0,1]\n"
    );
}

#[test]
fn a_trace_ends_with_the_swaps_and_their_bound() {
    let trace =
        run("lll --method textbook --show basis,norms --format pari", "[[3,1],[1,0]]").quiet_success();
    let expected = "\
LLL with delta = 3/4
Lovász's test at k is |b*(k)|^2 + mu(k,k-1)^2 |b*(k-1)|^2 >= delta |b*(k-1)|^2, and D = d(1) ... d(n-1)
      basis  [ 3  1 ]
             [ 1  0 ]
      |b*|^2 [ 10  1/10 ]
      D = 10
      the test at k = 2 fails: 1 < 15/2
   1. swap b1 and b2, which lowers D to 1
      basis  [ 1  0 ]
             [ 3  1 ]
      |b*|^2 [ 1  1 ]
   2. reduce b2 <- b2 - 3*b1, as mu(2,1) = 3
      basis  [ 1  0 ]
             [ 0  1 ]
      |b*|^2 [ 1  1 ]
      the test at k = 2 holds: 1 >= 3/4
2 steps, 1 swap; the proved bound is 8
[1,0;0,1]
";
    assert_eq!(trace, expected);
}

#[test]
fn latex_traces_are_whole_documents() {
    let huge = format!("[[1{},0],[{},1]]", "0".repeat(300), "3".repeat(300));
    for (command, input) in [
        ("lll --method textbook --show all --transform", BASIS),
        ("lll --method textbook --show all", &huge),
        ("gauss --trace", PAIR),
        ("euclid 7854 -2145 --trace", ""),
    ] {
        let latex = run(&format!("{command} --format latex"), input).quiet_success();
        assert!(latex.starts_with("\\documentclass") && latex.ends_with("\\end{document}\n"));
        let count = |pattern| latex.matches(pattern).count();
        assert_eq!([count("{"), count("\\begin"), count("$") % 2], [count("}"), count("\\end"), 0]);
        assert!(latex.lines().all(|line| line.len() < 300) && latex.is_ascii());
    }
}

/// A knapsack whose steps would fill any pipe many times over.
fn long_task() -> String {
    let row = |i: usize| format!("[{}^100,{}1{}]", 2001 + 2 * i, "0,".repeat(i), ",0".repeat(29 - i));
    format!("[{}]", (0..30).map(row).collect::<Vec<_>>().join(","))
}

#[test]
fn a_trace_streams_and_ends_with_its_reader() {
    let sandbox = Sandbox::with_files(&[]);
    let mut child = sandbox.start("lll --method textbook --json");
    child.stdin.take().unwrap().write_all(long_task().as_bytes()).unwrap();
    let mut start = [0; 16];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    assert_eq!(&start, b"{\"steps\":[{\"op\":");
    assert_eq!(Run::from(child.wait_with_output().unwrap()).quiet_success(), "");
}

#[test]
fn a_stopped_reduction_still_writes_a_basis() {
    for command in ["lll --method textbook", "gauss", "gso --size-reduce"] {
        let stopped = run(&format!("{command} --json --time-limit 0"), PAIR);
        assert!(stopped.status == Some(3) && stopped.stderr.contains("unfinished"), "{}", stopped.stderr);
        let output = stopped.json();
        assert_eq!((&output["certified"], &output["basis"][1]), (&json!(false), &json!(["93", "-25"])));
    }
    run("euclid 5 3 --time-limit 0", "").assert_fails(3, "time limit");
}

#[test]
fn refusals_say_why_and_what_to_use() {
    let sandbox = Sandbox::with_files(&[("kept", "as it was")]);
    let dependent = "[[1,2],[2,4]]";
    for (command, input, message) in [
        ("gauss --trace --plot new.svg", BASIS, "has 4; use `reducta lll`"),
        ("gauss --json", dependent, "row 2 lies in the span of those before it; `reducta lll"),
        ("gauss --t 0.9", PAIR, "at least 1"),
        ("gauss --variant plain --t 1.5", PAIR, "use --variant weak"),
        ("gauss --gram", PAIR, "must be symmetric"),
        ("gauss --plot -", PAIR, "both go to standard output"),
        ("gauss --plot kept -o kept", PAIR, "the same file"),
        ("gso", "[[1],[2]]", "dependent"),
        ("gso --transform", PAIR, "add --size-reduce"),
        ("lll --method textbook --trace --format latex", dependent, "dependent"),
        ("lll --method textbook -o kept", dependent, "dependent"),
        ("lll --method textbook --delta 1/4", PAIR, "above 1/4 and at most 1"),
        ("lll --method textbook --eta 0.51", PAIR, "leave out --eta"),
        ("lll --trace", PAIR, "add --method textbook"),
        ("lll --delta 1", PAIR, "--method textbook` allows 1"),
        ("euclid 1/2 3", "", "expected an integer"),
    ] {
        sandbox.run(command, input).assert_fails(2, message);
    }
    assert_eq!((sandbox.read("kept").as_str(), sandbox.count_files()), ("as it was", 1));
}
