//! The points of a coset in a box, by branching on the coefficients of a reduced basis from the last to the first
//! (Aardal, Hurkens and Lenstra 2000).
//!
//! Two linear programs give the range of each coefficient, so every node still meets the box. A node costs far more
//! than one of a ball, but the ball around a wide box holds exponentially more points than the box.
//! See "Pruning by a box" in docs/proofs.md.

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::float::{Mat, invert_upper, ldexp, product, split, triangularize};
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

use super::simplex::Tableau;
use crate::search::enumeration::Abort;

/// The most doubles in the tableaux of all levels.
const MOST_DOUBLES: usize = 1 << 25;
/// The greatest size of a power of two by which a vector is scaled.
const MOST_EXPONENT: i64 = 900;
/// The greatest error of an inequality, for weights whose sizes sum to 1. Beyond it, ranges would be useless.
const MOST_ERROR: f64 = 1e-3;
/// The multiplications that take as long as a node of a ball, and what a program costs besides, in nodes.
/// Untuned estimates, which affect how the time is shared between the two searches.
const PER_NODE: usize = 12;
const OVERHEAD: usize = 15;

/// A coset in coordinates that make the box the cube from −1 to 1.
pub(super) struct Polytope {
    /// The basis, with vector k over `scales[k]`, so that no entry is above 1 in size.
    vectors: Mat,
    scales: Vec<f64>,
    offset: Vec<f64>,
    /// No point of the box has a larger coefficient in `vectors`.
    reach: f64,
    /// It bounds the roundings of an inequality, over the sum of the sizes of its weights.
    error: f64,
}

/// The values of one coefficient, from the middle of its range outwards.
#[derive(Clone, Copy, Default)]
struct Branch {
    middle: f64,
    /// The least and the greatest distance from the middle, and the last one that was taken.
    ends: [i64; 2],
    last: Option<i64>,
}

impl Branch {
    fn new(least: f64, most: f64) -> Self {
        let middle = (least / 2.0 + most / 2.0).round();
        let ends = if least <= most { [(least - middle) as i64, (most - middle) as i64] } else { [1, -1] };
        Self { middle, ends, last: None }
    }

    fn next(&mut self) -> Option<f64> {
        let after = |step: i64| if step > 0 { -step } else { 1 - step };
        let first = self.last.map_or(0, after);
        let step =
            [first, after(first)].into_iter().find(|step| (self.ends[0]..=self.ends[1]).contains(step))?;
        self.last = Some(step);
        Some(self.middle + step as f64)
    }

    fn value(&self) -> Integer {
        Integer::rounding_from(self.middle, RoundingMode::Exact).0 + Integer::from(self.last.unwrap_or(0))
    }
}

/// x/y·2^`shift`, to a few units in the last place.
fn quotient(x: &Integer, y: &Integer, shift: i64) -> f64 {
    let ((x, above), (y, below)) = (split(x), split(y));
    ldexp(x / y, above - below + shift)
}

fn sum_of_sizes(values: &[f64]) -> f64 {
    values.iter().map(|x| x.abs()).sum()
}

impl Polytope {
    /// For a basis followed by an offset, and half of each side of a box around zero. It is `None` if doubles
    /// cannot bound the coefficients, or if the rank is too high.
    pub fn new(
        rows: &Matrix<Integer>,
        half_sides: &[Integer],
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let (n, m) = (rows.nrows() - 1, rows.ncols());
        let size =
            |x: &Integer, half: &Integer| x.significant_bits() as i64 - half.significant_bits() as i64 + 1;
        let exponent = |row: &[Integer]| {
            row.iter()
                .zip(half_sides)
                .filter(|(x, _)| **x != 0)
                .map(|(x, half)| size(x, half))
                .max()
                .unwrap_or(0)
        };
        let exponents: Vec<i64> = rows.rows().take(n).map(exponent).collect();
        if m * n * n > MOST_DOUBLES || exponents.iter().any(|exponent| *exponent < -MOST_EXPONENT) {
            return Ok(None);
        }
        let vectors = Mat::from_fn(n, m, |k, i| quotient(&rows[(k, i)], &half_sides[i], -exponents[k]));
        let offset: Vec<f64> =
            rows.row(n).iter().zip(half_sides).map(|(x, half)| quotient(x, half, 0)).collect();

        // An approximate dual basis, from the triangular factor.
        let (simd, columns) = (control.simd(), vectors.view().transposed().to_mat());
        let mut triangle = columns.clone();
        triangularize(&mut triangle, 0..m, control)?;
        let inverse = invert_upper(simd, &triangle.block(0..n, 0..n).to_mat());
        let frame = product(simd, inverse.view().transposed(), vectors.view());
        let duals = product(simd, inverse.view(), frame.view());
        let mut residual = product(simd, duals.view(), columns.view());
        (0..n).for_each(|k| residual[(k, k)] -= 1.0);

        let gamma = 4.0 * (m + n + 16) as f64 * f64::EPSILON;
        let is_near =
            |k: usize| sum_of_sizes(residual.row(k)) + gamma * n as f64 * sum_of_sizes(duals.row(k)) <= 0.4;
        let farthest = 1.0 + offset.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
        let reach = 2.0 * farthest * (0..n).map(|k| sum_of_sizes(duals.row(k))).fold(0.0, f64::max);
        let error = gamma * (farthest + n as f64 * reach);
        let scales = exponents.iter().map(|exponent| ldexp(1.0, MOST_EXPONENT.min(*exponent))).collect();
        Ok(((0..n).all(is_near) && error <= MOST_ERROR).then_some(Self {
            vectors,
            scales,
            offset,
            reach,
            error,
        }))
    }

    /// Hands `visit` the coefficients of every point in the box, with a few just outside. Their last is 1.
    ///
    /// It ends as [`Abort::Enough`] once it has spent `budget` nodes. `visit` returns the nodes to add to that.
    pub fn search(
        &self,
        mut budget: f64,
        control: &Control,
        visit: &mut dyn FnMut(&[Integer]) -> Result<f64, Abort>,
    ) -> Result<(), Abort> {
        let (n, m) = (self.scales.len(), self.offset.len());
        // The point of level k has the coefficients above k.
        let (mut points, mut branches) = (Mat::zeros(n, m), vec![Branch::default(); n]);
        let mut tableaux: Vec<[Option<Tableau>; 2]> = (0..n).map(|_| [None, None]).collect();
        points.row_mut(n - 1).copy_from_slice(&self.offset);
        let mut k = n - 1;
        branches[k] = self.branch(k, points.row(k), &mut tableaux[k], &mut budget, control);
        while k < n {
            control.check()?;
            if budget < 0.0 {
                return Err(Abort::Enough);
            }
            let Some(x) = branches[k].next() else {
                k += 1;
                continue;
            };
            if k == 0 {
                let coefficients: Vec<Integer> =
                    branches.iter().map(Branch::value).chain([1.into()]).collect();
                budget += visit(&coefficients)?;
                continue;
            }
            for i in 0..m {
                points[(k - 1, i)] = points[(k, i)] + x * self.scales[k] * self.vectors[(k, i)];
            }
            k -= 1;
            branches[k] = self.branch(k, points.row(k), &mut tableaux[k], &mut budget, control);
        }
        Ok(())
    }

    /// A range that holds coefficient `k` of every point of the box above which lies `point`.
    fn branch(
        &self,
        k: usize,
        point: &[f64],
        tableaux: &mut [Option<Tableau>; 2],
        budget: &mut f64,
        control: &Control,
    ) -> Branch {
        let (mut least, mut most, mut weights) = (-self.reach, self.reach, vec![0.0; point.len()]);
        let integers =
            |least: f64, most: f64| [(least / self.scales[k]).ceil(), (most / self.scales[k]).floor()];
        for (tableau, sign) in tableaux.iter_mut().zip([1.0, -1.0]) {
            let mut steps = 1;
            tableau.take_if(|tableau| tableau.is_stale());
            let tableau = tableau.get_or_insert_with(|| {
                steps += k;
                Tableau::new(&self.vectors, k + 1, sign)
            });
            steps += vectorize!(control.simd(), |_| tableau.solve(point, &mut weights));
            *budget -= (steps * point.len() * (k + 4) / PER_NODE + OVERHEAD) as f64;

            // Every point of the cube has weights·z ≤ the sum of their sizes, whatever the weights are.
            let weighed = |vector: &[f64]| weights.iter().zip(vector).map(|(y, x)| y * x).sum::<f64>();
            let leak: f64 = (0..k).map(|j| weighed(self.vectors.row(j)).abs()).sum();
            let (rate, size) = (weighed(self.vectors.row(k)), sum_of_sizes(&weights));
            let room = size - weighed(point) + leak * self.reach + size * self.error;
            // A quotient that is not a number leaves its end as it was.
            if rate >= 0.0 && size > f64::EPSILON && room.is_finite() {
                most = most.min(room / rate.abs());
            } else if rate < 0.0 && size > f64::EPSILON && room.is_finite() {
                least = least.max(room / rate);
            }
            let [first, last] = integers(least, most);
            if least > most || first > last {
                return Branch::new(1.0, 0.0);
            }
        }
        let [first, last] = integers(least, most);
        Branch::new(first, last)
    }
}
