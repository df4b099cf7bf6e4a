//! The order that real shifts put on the terms t^a·e_j.
//!
//! The term has length a + r_j, and of two equally long terms the one further right is the greater.
//! That is the order of the integer levels a + ⌈r_j⌉, with ties broken by r_j − ⌈r_j⌉ and then by j.
//! A row's pivot is the column of its greatest term, and rows with distinct pivots are reduced.

use malachite::base::num::arithmetic::traits::Ceiling;
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::sort::sort_by_key;
use reducta_arith::{Integer, Rational};

/// A gap between shifts that no degree in memory can bridge.
const UNBRIDGED_GAP: i64 = 1 << 34;

/// max (deg a_j + r_j) over the first `shifts.len()` entries, unless they are all zero.
pub fn length<F: Field>(row: &[Poly<F>], shifts: &[Rational]) -> Option<Rational> {
    row.iter().zip(shifts).filter_map(|(entry, shift)| Some(Rational::from(entry.degree()?) + shift)).max()
}

/// The place of a term in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub level: i64,
    rank: usize,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TermOrder {
    /// The level of each e_j.
    levels: Vec<i64>,
    /// Where each column stands among the terms of one level, the least first.
    ranks: Vec<usize>,
}

impl TermOrder {
    pub fn new(shifts: &[Rational]) -> Self {
        let ceilings: Vec<Integer> = shifts.iter().map(Ceiling::ceiling).collect();
        let mut columns: Vec<usize> = (0..shifts.len()).collect();
        sort_by_key(&mut columns, |&j| &shifts[j] - Rational::from(&ceilings[j]));
        let mut ranks = vec![0; shifts.len()];
        columns.iter().enumerate().for_each(|(rank, &j)| ranks[j] = rank);
        Self { levels: close_gaps(&ceilings, UNBRIDGED_GAP), ranks }
    }

    /// The order of integer shifts.
    pub fn of_levels(levels: Vec<i64>) -> Self {
        Self { ranks: (0..levels.len()).collect(), levels }
    }

    /// An order that agrees with this one on the terms of degree below `gap` − 1.
    pub fn with_gaps_up_to(&self, gap: i64) -> Self {
        let levels: Vec<Integer> = self.levels.iter().map(|&level| level.into()).collect();
        Self { levels: close_gaps(&levels, gap), ranks: self.ranks.clone() }
    }

    /// The order with `count` further columns, `gap` below all of these.
    pub fn above(&self, count: usize, gap: i64) -> Self {
        let level = self.levels.iter().min().unwrap_or(&0) - gap;
        Self {
            levels: self.levels.iter().copied().chain(std::iter::repeat_n(level, count)).collect(),
            ranks: self.ranks.iter().map(|rank| rank + count).chain(0..count).collect(),
        }
    }

    /// The number of columns that are measured.
    pub fn width(&self) -> usize {
        self.levels.len()
    }

    pub fn level(&self, column: usize) -> i64 {
        self.levels[column]
    }

    /// The columns in the order of the terms of one level, the greatest first.
    pub fn falling_columns(&self) -> Vec<usize> {
        let mut columns = vec![0; self.width()];
        self.ranks.iter().enumerate().for_each(|(j, &rank)| columns[self.width() - 1 - rank] = j);
        columns
    }

    /// The greatest term of a row, unless its measured entries are zero.
    pub fn leading<F: Field>(&self, row: &[Poly<F>]) -> Option<Term> {
        let term = |column: usize| {
            let level = row[column].degree()? as i64 + self.levels[column];
            Some(Term { level, rank: self.ranks[column], column })
        };
        (0..self.width()).filter_map(term).max()
    }

    /// Whether no two rows have the same pivot.
    pub fn is_weak_popov<F: Field>(&self, rows: &[Vec<Poly<F>>]) -> bool {
        let mut is_taken = vec![false; self.width()];
        let mut pivots = rows.iter().filter_map(|row| self.leading(row));
        pivots.all(|term| !std::mem::replace(&mut is_taken[term.column], true))
    }

    /// Sorts by rising leading term, with the zero rows last.
    pub fn sort<F: Field>(&self, rows: &mut [Vec<Poly<F>>]) {
        sort_by_key(rows, |row| self.leading(row).map_or((true, None), |term| (false, Some(term))));
    }
}

/// Numbers from 0 up in the same order, in which no two neighbours are more than `gap` apart.
fn close_gaps(values: &[Integer], gap: i64) -> Vec<i64> {
    let mut rising: Vec<usize> = (0..values.len()).collect();
    sort_by_key(&mut rising, |&j| &values[j]);
    let mut levels = vec![0; values.len()];
    for pair in rising.windows(2) {
        let step = i64::try_from(&(&values[pair[1]] - &values[pair[0]])).map_or(gap, |step| step.min(gap));
        levels[pair[1]] = levels[pair[0]] + step;
    }
    levels
}
