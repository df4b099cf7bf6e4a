//! Polynomials over Z.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::factorization::traits::IsPrime;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::{Rationals, primitive_gcd};
use reducta_algebra::poly::integer::{self, div_exact, image, mul, primitive_part};
use reducta_arith::{Control, Integer};

fn integers(values: &[i64]) -> Vec<Integer> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn gcds_agree_with_euclid_over_the_rationals() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for round in 0..200 {
        let [a, b, common] = [(); 3].map(|()| {
            let len = rng.random_range(1..7);
            (0..len)
                .map(|_| Integer::from((rng.random::<i128>() >> (127 - round % 120)) | 1))
                .collect::<Vec<_>>()
        });
        let (left, right) = (mul(&a, &common), mul(&b, &common));
        assert_eq!(div_exact(&left, &common), Some(a));
        let found = primitive_gcd(&left, &right, &Control::new()).unwrap();
        assert_eq!(found, primitive_part(&found));
        let expected = image(&left, &Rationals).gcd_and_cofactor(&image(&right, &Rationals), &Rationals).0;
        assert_eq!(image(&found, &Rationals).monic(&Rationals), expected);
    }
}

#[test]
fn unlucky_primes_are_passed_over() {
    let (first, second) = ((1 << 26) - 5, (1 << 62) - 57);
    for common in [integers(&[1]), integers(&[3, first]), integers(&[second, 0, 1])] {
        for shift in [first, second] {
            let [a, b] = [0, shift].map(|c| mul(&integers(&[c, 1]), &common));
            assert_eq!(primitive_gcd(&a, &b, &Control::new()), Ok(common.clone()));
        }
    }
}

/// Some primes of each batch give too long a gcd, and others divide the leading coefficients.
#[test]
fn long_coefficients_come_back_from_batches_of_primes() {
    let primes = (1..1u64 << 62).rev().filter(IsPrime::is_prime).take(90).map(Integer::from);
    let [shift, leading] = [0, 1].map(|start| primes.clone().skip(start).step_by(3).product::<Integer>());
    for exponent in [300, 2000, 30_000] {
        let common = vec![
            Integer::from(-7).pow(exponent + 1),
            0.into(),
            Integer::from(5).pow(exponent),
            leading.clone(),
        ];
        let [a, b] = [0.into(), shift.clone()].map(|c| mul(&[c, 1.into()], &common));
        assert!(primitive_gcd(&a, &b, &Control::new()) == Ok(common));
    }
}

#[test]
fn exact_division_copes_with_large_quotients_and_false_friends() {
    let power = |base: &[Integer]| (0..40).fold(integers(&[1]), |product, _| mul(&product, base));
    let mut binomial = integers(&[0; 51]);
    (binomial[0], binomial[50]) = ((-1).into(), 1.into());
    assert_eq!(div_exact(&power(&binomial), &power(&integers(&[-1, 1]))), Some(power(&integers(&[1; 50]))));
    // x² + x is even at every integer.
    assert_eq!(div_exact(&integers(&[0, 1, 1, 2]), &integers(&[2])), None);
    assert_eq!(div_exact(&integers(&[1, 0, 1]), &integers(&[1, 1])), None);
    assert_eq!(div_exact(&integers(&[1]), &[]), None);
}

#[test]
fn substitutions_and_powers_agree_with_those_over_the_rationals() {
    let (mut rng, control) = (ChaCha8Rng::seed_from_u64(2), Control::new());
    let over_q = |f: &[Integer]| image(f, &Rationals);
    for k in (1..7).cycle().take(60) {
        let [f, g] = [(); 2].map(|()| -> Vec<Integer> {
            let lower = [(); 6].map(|()| rng.random_range(-2..3));
            integers(&[&lower[..rng.random_range(1..7)], &[3]].concat())
        });
        assert_eq!(over_q(&integer::derivative(&f)), over_q(&f).derivative(&Rationals));
        assert_eq!(over_q(&integer::power(&f, k, &control).unwrap()), over_q(&f).pow(k as u64, &Rationals));
        let composed = integer::compose(&f, &g, &control).unwrap();
        assert_eq!(over_q(&composed), over_q(&f).compose(&over_q(&g), &Rationals));

        let inflated = integer::inflate(&f, k);
        assert_eq!(
            over_q(&inflated),
            over_q(&f).compose(&over_q(&integer::x()).pow(k as u64, &Rationals), &Rationals)
        );
        let fits = |step: &usize| inflated.iter().enumerate().all(|(i, c)| i % step == 0 || *c == 0);
        assert_eq!(Some(integer::spacing(&inflated)), (1..inflated.len()).rfind(fits));
        assert_eq!(integer::deflate(&inflated, k), f);
    }
    assert_eq!(integer::spacing(&integers(&[5])), 1);
}

#[test]
fn high_powers_agree_with_products_and_divide_by_rows() {
    for base in [&[1, 1][..], &[-3, 0, 0, 2], &[0, 5, -1], &[7, -2, 0, 1, 4]].map(integers) {
        let lower = (0..69).fold(integers(&[1]), |product, _| mul(&product, &base));
        let mut power = integer::power(&base, 70, &Control::new()).unwrap();
        assert_eq!(power, mul(&lower, &base));
        assert_eq!(div_exact(&power, &lower), Some(base));
        power[3] += Integer::from(1);
        assert_eq!(div_exact(&power, &lower), None);
    }
}
