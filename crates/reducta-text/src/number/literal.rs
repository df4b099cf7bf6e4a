//! One unsigned numeral: `12`, `1_000`, `0xff`, `1.`, `.5`, `1.5e-3`.

use malachite::base::num::arithmetic::traits::Pow;
use reducta_arith::{Natural, Rational};

use super::digits::{DecimalConverter, WORD_DIGITS, count_digits, hexadecimal, word};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};

const MINUS_SIGNS: [&str; 8] = ["-", "−", "–", "—", "‐", "‑", "﹣", "－"];
/// `*^` is Mathematica's, `D` is Fortran's, and PARI puts a space before its `E`.
const EXPONENT_MARKS: [&str; 6] = ["e", "E", "*^", "D", "d", " E"];
/// From ten to this power on, a double holds only some of the integers.
const DOUBLE_DIGITS: i64 = 16;

/// A numeral that has been checked but not converted. Its value is `digits`·10^`scale`.
#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    /// The digits, perhaps with a point, underscores or continued lines among them.
    digits: &'a [u8],
    scale: i64,
    pub is_hexadecimal: bool,
    /// If there is a point, the last digit is worth ten to this power.
    pub last_place: Option<i64>,
    /// It is written as programs print a float that cannot hold all the digits of an integer.
    pub looks_rounded: bool,
}

impl<'a> Literal<'a> {
    pub fn scan(cursor: &mut Cursor<'a>) -> Scan<Self> {
        if matches!(cursor.bytes(), [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit()) {
            cursor.offset += 2;
            let start = cursor.offset;
            skip_digits(cursor, |bytes| bytes.iter().take_while(|byte| byte.is_ascii_hexdigit()).count());
            let digits = &cursor.text.as_bytes()[start..cursor.offset];
            cursor.eat("L");
            return Ok(Self {
                digits,
                scale: 0,
                is_hexadecimal: true,
                last_place: None,
                looks_rounded: false,
            });
        }
        let start = *cursor;
        let whole = skip_digits(cursor, count_digits);
        let has_point = !cursor.bytes().starts_with(b"..") && cursor.eat(".");
        let decimals = if has_point { skip_digits(cursor, count_digits) } else { 0 };
        if whole + decimals == 0 {
            return Err(start.unexpected("a number"));
        }
        let mut digits = &start.bytes()[..cursor.offset - start.offset];
        let suffix = cursor.offset;
        let exponent = scan_suffix(cursor, has_point)?;
        // People write 1e10 and 1.5e3, and mean just that. Programs write the plus sign.
        let is_printed = cursor.text[suffix..cursor.offset].contains('+') || decimals > 0 && exponent > 4;
        // Dropping final zeros makes NumPy's 1.000000000000000000e+00 a plain integer.
        let zeros = digits.iter().rev().take(decimals).take_while(|&&digit| digit == b'0').count();
        digits = &digits[..digits.len() - zeros];
        Ok(Self {
            digits: digits.strip_suffix(b".").unwrap_or(digits),
            scale: exponent - (decimals - zeros) as i64,
            is_hexadecimal: false,
            last_place: has_point.then_some(exponent - decimals as i64),
            looks_rounded: is_printed && (exponent > decimals as i64 || exponent >= DOUBLE_DIGITS),
        })
    }

    pub fn is_zero(&self) -> bool {
        self.digits.iter().all(|&byte| byte == b'0' || !byte.is_ascii_hexdigit())
    }

    pub fn is_integer(&self) -> bool {
        self.scale >= 0
    }

    /// About the number of bits that are written out.
    pub fn written_bits(&self) -> f64 {
        match self.digits.len() {
            length if self.is_hexadecimal => length as f64 * 4.0,
            // Exact for a short base, whose excess a power would multiply.
            length @ ..=WORD_DIGITS if count_digits(self.digits) == length => {
                (word(self.digits).max(1) as f64).log2()
            }
            length => length as f64 * std::f64::consts::LOG2_10,
        }
    }

    /// About the number of bits that the exponent adds to the numerator or the denominator.
    pub fn scale_bits(&self) -> f64 {
        self.scale.unsigned_abs() as f64 * std::f64::consts::LOG2_10
    }

    /// An integer, and the power of ten by which to multiply it.
    pub fn parts(&self, converter: &DecimalConverter) -> (Natural, i64) {
        (
            if self.is_hexadecimal { hexadecimal(self.digits) } else { converter.convert(self.digits) },
            self.scale,
        )
    }

    pub fn value(&self, converter: &DecimalConverter) -> Rational {
        let (digits, _) = self.parts(converter);
        let power = || Natural::from(10u8).pow(self.scale.unsigned_abs());
        match self.scale {
            0 => digits.into(),
            1.. => (digits * power()).into(),
            _ => Rational::from_naturals(digits, power()),
        }
    }
}

/// Steps over a sign, if there is one, and tells whether it is a minus.
pub(crate) fn scan_sign(cursor: &mut Cursor) -> bool {
    !cursor.at_digit() && !cursor.eat("+") && cursor.eat_any(&MINUS_SIGNS).is_some()
}

/// Scans a signed exponent. One too long for a word is far beyond the limit on entries.
pub(super) fn scan_exponent(cursor: &mut Cursor) -> Scan<i64> {
    let start = cursor.offset;
    let negative = scan_sign(cursor);
    let digits = &cursor.bytes()[..count_digits(cursor.bytes())];
    if digits.is_empty() {
        return Err(cursor.unexpected("an integer exponent"));
    }
    cursor.offset += digits.len();
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    if digits.len() > 15 {
        return Err(Cause::EntryTooLarge.at(start));
    }
    Ok(if negative { -(word(digits) as i64) } else { word(digits) as i64 })
}

/// Scans what follows the digits, and returns the exponent of ten.
fn scan_suffix(cursor: &mut Cursor, has_point: bool) -> Scan<i64> {
    // Python 2 marks long integers, and Mathematica the precision of a real.
    if !has_point && cursor.eat("L") {
        return Ok(0);
    }
    if cursor.eat("`") {
        cursor.offset += cursor.bytes().iter().take_while(|byte| b"0123456789.`".contains(byte)).count();
    }
    let mut ahead = *cursor;
    if ahead.eat_any(&EXPONENT_MARKS).is_some_and(|mark| has_point || !matches!(mark, "D" | "d" | " E")) {
        let mut digits = ahead;
        scan_sign(&mut digits);
        if digits.at_digit() {
            *cursor = ahead;
            return scan_exponent(cursor);
        }
    }
    Ok(0)
}

/// Steps over digits and counts them. Between digits may stand an underscore, or the backslash
/// and line end with which Magma and Mathematica break a long number.
fn skip_digits(cursor: &mut Cursor, run_length: impl Fn(&[u8]) -> usize) -> usize {
    let mut count = 0;
    let mut ahead = *cursor;
    loop {
        let run = run_length(ahead.bytes());
        if run == 0 {
            return count;
        }
        count += run;
        ahead.offset += run;
        *cursor = ahead;
        if ahead.eat_any(&["\\\n", "\\\r\n"]).is_some() {
            while ahead.eat(" ") {}
        } else if !ahead.eat("_") {
            return count;
        }
    }
}
