//! LLL in integers alone, on a Gram matrix: the last rung of precision.
//!
//! Each swap lowers the positive integer ∏dₖ, so it terminates, after O(n²·log B) swaps for rank n
//! and lengths up to B. It costs little on a basis that is nearly reduced. Follows de Weger (1987).

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::product::congruence;
use reducta_arith::{Control, Integer, Matrix, Stop};

use crate::basis::subtract_row;
use crate::certificate::LllParameters;
use crate::error::LatticeError;
use crate::gso::IntegralGso;

/// Returns U such that U·gram·Uᵀ is zero rows followed by a reduced basis, and their number.
pub(super) fn reduce(
    gram: &Matrix<Integer>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<(Matrix<Integer>, usize), LatticeError> {
    let mut gso = IntegralGso::from_gram(gram, control)?;
    if !gso.is_definite() {
        return reduce_semidefinite(gram, parameters, control);
    }
    let mut transform = Matrix::identity(gram.nrows());
    reduce_definite(&mut gso, &mut transform, parameters, control)?;
    Ok((transform, 0))
}

/// Reduces the definite vectors of `gso`, repeating each step on the rows of `companion`.
pub(crate) fn reduce_definite(
    gso: &mut IntegralGso,
    companion: &mut Matrix<Integer>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<(), Stop> {
    let size_reduce = |gso: &mut IntegralGso, companion: &mut Matrix<Integer>, i: usize, j: usize| {
        if gso.is_size_reduced(i, j, parameters.eta()) {
            return Ok(());
        }
        let multiple = gso.rounded_mu(i, j);
        gso.subtract(i, j, &multiple);
        subtract_row(companion, i, j, &multiple);
        control.check()
    };
    let mut k = 1;
    while k < gso.len() {
        control.check()?;
        size_reduce(gso, companion, k, k - 1)?;
        if gso.meets_lovasz(k, parameters.delta()) {
            (0..k - 1).rev().try_for_each(|j| size_reduce(gso, companion, k, j))?;
            k += 1;
        } else {
            gso.swap(k);
            companion.swap_rows(k - 1, k);
            k = (k - 1).max(1);
        }
    }
    Ok(())
}

/// [`reduce`] for a form that is not definite.
///
/// It reduces the definite form 2ᵏ·gram + I. Once 2ᵏ is large, that sets the kernel apart from every
/// other vector, or shows that the form takes a negative value.
fn reduce_semidefinite(
    gram: &Matrix<Integer>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<(Matrix<Integer>, usize), LatticeError> {
    let n = gram.nrows();
    let mut weight = gram.entries().iter().map(SignificantBits::significant_bits).max().unwrap_or(0) + 16;
    loop {
        let weighted = Matrix::from_fn(n, n, |i, j| (&gram[(i, j)] << weight) + Integer::from(i == j));
        let mut gso = IntegralGso::from_gram(&weighted, control)?;
        if !gso.is_definite() {
            return Err(LatticeError::Indefinite { row: gso.len() - 1 });
        }
        let mut transform = Matrix::identity(n);
        reduce_definite(&mut gso, &mut transform, parameters, control)?;

        let reduced = congruence(&transform, gram, control)?;
        let nullity = reduced.rows().take_while(|row| row.iter().all(|x| *x == 0)).count();
        let mut gso = IntegralGso::from_gram(&reduced.submatrix(nullity..n, nullity..n), control)?;
        if gso.is_definite() {
            let mut rest = transform.submatrix(nullity..n, 0..n);
            reduce_definite(&mut gso, &mut rest, parameters, control)?;
            return Ok((transform.submatrix(0..nullity, 0..n).stack(rest), nullity));
        }
        weight *= 2;
    }
}
