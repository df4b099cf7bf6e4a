//! The one object that `--json` prints, streamed so that a large matrix is never held as strings.

use std::io::{self, Write};

use serde_json::Value;

use crate::{Matrix, Printable};

pub struct JsonObject<'a> {
    out: &'a mut dyn Write,
    is_empty: bool,
}

impl<'a> JsonObject<'a> {
    /// Writes an object with the members that `fill` adds, and a line end.
    pub fn write(out: &'a mut dyn Write, fill: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        Self::write_inner(out, fill)?.write_all(b"\n")
    }

    /// Writes an object inside another value, and hands `out` back.
    pub fn write_inner(
        out: &'a mut dyn Write,
        fill: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<&'a mut dyn Write> {
        out.write_all(b"{")?;
        let mut object = Self { out, is_empty: true };
        fill(&mut object)?;
        object.out.write_all(b"}").map(|()| object.out)
    }

    /// Ends an object of which the caller has written the brace and a first member.
    pub fn resume(out: &'a mut dyn Write, fill: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        let mut object = Self { out, is_empty: false };
        fill(&mut object)?;
        object.out.write_all(b"}\n")
    }

    /// Adds a member. Give mathematical values as strings, so that no reader rounds them.
    pub fn value(&mut self, key: &str, value: impl Into<Value>) -> io::Result<()> {
        self.key(key)?;
        write!(self.out, "{}", value.into())
    }

    /// Adds a list of mathematical values, as strings.
    pub fn list(&mut self, key: &str, values: &[impl ToString]) -> io::Result<()> {
        self.value(key, Value::from_iter(values.iter().map(ToString::to_string)))
    }

    /// Adds a list of JSON texts, which are made as they are written.
    pub fn stream(
        &mut self,
        key: &str,
        items: impl Iterator<Item = io::Result<impl std::fmt::Display>>,
    ) -> io::Result<()> {
        self.key(key)?;
        self.out.write_all(b"[")?;
        for (i, item) in items.enumerate() {
            write!(self.out, "{}{}", if i == 0 { "" } else { "," }, item?)?;
        }
        self.out.write_all(b"]")
    }

    /// Adds a matrix, as rows of strings.
    pub fn matrix<T: Printable>(&mut self, key: &str, matrix: &Matrix<T>) -> io::Result<()> {
        self.key(key)?;
        reducta_text::write_json_rows(&mut *self.out, matrix)
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.out, "{comma}{}:", Value::from(key))
    }
}
