//! Random lattices against the naive searches.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Integer, Matrix, Rational};
use reducta_lattice::search::{Lattice, SearchOptions};

use super::{assert_consistent, challenge, for_seeds, generators, list, naive, reduced};

/// A point with small fractions as coefficients, which makes ties, and perhaps some noise.
fn target(random: &mut ChaCha8Rng, rows: &Matrix<Integer>) -> Vec<Rational> {
    let denominator = [1, 2, 2, 3, 1_000_003][random.random_range(0..5)];
    let x =
        Matrix::from_fn(1, rows.nrows(), |_, _| Integer::from(random.random_range(-9_999_999..9_999_999)));
    let noise = random.random_range(0..3);
    let entry = |x: &Integer| {
        Rational::from(x) / Rational::from(denominator)
            + Rational::from_signeds(random.random_range(0..=noise), 7)
    };
    naive::product(&x, rows).entries().iter().map(entry).collect()
}

#[test]
fn every_search_agrees_with_brute_force_up_to_rank_8() {
    for_seeds(64, |random, control| {
        let (rank, options) = (random.random_range(1..=8), SearchOptions::default());
        let rows = generators(random, rank, 0);
        let (basis, lattice) = (reduced(&rows), Lattice::from_rows(&rows, control).unwrap());
        let Some(radius) = naive::rationals(&basis).iter().map(|row| naive::norm(row)).max() else { return };
        if naive::rationals(&basis).iter().any(|row| naive::norm(row) * Rational::from(30) < radius) {
            return;
        }
        let mut all = naive::within(&basis, &vec![Rational::from(0); rows.ncols()], &radius);
        all.retain(|(_, vector)| vector.iter().find(|x| **x != 0u8).is_some_and(|x| *x > 0u8));
        all.sort();
        let sorted = |target, radius| {
            let vectors = list(&lattice, target, radius, control);
            vectors.iter().for_each(|vector| assert_consistent(vector, &rows, target));
            let mut pairs: Vec<_> = vectors.into_iter().map(|v| (v.squared_distance, v.entries)).collect();
            pairs.sort();
            pairs
        };
        assert_eq!(sorted(None, &radius), all);
        assert_eq!(lattice.shortest(&options, control).unwrap().squared_distance, all[0].0);

        let (mut stars, mut minima) = (Vec::new(), Vec::new());
        for (norm, vector) in &all {
            let star = naive::projected(vector, &stars);
            if naive::norm(&star) != 0u8 {
                stars.push(star);
                minima.push(norm.clone());
            }
        }
        let found = lattice.successive_minima(&options, control).unwrap();
        found.iter().for_each(|vector| assert_consistent(vector, &rows, None));
        assert_eq!(found.iter().map(|vector| vector.squared_distance.clone()).collect::<Vec<_>>(), minima);
        let found: Vec<_> = found.into_iter().map(|vector| vector.entries).collect();
        assert!(naive::orthogonalised(&found).iter().all(|star| naive::norm(star) != 0u8));

        let target: Vec<_> =
            (0..rows.ncols()).map(|_| Rational::from_signeds(random.random_range(-999..999), 2)).collect();
        let closest = lattice.closest(&target, &options, control).unwrap();
        let off_span = naive::norm(&naive::projected(&target, &stars));
        if off_span < radius {
            let mut near = naive::within(&basis, &target, &closest.squared_distance);
            near.sort();
            assert_eq!(near[0].0, closest.squared_distance);
            assert_eq!(sorted(Some(&target), &closest.squared_distance), near);
        }
    });
}

#[test]
fn minima_are_exact_across_gaps_of_any_width() {
    for_seeds(150, |random, control| {
        let (rank, gap) = (random.random_range(1..=8), [0, 12, 60, 600][random.random_range(0..4)]);
        let (rows, options) = (generators(random, rank, gap), SearchOptions::default());
        let (basis, lattice) =
            (naive::rationals(&reduced(&rows)), Lattice::from_rows(&rows, control).unwrap());
        if basis.is_empty() {
            return;
        }
        let shortest = lattice.shortest(&options, control).unwrap();
        assert_consistent(&shortest, &rows, None);
        assert_eq!((shortest.proved, &shortest.squared_distance), (true, &naive::least(&basis, None)));

        let target = target(random, &rows);
        let closest = lattice.closest(&target, &options, control).unwrap();
        assert_consistent(&closest, &rows, Some(&target));
        assert_eq!((closest.proved, &closest.squared_distance), (true, &naive::least(&basis, Some(&target))));

        let (babai, stars) =
            (lattice.nearest_plane(&target, control).unwrap(), naive::orthogonalised(&basis));
        assert_consistent(&babai, &rows, Some(&target));
        let in_span = &babai.squared_distance - naive::norm(&naive::projected(&target, &stars));
        let volume_bound = basis.iter().map(|row| naive::norm(row)).sum::<Rational>();
        assert!(
            !babai.proved && in_span <= volume_bound && babai.squared_distance >= closest.squared_distance
        );

        let minima = lattice.successive_minima(&options, control).unwrap();
        let mut norms: Vec<Rational> = basis.iter().map(|row| naive::norm(row)).collect();
        norms.sort();
        assert_eq!(minima[0].squared_distance, shortest.squared_distance);
        assert!(minima.is_sorted_by_key(|vector| &vector.squared_distance) && minima.len() == norms.len());
        assert!(minima.iter().zip(norms).all(|(vector, norm)| vector.squared_distance <= norm));
    });
}

#[test]
fn a_gram_matrix_and_fractions_give_the_same_answers_as_integer_rows() {
    for_seeds(40, |random, control| {
        let (rank, options) = (random.random_range(2..=8), SearchOptions::default());
        let rows = generators(random, rank, 30);
        let x = Matrix::from_fn(1, rows.nrows(), |_, _| Integer::from(random.random_range(-99..99)));
        let over = |matrix: &Matrix<Integer>, divisor: u8| {
            matrix.map(|x| Rational::from(x) / Rational::from(divisor))
        };
        let answers = |lattice: Lattice, target: Matrix<Rational>, scale: u8| {
            let closest = lattice.closest(target.entries(), &options, control).unwrap();
            [lattice.shortest(&options, control).unwrap(), closest]
                .map(|v| v.squared_distance * Rational::from(scale))
        };
        let (point, gram) = (naive::product(&x, &rows), naive::product(&rows, &rows.transpose()));
        let expected = answers(Lattice::from_rows(&rows, control).unwrap(), over(&point, 6), 1);
        assert_eq!(
            answers(Lattice::from_rows(&over(&rows, 5), control).unwrap(), over(&point, 30), 25),
            expected
        );
        assert_eq!(answers(Lattice::from_gram(&over(&gram, 7), control).unwrap(), over(&x, 6), 7), expected);
    });
}

#[test]
fn several_groups_of_levels_agree_with_the_naive_search() {
    for_seeds(6, |random, control| {
        let basis = reduced(&challenge(random.random_range(15..=19), random.random()));
        let (lattice, options) = (Lattice::from_rows(&basis, control).unwrap(), SearchOptions::default());
        let (target, rows) = (target(random, &basis), naive::rationals(&basis));
        assert_eq!(lattice.shortest(&options, control).unwrap().squared_distance, naive::least(&rows, None));
        let closest = lattice.closest(&target, &options, control).unwrap();
        assert_eq!(closest.squared_distance, naive::least(&rows, Some(&target)));
    });
}

#[test]
fn preprocessing_pruning_and_threads_do_not_change_the_answer() {
    let (control, mut options) = (Control::new(), SearchOptions::default());
    let lattice = Lattice::from_rows(&challenge(44, 1), &control).unwrap();
    let target: Vec<Rational> = (0..44i64).map(|i| Rational::from(i.pow(7))).collect();
    let answers = |options: &SearchOptions, threads| {
        let both = || [lattice.shortest(options, &control), lattice.closest(&target, options, &control)];
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(both)
            .map(Result::unwrap)
    };
    let proved = answers(&options, 1);
    assert_eq!(answers(&options, 3), proved);
    // A list is neither pruned nor cut short by a falling radius.
    let within = list(&lattice, None, &proved[0].squared_distance, &control);
    assert_eq!(within, proved[..1]);
    options.heuristic = true;
    for (guess, proved) in answers(&options, 2).iter().zip(&proved) {
        assert_eq!((guess.proved, &guess.entries), (false, &proved.entries));
    }
}
