//! A special zero, with Re s > 1, from no starting point.
//!
//! By Kronecker's theorem the p^(−it) come arbitrarily near any phases, so it is enough to find phases and a
//! σ > 1 at which the twisted sum vanishes (Bohr). A prime p > √N occurs in it only linearly, as
//! A + Σ Bₚ·zₚ, so the best zₚ opposes A and only the small primes need a search: |A| − Σ|Bₚ| must fall
//! below 0. Lattice reduction then finds a t with nearly those phases. All that is heuristic; the zero
//! near σ + it is proved like any other.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::conversion::traits::ExactFrom;
use num_complex::Complex64 as Complex;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::ball::Real;
use reducta_arith::parallel::map_indices;
use reducta_arith::{Control, Rational, Stop};
use reducta_diophantine::approximate_targets;

use crate::error::{check_sizes, checked_terms};
use crate::period::{MAX_TERMS, turns};
use crate::primes::Primes;
use crate::search::Terms;
use crate::{Rectangle, Zero, Zeros, ZetaError};

/// The theorem for which [`discover`] finds nothing. It is cited, and not checked.
pub const NO_SPECIAL_ZERO: &str =
    "Platt and Trudgian (2016) proved that there is none for N <= 18 and N = 20, 21, 28";

/// The starts of the search for phases. An untuned estimate, like the steps of the descent.
const STARTS: usize = 48;
/// The phases are met to within 2^−k turns, for each k in turn. An untuned estimate.
const TOLERANCE_BITS: std::ops::RangeInclusive<u32> = 4..=24;

/// Finds a zero of ζ_N with Re s > 1, to `digits` digits after the point. `seed` steers the search.
///
/// `None` says that there is none, which Platt and Trudgian (2016) proved for N ≤ 18 and N = 20, 21 and 28.
/// That theorem is cited, and not checked here. Every other N has infinitely many.
pub fn discover(n: u64, digits: u32, seed: u64, control: &Control) -> Result<Option<Zero>, ZetaError> {
    check_sizes(&[], digits)?;
    if matches!(checked_terms(n, MAX_TERMS)?, 1..=18 | 20 | 21 | 28) {
        return Ok(None);
    }
    let terms = Arc::new(Terms::new(n, control)?);
    let primes = &terms.sum.primes;
    let phases = vanishing_phases(primes, seed, control)?.ok_or(ZetaError::NotDiscovered)?;
    let targets: Vec<Real> = phases.iter().map(|phase| Rational::exact_from(phase / TAU).into()).collect();
    for bits in TOLERANCE_BITS {
        let found = approximate_targets(&turns(primes), &targets, &(Rational::ONE >> bits), control)?;
        let height = Rational::from(found.ok_or(ZetaError::NotDiscovered)?.q);
        let im = [&height - Rational::ONE, &height + Rational::ONE];
        for zero in Zeros::new(&terms, Rectangle { re: [Rational::ONE, Rational::TWO], im }, digits, control)?
        {
            let zero = zero?;
            if !zero.on_boundary {
                return Ok(Some(zero));
            }
        }
    }
    Err(ZetaError::NotDiscovered)
}

/// A θₚ for each prime such that Σ m^(−σ)·e^(−iθ(m)) = 0, for as large a σ > 1 as can be found.
fn vanishing_phases(primes: &Primes, seed: u64, control: &Control) -> Result<Option<Vec<f64>>, Stop> {
    let small = primes.list().partition_point(|p| p * p <= primes.n());
    let sum = TwistedSum::new(primes, small, 1.0);
    let minima = map_indices(STARTS, STARTS * primes.n() * 5000, |start| {
        control.check()?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(start as u64);
        // Liouville's function, with all phases π, is nearly right for a large N.
        let spread = PI * (start + 1) as f64 / STARTS as f64;
        Ok(sum.descend((0..small).map(|_| PI + random.random_range(-spread..spread)).collect()))
    });
    let minima: Vec<_> = minima.into_iter().collect::<Result<_, Stop>>()?;
    let best = minima.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, mut phases)) = best.filter(|(gap, _)| *gap < 0.0) else { return Ok(None) };

    let (mut low, mut high) = (1.0, 2.0);
    while high - low > 1e-12 {
        let middle = (low + high) / 2.0;
        if TwistedSum::new(primes, small, middle).gap(&phases) < 0.0 { low = middle } else { high = middle }
    }
    let (smooth, linear) = TwistedSum::new(primes, small, low).parts(&phases);
    phases.extend(linear.iter().map(|factor| (factor / -smooth).arg()));
    Ok(Some(phases))
}

/// The sum at one σ, as a function of the phases of the small primes.
struct TwistedSum<'a> {
    primes: &'a Primes,
    small: usize,
    /// p^(−σ).
    sizes: Vec<f64>,
}

impl<'a> TwistedSum<'a> {
    fn new(primes: &'a Primes, small: usize, sigma: f64) -> Self {
        Self { primes, small, sizes: primes.list().iter().map(|&p| (p as f64).powf(-sigma)).collect() }
    }

    /// A, and the Bₚ of the large primes.
    fn parts(&self, phases: &[f64]) -> (Complex, Vec<Complex>) {
        let mut at_primes = vec![Complex::ZERO; self.sizes.len()];
        for ((term, &size), phase) in at_primes.iter_mut().zip(&self.sizes).zip(phases) {
            *term = Complex::from_polar(size, -phase);
        }
        let mut sums = self.primes.extend(&at_primes, Complex::ONE, |a, b| a * b);
        (1..sums.len()).for_each(|m| sums[m] = sums[m] + sums[m - 1]);
        let large = self.primes.list().iter().zip(&self.sizes).skip(self.small);
        (sums[sums.len() - 1], large.map(|(p, size)| sums[sums.len() / p - 1] * size).collect())
    }

    /// |A| − Σ|Bₚ|.
    fn gap(&self, phases: &[f64]) -> f64 {
        let (smooth, linear) = self.parts(phases);
        smooth.norm() - linear.iter().map(|factor| factor.norm_sqr().sqrt()).sum::<f64>()
    }

    /// A local minimum of the gap, and where it is, by a compass search.
    fn descend(&self, mut phases: Vec<f64>) -> (f64, Vec<f64>) {
        let mut least = self.gap(&phases);
        for step in (0..10).map(|halvings| 0.5f64.powi(halvings)) {
            for _ in 0..20 {
                let before = least;
                for (i, change) in (0..self.small).flat_map(|i| [(i, step), (i, -step)]) {
                    phases[i] += change;
                    match self.gap(&phases) {
                        gap if gap < least => least = gap,
                        _ => phases[i] -= change,
                    }
                }
                if least == before {
                    break;
                }
            }
        }
        (least, phases)
    }
}
