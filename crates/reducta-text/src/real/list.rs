//! Lists of real numbers.

use std::ops::Range;

use reducta_arith::ball::Real;

use super::real_of;
use crate::expression::{Expression, Kind, Source};
use crate::{Cause, ReadError, read_number};

/// Reads numbers that are separated by commas or by line ends, perhaps in one pair of brackets. Plain
/// numerals may also be separated by spaces.
pub fn read_reals(source: &Source) -> Result<Vec<Real>, ReadError> {
    let (items, has_commas) = split(source)?;
    let mut reals = Vec::new();
    for item in items {
        for span in if has_commas { vec![item] } else { split_numerals(source, item)? } {
            match source.parse_span(span)? {
                Expression { kind: Kind::List(items), .. } => {
                    items.iter().try_for_each(|item| real_of(source, item).map(|real| reals.push(real)))?;
                }
                expression => reals.push(real_of(source, &expression)?),
            }
        }
    }
    Ok(reals)
}

/// The items outside all brackets, and whether commas separate them.
fn split(source: &Source) -> Result<(Vec<Range<usize>>, bool), ReadError> {
    let text = source.text();
    let (mut items, mut start, mut depth, mut in_comment) = (Vec::new(), 0, 0i64, false);
    let (mut first_comma, mut line_ends) = (None, 0);
    for (at, byte) in text.bytes().chain(*b"\n").enumerate() {
        let ends_line = matches!(byte, b'\n' | b'\r');
        in_comment = !ends_line && (in_comment || byte == b'#');
        if in_comment {
            continue;
        }
        depth += i64::from(b"([{".contains(&byte)) - i64::from(b")]}".contains(&byte));
        let is_continued = matches!(text.as_bytes()[..at], [.., b'\\'] | [.., b'\\', b'\r']);
        if at == text.len() || depth == 0 && (byte == b',' || ends_line && !is_continued) {
            let item = text[start..at].trim_start_matches('\u{FEFF}').trim();
            if !item.is_empty() && !item.starts_with('#') {
                items.push(start..at);
                line_ends += usize::from(ends_line);
                first_comma = first_comma.or((!ends_line).then_some(at));
            } else if !ends_line {
                return Err(source.error_at(at, "a number is missing before this comma"));
            }
            start = at + 1;
        }
    }
    match first_comma {
        Some(at) if line_ends > 1 => Err(source.error_at(at, Cause::AmbiguousComma)),
        _ => Ok((items, first_comma.is_some())),
    }
}

/// The words of an item if each is a numeral, so that `1.5 -2.5` is no difference, and otherwise the item.
fn split_numerals(source: &Source, item: Range<usize>) -> Result<Vec<Range<usize>>, ReadError> {
    let text = source.text();
    let line = text[item.clone()].split('#').next().unwrap_or_default();
    let words: Vec<&str> = line.split([' ', '\t']).filter(|word| !word.is_empty()).collect();
    if words.len() < 2 || words.iter().any(|word| read_number(word).is_err()) {
        return Ok(vec![item]);
    }
    let start_of = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    // Tables of constants print their digits in groups.
    match words[1..].iter().find(|word| word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_digit())) {
        Some(group) => Err(source.error_at(start_of(group), Cause::AmbiguousSpace)),
        None => Ok(words.iter().map(|word| start_of(word)..start_of(word) + word.len()).collect()),
    }
}
