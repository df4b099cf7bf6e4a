//! Whether two Gram matrices are of one lattice, that is, whether they are isometric.
//!
//! The cheap tests come first: whether reduction turns one into the other, and then the ranks, the
//! determinants and the sizes of the successive minima. They take polynomial time. What they leave open
//! goes to a search, whose cost is exponential in the rank. Every isometry is checked exactly.

mod backtrack;
mod budget;
mod group;
mod maps;
mod short;

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use budget::Budget;
pub use maps::{Automorphisms, automorphisms, isometric};

use crate::basis::{Entry, Vectors, require_symmetric, restricted};
use crate::certificate::{LllParameters, measure};
use crate::error::LatticeError;
use crate::linear::determinant::gram_determinant;
use crate::lll::{Difference, GramReduction, LllOptions, reduce_gram};
use crate::search::{BkzOptions, bkz_gram};

/// The map that takes each row of `left` to the same row of `right`.
///
/// The rows of each generate their lattice, and are given by their coefficients in its Gram matrix G. The
/// product rows·G·rowsᵀ is the same for both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Isometry {
    /// Generators of the first lattice.
    pub left: Matrix<Integer>,
    /// Their images in the second.
    pub right: Matrix<Integer>,
}

/// Proves that two positive semidefinite Gram matrices are of one lattice (`None`), or how they differ.
///
/// A Gram matrix fixes its lattice only up to a rotation, so this asks whether the two are isometric. That is
/// quick at any rank if one is what [`lll_gram`](crate::lll_gram) makes of the other by default, or if their
/// ranks or determinants differ. Otherwise it takes a search, which ends with [`LatticeError::TooCostly`]
/// beyond 10¹⁰ nodes or 2²³ stored coefficients.
pub fn lattice_difference_gram<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    control: &Control,
) -> Result<Option<Difference>, LatticeError> {
    Ok(isometry(left, right, &LllParameters::default(), control)?.err())
}

/// [`lattice_difference_gram`] with the map. It is also quick if one matrix is what a reduction with these
/// `parameters` makes of the other.
pub fn isometry<T: Entry>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Result<Isometry, Difference>, LatticeError> {
    let [left, right] = scaled_alike(left, right)?;
    of_integers(&left, &right, parameters, control)
}

/// Two symmetric matrices, times the least number that makes both integral.
fn scaled_alike<T: Entry>(left: &Matrix<T>, right: &Matrix<T>) -> Result<[Matrix<Integer>; 2], LatticeError> {
    require_symmetric(left)?;
    require_symmetric(right)?;
    let both = [left.entries(), right.entries()].concat();
    let mut entries = T::clear_denominators(&Matrix::from_entries(1, both.len(), both)).0.entries().to_vec();
    let right = Matrix::from_entries(right.nrows(), right.ncols(), entries.split_off(left.entries().len()));
    Ok([Matrix::from_entries(left.nrows(), left.ncols(), entries), right])
}

fn of_integers(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    parameters: &LllParameters,
    control: &Control,
) -> Result<Result<Isometry, Difference>, LatticeError> {
    let found = find([Side::new(left), Side::new(right)], parameters, Budget::new(control))?;
    if let Ok(map) = &found {
        let is_isometry = congruence(&map.left, left, control)? == congruence(&map.right, right, control)?;
        assert!(is_isometry, "the map that was found does not keep the inner products");
    }
    Ok(found)
}

fn find(
    mut sides: [Side<'_>; 2],
    parameters: &LllParameters,
    budget: Budget<'_>,
) -> Result<Result<Isometry, Difference>, LatticeError> {
    let (usual, control) = (LllParameters::default(), budget.control);
    for parameters in [parameters].into_iter().chain((*parameters != usual).then_some(&usual)) {
        // A reduction also proves its form semidefinite, and so any form that matches it.
        for side in [1, 0] {
            sides[side].reduce(parameters, control)?;
            if let Some(map) = matching(&sides) {
                return Ok(Ok(map));
            }
        }
    }
    if let Some(difference) = plain_difference(&sides[0].best().gram, &sides[1].best().gram, control)? {
        return Ok(Err(difference));
    }
    sides.iter_mut().try_for_each(|side| side.improve(control))?;
    if let Some(map) = matching(&sides) {
        return Ok(Ok(map));
    }
    let [left, right] = sides.each_ref().map(Side::best);
    // The determinants are equal, so images with the right inner products are a basis.
    Ok(match backtrack::images(&left.gram, &right.gram, budget)? {
        Some(images) => {
            Ok(Isometry { left: left.rows.clone(), right: multiply(&images, &right.rows, control)? })
        }
        None => Err(Difference::NotIsometric),
    })
}

/// A lattice, with ever shorter sets of generators. All but the first are bases.
struct Side<'a> {
    given: &'a Matrix<Integer>,
    sets: Vec<Generators>,
}

struct Generators {
    /// Their coefficients in the given vectors.
    rows: Matrix<Integer>,
    gram: Matrix<Integer>,
}

impl<'a> Side<'a> {
    fn new(given: &'a Matrix<Integer>) -> Self {
        let nonzero = Vectors::Gram(given).nonzero();
        let rows = Matrix::from_fn(nonzero.len(), given.nrows(), |i, j| Integer::from(nonzero[i] == j));
        Self { given, sets: vec![Generators { rows, gram: restricted(given, &nonzero) }] }
    }

    fn best(&self) -> &Generators {
        self.sets.last().expect("the given set is there")
    }

    fn reduce(&mut self, parameters: &LllParameters, control: &Control) -> Result<(), LatticeError> {
        let options = LllOptions::default().with_parameters(parameters.clone()).with_transform(true);
        self.sets.push(basis_of(reduce_gram(self.given.clone(), &options, control)?)?);
        Ok(())
    }

    /// A shorter first vector leaves the search far fewer images to try.
    fn improve(&mut self, control: &Control) -> Result<(), LatticeError> {
        let options = BkzOptions::default().with_lll(LllOptions::default().with_transform(true));
        let Generators { rows, gram } = basis_of(bkz_gram(&self.best().gram, &options, control)?.reduction)?;
        self.sets.push(Generators { rows: multiply(&rows, &self.best().rows, control)?, gram });
        Ok(())
    }
}

fn basis_of(reduction: GramReduction<Integer>) -> Result<Generators, Stop> {
    reduction.stopped.map_or(Ok(()), Err)?;
    let n = reduction.gram.nrows();
    let nullity = n - reduction.rank.unwrap_or(0);
    Ok(Generators {
        rows: reduction.transform.expect("it was asked for").split_off(nullity),
        gram: reduction.gram.submatrix(nullity..n, nullity..n),
    })
}

/// The map between two sets of generators that have one Gram matrix, if there are such.
fn matching([left, right]: &[Side<'_>; 2]) -> Option<Isometry> {
    left.sets.iter().find_map(|left| {
        let right = right.sets.iter().find(|right| right.gram == left.gram)?;
        Some(Isometry { left: left.rows.clone(), right: right.rows.clone() })
    })
}

/// A difference between two reduced forms that shows without a search.
fn plain_difference(
    left: &Matrix<Integer>,
    right: &Matrix<Integer>,
    control: &Control,
) -> Result<Option<Difference>, Stop> {
    if left.nrows() != right.nrows() {
        return Ok(Some(Difference::Rank { left: left.nrows(), right: right.nrows() }));
    }
    let [left, right] = [Sizes::of(left, control)?, Sizes::of(right, control)?];
    if left.log2_determinant[0] > right.log2_determinant[1]
        || right.log2_determinant[0] > left.log2_determinant[1]
        || left.determinant(control)? != right.determinant(control)?
    {
        return Ok(Some(Difference::Determinant));
    }
    let is_apart = left.has_a_minimum_above(&right) || right.has_a_minimum_above(&left);
    Ok(is_apart.then_some(Difference::NotIsometric))
}

/// Proved bounds for a positive definite form.
struct Sizes<'a> {
    gram: &'a Matrix<Integer>,
    /// Below each log₂|b*ᵢ|².
    floors: Vec<f64>,
    /// Below and above.
    log2_determinant: [f64; 2],
}

impl<'a> Sizes<'a> {
    fn of(gram: &'a Matrix<Integer>, control: &Control) -> Result<Self, Stop> {
        let measured =
            measure::of_vectors(Vectors::Gram(gram), control)?.expect("a reduced form is definite");
        // Twice the promised error, and far more than the roundings of these logarithms and their sums.
        // See "Measured data" in docs/proofs.md.
        let bounds = |sign: f64| {
            let bound =
                move |height: &f64| 2.0 * height + sign * (4.0 * measured.error + height.abs() * 1e-9);
            measured.profile.iter().map(bound)
        };
        Ok(Self {
            gram,
            floors: bounds(-1.0).collect(),
            log2_determinant: [-1.0, 1.0].map(|sign| bounds(sign).sum()),
        })
    }

    fn determinant(&self, control: &Control) -> Result<Option<Natural>, Stop> {
        gram_determinant(Vectors::Gram(self.gram), self.log2_determinant[1], true, control)
    }

    /// The k-th minimum is at least the least |b*ⱼ| for j ≥ k, and at most the greatest |bⱼ| for j ≤ k.
    fn has_a_minimum_above(&self, other: &Self) -> bool {
        let mut longest = 0;
        (0..self.floors.len()).any(|k| {
            longest = other.gram[(k, k)].significant_bits().max(longest);
            self.floors[k..].iter().all(|floor| *floor > longest as f64)
        })
    }
}
