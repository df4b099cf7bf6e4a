//! Polynomials over Z, as slices of coefficients, lowest first.
//!
//! The arithmetic is malachite's. This module adds what it lacks: exact division, composition, and powers
//! and long products that can be stopped.

use malachite::base::num::arithmetic::traits::{DivExact, DivMod, DivisibleBy, Gcd, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{
    BitPack, BitUnpack, ComposePowerOfX, DeflatePowerOfX, Derivative, ExponentGcd, Polynomial,
};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::natural_polynomial::NaturalPolynomial;
use reducta_arith::{Control, Integer, Natural, Stop};

use super::{Field, Poly};

/// A quotient of fewer terms is found by long division. An untuned estimate, which affects `bench/factor.py`.
const SHORT_QUOTIENT: usize = 8;

fn owned(a: &[Integer]) -> IntegerPolynomial {
    IntegerPolynomial::from_coefficients_asc(a.to_vec())
}

fn product_len<T>(a: &[T], b: &[T]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}

/// The a.len() + b.len() − 1 coefficients of a product, or none if one factor is empty.
pub fn mul(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    // The product of references is compiled in malachite, and that of values would be again here.
    let mut product = (&owned(a) * &owned(b)).into_coefficients_asc();
    product.resize(product_len(a, b), Integer::ZERO);
    product
}

/// As [`mul`], without signs.
pub fn mul_naturals(a: &[Natural], b: &[Natural]) -> Vec<Natural> {
    let [left, right] = [a, b].map(|x| NaturalPolynomial::from_coefficients_asc(x.to_vec()));
    let mut product = (&left * &right).into_coefficients_asc();
    product.resize(product_len(a, b), Natural::ZERO);
    product
}

/// The greatest common divisor of the coefficients. It starts from the leading one, which is often 1.
fn content(a: &[Integer]) -> Natural {
    let mut common = a.last().map_or(Natural::ZERO, |c| c.unsigned_abs_ref().clone());
    for c in a {
        if common == 1u32 {
            break;
        }
        common = common.gcd(c.unsigned_abs_ref());
    }
    common
}

/// The polynomial over its content, with a positive leading coefficient and no zero at the end.
pub fn primitive_part(a: &[Integer]) -> Vec<Integer> {
    let Some(top) = a.iter().rposition(|c| *c != 0) else { return Vec::new() };
    let divisor = Integer::from_sign_and_abs(a[top] > 0, content(&a[..=top]));
    a[..=top].iter().map(|c| c.div_exact(&divisor)).collect()
}

/// The image over a field.
pub fn image<F: Field>(a: &[Integer], field: &F) -> Poly<F> {
    a.iter().map(|c| field.from_integer(c)).collect()
}

/// a/b, if b is not zero and divides a over Z. It is read off one quotient of values at a power of 2.
pub fn div_exact(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    let [above, below] = [a, b].map(|f| &f[..f.iter().rposition(|c| *c != 0).map_or(0, |top| top + 1)]);
    let leading = below.last()?;
    let Some(top) = above.last() else { return Some(Vec::new()) };
    if above.len() < below.len() || !top.divisible_by(leading) || !(&above[0]).divisible_by(&below[0]) {
        return None;
    }
    if above.len() - below.len() < SHORT_QUOTIENT {
        return div_exact_by_rows(above.to_vec(), below);
    }
    let (a, b) = (owned(above), owned(below));
    let bits = |x: &[Integer]| x.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
    let slack = above.len().significant_bits() + 2;
    let mignotte = bits(above) + (above.len() - below.len()) as u64 + slack;
    let mut width = bits(above).max(bits(below)) + 2 * slack;
    loop {
        let (packed, rest) = (&a).bit_pack(width).div_mod((&b).bit_pack(width));
        if rest != 0 {
            return None;
        }
        let quotient = IntegerPolynomial::bit_unpack(packed, width);
        // If the product's coefficients fit their places, equal values mean equal polynomials.
        if bits(quotient.coefficients_asc()) + bits(below) + slack <= width || &quotient * &b == a {
            return Some(quotient.into_coefficients_asc());
        } else if width > mignotte {
            return None;
        }
        width *= 2;
    }
}

/// Long division, which needs no memory beside `rest`. Packing takes many times that of a long dividend.
fn div_exact_by_rows(mut rest: Vec<Integer>, divisor: &[Integer]) -> Option<Vec<Integer>> {
    let (leading, lower) = divisor.split_last()?;
    for top in (lower.len()..rest.len()).rev() {
        let (below, high) = rest.split_at_mut(top);
        let (multiple, remainder) = (&high[0]).div_mod(leading);
        if remainder != 0 {
            return None;
        }
        below[top - lower.len()..].iter_mut().zip(lower).for_each(|(x, c)| *x -= c * &multiple);
        high[0] = multiple;
    }
    let quotient = rest.split_off(lower.len());
    rest.iter().all(|c| *c == 0).then_some(quotient)
}

/// The degree of a polynomial with no zero at the end, which is not zero.
#[inline]
pub fn degree(f: &[Integer]) -> usize {
    f.len() - 1
}

/// The leading coefficient of such a polynomial.
#[inline]
pub fn leading(f: &[Integer]) -> &Integer {
    &f[degree(f)]
}

/// The variable.
pub fn x() -> Vec<Integer> {
    vec![Integer::ZERO, Integer::ONE]
}

/// The derivative.
pub fn derivative(f: &[Integer]) -> Vec<Integer> {
    owned(f).derivative().into_coefficients_asc()
}

/// The greatest k for which f is a polynomial in x^k, and 1 for a constant.
pub fn spacing(f: &[Integer]) -> usize {
    owned(f).exponent_gcd().max(1) as usize
}

/// The g with g(x^k) = f, for a k that divides the [`spacing`].
pub fn deflate(f: &[Integer], k: usize) -> Vec<Integer> {
    owned(f).deflate_power_of_x(k as u64).into_coefficients_asc()
}

/// f(x^k).
pub fn inflate(f: &[Integer], k: usize) -> Vec<Integer> {
    owned(f).compose_power_of_x(k as u64).into_coefficients_asc()
}

/// f + scale·g, with no zero at the end.
pub fn add_multiple(mut f: Vec<Integer>, g: &[Integer], scale: &Integer) -> Vec<Integer> {
    f.resize(f.len().max(g.len()), Integer::ZERO);
    f.iter_mut().zip(g).for_each(|(a, b)| *a += b * scale);
    f.truncate(f.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
    f
}

/// The product, taking the two shortest factors each time.
pub fn product(mut factors: Vec<Vec<Integer>>, control: &Control) -> Result<Vec<Integer>, Stop> {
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
pub fn power(f: &[Integer], exponent: usize, control: &Control) -> Result<Vec<Integer>, Stop> {
    if recurrence_suits(f.len(), exponent as u64) && f[0] != 0 {
        return sparse_power(&Vec::from_iter(0..f.len()), f, exponent as u64, control);
    }
    (0..exponent.ilog2()).rev().try_fold(f.to_vec(), |power, bit| {
        control.check()?;
        let square = mul(&power, &power);
        Ok(if exponent >> bit & 1 == 1 { mul(&square, f) } else { square })
    })
}

/// Whether [`sparse_power`] is worth using. Below an exponent of 64 the last square is not much longer than the
/// base, and above 32 terms their quadratic cost outweighs a fast product. Both are untuned estimates.
pub fn recurrence_suits(terms: usize, exponent: u64) -> bool {
    exponent >= 64 && (2..=32).contains(&terms)
}

/// The coefficients of g = fⁿ for f = Σ f_j·x^offsets_j, where the offsets rise from 0 and f₀ ≠ 0.
///
/// From f·g′ = n·f′·g follows J. C. P. Miller's recurrence k·f₀·g_k = Σ ((n + 1)·i − k)·f_i·g_{k−i} over i ≥ 1.
/// It needs no memory beside g, where squaring takes many times that for its last product.
pub fn sparse_power(
    offsets: &[usize],
    f: &[Integer],
    n: u64,
    control: &Control,
) -> Result<Vec<Integer>, Stop> {
    let length = offsets[offsets.len() - 1] * n as usize + 1;
    let mut g = Vec::with_capacity(length);
    g.push((&f[0]).pow(n));
    for k in 1..length {
        control.check()?;
        let terms = offsets.iter().zip(f).skip(1).take_while(|(i, _)| **i <= k);
        let weight = |i: usize| Integer::from((n as i64 + 1) * i as i64 - k as i64);
        let sum: Integer = terms.map(|(&i, c)| weight(i) * c * &g[k - i]).sum();
        g.push(sum.div_exact(Integer::from(k) * &f[0]));
    }
    Ok(g)
}

/// f(inner) for f ≠ 0, by joining neighbouring pieces with repeated squares of `inner`.
pub fn compose(f: &[Integer], inner: &[Integer], control: &Control) -> Result<Vec<Integer>, Stop> {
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
