//! Euclid's algorithm on polynomials over a field.

use std::mem::replace;

use super::{Euclid, Gcd};
use crate::Control;
use crate::algebra::Polynomial;
use crate::job::frame::{Error, Object, Outcome, Session, Value};
use crate::job::shared::{begin_steps, marked, push_step};

/// A polynomial as a factor or as a later term.
pub(super) fn bracketed(f: &Polynomial) -> String {
    let text = f.to_string();
    if text.contains([' ', '-', '/']) { format!("({text})") } else { text }
}

impl Euclid {
    pub(super) fn on_polynomials(
        &self,
        operands: [Polynomial; 2],
        session: &mut Session,
        control: &Control,
    ) -> Outcome<Gcd> {
        if self.centred {
            return Err(Error::input("--centred is for integers; a remainder of polynomials is unique"));
        }
        let ([a, b], n) = (&operands, self.format);
        let zero = a.checked_sub(a)?.checked_mul(b)?;
        if !self.is_traced(session) {
            let (gcd, s, t) = a.xgcd(b, control)?;
            return Ok(Gcd::Polynomials { gcd, bezout: [s, t], operands });
        }
        let control = begin_steps(session, true, n, &|out| {
            let [a, b, field] = [format!("a = {a}"), format!("b = {b}"), a.field().to_string()].map(marked);
            n.line(out, n.prose(&format!("Euclid's algorithm over {field}, for {a} and {b}")))
        });
        let (mut dividend, mut divisor, one) = (a.clone(), b.clone(), zero.pow(0)?);
        let (mut older, mut newer) = ([one.clone(), zero.clone()], [zero, one]);
        while !divisor.is_zero() {
            control.check()?;
            let (quotient, remainder) = dividend.div_rem(&divisor)?;
            let next = |i: usize| older[i].checked_sub(&quotient.checked_mul(&newer[i])?);
            let bezout = [next(0)?, next(1)?];
            let object = || {
                let parts = [
                    ("dividend", &dividend),
                    ("divisor", &divisor),
                    ("quotient", &quotient),
                    ("remainder", &remainder),
                ];
                let object = parts
                    .into_iter()
                    .fold(Object::plain(), |object, (key, f)| object.with(key, Value::text(f)));
                object.with("bezout", Value::texts(&bezout))
            };
            push_step(session, n, &object, &|out| {
                let [q, d, r, s, t] =
                    [&quotient, &divisor, &remainder, &bezout[0], &bezout[1]].map(bracketed);
                let combination = format!(", so {}", marked(format!("{remainder} = {s}*a + {t}*b")));
                let division = marked(format!("{dividend} = {q}*{d} + {r}"));
                n.line(out, n.prose(&(division + if remainder.is_zero() { "" } else { &combination })))
            });
            dividend = replace(&mut divisor, remainder);
            older = replace(&mut newer, bezout);
        }
        let gcd = dividend.monic()?;
        if !gcd.is_zero() {
            let unit = gcd.div_rem(&dividend)?.0;
            older = [older[0].checked_mul(&unit)?, older[1].checked_mul(&unit)?];
        }
        Ok(Gcd::Polynomials { gcd, bezout: older, operands })
    }
}
