//! Lists of coefficients that are no expressions: `6, 2, 5, 1`, NTL's `[6 2 5 1]` and FLINT's `4  6 2 5 1`.

use crate::ReadError;
use crate::cursor::Cursor;
use crate::error::Scan;
use crate::expression::{Expression, Kind, Source};
use crate::limits::MAX_DEGREE;
use crate::number::{Numerals, scan_sign};

/// A run of numbers.
struct Numbers {
    items: Vec<Expression>,
    has_brackets: bool,
    has_commas: bool,
    /// Whether some number after the first has no sign, so that the text cannot be a sum.
    has_unsigned: bool,
    /// Whether more than one space follows the first number, as after FLINT's length.
    has_gap: bool,
}

/// The text as a list if it is a run of numbers, and otherwise as an expression.
pub(super) fn parse(source: &Source<'_>) -> Result<Expression, ReadError> {
    let Some(mut numbers) = scan(source.text()).ok().flatten().filter(|numbers| numbers.items.len() > 1)
    else {
        return source.parse();
    };
    if !numbers.has_brackets && !numbers.has_commas {
        let count = numbers.items.len() - 1;
        let fits = matches!(&numbers.items[0].kind, Kind::Number { value, .. } if *value == count);
        if !(numbers.has_unsigned || fits && numbers.has_gap) {
            return source.parse();
        } else if !(fits && numbers.has_gap) {
            let message = if fits {
                "the first number may be the length or a coefficient; put two spaces after a length, \
                 or write a list such as [6, 2, 5, 1], constant term first"
                    .into()
            } else {
                format!(
                    "this is not the length of the {count} numbers after it; write coefficients with no \
                     length as a list such as [6, 2, 5, 1], constant term first"
                )
            };
            return Err(source.error(&numbers.items[0], message));
        }
        numbers.items.remove(0);
    }
    Ok(Expression { span: numbers.items[0].span.start..source.text().len(), kind: Kind::List(numbers.items) })
}

fn scan(text: &str) -> Scan<Option<Numbers>> {
    let (mut cursor, mut numerals) = (Cursor::new(text), Numerals::default());
    cursor.skip_blanks()?;
    let has_brackets = cursor.eat("[");
    let mut numbers =
        Numbers { items: Vec::new(), has_brackets, has_commas: false, has_unsigned: false, has_gap: false };
    cursor.skip_blanks()?;
    // One number too many is enough for the limit to be reported.
    while numbers.items.len() <= MAX_DEGREE + 2 {
        let start = cursor.offset;
        // `1,000` and `1 000` are numbers with a thousands separator.
        if matches!(cursor.bytes(), [b'0', b'0'..=b'9', ..]) {
            return Ok(None);
        }
        let is_negative = scan_sign(&mut cursor);
        numbers.has_unsigned |= cursor.offset == start && !numbers.items.is_empty();
        let Some(mut item) = fraction(&mut cursor, &mut numerals)? else { return Ok(None) };
        if is_negative {
            item = Expression { span: start..cursor.offset, kind: Kind::Negation(item.into()) };
        }
        numbers.items.push(item);
        let end = cursor.offset;
        let line_ends = cursor.skip_blanks()?;
        if has_brackets && cursor.eat("]") || !has_brackets && cursor.peek().is_none() {
            cursor.skip_blanks()?;
            return Ok(cursor.peek().is_none().then_some(numbers));
        }
        let has_comma = cursor.eat(",");
        if numbers.items.len() == 1 {
            numbers.has_commas = has_comma;
            numbers.has_gap = line_ends > 0 || !matches!(&text[end..cursor.offset], "" | " ");
        }
        if has_comma != numbers.has_commas || cursor.offset == end {
            return Ok(None);
        }
        cursor.skip_blanks()?;
    }
    numbers.has_commas = true;
    Ok(Some(numbers))
}

/// A numeral, or a quotient of two.
fn fraction(cursor: &mut Cursor, numerals: &mut Numerals) -> Scan<Option<Expression>> {
    let mut numeral = |cursor: &mut Cursor| -> Scan<Option<Expression>> {
        let start = cursor.offset;
        let number = cursor.at_digit().then(|| numerals.scan(cursor)).transpose()?;
        Ok(number.map(|(value, last_place)| Expression {
            kind: Kind::Number { value, last_place },
            span: start..cursor.offset,
        }))
    };
    let Some(above) = numeral(cursor)? else { return Ok(None) };
    if !cursor.eat("/") {
        return Ok(Some(above));
    }
    Ok(numeral(cursor)?.map(|below| {
        let span = above.span.start..below.span.end;
        let divisor = Expression { span: below.span.clone(), kind: Kind::Reciprocal(below.into()) };
        Expression { kind: Kind::Product(vec![above, divisor]), span }
    }))
}
