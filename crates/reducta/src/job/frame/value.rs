//! A result as a tree, from which JSON is written and Python objects are built.

use std::fmt::{self, Display};
use std::sync::Arc;

use malachite::base::num::logic::traits::SignificantBits;

use crate::diophantine::Decimal;
use crate::{Integer, Matrix, Natural, NumberMatrix, Rational, Stop};

/// A part of a result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// Nothing.
    None,
    /// A truth value.
    Bool(bool),
    /// A count, a degree or an index. JSON has it as a number.
    Count(Integer),
    /// A mathematical value. JSON has it as a string, so that no reader rounds it.
    Integer(Integer),
    /// A mathematical value that is not whole.
    Fraction(Box<Rational>),
    /// A measure of quality.
    Float(f64),
    /// Words, or an expression.
    Text(String),
    /// Proved digits, or a bound.
    Decimal(String),
    /// Rows of exact numbers.
    Matrix(Box<NumberMatrix>),
    /// A list.
    List(Vec<Value>),
    /// Values under keys.
    Object(Box<Object>),
    /// A list that may not fit in memory.
    #[doc(hidden)]
    Lazy(Lazy),
}

/// Makes the items of a list, and hands each to a consumer until that returns false.
#[derive(Clone)]
pub struct Lazy(pub Arc<Producer>);

type Producer = dyn Fn(&mut dyn FnMut(Value) -> bool) -> Result<(), Stop> + Send + Sync;

impl fmt::Debug for Lazy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[..]")
    }
}

/// Values under keys, in order.
#[derive(Clone, Debug, Default)]
pub struct Object {
    /// The Python class that it becomes. Without one it is a dict.
    #[doc(hidden)]
    pub class: Option<&'static str>,
    #[doc(hidden)]
    pub members: Vec<(&'static str, Value)>,
}

impl Object {
    /// The value under a key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.members.iter().find(|(other, _)| *other == key).map(|(_, value)| value)
    }
}

#[doc(hidden)]
impl Object {
    pub fn of(class: &'static str) -> Self {
        Self { class: Some(class), members: Vec::new() }
    }

    pub fn plain() -> Self {
        Self::default()
    }

    /// Adds a member. `None` is null.
    pub fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.members.push((key, value.into()));
        self
    }

    /// Adds a member if there is a value.
    pub fn with_some(self, key: &'static str, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    /// Adds the members of another.
    pub fn and(mut self, other: Self) -> Self {
        self.members.extend(other.members);
        self
    }

    pub fn sorted(mut self) -> Self {
        self.members.sort_by_key(|(key, _)| *key);
        self
    }
}

#[doc(hidden)]
impl Value {
    pub fn text(value: impl Display) -> Self {
        Self::Text(value.to_string())
    }

    pub fn texts(values: impl IntoIterator<Item: Display>) -> Self {
        values.into_iter().map(Self::text).collect()
    }

    pub fn lazy(
        produce: impl Fn(&mut dyn FnMut(Self) -> bool) -> Result<(), Stop> + Send + Sync + 'static,
    ) -> Self {
        Self::Lazy(Lazy(Arc::new(produce)))
    }

    /// Rows of anything but exact numbers.
    pub fn rows<T: Into<Self>>(matrix: Matrix<T>) -> Self {
        matrix.into_rows().into()
    }

    /// Roughly the bytes that it takes, here or in Python.
    pub fn size(&self) -> u64 {
        const OWN: u64 = size_of::<Value>() as u64;
        let fraction = |x: &Rational| x.significant_bits() / 8 + 64;
        OWN + match self {
            Self::None | Self::Bool(_) | Self::Float(_) | Self::Lazy(_) => 0,
            Self::Count(number) | Self::Integer(number) => number.significant_bits() / 8,
            Self::Fraction(number) => fraction(number),
            Self::Text(text) | Self::Decimal(text) => text.len() as u64,
            Self::Matrix(matrix) => match &**matrix {
                NumberMatrix::Rationals(matrix) => matrix.entries().iter().map(|x| OWN + fraction(x)).sum(),
                NumberMatrix::Integers(matrix) => {
                    matrix.entries().iter().map(|x| OWN + x.significant_bits() / 8).sum()
                }
                _ => 0,
            },
            Self::List(items) => items.iter().map(Self::size).sum(),
            Self::Object(object) => object.members.iter().map(|(_, value)| 32 + value.size()).sum(),
        }
    }
}

macro_rules! conversions {
    ($($($type:ty),+ => $convert:expr;)*) => {
        $($(impl From<$type> for Value {
            fn from(value: $type) -> Self {
                let convert: fn($type) -> Self = $convert;
                convert(value)
            }
        })+)*
    };
}

conversions! {
    bool => Self::Bool;
    f64 => Self::Float;
    String => Self::Text;
    &str => |text| Self::Text(text.into());
    i64, u32, u64, usize => |count| Self::Count(count.into());
    Integer => Self::Integer;
    Natural => |number| Self::Integer(number.into());
    Rational => |number| match number.denominator_ref() {
        one if *one == 1u8 => Self::Integer(Integer::from_sign_and_abs(number >= 0u8, number.into_numerator())),
        _ => Self::Fraction(number.into()),
    };
    Decimal => |number| Self::Decimal(number.to_string());
    NumberMatrix => |matrix| Self::Matrix(matrix.into());
    Matrix<Integer> => |matrix| NumberMatrix::Integers(matrix).into();
    Matrix<Rational> => |matrix| NumberMatrix::Rationals(matrix).into();
    Object => |object| Self::Object(object.into());
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
