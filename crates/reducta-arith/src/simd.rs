//! The choice of instruction set at run time.

use pulp::Arch;

pub use crate::exact::ROUNDER;

/// An instruction set that this processor has.
///
/// The default is the best one. All give proved results, though not always the same ones,
/// because their rounding errors steer a reduction differently.
#[derive(Clone, Copy, Debug)]
pub struct Simd(Arch);

impl Simd {
    /// Every instruction set of this processor, from `portable` to the best.
    pub fn available() -> Vec<Self> {
        let mut levels = vec![Self(Arch::Scalar)];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        levels.extend(pulp::x86::V3::try_new().map(|avx2| Self(Arch::V3(avx2))));
        if !levels.contains(&Self::default()) {
            levels.push(Self::default());
        }
        levels
    }

    /// The instruction set of that [name](Self::name), if this processor has it.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::available().into_iter().find(|level| level.name() == name)
    }

    /// One of `portable`, `avx2`, `avx512`, `neon` and `native`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Arch::Scalar => "portable",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Arch::V3(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Arch::V4(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(_) => "neon",
            _ => "native",
        }
    }
}

impl Default for Simd {
    fn default() -> Self {
        Self(Arch::new())
    }
}

impl PartialEq for Simd {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Simd {}

#[doc(hidden)]
pub use pulp;
pub use pulp::Simd as Lanes;

#[doc(hidden)]
pub fn arch(level: Simd) -> Arch {
    level.0
}

/// The `FnOnce` bound matters: any other closure is called through a shim that is not inlined.
#[doc(hidden)]
#[inline(always)]
pub fn once<T, F: FnOnce() -> T>(work: F) -> F {
    work
}

/// `vectorize!(level, |lanes| kernel(lanes, …))` compiles the call once for each instruction set and
/// runs the one for `level`. Whatever it calls must be `#[inline(always)]` to share that set.
///
/// A profile shows the kernel under the name of the calling function, followed by `avx512`, `avx2` or `portable`.
#[macro_export]
macro_rules! vectorize {
    ($level:expr, |$lanes:pat_param| $call:expr) => {
        match $crate::simd::arch($level) {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::simd::pulp::Arch::V4(lanes) => $crate::vectorize!(
                @as avx512, "avx2,bmi1,bmi2,fma,lzcnt,popcnt,avx512f,avx512bw,avx512cd,avx512dq,avx512vl",
                $crate::vectorize!(@with lanes, $lanes, $call)
            ),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::simd::pulp::Arch::V3(lanes) => $crate::vectorize!(
                @as avx2, "avx2,bmi1,bmi2,fma,lzcnt,popcnt",
                $crate::vectorize!(@with lanes, $lanes, $call)
            ),
            #[cfg(target_arch = "aarch64")]
            $crate::simd::pulp::Arch::Neon(lanes) => {
                $crate::simd::Lanes::vectorize(lanes, $crate::vectorize!(@with lanes, $lanes, $call))
            }
            _ => {
                // Inlined, the portable kernels of one caller make a function that is slow to compile.
                #[inline(never)]
                fn portable<T>(work: impl FnOnce() -> T) -> T {
                    work()
                }
                portable($crate::vectorize!(@with $crate::simd::pulp::Scalar, $lanes, $call))
            }
        }
    };
    (@as $name:ident, $features:literal, $work:expr) => {{
        #[target_feature(enable = $features)]
        fn $name<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        let work = $work;
        #[allow(unsafe_code)]
        // SAFETY: pulp makes the token of this arm only on a processor with all of these features.
        unsafe {
            $name(work)
        }
    }};
    (@with $token:expr, $lanes:pat_param, $call:expr) => {
        $crate::simd::once(
            #[inline(always)]
            || {
                let $lanes = $token;
                $call
            },
        )
    };
}

/// The doubles in a cache line. Rows are padded to whole lines, so no kernel has a tail.
pub const LINE: usize = 8;

/// One cache line of doubles: one AVX-512 register, or two of AVX2.
pub type Line = [f64; LINE];

/// `count` rounded up to whole lines.
#[inline(always)]
pub const fn padded(count: usize) -> usize {
    count.next_multiple_of(LINE)
}

/// `vec![value; count]`. For zeros that calls `calloc`, which in glibc has no fast path for small blocks.
#[inline(always)]
pub fn filled<T: Copy>(value: T, count: usize) -> Vec<T> {
    if count * size_of::<T>() > 1024 {
        return vec![value; count];
    }
    let mut items = std::hint::black_box(Vec::with_capacity(count));
    items.resize(count, value);
    items
}

/// As `array::from_fn`, which is not reliably inlined into code for another instruction set.
#[inline(always)]
pub fn lanewise<T>(lane: impl Fn(usize) -> T) -> [T; LINE] {
    [lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)]
}

/// A value at any address. With debug assertions, `read_unaligned` checks a copy through memory, which
/// keeps the value out of registers. A plain read of this has no such check.
#[repr(C, packed)]
pub(crate) struct Unaligned<T>(pub T);

/// Applies `f` to matching registers of three lines.
#[inline(always)]
#[allow(unsafe_code)]
fn zip_lanes<S: Lanes>(a: Line, b: Line, c: Line, f: impl Fn(S::f64s, S::f64s, S::f64s) -> S::f64s) -> Line {
    const { assert!(LINE == 8 && LINE.is_multiple_of(S::F64_LANES)) };
    let mut out = [0.0; LINE];
    // This is inlined thousands of times, and a loop would have to be unrolled in each copy.
    macro_rules! registers {
        ($($at:literal)*) => {$(
            if const { $at < LINE / S::F64_LANES } {
                // SAFETY: a line is that many registers of plain doubles, and no access needs alignment.
                unsafe {
                    let value = f(
                        (&raw const a).cast::<Unaligned<S::f64s>>().add($at).read().0,
                        (&raw const b).cast::<Unaligned<S::f64s>>().add($at).read().0,
                        (&raw const c).cast::<Unaligned<S::f64s>>().add($at).read().0,
                    );
                    (&raw mut out).cast::<Unaligned<S::f64s>>().add($at).write(Unaligned(value));
                }
            }
        )*};
    }
    registers!(0 1 2 3 4 5 6 7);
    out
}

/// a·b + c in each lane, fused where the processor can.
#[inline(always)]
pub fn mul_add<S: Lanes>(s: S, a: Line, b: Line, c: Line) -> Line {
    zip_lanes::<S>(
        a,
        b,
        c,
        #[inline(always)]
        |a, b, c| s.mul_add_e_f64s(a, b, c),
    )
}

/// c − a·b in each lane, fused where the processor can.
#[inline(always)]
pub fn negate_mul_add<S: Lanes>(s: S, a: Line, b: Line, c: Line) -> Line {
    zip_lanes::<S>(
        a,
        b,
        c,
        #[inline(always)]
        |a, b, c| s.negate_mul_add_e_f64s(a, b, c),
    )
}

/// a·b in each lane.
#[inline(always)]
pub fn mul<S: Lanes>(s: S, a: Line, b: Line) -> Line {
    zip_lanes::<S>(
        a,
        b,
        b,
        #[inline(always)]
        |a, b, _| s.mul_f64s(a, b),
    )
}

/// a + b in each lane.
#[inline(always)]
pub fn add<S: Lanes>(s: S, a: Line, b: Line) -> Line {
    zip_lanes::<S>(
        a,
        b,
        b,
        #[inline(always)]
        |a, b, _| s.add_f64s(a, b),
    )
}

/// a − b in each lane.
#[inline(always)]
pub fn sub<S: Lanes>(s: S, a: Line, b: Line) -> Line {
    zip_lanes::<S>(
        a,
        b,
        b,
        #[inline(always)]
        |a, b, _| s.sub_f64s(a, b),
    )
}

/// max(a, |b|) in each lane.
#[inline(always)]
pub fn max_abs<S: Lanes>(s: S, a: Line, b: Line) -> Line {
    zip_lanes::<S>(
        a,
        b,
        b,
        #[inline(always)]
        |a, b, _| s.max_f64s(a, s.and_f64s(b, s.splat_f64s(f64::from_bits(u64::MAX >> 1)))),
    )
}

/// The integer nearest to x·factor, which is below 2^51.
#[inline(always)]
pub fn round<S: Lanes>(s: S, x: Line, factor: f64) -> Line {
    sub(s, mul_add(s, x, [factor; LINE], [ROUNDER; LINE]), [ROUNDER; LINE])
}

/// (q, r) with x = q·radix + r and |r| ≤ radix/2, for an integer |x| ≤ 2^53 and a power of two ≥ 8.
#[inline(always)]
pub fn divide<S: Lanes>(s: S, x: Line, radix: f64) -> (Line, Line) {
    let quotient = round(s, x, 1.0 / radix);
    (quotient, mul_add(s, quotient, [-radix; LINE], x))
}
