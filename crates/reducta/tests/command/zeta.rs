//! `reducta zeta`

use serde_json::json;

use crate::{Sandbox, run};

#[test]
fn eval_rounds_correctly_at_a_great_height() {
    let value = run("zeta eval 23 --at -0.5,10^60+1/3 --digits 25 --json", "").json();
    assert_eq!(
        value,
        json!({"re": "-2.1714019155872470307455141", "im": "14.1035820717173501759973023", "radius": "1e-25"})
    );
}

#[test]
fn period_reproduces_the_table() {
    let found = run("zeta period 23 --method textbook --json", "").json();
    assert_eq!(found["period"], "5538750663237799476466267526285");
    assert!(found["error"].as_str().unwrap().parse::<f64>().unwrap() <= 0.01);
}

#[test]
fn zeros_come_as_a_table_as_csv_and_as_json() {
    let table = run("zeta zeros 2 --re=-1:1 --im=-5:5 --digits 4", "").quiet_success();
    assert_eq!(
        table,
        "       re  im       radius\n   0.0000  -4.5324  1e-4\n   0.0000  4.5324  1e-4\n2 zeros\n"
    );
    let csv = run("zeta zeros 2 --re 0:1 --im 0:5 --digits 4 --format csv", "");
    assert_eq!(csv.stdout, "re,im,radius,on_boundary\n0.0000,4.5324,1e-4,true\n");
    assert!(csv.stderr.contains("1 zero on the boundary"));
    let list = run("zeta zeros 10 --re -8:2 --im 1:100 --json", "").json();
    assert_eq!((&list["count"], list["zeros"].as_array().unwrap().len()), (&json!(37), 37));
    assert_eq!(
        run("zeta zeros 1 --im 0:9 --json", "").json(),
        json!({"zeros": [], "count": 0, "complete": true})
    );
}

#[test]
fn a_chain_computes_its_period_and_plots() {
    let sandbox = Sandbox::with_files(&[]);
    let chain = sandbox.run("zeta chain 23 --start 1.01,8502832.4 --plot chain.svg --json", "").json();
    assert_eq!((&chain["count"], &chain["period"]), (&json!(195), &json!("5538750663237799476466267526285")));
    assert_eq!(chain["greatest_re"], chain["zeros"][0]["re"]);
    assert_eq!(sandbox.read("chain.svg").matches("h0").count(), 195);
    sandbox.run("zeta zeros 10 --im=1e60:10^60+100 --plot zeros.svg", "").quiet_success();
    assert!(sandbox.read("zeros.svg").contains("Im s − 1e60"));
}

#[test]
fn discover_finds_a_zero_or_cites_the_theorem() {
    assert!(
        run("zeta discover 19 --json", "").json()["zeros"][0]["re"].as_str().unwrap().starts_with("1.00")
    );
    let none = run("zeta discover 28", "");
    assert!(none.status == Some(1) && none.stdout.contains("Platt and Trudgian"));
}

#[test]
fn a_stopped_list_is_whole_and_says_so() {
    let stopped = run("zeta zeros 30 --im=0:1e8 --time-limit 0.8 -j 1 --json", "");
    assert_eq!(stopped.status, Some(3));
    // On a busy machine the limit may come before the first zero.
    assert!(stopped.stdout.is_empty() || stopped.json()["complete"] == false);
}

#[test]
fn bad_questions_are_refused() {
    for (arguments, message) in [
        ("zeros 10 --re=2:1 --im=0:1", "inverted"),
        ("zeros 10 --re=0:1 --im=5:-5", "inverted"),
        ("zeros 10 --re=-9:2 --im=0:1e15", "about 3.7e14 zeros"),
        ("zeros 10 --im=7", "expected a range"),
        ("zeros 0 --im=0:1", "at least 1"),
        ("eval -3 --at 0,1", "positive integer"),
        ("eval 1e9 --at 0,1", "above the limit"),
        ("eval 5 --at 0,1 --digits 1000000", "above the limit"),
        ("period 23 --epsilon 0", "above 0"),
        ("period 23 --epsilon -1e-3", "above 0"),
        ("chain 23 --start 1.9,100", "near no zero"),
    ] {
        run(&format!("zeta {arguments}"), "").assert_fails(2, message);
    }
}

#[test]
fn a_point_and_a_range_may_stand_in_brackets() {
    for point in ["(-1,0)", "[-1,0]", "(1-2),(0)"] {
        let value = run(&format!("zeta eval 3 --at={point} --digits 1 --json"), "").json();
        assert_eq!((&value["re"], &value["im"]), (&json!("6.0"), &json!("0.0")));
    }
    assert_eq!(run("zeta zeros 10 --re [-8,2] --im [1,100] --json", "").json()["count"], 37);
    run("zeta zeros 10 --im [1,2,3]", "").assert_fails(2, "expected a range");
}
