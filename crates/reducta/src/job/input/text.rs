//! A text, or the file that holds it.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use reducta_text::limits::MAX_BYTES;

use crate::job::frame::{Argument, Error, FromArgument, Kind, Outcome, Session, printable};
use crate::{Cause, Note, Stop};

/// An expression as text, from a `&str` or a `String`, or in a file, from a `&Path` or a `PathBuf`.
#[derive(Clone, Debug)]
pub struct TextInput(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Given(Vec<u8>),
    File(PathBuf),
}

impl TextInput {
    pub(crate) fn given(text: impl Into<Vec<u8>>) -> Self {
        Self(Origin::Given(text.into()))
    }

    /// For a parameter whose word on the command line names a file.
    pub(crate) fn from_file_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::Word(name) => Ok(Self(Origin::File(name.into()))),
            other => Self::from_argument(other),
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.0 { Some(path) } else { None }
    }

    pub(crate) fn as_given(&self) -> Option<&[u8]> {
        if let Origin::Given(text) = &self.0 { Some(text) } else { None }
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        self.path() == Some(Path::new("-"))
    }

    /// What messages call its file.
    pub(crate) fn file_name(&self) -> Option<String> {
        self.path().map(name_of)
    }

    /// `message`, after the name of the file if there is one.
    pub(crate) fn remark(&self, message: impl std::fmt::Display) -> String {
        self.file_name().map_or_else(|| message.to_string(), |name| format!("{name}: {message}"))
    }

    /// Tells the user what a reader decided about the text.
    pub(crate) fn pass_on(&self, notes: &[Note], session: &mut Session) {
        notes.iter().for_each(|note| session.warn(self.remark(note)));
    }

    /// What `parse` makes of the text. Its errors name the file, or else `name`.
    pub(crate) fn parse<T, E: Into<Error>>(
        &self,
        name: Option<&str>,
        session: &mut Session,
        parse: impl FnOnce(&[u8]) -> Result<T, E>,
    ) -> Outcome<T> {
        parse(&self.bytes(session)?).map_err(|error| match self.file_name().as_deref().or(name) {
            Some(name) => error.into().in_text(name),
            None => error.into(),
        })
    }

    fn bytes(&self, session: &mut Session) -> Outcome<Cow<'_, [u8]>> {
        let path = match &self.0 {
            Origin::Given(text) => return Ok(text.into()),
            Origin::File(path) => path,
        };
        let bytes = session.open(path).and_then(|(source, length)| read_limited(source, length));
        // Ctrl-C also ends the program that feeds a pipe, so the input may be cut short.
        if session.control().check() == Err(Stop::Cancelled) {
            return Err(Stop::Cancelled.into());
        }
        bytes.map(Cow::Owned).map_err(|error| cannot_read(path, error))
    }
}

fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { printable(path.display()) }
}

pub(crate) fn cannot_read(path: &Path, error: io::Error) -> Error {
    Error::input(format!("cannot read {}: {error}", name_of(path)))
}

fn read_limited(source: impl Read, known_length: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(Cause::TooManyBytes);
    if known_length > MAX_BYTES as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(known_length as usize)?;
    let mut source = source.take(MAX_BYTES as u64 + 1);
    source.by_ref().take(4).read_to_end(&mut bytes)?;
    // No text starts with four zero bytes, and their source may never end. A terminal ends only once.
    if bytes.len() == 4 && bytes != [0; 4] {
        source.read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Standard input, which only the command reads.
impl Default for TextInput {
    fn default() -> Self {
        Path::new("-").into()
    }
}

impl FromArgument for TextInput {
    const KIND: Kind = Kind::Expression;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        match argument {
            Argument::File(path) => Ok(path.into()),
            Argument::Text(text) => Ok(Self::given(text)),
            other => Ok(other.into_string()?.into()),
        }
    }
}

impl From<&str> for TextInput {
    fn from(text: &str) -> Self {
        Self::given(text)
    }
}

impl From<String> for TextInput {
    fn from(text: String) -> Self {
        Self::given(text)
    }
}

impl From<&Path> for TextInput {
    fn from(path: &Path) -> Self {
        path.to_path_buf().into()
    }
}

impl From<PathBuf> for TextInput {
    fn from(path: PathBuf) -> Self {
        Self(Origin::File(path))
    }
}

/// A divisor of a curve, from whatever gives a [`TextInput`].
#[derive(Clone, Debug)]
pub struct DivisorInput(pub(crate) Vec<TextInput>);

impl Default for DivisorInput {
    fn default() -> Self {
        "0".into()
    }
}

impl<T: Into<TextInput>> From<T> for DivisorInput {
    fn from(text: T) -> Self {
        Self(vec![text.into()])
    }
}

/// The parts of a list stay apart, so that their places keep their order. The word `@FILE` names a file.
impl FromArgument for DivisorInput {
    const KIND: Kind = Kind::Divisor;

    fn from_argument(argument: Argument) -> Outcome<Self> {
        if let Argument::Word(word) = &argument
            && let Some(path) = word.to_str().and_then(|word| word.strip_prefix('@'))
        {
            return Ok(Path::new(path).into());
        }
        Vec::from_argument(argument).map(Self)
    }
}
