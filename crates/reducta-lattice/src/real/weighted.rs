//! Reduction of rounded vectors, in which each coefficient weighs as much as the error that it brings in.
//!
//! A combination then counts as short only if its error is small too, and the true relations come out as the first
//! rows. All of this only proposes a transform.

use malachite::base::num::arithmetic::traits::{DivExact, UnsignedAbs};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::rounded::Rounded;
use super::view::Outcome;
use crate::error::LatticeError;
use crate::linear::inverse_transform;
use crate::lll::{LllOptions, lll, lll_gram};

/// Relations are taken together if their errors are within this many bits. An untuned estimate.
const RELATION_SPREAD_BITS: u64 = 8;

/// Reduces the vectors that `transform` gives, with each coefficient counting as much as the error that it adds.
pub fn reduce_with_weights(
    rounded: &Rounded,
    options: &LllOptions,
    transform: &mut Matrix<Integer>,
    control: &Control,
) -> Outcome<()> {
    let (n, m) = (rounded.middle.nrows(), rounded.middle.ncols());
    let stopped = if rounded.is_gram {
        // The errors are dominated by this diagonal, so the sum is definite if the real form is semidefinite.
        let mut form = rounded.middle.clone();
        (0..n).for_each(|i| form[(i, i)] += rounded.radii.row(i).iter().sum::<Integer>() + Integer::from(1));
        let options = options.clone().with_transform(true);
        let is_first = *transform == Matrix::identity(n);
        let found = lll_gram(&congruence(transform, &form, control)?, &options, control).map_err(
            |error| match error {
                LatticeError::Indefinite { .. } if !is_first => LatticeError::Indefinite { row: n - 1 },
                other => other,
            },
        )?;
        *transform = multiply(&found.transform.expect("it was asked for"), transform, &Control::new())?;
        found.stopped
    } else {
        let weights: Vec<Integer> = (0..n).map(|i| rounded.radius_of(i)).collect();
        let mut image = multiply(transform, &rounded.middle, control)?;
        let rows = Matrix::from_fn(transform.nrows(), m + n, |i, j| match j.checked_sub(m) {
            None => std::mem::take(&mut image[(i, j)]),
            Some(j) => &transform[(i, j)] * &weights[j],
        });
        let found = lll(&rows, options, control)?;
        *transform =
            Matrix::from_fn(transform.nrows(), n, |i, j| (&found.basis[(i, m + j)]).div_exact(&weights[j]));
        found.stopped
    };
    Ok(stopped.map_or(Ok(()), Err)?)
}

/// Moves the rows of a reduced `transform` that may be relations to the front. It returns their number, and the image of
/// all the rows.
pub fn put_relations_first(
    rounded: &Rounded,
    options: &LllOptions,
    transform: &mut Matrix<Integer>,
    control: &Control,
) -> Outcome<(usize, Rounded)> {
    let (n, rows, mut nullity) = (transform.nrows(), Rounded { is_gram: false, ..rounded.clone() }, 0);
    loop {
        let image = rows.transformed(transform, control)?;
        let errors: Vec<_> = (0..n)
            .map(|i| (i >= nullity && image.may_vanish(i)).then(|| image.radius_of(i).significant_bits()))
            .collect();
        let Some(least) = errors.iter().flatten().min() else {
            return Ok((
                nullity,
                if rounded.is_gram { rounded.transformed(transform, control)? } else { image },
            ));
        };
        // A row may seem to vanish only because it holds a huge multiple of a relation, so the shortest go first.
        let is_relation =
            |&i: &usize| i < nullity || errors[i].is_some_and(|bits| bits <= least + RELATION_SPREAD_BITS);
        let (mut order, others): (Vec<usize>, Vec<usize>) = (0..n).partition(is_relation);
        nullity = order.len();
        order.extend(others);
        *transform = transform.select_rows(&order);
        if !rounded.is_gram && nullity < n {
            reduce_apart(rounded, options, transform, nullity, control)?;
        }
    }
}

/// Reduces the rows of `transform` after the first `nullity`, which are relations, once more without those.
///
/// A relation's rounding error points into the space of the vectors. So the reduction has added it many times to each
/// of them, which must be undone.
fn reduce_apart(
    rounded: &Rounded,
    options: &LllOptions,
    transform: &mut Matrix<Integer>,
    nullity: usize,
    control: &Control,
) -> Outcome<()> {
    let n = transform.nrows();
    *transform = shortened(rounded, transform, nullity, control)?;
    let mut rest = transform.submatrix(nullity..n, 0..n);
    reduce_with_weights(rounded, options, &mut rest, control)?;
    *transform = shortened(rounded, &transform.submatrix(0..nullity, 0..n).stack(rest), nullity, control)?;
    Ok(())
}

/// `transform` with the later rows size-reduced by the first `nullity`, as coefficients. Each later row gets a column of
/// its own with an entry so large that LLL can only do that.
fn shortened(
    rounded: &Rounded,
    transform: &Matrix<Integer>,
    nullity: usize,
    control: &Control,
) -> Outcome<Matrix<Integer>> {
    let n = transform.nrows();
    let weights: Vec<Integer> = (0..n).map(|i| rounded.radius_of(i)).collect();
    let bits = |entries: &[Integer]| entries.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
    let large = Integer::from(n) << (bits(transform.entries()) + bits(&weights) + 16);
    let rows = Matrix::from_fn(n, 2 * n - nullity, |i, j| match weights.get(j) {
        Some(weight) => &transform[(i, j)] * weight,
        None if j - n + nullity == i => large.clone(),
        None => Integer::default(),
    });
    let found = lll(&rows, &LllOptions::default(), control)?;
    found.stopped.map_or(Ok(()), Err)?;
    // Should LLL have changed the order, the rows that have no such entry are still the relations.
    let (mut order, others): (Vec<usize>, Vec<usize>) =
        (0..n).partition(|&i| found.basis.row(i)[n..].iter().all(|x| *x == 0u8));
    if order.len() != nullity {
        return Ok(transform.clone());
    }
    order.extend(others);
    Ok(Matrix::from_fn(n, n, |i, j| (&found.basis[(order[i], j)]).div_exact(&weights[j])))
}

/// Whether the rows of `transform` after the first `nullity` give back the input, to a small part of each row.
/// They do not if what was taken for zero is a dense set of combinations.
pub fn spans(
    rounded: &Rounded,
    transform: &Matrix<Integer>,
    nullity: usize,
    control: &Control,
) -> Outcome<bool> {
    let n = transform.nrows();
    let inverse = inverse_transform(transform, control)?.expect("the transform is unimodular");
    let dropped = multiply(&transform.submatrix(0..nullity, 0..n), &rounded.middle, control)?;
    let lost = multiply(&inverse.submatrix(0..n, 0..nullity), &dropped, control)?;
    let size =
        |row: &[Integer]| Rational::from(row.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default());
    Ok((0..n).all(|i| {
        size(lost.row(i))
            <= (size(rounded.middle.row(i)) >> 6u8) + Rational::from(rounded.radius_of(i) << 2u8)
    }))
}
