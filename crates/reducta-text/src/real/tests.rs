use reducta_arith::ball::formula_of;

use super::*;
use crate::Note;

fn digits(real: &Real) -> String {
    let ball = formula_of(real).enclose(100, Decimals::AsWritten, &Control::new()).unwrap();
    ball.to_decimal(15).unwrap().to_string()
}

#[test]
fn expressions_have_their_values() {
    for (text, expected) in [
        ("sqrt(2)+3^(1/3)", "2.856463132680503"),
        ("-Log[2]", "-0.693147180559945"),
        ("4*(4*atan(1/5) - arctan(1/239))", "3.141592653589793"),
        ("2π - pi*(1+1)", "0.000000000000000"),
        ("exp(pi*sqrt(163))", "262537412640768743.999999999999250"),
        ("(1 + 10^-400*e - 1) * 10^400", "2.718281828459045"),
        ("cbrt(-8) + abs(-3) + log2(8) + log10(1/100) + 0^(1/2)", "2.000000000000000"),
        ("asin(1) + acos(-1) - 3*pi/2 + tan(pi/4)", "1.000000000000000"),
        ("cosh(3)^2 - sinh(3)^2 + tanh(log(2))", "1.600000000000000"),
        ("sin(10^22) + cos(0)", "0.147799150232811"),
        ("(-phi)^-3", "-0.236067977499790"),
    ] {
        assert_eq!(digits(&read_real(text).unwrap()), expected, "{text}");
    }
}

#[test]
fn a_decimal_is_worth_its_digits_and_a_fraction_is_exact() {
    let fraction = |numerator: i64, denominator| Rational::from_signeds(numerator, denominator);
    assert_eq!(read_real("-1.250"), Ok(Real::measured(fraction(-5, 4), fraction(1, 1000))));
    assert_eq!(read_real("1.5e3"), Ok(Real::measured(1500.into(), 100.into())));
    assert_eq!(read_real("1/3 - 2^-2 + 1e-1"), Ok(fraction(11, 60).into()));
    assert!(!read_real("pi*sqrt(2.0)").unwrap().is_exact());
}

#[test]
fn errors_name_their_cause() {
    for (text, cause) in [
        ("1/(2-2)", "division by zero"),
        ("1/sin(pi)", "cannot be told from zero"),
        ("0^-1", "division by zero"),
        ("sqrt(-2)", "square root is not a real"),
        ("log(0)", "logarithm is not a real"),
        ("(-8)^(1/3)", "power is not a real"),
        ("9^9^9", "above the limit"),
        ("exp(exp(100))", "above the limit"),
        ("exp(-10^7)", "above the limit"),
        ("1+2i", "only real"),
        ("2x", "column 2: unknown name `x`"),
        ("erf(1/4)", "unknown function"),
        ("2pi(1+e)^2", "not a function"),
        ("zeta(1)", "from 2"),
        ("log(8, 2)", "which argument"),
        ("sqrt", "needs an argument"),
    ] {
        let error = read_real(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn lists_may_have_brackets_lines_and_comments() {
    let expected = ["pi", "-1.25", "log(2)"].map(|text| read_real(text).unwrap());
    for text in [
        "pi,-1.25,log(2)",
        "[pi,\n -1.25, log(2)]\n",
        "# three numbers, one (first\r\npi\r\n\r\n-1.2\\\r\n5 # broken\r\nlog(2)",
    ] {
        assert_eq!(read_reals(&Source::new(text)).unwrap(), expected, "{text}");
    }
    assert_eq!(read_reals(&Source::new("1.5 -2.5\t1/3")), read_reals(&Source::new("1.5,\n-2.5, 1/3")));
    assert_eq!(read_reals(&Source::new("3 - 2")).unwrap(), [Rational::ONE.into()]);
    for text in ["1,,2", "1, (2", "1,5\n2,5", "1,5 2,5", "3.14159 26535", "1 000"] {
        assert!(read_reals(&Source::new(text)).is_err(), "{text}");
    }
}

fn list(text: &str) -> (Vec<Real>, Vec<Note>) {
    read_reals_with_notes(&Source::new(text)).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

fn reals(texts: &[&str]) -> Vec<Real> {
    texts.iter().map(|text| read_real(text).unwrap()).collect()
}

#[test]
fn lists_are_read_as_programs_print_them() {
    let expected = reals(&["1.41421356", "-2.82842712", "3.5"]);
    for text in [
        "[ 1.41421356 -2.82842712  3.5]",
        "[ 1.41421356\n -2.82842712  3.5]",
        "array([ 1.41421356, -2.82842712, 3.5], dtype=float32)",
        "[np.float64(1.41421356), mpf('-2.82842712'), Decimal(\"3.5\")]",
        "(1.41421356 -2.82842712 3.5)",
        "v = (1.41421356, -2.82842712, 3.5)",
        "%1 = [1.41421356, -2.82842712, 3.5]~",
        "3-element Vector{Float64}:\n  1.41421356\n -2.82842712\n  3.5",
        "BigFloat[1.41421356, -2.82842712, 3.5]",
        "> x\n[1]  1.41421356 -2.82842712\n[3]  3.5",
        "x <- c(1.41421356, -2.82842712, 3.5)",
        "\"1.41421356\",\"-2.82842712\",\"3.5\"",
        "sep=;\r\n1.41421356;-2.82842712;3.5;\r\n",
        "x = 1.41421356\ny := -2.82842712;\n%3 = 3.5",
        "1.41421356 -2.82842712\n3.5",
        "1.41421356,\n-2.82842712, 3.5",
        "[[1.41421356], [-2.82842712], [3.5]]",
    ] {
        let (reals, mut notes) = list(text);
        notes.retain(|note| !text.starts_with('>') || *note != Note::SkippedTitle(1));
        assert_eq!((reals, notes), (expected.clone(), Vec::new()), "{text}");
    }
    let expected = reals(&["sqrt(2)", "2*pi", "1 - e"]);
    for text in
        ["{Sqrt[2], 2 Pi, 1 - E}", "sqrt (2)\n2 pi\n1 - e", "[sqrt(2) 2pi 1-e]", "np.sqrt(2)\t2 pi\t1 - e"]
    {
        assert_eq!(list(text), (expected.clone(), Vec::new()), "{text}");
    }
    assert_eq!(list("Rational{Int64}[1//2, 3//4]").0, reals(&["1/2", "3/4"]));
    assert_eq!(list("[  1 100 200]").0, reals(&["1", "100", "200"]));
    assert_eq!(list("# none\n").0, []);
    assert_eq!(read_real("x = 1 << 3"), read_real("8"));
}

#[test]
fn a_long_list_of_assignments_is_read_whole() {
    for length in [32, 33, 100] {
        let text: String = (1..=length).map(|i| format!("a{i} = {i}\n")).collect();
        let expected = (1..=length).map(|i: u32| Rational::from(i).into()).collect();
        assert_eq!(list(&text), (expected, Vec::new()));
    }
}

#[test]
fn doubtful_lists_are_noted() {
    for (text, numbers, notes) in [
        ("value (m)\n1.5\npi", &["1.5", "pi"][..], &[Note::SkippedTitle(1)][..]),
        ("value\npie\n1.5", &["1.5"], &[Note::SkippedTitle(1), Note::SkippedTitle(2)]),
        (",0\n0,1.5\n1,2.5", &["1.5", "2.5"], &[Note::DroppedIndex]),
        ("\"x\"\n\"1\" 1.5\n\"2\" 2.5", &["1.5", "2.5"], &[Note::DroppedIndex, Note::SkippedTitle(1)]),
        ("2\n1.5\n2.5", &["2", "1.5", "2.5"], &[Note::DoubtfulFirstRow(1)]),
        ("1.5 2.5\n3.5 4.5", &["1.5", "2.5", "3.5", "4.5"], &[Note::JoinedRows]),
        ("3,14", &["3", "14"], &[Note::DoubtfulComma(1)]),
        ("1,234,567", &["1", "234", "567"], &[Note::DoubtfulComma(1)]),
        ("1,41, 2,72", &["1", "41", "2", "72"], &[Note::DoubtfulComma(1)]),
        ("x = pi\n2", &["2"], &[Note::SkippedTitle(1)]),
        ("1,2,3", &["1", "2", "3"], &[]),
        ("2\n3 4\n5 7", &["2", "3", "4", "5", "7"], &[]),
        ("1 3\n5 7 11", &["1", "3", "5", "7", "11"], &[]),
        ("-\n1.5", &["1.5"], &[Note::SkippedTitle(1)]),
        ("?\n1.5", &["1.5"], &[Note::SkippedTitle(1)]),
        ("#NVIDIA run\n#NVAR 2\n#N/Beta\n1.5", &["1.5"], &[]),
        ("1\t# c\n\t2", &["1", "2"], &[]),
        ("pi\t/ 2\npi", &["pi/2", "pi"], &[]),
        ("sqrt(2)\t+ 1", &["sqrt(2) + 1"], &[]),
        ("1/2 +1/3, 1", &["5/6", "1"], &[]),
        ("(3 -1)", &["2"], &[Note::DoubtfulSpace(1)]),
        ("[2 sqrt(2)]", &["2*sqrt(2)"], &[Note::DoubtfulSpace(1)]),
        ("[1.5 -2.5]", &["1.5", "-2.5"], &[]),
        ("c(e, pi)", &["e", "pi"], &[]),
        ("[1,2]\n[3,4]", &["1", "2", "3", "4"], &[Note::JoinedRows]),
        ("[1,2]\n[3]", &["1", "2", "3"], &[Note::JoinedRows]),
        ("log(2) log(3)", &["log(2)*log(3)"], &[Note::DoubtfulSpace(1)]),
        ("1\npi -1", &["1", "pi - 1"], &[Note::DoubtfulSpace(2)]),
        ("1.5\n(2.5)", &["1.5", "2.5"], &[Note::BracketedNumber(2)]),
    ] {
        assert_eq!(list(text), (reals(numbers), notes.to_vec()), "{text}");
    }
}

#[test]
fn damaged_lists_are_refused() {
    for (text, cause) in [
        ("1.5\n#N/A\n2.5", "line 2, column 1: expected a number, a name or `(`, found `#N/A`"),
        ("#DIV/0!\n2.5", "found `#DIV/0!`"),
        ("value\n\"\"\n2.5", "line 2, column 1: an entry is missing"),
        (",1.5,2.5", "line 1, column 1: an entry is missing"),
        ("NaN\n2.5", "unknown name `NaN`"),
        ("lg(2)\n2.5", "unknown function"),
        ("pi + x\n2.5", "unknown name `x`"),
        ("x", "unknown name `x`"),
        ("1,4142135623", "ambiguous comma"),
        ("\"1,41\"\n\"2,72\"", "ambiguous comma"),
        ("1,41;2,72", "ambiguous comma"),
        ("1.5 -2.5, 3.5", "separated by"),
        ("about 1.5\n2.5", "start a title with `#`"),
        ("x = 1.5\n2.5", "start a title with `#`"),
        ("2.5-\n3.5", "line 1, column 5"),
        ("1\t-\t3", "line 1, column 4"),
        ("[[1, 2], [3, 4]]", "2 rows and 2 columns"),
        ("pi % 2", "`%`"),
        ("pi // e", "ambiguous `//`"),
        ("x y\n1.5 2.5\n3.5 4.5", "2 rows and 2 columns"),
        ("[1.5 2.5 ... 3.5]", "elided"),
    ] {
        let error = read_reals(&Source::new(text)).expect_err(text).to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
