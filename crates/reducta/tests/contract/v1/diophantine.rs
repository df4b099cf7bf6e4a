//! `reducta::diophantine`

use std::error::Error;
use std::fmt::{Debug, Display, LowerExp};

use reducta::diophantine::{
    Approximation, Decimal, DiophantineError, Method, PolynomialSearch, Real, RealError, Relation,
    RelationOptions, RelationSearch, Root, SmallRoots, approximate, approximate_targets, minimal_polynomial,
    read_real, relation, small_roots,
};
use reducta::{Control, Integer, Natural, Rational, ReadError, Stop};

signatures! {
    approximate: fn(&[Real], &Rational, Method, &Control) -> Result<Approximation, DiophantineError>;
    approximate_targets: fn(&[Real], &[Real], &Rational, &Control)
        -> Result<Option<Approximation>, DiophantineError>;
    minimal_polynomial: fn(&Real, usize, &RelationOptions, &Control)
        -> Result<PolynomialSearch, DiophantineError>;
    relation: fn(&[Real], &RelationOptions, &Control) -> Result<RelationSearch, DiophantineError>;
    small_roots: fn(&[Rational], &Natural, &Natural, &Rational, &Control)
        -> Result<SmallRoots, DiophantineError>;
    read_real: fn(&str) -> Result<Real, ReadError>;
}

implements!(Decimal: Clone, Debug, Eq, Display, LowerExp);
signatures! {
    Decimal::to_rational: fn(&Decimal) -> Rational;
    Decimal::to_f64: fn(&Decimal) -> f64;
}

implements!(Real: Clone, Debug, Eq, From<Rational>, From<Integer>);
signatures! {
    Real::measured: fn(Rational, Rational) -> Real;
    Real::is_exact: fn(&Real) -> bool;
}

implements!(RealError: Copy, Eq, Error, From<Stop>);
variants!(RealError { DivisionByZero, OutsideDomain(&'static str), OutOfRange, TooFewDigits, Stopped(Stop) });

implements!(Method: Copy, Debug, Default, Eq);
variants!(Method { Auto, Textbook });

implements!(Approximation: Clone, Debug, Eq);
fields!(Approximation { q: Integer, p: Vec<Integer>, error: Decimal });
signatures! {
    Approximation::outruns_digits: fn(&Approximation, &[Real], &Rational, &Control) -> bool;
}

implements!(DiophantineError: Clone, PartialEq, Error, From<Stop>, From<RealError>);
variants! { DiophantineError {
    TooFewNumbers { found: usize, least: usize }, TooLarge { what: &'static str, found: u64, limit: u64 },
    EpsilonOutOfRange, TargetCount { numbers: usize, targets: usize }, NotPositive(&'static str),
    ModulusTooSmall, BetaOutOfRange, ConstantPolynomial, DenominatorNotInvertible,
    LeadingCoefficient(Natural), BeyondTheMethod { bound_bits: f64, limit_bits: f64, reach_bits: f64 },
    Number(RealError), Stopped(Stop),
}}

implements!(PolynomialSearch: Clone, Debug, Eq);
fields!(PolynomialSearch { polynomial: Option<Vec<Integer>>, lower_bound: Natural });

implements!(RelationOptions: Clone, Debug, Default);
fields!(RelationOptions { max_coefficient: Option<Natural> });

implements!(RelationSearch: Clone, Debug, Eq);
fields!(RelationSearch { relation: Option<Relation>, lower_bound: Natural });

implements!(Relation: Clone, Debug, Eq);
fields!(Relation { coefficients: Vec<Integer>, residual: Decimal, proved: bool });

implements!(SmallRoots: Clone, Debug, Eq);
fields!(SmallRoots { roots: Vec<Root>, near_miss: Option<Root> });

implements!(Root: Clone, Debug, Eq);
fields!(Root { value: Integer, divisor: Natural });
signatures! {
    Root::beta: fn(&Root, &Natural) -> f64;
}
