//! The product of digit matrices as one double product for each digit of the left factor.
//!
//! It costs a multiplication for every pair of digits, and wins while either factor is short.

use std::ops::Range;

use super::{Column, DIGIT_BITS, DigitMatrix, RADIX, widen};
use crate::exact::EXACT_BITS;
use crate::float::{Mat, Update, gemm};
use crate::parallel::map_indices;
use crate::simd::{LINE, Lanes, Line, add, divide};
use crate::{Control, Stop, vectorize};

/// The most products of two digits whose sum a double holds exactly.
/// See "Products of digits" in docs/proofs.md.
const EXACT_TERMS: usize = 1 << (EXACT_BITS as i64 - 2 * (DIGIT_BITS - 1));
/// The digits of the right factor that go through one double product. An untuned estimate, which affects
/// `bench/lll.py`.
const BATCH: usize = 96;
/// The places above the last product of digits that carries can reach, for up to 2^40 terms.
/// See "Products of digits" in docs/proofs.md.
const CARRY_PLACES: usize = 3;

pub(super) fn multiply(
    left: &DigitMatrix,
    right: &DigitMatrix,
    control: &Control,
) -> Result<Vec<Column>, Stop> {
    let places = left.places();
    let planes: Vec<Mat> =
        places.clone().map(|place| vectorize!(control.simd(), |_| plane(left, place))).collect();

    let mut groups: Vec<Range<usize>> = Vec::new();
    let (mut in_group, mut total) = (BATCH, 0);
    for (c, column) in right.columns.iter().enumerate() {
        let count = column.places(right.lines()).count();
        match groups.last_mut() {
            Some(group) if in_group + count <= BATCH => group.end = c + 1,
            _ => {
                groups.push(c..c + 1);
                in_group = 0;
            }
        }
        (in_group, total) = (in_group + count, total + count);
    }
    let work = total * planes.len() * left.nrows * (left.ncols() + 12) / 20;
    let products = map_indices(groups.len(), work, |group| {
        let factors = Factors { planes: &planes, low: places.start, nrows: left.nrows, depth: left.ncols() };
        let columns = &right.columns[groups[group].clone()];
        vectorize!(control.simd(), |s| factors.multiply(s, columns, control))
    });
    let mut columns = Vec::with_capacity(right.ncols());
    for product in products {
        columns.extend(product?);
    }
    Ok(columns)
}

/// The transpose of one digit of every entry.
#[inline(always)]
fn plane(matrix: &DigitMatrix, place: i64) -> Mat {
    let mut plane = Mat::zeros(matrix.ncols(), matrix.nrows);
    for (c, column) in matrix.columns.iter().enumerate() {
        if column.places(matrix.lines()).contains(&place) {
            for (line, digits) in
                plane.lines_mut(c).iter_mut().zip(column.slice(&(place..place + 1), matrix.lines()))
            {
                *line = widen(*digits);
            }
        }
    }
    plane
}

/// The left factor, ready for double products.
struct Factors<'a> {
    planes: &'a [Mat],
    low: i64,
    nrows: usize,
    depth: usize,
}

impl Factors<'_> {
    #[inline(always)]
    fn multiply<S: Lanes>(&self, s: S, columns: &[Column], control: &Control) -> Result<Vec<Column>, Stop> {
        let (lines, depth_lines) = (self.nrows.div_ceil(LINE), self.depth.div_ceil(LINE).max(1));
        // Each digit of `columns`, with the place in `sums` where its lowest product lands.
        let mut sources = Vec::with_capacity(BATCH);
        let mut starts = vec![0];
        for column in columns {
            let start = starts[starts.len() - 1];
            sources.extend(column.digits.chunks_exact(depth_lines).zip(start..));
            starts.push(start + column.digits.len() / depth_lines + self.planes.len() + CARRY_PLACES - 1);
        }
        let mut sums: Vec<Line> = vec![[0.0; LINE]; starts[columns.len()] * lines];
        let height = sources.len().min(BATCH);
        let (mut factors, mut products) = (Mat::zeros(height, self.depth), Mat::zeros(height, self.nrows));
        let is_slow = height * self.nrows * self.depth > 1 << 17 || self.planes.len() > 64;
        for batch in sources.chunks(BATCH) {
            for (row, (digits, _)) in batch.iter().enumerate() {
                for (line, digits) in factors.lines_mut(row).iter_mut().zip(*digits) {
                    *line = widen(*digits);
                }
            }
            for (offset, plane) in self.planes.iter().enumerate() {
                if is_slow {
                    control.check()?;
                }
                for first in (0..self.depth).step_by(EXACT_TERMS) {
                    let terms = first..self.depth.min(first + EXACT_TERMS);
                    let (left, right) =
                        (factors.block(0..batch.len(), terms.clone()), plane.block(terms, 0..self.nrows));
                    gemm(
                        control.simd(),
                        products.block_mut(0..batch.len(), 0..self.nrows),
                        Update::Set,
                        left,
                        right,
                    );
                    for (row, (_, place)) in batch.iter().enumerate() {
                        let (lower, upper) =
                            sums[(place + offset) * lines..][..2 * lines].split_at_mut(lines);
                        for ((product, lower), upper) in products.lines(row).iter().zip(lower).zip(upper) {
                            let (high, low) = divide(s, *product, RADIX);
                            (*lower, *upper) = (add(s, *lower, low), add(s, *upper, high));
                        }
                    }
                }
            }
        }
        let mut products = Vec::with_capacity(columns.len());
        for (column, ends) in columns.iter().zip(starts.windows(2)) {
            products.push(Column::from_sums(
                s,
                self.low + column.low,
                &mut sums[ends[0] * lines..ends[1] * lines],
                lines,
            ));
        }
        Ok(products)
    }
}
