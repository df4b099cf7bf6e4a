//! Products of polynomial matrices, in which each entry is transformed once.
//!
//! A row of A or a column of B that is longer than the others is cut into pieces, which act as further
//! rows or columns. So the cost follows the mean degrees and not the greatest.

use reducta_arith::parallel::{map_indices, map_items};

use super::{Field, Poly, plain};
use crate::ntt::{Spectrum, Transform, pointwise};

/// The doubles in the spectra of one operand or of the result that may be held at once. A limit on memory,
/// and not tuned.
const BUDGET: usize = 1 << 24;

/// The length of the transforms, and those of the pieces of the rows and of the columns.
#[derive(Clone, Copy)]
struct Plan {
    len: usize,
    pieces: [usize; 2],
    nanos: f64,
}

impl Plan {
    /// The cheapest plan for rows and columns of these lengths. The weights here and in [`plain_nanos`] are
    /// untuned estimates, which affect `bench/polylattice.py`.
    fn best(sides: &[Vec<usize>; 2], depth: usize, min_len: usize, doubles: usize) -> Option<Self> {
        let [[usual_row, long_row], [usual_column, long_column]] = sides.each_ref().map(|lens| {
            let mut sorted = lens.clone();
            sorted.sort_unstable();
            [sorted[sorted.len() / 2], sorted[sorted.len() - 1]]
        });
        let plan = |len: usize, piece: usize| {
            let pieces = [piece, len + 1 - piece];
            let [m, n] =
                [0, 1].map(|i| sides[i].iter().map(|len| len.div_ceil(pieces[i])).sum::<usize>() as f64);
            let (transform, k) =
                ((len * doubles) as f64 * (0.7 + 0.05 * f64::from(len.ilog2())) + 100.0, depth as f64);
            let nanos = ((m + n) * k + 1.5 * m * n) * transform + 0.05 * m * k * n * (len * doubles) as f64;
            Self { len, pieces, nanos }
        };
        let longest = (long_row + long_column - 1).next_power_of_two().max(min_len);
        let plans = (min_len.ilog2()..=longest.ilog2()).map(|log| 1usize << log).flat_map(|len| {
            let beside = |column| (len + 1).saturating_sub(column);
            let pieces = [len / 2, usual_row, long_row, beside(usual_column), beside(long_column)];
            pieces
                .into_iter()
                .filter(move |piece| (1..=len).contains(piece))
                .map(move |piece| plan(len, piece))
        });
        plans.min_by(|a, b| a.nanos.total_cmp(&b.nanos))
    }
}

/// As [`Field::mul_poly_matrix`], by transforms if the field has them and they pay.
#[inline(never)]
pub fn mul<F: Field>(field: &F, a: &[Poly<F>], b: &[Poly<F>], [m, k, n]: [usize; 3]) -> Vec<Poly<F>> {
    let rows: Vec<_> = (0..m).map(|i| (0..k).map(|j| a[i * k + j].len()).max().unwrap_or(0)).collect();
    let columns: Vec<_> = (0..n).map(|i| (0..k).map(|j| b[j * n + i].len()).max().unwrap_or(0)).collect();
    let sides = [rows, columns];
    let overlap = sides.iter().map(|lens| lens.iter().copied().max().unwrap_or(0)).min().unwrap_or(0);
    if let Some(transform) = (overlap > 0).then(|| field.transform(k * overlap)).flatten() {
        let plan = Plan::best(&sides, k, transform.min_len(), transform.doubles());
        let plain_nanos = plain_nanos(a, b, [m, k, n], field.cost(), transform.doubles());
        if let Some(plan) = plan.filter(|plan| plan.nanos < plain_nanos) {
            return by_plan(field, &*transform, [a, b], k, &sides, plan);
        }
    }
    plain::mul_poly_matrix(field, a, b, [m, k, n])
}

/// The rough cost of multiplying each pair of entries by itself.
fn plain_nanos<F: Field>(
    a: &[Poly<F>],
    b: &[Poly<F>],
    [m, k, n]: [usize; 3],
    cost: usize,
    doubles: usize,
) -> f64 {
    let tally = |(count, size): (f64, f64), entry: &Poly<F>| {
        (count + f64::from(u8::from(!entry.is_zero())), size + entry.len() as f64)
    };
    let term = if cost == 1 { 0.15 } else { cost as f64 };
    let through = |j: usize| {
        let left = (0..m).map(|i| &a[i * k + j]).fold((0.0, 0.0), tally);
        let right = b[j * n..][..n].iter().fold((0.0, 0.0), tally);
        let by_transforms = 4.0 * doubles as f64 * (left.0 * right.1 + left.1 * right.0);
        60.0 * left.0 * right.0 + by_transforms.min(term * left.1 * right.1)
    };
    (0..k).map(through).sum()
}

fn by_plan<F: Field>(
    field: &F,
    transform: &dyn Transform<F::Element>,
    [a, b]: [&[Poly<F>]; 2],
    depth: usize,
    sides: &[Vec<usize>; 2],
    Plan { len, pieces, .. }: Plan,
) -> Vec<Poly<F>> {
    let (n, doubles) = (sides[1].len(), len * transform.doubles());
    // Each piece is the index of its row or column, and its first exponent.
    let [rows, columns] = [0, 1].map(|side| -> Vec<_> {
        let starts = |(i, &len): (usize, &usize)| (0..len).step_by(pieces[side]).map(move |start| (i, start));
        sides[side].iter().enumerate().flat_map(starts).collect()
    });
    let spectra = |side: usize, block: &[(usize, usize)]| {
        map_indices(block.len() * depth, block.len() * depth * doubles, |at| {
            let ((i, start), j) = (block[at / depth], at % depth);
            let entry = if side == 0 { &a[i * depth + j] } else { &b[j * n + i] };
            let piece = entry.coefficients().get(start..)?.chunks(pieces[side]).next()?;
            Some(transform.forward(piece, len))
        })
    };
    let block_len = |count: usize, most: usize| count.div_ceil(count.div_ceil(most.max(4)));
    let width = block_len(columns.len(), 2 * BUDGET / (doubles * depth));
    let height = block_len(rows.len(), (BUDGET / 4 / (doubles * depth.max(width))).max(8));
    let mut product = vec![Poly::zero(); sides[0].len() * n];
    for columns in columns.chunks(width) {
        let right = spectra(1, columns);
        let Some(model) = right.iter().flatten().next() else { continue };
        for rows in rows.chunks(height) {
            let sums = pointwise::mul(&spectra(0, rows), &right, depth, model);
            let places = rows.iter().flat_map(|row| columns.iter().map(move |column| [*row, *column]));
            let jobs: Vec<_> = sums.into_iter().zip(places).collect();
            let work = jobs.len() * doubles;
            let parts = map_items(jobs, work, &|(sum, place): (Spectrum, [(usize, usize); 2])| {
                let [left, right] = [0, 1].map(|i| (sides[i][place[i].0] - place[i].1).min(pieces[i]));
                (Poly::new(transform.inverse(sum, 0..left + right - 1)), place)
            });
            for (part, [(i, row_start), (j, column_start)]) in parts {
                let (entry, start) = (&mut product[i * n + j], row_start + column_start);
                if start == 0 && entry.is_zero() {
                    *entry = part;
                } else if !part.is_zero() {
                    entry.edit(start + part.len(), |sum| {
                        field.add_slice(&mut sum[start..], part.coefficients())
                    });
                }
            }
        }
    }
    product
}
