use reducta_arith::ball::formula_of;

use super::*;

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
        ("gamma(1/4)", "unknown function"),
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
