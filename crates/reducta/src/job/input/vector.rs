//! Short lists of exact numbers.

use reducta_text::read_vector_with_notes;

use crate::job::frame::{Argument, Error, FromArgument, Kind, Outcome, Session};
use crate::{Note, Rational, read_vector};

/// Exact numbers, from a `Vec` or an array of them.
#[derive(Clone, Debug, Default)]
pub struct VectorInput {
    entries: Vec<Rational>,
    notes: Vec<Note>,
}

impl VectorInput {
    /// The entries of the parameter that messages call `name`.
    pub(crate) fn read(&self, name: &str, session: &mut Session) -> &Vec<Rational> {
        self.notes.iter().for_each(|note| session.warn(format!("{name}: {note}")));
        &self.entries
    }
}

impl<T: Into<Rational>> From<Vec<T>> for VectorInput {
    fn from(entries: Vec<T>) -> Self {
        Self { entries: entries.into_iter().map(Into::into).collect(), notes: Vec::new() }
    }
}

impl<T: Into<Rational>, const N: usize> From<[T; N]> for VectorInput {
    fn from(entries: [T; N]) -> Self {
        Vec::from(entries).into()
    }
}

impl FromArgument for VectorInput {
    const KIND: Kind = Kind::Vector;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::List(_) => Vec::<Rational>::from_argument(argument).map(Self::from),
            word => {
                let (entries, notes) = read_vector_with_notes(word.into_string()?).map_err(Error::input)?;
                Ok(Self { entries, notes })
            }
        }
    }
}

/// The real and the imaginary part of a complex number.
#[derive(Clone, Debug, Default)]
pub struct Point(pub(crate) [Rational; 2]);

/// The ends of a closed range.
#[derive(Clone, Debug, Default)]
pub struct Range(pub(crate) [Rational; 2]);

impl<T: Into<Rational>> From<[T; 2]> for Point {
    fn from(parts: [T; 2]) -> Self {
        Self(parts.map(Into::into))
    }
}

impl<T: Into<Rational>> From<[T; 2]> for Range {
    fn from(ends: [T; 2]) -> Self {
        Self(ends.map(Into::into))
    }
}

impl FromArgument for Point {
    const KIND: Kind = Kind::Point;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        pair(argument, ',', "a real and an imaginary part, as in 0.5,14.1").map(Self)
    }
}

impl FromArgument for Range {
    const KIND: Kind = Kind::Range;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        pair(argument, ':', "a range, as in -8:2").map(Self)
    }
}

fn pair(argument: Argument, separator: char, expected: &str) -> Outcome<[Rational; 2]> {
    if let Argument::List(parts) = argument {
        return two_numbers(parts, expected);
    }
    let word = argument.into_string()?;
    let parts = word.split(separator).map(|part| Argument::Word(part.into())).collect();
    // A pair may also be written as any other vector, such as `[0, 10]`.
    two_numbers(parts, expected)
        .or_else(|error| read_vector(&word).ok().and_then(|pair| pair.try_into().ok()).ok_or(error))
}

fn two_numbers(parts: Vec<Argument>, expected: &str) -> Outcome<[Rational; 2]> {
    let [first, second] =
        <[_; 2]>::try_from(parts).map_err(|_| Error::input(format!("expected {expected}")))?;
    Ok([Rational::from_argument(first)?, Rational::from_argument(second)?])
}
