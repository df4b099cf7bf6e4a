//! Products and divisions of polynomials in a second variable, over k\[t\] or a quotient of it.
//!
//! A dense product is one product over k, by Kronecker substitution, and a long division is halved until
//! it consists of such products. So for degree n both cost about n products in k\[t\], and not n².

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::One;
use reducta_algebra::field::Field;
use reducta_algebra::poly::{Modulus, Poly};
use reducta_arith::{Control, Integer, Rational, Stop, denominators};

use crate::bivariate::{Bivariate, trimmed};

/// Up to this many digits of a quotient, or terms of a divisor, a division goes digit by digit.
const SHORT_DIVISION: usize = 6;
/// The length of a packed factor times the cost of the field, so that a product can be stopped soon.
const PACKED_WORK: usize = 1 << 21;

enum Reduction<F: Field> {
    Exact,
    Truncation(usize),
    Remainder(Modulus<F>),
    /// Over Q, by a multiple of the modulus with integer coefficients.
    FractionFree(Vec<Integer>),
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
            _ if k.characteristic() == 0u32 => Reduction::FractionFree(clear_denominators(modulus, k).0),
            _ => Reduction::Remainder(Modulus::new(modulus, k)),
        };
        Self { k, reduction, control }
    }

    pub fn reduce_coefficient(&self, c: Poly<F>) -> Result<Poly<F>, Stop> {
        Ok(match &self.reduction {
            Reduction::Truncation(len) if c.len() > *len => c.truncate(*len),
            Reduction::Remainder(modulus) if c.len() > modulus.degree() => {
                self.control.check()?;
                modulus.reduce(&c)
            }
            Reduction::FractionFree(modulus) if c.len() >= modulus.len() => {
                let rest = remainder(clear_denominators(&c, self.k), modulus, self.control)?;
                rest.iter().map(|c| self.k.from_rational(c).expect("the field is Q")).collect()
            }
            _ => c,
        })
    }

    pub fn reduce(&self, mut a: Bivariate<F>) -> Result<Bivariate<F>, Stop> {
        for c in &mut a {
            *c = self.reduce_coefficient(std::mem::take(c))?;
        }
        Ok(trimmed(a))
    }

    pub fn mul(&self, a: &[Poly<F>], b: &[Poly<F>]) -> Result<Bivariate<F>, Stop> {
        let mut product = vec![Poly::zero(); (a.len() + b.len()).saturating_sub(1)];
        self.add_product(&mut product, a, b)?;
        self.reduce(product)
    }

    /// sum += a·b, with no reduction.
    fn add_product(&self, sum: &mut [Poly<F>], a: &[Poly<F>], b: &[Poly<F>]) -> Result<(), Stop> {
        let [left, right] = [a, b].map(Size::of);
        let stride = (left.longest + right.longest).saturating_sub(1).max(1);
        let block = PACKED_WORK / self.k.cost() / stride;
        let by_terms = left.terms * right.total + right.terms * left.total;
        if block < SHORT_DIVISION || by_terms <= 2 * (a.len() + b.len()) * stride {
            for (i, left) in a.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                self.control.check()?;
                for (sum, right) in sum[i..].iter_mut().zip(b).filter(|(_, c)| !c.is_zero()) {
                    sum.add_product(left, right, self.k);
                }
            }
            return Ok(());
        }
        for (i, left) in a.chunks(block).enumerate() {
            let left = pack(left, stride);
            for (j, right) in b.chunks(block).enumerate() {
                self.control.check()?;
                let product = left.mul(&pack(right, stride), self.k);
                for (sum, part) in
                    sum[(i + j) * block..].iter_mut().zip(product.coefficients().chunks(stride))
                {
                    sum.edit(part.len(), |sum| self.k.add_slice(sum, part));
                }
            }
        }
        Ok(())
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
        let degree = divisor.len() - 1;
        if a.len() > degree {
            let tail: Vec<_> = divisor[..degree].iter().map(|c| c.neg(self.k)).collect();
            self.divide(&mut a, &tail)?;
        }
        let quotient = a.split_off(degree.min(a.len()));
        Ok([trimmed(quotient), self.reduce(a)?])
    }

    /// Divides by θ^m − `tail`, where that has m coefficients. The remainder is left in the first m places,
    /// and the quotient in the others.
    fn divide(&self, a: &mut [Poly<F>], tail: &[Poly<F>]) -> Result<(), Stop> {
        let (degree, digits) = (tail.len(), a.len() - tail.len());
        if digits.min(Size::of(tail).terms) <= SHORT_DIVISION {
            for top in (degree..a.len()).rev() {
                let (rest, [digit, ..]) = a.split_at_mut(top) else { continue };
                *digit = self.reduce_coefficient(std::mem::take(digit))?;
                self.add_product(&mut rest[top - degree..], std::slice::from_ref(digit), tail)?;
            }
            Ok(())
        } else if digits < degree {
            // The quotient depends on no more leading coefficients than it has.
            let unused = degree - digits;
            self.divide(&mut a[unused..], &tail[unused..])?;
            let (rest, quotient) = a.split_at_mut(degree);
            self.add_product(rest, quotient, &tail[..unused])
        } else {
            self.divide(&mut a[digits / 2..], tail)?;
            self.divide(&mut a[..degree + digits / 2], tail)
        }
    }

    /// a·b modulo a monic polynomial.
    pub fn mul_mod(&self, a: &[Poly<F>], b: &[Poly<F>], modulus: &[Poly<F>]) -> Result<Bivariate<F>, Stop> {
        self.div_rem(self.mul(a, b)?, modulus).map(|[_, rest]| rest)
    }

    /// The digits of `a` in a monic base, lowest first, and at most `count` of them.
    pub fn digits(&self, a: &[Poly<F>], base: &[Poly<F>], count: usize) -> Result<Vec<Bivariate<F>>, Stop> {
        if base.len() == 2 && base[0].is_zero() {
            return a.iter().take(count).map(|c| self.reduce(vec![c.clone()])).collect();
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

/// How many coefficients are not zero, and the greatest and the sum of their lengths.
struct Size {
    terms: usize,
    longest: usize,
    total: usize,
}

impl Size {
    fn of<F: Field>(a: &[Poly<F>]) -> Self {
        let mut size = Self { terms: 0, longest: 0, total: 0 };
        for len in a.iter().map(Poly::len).filter(|&len| len > 0) {
            size = Self { terms: size.terms + 1, longest: size.longest.max(len), total: size.total + len };
        }
        size
    }
}

/// The value at θ = t^stride.
fn pack<F: Field>(a: &[Poly<F>], stride: usize) -> Poly<F> {
    let mut packed = Vec::with_capacity(a.len() * stride);
    for (i, c) in a.iter().enumerate() {
        packed.resize(i * stride, F::Element::default());
        packed.extend_from_slice(c.coefficients());
    }
    Poly::new(packed)
}

/// A polynomial over Q as integers over their common denominator.
fn clear_denominators<F: Field>(a: &Poly<F>, k: &F) -> (Vec<Integer>, Integer) {
    let rationals: Vec<_> = a.coefficients().iter().flat_map(|c| k.coordinates(c)).collect();
    let (integers, denominator) = denominators::clear_denominators(&rationals);
    (integers, denominator.into())
}

/// Division over Q would spend nearly all its time on cancelling fractions. This keeps one denominator,
/// which grows only as far as each digit of the quotient needs.
fn remainder(
    (mut rest, denominator): (Vec<Integer>, Integer),
    modulus: &[Integer],
    control: &Control,
) -> Result<Vec<Rational>, Stop> {
    let (leading, lower) = modulus.split_last().expect("a modulus is not zero");
    let mut scale = Integer::ONE;
    for start in (0..rest.len() - lower.len()).rev() {
        control.check()?;
        // A coefficient is scaled only once the division reaches it.
        rest[start] *= &scale;
        let Some(top) = rest.pop().filter(|top| *top != 0) else { continue };
        let common = Integer::from(top.unsigned_abs_ref().gcd(leading.unsigned_abs_ref()));
        let (digit, factor) = (top.div_exact(&common), leading.div_exact(&common));
        for (target, c) in rest[start..].iter_mut().zip(lower) {
            *target *= &factor;
            *target -= &digit * c;
        }
        scale *= factor;
    }
    scale *= denominator;
    rest.into_iter().map(|c| control.check().map(|()| Rational::from_integers(c, scale.clone()))).collect()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;
    use reducta_algebra::field::{Rationals, WordField};

    use super::*;
    use crate::bivariate::add;

    /// Products are checked by substitution, and divisions by products.
    fn check<F: Field>(k: &F, shapes: &[[usize; 3]]) {
        let (mut rng, control) = (ChaCha8Rng::seed_from_u64(1), Control::new());
        let third = k.inv(&k.from_i64(3)).unwrap();
        for &[m, n, len] in shapes {
            let mut random = |count: usize| -> Bivariate<F> {
                (0..count).map(|i| Poly::random(len - i % 3, &mut rng, k).scale(&third, k)).collect()
            };
            let (a, rest, mut b) = (trimmed(random(m)), random(n), random(n));
            b.push(Poly::one(k));
            let modulus = Poly::from_i64s(&[1, 0, -2, 5], k).monic(k).pow(2, k);
            let (exact, ring) = (Ring::exact(k, &control), Ring::modulo(&modulus, k, &control));
            let product = exact.mul(&a, &b).unwrap();
            let value = |a: &[Poly<F>]| a.iter().rev().fold(Poly::zero(), |sum, c| sum.shift_up(1).add(c, k));
            assert_eq!(value(&product), value(&a).mul(&value(&b), k));
            let (whole, parts) = (add(product, &rest, k), [a, trimmed(rest)]);
            assert_eq!(exact.div_rem(whole.clone(), &b).unwrap(), parts);
            let reduced = parts.map(|part| trimmed(part.iter().map(|c| c.rem(&modulus, k)).collect()));
            assert_eq!(ring.div_rem(whole, &b).unwrap(), reduced);
        }
    }

    #[test]
    fn multiplies_and_divides_in_every_shape() {
        let shapes = [[0, 2, 4], [3, 0, 9], [2, 3, 9], [9, 9, 2], [40, 8, 5], [8, 31, 7], [17, 17, 8]];
        check(&WordField::new(2), &shapes);
        check(&WordField::new(10007), &shapes);
        check(&Rationals, &shapes);
    }

    #[test]
    fn multiplies_in_blocks() {
        let (k, control) = (WordField::new(10007), Control::new());
        let (mut rng, len) = (ChaCha8Rng::seed_from_u64(2), PACKED_WORK / k.cost() / 16);
        let [a, b] = [9, 10].map(|n| Vec::from_iter((0..n).map(|_| Poly::random(len, &mut rng, &k))));
        let product = Ring::exact(&k, &control).mul(&a, &b).unwrap();
        let value = |a: &[Poly<WordField>]| Poly::from_iter(a.iter().map(|c| c.evaluate(&5, &k)));
        assert_eq!(value(&product), value(&a).mul(&value(&b), &k));
    }
}
