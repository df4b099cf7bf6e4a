use super::*;
use crate::lll::{LllOptions, lll};

fn basis(family: &Family, seed: u64) -> Matrix<Integer> {
    generate(family, seed, &Control::new()).unwrap()
}

fn given(q: u32) -> Modulus {
    Modulus::Given(q.into())
}

#[test]
fn a_seed_fixes_the_basis() {
    let family = Family::Knapsack { rank: 2, bits: 40 };
    let expected = Matrix::from_rows([[1_007_381_908_913u64, 1, 0], [931_941_748_331, 0, 1]]).unwrap();
    assert_eq!(basis(&family, 1), expected);
    assert_ne!(basis(&family, 2), expected);
}

/// The values are those of version 0.1.0. Each follows a search for a prime above 2⁶⁴ in the stream.
#[test]
fn a_seed_fixes_the_primes_and_what_is_drawn_after_them() {
    let column = |family: Family, j: usize| -> Vec<String> {
        basis(&family, 5).rows().take(2).map(|row| row[j].to_string()).collect()
    };
    assert_eq!(
        column(Family::GoldsteinMayer { rank: 2, bits: 100 }, 0),
        ["707195010371354452113918140633", "214571710421363982387741179327"]
    );
    assert_eq!(
        column(Family::Qary { rank: 2, q_rows: 1, modulus: Modulus::PrimeOfBits(70) }, 1),
        ["348974150574628964599", "969952851632909498927"]
    );
    assert_eq!(
        column(Family::Coppersmith { modulus_bits: 140, m: 1, unknown_bits: 8 }, 0),
        ["933370973959280306534968479419438353478941", "969952851632909498880"]
    );
}

#[test]
fn the_first_rows_of_a_huge_basis_come_at_once_and_a_stop_is_heard() {
    let (family, control) = (Family::Qary { rank: 8192, q_rows: 4096, modulus: given(97) }, Control::new());
    let mut rows = generate_rows(&family, 0, &control).unwrap();
    assert_eq!((rows.len(), rows.ncols()), (8192, 8192));
    let second = rows.nth(1).unwrap().unwrap();
    assert!(second[..4096].iter().enumerate().all(|(j, x)| *x == u8::from(j == 1)));
    assert_eq!(second[4096..].iter().max().unwrap(), &96);
    control.cancel();
    assert_eq!(rows.next(), Some(Err(Stop::Cancelled)));
}

#[test]
fn a_q_ary_basis_has_its_blocks() {
    let rows = basis(&Family::Qary { rank: 7, q_rows: 3, modulus: given(631) }, 0);
    assert_eq!(rows.submatrix(0..4, 0..4), Matrix::identity(4));
    assert_eq!(rows.submatrix(4..7, 0..4), Matrix::zeros(3, 4));
    assert_eq!(rows.submatrix(4..7, 4..7), Matrix::<Integer>::identity(3).map(|x| x * Integer::from(631)));
    let block = rows.submatrix(0..4, 4..7);
    assert!(block.entries().iter().all(|x| *x >= 0 && *x < 631) && block.entries().iter().any(|x| *x > 315));
}

#[test]
fn a_goldstein_mayer_basis_has_a_prime_determinant() {
    let rows = basis(&Family::GoldsteinMayer { rank: 4, bits: 20 }, 0);
    let prime = u32::try_from(&rows[(0, 0)]).unwrap();
    assert!(prime.ilog2() == 19 && (2..1024).all(|d| prime % d != 0));
    assert!((1..4).all(|i| rows[(i, 0)] < prime));
    assert_eq!(rows.submatrix(0..4, 1..4), Matrix::identity(4).submatrix(0..4, 1..4));
}

#[test]
fn uniform_entries_fill_their_bits() {
    let rows = basis(&Family::Uniform { rank: 6, bits: 70 }, 0);
    assert_eq!(rows.entries().iter().map(SignificantBits::significant_bits).max(), Some(70));
}

#[test]
fn an_ntru_lattice_hides_a_ternary_key() {
    for modulus in [given(1 << 20), Modulus::PrimeOfBits(20)] {
        for seed in 0..4 {
            let rows = basis(&Family::Ntru { degree: 11, modulus: modulus.clone() }, seed);
            let reduced = lll(&rows, &LllOptions::default(), &Control::new()).unwrap().basis;
            // Row 1 may be the all-ones vector that many NTRU lattices have. Random rows are 1000 long.
            assert!(reduced.row(1).iter().map(|x| x * x).sum::<Integer>() <= 88, "{reduced:?}");
            assert!(rows.row(0)[11..].iter().any(|x| *x > 1000));
        }
    }
}

#[test]
fn coppersmith_rows_vanish_modulo_a_power_of_the_factor() {
    let rows = basis(&Family::Coppersmith { modulus_bits: 24, m: 2, unknown_bits: 4 }, 0);
    let small = rows.map(|x| i128::try_from(x).unwrap());
    let modulus = small[(0, 0)].isqrt();
    let known = small[(1, 0)] / modulus;
    let factor = (known..known + 16).find(|candidate| modulus % candidate == 0).unwrap();
    assert_eq!(small[(4, 4)], 1 << 16);
    for row in small.rows() {
        let term = |(j, x): (usize, &i128)| (x >> (4 * j)) * (factor - known).pow(j as u32);
        assert_eq!(row.iter().enumerate().map(term).sum::<i128>() % (factor * factor), 0);
    }
}

#[test]
fn bad_parameters_are_refused_by_name() {
    for (family, message) in [
        (Family::Knapsack { rank: 0, bits: 1 }, "the rank is 0"),
        (Family::Uniform { rank: usize::MAX, bits: 1 }, "the rank is"),
        (Family::Uniform { rank: 1, bits: u64::MAX }, "the size of an entry"),
        (Family::Uniform { rank: 8000, bits: 8000 }, "the size of the basis"),
        (Family::GoldsteinMayer { rank: 2, bits: 1 }, "the size of the prime"),
        (Family::Qary { rank: 2, q_rows: 3, modulus: given(5) }, "the number of rows with q"),
        (Family::Qary { rank: usize::MAX, q_rows: 0, modulus: given(5) }, "the rank is"),
        (Family::Qary { rank: 2, q_rows: 1, modulus: given(1) }, "the modulus must"),
        (Family::Ntru { degree: 5, modulus: given(15) }, "an NTRU modulus"),
        (Family::Coppersmith { modulus_bits: 64, m: 2, unknown_bits: 32 }, "the number of unknown bits"),
    ] {
        let error = generate(&family, 0, &Control::new()).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
