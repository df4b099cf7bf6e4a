//! Signals and the time limit. The tests wait on pipes, and never on the speed of the machine.

use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use nix::sys::signal::{SigHandler, Signal, signal};
use reducta::{Integer, Matrix, read_matrix};
use serde_json::{Value, json};

use crate::{Run, Sandbox, run};

/// More than a pipe holds, so a write of it returns only once the command is reading.
const PIPE_BYTES: usize = 1 << 21;
const SIGNALS: [(&str, i32); 4] = [("INT", 130), ("TERM", 143), ("HUP", 129), ("XCPU", 152)];

/// Under `nohup` or in the background of a shell, the tests themselves inherit an ignore of these signals.
#[allow(unsafe_code)]
pub fn heed_signals(command: &mut Command) {
    let restore = |number| {
        // SAFETY: the default action runs no code of this process.
        unsafe { signal(number, SigHandler::SigDfl) }.map(drop).map_err(Into::into)
    };
    // SAFETY: `signal` may be called between a fork and an exec.
    unsafe { command.pre_exec(move || [Signal::SIGINT, Signal::SIGHUP].into_iter().try_for_each(restore)) };
}

fn send(signal: &str, child: &Child) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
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
fn a_signal_during_a_reduction_leaves_a_basis() {
    let knapsack = run("gen knapsack 200 30000", "").quiet_success();
    for (signal, status) in SIGNALS {
        let sandbox = Sandbox::with_files(&[]);
        let mut child = sandbox.start("lll --json -j 1");
        // The title draws a note, which shows that the input has been read.
        child.stdin.take().unwrap().write_all(format!("Knapsack 1\n{knapsack}").as_bytes()).unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0; 4]).unwrap();
        send(signal, &child);
        assert_unfinished(&finish(child), status, &knapsack);
    }
}

#[test]
fn both_end_a_wait_for_input() {
    let sandbox = Sandbox::with_files(&[("out", "old")]);
    finish(sandbox.start("lll -o out --time-limit 0.01")).assert_fails(3, "time limit");
    for (signal, status) in SIGNALS {
        let mut child = sandbox.start("lll -o out");
        child.stdin.as_mut().unwrap().write_all(&vec![b'\n'; PIPE_BYTES]).unwrap();
        send(signal, &child);
        finish(child).assert_fails(status, "interrupted");
        assert_eq!((sandbox.read("out").as_str(), sandbox.count_files()), ("old", 1));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let line = format!("trap '' INT HUP; exec '{}' lll", env!("CARGO_BIN_EXE_reducta"));
    let mut shell = Command::new("sh");
    shell.args(["-c", &line]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = shell.spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&vec![b'\n'; PIPE_BYTES]).unwrap();
    send("INT", &child);
    send("HUP", &child);
    child.stdin.take().unwrap().write_all(b"[[1 9] [0 1]]").unwrap();
    assert_eq!(finish(child).quiet_success(), "[[0 1 ]\n[1 0 ]\n]\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_of_the_system_gives_an_error_and_keeps_the_files() {
    let huge = format!("[[{}]]", ["1 << 99999999"; 39].join(", "));
    for (limit, arguments, status, message) in
        [("-f 1", "gen qary 100 97", 2, "cannot write"), ("-v 400000", "lll huge", 3, "the memory ran out")]
    {
        let sandbox = Sandbox::with_files(&[("out", "old"), ("huge", &huge)]);
        let line =
            format!("ulimit {limit}; exec '{}' {arguments} -j 1 -o out", env!("CARGO_BIN_EXE_reducta"));
        let ended = Command::new("sh").args(["-c", &line]).current_dir(&sandbox.0).output().unwrap();
        Run::from(ended).assert_fails(status, message);
        assert_eq!((sandbox.read("out").as_str(), sandbox.count_files()), ("old", 2));
    }
}

#[test]
fn a_time_limit_does_not_cut_off_a_slow_reader() {
    let sandbox = Sandbox::with_files(&[]);
    let mut child = sandbox.start("gen uniform 100 1000 --time-limit 1");
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 1]).unwrap();
    sleep(Duration::from_secs(2));
    assert!(finish(child).quiet_success().ends_with("]\n]\n"));
}

#[test]
fn a_second_ctrl_c_quits_a_blocked_write() {
    let sandbox = Sandbox::with_files(&[]);
    let mut child = sandbox.start("gen uniform 300 100");
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0; 1]).unwrap();
    // Signals sent together may arrive as one.
    while child.try_wait().unwrap().is_none() {
        send("INT", &child);
        sleep(Duration::from_millis(50));
    }
    finish(child).assert_fails(130, "interrupted");
}

#[test]
fn a_search_for_a_prime_obeys_the_time_limit() {
    run("gen qary 4 --prime-bits 16000 --time-limit 0", "").assert_fails(3, "time limit");
}
