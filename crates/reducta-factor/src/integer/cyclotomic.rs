//! Products of cyclotomic polynomials, which need no prime at all.
//!
//! Every power series that starts with 1 is Π (1 − x^d)^e_d in one way. For a product of cyclotomic
//! polynomials nearly all e_d are 0, and Φ_m occurs Σ_{m|d} e_d times. Each non-zero e_d costs one pass
//! of additions. The passes wrap around in 64 bits, so they only propose: an exact product decides.

use std::collections::BTreeMap;

use malachite::base::num::conversion::traits::WrappingFrom;
use reducta_algebra::poly::integer::{self, degree};
use reducta_arith::{Control, Integer, Stop};

use super::prime::prime_divisors;
use super::{Job, Step};

/// m/φ(m) is below this for every φ(m) under 3·10⁷. Beyond, the shortcut might only be missed.
const MOST_ORDER_PER_DEGREE: usize = 6;

/// The factors of g(x^k), if the square-free g is a product of cyclotomic polynomials.
pub(super) fn factors(g: &[Integer], k: usize, job: &mut Job) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
    let control = job.control;
    let is_mirrored = |sign: &Integer| g.iter().zip(g.iter().rev()).all(|(a, b)| *a == b * sign);
    if *integer::leading(g) != 1 || !is_mirrored(&g[0]) {
        return Ok(None);
    }
    let Some(exponents) = exponents(g, control)? else { return Ok(None) };
    let (Some(own), Some(orders)) = (orders(&exponents, 1), orders(&exponents, k)) else { return Ok(None) };
    if own.iter().map(|&m| totient(m)).sum::<usize>() != degree(g) {
        return Ok(None);
    }
    let all = |orders: &[usize]| {
        orders.iter().map(|&m| control.check().map(|()| polynomial(m))).collect::<Result<Vec<_>, _>>()
    };
    if integer::product(all(&own)?, control)? != g {
        return Ok(None);
    }
    job.trace(|| Step::Cyclotomic { polynomial: integer::inflate(g, k), orders: orders.clone() });
    all(&orders).map(Some)
}

/// Multiplies a series by (1 − x^d)^exponent.
fn multiply(series: &mut [i64], d: usize, exponent: i64) {
    for _ in 0..exponent {
        (d..series.len()).rev().for_each(|i| series[i] = series[i].wrapping_sub(series[i - d]));
    }
    for _ in exponent..0 {
        (d..series.len()).for_each(|i| series[i] = series[i].wrapping_add(series[i - d]));
    }
}

/// The non-zero (d, e_d) of ±g, unless a sum of powers of its roots is too large for roots of unity.
fn exponents(g: &[Integer], control: &Control) -> Result<Option<Vec<(usize, i64)>>, Stop> {
    let mut series: Vec<i64> = g.iter().map(|c| i64::wrapping_from(&(c * &g[0]))).collect();
    series.resize(MOST_ORDER_PER_DEGREE * g.len(), 0);
    let (mut exponents, mut power_sums) = (Vec::new(), vec![0i64; series.len()]);
    for d in 1..series.len() {
        let exponent = series[d].wrapping_neg();
        let weight = exponent.saturating_mul(d as i64);
        if power_sums[d].saturating_add(weight).unsigned_abs() > degree(g) as u64 {
            return Ok(None);
        }
        if exponent != 0 {
            power_sums[d..].iter_mut().step_by(d).for_each(|sum| *sum += weight);
            for _ in 0..exponent.abs() {
                control.check()?;
                multiply(&mut series, d, -exponent.signum());
            }
            exponents.push((d, exponent));
        }
    }
    Ok(Some(exponents))
}

/// The m for which Φ_m divides Π (1 − x^(k·d))^e_d, if that is a square-free polynomial.
fn orders(exponents: &[(usize, i64)], k: usize) -> Option<Vec<usize>> {
    let mut counts = BTreeMap::new();
    for &(d, exponent) in exponents {
        let d = d * k;
        for m in (1..=d.isqrt()).filter(|&m| d.is_multiple_of(m)) {
            *counts.entry(m).or_insert(0) += exponent;
            if m * m < d {
                *counts.entry(d / m).or_insert(0) += exponent;
            }
        }
    }
    counts.into_iter().filter(|&(_, count)| count != 0).map(|(m, count)| (count == 1).then_some(m)).collect()
}

fn totient(m: usize) -> usize {
    prime_divisors(m).into_iter().fold(m, |count, p| count / p * (p - 1))
}

/// Φ_m = Π (x^(m/s) − 1)^μ(s). Its coefficients fit 64 bits for every m below 10⁸.
fn polynomial(m: usize) -> Vec<Integer> {
    let primes = prime_divisors(m);
    let mut series = vec![0; totient(m) + 1];
    series[0] = if m == 1 { -1 } else { 1 };
    for subset in 0..1usize << primes.len() {
        let s: usize =
            primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|(_, p)| p).product();
        multiply(&mut series, m / s, if subset.count_ones() % 2 == 0 { 1 } else { -1 });
    }
    series.into_iter().map(Integer::from).collect()
}
