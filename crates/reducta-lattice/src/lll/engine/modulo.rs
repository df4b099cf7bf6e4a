//! A short cut for a square basis whose determinant is far shorter than its entries.
//!
//! Its transform can be as long as all its rows together, and a lift would have to find all of it. But the lattice
//! contains its determinant times each unit vector, so the entries may be taken modulo that.

use malachite::base::num::arithmetic::traits::BalancedMod;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::bit_lengths;
use crate::modular::{absolute_determinant, cost};

/// A longer determinant passes for a short one with a chance of two to the minus this. That would only cost time.
const PROBE_BITS: i64 = 40;
/// About the word operations of a lift, for each bit and for the cube of the rank. Measured on scrambled-long-40.
const LIFT_COST: f64 = 10.0;

/// Short generators of the lattice of `rows`, if those are such a basis and finding out is cheaper than a lift.
pub(super) fn short_generators(
    rows: &Matrix<Integer>,
    control: &Control,
) -> Result<Option<Matrix<Integer>>, Stop> {
    let (n, lengths) = (rows.nrows(), bit_lengths(rows));
    let (longest, rank) = (lengths.iter().copied().max().unwrap_or(0), n as f64);
    // Hadamard's bound.
    let bound = lengths.iter().sum::<i64>() as f64 + rank * f64::from(n.next_power_of_two().ilog2()) / 2.0;
    let lift = LIFT_COST * rank * rank * (rank + 30.0) * longest as f64;
    if n != rows.ncols() || n < 3 || cost(n, longest as u64, bound) > lift {
        return Ok(None);
    }
    let wanted = longest / 2;
    let is_short = |bits: u64| (1..=wanted as u64).contains(&bits);
    // With too few primes, a longer determinant gives a residue of no special size.
    if !is_short(
        absolute_determinant(rows, ((wanted + PROBE_BITS) as f64).min(bound), control)?.significant_bits(),
    ) {
        return Ok(None);
    }
    let determinant = Integer::from(absolute_determinant(rows, bound, control)?);
    Ok(is_short(determinant.significant_bits()).then(|| {
        let multiples = Matrix::from_fn(n, n, |i, j| &determinant * Integer::from(i == j));
        multiples.stack(rows.map(|x| x.balanced_mod(&determinant)))
    }))
}

#[cfg(test)]
mod tests {
    use reducta_arith::product::multiply;

    use super::*;
    use crate::lll::lattice_difference;

    #[test]
    fn only_a_short_determinant_gives_generators() {
        let (n, control) = (12, &Control::new());
        let lower = Matrix::from_fn(n, n, |i, j| {
            Integer::from(if j < i { 987_654_321 + i * j } else { usize::from(i == j) })
        });
        let mixer = multiply(&lower, &lower.transpose(), control).unwrap();
        let mixer = multiply(&mixer, &mixer, control).unwrap();
        let generators = |last: Integer| {
            let mut hidden = Matrix::from_fn(n, n, |i, j| {
                Integer::from(if j < i { i + j } else { 2 * usize::from(i == j) })
            });
            hidden[(n - 1, n - 1)] = last;
            short_generators(&multiply(&mixer, &hidden, control).unwrap(), control)
                .unwrap()
                .map(|found| (found, hidden))
        };
        let (found, hidden) = generators(Integer::from(-35)).unwrap();
        assert_eq!(
            (&found[(0, 0)], lattice_difference(&found, &hidden, control)),
            (&Integer::from(35 << 11), Ok(None))
        );
        assert!(generators(Integer::from(0)).is_none() && generators(Integer::from(1) << 500u32).is_none());
    }
}
