//! The profile of a basis is the list of the logarithms of its |b*ᵢ|.
//!
//! A segment is a run of consecutive vectors whose profile rises so little that doubles with one
//! common exponent can work on them together.

use std::ops::Range;

/// The slope of the least-squares line through `profile`; 0 for a single point.
pub(crate) fn slope(profile: &[f64]) -> f64 {
    let n = profile.len() as f64;
    let moment: f64 = profile.iter().enumerate().map(|(i, y)| (i as f64 - (n - 1.0) / 2.0) * y).sum();
    if n > 1.0 { 12.0 * moment / (n * (n * n - 1.0)) } else { 0.0 }
}

/// Cuts `range` at its steepest rise until no segment rises too far. Lovász's condition holds at each cut.
pub(crate) fn cut(profile: &[f64], range: Range<usize>, most_rise: f64, segments: &mut Vec<Range<usize>>) {
    let mut pending = vec![range];
    while let Some(range) = pending.pop() {
        let (mut lowest, mut rise) = (f64::INFINITY, 0.0);
        for &height in &profile[range.clone()] {
            lowest = lowest.min(height);
            rise = f64::max(rise, height - lowest);
        }
        let steepest = (range.start + 1..range.end)
            .max_by(|&a, &b| (profile[a] - profile[a - 1]).total_cmp(&(profile[b] - profile[b - 1])));
        match steepest {
            Some(at) if rise > most_rise => pending.extend([at..range.end, range.start..at]),
            _ => segments.push(range),
        }
    }
}
