//! The product of digit matrices by FFT: transform each entry once, multiply the matrices of values
//! point by point, and transform back.
//!
//! For n × n matrices of b bits it costs O(n³·b + n²·b·log b). The coefficients are short enough that
//! rounding is proved to give the exact product; see `plan::safe_bits`.

use std::ops::Range;
use std::sync::Mutex;

use super::fft::{Fft, Point};
use super::plan::Plan;
use super::{Column, DIGIT_BITS, DigitLine, DigitMatrix, RADIX, narrow, pieces_of, widen};
use crate::float::{Mat, Update, gemm, ldexp};
use crate::parallel::map_indices;
use crate::simd::{LINE, Lanes, Line, add, divide, mul_add, round};
use crate::{Control, Stop, vectorize};

/// The points whose values are gathered together, to read a few cache lines in a row from each spectrum. An
/// untuned estimate, which affects the long entries of `bench/lll.py`.
const GATHERED_POINTS: usize = 4;
/// The places above the last product of digits that carries can reach.
const CARRY_PLACES: i64 = 2;

/// Some digit places of one column of the right factor.
struct Piece {
    column: usize,
    places: Range<i64>,
}

/// The product of some rows and digit places of the left factor with the right factor.
struct Pass<'a> {
    plan: &'a Plan,
    fft: &'a Fft,
    right: &'a DigitMatrix,
    control: &'a Control,
    left_places: Range<i64>,
    /// Which lines of rows this pass covers, out of `all_lines`.
    lines: Range<usize>,
    all_lines: usize,
}

pub(super) fn multiply(
    left: &DigitMatrix,
    right: &DigitMatrix,
    plan: &Plan,
    control: &Control,
) -> Result<Vec<Column>, Stop> {
    let (fft, all_lines, left_places) = (Fft::new(plan.points), left.lines(), left.places());
    let mut pieces = Vec::new();
    let mut sums = Vec::new();
    for (column, source) in right.columns.iter().enumerate() {
        let places = source.places(right.lines());
        let count = places.clone().count() + left_places.clone().count() + CARRY_PLACES as usize + 1;
        sums.push(Mutex::new(Column {
            low: places.start + left_places.start,
            digits: vec![[0; LINE]; count * all_lines],
        }));
        pieces.extend(pieces_of(places, plan.right_digits).map(|places| Piece { column, places }));
    }
    let work = plan.points * all_lines * left.ncols() * (pieces.len() + 100);
    let workers = crate::parallel::threads_for(work);
    let panel_count = pieces.len().div_ceil(plan.panel).next_multiple_of(workers);
    let panels: Vec<&[Piece]> = pieces.chunks(pieces.len().div_ceil(panel_count.max(1)).max(1)).collect();

    let spectra: Vec<Mutex<Mat>> =
        (0..left.ncols()).map(|_| Mutex::new(spectrum_buffer(plan, plan.lines))).collect();
    let buffers: Vec<Mutex<Vec<Mat>>> = (0..workers).map(|_| Mutex::default()).collect();
    for places in pieces_of(left_places, plan.left_digits) {
        for first in (0..all_lines).step_by(plan.lines) {
            let lines = first..all_lines.min(first + plan.lines);
            let pass =
                Pass { plan, fft: &fft, right, control, left_places: places.clone(), lines, all_lines };
            let transformed = map_indices(left.ncols(), work, |k| {
                pass.forward(&left.columns[k], &places, pass.lines.clone(), all_lines, &mut lock(&spectra[k]))
            });
            transformed.into_iter().collect::<Result<(), Stop>>()?;
            let guards: Vec<_> = spectra.iter().map(lock).collect();
            let spectra: Vec<&Mat> = guards.iter().map(|guard| &**guard).collect();
            let multiplied = map_indices(workers, work, |worker| {
                let mut buffers = lock(&buffers[worker]);
                let mut share = panels.iter().skip(worker).step_by(workers);
                share.try_for_each(|panel| pass.multiply_panel(&spectra, panel, &mut buffers, &sums))
            });
            multiplied.into_iter().collect::<Result<(), Stop>>()?;
        }
    }
    drop((spectra, buffers));
    Ok(map_indices(sums.len(), work / 16, |c| {
        let column = std::mem::take(&mut *lock(&sums[c]));
        vectorize!(control.simd(), |_| carry_through(column, all_lines))
    }))
}

/// A panic in another thread is already on its way to the caller, so poison adds nothing.
fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// Room for the values of one column: a row of points for each line of rows.
fn spectrum_buffer(plan: &Plan, lines: usize) -> Mat {
    Mat::zeros(lines, plan.points * 2 * LINE)
}

#[inline(always)]
fn points_mut(spectrum: &mut Mat, line: usize) -> &mut [Point] {
    spectrum.lines_mut(line).as_chunks_mut().0
}

/// Brings sums of digits back into the range of a digit.
#[inline(always)]
fn carry_through(mut column: Column, lines: usize) -> Column {
    let mut carries = vec![0; lines * LINE];
    for digits in column.digits.chunks_exact_mut(lines) {
        for (digit, carry) in digits.as_flattened_mut().iter_mut().zip(&mut carries) {
            let sum = *digit + *carry;
            *carry = (sum + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
            *digit = sum - (*carry << DIGIT_BITS);
        }
    }
    column.trimmed(lines)
}

impl Pass<'_> {
    /// Transforms the digits of `column` at `places`, for the given lines out of `all_lines`.
    fn forward(
        &self,
        column: &Column,
        places: &Range<i64>,
        lines: Range<usize>,
        all_lines: usize,
        spectrum: &mut Mat,
    ) -> Result<(), Stop> {
        let (n, bits, own) = (self.plan.points, self.plan.bits, column.places(all_lines));
        let radix = ldexp(1.0, bits);
        if n >= 256 {
            self.control.check()?;
        }
        vectorize!(self.control.simd(), |s| {
            for (row, line) in lines.enumerate() {
                let points = points_mut(spectrum, row);
                points.fill([[0.0; LINE]; 2]);
                let used = own.start.max(places.start)..own.end.min(places.end);
                let skipped = (used.start - places.start) * DIGIT_BITS;
                let (mut at, mut filled, mut pending) =
                    ((skipped / bits) as usize, skipped % bits, [0.0; LINE]);
                let mut any = 0;
                for place in used {
                    let digits = column.digits[(place - column.low) as usize * all_lines + line];
                    any |= digits.iter().fold(0, |any, digit| any | digit);
                    pending = mul_add(s, widen(digits), [ldexp(1.0, filled); LINE], pending);
                    filled += DIGIT_BITS;
                    while filled >= bits {
                        (pending, points[at & (n - 1)][usize::from(at >= n)]) = divide(s, pending, radix);
                        (at, filled) = (at + 1, filled - bits);
                    }
                }
                if any != 0 {
                    for at in at..at + 2 {
                        (pending, points[at & (n - 1)][usize::from(at >= n)]) = divide(s, pending, radix);
                    }
                    self.fft.run::<_, true>(s, points);
                }
            }
        });
        Ok(())
    }

    fn multiply_panel(
        &self,
        left: &[&Mat],
        panel: &[Piece],
        buffers: &mut Vec<Mat>,
        sums: &[Mutex<Column>],
    ) -> Result<(), Stop> {
        let depth_lines = self.right.lines();
        while buffers.len() < panel.len() {
            buffers.push(spectrum_buffer(self.plan, depth_lines.max(self.plan.lines)));
        }
        let buffers = &mut buffers[..panel.len()];
        for (piece, buffer) in panel.iter().zip(&mut *buffers) {
            self.forward(
                &self.right.columns[piece.column],
                &piece.places,
                0..depth_lines,
                depth_lines,
                buffer,
            )?;
        }
        vectorize!(self.control.simd(), |_| self.multiply_values(left, buffers))?;
        for (piece, buffer) in panel.iter().zip(buffers) {
            self.backward(piece, buffer, &mut lock(&sums[piece.column]));
        }
        Ok(())
    }

    /// Transforms the values of the product with one piece back, and adds its digits to `sum`.
    fn backward(&self, piece: &Piece, buffer: &mut Mat, sum: &mut Column) {
        vectorize!(self.control.simd(), |s| {
            let first = (piece.places.start + self.left_places.start - sum.low) as usize;
            for (row, line) in self.lines.clone().enumerate() {
                let points = points_mut(buffer, row);
                self.fft.run::<_, false>(s, points);
                let count =
                    piece.places.clone().count() + self.left_places.clone().count() + CARRY_PLACES as usize;
                let targets = sum.digits[first * self.all_lines + line..].iter_mut().step_by(self.all_lines);
                self.add_digits(s, points, targets, count);
            }
        });
    }

    /// Replaces the values of each piece in `buffers` by those of `left` times it.
    #[inline(always)]
    fn multiply_values(&self, left: &[&Mat], buffers: &mut [Mat]) -> Result<(), Stop> {
        let (depth, count, lines, simd) = (left.len(), buffers.len(), self.lines.len(), self.control.simd());
        // Transposed, with the real parts above the imaginary ones.
        let blocks =
            |nrows: usize, ncols: usize| [(); GATHERED_POINTS].map(|()| Mat::zeros(2 * nrows, ncols));
        let (mut a, mut b, mut c) =
            (blocks(depth, lines * LINE), blocks(count, depth), blocks(count, lines * LINE));
        for first in (0..self.plan.points).step_by(GATHERED_POINTS) {
            if depth * count * lines > 1 << 10 || first % 1024 == 0 {
                self.control.check()?;
            }
            for (k, spectrum) in left.iter().enumerate() {
                gather(spectrum, first, &mut a, (k, depth + k));
            }
            for (j, spectrum) in buffers.iter().enumerate() {
                gather(spectrum, first, &mut b, (j, count + j));
            }
            for ((a, b), c) in a.iter().zip(&b).zip(&mut c) {
                let (width, real, imaginary) = (0..lines * LINE, 0..count, count..2 * count);
                let (a_real, a_imaginary) =
                    (a.block(0..depth, width.clone()), a.block(depth..2 * depth, width.clone()));
                gemm(simd, c.view_mut(), Update::Set, b.view(), a_real);
                gemm(
                    simd,
                    c.block_mut(real.clone(), width.clone()),
                    Update::Subtract,
                    b.block(imaginary.clone(), 0..depth),
                    a_imaginary,
                );
                gemm(simd, c.block_mut(imaginary, width), Update::Add, b.block(real, 0..depth), a_imaginary);
            }
            for (j, spectrum) in buffers.iter_mut().enumerate() {
                for line in 0..lines {
                    for (point, c) in points_mut(spectrum, line)[first..].iter_mut().zip(&c) {
                        *point = [c.lines(j)[line], c.lines(count + j)[line]];
                    }
                }
            }
        }
        Ok(())
    }

    /// Rounds the coefficients of a product, and adds its first `count` digits to `targets`.
    ///
    /// The product fits in fewer digits, so the last takes only a carry and no target grows large.
    #[inline(always)]
    fn add_digits<'a, S: Lanes>(
        &self,
        s: S,
        points: &[Point],
        targets: impl Iterator<Item = &'a mut DigitLine>,
        count: usize,
    ) {
        let (n, bits) = (self.plan.points, self.plan.bits);
        let (radix, scale) = (ldexp(1.0, bits), 1.0 / n as f64);
        let (mut at, mut filled) = (0, 0);
        let (mut carry, mut pending): (Line, Line) = Default::default();
        for (place, target) in targets.take(count).enumerate() {
            while filled < DIGIT_BITS {
                if at < 2 * n {
                    carry = add(s, carry, round(s, points[at & (n - 1)][usize::from(at >= n)], scale));
                }
                let coefficient;
                (carry, coefficient) = divide(s, carry, radix);
                pending = mul_add(s, coefficient, [ldexp(1.0, filled); LINE], pending);
                (at, filled) = (at + 1, filled + bits);
            }
            let mut digit = add(s, pending, widen(*target));
            if place + 1 < count {
                (pending, digit) = divide(s, digit, RADIX);
            }
            *target = narrow(digit);
            filled -= DIGIT_BITS;
        }
    }
}

/// Copies the values at a few points from `first` on into two rows of one block for each point.
#[inline(always)]
fn gather(
    spectrum: &Mat,
    first: usize,
    blocks: &mut [Mat; GATHERED_POINTS],
    (real, imaginary): (usize, usize),
) {
    for line in 0..blocks[0].lines(0).len() {
        let points: &[Point] = spectrum.lines(line).as_chunks().0;
        for (point, block) in points[first..].iter().zip(&mut *blocks) {
            block.lines_mut(real)[line] = point[0];
            block.lines_mut(imaginary)[line] = point[1];
        }
    }
}
