//! Products of polynomials over finite fields by number-theoretic transforms, in O(n log n).
//!
//! Coefficients are lifted to integers and transformed modulo primes of 49 bits, in vectors of
//! doubles. There are enough primes for the true sums, so every result is exact.

mod big;
mod butterflies;
pub(crate) mod pointwise;
mod primes;
mod spectrum;
mod transpose;
mod word;

use std::fmt::Debug;
use std::ops::Range;

pub(crate) use big::BigTransform;
pub use spectrum::Spectrum;
pub(crate) use word::WordTransform;

/// The shortest transform: eight lines.
pub(crate) const MIN_POINTS: usize = 64;

/// Carries polynomials with coefficients `E`, modulo x^len − 1, to spectra and back.
pub trait Transform<E>: Debug + Send + Sync {
    /// The doubles in a spectrum for each coefficient. Each costs about a nanosecond to transform.
    fn doubles(&self) -> usize;
    /// The least length.
    fn min_len(&self) -> usize {
        MIN_POINTS
    }
    /// The least length that holds `count` coefficients.
    fn len_for(&self, count: usize) -> usize {
        count.next_power_of_two().max(self.min_len())
    }
    /// The spectrum of at most `len` coefficients, for a length from [`len_for`](Self::len_for).
    fn forward(&self, a: &[E], len: usize) -> Spectrum;
    /// Some of the coefficients.
    fn inverse(&self, spectrum: Spectrum, range: Range<usize>) -> Vec<E>;
}
