//! How often a form takes each value up to a bound.
//!
//! Where the error of a length in doubles is far below the spacing of the values, rounding gives the value, and no
//! point is evaluated. The lowest level is then a loop in machine integers. See "Counting vectors" in docs/proofs.md.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{DivExact, FloorSqrt, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::exact::ROUNDER;
use reducta_arith::float::ratio;
use reducta_arith::{Control, Integer, Matrix, Natural};

use super::options::SearchOptions;
use super::problem::{Among, Pass, Problem};
use super::segment::{Widened, split};
use super::strategy::prepared;
use crate::error::LatticeError;
use crate::search::enumeration::cost::widths;
use crate::search::enumeration::{Abort, Symmetry};

/// The most different values. Each takes a few hundred bytes on its way out.
const MOST_VALUES: usize = 1 << 23;
/// The greatest bound for which there is a counter for every value.
const LARGEST_TABLE: i64 = 1 << 24;
/// The points between two looks at the clock.
const POLL: i64 = 1 << 22;

pub(crate) fn require_few_values(count: usize) -> Result<(), LatticeError> {
    let (what, allowed) = ("the radius", "small enough to hold at most 2^23 different lengths");
    if count > MOST_VALUES { Err(LatticeError::OptionOutOfRange { what, allowed }) } else { Ok(()) }
}

/// Each value of a reduced form from above 0 up to `bound`, rising, and the pairs ±x at which it is taken.
pub(crate) fn count_values(
    gram: Matrix<Integer>,
    bound: &Integer,
    options: &SearchOptions,
    control: &Control,
) -> Result<Vec<(Integer, u64)>, LatticeError> {
    let content = gram.entries().iter().fold(Natural::ZERO, |content, x| content.gcd(x.unsigned_abs_ref()));
    let content = Integer::from(content);
    let (gram, bound) = (gram.map(|x| x.div_exact(&content)), bound / &content);
    // The multiples of one vector alone have this many values.
    require_few_values(usize::try_from(&(&bound / &gram[(0, 0)]).floor_sqrt()).unwrap_or(usize::MAX))?;
    let problem = prepared(gram, Among::Outside(0), &bound, options, control)?;
    let counts = match by_rounding(&problem, &bound) {
        Ok(None) => by_evaluation(&problem, bound),
        other => other.map(Option::unwrap_or_default),
    };
    match counts {
        Ok(counts) => {
            require_few_values(counts.len())?;
            Ok(counts.into_iter().map(|(value, count)| (value * &content, count)).collect())
        }
        Err(Abort::Failed(error)) => Err(error),
        Err(Abort::Enough) => unreachable!("a count never breaks off"),
    }
}

fn by_evaluation(problem: &Problem<'_>, bound: Integer) -> Result<Vec<(Integer, u64)>, Abort> {
    let mut counts = BTreeMap::new();
    problem.pass(bound, Pass { minimises: false, pruning: None }, &mut |point| {
        *counts.entry(point.value).or_default() += 1;
        require_few_values(counts.len()).map(|()| None).map_err(Abort::Failed)
    })?;
    Ok(counts.into_iter().collect())
}

/// It is `None` if doubles are too coarse for that, or the values too many.
fn by_rounding(problem: &Problem<'_>, bound: &Integer) -> Result<Option<Vec<(Integer, u64)>>, Abort> {
    let (depth, control, model) = (problem.depth(bound), problem.control, &problem.model);
    let word = |x: &Integer| i64::try_from(x).ok().filter(|x| x.abs() <= LARGEST_TABLE);
    let row: Option<Vec<i64>> = problem.gram.matrix.row(0)[..depth].iter().map(word).collect();
    let (Some(row), Some(most), true) = (row, word(bound), depth > 1) else { return Ok(None) };
    let (radius, tolerance) = problem.radius(bound);
    let segments = split(model, &[0..1, 1..depth], Some(&radius));
    let [_, segment] = &segments[..] else { return Ok(None) };
    let Widened { mut tree, slack, is_sound } =
        segment.tree(model, &vec![Integer::ZERO; depth], &radius, None);
    // The tree's length of a value of 1, to within far less than the tolerance.
    let one = model.measure(&(Integer::ONE << 128u8)).0;
    let unit = segment.convert(&one) / 2f64.powi(128);
    if !is_sound || slack > unit / 16.0 || ratio(&(tolerance << 128u8), &one) > 1.0 / 16.0 {
        return Ok(None);
    }
    tree.symmetry = Symmetry::Half;
    let (nodes, first) = (widths(&tree.norms, tree.radius()).sum::<f64>() / 2.0, row[0]);
    let (mut table, mut unpolled) = (vec![0u64; most as usize + 1], 0);
    let (per_unit, per_first) = (1.0 / unit, 1.0 / first as f64);
    tree.search(nodes, Some("counting"), control, &mut |node| {
        // With the coefficient x of the first vector, the value is the node's length plus (first·x + t)²/first.
        let whole = |x: f64| i64::from((x + ROUNDER).to_bits() as i32);
        let t = row[1..].iter().zip(node).map(|(product, x)| product * whole(*x)).sum::<i64>();
        let t = i32::try_from(t).map_or_else(|_| t.rem_euclid(first), |t| t.rem_euclid(first as i32).into());
        let start = whole(node[depth - 1] * per_unit + (t * t) as f64 * per_first);
        // Above the zero node, x and −x are one pair.
        let rays = [(start, first + 2 * t), (start + first - 2 * t, 3 * first - 2 * t)];
        for (mut value, mut step) in rays.into_iter().skip(usize::from(node[depth - 1] == 0.0)) {
            while value <= most {
                table[value as usize] += 1;
                (value, step, unpolled) = (value + step, step + 2 * first, unpolled + 1);
            }
        }
        if unpolled > POLL {
            unpolled = 0;
            control.check()?;
        }
        Ok(())
    })?;
    let taken = table.into_iter().enumerate().filter(|(_, count)| *count > 0);
    Ok(Some(taken.map(|(value, count)| (value.into(), count)).collect()))
}
