//! `reducta::zeta`

use std::error::Error;
use std::fmt::Debug;

use reducta::diophantine::DiophantineError;
use reducta::zeta::{
    Chain, Decimal, Method, NO_SPECIAL_ZERO, Period, Plot, Rectangle, Value, Zero, Zeros, ZetaError, chain,
    chain_period, discover, evaluate, period, zeros,
};
use reducta::{Control, Integer, Rational, Stop};

signatures! {
    chain: fn(u64, &[Rational; 2], &Rational, u32, &Control) -> Result<Chain, ZetaError>;
    discover: fn(u64, u32, u64, &Control) -> Result<Option<Zero>, ZetaError>;
    period: fn(u64, &Rational, Method, &Control) -> Result<Period, ZetaError>;
    chain_period: fn(u64, &Rational, &Control) -> Result<Period, ZetaError>;
    evaluate: fn(u64, &Rational, &Rational, u32, &Control) -> Result<Value, ZetaError>;
    zeros: fn(u64, &Rectangle, u32, &Control) -> Result<Zeros, ZetaError>;
}

const _: &str = NO_SPECIAL_ZERO;

implements!(Plot: Clone, Debug);
signatures! {
    Plot::of_rectangle: fn(u64, &Rectangle) -> Plot;
    Plot::of_chain: fn(u64) -> Plot;
    Plot::add: fn(&mut Plot, &Rational, &Rational);
    Plot::to_svg: fn(&Plot) -> String;
}

implements!(Chain: Iterator<Item = Result<Zero, ZetaError>>);

implements!(ZetaError: Clone, PartialEq, Error, From<Stop>, From<DiophantineError>);
variants! { ZetaError {
    NoTerms, TooLarge { what: &'static str, found: u64, limit: u64 }, InvertedRectangle(&'static str),
    EpsilonNotPositive, PeriodTooShort, TooManyZeros { log10: f64, limit: u64 },
    TooTall { log10: f64, limit: f64 }, NoZeroNearStart, StartNotSpecial(String), Cluster(String),
    NotDiscovered, Approximation(DiophantineError), Stopped(Stop),
}}

implements!(Period: Clone, Debug, Eq);
fields!(Period { period: Integer, error: Decimal });

implements!(Value: Clone, Debug, Eq);
fields!(Value { re: Decimal, im: Decimal, radius: Decimal });

implements!(Rectangle: Clone, Debug, Eq);
signatures! {
    Rectangle::new: fn([Rational; 2], [Rational; 2]) -> Result<Rectangle, ZetaError>;
    Rectangle::re: fn(&Rectangle) -> &[Rational; 2];
    Rectangle::im: fn(&Rectangle) -> &[Rational; 2];
}

implements!(Zero: Clone, Debug, Eq);
fields!(Zero { re: Decimal, im: Decimal, radius: Decimal, on_boundary: bool });

implements!(Zeros: Iterator<Item = Result<Zero, ZetaError>>);

const _: fn((Decimal, Method)) -> (reducta::diophantine::Decimal, reducta::diophantine::Method) = |same| same;
