//! The solutions of a linear system that lie in a box.
//!
//! They are the points of a coset of the kernel. The unknowns are centred, and scaled so that the box is about
//! a cube. The kernel is then reduced in that geometry, and searched (Aardal, Hurkens and Lenstra 2000).

use std::ops::ControlFlow;

use malachite::base::num::arithmetic::traits::{DivExact, DivRound, FloorSqrt, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};

use super::system::{Solutions, agree, any_solutions, one_row, reduced_basis, validate};
use crate::error::LatticeError;
use crate::lll::shorten_transform;
use crate::search::{BoxedCoset, Rows, SearchOptions};

/// The bits to which unequal sides are scaled alike.
const SCALE_BITS: u64 = 5;
/// The passes over the equations that tighten the bounds. Further ones seldom gain much.
const TIGHTENINGS: usize = 4;

/// The box of [`for_each_solution`], and how to search it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BoxOptions {
    /// The least value of each unknown, or one for all. Without any, it is what the equations imply, or with a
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
    let equations = Rows::new(rows.clone());
    // An unknown with one value moves to the right side.
    let free: Vec<usize> = (0..ranges.len()).filter(|&i| ranges[i][0] < ranges[i][1]).collect();
    let corner: Vec<Integer> = ranges.iter().map(|[lower, _]| lower.clone()).collect();
    let rest: Vec<Integer> = rhs.iter().zip(equations.combine(&corner)).map(|(b, known)| b - known).collect();
    let Solutions { solution, kernel } = any_solutions(&rows.select_rows(&free), &rest, modulus, control)?;
    let Some(solution) = solution else { return Ok(true) };

    // An unknown that is y above its lower bound, of at most w, has the coordinate scale·(2y − w).
    let widths: Vec<Integer> = free.iter().map(|&i| &ranges[i][1] - &ranges[i][0]).collect();
    let scales = scales(&widths);
    let half_sides: Vec<Integer> = widths.iter().zip(&scales).map(|(width, scale)| width * scale).collect();
    let scaled =
        |y: &Matrix<Integer>| Matrix::from_fn(y.nrows(), y.ncols(), |i, j| (&y[(i, j)] * &scales[j]) << 1u8);
    let mut offset = scaled(&one_row(solution));
    offset.row_mut(0).iter_mut().zip(&half_sides).for_each(|(z, half)| *z -= half);
    let mut coset = reduced_basis(scaled(&kernel), control)?.stack(offset);
    shorten_transform(&mut coset, kernel.nrows(), control)?;

    let [least, likely] = squared_lengths(&widths, &scales);
    let search = BoxedCoset { rows: coset, half_sides: &half_sides, least, likely, wants_all: options.all };
    let is_complete = search.run(&options.search, control, &mut |point| {
        let mut x = corner.clone();
        for (k, z) in point.iter().enumerate() {
            x[free[k]] += (z + &half_sides[k]).div_exact(&scales[k]) >> 1u8;
        }
        assert!(agree(&equations.combine(&x), rhs, modulus), "a solution misses its equations");
        visit(x)
    })?;
    Ok(is_complete || kernel.nrows() == 0)
}

/// Three times the variance of 2y − w, for a y that is uniform from 0 to w.
fn spread(width: &Integer) -> Integer {
    width * (width + Integer::from(2))
}

/// Factors that make the variances about equal.
fn scales(widths: &[Integer]) -> Vec<Integer> {
    let widest = widths.iter().max().map(spread).unwrap_or_default() << (2 * SCALE_BITS);
    let is_cube = widths.windows(2).all(|pair| pair[0] == pair[1]);
    widths
        .iter()
        .map(|width| if is_cube { Integer::ONE } else { (&widest / spread(width)).floor_sqrt() })
        .collect()
}

/// The least squared length of a point of the box, and one that most of them are within.
fn squared_lengths(widths: &[Integer], scales: &[Integer]) -> [Integer; 2] {
    let [mut least, mut mean, mut variance] = [Integer::ZERO; 3];
    for (width, scale) in widths.iter().zip(scales) {
        let (square, spread) = (scale.square(), spread(width));
        least += &square * (width & Integer::ONE);
        mean += &square * &spread;
        variance += square.square() * (&spread - Integer::from(3)) * spread;
    }
    // The moments of a uniform choice: the mean is a third of the sum, and the variance 4/45 of the other.
    [least, mean / Integer::from(3) + (variance * Integer::from(4) / Integer::from(45)).floor_sqrt()]
}

/// The least and the greatest value of each unknown, or `None` if the equations leave it none.
fn ranges(
    rows: &Matrix<Integer>,
    rhs: &[Integer],
    options: &BoxOptions,
    control: &Control,
) -> Result<Option<Vec<[Integer; 2]>>, LatticeError> {
    let count = rows.nrows();
    let spelled = |bounds: &Option<Vec<Integer>>, what| match bounds.as_deref() {
        None => Ok(vec![None; count]),
        Some([bound]) => Ok(vec![Some(bound.clone()); count]),
        Some(bounds) if bounds.len() == count => Ok(bounds.iter().cloned().map(Some).collect()),
        Some(bounds) => {
            Err(LatticeError::ListLength { what, each: "unknown", found: bounds.len(), expected: count })
        }
    };
    let lower = spelled(&options.lower, "the list of lower bounds")?;
    let mut bounds: Vec<[Option<Integer>; 2]> =
        lower.into_iter().zip(spelled(&options.upper, "the list of upper bounds")?).map(Into::into).collect();
    let is_empty = |[lower, upper]: &[Option<Integer>; 2]| upper.is_some() && lower > upper;
    if let Some(unknown) = bounds.iter().position(is_empty) {
        return Err(LatticeError::CrossedBounds { unknown });
    }
    if let Some(modulus) = &options.modulus {
        let width = Integer::from(modulus) - Integer::ONE;
        for [lower, upper] in &mut bounds {
            let least =
                lower.get_or_insert_with(|| upper.as_ref().map_or(Integer::ZERO, |upper| upper - &width));
            upper.get_or_insert_with(|| &*least + &width);
        }
    } else {
        for j in (0..TIGHTENINGS).flat_map(|_| 0..rhs.len()) {
            tighten(&mut bounds, rows, j, &rhs[j], control)?;
            if bounds.iter().any(is_empty) {
                return Ok(None);
            }
        }
    }
    let range = |(unknown, [lower, upper]): (usize, [Option<Integer>; 2])| {
        lower.zip(upper).map(Into::into).ok_or(LatticeError::Unbounded { unknown })
    };
    bounds.into_iter().enumerate().map(range).collect::<Result<_, _>>().map(Some)
}

/// Bounds each term of equation `j` by what the others leave of its right side.
fn tighten(
    bounds: &mut [[Option<Integer>; 2]],
    rows: &Matrix<Integer>,
    j: usize,
    rhs: &Integer,
    control: &Control,
) -> Result<(), Stop> {
    control.check()?;
    let terms: Vec<usize> = (0..bounds.len()).filter(|&i| rows[(i, j)] != 0).collect();
    for is_negated in [false, true] {
        // Each term is taken at its least, or if negated at its greatest. This is the bound that gives that.
        let side = |i: usize| usize::from((rows[(i, j)] < 0) != is_negated);
        let extremes: Vec<_> =
            terms.iter().map(|&i| bounds[i][side(i)].as_ref().map(|x| x * &rows[(i, j)])).collect();
        let rest = rhs - extremes.iter().flatten().sum::<Integer>();
        let missing = extremes.iter().filter(|extreme| extreme.is_none()).count();
        for (&i, own) in terms.iter().zip(extremes).filter(|(_, own)| missing == usize::from(own.is_none())) {
            let is_upper = side(i) == 0;
            let rounding = if is_upper { RoundingMode::Floor } else { RoundingMode::Ceiling };
            let implied = (&rest + own.unwrap_or_default()).div_round(&rows[(i, j)], rounding).0;
            let bound = &mut bounds[i][usize::from(is_upper)];
            if bound.as_ref().is_none_or(|bound| (implied < *bound) == is_upper) {
                *bound = Some(implied);
            }
        }
    }
    Ok(())
}
