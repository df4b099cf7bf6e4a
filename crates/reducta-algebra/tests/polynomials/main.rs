//! Every fast routine on polynomials against a naive twin, over each type of field.

mod integers;
mod naive;

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::One;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::binary::{BinaryModulus, BinaryPoly};
use reducta_algebra::field::{AnyField, BigField, Field, WordField};
use reducta_algebra::poly::{Fraction, Modulus, Poly};
use reducta_algebra::with_field;
use reducta_arith::{Control, Natural, Simd};

const WORD_PRIMES: [u64; 9] = [
    2,
    3,
    65537,
    (1 << 26) - 5,
    (1 << 32) - 5,
    (1 << 48) - 59,
    (1 << 48) + 21,
    (1 << 62) - 57,
    u64::MAX - 58,
];

/// Fields, each with the greatest length that its naive twins can afford.
fn fields() -> Vec<(AnyField, usize)> {
    let mersenne = |bits: u64| Natural::power_of_2(bits) - Natural::ONE;
    let extension = |p: Natural, terms: &[(usize, u32)]| {
        let mut modulus = vec![Natural::default(); terms[0].0 + 1];
        terms.iter().for_each(|&(i, c)| modulus[i] = c.into());
        AnyField::extension(&p, &modulus)
    };
    let mut fields = vec![
        (AnyField::prime(&mersenne(127)), 100),
        (AnyField::prime(&(Natural::power_of_2(128) - Natural::from(159u32))), 70),
        (AnyField::prime(&mersenne(521)), 70),
        (AnyField::prime(&mersenne(3217)), 12),
        (extension(3u32.into(), &[(2, 1), (0, 1)]), 600),
        (extension(2u32.into(), &[(8, 1), (4, 1), (3, 1), (1, 1), (0, 1)]), 300),
        (extension(2u32.into(), &[(63, 1), (1, 1), (0, 1)]), 30),
        (extension(65537u32.into(), &[(4, 1), (0, 3)]), 70),
        (extension(mersenne(89), &[(2, 1), (0, 1)]), 30),
    ];
    fields.extend(WORD_PRIMES.map(|p| (AnyField::prime(&p.into()), 400)));
    // Larger fields reach the vectors only through the kernels of the word fields and of their own transform.
    let levels = |(field, most): (AnyField, usize)| {
        let has_kernels = matches!(field, AnyField::Word(_)) || field.characteristic() == mersenne(127);
        let levels = if has_kernels { Simd::available() } else { vec![Simd::default()] };
        levels.into_iter().map(move |simd| (field.with_simd(simd), most))
    };
    fields.into_iter().flat_map(levels).chain([(AnyField::RATIONALS, 14)]).collect()
}

macro_rules! for_all_fields {
    ($name:ident, $check:ident, $rounds:expr) => {
        #[test]
        fn $name() {
            let mut rng = ChaCha8Rng::seed_from_u64(1);
            for (any, most) in fields() {
                for round in 0..$rounds {
                    with_field!(&any, |k| $check(k, (most >> (round % 4)).max(3), &mut rng));
                }
            }
        }
    };
}

/// Now and then all coefficients are −1, which makes the largest sums, or most are 0.
fn random<F: Field>(most: usize, k: &F, rng: &mut ChaCha8Rng) -> Poly<F> {
    let (len, kind) = (rng.random_range(0..=most), rng.random_range(0..6));
    let coefficient = |_| match kind {
        0 => k.from_i64(-1),
        1 if rng.random_range(0..8) > 0 => k.zero(),
        _ => k.div(&k.random(rng), &k.from_i64(rng.random_range(1..4))).unwrap_or_default(),
    };
    (0..len).map(coefficient).collect()
}

fn nonzero<F: Field>(most: usize, k: &F, rng: &mut ChaCha8Rng) -> Poly<F> {
    std::iter::repeat_with(|| random(most, k, rng)).find(|poly| !poly.is_zero()).unwrap()
}

fn check_elements<F: Field>(k: &F, most: usize, rng: &mut ChaCha8Rng) {
    let [a, b, c] = [(); 3].map(|()| k.random(rng));
    assert_eq!(k.mul(&a, &k.sub(&b, &c)), k.add(&k.mul(&b, &a), &k.neg(&k.mul(&a, &c))));
    assert_eq!(k.inv(&a).map(|inverse| k.mul(&a, &inverse)), (!k.is_zero(&a)).then(|| k.one()));
    let (f, g) = (random(most, k, rng), random(most, k, rng));
    let mut sum = f.clone();
    sum.add_multiple(&g, &c, 3, k);
    assert_eq!(sum, naive::add(&f, &naive::mul(&g, &Poly::monomial(c.clone(), 3), k), k));
    assert_eq!(f.scale(&c, k), naive::mul(&f, &Poly::constant(c), k));
    assert_eq!(f.sub(&g, k).add(&g, k), f);
}
for_all_fields!(elements_and_slices, check_elements, 4);

fn check_division<F: Field>(k: &F, most: usize, rng: &mut ChaCha8Rng) {
    let (a, b) = (random(most, k, rng), nonzero(most, k, rng));
    let product = naive::mul(&a, &b, k);
    assert_eq!(a.mul(&b, k), product, "{k:?}");
    assert_eq!(product.div_exact(&b, k).as_ref(), Some(&a));
    let rest = random(b.len() - 1, k, rng);
    assert_eq!(product.add(&rest, k).div(&b, k), a);
    assert_eq!(product.add(&rest, k).div_rem(&b, k), (a, rest));
}
for_all_fields!(products_and_quotients, check_division, 6);

fn check_gcd<F: Field>(k: &F, most: usize, rng: &mut ChaCha8Rng) {
    let common = nonzero(most / 2, k, rng);
    let [a, b] = [(); 2].map(|()| random(most, k, rng).mul(&common, k));
    check_bezout(&a, &b, k);
}

fn check_bezout<F: Field>(a: &Poly<F>, b: &Poly<F>, k: &F) {
    let (g, s) = a.gcd_and_cofactor(b, k);
    let t = if b.is_zero() { Poly::zero() } else { g.sub(&s.mul(a, k), k).div(b, k) };
    assert_eq!(a.gcd(b, k), g, "{k:?}");
    assert_eq!(s.mul(a, k).add(&t.mul(b, k), k), g);
    assert!(
        g.is_zero() || a.rem(&g, k).is_zero() && b.rem(&g, k).is_zero() && k.is_one(g.leading().unwrap())
    );
    assert!(b.len() <= g.len() || s.len() + g.len() <= b.len());
}
for_all_fields!(gcds_have_bezout_identities, check_gcd, 4);

/// Over a small field the remainders often drop by several degrees.
#[test]
fn half_gcds_have_bezout_identities() {
    fn check<F: Field>(len: usize, k: &F, rng: &mut ChaCha8Rng) {
        let [a, b, common] = [len, len - len / 9, len / 5].map(|len| Poly::random(len, rng, k));
        check_bezout(&a.mul(&common, k), &b.mul(&common, k), k);
        let binomial = |n| Poly::monomial(k.one(), n).sub(&Poly::one(k), k);
        assert!(binomial(6 * (len / 5)).gcd(&binomial(6 * (len / 5) - 6), k) == binomial(6));
    }
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for (p, len) in [(2, 4000), (3, 11_000), (65537, 3500), (u64::MAX - 58, 3500)] {
        check(len, &WordField::new(p), &mut rng);
    }
    check(400, &BigField::new(Natural::power_of_2(89) - Natural::ONE), &mut rng);
}

#[test]
fn long_quotients_come_from_newtons_iteration() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    for k in WORD_PRIMES.map(WordField::new) {
        let [a, b, rest] = [1300, 700, 600].map(|len| Poly::random(len, &mut rng, &k));
        assert!(a.mul(&b, &k).add(&rest, &k).div_rem(&b, &k) == (a, rest));
    }
}

fn check_modulus<F: Field>(k: &F, most: usize, rng: &mut ChaCha8Rng) {
    let (mut f, control) = (nonzero(most, k, rng), Control::new());
    if rng.random_ratio(1, 4) {
        f = f.truncate(3).add(&Poly::monomial(k.one(), f.len() + 2), k);
    }
    let modulus = Modulus::new(&f, k);
    let [a, b, c] = [(); 3].map(|()| random(f.len() - 1, k, rng));
    let long = random(4 * f.len(), k, rng);
    assert_eq!(modulus.reduce(&long), long.rem(&f, k), "{k:?}");
    let (left, right) = (modulus.multiplier(b.clone()), modulus.multiplier(c.clone()));
    assert_eq!(modulus.mul_by(&a, &left), a.mul(&b, k).rem(&f, k));
    assert_eq!(modulus.mul_by_difference(&a, &left, &right), a.mul(&b.sub(&c, k), k).rem(&f, k));
    let outer = random(most.min(24), k, rng);
    let horner = |value: Poly<F>, c: &F::Element| modulus.mul(&value, &a).add(&Poly::constant(c.clone()), k);
    let expected = outer.coefficients().iter().rfold(Poly::zero(), horner).rem(&f, k);
    assert_eq!(modulus.compose(&outer, &a, &control), Ok(expected));
    let exponent = rng.random::<u64>() >> if k.cost() > 2 { 60 } else { rng.random_range(0..64) };
    assert_eq!(modulus.pow(&a, &exponent.into(), &control), Ok(naive::pow_mod(&a, exponent, &modulus)));
}
for_all_fields!(arithmetic_modulo_a_polynomial, check_modulus, 4);

fn check_matrices<F: Field>(k: &F, most: usize, rng: &mut ChaCha8Rng) {
    let side = if k.cost() > 2 { 5 } else { 20 };
    let shape @ [m, depth, n] = [7, 4 * side, side * side + 12].map(|most| rng.random_range(0..most));
    let [a, b] = [m * depth, depth * n].map(|len| (0..len).map(|_| k.random(rng)).collect::<Vec<_>>());
    let constants = |x: &[F::Element]| x.iter().cloned().map(Poly::constant).collect::<Vec<_>>();
    let expected = naive::mul_matrix(&constants(&a), &constants(&b), shape, k);
    assert_eq!(constants(&k.mul_matrix(&a, &b, shape)), expected, "{k:?}");

    let shape @ [m, depth, n] = [6, side, 6].map(|most| rng.random_range(0..most));
    let mut entry = |is_long| random(if is_long { most } else { most / 6 + 2 }, k, rng);
    let a: Vec<_> = (0..m * depth).map(|at| entry(at < depth)).collect();
    let b: Vec<_> = (0..depth * n).map(|at| entry(at % n == 1)).collect();
    assert_eq!(k.mul_poly_matrix(&a, &b, shape), naive::mul_matrix(&a, &b, shape, k));
}
for_all_fields!(products_of_matrices, check_matrices, 4);

fn check_fractions<F: Field>(k: &F, _: usize, rng: &mut ChaCha8Rng) {
    let common = nonzero(3, k, rng);
    let [a, b, c, d] = [true, false, false, true].map(|has| {
        let poly = nonzero(4, k, rng);
        if has { poly.mul(&common, k) } else { poly }
    });
    let fraction = |above: &Poly<F>, below: &Poly<F>| Fraction::new(above, below, k).unwrap();
    let x = fraction(&b, &a);
    assert_eq!(x.numerator().mul(&a, k), x.denominator().mul(&b, k));
    assert_eq!(x.numerator().gcd(x.denominator(), k), Poly::one(k));
    assert_eq!(fraction(&b.mul(&c, k).mul(&d, k), &a.mul(&c, k).mul(&d, k)), x);
    let root = k.random(rng);
    assert_eq!(a.compose(&b, k).evaluate(&root, k), a.evaluate(&b.evaluate(&root, k), k));
}
for_all_fields!(fractions_and_compositions, check_fractions, 2);

/// At this size the pieces of a composition are shared between two threads.
#[test]
fn a_long_composition_with_a_power_of_x_spreads_the_coefficients() {
    let (k, mut rng) = (WordField::new(65537), ChaCha8Rng::seed_from_u64(4));
    let [f, outer] = [1500, 2100].map(|len| Poly::random(len, &mut rng, &k));
    let (modulus, inner) = (Modulus::new(&f, &k), Poly::monomial(1, 50));
    let expected = outer.compose(&inner, &k).rem(&f, &k);
    assert!(modulus.compose(&outer, &inner, &Control::new()) == Ok(expected));
}

/// (Σ −x^i)² has the largest coefficients that a transform can meet, and they are known.
#[test]
fn long_transforms_hold_the_extreme_sums() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for simd in Simd::available() {
        for (i, len) in (9..16).flat_map(|log| [1 << log, (1 << log) + 90]).enumerate() {
            let k = WordField::new(WORD_PRIMES[i % WORD_PRIMES.len()]).with_simd(simd);
            let ones = Poly::new(vec![k.from_i64(-1); len]);
            let expected: Poly<_> = (1..2 * len).map(|i| k.from_i64(i.min(2 * len - i) as i64)).collect();
            assert!(ones.mul(&ones, &k) == expected, "{k:?} {len}");
            let ([a, b], point) =
                ([len, len / (1 + i)].map(|len| Poly::random(len, &mut rng, &k)), k.random(&mut rng));
            assert_eq!(
                a.mul(&b, &k).evaluate(&point, &k),
                k.mul(&a.evaluate(&point, &k), &b.evaluate(&point, &k))
            );
        }
    }
}

#[test]
fn packed_polynomials_agree_with_transforms() {
    let (k, mut rng) = (WordField::new(2), ChaCha8Rng::seed_from_u64(3));
    let pack = |poly: &Poly<WordField>| BinaryPoly::pack(poly.coefficients(), &k);
    for simd in Simd::available() {
        for most in [3, 64, 65, 130, 700, 3000, 7000, 7000, 20_000] {
            let (a, b) = (random(most, &k, &mut rng), random(most, &k, &mut rng));
            let f = Poly::random(most, &mut rng, &k).add(&Poly::monomial(1, most), &k);
            let (plain, packed) = (Modulus::new(&f, &k), BinaryModulus::new(&pack(&f), simd));
            assert!(packed.mul(&pack(&a), &pack(&b)) == pack(&plain.mul_by(&a, &plain.multiplier(b))));
            assert!(packed.square(&pack(&a)) == pack(&plain.mul(&a, &a)));
            assert!(pack(&f).mul(&pack(&a), simd).div(&pack(&f), simd) == pack(&a));
        }
    }
}
