//! The places above one point of a chart, by the Montes algorithm (Guàrdia, Montes and Nart 2012).
//!
//! A type stands for the factors of F, over the completion at p, that follow its levels. The sides of
//! F's Newton polygon in the next key, and the factors of their residual polynomials, split it. A
//! simple factor ends a branch, which is then one place. Each step raises the index that has been
//! accounted for, so there are at most as many as the exponent of p in the discriminant.

use std::cmp::Ordering;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Gcd;
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use super::tower::Tower;
use super::valuation::{Level, Valuation};
use super::{Approximation, Prime, Relative};
use crate::bivariate::Bivariate;
use crate::ground::{Ground, factor_over};
use crate::ring::Ring;

type Levels<F> = Vec<Arc<Level<F>>>;

/// A type that singles out one place.
pub struct Branch<F: Field> {
    pub levels: Levels<F>,
    /// The next key, a first approximation to the place's factor of F.
    pub key: Bivariate<F>,
}

impl<F: Field> Branch<F> {
    pub fn top(&self) -> &Level<F> {
        &self.levels[self.levels.len() - 1]
    }

    pub fn ramification(&self) -> i64 {
        self.levels.iter().map(|level| level.ramification).product()
    }

    /// The degree of its factor of F.
    pub fn local_degree(&self) -> usize {
        self.key.len() - 1
    }

    /// The exponents of the keys in the monic polynomial of this degree, below the local degree, that
    /// has the greatest value at the place (Okutsu 1982).
    pub fn exponents(&self, degree: usize) -> impl Iterator<Item = usize> {
        self.levels.iter().map(move |level| degree / (level.key.len() - 1) % level.radix())
    }
}

/// The places at which p and one irreducible factor of F modulo p vanish.
pub struct Cluster<F: Field> {
    pub prime: Arc<Prime<F>>,
    /// Depth first, so that those which share a type are neighbours.
    pub branches: Vec<Branch<F>>,
    /// At \[i\]\[j\], the values at place i of the keys of place j and then of its factor of F.
    /// Keys of radix 1, and a place's own factor, count as 0.
    key_values: Vec<Vec<Vec<i64>>>,
}

impl<F: Ground> Cluster<F> {
    /// `factor` is monic and irreducible, and divides F modulo p.
    pub fn new(prime: &Arc<Prime<F>>, factor: Relative<F>, control: &Control) -> Result<Self, Stop> {
        let multiplicity = multiplicity(prime, &factor, control)?;
        let mut open = vec![(vec![Level::root(prime, factor)], multiplicity)];
        let mut branches = Vec::with_capacity(1);
        while let Some((levels, multiplicity)) = open.pop() {
            let key = Valuation { prime, levels: &levels, control }.next_key()?;
            if multiplicity == 1 {
                branches.push(Branch { levels, key });
            } else {
                open.extend(split(prime, levels, key, multiplicity, control)?.into_iter().rev());
            }
        }
        let key_values = (0..branches.len()).map(|i| key_values(prime, &branches, i, control));
        Ok(Self { prime: prime.clone(), key_values: key_values.collect::<Result<_, _>>()?, branches })
    }
}

impl<F: Field> Cluster<F> {
    pub fn factor(&self) -> &Relative<F> {
        &self.branches[0].levels[0].residual
    }

    /// What tells clusters apart, and orders them.
    pub fn identity(&self) -> (bool, &Poly<F>, &Relative<F>) {
        (self.prime.is_infinite, self.prime.poly(), self.factor())
    }

    pub fn places(self: &Arc<Self>) -> impl Iterator<Item = Place<F>> + use<F> {
        let cluster = self.clone();
        (0..self.branches.len()).map(move |index| Place { cluster: cluster.clone(), index })
    }

    /// The value at place `at` of place `of`'s Okutsu polynomial of this degree, or of its factor of F.
    pub fn numerator_value(&self, at: usize, of: usize, degree: usize) -> i64 {
        let (values, branch) = (&self.key_values[at][of], &self.branches[of]);
        if degree == branch.local_degree() {
            return values[branch.levels.len()];
        }
        branch.exponents(degree).zip(values).map(|(exponent, value)| exponent as i64 * value).sum()
    }

    /// The exponent of a place in the conductor of the order that θ generates.
    ///
    /// Its own factor of F gives the least c for which all elements of value c or more have an integral
    /// leading coefficient. The other factors add their values.
    pub fn conductor(&self, at: usize) -> i64 {
        let degrees = self.branches.iter().enumerate().map(|(of, branch)| (of, branch.local_degree()));
        let values = degrees.map(|(of, degree)| self.numerator_value(at, of, degree - usize::from(of == at)));
        values.sum::<i64>() + 1 - self.branches[at].ramification()
    }
}

/// How often `factor` divides F modulo p.
fn multiplicity<F: Field>(prime: &Prime<F>, factor: &Relative<F>, control: &Control) -> Result<usize, Stop> {
    let (ring, mut rest, mut count) = (prime.ring(1, control), prime.chart.to_vec(), 0);
    loop {
        let [quotient, digit] = ring.div_rem(rest, factor.coefficients())?;
        if !digit.is_empty() {
            return Ok(count);
        }
        (rest, count) = (quotient, count + 1);
    }
}

/// The digits of F in a key, up to number `multiplicity`, unless the key divides F. They are as precise as
/// their Newton polygon needs, starting from a guess at the value of the first.
fn polygon_digits<F: Field>(
    valuation: &Valuation<'_, F>,
    key: &[Poly<F>],
    multiplicity: usize,
    guess: i64,
) -> Result<Option<Vec<Bivariate<F>>>, Stop> {
    let (Valuation { prime, control, .. }, e) = (valuation, valuation.ramification());
    let longest = |a: &[Poly<F>]| a.iter().map(Poly::len).max().unwrap_or(0);
    let exact_len = longest(&prime.chart) + prime.chart.len() * longest(key);
    // The polygon falls, so an error of a greater value than the first digit lies above it.
    let mut precision = guess / e + 1;
    while precision as usize * prime.degree() < exact_len {
        let digits = prime.ring(precision, control).digits(&prime.chart, key, multiplicity + 1)?;
        if valuation.value(&digits[0])?.is_some_and(|value| value < precision * e) {
            return Ok(Some(digits));
        }
        precision *= 2;
    }
    let digits = Ring::exact(prime.field(), control).digits(&prime.chart, key, multiplicity + 1)?;
    Ok((!digits[0].is_empty()).then_some(digits))
}

/// The types that extend one whose last residual polynomial is a repeated factor, with their multiplicities.
fn split<F: Ground>(
    prime: &Prime<F>,
    mut levels: Levels<F>,
    mut key: Bivariate<F>,
    multiplicity: usize,
    control: &Control,
) -> Result<Vec<(Levels<F>, usize)>, Stop> {
    let (k, top) = (prime.field(), levels[levels.len() - 1].clone());
    // A key of the same degree is a better one for the same level.
    let tower = if levels.len() > 1 && top.radix() == 1 {
        levels.pop();
        top.tower.clone()
    } else {
        Arc::new(Tower::new(top.field(), &top.residual, control)?)
    };
    let valuation = Valuation { prime, levels: &levels, control };
    let mut exponent = top.next_key_value() / valuation.ramification();
    let guess = multiplicity as i64 * (top.next_key_value() + 1);
    let digits = loop {
        if let Some(digits) = polygon_digits(&valuation, &key, multiplicity, guess)? {
            break digits;
        }
        // The curve is reducible, which is found out later. A nearby key does not divide F.
        exponent += 1;
        key[0].add_assign(&prime.power(exponent), k);
    };
    let mut points = Vec::new();
    for (digit, j) in digits.iter().zip(0..) {
        points.extend(valuation.value(digit)?.map(|value| (j, value)));
    }
    let mut types = Vec::new();
    for side in lower_hull(points).windows(2) {
        let (width, height) = (side[1].0 - side[0].0, side[0].1 - side[1].1);
        let degree = width.unsigned_abs().gcd(height.unsigned_abs()) as i64;
        let (ramification, key_value) = (width / degree, height / degree);
        let on_side = digits[side[0].0 as usize..=side[1].0 as usize].iter().step_by(ramification as usize);
        let residual = valuation.residual(on_side, side[0].1, key_value, &tower)?;
        for (residual, multiplicity) in factor_over(&tower.field, &residual, control)? {
            let level = Level { key: key.clone(), ramification, key_value, tower: tower.clone(), residual };
            types.push((levels.iter().cloned().chain([Arc::new(level)]).collect(), multiplicity));
        }
    }
    Ok(types)
}

/// The vertices of the lower convex hull of points given from left to right.
fn lower_hull(points: Vec<(i64, i64)>) -> Vec<(i64, i64)> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (x, y) in points {
        while matches!(hull[..], [.., a, b] if (b.1 - a.1) * (x - a.0) >= (y - a.1) * (b.0 - a.0)) {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}

fn key_values<F: Field>(
    prime: &Prime<F>,
    branches: &[Branch<F>],
    at: usize,
    control: &Control,
) -> Result<Vec<Vec<i64>>, Stop> {
    // None of these keys is of the place's type, so the type gives their values with no lifting.
    let valuation = Valuation { prime, levels: &branches[at].levels, control };
    let value = |key: &[Poly<F>]| valuation.value(key).map(|value| value.expect("a key is not zero"));
    let row = branches.iter().enumerate().map(|(of, branch)| {
        let keys = branch.levels.iter().map(|level| (&level.key, level.radix() > 1 && level.key_value > 0));
        let keys = keys.chain([(&branch.key, of != at)]);
        keys.map(|(key, counts)| if counts { value(key) } else { Ok(0) }).collect()
    });
    row.collect()
}

/// A place of the function field.
#[derive(Clone)]
pub struct Place<F: Field> {
    pub cluster: Arc<Cluster<F>>,
    pub index: usize,
}

impl<F: Field> Place<F> {
    pub fn prime(&self) -> &Prime<F> {
        &self.cluster.prime
    }

    pub fn branch(&self) -> &Branch<F> {
        &self.cluster.branches[self.index]
    }

    pub fn ramification(&self) -> i64 {
        self.branch().ramification()
    }

    /// The degree of the residue field over that of the prime.
    pub fn inertia(&self) -> usize {
        self.branch().local_degree() / self.ramification() as usize
    }

    /// The degree of the residue field over k.
    pub fn degree(&self) -> usize {
        self.inertia() * self.prime().degree()
    }

    pub fn approximation<'a>(&'a self, control: &'a Control) -> Approximation<'a, F> {
        Approximation::new(self.prime(), self.branch(), control)
    }

    /// The residue field as a simple extension of k.
    pub fn residue_field(&self, control: &Control) -> Result<Tower<F>, Stop> {
        let top = self.branch().top();
        Tower::new(top.field(), &top.residual, control)
    }

    /// g and b such that g/p^b vanishes here, and at no other place above p.
    pub fn separator(&self, control: &Control) -> Result<(Bivariate<F>, i64), Stop> {
        let others = self.cluster.places().filter(|other| other.index != self.index).map(|other| {
            let value = self.cluster.numerator_value(other.index, self.index, self.branch().local_degree());
            (value + other.ramification() - 1) / other.ramification()
        });
        match others.max() {
            None => Ok((self.cluster.factor().coefficients().to_vec(), 0)),
            Some(bound) => Ok((self.approximation(control).factor(bound * self.ramification() + 1)?, bound)),
        }
    }
}

impl<F: Field> Ord for Place<F> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.cluster.identity(), self.index).cmp(&(other.cluster.identity(), other.index))
    }
}

impl<F: Field> PartialOrd for Place<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Field> PartialEq for Place<F> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<F: Field> Eq for Place<F> {}
