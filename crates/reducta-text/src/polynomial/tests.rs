use rand::SeedableRng;
use reducta_algebra::field::{Extension, Rationals, WordField};

use super::*;

fn reprint<F: Field>(text: &str, field: &F) -> Result<String, String> {
    let reading = read_polynomial(&Source::new(text), field).map_err(|error| error.to_string())?;
    Ok(polynomial_text(&reading.poly, field, &reading.variable))
}

fn nine() -> Extension<WordField> {
    let base = WordField::new(3);
    Extension::new(&base, &Poly::from_i64s(&[1, 0, 1], &base))
}

#[test]
fn reads_every_spelling() {
    for text in [
        "x^3+5x^2+2x+6",
        "x**3 + 5*x**2 + 2*x + 6",
        "x³+5x²+2x+6",
        "6 + x(2 + x(5 + x))",
        "x^3 + 5x^2 = -2x - 6",
        "(x^4+5x^3+2x^2+6x)/x",
        "x^(1+2) + 10/2 x^2 + 2.0x + 3*2^1*x^0",
        "f(x) = x^3+5x^2+2x+6",
        "f[x_] := x^3+5x^2+2x+6",
        "sage: f = x^3+5x^2+2x+6",
        "p := x^3+5*x^2+2*x+6;",
        "%1 =\nx^3+5*x^2+2*x+6",
        "Out[2]= x^3 + 5 x^2 + (x << 1) + 6",
        "My polynomial\n=====\n\"x^3+5x^2+2x+6\"\n",
        "Poly(x**3 + 5*x**2 + 2*x + 6, x, domain='ZZ')",
        "x^3\n + \\frac{10}{2}\\*x^2\n + 2\\*x\n + 6",
        "[6, 2, 5, 1]",
        "c = array([6, 2, 5, 1])",
        "c = 6, 2, 5, 1",
        "\"6\";\"2\";\"5\";\"1\"",
        "4\n6 2 5 1",
        "6,\n2,\n5,\n1",
        "{6, 2, 10/2, 1, 0}",
        "[6 2 5 1]",
        "6, 2, 5, 1",
        "4  6 2 5 1\n",
        "\u{FEFF}# length first\r\n4\r\n6 2\r\n5 1\r\n",
    ] {
        assert_eq!(reprint(text, &Rationals).as_deref(), Ok("x^3 + 5*x^2 + 2*x + 6"), "{text}");
    }
    for (text, expected) in [
        ("-(θ-1/2)^2", "-θ^2 + θ - 1/4"),
        ("2  -1 -1/3", "-1/3*x - 1"),
        ("2 -1 -1", "0"),
        ("(-1)^(10^30+1) a + 0^0", "-a + 1"),
        ("(t^500000+1)(t^500000-1)", "t^1000000 - 1"),
        ("[]", "0"),
        ("[1 -2 -3]", "-3*x^2 - 2*x + 1"),
        ("x = 2", "x - 2"),
        ("x = Integer(2)", "x - 2"),
        ("x = Rational(1,2)", "x - 1/2"),
        ("3   -1  -2  -3", "-3*x^2 - 2*x - 1"),
        ("2\t-6\t-2", "-2*x - 6"),
        ("3\t1\t2\t3", "3*x^2 + 2*x + 1"),
        ("3  -1  0  1", "x^2 - 1"),
        ("[3 -1, 1]", "x + 2"),
        ("1,10000", "10000*x + 1"),
        ("1\n, 2 # two\n, 3", "3*x^2 + 2*x + 1"),
        ("(6 -2)", "4"),
        ("(-x/2) << 3", "-4*x"),
        ("x(x) = 2", "x^2 - 2"),
        ("_x^2 - 2_x", "_x^2 - 2*_x"),
        ("$.1^2 - 1", "$.1^2 - 1"),
        ("Poly(5, t)", "5"),
        ("x^(2^2) - 2^(2*2)", "x^4 - 16"),
        ("(x^20/3 + x^19/6 + 2x + 1)/(4x + 2)", "1/12*x^19 + 1/2"),
    ] {
        assert_eq!(reprint(text, &Rationals).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn exponents_stay_integers_in_finite_fields() {
    assert_eq!(reprint("(x+1)^7 - 1/2 + x^(14/7)", &WordField::new(7)).unwrap(), "x^7 + x^2 + 4");
    assert_eq!(
        reprint("(a+1)z^2 + a^(4*10^20+3) z + 1/a + 1", &nine()).unwrap(),
        "(a + 1)*z^2 + 2*a*z + 2*a + 1"
    );
}

#[test]
fn paris_classes_must_be_those_of_the_field() {
    let text = "Mod(1, 7)*x^2 + Mod(10, 7)";
    assert_eq!(reprint(text, &WordField::new(7)).unwrap(), "x^2 + 3");
    assert!(reprint(text, &WordField::new(5)).unwrap_err().contains("column 8: this is not the modulus"));
    assert!(reprint(text, &Rationals).is_err());
    assert_eq!(reprint("x = Mod(3,7)", &WordField::new(7)).unwrap(), "x + 4");
    assert_eq!(reprint("x = Mod(a, a^2+1)", &nine()).unwrap(), "x + 2*a");
    assert_eq!(names(&Source::new("Y = X^3+Mod(1,7)").parse().unwrap()), ["Y", "X"]);
    assert_eq!(reprint("Mod(Mod(2, 3)*a, Mod(1, 3)*a^2 + 1)*x", &nine()).unwrap(), "2*a*x");
    assert!(reprint("Mod(a, a^2 + a + 2)*x", &nine()).is_err());
}

#[test]
fn errors_name_their_cause() {
    for (text, cause) in [
        ("x^2 + y", "column 7: `y` is a second variable beside `x`"),
        ("x^2 + 2xy", "write products with `*`"),
        ("x^99999999999", "degree is above the limit of 1000000"),
        ("(x+1)^(10^9)", "degree is above the limit"),
        ("x^600000 * x^600000", "degree is above the limit"),
        ("(x+1)^900000", "limit of 1000000000 bits"),
        ("x + 9^9^9", "limit of 100000000 bits"),
        ("e^2-2e+1", "column 5: this `e` may be the variable"),
        ("e1^2-2e1+1", "column 6: this `e1` may be the variable"),
        ("x1^2+0x1+1", "column 6: this `x1` may be the variable"),
        ("x^100000 + 3^100000", "the degree times the length of the longest coefficient"),
        ("(x^100000 - 2^100000)/(x - 2)", "the degree times the length"),
        ("x^100000/(x + 2^100000)", "the degree times the length"),
        ("x^300000/(x + 2)", "no polynomial"),
        ("1,000", "ambiguous comma"),
        ("x^(1/2)", "not an integer"),
        ("2^x", "expected an integer as the exponent, found `x`"),
        ("1/(x-x)", "division by zero"),
        ("x + 1/x", "no polynomial"),
        ("x - sqrt(2)", "function `sqrt`"),
        ("6, 2, NaN", "column 7: a list holds the coefficients"),
        ("[1, x]", "expected a number, found `x`"),
        ("[[1, 2], [3, 4]]", "found a matrix"),
        ("Poly([1, 2], x)", "highest coefficient first"),
        ("Poly(x + 1, x, modulus=7)", "not the modulus"),
        ("Poly(x + 1, x, domain='GF(7)')", "not the modulus"),
        ("f = f^2 + x", "second variable"),
        ("x^2 + 1\n#N/A", "found `#N/A`"),
        ("x - 1\ny^2", "expected an operator"),
        ("6 2 5 1", "not the length of the 3 numbers"),
        ("3 2 5 1", "may be the length or a coefficient"),
        ("3\n2\n5\n1\n", "may be the length or a coefficient"),
        ("1\n-2\n-3", "not the length of the 2 numbers"),
    ] {
        let message = reprint(text, &Rationals).unwrap_err();
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert!(reprint("x/7", &WordField::new(7)).unwrap_err().contains("is 0 in the field"));
    assert!(reprint("x + 0.5", &WordField::new(2)).unwrap_err().contains("denominator of 1/2"));
    assert!(reprint("ax^2 + 1", &nine()).unwrap_err().contains("write `a*x`"));
    assert_eq!(reprint("a1 + a", &nine()).unwrap(), "a1 + a");
    assert!(reprint("x + w", &nine()).unwrap_err().contains("generator of the field is `a`"));
}

#[test]
fn choices_are_noted() {
    let read = |text| {
        let reading = read_polynomial(&Source::new(text), &nine()).unwrap();
        (polynomial_text(&reading.poly, &nine(), &reading.variable), reading.notes)
    };
    assert_eq!(read("z2*x^2 + z2^2"), ("a*x^2 + 2".into(), vec![Note::SageGenerator("z2".into())]));
    assert_eq!(read("z2^2 + a"), ("z2^2 + a".into(), vec![Note::DoubtfulVariable("z2".into())]));
    assert_eq!(read("2  1  2"), ("2*x + 1".into(), vec![Note::LeadingLength(1)]));
    assert_eq!(read("2  1 2"), ("2*x + 1".into(), vec![]));
    assert_eq!(read("1,10000"), ("x + 1".into(), vec![Note::DoubtfulComma(1)]));
    assert_eq!(read("a = x"), ("2*x + a".into(), vec![]));
    assert_eq!(read("[a -1]"), ("2*x + a".into(), vec![]));
    assert_eq!(read("Poly(x + 1, x, modulus=3)"), ("x + 1".into(), vec![]));
    assert_eq!(read("polynomial\nx + 1"), ("x + 1".into(), vec![Note::SkippedTitle(1)]));
    assert_eq!(read("x^2\n-x + 1"), ("x^2 + 2*x + 1".into(), vec![Note::JoinedLine(2)]));
    assert!(reprint("z3*x", &nine()).unwrap_err().contains("second variable"));
}

#[test]
fn high_powers_equal_their_products() {
    let read = |text: &str| {
        let source = Source::new(text);
        PolynomialReader::new(&source, &Rationals)
            .with_variables(&["t", "y"])
            .bivariate(&source.parse().unwrap())
            .unwrap()
    };
    for base in [
        "(t + 1)",
        "(2t^3/3 - 5t^7)",
        "(3 - t + 4t^3 - t^4/2)",
        "(t - 2y)",
        "(t y^2 + t^2 y - y)",
        "(t^99 + t + 1)",
    ] {
        assert!(read(&format!("{base}^65")) == read(&format!("{base}^33 {base}^32")), "{base}");
    }
}

#[test]
fn long_sums_and_products_are_read() {
    let field = WordField::new(10007);
    let poly = Poly::random(200_000, &mut rand_chacha::ChaCha8Rng::seed_from_u64(1), &field);
    let text = polynomial_text(&poly, &field, "x");
    assert!(read_polynomial(&Source::new(&text), &field).unwrap().poly == poly);
    let all_roots: String = (0..10007).map(|root| format!("(x-{root})")).collect();
    assert_eq!(reprint(&all_roots, &field).unwrap(), "x^10007 + 10006*x");
}

#[test]
fn reads_and_prints_fractions_and_two_variables() {
    let fraction = |text| {
        let source = Source::new(text);
        let value = PolynomialReader::new(&source, &Rationals).fraction(&source.parse().unwrap()).unwrap();
        fraction_text(&value, &Rationals, "t")
    };
    assert_eq!(fraction("1/t + 1/(t-1) - 1/t"), "1/(t - 1)");
    assert_eq!(fraction("(2t)^-2"), "(1/4)/t^2");
    assert_eq!(fraction("(t^2-1)/(1-t)"), "-t - 1");

    let source = Source::new("(y+t)^2 = t^3 + (y^2-t^2)/(y-t)");
    let (expression, variables) = (source.parse().unwrap(), ["t", "y"]);
    assert_eq!(names(&expression), ["y", "t"]);
    let mut reader = PolynomialReader::new(&source, &Rationals).with_variables(&variables);
    let curve = reader.bivariate(&expression).unwrap();
    assert_eq!(bivariate_text(&curve, &Rationals, variables), "y^2 + 2*t*y - y - t^3 + t^2 - t");
    assert_eq!(
        bivariate_text(&reader.bivariate_fraction(&expression).unwrap()[1], &Rationals, variables),
        "y - t"
    );
    assert!(reader.polynomial(&expression).unwrap_err().to_string().contains("`t` alone"));
}
