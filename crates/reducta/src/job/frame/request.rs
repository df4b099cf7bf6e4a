//! A request is a struct whose fields are its parameters. One declaration gives the Rust type with its defaults
//! and builders, the flags with their help, and the keywords that Python may pass.

use super::argument::{Argument, Choice, Chosen, FromArgument, Kind, OutputFile, Slot};
use super::error::{Error, Outcome};
use crate::{Integer, Natural, Rational};

/// A struct that `request!` declared.
pub trait Request {
    #[doc(hidden)]
    fn parameters() -> Vec<Parameter>;

    /// The field that holds a parameter.
    #[doc(hidden)]
    fn slot(&mut self, name: &str) -> Option<&mut dyn Slot>;

    /// The error says why the argument does not suit the parameter.
    #[doc(hidden)]
    fn set_parameter(&mut self, name: &str, argument: Argument) -> Outcome<()> {
        self.slot(name).ok_or_else(|| Error::internal(format!("no parameter is named {name}")))?.set(argument)
    }
}

/// What a builder method takes: anything that converts [`Into`] the parameter, or for a count the count itself.
///
/// The fields behind the builders are hidden, so that a later release can let a parameter take more.
pub trait IntoParameter<T> {
    #[doc(hidden)]
    fn into_parameter(self) -> T;
}

/// The type of a parameter that is no count. With a choice of conversions, a literal count would be an `i32`.
pub trait Convertible {}

impl<S: Into<T>, T: Convertible> IntoParameter<T> for S {
    fn into_parameter(self) -> T {
        self.into()
    }
}

macro_rules! counts {
    ($($type:ty),*) => {$(
        impl IntoParameter<$type> for $type {
            fn into_parameter(self) -> Self {
                self
            }
        }
    )*};
}

counts!(u32, u64, usize, i64);

impl<T> Convertible for Option<T> {}
impl<T> Convertible for Vec<T> {}
impl<T: Choice> Convertible for T {}
impl Convertible for bool {}
impl Convertible for String {}
impl Convertible for Integer {}
impl Convertible for Natural {}
impl Convertible for Rational {}
impl Convertible for OutputFile {}

/// Where the command line has a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// After its name: `--max-coefficient` for `max_coefficient`.
    Named,
    Positional,
    /// Among the options of every command.
    Shared,
    /// Only Python and Rust have it.
    Nowhere,
}

/// What the front ends know about a field of a request.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub is_list: bool,
    /// Whether its field is an `Option`, so that Python may give `None`.
    pub is_optional: bool,
    pub choices: Vec<Chosen>,
    pub default: Option<String>,
    pub place: Place,
    /// What the help calls its value. The default is its name in capitals.
    pub value_name: Option<&'static str>,
    pub short: Option<char>,
    pub alias: Option<&'static str>,
    pub is_required: bool,
    /// Whether it may also stand before the last word of the command's name.
    pub is_global: bool,
    /// The help of a `--file` that may stand in for it.
    pub file_help: Option<&'static str>,
    /// Another that the command refuses beside it, where its default would hide that it was given.
    pub excludes: Option<&'static str>,
}

impl Parameter {
    pub fn new<T: FromArgument>(name: &'static str, help: &'static str, default: Option<String>) -> Self {
        Self {
            name,
            help: help.trim_start(),
            kind: T::KIND,
            is_list: T::IS_LIST,
            is_optional: T::IS_OPTIONAL,
            choices: T::choices(),
            default,
            place: Place::Named,
            value_name: None,
            short: None,
            alias: None,
            is_required: false,
            is_global: false,
            file_help: None,
            excludes: None,
        }
    }

    /// The value of a field whose default is spelled `text`, as on the command line.
    pub fn read_default<T: FromArgument>(text: &str) -> T {
        T::from_argument(Argument::Word(text.into())).expect("a test builds every default request")
    }

    pub fn value(self, name: &'static str) -> Self {
        Self { value_name: Some(name), ..self }
    }

    pub fn positional(self) -> Self {
        Self { place: Place::Positional, ..self }
    }

    pub fn shared(self) -> Self {
        Self { place: Place::Shared, ..self }
    }

    pub fn no_flag(self) -> Self {
        Self { place: Place::Nowhere, ..self }
    }

    pub fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    pub fn alias(self, name: &'static str) -> Self {
        Self { alias: Some(name), ..self }
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn global(self) -> Self {
        Self { is_global: true, ..self }
    }

    pub fn or_file(self, help: &'static str) -> Self {
        Self { file_help: Some(help), ..self }
    }

    pub fn excludes(self, other: &'static str) -> Self {
        Self { excludes: Some(other), ..self }
    }
}

/// Declares a request.
///
/// Each field has its help as a doc comment, then in `#[with(...)]` any methods of [`Parameter`], and after its
/// type perhaps a default, spelled as on the command line. A field that is not `pub` belongs to the command alone.
/// The fields after `..` are requests themselves, whose parameters count as this one's.
///
/// Deriving with clap and serde would tie the library to clap, and would state each default twice.
macro_rules! request {
    (
        $(#[doc = $about:literal])+
        $request_visibility:vis struct $request:ident {
            $(
                $(#[doc = $help:literal])+
                $(#[with($($method:ident$(($($argument:expr),*))?),*)])?
                $visibility:vis $name:ident: $type:ty $(= $default:expr)?,
            )*
            $(.. $(
                #[doc = $group_help:literal]
                $group_visibility:vis $group:ident: $group_type:ty,
            )+)?
        }
    ) => {
        $(#[doc = $about])+
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        $request_visibility struct $request {
            $(#[doc(hidden)] $visibility $name: $type,)*
            $($(#[doc(hidden)] $group_visibility $group: $group_type,)+)?
        }

        impl $crate::job::frame::Convertible for $request {}

        impl Default for $request {
            fn default() -> Self {
                Self {
                    $($name: request!(@default $($default)?),)*
                    $($($group: Default::default(),)+)?
                }
            }
        }

        #[allow(dead_code, reason = "the command sets its own fields by name")]
        impl $request {
            $(request!(@builder [$($help)+] $visibility $name: $type);)*
            $($(request!(@builder [$group_help] $group_visibility $group: $group_type);)+)?
        }

        impl $crate::job::frame::Request for $request {
            fn parameters() -> Vec<$crate::job::frame::Parameter> {
                let own: Vec<$crate::job::frame::Parameter> = vec![$(
                    $crate::job::frame::Parameter::new::<$type>(
                        stringify!($name),
                        concat!($($help),+),
                        None$(.or(Some($default.to_string())))?,
                    )$($(.$method($($($argument),*)?))*)?,
                )*];
                [own $($(, <$group_type as $crate::job::frame::Request>::parameters())+)?].concat()
            }

            fn slot(&mut self, name: &str) -> Option<&mut dyn $crate::job::frame::Slot> {
                match name {
                    $(stringify!($name) => Some(&mut self.$name),)*
                    _ => None$($(.or_else(|| self.$group.slot(name)))+)?,
                }
            }
        }
    };
    (@default) => { Default::default() };
    (@default $default:expr) => { $crate::job::frame::Parameter::read_default(&$default.to_string()) };
    (@builder [$($help:literal)+] $visibility:vis $name:ident: $type:ty) => {
        pastey::paste! {
            $(#[doc = $help])+
            #[must_use]
            $visibility fn [<with_ $name>](mut self, $name: impl $crate::job::frame::IntoParameter<$type>) -> Self {
                self.$name = $name.into_parameter();
                self
            }
        }
    };
}

pub(crate) use request;
