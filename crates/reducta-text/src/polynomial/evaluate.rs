//! The value of an expression, as a quotient of sparse polynomials. Each product and power is measured
//! against the limits before it is expanded.

use std::fmt::Display;

use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use reducta_algebra::field::{Field, Rationals};
use reducta_algebra::poly::Poly;
use reducta_arith::{Integer, Natural, Rational};

use super::terms::{Terms, log2};
use super::{is_sympy_poly, nodes, power};
use crate::ReadError;
use crate::expression::{Expression, Kind, Source};
use crate::limits::{MAX_DEGREE, MAX_ENTRY_BITS, MAX_EXPANDED_BITS, MAX_POLYNOMIAL_BITS};

/// The bits of an exponent, which may be that large on a constant of a finite field.
const MAX_EXPONENT_BITS: u64 = 100_000;
/// The product of the degrees in two variables.
const MAX_AREA: usize = 4 * MAX_DEGREE;

pub(super) type Read<T> = Result<T, ReadError>;

/// A quotient. A denominator is never constant.
pub(super) struct Value<F: Field> {
    pub above: Terms<F>,
    pub below: Option<Terms<F>>,
}

impl<F: Field> From<Terms<F>> for Value<F> {
    fn from(above: Terms<F>) -> Self {
        Self { above, below: None }
    }
}

pub(super) struct Evaluator<'a, F: Field> {
    pub source: &'a Source<'a>,
    pub field: &'a F,
    pub variables: Vec<String>,
    /// Sage's name for the generator, if it was met.
    pub sage_generator: Option<String>,
    /// Whether the next new name becomes the variable.
    pub is_open: bool,
    /// What to say of a name where there can be no variable.
    pub constants_only: &'static str,
    /// The bits of a coefficient, but for its height.
    element_bits: f64,
    expanded_bits: f64,
}

impl<'a, F: Field> Evaluator<'a, F> {
    pub fn new(source: &'a Source<'a>, field: &'a F) -> Self {
        let element_bits = log2(&field.characteristic()).max(64.0) * field.degree() as f64;
        let element_bits = if field.cost() <= 2 { 64.0 } else { element_bits };
        let constants_only = "expected a number";
        Self {
            source,
            field,
            variables: Vec::new(),
            sage_generator: None,
            is_open: true,
            constants_only,
            element_bits,
            expanded_bits: 0.0,
        }
    }

    pub fn fix_variables(&mut self, names: &[&str]) {
        (self.variables, self.is_open) = (names.iter().map(|&name| name.into()).collect(), false);
    }

    pub fn fail<T>(&self, at: &Expression, message: impl Display) -> Read<T> {
        Err(self.source.error(at, message))
    }

    /// The value of an expression or an equation.
    pub fn whole(&mut self, expression: &Expression) -> Read<Value<F>> {
        let value = if let Kind::Equation(left, right) = &expression.kind {
            let (left, right) = (self.value(left)?, self.value(right)?);
            self.add(left, Value { above: right.above.neg(self.field), ..right }, expression)?
        } else {
            self.value(expression)?
        };
        // `2e+1`, `2e1` and `0x1` are numerals, even where the variable is `e`, `e1` or `x1`.
        for name in self.variables.iter().filter(|name| name.eq_ignore_ascii_case("e") || name.len() > 1) {
            let has_name = |node: &&Expression| {
                matches!(node.kind, Kind::Number { .. })
                    && self.source.text()[node.span.clone()].contains(name)
            };
            if let Some(numeral) = nodes(expression).find(has_name) {
                let message =
                    format!("this `{name}` may be the variable or a part of the number; write `*` before it");
                return self.fail(numeral, message);
            }
        }
        Ok(value)
    }

    /// As [`whole`](Self::whole), where any denominator must cancel.
    pub fn whole_polynomial(&mut self, expression: &Expression) -> Read<Terms<F>> {
        let Value { above, below } = self.whole(expression)?;
        let Some(below) = below else { return Ok(above) };
        let [t, y] = [0, 1].map(|i| above.degrees()[i].max(below.degrees()[i]) as f64);
        self.admit([t, y], f64::INFINITY, 0.0, expression)?;
        self.admit_dense([t, y], above.height(self.field).max(below.height(self.field)), expression)?;
        above.div_exact(&below, self.field).map_or_else(
            || {
                self.fail(
                    expression,
                    "this is no polynomial: it has a negative power, or a denominator that does not cancel",
                )
            },
            Ok,
        )
    }

    /// The polynomial with these coefficients, lowest first.
    pub fn coefficients(&mut self, items: &[Expression], list: &Expression) -> Read<Terms<F>> {
        self.admit([items.len() as f64 - 1.0, 0.0], 0.0, 0.0, list)?;
        self.fix_variables(&[]);
        self.constants_only = "a list holds the coefficients of one polynomial, so expected a number";
        let mut terms = Vec::with_capacity(items.len());
        for (i, item) in items.iter().enumerate() {
            terms.extend(self.value(item)?.above.into_terms().pop().map(|(_, c)| ([i, 0], c)));
        }
        Ok(Terms::sum(terms, self.field))
    }

    /// The dense form, whose zeros count against the limits.
    pub fn dense(&mut self, terms: Terms<F>, at: &Expression) -> Read<Vec<Poly<F>>> {
        let ([t, y], count) = (terms.degrees(), terms.terms().len());
        self.admit([t as f64, y as f64], 0.0, 0.0, at)?;
        self.admit_dense([t as f64, y as f64], terms.height(self.field), at)?;
        let most_bytes = if self.field.characteristic() == 0u32 { usize::MAX } else { size_of::<Natural>() };
        self.spend((((t + 1) * (y + 1) - count) * 8 * size_of::<F::Element>().min(most_bytes)) as f64, at)?;
        Ok(terms.into_dense())
    }

    /// Any work with a polynomial fills in its zeros, and gives each coefficient the room of the longest.
    fn admit_dense(&self, [t, y]: [f64; 2], height: f64, at: &Expression) -> Read<()> {
        if (t + 1.0) * (y + 1.0) * (self.element_bits + height) <= MAX_POLYNOMIAL_BITS as f64 {
            return Ok(());
        }
        let what = if height.is_infinite() {
            "over a common denominator this"
        } else if height > 0.0 {
            "the degree times the length of the longest coefficient"
        } else {
            "over this field, this degree"
        };
        self.fail(at, format!("{what} is above the limit of {MAX_POLYNOMIAL_BITS} bits"))
    }

    /// Refuses a result of these degrees, of at most `count` terms of this height, if it is beyond a limit.
    fn admit(&mut self, [t, y]: [f64; 2], count: f64, height: f64, at: &Expression) -> Read<()> {
        let area = (t + 1.0) * (y + 1.0);
        let bits = count.min(area) * (self.element_bits + height);
        if t.max(y) > MAX_DEGREE as f64 {
            self.fail(at, format!("the degree is above the limit of {MAX_DEGREE}"))
        } else if area > MAX_AREA as f64 {
            self.fail(at, format!("the product of the two degrees is above the limit of {MAX_AREA}"))
        } else if height > MAX_ENTRY_BITS as f64 {
            self.fail(at, format!("this expands to a number above the limit of {MAX_ENTRY_BITS} bits"))
        } else if bits > MAX_POLYNOMIAL_BITS as f64 {
            self.fail(at, format!("this expands to more than the limit of {MAX_POLYNOMIAL_BITS} bits"))
        } else {
            self.spend(if count > 1.0 { bits } else { count * height }, at)
        }
    }

    fn spend(&mut self, bits: f64, at: &Expression) -> Read<()> {
        self.expanded_bits += bits;
        if self.expanded_bits > MAX_EXPANDED_BITS as f64 {
            return self.fail(
                at,
                format!("up to here the input expands to more than the limit of {MAX_EXPANDED_BITS} bits"),
            );
        }
        Ok(())
    }

    #[inline(never)]
    pub fn value(&mut self, expression: &Expression) -> Read<Value<F>> {
        let field = self.field;
        match &expression.kind {
            Kind::Number { value, .. } => match field.from_rational(value) {
                Some(c) => Ok(Terms::constant(c).into()),
                None => self.fail(expression, format!("the denominator of {value} is zero in this field")),
            },
            Kind::Name(name) => self.name(name, expression).map(Value::from),
            Kind::Negation(inner) => {
                self.value(inner).map(|value| Value { above: value.above.neg(field), ..value })
            }
            Kind::Reciprocal(inner) => self.value(inner).and_then(|value| self.invert(value, inner)),
            Kind::Sum(parts) => self.sum(parts, expression),
            Kind::Product(parts) => self.product(parts, expression),
            Kind::Power(base, exponent) => self.power(base, exponent, expression),
            Kind::Call(name, parts) if name == "Mod" && parts.len() == 2 => {
                self.check_modulus(&parts[1]).and_then(|()| self.value(&parts[0]))
            }
            Kind::Call(name, parts) if is_sympy_poly(name) && !parts.is_empty() => {
                self.sympy_poly(&parts[0], &parts[1..])
            }
            Kind::Call(name, _) => self.fail(
                expression,
                format!(
                    "a polynomial cannot hold the function `{name}`; if this is a product, write its `*`"
                ),
            ),
            Kind::List(_) => {
                self.fail(expression, "expected a polynomial, found a list; group with round brackets")
            }
            Kind::Equation(..) => self.fail(expression, "expected a polynomial, found an equation"),
        }
    }

    fn invert(&mut self, value: Value<F>, at: &Expression) -> Read<Value<F>> {
        let above = value.below.unwrap_or_else(|| Terms::constant(self.field.one()));
        let Some(constant) = value.above.as_constant() else {
            return Ok(Value { above, below: Some(value.above) });
        };
        match self.field.inv(&constant) {
            Some(inverse) => Ok(above.mul(&Terms::constant(inverse), self.field).into()),
            None if self.field.characteristic() == 0u32 => self.fail(at, "division by zero"),
            None => self.fail(at, "division by zero: this divisor is 0 in the field"),
        }
    }

    fn sum(&mut self, parts: &[Expression], at: &Expression) -> Read<Value<F>> {
        let (mut terms, mut values) = (Vec::new(), Vec::new());
        for part in parts {
            match self.value(part)? {
                Value { above, below: None } => terms.append(&mut above.into_terms()),
                quotient => values.push(quotient),
            }
        }
        values.push(Terms::sum(terms, self.field).into());
        self.combine(values, Self::add, at)
    }

    fn product(&mut self, parts: &[Expression], at: &Expression) -> Read<Value<F>> {
        let (mut values, mut degrees) = (Vec::with_capacity(parts.len()), [0.0; 2]);
        for part in parts {
            let value = self.value(part)?;
            degrees = [0, 1].map(|i| degrees[i] + value.above.degrees()[i] as f64);
            self.admit(degrees, 0.0, 0.0, at)?;
            values.push(value);
        }
        self.combine(values, Self::mul, at)
    }

    /// Joins values along a balanced tree.
    fn combine(
        &mut self,
        mut values: Vec<Value<F>>,
        join: impl Fn(&mut Self, Value<F>, Value<F>, &Expression) -> Read<Value<F>>,
        at: &Expression,
    ) -> Read<Value<F>> {
        while values.len() > 1 {
            let mut rest = std::mem::take(&mut values).into_iter();
            while let Some(first) = rest.next() {
                values.push(if let Some(second) = rest.next() {
                    join(self, first, second, at)?
                } else {
                    first
                });
            }
        }
        Ok(values.pop().expect("a sum or a product has parts"))
    }

    fn add(&mut self, a: Value<F>, b: Value<F>, at: &Expression) -> Read<Value<F>> {
        let (left, right, below) = if a.below == b.below {
            (a.above, b.above, a.below)
        } else {
            let (left, right) =
                (self.scale(a.above, b.below.as_ref(), at)?, self.scale(b.above, a.below.as_ref(), at)?);
            (left, right, self.denominator(a.below, b.below, at)?)
        };
        let mut terms = left.into_terms();
        terms.append(&mut right.into_terms());
        Ok(Value { above: Terms::sum(terms, self.field), below })
    }

    fn mul(&mut self, a: Value<F>, b: Value<F>, at: &Expression) -> Read<Value<F>> {
        Ok(Value {
            above: self.scale(a.above, Some(&b.above), at)?,
            below: self.denominator(a.below, b.below, at)?,
        })
    }

    fn denominator(
        &mut self,
        a: Option<Terms<F>>,
        b: Option<Terms<F>>,
        at: &Expression,
    ) -> Read<Option<Terms<F>>> {
        if let Some(a) = a { self.scale(a, b.as_ref(), at).map(Some) } else { Ok(b) }
    }

    /// a·b, where no b stands for 1.
    fn scale(&mut self, a: Terms<F>, b: Option<&Terms<F>>, at: &Expression) -> Read<Terms<F>> {
        let (Some(b), field) = (b, self.field) else { return Ok(a) };
        let degrees = [0, 1].map(|i| (a.degrees()[i] + b.degrees()[i]) as f64);
        if a.is_bare(field) || b.is_bare(field) {
            self.admit(degrees, 0.0, 0.0, at)?;
        } else {
            self.admit(
                degrees,
                (a.terms().len() * b.terms().len()) as f64,
                a.height(field) + b.height(field),
                at,
            )?;
        }
        Ok(a.mul(b, field))
    }

    fn power(&mut self, base: &Expression, exponent: &Expression, at: &Expression) -> Read<Value<F>> {
        let (mut value, exponent) = (self.value(base)?, self.exponent(exponent)?);
        if exponent < 0 {
            value = self.invert(value, base)?;
        }
        let exponent = exponent.unsigned_abs_ref();
        let below = value.below.filter(|_| *exponent != 0u32).map(|below| self.raise(&below, exponent, at));
        Ok(Value { below: below.transpose()?, above: self.raise(&value.above, exponent, at)? })
    }

    fn raise(&mut self, base: &Terms<F>, exponent: &Natural, at: &Expression) -> Read<Terms<F>> {
        let (field, times) = (self.field, u64::try_from(exponent).unwrap_or(u64::MAX) as f64);
        let degrees = base.degrees().map(|degree| degree as f64 * times);
        let (count, is_bare) = (base.terms().len() as f64, base.is_bare(field));
        let height = if is_bare { 0.0 } else { base.height(field) * times };
        self.admit(degrees, if count > 1.0 { (times + 1.0).powf(count - 1.0) } else { 1.0 }, height, at)?;
        if let [(_, c)] = base.terms() {
            let c = if is_bare { c.clone() } else { field.pow(c, exponent) };
            return Ok(Terms::monomial(degrees.map(|degree| degree as usize), c));
        }
        if let Some(power) = power::by_recurrence(base, exponent, field) {
            return Ok(power);
        }
        Ok((0..exponent.significant_bits()).rev().fold(Terms::constant(field.one()), |power, bit| {
            let square = power.mul(&power, field);
            if exponent.get_bit(bit) { square.mul(base, field) } else { square }
        }))
    }

    /// An exponent is an integer, whatever the field.
    fn exponent(&mut self, expression: &Expression) -> Read<Integer> {
        let value = if let Kind::Number { value, .. } = &expression.kind {
            value.clone()
        } else {
            constant(self.source, expression, &mut self.expanded_bits, "expected an integer as the exponent")?
        };
        match Integer::try_from(value) {
            Ok(exponent) if exponent.significant_bits() <= MAX_EXPONENT_BITS => Ok(exponent),
            Ok(_) => {
                self.fail(expression, format!("the exponent is above the limit of {MAX_EXPONENT_BITS} bits"))
            }
            Err(_) => self.fail(expression, "the exponent is not an integer"),
        }
    }
}

/// The value of an expression with no names. What it expands to is added to `expanded_bits`.
pub(crate) fn rational_value(
    source: &Source,
    expression: &Expression,
    expanded_bits: &mut f64,
) -> Read<Rational> {
    constant(source, expression, expanded_bits, "expected a number")
}

fn constant(
    source: &Source,
    expression: &Expression,
    expanded_bits: &mut f64,
    expected: &'static str,
) -> Read<Rational> {
    let mut exact = Evaluator::new(source, &Rationals);
    (exact.is_open, exact.constants_only, exact.expanded_bits) = (false, expected, *expanded_bits);
    let value = exact.value(expression)?.above.as_constant().unwrap_or_default();
    *expanded_bits = exact.expanded_bits;
    Ok(value)
}
