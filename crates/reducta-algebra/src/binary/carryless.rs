//! Carry-less products of lists of words: by rows in the processor's instruction, and by Karatsuba's
//! method above them.
#![allow(unsafe_code)]

use reducta_arith::Simd;

/// The most words in a factor of a kernel. An untuned estimate, which affects F_2 in
/// `bench/finite_fields.py`.
const BASE: usize = 48;
/// The zeros on each side of a kernel's second factor, and the step of its output.
const MARGIN: usize = 8;

type Padded = [u64; BASE + 2 * MARGIN];
type Output = [u64; 2 * BASE];

/// target += a·b, where the target has room for a.len() + b.len() words.
pub(super) fn add_product(simd: Simd, target: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let half = long.len().div_ceil(2);
    if long.len() <= BASE {
        let (mut padded, mut product) = ([0; BASE + 2 * MARGIN], [0; 2 * BASE]);
        padded[MARGIN..][..long.len()].copy_from_slice(long);
        kernel(simd, short, &padded, long.len(), &mut product);
        add(target, &product[..a.len() + b.len()]);
    } else if short.len() <= half {
        add_product(simd, target, short, &long[..half]);
        add_product(simd, &mut target[half..], short, &long[half..]);
    } else {
        let mut scratch = vec![0; 2 * half];
        for (start, a, b) in [(0, &a[..half], &b[..half]), (half, &a[half..], &b[half..])] {
            let part = &mut scratch[..a.len() + b.len()];
            part.fill(0);
            add_product(simd, part, a, b);
            add(&mut target[start..], part);
            add(&mut target[start + half..], part);
        }
        for (sum, x) in scratch.chunks_mut(half).zip([a, b]) {
            sum.copy_from_slice(&x[..half]);
            add(sum, &x[half..]);
        }
        add_product(simd, &mut target[half..], &scratch[..half], &scratch[half..]);
    }
}

#[inline(always)]
pub(super) fn add(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t ^= s);
}

fn kernel(simd: Simd, a: &[u64], b: &Padded, len: usize, product: &mut Output) {
    #[cfg(target_arch = "x86_64")]
    match simd.name() {
        "avx512" if is_x86_feature_detected!("vpclmulqdq") => {
            // SAFETY: the level vouches for AVX-512, and the guard for the rest.
            return unsafe { x86::wide(a, b, len, product) };
        }
        "avx512" | "avx2" if is_x86_feature_detected!("pclmulqdq") => {
            // SAFETY: the level vouches for AVX2, and the guard for the rest.
            return unsafe { x86::narrow(a, b, len, product) };
        }
        _ => {}
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = simd;
    portable(a, &b[MARGIN..][..len], product);
}

/// By a table of the multiples of each word of `a` by four bits.
fn portable(a: &[u64], b: &[u64], product: &mut [u64]) {
    for (i, &word) in a.iter().enumerate() {
        let mut multiples = [0u128; 16];
        for j in 1..16 {
            multiples[j] = (multiples[j / 2] << 1) ^ if j % 2 == 1 { u128::from(word) } else { 0 };
        }
        for (j, &other) in b.iter().enumerate() {
            let wide =
                (0..16).fold(0, |sum, k| sum ^ (multiples[(other >> (4 * k)) as usize % 16] << (4 * k)));
            product[i + j] ^= wide as u64;
            product[i + j + 1] ^= (wide >> 64) as u64;
        }
    }
}

/// Each register of the output sums the products that start on its even words, and those on its odd ones.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{MARGIN, Output, Padded};

    #[target_feature(enable = "avx512f,vpclmulqdq")]
    pub fn wide(a: &[u64], b: &Padded, len: usize, product: &mut Output) {
        let mut carry = _mm512_setzero_si512();
        for at in (0..a.len() + len).step_by(8) {
            let (mut even, mut odd) = (_mm512_setzero_si512(), _mm512_setzero_si512());
            for i in (at + 1).saturating_sub(len)..a.len().min(at + 8) {
                // SAFETY: the slice has eight words.
                let y = unsafe { _mm512_loadu_si512(b[MARGIN + at - i..][..8].as_ptr().cast()) };
                let x = _mm512_set1_epi64(a[i] as i64);
                even = _mm512_xor_si512(even, _mm512_clmulepi64_epi128::<0x00>(x, y));
                odd = _mm512_xor_si512(odd, _mm512_clmulepi64_epi128::<0x10>(x, y));
            }
            let sum = _mm512_xor_si512(even, _mm512_alignr_epi64::<7>(odd, carry));
            // SAFETY: the slice has eight words.
            unsafe { _mm512_storeu_si512(product[at..][..8].as_mut_ptr().cast(), sum) };
            carry = odd;
        }
    }

    #[target_feature(enable = "avx2,pclmulqdq")]
    pub fn narrow(a: &[u64], b: &Padded, len: usize, product: &mut Output) {
        let mut carry = _mm_setzero_si128();
        for at in (0..a.len() + len).step_by(2) {
            let (mut even, mut odd) = (_mm_setzero_si128(), _mm_setzero_si128());
            for i in (at + 1).saturating_sub(len)..a.len().min(at + 2) {
                // SAFETY: the slice has two words.
                let y = unsafe { _mm_loadu_si128(b[MARGIN + at - i..][..2].as_ptr().cast()) };
                let x = _mm_cvtsi64_si128(a[i] as i64);
                even = _mm_xor_si128(even, _mm_clmulepi64_si128::<0x00>(x, y));
                odd = _mm_xor_si128(odd, _mm_clmulepi64_si128::<0x10>(x, y));
            }
            let sum = _mm_xor_si128(even, _mm_alignr_epi8::<8>(odd, carry));
            // SAFETY: the slice has two words.
            unsafe { _mm_storeu_si128(product[at..][..2].as_mut_ptr().cast(), sum) };
            carry = odd;
        }
    }
}
