//! Greatest common divisors.

use reducta_arith::{Control, Stop};

use super::{Field, Poly, half_gcd};

impl<F: Field> Poly<F> {
    /// The monic greatest common divisor, which is zero only if both are.
    #[must_use]
    #[inline(never)]
    pub fn gcd(&self, other: &Self, field: &F) -> Self {
        self.gcd_within(other, field, &Control::new()).expect("nothing stops a new control")
    }

    /// As [`gcd`](Self::gcd), for degrees at which it may have to stop.
    #[inline(never)]
    pub fn gcd_within(&self, other: &Self, field: &F, control: &Control) -> Result<Self, Stop> {
        let (mut a, mut b) = (self.clone(), other.clone());
        for step in 0usize.. {
            if a.len() == 1 || b.len() == 1 {
                return Ok(Self::one(field));
            } else if b.is_zero() {
                break;
            } else if let Some(gcd) =
                (!a.is_zero()).then(|| field.own_gcd(&a, &b, control)).transpose()?.flatten()
            {
                return Ok(gcd.monic(field));
            }
            if field.cost() > 2 || step % 64 == 63 {
                control.check()?;
            }
            if half_gcd::pays(&a, &b, field) {
                [a, b] = half_gcd::halve([a, b], field, control)?.1;
            } else {
                a.take_quotient(&b, field);
                (b, a) = (if Self::has_fast_division(field) { a } else { a.monic(field) }, b);
            }
        }
        Ok(a.monic(field))
    }

    /// 1/self modulo `modulus`, if they are coprime.
    #[inline(never)]
    pub fn inverse_mod(&self, modulus: &Self, field: &F) -> Option<Self> {
        let (g, s) = self.gcd_and_cofactor(modulus, field);
        (g.len() == 1).then_some(s)
    }

    /// The monic gcd g, and the s of the least degree with s·self = g modulo `other`.
    #[inline(never)]
    pub fn gcd_and_cofactor(&self, other: &Self, field: &F) -> (Self, Self) {
        self.gcd_and_cofactor_within(other, field, &Control::new()).expect("nothing stops a new control")
    }

    /// As [`gcd_and_cofactor`](Self::gcd_and_cofactor), for degrees at which it may have to stop.
    #[inline(never)]
    pub fn gcd_and_cofactor_within(
        &self,
        other: &Self,
        field: &F,
        control: &Control,
    ) -> Result<(Self, Self), Stop> {
        let ([mut a, mut b], mut cofactors) =
            ([self.clone(), other.clone()], [Self::one(field), Self::zero()]);
        while !b.is_zero() {
            control.check()?;
            if half_gcd::pays(&a, &b, field) {
                let steps;
                (steps, [a, b]) = half_gcd::halve([a, b], field, control)?;
                cofactors = half_gcd::apply(&steps, &cofactors, field);
                continue;
            }
            let [s, t] = &mut cofactors;
            s.sub_product(&a.take_quotient(&b, field), t, field);
            if let Some(unit) =
                a.leading().filter(|_| !Self::has_fast_division(field)).and_then(|c| field.inv(c))
            {
                (a, *s) = (a.scale(&unit, field), s.scale(&unit, field));
            }
            (a, b) = (b, a);
            cofactors.swap(0, 1);
        }
        let unit = a.leading().and_then(|c| field.inv(c)).unwrap_or_default();
        Ok((a.scale(&unit, field), cofactors[0].scale(&unit, field)))
    }

    /// Leaves the remainder in `self`, and returns the quotient.
    pub(super) fn take_quotient(&mut self, divisor: &Self, field: &F) -> Self {
        if self.len() < divisor.len() + 8 {
            return self.reduce_by_rows(divisor, field);
        }
        let quotient;
        (quotient, *self) = self.div_rem(divisor, field);
        quotient
    }

    /// The monic least common multiple, which is zero if either is.
    #[must_use]
    pub fn lcm(&self, other: &Self, field: &F) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero();
        }
        self.div(&self.gcd(other, field), field).mul(other, field).monic(field)
    }
}
