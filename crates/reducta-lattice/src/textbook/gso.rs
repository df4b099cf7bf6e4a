//! Gram–Schmidt orthogonalisation in exact fractions, and size reduction.
//!
//! The work is done on the integers dₖ, dⱼ·μᵢⱼ and dᵢ₋₁·b*ᵢ, so every division is exact and a gcd is
//! taken only to present a result. For n vectors with m coordinates it costs O(n²·m) operations on
//! numbers as long as dₙ. Follows Erlingsson, Kaltofen and Musser (1996).

use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::basic::traits::One;
use reducta_arith::{Control, Integer, Matrix, Rational, Stop};

use super::as_gram;
use super::state::{Scaled, State, Step, Traced, steps_only};
use crate::basis::{Entry, Vectors};
use crate::error::LatticeError;
use crate::gso::IntegralGso;
use crate::lll::{GramReduction, Reduction};

/// The result of [`gram_schmidt`] or [`gram_schmidt_gram`]. The basis equals `mu`·`vectors`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GramSchmidt {
    /// The μᵢⱼ = ⟨bᵢ, b*ⱼ⟩/|b*ⱼ|², as a lower triangular matrix with ones on the diagonal.
    pub mu: Matrix<Rational>,
    /// The orthogonal vectors b*ᵢ, as rows.
    pub vectors: Matrix<Rational>,
    /// The |b*ᵢ|².
    pub squared_norms: Vec<Rational>,
    /// The Gram determinants of the first vector, of the first two, and so on.
    pub gram_determinants: Vec<Rational>,
}

/// Orthogonalises independent rows.
pub fn gram_schmidt<T: Entry>(basis: &Matrix<T>, control: &Control) -> Result<GramSchmidt, LatticeError> {
    orthogonalise(State::new(basis, false, false)?.scaled, control)
}

/// [`gram_schmidt`] for a positive definite Gram matrix.
///
/// The orthogonal `vectors` are given by their coordinates in the basis, so they are the inverse of `mu`.
pub fn gram_schmidt_gram<T: Entry>(gram: &Matrix<T>, control: &Control) -> Result<GramSchmidt, LatticeError> {
    orthogonalise(State::new(gram, true, false)?.scaled, control)
}

fn orthogonalise(mut state: Scaled, control: &Control) -> Result<GramSchmidt, LatticeError> {
    state.orthogonalise(control)?;
    let (gso, n) = (&state.gso, state.integers.nrows());
    let (numerators, scale) = match state.vectors() {
        Vectors::Rows(rows) => (scaled_vectors(rows, gso, control)?, Integer::from(&state.denominator)),
        Vectors::Gram(_) => (scaled_vectors(&Matrix::identity(n), gso, control)?, Integer::ONE),
    };
    let denominators: Vec<Integer> = (0..n).map(|i| gso.determinant(i) * &scale).collect();

    let (mut squared_norms, mut gram_determinants) = (Vec::new(), Vec::new());
    let mut determinant = Rational::ONE;
    for i in 0..n {
        control.check()?;
        squared_norms.push(gso.squared_norm(i) / state.squared_scale());
        determinant *= &squared_norms[i];
        gram_determinants.push(determinant.clone());
    }
    Ok(GramSchmidt {
        mu: fractions(n, n, control, |i, j| if j < i { gso.mu(i, j) } else { Rational::from(i == j) })?,
        vectors: fractions(n, state.integers.ncols(), control, |i, j| {
            Rational::from_integers_ref(&numerators[i][j], &denominators[i])
        })?,
        squared_norms,
        gram_determinants,
    })
}

/// Makes every |μᵢⱼ| at most 1/2 and swaps nothing, so the b*ᵢ stay as they are.
///
/// Each vector in turn is reduced by the earlier ones, from the nearest to the first. The result
/// always has its transform.
pub fn size_reduce<T: Entry>(
    basis: &Matrix<T>,
    control: &Control,
    on_step: impl FnMut(&Step, &State<T>),
) -> Result<Reduction<T>, LatticeError> {
    let mut state = State::new(basis, false, true)?;
    let end = reduce_each_pair(&mut (&mut state, steps_only(on_step)), control);
    state.finish(end)
}

/// Takes the same steps as [`size_reduce`], on a lattice given by a positive definite Gram matrix.
pub fn size_reduce_gram<T: Entry>(
    gram: &Matrix<T>,
    control: &Control,
    on_step: impl FnMut(&Step, &State<T>),
) -> Result<GramReduction<T>, LatticeError> {
    let mut state = State::new(gram, true, true)?;
    let end = reduce_each_pair(&mut (&mut state, steps_only(on_step)), control);
    state.finish(end).map(as_gram)
}

fn reduce_each_pair(state: &mut dyn Traced, control: &Control) -> Result<(), LatticeError> {
    state.scaled().orthogonalise(control)?;
    let mut pairs = (1..state.scaled().gso.len()).flat_map(|k| (0..k).rev().map(move |l| (k, l)));
    Ok(pairs.try_for_each(|(k, l)| state.reduce(k, l, control))?)
}

/// Each b*ᵢ times the Gram determinant of the vectors before it.
fn scaled_vectors(
    rows: &Matrix<Integer>,
    gso: &IntegralGso,
    control: &Control,
) -> Result<Vec<Vec<Integer>>, Stop> {
    let mut scaled: Vec<Vec<Integer>> = Vec::new();
    for (i, row) in rows.rows().enumerate() {
        let mut vector = row.to_vec();
        for (j, earlier) in scaled.iter().enumerate() {
            for (x, y) in vector.iter_mut().zip(earlier) {
                control.check()?;
                *x = (&*x * gso.determinant(j + 1) - gso.lambda(i, j) * y).div_exact(gso.determinant(j));
            }
        }
        scaled.push(vector);
    }
    Ok(scaled)
}

/// Each entry costs a gcd, which is slow enough to be worth a look at the control.
fn fractions(
    nrows: usize,
    ncols: usize,
    control: &Control,
    entry: impl Fn(usize, usize) -> Rational,
) -> Result<Matrix<Rational>, Stop> {
    let entries: Result<_, Stop> =
        (0..nrows * ncols).map(|at| control.check().map(|()| entry(at / ncols, at % ncols))).collect();
    Ok(Matrix::from_entries(nrows, ncols, entries?))
}
