//! What an expression says of its ring: its variables, the generator of the field, and moduli.

use reducta_algebra::field::Field;

use super::evaluate::{Evaluator, Read, Value};
use super::terms::Terms;
use super::{GENERATOR, is_generator};
use crate::expression::{Expression, Kind};

impl<F: Field> Evaluator<'_, F> {
    /// Refuses a modulus, as in PARI's `Mod(1, 7)`, that is not that of the field.
    pub(super) fn check_modulus(&mut self, modulus: &Expression) -> Read<()> {
        let fits = match &modulus.kind {
            Kind::Number { value, .. } => *value == self.field.characteristic(),
            _ => self.value(modulus)?.above.as_constant().is_some_and(|c| self.field.is_zero(&c)),
        };
        if fits { Ok(()) } else { self.fail(modulus, "this is not the modulus of the field given") }
    }

    /// SymPy's `Poly(x**2 + 1, x, modulus=7)`. A ring that it names must not be another finite one.
    pub(super) fn sympy_poly(&mut self, body: &Expression, arguments: &[Expression]) -> Read<Value<F>> {
        if matches!(body.kind, Kind::List(_)) {
            return self.fail(
                body,
                "SymPy lists the highest coefficient first; write the bare list, constant term first",
            );
        }
        for argument in arguments {
            let (key, value) = match &argument.kind {
                Kind::Name(name) => {
                    self.name(name, argument)?;
                    continue;
                }
                Kind::Equation(key, value) => (&self.source.text()[key.span.clone()], &**value),
                _ => return self.fail(argument, "expected a variable, `domain=` or `modulus=`"),
            };
            match (key, &value.kind) {
                ("modulus", _) => self.check_modulus(value)?,
                ("domain", Kind::Call(name, parts))
                    if ["GF", "FF"].contains(&name.as_str()) && parts.len() == 1 =>
                {
                    self.check_modulus(&parts[0])?
                }
                ("domain", _) => {}
                _ => return self.fail(argument, "expected a variable, `domain=` or `modulus=`"),
            }
        }
        self.value(body)
    }

    pub(super) fn name(&mut self, name: &str, at: &Expression) -> Read<Terms<F>> {
        if let Some(index) = self.variables.iter().position(|known| known == name) {
            return Ok(Terms::monomial([1 - index, index], self.field.one()));
        } else if let Some(generator) =
            is_generator(name, self.field.degree()).then(|| self.field.generator()).flatten()
        {
            if name != GENERATOR {
                self.sage_generator = Some(name.into());
            }
            return Ok(Terms::constant(generator));
        } else if self.is_open {
            let letter = name.strip_prefix(GENERATOR).or(name.strip_suffix(GENERATOR)).unwrap_or_default();
            if self.field.degree() > 1
                && letter.chars().count() == 1
                && letter.starts_with(char::is_alphabetic)
            {
                return self.fail(
                    at,
                    format!("`{name}` may be a product with the generator; write `{GENERATOR}*{letter}`"),
                );
            }
            self.fix_variables(&[name]);
            return self.name(name, at);
        }
        let message = match &self.variables[..] {
            [] => format!("{}, found `{name}`", self.constants_only),
            [first] => format!("`{name}` is a second variable beside `{first}`; only one is allowed"),
            [first, second, ..] => format!("`{name}` is a third variable beside `{first}` and `{second}`"),
        };
        let is_run_together = self.variables.iter().any(|known| name.contains(known.as_str()));
        let advice = if is_run_together {
            "; write products with `*` and powers with `^`"
        } else if self.field.degree() > 1 {
            "; the generator of the field is `a`"
        } else {
            ""
        };
        self.fail(at, message + advice)
    }
}
