//! Files are replaced whole or not at all, and a closed pipe is no error.

use crate::{Run, Sandbox};

#[test]
fn a_file_is_replaced_only_on_success() {
    let sandbox = Sandbox::with_files(&[("basis", "3 0")]);
    sandbox.run("lll -o basis", "[[1").assert_fails(2, "unclosed");
    assert_eq!(sandbox.read("basis"), "3 0");
    assert_eq!(sandbox.run("lll basis -o basis", "").quiet_success(), "");
    assert_eq!((sandbox.read("basis").as_str(), sandbox.count_files()), ("[[3 0 ]\n]\n", 1));
}

#[test]
fn a_bad_destination_is_refused_before_the_input_is_read() {
    for path in ["missing/out", ".", "new/"] {
        Sandbox::with_files(&[]).run(&format!("lll -o {path}"), "[[").assert_fails(2, "cannot write");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let sandbox = Sandbox::with_files(&[]);
    let mut child = sandbox.start("gen uniform 200 100");
    drop(child.stdout.take());
    assert_eq!(Run::from(child.wait_with_output().unwrap()).quiet_success(), "");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let sandbox = Sandbox::with_files(&[("out", "old")]);
    // A limit on the size of files stands in for a full disk.
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" gen uniform 50 100 -o out";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_reducta")]).current_dir(&sandbox.0);
    Run::from(shell.output().unwrap()).assert_fails(2, "cannot write");
    assert_eq!((sandbox.read("out").as_str(), sandbox.count_files()), ("old", 1));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with_files(&[("real", "old")]);
    let (real, link) = (sandbox.0.path().join("real"), sandbox.0.path().join("link"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", &link).unwrap();
    sandbox.run("lll -o link --format csv", "7").quiet_success();
    assert!(link.is_symlink() && sandbox.read("real") == "7\n");
    assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn no_file_is_replaced_unless_all_can_be_written() {
    let sandbox = Sandbox::with_files(&[("u", "old"), ("plot.svg", "old")]);
    for line in ["lll --transform-output u", "gauss --trace --plot plot.svg", "inspect --plot plot.svg"] {
        sandbox
            .run(&format!("{line} -o /dev/full"), "[[1 9] [0 1]]")
            .assert_fails(2, "cannot write /dev/full");
    }
    sandbox.run("lll -o u --transform-output /dev/full", "[[1]]").assert_fails(2, "cannot write /dev/full");
    assert_eq!(
        (sandbox.read("u"), sandbox.read("plot.svg"), sandbox.count_files()),
        ("old".into(), "old".into(), 2)
    );
}

#[cfg(unix)]
#[test]
fn control_characters_in_names_are_escaped() {
    let name = "a\x1b[2J\r\n\u{9b}b";
    let sandbox = Sandbox::with_files(&[(name, "[1,0;0,1]")]);
    for line in
        ["lll @", "lll @x", "inspect @", "lll @ -o @/x", "lll @ --output-dir out", "check @ @", "lll -d @"]
    {
        let ran = sandbox.run(&line.replace('@', name), "");
        let said = ran.stdout + &ran.stderr;
        assert!(said.contains("\\r") && !said.contains(['\x1b', '\r', '\u{9b}']), "{line}: {said:?}");
    }
    assert_eq!(sandbox.run(&format!("inspect {name} --json"), "").json()["name"], name);
}

#[test]
fn a_long_number_in_an_argument_is_read_on_the_threads_asked_for() {
    assert!(crate::run("-j 1 euclid 10^500000 10", "").quiet_success().starts_with("gcd = 10 = "));
}

#[cfg(target_os = "linux")]
#[test]
fn one_failed_write_loses_nothing_else() {
    let big = crate::run("gen uniform 1 100000", "").quiet_success();
    let sandbox = Sandbox::with_files(&[("big", &big), ("small", "[[1]]")]);
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" -j 1 lll big small --output-dir out --show basis --method textbook";
    let mut shell = std::process::Command::new("sh");
    let batch = Run::from(
        shell.args(["-c", script, env!("CARGO_BIN_EXE_reducta")]).current_dir(&sandbox.0).output().unwrap(),
    );
    assert_eq!((batch.status, batch.stdout.as_str()), (Some(2), "1 done, 1 failed\n"));

    sandbox.run("zeta zeros 5 --im=1:30 -o zeros --plot /dev/full", "").assert_fails(2, "cannot write");
    assert!(sandbox.read("zeros").ends_with(" zeros\n"));
}

#[test]
fn a_trace_whose_reader_has_gone_leaves_the_transform_as_it_was() {
    let sandbox =
        Sandbox::with_files(&[("in", &crate::run("gen knapsack 14", "").quiet_success()), ("u", "old")]);
    let mut child = sandbox.start("lll in --method textbook --show all --transform-output u");
    drop(child.stdout.take());
    assert_eq!((child.wait().unwrap().code(), sandbox.read("u").as_str()), (Some(0), "old"));
}
