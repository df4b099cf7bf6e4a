use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::{Field, Rationals, WordField};
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix, Rational, Stop};
use reducta_polylattice::normed::{self, BasisForm, Method, Reduction, Request};
use reducta_polylattice::{PolyLatticeError, determinant, identity, length};

use crate::{fraction_product, fractions, is_unimodular, naive_product, random_matrix, seeded, unimodular};

const METHODS: [Method; 5] =
    [Method::Auto, Method::MuldersStorjohann, Method::DivideAndConquer, Method::Bauch, Method::TwoStage];

fn random_shifts(n: usize, rng: &mut ChaCha8Rng) -> Vec<Rational> {
    let scale = [0, 1, 1, 10, 1i128 << 100][rng.random_range(0..5)];
    (0..n).map(|_| Rational::from_signeds(scale * rng.random_range(-6..6), rng.random_range(1..4))).collect()
}

/// Reduces, and checks the transform independently.
fn reduce<F: Field>(
    input: &Matrix<Fraction<F>>,
    shifts: &[Rational],
    form: BasisForm,
    method: Method,
    k: &F,
) -> Reduction<F> {
    let request = Request { shifts, form, method, wants_transform: true };
    let reduction = normed::reduce(input, &request, k, &Control::new(), &mut drop).unwrap();
    let transform = reduction.transform.as_ref().unwrap();
    let mut image = fraction_product(&fractions(transform, k), input, k);
    assert!(image.split_off(reduction.basis.nrows()).entries().iter().all(Fraction::is_zero));
    assert_eq!(image, reduction.basis);
    assert!(is_unimodular(transform, k));
    assert!(reduction.lengths.is_sorted());
    reduction
}

fn methods_agree<F: Field>(k: &F, cases: usize, degree: usize, seed: u64) {
    let rng = &mut seeded(seed);
    for _ in 0..cases {
        let [m, rank, n] = [0; 3].map(|_| rng.random_range(1..5));
        let input = naive_product(
            &random_matrix([m, rank], degree, rng, k),
            &random_matrix([rank, n], degree, rng, k),
            k,
        );
        let denominator = |rng: &mut ChaCha8Rng| {
            Poly::from_i64s(&[rng.random_range(0..2), 1], k).pow(rng.random_range(0..6) / 5, k)
        };
        let input = input.map(|entry| Fraction::new(entry, &denominator(rng), k).unwrap());
        let shifts = random_shifts(n, rng);
        let popov = reduce(&input, &shifts, BasisForm::Popov, Method::Auto, k);
        for method in METHODS {
            assert_eq!(reduce(&input, &shifts, BasisForm::Popov, method, k).basis, popov.basis);
            let reduced = reduce(&input, &shifts, BasisForm::Reduced, method, k);
            assert_eq!(Ok(reduced.lengths), popov.minima);
            assert!(normed::is_reduced(&reduced.basis, &shifts, k, &Control::new()).unwrap());
            assert_eq!(
                reduce(&reduced.basis, &shifts, BasisForm::Reduced, method, k).input_defect.unwrap(),
                0
            );
            let semi = reduce(&input, &shifts, BasisForm::SemiReduced, method, k);
            assert_eq!(semi.minima, popov.minima);
            assert!(semi.lengths.iter().sum::<Rational>() - popov.lengths.iter().sum::<Rational>() < n);
        }
    }
}

#[test]
fn all_methods_give_the_same_minima_and_popov_form() {
    methods_agree(&WordField::new(2), 80, 4, 1);
    methods_agree(&WordField::new(65537), 40, 3, 2);
    methods_agree(&Rationals, 12, 2, 3);
}

#[test]
fn deep_windows_match_whole_rows() {
    let rng = &mut seeded(4);
    for (p, n, degree) in [(2, 2, 1500), (3, 5, 200), (65537, 3, 900), ((1 << 61) - 1, 4, 250)] {
        let k = &WordField::new(p);
        let mut knapsack = identity(n, k);
        (0..n).for_each(|i| knapsack[(i, 0)] = Poly::random(4 * degree, rng, k));
        let hidden = naive_product(&unimodular(n, degree, rng, k), &random_matrix([n, n + 1], 30, rng, k), k);
        for input in [knapsack, hidden, random_matrix([n + 1, n], degree, rng, k)] {
            let (input, shifts) = (fractions(&input, k), random_shifts(input.ncols(), rng));
            let [slow, fast] = [Method::MuldersStorjohann, Method::DivideAndConquer].map(|method| {
                let request =
                    Request { shifts: &shifts, form: BasisForm::Popov, method, wants_transform: false };
                normed::reduce(&input, &request, k, &Control::new(), &mut drop).unwrap().basis
            });
            assert_eq!(slow, fast);
        }
    }
}

#[test]
fn balls_have_the_size_that_brute_force_finds() {
    let rng = &mut seeded(5);
    for (p, n, len) in [(2u64, 3, 4), (3, 2, 4)].into_iter().cycle().take(24) {
        let k = &WordField::new(p);
        let input = random_matrix([n, n], 1, rng, k);
        let Some(volume) = determinant(&input, k, &Control::new()).unwrap().degree() else { continue };
        let shifts: Vec<_> = (0..n).map(|_| Rational::from_signeds(rng.random_range(0..6), 6)).collect();
        let Reduction { basis, lengths, .. } =
            reduce(&fractions(&input, k), &shifts, BasisForm::Reduced, Method::Auto, k);
        assert_eq!(
            lengths.iter().sum::<Rational>(),
            Rational::from(volume) + shifts.iter().sum::<Rational>()
        );
        // By Cramer's rule, a vector of degree at most 1 has coordinates of degree at most n.
        let found: Vec<_> = (0..p.pow((n * len) as u32))
            .map(|index| {
                let coordinates = Matrix::from_fn(1, n, |_, i| {
                    (0..len).map(|e| index / p.pow((i * len + e) as u32) % p).collect()
                });
                length(naive_product(&coordinates, &input, k).entries(), &shifts)
            })
            .collect();
        for radius in (0..12).map(|sixths| Rational::from_signeds(sixths, 6)) {
            let dimension = normed::ball(&basis, &lengths, &radius, k).unwrap().nrows();
            let inside = found.iter().filter(|length| length.as_ref().is_none_or(|length| *length <= radius));
            assert_eq!(inside.count() as u64, p.pow(dimension as u32));
        }
    }
}

#[test]
fn bauchs_steps_stay_within_their_bound_and_replay() {
    let (k, rng) = (&WordField::new(5), &mut seeded(6));
    for n in (2..6).cycle().take(60) {
        let input = naive_product(&unimodular(n, 2, rng, k), &random_matrix([n, n], 3, rng, k), k);
        let shifts = random_shifts(n, rng);
        let request = Request {
            shifts: &shifts,
            form: BasisForm::Reduced,
            method: Method::Bauch,
            wants_transform: false,
        };
        let mut steps = Vec::new();
        let reduction =
            normed::reduce(&fractions(&input, k), &request, k, &Control::new(), &mut |step| steps.push(step))
                .unwrap();
        let Some(defect) = reduction.input_defect else { continue };
        assert!(steps.len() <= normed::step_bound(&defect, n, &shifts));
        let mut rows = input;
        for step in steps {
            let mut change = identity(n, k);
            step.terms.into_iter().for_each(|(j, multiplier)| change[(step.row, j)] = multiplier);
            assert_eq!(length(rows.row(step.row), &shifts), Some(step.from.clone()));
            rows = naive_product(&change, &rows, k);
            assert_eq!(length(rows.row(step.row), &shifts), step.to);
            assert!(step.to < Some(step.from));
        }
        assert!(normed::is_reduced(&fractions(&rows, k), &shifts, k, &Control::new()).unwrap());
    }
}

#[test]
fn a_tall_matrix_of_low_rank_keeps_its_lattice() {
    let (k, rng) = (&WordField::new(7), &mut seeded(7));
    let basis = Matrix::from_fn(2, 3, |_, _| Poly::random(3, rng, k));
    let input = naive_product(&random_matrix([45, 2], 1, rng, k), &basis, k);
    let popov = |rows| {
        reduce(&fractions(rows, k), &[0, 1, 0].map(Rational::from), BasisForm::Popov, Method::Auto, k).basis
    };
    assert_eq!(popov(&input), popov(&basis));
    assert_eq!(popov(&input).nrows(), 2);
}

#[test]
fn unlucky_primes_do_not_mislead_the_reduction_over_q() {
    let primes = (1..1u64 << 49).rev().filter(|&p| reducta_arith::prime::is_prime(&p.into())).take(6);
    let unlucky: Rational = primes.map(Rational::from).product();
    let factor = Poly::new(vec![1.into(), unlucky]);
    let multiple = |i: usize, _| factor.mul(&Poly::from_i64s(&[i as i64, 1], &Rationals), &Rationals);
    let input = fractions(&Matrix::from_fn(2, 1, multiple), &Rationals);
    let reduction = reduce(&input, &[0.into()], BasisForm::Reduced, Method::DivideAndConquer, &Rationals);
    assert_eq!(reduction.lengths, [1]);
}

#[test]
fn isometries_keep_lengths() {
    let (k, rng) = (&WordField::new(101), &mut seeded(8));
    let shifts = [0, 1, 2].map(|thirds| Rational::from_signeds(thirds, 3));
    let input = fractions(&Matrix::from_fn(3, 3, |_, _| Poly::random(4, rng, k)), k);
    let mut turn = identity(3, k);
    (turn[(1, 0)], turn[(2, 1)]) = (Poly::constant(5), Poly::constant(7));
    assert!(normed::is_isometry(&fractions(&turn, k), &shifts, k, &Control::new()).unwrap());
    assert!(!normed::is_isometry(&fractions(&turn.transpose(), k), &shifts, k, &Control::new()).unwrap());
    let moved = fraction_product(
        &fraction_product(&fractions(&unimodular(3, 2, rng, k), k), &input, k),
        &fractions(&turn, k),
        k,
    );
    let [from, to] = [input, moved].map(|rows| reduce(&rows, &shifts, BasisForm::Reduced, Method::Auto, k));
    assert_eq!(from.minima, to.minima);
    let map = normed::isometry(&from.basis, &shifts, &to.basis, k, &Control::new()).unwrap();
    assert!(normed::is_isometry(&map, &shifts, k, &Control::new()).unwrap());
    assert_eq!(fraction_product(&from.basis, &map, k), to.basis);
    let orthonormal = normed::orthonormal(&from.basis, &from.lengths, k).unwrap();
    let again = reduce(&orthonormal, &shifts, BasisForm::Reduced, Method::Auto, k);
    assert_eq!(again.lengths, [-2, -1, 0].map(|thirds| Rational::from_signeds(thirds, 3)));
    assert_eq!(again.input_defect.unwrap(), 0);
    let huge = normed::ball(&from.basis, &from.lengths, &Rational::from(1u128 << 100), k);
    assert!(matches!(huge, Err(PolyLatticeError::TooLarge { .. })));
}

#[test]
fn a_stopped_reduction_keeps_the_lattice() {
    let (k, rng) = (&WordField::new(7), &mut seeded(9));
    let input = fractions(&random_matrix([30, 2], 5, rng, k), k);
    let control = Control::new();
    control.cancel();
    let request = Request {
        shifts: &[0.into(), 0.into()],
        form: BasisForm::Popov,
        method: Method::Auto,
        wants_transform: true,
    };
    let Reduction { basis, minima, transform, .. } =
        normed::reduce(&input, &request, k, &control, &mut drop).unwrap();
    assert_eq!(minima, Err(Stop::Cancelled));
    let transform = transform.unwrap();
    assert!(is_unimodular(&transform, k));
    assert_eq!(
        fraction_product(&fractions(&transform, k), &input, k).submatrix(0..basis.nrows(), 0..2),
        basis
    );
}

#[test]
fn a_stop_among_denominators_leaves_the_input() {
    let (k, control) = (&Rationals, Control::new());
    let pole = |i: usize, j: usize| Poly::from_i64s(&[i as i64, 1], k).pow(j as u64 + 1, k);
    let input = Matrix::from_fn(3, 2, |i, j| Fraction::new(&Poly::one(k), &pole(i, j), k).unwrap());
    let shifts = [0.into(), Rational::from_signeds(3, 2)];
    let request =
        Request { shifts: &shifts, form: BasisForm::Popov, method: Method::Auto, wants_transform: true };
    control.cancel();
    let stopped = normed::reduce(&input, &request, k, &control, &mut drop).unwrap();
    assert_eq!((stopped.basis, stopped.minima), (input, Err(Stop::Cancelled)));
    assert_eq!(stopped.transform, Some(identity(3, k)));
    assert_eq!(stopped.lengths, vec![Rational::from_signeds(-1, 2); 3]);
}

#[test]
fn a_stop_is_heard_within_one_elimination() {
    let (k, control) = (&WordField::new(7), Control::new());
    let request = Request {
        shifts: &[0.into(), 0.into()],
        form: BasisForm::Reduced,
        method: Method::Bauch,
        wants_transform: false,
    };
    control.cancel();
    // There is no step to take, so only the search for one can notice.
    let stopped = normed::reduce(&fractions(&identity(2, k), k), &request, k, &control, &mut drop).unwrap();
    assert_eq!(stopped.minima, Err(Stop::Cancelled));
}
