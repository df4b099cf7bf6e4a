use super::*;
use crate::limits::MAX_NESTING;

fn prefix(expression: &Expression) -> String {
    let list = |head: &str, items: &[&Expression]| {
        format!("({head}{})", items.iter().map(|item| format!(" {}", prefix(item))).collect::<String>())
    };
    match &expression.kind {
        Kind::Number { value, last_place: None } => value.to_string(),
        Kind::Number { value, last_place: Some(place) } => format!("{value}@{place}"),
        Kind::Name(name) => name.clone(),
        Kind::Call(name, items) => list(name, &Vec::from_iter(items)),
        Kind::List(items) => list("list", &Vec::from_iter(items)),
        Kind::Sum(items) => list("+", &Vec::from_iter(items)),
        Kind::Product(items) => list("*", &Vec::from_iter(items)),
        Kind::Equation(left, right) => list("=", &[left, right]),
        Kind::Power(base, exponent) => list("^", &[base, exponent]),
        Kind::Negation(operand) => list("-", &[operand]),
        Kind::Reciprocal(operand) => list("/", &[operand]),
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, tree) in [
        ("x^3+5x^2 − 6", "(+ (^ x 3) (* 5 (^ x 2)) (- 6))"),
        ("-x**2", "(- (^ x 2))"),
        ("2^-3^2", "(^ 2 (- (^ 3 2)))"),
        ("x¹²y⁻¹", "(* (^ x 12) (^ y (- 1)))"),
        ("x(x+1)^2(x-1)", "(* x (^ (+ x 1) 2) (+ x (- 1)))"),
        ("1/2x^{10}", "(* 1 (/ 2) (^ x 10))"),
        ("a/b·-c", "(* a (/ b) (- c))"),
        ("1 - -+-x", "(+ 1 (- x))"),
        ("2√3 + Log[2] π", "(+ (* 2 (sqrt 3)) (* (Log 2) π))"),
        ("y^2 == t;", "(= (^ y 2) t)"),
        ("[[1, 2,], {}, (x, y), (x)]", "(list (list 1 2) (list) (list x y) x)"),
        ("1.2500 + .5e3 + 1e2", "(+ 5/4@-4 500@2 100)"),
        ("2L+1.5d+1", "(+ (* 2 L) (* 3/2@-1 d) 1)"),
        ("1 + (2x << 4 << n)", "(+ 1 (* (* 2 x) (^ 2 4) (^ 2 n)))"),
        ("2_x + $.1(np.pi)", "(+ (* 2 _x) (* $.1 pi))"),
        ("\\frac{3}{2}\\*\\left(x\n + 1\\right) \\cdot y", "(* (* 3 (/ 2)) (+ x 1) y)"),
        ("Fraction(-1, 2) + mpf('1.5') + int(1.5)", "(+ (* (- 1) (/ 2)) 3/2@-1 (int 3/2@-1))"),
        ("sage: f(x, y) = \"x - y\"", "(+ x (- y))"),
        ("f = y^2 - x", "(+ (^ y 2) (- x))"),
        ("q = p^2", "(= q (^ p 2))"),
        ("z = x y", "(= z (* x y))"),
        ("y(t) = t", "(= (* y t) t)"),
        ("0xd + 0x", "(+ 13 (* 0 x))"),
        ("\u{FEFF}% title\r\nx # note\r\n+ 1\r\n", "(+ x 1)"),
    ] {
        assert_eq!(prefix(&Source::new(text).parse().unwrap()), tree, "{text}");
    }
}

#[test]
fn doubtful_text_is_refused_where_it_stands() {
    for (text, line, column, words) in [
        ("", 1, 1, "expected a number"),
        ("x^2+1\nx^3+2", 2, 1, "expected an operator"),
        ("2 3", 1, 3, "expected an operator"),
        ("x +", 1, 4, "the end of the input"),
        ("3*(x+1", 1, 3, "never closed"),
        ("(x+1]", 1, 5, "`)`"),
        ("1/2pi", 1, 4, "ambiguous"),
        ("1/x y", 1, 5, "ambiguous"),
        ("x // 2", 1, 3, "ambiguous"),
        ("1 + x << 2", 1, 7, "ambiguous `<<`"),
        ("x << 2 + 1", 1, 3, "ambiguous `<<`"),
        ("x/2 << 3", 1, 5, "ambiguous `<<`"),
        ("-x/2 << 3", 1, 6, "ambiguous `<<`"),
        ("x << 2*4", 1, 3, "ambiguous `<<`"),
        ("x << -1", 1, 6, "expected a number"),
        ("x + <<5>> + 1", 1, 5, "elided"),
        ("x % 5", 1, 3, "`%`"),
        ("x + ... + 1", 1, 5, "elided"),
        ("x + 1e99999999999", 1, 5, "limit"),
        ("x⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹", 1, 2, "limit"),
    ] {
        let error = Source::new(text).parse().unwrap_err();
        assert_eq!((error.line, error.column), (line, column), "{text}: {error}");
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    let nested = |depth| format!("{}x{}", "(1+".repeat(depth), ")".repeat(depth));
    assert!(Source::new(&nested(MAX_NESTING)).parse().is_ok());
    for text in [
        nested(MAX_NESTING + 1),
        nested(200_000),
        "2^".repeat(200_000),
        "√".repeat(200_000),
        "[".repeat(200_000),
    ] {
        assert_eq!(Source::new(&text).parse().unwrap_err().cause, Cause::NestedTooDeeply);
    }
    let sum = Source::new(&("x - ".repeat(200_000) + "1")).parse().unwrap();
    assert!(matches!(sum.kind, Kind::Sum(terms) if terms.len() == 200_001));
}

#[test]
fn spans_cover_their_text() {
    let source = Source::new("[ (x+1)^2 ,  -3 y ]");
    let Kind::List(items) = source.parse().unwrap().kind else { panic!("not a list") };
    let texts: Vec<_> = items.iter().map(|item| &source.text()[item.span.clone()]).collect();
    assert_eq!(texts, ["(x+1)^2", "-3 y"]);
    assert_eq!(source.parse_span(items[1].span.clone()).as_ref(), Ok(&items[1]));
    assert_eq!(source.error(&items[1], "no").to_string(), "line 1, column 14: no");
}

fn cells(text: &str) -> Result<Vec<Vec<String>>, Cause> {
    let (spans, _) = Source::new(text).matrix().map_err(|error| error.cause)?;
    Ok(spans.map(|span| text[span.clone()].split_whitespace().collect()).into_rows())
}

#[test]
fn finds_the_entries_of_a_matrix_as_each_system_prints_it() {
    for text in [
        "[[(t+1)/t, -t], [t^2 - 1, 2*t]]",
        "((( t + 1)/t, -t), (t^2 -1, 2*t))",
        "[(t + 1)/t        -t]\n[  t^2 - 1       2*t]",
        "[(t + 1)/t -t]\n\n[t^2 - 1 2*t]\n",
        "[(t+1)/t, -t; t^2 -\n 1, 2*t]",
        "{{(t + 1)/t, -t}, {t^2 - 1, 2*t}}",
        "P<t> := PolynomialRing(GF(7));\nM := Matrix(P, 2, 2, [(t+1)/t, -t, t^2-1, 2*t]);",
        "Matrix(2, 2, [P | (t+1)/t, -t, t^2-1, 2*t])",
        "R.<t> = QQ[]\nM = matrix(Frac(QQ['t']), [[(t+1)/t, -t], # first\n [t^2-1, 2*t]])",
        r#"{"basis": [["(t + 1)/t", "-t"], ["t^2 - 1", "2*t"]], "rank": 2}"#,
        "(t + 1)/t,-t\r\nt^2 - 1,2*t\r\n",
        "(t + 1)/t\t-t\nt^2 - 1\t2*t",
        "sep=;\na;b\n\"(t + 1)/t\";-t\nt^2 -1;2*t",
        ",0,1\n0,(t + 1)/t,-t\n1,t^2 - 1,2*t",
        "My basis\n\n| u | v |\n|---|---|\n| (t + 1)/t | -t |\n| t^2 -1 | 2*t |",
        "M = R[(t+1)/t -t; t^2-1 2*t]",
        "o2 = | (t+1)/t -t  |\n     | t^2-1   2*t |",
    ] {
        assert_eq!(cells(text).unwrap(), [["(t+1)/t", "-t"], ["t^2-1", "2*t"]], "{text}");
    }
    assert_eq!(cells("t,t\nt,1").unwrap(), [["t", "t"], ["t", "1"]]);
    assert_eq!(cells("[[2 t, Mod(1, 7)*t]]").unwrap(), [["2t", "Mod(1,7)*t"]]);
    for text in [
        "t + 1\t2 t",
        "t + 1;2 t",
        "[t + 1\t2 t]",
        "| t + 1 | 2 t |",
        "t+1 2t;",
        "\\pmatrix{ t\n + 1&2t\\cr}",
    ] {
        assert_eq!(cells(text).unwrap(), [["t+1", "2t"]], "{text}");
    }
    assert_eq!(cells("[t 1;\t1 t]").unwrap(), [["t", "1"], ["1", "t"]]);
    assert_eq!(cells("[[2 -1, t],[1,t]]").unwrap(), [["2-1", "t"], ["1", "t"]]);
    assert_eq!(cells("[1//t 1; 1 t]").unwrap(), [["1//t", "1"], ["1", "t"]]);
    assert!(matches!(Source::new("[1//t 1]").parse_span(1..5).unwrap().kind, Kind::Product(_)));
    assert_eq!(cells("t 1 // first\n1 t").unwrap(), [["t", "1"], ["1", "t"]]);
    assert_eq!(cells("theta\n1 # one").unwrap(), [["theta"], ["1"]]);
    assert_eq!(cells("a, 1\nt, 1").unwrap(), [["a", "1"], ["t", "1"]]);
    assert_eq!(cells("t + 1\n- t").unwrap(), [["t+1-t"]]);
}

#[test]
fn refuses_a_damaged_matrix_of_expressions() {
    assert!(matches!(cells("[[t, 1], [t]]"), Err(Cause::Ragged { .. })));
    assert!(matches!(cells("[[t, 1], [t, 2]"), Err(Cause::Unclosed("["))));
    assert!(matches!(cells("[[t, , 1]]"), Err(Cause::EmptyCell)));
    assert!(matches!(cells("[t 1]\n[t, 1]"), Err(Cause::MixedSeparators { .. })));
    assert!(matches!(cells("u, 1\nt, 1"), Err(Cause::AmbiguousTitle)));
    assert_eq!(cells("t 1//t\n1 1//t"), Err(Cause::AmbiguousDoubleSlash));
    assert_eq!(cells(&"a = ((t\n".repeat(20_000)), Err(Cause::NestedTooDeeply));
    assert!(matches!(cells("[[t % 2]]"), Err(Cause::Unexpected { .. })));
    assert!(cells("⎡ 2   2⎤\n⎣t   t ⎦").unwrap_err().to_string().contains("drawn over several lines"));
    assert!(cells("o1 = | t2+1 t2 |").unwrap_err().to_string().contains("toString"));
}
