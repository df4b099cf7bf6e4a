//! Searches in rationals alone, on a basis.

use malachite::base::num::arithmetic::traits::{Ceiling, CeilingSqrt, Floor, Square};
use reducta_arith::{Integer, Matrix, Rational};

pub fn product(a: &Matrix<Integer>, b: &Matrix<Integer>) -> Matrix<Integer> {
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| (0..a.ncols()).map(|k| &a[(i, k)] * &b[(k, j)]).sum())
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn minus(a: &[Rational], multiple: &Rational, b: &[Rational]) -> Vec<Rational> {
    a.iter().zip(b).map(|(a, b)| a - multiple * b).collect()
}

pub fn rationals(basis: &Matrix<Integer>) -> Vec<Vec<Rational>> {
    basis.map(|x| Rational::from(x)).into_rows()
}

/// `vector` without its components along the orthogonal `others`.
pub fn projected(vector: &[Rational], others: &[Vec<Rational>]) -> Vec<Rational> {
    others.iter().fold(vector.to_vec(), |rest, other| minus(&rest, &(dot(&rest, other) / norm(other)), other))
}

pub fn norm(vector: &[Rational]) -> Rational {
    dot(vector, vector)
}

pub fn orthogonalised(basis: &[Vec<Rational>]) -> Vec<Vec<Rational>> {
    let mut stars = Vec::new();
    for row in basis {
        stars.push(projected(row, &stars));
    }
    stars
}

/// Brute force: every lattice vector within a squared radius of `target`, with its squared distance, from
/// the box of coefficients that the dual basis allows. The entries must be small, and the target in halves.
pub fn within(
    basis: &Matrix<Integer>,
    target: &[Rational],
    radius: &Rational,
) -> Vec<(Rational, Vec<Rational>)> {
    let rows = rationals(basis);
    let doubled =
        |row: &[Rational]| -> Vec<i64> { row.iter().map(|x| i64::try_from(&(x << 1u8)).unwrap()).collect() };
    let mut points = vec![doubled(target).iter().map(|t| -t).collect::<Vec<i64>>()];
    let most = i64::try_from(&(radius << 2u8).floor()).unwrap();
    for (i, row) in rows.iter().enumerate() {
        let height = projected(row, &orthogonalised(&[&rows[..i], &rows[i + 1..]].concat()));
        let centre = dot(target, &height) / norm(&height);
        let reach = (radius / norm(&height)).ceiling().ceiling_sqrt();
        let ends =
            [(&centre).ceiling() - &reach, centre.floor() + reach].map(|end| i64::try_from(&end).unwrap());
        let (row, is_last) = (doubled(row), i + 1 == rows.len());
        let mut next = Vec::new();
        for (point, x) in points.iter().flat_map(|point| (ends[0]..=ends[1]).map(move |x| (point, x))) {
            let sum = point.iter().zip(&row).map(|(p, b)| p + x * b);
            if !is_last || sum.clone().map(|x| x * x).sum::<i64>() <= most {
                next.push(sum.collect());
            }
        }
        points = next;
    }
    let found = points.iter().map(|point| {
        let offset: Vec<Rational> = point.iter().map(|&x| Rational::from_signeds(x, 2)).collect();
        (norm(&offset), offset.iter().zip(target).map(|(x, t)| x + t).collect())
    });
    found.collect()
}

/// The least squared distance from `target`, or the least non-zero one, by Schnorr and Euchner's rule.
pub fn least(basis: &[Vec<Rational>], target: Option<&[Rational]>) -> Rational {
    let (stars, zero) = (orthogonalised(basis), vec![Rational::from(0); basis[0].len()]);
    let rest = target.unwrap_or(&zero);
    let mut best = target.is_none().then(|| norm(&basis[0]));
    descend(basis, &stars, rest, norm(&projected(rest, &stars)), target.is_some(), &mut best);
    best.unwrap()
}

fn descend(
    basis: &[Vec<Rational>],
    stars: &[Vec<Rational>],
    rest: &[Rational],
    length: Rational,
    may_be_zero: bool,
    best: &mut Option<Rational>,
) {
    let Some((row, below)) = basis.split_last() else {
        if may_be_zero || length != 0u8 {
            *best = Some(length);
        }
        return;
    };
    let height = norm(&stars[below.len()]);
    let centre = dot(rest, &stars[below.len()]) / &height;
    let nearest = Rational::from((&centre + Rational::from_signeds(1, 2)).floor());
    let side = if centre >= nearest { 1 } else { -1 };
    for step in 0i64.. {
        let x = &nearest + Rational::from(side * if step % 2 == 1 { (step + 1) / 2 } else { -step / 2 });
        let length = &length + (&x - &centre).square() * &height;
        if best.as_ref().is_some_and(|best| length >= *best) {
            return;
        }
        descend(below, stars, &minus(rest, &x, row), length, may_be_zero, best);
    }
}
