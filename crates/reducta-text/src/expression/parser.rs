//! Recursive descent over sums, products and powers, in linear time.

use reducta_arith::Rational;

use super::{Expression, Kind};
use crate::cursor::Cursor;
use crate::error::{Cause, Scan};
use crate::limits::MAX_NESTING;
use crate::number::{Numerals, scan_sign};

const TIMES: [&str; 5] = ["*", "·", "⋅", "×", "∗"];
const DIVIDED: [&str; 3] = ["/", "÷", "∕"];
const SUPERSCRIPTS: [&str; 10] = ["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];
const BRACKETS: [(&str, &str, &str); 3] =
    [("(", ")", "an operator or `)`"), ("[", "]", "`,` or `]`"), ("{", "}", "`,` or `}`")];

pub(super) fn parse(text: &str, start: usize) -> Scan<Expression> {
    let cursor = Cursor::new(text);
    let cursor = cursor.moved_to(start.max(cursor.offset));
    Parser { cursor, numerals: Numerals::default(), depth: 0, end: start, on_new_line: true }.whole()
}

/// Between calls, the cursor stands at the start of a token.
struct Parser<'a> {
    cursor: Cursor<'a>,
    numerals: Numerals,
    depth: usize,
    /// Where the last token ended.
    end: usize,
    /// Whether a line ended since then.
    on_new_line: bool,
}

impl Parser<'_> {
    fn whole(mut self) -> Scan<Expression> {
        self.skip_to_token(true)?;
        let mut expression = self.sum()?;
        if self.eat(&["==", "="])? {
            let (start, right) = (expression.span.start, self.sum()?);
            expression = self.node(start, Kind::Equation(expression.into(), right.into()));
        }
        self.eat(&[";"])?;
        match self.cursor.peek() {
            None => Ok(expression),
            Some(_) => Err(self.cursor.unexpected("an operator or the end of the expression")),
        }
    }

    fn sum(&mut self) -> Scan<Expression> {
        let start = self.cursor.offset;
        let mut terms = vec![self.signed(Self::product)?];
        while self.at_sign() {
            terms.push(self.signed(Self::product)?);
        }
        Ok(self.join(start, terms, Kind::Sum))
    }

    fn product(&mut self) -> Scan<Expression> {
        let start = self.cursor.offset;
        let mut factors = vec![self.power()?];
        loop {
            let operator = self.cursor.offset;
            if self.cursor.rest().starts_with("//") {
                return Err(Cause::AmbiguousDoubleSlash.at(operator));
            } else if self.eat(&TIMES)? {
                factors.push(self.signed(Self::power)?);
            } else if self.eat(&DIVIDED)? {
                let divisor = self.signed(Self::power)?;
                factors.push(self.node(operator, Kind::Reciprocal(divisor.into())));
            } else if self.at_unmarked_factor() {
                let factor = self.power()?;
                if may_belong_to_divisor(&factors, &factor) {
                    return Err(Cause::AmbiguousDivisor.at(operator));
                }
                factors.push(factor);
            } else {
                return Ok(self.join(start, factors, Kind::Product));
            }
        }
    }

    fn power(&mut self) -> Scan<Expression> {
        let start = self.cursor.offset;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Cause::NestedTooDeeply.at(start));
        }
        let mut power = self.atom()?;
        let exponent = if self.eat(&["^", "**"])? { Some(self.exponent()?) } else { self.superscript()? };
        if let Some(exponent) = exponent {
            power = self.node(start, Kind::Power(power.into(), exponent.into()));
        }
        self.depth -= 1;
        Ok(power)
    }

    fn exponent(&mut self) -> Scan<Expression> {
        let is_latex = self.cursor.peek() == Some(b'{');
        match self.signed(Self::power)? {
            Expression { kind: Kind::List(mut items), .. } if is_latex && items.len() == 1 => {
                Ok(items.remove(0))
            }
            exponent => Ok(exponent),
        }
    }

    fn superscript(&mut self) -> Scan<Option<Expression>> {
        let start = self.cursor.offset;
        let negative = self.cursor.eat("⁻");
        let mut value = None;
        while let Some(digit) = SUPERSCRIPTS.iter().position(|digit| self.cursor.eat(digit)) {
            let longer =
                value.unwrap_or(0u64).checked_mul(10).and_then(|tens| tens.checked_add(digit as u64));
            value = Some(longer.ok_or_else(|| Cause::EntryTooLarge.at(start))?);
        }
        let Some(value) = value else {
            return if negative { Err(self.cursor.unexpected("a superscript digit")) } else { Ok(None) };
        };
        self.skip_to_token(false)?;
        let number = self.node(start, Kind::Number { value: Rational::from(value), last_place: None });
        Ok(Some(if negative { self.node(start, Kind::Negation(number.into())) } else { number }))
    }

    fn atom(&mut self) -> Scan<Expression> {
        let start = self.cursor.offset;
        let kind = if matches!(self.cursor.bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            let (value, last_place) = self.numerals.scan(&mut self.cursor)?;
            self.skip_to_token(false)?;
            Kind::Number { value, last_place }
        } else if self.cursor.rest().starts_with(char::is_alphabetic) {
            self.name_or_call()?
        } else if self.eat(&["√"])? {
            Kind::Call("sqrt".into(), vec![self.power()?])
        } else {
            let is_round = self.cursor.peek() == Some(b'(');
            let mut items = self.bracketed()?;
            if is_round && items.len() == 1 { items.remove(0).kind } else { Kind::List(items) }
        };
        Ok(self.node(start, kind))
    }

    fn name_or_call(&mut self) -> Scan<Kind> {
        let rest = self.cursor.rest();
        let in_name = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
        let name = &rest[..rest.find(|c| !in_name(c)).unwrap_or(rest.len())];
        self.cursor.offset += name.len();
        self.skip_to_token(false)?;
        let is_call =
            !is_one_letter(name) && !self.on_new_line && matches!(self.cursor.peek(), Some(b'(' | b'['));
        Ok(if is_call { Kind::Call(name.into(), self.bracketed()?) } else { Kind::Name(name.into()) })
    }

    /// The items between a pair of brackets.
    fn bracketed(&mut self) -> Scan<Vec<Expression>> {
        let start = self.cursor.offset;
        let Some(&(open, close, expected)) = BRACKETS.iter().find(|(open, ..)| self.cursor.eat(open)) else {
            return Err(self.cursor.unexpected("a number, a name or `(`"));
        };
        self.skip_to_token(false)?;
        let mut items = Vec::new();
        let mut wants_item = true;
        while !self.eat(&[close])? {
            if self.cursor.peek().is_none() {
                return Err(Cause::Unclosed(open).at(start));
            } else if !wants_item {
                return Err(self.cursor.unexpected(expected));
            }
            items.push(self.sum()?);
            wants_item = self.eat(&[","])?;
        }
        Ok(items)
    }

    /// Any number of signs, and then an operand.
    fn signed(&mut self, operand: fn(&mut Self) -> Scan<Expression>) -> Scan<Expression> {
        let start = self.cursor.offset;
        let mut negative = false;
        while self.at_sign() {
            negative ^= scan_sign(&mut self.cursor);
            self.skip_to_token(false)?;
        }
        let operand = operand(self)?;
        Ok(if negative { self.node(start, Kind::Negation(operand.into())) } else { operand })
    }

    fn at_sign(&self) -> bool {
        let mut ahead = self.cursor;
        scan_sign(&mut ahead);
        ahead.offset > self.cursor.offset
    }

    /// A factor on a new line needs its `*`, or two expressions would be read as their product.
    fn at_unmarked_factor(&self) -> bool {
        !self.on_new_line && self.cursor.rest().starts_with(|c: char| c.is_alphabetic() || "(√".contains(c))
    }

    fn eat(&mut self, tokens: &[&'static str]) -> Scan<bool> {
        let found = self.cursor.eat_any(tokens).is_some();
        if found {
            self.skip_to_token(false)?;
        }
        Ok(found)
    }

    /// After a token, `%` and `//` are likelier to be arithmetic than comments, so they are left to be refused.
    fn skip_to_token(&mut self, at_start: bool) -> Scan<()> {
        self.end = self.cursor.offset;
        while self.cursor.eat_any(&[" ", "\t"]).is_some() {}
        let is_arithmetic = matches!(self.cursor.bytes(), [b'%', ..] | [b'/', b'/', ..]) && !at_start;
        self.on_new_line = !is_arithmetic && self.cursor.skip_blanks()? > 0;
        Ok(())
    }

    fn join(
        &self,
        start: usize,
        mut parts: Vec<Expression>,
        kind: fn(Vec<Expression>) -> Kind,
    ) -> Expression {
        if parts.len() == 1 { parts.remove(0) } else { self.node(start, kind(parts)) }
    }

    fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { kind, span: start..self.end }
    }
}

/// `x` or `x1`.
fn is_one_letter(name: &str) -> bool {
    name.chars().filter(|c| c.is_alphabetic()).count() == 1
}

/// Whether a factor without `*` follows a division, as in `1/2pi`. Only in `1/2x` is the meaning settled.
fn may_belong_to_divisor(before: &[Expression], factor: &Expression) -> bool {
    let Some(Kind::Reciprocal(divisor)) = before.last().map(|last| &last.kind) else { return false };
    let base = if let Kind::Power(base, _) = &factor.kind { base } else { factor };
    let is_variable =
        matches!(&base.kind, Kind::Name(name) if is_one_letter(name) && name != "π" && name != "e");
    let is_number = |expression: &Expression| matches!(expression.kind, Kind::Number { .. });
    !(is_variable && before.len() == 2 && is_number(&before[0]) && is_number(divisor))
}
