//! Tours over a basis whose profile fits doubles.
//!
//! A window takes the blocks that begin in one stride. Windows far enough apart are disjoint and run in
//! parallel, like tours that follow each other down the basis; their layout never depends on the threads.
//! Their transforms are applied as products, with Seysen's reduction when the entries have grown. The
//! exact basis is brought up to date when rounding might begin to mislead, and at the end.

use std::ops::Range;

use reducta_arith::float::{Mat, WideVectors, ldexp, product, triangularize};
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::goal::Ending;
use super::schedule::{Plan, STRIDE, Schedule, Step, Summary};
use super::window::Window;
use crate::basis::Basis;
use crate::gso::precondition::{HIGH_RANK, precondition};
use crate::gso::products::{accurate_product, exact_product, largest};
use crate::gso::seysen;
use crate::lll::engine::{APPLY_TIME, grace, largest_coefficient};

/// The most bits between the longest b* and the shortest.
/// An untuned estimate, which affects the BKZ benchmark.
pub(super) const MOST_SPREAD: i64 = 36;
/// The |μ| above which Seysen's reduction runs.
/// An untuned estimate, which affects the BKZ benchmark.
const MOST_COEFFICIENT: f64 = (1 << 10) as f64;
/// The amplification of rounding errors above which the factor is computed from the exact basis again.
/// An untuned estimate, which affects the BKZ benchmark.
const MOST_NOISE: f64 = (1u64 << 40) as f64;

/// Reduces LLL-reduced rows by `plan`. Returns `None` if their profile does not fit doubles.
pub(crate) fn reduce(basis: &mut Basis, plan: &Plan, control: &Control) -> Option<Summary> {
    let mut schedule = Schedule::new(plan, basis.rows.nrows());
    let mut run = || {
        if basis.rows.nrows() >= HIGH_RANK && !precondition(basis, control)? {
            return Ok(None);
        }
        while let Some(mut state) = State::new(&basis.rows, control)? {
            let ending = state.run(&mut schedule);
            let n = basis.rows.nrows();
            let step = Matrix::from_fn(n, n, |i, j| Integer::from(state.total[(j, i)] as i64));
            basis
                .apply(&step, control)
                .or_else(|stop| basis.apply(&step, &grace(control, APPLY_TIME / 2)).and(Err(stop)))?;
            if let Some(ending) = ending? {
                return Ok(Some(ending));
            }
        }
        Ok(None)
    };
    let ending = run().unwrap_or_else(|stop| Some(Ending::Stopped(stop)))?;
    Some(schedule.summary(ending))
}

/// The distance between windows that run at once.
fn spacing(schedule: &Schedule<'_>) -> usize {
    (STRIDE + schedule.step.reach() - 1).next_multiple_of(STRIDE)
}

struct State<'a> {
    control: &'a Control,
    /// The factor of the exact basis, the exact transform since, and the factor after it.
    anchor: Mat,
    total: Mat,
    factor: Mat,
    /// Whether the transform had no room for a step.
    is_full: bool,
}

impl<'a> State<'a> {
    fn new(rows: &Matrix<Integer>, control: &'a Control) -> Result<Option<Self>, Stop> {
        let (n, m) = (rows.nrows(), rows.ncols());
        let (mut columns, exponents) = WideVectors::from_rows(rows).normalized(control.simd(), &vec![0; m]);
        let top = exponents.iter().copied().max().unwrap_or(0);
        let scales: Vec<f64> = exponents.iter().map(|exponent| ldexp(1.0, exponent - top)).collect();
        columns.scale_columns(&scales);
        triangularize(&mut columns, 0..m, control)?;
        let anchor = columns.block(0..n, 0..n).to_mat();
        // The margin is for vectors that are longer than their b*.
        let fits = (0..n).all(|k| anchor[(k, k)].abs() > ldexp(1.0, -MOST_SPREAD - 8));
        Ok(fits.then(|| Self {
            control,
            factor: anchor.clone(),
            anchor,
            total: Mat::identity(n),
            is_full: false,
        }))
    }

    /// Runs tours until the schedule ends, or until the exact basis is needed.
    fn run(&mut self, schedule: &mut Schedule<'_>) -> Result<Option<Ending>, Stop> {
        let (n, simd) = (self.factor.ncols(), self.control.simd());
        let mut is_first = true;
        loop {
            self.condition();
            let norms: Vec<f64> = (0..n).map(|k| self.factor[(k, k)].powi(2)).collect();
            let shortest = norms.iter().copied().fold(f64::INFINITY, f64::min).sqrt();
            if !is_first && (self.is_full || largest(simd, &self.total) > MOST_NOISE * shortest) {
                return Ok(None);
            }
            if let Some(ending) = schedule.advance(&norms, self.control) {
                if matches!(ending, Ending::TourLimit | Ending::Stalled) {
                    self.drain(schedule)?;
                }
                return Ok(Some(ending));
            }
            self.tour(schedule, 0)?;
            self.factor = accurate_product(simd, self.anchor.clone(), &self.total);
            triangularize(&mut self.factor, 0..n, self.control)?;
            is_first = false;
        }
    }

    /// Lets the tours that are under way reach the end. Each leaves the vectors ahead of it in disorder.
    fn drain(&mut self, schedule: &mut Schedule<'_>) -> Result<(), Stop> {
        let count = self.factor.ncols().div_ceil(spacing(schedule));
        (1..count).try_for_each(|finished| self.tour(schedule, finished))?;
        self.condition();
        Ok(())
    }

    /// Moves each window down to where the next one began, but for the first `skipped` of them.
    fn tour(&mut self, schedule: &mut Schedule<'_>, skipped: usize) -> Result<(), Stop> {
        let (n, width) = (self.factor.ncols(), STRIDE + schedule.step.reach() - 1);
        let spacing = spacing(schedule);
        for offset in (0..spacing.min(n)).step_by(STRIDE) {
            let windows: Vec<Range<usize>> = (offset..n - 1)
                .step_by(spacing)
                .skip(skipped)
                .filter(|&start| !schedule.settled[start])
                .map(|start| start..n.min(start + width))
                .collect();
            if schedule.is_overdue() {
                break;
            }
            self.sweep(&windows, schedule)?;
            if largest_coefficient(self.control.simd(), &self.factor) > MOST_COEFFICIENT {
                self.condition();
            }
        }
        Ok(())
    }

    /// Works on disjoint windows. What they achieved before a stop is kept.
    fn sweep(&mut self, windows: &[Range<usize>], schedule: &mut Schedule<'_>) -> Result<(), Stop> {
        let (control, simd, step) = (self.control, self.control.simd(), &schedule.step);
        let work = windows.iter().map(|window| 200 * window.len().pow(2)).sum();
        let results = map_indices(windows.len(), work, |w| {
            let (range, size) = (windows[w].clone(), windows[w].len());
            let mut window = Window::new(&self.factor, range.clone(), control);
            window.size_reduce(0..size);
            let end = match step {
                Step::Blocks(oracle) => oracle.tour(&mut window, 0..STRIDE, size),
                Step::Deep { depth, delta } => window.lll(0..size, *depth, *delta),
            };
            let update = window.changed.then(|| {
                window.size_reduce(0..size);
                let local = window.transform()?;
                let total = exact_product(simd, &self.total, range.clone(), &local)?;
                Some((product(simd, self.factor.block(0..range.end, range), local.view()), total))
            });
            (update, end)
        });
        for (window, (update, _)) in windows.iter().zip(&results) {
            if let Some(Some((columns, total))) = update {
                self.factor.paste(0, window.start, columns.view());
                self.total.paste(0, window.start, total.view());
            }
        }
        let reach = STRIDE + step.reach() - 2;
        for (window, (update, end)) in windows.iter().zip(results) {
            end?;
            match update {
                None => schedule.settled[window.start..window.end.min(window.start + STRIDE)].fill(true),
                Some(None) => self.is_full = true,
                Some(Some(_)) => {
                    triangularize(&mut self.factor, window.clone(), control)?;
                    schedule.settled[window.start.saturating_sub(reach)..window.end].fill(false);
                }
            }
        }
        Ok(())
    }

    fn condition(&mut self) {
        let (simd, mut factor) = (self.control.simd(), self.factor.clone());
        let step = seysen::reduce(simd, &mut factor).transform;
        match exact_product(simd, &self.total, 0..factor.ncols(), &step) {
            Some(total) => (self.factor, self.total) = (factor, total),
            None => self.is_full = true,
        }
    }
}
