//! Equal-degree splitting as the books give it (Cantor and Zassenhaus 1981), for a trace.
//!
//! The factoring itself reuses one trace for many splits and runs them on threads, which would be hard to follow.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::{BitIterable, SignificantBits};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::algebra::{AlgebraError, Polynomial};
use crate::{Control, Natural, Rational};

/// Splits are shown up to this degree of the product, and up to this many bits of q^d. A documented limit.
const MAX_DEGREE: usize = 100;
const MAX_EXPONENT_BITS: u64 = 1024;

/// One try at splitting `polynomial`.
pub struct Attempt {
    pub polynomial: Polynomial,
    pub random: Polynomial,
    /// r^((q^d − 1)/2) − 1 for the random r, or in characteristic 2 its trace, modulo the polynomial.
    pub test: Polynomial,
    /// That of the test and the polynomial.
    pub gcd: Polynomial,
}

impl Attempt {
    pub fn splits(&self) -> bool {
        self.gcd.degree() > Some(0) && self.gcd.degree() < self.polynomial.degree()
    }
}

/// The tries that split a product of distinct monic irreducibles of one `degree` completely, and how their tests are
/// made from r. There are none if the product is too large to show.
pub fn attempts(
    product: &Polynomial,
    degree: usize,
    control: &Control,
) -> Result<(Vec<Attempt>, String), AlgebraError> {
    let field = product.field();
    let order = field.order().ok_or(AlgebraError::NotFinite)?;
    if product.degree() > Some(MAX_DEGREE) || degree as u64 * order.significant_bits() > MAX_EXPONENT_BITS {
        return Ok((Vec::new(), String::new()));
    }
    let (exponent, is_even) = (order.pow(degree as u64) >> 1u8, field.characteristic() == 2u8);
    let one = Polynomial::from_coefficients(&[1.into()], field)?;
    let (mut source, mut waiting, mut attempts) =
        (ChaCha8Rng::seed_from_u64(0), vec![product.clone()], Vec::new());
    while let Some(polynomial) = waiting.pop() {
        if polynomial.degree() <= Some(degree) {
            continue;
        }
        let random = random_below(&polynomial, &mut source)?;
        let times = |a: &Polynomial, b: &Polynomial| -> Result<_, AlgebraError> {
            control.check()?;
            Ok(a.checked_mul(b)?.div_rem(&polynomial)?.1)
        };
        let mut test = random.clone();
        for bit in exponent.bits().rev().skip(1) {
            test = times(&test, &test)?;
            test = if is_even {
                test.checked_add(&random)?
            } else if bit {
                times(&test, &random)?
            } else {
                test
            };
        }
        let test = if is_even { test } else { test.checked_sub(&one)? };
        let attempt = Attempt { gcd: polynomial.gcd(&test, control)?, polynomial, random, test };
        match attempt.splits() {
            true => waiting.extend([attempt.polynomial.div_rem(&attempt.gcd)?.0, attempt.gcd.clone()]),
            false => waiting.push(attempt.polynomial.clone()),
        }
        attempts.push(attempt);
    }
    let rule = match (is_even, u8::try_from(&exponent)) {
        (true, Ok(1)) => "r".into(),
        (true, Ok(2)) => "r + r^2".into(),
        (true, _) => format!("r + r^2 + ... + r^{exponent}"),
        (false, _) => format!("r^{exponent} - 1"),
    };
    Ok((attempts, rule))
}

/// A polynomial of lower degree than `f`, in its ring, that is not constant.
fn random_below(f: &Polynomial, source: &mut ChaCha8Rng) -> Result<Polynomial, AlgebraError> {
    let (field, prime) = (f.field(), f.field().characteristic());
    let x = Polynomial::from_coefficients(&[0.into(), 1.into()], field)?.with_variable(f.variable())?;
    let mut coordinate = |_| {
        let words = (0..=prime.limb_count())
            .fold(Natural::default(), |sum, _| (sum << 64u8) + Natural::from(source.next_u64()));
        Rational::from(words % &prime)
    };
    loop {
        let mut random = x.checked_sub(&x)?;
        for _ in 0..f.degree().unwrap_or(0) {
            let constant = field.constant(&(0..field.degree()).map(&mut coordinate).collect::<Vec<_>>())?;
            random = x.checked_mul(&random)?.checked_add(&constant)?;
        }
        if random.degree() > Some(0) {
            return Ok(random);
        }
    }
}
