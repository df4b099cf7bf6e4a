//! Fraction-free Gram–Schmidt orthogonalisation.
//!
//! With dₖ the Gram determinant of the first k vectors, λᵢⱼ = dⱼ₊₁·μᵢⱼ is an integer and
//! |b*ᵢ|² = dᵢ₊₁/dᵢ, for indices from 0. Adding vector i costs i²/2 exact divisions of numbers as
//! long as dᵢ. Follows de Weger (1987).

use malachite::base::num::arithmetic::traits::{DivExact, DivRound, Square};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};

use crate::basis::Vectors;
use crate::error::LatticeError;

/// Beyond this length one step outweighs a look at the clock.
/// An untuned estimate, which affects only how soon a stop is heard.
const SLOW_BITS: u64 = 2048;

/// The Gram–Schmidt data of a growing list of vectors, of which all but the last have dₖ > 0.
#[derive(Clone, Debug)]
pub(crate) struct IntegralGso {
    determinants: Vec<Integer>,
    lambda: Vec<Vec<Integer>>,
}

impl Default for IntegralGso {
    fn default() -> Self {
        Self { determinants: vec![Integer::ONE], lambda: Vec::new() }
    }
}

impl IntegralGso {
    /// Orthogonalises the vectors of a Gram matrix, up to and including the first with dₖ ≤ 0.
    pub fn from_gram(gram: &Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let mut gso = Self::default();
        while gso.len() < gram.nrows() && gso.is_definite() {
            gso.push(gram.row(gso.len()), control)?;
        }
        Ok(gso)
    }

    /// Adds a vector, given its inner products with the earlier vectors and then with itself.
    ///
    /// # Panics
    /// If the vectors so far are not [definite](Self::is_definite).
    pub fn push(&mut self, products: &[Integer], control: &Control) -> Result<(), Stop> {
        assert!(self.is_definite(), "Gram–Schmidt cannot go past a dependent vector");
        let mut row = self.eliminate(&products[..=self.len()], control)?;
        self.determinants.extend(row.pop());
        self.lambda.push(row);
        control.check()
    }

    /// Why `vectors` are no basis, given that these first few of them are not definite.
    pub fn fault(&self, vectors: Vectors<'_>, control: &Control) -> Result<LatticeError, Stop> {
        let last = self.len() - 1;
        if self.determinants[last + 1] < 0 {
            return Ok(LatticeError::Indefinite { row: last });
        }
        // The last b* has length 0. In a semidefinite form it is then orthogonal to every vector.
        if let Vectors::Gram(gram) = vectors {
            for row in last + 1..gram.nrows() {
                control.check()?;
                if self.eliminate(&gram.row(row)[..=last], control)?[last] != 0 {
                    return Ok(LatticeError::Indefinite { row });
                }
            }
        }
        Ok(LatticeError::DependentRows { row: Some(last) })
    }

    /// The λ of a further vector, given its inner products with these vectors and perhaps with itself.
    fn eliminate(&self, products: &[Integer], control: &Control) -> Result<Vec<Integer>, Stop> {
        let d = &self.determinants;
        let mut row: Vec<Integer> = Vec::with_capacity(products.len());
        for (j, product) in products.iter().enumerate() {
            let other = self.lambda.get(j).unwrap_or(&row);
            let mut value = product.clone();
            for k in 0..j {
                if value.significant_bits() > SLOW_BITS {
                    control.check()?;
                }
                value = (value * &d[k + 1] - &row[k] * &other[k]).div_exact(&d[k]);
            }
            row.push(value);
        }
        Ok(row)
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        self.lambda.len()
    }

    /// Whether the form is positive definite on the vectors, so that they are independent.
    pub fn is_definite(&self) -> bool {
        self.determinants[self.len()] > 0
    }

    /// dₖ, the Gram determinant of the first `k` vectors.
    pub fn determinant(&self, k: usize) -> &Integer {
        &self.determinants[k]
    }

    /// λᵢⱼ, for j < i.
    pub fn lambda(&self, i: usize, j: usize) -> &Integer {
        &self.lambda[i][j]
    }

    /// μᵢⱼ, for j < i.
    pub fn mu(&self, i: usize, j: usize) -> Rational {
        Rational::from_integers_ref(&self.lambda[i][j], &self.determinants[j + 1])
    }

    /// |b*ᵢ|².
    pub fn squared_norm(&self, i: usize) -> Rational {
        Rational::from_integers_ref(&self.determinants[i + 1], &self.determinants[i])
    }

    /// The integer nearest to μᵢⱼ, with halves going down.
    pub fn rounded_mu(&self, i: usize, j: usize) -> Integer {
        let d = &self.determinants[j + 1];
        ((&self.lambda[i][j] << 1u8) - d).div_round(d << 1u8, RoundingMode::Ceiling).0
    }

    /// Whether |μᵢⱼ| ≤ η.
    pub fn is_size_reduced(&self, i: usize, j: usize, eta: &Rational) -> bool {
        self.lambda[i][j].unsigned_abs_ref() * eta.denominator_ref()
            <= self.determinants[j + 1].unsigned_abs_ref() * eta.numerator_ref()
    }

    /// The greatest δ with which vectors i − 1 and i meet Lovász's condition, as an unreduced
    /// numerator and denominator.
    pub fn lovasz_ratio(&self, i: usize) -> (Integer, Integer) {
        let d = &self.determinants;
        (&d[i + 1] * &d[i - 1] + (&self.lambda[i][i - 1]).square(), (&d[i]).square())
    }

    /// Whether vectors i − 1 and i meet Lovász's condition.
    pub fn meets_lovasz(&self, i: usize, delta: &Rational) -> bool {
        let (numerator, denominator) = self.lovasz_ratio(i);
        numerator * Integer::from(delta.denominator_ref())
            >= denominator * Integer::from(delta.numerator_ref())
    }

    /// Follows bᵢ ← bᵢ − multiple·bⱼ, for j < i.
    pub fn subtract(&mut self, i: usize, j: usize, multiple: &Integer) {
        let (before, from_i) = self.lambda.split_at_mut(i);
        let source = before[j].iter().chain([&self.determinants[j + 1]]);
        for (target, source) in from_i[0].iter_mut().zip(source) {
            *target -= multiple * source;
        }
    }

    /// Follows the exchange of vectors i − 1 and i.
    pub fn swap(&mut self, i: usize) {
        let pivot = self.lambda[i].pop().expect("row i has i entries, and i > 0");
        self.lambda.swap(i - 1, i);
        let d = &self.determinants;
        let swapped = (&d[i - 1] * &d[i + 1] + (&pivot).square()).div_exact(&d[i]);
        for row in &mut self.lambda[i + 1..] {
            let second = (&d[i + 1] * &row[i - 1] - &pivot * &row[i]).div_exact(&d[i]);
            row[i - 1] = (&swapped * &row[i] + &pivot * &second).div_exact(&d[i + 1]);
            row[i] = second;
        }
        self.lambda[i].push(pivot);
        self.determinants[i] = swapped;
    }
}
