//! Fields and polynomials through the public library.

use reducta::algebra::{AlgebraError, Field, Polynomial};
use reducta::{Control, Rational};

fn field(name: &str) -> Field {
    Field::parse(name, None, &Control::new()).unwrap()
}

fn show<T: ToString>(parts: Result<Vec<(T, usize)>, AlgebraError>) -> String {
    let parts: Vec<_> =
        parts.unwrap().iter().map(|(part, count)| format!("{}: {count}", part.to_string())).collect();
    parts.join(", ")
}

#[test]
fn fields_are_read_and_named() {
    for (text, name, modulus) in [
        ("QQ", "Q", None),
        (" 7 ", "F_7", None),
        ("2^61-1", "F_2305843009213693951", None),
        ("3^2", "F_9", Some("a^2 + 2*a + 2")),
        ("GF(4^2)", "F_16", Some("a^4 + a + 1")),
        ("2**128", "F_(2^128)", Some("a^128 + a^7 + a^2 + a + 1")),
        ("(2^89-1)^2", "F_(618970019642690137449562111^2)", Some("a^2 + 1")),
    ] {
        let read = field(text);
        assert_eq!(read.to_string(), name);
        assert_eq!(read.modulus().map(|modulus| modulus.to_string()).as_deref(), modulus);
        assert_eq!(field(name), read);
    }
    let chosen = Field::parse("9", Some("2z^2 + 5"), &Control::new()).unwrap();
    assert_eq!(chosen.modulus().unwrap().to_string(), "a^2 + 1");
    assert_ne!(chosen, field("9"));
}

#[test]
fn bad_fields_name_the_cause() {
    for (text, modulus, cause) in [
        ("6", None, "no field has 6 elements"),
        ("1", None, "no field has 1 elements"),
        ("-7", None, "no field has -7 elements"),
        ("2^67-1", None, "not a prime or a power of one"),
        ("R", None, "give Q, a prime, or a prime power"),
        ("2^5000", None, "limit of 4096"),
        ("3^99999", None, "limit of 100000 bits"),
        ("Q", Some("a^2+1"), "only a finite field"),
        ("25", Some("a^2+1"), "reducible modulo 5"),
        ("9", Some("3a^2+a"), "has degree 1 modulo 3"),
        ("9", Some("a^2+b"), "second variable"),
    ] {
        let message = Field::parse(text, modulus, &Control::new()).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    let error = Polynomial::parse("x^1000000 + 1", &field("2^128")).unwrap_err();
    assert!(error.to_string().contains("over this field"), "{error}");
}

#[test]
fn each_decomposition_is_public_and_checks_its_input() {
    let (three, control) = (field("3"), Control::new());
    let parse = |text| Polynomial::parse(text, &three).unwrap();
    let repeated = parse("2 t (t+1)^3 (t^2+1)^4");
    assert_eq!(show(repeated.square_free_decomposition(&control)), "t: 1, t + 1: 3, t^2 + 1: 4");
    assert_eq!(show(repeated.roots(&control)), "0: 1, 2: 3");
    assert_eq!(
        show(parse("t^9 - t").distinct_degree_decomposition(&control)),
        "t^3 + 2*t: 1, t^6 + t^4 + t^2 + 1: 2"
    );
    let quadratics = ["t^2 + t + 2", "t^2 + 2t + 2"].map(parse);
    assert_eq!(parse("t^4 + 1").equal_degree_decomposition(2, &control).unwrap(), quadratics);
    assert_eq!(quadratics[0].is_irreducible(&control), Ok(true));

    assert_eq!(repeated.distinct_degree_decomposition(&control), Err(AlgebraError::NotSquareFree));
    let unequal = AlgebraError::UnequalDegrees { expected: 1, found: 2 };
    assert_eq!(parse("t^4 + 1").equal_degree_decomposition(1, &control), Err(unequal));
    assert_eq!(parse("3t").roots(&control), Err(AlgebraError::ZeroPolynomial));
    let rational = Polynomial::parse("t", &Field::rationals()).unwrap();
    assert_eq!(rational.roots(&control), Err(AlgebraError::NotFinite));
}

#[test]
fn polynomials_are_built_from_coefficients() {
    let coefficients = [Rational::from(-1), Rational::from_signeds(1, 2)];
    let polynomial = Polynomial::from_coefficients(&coefficients, &field("9")).unwrap();
    assert_eq!(polynomial.coefficients()[1].coordinates(), [2, 0]);
    assert_eq!(polynomial.clone().with_variable("z").unwrap().to_string(), "2*z + 2");
    for name in ["a", "2z", ""] {
        assert_eq!(polynomial.clone().with_variable(name), Err(AlgebraError::BadVariable(name.into())));
    }
    assert_eq!(
        Polynomial::from_coefficients(&coefficients, &field("2")),
        Err(AlgebraError::ZeroDenominator(1))
    );
}
