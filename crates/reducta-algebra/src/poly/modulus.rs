//! Arithmetic modulo a fixed polynomial f of degree n.
//!
//! A quotient is the upper part of a product with g = ⌊x^(2n − 1)/f⌋ (Barrett), and the remainder is
//! found modulo x^H − 1 for some H ≥ n. With the spectra of f and g kept, a product modulo f costs six
//! transforms of length 2H, and one with a prepared factor costs three (Shoup 1995).

use std::sync::Arc;

use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use reducta_arith::{Control, Natural, Stop};

use super::{Composer, Field, Poly};
use crate::ntt::{Spectrum, Transform};

/// The most lower terms of an f that is reduced term by term. An untuned estimate, which affects the
/// extensions in `bench/finite_fields.py`.
const SPARSE_TERMS: usize = 6;

/// A polynomial f, prepared for many reductions.
#[derive(Debug)]
pub struct Modulus<F: Field> {
    field: F,
    poly: Poly<F>,
    method: Method<F>,
    /// The length of a factor or a quotient from which the method beats rows.
    threshold: usize,
}

#[derive(Debug)]
enum Method<F: Field> {
    Rows,
    /// With the exponents and coefficients of x^n − f, which are few and in its lower half.
    Sparse(Vec<(usize, F::Element)>),
    /// With g.
    Products(Poly<F>),
    Spectra(Spectra<F>),
}

#[derive(Debug)]
struct Spectra<F: Field> {
    transform: Arc<dyn Transform<F::Element>>,
    /// The lengths that hold a product, and a remainder.
    full: usize,
    half: usize,
    /// Of g, and of −f modulo x^half − 1.
    reciprocal: Spectrum,
    negated: Spectrum,
}

/// A residue b, prepared for many products modulo one f.
#[derive(Debug)]
pub struct Multiplier<F: Field> {
    poly: Poly<F>,
    /// Of b, and of ⌊b·x^(n − 1)/f⌋.
    spectra: Option<[Spectrum; 2]>,
}

impl<F: Field> Multiplier<F> {
    /// b.
    pub fn poly(&self) -> &Poly<F> {
        &self.poly
    }
}

impl<F: Field> Modulus<F> {
    /// Panics if `poly` is zero.
    #[inline(never)]
    pub fn new(poly: &Poly<F>, field: &F) -> Self {
        let n = poly.degree().expect("a modulus is not zero");
        let (poly, threshold) = (poly.monic(field), Poly::crossover(field, [17, 32, 14, 5]));
        let lower = poly.0[..n].iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        let method = if n < threshold || !Poly::has_fast_division(field) {
            Method::Rows
        } else if lower.clone().nth(SPARSE_TERMS).is_none() && lower.clone().all(|(i, _)| 2 * i <= n) {
            Method::Sparse(lower.map(|(i, c)| (i, field.neg(c))).collect())
        } else {
            let reciprocal = poly.reverse(n + 1).inverse_series(n, field).expect("f is monic").reverse(n);
            // Carry-less products beat the transforms that an extension of F_2 would need.
            let is_packed = field.degree() > 1 && field.characteristic() == 2u32;
            let transform = if is_packed { None } else { field.transform(2 * n + 2) };
            transform.map_or(Method::Products(reciprocal.clone()), |transform| {
                let (full, half) = (transform.len_for(2 * n), transform.len_for(n));
                let negated = transform.forward(&fold(poly.neg(field).0, half, field), half);
                let reciprocal = transform.forward(&reciprocal.0, full);
                Method::Spectra(Spectra { transform, full, half, reciprocal, negated })
            })
        };
        Self { field: field.clone(), poly, method, threshold }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// f, made monic.
    pub fn poly(&self) -> &Poly<F> {
        &self.poly
    }

    /// The degree of f.
    pub fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    /// Whether a reduction costs only a few passes over the coefficients.
    pub(crate) fn is_sparse(&self) -> bool {
        matches!(self.method, Method::Sparse(_))
    }

    /// The rough nanoseconds of a product with a [`Multiplier`].
    pub fn cost(&self) -> usize {
        match &self.method {
            Method::Spectra(spectra) => {
                400 + 4 * spectra.full * spectra.transform.doubles()
                    + 4 * self.degree() * (self.field.cost() - 1)
            }
            Method::Rows => 100 + 2 * self.degree().pow(2) * self.field.cost(),
            _ => 400 + self.degree() * (20 + 4 * self.field.cost()),
        }
    }

    /// The rough bytes of a [`Multiplier`].
    pub fn multiplier_bytes(&self) -> usize {
        let doubles = match &self.method {
            Method::Spectra(spectra) => (spectra.full + spectra.half) * spectra.transform.doubles(),
            _ => 0,
        };
        8 * doubles + self.residue_bytes()
    }

    /// The rough bytes of a residue.
    pub(super) fn residue_bytes(&self) -> usize {
        let words =
            (self.field.characteristic().significant_bits() as usize).div_ceil(64) * self.field.degree();
        self.degree() * (size_of::<F::Element>() + if self.field.cost() <= 2 { 0 } else { 8 * words + 16 })
    }

    /// a mod f, for any a.
    pub fn reduce(&self, a: &Poly<F>) -> Poly<F> {
        self.remainder(a.clone())
    }

    #[inline(never)]
    fn remainder(&self, mut a: Poly<F>) -> Poly<F> {
        let (n, field) = (self.degree(), &self.field);
        while a.len() >= n + self.threshold {
            let start = a.len().saturating_sub(2 * n);
            let rest = match &self.method {
                Method::Rows => break,
                Method::Sparse(terms) => {
                    let high = Poly(a.0.split_off(start + n));
                    terms.iter().for_each(|(i, c)| a.add_multiple(&high, c, start + i, field));
                    a.trim();
                    continue;
                }
                Method::Products(reciprocal) => {
                    let quotient = a.shift_down(start + n).mul(reciprocal, field).shift_down(n - 1);
                    let multiple = quotient.mul_low(&self.poly, n, field);
                    a.0.truncate(start + n);
                    field.sub_slice(&mut a.0[start..], &multiple.0);
                    a.0.split_off(start)
                }
                Method::Spectra(spectra) => spectra.remainder(a.0.split_off(start), n, field),
            };
            if start == 0 {
                return Poly::new(rest);
            }
            a.0.extend(rest);
            a.trim();
        }
        a.reduce_by_rows(&self.poly, field);
        a
    }

    /// a·b mod f, for any a and b.
    pub fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.remainder(a.mul(b, &self.field))
    }

    /// Prepares a residue, at about the cost of one product.
    #[inline(never)]
    pub fn multiplier(&self, b: Poly<F>) -> Multiplier<F> {
        let (poly, n) = (self.remainder(b), self.degree());
        let Method::Spectra(Spectra { transform, full, half, reciprocal, .. }) = &self.method else {
            return Multiplier { poly, spectra: None };
        };
        let scaled = transform.inverse(transform.forward(&poly.0, *full).times(reciprocal), n..2 * n - 1);
        let spectra = Some([transform.forward(&poly.0, *half), transform.forward(&scaled, *full)]);
        Multiplier { poly, spectra }
    }

    /// a·b mod f, for a reduced a.
    #[inline(never)]
    pub fn mul_by(&self, a: &Poly<F>, b: &Multiplier<F>) -> Poly<F> {
        match (&self.method, &b.spectra) {
            (Method::Spectra(spectra), Some(factor)) if 4 * a.len().min(b.poly.len()) >= self.threshold => {
                spectra.mul(a, factor, None, self.degree())
            }
            _ => self.mul(a, &b.poly),
        }
    }

    /// a·(b − c) mod f, for a reduced a.
    pub fn mul_by_difference(&self, a: &Poly<F>, b: &Multiplier<F>, c: &Multiplier<F>) -> Poly<F> {
        match (&self.method, &b.spectra) {
            (Method::Spectra(spectra), Some(factor)) => {
                spectra.mul(a, factor, c.spectra.as_ref(), self.degree())
            }
            _ => self.mul(a, &b.poly.sub(&c.poly, &self.field)),
        }
    }

    /// a^exponent mod f, by sliding windows.
    #[inline(never)]
    pub fn pow(&self, a: &Poly<F>, exponent: &Natural, control: &Control) -> Result<Poly<F>, Stop> {
        let (base, mut bits) = (self.reduce(a), exponent.significant_bits());
        let ones = (0..bits).filter(|&bit| exponent.get_bit(bit)).count();
        let window =
            if base.len() <= 2 { 1 } else { (ones.max(1).ilog2() as u64).saturating_sub(2).clamp(1, 5) };
        let mut odd_powers = vec![base];
        if window > 1 {
            let square = self.multiplier(self.mul(&odd_powers[0], &odd_powers[0]));
            for i in 1..1 << (window - 1) {
                odd_powers.push(self.mul_by(&odd_powers[i - 1], &square));
            }
        }
        let prepare =
            |poly| if ones > 3 { self.multiplier(poly) } else { Multiplier { poly, spectra: None } };
        let odd_powers: Vec<_> = odd_powers.into_iter().map(prepare).collect();
        let mut power: Option<Poly<F>> = None;
        while bits > 0 {
            control.check()?;
            let window = (bits.saturating_sub(window)..bits).find(|&bit| exponent.get_bit(bit));
            let end = window.filter(|_| exponent.get_bit(bits - 1)).unwrap_or(bits - 1);
            let digit = (end..bits).rfold(0, |digit, bit| 2 * digit + usize::from(exponent.get_bit(bit)));
            power = Some(match power {
                None => odd_powers[digit / 2].poly.clone(),
                Some(power) => {
                    let square = (end..bits).fold(power, |x, _| self.mul(&x, &x));
                    if digit == 0 { square } else { self.mul_by(&square, &odd_powers[digit / 2]) }
                }
            });
            bits = end;
        }
        Ok(power.unwrap_or_else(|| self.remainder(Poly::one(&self.field))))
    }

    /// outer(inner) mod f.
    pub fn compose(&self, outer: &Poly<F>, inner: &Poly<F>, control: &Control) -> Result<Poly<F>, Stop> {
        Composer::new(self, inner, outer.len(), control)?.apply(outer, control)
    }
}

impl<F: Field> Spectra<F> {
    /// The remainder of more than n and at most 2n coefficients.
    fn remainder(&self, a: Vec<F::Element>, n: usize, field: &F) -> Vec<F::Element> {
        let transform = &*self.transform;
        let quotient = transform
            .inverse(transform.forward(&a[n..], self.full).times(&self.reciprocal), n - 1..a.len() - 1);
        let mut rest = transform.inverse(transform.forward(&quotient, self.half).times(&self.negated), 0..n);
        field.add_slice(&mut rest, &a);
        field.add_slice(&mut rest, a.get(self.half..).unwrap_or_default());
        rest
    }

    fn mul(&self, a: &Poly<F>, b: &[Spectrum; 2], c: Option<&[Spectrum; 2]>, n: usize) -> Poly<F> {
        debug_assert!(a.len() <= n, "the factor is reduced");
        let (transform, spectrum) = (&*self.transform, self.transform.forward(&a.0, self.full));
        let quotient = transform.inverse(spectrum.product(&b[1], c.map(|c| &c[1])), n - 1..2 * n - 2);
        let multiple = transform.forward(&quotient, self.half).times(&self.negated);
        Poly::new(transform.inverse(multiple.plus_product(&spectrum, &b[0], c.map(|c| &c[0])), 0..n))
    }
}

/// The remainder modulo x^len − 1 of at most 2·len coefficients.
fn fold<F: Field>(mut a: Vec<F::Element>, len: usize, field: &F) -> Vec<F::Element> {
    let high = a.split_off(len.min(a.len()));
    field.add_slice(&mut a, &high);
    a
}
