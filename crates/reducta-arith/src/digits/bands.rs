//! Products whose left factor has columns of very different scales.
//!
//! Both products work on every digit place from the lowest to the highest. So columns that are far
//! apart are multiplied separately, each band by its own rows of the right factor.

use std::ops::Range;

use super::{Column, DigitMatrix, widen};
use crate::simd::{LINE, Lanes, Line, add};
use crate::{Control, Stop, vectorize};

/// The unused digit places between two bands, at the least. An untuned estimate, which affects bases whose
/// columns differ greatly in scale.
const GAP: i64 = 64;
/// The most digits in a row of a band. With more, the sums of the schoolbook product could be rounded.
/// See "Products of digits" in docs/proofs.md.
const MOST_ROW_DIGITS: usize = 1 << 31;

impl DigitMatrix {
    /// The product, by bands if there are several.
    pub(super) fn multiply_bands(&self, right: &Self, control: &Control) -> Result<Option<Self>, Stop> {
        let bands = self.bands(MOST_ROW_DIGITS);
        if bands.len() < 2 {
            return Ok(None);
        }
        let mut sums = vec![Column::default(); right.ncols()];
        for band in bands {
            let left =
                Self { nrows: self.nrows, columns: band.iter().map(|&c| self.columns[c].clone()).collect() };
            let part = left.multiply(&right.select_rows(&band), control)?;
            for (sum, column) in sums.iter_mut().zip(&part.columns) {
                *sum = vectorize!(control.simd(), |s| sum.plus(s, column, self.lines()));
            }
        }
        Ok(Some(Self { nrows: self.nrows, columns: sums }))
    }

    /// The columns that are not zero, in groups with wide gaps between their digit places.
    /// A group of several columns has at most `most_digits` in a row.
    fn bands(&self, most_digits: usize) -> Vec<Vec<usize>> {
        let mut bands: Vec<Vec<usize>> = Vec::new();
        let span = self.places().count();
        let most_columns = most_digits / span.max(1);
        if span as i64 <= GAP && self.ncols() <= most_columns {
            return bands;
        }
        let mut used: Vec<usize> =
            (0..self.ncols()).filter(|&c| !self.columns[c].digits.is_empty()).collect();
        used.sort_by_key(|&c| self.columns[c].low);
        let mut end = i64::MIN;
        for c in used {
            let places = self.columns[c].places(self.lines());
            match bands.last_mut() {
                Some(band) if places.start < end + GAP && band.len() < most_columns => band.push(c),
                _ => bands.push(vec![c]),
            }
            end = end.max(places.end);
        }
        bands
    }

    fn select_rows(&self, rows: &[usize]) -> Self {
        let lines = rows.len().div_ceil(LINE);
        let select = |column: &Column| {
            let mut digits = vec![[0; LINE]; column.digits.len() / self.lines() * lines];
            for (chosen, all) in digits.chunks_exact_mut(lines).zip(column.digits.chunks_exact(self.lines()))
            {
                chosen
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(rows)
                    .for_each(|(digit, &i)| *digit = all.as_flattened()[i]);
            }
            Column { low: column.low, digits }.trimmed(lines)
        };
        Self { nrows: rows.len(), columns: self.columns.iter().map(select).collect() }
    }
}

impl Column {
    #[inline(always)]
    fn plus<S: Lanes>(&self, s: S, other: &Self, lines: usize) -> Self {
        if self.digits.is_empty() || other.digits.is_empty() {
            return if other.digits.is_empty() { self } else { other }.clone();
        }
        let [ours, theirs]: [Range<i64>; 2] = [self.places(lines), other.places(lines)];
        let low = ours.start.min(theirs.start);
        let mut sums: Vec<Line> = vec![[0.0; LINE]; (ours.end.max(theirs.end) + 1 - low) as usize * lines];
        for column in [self, other] {
            for (sum, digits) in sums[(column.low - low) as usize * lines..].iter_mut().zip(&column.digits) {
                *sum = add(s, *sum, widen(*digits));
            }
        }
        Self::from_sums(s, low, &mut sums, lines)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Integer, Matrix};

    #[test]
    fn rows_with_too_many_digits_are_cut_into_bands() {
        // Each entry has three digits.
        let matrix = DigitMatrix::exactly(&Matrix::from_fn(2, 5, |_, _| Integer::from((1u64 << 50) + 1)));
        assert!(matrix.bands(15).is_empty());
        assert_eq!(matrix.bands(7), [vec![0, 1], vec![2, 3], vec![4]]);
        assert_eq!(matrix.bands(2).len(), 5);
    }
}
