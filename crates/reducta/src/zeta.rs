//! The partial sums ζ_N(s) = Σ m^(−s), over 1 ≤ m ≤ N, and their zeros.
//!
//! The precision follows the height, and every digit is proved. A zero is *special* if Re s > 1.
//!
//! ```
//! use reducta::Control;
//! use reducta::zeta::{Rectangle, zeros};
//!
//! let strip = Rectangle::new([1.into(), 2.into()], [0.into(), 10_000.into()])?;
//! let found: Vec<_> = zeros(23, &strip, 10, &Control::new())?.collect::<Result<_, _>>()?;
//! assert_eq!(found.len(), 1);
//! assert_eq!(found[0].im.to_string(), "8645.5244233215");
//! # Ok::<(), reducta::zeta::ZetaError>(())
//! ```

use malachite::base::num::arithmetic::traits::{Abs, Floor};
use malachite::base::num::basic::traits::Zero as _;
use reducta_arith::ball::Ball;
pub use reducta_zeta::{
    Chain, NO_SPECIAL_ZERO, Period, Rectangle, Value, Zero, Zeros, ZetaError, chain, chain_period, discover,
    evaluate, period, zeros,
};

pub use crate::diophantine::{Decimal, Method};
use crate::{Integer, Rational};

/// A height with more digits is shortened in the label of an axis.
const MAX_LABEL_DIGITS: usize = 36;

/// A picture of zeros, which takes them one at a time and keeps 16 bytes of each.
#[derive(Clone, Debug)]
pub struct Plot {
    n: u64,
    /// `None` for a chain.
    rectangle: Option<Rectangle>,
    /// Heights are counted from here, because a double cannot hold them.
    floor: Integer,
    points: Vec<[f64; 2]>,
}

impl Plot {
    /// Will show the zeros of ζ_N in `rectangle` as points of the plane.
    pub fn of_rectangle(n: u64, rectangle: &Rectangle) -> Self {
        let [low, high] = rectangle.im();
        let is_far = low.abs() > (high - low) * Rational::from(1000) && low.abs() > 1000u32;
        let floor = if is_far { low.floor() } else { Integer::ZERO };
        Self { n, rectangle: Some(rectangle.clone()), floor, points: Vec::new() }
    }

    /// Will show the real parts along a chain of ζ_N.
    pub fn of_chain(n: u64) -> Self {
        Self { n, rectangle: None, floor: Integer::ZERO, points: Vec::new() }
    }

    /// Adds the next zero, by its real and its imaginary part.
    pub fn add(&mut self, re: &Rational, im: &Rational) {
        self.points.push([Ball::rational(re, 64).to_f64(), self.height(im)]);
    }

    /// An SVG document that needs no other file.
    pub fn to_svg(&self) -> String {
        let subscript = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
        let name: String = "ζ".chars().chain(self.n.to_string().bytes().filter_map(subscript)).collect();
        let Some(rectangle) = &self.rectangle else {
            let real_parts: Vec<f64> = self.points.iter().map(|[re, _]| *re).collect();
            return reducta_plot::chain(&format!("A chain of special zeros of {name}"), &real_parts);
        };
        // No zero lies outside these real parts, and most of a range that reaches them is empty.
        let left_limit = -(self.n as f64);
        let mut re = rectangle.re().each_ref().map(|x| Ball::rational(x, 64).to_f64().clamp(left_limit, 2.0));
        if re[0] == left_limit {
            re[0] = self.points.iter().map(|[re, _]| *re).fold(re[1].min(0.0), f64::min) - 0.5;
        }
        let im = rectangle.im().each_ref().map(|x| self.height(x));
        reducta_plot::zeros(&format!("Zeros of {name}"), &self.height_label(), [re, im], &self.points)
    }

    fn height(&self, im: &Rational) -> f64 {
        Ball::rational(&(im - Rational::from(&self.floor)), 64).to_f64().clamp(-1e18, 1e18)
    }

    fn height_label(&self) -> String {
        let (sign, digits) =
            (if self.floor < 0u8 { '+' } else { '−' }, self.floor.unsigned_abs_ref().to_string());
        match (digits.len(), digits.trim_end_matches('0')) {
            (_, "") => "Im s".into(),
            (length @ 10.., short) if short.len() < 6 => {
                format!("Im s {sign} {short}e{}", length - short.len())
            }
            (..=MAX_LABEL_DIGITS, _) => format!("Im s {sign} {digits}"),
            (length, _) => {
                format!("Im s {sign} {}…{} ({length} digits)", &digits[..8], &digits[length - 8..])
            }
        }
    }
}
