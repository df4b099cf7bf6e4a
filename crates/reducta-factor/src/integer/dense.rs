//! The operations on polynomials over Z that the stages share. No polynomial here is zero.

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::basic::traits::{One, Zero};
use reducta_algebra::poly::integer::mul;
use reducta_arith::{Control, Integer, Stop};

pub(super) fn degree(f: &[Integer]) -> usize {
    f.len() - 1
}

pub(super) fn leading(f: &[Integer]) -> &Integer {
    &f[degree(f)]
}

pub(super) fn x() -> Vec<Integer> {
    vec![Integer::ZERO, Integer::ONE]
}

pub(super) fn derivative(f: &[Integer]) -> Vec<Integer> {
    f.iter().zip(0u64..).skip(1).map(|(c, i)| c * Integer::from(i)).collect()
}

/// f + scale·g, with no zero at the end.
pub(super) fn add_multiple(mut f: Vec<Integer>, g: &[Integer], scale: &Integer) -> Vec<Integer> {
    f.resize(f.len().max(g.len()), Integer::ZERO);
    f.iter_mut().zip(g).for_each(|(a, b)| *a += b * scale);
    f.truncate(f.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
    f
}

/// The product, taking the two shortest factors each time.
pub(super) fn product(mut factors: Vec<Vec<Integer>>, control: &Control) -> Result<Vec<Integer>, Stop> {
    factors.sort_by_key(|factor| std::cmp::Reverse(factor.len()));
    while let Some(last) = factors.pop() {
        let Some(other) = factors.pop() else { return Ok(last) };
        control.check()?;
        let both = mul(&last, &other);
        factors.insert(factors.partition_point(|factor| factor.len() > both.len()), both);
    }
    Ok(vec![Integer::ONE])
}

/// f^exponent, for a positive exponent.
pub(super) fn power(f: &[Integer], exponent: usize, control: &Control) -> Result<Vec<Integer>, Stop> {
    (0..exponent.ilog2()).rev().try_fold(f.to_vec(), |power, bit| {
        control.check()?;
        let square = mul(&power, &power);
        Ok(if exponent >> bit & 1 == 1 { mul(&square, f) } else { square })
    })
}

/// The greatest k for which f is a polynomial in x^k, and 1 for a constant.
pub(super) fn spacing(f: &[Integer]) -> usize {
    f.iter().enumerate().filter(|(_, c)| **c != 0).fold(0, |k, (i, _)| k.gcd(i)).max(1)
}

/// The g with g(x^k) = f.
pub(super) fn deflate(f: &[Integer], k: usize) -> Vec<Integer> {
    f.iter().step_by(k).cloned().collect()
}

/// f(x^k).
pub(super) fn inflate(f: &[Integer], k: usize) -> Vec<Integer> {
    (0..=degree(f) * k).map(|i| if i % k == 0 { f[i / k].clone() } else { Integer::ZERO }).collect()
}

/// f(inner), by joining neighbouring pieces with repeated squares of `inner`.
pub(super) fn compose(f: &[Integer], inner: &[Integer], control: &Control) -> Result<Vec<Integer>, Stop> {
    let mut pieces: Vec<Vec<Integer>> = f.iter().map(|c| vec![c.clone()]).collect();
    let mut power = inner.to_vec();
    while pieces.len() > 1 {
        let join = |pair: &[Vec<Integer>]| {
            control.check()?;
            Ok(match pair {
                [low, high] => add_multiple(mul(high, &power), low, &Integer::ONE),
                _ => pair[0].clone(),
            })
        };
        pieces = pieces.chunks(2).map(join).collect::<Result<_, _>>()?;
        if pieces.len() > 1 {
            power = mul(&power, &power);
        }
    }
    Ok(pieces.swap_remove(0))
}
