//! `reducta::curve`

use std::error::Error;
use std::fmt::{Debug, Display};

use reducta::algebra::{Element, Field, Polynomial};
use reducta::curve::{Curve, CurveError, Divisor, Function, Ideal, Order, Place, ReducedBasis, Space};
use reducta::{Control, Matrix, Rational, ReadError, Stop};

implements!(Curve: Clone, Eq, Display, Debug);
signatures! {
    [A: AsRef<[u8]>] Curve::parse: fn(A, &Field, &Control) -> Result<Curve, CurveError>;
    [A: AsRef<[u8]>] Curve::parse_in: fn(A, [&str; 2], &Field, &Control) -> Result<Curve, CurveError>;
    Curve::field: fn(&Curve) -> &Field;
    Curve::variables: fn(&Curve) -> [&str; 2];
    Curve::degree: fn(&Curve) -> usize;
    Curve::genus: fn(&Curve) -> u64;
    Curve::constant_field_degree: fn(&Curve) -> usize;
    Curve::constant_field: fn(&Curve) -> (Function, Polynomial);
    Curve::function: fn(&Curve, &str, &Control) -> Result<Function, CurveError>;
    [A: AsRef<[u8]>] Curve::divisor: fn(&Curve, A, &Control) -> Result<Divisor, CurveError>;
    Curve::canonical_divisor: fn(&Curve, &Control) -> Result<Divisor, CurveError>;
    Curve::infinite_places: fn(&Curve) -> Vec<Place>;
    Curve::places_above: fn(&Curve, &str, &Control) -> Result<Vec<Place>, CurveError>;
    Curve::places_of_degree: fn(&Curve, usize, &Control) -> Result<Vec<Place>, CurveError>;
    Curve::maximal_order: fn(&Curve, Order) -> Ideal;
}

implements!(Divisor: Clone, Eq, Display, Debug);
signatures! {
    Divisor::zero: fn(&Curve) -> Divisor;
    Divisor::curve: fn(&Divisor) -> &Curve;
    Divisor::coefficient: fn(&Divisor, &Place) -> i64;
    Divisor::degree: fn(&Divisor) -> i64;
    Divisor::height: fn(&Divisor) -> u64;
    Divisor::is_effective: fn(&Divisor) -> bool;
    Divisor::neg: fn(&Divisor) -> Divisor;
    Divisor::positive_part: fn(&Divisor) -> Divisor;
    Divisor::add: fn(&Divisor, &Divisor) -> Result<Divisor, CurveError>;
    Divisor::sub: fn(&Divisor, &Divisor) -> Result<Divisor, CurveError>;
    Divisor::scale: fn(&Divisor, i64) -> Result<Divisor, CurveError>;
    Divisor::ideal: fn(&Divisor, Order) -> Ideal;
    Divisor::reduced_basis: fn(&Divisor, &Control) -> Result<ReducedBasis, CurveError>;
    Divisor::space: fn(&Divisor, &Control) -> Result<Space, CurveError>;
    Divisor::function: fn(&Divisor, &Control) -> Result<Option<Function>, CurveError>;
    Divisor::is_equivalent: fn(&Divisor, &Divisor, &Control) -> Result<bool, CurveError>;
    Divisor::is_isometric: fn(&Divisor, &Divisor, &Control) -> Result<bool, CurveError>;
}

implements!(CurveError: Clone, Eq, Error, From<Stop>, From<ReadError>);
variants! { CurveError {
    Stopped(Stop), Unreadable(Box<ReadError>), UnknownVariable(String), BadVariables,
    NoCurve { variable: String }, Reducible { factor: String }, PowerOfCharacteristic,
    Inseparable { variables: [String; 2] }, CurveTooLarge, NoPlace { text: String, above: Vec<String> },
    SeveralPlaces { text: String, places: Vec<String> }, InfiniteField, TooManyPlaces, ZeroFunction,
    HeightTooLarge, DivisorTooLarge { degree: u64, limit: u64 }, BadCodePlace(String), CodeTooLarge,
    DifferentCurves, DifferentOrders,
}}

implements!(Function: Clone, Eq, Display, Debug);
signatures! {
    Function::curve: fn(&Function) -> &Curve;
    Function::is_zero: fn(&Function) -> bool;
    Function::neg: fn(&Function) -> Function;
    Function::add: fn(&Function, &Function, &Control) -> Result<Function, CurveError>;
    Function::sub: fn(&Function, &Function, &Control) -> Result<Function, CurveError>;
    Function::mul: fn(&Function, &Function, &Control) -> Result<Function, CurveError>;
    Function::div: fn(&Function, &Function, &Control) -> Result<Function, CurveError>;
    Function::valuation: fn(&Function, &Place, &Control) -> Result<Option<i64>, CurveError>;
    Function::divisor: fn(&Function, &Control) -> Result<Divisor, CurveError>;
    Function::zeros: fn(&Function, &Control) -> Result<Divisor, CurveError>;
    Function::poles: fn(&Function, &Control) -> Result<Divisor, CurveError>;
}

implements!(Order: Copy, Debug, Eq);
variants!(Order { Finite, Infinite });

implements!(Ideal: Clone, Debug, Eq);
signatures! {
    Ideal::generated_by: fn(&[Function], Order, &Control) -> Result<Ideal, CurveError>;
    Ideal::order: fn(&Ideal) -> Order;
    Ideal::basis: fn(&Ideal, &Control) -> Result<Vec<Function>, CurveError>;
    Ideal::contains: fn(&Ideal, &Function, &Control) -> Result<bool, CurveError>;
    Ideal::mul: fn(&Ideal, &Ideal) -> Result<Ideal, CurveError>;
    Ideal::pow: fn(&Ideal, i64) -> Result<Ideal, CurveError>;
    Ideal::add: fn(&Ideal, &Ideal) -> Result<Ideal, CurveError>;
    Ideal::intersect: fn(&Ideal, &Ideal) -> Result<Ideal, CurveError>;
}

implements!(Place: Clone, Ord, Display, Debug);
signatures! {
    Place::curve: fn(&Place) -> &Curve;
    Place::degree: fn(&Place) -> usize;
    Place::ramification: fn(&Place) -> usize;
    Place::inertia: fn(&Place) -> usize;
    Place::prime: fn(&Place) -> Option<Polynomial>;
    Place::divisor: fn(&Place) -> Divisor;
    Place::residue_modulus: fn(&Place, &Control) -> Result<Polynomial, CurveError>;
    Place::evaluate: fn(&Place, &[Function], &Control) -> Result<Vec<Option<Polynomial>>, CurveError>;
}

implements!(ReducedBasis: Clone, Debug);
signatures! {
    ReducedBasis::functions: fn(&ReducedBasis) -> &[Function];
    ReducedBasis::minima: fn(&ReducedBasis) -> &[Rational];
    ReducedBasis::space: fn(&ReducedBasis, i32) -> Space;
}

implements!(Space: Clone, Debug);
signatures! {
    Space::dimension: fn(&Space) -> u64;
    Space::generators: fn(&Space) -> &[(Function, u64)];
    Space::generator_matrix: fn(&Space, &[Place], &Control) -> Result<Matrix<Element>, CurveError>;
}

/// This enum is exhaustive, so it can gain no variant.
fn is_finite(order: Order) -> bool {
    match order {
        Order::Finite => true,
        Order::Infinite => false,
    }
}

fn from_terms(curve: &Curve, terms: impl IntoIterator<Item = (Place, i64)>) -> Result<Divisor, CurveError> {
    Divisor::from_terms(curve, terms)
}

fn terms(divisor: &Divisor) -> impl ExactSizeIterator<Item = (Place, i64)> {
    divisor.terms()
}

fn factors(ideal: &Ideal) -> impl ExactSizeIterator<Item = (Place, i64)> {
    ideal.factors()
}

fn basis(space: &Space) -> impl Iterator<Item = Function> {
    space.basis()
}
