//! The algorithm of Mulders and Storjohann (2003), on whole rows.
//!
//! While two rows have one pivot, a multiple of the lesser cancels the leading term of the greater.
//! For n rows of degree d that is O(n³d²) operations in k.

use std::collections::BinaryHeap;

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Stop};

use crate::Row;
use crate::order::{Term, TermOrder};
use crate::scalars::{height, make_primitive};

/// Coefficients over Q have swollen once they are this many bits longer than at the start.
const SWELL_BITS: u64 = 400;

/// Gives the rows distinct pivots. With `minds_swell` it gives up, and returns false, once
/// coefficients over Q have swollen.
pub fn reduce<F: Field>(
    rows: &mut [Row<F>],
    order: &TermOrder,
    minds_swell: bool,
    field: &F,
    control: &Control,
) -> Result<bool, Stop> {
    let swollen =
        minds_swell.then(|| SWELL_BITS + rows.iter().map(|row| height(row, field)).max().unwrap_or(0));
    let before = minds_swell.then(|| rows.to_vec());
    // Taking the greatest row first lowers all of them in step, which keeps the multipliers short.
    let mut pending: BinaryHeap<(Term, usize)> = BinaryHeap::new();
    let mut owners: Vec<Option<(Term, usize)>> = vec![None; order.width()];
    let place = |row: &[Poly<F>], i: usize, pending: &mut BinaryHeap<_>, owners: &mut [Option<_>]| {
        let Some(term) = order.leading(row) else { return };
        match &mut owners[term.column] {
            Some(owner) if (term, i) < *owner => pending.push(std::mem::replace(owner, (term, i))),
            Some(_) => pending.push((term, i)),
            free => *free = Some((term, i)),
        }
    };
    rows.iter().enumerate().for_each(|(i, row)| place(row, i, &mut pending, &mut owners));
    while let Some((term, i)) = pending.pop() {
        control.check()?;
        let (least, j) = owners[term.column].expect("a pending row shares its pivot");
        let [row, source] = rows.get_disjoint_mut([i, j]).expect("the rows differ");
        let [above, below] = [&*row, source].map(|row| row[term.column].leading().expect("it is a pivot"));
        let factor = field.neg(&field.div(above, below).expect("a leading coefficient is not zero"));
        let shift = (term.level - least.level) as usize;
        row.iter_mut().zip(&*source).for_each(|(sum, entry)| sum.add_multiple(entry, &factor, shift, field));
        make_primitive(row, order.width(), field);
        if let (Some(limit), Some(before)) = (swollen, &before)
            && height(row, field) > limit
        {
            rows.clone_from_slice(before);
            return Ok(false);
        }
        place(row, i, &mut pending, &mut owners);
    }
    Ok(true)
}
