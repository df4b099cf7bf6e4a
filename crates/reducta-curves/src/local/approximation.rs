//! A place's factor of F to any precision, and with it the values and residues of polynomials there.
//!
//! This is single-factor lifting (Guàrdia, Nart and Pauli 2012). If F = a₀ + a₁·φ + …, then φ + a₀/a₁ has
//! twice the gain of φ, which is its value at the place less its value in the type. The whole costs a
//! few divisions of F by φ at the last precision.

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use super::cluster::Branch;
use super::valuation::{Level, Valuation};
use super::{Prime, Relative};
use crate::bivariate::{Bivariate, add, neg, unscale};
use crate::ring::Ring;

pub struct Approximation<'a, F: Field> {
    valuation: Valuation<'a, F>,
    top: &'a Level<F>,
    key: Bivariate<F>,
    /// A lower bound on the gain of the key.
    gain: i64,
    inverse: Option<Inverse<F>>,
}

/// numerator·a₁ = p^exponent·(1 + ε) modulo the key, where the value of ε is at least the previous gain.
struct Inverse<F: Field> {
    numerator: Bivariate<F>,
    exponent: i64,
}

/// Hensel's lemma: F's factor modulo p^precision, from a monic one modulo p that is coprime to its cofactor.
pub fn lift_factor<F: Field>(
    prime: &Prime<F>,
    key: Bivariate<F>,
    precision: i64,
    control: &Control,
) -> Result<Bivariate<F>, Stop> {
    let branch = Branch { levels: vec![Level::root(prime, Poly::new(key.clone()))], key };
    Approximation::new(prime, &branch, control).factor(precision)
}

impl<'a, F: Field> Approximation<'a, F> {
    pub(super) fn new(prime: &'a Prime<F>, branch: &'a Branch<F>, control: &'a Control) -> Self {
        let valuation = Valuation { prime, levels: &branch.levels, control };
        Self { valuation, top: branch.top(), key: branch.key.clone(), gain: 1, inverse: None }
    }

    /// A monic polynomial of the place's local degree, with at least this value there.
    pub fn factor(mut self, value: i64) -> Result<Bivariate<F>, Stop> {
        self.raise(value)?;
        Ok(self.key)
    }

    /// The value of a polynomial that is not a zero divisor modulo F.
    pub fn value(&mut self, a: &[Poly<F>]) -> Result<i64, Stop> {
        let prime = self.valuation.prime;
        let content = a.iter().filter_map(|c| prime.valuation(c)).min().unwrap_or(0);
        let a = unscale(a.to_vec(), &prime.power(content), prime.field());
        let mut bound = self.top.next_key_value() + self.gain;
        loop {
            let rest = self.remainder(&a, bound)?;
            match self.valuation.value(&rest)? {
                Some(value) if value < bound => return Ok(value + content * self.valuation.ramification()),
                _ => bound *= 2,
            }
        }
    }

    /// The residue of a/d, unless it has a pole.
    pub fn residue(&mut self, a: &[Poly<F>], d: &Poly<F>) -> Result<Option<Relative<F>>, Stop> {
        let order = self.valuation.prime.valuation(d).expect("a denominator is not zero");
        let value = order * self.valuation.ramification();
        let rest = self.remainder(a, value + 1)?;
        if self.valuation.value(&rest)?.is_some_and(|found| found < value) {
            return Ok(None);
        }
        let below = self.valuation.residue(std::slice::from_ref(d), value)?;
        Ok(Some(self.top.div(&self.valuation.residue(&rest, value)?, &below)))
    }

    /// A polynomial of lower degree than the key, whose difference from `a` has at least this value.
    fn remainder(&mut self, a: &[Poly<F>], value: i64) -> Result<Bivariate<F>, Stop> {
        self.raise(value)?;
        let ring = self.ring(value, 0);
        ring.div_rem(a.to_vec(), &ring.reduce(self.key.clone())?).map(|[_, rest]| rest)
    }

    /// Arithmetic whose errors have at least this value after a division by p^spare.
    fn ring(&self, value: i64, spare: i64) -> Ring<'a, F> {
        let e = self.valuation.ramification();
        self.valuation.prime.ring((value + e - 1) / e + spare, self.valuation.control)
    }

    fn raise(&mut self, value: i64) -> Result<(), Stop> {
        let (prime, base) = (self.valuation.prime, self.top.next_key_value());
        let k = prime.field();
        while base + self.gain < value {
            let mut inverse = self.inverse.take().map_or_else(|| self.first_inverse(), Ok)?;
            // Halving from the top keeps the last step from overshooting.
            let mut gain = value - base;
            while gain > 2 * self.gain {
                gain = (gain + 1) / 2;
            }
            let ring = self.ring(base + gain, inverse.exponent + i64::from(self.valuation.levels.len() > 1));
            let [quotient, constant] = ring.div_rem(prime.chart.to_vec(), &self.key)?;
            let scale = prime.power(inverse.exponent);
            let times = |inverse: &Inverse<F>, a: &[Poly<F>]| ring.mul_mod(&inverse.numerator, a, &self.key);
            if self.gain > 1 {
                let [_, linear] = ring.div_rem(quotient, &self.key)?;
                let error = add(neg(&times(&inverse, &linear)?, k), std::slice::from_ref(&scale), k);
                let correction = unscale(times(&inverse, &error)?, &scale, k);
                inverse.numerator = add(inverse.numerator, &correction, k);
            }
            let key = add(unscale(times(&inverse, &constant)?, &scale, k), &self.key, k);
            self.key = self.ring(base + gain, 0).reduce(key)?;
            (self.gain, self.inverse) = (gain, Some(inverse));
        }
        Ok(())
    }

    /// The exponent makes the numerator's value at least that of the key, so that it is a polynomial.
    fn first_inverse(&self) -> Result<Inverse<F>, Stop> {
        let Valuation { prime, control, .. } = self.valuation;
        let mut precision = 1 + self.top.next_key_value() / self.valuation.ramification();
        let e = self.valuation.ramification();
        let (linear, value) = loop {
            let mut digits = prime.ring(precision, control).digits(&prime.chart, &self.key, 2)?;
            let linear = digits.swap_remove(1);
            match self.valuation.value(&linear)? {
                Some(value) if value < precision * e => break (linear, value),
                _ => precision *= 2,
            }
        };
        let exponent = (value + self.top.next_key_value() + e - 1) / e;
        let unit = self.valuation.residue(&[prime.power(exponent)], exponent * e)?;
        let residue = self.top.div(&unit, &self.valuation.residue(&linear, value)?);
        Ok(Inverse { numerator: self.valuation.lift(residue, exponent * e - value)?, exponent })
    }
}
