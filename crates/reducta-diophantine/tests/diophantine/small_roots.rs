use malachite::base::num::arithmetic::traits::{Gcd, Pow};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::poly::integer::mul;
use reducta_arith::{Control, Integer, Natural, Rational};
use reducta_diophantine::{DiophantineError, SmallRoots, small_roots};

use crate::number;

fn integer(text: &str) -> Integer {
    number(text).try_into().unwrap()
}

fn solve(
    f: &[Integer],
    modulus: &Integer,
    bound: &Integer,
    beta: &str,
) -> Result<SmallRoots, DiophantineError> {
    let f: Vec<Rational> = f.iter().map(Rational::from).collect();
    small_roots(&f, modulus.unsigned_abs_ref(), bound.unsigned_abs_ref(), &number(beta), &Control::new())
}

fn values(found: SmallRoots) -> Vec<Integer> {
    found.roots.into_iter().map(|root| root.value).collect()
}

#[test]
fn all_roots_agree_with_trying_every_integer() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..120 {
        let [p, q] = [0, 1].map(|_| random.random_range(1i64 << 24..1 << 31));
        let (modulus, bound) = (p * q, random.random_range(0..3000));
        // Roots modulo p, some repeated and some at or just beyond the bound.
        let mut f = vec![Integer::from([1, -1, 7][round % 3])];
        let mut root = 0;
        for _ in 0..1 + round % 4 {
            root = [root, bound, -bound - 1, random.random_range(-bound..=bound)][random.random_range(0..4)];
            f = mul(&f, &[Integer::from(p * i64::from(round % 5 < 2) - root), 1.into()]);
        }
        let (beta, numerator, denominator) = [("1", 1, 1), ("1/2", 1, 2), ("2/5", 2, 5)][round / 4 % 3];
        let least = Natural::from(modulus as u64).pow(numerator);
        let words: Vec<i128> =
            f.iter().map(|c| i128::try_from(&(c % Integer::from(modulus))).unwrap()).collect();
        let is_root = |x: &i64| {
            let value = words.iter().rev().fold(0, |sum, c| (sum * i128::from(*x) + c) % i128::from(modulus));
            Natural::from((value.unsigned_abs() as u64).gcd(modulus as u64)).pow(denominator) >= least
        };
        let expected: Vec<i64> = (-bound..=bound).filter(is_root).collect();
        assert_eq!(
            values(solve(&f, &modulus.into(), &bound.into(), beta).unwrap()),
            expected,
            "round {round}"
        );
    }
}

#[test]
fn a_factor_is_recovered_from_its_high_bits() {
    let (p, q) = (integer("2^255 - 19"), integer("2^254 - 245"));
    // The last bounds need the range cut into pieces.
    for (bits, sign) in [(60u32, 1), (115, -1), (121, 1), (122, -1)] {
        let root = (Integer::from(1) << bits) * Integer::from(sign);
        let found = solve(&[&p - &root, 1.into()], &(&p * &q), &(Integer::from(1) << bits), "1/2").unwrap();
        assert!(found.roots[0].divisor == p && values(found) == [root], "{bits} bits");
    }
    let missed = solve(&[&q - integer("12345"), 1.into()], &(&p * &q), &integer("2^100"), "1/2").unwrap();
    assert!(missed.roots.is_empty() && missed.near_miss.is_some_and(|miss| miss.value == 12345));
}

#[test]
fn a_stereotyped_message_is_recovered_and_an_absent_one_is_refuted() {
    let (modulus, known, secret) =
        (integer("2^521 - 1") * integer("2^127 - 1"), integer("3^400"), integer("-5^80"));
    let linear = [known.clone(), 1.into()];
    let mut f = mul(&mul(&linear, &linear), &linear);
    f[0] -= (known + &secret).pow(3);
    assert_eq!(values(solve(&f, &modulus, &integer("2^190"), "1").unwrap()), [secret]);
    assert!(solve(&f, &modulus, &integer("2^185"), "1").unwrap().roots.is_empty());
    let beyond = solve(&f, &modulus, &integer("2^220"), "1").unwrap_err().to_string();
    assert!(beyond.contains("its limit is N^(beta^2/degree) = 2^216.0"), "{beyond}");
}

#[test]
fn bad_problems_are_named() {
    let error = |f: &[i64], modulus: i64, beta: Rational| {
        let f: Vec<Rational> = f.iter().map(|&c| c.into()).collect();
        small_roots(&f, &(modulus as u64).into(), &1_000_000u32.into(), &beta, &Control::new()).unwrap_err()
    };
    assert_eq!(error(&[1, 1], 1, 1.into()), DiophantineError::ModulusTooSmall);
    assert_eq!(error(&[1, 1], 35, 0.into()), DiophantineError::BetaOutOfRange);
    assert_eq!(error(&[1, 70], 35, 1.into()), DiophantineError::ConstantPolynomial);
    assert_eq!(error(&[1, 14], 35, 1.into()), DiophantineError::LeadingCoefficient(7u8.into()));
}
