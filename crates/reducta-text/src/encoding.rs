//! From bytes to text.

use std::borrow::Cow;

use crate::limits::MAX_BYTES;
use crate::{Cause, ReadError};

/// Files that people pass by mistake, by their first bytes.
const SIGNATURES: [(&[u8], &str); 8] = [
    (b"\x93NUMPY", "a binary NumPy file"),
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"\xFD7zXZ", "an xz archive"),
    (b"%PDF", "a PDF file"),
    (b"MATLAB 5.0", "a binary MATLAB file"),
    // Its header would pass for a comment, and its coordinate triples for rows.
    (b"%%MatrixMarket", "a Matrix Market file"),
];

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Invalid bytes become U+FFFD. A title in a legacy code page is thus harmless, and such a byte
/// among the numbers is refused where it stands.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    if bytes.len() > MAX_BYTES {
        return Err(ReadError::whole(Cause::TooManyBytes));
    }
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(ReadError::whole(Cause::NotText(kind)));
    }
    let text = match bytes {
        [0, 0, 0, 0, ..] => return Err(ReadError::whole(Cause::NotText("binary data"))),
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..] => utf32(bytes, u32::from_be_bytes).into(),
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes).into(),
        // Validation alone is much faster than the lossy conversion.
        _ => str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed),
    };
    if text.bytes().take(4096).any(|byte| byte == 0) {
        return Err(ReadError::whole(Cause::NotText("binary data")));
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    let cut_short = (!rest.is_empty()).then_some(None);
    characters.chain(cut_short).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
