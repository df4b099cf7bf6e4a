//! Weak Popov and Popov forms of rows of polynomials.
//!
//! The first columns are measured by a [`TermOrder`], and any further ones are carried along, which
//! is how a transform is kept. Rows change only by unimodular operations, and whenever a routine
//! stops early they still span the same lattice.

mod modular;
mod rows;
mod window;

use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::{Control, Matrix, Rational, Stop};

use crate::Row;
use crate::order::TermOrder;
use crate::product::{add_row_multiple, matrix_of};
use crate::scalars::{make_primitive, scale_row};

/// Up to this many rows and coefficients in an entry, a window costs more to set up than it saves.
const SMALL: (usize, usize) = (4, 48);

/// The algorithm for a weak Popov form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Auto,
    Rows,
    Windows,
}

/// Gives the rows distinct pivots, each monic and of the greatest degree in its column, and sorts them by
/// rising length with the zero rows last. The first `shifts.len()` columns are measured, and then depend on
/// the lattice alone. The others are carried along.
pub fn popov<F: Field>(
    rows: &mut Matrix<Poly<F>>,
    shifts: &[Rational],
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    by_rows(rows, |rows| to_popov(rows, &TermOrder::new(shifts), Engine::Auto, field, control))
}

fn by_rows<T, R>(matrix: &mut Matrix<T>, change: impl FnOnce(&mut Vec<Vec<T>>) -> R) -> R {
    let mut rows = matrix.split_off(0).into_rows();
    let result = change(&mut rows);
    *matrix = matrix_of(rows, matrix.ncols());
    result
}

pub fn to_weak_popov<F: Field>(
    rows: &mut Vec<Row<F>>,
    order: &TermOrder,
    engine: Engine,
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    if !order.is_weak_popov(rows) {
        // Across wider gaps the degrees could grow without need. No entry of the Popov form has a
        // degree above the bound on the minors, so that form is the same for both orders.
        let near = order.with_gaps_up_to(minor_degree_bound(rows, order.width()) as i64 + 2);
        separate_pivots(rows, &near, engine, field, control)?;
        if !order.is_weak_popov(rows) {
            normalise(rows, &near, engine, field, control)?;
        }
    }
    order.sort(rows);
    Ok(())
}

#[inline(never)]
pub fn to_popov<F: Field>(
    rows: &mut Vec<Row<F>>,
    order: &TermOrder,
    engine: Engine,
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    to_weak_popov(rows, order, engine, field, control)?;
    normalise(rows, order, engine, field, control)?;
    order.sort(rows);
    Ok(())
}

/// The greatest length of a measured entry.
fn longest_entry<F: Field>(row: &[Poly<F>], width: usize) -> usize {
    row[..width].iter().map(Poly::len).max().unwrap_or(0)
}

fn minor_degree_bound<F: Field>(rows: &[Row<F>], width: usize) -> usize {
    let mut degrees: Vec<_> = rows.iter().map(|row| longest_entry(row, width).saturating_sub(1)).collect();
    degrees.sort_unstable();
    degrees.iter().rev().take(width).sum()
}

fn separate_pivots<F: Field>(
    rows: &mut Vec<Row<F>>,
    order: &TermOrder,
    engine: Engine,
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    if field.as_rational(&field.zero()).is_some() {
        if engine == Engine::Windows || !rows::reduce(rows, order, engine == Engine::Auto, field, control)? {
            modular::reduce(rows, order, field, control)?;
        }
        rows.iter_mut().for_each(|row| drop(make_primitive(row, order.width(), field)));
        return Ok(());
    }
    let is_small =
        rows.len() <= SMALL.0 && rows.iter().all(|row| longest_entry(row, order.width()) <= SMALL.1);
    if engine == Engine::Rows || engine == Engine::Auto && is_small {
        rows::reduce(rows, order, false, field, control).map(drop)
    } else {
        window::reduce(rows, order, field, control)
    }
}

/// Turns a weak Popov form into the Popov form, with the zero rows last.
///
/// If δ are the degrees of the pivots, a basis whose pivot columns are reduced for the shifts −δ is a
/// constant matrix times the Popov form (Sarkar and Storjohann 2011).
fn normalise<F: Field>(
    rows: &mut Vec<Row<F>>,
    order: &TermOrder,
    engine: Engine,
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    order.sort(rows);
    let pivots: Vec<usize> =
        rows.iter().filter_map(|row| order.leading(row)).map(|term| term.column).collect();
    let degrees: Vec<usize> = rows.iter().zip(&pivots).map(|(row, &j)| row[j].len() - 1).collect();
    let zero_rows = rows.split_off(pivots.len());
    let exchanges = exchanges_to_front(&pivots);
    rows.iter_mut().for_each(|row| exchanges.iter().for_each(|&(i, j)| row.swap(i, j)));
    let by_degree = TermOrder::of_levels(degrees.iter().map(|&degree| -(degree as i64)).collect());
    let outcome = separate_pivots(rows, &by_degree, engine, field, control).and_then(|()| {
        by_degree.sort(rows);
        clear_leading_matrix(rows, &degrees, field, control)
    });
    rows.iter_mut().for_each(|row| exchanges.iter().rev().for_each(|&(i, j)| row.swap(i, j)));
    rows.extend(zero_rows);
    outcome
}

/// The exchanges of columns after which `columns` come first, in that order.
fn exchanges_to_front(columns: &[usize]) -> Vec<(usize, usize)> {
    let mut places = columns.to_vec();
    let exchange = |i: usize| {
        let from = places[i];
        places[i + 1..].iter_mut().filter(|place| **place == i).for_each(|place| *place = from);
        (i, from)
    };
    (0..columns.len()).map(exchange).collect()
}

/// The coefficients of t^degrees\[j\] in the columns j are a lower triangular matrix. Makes it 1.
fn clear_leading_matrix<F: Field>(
    rows: &mut [Row<F>],
    degrees: &[usize],
    field: &F,
    control: &Control,
) -> Result<(), Stop> {
    for i in 0..rows.len() {
        let (done, rest) = rows.split_at_mut(i);
        let row = &mut rest[0];
        for (j, source) in done.iter().enumerate() {
            control.check()?;
            let factor = Poly::constant(field.neg(&row[j].coefficient(degrees[j])));
            add_row_multiple(row, source, &factor, field);
        }
        let inverse = field.inv(&row[i].coefficient(degrees[i])).expect("the leading matrix is invertible");
        scale_row(row, &inverse, field);
    }
    Ok(())
}
