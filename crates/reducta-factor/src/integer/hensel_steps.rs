//! Hensel lifting as the books give it, for a trace: algorithm 15.10 of von zur Gathen and Gerhard, "Modern Computer
//! Algebra", on the two halves of the factors and then on each half.

use reducta_algebra::poly::integer::leading;
use reducta_arith::{Control, Integer, Natural, Stop};

use super::prime::Prime;
use super::residues::{Divisor, Residue, Ring};
use super::{FactorError, hensel_lift};

/// One quadratic step for f = g·h, where h is monic. Polynomials are lists of coefficients, lowest first, in residues
/// of the least size.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HenselStep {
    /// The product that is being split, modulo the last power of the prime: the input, or a product of its factors.
    pub f: Vec<Integer>,
    /// The factors are known modulo the prime to the first of these powers before the step, and to the second after.
    pub exponents: [u64; 2],
    /// g and h before the step.
    pub factors: [Vec<Integer>; 2],
    /// s and t, with s·g + t·h = 1 modulo the first power.
    pub bezout: [Vec<Integer>; 2],
    /// The error e = f − g·h.
    pub error: Vec<Integer>,
    /// q and r, with s·e = q·h + r.
    pub division: [Vec<Integer>; 2],
    /// The lifted factors, g + t·e + q·g and h + r.
    pub lifted: [Vec<Integer>; 2],
}

/// As [`hensel_lift`], and hands each step to `observe`.
pub fn hensel_lift_traced(
    f: &[Integer],
    factors: &[Vec<Integer>],
    prime: &Natural,
    exponent: u64,
    control: &Control,
    observe: &mut dyn FnMut(HenselStep),
) -> Result<Vec<Vec<Integer>>, FactorError> {
    let lifted = hensel_lift(f, factors, prime, exponent, control)?;
    let f = &f[..=f.iter().rposition(|c| *c != 0).ok_or(FactorError::Zero)?];
    let prime = Prime::tested(prime, control)?;
    let factors: Vec<Residue> = factors.iter().map(|factor| prime.monic(factor)).collect();
    split(f.to_vec(), &factors, &prime, exponent, control, observe)?;
    Ok(lifted)
}

fn split(
    f: Vec<Integer>,
    factors: &[Residue],
    prime: &Prime,
    last: u64,
    control: &Control,
    observe: &mut dyn FnMut(HenselStep),
) -> Result<(), Stop> {
    if factors.len() < 2 {
        return Ok(());
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (ring, unit) = (prime.ring(1, control), Integer::from(1));
    let product = |factors: &[Residue]| ring.product(&factors.iter().collect::<Vec<_>>());
    let (g, h) = (ring.mul(&product(left)?, &ring.image([leading(&f)]))?, product(right)?);
    let s = prime.inverse(&g, &h).expect("the factors are coprime");
    let t = divide(&ring, ring.sub(ring.one(), &ring.mul(&s, &g)?), &h)?.0;
    let mut state = [g, h, s, t].map(|x| ring.centred_multiple(&x, &unit));
    let mut exponent = 1;
    while exponent < last {
        control.check()?;
        let exponents = [exponent, last.min(2 * exponent)];
        let ring = prime.ring(exponents[1], control);
        let [g, h, s, t] = state.each_ref().map(|x| ring.image(x));
        let e = ring.sub(ring.image(&f), &ring.mul(&g, &h)?);
        let (q, r) = divide(&ring, ring.mul(&s, &e)?, &h)?;
        let (g, h) = (ring.add(ring.add(ring.mul(&t, &e)?, &ring.mul(&q, &g)?), &g), ring.add(h, &r));
        let b = ring.sub(ring.add(ring.mul(&s, &g)?, &ring.mul(&t, &h)?), &ring.one());
        let (c, d) = divide(&ring, ring.mul(&s, &b)?, &h)?;
        let change = ring.add(ring.mul(&t, &b)?, &ring.mul(&c, &g)?);
        let centred = |x: &Residue| ring.centred_multiple(x, &unit);
        let next = [&g, &h, &ring.sub(s, &d), &ring.sub(t, &change)].map(centred);
        let lifted = [next[0].clone(), next[1].clone()];
        let [g, h, s, t] = std::mem::replace(&mut state, next);
        let (error, division) = (centred(&e), [centred(&q), centred(&r)]);
        observe(HenselStep {
            f: f.clone(),
            exponents,
            factors: [g, h],
            bezout: [s, t],
            error,
            division,
            lifted,
        });
        exponent = exponents[1];
    }
    let [g, h, ..] = state;
    split(g, left, prime, last, control, observe)?;
    split(h, right, prime, last, control, observe)
}

fn divide(ring: &Ring, a: Residue, monic: &Residue) -> Result<(Residue, Residue), Stop> {
    Divisor::new(ring, monic, a.len())?.div_rem(a)
}
