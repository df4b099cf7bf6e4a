//! Factoring over Z, against polynomials whose factors are known by theorem.

use std::time::Duration;

use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd, Pow};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::poly::integer::{div_exact, mul, primitive_part};
use reducta_arith::{Control, Integer, Natural, Stop};
use reducta_factor::integer::{
    FactorError, FactorOptions, Method, Step, factor, factor_with, hensel_lift, swinnerton_dyer,
};

type Poly = Vec<Integer>;

const METHODS: [Method; 4] = [Method::Auto, Method::Zassenhaus, Method::Lll, Method::VanHoeij];
const FAST: [Method; 2] = [Method::Auto, Method::VanHoeij];

fn poly(coefficients: &[i64]) -> Poly {
    coefficients.iter().map(|&c| c.into()).collect()
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Poly>) -> Poly {
    factors.into_iter().fold(poly(&[1]), |product, factor| mul(&product, factor))
}

fn compose(f: &Poly, inner: &Poly) -> Poly {
    f[..f.len() - 1].iter().rev().fold(f[f.len() - 1..].to_vec(), |value, c| {
        let mut value = mul(&value, inner);
        value[0] += c;
        value
    })
}

/// x^n + c.
fn binomial(n: usize, c: i64) -> Poly {
    (0..=n).map(|i| if i == 0 { c } else { i64::from(i == n) }.into()).collect()
}

fn options(method: Method, prime: Option<Natural>) -> FactorOptions {
    let mut options = FactorOptions::default();
    (options.method, options.prime) = (method, prime);
    options
}

fn factors(f: &Poly, method: Method) -> Vec<(Poly, usize)> {
    factor_with(f, &options(method, None), None, &Control::new()).unwrap().factors
}

/// Asserts that the product of these irreducible polynomials comes apart into them, in the fixed order.
#[track_caller]
fn assert_recovers(irreducibles: &[Poly], methods: &[Method]) {
    let mut sorted: Vec<Poly> = irreducibles.iter().map(|g| primitive_part(g)).collect();
    sorted.sort_by_key(|g| (g.len(), g.iter().rev().cloned().collect::<Poly>()));
    let expected: Vec<_> = sorted.chunk_by(|a, b| a == b).map(|run| (run[0].clone(), run.len())).collect();
    for &method in methods {
        assert_eq!(factors(&product(irreducibles), method), expected, "{method:?}");
    }
}

/// Irreducible by Eisenstein's criterion, which a shift then hides.
fn eisenstein(degree: usize, words: u32, rng: &mut ChaCha8Rng) -> Poly {
    let p = Integer::from([2, 3, 5, 101][rng.random_range(0..4)]);
    let mut number = || {
        (0..words).fold(Integer::from(rng.random_range(-3..=3)), |n, _| {
            (n << 16) + Integer::from(rng.random::<u16>())
        })
    };
    let mut f: Poly = (0..=degree).map(|_| number() * &p).collect();
    f[0] = (&f[0] + Integer::from(1)) * &p;
    f[degree] += Integer::from(1);
    compose(&f, &poly(&[rng.random_range(-2..=2), 1]))
}

fn sd(count: u32) -> Poly {
    swinnerton_dyer(count, &Control::new()).unwrap()
}

#[test]
fn the_reference_lift() {
    let (f, modular) = (poly(&[6, 2, 5, 1]), [poly(&[0, 1]), poly(&[-1, -1, 1])]);
    let lifted = hensel_lift(&f, &modular, &3u8.into(), 5, &Control::new()).unwrap();
    assert_eq!(lifted, [poly(&[66, 1]), poly(&[-103, -61, 1])]);
    assert_recovers(&[f], &METHODS);
}

#[test]
fn lifts_multiply_back_and_reduce_to_their_start() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let primes = [2u8.into(), 7u8.into(), Natural::from(u64::MAX - 58), Natural::from((1u128 << 89) - 1)];
    for (round, p) in primes.iter().cycle().take(40).enumerate() {
        // Powers of x − c are coprime for distinct c, though not square-free.
        let count = rng.random_range(1..=if *p == 2u8 { 2 } else { 7 });
        let power = |c: i64| product(&vec![poly(&[-c, 1]); rng.random_range(1..=1 + round)]);
        let start: Vec<Poly> = (0..count).map(power).collect();
        let noise =
            |c: &Integer| c * Integer::from(3) + Integer::from(p) * Integer::from(rng.random::<i64>());
        let f: Poly = product(&start).iter().map(noise).collect();
        let exponent = rng.random_range(1..30);
        let lifted = hensel_lift(&f, &start, p, exponent, &Control::new()).unwrap();
        let agree = |a: &Poly, b: &Poly, m: Natural| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).divisible_by(Integer::from(&m)))
        };
        assert!(agree(&mul(&product(&lifted), &f[f.len() - 1..]), &f, p.pow(exponent)));
        assert!(lifted.iter().zip(&start).all(|(g, h)| agree(g, h, p.clone()) && g[g.len() - 1] == 1));
    }
}

#[test]
fn bad_lifts_are_refused() {
    let lift = |f: &[i64], factors: &[&[i64]], p: u8, exponent| {
        let factors: Vec<Poly> = factors.iter().map(|g| poly(g)).collect();
        hensel_lift(&poly(f), &factors, &p.into(), exponent, &Control::new()).unwrap_err()
    };
    assert_eq!(lift(&[3, 0, 1], &[&[0, 1], &[0, 1]], 3, 1), FactorError::NotCoprime(3u8.into()));
    assert_eq!(lift(&[1, 0, 1], &[&[1, 1], &[2, 1]], 3, 2), FactorError::WrongFactors(3u8.into()));
    assert_eq!(lift(&[1, 1], &[&[1, 1], &[3]], 3, 2), FactorError::WrongFactors(3u8.into()));
    assert_eq!(lift(&[1, 1, 3], &[&[1, 1]], 3, 2), FactorError::DividesLeading(3u8.into()));
    assert_eq!(lift(&[1, 1], &[&[1, 1]], 9, 2), FactorError::NotPrime(9u8.into()));
    assert_eq!(lift(&[0], &[], 3, 2), FactorError::Zero);
    for exponent in [0, u64::MAX] {
        assert!(matches!(lift(&[1, 1], &[&[1, 1]], 3, exponent), FactorError::OutOfRange { .. }));
    }
}

#[test]
fn content_sign_and_multiplicities() {
    let control = Control::new();
    let parts =
        [poly(&[-6]), poly(&[0, 0, 1]), poly(&[3, -2]), poly(&[3, -2]), poly(&[3, -2]), poly(&[1, 0, 1])];
    let found = factor(&[product(&parts), poly(&[0, 0])].concat(), &control).unwrap();
    assert_eq!(found.content, 6);
    assert_eq!(found.factors, [(poly(&[0, 1]), 2), (poly(&[-3, 2]), 3), (poly(&[1, 0, 1]), 1)]);
    for constant in [0, 1, -12] {
        let found = factor(&poly(&[constant]), &control).unwrap();
        assert_eq!((found.content, found.factors.len()), (constant.into(), 0));
    }
}

#[test]
fn all_methods_recover_products_of_irreducibles() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for round in 0..150 {
        let mut parts: Vec<Poly> =
            (0..=round % 4).map(|_| eisenstein(rng.random_range(1..6), round % 3, &mut rng)).collect();
        parts.extend((0..rng.random_range(0..3)).map(|i| parts[i % parts.len()].clone()).collect::<Vec<_>>());
        assert_recovers(&parts, &METHODS);
    }
}

#[test]
fn large_and_lopsided_products() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..12 {
        let part = |_| eisenstein(rng.random_range(1..50), [0, 0, 2, 40][rng.random_range(0..4)], &mut rng);
        assert_recovers(&(0..4).map(part).collect::<Vec<_>>(), &FAST);
    }
    let linear: Vec<Poly> = (-40..40).map(|c| poly(&[c, 1 + c.rem_euclid(3)])).chain([sd(4)]).collect();
    assert_recovers(&linear, &FAST);
}

#[test]
fn small_polynomials_agree_under_every_method_and_prime() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let mut refused = 0;
    for round in 0..140 {
        let mut part = || {
            poly(
                &(0..rng.random_range(1..7)).map(|_| rng.random_range(-2..=2)).chain([1]).collect::<Vec<_>>(),
            )
        };
        let f = compose(&mul(&part(), &part()), &binomial(1 + round % 3 / 2, 0));
        let expected = factors(&f, Method::Auto);
        let prime = Natural::from([2, 3, 5, 7, 65537, (1u128 << 61) - 1, (1 << 127) - 1][round % 7]);
        for method in METHODS {
            match factor_with(&f, &options(method, Some(prime.clone())), None, &Control::new()) {
                Ok(found) => assert_eq!(found.factors, expected, "{f:?} {method:?} {prime}"),
                Err(error) => {
                    assert!(error == FactorError::DividesDiscriminant(prime.clone()) && prime < 8u8);
                    refused += 1;
                }
            }
        }
    }
    assert!((1..300).contains(&refused));
}

#[test]
fn binomials_are_products_of_cyclotomic_polynomials() {
    let mut cyclotomic = vec![poly(&[1])];
    for n in 1..=240usize {
        let proper = product((1..n).filter(|d| n % d == 0).map(|d| &cyclotomic[d]));
        cyclotomic.push(div_exact(&binomial(n, -1), &proper).unwrap());
    }
    for n in 1..=120usize {
        let methods = if n <= 20 { &METHODS[..] } else { &FAST[..] };
        let of = |keep: &dyn Fn(usize) -> bool| -> Vec<Poly> {
            (1..=2 * n).filter(|&d| keep(d)).map(|d| cyclotomic[d].clone()).collect()
        };
        assert_recovers(&of(&|d| n % d == 0), methods);
        assert_recovers(&of(&|d| 2 * n % d == 0 && n % d != 0), methods);
        assert_recovers(&of(&|d| d == n || d < 20 && d.gcd(n) == 2), &[Method::Auto]);
    }
    assert_eq!(factors(&binomial(30030, -1), Method::Auto).len(), 64);
    assert_recovers(
        &[60, 77, 210]
            .map(|n| cyclotomic[n].clone())
            .into_iter()
            .chain([poly(&[3, 1, 0, 1])])
            .collect::<Vec<_>>(),
        &FAST,
    );
    // Lehmer's polynomial is monic and mirrored, with all but two roots on the unit circle.
    assert_recovers(&[poly(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]), cyclotomic[105].clone()], &FAST);
}

#[test]
fn shortcuts_agree_with_the_general_method() {
    let bases = [
        &[4, 1][..],
        &[-64, 1],
        &[27, 8],
        &[324, 1],
        &[1, -3, 1],
        &[1, -18, 1],
        &[1, 34, 1],
        &[-1, -1, 0, 1],
    ];
    for (base, k) in bases.iter().flat_map(|base| (2..=18).map(move |k| (poly(base), k))) {
        for inner in [poly(&[0, 1]), poly(&[-1, 1]), poly(&[3, 2])] {
            let f = compose(&mul(&compose(&base, &binomial(k, 0)), &poly(&[0, 1])[k % 2..]), &inner);
            assert_eq!(factors(&f, Method::Auto), factors(&f, Method::VanHoeij), "{base:?} {k} {inner:?}");
        }
    }
    assert_eq!(factors(&binomial(100_000, -2), Method::Auto).len(), 1);
    assert_eq!(factors(&binomial(100_000, 4), Method::Auto).len(), 2);
}

#[test]
fn swinnerton_dyer_polynomials() {
    assert_eq!(sd(1), poly(&[-2, 0, 1]));
    assert_eq!(sd(3), poly(&[576, 0, -960, 0, 352, 0, -40, 0, 1]));
    assert_recovers(&[sd(4)], &METHODS);
    assert_recovers(&[sd(2), sd(3), compose(&sd(3), &poly(&[1, 2]))], &METHODS);
    assert_recovers(&[sd(7)], &FAST);
    assert_recovers(&[sd(8)], &[Method::Auto]);
    // Its roots are squares in their field, so no witness may be found.
    assert_recovers(&[1, -1].map(|sign| compose(&sd(7), &poly(&[1, sign]))), &[Method::Auto]);
    assert_recovers(&[sd(5), compose(&sd(6), &poly(&[1, 1])), compose(&sd(4), &poly(&[0, 3]))], &FAST);
    for count in [0, 14] {
        assert!(matches!(swinnerton_dyer(count, &Control::new()), Err(FactorError::OutOfRange { .. })));
    }
}

#[test]
fn the_knapsack_never_claims_too_few_factors() {
    let f = product(&[sd(4), sd(5), compose(&sd(4), &poly(&[1, 1]))]);
    let mut claims = Vec::new();
    let mut observer = |step| {
        if let Step::Knapsack { most_factors, .. } = step {
            claims.push(most_factors);
        }
    };
    factor_with(&f, &options(Method::VanHoeij, None), Some(&mut observer), &Control::new()).unwrap();
    assert!(claims[0] > 16 && claims.iter().all(|&most| most >= 3), "{claims:?}");
}

#[test]
fn an_exponential_search_hears_the_time_limit() {
    let f = sd(7);
    let control = Control::new().with_time_limit(Duration::from_millis(100));
    let result = factor_with(&f, &options(Method::Zassenhaus, None), None, &control);
    assert_eq!(result, Err(FactorError::Stopped(Stop::TimeLimit)));
}
