//! Real shifts for `poly-reduce`, by fractions that stand in for them.
//!
//! A reduction only compares sums of a shift and an integer. So fractions do as well if they have the same integer
//! parts, and if their fractional parts are equal, or in order, just where the real ones are.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::basic::traits::{One, Zero};
use reducta_arith::ball::{Numbers, Terms, formula_of};

use super::frame::{Error, ErrorKind, Outcome};
use super::input::Target;
use super::shared::Figure;
use crate::diophantine::{Decimal, Real};
use crate::real::{Doubt, MAX_DIGITS};
use crate::{Control, Integer, LatticeError, Rational};

/// Stand-ins are right to this many bits beyond the digits, so that a sum of them still has all its digits.
const SPARE_BITS: i64 = 48;

/// The shifts and the radius of a ball as fractions, and how to show the lengths that come of them.
#[derive(Clone, Debug)]
pub struct Shifts {
    pub shifts: Option<Vec<Rational>>,
    pub radius: Option<Rational>,
    /// The fractional parts of the stand-ins that are not exact.
    inexact: Vec<Rational>,
    digits: u32,
}

fn fractional_part(x: &Rational) -> Rational {
    x - Rational::from(x.floor())
}

impl Shifts {
    pub fn new(
        shifts: Option<Target>,
        radius: Option<Real>,
        digits: u32,
        control: &Control,
    ) -> Outcome<Self> {
        if !(1..=MAX_DIGITS).contains(&digits) {
            return Err(Error::input(format!("--digits must be from 1 to {MAX_DIGITS}")));
        }
        let (has_shifts, has_radius) = (shifts.is_some(), radius.is_some());
        let reals =
            shifts.map_or(Vec::new(), Target::into_reals).into_iter().chain(radius).collect::<Vec<_>>();
        let (mut values, inexact) = match Target::from(reals) {
            Target::Exact(values) => (values, Vec::new()),
            Target::Real(reals) => stand_ins(&reals, digits, control).map_err(|error| match error {
                LatticeError::Undecided(doubt) => Error::new(
                    ErrorKind::Limit,
                    format!("two shifts, or a shift and 0, may differ by an integer: {doubt}"),
                ),
                other => other.into(),
            })?,
        };
        let radius = if has_radius { values.pop() } else { None };
        Ok(Self { shifts: has_shifts.then_some(values), radius, inexact, digits })
    }

    /// A length, which is a shift plus an integer.
    pub fn length(&self, length: &Rational) -> Figure {
        if self.inexact.contains(&fractional_part(length)) {
            self.decimal(length)
        } else {
            Figure::Exact(length.clone())
        }
    }

    pub fn lengths(&self, lengths: &[Rational]) -> Vec<Figure> {
        lengths.iter().map(|length| self.length(length)).collect()
    }

    /// A sum of lengths and their negatives.
    pub fn sum(&self, sum: &Rational) -> Figure {
        let is_inexact = |shift: &Rational| self.inexact.contains(&fractional_part(shift));
        if self.shifts.iter().flatten().any(is_inexact) {
            self.decimal(sum)
        } else {
            Figure::Exact(sum.clone())
        }
    }

    fn decimal(&self, value: &Rational) -> Figure {
        Figure::Decimal(Decimal::rounded(value, self.digits))
    }
}

/// A fraction for each number, and the fractional parts of those that differ from their numbers.
fn stand_ins(
    reals: &[Real],
    digits: u32,
    control: &Control,
) -> Result<(Vec<Rational>, Vec<Rational>), LatticeError> {
    let zero = Real::from(Rational::ZERO);
    let numbers = Numbers::new([&zero].into_iter().chain(reals).map(formula_of).collect(), control);
    let exact: Vec<_> = (0..=reals.len()).map(|i| numbers.symbolic(&|x| x.get(i)).as_rational()).collect();
    let mut bits = Numbers::accuracy_for(digits) + SPARE_BITS;
    // The fractions come first, so that a number which differs from one by an integer is exact too.
    let mut order: Vec<usize> = (0..exact.len()).collect();
    order.sort_by_key(|&i| exact[i].is_none());
    'precision: loop {
        let (mut values, mut classes) = (vec![Rational::ZERO; exact.len()], Vec::<usize>::new());
        // Each stand-in is within a quarter of this of its number.
        let gap = Rational::ONE >> (bits - 4);
        for &i in &order {
            let near = |ball: reducta_arith::ball::Ball| Rational::from(ball.shifted(bits).round()) >> bits;
            values[i] = if let Some(value) = &exact[i] {
                value.clone()
            } else {
                near(numbers.ball(&|x| x.get(i), bits)?)
            };
            let offset = |class: usize| {
                let difference = &values[i] - &values[class] + &gap;
                let whole: Integer = (&difference).floor();
                (exact[i].is_none() && difference - Rational::from(&whole) <= &gap << 1u8)
                    .then_some((class, whole))
            };
            let Some((class, whole)) = classes.iter().copied().find_map(offset) else {
                classes.push(i);
                continue;
            };
            let rest = |x: &Terms| x.get(i).minus(&x.get(class)).minus(&x.constant((&whole).into()));
            match numbers.sign(&rest, bits)? {
                Some(Ordering::Equal) => values[i] = &values[class] + Rational::from(whole),
                Some(_) => {
                    bits *= 2;
                    continue 'precision;
                }
                None => return Err(LatticeError::Undecided(Doubt::Tie)),
            }
        }
        let inexact =
            classes.iter().filter(|&&i| exact[i].is_none()).map(|&i| fractional_part(&values[i])).collect();
        return Ok((values.split_off(1), inexact));
    }
}
