//! Division with remainder: by rows when the quotient or the divisor is short, and otherwise by
//! Newton's iteration on the reversed divisor, at the cost of a few products.

use super::{Field, Poly};

impl<F: Field> Poly<F> {
    /// The quotient and the remainder. Panics if `divisor` is zero.
    #[inline(never)]
    pub fn div_rem(&self, divisor: &Self, field: &F) -> (Self, Self) {
        let degree = divisor.degree().expect("the divisor is not zero");
        let len = self.len().saturating_sub(degree);
        if len.min(degree) > 2
            && let Some(Some(quotient)) = field.own_quotient(self, divisor)
        {
            return (quotient, Self::zero());
        }
        if len.min(degree) < Self::crossover(field, [250, 500, 100, 40]) || !Self::has_fast_division(field) {
            let mut rest = self.clone();
            return (rest.reduce_by_rows(divisor, field), rest);
        }
        let inverse = divisor.reverse(degree + 1).inverse_series(len, field).expect("it starts with a unit");
        let quotient = self.shift_down(degree).reverse(len).mul_low(&inverse, len, field).reverse(len);
        let rest = self.truncate(degree).sub(&quotient.mul_low(divisor, degree, field), field);
        (quotient, rest)
    }

    /// The one of four lengths that is for this field: a small prime, a word, a table, or any other. Its
    /// callers' lengths were adjusted for factoring over finite fields, as in `bench/finite_fields.py`.
    pub(super) fn crossover(field: &F, lengths: [usize; 4]) -> usize {
        lengths[match field.cost() {
            1 => usize::from(field.characteristic() > 1u32 << 20),
            2 => 2,
            _ => 3,
        }]
    }

    /// Over Q the inverse series has far larger coefficients than the quotient.
    pub(super) fn has_fast_division(field: &F) -> bool {
        field.characteristic() != 0u32
    }

    /// Leaves the remainder in `self`, and returns the quotient.
    #[inline(never)]
    pub(super) fn reduce_by_rows(&mut self, divisor: &Self, field: &F) -> Self {
        let (leading, lower) = divisor.0.split_last().expect("the divisor is not zero");
        if self.len() <= lower.len() {
            return Self::zero();
        }
        let inverse = if field.is_one(leading) { None } else { field.inv(leading) };
        for top in (lower.len()..self.len()).rev() {
            let (rest, high) = self.0.split_at_mut(top);
            if !field.is_zero(&high[0]) {
                if let Some(inverse) = &inverse {
                    high[0] = field.mul(&high[0], inverse);
                }
                field.add_multiple(&mut rest[top - lower.len()..], lower, &field.neg(&high[0]));
            }
        }
        let quotient = Self(self.0.split_off(lower.len()));
        self.trim();
        quotient
    }

    /// The quotient. Panics if `divisor` is zero.
    #[must_use]
    #[inline(never)]
    pub fn div(&self, divisor: &Self, field: &F) -> Self {
        if !Self::has_fast_division(field) {
            return self.div_rem(divisor, field).0;
        }
        // The quotient depends on no more leading coefficients than it has.
        let unused = (2 * divisor.len()).saturating_sub(self.len() + 1).min(divisor.len().saturating_sub(1));
        self.shift_down(unused).div_rem(&divisor.shift_down(unused), field).0
    }

    /// The remainder. Panics if `divisor` is zero.
    #[must_use]
    pub fn rem(&self, divisor: &Self, field: &F) -> Self {
        self.div_rem(divisor, field).1
    }

    /// The quotient, if `divisor` is not zero and leaves no remainder.
    #[inline(never)]
    pub fn div_exact(&self, divisor: &Self, field: &F) -> Option<Self> {
        // Over Q, a long division that leaves a remainder has coefficients that grow at every step.
        if divisor.len() > 1
            && self.len() > divisor.len() + 16
            && let Some(quotient) = field.own_quotient(self, divisor)
        {
            return quotient;
        }
        let (quotient, rest) = (!divisor.is_zero()).then(|| self.div_rem(divisor, field))?;
        rest.is_zero().then_some(quotient)
    }

    /// 1/self modulo x^len, unless the constant term is zero.
    #[inline(never)]
    pub fn inverse_series(&self, len: usize, field: &F) -> Option<Self> {
        if len <= 1 {
            return Some(Self::constant(field.inv(self.0.first()?)?).truncate(len));
        }
        let half = len.div_ceil(2);
        let mut inverse = self.inverse_series(half, field)?;
        let error = self.mul_low(&inverse, len, field).shift_down(half);
        inverse.sub_assign(&error.mul_low(&inverse, len - half, field).shift_up(half), field);
        Some(inverse)
    }
}
