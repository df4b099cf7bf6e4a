//! Reductions stronger than LLL: progressive BKZ 2.0, deep insertions and HKZ.
//!
//! The tours of `blocks` only propose a unimodular transform. The result is then certified LLL-reduced,
//! and `hkz` proves its own claim.

use std::time::{Duration, Instant};

use reducta_arith::product::{congruence, multiply};
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::blocks::{Ending, Plan, Strength, Summary, pieces, tours};
use super::hkz;
use super::points::SearchOptions;
use crate::basis::{Basis, Entry, Vectors, require_symmetric};
use crate::certificate::model::{Accuracy, Model};
use crate::certificate::{Finish, finish};
use crate::error::LatticeError;
use crate::lll::engine::{APPLY_TIME, grace};
use crate::lll::{
    GramReduction, LllOptions, Reduction, lll, lll_gram, reduce_gram, reduce_rows, shorten_transform,
};

/// The rounds over a profile that had to be cut by force.
/// An untuned estimate, which no benchmark measures.
const FORCED_ROUNDS: usize = 4;
/// The largest block of the tours that come before the searches of HKZ, which preprocess for themselves.
/// An untuned estimate, which no benchmark measures.
const HKZ_BLOCK: usize = 40;

/// The tours in a row without a gain that the early abort waits for.
/// An untuned estimate, which affects the early abort in the BKZ benchmark.
const PATIENCE: usize = 8;

/// What [`bkz`] should achieve and return.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BkzOptions {
    /// The δ and η to certify, and whether to return the transform.
    pub lll: LllOptions,
    /// The default is blocks of 20.
    pub strength: Strength,
    /// The block size, from 2 up, at which [`Strength::RootHermiteFactor`] gives up. The default is the rank.
    pub largest_block: Option<usize>,
    /// The most tours at the final block size, from 1 up.
    pub tours: Option<usize>,
    /// Whether to end once several tours in a row have hardly flattened the slope. The default is yes.
    pub early_abort: bool,
    /// The time, from the end of the first LLL, after which no more tours are made. Unlike a [`Control`]'s
    /// limit, it lets the current blocks, and LLL after the tours, run to their end.
    pub time_for_tours: Option<Duration>,
    /// The limit on the cost of each search of HKZ, and who hears of it.
    pub search: SearchOptions,
}

impl Default for BkzOptions {
    fn default() -> Self {
        Self {
            lll: LllOptions::default(),
            strength: Strength::Block(20),
            largest_block: None,
            tours: None,
            early_abort: true,
            time_for_tours: None,
            search: SearchOptions::default(),
        }
    }
}

impl BkzOptions {
    /// Sets [`lll`](Self::lll).
    #[must_use]
    pub fn with_lll(mut self, lll: LllOptions) -> Self {
        self.lll = lll;
        self
    }

    /// Sets [`strength`](Self::strength).
    #[must_use]
    pub fn with_strength(mut self, strength: Strength) -> Self {
        self.strength = strength;
        self
    }

    /// Sets [`largest_block`](Self::largest_block).
    #[must_use]
    pub fn with_largest_block(mut self, largest_block: usize) -> Self {
        self.largest_block = Some(largest_block);
        self
    }

    /// Sets [`tours`](Self::tours).
    #[must_use]
    pub fn with_tours(mut self, tours: usize) -> Self {
        self.tours = Some(tours);
        self
    }

    /// Sets [`early_abort`](Self::early_abort).
    #[must_use]
    pub fn with_early_abort(mut self, early_abort: bool) -> Self {
        self.early_abort = early_abort;
        self
    }

    /// Sets [`time_for_tours`](Self::time_for_tours).
    #[must_use]
    pub fn with_time_for_tours(mut self, time_for_tours: Duration) -> Self {
        self.time_for_tours = Some(time_for_tours);
        self
    }

    /// Sets [`search`](Self::search).
    #[must_use]
    pub fn with_search(mut self, search: SearchOptions) -> Self {
        self.search = search;
        self
    }
}

/// The result of [`bkz`] or [`bkz_gram`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bkz<R> {
    /// As from LLL.
    pub reduction: R,
    /// The tours at the final block size.
    pub tours: usize,
    /// Why there were no more.
    pub ending: Ending,
}

/// Reduces the lattice that `rows` generate beyond LLL, and proves the result LLL-reduced.
///
/// The rows may be dependent or zero. A stop is no error: see [`Bkz::ending`].
///
/// ```
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::{BkzOptions, Strength, bkz};
/// let rows = Matrix::<Integer>::from_rows([[10, 11, 3], [11, 12, 5], [4, -7, 90]])?;
/// let options = BkzOptions::default().with_strength(Strength::Hkz);
/// let result = bkz(&rows, &options, &Control::new())?;
/// assert_eq!(result.reduction.basis.row(0).iter().map(|x| x * x).sum::<Integer>(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn bkz<T: Entry>(
    rows: &Matrix<T>,
    options: &BkzOptions,
    control: &Control,
) -> Result<Bkz<Reduction<T>>, LatticeError> {
    options.validate()?;
    let (integers, denominator) = T::clear_denominators(rows);
    let Bkz { reduction, tours, ending } = of_rows(integers.into_owned(), options, control)?;
    Ok(Bkz { reduction: reduction.over(&denominator), tours, ending })
}

/// As [`bkz`], for a lattice given by a positive semidefinite Gram matrix.
pub fn bkz_gram<T: Entry>(
    gram: &Matrix<T>,
    options: &BkzOptions,
    control: &Control,
) -> Result<Bkz<GramReduction<T>>, LatticeError> {
    options.validate()?;
    require_symmetric(gram)?;
    let (integers, denominator) = T::clear_denominators(gram);
    let Bkz { reduction, tours, ending } = of_gram(integers.into_owned(), options, control)?;
    Ok(Bkz { reduction: reduction.over(&denominator), tours, ending })
}

fn of_rows(
    rows: Matrix<Integer>,
    options: &BkzOptions,
    control: &Control,
) -> Result<Bkz<Reduction<Integer>>, LatticeError> {
    let (n, mut reduction) = (rows.nrows(), reduce_rows(rows, &options.lll, control)?);
    let Some(rank) = reduction.rank.filter(|&rank| rank > 1) else {
        return Ok(Bkz::without_tours(reduction.stopped, reduction));
    };
    let mut work = Work::new(reduction.basis.split_off(n - rank), false, control);
    let (Summary { tours, ending }, stopped) = work.run(options)?;
    work.follow(reduction.transform.as_mut());
    let stopped =
        stopped.or_else(|| shorten_transform(reduction.transform.as_mut()?, n - rank, control).err());
    reduction.basis = reduction.basis.stack(work.matrix);
    (reduction.rank, reduction.stopped) = (stopped.is_none().then_some(rank), stopped);
    Ok(Bkz { reduction, tours, ending })
}

fn of_gram(
    gram: Matrix<Integer>,
    options: &BkzOptions,
    control: &Control,
) -> Result<Bkz<GramReduction<Integer>>, LatticeError> {
    let (n, mut reduction) = (gram.nrows(), reduce_gram(gram, &options.lll, control)?);
    let Some(rank) = reduction.rank.filter(|&rank| rank > 1) else {
        return Ok(Bkz::without_tours(reduction.stopped, reduction));
    };
    let mut work = Work::new(reduction.gram.submatrix(n - rank..n, n - rank..n), true, control);
    let (Summary { tours, ending }, stopped) = work.run(options)?;
    work.follow(reduction.transform.as_mut());
    let stopped =
        stopped.or_else(|| shorten_transform(reduction.transform.as_mut()?, n - rank, control).err());
    pieces::place(&mut reduction.gram, n - rank, &work.matrix);
    (reduction.rank, reduction.stopped) = (stopped.is_none().then_some(rank), stopped);
    Ok(Bkz { reduction, tours, ending })
}

impl<R> Bkz<R> {
    fn without_tours(stopped: Option<Stop>, reduction: R) -> Self {
        Self { reduction, tours: 0, ending: stopped.map_or(Ending::Converged, Ending::Stopped) }
    }
}

impl BkzOptions {
    fn validate(&self) -> Result<(), LatticeError> {
        let fault = match self.strength {
            Strength::Block(..2) => Some(("the block size", "at least 2")),
            Strength::Deep(0) => Some(("the depth of insertions", "at least 1")),
            Strength::RootHermiteFactor(goal) if goal.is_nan() || goal <= 0.0 => {
                Some(("the root Hermite factor", "positive"))
            }
            _ if matches!(self.largest_block, Some(..2)) => Some(("the largest block size", "at least 2")),
            _ if self.tours == Some(0) => Some(("the number of tours", "at least 1")),
            _ => None,
        };
        fault.map_or(Ok(()), |(what, allowed)| Err(LatticeError::OptionOutOfRange { what, allowed }))
    }

    /// The plan for tours that begin now.
    fn plan(&self) -> Plan {
        if self.strength == Strength::Hkz {
            return Plan::preprocessing(HKZ_BLOCK, 8);
        }
        Plan {
            largest_block: self.largest_block,
            strength: self.strength,
            delta: self.lll.parameters.working_delta(0).max(0.991),
            tours: self.tours.unwrap_or(usize::MAX),
            patience: if self.early_abort { PATIENCE } else { usize::MAX },
            deadline: self.time_for_tours.and_then(|time| Instant::now().checked_add(time)),
            insists: true,
            shuffle: None,
        }
    }
}

/// A basis or its Gram matrix, and the transform that has been applied to it.
struct Work<'a> {
    matrix: Matrix<Integer>,
    is_gram: bool,
    steps: Vec<Matrix<Integer>>,
    control: &'a Control,
}

impl<'a> Work<'a> {
    fn new(matrix: Matrix<Integer>, is_gram: bool, control: &'a Control) -> Self {
        Self { matrix, is_gram, steps: Vec::new(), control }
    }

    fn vectors(&self) -> Vectors<'_> {
        if self.is_gram { Vectors::Gram(&self.matrix) } else { Vectors::Rows(&self.matrix) }
    }

    fn apply(&mut self, step: Matrix<Integer>, control: &Control) -> Result<(), Stop> {
        let product = if self.is_gram { congruence } else { multiply };
        self.matrix = product(&step, &self.matrix, control)?;
        self.steps.push(step);
        Ok(())
    }

    /// Repeats the steps on the last rows of `transform`. It runs to the end even after a stop.
    fn follow(&self, transform: Option<&mut Matrix<Integer>>) {
        let (Some(transform), control) = (transform, Control::new().with_simd(self.control.simd())) else {
            return;
        };
        let times = |right, left: &_| multiply(left, &right, &control).expect("nothing can stop it");
        let rest =
            self.steps.iter().fold(transform.split_off(transform.nrows() - self.matrix.nrows()), times);
        *transform = transform.split_off(0).stack(rest);
    }

    /// Returns what the tours did, and the stop, if there was one.
    fn run(&mut self, options: &BkzOptions) -> Result<(Summary, Option<Stop>), LatticeError> {
        let mut step = Matrix::identity(self.matrix.nrows());
        let mut summary = match self.propose(&mut step, &options.plan(), options) {
            Err(LatticeError::Stopped(stop)) => Summary { tours: 0, ending: Ending::Stopped(stop) },
            other => other?,
        };
        let (mut step, control) = (Some(step), self.control);
        // HKZ is stronger than any LLL and already proved, and rounding could only upset its ties.
        let is_proved = options.strength == Strength::Hkz && summary.ending == Ending::Converged;
        let mut conclude = |control: &Control| {
            if let Some(pending) = &step {
                self.apply(pending.clone(), control)?;
                step = None;
            }
            if is_proved { Ok(()) } else { self.certify(options, control) }
        };
        let stopped = control.check().and_then(|()| conclude(control)).err();
        if let Some(stop) = stopped {
            // If this runs out of time too, the basis stays as it was, which is as valid.
            let _: Result<(), Stop> = conclude(&grace(control, APPLY_TIME));
            summary.ending = Ending::Stopped(stop);
        }
        Ok((summary, stopped))
    }

    /// Finds a better basis, as a transform. `step` is unimodular even after an error.
    fn propose(
        &self,
        step: &mut Matrix<Integer>,
        plan: &Plan,
        options: &BkzOptions,
    ) -> Result<Summary, LatticeError> {
        let control = self.control;
        let direct = (!self.is_gram).then(|| {
            let mut basis = Basis::new(self.matrix.clone(), true);
            let summary = tours::reduce(&mut basis, plan, control)?;
            *step = basis.into_parts().1.expect("the transform was kept");
            Some(summary)
        });
        let summary = match direct.flatten() {
            Some(summary) => summary,
            None => self.by_pieces(step, plan)?,
        };
        if options.strength != Strength::Hkz {
            return Ok(summary);
        }
        let search = options.search.clone().with_heuristic(false);
        hkz::reduce(&*self.vectors().gram(control)?, step, &search, control)?;
        Ok(Summary { tours: 0, ending: Ending::Converged })
    }

    fn by_pieces(&self, step: &mut Matrix<Integer>, plan: &Plan) -> Result<Summary, Stop> {
        let (control, whole) = (self.control, 0..self.matrix.nrows());
        let mut gram = self.vectors().gram(control)?.into_owned();
        let (mut rounds, mut last) = (0, None);
        loop {
            let model = Model::new(&gram, Accuracy::Relative, control)?;
            // The pieces know only their own root Hermite factors, so the verdict is on the whole.
            let is_met = plan.is_goal_met(&model.log_norms());
            match (is_met, last) {
                (Some(true), _) => {
                    let tours = last.map_or(0, |summary: Summary| summary.tours);
                    return Ok(Summary { tours, ending: Ending::Converged });
                }
                (_, Some(Summary { tours, ending: Ending::Converged })) => {
                    return Ok(Summary { tours, ending: Ending::OutOfReach });
                }
                (_, Some(summary)) => return Ok(summary),
                (_, None) => {}
            }
            let round = pieces::reduce(&model, std::slice::from_ref(&whole), plan, rounds % 2 == 1, control);
            *step = multiply(&round.step, step, &grace(control, Duration::MAX))?;
            rounds += 1;
            last = (!round.was_forced || rounds == FORCED_ROUNDS).then_some(round.summary);
            if last.is_some() && is_met.is_none() || control.check().is_err() {
                return Ok(round.summary);
            }
            gram = congruence(&round.step, &gram, control)?;
        }
    }

    /// Size-reduces and proves. LLL runs only if it must, as it might undo what is finer than itself.
    fn certify(&mut self, options: &BkzOptions, control: &Control) -> Result<(), Stop> {
        if let Finish::Proved(step) = finish(self.vectors(), &options.lll.parameters, control)? {
            return self.apply(step, control);
        }
        let options = options.lll.clone().with_transform(true);
        let reduced = if self.is_gram {
            lll_gram(&self.matrix, &options, control).map(|lll| (lll.gram, lll.transform, lll.stopped))
        } else {
            lll(&self.matrix, &options, control).map(|lll| (lll.basis, lll.transform, lll.stopped))
        };
        let (matrix, step, stopped) = reduced.expect("the vectors are a basis, and not too many");
        self.matrix = matrix;
        self.steps.extend(step);
        stopped.map_or(Ok(()), Err)
    }
}
