//! The jobs as Rust runs them, beside the command.

use std::collections::HashSet;
use std::time::Duration;

use reducta::job::input::LatticeInput;
use reducta::job::shared::{ReductionOptions, SearchMode};
use reducta::job::{ErrorKind, JOBS, Job, Value, check, curve, euclid, generate, lll, svp};
use reducta::{Control, Integer, Matrix, Natural, NumberMatrix, Rational, Stop};

use crate::run;

const PLANE: &str = "[[201 37] [1648 297]]";

#[test]
fn every_job_has_its_defaults_its_help_and_distinct_parameters() {
    for listed in JOBS {
        drop((listed.request)());
        let (name, parameters) = (listed.heading.name, (listed.parameters)());
        let names: HashSet<_> = parameters.iter().map(|parameter| parameter.name).collect();
        assert_eq!(names.len(), parameters.len(), "{name}");
        assert!(listed.heading.unlisted.iter().all(|unlisted| names.contains(unlisted)), "{name}");
        assert!(run(&format!("{name} --help"), "").quiet_success().starts_with(listed.heading.about));
    }
}

#[test]
fn a_request_takes_text_or_a_matrix() {
    let rows = Matrix::<Integer>::from_rows([[201, 37], [1648, 297]]).unwrap();
    for lattice in [LatticeInput::from(PLANE), rows.into()] {
        let output = ReductionOptions::default().with_transform(true);
        let request = lll::Lll::default().with_lattice(lattice).with_output(output);
        let reduced = request.run(&Control::new()).unwrap().record.reduced;
        assert_eq!(reduced.matrix, NumberMatrix::Integers(Matrix::from_rows([[1, 32], [40, 1]]).unwrap()));
        assert_eq!(reduced.transform, Matrix::from_rows([[41, -5], [-8, 1]]).ok());
    }
}

#[test]
fn a_request_has_the_defaults_of_its_command() {
    let modulus = generate::ModulusChoice::default().with_q(Natural::from(97u8));
    let basis =
        generate::Qary::default().with_rank(5).with_modulus(modulus).run(&Control::new()).unwrap().record;
    let printed = reducta::read_matrix(run("gen qary 5 97", "").quiet_success()).unwrap().matrix;
    assert_eq!(NumberMatrix::Integers(basis), printed);
    let space = curve::RiemannRoch::default().with_curve("y^2 = t^5 + 1").run(&Control::new());
    assert_eq!(space.unwrap().record.space.dimension(), 1);
}

#[test]
fn a_report_has_the_lists_the_answer_the_warnings_and_the_stop() {
    let control = Control::new();
    let length = |list: Option<&Value>| if let Some(Value::List(items)) = list { items.len() } else { 0 };
    let traced = euclid::Euclid::default().with_a(240).with_b(46).with_trace(true);
    assert_eq!(length(traced.run(&control).unwrap().lists.get("steps")), 5);

    let mode = SearchMode::default().with_radius2(Rational::from(1601));
    let listed = svp::Svp::default().with_lattice(PLANE).with_mode(mode).run(&control).unwrap();
    assert_eq!(["vectors", "squared_norms"].map(|key| length(listed.lists.get(key))), [2, 2]);

    let verdict = check::Check::default().with_lattice("[201,37;1648,297]").run(&control).unwrap();
    assert!(verdict.is_no && verdict.warnings[0].contains("PARI"));

    let knapsack = run("gen knapsack 12 200", "").quiet_success();
    let cut_short = lll::Lll::default().with_lattice(knapsack).run(&control.with_time_limit(Duration::ZERO));
    assert_eq!(cut_short.unwrap().stopped, Some(Stop::TimeLimit));
}

#[test]
fn an_error_has_the_kind_that_gives_the_commands_status() {
    let kind = |text: &str| lll::Lll::default().with_lattice(text).run(&Control::new()).unwrap_err().kind();
    assert!(matches!(kind("[[1 2]\n[3 x]]"), ErrorKind::Unreadable { line: 2, column: 4, .. }));
    assert_eq!(Some(kind("[[x]]").exit_status().into()), run("lll", "[[x]]").status);
    let unread = lll::Lll::default().run(&Control::new()).unwrap_err();
    assert!(unread.to_string().contains("give the request its input"), "{unread}");
}
