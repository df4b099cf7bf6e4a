//! Proved bounds on the Gram–Schmidt data of a basis, and the verdict that they allow.
//!
//! Both rungs of precision prove that the basis is M·Z, with M lower triangular and known, and
//! |Z·Zᵀ − I|_F ≤ ε ≤ 1/8. The Cholesky factor of Z·Zᵀ is I + F with F + Fᵀ + F·Fᵀ = Z·Zᵀ − I. So
//! √2·|F|_F ≤ ε + |F|_F², and by continuity |F|_F ≤ ε. The true triangular factor is M·(I + F), and its
//! entry (i, j) differs from Mᵢⱼ by at most ε·|Mᵢⱼ, …, Mᵢᵢ|₂. Compare Villard (2007).

use reducta_arith::float::{Mat, exponent, ldexp};
use reducta_arith::{Integer, Matrix, Rational};

use super::parameters::{LllParameters, to_f64};
use super::violation::Violation;

/// The greatest ε that is worked with. See "Enclosures" in docs/proofs.md.
pub(super) const MOST_DISTORTION: f64 = 1.0 / 8.0;
/// Covers the few roundings in a value itself, and any underflow. See "Enclosures" in docs/proofs.md.
const LAST_PLACES: f64 = 1.0 / (1u64 << 48) as f64;

/// mantissa·2^exponent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    pub mantissa: f64,
    pub exponent: i64,
}

impl Wide {
    /// With the mantissa brought into [1/2, 1).
    pub fn new(mantissa: f64, shift: i64) -> Self {
        let own = exponent(mantissa);
        Self { mantissa: ldexp(mantissa, -own), exponent: shift + own }
    }

    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }
}

/// What is proved about one vector. It rests on that vector and the earlier ones alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// |Mᵢᵢ|, to a few units in the last place.
    pub length: Wide,
    /// At least ε.
    pub distortion: f64,
    /// At least ε·max_j |Mᵢⱼ/Mⱼⱼ|.
    pub drift: Wide,
    /// How far the row of `mu` is from Mᵢⱼ/Mⱼⱼ, beyond a few units in the last place.
    pub slack: f64,
}

/// The Gram–Schmidt data of as many leading vectors as could be enclosed.
pub(crate) struct Enclosure {
    pub mu: Mat,
    pub bounds: Vec<Bounds>,
    /// The number of all vectors.
    pub count: usize,
}

/// Whether to enclose the vectors themselves, or a size-reduced basis made from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SizeReduce {
    No,
    Yes,
}

/// An enclosure of transform·vectors.
pub(crate) struct Enclosed {
    /// Unit lower triangular; `None` is the identity.
    pub transform: Option<Matrix<Integer>>,
    pub enclosure: Enclosure,
}

/// What an enclosure proves.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    Reduced,
    /// Everything before this violation holds.
    Violated(Violation),
    /// All rows before this one are reduced, and more precision may decide it.
    Blurred(usize),
    /// All rows before this one are reduced, and it is too near a tie for doubles to express.
    Tied(usize),
}

/// Bounds below and above a positive rational of moderate size.
fn bracket(x: &Rational) -> (f64, f64) {
    let near = to_f64(x);
    (near * (1.0 - LAST_PLACES), near * (1.0 + LAST_PLACES))
}

impl Enclosure {
    /// Calls `visit(i, radii)` row by row until it returns a value. The true μᵢⱼ is within `radii[j]`
    /// of `mu[(i, j)]` times 1 ± (2·distortion + `LAST_PLACES`).
    pub fn scan<T>(&self, mut visit: impl FnMut(usize, &[f64]) -> Option<T>) -> Option<T> {
        // (Mⱼⱼ² + … + Mᵢᵢ²)/4^tops[j], where tops[j] is the greatest exponent among them.
        let (mut sums, mut tops): (Vec<f64>, Vec<i64>) = Default::default();
        let mut radii = Vec::new();
        for (i, bounds) in self.bounds.iter().enumerate() {
            let Wide { mantissa, exponent } = bounds.length;
            radii.clear();
            for ((sum, top), earlier) in sums.iter_mut().zip(&mut tops).zip(&self.bounds) {
                let new_top = exponent.max(*top);
                *sum = ldexp(*sum, (2 * (*top - new_top)).max(-200))
                    + ldexp(mantissa * mantissa, (2 * (exponent - new_top)).max(-200));
                *top = new_top;
                let tail = ldexp(
                    bounds.drift.mantissa * sum.sqrt() / earlier.length.mantissa,
                    (bounds.drift.exponent + new_top - earlier.length.exponent).max(-200),
                );
                // Dividing by the true diagonal, which is within 1 ± ε of Mⱼⱼ, costs less than 8/7.
                radii.push(1.15 * (tail + bounds.slack) + LAST_PLACES);
            }
            sums.push(mantissa * mantissa);
            tops.push(exponent);
            if let Some(found) = visit(i, &radii) {
                return Some(found);
            }
        }
        None
    }

    /// Judges the rows in order; within a row, μ from left to right and then Lovász's condition.
    pub fn judge(&self, parameters: &LllParameters) -> Verdict {
        let (delta, eta) = (bracket(parameters.delta()), bracket(parameters.eta()));
        let verdict = self.scan(|row, radii| {
            let relative = 2.0 * self.bounds[row].distortion + LAST_PLACES;
            let undecided = |radius: f64| {
                if radius + relative < 16.0 * LAST_PLACES {
                    Verdict::Tied(row)
                } else {
                    Verdict::Blurred(row)
                }
            };
            let mut size = (0.0, 0.0);
            for (earlier_row, (&mu, &radius)) in self.mu.row(row).iter().zip(radii).enumerate() {
                size = (mu.abs() * (1.0 - relative) - radius, mu.abs() * (1.0 + relative) + radius);
                if size.1 <= eta.0 {
                    continue;
                }
                return Some(if size.0 > eta.1 {
                    Verdict::Violated(Violation::Size { row, earlier_row, mu })
                } else {
                    undecided(radius)
                });
            }
            let (own, earlier) = (self.bounds[row].length, self.bounds[row.checked_sub(1)?].length);
            let ratio = ldexp(own.mantissa / earlier.mantissa, (own.exponent - earlier.exponent).min(8));
            // (1 − ε)/(1 + ε) ≥ 1 − 2ε, and its reciprocal is at most 1 + 2.3ε.
            let least = (ratio * (1.0 - relative)).powi(2) + size.0.max(0.0).powi(2);
            let most = (ratio * (1.0 + 1.15 * relative)).powi(2) + size.1.powi(2);
            if least >= delta.1 {
                None
            } else if most < delta.0 {
                Some(Verdict::Violated(Violation::Lovasz {
                    row,
                    delta: ratio * ratio + self.mu[(row, row - 1)].powi(2),
                }))
            } else {
                Some(undecided(radii[row - 1]))
            }
        });
        verdict.unwrap_or(if self.bounds.len() == self.count {
            Verdict::Reduced
        } else {
            Verdict::Blurred(self.bounds.len())
        })
    }
}
