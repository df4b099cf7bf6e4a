//! The complex FFT modulo xᴺ − i, on eight polynomials at once.
//!
//! A real polynomial of degree below 2N is determined by its remainder, which has the low half of the
//! coefficients as real parts and the high half as imaginary parts. Each level splits xᵐ − w into
//! x^(m/2) ∓ √w, so a block shares one twiddle factor and nothing is reordered.

use std::f64::consts::FRAC_PI_2;

use crate::simd::{LINE, Lanes, Line, add, mul, mul_add, sub};

/// The real and imaginary parts of one coefficient of eight polynomials.
pub(super) type Point = [Line; 2];
type Twiddle = (f64, f64);

/// The relative error that is charged for one level, in units of 2^−53. The proved bound is 7.3, and the
/// other terms of `safe_bits` cover the difference up to [`MAX_LEVELS`].
/// See "Products by FFT" in docs/proofs.md.
pub(super) const LEVEL_ERROR: f64 = 7.25;
/// The points that are finished together, so that their levels run in the first-level cache. They fill
/// half of 32 KiB, which is not tuned.
const CACHED_POINTS: usize = 128;

/// The longest transform whose twiddle factors the test covers.
pub(super) const MAX_LEVELS: u32 = 19;
/// 1/((i + 1)(i + 2)).
const TAYLOR_RATIOS: [f64; 18] = {
    let (mut ratios, mut i) = ([0.0; 18], 0);
    while i < ratios.len() {
        ratios[i] = 1.0 / ((i + 1) * (i + 2)) as f64;
        i += 1;
    }
    ratios
};

pub(super) struct Fft {
    /// A heap: node 1 is xᴺ − i, and node k has the children 2k and 2k + 1.
    twiddles: Vec<Twiddle>,
}

/// e^(2πi·step/(4·quarter)). The sine and cosine see angles up to π/4 only, where they are most exact.
fn root(step: usize, quarter: usize) -> Twiddle {
    let within = step % quarter;
    let angle = FRAC_PI_2 * (within.min(quarter - within) as f64 / quarter as f64);
    // Taylor's series, and not the platform's functions, so that the test of every root holds everywhere.
    let series = |odd: usize| {
        (1..=9).rev().fold(1.0, |tail, k| 1.0 - tail * (angle * angle * TAYLOR_RATIOS[2 * k - 2 + odd]))
    };
    let (sin, cos) = (angle * series(1), series(0));
    let (re, im) = if 2 * within <= quarter { (cos, sin) } else { (sin, cos) };
    [(re, im), (-im, re), (-re, -im), (im, -re)][step / quarter % 4]
}

#[inline(always)]
fn rotate<S: Lanes>(s: S, [re, im]: Point, (cos, sin): Twiddle) -> Point {
    [
        mul_add(s, re, [cos; LINE], mul(s, im, [-sin; LINE])),
        mul_add(s, im, [cos; LINE], mul(s, re, [sin; LINE])),
    ]
}

/// (a + wb, a − wb) going forward, and (a + b, w̄(a − b)) going back.
#[inline(always)]
fn butterfly<S: Lanes, const FORWARD: bool>(s: S, a: Point, b: Point, w: Twiddle) -> (Point, Point) {
    let b = if FORWARD { rotate(s, b, w) } else { b };
    let difference = [sub(s, a[0], b[0]), sub(s, a[1], b[1])];
    (
        [add(s, a[0], b[0]), add(s, a[1], b[1])],
        if FORWARD { difference } else { rotate(s, difference, (w.0, -w.1)) },
    )
}

impl Fft {
    /// For `points` a power of two, at least 4.
    pub(super) fn new(points: usize) -> Self {
        debug_assert!(points.is_power_of_two() && (4..=1 << MAX_LEVELS).contains(&points));
        // Node k splits by the root at steps[k], out of 4·points steps to the circle.
        let mut steps = vec![points / 2; points];
        for node in 2..points {
            steps[node] = steps[node / 2] / 2 + node % 2 * points;
        }
        Self { twiddles: steps.into_iter().map(|step| root(step, points)).collect() }
    }

    /// Evaluates if `FORWARD`; otherwise interpolates, and multiplies by the number of points.
    #[inline(always)]
    pub(super) fn run<S: Lanes, const FORWARD: bool>(&self, s: S, data: &mut [Point]) {
        let n = data.len();
        // An odd level goes first, so that the rest pair up.
        let top = if n.ilog2() % 2 == 1 { n / 2 } else { n };
        if FORWARD && top < n {
            self.single_level::<S, FORWARD>(s, data);
        }
        // Depth first: a block is split before its first leaf, and merged after its last.
        let leaf = top.min(CACHED_POINTS / 2);
        for start in (0..n).step_by(leaf) {
            for level in 0..top.ilog2() / 2 {
                let size = if FORWARD { top >> (2 * level) } else { 4 << (2 * level) };
                let blocks = if size <= leaf {
                    start / size..(start + leaf) / size
                } else if (if FORWARD { start } else { start + leaf }).is_multiple_of(size) {
                    start / size..start / size + 1
                } else {
                    continue;
                };
                for block in blocks {
                    self.double_level::<S, FORWARD>(s, &mut data[block * size..][..size], n / size + block);
                }
            }
        }
        if !FORWARD && top < n {
            self.single_level::<S, FORWARD>(s, data);
        }
    }

    #[inline(always)]
    fn single_level<S: Lanes, const FORWARD: bool>(&self, s: S, data: &mut [Point]) {
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (a, b) in low.iter_mut().zip(high) {
            (*a, *b) = butterfly::<S, FORWARD>(s, *a, *b, self.twiddles[1]);
        }
    }

    #[inline(always)]
    fn double_level<S: Lanes, const FORWARD: bool>(&self, s: S, data: &mut [Point], node: usize) {
        let (outer, first, second) =
            (self.twiddles[node], self.twiddles[2 * node], self.twiddles[2 * node + 1]);
        let quarter = data.len() / 4;
        let (low, high) = data.split_at_mut(2 * quarter);
        let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        for ((a, b), (c, d)) in q0.iter_mut().zip(q1).zip(q2.iter_mut().zip(q3)) {
            if FORWARD {
                let ((w, y), (x, z)) =
                    (butterfly::<S, true>(s, *a, *c, outer), butterfly::<S, true>(s, *b, *d, outer));
                ((*a, *b), (*c, *d)) =
                    (butterfly::<S, true>(s, w, x, first), butterfly::<S, true>(s, y, z, second));
            } else {
                let ((w, x), (y, z)) =
                    (butterfly::<S, false>(s, *a, *b, first), butterfly::<S, false>(s, *c, *d, second));
                ((*a, *c), (*b, *d)) =
                    (butterfly::<S, false>(s, w, y, outer), butterfly::<S, false>(s, x, z, outer));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Integer;

    /// The error bound of the products takes the twiddle factors to be within 4·2^−53.
    #[test]
    fn twiddle_factors_are_as_exact_as_the_bound_assumes() {
        use malachite::base::num::arithmetic::traits::FloorSqrt;
        let (bits, levels) = (200u64, MAX_LEVELS);
        let one = Integer::from(1) << bits;
        // Halve a right angle in fixed point, then step around the circle.
        let (mut cos, mut sin) = (Integer::from(0), one.clone());
        for _ in 0..levels {
            sin = ((&one - &cos) << (bits - 1)).floor_sqrt();
            cos = ((&one + &cos) << (bits - 1)).floor_sqrt();
        }
        let (mut re, mut im) = (one, Integer::from(0));
        for step in 0..4 << levels {
            let found = root(step, 1 << levels);
            let error = |x: f64, exact: &Integer| {
                (x * 2f64.powi(100)) as i128 - i128::try_from(&(exact >> 100)).unwrap()
            };
            let (dx, dy) = (error(found.0, &re), error(found.1, &im));
            assert!(dx * dx + dy * dy < 15 << (2 * 47), "step {step}");
            (re, im) = ((&re * &cos - &im * &sin) >> bits, (&re * &sin + &im * &cos) >> bits);
        }
    }
}
