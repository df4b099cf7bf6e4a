//! Lattices in k(t)^n with the norm max (deg a_j + r_j), for rational shifts r_j (Bauch 2016).
//!
//! Each column is cleared of its denominators, which lowers its shift, and the rows of polynomials
//! are reduced with their transform, against which the result is checked.

mod classes;
mod space;

use malachite::base::num::arithmetic::traits::Ceiling;
use reducta_arith::field::Field;
use reducta_arith::poly::{Fraction, Poly};
use reducta_arith::{Control, Matrix, Rational, Stop};

pub use classes::{Shortening, step_bound};
pub use space::{ball, is_isometry, is_reduced, isometry, orthonormal};

use crate::error::check_size;
use crate::linear::{cleared, common_denominator, determinant_at, identity, quotient};
use crate::order::{TermOrder, length};
use crate::product::{matrix_of, multiply};
use crate::reduce::{Engine, to_popov, to_weak_popov};
use crate::{PolyLatticeError, Row};

/// Surplus rows join the basis at least this many at a time.
const MIN_BATCH: usize = 16;

/// What a reduction makes of a basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisForm {
    /// Its lengths are the successive minima.
    #[default]
    Reduced,
    /// Reduced for the shifts rounded up.
    SemiReduced,
    /// Reduced, with distinct pivots. A row's pivot is the last entry that attains its length.
    WeakPopov,
    /// The one weak Popov form whose pivots are monic and of the greatest degree in their columns.
    Popov,
}

/// The algorithm of a reduction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// One of the next two, by the size of the problem.
    #[default]
    Auto,
    /// Cancels one leading term at a time.
    MuldersStorjohann,
    /// Quasi-linear in the degree. Over Q it works modulo primes.
    DivideAndConquer,
    /// Bauch's algorithm, by classes of length. It reports its steps.
    Bauch,
    /// Bauch's algorithm for the shifts rounded up, and then for the shifts. It reports its steps.
    TwoStage,
}

/// The options of [`reduce`].
pub struct Request<'a> {
    /// One for each column.
    pub shifts: &'a [Rational],
    /// What to make of the basis.
    pub form: BasisForm,
    /// The algorithm.
    pub method: Method,
    /// Whether to return the transform.
    pub wants_transform: bool,
}

/// The result of [`reduce`].
pub struct Reduction<F: Field> {
    /// By rising length, with no zero rows.
    pub basis: Matrix<Fraction<F>>,
    /// Those of the rows of the basis.
    pub lengths: Vec<Rational>,
    /// U·input is the basis and then zero rows.
    pub transform: Option<Matrix<Poly<F>>>,
    /// The successive minima, or why the basis is unfinished.
    pub minima: Result<Vec<Rational>, Stop>,
    /// A reduced basis, if `basis` is only semi-reduced.
    pub refined: Option<Matrix<Fraction<F>>>,
    /// The sum of the input's lengths less the volume, if its rows are independent.
    pub input_defect: Option<Rational>,
}

/// Rows with each column multiplied by its common denominator, and the shifts that keep their lengths.
struct Cleared<F: Field> {
    rows: Vec<Row<F>>,
    shifts: Vec<Rational>,
    denominators: Row<F>,
}

impl<F: Field> Cleared<F> {
    fn new(matrix: &Matrix<Fraction<F>>, shifts: &[Rational], field: &F) -> Result<Self, PolyLatticeError> {
        if shifts.len() != matrix.ncols() {
            return Err(PolyLatticeError::ShiftCount { shifts: shifts.len(), columns: matrix.ncols() });
        }
        let denominators: Row<F> =
            (0..shifts.len()).map(|j| common_denominator(matrix.rows().map(|row| &row[j]), field)).collect();
        let clear =
            |row: &[Fraction<F>]| row.iter().zip(&denominators).map(|(a, d)| cleared(a, d, field)).collect();
        let shifts = shifts.iter().zip(&denominators).map(|(r, d)| r - Rational::from(d.len() - 1)).collect();
        Ok(Self { rows: matrix.rows().map(clear).collect(), shifts, denominators })
    }

    /// Divides the columns by their denominators again.
    fn restore(&self, rows: Vec<Row<F>>, field: &F) -> Matrix<Fraction<F>> {
        let divide = |row: Row<F>| {
            row.into_iter().zip(&self.denominators).map(|(a, d)| quotient(a, d, field)).collect()
        };
        matrix_of(rows.into_iter().map(divide).collect(), self.shifts.len())
    }

    fn lengths(&self, rows: &[Row<F>]) -> Vec<Rational> {
        rows.iter().filter_map(|row| length(row, &self.shifts)).collect()
    }
}

/// Reduces the lattice that the rows span. `observe` sees the steps of the methods that report them.
pub fn reduce<F: Field>(
    input: &Matrix<Fraction<F>>,
    request: &Request,
    field: &F,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<Poly<F>>),
) -> Result<Reduction<F>, PolyLatticeError> {
    let mut lattice = Cleared::new(input, request.shifts, field)?;
    let (count, width) = (input.nrows(), input.ncols());
    let is_by_classes = matches!(request.method, Method::Bauch | Method::TwoStage);
    if request.wants_transform || is_by_classes {
        check_size("the transform", (count as u64).saturating_pow(2).saturating_mul(3))?;
    }
    let input_lengths = lattice.lengths(&lattice.rows);
    let mut waiting = std::mem::take(&mut lattice.rows).into_iter();
    let mut transform = request.wants_transform.then(|| identity(count, field).into_rows());
    let (mut rows, mut kernel, mut outcome) = (Vec::new(), Vec::new(), Ok(()));
    // A transform of all the rows of a tall matrix would be far larger than the matrix.
    let batch = if is_by_classes { count } else { width + width.max(MIN_BATCH) };
    while waiting.len() > 0 && outcome.is_ok() {
        control.report("reducing", 1.0 - waiting.len() as f64 / count as f64);
        let before: Vec<Row<F>> = rows.drain(..).chain(waiting.by_ref()).take(batch).collect();
        let units = identity(before.len(), field).into_rows();
        rows =
            before.iter().zip(units).map(|(row, unit)| row.iter().cloned().chain(unit).collect()).collect();
        outcome = transform_rows(&mut rows, &lattice.shifts, request, field, control, observe);
        rows.sort_by_cached_key(|row| {
            length(row, &lattice.shifts).map_or((true, None), |l| (false, Some(l)))
        });
        let steps: Vec<Row<F>> = rows.iter_mut().map(|row| row.split_off(width)).collect();
        if outcome.is_ok() {
            check_transform(&steps, &before, &rows, field)?;
        }
        rows.retain(|row| !row.iter().all(Poly::is_zero));
        if let Some(transform) = &mut transform {
            let mut moved = multiply(&steps, &transform[..steps.len()], count, field);
            kernel.extend(moved.split_off(rows.len()));
            transform.splice(..steps.len(), moved);
        }
    }
    rows.extend(waiting);
    if outcome.is_ok() && !has_form(&rows, &lattice.shifts, request.form, field) {
        return Err(PolyLatticeError::CheckFailed("the basis does not have the form"));
    }
    let mut refined = (request.form == BasisForm::SemiReduced).then(|| rows.clone());
    if let (Some(rows), Ok(())) = (&mut refined, outcome) {
        outcome = to_weak_popov(rows, &TermOrder::new(&lattice.shifts), Engine::Auto, field, control);
    }
    let minima = outcome.map(|()| lattice.lengths(refined.as_ref().unwrap_or(&rows)));
    let volume = minima
        .as_ref()
        .ok()
        .filter(|minima| minima.len() == count)
        .map(|minima| minima.iter().sum::<Rational>());
    Ok(Reduction {
        lengths: lattice.lengths(&rows),
        basis: lattice.restore(rows, field),
        refined: refined.map(|rows| lattice.restore(rows, field)),
        transform: transform.map(|rows| matrix_of(rows.into_iter().chain(kernel).collect(), count)),
        input_defect: volume.map(|volume| input_lengths.iter().sum::<Rational>() - volume),
        minima,
    })
}

fn rounded_up(shifts: &[Rational]) -> Vec<Rational> {
    shifts.iter().map(|shift| shift.ceiling().into()).collect()
}

fn transform_rows<F: Field>(
    rows: &mut Vec<Row<F>>,
    shifts: &[Rational],
    request: &Request,
    field: &F,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<Poly<F>>),
) -> Result<(), Stop> {
    let rounded = rounded_up(shifts);
    let shifts = if request.form == BasisForm::SemiReduced { &rounded } else { shifts };
    let engine = match request.method {
        Method::Auto => Engine::Auto,
        Method::MuldersStorjohann => Engine::Rows,
        Method::DivideAndConquer => Engine::Windows,
        Method::Bauch | Method::TwoStage => {
            if request.method == Method::TwoStage && shifts != rounded {
                classes::reduce(rows, &rounded, field, control, &mut |step| {
                    observe(Shortening { is_rounded: true, ..step })
                })?;
            }
            classes::reduce(rows, shifts, field, control, observe)?;
            if matches!(request.form, BasisForm::Reduced | BasisForm::SemiReduced) {
                return Ok(());
            }
            Engine::Auto
        }
    };
    let finish = if request.form == BasisForm::Popov { to_popov } else { to_weak_popov };
    finish(rows, &TermOrder::new(shifts), engine, field, control)
}

/// Checks that steps·before = after, and that det(steps), a unit by construction, is one at 0 and 1.
fn check_transform<F: Field>(
    steps: &[Row<F>],
    before: &[Row<F>],
    after: &[Row<F>],
    field: &F,
) -> Result<(), PolyLatticeError> {
    if multiply(steps, before, before[0].len(), field) != after {
        return Err(PolyLatticeError::CheckFailed("the transform does not give the result"));
    }
    let [at_zero, at_one] = [field.zero(), field.one()].map(|point| determinant_at(steps, &point, field));
    if field.is_zero(&at_zero) || at_zero != at_one {
        return Err(PolyLatticeError::CheckFailed("the transform is not unimodular"));
    }
    Ok(())
}

fn has_form<F: Field>(rows: &[Row<F>], shifts: &[Rational], form: BasisForm, field: &F) -> bool {
    let order = TermOrder::new(shifts);
    let dominates = |(i, row): (usize, &Row<F>)| {
        let Some(j) = order.leading(row).map(|term| term.column) else { return false };
        let is_monic = row[j].leading().is_some_and(|c| field.is_one(c));
        is_monic
            && rows.iter().enumerate().all(|(other, entries)| other == i || entries[j].len() < row[j].len())
    };
    match form {
        BasisForm::Reduced => order.is_weak_popov(rows) || classes::is_reduced(rows, shifts, field),
        BasisForm::SemiReduced => classes::is_reduced(rows, &rounded_up(shifts), field),
        BasisForm::WeakPopov => order.is_weak_popov(rows),
        BasisForm::Popov => order.is_weak_popov(rows) && rows.iter().enumerate().all(dominates),
    }
}
