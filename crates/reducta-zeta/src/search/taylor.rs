//! Isolating the zeros of an analytic function that is known as a polynomial with an error.
//!
//! If the constant coefficient about a point outweighs the others and the error on a circle, the disc holds
//! no zero. If the linear one does, it holds exactly one, by Rouché's theorem. A box is halved until a disc
//! of either kind covers it. Each test costs one Taylor shift.

use super::{Complex, ROUNDOFF, modulus};

/// The number of coefficients.
pub const LENGTH: usize = 20;
/// Zeros that a box of this size cannot part are beyond doubles.
const LEAST_RADIUS: f64 = 1e-7;
/// The most boxes for one tile.
const MAX_BOXES: usize = 100_000;
/// Covers the roundings of the centres of boxes, of radii and of the tests.
const SLACK: f64 = 1.0 + 1e-6;

/// A function on |u| ≤ 1 that is within `error` of a polynomial.
pub struct Taylor {
    coefficients: [Complex; LENGTH],
    error: f64,
}

/// A zero within `error` of `centre`, and the only one within `isolation` of it.
pub struct Disc {
    pub centre: Complex,
    pub error: f64,
    pub isolation: f64,
}

/// The sizes of the coefficients about some point.
struct Sizes {
    constant: f64,
    linear: f64,
    higher: [f64; LENGTH - 2],
}

impl Sizes {
    /// A bound on the terms of degree 2 and more, on a circle.
    fn curved(&self, radius: f64) -> f64 {
        self.higher.iter().rev().fold(0.0, |sum, size| sum * radius + size) * radius * radius
    }
}

impl Taylor {
    pub fn new(coefficients: [Complex; LENGTH], error: f64) -> Self {
        // In a shift, a coefficient passes through fewer than 2·LENGTH products and sums.
        let total: f64 = coefficients.iter().map(|&c| modulus(c)).sum();
        Self { coefficients, error: error + 8.0 * LENGTH as f64 * ROUNDOFF * total }
    }

    /// All zeros in the box with these half sides about 0, and perhaps some from outside it.
    pub fn isolate(&self, extent: [f64; 2]) -> Option<Vec<Disc>> {
        let (mut boxes, mut discs) = (vec![(Complex::ZERO, extent)], Vec::<Disc>::new());
        for _ in 0..MAX_BOXES {
            let Some((centre, [width, height])) = boxes.pop() else { return Some(discs) };
            let radius = SLACK * modulus(Complex::new(width, height));
            let is_covered = |disc: &Disc| modulus(disc.centre - centre) + radius < disc.isolation;
            if discs.iter().any(is_covered) {
                continue;
            }
            if modulus(centre) + radius < 1.0 {
                let sizes = self.sizes_about(centre);
                if sizes.constant > SLACK * (sizes.linear * radius + sizes.curved(radius) + self.error) {
                    continue;
                }
                let is_nearly_linear = 2.0 * sizes.curved(radius) < sizes.linear * radius;
                let is_known = discs.iter().any(|disc| modulus(disc.centre - centre) < 2.0 * radius);
                if is_nearly_linear && !is_known {
                    let is_new = |new: &Disc| {
                        discs.iter().all(|old| modulus(old.centre - new.centre) > old.isolation / 2.0)
                    };
                    discs.extend(self.disc_from(centre).filter(is_new));
                    if discs.last().is_some_and(is_covered) {
                        continue;
                    }
                }
            }
            if radius < LEAST_RADIUS {
                return None;
            }
            let (step, extent) = if width > height {
                (Complex::new(width / 2.0, 0.0), [width / 2.0, height])
            } else {
                (Complex::new(0.0, height / 2.0), [width, height / 2.0])
            };
            boxes.extend([(centre - step, extent), (centre + step, extent)]);
        }
        None
    }

    fn sizes_about(&self, centre: Complex) -> Sizes {
        let mut shifted = self.coefficients;
        // In this order the steps of a pass are independent of one another.
        for first in (0..LENGTH - 1).rev().filter(|_| centre != Complex::ZERO) {
            for k in first..LENGTH - 1 {
                shifted[k] += centre * shifted[k + 1];
            }
        }
        let [constant, linear, higher @ ..] = shifted.map(modulus);
        Sizes { constant, linear, higher }
    }

    /// The zero to which Newton's iteration leads, with about the widest disc that can be proved.
    fn disc_from(&self, mut centre: Complex) -> Option<Disc> {
        (0..12).find(|_| {
            let horner = |(value, slope), &c| (value * centre + c, slope * centre + value);
            let (value, slope) = self.coefficients.iter().rev().fold((Complex::ZERO, Complex::ZERO), horner);
            let step: Complex = value / slope;
            centre -= step;
            modulus(step) < 1e-9
        })?;
        let sizes = self.sizes_about(centre);
        let holds_one = |radius: f64| {
            sizes.linear * radius > SLACK * (sizes.constant + sizes.curved(radius) + self.error)
        };
        let error = 2.0 * (sizes.constant + self.error) / sizes.linear;
        let radii = std::iter::successors(Some((1.0 - modulus(centre)) / SLACK), |radius| Some(radius * 0.8));
        let isolation =
            radii.take_while(|&radius| radius > 16.0 * error).find(|&radius| holds_one(radius))?;
        holds_one(error).then_some(Disc { centre, error, isolation })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_zeros(zeros: &[Complex]) -> Taylor {
        let mut coefficients = [Complex::ZERO; LENGTH];
        coefficients[0] = Complex::ONE;
        for zero in zeros {
            let below = |k: usize| if k == 0 { Complex::ZERO } else { coefficients[k - 1] };
            coefficients = std::array::from_fn(|k| below(k) - zero * coefficients[k]);
        }
        Taylor::new(coefficients, 1e-15)
    }

    #[test]
    fn close_zeros_and_zeros_on_edges_are_parted() {
        let zeros = [(0.0, 0.0), (0.25, 0.5), (-0.3, 0.1), (-0.3, 0.10001), (0.5, -0.5)];
        let zeros = zeros.map(|(re, im)| Complex::new(re, im));
        let discs = with_zeros(&zeros).isolate([0.5, 0.5]).unwrap();
        for zero in zeros {
            assert!(discs.iter().any(|disc| modulus(disc.centre - zero) <= disc.error), "{zero}");
        }
        for disc in discs {
            assert_eq!(zeros.iter().filter(|&zero| modulus(disc.centre - zero) <= disc.isolation).count(), 1);
        }
    }

    #[test]
    fn a_double_zero_is_refused() {
        assert!(with_zeros(&[Complex::new(0.1, 0.2); 2]).isolate([0.5, 0.5]).is_none());
    }
}
