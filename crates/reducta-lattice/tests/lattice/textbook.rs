//! The textbook algorithms against published values, brute force and the theorems about them.

use malachite::base::num::arithmetic::traits::{Abs, Gcd, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::{congruence, gram, multiply};
use reducta_arith::{Control, Integer, Matrix, Natural, Rational, Stop};
use reducta_lattice::textbook::{self, GaussVariant, Options, Remainders, Step};
use reducta_lattice::{Entry, LatticeError, lattice_difference};

const STEPS: &str = "s2 r2,1:1 r3,2:-1 r3,1:-1 s4 r3,2:-1 s3 r2,1:1 r3,2:1 r3,1:-1 r4,3:-1 s4 r3,2:1 s3 s2 s3 \
                     r2,1:1 s2 s4 r3,2:1 s3 r2,1:-1 s2";

fn matrix<const M: usize>(rows: &[[i64; M]]) -> Matrix<Integer> {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}

fn example() -> Matrix<Integer> {
    matrix(&[[-2, 7, 7, -5], [3, -2, 6, -1], [2, -8, -9, -7], [8, -9, 6, -4]])
}

fn fractions(text: &str) -> Vec<Rational> {
    text.split(' ').map(|x| x.parse().unwrap()).collect()
}

fn options(delta: &str) -> Options {
    let mut options = Options::default();
    options.delta = delta.parse().unwrap();
    options.transform = true;
    options
}

fn code(step: &Step) -> String {
    match step {
        Step::Reduce { k, l, by } => format!("r{},{}:{by}", k + 1, l + 1),
        Step::Swap { k } => format!("s{}", k + 1),
        _ => unreachable!(),
    }
}

fn orthogonalise<T: Entry>(basis: &Matrix<T>) -> textbook::GramSchmidt {
    textbook::gram_schmidt(basis, &Control::new()).unwrap()
}

fn random_basis(rng: &mut ChaCha8Rng, n: usize, m: usize, size: i64) -> Matrix<Integer> {
    loop {
        let rows = Matrix::from_fn(n, m, |_, _| Integer::from(rng.random_range(-size..=size)));
        if textbook::gram_schmidt(&rows, &Control::new()).is_ok() {
            return rows;
        }
    }
}

fn squared_length(row: &[Integer]) -> Integer {
    row.iter().map(|x| x * x).sum()
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The multipliers and the result.
fn gauss(basis: &Matrix<Integer>, variant: &GaussVariant) -> (Vec<Integer>, Matrix<Integer>) {
    let mut multipliers = Vec::new();
    let result =
        textbook::gauss(basis, variant, &Control::new(), |round| multipliers.push(round.multiplier.clone()))
            .unwrap();
    assert!(result.swaps + 1 == multipliers.len() as u64 && result.swaps <= result.swap_bound.unwrap());
    let result = result.reduction;
    assert_eq!(multiply(&result.transform.unwrap(), basis, &Control::new()).unwrap(), result.basis);
    (multipliers, result.basis)
}

/// The squared length and coordinates of each nonzero combination with coordinates up to `reach`.
fn combinations(basis: &Matrix<Integer>, reach: i64) -> Vec<(i64, Vec<i64>)> {
    let basis = basis.map(|x| i64::try_from(x).unwrap());
    let (side, n) = (2 * reach + 1, basis.nrows() as u32);
    let all = (0..side.pow(n)).map(|index| {
        let x: Vec<i64> = (0..n).map(|i| index / side.pow(i) % side - reach).collect();
        let coordinate = |j| x.iter().zip(basis.rows()).map(|(x, row)| x * row[j]).sum::<i64>();
        ((0..basis.ncols()).map(|j| coordinate(j).pow(2)).sum(), x)
    });
    all.filter(|(length, _)| *length != 0).collect()
}

#[test]
fn euclid_reference_values() {
    for (remainders, expected) in [(Remainders::Ordinary, 5), (Remainders::Centred, 3)] {
        let mut divisions = 0;
        let result =
            textbook::euclid(&7854.into(), &2145.into(), remainders, &Control::new(), |_| divisions += 1);
        assert_eq!((result.unwrap().gcd, divisions), (33.into(), expected));
    }
}

#[test]
fn euclid_keeps_its_identities_for_every_sign() {
    for (a, b) in (-20..=20).flat_map(|a| (-20..=20).map(move |b| (Integer::from(a), Integer::from(b)))) {
        for remainders in [Remainders::Ordinary, Remainders::Centred] {
            let result = textbook::euclid(&a, &b, remainders, &Control::new(), |step| {
                assert_eq!(step.quotient * step.divisor + step.remainder, *step.dividend);
                assert_eq!(&step.coefficients[0] * &a + &step.coefficients[1] * &b, *step.remainder);
                let rest = Rational::from_integers_ref(step.remainder, step.divisor);
                match remainders {
                    Remainders::Centred => assert!(&rest << 1u8 > -1 && rest << 1u8 <= 1),
                    _ => assert!(*step.remainder >= 0 && rest.abs() < 1),
                }
            })
            .unwrap();
            assert_eq!(result.gcd, a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()));
            assert_eq!(&result.coefficients[0] * &a + &result.coefficients[1] * &b, result.gcd);
        }
    }
}

#[test]
fn gauss_reference_values() {
    let (multipliers, basis) = gauss(&matrix(&[[-56, 43], [95, -73]]), &GaussVariant::Plain);
    assert_eq!(multipliers, [-2, 3, 3, 3, -1]);
    assert_eq!(basis, matrix(&[[1, 1], [-1, 2]]));
    let (multipliers, basis) = gauss(&matrix(&[[-67, 16], [93, -25]]), &GaussVariant::Centred);
    assert_eq!(multipliers, [-1, 2, 2, 0]);
    assert_eq!(basis, matrix(&[[-4, -13], [-15, -2]]));
}

#[test]
fn gauss_attains_the_minima_that_brute_force_finds() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for trial in 0..120 {
        let (dimension, size) = [(2, 5), (3, 4), (4, 3)][trial % 3];
        let basis = random_basis(&mut rng, 2, dimension, size);
        // By Cramer's rule, a vector no longer than the rows has coordinates of at most B²/det.
        let all = combinations(&basis, dimension as i64 * size * size);
        let (first, x) = all.iter().min().unwrap();
        let (second, _) = all.iter().filter(|(_, y)| x[0] * y[1] != x[1] * y[0]).min().unwrap();
        for variant in [GaussVariant::Plain, GaussVariant::Centred] {
            let reduced = gauss(&basis, &variant).1;
            assert_eq!(
                reduced.rows().map(squared_length).collect::<Vec<_>>(),
                [*first, *second],
                "{basis:?}"
            );
        }
    }
}

#[test]
fn weak_gauss_saves_at_most_one_of_logarithmically_many_rounds() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut saved = 0;
    for trial in 0..1500 {
        let modulus = rng.random_range(2..1i64 << (2 + trial % 50));
        let basis = matrix(&[[modulus, 0], [rng.random_range(0..modulus), 1]]);
        let full = gauss(&basis, &GaussVariant::Centred).0;
        // Vallée's bound: log B / log(1 + √2) + 3 rounds.
        assert!(full.len() as f64 <= (modulus as f64).log(1.0 + 2f64.sqrt()) + 3.0);
        for t in fractions("1 101/100 3/2 1732050807/1000000000") {
            let (weak, reduced) = gauss(&basis, &GaussVariant::Weak(t.clone()));
            assert!(full.starts_with(&weak) && full.len() - weak.len() <= usize::from(t > 1), "{basis:?}");
            let [first, second] = [0, 1].map(|i| Rational::from(squared_length(reduced.row(i))));
            assert!(first <= t.pow(2u64) * second);
            saved += full.len() - weak.len();
        }
    }
    assert!(saved > 100, "the weak variant never stops early");
}

#[test]
fn gram_schmidt_reference_values() {
    let gso = orthogonalise(&example());
    assert_eq!(gso.squared_norms, fractions("127 5621/127 765183/5621 399424/765183"));
    assert_eq!(gso.gram_determinants, fractions("127 5621 765183 399424"));
}

#[test]
fn gram_schmidt_factors_rational_bases() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for n in 0..6 {
        let basis = random_basis(&mut rng, n, 6, 50)
            .map(|x| Rational::from_integers(x.clone(), rng.random_range(1..9).into()));
        let gso = orthogonalise(&basis);
        let columns = gso.vectors.transpose();
        assert_eq!(Matrix::from_fn(n, 6, |i, j| dot(gso.mu.row(i), columns.row(j))), basis);
        assert_eq!(
            Matrix::from_fn(n, n, |i, j| dot(gso.vectors.row(i), gso.vectors.row(j))),
            Matrix::from_fn(n, n, |i, j| if i == j { gso.squared_norms[i].clone() } else { Rational::ZERO })
        );
    }
}

fn assert_size_reduced(mu: &Matrix<Rational>) {
    assert!((0..mu.nrows()).all(|i| mu.row(i)[..i].iter().all(|x| x.abs() << 1u8 <= 1)), "{mu:?}");
}

#[test]
fn size_reduction_keeps_the_orthogonal_vectors() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for n in 1..7 {
        let basis = random_basis(&mut rng, n, n, 100);
        let result = textbook::size_reduce(&basis, &Control::new(), |_, _| {}).unwrap();
        let after = orthogonalise(&result.basis);
        assert_size_reduced(&after.mu);
        assert_eq!(after.vectors, orthogonalise(&basis).vectors);
        assert_eq!(multiply(&result.transform.unwrap(), &basis, &Control::new()).unwrap(), result.basis);
    }
}

#[test]
fn halves_are_left_alone_or_rounded_down() {
    let mut steps = Vec::new();
    let basis = matrix(&[[2, 0, 0, 0], [-1, 9, 0, 0], [3, 0, 9, 0], [-3, 0, 0, 9]]);
    textbook::size_reduce(&basis, &Control::new(), |step, _| steps.push(code(step))).unwrap();
    assert_eq!(steps, ["r3,1:1", "r4,1:-2"]);
}

#[test]
fn lll_takes_the_reference_steps() {
    let mut steps = Vec::new();
    let outcome =
        textbook::lll(&example(), &options("1"), &Control::new(), |step, _| steps.push(code(step))).unwrap();
    assert_eq!(steps.join(" "), STEPS);
    assert_eq!((outcome.swaps, outcome.swap_bound), (11, None));
    let basis = outcome.reduction.basis;
    assert_eq!(basis, matrix(&[[2, 3, 1, 1], [2, 0, -2, -4], [-2, 2, 3, -3], [3, -2, 6, -1]]));
    assert_eq!(orthogonalise(&basis).squared_norms, fractions("15 356/15 2271/89 99856/2271"));
}

#[test]
fn rational_bases_and_gram_matrices_take_the_same_steps() {
    let control = Control::new();
    let mut steps = Vec::new();
    let scaled = example().map(|x| Rational::from_integers(x.clone(), 6.into()));
    textbook::lll(&scaled, &options("1"), &control, |step, state| {
        steps.push(code(step));
        let fresh = orthogonalise(&state.matrix());
        assert_eq!((state.mu(), state.squared_norms()), (fresh.mu, fresh.squared_norms));
    })
    .unwrap();
    assert_eq!(steps.join(" "), STEPS);

    steps.clear();
    let input = gram(&example(), &control).unwrap();
    let result = textbook::lll_gram(&input, &options("1"), &control, |step, _| steps.push(code(step)))
        .unwrap()
        .reduction;
    assert_eq!(steps.join(" "), STEPS);
    assert_eq!(congruence(&result.transform.unwrap(), &input, &control).unwrap(), result.gram);
}

#[test]
fn lll_obeys_the_theorems() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for trial in 0..200 {
        let n = 1 + trial % 5;
        let basis = random_basis(&mut rng, n, n + trial % 2, [3, 30, 1000][trial % 3]);
        let options = options(["3/4", "1", "26/100", "99/100"][trial % 4]);
        let delta = &options.delta;
        let before = orthogonalise(&basis);
        let mut potential: Rational = before.gram_determinants.iter().product();
        let outcome = textbook::lll(&basis, &options, &Control::new(), |step, state| {
            let now: Rational = orthogonalise(&state.matrix()).gram_determinants.iter().product();
            assert!(if matches!(step, Step::Swap { .. }) {
                now < delta * &potential
            } else {
                now == potential
            });
            potential = now;
        })
        .unwrap();
        assert!(outcome.swap_bound.map_or(*delta == 1, |bound| outcome.swaps <= bound));

        let reduced = outcome.reduction.basis;
        assert_eq!(lattice_difference(&basis, &reduced, &Control::new()), Ok(None));
        let gso = orthogonalise(&reduced);
        let norms = &gso.squared_norms;
        assert_size_reduced(&gso.mu);
        assert!((1..n).all(|i| norms[i] >= (delta - (&gso.mu[(i, i - 1)]).pow(2u64)) * &norms[i - 1]));

        // Each inequality is raised to the power that makes it rational.
        let beta = Rational::from(4) / ((delta << 2u8) - Rational::ONE);
        let (determinant, n) = (&gso.gram_determinants[n - 1], n as u64);
        let slack = (&beta).pow(n * (n - 1) / 2) * determinant;
        let lengths: Rational = reduced.rows().map(|row| Rational::from(squared_length(row))).product();
        assert!((&norms[0]).pow(n) <= slack && *determinant <= lengths && lengths <= slack);
        let shortest = Rational::from(combinations(&reduced, 2).into_iter().min().unwrap().0);
        assert!(norms[0] <= beta.pow(n - 1) * &shortest);
        assert!(*before.squared_norms.iter().min().unwrap() <= shortest);
        assert!(shortest.pow(n) <= Rational::from(n).pow(n) * determinant);
    }
}

#[test]
fn the_swap_bound_follows_its_formula_even_next_to_one() {
    let bound = |delta: &str| {
        textbook::lll(&example(), &options(delta), &Control::new(), |_, _| {}).unwrap().swap_bound
    };
    // 4·3·log √198 / log(4/3) = 110.29…
    assert_eq!(bound("3/4"), Some(110u8.into()));
    let near_one = format!("{}/1{}", "9".repeat(400), "0".repeat(400));
    assert_eq!(bound(&near_one).unwrap() / Natural::from(10u8).pow(398), 3172u32);
}

#[test]
fn a_stopped_run_leaves_a_basis() {
    for last in [1, 7, 20] {
        let (control, mut steps) = (Control::new(), 0);
        let outcome = textbook::lll(&example(), &options("1"), &control, |_, _| {
            steps += 1;
            if steps == last {
                control.cancel();
            }
        });
        let result = outcome.unwrap().reduction;
        assert_eq!((result.stopped, steps), (Some(Stop::Cancelled), last));
        assert_eq!(lattice_difference(&example(), &result.basis, &Control::new()), Ok(None));
    }
    let control = Control::new();
    let result = textbook::gauss(&matrix(&[[-56, 43], [95, -73]]), &GaussVariant::Plain, &control, |_| {
        control.cancel()
    });
    assert_eq!(
        result.map(|r| (r.reduction.basis, r.reduction.stopped)),
        Ok((matrix(&[[-17, 13], [-56, 43]]), Some(Stop::Cancelled)))
    );
    assert_eq!(
        textbook::euclid(&8.into(), &3.into(), Remainders::Ordinary, &control, |_| {}),
        Err(Stop::Cancelled)
    );
}

#[test]
fn unfit_input_is_refused() {
    let control = Control::new();
    let lll = |basis: &Matrix<Integer>, delta| {
        textbook::lll(basis, &options(delta), &control, |_, _| {}).unwrap_err()
    };
    let gauss =
        |basis: &Matrix<Integer>, variant| textbook::gauss(basis, &variant, &control, |_| {}).unwrap_err();
    let dependent = matrix(&[[1, 2, 3], [2, 4, 6]]);
    assert_eq!(lll(&dependent, "3/4"), LatticeError::DependentRows { row: Some(1) });
    assert_eq!(gauss(&dependent, GaussVariant::Plain), LatticeError::DependentRows { row: Some(1) });
    assert_eq!(gauss(&example(), GaussVariant::Plain), LatticeError::NotTwoRows { nrows: 4 });
    let small = GaussVariant::Weak(Rational::from_unsigneds(9u8, 10));
    assert!(matches!(gauss(&Matrix::identity(2), small), LatticeError::WeakFactorOutOfRange(_)));
    for delta in ["1/4", "101/100", "-1"] {
        assert!(matches!(lll(&example(), delta), LatticeError::TextbookDeltaOutOfRange(_)));
    }
    let indefinite = textbook::lll_gram(&matrix(&[[1, 2], [2, 1]]), &Options::default(), &control, |_, _| {});
    assert_eq!(indefinite.unwrap_err(), LatticeError::Indefinite { row: 1 });
}
