//! Successive minima: each is the shortest vector outside the span of those before it.
//!
//! The first k rows are kept a basis of the lattice points in the span of the first k minima, so the
//! next is the shortest vector with a non-zero coefficient after them. The cost is that of n searches.

use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix};

use super::combine::Rows;
use super::options::SearchOptions;
use super::problem::{Among, Point};
use super::strategy::minimum;
use crate::basis::completion;
use crate::certificate::model::{Accuracy, Model};
use crate::error::LatticeError;
use crate::lll::{LllOptions, lll};
use crate::search::blocks::pieces::{place, stand_in};

/// Independent points of a reduced form that attain its minima, by rising value.
pub(crate) fn minima(
    posed: &Matrix<Integer>,
    options: &SearchOptions,
    control: &Control,
) -> Result<Vec<Point>, LatticeError> {
    let n = posed.nrows();
    let (mut total, mut points) = (Matrix::identity(n), Vec::with_capacity(n));
    for k in 0..n {
        let found = minimum(congruence(&total, posed, control)?, Among::Outside(k), options, control)?;
        found.stopped.map_or(Ok(()), Err)?;
        let Point { x, value } = found.point;
        let mut step = Matrix::identity(n);
        place(&mut step, k, &completion(&x[k..]));
        points.push(Point { x: Rows::new(total.clone()).combine(&x), value });
        total = multiply(&step, &total, control)?;
        let step = reduce_apart(&congruence(&total, posed, control)?, k + 1, control)?;
        total = multiply(&step, &total, control)?;
    }
    Ok(points)
}

/// A transform that reduces the first `count` rows, and the projections of the others, and keeps the
/// span of the first.
fn reduce_apart(
    gram: &Matrix<Integer>,
    count: usize,
    control: &Control,
) -> Result<Matrix<Integer>, LatticeError> {
    let (n, model) = (gram.nrows(), Model::new(gram, Accuracy::Absolute, control)?);
    let mut step = Matrix::identity(n);
    for i in count..n {
        let multiples = model.nearest_plane(&mut model.factor.row(i).to_vec(), 0..count, control)?;
        step.row_mut(i)[..count].clone_from_slice(&multiples);
    }
    let mut blocks = Matrix::identity(n);
    for part in [0..count, count..n].into_iter().filter(|part| part.len() > 1) {
        let options = LllOptions::default().with_transform(true);
        let reduction = lll(&stand_in(&model, part.clone()), &options, control)?;
        place(&mut blocks, part.start, &reduction.transform.expect("it was asked for"));
    }
    Ok(multiply(&blocks, &step, control)?)
}
