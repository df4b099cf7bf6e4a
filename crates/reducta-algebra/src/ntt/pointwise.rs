//! Products of matrices of spectra: one product of matrices of residues at each point.

use reducta_arith::parallel::{PARALLEL_NANOS, map_items};
use reducta_arith::residues::{Products, Residues};
use reducta_arith::simd::{LINE, Lanes, Line};
use reducta_arith::vectorize;

use super::{Spectrum, primes};

/// The neighbouring lines that are gathered from each spectrum at once. An untuned estimate, which affects
/// `bench/polylattice.py`.
const RUN: usize = 4;

/// For the rows of A and the columns of B, each of `depth` entries with `None` for zero, the entries
/// of A·B by rows. All spectra have the shape of `model`.
pub fn mul(
    rows: &[Option<Spectrum>],
    columns: &[Option<Spectrum>],
    depth: usize,
    model: &Spectrum,
) -> Vec<Spectrum> {
    let (lines, primes, simd) = model.shape();
    let count = (rows.len() / depth) * (columns.len() / depth);
    let mut product: Vec<_> = (0..count).map(|_| model.blank_twin()).collect();
    let work = count * (depth + 8) * lines * primes / 2;
    let shares = if work < PARALLEL_NANOS { 1 } else { 2 * rayon::current_num_threads() };
    let share = (lines * primes).div_ceil(shares).next_multiple_of(RUN);
    let mut jobs: Vec<_> = (0..lines * primes).step_by(share).map(|first| (first, Vec::new())).collect();
    for entry in &mut product {
        jobs.iter_mut().zip(entry.all_mut().chunks_mut(share)).for_each(|(job, part)| job.1.push(part));
    }
    map_items(jobs, work, &|(first, mut parts): (usize, Vec<&mut [Line]>)| {
        let [mut left, mut right] = [rows, columns].map(|side| Spectrum::blank(side.len(), RUN, simd));
        for offset in (0..parts[0].len()).step_by(RUN) {
            let residues = primes::prime((first + offset) / lines).residues;
            vectorize!(simd, |s| {
                gather(rows, first + offset, left.all_mut());
                gather(columns, first + offset, right.all_mut());
                for line in 0..RUN {
                    at_point(
                        s,
                        residues,
                        [left.part(line), right.part(line)],
                        depth,
                        &mut parts,
                        offset + line,
                    );
                }
            });
        }
    });
    product
}

#[inline(always)]
fn gather(entries: &[Option<Spectrum>], first: usize, packed: &mut [Line]) {
    for (i, entry) in entries.iter().enumerate() {
        let run = entry.as_ref().map_or(&[[0.0; LINE]; RUN][..], |entry| &entry.all()[first..][..RUN]);
        for line in 0..RUN {
            packed[line * entries.len() + i] = run[line];
        }
    }
}

/// In tiles of two rows and two columns. An odd one out is paired with itself.
#[inline(always)]
fn at_point<S: Lanes>(
    s: S,
    residues: Residues,
    [rows, columns]: [&[Line]; 2],
    depth: usize,
    product: &mut [&mut [Line]],
    line: usize,
) {
    let (m, n) = (rows.len() / depth, columns.len() / depth);
    for i in (0..m).step_by(2) {
        for j in (0..n).step_by(2) {
            let (next_i, next_j) = ((i + 1).min(m - 1), (j + 1).min(n - 1));
            let mut totals = [[0.0; LINE]; 4];
            for start in (0..depth).step_by(Products::TERMS) {
                let len = Products::TERMS.min(depth - start);
                let (a, b) = (&rows[i * depth + start..][..len], &rows[next_i * depth + start..][..len]);
                let (c, d) =
                    (&columns[j * depth + start..][..len], &columns[next_j * depth + start..][..len]);
                let mut sums = [Products::ZERO; 4];
                for k in 0..len {
                    sums[0].add(s, residues, a[k], c[k]);
                    sums[1].add(s, residues, a[k], d[k]);
                    sums[2].add(s, residues, b[k], c[k]);
                    sums[3].add(s, residues, b[k], d[k]);
                }
                for (total, sum) in totals.iter_mut().zip(sums) {
                    *total = sum.finish(s, residues, *total);
                }
            }
            product[i * n + j][line] = totals[0];
            product[i * n + next_j][line] = totals[1];
            product[next_i * n + j][line] = totals[2];
            product[next_i * n + next_j][line] = totals[3];
        }
    }
}
