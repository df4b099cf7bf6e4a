//! The Hermite normal form H of any integer matrix A.
//!
//! The solution of a random system is a vector of the dual lattice, and the vectors that it pairs to integers
//! are a lattice that holds A's. Its form is divided out, until the determinant of what is left is 1
//! (Pauderis and Storjohann 2013). Many invariant factors at once go by elimination modulo one of them.
//! Randomness only affects the time. See "Normal forms" in docs/proofs.md.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::logic::traits::SignificantBits;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Natural};

use super::echelon::{Profile, others, select_columns, with_profile};
use super::howell::hermite_modulo;
use super::rational::{self, Fractions, determinant, log2_minors};
use super::system::reduce_generators;
use super::triangle::Triangle;
use crate::error::LatticeError;
use crate::lll::shorten_transform;

/// What a normal form should come with.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NormalFormOptions {
    /// Whether to return the unimodular matrices that lead to it.
    pub transform: bool,
}

impl NormalFormOptions {
    /// Sets [`transform`](Self::transform).
    #[must_use]
    pub fn with_transform(mut self, transform: bool) -> Self {
        self.transform = transform;
        self
    }
}

/// The result of [`hnf`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hermite {
    /// In row echelon form with no zero rows. Pivots are positive, and the entries above one lie from 0 to below it.
    pub basis: Matrix<Integer>,
    /// If asked for, a square unimodular U for which U·input is `basis` followed by zero rows. The rows that give
    /// zero are a reduced basis of the kernel, and the others are reduced modulo them.
    pub transform: Option<Matrix<Integer>>,
}

/// The Hermite normal form of the lattice that `rows` generate, proved. They may have any shape and rank.
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::linear::{NormalFormOptions, hnf};
/// let rows = Matrix::<Integer>::from_rows([[1, 2, 3], [4, 5, 6], [7, 8, 9]])?;
/// let form = hnf(&rows, &NormalFormOptions::default(), &Control::new())?;
/// assert_eq!(form.basis, Matrix::from_rows([[1, 2, 3], [0, 3, 6]])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn hnf(
    rows: &Matrix<Integer>,
    options: &NormalFormOptions,
    control: &Control,
) -> Result<Hermite, LatticeError> {
    let Factors { coordinates, basis } = factors(rows, control)?;
    if !options.transform {
        return Ok(Hermite { basis, transform: None });
    }
    let transform = transform_to_identity(coordinates, control)?;
    let zeros = Matrix::zeros(rows.nrows() - basis.nrows(), rows.ncols());
    assert!(
        multiply(&transform, rows, control)? == basis.clone().stack(zeros),
        "the transform misses the form"
    );
    Ok(Hermite { basis, transform: Some(transform) })
}

/// A matrix as `coordinates` times its Hermite form. The rows of `coordinates` generate all integer vectors.
pub(super) struct Factors {
    pub coordinates: Matrix<Integer>,
    pub basis: Matrix<Integer>,
}

pub(super) fn factors(rows: &Matrix<Integer>, control: &Control) -> Result<Factors, LatticeError> {
    with_profile(rows, control, |profile| factors_by(rows, profile, control))
}

/// It is `None` if the profile is not the true one.
fn factors_by(
    rows: &Matrix<Integer>,
    profile: &Profile,
    control: &Control,
) -> Result<Option<Factors>, LatticeError> {
    let (rank, narrow) = (profile.rows.len(), select_columns(rows, &profile.columns));
    let (mut form, mut coordinates) = of_square(&narrow.select_rows(&profile.rows), control)?;
    if rank < rows.nrows() {
        for i in others(&profile.rows, rows.nrows()) {
            control.report("adding generators", i as f64 / rows.nrows() as f64);
            form = form.with_vector(narrow.row(i).to_vec(), control)?;
        }
        coordinates = coordinates_in(&form, &narrow, control)?;
    }
    let free = others(&profile.columns, rows.ncols());
    if free.is_empty() {
        return Ok(Some(Factors { coordinates, basis: form.rows }));
    }
    let (given, square) = (select_columns(rows, &free), coordinates.select_rows(&profile.rows).transpose());
    let solution = rational::solve(&square, &given.select_rows(&profile.rows).transpose(), control)?;
    let Some(rest) = solution.into_integers().map(|columns| columns.transpose()) else { return Ok(None) };
    let basis = Matrix::from_fn(rank, rows.ncols(), |i, j| match profile.columns.binary_search(&j) {
        Ok(k) => std::mem::take(&mut form.rows[(i, k)]),
        Err(before) => rest[(i, j - before)].clone(),
    });
    let is_echelon = basis.rows().zip(&profile.columns).all(|(row, &j)| row[..j].iter().all(|x| *x == 0));
    let is_right = is_echelon && multiply(&coordinates, &rest, control)? == given;
    Ok(is_right.then_some(Factors { coordinates, basis }))
}

fn coordinates_in(
    form: &Triangle,
    rows: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, LatticeError> {
    Ok(form.coordinates(rows, control)?.expect("the lattice of the form holds the rows"))
}

/// The form of a non-singular matrix, and the unimodular coordinates of its rows in that.
fn of_square(
    matrix: &Matrix<Integer>,
    control: &Control,
) -> Result<(Triangle, Matrix<Integer>), LatticeError> {
    let n = matrix.nrows();
    if matrix.rows().enumerate().all(|(i, row)| row[..i].iter().all(|x| *x == 0)) {
        let entry = |i, j| if matrix[(i, i)] < 0 { -&matrix[(i, j)] } else { matrix[(i, j)].clone() };
        let form = Triangle::new(Matrix::from_fn(n, n, entry), control)?;
        let coordinates = coordinates_in(&form, matrix, control)?;
        return Ok((form, coordinates));
    }
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut form = projection(matrix, &mut random, control)?;
    let mut coordinates = coordinates_in(&form, matrix, control)?;
    // The index of the matrix's lattice in that of the form, and the last factor by which it fell.
    let mut order = form.determinant();
    let bits = log2_minors(matrix) - (order.significant_bits() - 1) as f64;
    let mut index = determinant(&coordinates, bits, control)?;
    let (mut is_fresh, mut is_level) = (true, false);
    while index != 1u8 {
        let modulus = if index.significant_bits() <= 64 { index.clone() } else { (&index).gcd(&order) };
        // Invariant factors that fall are soon short. Those that stay level would each cost a system.
        let is_worthwhile = modulus.significant_bits() <= 64
            || is_level && index.significant_bits() > 3 * modulus.significant_bits();
        let step = if modulus == index && is_worthwhile || is_fresh && is_worthwhile && modulus != 1u8 {
            is_fresh = false;
            hermite_modulo(&coordinates, &modulus, 0, control)?
        } else {
            let step = projection(&coordinates, &mut random, control)?;
            let before = std::mem::replace(&mut order, step.determinant());
            (is_fresh, is_level) = (true, 8 * order.significant_bits() > 7 * before.significant_bits());
            step
        };
        let gain: Natural = step.determinant();
        assert!(&index % &gain == 0u8, "the index of a larger lattice divides that of the matrix");
        index = index.div_exact(gain);
        form = form.refined(step, control)?;
        coordinates = coordinates_in(&form, matrix, control)?;
    }
    Ok((form, coordinates))
}

/// A lattice that holds that of `matrix`, and whose index is likely to be its largest invariant factor.
fn projection(
    matrix: &Matrix<Integer>,
    random: &mut ChaCha8Rng,
    control: &Control,
) -> Result<Triangle, LatticeError> {
    let side = Matrix::from_fn(1, matrix.nrows(), |_, _| Integer::from(random.random::<i16>()));
    let Fractions { numerators, denominator } = rational::solve(&matrix.transpose(), &side, control)?;
    Ok(Triangle::annihilator(numerators.row(0), &denominator, control)?)
}

/// A small unimodular U that takes generators of all integer vectors to the identity followed by zero rows.
fn transform_to_identity(
    generators: Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, LatticeError> {
    let (rank, nullity) = (generators.ncols(), generators.nrows() - generators.ncols());
    let over = |basis: &Matrix<Integer>| -> Result<_, LatticeError> {
        let inverse = rational::solve(basis, &Matrix::identity(rank), control)?;
        Ok(inverse.into_integers().expect("the basis is unimodular"))
    };
    if nullity == 0 {
        return over(&generators);
    }
    let (basis, mut transform) = reduce_generators(generators, control)?;
    let rest = multiply(&over(&basis)?, &transform.split_off(nullity), control)?;
    transform = transform.stack(rest);
    shorten_transform(&mut transform, nullity, control)?;
    Ok(transform.split_off(nullity).stack(transform))
}
