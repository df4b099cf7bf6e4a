//! Real numbers.

use reducta_text::expression::Source;
use reducta_text::real::{read_reals_with_notes, read_scalars_with_notes};

use super::text::TextInput;
use crate::diophantine::{Complex, Real, Scalar, read_real, read_scalar};
use crate::job::frame::{Argument, Error, FromArgument, Kind, Outcome, Session};
use crate::{Note, Rational, ReadError};

/// A number, from a [`Real`], a [`Scalar`] or an expression such as `"sqrt(2)"`.
#[derive(Clone, Debug)]
pub struct RealInput(Item);

#[derive(Clone, Debug)]
enum Item {
    Given(Scalar),
    Expression(String),
    /// A word of the command line. A lone one may hold a whole list.
    Word(String),
    File(TextInput),
}

/// Real numbers, from a `Vec` or an array of what gives a [`RealInput`].
#[derive(Clone, Debug, Default)]
pub struct RealsInput(Vec<RealInput>);

/// How to take a value, an expression and a list.
type Readers<T> = (
    fn(Scalar) -> Option<T>,
    fn(&str) -> Result<T, ReadError>,
    fn(&Source) -> Result<(Vec<T>, Vec<Note>), ReadError>,
);

impl RealsInput {
    /// The numbers of the parameter that messages call `name`.
    pub(crate) fn read(&self, name: &str, session: &mut Session) -> Outcome<Vec<Real>> {
        let given = |number| if let Scalar::Real(real) = number { Some(real) } else { None };
        self.read_with(name, (given, read_real, read_reals_with_notes), session)
    }

    /// As [`read`](Self::read), where they may be complex or p-adic.
    pub(crate) fn read_scalars(&self, name: &str, session: &mut Session) -> Outcome<Vec<Scalar>> {
        self.read_with(name, (Some, read_scalar, read_scalars_with_notes), session)
    }

    fn read_with<T>(
        &self,
        name: &str,
        (given, read_one, read_list): Readers<T>,
        session: &mut Session,
    ) -> Outcome<Vec<T>> {
        let mut reals = Vec::new();
        for (index, RealInput(item)) in self.0.iter().enumerate() {
            match item {
                Item::Given(number) => reals
                    .push(given(number.clone()).ok_or_else(|| Error::input(format!("{name} must be real")))?),
                Item::Expression(text) => {
                    let name = if self.0.len() > 1 { format!("{name}[{index}]") } else { name.into() };
                    reals.push(read_one(text).map_err(|error| Error::from(error).about(&name))?);
                }
                Item::Word(word) => {
                    let name =
                        if name.starts_with('-') { name.into() } else { format!("argument {}", index + 1) };
                    let list = read_list(&Source::new(word.trim_start()));
                    let (list, notes) = list.map_err(|error| Error::from(error).about(&name))?;
                    if list.len() != 1 && self.0.len() > 1 {
                        let error = Error::input(format!("{name} holds {} numbers", list.len()));
                        return Err(
                            error.advise("give one in each argument, and write decimals with a point")
                        );
                    }
                    notes.iter().for_each(|note| session.warn(format!("{name}: {note}")));
                    reals.extend(list);
                }
                Item::File(text) => {
                    let (list, notes) =
                        text.parse(None, session, |bytes| read_list(&Source::from_bytes(bytes)?))?;
                    text.pass_on(&notes, session);
                    reals.extend(list);
                }
            }
        }
        Ok(reals)
    }
}

impl FromArgument for RealInput {
    const KIND: Kind = Kind::Reals;

    /// A pair is a value and its uncertainty. Four numbers are such pairs for the parts of a complex number.
    fn from_argument(argument: Argument) -> Outcome<Self> {
        Ok(Self(match argument {
            Argument::Number(number) => Item::Given(Real::from(number).into()),
            Argument::List(_) => {
                let measured = |pair: &[Rational]| Real::measured(pair[0].clone(), pair[1].clone());
                Item::Given(match &Vec::<Rational>::from_argument(argument)?[..] {
                    pair @ [_, _] => measured(pair).into(),
                    pairs @ [_, _, _, _] => Complex::new(measured(pairs), measured(&pairs[2..])).into(),
                    _ => return Err(Error::input("expected a value and its uncertainty")),
                })
            }
            Argument::File(path) => Item::File(path.into()),
            Argument::Word(_) => Item::Word(argument.into_string()?),
            text => Item::Expression(text.into_string()?),
        }))
    }
}

impl FromArgument for RealsInput {
    const KIND: Kind = Kind::Reals;
    const IS_LIST: bool = true;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        Vec::from_argument(argument).map(Self)
    }
}

impl From<Real> for RealInput {
    fn from(real: Real) -> Self {
        Scalar::from(real).into()
    }
}

impl From<Scalar> for RealInput {
    fn from(number: Scalar) -> Self {
        Self(Item::Given(number))
    }
}

impl From<&str> for RealInput {
    fn from(expression: &str) -> Self {
        Self(Item::Expression(expression.into()))
    }
}

impl<T: Into<RealInput>> From<Vec<T>> for RealsInput {
    fn from(numbers: Vec<T>) -> Self {
        Self(numbers.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<RealInput>, const N: usize> From<[T; N]> for RealsInput {
    fn from(numbers: [T; N]) -> Self {
        Vec::from(numbers).into()
    }
}
