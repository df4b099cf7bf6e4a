//! `fplll` and `flatter`. The layouts and exit codes are those of fplll 5.4.4 and of flatter.

use crate::{Sandbox, run};

const PLANE: &str = "[[201 37]\n[1648 297]\n]\n";
const BASIS: &str = "[[1 32 ]\n[40 1 ]\n]\n";

#[test]
fn fplll_prints_what_of_lists() {
    let (transform, inverse) = ("[[41 -5 ]\n[-8 1 ]\n]\n", "[[1 5 ]\n[8 41 ]\n]\n");
    for (flags, expected) in [
        ("-m proved -f mpfr -p 200 -z mpz -y -l 0 -d 0.75 -eta 0.55", BASIS),
        ("-a hlll -t 0.01 -c 0.1 -of buvt", &format!("{BASIS}{transform}{inverse}0\n")),
        (
            "-a bkz -b 10 -s default.json -bkzautoabort -of bk,uk",
            "[[1, 32],\n[40, 1]]\n[[41, -5],\n[-8, 1]]\n",
        ),
        ("-a hkz", BASIS),
        ("-a svp -of sct", "[1 32]\n[41 -5]\n0\n"),
        ("-a cvp", "[41 33]\n"),
    ] {
        assert_eq!(
            run(&format!("fplll {flags}"), &format!("{PLANE}[40 30]")).quiet_success(),
            expected,
            "{flags}"
        );
    }
    assert_eq!(run("-j 1 fplll", "[[2 4][1 2]]").quiet_success().replace('-', ""), "[[0 0 ]\n[1 2 ]\n]\n");
    assert_eq!(run("fplll -v", PLANE).stdout, BASIS);
}

#[test]
fn fplll_exits_with_its_own_codes() {
    for (flags, message) in [
        ("-a bkz", "Option -b is missing"),
        ("-a sdb", "-a sdb is not offered"),
        ("-bkzdumpgso log", "-bkzdumpgso is not offered"),
        ("-q", "invalid option '-q'"),
        ("-d", "missing value after -d switch"),
        ("-d 2", "delta is 2"),
        ("a b", "too many input files"),
        ("absent", "invalid input"),
        ("-a cvp", "invalid input"),
    ] {
        run(&format!("fplll {flags}"), PLANE).assert_fails(1, message);
    }
    run("fplll", "[[1/2]]").assert_fails(1, "invalid input");
    let sandbox = Sandbox::with_files(&[("in", &run("gen qary 80 631", "").quiet_success())]);
    for (limit, code) in [("-bkzmaxloops 0", 8), ("-bkzmaxloops 1", 8), ("-bkzmaxtime 0", 7)] {
        let limited = sandbox.run(&format!("fplll -a bkz -b 30 {limit} in"), "");
        assert!(limited.status == Some(code) && limited.stderr.contains("limit exceeded in BKZ"));
        assert_eq!(sandbox.run("check --against in", &limited.stdout).status, Some(0));
    }
}

#[test]
fn flatter_takes_files_and_describes_its_work() {
    let sandbox = Sandbox::with_files(&[("in", PLANE)]);
    assert_eq!(sandbox.run("flatter -delta 0.99 -logcond 50 in out", "").quiet_success(), "");
    assert_eq!(sandbox.read("out"), "[[1 32]\n[40 1]\n]\n");
    let described = run("flatter -q -v -p", "[[1000 0 0]\n[331 1 0]\n[757 0 1]\n]");
    let lines: Vec<&str> = described.stderr.lines().filter(|line| !line.contains("took")).collect();
    let expected = [
        "Input lattice of rank 3 and dimension 3",
        "Largest entry is 10 bits in length.",
        "Lattice determinant is 2^(9.96578)",
        "Input profile:",
        "9.96578 0 0",
        "Target reduction quality alpha = 0.0625081, rhf = 1.0219",
        "Output profile:",
        "2.92899 3.49561 3.54118",
        "Achieved reduction quality alpha = 0, rhf = 0.913211",
    ];
    assert_eq!((described.stdout.as_str(), &lines[..]), ("", &expected[..]));
    run("flatter -rhf 1.01 -alpha 0.1", PLANE).assert_fails(255, "only one");
    run("flatter -q a b", PLANE).assert_fails(255, "quiet");
}

#[test]
fn flatter_reaches_a_root_hermite_factor_below_that_of_lll() {
    let input = run("gen goldstein-mayer 80", "").quiet_success();
    let factor = |flags: &str| {
        run("inspect --json", &run(flags, &input).quiet_success()).json()["root_hermite_factor"]
            .as_f64()
            .unwrap()
    };
    assert!(factor("flatter") > 1.014 && factor("flatter -rhf 1.014") <= 1.014);
}

#[cfg(unix)]
#[test]
fn the_name_of_the_binary_chooses_a_drop_in() {
    let sandbox = Sandbox::with_files(&[("in", PLANE), ("fplll", PLANE)]);
    assert_eq!(sandbox.run("svp fplll", "").quiet_success(), "[1 32]\n");
    let links = tempfile::tempdir().unwrap();
    for (name, expected) in [("fplll", BASIS), ("flatter", "[[1 32]\n[40 1]\n]\n")] {
        let link = links.path().join(name);
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_reducta"), &link).unwrap();
        let output = std::process::Command::new(link).arg("in").current_dir(&sandbox.0).output().unwrap();
        assert_eq!(crate::Run::from(output).quiet_success(), expected);
    }
}

#[test]
fn fplll_takes_delta_one_beyond_lll() {
    assert_eq!(run("fplll -a bkz -b 2 -d 1", PLANE).quiet_success(), BASIS);
    assert_eq!(run("fplll -a svp -d 1", PLANE).quiet_success(), "[1 32]\n");
    run("fplll -d 1", PLANE).assert_fails(1, "delta is 1");
}

#[test]
fn flatter_takes_a_fraction_and_writes_through_an_open_handle() {
    let sandbox =
        Sandbox::with_files(&[("in", PLANE), ("out", "a longer text than the basis that replaces it")]);
    let held = std::fs::File::open(sandbox.0.path().join("out")).unwrap();
    sandbox.run("flatter -delta 99/100 in out", "").quiet_success();
    assert_eq!(std::io::read_to_string(held).unwrap(), "[[1 32]\n[40 1]\n]\n");
}

#[test]
fn flatter_gives_up_a_goal_beyond_its_largest_block() {
    let ended = run("flatter -rhf 1.001", &run("gen knapsack 60", "").quiet_success());
    assert!(ended.status == Some(0) && ended.stderr.contains("blocks of up to 35"), "{}", ended.stderr);
    assert_eq!(run("check", &ended.stdout).status, Some(0));
}
