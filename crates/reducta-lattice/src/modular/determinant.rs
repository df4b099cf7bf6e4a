//! The determinant of an integer matrix from its residues modulo many primes.
//!
//! The primes are so short that every sum of products stays exact in a double with no reduction on the
//! way, so both the residues of the entries and the elimination are floating-point matrix products.
//! A prime costs n³/3 multiplications and one for each digit of the entries. Follows Dumas, Giorgi and
//! Pernet (2008).

use std::iter::zip;

use malachite::base::num::arithmetic::traits::{BalancedMod, UnsignedAbs};
use malachite::base::num::conversion::traits::ExactFrom;
use reducta_arith::crt::Crt;
use reducta_arith::float::{Mat, Update, gemm, product};
use reducta_arith::parallel::{join, map_items, threads_for};
use reducta_arith::residues::Residues;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop, vectorize};

use super::residues::{
    DIGIT_BITS, Digits, LIMIT, PANEL, inverse, largest_prime, longest_entry, primes_for, reduce,
};

/// Far from any power of two, and so an unlikely modulus of a q-ary lattice.
const TRIAL_PRIME: u64 = 100_003;

/// A residue of the least size, and its modulus.
type Congruence = (Integer, Natural);

/// The word operations for order `n`, entries of up to `entry_bits` and a result of `bits`.
/// It is infinite if there are not enough primes.
pub fn cost(n: usize, entry_bits: u64, bits: f64) -> f64 {
    let largest = largest_prime(n, entry_bits);
    // The primes up to x multiply to more than 2^x, from 41 on.
    if bits + 64.0 > largest {
        return f64::INFINITY;
    }
    let (n, digits) = (n as f64, (entry_bits / DIGIT_BITS) as f64);
    let per_prime = n.powi(3) / 30.0 + n * n * (12.0 + digits / 10.0) + 300.0 * n + 2e4;
    per_prime * (bits / (largest.log2() - 1.0) + 1.0)
}

/// |det `matrix`|, given that it is at most 2^`bits` and that its [`cost`] is finite.
pub fn absolute_determinant(matrix: &Matrix<Integer>, bits: f64, control: &Control) -> Result<Natural, Stop> {
    let n = matrix.nrows();
    let mut candidates = primes_for(n, longest_entry(matrix));
    // One bit for the sign, and the rest for the rounding of this sum.
    let (mut missing, mut primes) = (bits + 8.0, Vec::new());
    while missing > 0.0 {
        control.check()?;
        let prime = candidates.next().expect("a finite cost needs fewer primes than there are");
        missing -= prime.p.log2();
        primes.push(prime);
    }

    let digits = Digits::new(matrix, control)?;
    let batch = ((1 << 18) / (n * n)).clamp(1, 48);
    let mut congruences = Vec::new();
    let work = cost(n, longest_entry(matrix), bits) as usize;
    for round in primes.chunks(8 * batch * threads_for(work)) {
        control.report("determinant", congruences.len() as f64 / primes.len() as f64);
        let batches = map_items(round.chunks(batch).collect(), work, &|primes: &[Residues]| {
            vectorize!(control.simd(), |_| determinants(&digits, primes, control))
        });
        let found: Result<Vec<_>, Stop> = batches.into_iter().collect();
        congruences.extend(found?.into_iter().flatten());
    }
    Ok(combine(&congruences, control)?.0.unsigned_abs())
}

/// Whether the rows seem dependent modulo one prime. They always do if they are, and rarely otherwise.
pub fn seem_dependent(rows: &Matrix<Integer>, control: &Control) -> Result<bool, Stop> {
    // With so many columns there are few rows, and exact arithmetic is quick to tell.
    if (rows.ncols() as f64) * TRIAL_PRIME as f64 * TRIAL_PRIME as f64 > LIMIT {
        return Ok(false);
    }
    let prime = Integer::from(TRIAL_PRIME);
    let residues =
        Mat::from_fn(rows.nrows(), rows.ncols(), |i, j| f64::exact_from(&(&rows[(i, j)] % &prime)));
    let mut gram = product(control.simd(), residues.view(), residues.view().transposed().to_mat().view());
    let p = Residues::new(TRIAL_PRIME);
    (0..gram.nrows()).for_each(|i| reduce(gram.row_mut(i), p));
    Ok(eliminate(gram, p, control)? == 0.0)
}

/// The determinant's residue for each of a few primes, with the prime.
#[inline(always)]
fn determinants(digits: &Digits, primes: &[Residues], control: &Control) -> Result<Vec<Congruence>, Stop> {
    let mut congruences = Vec::new();
    for (matrix, &p) in zip(digits.residues(primes, control)?, primes) {
        let (determinant, p) = (eliminate(matrix, p, control)? as i64, p.p as u64);
        congruences.push((Integer::from(determinant).balanced_mod(Integer::from(p)), Natural::from(p)));
    }
    Ok(congruences)
}

/// The determinant modulo `p`. Gauss–Jordan elimination gives each panel of rows an identity block,
/// and one product then clears the rows below.
#[inline(always)]
fn eliminate(mut matrix: Mat, p: Residues, control: &Control) -> Result<f64, Stop> {
    let n = matrix.nrows();
    let mut determinant = 1.0;
    for top in (0..n).step_by(PANEL) {
        control.check()?;
        let end = n.min(top + PANEL);
        for i in top..end {
            let mut row = matrix.row(i)[top..].to_vec();
            reduce(&mut row, p);
            let Some(offset) = row[i - top..].iter().position(|x| *x != 0.0) else {
                return Ok(0.0);
            };
            if offset > 0 {
                row.swap(i - top, i - top + offset);
                (top..n).for_each(|k| matrix.row_mut(k).swap(i, i + offset));
                determinant = -determinant;
            }
            let pivot = row[i - top];
            determinant = p.reduce_one(determinant * pivot);
            let inverse = inverse(pivot, p);
            for x in &mut row {
                *x = p.reduce_one(*x * inverse);
            }
            for other in (top..end).filter(|other| *other != i) {
                let factor = p.reduce_one(matrix[(other, i)]);
                for (x, y) in zip(&mut matrix.row_mut(other)[top..], &row) {
                    *x -= factor * y;
                }
            }
            matrix.row_mut(i)[top..].copy_from_slice(&row);
        }
        if end < n {
            let mut factors =
                [(end..n, top..end), (top..end, end..n)].map(|(i, j)| matrix.block(i, j).to_mat());
            for factor in &mut factors {
                for i in 0..factor.nrows() {
                    reduce(factor.row_mut(i), p);
                }
            }
            let rest = matrix.block_mut(end..n, end..n);
            gemm(control.simd(), rest, Update::Subtract, factors[0].view(), factors[1].view());
        }
    }
    Ok(determinant)
}

/// The Chinese remainder theorem along a balanced tree.
fn combine(congruences: &[Congruence], control: &Control) -> Result<Congruence, Stop> {
    if let [single] = congruences {
        return Ok(single.clone());
    }
    let (left, right) = congruences.split_at(congruences.len() / 2);
    let (left, right) = join(1000 * congruences.len(), || combine(left, control), || combine(right, control));
    let ((mut a, m), (b, n)) = (left?, right?);
    control.check()?;
    let crt = Crt::new(&m, &n);
    crt.join(&mut a, b);
    Ok((a, crt.modulus()))
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;
    use malachite::base::num::logic::traits::SignificantBits;
    use reducta_arith::Simd;

    use super::*;

    #[test]
    fn known_determinants_at_every_level() {
        for (simd, n, power) in
            Simd::available().into_iter().flat_map(|simd| [(simd, 1, 90_000), (simd, 61, 9)])
        {
            // −x·(I + J), with J all ones, and the columns reversed.
            let x = Integer::from(3).pow(power);
            let matrix = Matrix::from_fn(n, n, |i, j| &x * Integer::from(-1 - i32::from(i + j == n - 1)));
            let expected = x.unsigned_abs_ref().pow(n as u64) * Natural::from(n + 1);
            let bits = expected.significant_bits() as f64;
            assert!(cost(n, longest_entry(&matrix), bits).is_finite());
            assert_eq!(absolute_determinant(&matrix, bits, &Control::new().with_simd(simd)), Ok(expected));
        }
    }

    #[test]
    fn a_prime_may_divide_the_determinant() {
        let prime = primes_for(3, 27).next().unwrap().p as u64;
        let matrix = Matrix::<Integer>::from_rows([[0, 3, 1], [prime, prime, 0], [0, 1, 2]]).unwrap();
        assert_eq!(absolute_determinant(&matrix, 30.0, &Control::new()), Ok(Natural::from(5 * prime)));
    }
}
