//! The choice of instruction set at run time.

use pulp::Arch;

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
