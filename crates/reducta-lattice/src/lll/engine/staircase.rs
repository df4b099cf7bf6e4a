//! Reduction of a basis that is triangular in some order, by halves.
//!
//! Each row of a staircase reaches a column that no earlier row has. Its two halves are reduced apart, the second
//! is rounded off against the first, and a lift merges them. That lift only has to close the drop between two flat
//! profiles. For a knapsack of n numbers with t bits it is 2t/n bits long, where one lift over all rows would take t.
//! Compare Kirchner, Espitau and Fouque (2021), and Ryan and Heninger (2023).
//!
//! The rows that wait for their merge are rounded off after each earlier one, so their entries shrink with it.

use std::collections::BinaryHeap;
use std::ops::Range;

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::WideVectors;
use reducta_arith::parallel::map_items;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::{Halt, reduce_from, reduce_whole, start};
use crate::basis::{Basis, bit_length, subtract};
use crate::gso::rounding::round_off;

/// Up to this rank a step costs the same whatever the rank, so halving would only add steps.
/// Tuned on relation-20 and coppersmith-33.
pub(super) const LEAF_RANK: usize = 8;
/// The condition, in bits, up to which a block is left for a later merge to reduce.
/// Tuned on challenge-200 and gcd-1000.
const EASY_BITS: f64 = 10.0;
/// The weights that a merge tries, in bits beyond the drop. The first leaves the first step something to do.
const MARGINS: [i64; 3] = [-20, 4, 48];

/// Reduces `basis` to `delta` if it is a staircase, and then returns true. If it is one but for a few rows, it
/// reduces the others loosely.
pub(super) fn reduce(basis: &mut Basis, delta: Option<f64>, control: &Control) -> Result<bool, Stop> {
    let Some(Order { rows, columns, ends }) = Order::find(&basis.rows) else { return Ok(false) };
    let (n, m) = (rows.len(), columns.len());
    let is_whole = ends.len() == n;
    let mut stairs = Staircase {
        rows: Matrix::from_fn(n, m, |i, c| std::mem::take(&mut basis.rows[(rows[i], columns[c])])),
        transform: basis.keeps_transform().then(|| Matrix::identity(n)),
        ends,
    };
    let result = stairs.climb(delta.filter(|_| is_whole), control);
    let step = stairs.transform.map(|transform| scatter_columns(transform, &rows));
    basis.replace(scatter_columns(stairs.rows, &columns), step, control);
    match result {
        Ok(()) => Ok(is_whole),
        Err(Halt::Stalled) => Ok(false),
        Err(Halt::Stopped(stop)) => Err(stop),
    }
}

/// Moves column c to `places[c]`.
fn scatter_columns(mut matrix: Matrix<Integer>, places: &[usize]) -> Matrix<Integer> {
    let mut sources = vec![0; places.len()];
    places.iter().enumerate().for_each(|(c, &place)| sources[place] = c);
    Matrix::from_fn(matrix.nrows(), places.len(), |i, c| std::mem::take(&mut matrix[(i, sources[c])]))
}

/// In this order of rows and columns, row i is zero from column `ends[i]` on. A few last rows may have no end.
struct Order {
    rows: Vec<usize>,
    columns: Vec<usize>,
    ends: Vec<usize>,
}

impl Order {
    /// From the last row backwards: each is one that has a column to itself. Among those the longest goes last,
    /// where it needs no swap. If there is none, the fullest row is set aside.
    fn find(matrix: &Matrix<Integer>) -> Option<Self> {
        let (n, m) = (matrix.nrows(), matrix.ncols());
        // Rounding off takes a square matrix with a row for each column.
        if m > 4 * n {
            return None;
        }
        let support = |i: usize| (0..m).filter(move |&c| matrix[(i, c)] != 0u8);
        // For each column, the number of rows left that have it, and the sum of their indices.
        let (mut users, mut fullness) = (vec![(0, 0); m], vec![0; n]);
        for (i, c) in (0..n).flat_map(|i| support(i).map(move |c| (i, c))) {
            (users[c].0, users[c].1, fullness[i]) = (users[c].0 + 1, users[c].1 + i, fullness[i] + 1);
        }
        let claim = |c: usize, i: usize| (matrix[(i, c)].significant_bits(), i);
        let mut free: BinaryHeap<_> =
            (0..m).filter(|&c| users[c].0 == 1).map(|c| claim(c, users[c].1)).collect();
        let (mut stairs, mut aside, mut is_taken) = (Vec::new(), Vec::new(), vec![false; n]);
        while stairs.len() + aside.len() < n {
            let (i, list) = match free.pop() {
                Some((_, i)) if is_taken[i] => continue,
                Some((_, i)) => (i, &mut stairs),
                None if 4 * aside.len() >= n => return None,
                None => ((0..n).filter(|&i| !is_taken[i]).max_by_key(|&i| fullness[i])?, &mut aside),
            };
            list.push(i);
            is_taken[i] = true;
            for c in support(i) {
                users[c] = (users[c].0 - 1, users[c].1 - i);
                if users[c].0 == 1 {
                    free.push(claim(c, users[c].1));
                }
            }
        }
        stairs.reverse();
        let (mut columns, mut ends, mut is_placed) = (Vec::with_capacity(m), Vec::new(), vec![false; m]);
        for &i in &stairs {
            columns.extend(support(i).filter(|&c| !std::mem::replace(&mut is_placed[c], true)));
            ends.push(columns.len());
        }
        columns.extend((0..m).filter(|&c| !is_placed[c]));
        stairs.extend(aside);
        (ends.len() > LEAF_RANK).then_some(Self { rows: stairs, columns, ends })
    }
}

/// Rows in such an order, and the transform from them. Blocks of both are taken out, reduced and put back.
struct Staircase {
    rows: Matrix<Integer>,
    transform: Option<Matrix<Integer>>,
    ends: Vec<usize>,
}

impl Staircase {
    fn climb(&mut self, delta: Option<f64>, control: &Control) -> Result<(), Halt> {
        let count = self.ends.len();
        let mut sizes = vec![count];
        while sizes[0] > LEAF_RANK {
            sizes.insert(0, sizes[0].div_ceil(2));
        }
        let halves: Vec<Range<usize>> = sizes.windows(2).map(|pair| pair[0]..pair[1]).collect();
        let goal = |size: usize| delta.filter(|_| size == count);
        self.reduce_second_halves(&halves, control)?;
        self.with_head(sizes[0], |head| reduce_whole(head, goal(sizes[0]), control))?;
        for half in halves {
            self.round_off_after(half.start, control)?;
            let split = (half.start, self.ends[half.start - 1]);
            self.with_head(half.end, |head| merge(head, split, goal(half.end), control))?;
        }
        Ok(self.round_off_after(count, control)?)
    }

    /// Reduces each of these runs of rows by the columns that no earlier row has.
    fn reduce_second_halves(&mut self, halves: &[Range<usize>], control: &Control) -> Result<(), Halt> {
        let own_columns = |half: &Range<usize>| self.ends[half.start - 1]..self.ends[half.end - 1];
        let is_diagonal = |half: &Range<usize>| {
            half.clone().all(|i| {
                self.rows.row(i)[own_columns(half).start..self.ends[i - 1]].iter().all(|x| *x == 0u8)
            })
        };
        let halves: Vec<_> = halves.iter().rev().filter(|half| !is_diagonal(half)).cloned().collect();
        let work = halves.iter().skip(1).map(|half| 10_000 * half.len()).sum();
        let reduced = map_items(halves, work, &|half: Range<usize>| -> Result<_, Halt> {
            let columns = own_columns(&half);
            let mut block = Self {
                rows: self.rows.submatrix(half.clone(), columns.clone()),
                transform: Some(Matrix::identity(half.len())),
                ends: self.ends[half.clone()].iter().map(|end| end - columns.start).collect(),
            };
            block.climb(None, control)?;
            let step = block.transform.expect("it was kept");
            let left = multiply(&step, &self.rows.submatrix(half.clone(), 0..columns.start), control)?;
            Ok((half.start, left, block.rows, step))
        });
        for result in reduced {
            let (first, left, block, step) = result?;
            put(&mut self.rows, (first, left.ncols()), block);
            put(&mut self.rows, (first, 0), left);
            if let Some(transform) = &mut self.transform {
                put(transform, (first, first), step);
            }
        }
        Ok(())
    }

    /// Lets `work` change the first `count` rows, as a basis of their own.
    fn with_head<T>(&mut self, count: usize, work: impl FnOnce(&mut Basis) -> T) -> T {
        let rows = take(&mut self.rows, 0..count, self.ends[count - 1]);
        let mut head =
            Basis::resume(rows, self.transform.as_mut().map(|transform| take(transform, 0..count, count)));
        let result = work(&mut head);
        let (rows, step) = head.into_parts();
        put(&mut self.rows, (0, 0), rows);
        if let Some((transform, step)) = self.transform.as_mut().zip(step) {
            put(transform, (0, 0), step);
        }
        result
    }

    /// Shortens all other rows by the first `count`.
    fn round_off_after(&mut self, count: usize, control: &Control) -> Result<(), Stop> {
        let (n, width) = (self.rows.nrows(), self.ends[count - 1]);
        if count == n {
            return Ok(());
        }
        let mut parts = [0..count, count..n].map(|rows| {
            let steps = self.transform.as_mut().map(|transform| take(transform, rows.clone(), count));
            (take(&mut self.rows, rows, width), steps)
        });
        let [(head, head_steps), (tail, tail_steps)] = &mut parts;
        let result = round_off(head, tail, false, control, &mut |multiples| {
            if let Some((head, tail)) = head_steps.as_ref().zip(tail_steps.as_mut()) {
                subtract(tail, multiply(multiples, head, control)?);
            }
            Ok(())
        });
        for (first, (rows, steps)) in [0, count].into_iter().zip(parts) {
            put(&mut self.rows, (first, 0), rows);
            if let Some((transform, steps)) = self.transform.as_mut().zip(steps) {
                put(transform, (first, 0), steps);
            }
        }
        result
    }
}

/// Reduces [[A, 0], [C, D]], where A and D are well conditioned and A has the shape `split`.
///
/// Under weights that bring C down to the size of D, the whole is well conditioned too.
fn merge(
    basis: &mut Basis,
    split: (usize, usize),
    delta: Option<f64>,
    control: &Control,
) -> Result<(), Halt> {
    let drops =
        basis.rows.rows().skip(split.0).map(|row| bit_length(&row[..split.1]) - bit_length(&row[split.1..]));
    let drop = drops.max().unwrap_or(0);
    let vectors = WideVectors::from_rows(&basis.rows);
    let mut shifts = MARGINS.map(|margin| (drop + margin).max(0)).to_vec();
    shifts.dedup();
    let weights =
        |shift: i64| (0..vectors.dimension()).map(|c| if c < split.1 { -shift } else { 0 }).collect();
    match start::best_of(&vectors, &mut shifts.into_iter().map(weights), control)? {
        Some((weights, factor)) if delta.is_none() && weights[0] == 0 && factor.condition <= EASY_BITS => {
            Ok(())
        }
        Some((weights, factor)) => reduce_from(basis, &factor, weights, delta, control),
        None => reduce_whole(basis, delta, control).map(|_| ()),
    }
}

/// Moves the first `width` entries of some rows out of `matrix`.
fn take(matrix: &mut Matrix<Integer>, rows: Range<usize>, width: usize) -> Matrix<Integer> {
    Matrix::from_fn(rows.len(), width, |i, c| std::mem::take(&mut matrix[(rows.start + i, c)]))
}

/// Moves `block` into `matrix`, with its top left corner at (`row`, `column`).
fn put(matrix: &mut Matrix<Integer>, (row, column): (usize, usize), mut block: Matrix<Integer>) {
    for i in 0..block.nrows() {
        matrix.row_mut(row + i)[column..][..block.ncols()].swap_with_slice(block.row_mut(i));
    }
}
