//! Hermite–Korkine–Zolotarev reduction, proved: each b*ₖ is a shortest vector of the lattice projected
//! away from the vectors before it.
//!
//! The projected lattices are exact: their Gram matrices, scaled to integers, are the stages of Bareiss's
//! elimination. The cost is that of n proved searches, of which the first few take nearly all.

use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::basic::traits::One;
use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Rational};

use super::points::{SearchOptions, shortest};
use crate::basis::completion;
use crate::certificate::LllParameters;
use crate::error::LatticeError;
use crate::gso::IntegralGso;
use crate::lll::exact::reduce_definite;
use crate::lll::{LllOptions, lll_gram};

/// Changes `total` so that total·`gram`·totalᵀ is HKZ-reduced. It stays unimodular after an error.
pub(super) fn reduce(
    gram: &Matrix<Integer>,
    total: &mut Matrix<Integer>,
    options: &SearchOptions,
    control: &Control,
) -> Result<(), LatticeError> {
    let n = gram.nrows();
    let (mut projected, mut last_pivot) = (congruence(total, gram, control)?, Integer::ONE);
    let mut is_reduced = false;
    for k in 0..n.saturating_sub(1) {
        let mut apply = |step: &Matrix<Integer>| -> Result<(), LatticeError> {
            let rest = multiply(step, &total.submatrix(k..n, 0..n), control)?;
            *total = total.submatrix(0..k, 0..n).stack(rest);
            Ok(())
        };
        if !is_reduced {
            let reduction = lll_gram(&projected, &LllOptions::default().with_transform(true), control)?;
            reduction.stopped.map_or(Ok(()), Err)?;
            apply(&reduction.transform.expect("it was asked for"))?;
            projected = reduction.gram;
        }
        let found = shortest(&projected, options, control)?;
        found.stopped.map_or(Ok(()), Err)?;
        is_reduced = found.point.value == projected[(0, 0)];
        if !is_reduced {
            let step = completion(&found.point.x);
            apply(&step)?;
            projected = congruence(&step, &projected, control)?;
        }
        let mut entries = Vec::new();
        for row in projected.rows().skip(1) {
            control.check()?;
            let (pivot, first) = (&projected[(0, 0)], projected.row(0));
            entries
                .extend((1..n - k).map(|j| (pivot * &row[j] - &row[0] * &first[j]).div_exact(&last_pivot)));
        }
        last_pivot = projected[(0, 0)].clone();
        projected = Matrix::from_entries(n - k - 1, n - k - 1, entries);
    }
    // Lovász's condition holds for every δ, so this only size-reduces.
    let exact = LllParameters::new(Rational::from_unsigneds(3u8, 4), Rational::from_unsigneds(1u8, 2))?;
    let mut gso = IntegralGso::from_gram(&congruence(total, gram, control)?, control)?;
    Ok(reduce_definite(&mut gso, total, &exact, control)?)
}
