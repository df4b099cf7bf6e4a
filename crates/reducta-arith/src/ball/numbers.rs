//! A list of real numbers, and proved answers about polynomials in them.
//!
//! A question is a closure that builds its quantity from the numbers. It is asked of balls, and at a tie of
//! [exact sums](super::Symbolic), so that it is written once.

use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::rc::Rc;

use malachite::base::num::basic::traits::{NegativeOne, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::{Ball, Decimal, Formula, Memory, RealError, Symbolic};
use crate::{Control, Integer, Rational};

/// A sign is given up after twice the bits at which it was first asked for, and this many more.
/// A documented limit.
const DOUBT_BITS: i64 = 4096;
/// The bits that are known beyond the last digit of a decimal, so that it is nearly always rounded rightly.
const SPARE_BITS: i64 = 20;

/// A value of a quantity.
#[derive(Clone, Debug)]
pub enum Number {
    /// An enclosure.
    Ball(Ball),
    /// An exact sum.
    Symbolic(Symbolic),
}

impl Number {
    /// The sum. Both come from the same [`Terms`], as in the other operations.
    #[must_use]
    pub fn plus(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Ball(a), Self::Ball(b)) => Self::Ball(&a + b),
            (Self::Symbolic(a), Self::Symbolic(b)) => Self::Symbolic(a.plus(b)),
            _ => unreachable!("a quantity has numbers of one kind"),
        }
    }

    /// The difference.
    #[must_use]
    pub fn minus(self, other: &Self) -> Self {
        self.plus(&other.scaled(&Rational::NEGATIVE_ONE))
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Ball(a), Self::Ball(b)) => Self::Ball(a * b),
            (Self::Symbolic(a), Self::Symbolic(b)) => Self::Symbolic(a.times(b)),
            _ => unreachable!("a quantity has numbers of one kind"),
        }
    }

    /// The multiple.
    #[must_use]
    pub fn scaled(&self, factor: &Rational) -> Self {
        match self {
            Self::Ball(ball) => Self::Ball(match Integer::try_from(factor) {
                Ok(whole) => ball * &Ball::integer(whole),
                Err(_) => ball * &Ball::rational(factor, ball.precision()),
            }),
            Self::Symbolic(sum) => Self::Symbolic(sum.clone().scaled(factor)),
        }
    }
}

/// The numbers of a list, all as balls or all as exact sums.
pub struct Terms<'a> {
    numbers: &'a Numbers<'a>,
    level: Option<Rc<Level>>,
    error: Cell<Option<RealError>>,
}

impl Terms<'_> {
    /// The number at an index.
    pub fn get(&self, index: usize) -> Number {
        let Numbers { formulas, sums, control, .. } = self.numbers;
        let Some(level) = &self.level else {
            return Number::Symbolic(
                sums[index].get_or_init(|| Symbolic::of(formulas[index], control)).clone(),
            );
        };
        let ball = self.numbers.enclose_at(level, index).cloned();
        Number::Ball(ball.inspect_err(|error| self.error.set(Some(*error))).unwrap_or(Ball::integer(0)))
    }

    /// A fraction.
    pub fn constant(&self, value: Rational) -> Number {
        match &self.level {
            Some(level) => {
                Number::Ball(Ball::rational(&value, level.bits.max(0) as u64 + value.significant_bits() + 64))
            }
            None => Number::Symbolic(value.into()),
        }
    }

    /// Σ cᵢ·term(i). A term whose coefficient is 0 is not evaluated.
    pub fn combination(&self, coefficients: &[Integer], term: &dyn Fn(usize) -> Number) -> Number {
        let used = coefficients.iter().enumerate().filter(|(_, c)| **c != 0u8);
        used.fold(self.constant(Rational::ZERO), |sum, (i, c)| sum.plus(&term(i).scaled(&c.into())))
    }
}

/// A polynomial in the numbers.
pub type Quantity<'q> = &'q dyn Fn(&Terms) -> Number;

/// The numbers, to within 2^−`bits` but for their uncertainties.
struct Level {
    bits: i64,
    balls: Vec<OnceCell<Ball>>,
    memory: Memory,
}

/// Real numbers, each of which is evaluated when it is needed and then remembered. Measurements are uncertain.
pub struct Numbers<'a> {
    formulas: Vec<&'a Formula>,
    control: &'a Control,
    is_exact: bool,
    levels: RefCell<Vec<Rc<Level>>>,
    sums: Vec<OnceCell<Symbolic>>,
}

impl<'a> Numbers<'a> {
    /// Nothing is evaluated yet.
    pub fn new(formulas: Vec<&'a Formula>, control: &'a Control) -> Self {
        let is_exact = formulas.iter().all(|formula| formula.is_exact());
        let sums = vec![OnceCell::new(); formulas.len()];
        Self { formulas, control, is_exact, levels: RefCell::default(), sums }
    }

    /// Whether they can be evaluated to any precision.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Calls `visit` on a ball around each of the numbers in `range`, with a radius below 2^−`bits` but for
    /// its uncertainty.
    pub fn each_ball(
        &self,
        range: std::ops::Range<usize>,
        bits: i64,
        visit: &mut dyn FnMut(&Ball),
    ) -> Result<(), RealError> {
        let level = self.level(bits);
        range.into_iter().try_for_each(|index| self.enclose_at(&level, index).map(&mut *visit))
    }

    /// A ball around a quantity, from numbers that are known to `bits`.
    pub fn ball(&self, quantity: Quantity, bits: i64) -> Result<Ball, RealError> {
        self.control.check()?;
        let terms = Terms { numbers: self, level: Some(self.level(bits)), error: Cell::new(None) };
        match (quantity(&terms), terms.error.get()) {
            (_, Some(error)) => Err(error),
            (Number::Ball(ball), _) => Ok(ball),
            (Number::Symbolic(_), _) => unreachable!("a quantity has numbers of one kind"),
        }
    }

    /// A ball around a quantity with a radius below 2^−`accuracy`, unless the uncertainties forbid it.
    pub fn sharp_ball(&self, quantity: Quantity, mut bits: i64, accuracy: i64) -> Result<Ball, RealError> {
        let mut ball = self.ball(quantity, bits)?;
        while ball.log2_radius() > -accuracy {
            bits = self.level(bits).bits + ball.log2_radius() + accuracy + 16;
            let before = std::mem::replace(&mut ball, self.ball(quantity, bits)?);
            if !self.is_exact && ball.log2_radius() + 2 > before.log2_radius() {
                break;
            }
        }
        Ok(ball)
    }

    /// A quantity as an exact sum.
    pub fn symbolic(&self, quantity: Quantity) -> Symbolic {
        match quantity(&Terms { numbers: self, level: None, error: Cell::new(None) }) {
            Number::Symbolic(sum) => sum,
            Number::Ball(_) => unreachable!("a quantity has numbers of one kind"),
        }
    }

    /// The sign of a quantity, if it can be proved. It is first tried with numbers that are known to `bits`.
    pub fn sign(&self, quantity: Quantity, bits: i64) -> Result<Option<Ordering>, RealError> {
        if let Some(sign) = self.ball(quantity, bits)?.sign() {
            return Ok(Some(sign));
        }
        match self.symbolic(quantity) {
            sum if sum.is_known() => sum.sign(Self::doubt_bits(bits), self.control),
            _ => Ok(self.ball(quantity, Self::doubt_bits(bits))?.sign()),
        }
    }

    /// The precision at which a sign is given up.
    pub fn doubt_bits(bits: i64) -> i64 {
        2 * bits.max(0) + DOUBT_BITS
    }

    /// The accuracy in bits that a decimal with so many places needs.
    pub fn accuracy_for(places: u32) -> i64 {
        (f64::from(places) * LOG2_10) as i64 + SPARE_BITS
    }

    /// The places after the point for numbers below 2^`size`: `digits`, and one for each zero that follows the
    /// point.
    pub fn places_for(digits: u32, log2_size: f64) -> u32 {
        digits + (-log2_size * LOG10_2 - 1e-9).max(0.0) as u32
    }

    /// A quantity to `digits` places, and more if it is small. See [`decimal_in`](Self::decimal_in).
    pub fn decimal(&self, quantity: Quantity, bits: i64, digits: u32) -> Result<Decimal, RealError> {
        let rough = self.ball(quantity, bits)?;
        let places = if rough.contains_zero() { digits } else { Self::places_for(digits, rough.log2()) };
        self.decimal_in(&self.sharp_ball(quantity, bits, Self::accuracy_for(places))?, quantity, places)
    }

    /// A decimal within one unit of its last digit of a quantity that lies in `ball`. It has `places` digits
    /// after the point, or as many as the ball supports, or none if it is proved to be an integer.
    pub fn decimal_in(&self, ball: &Ball, quantity: Quantity, places: u32) -> Result<Decimal, RealError> {
        let whole = ball.round();
        let rest = ball - &Ball::from(&whole);
        if rest.contains_zero() {
            let difference = |x: &Terms| quantity(x).minus(&x.constant((&whole).into()));
            if rest.sign().is_some()
                || self.symbolic(&difference).sign(0, self.control)? == Some(Ordering::Equal)
            {
                return Ok(ball.nearest_decimal(0));
            }
        }
        Ok(ball.supported_decimal(places))
    }

    /// A level that is sharp enough, and not so sharp that it would slow the work.
    fn level(&self, bits: i64) -> Rc<Level> {
        let mut levels = self.levels.borrow_mut();
        let fitting = bits..=bits + bits.abs() + 512;
        if let Some(level) = levels.iter().find(|level| fitting.contains(&level.bits)) {
            return level.clone();
        }
        let balls = vec![OnceCell::new(); self.formulas.len()];
        let level = Rc::new(Level { bits: bits + bits.abs() / 4 + 96, balls, memory: Memory::default() });
        levels.push(level.clone());
        level
    }

    fn enclose_at<'l>(&self, level: &'l Level, index: usize) -> Result<&'l Ball, RealError> {
        if let Some(ball) = level.balls[index].get() {
            return Ok(ball);
        }
        let ball = self.formulas[index].enclose_with(level.bits, &level.memory, self.control)?;
        Ok(level.balls[index].get_or_init(|| ball))
    }
}
