//! The theta series: how many vectors a lattice has of each length.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::{Control, Integer, Natural, Rational};

use super::lattice::Lattice;
use super::points::{SearchOptions, components, count_values};
use crate::basis::restricted;
use crate::error::LatticeError;

/// Up to this rank, counting is quicker than multiplying the series of orthogonal summands.
/// An untuned estimate, which no benchmark measures.
const LARGEST_WHOLE: usize = 4;

/// The vectors of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shell {
    /// Their squared length.
    pub squared_norm: Rational,
    /// Their number, with both signs.
    pub count: Natural,
}

impl Lattice {
    /// The number of vectors of each squared length above 0 and up to `squared_radius`, rising. Lengths that no
    /// vector has are left out. The counts are proved, and a stop is an error.
    ///
    /// ```
    /// # use reducta_arith::{Control, Integer, Matrix, Rational};
    /// # use reducta_lattice::search::{Lattice, SearchOptions};
    /// let (gram, control) = (Matrix::<Integer>::from_rows([[2, 1], [1, 2]])?, Control::new());
    /// let shells = Lattice::from_gram(&gram, &control)?.theta(&Rational::from(7), &SearchOptions::default(), &control)?;
    /// assert!(shells.len() == 2 && shells[1].squared_norm == 6 && shells[1].count == 6u8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn theta(
        &self,
        squared_radius: &Rational,
        options: &SearchOptions,
        control: &Control,
    ) -> Result<Vec<Shell>, LatticeError> {
        let scaled = self.scaled(None)?;
        let (bound, mut parts) = (scaled.bound(squared_radius)?, components(&self.gram));
        if (1..=LARGEST_WHOLE).contains(&self.rank()) {
            parts = vec![(0..self.rank()).collect()];
        }
        // The largest goes first, so that a refusal comes at once.
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        let mut series = vec![(Integer::ZERO, Natural::ONE)];
        for part in parts {
            let pairs = count_values(restricted(&self.gram, &part), &bound, options, control)?;
            let own = pairs.into_iter().map(|(value, pairs)| (value, Natural::from(pairs) << 1u8));
            let own: Vec<_> = [(Integer::ZERO, Natural::ONE)].into_iter().chain(own).collect();
            series = if series.len() == 1 { own } else { product(&series, &own, &bound, control)? };
        }
        let shell = |(value, count)| Shell {
            squared_norm: Rational::from_integers_ref(&value, &scaled.divisor),
            count,
        };
        Ok(series.into_iter().skip(1).map(shell).collect())
    }
}

/// The product of two series with rising exponents, up to the exponent `bound`.
fn product(
    left: &[(Integer, Natural)],
    right: &[(Integer, Natural)],
    bound: &Integer,
    control: &Control,
) -> Result<Vec<(Integer, Natural)>, LatticeError> {
    let mut sums = BTreeMap::<Integer, Natural>::new();
    for (exponent, count) in left {
        control.check()?;
        super::points::require_few_values(sums.len())?;
        let room = bound - exponent;
        for (other, factor) in right.iter().take_while(|(other, _)| *other <= room) {
            sums.entry(exponent + other).or_default().add_mul_assign(count, factor);
        }
    }
    Ok(sums.into_iter().collect())
}
