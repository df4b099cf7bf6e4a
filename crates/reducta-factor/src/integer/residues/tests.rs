//! The arithmetic on words, against the same on integers.

use malachite::base::num::basic::traits::One;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::poly::integer::mul_naturals;

use super::*;

/// Words of all zeros and all ones bring out the rare corrections of a long division.
fn number(width: usize, rng: &mut ChaCha8Rng) -> Natural {
    let word = |_| [0, 1, u64::MAX, 1 << 63, rng.random(), rng.random()][rng.random_range(0..6)];
    Natural::from_owned_limbs_asc((0..width).map(word).collect())
}

#[test]
fn products_and_quotients_agree_with_integers_for_any_modulus() {
    let (mut rng, control) = (ChaCha8Rng::seed_from_u64(0), Control::new());
    for round in 0..1500 {
        let width = [1, 1, 1, 2, 2, 3, 4, 5, 6, 7, 32, 33][round % 12];
        let modulus =
            (number(width, &mut rng) >> [0u8, 0, 1, 20, 40, 62][rng.random_range(0..6usize)]).max(2u8.into());
        let ring = Ring::new(modulus, &control);
        let mut poly = || -> Vec<Natural> {
            let (len, is_largest) =
                (rng.random_range(0..=[4, 200 / width][round / 12 % 2]), rng.random_ratio(1, 8));
            let coefficient =
                |_| if is_largest { &ring.modulus - Natural::ONE } else { number(width + 1, &mut rng) };
            (0..len).map(coefficient).collect()
        };
        let (x, y) = (poly(), poly());
        let (a, b, product) = (ring.collect(x.clone()), ring.collect(y.clone()), mul_naturals(&x, &y));
        let wide = Natural::ONE << (64 * width + 64);
        assert_eq!(ring.reduce(&Residue::from_naturals(x, &wide)), a);
        assert_eq!(ring.mul(&a, &b).unwrap(), ring.collect(product.clone()));
        let range = product.len() / 3..product.len() * 2 / 3;
        assert_eq!(ring.mul_part(&a, &b, range.clone()).unwrap(), ring.collect(product[range].to_vec()));

        let monic = ring.collect(y.into_iter().chain([Natural::ONE]));
        let dividend = ring.add(ring.mul(&a, &monic).unwrap(), &b);
        let divisor = Divisor::new(&ring, &monic, round % 50).unwrap();
        assert_eq!(divisor.div_rem(dividend).unwrap(), (a, b));
    }
}
