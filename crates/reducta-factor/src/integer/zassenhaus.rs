//! Recombination by subsets of rising size (Zassenhaus 1969).
//!
//! A factor that is found is irreducible, because no smaller subset gave one. With r modular factors
//! there are up to 2^(r−1) subsets. Most fall to their degree, to a test on their second coefficient
//! that takes one addition (Abbott, Shoup and Zimmermann 2000), or to their constant term.

use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::conversion::traits::{SaturatingFrom, WrappingFrom};
use malachite::base::num::logic::traits::BitAccess;
use reducta_algebra::poly::integer::{degree, div_exact, leading, primitive_part};
use reducta_arith::{Integer, Natural, Stop};

use super::hensel::Lifter;
use super::modular::Modular;
use super::residues::{Residue, Ring};
use super::{Job, Step, bounds};

/// The subsets between two looks at the clock. Chosen for a prompt stop, and not tuned.
const POLL: u64 = 1 << 12;

#[derive(Clone, Copy)]
struct Piece<'a> {
    index: usize,
    factor: &'a Residue,
    degree: usize,
    /// The second coefficient times the leading one of f, over the modulus, in 64 bits after the point.
    trace: u64,
}

struct Search<'a> {
    ring: Ring<'a>,
    leading: &'a Integer,
    degrees: &'a Natural,
    /// The greatest size of the sum of the traces of a true factor.
    tolerance: u64,
    /// The part of f that is left, and its modular factors.
    rest: Vec<Integer>,
    pieces: Vec<Piece<'a>>,
}

pub(super) fn recombine(f: &[Integer], modular: &Modular, job: &mut Job) -> Result<Vec<Vec<Integer>>, Stop> {
    let bound = bounds::mignotte(f, degree(f));
    let mut lifter = Lifter::new(f, &modular.prime, 1, modular.factors.clone());
    lifter.lift(modular.prime.exponent_above(&(bound << 1u8)), job)?;

    let ring = lifter.ring(job.control);
    let (scale, m) = (ring.residue(leading(f)), &ring.modulus);
    let piece = |(index, factor)| {
        let degree = Residue::degree(factor);
        let trace = u64::wrapping_from(&(((factor.coefficient(degree - 1) * &scale) << 64u8) / m));
        Piece { index, factor, degree, trace }
    };
    let pieces: Vec<Piece> = lifter.factors().into_iter().enumerate().map(piece).collect();
    let tolerance = ((bounds::measure(f) * Natural::from(degree(f))) << 64u8) / m + Natural::from(f.len());
    let tolerance = u64::saturating_from(&tolerance);
    let mut search =
        Search { ring, leading: leading(f), degrees: &modular.degrees, tolerance, rest: f.to_vec(), pieces };

    let (mut factors, mut size) = (Vec::new(), 1);
    while 2 * size <= search.pieces.len() {
        job.control.report("trying subsets", 2.0 * size as f64 / search.pieces.len() as f64);
        search.try_size(size, &mut factors, job)?;
        size += 1;
    }
    let indices = || search.pieces.iter().map(|piece| piece.index).collect();
    job.trace(|| Step::Factor { indices: indices(), polynomial: search.rest.clone() });
    factors.push(search.rest);
    Ok(factors)
}

impl Search<'_> {
    /// Goes through the subsets of one size in lexicographic order, and takes out the factors.
    fn try_size(&mut self, size: usize, factors: &mut Vec<Vec<Integer>>, job: &mut Job) -> Result<(), Stop> {
        let (mut count, mut pruned) = (0, 0);
        let mut subset: Vec<usize> = (0..size).collect();
        // A half and its complement make the same split, so halves all hold the first piece.
        while 2 * size <= self.pieces.len()
            && subset[size - 1] < self.pieces.len()
            && (2 * size < self.pieces.len() || subset[0] == 0)
        {
            count += 1;
            if count % POLL == 0 {
                job.control.check()?;
            }
            let (degree, trace) = subset
                .iter()
                .map(|&i| self.pieces[i])
                .fold((0, 0u64), |sum, piece| (sum.0 + piece.degree, sum.1.wrapping_add(piece.trace)));
            if !self.degrees.get_bit(degree as u64) {
                pruned += 1;
            } else if trace.cast_signed().unsigned_abs() <= self.tolerance
                && let Some(factor) = self.divide_out(&subset)?
            {
                let mut indices: Vec<usize> =
                    subset.iter().rev().map(|&i| self.pieces.remove(i).index).collect();
                indices.reverse();
                job.trace(|| Step::Factor { indices, polynomial: factor.clone() });
                factors.push(factor);
                subset = (subset[0]..subset[0] + size).collect();
                continue;
            }
            let Some(at) = (0..size).rfind(|&k| subset[k] + size - k < self.pieces.len()) else { break };
            let first = subset[at] + 1;
            subset[at..].iter_mut().zip(first..).for_each(|(i, next)| *i = next);
        }
        job.trace(|| Step::Subsets { size, count, pruned });
        Ok(())
    }

    fn divide_out(&mut self, subset: &[usize]) -> Result<Option<Vec<Integer>>, Stop> {
        let (ring, chosen) = (&self.ring, subset.iter().map(|&i| self.pieces[i].factor));
        ring.control.check()?;
        let constant = chosen
            .clone()
            .fold(ring.residue(self.leading), |c, factor| c * factor.coefficient(0) % &ring.modulus);
        if !(self.leading * &self.rest[0]).divisible_by(ring.centred(constant)) {
            return Ok(None);
        }
        let product = ring.product(&chosen.collect::<Vec<_>>())?;
        let factor = primitive_part(&ring.centred_multiple(&product, self.leading));
        Ok(div_exact(&self.rest, &factor).map(|quotient| {
            self.rest = quotient;
            factor
        }))
    }
}
