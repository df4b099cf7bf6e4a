//! What an inspection needs of the Gram–Schmidt data, as short fractions that enclose the truth.
//! See "The bounds of inspect" in docs/proofs.md.

use std::cell::LazyCell;
use std::cmp::Ordering;
use std::iter::zip;

use malachite::base::num::arithmetic::traits::{DivRound, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::ExactFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Control, Integer, Natural, Rational};

use super::logarithm::{exp2, log2, log2_length};
use super::structure;
use crate::basis::Vectors;
use crate::certificate::measure::{self, Measured};
use crate::error::LatticeError;
use crate::gso::IntegralGso;
use crate::linear::determinant::elimination_cost;
use crate::lll::{LllOptions, lll, lll_gram};
use crate::modular::{longest_entry, seem_dependent};

/// Fractions with terms up to this long are kept exact.
const EXACT_BITS: u64 = 1024;
/// Exact orthogonalisation settles ties, so it is preferred up to this many word operations.
/// An untuned estimate, which affects the inspection of small bases.
const EXACT_COST: f64 = 2e7;

#[derive(Debug, Default)]
pub struct Shape {
    /// The log₂|b*ᵢ|.
    pub profile: Vec<f64>,
    /// A bound on the error of each of those, apart from its rounding to a double.
    pub error: f64,
    /// An upper bound on every |μᵢⱼ|.
    pub eta: Rational,
    /// If it came as a by-product.
    pub gram_determinant: Option<Natural>,
    /// Lower and upper bounds on each |b*ᵢ|².
    squared_norms: Vec<[Rational; 2]>,
    /// A lower bound on each |μᵢ₊₁,ᵢ|.
    adjacent: Vec<Rational>,
}

impl Shape {
    /// `None` if the vectors are dependent.
    pub fn of(vectors: Vectors<'_>, control: &Control) -> Result<Option<Self>, LatticeError> {
        let n = vectors.count();
        let product_bits = match vectors {
            Vectors::Gram(gram) => longest_entry(gram),
            Vectors::Rows(basis) if n > basis.ncols() => return Ok(None),
            Vectors::Rows(basis) => {
                if let Some(shape) = structure::triangular(basis, control)? {
                    return Ok(Some(shape));
                }
                if let Some(bordered) = structure::Bordered::recognise(basis) {
                    return Ok(bordered.shape(control)?);
                }
                2 * (longest_entry(basis) + 2)
            }
        };
        if elimination_cost(n, product_bits as f64 * n as f64) <= EXACT_COST {
            Self::exact(vectors, control)
        } else {
            Self::measured(vectors, control)
        }
    }

    fn exact(vectors: Vectors<'_>, control: &Control) -> Result<Option<Self>, LatticeError> {
        let gso = IntegralGso::from_gram(&*vectors.gram(control)?, control)?;
        if !gso.is_definite() {
            let fault = gso.fault(vectors, control)?;
            return if let LatticeError::DependentRows { .. } = fault { Ok(None) } else { Err(fault) };
        }
        let (n, mut shape) = (gso.len(), Self::default());
        let d = |k| gso.determinant(k).unsigned_abs_ref();
        for j in 0..n {
            shape.push([d(j + 1), d(j)], (j + 1..n).map(|i| gso.lambda(i, j)), d(j + 1));
        }
        shape.gram_determinant = Some(d(n).clone());
        Ok(Some(shape))
    }

    fn measured(vectors: Vectors<'_>, control: &Control) -> Result<Option<Self>, LatticeError> {
        // Measuring finds a dependency only after every precision has failed. A reduction is far quicker.
        // Vectors are dependent exactly when the rows of their Gram matrix are, but a singular matrix may be
        // that of no vectors.
        if seem_dependent(vectors.matrix(), control)? {
            let options = &LllOptions::default();
            let (rank, stopped) = match vectors {
                Vectors::Rows(rows) => lll(rows, options, control).map(|done| (done.rank, done.stopped)),
                Vectors::Gram(gram) => lll_gram(gram, options, control).map(|done| (done.rank, done.stopped)),
            }?;
            stopped.map_or(Ok(()), Err)?;
            if rank != Some(vectors.count()) {
                return Ok(None);
            }
        }
        let Some(Measured { profile, mu, error }) = measure::of_vectors(vectors, control)? else {
            // Rows can only be dependent. A Gram matrix may also be indefinite, and that needs its place.
            return if let Vectors::Rows(_) = vectors { Ok(None) } else { Self::exact(vectors, control) };
        };
        // Twice the promised error also covers the rounding of the few operations here.
        let slack = 2.0 * error;
        let margin = |log2: f64| slack + log2.abs() * 4.0 * f64::EPSILON;
        let (mut largest, mut log2_overflow) = (0.0f64, None::<f64>);
        for i in 0..vectors.count() {
            // Each term of the squared length may cost a rounding.
            let length =
                LazyCell::new(|| log2_length(vectors, i) + vectors.matrix().ncols() as f64 * f64::EPSILON);
            for (x, height) in zip(&mu.row(i)[..i], &profile) {
                if x.abs() < f64::MAX / 2.0 {
                    largest = largest.max(x.abs());
                } else {
                    // Beyond the range of doubles, fall back on |μᵢⱼ| ≤ |bᵢ|/|b*ⱼ|.
                    let bound = *length + margin(*length) - height + margin(*height);
                    log2_overflow = Some(log2_overflow.map_or(bound, |other| other.max(bound)));
                }
            }
        }
        let eta = Rational::exact_from(largest + slack * largest.max(1.0));
        Ok(Some(Self {
            error,
            eta: eta.max(log2_overflow.map_or(Rational::ZERO, exp2)),
            gram_determinant: None,
            squared_norms: profile
                .iter()
                .map(|x| [x - margin(*x), x + margin(*x)].map(|x| exp2(2.0 * x)))
                .collect(),
            adjacent: (1..profile.len())
                .map(|i| Rational::exact_from((mu[(i, i - 1)].abs().min(2.0) - slack).max(0.0)))
                .collect(),
            profile,
        }))
    }

    /// Adds the next vector j, given |b*ⱼ|² as a fraction and the numerators of μᵢⱼ for i = j + 1, ….
    /// After the first, numerators that are not the greatest may be left out.
    pub fn push<'a>(
        &mut self,
        [above, below]: [&Natural; 2],
        numerators: impl Iterator<Item = &'a Integer>,
        denominator: &Natural,
    ) {
        let squared_norm = enclose(above, below);
        self.profile.push(log2(&squared_norm[0]) / 2.0);
        self.squared_norms.push(squared_norm);
        let mut numerators = numerators.map(Integer::unsigned_abs_ref);
        if let Some(first) = numerators.next() {
            let ([adjacent, _], [_, largest]) =
                (enclose(first, denominator), enclose(numerators.fold(first, Ord::max), denominator));
            self.adjacent.push(adjacent);
            if largest > self.eta {
                self.eta = largest;
            }
        }
    }

    /// A lower bound on every |b*ᵢ|².
    pub fn least_squared_norm(&self) -> &Rational {
        self.squared_norms.iter().map(|[low, _]| low).min().expect("the rank is positive")
    }

    /// A lower bound on 1 and on every |b*ᵢ₊₁|²/|b*ᵢ|² + μ²ᵢ₊₁,ᵢ.
    pub fn delta(&self) -> Rational {
        let pairs = self.squared_norms.windows(2).zip(&self.adjacent);
        // Leaving out a μ above 1 changes nothing, and spares squaring a huge one.
        let ratios =
            pairs.filter(|(_, mu)| **mu < 1u8).map(|(norms, mu)| &norms[1][0] / &norms[0][1] + mu.square());
        ratios.fold(Rational::ONE, Rational::min)
    }
}

/// Bounds on `above`/`below` that differ by a relative 2⁻¹²⁷ at most, without a gcd of huge numbers.
fn enclose(above: &Natural, below: &Natural) -> [Rational; 2] {
    let [a, b] = [above, below].map(SignificantBits::significant_bits);
    if a.max(b) <= EXACT_BITS {
        let exact = Rational::from_naturals_ref(above, below);
        return [exact.clone(), exact];
    }
    let shift = 128 + i64::exact_from(b) - i64::exact_from(a);
    let (low, order) = (above << shift.max(0)).div_round(below << (-shift).max(0), RoundingMode::Floor);
    let high = &low + if order == Ordering::Equal { Natural::ZERO } else { Natural::ONE };
    [low, high].map(|bound| Rational::from(bound) >> shift)
}
