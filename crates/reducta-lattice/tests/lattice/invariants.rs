//! Theta series, automorphism groups and isometries, against published values and naive twins.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;

use rand::Rng;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};
use reducta_lattice::generate::{Named, named_gram};
use reducta_lattice::search::{Lattice, SearchOptions};
use reducta_lattice::{Difference, automorphisms, isometric};

use crate::for_seeds;
use crate::linear::{is_unimodular, times, uniform, unimodular};

fn gram(lattice: Named) -> Matrix<Integer> {
    named_gram(lattice).unwrap()
}

fn moved(transform: &Matrix<Integer>, gram: &Matrix<Integer>) -> Matrix<Integer> {
    times(&times(transform, gram), &transform.transpose())
}

fn sum(left: &Matrix<Integer>, right: &Matrix<Integer>) -> Matrix<Integer> {
    let (k, n) = (left.nrows(), left.nrows() + right.nrows());
    Matrix::from_fn(n, n, |i, j| match (i < k, j < k) {
        (true, true) => left[(i, j)].clone(),
        (false, false) => right[(i - k, j - k)].clone(),
        _ => Integer::from(0),
    })
}

/// With the glue vector (1/2, …, 1/2) in place of the first root.
fn d16_plus() -> Matrix<Integer> {
    let mut gram = gram(Named::D(16));
    for j in 0..16 {
        let product = Integer::from([4, 0, 1][j.min(1) + j / 15]);
        (gram[(0, j)], gram[(j, 0)]) = (product.clone(), product);
    }
    gram
}

fn theta(gram: &Matrix<Integer>, radius: Rational, control: &Control) -> Vec<(Rational, u64)> {
    let shells = Lattice::from_gram(gram, control)
        .unwrap()
        .theta(&radius, &SearchOptions::default(), control)
        .unwrap();
    shells.into_iter().map(|shell| (shell.squared_norm, u64::try_from(&shell.count).unwrap())).collect()
}

fn order(gram: &Matrix<Integer>, control: &Control) -> Natural {
    automorphisms(gram, &SearchOptions::default(), control).unwrap().order
}

#[test]
fn theta_series_are_the_published_ones() {
    let counts = |gram: Matrix<Integer>, radius: u8| theta(&gram, radius.into(), &Control::new());
    let eisenstein = |factor: u64, power: u32, terms: u64| -> Vec<(Rational, u64)> {
        let sigma = |n: u64| (1..=n).filter(|d| n.is_multiple_of(*d)).map(|d| d.pow(power)).sum::<u64>();
        (1..=terms).map(|n| ((2 * n).into(), factor * sigma(n))).collect()
    };
    assert_eq!(counts(gram(Named::E(8)), 41), eisenstein(240, 3, 20));
    assert_eq!(counts(sum(&gram(Named::E(8)), &gram(Named::E(8))), 30), eisenstein(480, 7, 15));
    assert_eq!(counts(d16_plus(), 6), eisenstein(480, 7, 3));
    assert_eq!(counts(gram(Named::BarnesWall), 7), [(4.into(), 4320), (6.into(), 61440)]);
    assert_eq!(counts(gram(Named::Leech), 5), [(4.into(), 196_560)]);
    for (lattice, roots) in
        [(Named::A(1), 2), (Named::A(9), 90), (Named::D(2), 4), (Named::D(3), 12), (Named::D(7), 84)]
    {
        assert_eq!(counts(gram(lattice), 2), [(2.into(), roots)]);
    }
    assert!(
        [Named::A(0), Named::D(1), Named::E(5), Named::E(9), Named::A(5000)]
            .iter()
            .all(|&x| named_gram(x).is_err())
    );
}

#[test]
fn theta_counts_what_a_list_has() {
    for_seeds(150, |random, control| {
        let (n, bits) = (random.random_range(0..8), [1, 2, 4, 9, 40][random.random_range(0..5)]);
        let rows = uniform(random, n, 6, bits);
        let (gram, options) = (times(&rows, &rows.transpose()), SearchOptions::default());
        let lattice = Lattice::from_gram(&gram, control).unwrap();
        let minimum = lattice.shortest(&options, control).map_or(1.into(), |vector| vector.squared_distance);
        let (radius, mut expected) = (minimum * Rational::from(random.random_range(0..14)), BTreeMap::new());
        let mut count = |vector: reducta_lattice::search::Vector| {
            *expected.entry(vector.squared_distance).or_insert(0) += 2;
            ControlFlow::Continue(())
        };
        lattice.for_each_within(None, &radius, &options, control, &mut count).unwrap();
        assert_eq!(theta(&gram, radius, control), Vec::from_iter(expected));
    });
}

#[test]
fn groups_have_the_published_orders() {
    let factorial = |n: u64| (1..=n).product::<u64>();
    let known = [
        (gram(Named::A(1)), 2),
        (gram(Named::A(12)), 2 * factorial(13)),
        (gram(Named::D(4)), 1152),
        (gram(Named::D(11)), factorial(11) << 11),
        (gram(Named::E(6)), 103_680),
        (gram(Named::E(7)), 2_903_040),
        (gram(Named::E(8)), 696_729_600),
        (gram(Named::BarnesWall), 89_181_388_800),
        (sum(&gram(Named::E(8)), &gram(Named::E(8))), 2 * 696_729_600 * 696_729_600),
        (d16_plus(), factorial(16) << 15),
        (sum(&gram(Named::A(2)), &gram(Named::D(4)).map(|x| x << 90)), 12 * 1152),
    ];
    for_seeds(2, |random, control| {
        for (gram, expected) in &known {
            assert_eq!(order(&moved(&unimodular(random, gram.nrows()), gram), control), *expected);
        }
    });
}

#[test]
fn the_leech_lattice_has_conways_group() {
    assert_eq!(order(&gram(Named::Leech), &Control::new()), 8_315_553_613_086_720_000u64);
}

/// The bases with the inner products of `gram` that start with `chosen`, and go on among `vectors`.
fn count_bases(
    gram: &Matrix<Integer>,
    vectors: &Matrix<Integer>,
    products: &Matrix<Integer>,
    chosen: &[usize],
) -> usize {
    let k = chosen.len();
    if k == gram.nrows() {
        return 1;
    }
    let longer = (0..vectors.nrows()).map(|v| [chosen, &[v]].concat());
    let fitting = longer.filter(|next| (0..=k).all(|j| products[(next[k], next[j])] == gram[(k, j)]));
    fitting.map(|next| count_bases(gram, vectors, products, &next)).sum()
}

#[test]
fn generators_generate_a_group_of_the_order_that_a_naive_count_gives() {
    for_seeds(60, |random, control| {
        let n = random.random_range(1..5);
        let rows = uniform(random, n, 4, 1);
        let mut gram = times(&rows, &rows.transpose());
        (0..n).for_each(|i| gram[(i, i)] += Integer::from(1));
        // Each entry of the diagonal is at most 5, and a value is at least the sum of the squared coefficients.
        let all = Matrix::from_fn(5usize.pow(n as u32), n, |i, j| {
            Integer::from(i / 5usize.pow(j as u32) % 5) - Integer::from(2)
        });
        let is_short = |i: &usize| moved(&all.select_rows(&[*i]), &gram)[(0, 0)] <= 5;
        let vectors = all.select_rows(&Vec::from_iter((0..all.nrows()).filter(is_short)));
        let group = automorphisms(&gram, &SearchOptions::default(), control).unwrap();
        assert_eq!(group.order, count_bases(&gram, &vectors, &moved(&vectors, &gram), &[]));
        let (mut elements, mut pending) = (HashSet::new(), vec![Matrix::identity(n)]);
        while let Some(element) = pending.pop() {
            if elements.insert(element.clone()) {
                pending.extend(group.generators.iter().map(|generator| times(&element, generator)));
            }
        }
        assert_eq!(group.order, elements.len());
    });
}

#[test]
fn isometries_are_found_on_the_given_vectors() {
    for_seeds(40, |random, control| {
        let [n, rank] = [(); 2].map(|()| random.random_range(0..9));
        let rows = uniform(random, n, rank, 2);
        let left = times(&rows, &rows.transpose());
        let right = moved(&unimodular(random, n), &left);
        let map = isometric(&left, &right, &SearchOptions::default(), control).unwrap().unwrap();
        assert!(moved(&map, &left) == right && is_unimodular(&map));
        let padded = sum(&right, &Matrix::zeros(2, 2));
        assert_eq!(
            moved(&isometric(&left, &padded, &SearchOptions::default(), control).unwrap().unwrap(), &left),
            padded
        );
        assert_eq!(order(&padded, control), order(&left, control));
    });
    let e8 = gram(Named::E(8));
    let verdict = isometric(&sum(&e8, &e8), &d16_plus(), &SearchOptions::default(), &Control::new());
    assert_eq!(verdict, Ok(Err(Difference::NotIsometric)));
}
