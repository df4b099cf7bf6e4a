//! The μ of vectors that are far longer than earlier ones, from exact inner products.
//!
//! Doubles hold a vector only to 53 bits of its own length, which says nothing of its part along much shorter
//! vectors. Its exact inner products with them do. A triangular solve turns those into coordinates, each with an
//! error that is small against the coordinates before it. Size reduction then shortens that part by some 40 bits a
//! round. See "The certificate across gaps" in docs/proofs.md.

use malachite::base::num::basic::traits::Zero;
use reducta_arith::float::{Mat, exponent, ldexp, split};
use reducta_arith::parallel::map_indices;
use reducta_arith::product::multiply;
use reducta_arith::simd::{LINE, Simd, mul_add, padded};
use reducta_arith::{Control, Integer, Matrix, Stop, vectorize};

use super::doubles::{Factored, Multiples, ROUND_UP};
use super::enclosure::{Bounds, Enclosed, Enclosure, SizeReduce, Wide};
use crate::basis::{bit_length, bit_lengths, subtract};

/// A vector is long if its b* is at least this many bits above an earlier one, and so far above it that the
/// distortion leaves its μ fewer than `WANTED_BITS` right bits.
const LEAST_GAP: i64 = 8;
const WANTED_BITS: i64 = 28;
/// About the bits that a round gains.
const ROUND_BITS: i64 = 36;
/// The rounds of the whole basis that the rung in words is worth. Measured on vandermonde-80 and two-variables-52.
const WORDS_ROUNDS: i64 = 3;
/// A solve changes its unit when a product is this many bits above it, which keeps all squares within doubles.
const UNIT_BITS: i64 = 200;

/// Encloses all `rows`, unless they have no gap, or so many long ones that words are cheaper.
pub(super) fn enclose(
    rows: &Matrix<Integer>,
    factored: &Factored,
    size_reduce: SizeReduce,
    control: &Control,
) -> Result<Option<Enclosed>, Stop> {
    let n = rows.nrows();
    let Some(Gaps { first, mut budget }) = Gaps::find(rows, factored, size_reduce) else { return Ok(None) };
    let Enclosed { transform, enclosure } =
        factored.enclose(first, Multiples::of(size_reduce), control.simd());
    let (mut bounds, mut mu) = (enclosure.bounds, Mat::identity(n));
    if bounds.len() < first {
        return Ok(None);
    }
    mu.paste(0, 0, enclosure.mu.view());
    let mut transform = transform.map(|head| {
        Matrix::from_fn(
            n,
            n,
            |i, j| if i.max(j) < first { head[(i, j)].clone() } else { Integer::from(i == j) },
        )
    });

    let lower = factored.factor.view().transposed().to_mat();
    let mut slacks = vec![0.0; n];
    let mut waiting: Vec<usize> = (first..n).collect();
    let mut vectors = rows.select_rows(&waiting);
    while !waiting.is_empty() {
        let products = multiply(rows, &vectors.transpose(), control)?;
        let solved = map_indices(waiting.len(), waiting.len() * n * (n / 4 + 30), |k| {
            let own = (0..waiting[k]).map(|j| split(&products[(j, k)]));
            let coordinates = Coordinates::solve(&lower, factored, &own.collect::<Vec<_>>(), control.simd());
            let unreduced = coordinates.last_unreduced().filter(|_| size_reduce == SizeReduce::Yes);
            control.check().map(|()| (unreduced.map(|last| coordinates.nearest_plane(last, n)), coordinates))
        });
        let (mut kept, mut multiples, mut needed) = (Vec::new(), Vec::new(), 0);
        for (k, result) in solved.into_iter().enumerate() {
            match result? {
                (Some(found), _) => {
                    needed += 1 + bit_length(&found) / ROUND_BITS;
                    kept.push(k);
                    multiples.extend(found);
                }
                (None, coordinates) => slacks[waiting[k]] = coordinates.write_mu(mu.row_mut(waiting[k])),
            }
        }
        budget -= waiting.len() as i64;
        if needed > budget.max(0) {
            return Ok(None);
        }
        (waiting, vectors) = (kept.iter().map(|&k| waiting[k]).collect(), vectors.select_rows(&kept));
        if let Some(transform) = transform.as_mut().filter(|_| !kept.is_empty()) {
            let multiples = Matrix::from_entries(kept.len(), n, multiples);
            subtract(&mut vectors, multiply(&multiples, rows, control)?);
            for (&i, multiples) in waiting.iter().zip(multiples.rows()) {
                transform.row_mut(i).iter_mut().zip(multiples).for_each(|(x, multiple)| *x -= multiple);
            }
        }
    }
    bounds.extend((first..n).map(|i| Bounds {
        length: factored.length(i),
        distortion: factored.distortions[i].left,
        drift: Wide::new(0.0, 0),
        slack: slacks[i],
    }));
    let is_finite = slacks.iter().all(|slack| slack.is_finite());
    Ok(is_finite.then_some(Enclosed { transform, enclosure: Enclosure { mu, bounds, count: n } }))
}

/// Where the long vectors start, and the work that they are worth.
struct Gaps {
    first: usize,
    /// In rounds of one vector.
    budget: i64,
}

impl Gaps {
    fn find(rows: &Matrix<Integer>, factored: &Factored, size_reduce: SizeReduce) -> Option<Self> {
        let n = rows.nrows();
        let last = factored.distortions.get(n - 1).filter(|last| last.solving <= 1.0 / 8.0)?;
        let heights: Vec<i64> = (0..n).map(|i| factored.length(i).exponent).collect();
        let mut shortest = i64::MAX;
        let rises: Vec<i64> = (heights.iter().map(|&height| {
            shortest = shortest.min(height);
            height - shortest
        }))
        .collect();
        let first =
            rises.iter().position(|&rise| rise > LEAST_GAP.max(-WANTED_BITS - exponent(last.left)))?;

        // Words need only the leading bits, and inner products all of them.
        let lengths = bit_lengths(rows);
        let exact_bits = lengths[first..].iter().max()? + lengths.iter().sum::<i64>() / n as i64;
        let budget = WORDS_ROUNDS * n as i64 * 2 * (rises.iter().max()? + 128) / exact_bits.max(1);
        // What doubles can see of a vector's μ tells how many rounds it needs at least.
        let seen = |i: usize| {
            let visible = (0..i).filter(|&j| factored.factor[(j, i)].abs() > 1.0 / f64::from(1 << 30));
            visible.map(|j| exponent(factored.factor[(j, i)]) + factored.exponents[i] - heights[j]).max()
        };
        let rounds = |i: usize| {
            1 + seen(i).filter(|_| size_reduce == SizeReduce::Yes).unwrap_or(0).max(0) / ROUND_BITS
        };
        ((first..n).map(rounds).sum::<i64>() <= budget).then_some(Self { first, budget })
    }
}

/// The coordinates of a vector along the first few b*, as a solve has found them.
struct Coordinates<'a> {
    lower: &'a Mat,
    factored: &'a Factored,
    /// For each j: the coordinate, and at least the length of those up to it, both in units of two to the third.
    entries: Vec<(f64, f64, i64)>,
}

impl<'a> Coordinates<'a> {
    /// From the inner `products` with the first few rows, each as a mantissa and an exponent.
    fn solve(lower: &'a Mat, factored: &'a Factored, products: &[(f64, i64)], simd: Simd) -> Self {
        let mut found = vec![0.0; padded(products.len())];
        let (mut entries, mut unit, mut squares) = (Vec::with_capacity(products.len()), i64::MIN / 4, 0.0);
        vectorize!(simd, |s| {
            for (j, &(mantissa, shift)) in products.iter().enumerate() {
                let shift = shift - factored.exponents[j];
                if mantissa != 0.0 && exponent(mantissa) + shift > unit + UNIT_BITS {
                    let scale = ldexp(1.0, unit - exponent(mantissa) - shift);
                    found.iter_mut().for_each(|x| *x *= scale);
                    (unit, squares) = (exponent(mantissa) + shift, squares * scale * scale);
                }
                let mut sums = [0.0; LINE];
                for (entries, found) in lower.lines(j)[..=j / LINE].iter().zip(found.as_chunks().0) {
                    sums = mul_add(s, *entries, *found, sums);
                }
                found[j] = (ldexp(mantissa, shift - unit) - sums.iter().sum::<f64>()) / lower[(j, j)];
                squares += found[j] * found[j];
                entries.push((found[j], squares.sqrt() * ROUND_UP, unit));
            }
        });
        Self { lower, factored, entries }
    }

    /// μⱼ, and the slack of it.
    fn mu(&self, j: usize) -> (f64, f64) {
        let ((coordinate, reach, unit), own) =
            (self.entries[j], &self.factored.distortions[self.entries.len()]);
        let scaled = |x: f64| ldexp(x / self.lower[(j, j)], unit - self.factored.exponents[j]);
        (scaled(coordinate), scaled((own.left + own.solving) * reach * ROUND_UP).abs())
    }

    /// Returns the slack of them all.
    fn write_mu(&self, row: &mut [f64]) -> f64 {
        let mut most = 0.0;
        for (j, target) in row[..self.entries.len()].iter_mut().enumerate() {
            let slack;
            (*target, slack) = self.mu(j);
            most = if target.is_finite() { f64::max(most, slack) } else { f64::INFINITY };
        }
        most
    }

    /// The last μ that is plainly above a half.
    fn last_unreduced(&self) -> Option<usize> {
        (0..self.entries.len()).rfind(|&j| {
            let (mu, slack) = self.mu(j);
            mu.abs() > 0.5 + slack || mu.is_infinite()
        })
    }

    /// The multiples of the `count` rows that Babai's nearest plane takes off, from row `last` down.
    fn nearest_plane(&self, last: usize, count: usize) -> Vec<Integer> {
        let unit = self.entries[last].2;
        let mut rest: Vec<f64> =
            self.entries[..=last].iter().map(|&(x, _, own)| ldexp(x, own - unit)).collect();
        let mut multiples = vec![Integer::ZERO; count];
        for j in (0..=last).rev() {
            let (quotient, shift) = (rest[j] / self.lower[(j, j)], unit - self.factored.exponents[j]);
            let grid = (exponent(quotient) + shift - 52).max(0);
            let multiple = ldexp(quotient, shift - grid).round_ties_even();
            if multiple != 0.0 {
                let taken = ldexp(multiple, grid - shift);
                rest.iter_mut().zip(self.lower.row(j)).take(j).for_each(|(x, entry)| *x -= taken * entry);
                multiples[j] = Integer::from(multiple as i64) << grid;
            }
        }
        multiples
    }
}
