//! The values of an integer polynomial at the roots of unity, modulo several primes.

use std::cell::RefCell;
use std::ops::Range;

use reducta_arith::residues::{Residues, to_word};
use reducta_arith::simd::{LINE, Lanes, Line, Simd, add, lanewise, mul_add, sub};
use reducta_arith::vectorize;

use super::{butterflies, primes};

/// How many buffers a thread keeps for reuse, and the most doubles in one. Fresh pages cost as much as a
/// transform. Untuned estimates, which affect `bench/finite_fields.py`.
const SPARE_BUFFERS: usize = 12;
const SPARE_DOUBLES: usize = 1 << 19;

/// The coefficients whose remainders are computed together.
pub(super) const BATCH: usize = super::MIN_POINTS;
type Batch = [u64; BATCH];

thread_local! {
    static SPARE: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
}

/// A transformed polynomial. Only the [`Transform`](super::Transform) that made it can read it.
#[derive(Debug)]
pub struct Spectrum {
    buffer: Vec<f64>,
    /// The lines for each prime.
    lines: usize,
    primes: usize,
    simd: Simd,
}

impl Spectrum {
    /// A spectrum with arbitrary content.
    pub(super) fn blank(lines: usize, primes: usize, simd: Simd) -> Self {
        let doubles = (lines * primes + 1) * LINE;
        let spare = SPARE.with_borrow_mut(|spare| {
            spare.iter().rposition(|buffer| buffer.len() == doubles).map(|at| spare.remove(at))
        });
        Self { buffer: spare.unwrap_or_else(|| vec![0.0; doubles]), lines, primes, simd }
    }

    /// A spectrum of the same shape, with arbitrary content.
    pub(super) fn blank_twin(&self) -> Self {
        Self::blank(self.lines, self.primes, self.simd)
    }

    pub(super) fn shape(&self) -> (usize, usize, Simd) {
        (self.lines, self.primes, self.simd)
    }

    #[inline(always)]
    fn origin(&self) -> usize {
        (self.buffer.as_ptr().addr() / size_of::<f64>()).wrapping_neg() % LINE
    }

    /// The lines of all primes, one prime after another.
    #[inline(always)]
    pub(super) fn all(&self) -> &[Line] {
        &self.buffer[self.origin()..].as_chunks().0[..self.lines * self.primes]
    }

    #[inline(always)]
    pub(super) fn all_mut(&mut self) -> &mut [Line] {
        let origin = self.origin();
        &mut self.buffer[origin..].as_chunks_mut().0[..self.lines * self.primes]
    }

    #[inline(always)]
    pub(super) fn part(&self, prime: usize) -> &[Line] {
        &self.all()[prime * self.lines..][..self.lines]
    }

    #[inline(always)]
    pub(super) fn part_mut(&mut self, prime: usize) -> &mut [Line] {
        let lines = self.lines;
        &mut self.all_mut()[prime * lines..][..lines]
    }

    /// Transforms the coefficients in the first `filled` lines for one prime.
    pub(super) fn transform(&mut self, prime: usize, filled: usize) {
        self.part_mut(prime)[filled..].fill([0.0; LINE]);
        butterflies::forward(self.simd, primes::prime(prime), self.part_mut(prime));
    }

    /// The spectrum of the same length whose line is `op` of this one's and of the `others`', which may be longer.
    #[inline(always)]
    fn zip<const N: usize>(&mut self, others: [&Self; N], op: impl Fn(Residues, Line, [Line; N]) -> Line) {
        debug_assert!(others.iter().all(|other| other.primes == self.primes), "one transform made them all");
        for prime in 0..self.primes {
            let (residues, lines) = (primes::prime(prime).residues, self.lines);
            let sources = others.map(|other| &other.part(prime)[..lines]);
            for (i, line) in self.part_mut(prime).iter_mut().enumerate() {
                let mut operands = [[0.0; LINE]; N];
                for (operand, source) in operands.iter_mut().zip(sources) {
                    *operand = source[i];
                }
                *line = op(residues, *line, operands);
            }
        }
    }

    /// self·other. A longer spectrum serves as that of a shorter length, here and below.
    #[must_use]
    pub fn times(mut self, other: &Self) -> Self {
        vectorize!(self.simd, |s| self.zip(
            [other],
            #[inline(always)]
            |residues, x, [y]| residues.mul(s, x, y)
        ));
        self
    }

    /// self².
    #[must_use]
    pub fn squared(mut self) -> Self {
        vectorize!(self.simd, |s| self.zip(
            [],
            #[inline(always)]
            |residues, x, []| residues.mul(s, x, x)
        ));
        self
    }

    /// self·(b − c), or self·b.
    #[must_use]
    pub fn product(&self, b: &Self, c: Option<&Self>) -> Self {
        let mut product = self.blank_twin();
        match c {
            None => vectorize!(self.simd, |s| product.zip(
                [self, b],
                #[inline(always)]
                |residues, _, [a, b]| residues.mul(s, a, b)
            )),
            Some(c) => vectorize!(self.simd, |s| product.zip(
                [self, b, c],
                #[inline(always)]
                |residues, _, [a, b, c]| residues.mul(s, a, sub(s, b, c))
            )),
        }
        product
    }

    /// self + a·(b − c), or self + a·b.
    #[must_use]
    pub fn plus_product(mut self, a: &Self, b: &Self, c: Option<&Self>) -> Self {
        match c {
            None => vectorize!(self.simd, |s| self.zip(
                [a, b],
                #[inline(always)]
                |residues, x, [a, b]| residues.reduce(s, add(s, x, residues.mul(s, a, b)))
            )),
            Some(c) => vectorize!(self.simd, |s| self.zip(
                [a, b, c],
                #[inline(always)]
                |residues, x, [a, b, c]| residues.reduce(s, add(s, x, residues.mul(s, a, sub(s, b, c))))
            )),
        }
        self
    }

    /// Undoes the transforms, and returns the factors that turn the values into the y_i of the
    /// explicit Chinese remainder theorem: a coefficient is Σ y_i·M/P_i − M·round(Σ y_i/P_i).
    /// Unlike [`Crt`](reducta_arith::crt::Crt), it runs in vectors and never forms the long integer.
    pub(super) fn untransform(&mut self) -> Vec<(Residues, f64)> {
        let (points, inverses) = ((self.lines * LINE) as u64, primes::cofactor_inverses(self.primes));
        let undo = |(i, inverse): (usize, &u64)| {
            let prime = primes::prime(i);
            butterflies::inverse(self.simd, prime, self.part_mut(i));
            let p = prime.ring.p;
            (prime.residues, prime.residues.centre(prime.ring.mul(*inverse, p - p / points)))
        };
        inverses.iter().enumerate().map(undo).collect()
    }

    /// For each batch of coefficients, calls `read` on the rows of its y_i, all made positive, and of
    /// the rounded sums, and on the places in it that belong to `range`.
    pub(super) fn read_remainders(
        mut self,
        range: Range<usize>,
        read: &mut dyn FnMut(&[Batch], Range<usize>),
    ) {
        let factors = self.untransform();
        let mut rows = vec![[0; BATCH]; self.primes + 1];
        for first in (range.start / BATCH * BATCH..range.end).step_by(BATCH) {
            vectorize!(self.simd, |s| self.remainders(s, &factors, first / LINE, &mut rows));
            read(&rows, range.start.saturating_sub(first)..BATCH.min(range.end - first));
        }
    }

    #[inline(always)]
    fn remainders<S: Lanes>(&self, s: S, factors: &[(Residues, f64)], first: usize, rows: &mut [Batch]) {
        let mut sums = [[0.0; LINE]; BATCH / LINE];
        for (i, (&(residues, factor), row)) in factors.iter().zip(&mut *rows).enumerate() {
            let values = &self.part(i)[first..][..BATCH / LINE];
            for ((words, sum), &x) in row.as_chunks_mut().0.iter_mut().zip(&mut sums).zip(values) {
                let y = add(s, residues.mul(s, x, [factor; LINE]), [residues.p; LINE]);
                *sum = mul_add(s, y, [residues.reciprocal; LINE], *sum);
                *words = lanewise(|lane| to_word(y[lane]));
            }
        }
        // The sums are positive, and the conversion rounds them.
        for (word, &sum) in rows[factors.len()].iter_mut().zip(sums.as_flattened()) {
            *word = to_word(sum);
        }
    }
}

impl Drop for Spectrum {
    fn drop(&mut self) {
        if self.buffer.len() <= SPARE_DOUBLES {
            // A thread that is ending has no spares, and frees the buffer.
            let _ = SPARE.try_with(|spare| {
                let mut spare = spare.borrow_mut();
                if spare.len() == SPARE_BUFFERS {
                    spare.remove(0);
                }
                spare.push(std::mem::take(&mut self.buffer));
            });
        }
    }
}
