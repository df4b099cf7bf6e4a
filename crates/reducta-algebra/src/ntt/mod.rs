//! Products of polynomials over finite fields by number-theoretic transforms, in O(n log n).
//!
//! Coefficients are lifted to integers and transformed modulo primes of 49 bits, in vectors of
//! doubles. There are enough primes for the true sums, so every result is exact.

mod big;
mod butterflies;
pub(crate) mod matrix;
mod pointwise;
mod primes;
mod spectrum;
mod substitution;
mod transpose;
mod word;

use std::fmt::Debug;
use std::ops::Range;

pub(crate) use big::BigTransform;
use reducta_arith::parallel::join;
pub use spectrum::Spectrum;
pub(crate) use substitution::OverBase;
pub(crate) use word::WordTransform;

use crate::field::Field;

/// The shortest transform: eight lines.
const MIN_POINTS: usize = 64;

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

/// The product of two polynomials that are not empty, by a transform for the length of the shorter.
pub(crate) fn mul<F: Field>(
    field: &F,
    transform: &dyn Transform<F::Element>,
    a: &[F::Element],
    b: &[F::Element],
) -> Vec<F::Element> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let count = a.len() + b.len() - 1;
    let piece_len = transform.len_for((4 * short.len()).max(256));
    if count > 2 * piece_len {
        let (spectrum, step) = (transform.forward(short, piece_len), piece_len + 1 - short.len());
        let mut product = vec![field.zero(); count];
        for (i, piece) in long.chunks(step).enumerate() {
            let part = transform.forward(piece, piece_len).times(&spectrum);
            field.add_slice(
                &mut product[i * step..],
                &transform.inverse(part, 0..piece.len() + short.len() - 1),
            );
        }
        return product;
    }
    // A product just beyond a power of two wraps around, and a short product untangles it.
    let len = transform.len_for(long.len().max(count - count / 5));
    let spectrum = if std::ptr::eq(a, b) {
        transform.forward(a, len).squared()
    } else {
        let (a, b) =
            join(len * transform.doubles(), || transform.forward(a, len), || transform.forward(b, len));
        a.times(&b)
    };
    let mut product = transform.inverse(spectrum, 0..count.min(len));
    if count > len {
        let excess = count - len;
        let high = field.mul_poly(&a[a.len() - excess..], &b[b.len() - excess..]).split_off(excess - 1);
        field.sub_slice(&mut product, &high);
        product.extend(high);
    }
    product
}
