//! The range of each unknown of a system in a box: its bounds as given, tightened by the equations.

use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode;
use reducta_arith::{Control, Integer, Matrix, Stop};

use super::bounded::BoxOptions;
use crate::error::LatticeError;

/// The passes over the equations that tighten the bounds. Further ones seldom gain much.
const TIGHTENINGS: usize = 4;

/// The least and the greatest value of each unknown, or `None` if the equations leave it none.
pub fn ranges(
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
        let missing =
            |bounds: &[[Option<Integer>; 2]]| bounds.iter().flatten().filter(|x| x.is_none()).count();
        let mut passes = 0;
        while passes < TIGHTENINGS {
            let before = missing(&bounds);
            for (j, side) in rhs.iter().enumerate() {
                tighten(&mut bounds, rows, j, side, control)?;
                if bounds.iter().any(is_empty) {
                    return Ok(None);
                }
            }
            // A pass that finds a bound does not count, so a chain of equations is followed to its end.
            passes += usize::from(missing(&bounds) == before);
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
