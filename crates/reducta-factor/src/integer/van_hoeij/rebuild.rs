//! From classes of modular factors to factors over Z.
//!
//! The class of the highest degree is left to a division. Each of the others is lifted as one factor,
//! and only until its coefficients stop growing, which is mostly long before Mignotte's bound.

use malachite::base::num::arithmetic::traits::{DivisibleBy, ModInverse, PowerOf2};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use reducta_algebra::poly::integer::{self, degree, div_exact, leading, primitive_part};
use reducta_arith::{Integer, Natural, Stop};

use crate::integer::hensel::Lifter;
use crate::integer::modular::Modular;
use crate::integer::residues::{Divisor, Residue};
use crate::integer::{Job, bounds};

/// The bits by which a candidate must fall short of the modulus to be tried early. An untuned estimate,
/// which affects `bench/factor.py`.
const SLACK_BITS: u64 = 12;

/// The factor of each class, or `None` if one has none. A class holds positions in `lifted`, and one
/// holds the position after the last, for the modular factor that was not lifted.
pub(super) fn factors(
    f: &[Integer],
    modular: &Modular,
    lifted: &Lifter,
    classes: &[Vec<usize>],
    degrees: &[usize],
    job: &mut Job,
) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
    if classes.len() == 1 {
        return Ok(Some(vec![f.to_vec()]));
    }
    if !degrees.iter().all(|&d| modular.degrees.get_bit(d as u64)) {
        return Ok(None);
    }
    let (ring, locals) = (lifted.ring(job.control), lifted.factors());
    let product = |class: &mut dyn Iterator<Item = &usize>| {
        ring.product(&class.map(|&i| locals[i]).collect::<Vec<_>>())
    };
    let longest = (0..classes.len()).max_by_key(|&i| degrees[i]).unwrap_or(0);
    let mut products = Vec::new();
    for (i, class) in classes.iter().enumerate().filter(|&(i, _)| i != longest) {
        products.push(if class.contains(&locals.len()) {
            let others = product(&mut classes.iter().filter(|other| *other != class).flatten())?;
            let quotient = Divisor::new(&ring, &others, degrees[i] + 1)?.div_rem(ring.image(f))?.0;
            let unit =
                ring.residue(leading(f)).mod_inverse(&ring.modulus).expect("the prime keeps the degree");
            ring.collect(quotient.coefficients().map(|c| c * &unit))
        } else {
            product(&mut class.iter())?
        });
    }
    let highest = (0..classes.len()).filter(|&i| i != longest).map(|i| degrees[i]).max().unwrap_or(0);
    let bound = bounds::mignotte(f, highest);
    let last = modular.prime.exponent_above(&(bound << 1u8));
    let share = |bits: u64| bits * highest as u64 / degree(f) as u64;
    let likely =
        leading(f).significant_bits() + share(bounds::measure(f).significant_bits()) + 2 * SLACK_BITS;
    let first = modular.prime.exponent_above(&Natural::power_of_2(likely));

    // Only the full precision can refute the classes.
    for first in [first.min(last), last] {
        let lifter = Lifter::new(f, &modular.prime, lifted.exponent(), products.clone());
        let (mut factors, is_final) = candidates(f, lifter, [first, last], job)?;
        if let Some(rest) = div_exact(f, &integer::product(factors.clone(), job.control)?) {
            factors.insert(longest, rest);
            return Ok(Some(factors));
        }
        if is_final {
            break;
        }
    }
    Ok(None)
}

/// Lifts each factor until it looks like one over Z, to exponents from `first` to `last`. Says too
/// whether all were taken at the last, where true factors are sure to show.
fn candidates(
    f: &[Integer],
    mut lifter: Lifter,
    [first, last]: [u64; 2],
    job: &mut Job,
) -> Result<(Vec<Vec<Integer>>, bool), Stop> {
    let constant = leading(f) * &f[0];
    let mut found: Vec<Option<Vec<Integer>>> = vec![None; lifter.factors().len()];
    let mut is_final = true;
    loop {
        let (ring, is_last) = (lifter.ring(job.control), lifter.exponent() >= last);
        let room = ring.modulus.significant_bits().saturating_sub(SLACK_BITS);
        let candidate = |factor: &Residue| {
            let g = ring.centred_multiple(factor, leading(f));
            let is_likely = || {
                first < last
                    && g.iter().all(|c| c.significant_bits() <= room)
                    && leading(&g) == leading(f)
                    && (&constant).divisible_by(&g[0])
            };
            (is_last || is_likely()).then(|| primitive_part(&g))
        };
        let mut is_open = Vec::new();
        for (slot, factor) in found.iter_mut().filter(|slot| slot.is_none()).zip(lifter.factors()) {
            *slot = candidate(factor);
            is_final &= is_last || slot.is_none();
            is_open.push(slot.is_none());
        }
        if !is_open.contains(&true) {
            return Ok((found.into_iter().flatten().collect(), is_final));
        }
        let mut is_open = is_open.into_iter();
        lifter.retain(|| is_open.next() == Some(true));
        let next = if lifter.exponent() < first { first } else { 2 * lifter.exponent() };
        lifter.lift(next.min(last), job)?;
    }
}
