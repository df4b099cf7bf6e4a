use rand::Rng;
use reducta_algebra::field::{Field, Rationals, WordField};
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix, Rational};
use reducta_polylattice::PolyLatticeError;
use reducta_polylattice::form::{self, FormStep, Reduction};

use crate::fractions::Arithmetic;
use crate::{fraction_product, fractions, is_unimodular, naive_product, random_matrix, seeded, unimodular};

fn reduce<F: Field>(gram: &Matrix<Fraction<F>>, alpha: i64, k: &F) -> Result<Reduction<F>, PolyLatticeError> {
    form::reduce(gram, alpha, k, &Control::new(), &mut drop)
}

fn congruent<F: Field>(rows: &Matrix<Poly<F>>, gram: &Matrix<Fraction<F>>, k: &F) -> Matrix<Fraction<F>> {
    fraction_product(&fraction_product(&fractions(rows, k), gram, k), &fractions(&rows.transpose(), k), k)
}

fn diagonal<F: Field>(entries: &[&[i64]], k: &F) -> Matrix<Fraction<F>> {
    let entry = |i: usize, j| Poly::from_i64s(if i == j { entries[i] } else { &[] }, k);
    fractions(&Matrix::from_fn(entries.len(), entries.len(), entry), k)
}

/// Gram–Schmidt by its definition: μ below the diagonal, and the q(b*_i) on it.
fn naive_gso<F: Field>(gram: &Matrix<Fraction<F>>, k: &F) -> Matrix<Fraction<F>> {
    let mut gso = gram.clone();
    for i in 0..gram.nrows() {
        for j in 0..=i {
            let term = |l| gso[(i, l)].mul(&gso[(j, l)], k).mul(&gso[(l, l)], k);
            let rest = (0..j).fold(gram[(i, j)].clone(), |rest, l| rest.sub(&term(l), k));
            gso[(i, j)] = if j < i { rest.div(&gso[(j, j)], k).unwrap() } else { rest };
        }
    }
    gso
}

fn random_forms_meet_the_theorems<F: Field>(k: &F, cases: usize, seed: u64) -> [usize; 2] {
    let rng = &mut seeded(seed);
    let mut counts = [0; 2];
    for n in (1..6).cycle().take(cases) {
        let (half, alpha) = (random_matrix([n, n], 2, rng, k), -rng.random_range(0..3));
        let denominator = Poly::from_i64s(&[1, 1], k).pow(rng.random_range(0..2), k);
        let small = Matrix::from_fn(n, n, |i, j| {
            Fraction::new(&half[(i.min(j), i.max(j))], &denominator, k).unwrap()
        });
        let gram = congruent(&unimodular(n, 1, rng, k), &small, k);
        let reduction = match reduce(&gram, alpha, k) {
            Err(PolyLatticeError::Degenerate) => continue,
            other => other.unwrap(),
        };
        assert!(is_unimodular(&reduction.transform, k));
        assert_eq!(congruent(&reduction.transform, &gram, k), reduction.gram);
        assert!(reduction.swaps <= reduction.swap_bound.unwrap_or(0));
        if let Some(vector) = reduction.isotropic {
            assert!(vector.iter().any(|entry| !entry.is_zero()));
            assert!(congruent(&Matrix::from_entries(1, n, vector), &gram, k)[(0, 0)].is_zero());
            assert!(!reduction.is_minimum);
            counts[0] += 1;
            continue;
        }
        counts[1] += 1;
        let (gso, degrees) = (naive_gso(&reduction.gram, k), reduction.degrees.unwrap());
        let ours = form::gram_schmidt(&reduction.gram, k, &Control::new()).unwrap();
        for i in 0..n {
            assert_eq!((Some(degrees[i]), &ours.values[i]), (gso[(i, i)].degree(), &gso[(i, i)]));
            assert!((0..i).all(|j| gso[(i, j)].degree() < Some(0) && gso[(i, j)] == ours.mu[(i, j)]));
        }
        for i in 1..n {
            let projected =
                gso[(i, i)].add(&gso[(i, i - 1)].mul(&gso[(i, i - 1)], k).mul(&gso[(i - 1, i - 1)], k), k);
            assert!(Some(alpha + degrees[i - 1]) <= projected.degree());
        }
        assert_eq!(&reduction.gerstein_bound * Rational::from(n), degrees.iter().sum::<i64>());
        assert!(alpha < 0 || degrees.is_sorted() && degrees[0] <= reduction.gerstein_bound);
    }
    counts
}

#[test]
fn random_forms_are_reduced_or_isotropic() {
    assert!(random_forms_meet_the_theorems(&WordField::new(3), 150, 1).iter().all(|&count| count > 10));
    assert!(random_forms_meet_the_theorems(&WordField::new(101), 50, 2)[1] > 10);
    assert!(random_forms_meet_the_theorems(&Rationals, 9, 3)[1] > 2);
}

#[test]
fn a_claimed_minimum_is_the_one_that_brute_force_finds() {
    let (k, rng) = (&WordField::new(3), &mut seeded(4));
    let mut claims = [0; 2];
    for _ in 0..40 {
        let half = random_matrix([2, 2], 4, rng, k);
        let gram = Matrix::from_fn(2, 2, |i, j| half[(i.min(j), i.max(j))].clone());
        let Ok(reduction) = reduce(&fractions(&gram, k), -1, k) else { continue };
        claims[usize::from(reduction.is_minimum)] += 1;
        for index in (1..3u64.pow(6)).filter(|_| reduction.is_minimum) {
            let vector = Matrix::from_fn(1, 2, |_, i| {
                (0..3).map(|e| index / 3u64.pow(3 * i as u32 + e) % 3).collect()
            });
            let value = naive_product(&naive_product(&vector, &gram, k), &vector.transpose(), k);
            assert!(value[(0, 0)].degree().map(|degree| degree as i64) >= reduction.gram[(0, 0)].degree());
        }
    }
    assert!(claims.iter().all(|&count| count > 5), "{claims:?}");
}

#[test]
fn the_minimum_is_claimed_over_q_only_with_a_proof() {
    let is_proved =
        |entries: &[&[i64]]| reduce(&diagonal(entries, &Rationals), 0, &Rationals).unwrap().is_minimum;
    assert!(is_proved(&[&[1], &[2], &[3], &[4], &[5], &[0, -1]]));
    assert!(is_proved(&[&[1], &[-2]]));
    assert!(is_proved(&[&[1], &[1], &[-3]]));
    assert!(!is_proved(&[&[1], &[1], &[-2]]));
    assert!(!is_proved(&[&[4], &[1, 0, -9]]));
}

#[test]
fn a_hidden_definite_form_comes_back() {
    let (k, rng) = (&Rationals, &mut seeded(5));
    let gram =
        congruent(&unimodular(4, 2, rng, k), &diagonal(&[&[1, 0, 1], &[2], &[3, 0, 0, 0, 1], &[5, 1]], k), k);
    let reduction = reduce(&gram, 0, k).unwrap();
    assert_eq!((reduction.degrees.unwrap(), reduction.is_minimum), (vec![0, 1, 2, 4], true));
}

#[test]
fn coefficients_do_not_swell_under_a_dense_transform() {
    let (k, rng) = (&Rationals, &mut seeded(6));
    let hidden =
        diagonal(&[&[1, 0, 1], &[2, 1, 3], &[3, 0, 1], &[5, 1, 2], &[1, 1, 1], &[0, 1, 7], &[4, 0, 1]], k);
    let mut mixed = reducta_polylattice::identity(7, k);
    for _ in 0..150 {
        let (i, step, by) =
            (rng.random_range(0..7), rng.random_range(1..7), Poly::random(rng.random_range(1..3), rng, k));
        let row: Vec<_> =
            (0..7).map(|j| mixed[(i, j)].add(&by.mul(&mixed[((i + step) % 7, j)], k), k)).collect();
        if row.iter().all(|entry| entry.len() < 10) {
            mixed.row_mut(i).clone_from_slice(&row);
        }
    }
    let gram = congruent(&mixed, &hidden, k);
    let mut replay = reducta_polylattice::identity(7, k);
    let mut is_balanced = false;
    let mut observe = |step| match step {
        FormStep::Swap { k: i } => replay.swap_rows(i - 1, i),
        FormStep::Scale { k: i, by } => {
            replay.row_mut(i).iter_mut().for_each(|entry| *entry = entry.mul(&by, k))
        }
        FormStep::Reduce { k: i, l, by } => {
            is_balanced |= l > i;
            (0..7).for_each(|j| replay[(i, j)] = replay[(i, j)].sub(&by.mul(&replay[(l, j)], k), k));
        }
        _ => unreachable!(),
    };
    let reduction = form::reduce(&gram, 0, k, &Control::new(), &mut observe).unwrap();
    assert_eq!((reduction.degrees.unwrap(), reduction.is_minimum), (vec![2; 7], true));
    assert_eq!(replay, reduction.transform);
    assert!(is_balanced);
    assert!(reduction.swaps <= reduction.swap_bound.unwrap());
}

#[test]
fn bad_forms_are_refused() {
    let k = &WordField::new(5);
    let constant =
        |rows: [[u64; 2]; 2]| fractions(&Matrix::from_fn(2, 2, |i, j| Poly::constant(rows[i][j])), k);
    let error = |rows, alpha| reduce(&constant(rows), alpha, k).err();
    assert_eq!(error([[1, 2], [3, 1]], 0), Some(PolyLatticeError::Asymmetric { row: 0, column: 1 }));
    assert_eq!(error([[1, 2], [2, 4]], 0), Some(PolyLatticeError::Degenerate));
    assert_eq!(error([[0, 0], [0, 1]], 0), Some(PolyLatticeError::Degenerate));
    assert_eq!(error([[1, 0], [0, 1]], 1), Some(PolyLatticeError::PositiveAlpha(1)));
    assert_eq!(error([[0, 1], [1, 0]], i64::MIN), None);
    let two = &WordField::new(2);
    assert_eq!(reduce(&diagonal(&[&[1]], two), 0, two).err(), Some(PolyLatticeError::CharacteristicTwo));
}
