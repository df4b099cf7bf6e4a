//! Polynomials, and matrices of them. They are read once the field is known.

use std::path::Path;

use reducta_text::expression::Source;
use reducta_text::polynomial::{DEFAULT_VARIABLE, doubt_about_variable};

use super::text::TextInput;
use crate::algebra::{Field, Polynomial};
use crate::job::frame::{Argument, Error, Form, FromArgument, Kind, Outcome, Session};
use crate::polylattice::PolyMatrix;
use crate::{Integer, Note, Rational, read_number};

/// A polynomial in one variable, from a [`Polynomial`] or from whatever gives a [`TextInput`].
#[derive(Clone, Debug)]
pub struct PolynomialInput(Content);

#[derive(Clone, Debug)]
enum Content {
    /// From the constant term up, and the variable.
    Coefficients(Vec<Rational>, String),
    Text(TextInput),
}

impl PolynomialInput {
    /// Its value, if it is an integer or a text that spells one.
    pub(crate) fn as_integer(&self) -> Option<Integer> {
        match &self.0 {
            Content::Coefficients(coefficients, _) => {
                coefficients.first().filter(|_| coefficients.len() == 1)?.try_into().ok()
            }
            Content::Text(text) => read_number(str::from_utf8(text.as_given()?).ok()?).ok()?.try_into().ok(),
        }
    }

    pub(crate) fn read(&self, field: &Field, session: &mut Session) -> Outcome<Polynomial> {
        let f = match &self.0 {
            Content::Coefficients(coefficients, variable) => {
                Polynomial::from_coefficients(coefficients, field)?.with_variable(variable)?
            }
            Content::Text(text) => {
                let read = read_text(text, field, session);
                note_file_of_that_name(text, read.is_ok(), session)?;
                read?
            }
        };
        if let Some(doubt) = doubt_about_variable(f.variable()) {
            session.warn(doubt);
        }
        Ok(f)
    }
}

fn read_text(text: &TextInput, field: &Field, session: &mut Session) -> Outcome<Polynomial> {
    let (f, is_list, notes) = text.parse(Some("the polynomial"), session, |bytes| {
        let (f, is_list, notes) = Polynomial::read(&Source::from_bytes(bytes)?, field)?;
        Ok::<_, Error>((f, is_list && bytes.iter().any(|byte| b"[{,".contains(byte)), notes))
    })?;
    text.pass_on(&notes, session);
    if is_list {
        session.note("the coefficients are taken from the constant term up");
    }
    Ok(f)
}

/// The other commands take the name of a file where these take an expression.
fn note_file_of_that_name(text: &TextInput, is_polynomial: bool, session: &mut Session) -> Outcome<()> {
    let word =
        text.as_given().filter(|_| session.form() != Form::Values).and_then(|word| str::from_utf8(word).ok());
    match word.filter(|word| Path::new(word).is_file()) {
        Some(word) if is_polynomial => {
            session.note(format!("{word} is taken as a polynomial; to read the file, give --file"))
        }
        Some(word) => return Err(Error::input(format!("to read the file {word}, give --file {word}"))),
        None => {}
    }
    Ok(())
}

impl Default for PolynomialInput {
    fn default() -> Self {
        TextInput::default().into()
    }
}

impl FromArgument for PolynomialInput {
    const KIND: Kind = Kind::Polynomial;

    /// A list holds the coefficients and the variable.
    fn from_argument(argument: Argument) -> Outcome<Self> {
        let parts = match argument {
            Argument::List(parts) => parts,
            Argument::Number(constant) => {
                return Ok(Self(Content::Coefficients(vec![constant], DEFAULT_VARIABLE.into())));
            }
            text => return Ok(TextInput::from_argument(text)?.into()),
        };
        let [coefficients, variable] =
            <[_; 2]>::try_from(parts).map_err(|_| Error::input("expected coefficients and a variable"))?;
        Ok(Self(Content::Coefficients(Vec::from_argument(coefficients)?, variable.into_string()?)))
    }
}

impl<T: Into<TextInput>> From<T> for PolynomialInput {
    fn from(text: T) -> Self {
        Self(Content::Text(text.into()))
    }
}

macro_rules! constants {
    ($($type:ty),*) => {$(
        impl From<$type> for PolynomialInput {
            fn from(constant: $type) -> Self {
                Self(Content::Coefficients(vec![constant.into()], DEFAULT_VARIABLE.into()))
            }
        }
    )*};
}

constants!(i32, i64, u64, Integer);

impl From<&Polynomial> for PolynomialInput {
    fn from(f: &Polynomial) -> Self {
        f.to_string().into()
    }
}

/// A matrix of polynomials or rational functions, from a [`PolyMatrix`] or from whatever gives a [`TextInput`].
#[derive(Clone, Debug, Default)]
pub struct PolyMatrixInput(TextInput);

impl PolyMatrixInput {
    /// `advice` is what to say, if anything, of a matrix in PARI's syntax.
    pub(crate) fn read(
        &self,
        name: Option<&str>,
        field: &Field,
        advice: Option<&str>,
        session: &mut Session,
    ) -> Outcome<PolyMatrix> {
        let (matrix, notes) =
            self.0.parse(name, session, |bytes| PolyMatrix::parse_with_notes(bytes, field))?;
        for note in notes {
            match (&note, advice) {
                (Note::PariSyntax, Some(advice)) => session.warn(self.0.remark(format!("{note}; {advice}"))),
                (Note::PariSyntax | Note::GramMatrix, _) => {}
                _ => session.warn(self.0.remark(note)),
            }
        }
        Ok(matrix)
    }
}

impl FromArgument for PolyMatrixInput {
    const KIND: Kind = Kind::PolyMatrix;

    /// Lists of entries become a text. The quotes keep each entry whole, and an error's line is then its row.
    fn from_argument(argument: Argument) -> Outcome<Self> {
        let Argument::List(_) = argument else { return TextInput::from_file_argument(argument).map(Self) };
        let quoted = |entry: &String| format!("\"{}\"", entry.replace('"', "'").replace('\n', " "));
        let line = |row: &Vec<String>| format!("[{}]", row.iter().map(quoted).collect::<Vec<_>>().join(", "));
        Ok(format!("[{}]", Vec::from_argument(argument)?.iter().map(line).collect::<Vec<_>>().join(",\n"))
            .into())
    }
}

impl<T: Into<TextInput>> From<T> for PolyMatrixInput {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl From<&PolyMatrix> for PolyMatrixInput {
    fn from(matrix: &PolyMatrix) -> Self {
        matrix.to_string().into()
    }
}
