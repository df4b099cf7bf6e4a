//! Real numbers.

use reducta_text::expression::Source;
use reducta_text::real::read_reals_with_notes;

use super::text::TextInput;
use crate::Rational;
use crate::diophantine::{Real, read_real};
use crate::job::frame::{Argument, Error, FromArgument, Kind, Outcome, Session};

/// A real number, from a [`Real`] or from an expression such as `"sqrt(2)"`.
#[derive(Clone, Debug)]
pub struct RealInput(Item);

#[derive(Clone, Debug)]
enum Item {
    Given(Real),
    Expression(String),
    /// A word of the command line. A lone one may hold a whole list.
    Word(String),
    File(TextInput),
}

/// Real numbers, from a `Vec` or an array of what gives a [`RealInput`].
#[derive(Clone, Debug, Default)]
pub struct RealsInput(Vec<RealInput>);

impl RealsInput {
    /// The numbers of the parameter that messages call `name`.
    pub(crate) fn read(&self, name: &str, session: &mut Session) -> Outcome<Vec<Real>> {
        let mut reals = Vec::new();
        for (index, RealInput(item)) in self.0.iter().enumerate() {
            match item {
                Item::Given(real) => reals.push(real.clone()),
                Item::Expression(text) => {
                    let name = if self.0.len() > 1 { format!("{name}[{index}]") } else { name.into() };
                    reals.push(read_real(text).map_err(|error| Error::from(error).about(&name))?);
                }
                Item::Word(word) => {
                    let name =
                        if name.starts_with('-') { name.into() } else { format!("argument {}", index + 1) };
                    let list = read_reals_with_notes(&Source::new(word.trim_start()));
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
                    let (list, notes) = text
                        .parse(None, session, |bytes| read_reals_with_notes(&Source::from_bytes(bytes)?))?;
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

    /// A pair is a value and its uncertainty.
    fn from_argument(argument: Argument) -> Outcome<Self> {
        Ok(Self(match argument {
            Argument::Number(number) => Item::Given(number.into()),
            Argument::List(_) => {
                let pair = <[Rational; 2]>::try_from(Vec::from_argument(argument)?);
                let [value, uncertainty] =
                    pair.map_err(|_| Error::input("expected a value and its uncertainty"))?;
                Item::Given(Real::measured(value, uncertainty))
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
        Self(Item::Given(real))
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
