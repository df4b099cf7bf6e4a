//! The product of digit matrices modulo many primes of about 24 bits, in which all the work is products of doubles.
//!
//! One product takes digits to residues, and one takes residues back (Doliskani, Giorgi, Lebreton and Schost 2018).
//! Those cost the square of the length. So a long entry is first cut into chunks, and read as a polynomial. Modulo
//! each prime, one more product evaluates it and one interpolates (Toom 1963). The primes go one at a time, which
//! keeps the work in cache. For n × n matrices of b bits it costs O(n³·b + n²·b^1.5).
//! See "Products modulo primes" in docs/proofs.md.

use std::ops::Range;

use super::moduli::{Points, Primes, bits_needed};
use super::{Column, DigitLine, DigitMatrix, RADIX, narrow, pieces_of, widen};
use crate::float::{Mat, Update, View, gemm};
use crate::parallel::map_indices;
use crate::residues::Residues;
use crate::simd::{LINE, Line, Simd, add, divide, lanewise, mul, mul_add, round};
use crate::{Control, Stop, vectorize};

/// The doubles in one of a thread's matrices, if the factors allow. Tuned on products of rank 65.
const SCRATCH: usize = 1 << 14;
/// The fewest pieces of the right factor that are multiplied together, so that the left one is read seldom.
const LEAST_PANEL: usize = 24;
/// The places above the digits of the product of the primes that carries can reach.
const CARRY_PLACES: usize = 2;

/// How the factors are cut up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    /// The digits in a chunk of the right factor, and of the left one unless that has only one.
    pub chunk: usize,
    pub left_chunks: usize,
    /// The chunks of the right factor that are evaluated together, as a piece.
    pub piece: usize,
}

impl Cut {
    pub fn points(self) -> usize {
        self.left_chunks + self.piece - 1
    }

    /// The digits in a chunk of a left factor that has `digits` in all.
    pub fn left_chunk(self, digits: usize) -> usize {
        if self.left_chunks == 1 { digits } else { self.chunk }
    }

    /// The bits of the product of the primes, for factors with so many digits at most.
    pub fn bits(self, left_digits: usize, right_digits: usize, depth: usize) -> i64 {
        bits_needed(self.left_chunk(left_digits) + self.chunk.min(right_digits), depth * self.left_chunks)
    }
}

/// The residues of the chunks of one column: prime by prime, and then chunk by chunk.
struct Chunks {
    count: usize,
    residues: Vec<DigitLine>,
}

impl Chunks {
    #[inline(always)]
    fn get(&self, prime: usize, chunk: usize, lines: usize) -> &[DigitLine] {
        if chunk < self.count { &self.residues[(prime * self.count + chunk) * lines..][..lines] } else { &[] }
    }
}

struct Product<'a> {
    cut: Cut,
    primes: &'a Primes,
    count: usize,
    /// The lines in a column of the left factor, and of the right one.
    lines: usize,
    depth_lines: usize,
    control: &'a Control,
}

pub(super) fn multiply(
    left: &DigitMatrix,
    right: &DigitMatrix,
    cut: Cut,
    control: &Control,
) -> Result<Vec<Column>, Stop> {
    let (depth, lines, depth_lines, places) = (left.ncols(), left.lines(), right.lines(), left.places());
    let own = |c: usize| right.columns[c].places(depth_lines);
    let (height, widest) =
        (places.clone().count(), (0..right.ncols()).map(|c| own(c).count()).max().unwrap_or(0));
    let primes = Primes::for_depth(depth).expect("the plan has checked the depth");
    let count = primes.count_for(cut.bits(height, widest, depth));
    let product = Product { cut, primes, count, lines, depth_lines, control };

    // Where the chunks of each column of the product start.
    let mut starts = vec![0];
    for chunks in (0..right.ncols()).map(|c| own(c).count().div_ceil(cut.chunk)) {
        starts.push(starts[starts.len() - 1] + if chunks == 0 { 0 } else { chunks + cut.left_chunks - 1 });
    }
    let entries = count * starts[right.ncols()] * lines * LINE;
    let mut chunks = map_indices(depth + right.ncols(), entries * (cut.chunk + 8) / 16, |at| {
        match at.checked_sub(depth) {
            None => product.to_residues(&left.columns[at], places.clone(), cut.left_chunk(height), lines),
            Some(c) => product.to_residues(&right.columns[c], own(c), cut.chunk, depth_lines),
        }
    })
    .into_iter()
    .collect::<Result<Vec<Chunks>, Stop>>()?;
    let right_chunks = chunks.split_off(depth);
    let work = entries * (depth + 3 * cut.points()) / 16;
    let images = map_indices(count, work, |i| product.modulo(i, &chunks, &right_chunks, &starts));
    let images = images.into_iter().collect::<Result<Vec<_>, Stop>>()?;
    drop((chunks, right_chunks));
    let join = |c: usize| product.join(&images, starts[c]..starts[c + 1], places.start + own(c).start);
    map_indices(right.ncols(), entries * (count + 24) / 16, join).into_iter().collect()
}

/// Sets the first `width` entries of the first rows of `target` to the least residues of left·right.
fn multiply_modulo(
    simd: Simd,
    target: &mut Mat,
    left: View<'_>,
    right: View<'_>,
    prime: &dyn Fn(usize) -> Residues,
) {
    let (height, width) = (left.nrows(), right.ncols());
    gemm(simd, target.block_mut(0..height, 0..width), Update::Set, left, right);
    reduce_rows(simd, target, height, width, prime);
}

fn reduce_rows(simd: Simd, matrix: &mut Mat, height: usize, width: usize, prime: &dyn Fn(usize) -> Residues) {
    vectorize!(simd, |s| {
        for i in 0..height {
            let prime = prime(i);
            for line in &mut matrix.lines_mut(i)[..width / LINE] {
                *line = prime.reduce(s, *line);
            }
        }
    });
}

/// Fills `target` with `digits`, or with zeros if there are none.
#[inline(always)]
fn load(target: &mut [Line], digits: &[DigitLine]) {
    if digits.is_empty() {
        target.fill([0.0; LINE]);
    }
    for (line, digits) in target.iter_mut().zip(digits) {
        *line = widen(*digits);
    }
}

impl Product<'_> {
    /// The residues of the digits of `column` at `places`, in chunks of `size`.
    fn to_residues(
        &self,
        column: &Column,
        places: Range<i64>,
        size: usize,
        lines: usize,
    ) -> Result<Chunks, Stop> {
        let (simd, own) = (self.control.simd(), column.places(lines));
        let places = places.start..places.end.min(own.end);
        let chunks: Vec<Range<i64>> =
            pieces_of(places.clone(), size).take_while(|_| !own.is_empty()).collect();
        let (count, height) = (chunks.len(), size.min(places.count()));
        let batch = (SCRATCH / (self.count * lines * LINE)).clamp(1, count.max(1));
        let (mut digits, mut sums) =
            (Mat::zeros(height, batch * lines * LINE), Mat::zeros(self.count, batch * lines * LINE));
        let mut residues = vec![[0; LINE]; self.count * count * lines];
        for (first, batch) in (0..).step_by(batch).zip(chunks.chunks(batch)) {
            self.control.check()?;
            let used = batch.len() * lines;
            vectorize!(simd, |_| {
                for (slot, chunk) in batch.iter().enumerate() {
                    for (d, place) in (chunk.start..).take(height).enumerate() {
                        let source =
                            if own.contains(&place) { column.slice(&(place..place + 1), lines) } else { &[] };
                        load(&mut digits.lines_mut(d)[slot * lines..][..lines], source);
                    }
                }
            });
            let (powers, digits) =
                (self.primes.powers.block(0..self.count, 0..height), digits.block(0..height, 0..used * LINE));
            gemm(simd, sums.block_mut(0..self.count, 0..used * LINE), Update::Set, powers, digits);
            vectorize!(simd, |s| {
                for (i, prime) in self.primes.all[..self.count].iter().enumerate() {
                    for (target, sum) in
                        residues[(i * count + first) * lines..][..used].iter_mut().zip(sums.lines(i))
                    {
                        *target = narrow(prime.reduce(s, *sum));
                    }
                }
            });
        }
        Ok(Chunks { count, residues })
    }

    /// Sets the rows of `values` to those of some `pieces` at each point, side by side. A piece is a column and the
    /// first of `size` chunks. `spare` has room for their residues.
    fn evaluate(
        &self,
        (i, points): (usize, &Points),
        pieces: &[(&Chunks, usize)],
        (size, lines): (usize, usize),
        spare: &mut Mat,
        values: &mut Mat,
    ) {
        let simd = self.control.simd();
        let residues = if self.cut.points() == 1 { &mut *values } else { &mut *spare };
        vectorize!(simd, |_| {
            for (slot, (chunks, first)) in pieces.iter().enumerate() {
                for t in 0..size {
                    load(
                        &mut residues.lines_mut(t)[slot * lines..][..lines],
                        chunks.get(i, first + t, lines),
                    );
                }
            }
        });
        if self.cut.points() > 1 {
            let (powers, residues) = (
                points.powers.block(0..self.cut.points(), 0..size),
                spare.block(0..size, 0..pieces.len() * lines * LINE),
            );
            multiply_modulo(simd, values, powers, residues, &|_| self.primes.all[i]);
        }
    }

    /// The chunks of the whole product modulo prime i, each as a sum of a few residues.
    fn modulo(
        &self,
        i: usize,
        left: &[Chunks],
        right: &[Chunks],
        starts: &[usize],
    ) -> Result<Vec<DigitLine>, Stop> {
        let Self { cut, lines, depth_lines, control, .. } = *self;
        let (simd, prime, count, depth, width) =
            (control.simd(), self.primes.all[i], cut.points(), left.len(), lines * LINE);
        let points = Points::new(prime, count);
        let mut left_values = Mat::zeros(count, depth * width);
        let columns: Vec<_> = left.iter().map(|chunks| (chunks, 0)).collect();
        let mut spare = Mat::zeros(if count > 1 { cut.left_chunks } else { 0 }, depth * width);
        self.evaluate((i, &points), &columns, (cut.left_chunks, lines), &mut spare, &mut left_values);

        let (mut pieces, mut targets) = (Vec::new(), Vec::new());
        for (c, chunks) in right.iter().enumerate() {
            for first in (0..chunks.count).step_by(cut.piece) {
                pieces.push((chunks, first));
                targets.push(starts[c] + first..starts[c + 1].min(starts[c] + first + count));
            }
        }
        let widest = lines.max(depth_lines) * LINE;
        let panel =
            pieces.len().div_ceil((pieces.len() / LEAST_PANEL.max(SCRATCH / (count * widest))).max(1)).max(1);
        let [mut values, mut products] = [(); 2].map(|()| Mat::zeros(count, panel * widest));
        let mut sums: Vec<DigitLine> = vec![[0; LINE]; starts[right.len()] * lines];
        for (pieces, targets) in pieces.chunks(panel).zip(targets.chunks(panel)) {
            control.check()?;
            self.evaluate((i, &points), pieces, (cut.piece, depth_lines), &mut products, &mut values);
            for j in 0..count {
                let (right, left) =
                    (values.folded(j, pieces.len(), depth), left_values.folded(j, depth, width));
                gemm(simd, products.folded_mut(j, pieces.len(), width), Update::Set, right, left);
            }
            let used = pieces.len() * width;
            if count > 1 {
                reduce_rows(simd, &mut products, count, used, &|_| prime);
                let (target, products) =
                    (values.block_mut(0..count, 0..used), products.block(0..count, 0..used));
                gemm(simd, target, Update::Set, points.interpolation.view(), products);
            }
            let found = if count > 1 { &values } else { &products };
            vectorize!(simd, |s| {
                for (slot, chunks) in targets.iter().enumerate() {
                    for (t, chunk) in chunks.clone().enumerate() {
                        for (sum, line) in
                            sums[chunk * lines..][..lines].iter_mut().zip(&found.lines(t)[slot * lines..])
                        {
                            let residues = narrow(prime.reduce(s, *line));
                            *sum = lanewise(|lane| sum[lane].wrapping_add(residues[lane]));
                        }
                    }
                }
            });
        }
        Ok(sums)
    }

    /// The column whose `chunks` have these `images`, by Chinese remaindering.
    fn join(&self, images: &[Vec<DigitLine>], chunks: Range<usize>, low: i64) -> Result<Column, Stop> {
        let Self { cut, count, lines, control, .. } = *self;
        let (simd, join) = (control.simd(), self.primes.join(count));
        let (height, batch) =
            (join.digits.nrows(), (SCRATCH / (count * lines * LINE)).clamp(1, chunks.len().max(1)));
        let (mut weights, mut digits) =
            (Mat::zeros(count + 1, batch * lines * LINE), Mat::zeros(height, batch * lines * LINE));
        let mut sums =
            vec![[0.0; LINE]; (chunks.len().saturating_sub(1) * cut.chunk + height + CARRY_PLACES) * lines];
        for first in chunks.clone().step_by(batch) {
            control.check()?;
            let slots = batch.min(chunks.end - first);
            let used = slots * lines;
            vectorize!(simd, |s| {
                let mut quotients = vec![[0.0; LINE]; used];
                for (i, (prime, &inverse)) in self.primes.all.iter().zip(&join.inverses).enumerate() {
                    let targets = weights.lines_mut(i).iter_mut().zip(&mut quotients);
                    for ((weight, quotient), residues) in targets.zip(&images[i][first * lines..]) {
                        *weight = prime.reduce(s, mul(s, widen(*residues), [inverse; LINE]));
                        *quotient = mul_add(s, *weight, [prime.reciprocal; LINE], *quotient);
                    }
                }
                for (weight, quotient) in weights.lines_mut(count).iter_mut().zip(quotients) {
                    *weight = round(s, quotient, 1.0);
                }
            });
            let (target, weights) =
                (digits.block_mut(0..height, 0..used * LINE), weights.block(0..count + 1, 0..used * LINE));
            gemm(simd, target, Update::Set, join.digits.view(), weights);
            // Each place is split, so that those of neighbouring chunks add up exactly.
            vectorize!(simd, |s| {
                for (slot, d) in (0..slots).flat_map(|slot| (0..height).map(move |d| (slot, d))) {
                    let place = (first - chunks.start + slot) * cut.chunk + d;
                    let (lower, upper) = sums[place * lines..][..2 * lines].split_at_mut(lines);
                    for ((sum, lower), upper) in digits.lines(d)[slot * lines..].iter().zip(lower).zip(upper)
                    {
                        let (high, low) = divide(s, *sum, RADIX);
                        (*lower, *upper) = (add(s, *lower, low), add(s, *upper, high));
                    }
                }
            });
        }
        Ok(vectorize!(simd, |s| Column::from_sums(s, low, &mut sums, lines)))
    }
}
