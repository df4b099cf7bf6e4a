//! Complex numbers, as a ball for each part.

use std::ops::{Add, Mul, Sub};

use super::Ball;

/// A rectangle of the complex plane.
#[derive(Clone, Debug)]
pub struct ComplexBall {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

impl ComplexBall {
    /// Applies `f` to both parts.
    #[must_use]
    pub fn map(&self, f: impl Fn(&Ball) -> Ball) -> Self {
        Self { re: f(&self.re), im: f(&self.im) }
    }

    /// The quotient, unless `divisor` is too near zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let norm = divisor.squared_modulus();
        let product = self * &Self { re: divisor.re.clone(), im: -&divisor.im };
        Some(Self { re: product.re.divide(&norm)?, im: product.im.divide(&norm)? })
    }

    /// |z|².
    pub fn squared_modulus(&self) -> Ball {
        &(&self.re * &self.re) + &(&self.im * &self.im)
    }

    /// An e such that the radius of each part is below 2^e.
    pub fn log2_radius(&self) -> i64 {
        self.re.log2_radius().max(self.im.log2_radius())
    }
}

impl From<Ball> for ComplexBall {
    fn from(re: Ball) -> Self {
        Self { re, im: Ball::integer(0) }
    }
}

impl Add for &ComplexBall {
    type Output = ComplexBall;

    fn add(self, other: Self) -> ComplexBall {
        ComplexBall { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Sub for &ComplexBall {
    type Output = ComplexBall;

    fn sub(self, other: Self) -> ComplexBall {
        ComplexBall { re: &self.re - &other.re, im: &self.im - &other.im }
    }
}

impl Mul for &ComplexBall {
    type Output = ComplexBall;

    fn mul(self, other: Self) -> ComplexBall {
        ComplexBall {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
        }
    }
}
