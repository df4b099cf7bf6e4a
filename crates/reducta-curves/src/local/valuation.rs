//! Inductive valuations on k\[t\]\[θ\] (MacLane 1936), the types of the Montes algorithm.
//!
//! Level i has a key polynomial φ and coprime integers e and γ. Its valuation is
//! v_i(Σ a_j·φ^j) = min(e·v_{i−1}(a_j) + j·γ), which takes all integer values. Level 0 has φ = θ, e = 1
//! and γ = 0, over the valuation of the prime.
//!
//! With π_{−1} = p and l·γ + l'·e = 1, the element π_i = φ^l·π_{i−1}^l' has value 1, and
//! Y = φ^e/π_{i−1}^γ has value 0. So φ^j·π_{i−1}^u = π_i^(j·γ + u·e)·Y^(j·l' − u·l). The level's residual
//! polynomial ψ is the minimal polynomial of Y at the places that the type describes.

use std::sync::Arc;

use reducta_algebra::field::{Extension, Field};
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use super::tower::Tower;
use super::{Prime, Relative};
use crate::bivariate::{Bivariate, add};
use crate::ring::Ring;

pub struct Level<F: Field> {
    /// φ.
    pub key: Bivariate<F>,
    /// e.
    pub ramification: i64,
    /// γ.
    pub key_value: i64,
    /// The residue field of the levels below.
    pub tower: Arc<Tower<F>>,
    /// ψ, monic and irreducible over that field.
    pub residual: Relative<F>,
}

impl<F: Field> Level<F> {
    /// Level 0, for a monic factor of F modulo p.
    pub fn root(prime: &Prime<F>, residual: Relative<F>) -> Arc<Self> {
        let key = vec![Poly::zero(), Poly::one(prime.field())];
        let tower = Arc::new(Tower::trivial(&prime.residue_field));
        Arc::new(Self { key, ramification: 1, key_value: 0, tower, residual })
    }

    pub fn field(&self) -> &Extension<F> {
        &self.tower.field
    }

    /// The degree of the next key over that of this one.
    pub fn radix(&self) -> usize {
        self.ramification as usize * (self.residual.len() - 1)
    }

    /// The value of the next key at this level.
    pub fn next_key_value(&self) -> i64 {
        self.radix() as i64 * self.key_value
    }

    /// The j in 0..e, the u and the m with φ^j·π_{i−1}^u = π_i^value·Y^m.
    fn monomial(&self, value: i64) -> (usize, i64, i64) {
        let (e, gamma) = (self.ramification, self.key_value);
        let l = (0..e).find(|l| (l * gamma - 1) % e == 0).expect("e and γ are coprime");
        let j = (value * l).rem_euclid(e);
        let u = (value - j * gamma) / e;
        (j as usize, u, j * ((1 - l * gamma) / e) - u * l)
    }

    /// a·b modulo ψ.
    pub fn mul(&self, a: &Relative<F>, b: &Relative<F>) -> Relative<F> {
        a.mul(b, self.field()).rem(&self.residual, self.field())
    }

    /// a/b modulo ψ, for b coprime to ψ.
    pub fn div(&self, a: &Relative<F>, b: &Relative<F>) -> Relative<F> {
        self.mul(a, &b.inverse_mod(&self.residual, self.field()).expect("b is coprime to ψ"))
    }

    /// a·Y^exponent modulo ψ.
    fn twist(&self, mut a: Relative<F>, exponent: i64) -> Relative<F> {
        if exponent == 0 || a.is_zero() {
            return a;
        }
        let y = Poly::x(self.field()).rem(&self.residual, self.field());
        let mut square = if exponent < 0 { self.div(&Poly::one(self.field()), &y) } else { y };
        for bit in 0..=exponent.unsigned_abs().ilog2() {
            if bit > 0 {
                square = self.mul(&square, &square);
            }
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                a = self.mul(&a, &square);
            }
        }
        a
    }
}

/// The valuation of the last of some levels. It agrees with that of every place of the type on polynomials
/// that have no factor of the type, such as those of lower degree than the next key.
pub struct Valuation<'a, F: Field> {
    pub prime: &'a Prime<F>,
    pub levels: &'a [Arc<Level<F>>],
    pub control: &'a Control,
}

impl<'a, F: Field> Valuation<'a, F> {
    /// The value of p.
    pub fn ramification(&self) -> i64 {
        self.levels.iter().map(|level| level.ramification).product()
    }

    fn split(&self) -> Option<(&'a Level<F>, Self)> {
        self.levels.split_last().map(|(top, levels)| (&**top, Self { levels, ..*self }))
    }

    fn ring(&self) -> Ring<'a, F> {
        Ring::exact(self.prime.field(), self.control)
    }

    /// The value of `a`, unless that is zero.
    pub fn value(&self, a: &[Poly<F>]) -> Result<Option<i64>, Stop> {
        let Some((top, below)) = self.split() else {
            return Ok(a.first().and_then(|c| self.prime.valuation(c)));
        };
        let mut least = None;
        for (digit, j) in self.ring().digits(a, &top.key, usize::MAX)?.iter().zip(0..) {
            let value = below.value(digit)?.map(|u| u * top.ramification + j * top.key_value);
            least = least.into_iter().chain(value).min();
        }
        Ok(least)
    }

    /// The residue of a/π^value, for an `a` of at least that value.
    pub fn residue(&self, a: &[Poly<F>], value: i64) -> Result<Relative<F>, Stop> {
        if a.is_empty() || value < 0 {
            return Ok(Poly::zero());
        }
        let Some((top, below)) = self.split() else {
            return self.prime.reduce(&[self.prime.shift_down(&a[0], value)], self.control);
        };
        let (first, u, m) = top.monomial(value);
        let digits = self.ring().digits(a, &top.key, usize::MAX)?;
        let side = digits.iter().skip(first).step_by(top.ramification as usize);
        Ok(top.twist(below.residual(side, u, top.key_value, &top.tower)?, m))
    }

    /// The polynomial of the residues of some digits, at the values `first`, `first` − `drop`, …
    pub fn residual<'b>(
        &self,
        digits: impl Iterator<Item = &'b Bivariate<F>>,
        first: i64,
        drop: i64,
        tower: &Tower<F>,
    ) -> Result<Relative<F>, Stop> {
        digits.zip(0..).map(|(digit, i)| Ok(tower.flatten(&self.residue(digit, first - i * drop)?))).collect()
    }

    /// A polynomial with this value and this residue. The value is at least that of the next key.
    pub fn lift(&self, residue: Relative<F>, value: i64) -> Result<Bivariate<F>, Stop> {
        if residue.is_zero() {
            return Ok(Vec::new());
        }
        let Some((top, below)) = self.split() else {
            return Ok(vec![residue.coefficient(0).mul(&self.prime.power(value), self.prime.field())]);
        };
        let (first, u, m) = top.monomial(value);
        let sum = below.lift_residual(top, top.twist(residue, -m).coefficients(), u, Vec::new())?;
        self.ring().mul(&sum, &self.ring().pow(&top.key, first)?)
    }

    /// The next key: monic, and of the least degree with the residual polynomial ψ.
    pub fn next_key(&self) -> Result<Bivariate<F>, Stop> {
        let (top, below) = self.split().expect("a type has a level");
        let lower = &top.residual.coefficients()[..top.residual.len() - 1];
        let one = vec![Poly::one(self.prime.field())];
        below.lift_residual(top, lower, lower.len() as i64 * top.key_value, one)
    }

    /// Horner's rule in φ^e of the level `above`, from `sum`, over the lifts of `coefficients`.
    fn lift_residual(
        &self,
        above: &Level<F>,
        coefficients: &[Poly<F>],
        first: i64,
        mut sum: Bivariate<F>,
    ) -> Result<Bivariate<F>, Stop> {
        let base = self.ring().pow(&above.key, above.ramification as usize)?;
        for (i, c) in coefficients.iter().enumerate().rev() {
            let digit = self.lift(above.tower.unflatten(c), first - i as i64 * above.key_value)?;
            sum = add(self.ring().mul(&sum, &base)?, &digit, self.prime.field());
        }
        Ok(sum)
    }
}
