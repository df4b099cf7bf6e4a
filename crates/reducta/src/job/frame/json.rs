//! A result as JSON. It is streamed, so that a large matrix or a long list is never held as strings.

use std::io::{self, Write};

use reducta_text::write_json_rows;

use super::value::{Object, Value};
use crate::with_entries;

pub fn write_json(out: &mut dyn Write, value: Value) -> io::Result<()> {
    match value {
        Value::None => out.write_all(b"null"),
        Value::Bool(truth) => write!(out, "{truth}"),
        Value::Count(count) if i64::try_from(&count).is_ok() || u64::try_from(&count).is_ok() => {
            write!(out, "{count}")
        }
        Value::Count(number) | Value::Integer(number) => write!(out, "\"{number}\""),
        Value::Fraction(number) => write!(out, "\"{number}\""),
        Value::Float(number) => Ok(serde_json::to_writer(out, &number)?),
        Value::Text(text) | Value::Decimal(text) => Ok(serde_json::to_writer(out, &text)?),
        Value::Matrix(matrix) => with_entries!(&*matrix, |rows| write_json_rows(out, rows)),
        Value::List(items) => {
            out.write_all(b"[")?;
            items.into_iter().enumerate().try_for_each(|(index, item)| write_item(out, index == 0, item))?;
            out.write_all(b"]")
        }
        Value::Lazy(items) => {
            out.write_all(b"[")?;
            let (mut is_first, mut written) = (true, Ok(()));
            let made = items.0(&mut |item| {
                written = write_item(out, std::mem::take(&mut is_first), item);
                written.is_ok()
            });
            written?;
            made.map_err(io::Error::other)?;
            out.write_all(b"]")
        }
        Value::Object(object) => {
            out.write_all(b"{")?;
            write_members(out, true, *object)?;
            out.write_all(b"}")
        }
    }
}

pub fn write_item(out: &mut dyn Write, is_first: bool, item: Value) -> io::Result<()> {
    out.write_all(if is_first { b"" } else { b"," })?;
    write_json(out, item)
}

/// Keys are names in the source, so they need no escapes.
pub fn write_members(out: &mut dyn Write, mut is_first: bool, object: Object) -> io::Result<()> {
    object.members.into_iter().try_for_each(|(key, value)| {
        write!(out, "{}\"{key}\":", if std::mem::take(&mut is_first) { "" } else { "," })?;
        write_json(out, value)
    })
}
