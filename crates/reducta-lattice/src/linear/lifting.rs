//! The expansion of B·A⁻¹ in a radix P, digit by digit (Dixon 1982).
//!
//! After s steps B = X·A + Pˢ·R, for the digits X so far and a residual R about as long as the entries of A.
//! P is a product of short primes, and R is held modulo a second such product Q (Chen and Storjohann 2005).
//! So a step is a few products of doubles, and the time to a given precision hardly depends on the length
//! of the entries. See "Lifting" in docs/proofs.md.

use std::iter::zip;

use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::conversion::traits::PowerOf2Digits;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::{Mat, Update, gemm, product};
use reducta_arith::parallel::map_items;
use reducta_arith::residues::Residues;
use reducta_arith::{Control, Integer, Matrix, Natural, Simd, Stop, vectorize};

use super::echelon::invert;
use crate::error::LatticeError;
use crate::lll::require_memory;
use crate::modular::residues::{DIGIT_BITS, Digits, inverse, longest_entry, primes_for, reduce};

/// About the bits of a prime. It only sizes estimates.
pub const PRIME_BITS: u64 = 21;
/// What a multiplication in a step costs, over one in an inversion. A step of few rows is bound by memory.
/// An untuned estimate, which affects matrices with a few long entries.
const STEP_COST: f64 = 4.0;

/// Primes, and for each a matrix.
struct Radix {
    primes: Vec<Residues>,
    matrices: Vec<Mat>,
    /// For each prime, the inverse of the product of the others.
    inverse_cofactors: Vec<f64>,
    /// A row for each prime of the other radix: the residues of these cofactors, and of minus the product.
    to_other: Mat,
}

/// A non-singular matrix, made ready for lifting.
pub struct Lifter {
    pub radix: Integer,
    /// The primes of P, with the inverse of A.
    digit: Radix,
    /// The primes of Q, with A.
    residual: Radix,
    /// The digits of each cofactor of P.
    cofactors: Mat,
    /// 1/P modulo each prime of Q.
    inverse_radix: Vec<f64>,
}

/// R modulo the primes of P and of Q: a row for each prime, with all the entries in it.
pub struct Residual {
    nrows: usize,
    for_digit: Mat,
    whole: Mat,
}

/// The products of all `primes` but one modulo `q`, and then minus that of all.
fn cofactors(primes: &[Residues], q: Residues) -> Vec<f64> {
    let mut products = vec![1.0];
    primes.iter().for_each(|p| products.push(q.reduce_one(products[products.len() - 1] * q.reduce_one(p.p))));
    let mut after = 1.0;
    for (product, p) in zip(&mut products, primes).rev() {
        (*product, after) = (q.reduce_one(*product * after), q.reduce_one(after * q.reduce_one(p.p)));
    }
    products[primes.len()] *= -1.0;
    products
}

impl Radix {
    fn new(primes: Vec<Residues>, matrices: Vec<Mat>, other: &[Residues]) -> Self {
        let inverse_cofactors =
            primes.iter().enumerate().map(|(i, &p)| inverse(cofactors(&primes, p)[i], p)).collect();
        let mut to_other = Mat::zeros(other.len(), primes.len() + 1);
        other
            .iter()
            .enumerate()
            .for_each(|(j, &q)| to_other.row_mut(j).copy_from_slice(&cofactors(&primes, q)));
        Self { primes, matrices, inverse_cofactors, to_other }
    }

    /// Each row of `values`, as a matrix of `nrows` rows, times the matrix of its prime. It has one more
    /// row, of zeros.
    fn times_matrices(&self, values: &Mat, nrows: usize, control: &Control) -> Result<Mat, Stop> {
        let n = self.matrices[0].nrows();
        let mut products = Mat::zeros(self.primes.len() + 1, nrows * n);
        let (mut left, mut result) = (Mat::zeros(nrows, n), Mat::zeros(nrows, n));
        for (k, matrix) in self.matrices.iter().enumerate() {
            control.check()?;
            values.row(k).chunks(n).enumerate().for_each(|(i, row)| left.row_mut(i).copy_from_slice(row));
            gemm(control.simd(), result.view_mut(), Update::Set, left.view(), matrix.view());
            products
                .row_mut(k)
                .chunks_mut(n)
                .enumerate()
                .for_each(|(i, row)| row.copy_from_slice(result.row(i)));
        }
        Ok(products)
    }

    /// Multiplies each row of `values` by its factor, modulo its prime.
    fn scale(&self, values: &mut Mat, factors: &[f64], simd: Simd) {
        vectorize!(simd, |_| {
            for (k, (p, factor)) in zip(&self.primes, factors).enumerate() {
                for x in values.row_mut(k) {
                    *x = p.reduce_one(p.reduce_one(*x) * factor);
                }
            }
        });
    }

    /// The residues, modulo the primes of `other`, of these multiples of the cofactors and of minus the product.
    fn convert(&self, multiples: &Mat, other: &Self, simd: Simd) -> Mat {
        let mut values = product(simd, self.to_other.view(), multiples.view());
        vectorize!(simd, |_| {
            for (k, &p) in other.primes.iter().enumerate() {
                reduce(values.row_mut(k), p);
            }
        });
        values
    }

    /// A row for each prime, with the residues of all the entries.
    fn flattened(&self, entries: &Digits, count: usize, control: &Control) -> Result<Mat, Stop> {
        let mut values = Mat::zeros(self.primes.len(), count);
        for (k, row) in entries.residues(&self.primes, control)?.iter().enumerate() {
            values.paste(k, 0, row.view());
        }
        Ok(values)
    }
}

impl Lifter {
    /// For a non-singular `matrix`, right sides of up to `side_bits`, and about `total_bits` of digits.
    /// It is `None` if there are too few short primes.
    pub fn new(
        matrix: &Matrix<Integer>,
        side_bits: u64,
        total_bits: f64,
        control: &Control,
    ) -> Result<Option<Self>, LatticeError> {
        let (n, entry_bits) = (matrix.nrows(), longest_entry(matrix));
        let longest = entry_bits.max(side_bits);
        let wanted = longest / PRIME_BITS + 1;
        let balanced = (STEP_COST * total_bits / PRIME_BITS as f64 * wanted as f64 / n as f64).sqrt();
        let count = (balanced as u64).clamp(1, wanted + 1) as usize;
        let residual_bits = side_bits.max(entry_bits + (2 * n * count).significant_bits()) + 3;
        // Any prime has a bit, so this bounds the length of each sum.
        let terms = n.max(count).max(if wanted < 64 { 256 } else { residual_bits as usize / 8 });
        require_memory("solving a linear system", 8 * (2 * count as u64 + wanted + 4) * (n as u64).pow(2))?;

        let mut candidates = primes_for(terms + 1, longest);
        let (mut residual_primes, mut bits) = (Vec::new(), 0.0);
        while bits < residual_bits as f64 {
            let Some(q) = candidates.next().filter(|_| residual_primes.len() < terms) else {
                return Ok(None);
            };
            bits += q.p.log2();
            residual_primes.push(q);
        }
        let (digits, mut primes, mut inverses) = (Digits::new(matrix, control)?, Vec::new(), Vec::new());
        while primes.len() < count {
            let batch: Vec<_> = candidates.by_ref().take(count - primes.len()).collect();
            if batch.is_empty() {
                return Ok(None);
            }
            let pairs = zip(digits.residues(&batch, control)?, batch.iter().copied()).collect();
            let found =
                map_items(pairs, batch.len() * n.pow(3) / 8, &|(matrix, p)| invert(matrix, p, control));
            for (p, inverse) in zip(batch, found) {
                if let Some(inverse) = inverse? {
                    primes.push(p);
                    inverses.push(inverse);
                }
            }
        }

        let radix: Natural = primes.iter().map(|p| Natural::from(p.p as u64)).product();
        // Two more digits take the sum and its sign.
        let length = (radix.significant_bits().div_ceil(DIGIT_BITS) as usize + 2).next_multiple_of(4);
        let mut cofactors = Mat::zeros(count + 1, length);
        for (i, p) in primes.iter().enumerate() {
            let cofactor = (&radix).div_exact(Natural::from(p.p as u64));
            let cofactor: Vec<u16> = cofactor.to_power_of_2_digits_asc(DIGIT_BITS);
            zip(cofactors.row_mut(i), cofactor).for_each(|(x, digit)| *x = digit.into());
        }
        let digit = Radix::new(primes, inverses, &residual_primes);
        let inverse_radix = residual_primes
            .iter()
            .enumerate()
            .map(|(j, &q)| inverse(-digit.to_other[(j, count)], q))
            .collect();
        let matrices = digits.residues(&residual_primes, control)?;
        let residual = Radix::new(residual_primes, matrices, &digit.primes);
        Ok(Some(Self { radix: radix.into(), digit, residual, cofactors, inverse_radix }))
    }

    /// The residual before the first step.
    pub fn start(&self, sides: Matrix<Integer>, control: &Control) -> Result<Residual, Stop> {
        let (nrows, count) = (sides.nrows(), sides.entries().len());
        let entries = Digits::new(&Matrix::from_entries(1, count, sides.into_entries()), control)?;
        let for_digit = self.digit.flattened(&entries, count, control)?;
        Ok(Residual { nrows, for_digit, whole: self.residual.flattened(&entries, count, control)? })
    }

    /// The next digit of each entry, row after row. A digit may be a few times larger than the radix.
    pub fn step(&self, state: &mut Residual, control: &Control) -> Result<Vec<Integer>, Stop> {
        let (simd, last) = (control.simd(), self.residual.primes.len());
        let mut digit = self.digit.times_matrices(&state.for_digit, state.nrows, control)?;
        self.digit.scale(&mut digit, &self.digit.inverse_cofactors, simd);

        let converted = self.digit.convert(&digit, &self.residual, simd);
        let mut rest = self.residual.times_matrices(&converted, state.nrows, control)?;
        for k in 0..last {
            zip(state.whole.row_mut(k), rest.row(k)).for_each(|(x, product)| *x -= product);
        }
        self.residual.scale(&mut state.whole, &self.inverse_radix, simd);

        // R is far below Q, so rounding shows the multiple of Q in the sum of its multiples of the cofactors.
        rest.paste(0, 0, state.whole.view());
        self.residual.scale(&mut rest, &self.residual.inverse_cofactors, simd);
        let mut excess = vec![0.0; rest.ncols()];
        vectorize!(simd, |_| {
            for (k, q) in self.residual.primes.iter().enumerate() {
                zip(&mut excess, rest.row(k)).for_each(|(sum, x)| *sum += x * q.reciprocal);
            }
            zip(rest.row_mut(last), &excess).for_each(|(x, sum)| *x = sum.round_ties_even());
        });
        state.for_digit = self.residual.convert(&rest, &self.digit, simd);

        let sums = product(simd, digit.view().transposed(), self.cofactors.view());
        Ok((0..sums.nrows()).map(|entry| carried(sums.row(entry))).collect())
    }
}

/// The integer with these sums as its digits, of which the last takes no carry out.
fn carried(sums: &[f64]) -> Integer {
    let mut carry = 0i64;
    let mut limb = |sums: &[f64]| {
        sums.iter().enumerate().fold(0, |limb, (place, sum)| {
            let total = carry + *sum as i64;
            carry = total >> DIGIT_BITS;
            limb | u64::from(total as u16) << (DIGIT_BITS * place as u64)
        })
    };
    if sums.len() <= 8 {
        let (low, high) = (limb(&sums[..4]), sums.get(4..8).map(limb));
        return high
            .map_or((low as i64).into(), |high| (i128::from(high as i64) << 64 | i128::from(low)).into());
    }
    Integer::from_owned_twos_complement_limbs_asc(sums.chunks(4).map(limb).collect())
}
