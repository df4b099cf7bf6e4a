//! A monic polynomial that has all the roots of f modulo the divisors of N, whatever f's leading coefficient.
//!
//! After the content is taken out, gcds cut N into coprime parts. Modulo each part, some coefficient of f is
//! a unit and the higher ones are nilpotent. So f is a unit times a monic polynomial there (Weierstrass),
//! which Hensel's lemma finds in about log log N steps. Powers of x bring those to one degree, and the Chinese
//! remainder theorem joins them. Neither the degree nor the modulus grows, so the method reaches as far as
//! for a monic f. See "Small roots" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Mod, ModInverse, Square, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Two, Zero};
use reducta_algebra::poly::integer::mul;
use reducta_arith::{Control, Integer, Natural, Stop};

/// For every x, gcd(f(x), N) divides `content`·gcd(F(x), `modulus`).
pub struct Monic {
    /// Those of F, lowest first.
    pub coefficients: Vec<Integer>,
    /// A divisor of N. It leaves out the parts modulo which f is a unit.
    pub modulus: Natural,
    /// The gcd of N and the coefficients of f.
    pub content: Natural,
}

impl Monic {
    /// The coefficients of `f` must not be negative.
    pub fn new(f: &[Integer], modulus: &Natural, control: &Control) -> Result<Self, Stop> {
        let content = common_divisor(f, modulus);
        let f: Vec<Integer> = f.iter().map(|c| c.unsigned_abs_ref().div_exact(&content).into()).collect();
        let mut rest = modulus.div_exact(&content);
        let mut monic = Self { coefficients: Vec::new(), modulus: Natural::ONE, content };
        for degree in (1..f.len()).rev() {
            control.check()?;
            let part = coprime_part(&rest, f[degree].unsigned_abs_ref());
            if part != 1u8 {
                rest = rest.div_exact(&part);
                let ring = Residues { modulus: part.into(), control };
                monic.join(&ring.monic_factor(&f, degree)?, &ring);
            }
        }
        Ok(monic)
    }

    /// Whether F would have at least this `degree`. It takes only gcds.
    pub fn would_reach(degree: usize, f: &[Integer], modulus: &Natural) -> bool {
        let (content, high) = (common_divisor(f, modulus), &f[degree.min(f.len())..]);
        let shared = common_divisor(high, modulus).div_exact(&content);
        coprime_part(&modulus.div_exact(&content), &shared) != 1u8
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Makes F equal to `factor` times a power of x in `ring`. The first factor must be the longest.
    fn join(&mut self, factor: &[Integer], ring: &Residues) {
        let length = self.coefficients.len().max(factor.len());
        self.coefficients.resize(length, Integer::ZERO);
        let padded = std::iter::repeat_n(Integer::ZERO, length - factor.len()).chain(factor.iter().cloned());
        let old = Integer::from(&self.modulus);
        let inverse = ring.inverse(&old);
        for (c, residue) in self.coefficients.iter_mut().zip(padded) {
            *c += ring.reduce((residue - &*c) * &inverse) * &old;
        }
        self.modulus *= ring.modulus.unsigned_abs_ref();
    }
}

fn common_divisor(coefficients: &[Integer], modulus: &Natural) -> Natural {
    coefficients.iter().rev().fold(modulus.clone(), |common, c| common.gcd(c.unsigned_abs_ref()))
}

/// The greatest divisor of `n` that is coprime to `c`.
fn coprime_part(n: &Natural, c: &Natural) -> Natural {
    let mut shared = n.gcd(c);
    loop {
        let more = (&shared).square().gcd(n);
        if more == shared {
            return n.div_exact(shared);
        }
        shared = more;
    }
}

struct Residues<'a> {
    modulus: Integer,
    control: &'a Control,
}

impl Residues<'_> {
    fn reduce(&self, x: Integer) -> Integer {
        x.mod_op(&self.modulus)
    }

    fn inverse(&self, unit: &Integer) -> Integer {
        let inverse = self.reduce(unit.clone()).unsigned_abs().mod_inverse(self.modulus.unsigned_abs_ref());
        inverse.expect("it is coprime to the modulus").into()
    }

    /// The monic factor of `f`, whose coefficient at `degree` is a unit and whose higher ones are nilpotent.
    fn monic_factor(&self, f: &[Integer], degree: usize) -> Result<Vec<Integer>, Stop> {
        let inverse = self.inverse(&f[degree]);
        let f: Vec<Integer> = f.iter().map(|c| self.reduce(c * &inverse)).collect();
        // `reciprocal` tends to that of the cofactor, which is 1 plus a nilpotent, modulo the factor.
        let (mut factor, mut reciprocal) = (f[..=degree].to_vec(), vec![Integer::ONE]);
        loop {
            let [cofactor, remainder] = self.divide(f.clone(), &factor)?;
            if remainder.iter().all(|c| *c == 0u8) {
                return Ok(factor);
            }
            let product =
                |a: &[Integer], b: &[Integer]| self.divide(mul(a, b), &factor).map(|[_, rest]| rest);
            let mut correction: Vec<Integer> = product(&cofactor, &reciprocal)?.iter().map(|c| -c).collect();
            correction[0] += Integer::TWO;
            reciprocal = product(&reciprocal, &correction)?;
            let step = product(&remainder, &reciprocal)?;
            factor.iter_mut().zip(step).for_each(|(c, step)| *c = self.reduce(&*c + step));
        }
    }

    /// The quotient and the remainder.
    fn divide(&self, mut a: Vec<Integer>, monic: &[Integer]) -> Result<[Vec<Integer>; 2], Stop> {
        let degree = monic.len() - 1;
        for top in (degree..a.len()).rev() {
            self.control.check()?;
            let digit = self.reduce(std::mem::take(&mut a[top]));
            a[top - degree..top].iter_mut().zip(monic).for_each(|(x, c)| *x -= c * &digit);
            a[top] = digit;
        }
        let quotient = a.split_off(degree.min(a.len()));
        Ok([quotient, a.into_iter().map(|c| self.reduce(c)).collect()])
    }
}
