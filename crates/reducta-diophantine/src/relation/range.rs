//! The least and the greatest value that a number takes as its decimals vary within their last digit.
//!
//! A ball holds all those values, but may hold far more: that of cos(0.000) reaches above 1. Each decimal
//! occurs once in a formula, so the extremes of a part come from those of its arguments, and from the turning
//! points of its function. They are kept as exact formulas, so each is a value that the number does take.

use malachite::base::num::basic::traits::Zero;
use reducta_arith::ball::{Ball, Constant, Decimals, Formula, Function, Real, RealError, formula_of};
use reducta_arith::{Control, Integer, Rational};

/// Balls about the least and the greatest value, with radii below 2^−`bits`.
pub fn extremes(number: &Real, bits: i64, control: &Control) -> Result<[Ball; 2], RealError> {
    let range = Range { bits, control };
    let values = range.of(formula_of(number))?;
    Ok([range.enclose(&values[0])?, range.enclose(&values[values.len() - 1])?])
}

/// Whether a continuous function with these two values has a zero between them, or may have one at them.
pub fn straddles_zero([a, b]: &[Ball; 2]) -> bool {
    a.contains_zero() || a.sign() != b.sign()
}

struct Range<'a> {
    bits: i64,
    control: &'a Control,
}

impl Range<'_> {
    fn enclose(&self, formula: &Formula) -> Result<Ball, RealError> {
        formula.enclose(self.bits, Decimals::AsWritten, self.control)
    }

    /// The least and the greatest value, or the one value of an exact formula.
    ///
    /// A part with an extreme beyond the range of numbers keeps only its value as written.
    fn of(&self, formula: &Formula) -> Result<Vec<Formula>, RealError> {
        match self.by_parts(formula) {
            Err(RealError::OutOfRange) => Ok(vec![formula.clone()]),
            outcome => outcome,
        }
    }

    fn by_parts(&self, formula: &Formula) -> Result<Vec<Formula>, RealError> {
        match formula {
            Formula::Exact(_) | Formula::Constant(_) => Ok(vec![formula.clone()]),
            Formula::Measured(value, doubt) => Ok([value - doubt, value + doubt].map(Formula::Exact).into()),
            Formula::Sum(terms) => {
                let ranges = terms.iter().map(|term| self.of(term)).collect::<Result<Vec<_>, _>>()?;
                let sum =
                    |end: usize| Formula::Sum(ranges.iter().map(|x| x[end % x.len()].clone()).collect());
                Ok((0..ranges.iter().map(Vec::len).max().unwrap_or(1)).map(sum).collect())
            }
            Formula::Product(factors) if factors.is_empty() => Ok(vec![formula.clone()]),
            Formula::Product(factors) => self.of_product(factors),
            Formula::Power(parts) => {
                let bases = self.with_turning_points(self.of(&parts[0])?, false)?;
                self.combine(&bases, &self.of(&parts[1])?, |pair| Formula::Power(pair.into()))
            }
            Formula::Apply(function, argument) => {
                let is_periodic = matches!(function, Function::Sin | Function::Cos);
                let arguments = self.with_turning_points(self.of(argument)?, is_periodic)?;
                self.outermost(arguments.into_iter().map(|x| x.apply(*function)).collect())
            }
        }
    }

    /// Halving keeps the formulas shallow, and the work near linear.
    fn of_product(&self, factors: &[Formula]) -> Result<Vec<Formula>, RealError> {
        if let [factor] = factors {
            return self.of(factor);
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        self.combine(&self.of_product(left)?, &self.of_product(right)?, |pair| Formula::Product(pair.into()))
    }

    fn combine(
        &self,
        left: &[Formula],
        right: &[Formula],
        join: fn([Formula; 2]) -> Formula,
    ) -> Result<Vec<Formula>, RealError> {
        self.outermost(left.iter().flat_map(|a| right.iter().map(|b| join([a.clone(), b.clone()]))).collect())
    }

    /// The `ends`, and the points between them where a function may turn: 0, or a period's multiples of π/2.
    fn with_turning_points(&self, ends: Vec<Formula>, is_periodic: bool) -> Result<Vec<Formula>, RealError> {
        let [low, high] = &ends[..] else { return Ok(ends) };
        let (low, high) = (self.enclose(low)?, self.enclose(high)?);
        let mut points = vec![Formula::Exact(Rational::ZERO)];
        if is_periodic {
            let half_pi = Ball::pi(low.log2_magnitude().max(0) as u64 + 64).shifted(-1);
            let nearest = low.divide(&half_pi).expect("π is positive").round();
            let multiple = |k: u8| Formula::Exact(Rational::from(&nearest + Integer::from(k)) >> 1u8);
            points = (0..5)
                .map(|k| Formula::Product(vec![multiple(k), Formula::Constant(Constant::Pi)]))
                .collect();
        }
        let mut all = ends;
        for point in points {
            let ball = self.enclose(&point)?;
            if [&ball - &low, &high - &ball].iter().all(|gap| gap.sign().is_some_and(|sign| sign.is_gt())) {
                all.push(point);
            }
        }
        Ok(all)
    }

    /// The least and the greatest of several `values`.
    fn outermost(&self, values: Vec<Formula>) -> Result<Vec<Formula>, RealError> {
        if values.len() == 1 {
            return Ok(values);
        }
        let balls = values.iter().map(|value| self.enclose(value)).collect::<Result<Vec<_>, _>>()?;
        let is_below = |i: usize, j: usize| (&balls[i] - &balls[j]).sign().is_some_and(|sign| sign.is_lt());
        let least = (1..values.len()).fold(0, |least, i| if is_below(i, least) { i } else { least });
        let greatest =
            (1..values.len()).fold(0, |greatest, i| if is_below(greatest, i) { i } else { greatest });
        Ok(vec![values[least].clone(), values[greatest].clone()])
    }
}
