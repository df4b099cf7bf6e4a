//! `reducta::algebra`

use std::error::Error;
use std::fmt::{Debug, Display};

use reducta::algebra::{AlgebraError, Element, Field, Polynomial};
use reducta::{Control, Natural, Rational, ReadError, Stop};

implements!(AlgebraError: Clone, Eq, Error, From<Stop>);
variants! { AlgebraError {
    Stopped(Stop), UnreadableField(Box<ReadError>), NotPrimePower(String), OrderTooLarge, DegreeTooLarge,
    UnreadableModulus(Box<ReadError>), ModulusOverRationals,
    ModulusDegree { characteristic: Natural, expected: usize, found: usize }, ReducibleModulus(Natural),
    ZeroDenominator(usize), PolynomialTooLarge, BadVariable(String), NotFinite, ZeroPolynomial,
    NotSquareFree, UnequalDegrees { expected: usize, found: usize },
}}

implements!(Field: Clone, Debug, Eq, Display);
const _: u64 = Field::MAX_ORDER_BITS;
const _: usize = Field::MAX_DEGREE;
signatures! {
    Field::rationals: fn() -> Field;
    Field::finite: fn(&Natural, &Control) -> Result<Field, AlgebraError>;
    Field::parse: fn(&str, Option<&str>, &Control) -> Result<Field, AlgebraError>;
    Field::characteristic: fn(&Field) -> Natural;
    Field::degree: fn(&Field) -> usize;
    Field::is_finite: fn(&Field) -> bool;
    Field::order: fn(&Field) -> Option<Natural>;
    Field::modulus: fn(&Field) -> Option<Polynomial>;
}

implements!(Element: Clone, Debug, Eq, Display);
signatures! {
    Element::coordinates: fn(&Element) -> &[Rational];
}

implements!(Polynomial: Clone, Eq, Display, Debug);
signatures! {
    [A: AsRef<[u8]>] Polynomial::parse: fn(A, &Field) -> Result<Polynomial, ReadError>;
    Polynomial::from_coefficients: fn(&[Rational], &Field) -> Result<Polynomial, AlgebraError>;
    Polynomial::with_variable: fn(Polynomial, &str) -> Result<Polynomial, AlgebraError>;
    Polynomial::field: fn(&Polynomial) -> &Field;
    Polynomial::variable: fn(&Polynomial) -> &str;
    Polynomial::degree: fn(&Polynomial) -> Option<usize>;
    Polynomial::is_zero: fn(&Polynomial) -> bool;
    Polynomial::coefficients: fn(&Polynomial) -> Vec<Element>;
    Polynomial::square_free_decomposition: fn(&Polynomial, &Control)
        -> Result<Vec<(Polynomial, usize)>, AlgebraError>;
    Polynomial::distinct_degree_decomposition: fn(&Polynomial, &Control)
        -> Result<Vec<(Polynomial, usize)>, AlgebraError>;
    Polynomial::equal_degree_decomposition: fn(&Polynomial, usize, &Control)
        -> Result<Vec<Polynomial>, AlgebraError>;
    Polynomial::roots: fn(&Polynomial, &Control) -> Result<Vec<(Element, usize)>, AlgebraError>;
    Polynomial::is_irreducible: fn(&Polynomial, &Control) -> Result<bool, AlgebraError>;
}
