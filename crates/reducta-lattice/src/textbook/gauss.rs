//! Gauss's reduction of a lattice of rank 2, plain, centred or weak.
//!
//! Each round shortens v₂ by the nearest multiple of v₁, and the two change places while that makes v₁
//! shorter. Lengths up to B take O(log B) rounds; the three inner products are updated and not
//! recomputed, so all rounds cost O(m·log² B) bit operations in dimension m. Follows Vallée (1991).

use std::mem::swap;

use malachite::base::num::arithmetic::traits::{FloorLogBase, NegAssign, Square};
use malachite::base::num::basic::traits::One;
use reducta_arith::{Control, Integer, Matrix, Natural, Rational};

use super::{Outcome, as_gram, round};
use crate::basis::{Entry, Vectors, require_symmetric, subtract_row};
use crate::error::LatticeError;
use crate::lll::{GramReduction, Reduction};

/// Which form of Gauss's algorithm to run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaussVariant {
    /// Subtracts round(μ)·v₁ from v₂, and stops once |v₁| ≤ |v₂|.
    #[default]
    Plain,
    /// Also negates the new v₂ if μ < round(μ), so that the angle between the two is never obtuse.
    Centred,
    /// The centred variant that stops once |v₁| ≤ t·|v₂|, for this t ≥ 1. If t ≤ √3, it saves at most
    /// one round.
    Weak(Rational),
}

impl GaussVariant {
    /// The usual t of the weak variant: 1.732, just below √3.
    pub const DEFAULT_T: Rational = Rational::const_from_unsigneds(433, 250);
}

/// One round of [`gauss`]: a subtraction, perhaps a change of sign, and then perhaps a swap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GaussRound<T> {
    /// The multiple of v₁ taken from v₂.
    pub multiplier: Integer,
    /// Whether v₂ was then negated.
    pub negated: bool,
    /// The rows v₁ and v₂ at that point, before any swap. For a Gram matrix, these are their coordinates in
    /// the given basis.
    pub basis: Matrix<T>,
    /// Whether the two were then swapped, as they are in every round but the last.
    pub swapped: bool,
    /// Whether the round began with a swap. Only the first does, if the input's second row is shorter.
    pub swapped_first: bool,
    products: [Integer; 3],
    /// The factor by which the `products` are too large.
    scale: Natural,
}

impl<T> GaussRound<T> {
    /// ⟨v₁, v₂⟩/|v₁|² before the subtraction.
    pub fn mu(&self) -> Rational {
        Rational::from_integers_ref(&self.products[1], &self.products[0])
    }

    /// The squared lengths of the rows of [`basis`](Self::basis).
    pub fn squared_lengths(&self) -> [Rational; 2] {
        let scale = Integer::from(&self.scale);
        [0, 2].map(|i| Rational::from_integers_ref(&self.products[i], &scale))
    }
}

impl GaussRound<Integer> {
    /// The same round, with its basis divided by `denominator`.
    fn over<T: Entry>(self, denominator: &Natural) -> GaussRound<T> {
        let Self { multiplier, negated, basis, swapped, swapped_first, products, scale } = self;
        let basis = T::restore_denominator(basis, denominator);
        GaussRound { multiplier, negated, basis, swapped, swapped_first, products, scale }
    }
}

/// Reduces two independent rows of any length, and calls `on_round` after each round.
///
/// Unless the variant is weak, the rows returned attain the two minima of the lattice, in order. The
/// result always has its transform. Every swap but the last divides |v₁|² by more than 3, so once the
/// shorter row is first and denominators are cleared, the swaps number at most log₃|v₁|² + 1.
pub fn gauss<T: Entry>(
    basis: &Matrix<T>,
    variant: &GaussVariant,
    control: &Control,
    mut on_round: impl FnMut(&GaussRound<T>),
) -> Result<Outcome<Reduction<T>>, LatticeError> {
    let (rows, denominator) = T::clear_denominators(basis);
    let on_round = &mut |round: GaussRound<Integer>| on_round(&round.over(&denominator));
    let outcome = run(Vectors::Rows(&rows), &denominator, variant, control, on_round)?;
    Ok(outcome.map(|reduction| reduction.over(&denominator)))
}

/// Makes the same rounds as [`gauss`], on a lattice given by a positive definite Gram matrix.
pub fn gauss_gram<T: Entry>(
    gram: &Matrix<T>,
    variant: &GaussVariant,
    control: &Control,
    mut on_round: impl FnMut(&GaussRound<T>),
) -> Result<Outcome<GramReduction<T>>, LatticeError> {
    require_symmetric(gram)?;
    let (gram, denominator) = T::clear_denominators(gram);
    let on_round = &mut |round: GaussRound<Integer>| on_round(&round.over(&Natural::ONE));
    let outcome = run(Vectors::Gram(&gram), &denominator, variant, control, on_round)?;
    Ok(outcome.map(|reduction| as_gram(reduction).over(&denominator)))
}

/// Reduces vectors whose matrix has been multiplied by `denominator`. The result's `basis` is a matrix
/// of the same kind.
fn run(
    vectors: Vectors<'_>,
    denominator: &Natural,
    variant: &GaussVariant,
    control: &Control,
    on_round: &mut dyn FnMut(GaussRound<Integer>),
) -> Result<Outcome<Reduction<Integer>>, LatticeError> {
    if vectors.count() != 2 {
        return Err(LatticeError::NotTwoRows { nrows: vectors.count() });
    }
    let (t_above, t_below) = match variant {
        GaussVariant::Weak(t) if *t < 1u8 => {
            return Err(LatticeError::WeakFactorOutOfRange(Box::new(t.clone())));
        }
        GaussVariant::Weak(t) => (t.numerator_ref().square().into(), t.denominator_ref().square().into()),
        GaussVariant::Plain | GaussVariant::Centred => (Integer::ONE, Integer::ONE),
    };
    let [mut first, mut mixed, mut second] = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| vectors.product(i, j));
    let determinant = &first * &second - (&mixed).square();
    if first < 0 || second < 0 || determinant < 0 {
        return Err(LatticeError::Indefinite { row: usize::from(first >= 0) });
    } else if determinant == 0 {
        return Err(LatticeError::DependentRows { row: Some(usize::from(first != 0)) });
    }

    let shorter = (&first).min(&second).unsigned_abs_ref();
    let swap_bound = Some(Natural::from(shorter.floor_log_base(&Natural::from(3u8)) + 1));
    let mut swaps = 0;
    let mut transform = Matrix::identity(2);
    let mut rows = if let Vectors::Rows(rows) = vectors { rows.clone() } else { transform.clone() };
    let scale = vectors.squared_scale(denominator);
    let mut swapped_first = first > second;
    let mut swapped = swapped_first;
    let stopped = loop {
        if swapped {
            swap(&mut first, &mut second);
            rows.swap_rows(0, 1);
            transform.swap_rows(0, 1);
        }
        if let Err(stop) = control.check() {
            break Some(stop);
        }
        let multiplier = round(&mixed, &first);
        let before = mixed.clone();
        mixed -= &multiplier * &first;
        second -= &multiplier * (&before + &mixed);
        let negated = *variant != GaussVariant::Plain && mixed < 0;
        for matrix in [&mut rows, &mut transform] {
            subtract_row(matrix, 1, 0, &multiplier);
            if negated {
                matrix.row_mut(1).iter_mut().for_each(NegAssign::neg_assign);
            }
        }
        if negated {
            mixed.neg_assign();
        }
        swapped = &first * &t_below > &second * &t_above;
        on_round(GaussRound {
            multiplier,
            negated,
            basis: rows.clone(),
            swapped,
            swapped_first,
            products: [first.clone(), before, second.clone()],
            scale: scale.clone(),
        });
        swapped_first = false;
        if !swapped {
            break None;
        }
        swaps += 1;
    };
    let basis = match vectors {
        Vectors::Rows(_) => rows,
        Vectors::Gram(_) => Matrix::from_entries(2, 2, vec![first, mixed.clone(), mixed, second]),
    };
    let reduction =
        Reduction { basis, transform: Some(transform), rank: stopped.is_none().then_some(2), stopped };
    Ok(Outcome { reduction, swaps, swap_bound })
}
