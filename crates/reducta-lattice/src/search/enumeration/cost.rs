//! The size of an enumeration by the Gaussian heuristic: a region holds about as many lattice points
//! as its volume allows.

use std::f64::consts::{PI, TAU};

/// The logarithm of the factor within which a tree counts as wide as the widest.
/// An untuned estimate, which affects the forecast of a search.
const NEARLY_WIDEST: f64 = 3.0;
/// Across a greater rise of ln|b*ₖ|², volumes say nothing about the radius that a few nodes leave.
/// An untuned estimate, which affects the forecast of a search.
const STEEPEST_RISE: f64 = 8.0;

/// Vₖ/Vₖ₋₁ for k = 1, 2, …, where Vₖ is the volume of the unit ball of dimension k.
fn ball_ratios() -> impl Iterator<Item = f64> {
    (2..).scan(2.0, |ratio, k| Some(std::mem::replace(ratio, TAU / (f64::from(k) * *ratio))))
}

/// The nodes at each level of an unpruned tree, from the top, for these |b*ₖ|² and squared radius.
pub(crate) fn widths(norms: &[f64], radius: f64) -> impl Iterator<Item = f64> {
    norms.iter().rev().zip(ball_ratios()).scan(1.0, move |width, (norm, ratio)| {
        *width *= ratio * (radius / norm).sqrt();
        Some(*width)
    })
}

/// The squared radius of a ball with the volume of the lattice.
pub(crate) fn gaussian_radius(norms: &[f64]) -> f64 {
    let n = norms.len() as f64;
    // Stirling's formula for the ball is within 2% from rank 4 on.
    let mean = norms.iter().map(|norm| norm.ln()).sum::<f64>() / n;
    (mean + (PI * n).ln() / n - 1.0).exp() * n / TAU
}

/// What becomes of the radius in the course of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radius {
    Fixed,
    /// Each node lowers it to Babai's bound on the best point below that node.
    Shrinking,
    /// Besides, a point as short as the heuristic expects has been found.
    Likely,
}

/// The size of an unpruned tree on any profile.
pub(crate) struct Estimate {
    pub nodes: f64,
    /// The largest part of the tree lies below this level, under a few nodes.
    pub top: usize,
}

/// ln(eᵃ + eᵇ), for a finite a.
fn log_sum(a: f64, b: f64) -> f64 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}

/// Estimates from the logarithms of the |b*ₖ|², and of the squared radius that is left for each level
/// and those below it. Levels too long to branch do not make those below them any cheaper.
pub(crate) fn estimate(log_norms: &[f64], log_radii: &[f64], radius: Radius, symmetric: bool) -> Estimate {
    let log_ratios: Vec<f64> = ball_ratios().take(log_norms.len()).map(f64::ln).collect();
    let mut log_completions = vec![f64::NEG_INFINITY];
    for (k, log_norm) in log_norms.iter().enumerate() {
        log_completions.push(log_sum(log_norm - 4f64.ln(), log_completions[k]));
    }
    let mut log_widths = vec![0.0f64; log_norms.len()];
    let (mut widest, mut top) = (0.0f64, log_norms.len());
    for (last, &log_radius) in log_radii.iter().enumerate() {
        // By depth, the squared radius within which one node is expected.
        let (mut log_density, mut expected) = (0.0, Vec::with_capacity(last + 1));
        let mut highest = log_norms[last];
        for (k, log_ratio) in (0..=last).rev().zip(&log_ratios) {
            highest = highest.max(log_norms[k]);
            if highest - log_norms[k] > STEEPEST_RISE {
                break;
            }
            log_density += log_ratio - log_norms[k] / 2.0;
            expected.push(-2.0 * log_density / (last + 1 - k) as f64);
        }
        let likely = expected.iter().copied().fold(f64::NEG_INFINITY, f64::max) + 2.0 / (last + 1) as f64;
        let log_radius = if radius == Radius::Likely { log_radius.min(likely) } else { log_radius };
        for (k, expected) in (0..=last).rev().zip(expected) {
            let cap =
                if radius == Radius::Fixed { log_radius } else { log_sum(expected, log_completions[k]) };
            let log_width = (log_radius.min(cap) - expected) * (last + 1 - k) as f64 / 2.0;
            (log_widths[k], widest) = (log_widths[k].max(log_width), widest.max(log_width));
            if log_width > widest - NEARLY_WIDEST {
                top = last + 1;
            }
        }
    }
    let nodes = log_widths.into_iter().map(f64::exp).sum::<f64>() / if symmetric { 2.0 } else { 1.0 };
    Estimate { nodes: nodes.min(f64::MAX), top }
}

/// Replaces ln|b*ₖ|² by the line with the same volume that BKZ is expected to reach (Chen 2013).
pub(crate) fn flatten(log_norms: &mut [f64], block: usize) {
    // The formula holds only for large blocks.
    let (n, block) = (log_norms.len() as f64, block.max(40) as f64);
    let fall = 2.0 * ((block / TAU).ln() - 1.0 + (PI * block).ln() / block) / (block - 1.0);
    let mean = log_norms.iter().sum::<f64>() / n;
    for (k, log_norm) in log_norms.iter_mut().enumerate() {
        *log_norm = mean + fall * ((n - 1.0) / 2.0 - k as f64);
    }
}
