//! From what a front end was given to the type of a field.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

use super::error::{Error, Outcome};
use crate::{Format, Integer, Natural, NumberMatrix, Rational, read_number, read_vector};

/// The value of a parameter, before it is read.
#[derive(Clone, Debug)]
pub enum Argument {
    Flag(bool),
    /// A word of the command line. It names a file where the parameter is a matrix.
    Word(OsString),
    /// The input itself, in any encoding.
    Text(Vec<u8>),
    /// `-` is standard input.
    File(PathBuf),
    Number(Rational),
    Float(f64),
    Matrix(NumberMatrix),
    /// Rows of numbers, of expressions and of values with their uncertainties.
    RealMatrix(Vec<Vec<Argument>>),
    /// A matrix, or its text, that is known to be a Gram matrix.
    Gram(Box<Argument>),
    List(Vec<Argument>),
}

impl Argument {
    /// A word, a text, or the digits of a number.
    pub fn into_string(self) -> Outcome<String> {
        let not_text = || Error::input("expected text in UTF-8");
        match self {
            Self::Word(word) => word.into_string().map_err(|_| not_text()),
            Self::Text(text) => String::from_utf8(text).map_err(|_| not_text()),
            Self::Number(number) => Ok(number.to_string()),
            _ => Err(not_text()),
        }
    }
}

/// What a parameter takes. It decides how the command line is split, and how Python converts an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Flag,
    /// A small integer that is not negative.
    Count,
    /// A small integer.
    Signed,
    Integer,
    Number,
    Float,
    /// A name, or one of the parameter's choices.
    Word,
    Vector,
    Range,
    Point,
    Reals,
    Matrix,
    PolyMatrix,
    Polynomial,
    /// A polynomial or a function, in any number of variables.
    Expression,
    Divisor,
    Path,
    /// A file that the command writes beside its result.
    OutputFile,
}

/// A word that a parameter may be.
#[derive(Clone, Copy, Debug)]
pub struct Chosen {
    pub word: &'static str,
    pub alias: Option<&'static str>,
    pub help: &'static str,
}

/// The type of a field of a request.
pub trait FromArgument: Sized {
    const KIND: Kind;
    /// Whether the command line may give it several words, which then arrive as a list.
    const IS_LIST: bool = false;
    const IS_OPTIONAL: bool = false;

    fn from_argument(argument: Argument) -> Outcome<Self>;

    fn choices() -> Vec<Chosen> {
        Vec::new()
    }
}

/// A field of a request, whatever its type.
pub trait Slot {
    fn set(&mut self, argument: Argument) -> Outcome<()>;
}

impl<T: FromArgument> Slot for T {
    fn set(&mut self, argument: Argument) -> Outcome<()> {
        T::from_argument(argument).map(|value| *self = value)
    }
}

/// An enum whose variants are chosen by words, in any case.
pub trait Choice: Copy + PartialEq + 'static {
    /// Each variant with its help and its word. A second spelling may follow the word after `|`.
    fn table() -> Vec<(Self, &'static str, &'static str)>;

    fn word(self) -> &'static str {
        let found = Self::table().iter().position(|(choice, ..)| *choice == self);
        found.map_or("", |index| Self::choices()[index].word)
    }
}

impl<T: Choice> FromArgument for T {
    const KIND: Kind = Kind::Word;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        Ok(Self::table()[choose(&argument.into_string()?, &Self::choices())?].0)
    }

    fn choices() -> Vec<Chosen> {
        let chosen = |(_, words, help): (T, &'static str, _)| match words.split_once('|') {
            Some((word, alias)) => Chosen { word, alias: Some(alias), help },
            None => Chosen { word: words, alias: None, help },
        };
        Self::table().into_iter().map(chosen).collect()
    }
}

fn choose(given: &str, choices: &[Chosen]) -> Outcome<usize> {
    let is_given = |word: &str| word.eq_ignore_ascii_case(given);
    choices.iter().position(|choice| is_given(choice.word) || choice.alias.is_some_and(is_given)).ok_or_else(
        || {
            let words: Vec<_> = choices.iter().map(|choice| format!("{:?}", choice.word)).collect();
            Error::input(format!("it must be one of {}", words.join(", ")))
        },
    )
}

impl Choice for Format {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        Self::ALL.iter().map(|&format| (format, format.name(), "")).collect()
    }
}

impl<T: FromArgument> FromArgument for Option<T> {
    const KIND: Kind = T::KIND;
    const IS_LIST: bool = T::IS_LIST;
    const IS_OPTIONAL: bool = true;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        T::from_argument(argument).map(Some)
    }

    fn choices() -> Vec<Chosen> {
        T::choices()
    }
}

impl<T: FromArgument> FromArgument for Vec<T> {
    const KIND: Kind = T::KIND;
    const IS_LIST: bool = true;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::List(items) if T::KIND == Kind::Number => {
                let lists = items.into_iter().map(numbers_in).collect::<Outcome<Vec<_>>>()?;
                lists.into_iter().flatten().map(T::from_argument).collect()
            }
            Argument::List(items) => items.into_iter().map(T::from_argument).collect(),
            single => Ok(vec![T::from_argument(single)?]),
        }
    }

    fn choices() -> Vec<Chosen> {
        T::choices()
    }
}

/// A word holds a list in brackets, or numbers with commas or spaces between them.
fn numbers_in(argument: Argument) -> Outcome<Vec<Argument>> {
    let Argument::Word(_) = argument else { return Ok(vec![argument]) };
    let word = argument.into_string()?;
    let parts = word.split(',').map(|part| read_number(part).map_err(|error| error.cause));
    let numbers = match parts.collect::<Result<Vec<_>, _>>() {
        Err(_) if word.contains(['[', '(', '{']) || !word.contains(',') && word.trim().contains(' ') => {
            read_vector(&word).map_err(|error| error.cause)
        }
        numbers => numbers,
    };
    Ok(numbers.map_err(Error::input)?.into_iter().map(Argument::Number).collect())
}

impl FromArgument for bool {
    const KIND: Kind = Kind::Flag;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        Ok(matches!(argument, Argument::Flag(true)))
    }
}

impl FromArgument for String {
    const KIND: Kind = Kind::Word;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        argument.into_string()
    }
}

impl FromArgument for PathBuf {
    const KIND: Kind = Kind::Path;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::Word(word) => Ok(word.into()),
            _ => Err(Error::input("expected the name of a file")),
        }
    }
}

/// Whether the command was given a file for this parameter. It opens the file, and the job
/// [fills](super::Session::attach) it.
#[derive(Clone, Copy, Debug, Default)]
pub struct OutputFile(pub bool);

impl FromArgument for OutputFile {
    const KIND: Kind = Kind::OutputFile;

    fn from_argument(_: Argument) -> Outcome<Self> {
        Ok(Self(true))
    }
}

/// A word is read exactly, in any spelling that an entry of a matrix may have.
impl FromArgument for Rational {
    const KIND: Kind = Kind::Number;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::Number(number) => Ok(number),
            word => read_number(&word.into_string()?).map_err(|error| Error::input(error.cause)),
        }
    }
}

impl FromArgument for Integer {
    const KIND: Kind = Kind::Integer;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        Self::try_from(Rational::from_argument(argument)?).map_err(|_| Error::input("expected an integer"))
    }
}

impl FromArgument for Natural {
    const KIND: Kind = Kind::Integer;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        let number = Rational::from_argument(argument)?;
        Self::try_from(number).map_err(|_| Error::input("expected an integer that is not negative"))
    }
}

impl FromArgument for f64 {
    const KIND: Kind = Kind::Float;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::Float(number) => Ok(number),
            word => {
                let word = word.into_string()?;
                let nearest = |number: Rational| Self::rounding_from(number, RoundingMode::Nearest).0;
                let number = Self::from_str(&word).or_else(|_| read_number(&word).map(nearest));
                number.map_err(|_| Error::input("expected a decimal number"))
            }
        }
    }
}

macro_rules! small_integers {
    ($($type:ty: $kind:ident, $expected:literal;)*) => {$(
        impl FromArgument for $type {
            const KIND: Kind = Kind::$kind;

            fn from_argument(argument: Argument) -> Outcome<Self> {
                Self::try_from(&Rational::from_argument(argument)?)
                    .map_err(|_| Error::input(format!("expected {} of at most {} bits", $expected, Self::BITS)))
            }
        }
    )*};
}

small_integers! {
    u32: Count, "zero or a positive integer";
    u64: Count, "zero or a positive integer";
    usize: Count, "zero or a positive integer";
    i64: Signed, "an integer";
}
