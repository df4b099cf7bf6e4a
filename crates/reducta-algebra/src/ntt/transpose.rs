//! The transpose of eight lines, in registers.
#![allow(unsafe_code)]

use reducta_arith::simd::{LINE, Lanes, Line, lanewise};

#[inline(always)]
pub(super) fn transpose<S: Lanes>(_: S, rows: [Line; LINE]) -> [Line; LINE] {
    #[cfg(target_arch = "x86_64")]
    match S::F64_LANES {
        // SAFETY: a token for eight lanes exists only on a processor with AVX-512.
        8 => return unsafe { x86::by_eight(rows) },
        // SAFETY: a token for four lanes exists only on a processor with AVX2.
        4 => return unsafe { x86::by_four(rows) },
        _ => {}
    }
    lanewise(|i| lanewise(|j| rows[j][i]))
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use reducta_arith::simd::{LINE, Line};

    /// # Safety
    /// The processor must have AVX-512.
    #[inline(always)]
    pub unsafe fn by_eight(rows: [Line; LINE]) -> [Line; LINE] {
        // SAFETY: the caller's promise, and a line has the bits of a register.
        unsafe {
            let mut r = transmute::<[Line; LINE], [__m512d; LINE]>(rows);
            for i in [0, 2, 4, 6] {
                (r[i], r[i + 1]) = (_mm512_unpacklo_pd(r[i], r[i + 1]), _mm512_unpackhi_pd(r[i], r[i + 1]));
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                (r[i], r[j]) =
                    (_mm512_shuffle_f64x2::<0x88>(r[i], r[j]), _mm512_shuffle_f64x2::<0xDD>(r[i], r[j]));
            }
            transmute::<[__m512d; LINE], [Line; LINE]>(r)
        }
    }

    /// # Safety
    /// The processor must have AVX.
    #[inline(always)]
    pub unsafe fn by_four(rows: [Line; LINE]) -> [Line; LINE] {
        // SAFETY: the caller's promise, and a line has the bits of two registers.
        unsafe {
            let r = transmute::<[Line; LINE], [[__m256d; 2]; LINE]>(rows);
            let mut out = r;
            for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let [a, b, c, d] = [r[4 * i][j], r[4 * i + 1][j], r[4 * i + 2][j], r[4 * i + 3][j]];
                let even = (_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d));
                let odd = (_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d));
                out[4 * j][i] = _mm256_permute2f128_pd::<0x20>(even.0, even.1);
                out[4 * j + 1][i] = _mm256_permute2f128_pd::<0x20>(odd.0, odd.1);
                out[4 * j + 2][i] = _mm256_permute2f128_pd::<0x31>(even.0, even.1);
                out[4 * j + 3][i] = _mm256_permute2f128_pd::<0x31>(odd.0, odd.1);
            }
            transmute::<[[__m256d; 2]; LINE], [Line; LINE]>(out)
        }
    }
}
