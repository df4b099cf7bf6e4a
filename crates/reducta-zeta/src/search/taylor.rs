//! Isolating the zeros of an analytic function that is known as a polynomial with an error.
//!
//! If the constant coefficient about a point outweighs the others and the error on a circle, the disc holds
//! no zero. If the linear one does, it holds exactly one, by Rouché's theorem. A box is halved until a disc
//! of either kind covers it, or until the error hides what the function does on it. Such a box is left in
//! *doubt*. Each test costs one Taylor shift.

use super::{Complex, ROUNDOFF, modulus};

/// The number of coefficients. An untuned estimate, at which the remainder is near the roundings.
pub const LENGTH: usize = 20;
/// Zeros that a box of this size cannot part are beyond doubles.
const LEAST_RADIUS: f64 = 1e-7;
/// The most boxes for one tile. An untuned estimate, far above what a multiple zero takes.
const MAX_BOXES: usize = 100_000;
/// Covers the roundings of the centres of boxes, of radii and of the tests.
/// See "Isolating a zero" in docs/proofs.md.
const SLACK: f64 = 1.0 + 1e-6;
/// Covers the roundings of the corners of a box in doubt.
const PADDING: f64 = 1e-12;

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

/// A box, by its centre and its half sides.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub centre: Complex,
    pub extent: [f64; 2],
}

/// Every zero in a box is in one of these discs or of these boxes.
#[derive(Default)]
pub struct Isolation {
    pub discs: Vec<Disc>,
    pub doubts: Vec<Patch>,
}

impl Patch {
    fn range(&self, part: usize) -> [f64; 2] {
        let middle = [self.centre.re, self.centre.im][part];
        [middle - self.extent[part], middle + self.extent[part]]
    }

    fn size(&self) -> f64 {
        self.extent[0].max(self.extent[1])
    }

    fn is_near(&self, other: &Self) -> bool {
        modulus(self.centre - other.centre) < 3.0 * (self.size() + other.size())
    }

    /// The least box about both.
    fn hull(&self, other: &Self) -> Self {
        let ranges = [0, 1].map(|part| (self.range(part), other.range(part)));
        let [re, im] = ranges.map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]);
        let centre = Complex::new(re[0] + re[1], im[0] + im[1]) / 2.0;
        Self { centre, extent: [re, im].map(|[low, high]| (high - low) / 2.0 + PADDING) }
    }
}

impl Isolation {
    /// Adds a box in doubt, as one with those that are near it.
    fn doubt(&mut self, centre: Complex, extent: [f64; 2]) {
        let mut patch = Patch { centre, extent: extent.map(|side| side + PADDING) };
        while let Some(near) = self.doubts.iter().position(|other| other.is_near(&patch)) {
            patch = patch.hull(&self.doubts.swap_remove(near));
        }
        self.doubts.push(patch);
    }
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

    /// The zeros in the box with these half sides about 0, and perhaps some from just outside it.
    pub fn isolate(&self, extent: [f64; 2]) -> Isolation {
        let (mut boxes, mut found) = (vec![(Complex::ZERO, extent)], Isolation::default());
        let mut tested = 0;
        while let Some((centre, [width, height])) = boxes.pop() {
            let (discs, radius) = (&mut found.discs, SLACK * modulus(Complex::new(width, height)));
            let is_covered = |disc: &Disc| modulus(disc.centre - centre) + radius < disc.isolation;
            if discs.iter().any(is_covered) {
                continue;
            }
            tested += 1;
            let mut is_hopeless = radius < LEAST_RADIUS || tested > MAX_BOXES;
            if modulus(centre) + radius < 1.0 {
                let sizes = self.sizes_about(centre);
                let (linear, curved) = (sizes.linear * radius, sizes.curved(radius));
                if sizes.constant > SLACK * (linear + curved + self.error) {
                    continue;
                }
                let is_known = discs.iter().any(|disc| modulus(disc.centre - centre) < 2.0 * radius);
                if 2.0 * curved < linear && !is_known {
                    let is_new = |new: &Disc| {
                        discs.iter().all(|old| modulus(old.centre - new.centre) > old.isolation / 2.0)
                    };
                    discs.extend(self.disc_from(centre).filter(is_new));
                    if discs.last().is_some_and(is_covered) {
                        continue;
                    }
                }
                is_hopeless |= linear + curved < self.error;
            }
            if is_hopeless {
                found.doubt(centre, [width, height]);
                continue;
            }
            let (step, extent) = if width > height {
                (Complex::new(width / 2.0, 0.0), [width / 2.0, height])
            } else {
                (Complex::new(0.0, height / 2.0), [width, height / 2.0])
            };
            boxes.extend([(centre - step, extent), (centre + step, extent)]);
        }
        found.discs.retain(|Disc { centre, error, .. }| {
            centre.re.abs() <= extent[0] + error && centre.im.abs() <= extent[1] + error
        });
        found
    }

    /// The number of zeros in |u| ≤ 1, with multiplicity, if one term outweighs the rest on that circle (Pellet).
    pub fn count(&self) -> Option<u32> {
        let sizes = self.coefficients.map(modulus);
        let total = sizes.iter().sum::<f64>() + self.error;
        sizes.iter().position(|size| 2.0 * size > SLACK * total).map(|degree| degree as u32)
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
    pub fn disc_from(&self, mut centre: Complex) -> Option<Disc> {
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
        let Isolation { discs, doubts } = with_zeros(&zeros).isolate([0.5, 0.5]);
        assert!(doubts.is_empty());
        for zero in zeros {
            assert!(discs.iter().any(|disc| modulus(disc.centre - zero) <= disc.error), "{zero}");
        }
        for disc in discs {
            assert_eq!(zeros.iter().filter(|&zero| modulus(disc.centre - zero) <= disc.isolation).count(), 1);
        }
    }

    #[test]
    fn a_double_zero_is_left_in_one_small_box() {
        let zero = Complex::new(0.1, 0.2);
        let Isolation { discs, doubts } = with_zeros(&[zero; 2]).isolate([0.5, 0.5]);
        let ([], [Patch { centre, extent }]) = (&discs[..], &doubts[..]) else { panic!("{doubts:?}") };
        assert!((centre - zero).re.abs() < extent[0] && (centre - zero).im.abs() < extent[1]);
        assert!(extent[0].max(extent[1]) < 1e-5);
    }
}
