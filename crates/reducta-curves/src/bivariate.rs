//! Polynomials in a second variable over k\[t\], or over k\[t\] modulo a polynomial.

use reducta_arith::field::Field;
use reducta_arith::poly::{Modulus, Poly};
use reducta_arith::{Control, Stop};

/// The coefficients in k\[t\], lowest first, with no zero at the end.
pub type Bivariate<F> = Vec<Poly<F>>;

pub fn trimmed<F: Field>(mut a: Bivariate<F>) -> Bivariate<F> {
    a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    a
}

pub fn add<F: Field>(mut a: Bivariate<F>, b: &[Poly<F>], k: &F) -> Bivariate<F> {
    a.resize(a.len().max(b.len()), Poly::zero());
    a.iter_mut().zip(b).for_each(|(a, b)| a.add_assign(b, k));
    trimmed(a)
}

pub fn neg<F: Field>(a: &[Poly<F>], k: &F) -> Bivariate<F> {
    a.iter().map(|c| c.neg(k)).collect()
}

pub fn scale<F: Field>(a: &[Poly<F>], factor: &Poly<F>, k: &F) -> Bivariate<F> {
    trimmed(a.iter().map(|c| c.mul(factor, k)).collect())
}

/// The quotient by a polynomial that divides every coefficient.
pub fn unscale<F: Field>(a: Bivariate<F>, divisor: &Poly<F>, k: &F) -> Bivariate<F> {
    if divisor.is_one(k) { a } else { a.iter().map(|c| c.div(divisor, k)).collect() }
}

/// The derivative by the second variable.
pub fn derivative<F: Field>(a: &[Poly<F>], k: &F) -> Bivariate<F> {
    trimmed(a.iter().zip(0..).skip(1).map(|(c, i)| c.scale(&k.from_i64(i), k)).collect())
}

/// The monic greatest common divisor of some polynomials and one more, which may be zero.
pub fn content<F: Field>(
    polys: &[Poly<F>],
    extra: &Poly<F>,
    k: &F,
    control: &Control,
) -> Result<Poly<F>, Stop> {
    let polys = polys.iter().chain([extra]).filter(|c| !c.is_zero());
    let mut common = polys.clone().min_by_key(|c| c.len()).map_or_else(Poly::zero, |least| least.monic(k));
    for poly in polys {
        if common.len() == 1 {
            break;
        }
        common = common.gcd_within(poly, k, control)?;
    }
    Ok(common)
}

enum Reduction<F: Field> {
    Exact,
    Truncation(usize),
    Remainder(Modulus<F>),
}

/// The ring of the coefficients: k\[t\], or a quotient of it.
pub struct Ring<'a, F: Field> {
    k: &'a F,
    reduction: Reduction<F>,
    control: &'a Control,
}

impl<'a, F: Field> Ring<'a, F> {
    pub fn exact(k: &'a F, control: &'a Control) -> Self {
        Self { k, reduction: Reduction::Exact, control }
    }

    pub fn modulo(modulus: &Poly<F>, k: &'a F, control: &'a Control) -> Self {
        let reduction = match modulus.degree() {
            Some(degree) if modulus.valuation() == Some(degree) => Reduction::Truncation(degree),
            _ => Reduction::Remainder(Modulus::new(modulus, k)),
        };
        Self { k, reduction, control }
    }

    pub fn reduce_coefficient(&self, c: Poly<F>) -> Poly<F> {
        match &self.reduction {
            Reduction::Truncation(len) if c.len() > *len => c.truncate(*len),
            Reduction::Remainder(modulus) if c.len() > modulus.degree() => modulus.reduce(&c),
            _ => c,
        }
    }

    pub fn reduce(&self, a: Bivariate<F>) -> Bivariate<F> {
        trimmed(a.into_iter().map(|c| self.reduce_coefficient(c)).collect())
    }

    pub fn mul(&self, a: &[Poly<F>], b: &[Poly<F>]) -> Result<Bivariate<F>, Stop> {
        let mut product = vec![Poly::zero(); (a.len() + b.len()).saturating_sub(1)];
        for (i, left) in a.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            self.control.check()?;
            for (sum, right) in product[i..].iter_mut().zip(b).filter(|(_, c)| !c.is_zero()) {
                sum.add_product(left, right, self.k);
            }
        }
        Ok(self.reduce(product))
    }

    pub fn pow(&self, a: &[Poly<F>], exponent: usize) -> Result<Bivariate<F>, Stop> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(vec![Poly::one(self.k)]) };
        (0..top).rev().try_fold(a.to_vec(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { Ok(square) }
        })
    }

    /// The quotient and the remainder by a monic divisor.
    pub fn div_rem(&self, mut a: Bivariate<F>, divisor: &[Poly<F>]) -> Result<[Bivariate<F>; 2], Stop> {
        let lower = &divisor[..divisor.len() - 1];
        for top in (lower.len()..a.len()).rev() {
            self.control.check()?;
            let digit = self.reduce_coefficient(std::mem::take(&mut a[top]));
            if !digit.is_zero() {
                for (target, c) in a[top - lower.len()..].iter_mut().zip(lower).filter(|(_, c)| !c.is_zero())
                {
                    target.sub_product(&digit, c, self.k);
                }
            }
            a[top] = digit;
        }
        let quotient = a.split_off(lower.len().min(a.len()));
        Ok([trimmed(quotient), self.reduce(a)])
    }

    /// a·b modulo a monic polynomial.
    pub fn mul_mod(&self, a: &[Poly<F>], b: &[Poly<F>], modulus: &[Poly<F>]) -> Result<Bivariate<F>, Stop> {
        self.div_rem(self.mul(a, b)?, modulus).map(|[_, rest]| rest)
    }

    /// The digits of `a` in a monic base, lowest first, and at most `count` of them.
    pub fn digits(&self, a: &[Poly<F>], base: &[Poly<F>], count: usize) -> Result<Vec<Bivariate<F>>, Stop> {
        if base.len() == 2 && base[0].is_zero() {
            return Ok(a.iter().take(count).map(|c| self.reduce(vec![c.clone()])).collect());
        }
        let (mut rest, mut digits) = (a.to_vec(), Vec::new());
        while !rest.is_empty() && digits.len() < count {
            let digit;
            [rest, digit] = self.div_rem(rest, base)?;
            digits.push(digit);
        }
        Ok(digits)
    }
}
