//! Parameters that are fractions as a rule, but may be any real expressions. Their decimals are exact.

use reducta_arith::ball::formula_of;
use reducta_text::expression::Source;
use reducta_text::real::{mentions_reals, read_reals};

use super::vector::VectorInput;
use crate::Rational;
use crate::diophantine::{Real, read_real};
use crate::job::frame::{Argument, Error, FromArgument, Kind, Outcome, Session};

/// A list that has been read.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Target {
    Exact(Vec<Rational>),
    Real(Vec<Real>),
}

impl Target {
    pub(crate) fn into_reals(self) -> Vec<Real> {
        match self {
            Self::Exact(entries) => entries.into_iter().map(Real::from).collect(),
            Self::Real(entries) => entries,
        }
    }
}

impl From<Vec<Real>> for Target {
    fn from(reals: Vec<Real>) -> Self {
        let reals: Vec<Real> = reals.into_iter().map(Real::as_written).collect();
        let fractions = reals.iter().map(|x| formula_of(x).as_written().cloned()).collect::<Option<_>>();
        fractions.map_or(Self::Real(reals), Self::Exact)
    }
}

/// The numbers in an argument that the reader of fractions has refused with `error`. That error stands unless
/// one of them is irrational.
fn reals_in(argument: Argument, error: Error) -> Outcome<Vec<Real>> {
    let (mut reals, mut waiting) = (Vec::new(), vec![argument]);
    while let Some(argument) = waiting.pop() {
        let is_list = matches!(argument, Argument::Word(_));
        let text = match argument {
            Argument::List(items) => {
                waiting.extend(items.into_iter().rev());
                continue;
            }
            other => other.into_string()?,
        };
        let read =
            if is_list { read_reals(&Source::new(&text)) } else { read_real(&text).map(|real| vec![real]) };
        let explain = |real: crate::ReadError| {
            if mentions_reals(text.as_bytes()) { Error::input(real.cause) } else { error.clone() }
        };
        reals.extend(read.map_err(explain)?);
    }
    if reals.iter().all(|real| formula_of(real).is_arithmetic()) { Err(error) } else { Ok(reals) }
}

/// A number that may be left out, from a [`Rational`] or a [`Real`].
#[derive(Clone, Debug, Default)]
pub struct RealParameter {
    pub(crate) value: Option<Real>,
    /// How it was written, if it is no fraction.
    pub(crate) text: Option<String>,
}

impl FromArgument for RealParameter {
    const KIND: Kind = Kind::Number;
    const IS_OPTIONAL: bool = true;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        Rational::from_argument(argument.clone()).map(Self::from).or_else(|error| {
            let [real] =
                <[Real; 1]>::try_from(reals_in(argument.clone(), error.clone())?).map_err(|_| error)?;
            Ok(Self { text: Some(argument.into_string()?), ..real.into() })
        })
    }
}

impl From<Rational> for RealParameter {
    fn from(number: Rational) -> Self {
        Real::from(number).into()
    }
}

impl From<Real> for RealParameter {
    fn from(number: Real) -> Self {
        Self { value: Some(number.as_written()), text: None }
    }
}

/// Numbers that may be left out, from a `Vec` of [`Rational`]s or of [`Real`]s.
#[derive(Clone, Debug, Default)]
pub struct RealParameters(pub(crate) Option<Target>);

impl FromArgument for RealParameters {
    const KIND: Kind = Kind::Number;
    const IS_LIST: bool = true;
    const IS_OPTIONAL: bool = true;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        Vec::<Rational>::from_argument(argument.clone())
            .map(Self::from)
            .or_else(|error| reals_in(argument, error).map(Self::from))
    }
}

impl From<Vec<Rational>> for RealParameters {
    fn from(numbers: Vec<Rational>) -> Self {
        Self(Some(Target::Exact(numbers)))
    }
}

impl From<Vec<Real>> for RealParameters {
    fn from(numbers: Vec<Real>) -> Self {
        Self(Some(numbers.into()))
    }
}

/// The target of a search, from whatever gives a [`VectorInput`]. [`TargetInput::real`] makes one of real numbers.
#[derive(Clone, Debug, Default)]
pub struct TargetInput(Option<Result<VectorInput, Vec<Real>>>);

impl TargetInput {
    /// A target with these entries.
    pub fn real(entries: Vec<Real>) -> Self {
        Self(Some(Err(entries)))
    }

    /// The entries, if they were given, of the parameter that messages call `name`.
    pub(crate) fn read(&self, name: &str, session: &mut Session) -> Option<Target> {
        self.0.as_ref().map(|given| match given {
            Ok(exact) => Target::Exact(exact.read(name, session).clone()),
            Err(reals) => reals.clone().into(),
        })
    }
}

impl FromArgument for TargetInput {
    const KIND: Kind = Kind::Vector;
    const IS_OPTIONAL: bool = true;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        VectorInput::from_argument(argument.clone())
            .map(Self::from)
            .or_else(|error| reals_in(argument, error).map(Self::real))
    }
}

impl<T: Into<VectorInput>> From<T> for TargetInput {
    fn from(entries: T) -> Self {
        Self(Some(Ok(entries.into())))
    }
}
