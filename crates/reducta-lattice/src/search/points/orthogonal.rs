//! The least point of a form, with each set of rows that is orthogonal to the rest searched by itself.

use malachite::base::num::basic::traits::Zero;
use reducta_arith::{Control, Integer, Matrix};

use super::options::SearchOptions;
use super::problem::{Among, Point};
use super::small;
use super::strategy::{Minimum, minimum};
use crate::basis::restricted;
use crate::error::LatticeError;

/// The least non-zero point of a reduced form.
pub(crate) fn shortest(
    gram: &Matrix<Integer>,
    options: &SearchOptions,
    control: &Control,
) -> Result<Minimum, LatticeError> {
    let n = gram.nrows();
    let row = (0..n).min_by_key(|&i| &gram[(i, i)]).ok_or(LatticeError::RankZero)?;
    if let Some(point) = small::shortest(gram) {
        return Ok(Minimum { point, stopped: None });
    }
    let x = (0..n).map(|i| Integer::from(i == row)).collect();
    let mut best = Minimum { point: Point { x, value: gram[(row, row)].clone() }, stopped: None };
    for part in components(gram).into_iter().filter(|part| part.len() > 1) {
        let found = match minimum(restricted(gram, &part), Among::Outside(0), options, control) {
            Err(LatticeError::Stopped(stop)) => return Ok(Minimum { stopped: Some(stop), ..best }),
            other => other?,
        };
        if found.point.value < best.point.value {
            best.point = Point { x: vec![Integer::ZERO; n], value: found.point.value };
            part.into_iter().zip(found.point.x).for_each(|(i, coefficient)| best.point.x[i] = coefficient);
        }
        best.stopped = best.stopped.or(found.stopped);
    }
    Ok(best)
}

/// The rows, in classes that are orthogonal to each other. Each can be searched by itself, where one
/// tree would multiply their ties.
pub(crate) fn components(gram: &Matrix<Integer>) -> Vec<Vec<usize>> {
    let (mut left, mut parts): (Vec<usize>, _) = ((0..gram.nrows()).rev().collect(), Vec::new());
    while let Some(first) = left.pop() {
        let (mut part, mut done) = (vec![first], 0);
        while let Some(&i) = part.get(done) {
            part.extend(left.extract_if(.., |j| gram[(i, *j)] != 0));
            done += 1;
        }
        part.sort_unstable();
        parts.push(part);
    }
    parts
}
