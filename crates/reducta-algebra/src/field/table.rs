//! Small extensions, by tables of logarithms.

use std::fmt;
use std::sync::Arc;

use reducta_arith::limbs::bit_field;
use reducta_arith::prime::prime_divisors;
use reducta_arith::{Integer, Natural, Rational, Simd};

use super::substitution::OverBase;
use super::{Extension, Field, FiniteField, RngCore, WordField};
use crate::binary::BinaryPoly;
use crate::ntt::Transform;
use crate::poly::{Poly, plain};

/// The length of the shorter factor, for each degree of the field, from which substitution pays. An untuned
/// estimate, which affects the extensions in `bench/finite_fields.py`.
const SUBSTITUTION: usize = 4;

/// F_p\[a\]/(m) with few elements. An element is its [index](FiniteField::index).
#[derive(Clone)]
pub struct TableField {
    base: WordField,
    tables: Arc<Tables>,
}

/// With g a generator of the u = q − 1 units.
struct Tables {
    modulus: Poly<WordField>,
    /// The coordinates of each element in turn.
    digits: Vec<u8>,
    units: u32,
    /// log_g, and 2u for zero, so that a product needs no branch.
    log: Vec<u32>,
    /// g^i for i < 2u, and then zeros up to 4u.
    exp: Vec<u16>,
    /// log(1 + g^i) for i < 2u.
    zech: Vec<u32>,
}

impl TableField {
    /// The most elements of such a field.
    pub const MAX_ORDER: u64 = 1 << 16;

    /// The same field, unless it is too large or has degree 1.
    pub fn new(field: &Extension<WordField>) -> Option<Self> {
        let (base, p, degree) = (*field.base(), field.base().prime(), field.degree());
        let order = p.checked_pow(u32::try_from(degree).ok()?).filter(|&q| q <= Self::MAX_ORDER)?;
        let (units, primes) = (order as usize - 1, prime_divisors(order - 1));
        let generates = |g: &Poly<WordField>| {
            primes.iter().all(|r| !field.is_one(&field.pow(g, &Natural::from((order - 1) / r))))
        };
        let generator = (p..order).map(|index| field.element(&index.into())).find(generates)?;

        let (mut log, mut exp) = (vec![2 * units as u32; units + 1], vec![0; 4 * units + 1]);
        let (mut power, mut digits) = (field.one(), vec![0; (units + 1) * degree]);
        for i in 0..units {
            let index = power.coefficients().iter().rev().fold(0, |index, c| index * p + c);
            (log[index as usize], exp[i], exp[i + units]) = (i as u32, index as u16, index as u16);
            let slot = &mut digits[index as usize * degree..];
            slot.iter_mut().zip(power.coefficients()).for_each(|(digit, &c)| *digit = c as u8);
            power = field.mul(&power, &generator);
        }
        let successor = |x: u64| if x % p == p - 1 { x + 1 - p } else { x + 1 };
        let zech = exp[..2 * units].iter().map(|&x| log[successor(x.into()) as usize]).collect();
        let tables = Tables { modulus: field.modulus().clone(), digits, units: units as u32, log, exp, zech };
        Some(Self { base, tables: Arc::new(tables) })
    }

    /// m.
    pub fn modulus(&self) -> &Poly<WordField> {
        &self.tables.modulus
    }

    /// In characteristic 2 an index is a packed polynomial already, so substitution only spaces them out.
    fn mul_packed(&self, a: &[u16], b: &[u16]) -> Vec<u16> {
        let (degree, stride) = (self.degree(), (2 * self.degree() - 1).next_power_of_two());
        let word = |slots: &[u16]| slots.iter().rfold(0, |word, &slot| word << stride | u64::from(slot));
        let [left, right] = [a, b].map(|x| BinaryPoly::new(x.chunks(64 / stride).map(word).collect()));
        let (product, top) = (left.mul(&right, self.base.simd()), self.top());
        let class = |i: usize| {
            let slot = bit_field(product.words(), i * stride, stride);
            (slot & ((1 << degree) - 1)) as u16 ^ self.mul(&((slot >> degree) as u16), &top)
        };
        (0..a.len() + b.len() - 1).map(class).collect()
    }

    /// The generator to the power of the degree.
    fn top(&self) -> u16 {
        self.tables.exp[self.log(self.base.prime() as u16) * self.degree() % self.tables.units as usize]
    }

    #[inline(always)]
    fn digits(&self, a: u16) -> &[u8] {
        &self.tables.digits[usize::from(a) * self.degree()..][..self.degree()]
    }

    #[inline(always)]
    fn log(&self, a: u16) -> usize {
        self.tables.log[usize::from(a)] as usize
    }
}

impl fmt::Debug for TableField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TableField").field("p", &self.base.prime()).field("modulus", &self.modulus()).finish()
    }
}

impl PartialEq for TableField {
    fn eq(&self, other: &Self) -> bool {
        self.base == other.base && self.modulus() == other.modulus()
    }
}

impl Eq for TableField {}

impl Field for TableField {
    type Element = u16;

    fn characteristic(&self) -> Natural {
        self.base.characteristic()
    }

    fn degree(&self) -> usize {
        self.modulus().len() - 1
    }

    fn generator(&self) -> Option<u16> {
        Some(self.base.prime() as u16)
    }

    fn with_simd(&self, simd: Simd) -> Self {
        Self { base: self.base.with_simd(simd), tables: self.tables.clone() }
    }

    fn cost(&self) -> usize {
        2
    }

    #[inline(always)]
    fn one(&self) -> u16 {
        1
    }

    fn from_integer(&self, n: &Integer) -> u16 {
        self.base.from_integer(n) as u16
    }

    fn coordinates(&self, a: &u16) -> Vec<Rational> {
        self.digits(*a).iter().map(|&digit| Rational::from(digit)).collect()
    }

    fn random(&self, rng: &mut dyn RngCore) -> u16 {
        (rng.next_u64() % (u64::from(self.tables.units) + 1)) as u16
    }

    #[inline(always)]
    fn add(&self, a: &u16, b: &u16) -> u16 {
        if self.base.prime() == 2 || *a == 0 || *b == 0 {
            return a ^ b;
        }
        let (tables, log) = (&*self.tables, self.log(*a));
        tables.exp[log + tables.zech[self.log(*b) + tables.units as usize - log] as usize]
    }

    #[inline(always)]
    fn sub(&self, a: &u16, b: &u16) -> u16 {
        self.add(a, &self.neg(b))
    }

    #[inline(always)]
    fn neg(&self, a: &u16) -> u16 {
        if self.base.prime() == 2 {
            *a
        } else {
            self.tables.exp[self.log(*a) + self.tables.units as usize / 2]
        }
    }

    #[inline(always)]
    fn mul(&self, a: &u16, b: &u16) -> u16 {
        self.tables.exp[self.log(*a) + self.log(*b)]
    }

    #[inline]
    fn inv(&self, a: &u16) -> Option<u16> {
        (*a != 0).then(|| self.tables.exp[self.tables.units as usize - self.log(*a)])
    }

    fn add_multiple(&self, target: &mut [u16], source: &[u16], factor: &u16) {
        let Tables { log, exp, .. } = &*self.tables;
        let multiples = source.iter().map(|&s| exp[self.log(*factor) + log[usize::from(s)] as usize]);
        if self.base.prime() == 2 {
            target.iter_mut().zip(multiples).for_each(|(t, multiple)| *t ^= multiple);
        } else {
            target.iter_mut().zip(multiples).for_each(|(t, multiple)| *t = self.add(t, &multiple));
        }
    }

    fn mul_poly(&self, a: &[u16], b: &[u16]) -> Vec<u16> {
        let short = a.len().min(b.len());
        if self.base.prime() == 2 && short > 6 {
            self.mul_packed(a, b)
        } else if short < SUBSTITUTION * (self.degree() + 2) {
            plain::schoolbook(self, a, b)
        } else {
            self.mul_by_substitution(a, b)
        }
    }

    fn transform(&self, terms: usize) -> Option<Arc<dyn Transform<u16>>> {
        self.substitution(terms)
    }
}

impl OverBase for TableField {
    type Base = WordField;

    fn over(&self) -> (&WordField, usize) {
        (&self.base, self.degree())
    }

    #[inline(always)]
    fn spread(&self, element: &u16, slot: &mut [u64]) {
        slot.iter_mut().zip(self.digits(*element)).for_each(|(c, &digit)| *c = digit.into());
    }

    fn gather(&self, flat: &[u64], stride: usize) -> Vec<u16> {
        let (p, degree) = (self.base.prime(), self.degree());
        let index = |digits: &[u64]| digits.iter().rfold(0, |index, digit| index * p + digit) as u16;
        let top = self.top();
        let class = |slot: &[u64]| {
            self.add(&index(&slot[..degree]), &self.mul(&index(&slot[degree..2 * degree - 1]), &top))
        };
        flat.chunks(stride).map(class).collect()
    }
}

impl FiniteField for TableField {
    fn order(&self) -> Natural {
        Natural::from(self.tables.units + 1)
    }

    fn element(&self, index: &Natural) -> u16 {
        u16::try_from(&(index % self.order())).unwrap_or_default()
    }

    fn index(&self, a: &u16) -> Natural {
        Natural::from(*a)
    }
}
