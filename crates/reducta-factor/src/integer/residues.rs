//! Polynomials modulo any integer m > 1, with coefficients in 0..m. Divisors are monic.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{AddMulAssign, Mod, ModAdd, ModMul, ModNeg, ModSub};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{ModMulTruncated, MulTruncated, Polynomial};
use malachite::natural_polynomial::NaturalPolynomial;
use reducta_arith::{Control, Integer, Natural, Stop};

/// A polynomial of residues.
pub(super) type Residue = NaturalPolynomial;

/// The length of the divisor or the quotient up to which division goes by rows.
const BY_ROWS: usize = 6;

pub(super) fn len(a: &Residue) -> usize {
    a.coefficients_asc().len()
}

pub(super) fn collect(coefficients: impl IntoIterator<Item = Natural>) -> Residue {
    Residue::from_coefficients_asc(coefficients.into_iter().collect())
}

/// The first `len` coefficients in the opposite order.
pub(super) fn reverse(a: &Residue, len: usize) -> Residue {
    a.reverse(len as u64)
}

/// The ring (Z/m)[x].
pub(super) struct Ring<'a> {
    pub modulus: Natural,
    pub control: &'a Control,
}

impl Ring<'_> {
    /// The rough nanoseconds of a product with so many coefficients.
    pub fn cost(&self, len: usize) -> usize {
        len * (20 + self.modulus.significant_bits() as usize)
    }

    pub fn residue(&self, c: &Integer) -> Natural {
        let rest = c.unsigned_abs_ref() % &self.modulus;
        if *c < 0 { rest.mod_neg(&self.modulus) } else { rest }
    }

    /// The integer of least size that is congruent to `c`.
    pub fn centred(&self, c: Natural) -> Integer {
        let c = c.mod_op(&self.modulus);
        let below = &self.modulus - &c;
        if below < c { -Integer::from(below) } else { c.into() }
    }

    /// scale·a, in integers of the least size.
    pub fn centred_multiple(&self, a: &Residue, scale: &Integer) -> Vec<Integer> {
        let scale = self.residue(scale);
        a.coefficients_asc().iter().map(|c| self.centred(c * &scale)).collect()
    }

    pub fn image<'f>(&self, f: impl IntoIterator<Item = &'f Integer>) -> Residue {
        collect(f.into_iter().map(|c| self.residue(c)))
    }

    /// The image of a polynomial modulo a multiple of m.
    pub fn reduce(&self, a: &Residue) -> Residue {
        a % &self.modulus
    }

    pub fn add(&self, a: Residue, b: &Residue) -> Residue {
        a.mod_add(b, &self.modulus)
    }

    pub fn sub(&self, a: Residue, b: &Residue) -> Residue {
        a.mod_sub(b, &self.modulus)
    }

    pub fn mul(&self, a: &Residue, b: &Residue) -> Result<Residue, Stop> {
        self.control.check()?;
        Ok(a.mod_mul(b, &self.modulus))
    }

    /// The coefficients of a·b in `range`.
    pub fn mul_part(&self, a: &Residue, b: &Residue, range: Range<usize>) -> Result<Residue, Stop> {
        self.control.check()?;
        let product = if self.modulus.significant_bits() <= 64 {
            a.mod_mul_truncated(b, range.end as u64, &self.modulus)
        } else {
            a.mul_truncated(b, range.end as u64)
        };
        let wanted = product.into_coefficients_asc().into_iter().skip(range.start);
        Ok(collect(wanted.map(|c| if c < self.modulus { c } else { c % &self.modulus })))
    }

    /// The product, along a balanced tree.
    pub fn product(&self, factors: &[&Residue]) -> Result<Residue, Stop> {
        match factors {
            [] => Ok(Residue::one()),
            [only] => Ok((*only).clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(left)?, &self.product(right)?)
            }
        }
    }

    /// 1/a modulo x^len, for a(0) = 1.
    pub fn inverse_series(&self, a: &Residue, len: usize) -> Result<Residue, Stop> {
        if len <= 1 {
            return Ok(collect([Natural::ONE]));
        }
        let half = len.div_ceil(2);
        let inverse = self.inverse_series(a, half)?;
        let error = self.mul_part(a, &inverse, half..len)?;
        let correction = self.mul_part(&error, &inverse, 0..len - half)?.into_coefficients_asc();
        let mut inverse = inverse.into_coefficients_asc();
        inverse.resize(half, Natural::ZERO);
        Ok(collect(inverse.into_iter().chain(correction.into_iter().map(|c| c.mod_neg(&self.modulus)))))
    }
}

/// A monic polynomial, prepared for division.
pub(super) struct Divisor<'a> {
    ring: &'a Ring<'a>,
    poly: &'a Residue,
    /// The inverse of the reversed polynomial, to `block` terms, unless division goes by rows.
    inverse: Option<Residue>,
    block: usize,
}

impl<'a> Divisor<'a> {
    /// Suits quotients of about `quotient_len` coefficients.
    pub fn new(ring: &'a Ring<'a>, poly: &'a Residue, quotient_len: usize) -> Result<Self, Stop> {
        let block = quotient_len.min(len(poly) - 1);
        let inverse = (block > BY_ROWS).then(|| ring.inverse_series(&reverse(poly, len(poly)), block));
        Ok(Self { ring, poly, inverse: inverse.transpose()?, block })
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, a: Residue) -> Result<(Residue, Residue), Stop> {
        let (m, degree) = (&self.ring.modulus, len(self.poly) - 1);
        // The quotient takes the place of the leading coefficients.
        let mut rest = a.into_coefficients_asc();
        let mut end = rest.len();
        while end > degree {
            if let Some(inverse) = &self.inverse {
                let count = self.block.min(end - degree);
                let top = collect(rest[end - count..end].iter_mut().rev().map(std::mem::take));
                let quotient = reverse(&self.ring.mul_part(&top, inverse, 0..count)?, count);
                let below = self.ring.mul_part(&quotient, self.poly, 0..degree)?;
                end -= count;
                for (c, below) in rest[end - degree..].iter_mut().zip(below.coefficients_asc()) {
                    *c = std::mem::take(c).mod_sub(below, m);
                }
                rest[end..].iter_mut().zip(quotient.into_coefficients_asc()).for_each(|(c, q)| *c = q);
            } else {
                self.ring.control.check()?;
                end -= 1;
                rest[end] %= m;
                let negated = (&rest[end]).mod_neg(m);
                for (c, d) in rest[end - degree..end].iter_mut().zip(self.poly.coefficients_asc()) {
                    c.add_mul_assign(&negated, d);
                }
            }
        }
        let quotient = collect(rest.split_off(end));
        Ok((quotient, collect(rest.into_iter().map(|c| if c < *m { c } else { c % m }))))
    }

    /// a·b modulo the polynomial.
    pub fn mul(&self, a: &Residue, b: &Residue) -> Result<Residue, Stop> {
        Ok(self.div_rem(self.ring.mul(a, b)?)?.1)
    }
}
