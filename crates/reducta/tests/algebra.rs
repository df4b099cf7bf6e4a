//! Fields and polynomials through the public library.

use reducta::algebra::{AlgebraError, Field, Polynomial};
use reducta::factor::{self, FactorOptions};
use reducta::polylattice::{self, BasisForm, FormReduceOptions, PolyMatrix, PolyReduceOptions};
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

/// One field of each kind that the library holds differently.
const FIELDS: [&str; 7] = ["Q", "2", "65537", "9", "2^127-1", "65537^3", "(2^89-1)^2"];

#[test]
fn arithmetic_agrees_with_the_reader_and_with_the_ring_laws() {
    let control = Control::new();
    for field in FIELDS.map(field) {
        let a = if field.degree() > 1 { "a" } else { "(1/7)" };
        let parse = |text: &str| Polynomial::parse(text.replace('a', a), &field).unwrap();
        let [f, g, h] = ["t^9 + a*t^4 - 3t + 1", "a*t^5 - t^2 + 11", "t^3 + t + a"];
        let [ff, gg, hh] = [f, g, h].map(parse);
        assert_eq!(&ff + &gg, parse(&format!("{f} + {g}")));
        assert_eq!(ff.clone() - &gg, parse(&format!("{f} - ({g})")));
        assert_eq!(-(&ff * gg.clone()), parse(&format!("-({f})*({g})")));
        assert_eq!(gg.pow(21).unwrap(), parse(&format!("({g})^21")));
        assert_eq!(ff.compose(&hh).unwrap(), parse(&f.replace('t', &format!("({h})"))));
        assert_eq!(ff.derivative(), parse("9t^8 + 4*a*t^3 - 3"));
        assert_eq!((&ff * &gg + &hh).div_rem(&gg).unwrap(), (ff.clone(), hh.clone()));
        assert_eq!((&ff / &gg) * &gg + &ff % &gg, ff);

        let (left, right) = (&ff * &hh, &gg * &hh);
        let (gcd, s, t) = left.xgcd(&right, &control).unwrap();
        assert_eq!(&s * &left + t * &right, gcd);
        assert!(s.degree() < gg.degree());
        assert!([&left % &gcd, &right % &gcd, &gcd % &hh].iter().all(Polynomial::is_zero));
        assert_eq!(left.gcd(&right, &control).unwrap(), gcd);

        let zero = parse("0t");
        assert_eq!(gg.xgcd(&zero, &control).unwrap().0, gg.monic().unwrap());
        assert_eq!(zero.xgcd(&zero, &control).unwrap().0, zero);
        assert_eq!(zero.pow(0).unwrap().to_string(), "1");

        let point = parse("a + 2").coefficient(0);
        assert_eq!(field.element(point.coordinates()).unwrap(), point);
        assert_eq!(ff.evaluate(&point).unwrap(), parse(&f.replace('t', "(a + 2)")).coefficient(0));
    }
}

#[test]
fn arithmetic_refuses_other_rings_and_results_beyond_the_limits() {
    let over = |name, text| Polynomial::parse(text, &field(name)).unwrap();
    let t = over("Q", "t");
    assert_eq!(t.checked_add(&over("7", "t")), Err(AlgebraError::DifferentFields));
    assert_eq!(t.checked_mul(&over("Q", "y")), Err(AlgebraError::DifferentVariables("t".into(), "y".into())));
    assert_eq!(over("Q", "3") * &t, over("Q", "3t"));
    assert_eq!(t.div_rem(&over("Q", "0")), Err(AlgebraError::DivisionByZero));
    for point in [over("9", "a"), over("Q", "1/2"), over("11", "10")] {
        assert_eq!(over("7", "t").evaluate(&point.coefficient(0)), Err(AlgebraError::DifferentFields));
    }
    let coordinates = [1, 2].map(Rational::from);
    assert_eq!(field("7").element(&coordinates), Err(AlgebraError::TooManyCoordinates(1)));

    let (long, short) = (over("Q", "t^100000 - 1"), over("7", "t^600000"));
    for result in [
        short.checked_mul(&short),
        short.compose(&over("7", "t^2")),
        t.pow(u64::MAX),
        over("2^64", "t + 1").pow(600_000),
        over("Q", "2").pow(u64::MAX),
        over("Q", "t + 1").pow(100_000),
        long.checked_sub(&over("Q", "2^100000")),
        long.div_rem(&over("Q", "t - 2")).map(|(quotient, _)| quotient),
    ] {
        assert_eq!(result, Err(AlgebraError::PolynomialTooLarge));
    }
    assert_eq!((long / over("Q", "t - 1")).degree(), Some(99_999));
    assert_eq!(over("7", "3").pow(u64::MAX), Ok(over("7", "6")));
}

#[test]
#[should_panic = "different fields"]
fn operators_panic_with_the_error() {
    let _ = Polynomial::parse("x", &field("5")).unwrap() + Polynomial::parse("x", &field("7")).unwrap();
}

#[test]
fn each_builder_sets_its_field() {
    let options = FactorOptions::default().with_method(factor::Method::Zassenhaus).with_prime(7u8);
    assert_eq!((options.method, options.prime), (factor::Method::Zassenhaus, Some(7u8.into())));

    let options = PolyReduceOptions::default()
        .with_shifts([1, 2])
        .with_form(BasisForm::Popov)
        .with_method(polylattice::Method::Bauch)
        .with_transform(true);
    assert_eq!(options.shifts.unwrap(), [1, 2]);
    assert_eq!(
        (options.form, options.method, options.transform),
        (BasisForm::Popov, polylattice::Method::Bauch, true)
    );

    let basis = PolyMatrix::parse("[[t]]", &field("7")).unwrap();
    let options = FormReduceOptions::default().with_alpha(-3).with_basis(basis.clone());
    assert_eq!((options.alpha, options.basis), (-3, Some(basis)));
}
