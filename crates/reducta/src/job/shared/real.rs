//! What the jobs say about real numbers and decimals.

use std::f64::consts::{LN_2, LOG2_10};
use std::fmt;

use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::ball::Numbers;

use crate::diophantine::Decimal;
use crate::job::frame::{Ending, Error, Form, Session, Value};
use crate::job::input::Lattice;
use crate::real::Doubt;
use crate::{Integer, Matrix, Natural, NumberMatrix, Rational};

/// A decimal with fewer significant digits is taken to be meant exactly, and draws no note.
const LEAST_ROUNDED_DIGITS: f64 = 6.0;
/// The note is drawn if the last digits can move a vector by 2 to this power of its size.
const FRAGILE_BITS: f64 = -6.0;

/// A number as a result shows it.
#[derive(Clone)]
pub enum Figure {
    Exact(Rational),
    Decimal(Decimal),
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(number) => number.fmt(f),
            Self::Decimal(number) => number.fmt(f),
        }
    }
}

/// A decimal that has no point is an integer.
impl From<Figure> for Value {
    fn from(figure: Figure) -> Self {
        match figure {
            Figure::Exact(number) => number.into(),
            Figure::Decimal(number) => {
                number.to_integer().cloned().map_or_else(|| number.into(), Self::Integer)
            }
        }
    }
}

pub fn figures(matrix: &Matrix<Decimal>) -> Matrix<Figure> {
    matrix.map(|x| Figure::Decimal(x.clone()))
}

pub fn decimal_list(entries: Vec<Decimal>) -> Value {
    entries.into_iter().map(Figure::Decimal).collect()
}

fn log2(x: &Rational) -> f64 {
    if *x == 0u8 { f64::NEG_INFINITY } else { x.abs().approx_log() / LN_2 }
}

/// log₂ of about the length of a vector, or of its squared length in a Gram matrix.
fn log2_size(matrix: &Matrix<Rational>, i: usize, is_gram: bool) -> f64 {
    let row = if is_gram { &matrix.row(i)[i..=i] } else { matrix.row(i) };
    row.iter().map(log2).fold(f64::NEG_INFINITY, f64::max)
}

/// Fractions as decimals, with the places that real vectors would have.
pub fn to_decimals(matrix: &Matrix<Rational>, is_gram: bool, digits: u32) -> Matrix<Decimal> {
    let sizes = (0..matrix.nrows()).map(|i| log2_size(matrix, i, is_gram));
    let places: Vec<u32> =
        sizes.map(|size| if size.is_finite() { Numbers::places_for(digits, size) } else { 0 }).collect();
    let places = |i: usize, j: usize| if is_gram { places[i].max(places[j]) } else { places[i] };
    Matrix::from_fn(matrix.nrows(), matrix.ncols(), |i, j| Decimal::nearest(&matrix[(i, j)], places(i, j)))
}

/// log₂ of the last place of a decimal that is long enough to have been rounded.
fn log2_last_place(x: &Rational) -> Option<f64> {
    let twos = x.denominator_ref().trailing_zeros()?;
    let rest = x.denominator_ref() >> twos;
    let unit = -LOG2_10 * (twos as f64).max(((rest.significant_bits() - 1) as f64 / 5f64.log2()).ceil());
    let is_decimal = rest == 1u8 || rest.divisible_by(Natural::from(5u8));
    (is_decimal && unit < 0.0 && log2(x) - unit >= LEAST_ROUNDED_DIGITS * LOG2_10).then_some(unit)
}

/// Warns if the last digits of `input` decide the `vectors` that were found, as a matrix of the same kind. Without
/// their `coordinates`, it sees only vectors that are about as small as those digits.
pub fn note_fragile(
    input: &Lattice,
    vectors: &Matrix<Rational>,
    coordinates: Option<&Matrix<Integer>>,
    session: &mut Session,
) {
    let NumberMatrix::Rationals(given) = &*input.matrix else { return };
    let units: Vec<Option<f64>> =
        given.rows().map(|row| row.iter().filter_map(log2_last_place).reduce(f64::max)).collect();
    let power = if input.is_gram { 2.0 } else { 1.0 };
    let error = |i: usize| match coordinates {
        Some(coordinates) => {
            let terms = coordinates.row(i).iter().zip(&units).filter(|(x, _)| **x != 0u8);
            terms
                .filter_map(|(x, unit)| Some(power * x.significant_bits() as f64 + (*unit)?))
                .reduce(f64::max)
        }
        None => units.iter().flatten().copied().reduce(f64::min),
    };
    let is_fragile = |i: usize| {
        let size = log2_size(vectors, i, input.is_gram);
        size.is_finite() && error(i).is_some_and(|error| error >= size + FRAGILE_BITS)
    };
    if (0..vectors.nrows()).any(is_fragile) {
        session.warn(
            "the answer hangs on the last digits of the decimals, which are taken as exact; if they are rounded, give \
             --inexact, and for decimals in place of fractions, give --digits",
        );
    }
}

/// Says why a result is not proved, if it is not.
pub fn note_doubt(doubt: Option<Doubt>, session: &mut Session) {
    match doubt {
        Some(doubt @ (Doubt::TooFewDigits | Doubt::NotDiscrete)) => {
            give_up(format!("the result is not reduced: {doubt}"), session)
        }
        Some(doubt) => session.warn(format!("the result is not proved: {doubt}")),
        None => {}
    }
}

/// Ends a job that has a result but no answer. The command exits with 3. A program gets the result and a warning, as
/// an exception would lose what is known.
pub fn give_up(message: String, session: &mut Session) {
    if session.form() == Form::Values {
        session.warn(message)
    } else {
        session.conclude(Ending::Failed(Error::limit(message)))
    }
}

/// The word for a doubt in a result.
pub fn doubt_word(doubt: Doubt) -> &'static str {
    match doubt {
        Doubt::Tie => "tie",
        Doubt::Uncertain => "uncertain",
        Doubt::Dependent => "dependent",
        Doubt::Rivals => "rivals",
        Doubt::TooFewDigits => "too-few-digits",
        Doubt::NotDiscrete => "not-discrete",
        _ => unreachable!("the jobs are built with their algorithms"),
    }
}
