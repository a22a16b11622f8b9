//! The choice of vector instructions at run time, so that one binary suits every processor.
//!
//! Kernels are plain code on arrays of eight words. Each is compiled once per instruction set, and
//! the compiler turns an array into one, two or four registers.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InstructionSet(Level);

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512vl")]
fn with_avx512<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

impl InstructionSet {
    /// The sets that this processor has, the widest last.
    pub fn available() -> Vec<InstructionSet> {
        let levels = [
            (Level::Baseline, true),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (
                Level::Avx512,
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl"),
            ),
        ];
        let present = levels.into_iter().filter(|level| level.1);
        present.map(|level| InstructionSet(level.0)).collect()
    }

    /// Runs a kernel with these instructions. They reach only the code that is inlined into it.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        match self.0 {
            Level::Baseline => kernel(),
            // SAFETY: only `available` makes this value, after detecting AVX2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: only `available` makes this value, after detecting both extensions.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(kernel) },
        }
    }
}

impl Default for InstructionSet {
    /// The widest set that this processor has.
    fn default() -> Self {
        Self::available().pop().unwrap_or(Self(Level::Baseline))
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.0 {
            Level::Baseline if cfg!(all(target_arch = "aarch64", target_feature = "neon")) => {
                "NEON"
            }
            Level::Baseline => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "AVX-512",
        })
    }
}
