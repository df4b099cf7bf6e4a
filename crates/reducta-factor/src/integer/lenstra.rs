//! Recombination in polynomial time (Lenstra, Lenstra and Lovász 1982).
//!
//! Let u, of degree d, divide f modulo m, and let h be the irreducible factor of f that u divides.
//! The multiples of u modulo m of degree below j form a lattice. Any g in it with
//! |g|ⁿ·|f|^(j−1) < m^d is a multiple of h, and m is taken so large that a reduced basis starts with
//! j − deg h such vectors. Their gcd is h. The rank j doubles until there is one, or until it is n.

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use reducta_algebra::field::primitive_gcd;
use reducta_algebra::poly::integer::{self, degree, div_exact, primitive_part};
use reducta_arith::{Integer, Matrix, Natural, Stop};
use reducta_lattice::{LllOptions, lll};

use super::hensel::Lifter;
use super::modular::Modular;
use super::residues::{Divisor, Residue, Ring};
use super::{Job, Step, bounds};

/// The greatest degree of a square-free part for this method. Its lattices have some n³ bits.
pub const MAX_LLL_DEGREE: usize = 512;

pub(super) fn recombine(f: &[Integer], modular: &Modular, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    let ring = modular.prime.ring(1, job.control);
    let (mut rest, mut factors) = (f.to_vec(), Vec::new());
    let mut left: Vec<usize> = (0..modular.factors.len()).collect();
    // The factor of the highest degree needs the least precision.
    while let Some(&index) = left.last() {
        let proper = if left.len() > 1 { proper_factor(&rest, modular, index, job)? } else { None };
        let factor = proper.unwrap_or_else(|| rest.clone());
        rest = div_exact(&rest, &factor).expect("the short vectors are multiples of a factor");
        let (image, mut indices) = (ring.image(&factor), Vec::new());
        for i in std::mem::take(&mut left) {
            let remainder = Divisor::new(&ring, &modular.factors[i], factor.len())?.div_rem(image.clone())?.1;
            if remainder.len() == 0 { &mut indices } else { &mut left }.push(i);
        }
        job.trace(|| Step::Factor { indices, polynomial: factor.clone() });
        factors.push(factor);
    }
    Ok(factors)
}

/// The irreducible factor of f that a modular factor divides, unless that is f.
fn proper_factor(
    f: &[Integer],
    modular: &Modular,
    index: usize,
    job: &mut Job,
) -> Result<Option<Vec<Integer>>, Stop> {
    let (n, d, control) = (degree(f), modular.factors[index].degree(), job.control);
    let Some(highest) = (d..n).rfind(|&degree| modular.degrees.get_bit(degree as u64)) else {
        return Ok(None);
    };
    let squared_norm = bounds::squared_norm(f);
    let mut lifter = Lifter::new(f, &modular.prime, 1, vec![modular.factors[index].clone()]);
    for halvings in (0..=(highest / d).ilog2()).rev() {
        let top = highest >> halvings;
        // A factor of this degree has |h| ≤ 2^top·|f|, and a reduced basis misses it by at most 2^(top/2).
        let squared_short = &squared_norm << (3 * top);
        let bits = squared_short.significant_bits() * n as u64 + squared_norm.significant_bits() * top as u64;
        lifter.lift(modular.prime.exponent_above(&Natural::power_of_2(bits.div_ceil(2 * d as u64))), job)?;

        let rows = multiples(lifter.factors()[0], top + 1, &lifter.ring(control))?;
        let reduction = lll(&rows, &LllOptions::default(), control).expect("no transform is kept");
        reduction.stopped.map_or(Ok(()), Err)?;
        let short: Vec<Vec<Integer>> = (reduction.basis.rows())
            .filter(|row| bounds::squared_norm(row) <= squared_short)
            .map(|row| primitive_part(&row[..=row.iter().rposition(|c| *c != 0).unwrap_or(0)]))
            .collect();
        let common = |(first, others): (&Vec<Integer>, &[Vec<Integer>])| {
            others.iter().try_fold(first.clone(), |common, g| primitive_gcd(&common, g, control))
        };
        let gcd = short.split_first().map(common).transpose()?;
        job.trace(|| Step::Lattice {
            index,
            rank: top + 1,
            short: short.len(),
            modulus: lifter.ring(control).modulus,
            basis: rows,
            reduced: reduction.basis,
            squared_bound: squared_short,
            short_vectors: short,
            gcd: gcd.clone(),
        });
        if gcd.is_some() {
            return Ok(gcd);
        }
    }
    Ok(None)
}

/// A basis of the multiples of u below degree `rank`: m·xⁱ for i < deg u, and then xⁱ − (xⁱ mod u).
/// Only deg u of its columns are long, which reduces far faster than the shifts of u do.
fn multiples(u: &Residue, rank: usize, ring: &Ring) -> Result<Matrix<Integer>, Stop> {
    let (d, divisor) = (u.degree(), Divisor::new(ring, u, 1)?);
    let (x, mut power) = (ring.image(&integer::x()), ring.one());
    let mut rows = Matrix::identity(rank);
    for i in 0..rank {
        if i < d {
            rows[(i, i)] = Integer::from(&ring.modulus);
        } else {
            rows.row_mut(i)
                .iter_mut()
                .zip(power.coefficients())
                .for_each(|(entry, c)| *entry = -ring.centred(c));
        }
        power = divisor.mul(&power, &x)?;
    }
    Ok(rows)
}
