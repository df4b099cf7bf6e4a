use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::One;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::{AnyField, Extension, WordField};
use reducta_algebra::with_field;
use reducta_arith::Natural;
use reducta_arith::prime::prime_divisors;

use super::moduli::default_modulus;
use super::*;

fn field(p: impl Into<Natural>, degree: usize) -> AnyField {
    let p = p.into();
    if degree == 1 {
        return AnyField::prime(&p);
    }
    AnyField::extension(&p, &default_modulus(&p, degree, &Control::new()).unwrap())
}

fn mersenne(bits: u64) -> Natural {
    Natural::power_of_2(bits) - Natural::ONE
}

/// The monic polynomials of a degree, in rising order.
fn all_monic<F: FiniteField>(degree: u32, k: &F) -> impl Iterator<Item = Poly<F>> {
    let q = u64::try_from(&k.order()).unwrap();
    let digit = move |index: u64, i| k.element(&(index / q.pow(i) % q).into());
    (0..q.pow(degree)).map(move |index| (0..degree).map(|i| digit(index, i)).chain([k.one()]).collect())
}

fn trial_division<F: FiniteField>(mut f: Poly<F>, irreducibles: &[Poly<F>], k: &F) -> Parts<F> {
    let mut factors = BTreeMap::new();
    for divisor in irreducibles.iter().take_while({
        let len = f.len();
        move |divisor| 2 * divisor.len() <= len + 1
    }) {
        while let Some(quotient) = f.div_exact(divisor, k) {
            *factors.entry(divisor.clone()).or_default() += 1;
            f = quotient;
        }
    }
    factors.into_iter().chain((f.len() > 1).then_some((f, 1))).collect()
}

fn check_exhaustively<F: FiniteField>(most: u32, k: &F) {
    let (mut irreducibles, control) = (Vec::new(), Control::new());
    for f in (0..=most).flat_map(|degree| all_monic(degree, k)) {
        let expected = trial_division(f.clone(), &irreducibles, k);
        assert_eq!(factor(&f, k, &control).unwrap(), expected);
        let linear = expected.iter().filter(|(factor, _)| factor.len() == 2);
        let mut expected_roots: Vec<_> =
            linear.map(|(factor, e)| (k.neg(&factor.coefficient(0)), *e)).collect();
        expected_roots.sort();
        assert_eq!(roots(&f, k, &control).unwrap(), expected_roots);
        let irreducible = expected == [(f.clone(), 1)];
        assert_eq!(is_irreducible(&f, k, &control), Ok(irreducible), "{f:?}");
        irreducibles.extend(irreducible.then_some(f));
    }
}

#[test]
fn small_fields_agree_with_trial_division() {
    for (p, degree, most) in [(2u32, 1, 11), (3, 1, 7), (5, 1, 5), (2, 2, 5), (2, 3, 4), (3, 2, 3)] {
        match field(p, degree) {
            AnyField::Word(k) => check_exhaustively(most, &k),
            AnyField::Table(k) => check_exhaustively(most, &k),
            AnyField::Boxed(_) => unreachable!(),
        }
    }
}

/// Rabin's test, by plain powering.
fn passes_rabin<F: FiniteField>(f: &Poly<F>, k: &F) -> bool {
    let (modulus, n, control) = (Modulus::new(f, k), f.len() - 1, Control::new());
    let step = |power: &Poly<F>| modulus.pow(power, &k.order(), &control).ok();
    let powers: Vec<_> = std::iter::successors(Some(modulus.reduce(&Poly::x(k))), step).take(n + 1).collect();
    let is_coprime = |r: &u64| powers[n / *r as usize].sub(&powers[0], k).gcd(f, k).is_one(k);
    powers[n] == powers[0] && prime_divisors(n as u64).iter().all(is_coprime)
}

fn check_planted<F: FiniteField + Factoring>(most: usize, k: &F, rng: &mut ChaCha8Rng) {
    let (mut planted, control) = (BTreeMap::new(), Control::new());
    let is_irreducible =
        |f: &Poly<F>| k.decompose(f, Decomposition::Irreducible, &control).unwrap().len() == 1;
    let p = usize::try_from(&k.characteristic()).ok().filter(|&p| p < 6).unwrap_or(2);
    for (i, multiplicity) in [1, 1, 1, 1, 1, 1, 2, p, p, p + 1, p * p].into_iter().enumerate() {
        let degree = if i < 3 { most / 2 + 1 } else { rng.random_range(1..=most / multiplicity.min(most)) };
        let random = || Poly::random(degree, rng, k).add(&Poly::monomial(k.one(), degree), k);
        let factor = std::iter::repeat_with(random).find(is_irreducible).unwrap();
        assert!(passes_rabin(&factor, k));
        *planted.entry(factor).or_insert(0) += multiplicity;
    }
    let powers: Vec<_> = planted.iter().map(|(factor, e)| factor.pow(*e as u64, k)).collect();
    let f = Poly::product(&powers, k).neg(k);
    assert_eq!(k.decompose(&f, Decomposition::Factors, &control).unwrap(), Vec::from_iter(planted));
}

#[test]
fn planted_factors_come_back() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let primes = [(2u64, 200), (3, 80), (65537, 40), ((1 << 61) - 1, 24), (u64::MAX - 58, 16)];
    let others = [
        (field(mersenne(127), 1), 8),
        (field(mersenne(89), 2), 2),
        (field(2u32, 8), 24),
        (field(5u32, 2), 24),
    ];
    let powers = [(field(2u32, 33), 4), (field(3u32, 14), 5), (field(65537u32, 3), 6)];
    for (any, most) in primes.map(|(p, most)| (field(p, 1), most)).into_iter().chain(others).chain(powers) {
        with_field!(&any, |k| check_planted(most, k, &mut rng));
    }
}

#[test]
fn residue_fields_are_fields_like_any_other() {
    let (mut rng, control) = (ChaCha8Rng::seed_from_u64(3), Control::new());
    for (p, degree, relative) in [(2u32, 2, 1), (2, 2, 3), (3, 2, 2)] {
        let AnyField::Table(base) = field(p, degree) else { unreachable!() };
        let prime = all_monic(relative, &base).find(|f| is_irreducible(f, &base, &control).unwrap());
        check_planted(8, &Extension::new(&base, &prime.unwrap()), &mut rng);
    }
    for (any, most) in [(field(mersenne(89), 1), 3), (field(2u32, 17), 3)] {
        let AnyField::Boxed(base) = any else { unreachable!() };
        let is_prime = |f: &Poly<_>| base.decompose(f, Decomposition::Roots, &control).unwrap().is_empty();
        let prime = std::iter::repeat_with(|| Poly::random(3, &mut rng, &base)).find(is_prime);
        check_planted(most, &Extension::new(&base, &prime.unwrap()), &mut rng);
    }
    let two = WordField::new(2);
    check_exhaustively(6, &Extension::new(&two, &Poly::from_i64s(&[1, 1], &two)));
}

/// The degrees of the factors of x^n − 1 are the sizes of the orbits of multiplication by p modulo n.
#[test]
fn binomials_split_by_the_orbits_of_frobenius() {
    for (p, n) in [(2, 1023), (2, 2009), (3, 728), (7, 1201), (257, 512), (65537, 771), (1_000_003, 901)] {
        let k = WordField::new(p as u64);
        for (constant, exponents) in [(-1, (0..n).step_by(1)), (1, (1..2 * n).step_by(2))] {
            if p == 2 && constant == 1 {
                continue;
            }
            let order = if constant == 1 { 2 * n } else { n };
            let orbit = |i: usize| {
                1 + std::iter::successors(Some(i * p % order), |j| Some(j * p % order))
                    .take_while(|&j| j != i)
                    .count()
            };
            let mut expected: Vec<_> = exponents.map(orbit).collect();
            expected.sort_unstable();
            let f = Poly::monomial(1, n).add(&Poly::from_i64s(&[constant], &k), &k);
            let factors: Vec<_> =
                factor(&f, &k, &Control::new()).unwrap().into_iter().map(|part| part.0).collect();
            let degrees: Vec<_> = factors.iter().flat_map(|g| vec![g.len() - 1; g.len() - 1]).collect();
            assert_eq!(degrees, expected, "{p} {n} {constant}");
            assert_eq!(Poly::product(&factors, &k), f);
        }
    }
}

#[test]
fn high_multiplicities_are_cheap() {
    for p in [2, 3, 1_000_003] {
        let k = WordField::new(p);
        let (x, next) = (Poly::x(&k), Poly::from_i64s(&[1, 1], &k));
        let f = x.pow(777, &k).mul(&next.pow(30_001, &k), &k);
        assert_eq!(square_free(&f, &k, &Control::new()).unwrap(), [(x, 777), (next, 30_001)]);
    }
}

#[test]
fn default_moduli_are_the_published_conway_polynomials() {
    let known: [(u32, &[u32]); 8] = [
        (2, &[1, 1, 1]),
        (2, &[1, 1, 0, 1, 1, 0, 1]),
        (2, &[1, 0, 1, 1, 1, 0, 0, 0, 1]),
        (2, &[1, 0, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]),
        (3, &[2, 2, 1]),
        (3, &[2, 2, 1, 0, 2, 0, 1]),
        (5, &[3, 3, 0, 1]),
        (7, &[3, 4, 5, 0, 1]),
    ];
    for (p, expected) in known {
        assert_eq!(default_modulus(&p.into(), expected.len() - 1, &Control::new()).unwrap(), expected);
    }
}

#[test]
fn a_cancelled_control_stops_the_work() {
    let (control, mut rng) = (Control::new(), ChaCha8Rng::seed_from_u64(2));
    control.cancel();
    for k in [2, 65537].map(WordField::new) {
        assert_eq!(distinct_degree(&Poly::random(500, &mut rng, &k), &k, &control), Err(Stop::Cancelled));
    }
}
