//! The Hermite form of a lattice that holds q·Zⁿ, by elimination modulo any q.
//!
//! The pivot of each column starts as q times its unit vector, and takes in the rows by unimodular steps. So
//! the rows that are left generate all of the lattice that is zero so far (Howell 1986). It costs m·n²
//! products modulo q at most, for m rows.

use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivMod, ExtendedGcd, Mod, UnsignedAbs,
};
use malachite::base::num::basic::traits::One;
use reducta_algebra::word::WordRing;
use reducta_algebra::word::slices::{add_multiple, scale};
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::triangle::Triangle;

/// Rows of residues. Every factor is below the modulus.
trait Ring {
    type Entry: Clone + Default;

    fn entry(&self, residue: Natural) -> Self::Entry;
    fn residue(&self, entry: &Self::Entry) -> Natural;
    /// It leaves the entries reduced.
    fn scale(&self, row: &mut [Self::Entry], factor: &Natural);
    /// For a reduced `source`.
    fn add_multiple(&self, row: &mut [Self::Entry], source: &[Self::Entry], factor: &Natural);
}

fn word(residue: &Natural) -> u64 {
    u64::try_from(residue).expect("it is below the modulus")
}

impl Ring for WordRing {
    type Entry = u64;

    fn entry(&self, residue: Natural) -> u64 {
        word(&residue)
    }

    fn residue(&self, entry: &u64) -> Natural {
        (*entry).into()
    }

    fn scale(&self, row: &mut [u64], factor: &Natural) {
        scale(self, row, word(factor));
    }

    fn add_multiple(&self, row: &mut [u64], source: &[u64], factor: &Natural) {
        add_multiple(self, row, source, word(factor));
    }
}

/// A long modulus. Sums of products are left unreduced until they are read.
impl Ring for Natural {
    type Entry = Self;

    fn entry(&self, residue: Self) -> Self {
        residue
    }

    fn residue(&self, entry: &Self) -> Self {
        entry % self
    }

    fn scale(&self, row: &mut [Self], factor: &Self) {
        row.iter_mut().for_each(|x| *x = &*x * factor % self);
    }

    fn add_multiple(&self, row: &mut [Self], source: &[Self], factor: &Self) {
        row.iter_mut().zip(source).for_each(|(x, y)| x.add_mul_assign(y, factor));
    }
}

/// The form of the lattice of `rows` and a positive `modulus`. With `first` above 0, it is that of the vectors
/// that are zero before this column, without those zeros.
pub fn hermite_modulo(
    rows: &Matrix<Integer>,
    modulus: &Natural,
    first: usize,
    control: &Control,
) -> Result<Triangle, Stop> {
    let basis = match u64::try_from(modulus) {
        Ok(1) => Matrix::identity(rows.ncols() - first),
        Ok(word) => eliminate(&WordRing::new(word, control.simd()), rows, modulus, first, control)?,
        Err(_) => eliminate(modulus, rows, modulus, first, control)?,
    };
    Triangle::new(basis, control)
}

/// The form of all x with x·`rows` ≡ 0 modulo `modulus`.
pub fn kernel_modulo(rows: &Matrix<Integer>, modulus: &Natural, control: &Control) -> Result<Triangle, Stop> {
    let (m, n) = (rows.nrows(), rows.ncols());
    let entry = |i: usize, j: usize| if j < n { rows[(i, j)].clone() } else { Integer::from(j - n == i) };
    hermite_modulo(&Matrix::from_fn(m, n + m, entry), modulus, n, control)
}

fn eliminate<R: Ring>(
    ring: &R,
    rows: &Matrix<Integer>,
    modulus: &Natural,
    first: usize,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    let (n, signed) = (rows.ncols(), Integer::from(modulus));
    let residue = |x: &Integer| x.mod_op(&signed).unsigned_abs();
    let (mut rows, mut basis) = (rows.map(|x| ring.entry(residue(x))), Matrix::zeros(n - first, n - first));
    for j in 0..n {
        control.report("eliminating", j as f64 / n as f64);
        let (mut pivot, mut tail) = (modulus.clone(), vec![R::Entry::default(); n - j - 1]);
        // From the last row up, a kernel's identity block fills in least.
        for i in (0..rows.nrows()).rev() {
            let (entry, row) = (ring.residue(&rows[(i, j)]), &mut rows.row_mut(i)[j + 1..]);
            if entry == 0u8 {
                continue;
            }
            control.check()?;
            let (quotient, remainder) = (&entry).div_mod(&pivot);
            if remainder == 0u8 {
                ring.add_multiple(row, &tail, &(modulus - quotient));
                continue;
            }
            let (gcd, s, t) = (&pivot).extended_gcd(&entry);
            let old = tail.clone();
            ring.scale(row, &Natural::ONE);
            ring.scale(&mut tail, &residue(&s));
            ring.add_multiple(&mut tail, row, &residue(&t));
            ring.scale(&mut tail, &Natural::ONE);
            ring.scale(row, &(pivot.div_exact(&gcd) % modulus));
            ring.add_multiple(row, &old, &(modulus - entry.div_exact(&gcd)));
            pivot = gcd;
        }
        if let Some(k) = j.checked_sub(first) {
            basis[(k, k)] = pivot.into();
            basis.row_mut(k)[k + 1..].iter_mut().zip(&tail).for_each(|(x, y)| *x = ring.residue(y).into());
        }
    }
    Ok(basis)
}
