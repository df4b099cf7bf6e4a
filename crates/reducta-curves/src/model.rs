//! The two monic charts of a curve, and arithmetic with its functions.
//!
//! If f has the leading coefficient c(t) in y, then θ = c·y is integral over k\[t\]. For a large enough
//! weight w, θ/t^w is integral over k\[1/t\].

use std::sync::Arc;

use reducta_algebra::field::{Extension, Field};
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::bivariate::{Bivariate, add, content, scale, unscale};
use crate::local::Prime;
use crate::resultant::inverse;
use crate::ring::Ring;

/// A polynomial in a second variable over one in the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotient<F: Field> {
    /// The coefficients of the powers of the second variable, lowest first.
    pub numerator: Vec<Poly<F>>,
    /// It is not zero.
    pub denominator: Poly<F>,
}

/// A quotient in t and θ, of degree below n in θ, in lowest terms, and with a monic denominator.
pub type Function<F> = Quotient<F>;

impl<F: Field> Quotient<F> {
    pub(crate) fn whole(numerator: Bivariate<F>, k: &F) -> Self {
        Self { numerator, denominator: Poly::one(k) }
    }

    /// The same in lowest terms. The denominator is monic.
    pub(crate) fn cancel(self, k: &F, control: &Control) -> Result<Self, Stop> {
        let common = content(&self.numerator, &self.denominator, k, control)?;
        let common = common.scale(self.denominator.leading().expect("a denominator is not zero"), k);
        Ok(Self {
            numerator: unscale(self.numerator, &common, k),
            denominator: self.denominator.div(&common, k),
        })
    }

    /// The product by t^exponent, which stays in lowest terms.
    pub(crate) fn shift_up(&self, exponent: usize) -> Self {
        let cancelled = self.denominator.valuation().unwrap_or(0).min(exponent);
        let numerator = self.numerator.iter().map(|c| c.shift_up(exponent - cancelled)).collect();
        Self { numerator, denominator: self.denominator.shift_down(cancelled) }
    }
}

pub struct Model<F: Field> {
    pub field: F,
    /// f, scaled so that c is monic.
    pub equation: Bivariate<F>,
    pub weight: usize,
    /// The minimal polynomial of θ.
    pub chart: Arc<Bivariate<F>>,
    pub infinity: Arc<Prime<F>>,
}

impl<F: Field> Model<F> {
    /// `f` has positive degree in y.
    pub fn new(f: &[Poly<F>], k: &F) -> Self {
        let n = f.len() - 1;
        let equation = unscale(f.to_vec(), &Poly::constant(f[n].coefficient(f[n].len() - 1)), k);
        let mut chart = homogenize(&equation[..n], &equation[n], k);
        chart.push(Poly::one(k));
        let weights = chart[..n].iter().enumerate().filter_map(|(i, c)| Some(c.degree()?.div_ceil(n - i)));
        let weight = weights.max().unwrap_or(0);
        let at_infinity = chart.iter().enumerate().map(|(i, c)| reverse(c, weight * (n - i) + 1)).collect();
        let residue_field = Extension::new(k, &Poly::x(k));
        let infinity = Arc::new(Prime { chart: Arc::new(at_infinity), is_infinite: true, residue_field });
        Self { field: k.clone(), equation, weight, chart: Arc::new(chart), infinity }
    }

    /// n.
    pub fn degree(&self) -> usize {
        self.chart.len() - 1
    }

    /// c.
    pub fn leading(&self) -> &Poly<F> {
        &self.equation[self.degree()]
    }

    /// The prime of an irreducible polynomial.
    pub fn prime(&self, p: &Poly<F>) -> Arc<Prime<F>> {
        let residue_field = Extension::new(&self.field, p);
        Arc::new(Prime { chart: self.chart.clone(), is_infinite: false, residue_field })
    }

    /// The function that a polynomial in t and y stands for.
    pub fn function(&self, a: &[Poly<F>], control: &Control) -> Result<Function<F>, Stop> {
        let (k, ring) = (&self.field, Ring::exact(&self.field, control));
        let (mut numerator, mut denominator) = (Vec::new(), Poly::one(k));
        // Horner's rule never holds the quotient by F, whose size is quadratic in the degree.
        for (i, c) in a.iter().enumerate().rev() {
            control.check()?;
            numerator.insert(0, c.mul(&denominator, k));
            [_, numerator] = ring.div_rem(numerator, &self.chart)?;
            if i > 0 {
                denominator = denominator.mul(self.leading(), k);
            }
        }
        Quotient { numerator, denominator }.cancel(k, control)
    }

    /// A quotient in t and θ as one in t and y, in lowest terms if it was.
    pub fn in_y(&self, z: &Quotient<F>, control: &Control) -> Result<Quotient<F>, Stop> {
        let k = &self.field;
        if self.leading().is_one(k) {
            return Ok(z.clone());
        }
        let powers = std::iter::successors(Some(Poly::one(k)), |power| Some(power.mul(self.leading(), k)));
        let numerator = z.numerator.iter().zip(powers).map(|(c, power)| c.mul(&power, k)).collect();
        Quotient { numerator, denominator: z.denominator.clone() }.cancel(k, control)
    }

    /// A quotient in one chart as one in the other.
    pub fn other_chart(&self, z: &Quotient<F>) -> Quotient<F> {
        let lengths = z.numerator.iter().enumerate().map(|(i, c)| c.len() + self.weight * i);
        let len = lengths.fold(z.denominator.len(), usize::max);
        let numerator =
            z.numerator.iter().enumerate().map(|(i, c)| reverse(c, len - self.weight * i)).collect();
        Quotient { numerator, denominator: z.denominator.reverse(len) }
    }

    pub fn add(&self, a: &Function<F>, b: &Function<F>, control: &Control) -> Result<Function<F>, Stop> {
        let k = &self.field;
        let numerator =
            add(scale(&a.numerator, &b.denominator, k), &scale(&b.numerator, &a.denominator, k), k);
        Quotient { numerator, denominator: a.denominator.mul(&b.denominator, k) }.cancel(k, control)
    }

    pub fn mul(&self, a: &Function<F>, b: &Function<F>, control: &Control) -> Result<Function<F>, Stop> {
        let k = &self.field;
        let numerator = Ring::exact(k, control).mul_mod(&a.numerator, &b.numerator, &self.chart)?;
        Quotient { numerator, denominator: a.denominator.mul(&b.denominator, k) }.cancel(k, control)
    }

    /// 1/a, for a ≠ 0.
    pub fn inverse(&self, a: &Function<F>, control: &Control) -> Result<Function<F>, Stop> {
        let k = &self.field;
        let (numerator, denominator) = inverse(&self.chart, &a.numerator, k, control)?;
        Quotient { numerator: scale(&numerator, &a.denominator, k), denominator }.cancel(k, control)
    }
}

/// t^(len − 1)·c(1/t), at no cost for the many coefficients that are zero.
fn reverse<F: Field>(c: &Poly<F>, len: usize) -> Poly<F> {
    c.reverse(c.len()).shift_up(len - c.len())
}

/// c^m·a(θ/c), where `a` has m + 1 coefficients.
pub fn homogenize<F: Field>(a: &[Poly<F>], c: &Poly<F>, k: &F) -> Bivariate<F> {
    let (mut a, mut power) = (a.to_vec(), Poly::one(k));
    for coefficient in a.iter_mut().rev().skip(1) {
        power = power.mul(c, k);
        *coefficient = coefficient.mul(&power, k);
    }
    a
}
