//! Euclid's algorithm modulo a small prime, in vectors of doubles.
//!
//! A step scales the dividend in place of inverting the divisor's leading coefficient, and removes two
//! terms in one pass. That is n²/16 vector operations, which beats the half-gcd up to large degrees.

use reducta_arith::residues::Residues;
use reducta_arith::simd::{LINE, Lanes, Line, mul, negate_mul_add};
use reducta_arith::vectorize;

use super::WordRing;

/// Below this, three products of centred residues sum exactly. See "Residues in doubles" in docs/proofs.md.
const MAX_PRIME: u64 = 1 << 26;
/// The length from which the half-gcd is faster. Adjusted for factoring over finite fields, as in
/// `bench/finite_fields.py`.
const MAX_LEN: usize = 10_000;

/// A greatest common divisor, if the prime and the degrees suit this method.
pub fn gcd(ring: &WordRing, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
    if ring.p >= MAX_PRIME || long > MAX_LEN || long > 2 * short + 8 {
        return None;
    }
    // Zeros before the coefficients let a shifted divisor be read from its start.
    let (residues, margin) = (Residues::new(ring.p), (long + 1).next_multiple_of(LINE));
    let mut buffer = vec![0.0; 4 * margin + LINE];
    let origin = (buffer.as_ptr().addr() / size_of::<f64>()).wrapping_neg() % LINE;
    let (first, second) = buffer[origin..][..4 * margin].split_at_mut(2 * margin);
    let pair = [(first, a), (second, b)].map(|(values, words)| {
        values[margin..].iter_mut().zip(words).for_each(|(value, &word)| *value = residues.centre(word));
        (values, words.len())
    });
    let gcd = vectorize!(ring.simd, |s| run(s, residues, margin, pair));
    Some(gcd.iter().map(|&x| (if x < 0.0 { x + residues.p } else { x }) as u64).collect())
}

#[inline(always)]
fn run<S: Lanes>(s: S, residues: Residues, margin: usize, pair: [(&mut [f64], usize); 2]) -> &[f64] {
    let [(mut a, mut a_len), (mut b, mut b_len)] = pair;
    loop {
        if a_len < b_len {
            (a, a_len, b, b_len) = (b, b_len, a, a_len);
        }
        if b_len <= 1 {
            return if b_len == 0 { &a[margin..][..a_len] } else { &b[margin..][..1] };
        }
        let (shift, [a_next, a_top], [b_next, b_top]) = (
            a_len - b_len,
            [a[margin + a_len - 2], a[margin + a_len - 1]],
            [b[margin + b_len - 2], b[margin + b_len - 1]],
        );
        // a becomes scale·a − (high·x^shift + low·x^(shift − 1))·b.
        let (scale, high, low) = if shift == 0 {
            (b_top, a_top, 0.0)
        } else {
            let low = residues.reduce_one(a_next * b_top - a_top * b_next);
            (residues.reduce_one(b_top * b_top), residues.reduce_one(a_top * b_top), low)
        };
        let lines: &mut [Line] = &mut a[margin..].as_chunks_mut().0[..a_len.div_ceil(LINE)];
        let upper = b[margin - shift..].as_chunks::<LINE>().0;
        let lower = b[margin - shift.saturating_sub(1)..].as_chunks::<LINE>().0;
        for ((line, &upper), &lower) in lines.iter_mut().zip(upper).zip(lower) {
            let sum = negate_mul_add(s, upper, [high; LINE], mul(s, *line, [scale; LINE]));
            *line = residues.reduce(s, negate_mul_add(s, lower, [low; LINE], sum));
        }
        while a_len > 0 && a[margin + a_len - 1] == 0.0 {
            a_len -= 1;
        }
    }
}
