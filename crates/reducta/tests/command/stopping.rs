//! Ctrl-C and the time limit. The tests wait on pipes, and never on the speed of the machine.

use std::io::{Read, Write};
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::Duration;

use reducta::{Integer, Matrix, read_matrix};
use serde_json::{Value, json};

use crate::{Run, Sandbox, run};

/// More than a pipe holds, so a write of it returns only once the command is reading.
const PIPE_BYTES: usize = 1 << 21;

fn press_ctrl_c(child: &Child) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
}

/// Waits for the end with standard input still open.
fn finish(mut child: Child) -> Run {
    let _input = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

/// Checks an unfinished reduction of a knapsack, whose unit columns show the transform.
fn assert_unfinished(run: &Run, status: i32, knapsack: &str) {
    assert_eq!(run.status, Some(status), "{}", run.stderr);
    assert!(run.stderr.contains("unfinished"));
    assert_eq!((&run.json()["certified"], &run.json()["rank"]), (&json!(false), &Value::Null));
    let read = |text: &str| -> Matrix<Integer> { read_matrix(text).unwrap().matrix.into_integers().unwrap() };
    let (input, output) = (read(knapsack), read(&run.stdout));
    assert_eq!(input.nrows(), output.nrows());
    for row in output.rows() {
        assert!(row[0] == row[1..].iter().zip(input.rows()).map(|(x, given)| x * &given[0]).sum::<Integer>());
        assert!(row.iter().any(|x| *x != 0));
    }
}

#[test]
fn a_time_limit_leaves_a_basis_to_go_on_from() {
    let knapsack = run("gen knapsack 12 200", "").quiet_success();
    let sandbox = Sandbox::with_files(&[("in", &knapsack)]);
    let stopped = sandbox.run("lll in --json --time-limit 0", "");
    assert_unfinished(&stopped, 3, &knapsack);
    let finished = sandbox.run("lll", &stopped.stdout).quiet_success();
    assert_eq!(sandbox.run("check --against in", &finished).status, Some(0));
}

#[test]
fn ctrl_c_during_a_reduction_leaves_a_basis() {
    let knapsack = run("gen knapsack 300 20000", "").quiet_success();
    let sandbox = Sandbox::with_files(&[]);
    let mut child = sandbox.start("lll --json -j 1");
    // The title draws a note, which shows that the input has been read.
    child.stdin.take().unwrap().write_all(format!("Knapsack 1\n{knapsack}").as_bytes()).unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0; 4]).unwrap();
    press_ctrl_c(&child);
    assert_unfinished(&finish(child), 130, &knapsack);
}

#[test]
fn both_end_a_wait_for_input() {
    let sandbox = Sandbox::with_files(&[("out", "old")]);
    finish(sandbox.start("lll -o out --time-limit 0.01")).assert_fails(3, "time limit");
    let mut child = sandbox.start("lll -o out");
    child.stdin.as_mut().unwrap().write_all(&vec![b'\n'; PIPE_BYTES]).unwrap();
    press_ctrl_c(&child);
    finish(child).assert_fails(130, "interrupted");
    assert_eq!((sandbox.read("out").as_str(), sandbox.count_files()), ("old", 1));
}

#[test]
fn a_second_ctrl_c_quits_a_blocked_write() {
    let sandbox = Sandbox::with_files(&[]);
    let mut child = sandbox.start("gen uniform 300 100");
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0; 1]).unwrap();
    // Signals sent together may arrive as one.
    while child.try_wait().unwrap().is_none() {
        press_ctrl_c(&child);
        sleep(Duration::from_millis(50));
    }
    finish(child).assert_fails(130, "interrupted");
}

#[test]
fn a_search_for_a_prime_obeys_the_time_limit() {
    run("gen qary 4 --prime-bits 16000 --time-limit 0", "").assert_fails(3, "time limit");
}
