//! Recursive descent over sums, products and powers, in linear time.

use reducta_arith::Rational;

use super::{Expression, Kind};
use crate::cursor::{Cursor, is_digit};
use crate::error::{Cause, Scan};
use crate::limits::MAX_NESTING;
use crate::number::{Numerals, Wrapper, at_numeral, scan_sign};

const TIMES: [&str; 8] = ["*", "·", "⋅", "×", "∗", "\\*", "\\cdot", "\\times"];
const DIVIDED: [&str; 3] = ["/", "÷", "∕"];
const LATEX_FRACTIONS: [&str; 3] = ["\\frac", "\\tfrac", "\\dfrac"];
/// LaTeX's commands that change only the look.
const LATEX_STYLES: [&str; 3] = ["\\left", "\\right", "\\,"];
const SUPERSCRIPTS: [&str; 10] = ["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];
const BRACKETS: [(&str, &str, &str); 3] =
    [("(", ")", "an operator or `)`"), ("[", "]", "`,` or `]`"), ("{", "}", "`,` or `}`")];

/// Parses the rest of the text as one expression or equation.
pub(crate) fn parse_at(cursor: Cursor, numerals: &mut Numerals) -> Scan<Expression> {
    Parser { cursor, numerals, depth: 0, end: cursor.offset, on_new_line: true }.whole()
}

/// Between calls, the cursor stands at the start of a token.
struct Parser<'a, 'n> {
    cursor: Cursor<'a>,
    numerals: &'n mut Numerals,
    depth: usize,
    /// Where the last token ended.
    end: usize,
    /// Whether a line ended since then.
    on_new_line: bool,
}

impl Parser<'_, '_> {
    fn whole(mut self) -> Scan<Expression> {
        self.skip_to_token(true)?;
        let mut expression = self.sum()?;
        if self.eat(&["==", "="])? {
            let (start, right) = (expression.span.start, self.sum()?);
            expression = self.node(start, Kind::Equation(expression.into(), right.into()));
        }
        self.eat(&[";", ":"])?;
        match self.cursor.bytes() {
            [] => Ok(expression),
            [b',', b'0'..=b'9', ..] if self.cursor.text[..self.cursor.offset].ends_with(is_digit) => {
                Err(Cause::AmbiguousComma.at(self.cursor.offset))
            }
            _ => Err(self.cursor.unexpected("an operator or the end of the expression")),
        }
    }

    fn sum(&mut self) -> Scan<Expression> {
        let start = self.cursor.offset;
        let mut terms = vec![self.signed(Self::product)?];
        while self.at_sign() {
            terms.push(self.signed(Self::product)?);
        }
        if self.cursor.at_shift() {
            return self.shift(start, terms);
        }
        Ok(self.join(start, terms, Kind::Sum))
    }

    /// `a << b` as a·2^b. It binds more loosely than a sum in Python, as a product in PARI and more tightly
    /// in Julia, so only what they all read alike is taken.
    fn shift(&mut self, start: usize, mut factors: Vec<Expression>) -> Scan<Expression> {
        let first = self.cursor.offset;
        let is_mixed = factors.len() > 1 || self.ends_with_divisor(&factors[0]);
        while self.cursor.at_shift() {
            let operator = self.cursor.offset;
            self.eat(&["<<"])?;
            let two = self.node(operator, Kind::Number { value: Rational::from(2u8), last_place: None });
            let count = self.power()?;
            factors.push(self.node(operator, Kind::Power(two.into(), count.into())));
        }
        if is_mixed || at_operator(self.cursor) || self.at_unmarked_factor() {
            return Err(Cause::AmbiguousShift.at(first));
        }
        Ok(self.node(start, Kind::Product(factors)))
    }

    /// Whether the term just parsed is like `x/2`, with no brackets around it.
    fn ends_with_divisor(&self, term: &Expression) -> bool {
        match &term.kind {
            Kind::Negation(inner) => self.ends_with_divisor(inner),
            Kind::Product(factors) => factors
                .last()
                .is_some_and(|last| matches!(last.kind, Kind::Reciprocal(_)) && last.span.end == self.end),
            _ => false,
        }
    }

    fn product(&mut self) -> Scan<Expression> {
        let start = self.cursor.offset;
        let mut factors = vec![self.power()?];
        loop {
            let operator = self.cursor.offset;
            if self.cursor.rest().starts_with("//") && !self.cursor.at_julia_bar() {
                return Err(Cause::AmbiguousDoubleSlash.at(operator));
            } else if !self.cursor.rest().starts_with("\\cdots") && self.eat(&TIMES)? {
                factors.push(self.signed(Self::power)?);
            } else if self.eat(&["//"])? || self.eat(&DIVIDED)? {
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
        if self.depth > MAX_NESTING {
            return Err(Cause::NestedTooDeeply.at(start));
        }
        self.depth += 1;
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
        if self.cursor.peek().is_none_or(|byte| byte.is_ascii()) {
            return Ok(None);
        }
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
        let kind = if at_numeral(self.cursor) {
            let (value, last_place) = self.numerals.scan(&mut self.cursor)?;
            self.skip_to_token(false)?;
            Kind::Number { value, last_place }
        } else if let Some(name) = self.cursor.symbol() {
            self.name_or_call(name)?
        } else if let Some((_, quote)) = self.cursor.open_quote() {
            self.enclosed(quote, "the closing quote")?.kind
        } else if self.eat(&LATEX_FRACTIONS)? {
            self.latex_fraction()?
        } else if self.eat(&["\\sqrt{"])? {
            Kind::Call("sqrt".into(), vec![self.enclosed("}", "`}`")?])
        } else if self.eat(&["\\pi"])? {
            Kind::Name("pi".into())
        } else if self.eat(&["√"])? {
            Kind::Call("sqrt".into(), vec![self.power()?])
        } else {
            let is_round = self.cursor.peek() == Some(b'(');
            let mut items = self.bracketed(false)?;
            if is_round && items.len() == 1 { items.remove(0).kind } else { Kind::List(items) }
        };
        Ok(self.node(start, kind))
    }

    fn name_or_call(&mut self, name: &str) -> Scan<Kind> {
        self.skip_to_token(false)?;
        let is_call =
            !is_one_letter(name) && !self.on_new_line && matches!(self.cursor.peek(), Some(b'(' | b'['));
        Ok(if is_call { call(name, self.bracketed(true)?) } else { Kind::Name(name.into()) })
    }

    /// The expression after an opening quote or brace, up to `close`.
    fn enclosed(&mut self, close: &'static str, expected: &'static str) -> Scan<Expression> {
        self.skip_to_token(false)?;
        let inside = self.sum()?;
        if self.eat(&[close])? { Ok(inside) } else { Err(self.cursor.unexpected(expected)) }
    }

    fn latex_fraction(&mut self) -> Scan<Kind> {
        self.cursor.expect("{", "`{`")?;
        let above = self.enclosed("}", "`}`")?;
        self.cursor.expect("{", "`{`")?;
        let below = self.enclosed("}", "`}`")?;
        Ok(quotient(above, below))
    }

    /// The items between a pair of brackets. In a call, `name = value` is an item too.
    fn bracketed(&mut self, is_call: bool) -> Scan<Vec<Expression>> {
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
            let mut item = self.sum()?;
            if is_call && matches!(item.kind, Kind::Name(_)) && self.eat(&["="])? {
                let (start, value) = (item.span.start, self.sum()?);
                item = self.node(start, Kind::Equation(item.into(), value.into()));
            }
            items.push(item);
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
        !self.on_new_line
            && (self.cursor.rest().starts_with(['(', '√']) || { self.cursor }.symbol().is_some())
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
        while self.cursor.skip_padding() || self.skip_latex_style() {}
        let is_arithmetic = matches!(self.cursor.bytes(), [b'%', ..] | [b'/', b'/', ..]) && !at_start;
        self.on_new_line = !is_arithmetic && self.cursor.skip_blanks()? > 0;
        while self.skip_latex_style() {}
        Ok(())
    }

    fn skip_latex_style(&mut self) -> bool {
        self.cursor.peek() == Some(b'\\') && self.cursor.eat_any(&LATEX_STYLES).is_some()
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

/// Whether a sign, or an operator that needs an operand on each side, comes next.
pub(crate) fn at_operator(mut cursor: Cursor) -> bool {
    if cursor.peek().is_some_and(|byte| byte.is_ascii_alphanumeric()) {
        return false;
    }
    let start = cursor.offset;
    scan_sign(&mut cursor);
    cursor.offset > start
        || cursor.at_shift()
        || [&TIMES[..], &DIVIDED, &["^"]].iter().any(|set| cursor.eat_any(set).is_some())
}

fn quotient(above: Expression, below: Expression) -> Kind {
    let divisor = Expression { span: below.span.clone(), kind: Kind::Reciprocal(below.into()) };
    Kind::Product(vec![above, divisor])
}

/// A call, or the number in it if it only gives a numeral its type, as `np.float64(1.5)` does.
fn call(name: &str, mut arguments: Vec<Expression>) -> Kind {
    let keeps = |wrapper: Wrapper, argument: &Expression| {
        let magnitude = if let Kind::Negation(inner) = &argument.kind { inner } else { argument };
        matches!(&magnitude.kind, Kind::Number { value, .. } if wrapper != Wrapper::Integer || *value.denominator_ref() == 1u8)
    };
    match (
        Wrapper::named(name).filter(|&wrapper| arguments.iter().all(|argument| keeps(wrapper, argument))),
        arguments.len(),
    ) {
        (Some(_), 1) => arguments.remove(0).kind,
        (Some(Wrapper::Fraction), 2) => quotient(arguments.remove(0), arguments.remove(0)),
        _ => Kind::Call(name.into(), arguments),
    }
}

/// `x`, `x1` or `$.1`.
fn is_one_letter(name: &str) -> bool {
    name.chars().filter(|c| c.is_alphabetic()).count() <= 1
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
