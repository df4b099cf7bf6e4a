//! Reduction by divide and conquer (Alekhnovich 2005), in quasi-linear time in the degree.
//!
//! The next steps of Mulders and Storjohann depend only on the top levels of each row, its window.
//! A window is a row of power series in z = 1/t, whose constant terms are the leading coefficients.
//! Half of it gives half of the steps, a product applies them, and what is left of the window gives
//! the other half. Losing Δ levels in all costs O(n^ω·M(Δ)·log Δ), and Δ/n for Δ if the rows fall together.

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use super::longest_entry;
use crate::Row;
use crate::order::TermOrder;
use crate::product::{multiply, slice};

/// A window of up to this many levels is reduced directly.
const FLAT_DEPTH: usize = 64;
/// So is a deeper one of up to this many coefficients in a row.
const FLAT_COEFFICIENTS: usize = 1024;

/// Steps taken on windows R: row i has become z^(−lost\[i\])·(matrix·R)_i.
struct Steps<F: Field> {
    matrix: Vec<Row<F>>,
    lost: Vec<usize>,
    /// Whether the pivots are now known to be distinct.
    are_last: bool,
}

/// Gives the rows distinct pivots.
pub fn reduce<F: Field>(
    rows: &mut [Row<F>],
    order: &TermOrder,
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    let columns = order.falling_columns();
    while !order.is_weak_popov(rows) {
        let leading = rows.iter().enumerate().filter_map(|(i, row)| Some((i, order.leading(row)?.level)));
        let (live, before): (Vec<usize>, Vec<i64>) = leading.unzip();
        let longest = live.iter().map(|&i| longest_entry(&rows[i], order.width())).max().unwrap_or(0);
        // A deeper window would mostly hold the zeros above the short entries.
        let depth = if longest <= FLAT_DEPTH { longest + 2 } else { longest / 2 };
        let window = |(&i, &level): (&usize, &i64)| {
            columns.iter().map(|&j| top(&rows[i][j], level - order.level(j), depth)).collect()
        };
        let windows = live.iter().zip(&before).map(window).collect();
        let mut levels = before.clone();
        let steps = Reducer { field, control, levels: &mut levels }.steps(windows, depth)?;
        let in_t = |(i, row): (usize, Row<F>)| -> Row<F> {
            let exponent = |j: usize| levels[i] + steps.lost[i] as i64 - before[j];
            let entry = |(j, entry): (usize, Poly<F>)| match entry.is_zero() {
                true => entry,
                false => entry.reverse(exponent(j) as usize + 1),
            };
            row.into_iter().enumerate().map(entry).collect()
        };
        let transform: Vec<_> = steps.matrix.into_iter().enumerate().map(in_t).collect();
        control.check()?;
        let sources: Vec<&[Poly<F>]> = live.iter().map(|&i| &rows[i][..]).collect();
        let reduced = multiply(&transform, &sources, sources[0].len(), field);
        live.iter().zip(reduced).for_each(|(&i, row)| rows[i] = row);
    }
    Ok(())
}

/// The coefficients of t^exponent and the `depth` − 1 below it, as a series in z.
fn top<F: Field>(entry: &Poly<F>, exponent: i64, depth: usize) -> Poly<F> {
    if entry.is_zero() || exponent - entry.len() as i64 + 1 >= depth as i64 {
        return Poly::zero();
    }
    (0..=exponent as usize).rev().take(depth).map(|i| entry.coefficient(i)).collect()
}

struct Reducer<'a, F> {
    field: &'a F,
    control: &'a Control,
    /// The level of each row's constant terms.
    levels: &'a mut [i64],
}

impl<F: Field> Reducer<'_, F> {
    /// Takes the steps that `depth` levels determine. The columns are in falling order.
    fn steps(&mut self, mut windows: Vec<Row<F>>, depth: usize) -> Result<Steps<F>, Stop> {
        let is_used: Vec<bool> =
            (0..windows[0].len()).map(|j| windows.iter().any(|row| !row[j].is_zero())).collect();
        for row in &mut windows {
            let mut is_used = is_used.iter();
            row.retain(|_| is_used.next() == Some(&true));
        }
        let width = windows[0].len();
        if depth <= FLAT_DEPTH || depth * width <= FLAT_COEFFICIENTS {
            return self.flat_steps(&windows, depth);
        }
        let (half, rest) = (depth.div_ceil(2), depth / 2);
        let first = self.steps(
            windows.iter().map(|row| row.iter().map(|a| a.truncate(half)).collect()).collect(),
            half,
        )?;
        if first.are_last {
            return Ok(first);
        }
        self.control.check()?;
        let residual = first.residual(windows, rest, self.field);
        let second = self.steps(residual, rest)?;
        self.control.check()?;
        Ok(first.then(second, self.field))
    }

    /// Round r settles every row that has lost r levels: it finds a free pivot, or loses another.
    fn flat_steps(&mut self, windows: &[Row<F>], depth: usize) -> Result<Steps<F>, Stop> {
        let (n, width, field) = (windows.len(), windows[0].len(), self.field);
        let mut rows: Vec<_> = (0..n).map(|i| FlatRow::new(&windows[i], depth, i, n, field)).collect();
        let mut owners: Vec<Option<(usize, F::Element)>> = vec![None; width];
        let mut pending: Vec<usize> = (0..n).collect();
        for round in 0..depth {
            pending.sort_by_key(|&i| self.levels[i]);
            for slot in &mut pending {
                self.control.check()?;
                let mut column = 0;
                while let Some(skipped) =
                    rows[*slot].window()[column..width].iter().position(|c| !field.is_zero(c))
                {
                    column += skipped;
                    if owners[column].as_ref().is_none_or(|&(j, _)| self.levels[j] > self.levels[*slot]) {
                        let inverse = field.inv(&rows[*slot].window()[column]).expect("it is not zero");
                        let former = owners[column].replace((*slot, field.neg(&inverse)));
                        *slot = former.map_or(usize::MAX, |(j, _)| j);
                        if *slot == usize::MAX {
                            break;
                        }
                    }
                    let (j, inverse) = owners[column].as_ref().expect("the column has an owner");
                    let [row, source] = rows.get_disjoint_mut([*slot, *j]).expect("the rows differ");
                    let factor = field.mul(&row.window()[column], inverse);
                    row.add_multiple(source, &factor, column..(depth - round) * width, n, field);
                }
            }
            pending.retain(|&i| i != usize::MAX);
            if pending.is_empty() {
                break;
            }
            for &i in &pending {
                rows[i].start += width;
                rows[i].lost += 1;
                self.levels[i] -= 1;
            }
        }
        let unpack = |row: &FlatRow<F>| {
            (0..n).map(|j| row.steps.iter().skip(j).step_by(n).cloned().collect()).collect()
        };
        let lost = rows.iter().map(|row| row.lost).collect();
        Ok(Steps { matrix: rows.iter().map(unpack).collect(), lost, are_last: pending.is_empty() })
    }
}

impl<F: Field> Steps<F> {
    /// The first `depth` levels of the windows after these steps.
    fn residual(&self, mut windows: Vec<Row<F>>, depth: usize, field: &F) -> Vec<Row<F>> {
        // When the rows fall together the matrix is short, and the start of the windows plays no part.
        let reach =
            |(row, &lost): (&Row<F>, &usize)| (lost + 1).saturating_sub(longest_entry(row, row.len()));
        let start = self.matrix.iter().zip(&self.lost).map(reach).min().unwrap_or(0);
        if start > 0 {
            windows.iter_mut().flatten().for_each(|entry| *entry = entry.shift_down(start));
        }
        let mut rows = multiply(&self.matrix, &windows, windows[0].len(), field);
        for (row, lost) in rows.iter_mut().zip(&self.lost) {
            row.iter_mut().for_each(|entry| *entry = slice(entry, lost - start, depth));
        }
        rows
    }

    /// These steps and then `next`.
    fn then(self, mut next: Self, field: &F) -> Self {
        for (row, lost) in next.matrix.iter_mut().zip(&mut next.lost) {
            let reach = |(entry, &lost): (&Poly<F>, &usize)| Some(lost as i64 - entry.valuation()? as i64);
            let most =
                row.iter().zip(&self.lost).filter_map(reach).max().expect("a row of steps is not zero");
            for (entry, &lost) in row.iter_mut().zip(&self.lost) {
                match most - lost as i64 {
                    0 => {}
                    shift @ 1.. => *entry = entry.shift_up(shift as usize),
                    shift => *entry = entry.shift_down(shift.unsigned_abs() as usize),
                }
            }
            *lost = (*lost as i64 + most) as usize;
        }
        Self { matrix: multiply(&next.matrix, &self.matrix, self.matrix.len(), field), ..next }
    }
}

/// A window and its row of steps, each stored level after level, so that a step is two vector operations.
struct FlatRow<F: Field> {
    series: Vec<F::Element>,
    start: usize,
    steps: Vec<F::Element>,
    lost: usize,
}

impl<F: Field> FlatRow<F> {
    /// Row `i` of `n`.
    fn new(window: &[Poly<F>], depth: usize, i: usize, n: usize, field: &F) -> Self {
        let series = (0..depth).flat_map(|level| window.iter().map(move |a| a.coefficient(level))).collect();
        let steps = (0..n).map(|j| if j == i { field.one() } else { field.zero() }).collect();
        Self { series, start: 0, steps, lost: 0 }
    }

    fn window(&self) -> &[F::Element] {
        &self.series[self.start..]
    }

    /// Adds a multiple of `source`, in the part of the window that still matters.
    fn add_multiple(
        &mut self,
        source: &Self,
        factor: &F::Element,
        part: std::ops::Range<usize>,
        n: usize,
        field: &F,
    ) {
        field.add_multiple(&mut self.series[self.start..][part.clone()], &source.window()[part], factor);
        if source.lost > self.lost {
            self.steps.splice(..0, std::iter::repeat_n(field.zero(), (source.lost - self.lost) * n));
            self.lost = source.lost;
        }
        let offset = (self.lost - source.lost) * n;
        self.steps.resize(self.steps.len().max(offset + source.steps.len()), field.zero());
        field.add_multiple(&mut self.steps[offset..], &source.steps, factor);
    }
}
