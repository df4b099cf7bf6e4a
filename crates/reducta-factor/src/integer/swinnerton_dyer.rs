//! The Swinnerton-Dyer polynomials Π (x ± √2 ± √3 ± … ± √p).
//!
//! Each prime takes S(x) to S(x + √p)·S(x − √p) = A² − p·B², where S(x + √p) = A + B·√p.

use malachite::base::num::basic::traits::One;
use reducta_algebra::poly::integer::{self, add_multiple, mul};
use reducta_arith::{Control, Integer, Stop};

use super::FactorError;
use super::prime::next_prime;

/// The most primes. The polynomial then has degree 8,192 and some 21 million digits.
const MAX_SWINNERTON_DYER: u32 = 13;

/// A + B·√p.
type Surd = [Vec<Integer>; 2];

/// The polynomial of the first `count` primes. It is irreducible, of degree 2^count.
pub fn swinnerton_dyer(count: u32, control: &Control) -> Result<Vec<Integer>, FactorError> {
    if !(1..=MAX_SWINNERTON_DYER).contains(&count) {
        let most = MAX_SWINNERTON_DYER.into();
        return Err(FactorError::OutOfRange { what: "the number of primes", least: 1, most });
    }
    let (mut f, mut prime) = (integer::x(), 1);
    for level in 0..count as usize {
        prime = next_prime(prime + 1, 1);
        let p = Integer::from(prime);
        let mut powers: Vec<Surd> = vec![[integer::x(), vec![Integer::ONE]]];
        for i in 0..level {
            powers.push(times(&powers[i], &powers[i], &p, control)?);
        }
        let [a, b] = shifted(&f, &powers, &p, control)?;
        f = add_multiple(mul(&a, &a), &mul(&b, &b), &-p);
    }
    Ok(f)
}

fn times([a, b]: &Surd, [c, d]: &Surd, p: &Integer, control: &Control) -> Result<Surd, Stop> {
    control.check()?;
    Ok([add_multiple(mul(a, c), &mul(b, d), p), add_multiple(mul(a, d), &mul(b, c), &Integer::ONE)])
}

/// f(x + √p), given the repeated squares of x + √p.
fn shifted(f: &[Integer], powers: &[Surd], p: &Integer, control: &Control) -> Result<Surd, Stop> {
    let Some(level) = (f.len() - 1).checked_ilog2() else { return Ok([f.to_vec(), Vec::new()]) };
    let (low, high) = f.split_at(1 << level);
    let [a, b] = times(&shifted(high, powers, p, control)?, &powers[level as usize], p, control)?;
    let [c, d] = shifted(low, powers, p, control)?;
    Ok([add_multiple(a, &c, &Integer::ONE), add_multiple(b, &d, &Integer::ONE)])
}
