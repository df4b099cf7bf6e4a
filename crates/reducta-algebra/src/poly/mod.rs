//! Polynomials in one variable over any [`Field`], which each operation takes as its last operand.
//!
//! The larger operations are `#[inline(never)]`. A crate then calls the copy that a crate below it has
//! compiled for the same field, and does not compile another.

pub(crate) mod coefficients;
mod composer;
mod divide;
mod fraction;
mod gcd;
mod half_gcd;
pub mod integer;
pub(crate) mod matrix;
mod modulus;
pub(crate) mod plain;
pub(crate) mod transformed;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rand::RngCore;

pub(crate) use coefficients::Field;
pub use composer::Composer;
pub use fraction::Fraction;
pub use modulus::{Modulus, Multiplier};

/// The most coefficients of a factor whose product is added row by row, with no allocation. An untuned
/// estimate, which affects `bench/polylattice.py` and `bench/curves.py`.
const ROWS: usize = 4;

/// A dense polynomial, lowest coefficient first, with no zero at the end.
///
/// Polynomials are ordered by degree, and then by their coefficients from the highest down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poly<F: Field>(Vec<F::Element>);

#[allow(clippy::len_without_is_empty, reason = "the empty polynomial is tested by `is_zero`")]
impl<F: Field> Poly<F> {
    /// The polynomial with these coefficients, lowest first.
    pub fn new(coefficients: Vec<F::Element>) -> Self {
        let mut poly = Self(coefficients);
        poly.trim();
        poly
    }

    /// 0.
    pub const fn zero() -> Self {
        Self(Vec::new())
    }

    /// 1.
    pub fn one(field: &F) -> Self {
        Self(vec![field.one()])
    }

    /// The variable.
    pub fn x(field: &F) -> Self {
        Self::monomial(field.one(), 1)
    }

    /// c.
    pub fn constant(c: F::Element) -> Self {
        Self::monomial(c, 0)
    }

    /// c·x^degree.
    pub fn monomial(c: F::Element, degree: usize) -> Self {
        let mut coefficients = vec![F::Element::default(); degree + 1];
        coefficients[degree] = c;
        Self::new(coefficients)
    }

    /// The image of a polynomial with small integer coefficients, lowest first.
    pub fn from_i64s(coefficients: &[i64], field: &F) -> Self {
        coefficients.iter().map(|&c| field.from_i64(c)).collect()
    }

    /// A random polynomial of degree below `len`.
    pub fn random(len: usize, rng: &mut dyn RngCore, field: &F) -> Self {
        (0..len).map(|_| field.random(rng)).collect()
    }

    /// The coefficients, lowest first.
    pub fn coefficients(&self) -> &[F::Element] {
        &self.0
    }

    /// The coefficients, lowest first.
    pub fn into_coefficients(self) -> Vec<F::Element> {
        self.0
    }

    /// The coefficient of x^i, for any i.
    pub fn coefficient(&self, i: usize) -> F::Element {
        self.0.get(i).cloned().unwrap_or_default()
    }

    /// The leading coefficient, unless this is zero.
    pub fn leading(&self) -> Option<&F::Element> {
        self.0.last()
    }

    /// The degree plus 1, and 0 for zero.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The degree, unless this is zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The exponent of the lowest term, unless this is zero.
    pub fn valuation(&self) -> Option<usize> {
        let zero = F::Element::default();
        self.0.iter().position(|c| *c != zero)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether this is 1.
    pub fn is_one(&self, field: &F) -> bool {
        self.len() == 1 && field.is_one(&self.0[0])
    }

    /// Changes the coefficients in place, after padding them to at least `len`.
    pub fn edit(&mut self, len: usize, change: impl FnOnce(&mut [F::Element])) {
        if self.len() < len {
            self.0.resize(len, F::Element::default());
        }
        change(&mut self.0);
        self.trim();
    }

    fn trim(&mut self) {
        let zero = F::Element::default();
        self.0.truncate(self.0.iter().rposition(|c| *c != zero).map_or(0, |last| last + 1));
    }

    /// self·x^count.
    #[must_use]
    #[inline(never)]
    pub fn shift_up(&self, count: usize) -> Self {
        if self.is_zero() {
            return Self::zero();
        }
        Self(std::iter::repeat_n(F::Element::default(), count).chain(self.0.iter().cloned()).collect())
    }

    /// The quotient by x^count.
    #[must_use]
    pub fn shift_down(&self, count: usize) -> Self {
        Self(self.0.get(count..).unwrap_or_default().to_vec())
    }

    /// The remainder modulo x^len.
    #[must_use]
    pub fn truncate(&self, len: usize) -> Self {
        Self::new(self.0[..len.min(self.len())].to_vec())
    }

    /// The first `len` coefficients in the opposite order: x^(len − 1)·self(1/x) if that is all of them.
    #[must_use]
    #[inline(never)]
    pub fn reverse(&self, len: usize) -> Self {
        (0..len).rev().map(|i| self.coefficient(i)).collect()
    }

    /// self += other.
    #[inline(never)]
    pub fn add_assign(&mut self, other: &Self, field: &F) {
        self.edit(other.len(), |target| field.add_slice(target, &other.0));
    }

    /// self −= other.
    #[inline(never)]
    pub fn sub_assign(&mut self, other: &Self, field: &F) {
        self.edit(other.len(), |target| field.sub_slice(target, &other.0));
    }

    /// self += factor·x^shift·other.
    #[inline(never)]
    pub fn add_multiple(&mut self, other: &Self, factor: &F::Element, shift: usize, field: &F) {
        if !other.is_zero() && !field.is_zero(factor) {
            self.edit(other.len() + shift, |target| {
                field.add_multiple(&mut target[shift..], &other.0, factor)
            });
        }
    }

    /// self += a·b.
    #[inline(never)]
    pub fn add_product(&mut self, a: &Self, b: &Self, field: &F) {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if short.len() <= ROWS && field.cost() <= 2 {
            short.0.iter().enumerate().for_each(|(i, c)| self.add_multiple(long, c, i, field));
        } else {
            self.add_assign(&a.mul(b, field), field);
        }
    }

    /// self −= a·b.
    #[inline(never)]
    pub fn sub_product(&mut self, a: &Self, b: &Self, field: &F) {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if short.len() <= ROWS && field.cost() <= 2 {
            short.0.iter().enumerate().for_each(|(i, c)| self.add_multiple(long, &field.neg(c), i, field));
        } else {
            self.sub_assign(&a.mul(b, field), field);
        }
    }

    /// self + other.
    #[must_use]
    #[inline(never)]
    pub fn add(&self, other: &Self, field: &F) -> Self {
        let mut sum = self.clone();
        sum.add_assign(other, field);
        sum
    }

    /// self − other.
    #[must_use]
    #[inline(never)]
    pub fn sub(&self, other: &Self, field: &F) -> Self {
        let mut difference = self.clone();
        difference.sub_assign(other, field);
        difference
    }

    /// −self.
    #[must_use]
    pub fn neg(&self, field: &F) -> Self {
        Self::zero().sub(self, field)
    }

    /// factor·self.
    #[must_use]
    #[inline(never)]
    pub fn scale(&self, factor: &F::Element, field: &F) -> Self {
        let mut multiple = self.clone();
        multiple.edit(0, |target| field.scale_slice(target, factor));
        multiple
    }

    /// self over its leading coefficient, and zero for zero.
    #[must_use]
    #[inline(never)]
    pub fn monic(&self, field: &F) -> Self {
        match self.leading().filter(|c| !field.is_one(c)).and_then(|c| field.inv(c)) {
            Some(inverse) => self.scale(&inverse, field),
            None => self.clone(),
        }
    }

    /// self·other.
    #[must_use]
    pub fn mul(&self, other: &Self, field: &F) -> Self {
        Self::new(field.mul_poly(&self.0, &other.0))
    }

    /// self·other modulo x^len.
    #[must_use]
    #[inline(never)]
    pub fn mul_low(&self, other: &Self, len: usize, field: &F) -> Self {
        let mut product = field.mul_poly(&self.0[..len.min(self.len())], &other.0[..len.min(other.len())]);
        product.truncate(len);
        Self::new(product)
    }

    /// self^exponent, with 0^0 = 1.
    #[must_use]
    #[inline(never)]
    pub fn pow(&self, exponent: u64, field: &F) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::one(field) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.mul(&power, field);
            if exponent >> bit & 1 == 1 { square.mul(self, field) } else { square }
        })
    }

    /// The product of `factors`, along a balanced tree.
    #[inline(never)]
    pub fn product(factors: &[Self], field: &F) -> Self {
        match factors {
            [] => Self::one(field),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                Self::product(left, field).mul(&Self::product(right, field), field)
            }
        }
    }

    /// The derivative.
    #[must_use]
    #[inline(never)]
    pub fn derivative(&self, field: &F) -> Self {
        self.0.iter().zip(0..).skip(1).map(|(c, i)| field.mul(c, &field.from_i64(i))).collect()
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &F::Element, field: &F) -> F::Element {
        self.0.iter().rev().fold(field.zero(), |value, c| field.add(&field.mul(&value, point), c))
    }

    /// self(inner), by joining neighbouring pieces with repeated squares of `inner`.
    #[must_use]
    #[inline(never)]
    pub fn compose(&self, inner: &Self, field: &F) -> Self {
        let mut pieces: Vec<_> = self.0.iter().cloned().map(Self::constant).collect();
        let mut power = inner.clone();
        while pieces.len() > 1 {
            let join = |pair: &[Self]| match pair {
                [low, high] => high.mul(&power, field).add(low, field),
                _ => pair[0].clone(),
            };
            pieces = pieces.chunks(2).map(join).collect();
            if pieces.len() > 1 {
                power = power.mul(&power, field);
            }
        }
        pieces.pop().unwrap_or_default()
    }
}

impl<F: Field> Default for Poly<F> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<F: Field> FromIterator<F::Element> for Poly<F> {
    fn from_iter<I: IntoIterator<Item = F::Element>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().collect())
    }
}

impl<F: Field> Hash for Poly<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<F: Field> Ord for Poly<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.len().cmp(&other.len()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl<F: Field> PartialOrd for Poly<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
