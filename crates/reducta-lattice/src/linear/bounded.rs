//! The solutions of a linear system that lie in a box.
//!
//! They are the points of a coset of the kernel. The unknowns are centred, and scaled so that the box is about
//! a cube. The kernel is then reduced in that geometry, and searched (Aardal, Hurkens and Lenstra 2000).

use std::ops::ControlFlow;

use malachite::base::num::arithmetic::traits::{DivExact, FloorSqrt, Square};
use malachite::base::num::basic::traits::{One, Zero};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Natural};

use super::ranges::ranges;
use super::system::{Solutions, agree, any_solutions, one_row, reduced_basis, validate};
use crate::certificate::measure::log2_volume;
use crate::certificate::model::logarithm;
use crate::error::LatticeError;
use crate::lll::shorten_transform;
use crate::search::{BoxSearch, Coset, Rows, SearchOptions};

/// The bits to which unequal sides are scaled alike.
const SCALE_BITS: u64 = 5;
/// log₂ of the solutions that a first slice should have. An untuned estimate, which affects dense subset sums.
const SLICE_BITS: f64 = 5.0;

/// The box of [`for_each_solution`], and how to search it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BoxOptions {
    /// The least value of each unknown, or one for all. Without any, it is what one equation implies, or with a
    /// modulus the one that leaves each residue once: 0 if there is no upper bound either.
    pub lower: Option<Vec<Integer>>,
    /// The greatest values, likewise.
    pub upper: Option<Vec<Integer>>,
    /// The modulus of the equations, if they are congruences.
    pub modulus: Option<Natural>,
    /// Whether every solution is wanted. A search is then refused if it is too dear to finish, and otherwise
    /// only if it is too dear to find a solution.
    pub all: bool,
    /// The limit on the cost, who hears of it, and the seed.
    pub search: SearchOptions,
}

impl BoxOptions {
    /// Sets [`lower`](Self::lower).
    #[must_use]
    pub fn with_lower(mut self, lower: impl IntoIterator<Item: Into<Integer>>) -> Self {
        self.lower = Some(lower.into_iter().map(Into::into).collect());
        self
    }

    /// Sets [`upper`](Self::upper).
    #[must_use]
    pub fn with_upper(mut self, upper: impl IntoIterator<Item: Into<Integer>>) -> Self {
        self.upper = Some(upper.into_iter().map(Into::into).collect());
        self
    }

    /// Sets [`modulus`](Self::modulus).
    #[must_use]
    pub fn with_modulus(mut self, modulus: Natural) -> Self {
        self.modulus = Some(modulus);
        self
    }

    /// Sets [`all`](Self::all).
    #[must_use]
    pub fn with_all(mut self, all: bool) -> Self {
        self.all = all;
        self
    }

    /// Sets [`search`](Self::search).
    #[must_use]
    pub fn with_search(mut self, search: SearchOptions) -> Self {
        self.search = search;
        self
    }
}

/// Visits each integer x in a box with x·`rows` = `rhs`, once, until `visit` breaks off.
///
/// It returns true if it is proved that no solution is left. Each one is checked exactly. A stop is an error,
/// and so is a search that is given up, as [`LatticeError::TooCostly`].
///
/// ```
/// # use std::ops::ControlFlow;
/// # use reducta_arith::{Control, Integer, Matrix};
/// # use reducta_lattice::linear::{BoxOptions, for_each_solution};
/// let (weights, sum) = (Matrix::<Integer>::from_rows([[3], [5], [9], [17]])?, [Integer::from(25)]);
/// let (options, mut found) = (BoxOptions::default().with_lower([0]).with_upper([1]), Vec::new());
/// let is_complete = for_each_solution(&weights, &sum, &options, &Control::new(), &mut |x| {
///     found.push(x);
///     ControlFlow::Continue(())
/// })?;
/// assert!(is_complete && found == [[1, 1, 0, 1]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn for_each_solution(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    options: &BoxOptions,
    control: &Control,
    visit: &mut dyn FnMut(Vec<Integer>) -> ControlFlow<()>,
) -> Result<bool, LatticeError> {
    let modulus = options.modulus.as_ref();
    validate(rows, rhs, modulus)?;
    let Some(ranges) = ranges(rows, rhs, options, control)? else { return Ok(true) };
    // An unknown with one value moves to the right side.
    let free: Vec<usize> = (0..ranges.len()).filter(|&i| ranges[i][0] < ranges[i][1]).collect();
    let (equations, corner) =
        (Rows::new(rows.clone()), Vec::from_iter(ranges.iter().map(|[lower, _]| lower.clone())));
    let rest = rhs.iter().zip(equations.combine(&corner)).map(|(b, known)| b - known).collect();
    let widths: Vec<Integer> = free.iter().map(|&i| &ranges[i][1] - &ranges[i][0]).collect();
    let system = Scaled::new(rows.select_rows(&free), rest, modulus, widths, control);
    let Some(coset) = system.coset(&vec![None; free.len()])? else { return Ok(true) };
    let slicer =
        |round| if options.all { Ok(None) } else { system.slice(&coset, options.search.seed, round) };
    let search = BoxSearch {
        half_sides: &system.half_sides,
        wants_all: options.all,
        slicer: &slicer,
        options: &options.search,
        control,
    };
    search.run(&coset, &mut |point| {
        let mut x = corner.clone();
        free.iter().enumerate().for_each(|(k, &i)| x[i] += system.unknown(k, &point[k]));
        assert!(agree(&equations.combine(&x), rhs, modulus), "a solution misses its equations");
        visit(x)
    })
}

/// A system whose unknowns y go from 0 to their widths w. Each has the coordinate scale·(2y − w).
struct Scaled<'a> {
    rows: Matrix<Integer>,
    rhs: Vec<Integer>,
    modulus: Option<&'a Natural>,
    widths: Vec<Integer>,
    scales: Vec<Integer>,
    half_sides: Vec<Integer>,
    control: &'a Control,
}

/// Three times the variance of 2y − w, for a y that is uniform from 0 to w.
fn spread(width: &Integer) -> Integer {
    width * (width + Integer::from(2))
}

fn log2(x: &Integer) -> f64 {
    logarithm(x) / std::f64::consts::LN_2
}

impl<'a> Scaled<'a> {
    /// The scales make the variances about equal.
    fn new(
        rows: Matrix<Integer>,
        rhs: Vec<Integer>,
        modulus: Option<&'a Natural>,
        widths: Vec<Integer>,
        control: &'a Control,
    ) -> Self {
        let widest = widths.iter().max().map(spread).unwrap_or_default() << (2 * SCALE_BITS);
        let is_cube = widths.windows(2).all(|pair| pair[0] == pair[1]);
        let scale = |width| if is_cube { Integer::ONE } else { (&widest / spread(width)).floor_sqrt() };
        let scales: Vec<Integer> = widths.iter().map(scale).collect();
        let half_sides = widths.iter().zip(&scales).map(|(width, scale)| width * scale).collect();
        Self { rows, rhs, modulus, widths, scales, half_sides, control }
    }

    fn unknown(&self, k: usize, coordinate: &Integer) -> Integer {
        (coordinate + &self.half_sides[k]).div_exact(&self.scales[k]) >> 1u8
    }

    /// The solutions in which some unknowns are `fixed`, if there are any, in or out of the box.
    fn coset(&self, fixed: &[Option<Integer>]) -> Result<Option<Coset>, LatticeError> {
        let (count, control) = (fixed.len(), self.control);
        let free: Vec<usize> = (0..count).filter(|&k| fixed[k].is_none()).collect();
        let mut point: Vec<Integer> = fixed.iter().map(|y| y.clone().unwrap_or_default()).collect();
        let known = multiply(&one_row(point.clone()), &self.rows, control)?;
        let rhs: Vec<Integer> = self.rhs.iter().zip(known.entries()).map(|(b, known)| b - known).collect();
        let Solutions { solution, kernel } =
            any_solutions(&self.rows.select_rows(&free), &rhs, self.modulus, control)?;
        let Some(solution) = solution else { return Ok(None) };
        free.iter().zip(solution).for_each(|(&k, y)| point[k] = y);

        let scaled = |y: &Integer, k: usize| (y * &self.scales[k]) << 1u8;
        let basis = Matrix::from_fn(kernel.nrows(), count, |i, k| {
            free.binary_search(&k).map_or(Integer::ZERO, |j| scaled(&kernel[(i, j)], k))
        });
        let offset = Matrix::from_fn(1, count, |_, k| scaled(&point[k], k) - &self.half_sides[k]);
        let constant: Integer =
            (0..count).filter(|&k| fixed[k].is_some()).map(|k| (&offset[(0, k)]).square()).sum();
        let mut rows = reduced_basis(basis, control)?.stack(offset);
        shorten_transform(&mut rows, kernel.nrows(), control)?;
        let [least, likely, greatest] = self.squared_lengths(&free).map(|length| length + &constant);
        Ok(Some(Coset { rows, least, likely, greatest }))
    }

    /// What the `free` unknowns add to a squared length: at least, for most points of the box, and at most.
    fn squared_lengths(&self, free: &[usize]) -> [Integer; 3] {
        let [mut least, mut mean, mut variance, mut greatest] = [Integer::ZERO; 4];
        for &k in free {
            let (square, spread) = ((&self.scales[k]).square(), spread(&self.widths[k]));
            least += &square * (&self.widths[k] & Integer::ONE);
            mean += &square * &spread;
            variance += square.square() * (&spread - Integer::from(3)) * spread;
            greatest += (&self.half_sides[k]).square();
        }
        // For a uniform choice, the mean is a third of its sum, and the variance 4/45 of its own.
        let likely = mean / Integer::from(3) + (variance * Integer::from(4) / Integer::from(45)).floor_sqrt();
        [least, likely.min(greatest.clone()), greatest]
    }

    /// If the box should hold very many points of the `whole` coset, the part of it that agrees with its short
    /// point on so many random unknowns that only some are left. A search of lower rank finds those far sooner.
    fn slice(&self, whole: &Coset, seed: u64, round: u64) -> Result<Option<Coset>, LatticeError> {
        let (rank, count) = (whole.rows.nrows() - 1, self.widths.len());
        let values = |k: usize| log2(&(&self.widths[k] + Integer::ONE));
        let side = (0..count).map(|k| values(k) + log2(&self.scales[k]) + 1.0).sum::<f64>() / count as f64;
        let log2_points =
            rank as f64 * side - log2_volume(&whole.rows.submatrix(0..rank, 0..count), self.control)?;
        let mut surplus = log2_points - SLICE_BITS - round as f64;
        if surplus < SLICE_BITS {
            return Ok(None);
        }
        let (mut random, mut fixed) =
            (ChaCha8Rng::seed_from_u64(seed.rotate_left(32) ^ round), vec![None; count]);
        let mut order: Vec<usize> = (0..count).collect();
        order.shuffle(&mut random);
        for k in order {
            if values(k) <= surplus {
                surplus -= values(k);
                fixed[k] = Some(
                    self.unknown(k, &whole.rows[(rank, k)]).clamp(Integer::ZERO, self.widths[k].clone()),
                );
            }
        }
        if fixed.iter().all(Option::is_none) { Ok(None) } else { self.coset(&fixed) }
    }
}
