//! The greatest last coefficient of a point of a flat in the unit cube, by the dual simplex method in doubles.
//!
//! Every constraint has two sides, so any set of independent coordinates is a dual feasible basis. And the tableau
//! does not depend on where the flat lies, so each program starts from the last one's answer. Nothing here is
//! trusted: the answer is a combination of the constraints, which the caller evaluates with error bounds.

use reducta_arith::float::Mat;

/// A violation or a pivot below this is taken for a rounding error.
const TOLERANCE: f64 = 1e-9;
/// The pivots for each coefficient after which a program is cut off, and after which the tableau is made anew.
/// Untuned estimates, which affect only the time.
const MOST_PIVOTS: usize = 8;
const FRESH_PIVOTS: usize = 64;

pub(super) struct Tableau {
    /// A row for each coordinate, and a last one for the objective: its change for that of each tight coordinate.
    rates: Mat,
    /// The coordinates that lie on a face, and its sign.
    tight: Vec<(usize, f64)>,
    pivots: usize,
}

impl Tableau {
    /// For the flats along the first `count` of `vectors`, and `sign` times the last coefficient.
    pub fn new(vectors: &Mat, count: usize, sign: f64) -> Self {
        let m = vectors.ncols();
        let entry =
            |i: usize, j: usize| if i < m { vectors[(j, i)] } else { sign * f64::from(j + 1 == count) };
        let mut tableau = Self { rates: Mat::from_fn(m + 1, count, entry), tight: Vec::new(), pivots: 0 };
        for slot in 0..count {
            let size = |i: &usize| tableau.rates[(*i, slot)].abs();
            let largest = (0..m).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
            tableau.exchange(largest, slot);
            tableau.tight.push((largest, 1.0));
        }
        tableau
    }

    /// Whether so many roundings have gathered that a new tableau would give better bounds.
    pub fn is_stale(&self) -> bool {
        self.pivots > FRESH_PIVOTS * (self.tight.len() + 16)
    }

    /// Makes `coordinate` the variable of `slot`.
    #[inline(always)]
    fn exchange(&mut self, coordinate: usize, slot: usize) {
        let mut source = self.rates.row(coordinate).to_vec();
        let reciprocal = 1.0 / std::mem::replace(&mut source[slot], -1.0);
        for i in 0..self.rates.nrows() {
            let factor = std::mem::take(&mut self.rates[(i, slot)]) * reciprocal;
            self.rates.row_mut(i).iter_mut().zip(&source).for_each(|(x, y)| *x -= factor * y);
        }
        self.rates.row_mut(coordinate).fill(0.0);
        self.rates[(coordinate, slot)] = 1.0;
        self.pivots += 1;
    }

    /// Solves the program for the flat through `point`, and returns the number of steps.
    ///
    /// It leaves in `weights` a combination of the coordinates that is about the objective on the flat's vectors,
    /// or about zero on them if the flat misses the cube.
    #[inline(always)]
    pub fn solve(&mut self, point: &[f64], weights: &mut [f64]) -> usize {
        let (m, count) = (point.len(), self.tight.len());
        let mut moves = vec![0.0; count];
        weights.fill(0.0);
        let mut steps = 0;
        while steps < MOST_PIVOTS * (count + 2) {
            steps += 1;
            for ((coordinate, face), (change, rate)) in
                self.tight.iter_mut().zip(moves.iter_mut().zip(self.rates.row(m)))
            {
                if rate.abs() > TOLERANCE {
                    *face = rate.signum();
                }
                *change = *face - point[*coordinate];
            }
            let (mut worst, mut value) = (0, 0.0f64);
            for (i, start) in point.iter().enumerate() {
                let own = start + self.rates.row(i).iter().zip(&moves).map(|(rate, x)| rate * x).sum::<f64>();
                if own.abs() > value.abs() {
                    (worst, value) = (i, own);
                }
            }
            if value.abs() <= 1.0 + TOLERANCE {
                break;
            }
            // A tight coordinate can only move inwards. Of those that would help, the cheapest leaves its face.
            let (face, rates) = (value.signum(), self.rates.row(worst));
            let helps = |slot: &usize| face * rates[*slot] * self.tight[*slot].1 > TOLERANCE;
            let price = |slot: &usize| (self.rates[(m, *slot)].abs() + TOLERANCE) / rates[*slot].abs();
            let Some(slot) = (0..count).filter(helps).min_by(|a, b| price(a).total_cmp(&price(b))) else {
                self.tight.iter().zip(rates).for_each(|((i, _), rate)| weights[*i] = -face * rate);
                weights[worst] = face;
                return steps;
            };
            self.exchange(worst, slot);
            self.tight[slot] = (worst, face);
        }
        self.tight.iter().zip(self.rates.row(m)).for_each(|((i, _), rate)| weights[*i] = *rate);
        steps
    }
}
