//! Lattices in k(t)^n with the norm max (deg a_j + r_j), for rational shifts r_j (Bauch 2016).
//!
//! Each column is cleared of its denominators, which lowers its shift, and the rows of polynomials
//! are reduced with their transform, against which the result is checked.

mod classes;
mod space;

use malachite::base::num::arithmetic::traits::Ceiling;
use reducta_algebra::field::Field;
use reducta_algebra::poly::{Fraction, Poly};
use reducta_arith::sort::sort_by_key;
use reducta_arith::{Control, Matrix, Rational, Stop};

pub use classes::{Shortening, step_bound};
pub use space::{ball, ball_multiples, is_isometry, is_reduced, isometry, multiples, orthonormal};

use crate::error::check_size;
use crate::linear::{cleared, common_denominator, determinant_at, divided, identity};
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
pub type Reduction<F> = Reduced<Matrix<Fraction<F>>, Matrix<Poly<F>>>;

/// A reduction, with its bases held as `B` and its transform as `U`.
pub struct Reduced<B, U> {
    /// By rising length, with no zero rows. After a stop, any rows that span the lattice.
    pub basis: B,
    /// Those of the rows of the basis.
    pub lengths: Vec<Rational>,
    /// U·input is the basis and then zero rows.
    pub transform: Option<U>,
    /// The successive minima, or why the basis is unfinished.
    pub minima: Result<Vec<Rational>, Stop>,
    /// A reduced basis, if `basis` is only semi-reduced.
    pub refined: Option<B>,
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
    fn new(
        matrix: &Matrix<Fraction<F>>,
        shifts: &[Rational],
        field: &F,
        control: &Control,
    ) -> Result<Self, PolyLatticeError> {
        if shifts.len() != matrix.ncols() {
            return Err(PolyLatticeError::ShiftCount { shifts: shifts.len(), columns: matrix.ncols() });
        }
        let of_column = |j: usize| common_denominator(matrix.rows().map(|row| &row[j]), field, control);
        let denominators = (0..shifts.len()).map(of_column).collect::<Result<Row<F>, Stop>>()?;
        let rows = cleared(matrix, |j| &denominators[j], field, control)?.into_rows();
        let shifts = shifts.iter().zip(&denominators).map(|(r, d)| r - Rational::from(d.len() - 1)).collect();
        Ok(Self { rows, shifts, denominators })
    }

    /// Divides the columns by their denominators again.
    fn restore(&self, rows: Vec<Row<F>>, field: &F, control: &Control) -> Result<Matrix<Fraction<F>>, Stop> {
        divided(matrix_of(rows, self.shifts.len()), |j| &self.denominators[j], field, control)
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
    let stop = match clear_and_reduce(input, request, field, control, observe) {
        Err(PolyLatticeError::Stopped(stop)) => stop,
        other => return other,
    };
    // There was no time to clear the denominators or to restore them, so the input stands.
    let length = |row: &[Fraction<F>]| {
        row.iter()
            .zip(request.shifts)
            .filter_map(|(a, shift)| Some(Rational::from(a.degree()?) + shift))
            .max()
    };
    Ok(Reduction {
        basis: input.clone(),
        lengths: input.rows().filter_map(length).collect(),
        transform: request.wants_transform.then(|| identity(input.nrows(), field)),
        minima: Err(stop),
        refined: None,
        input_defect: None,
    })
}

fn clear_and_reduce<F: Field>(
    input: &Matrix<Fraction<F>>,
    request: &Request,
    field: &F,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<Poly<F>>),
) -> Result<Reduction<F>, PolyLatticeError> {
    let (count, width) = (input.nrows(), input.ncols());
    let is_by_classes = matches!(request.method, Method::Bauch | Method::TwoStage);
    if request.wants_transform || is_by_classes {
        check_size("the transform", (count as u64).saturating_pow(2).saturating_mul(3))?;
    }
    let mut lattice = Cleared::new(input, request.shifts, field, control)?;
    let input_lengths = lattice.lengths(&lattice.rows);
    let mut waiting = std::mem::take(&mut lattice.rows).into_iter();
    let mut transform = request.wants_transform.then(|| identity(count, field).into_rows());
    let (mut rows, mut kernel, mut outcome) = (Vec::new(), Vec::new(), Ok(()));
    // A transform of all the rows of a tall matrix would be far larger than the matrix.
    let batch = if is_by_classes { count } else { width + width.max(MIN_BATCH) };
    while waiting.len() > 0 && outcome.is_ok() {
        control.report("reducing", 1.0 - waiting.len() as f64 / count as f64);
        let before: Vec<Row<F>> = rows.drain(..).chain(waiting.by_ref()).take(batch).collect();
        let steps;
        Batch { rows, steps, outcome } =
            reduce_batch(&before, &lattice.shifts, request, field, control, observe)?;
        if let Some(transform) = &mut transform {
            let mut moved = multiply(&steps, &transform[..steps.len()], count, field);
            kernel.extend(moved.split_off(rows.len()));
            transform.splice(..steps.len(), moved);
        }
        // A batch of zero rows takes no step that would hear a stop.
        if waiting.len() > 0 {
            outcome = outcome.and(control.check());
        }
    }
    rows.extend(waiting);
    let mut refined = None;
    if request.form == BasisForm::SemiReduced && outcome.is_ok() {
        let request = Request { form: BasisForm::Reduced, method: Method::Auto, ..*request };
        let batch = reduce_batch(&rows, &lattice.shifts, &request, field, control, observe)?;
        (refined, outcome) = (Some(batch.rows), batch.outcome);
    }
    let minima = outcome.map(|()| lattice.lengths(refined.as_ref().unwrap_or(&rows)));
    let volume = minima
        .as_ref()
        .ok()
        .filter(|minima| minima.len() == count)
        .map(|minima| minima.iter().sum::<Rational>());
    Ok(Reduction {
        lengths: lattice.lengths(&rows),
        basis: lattice.restore(rows, field, control)?,
        refined: refined.map(|rows| lattice.restore(rows, field, control)).transpose()?,
        transform: transform.map(|rows| matrix_of(rows.into_iter().chain(kernel).collect(), count)),
        input_defect: volume.map(|volume| input_lengths.iter().sum::<Rational>() - volume),
        minima,
    })
}

/// Rows that were reduced together.
struct Batch<F: Field> {
    /// By rising length, with no zero rows.
    rows: Vec<Row<F>>,
    /// This times the rows before is `rows` and then zero rows.
    steps: Vec<Row<F>>,
    /// Unless it is a stop, the steps and the form have been checked.
    outcome: Result<(), Stop>,
}

fn reduce_batch<F: Field>(
    before: &[Row<F>],
    shifts: &[Rational],
    request: &Request,
    field: &F,
    control: &Control,
    observe: &mut dyn FnMut(Shortening<Poly<F>>),
) -> Result<Batch<F>, PolyLatticeError> {
    let units = identity(before.len(), field).into_rows();
    let mut rows: Vec<Row<F>> =
        before.iter().zip(units).map(|(row, unit)| row.iter().cloned().chain(unit).collect()).collect();
    let outcome = transform_rows(&mut rows, shifts, request, field, control, observe);
    sort_by_key(&mut rows, |row| length(row, shifts).map_or((true, None), |l| (false, Some(l))));
    let steps: Vec<Row<F>> = rows.iter_mut().map(|row| row.split_off(shifts.len())).collect();
    let verdict = outcome.and_then(|()| is_transform(&steps, before, &rows, field, control));
    if verdict == Ok(false) {
        return Err(PolyLatticeError::CheckFailed("the transform is wrong"));
    }
    rows.retain(|row| !row.iter().all(Poly::is_zero));
    let verdict = verdict.and_then(|_| has_form(&rows, shifts, request.form, field, control));
    if verdict == Ok(false) {
        return Err(PolyLatticeError::CheckFailed("the basis does not have the form"));
    }
    Ok(Batch { rows, steps, outcome: verdict.map(drop) })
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

/// Whether steps·before = after, and det(steps), a unit by construction, has one value at 0 and 1.
/// See "Polynomial transforms" in docs/proofs.md.
fn is_transform<F: Field>(
    steps: &[Row<F>],
    before: &[Row<F>],
    after: &[Row<F>],
    field: &F,
    control: &Control,
) -> Result<bool, Stop> {
    let at_zero = determinant_at(steps, &field.zero(), field, control)?;
    Ok(!field.is_zero(&at_zero)
        && at_zero == determinant_at(steps, &field.one(), field, control)?
        && multiply(steps, before, before.first().map_or(0, Vec::len), field) == after)
}

fn has_form<F: Field>(
    rows: &[Row<F>],
    shifts: &[Rational],
    form: BasisForm,
    field: &F,
    control: &Control,
) -> Result<bool, Stop> {
    let order = TermOrder::new(shifts);
    let dominates = |(i, row): (usize, &Row<F>)| {
        let Some(j) = order.leading(row).map(|term| term.column) else { return false };
        let is_monic = row[j].leading().is_some_and(|c| field.is_one(c));
        is_monic
            && rows.iter().enumerate().all(|(other, entries)| other == i || entries[j].len() < row[j].len())
    };
    let is_reduced = |shifts: &[Rational]| -> Result<bool, Stop> {
        Ok(TermOrder::new(shifts).is_weak_popov(rows) || classes::is_reduced(rows, shifts, field, control)?)
    };
    Ok(match form {
        BasisForm::Reduced => is_reduced(shifts)?,
        BasisForm::SemiReduced => is_reduced(&rounded_up(shifts))?,
        BasisForm::WeakPopov => order.is_weak_popov(rows),
        BasisForm::Popov => order.is_weak_popov(rows) && rows.iter().enumerate().all(dominates),
    })
}
