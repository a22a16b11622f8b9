//! The choice of vector instructions at run time, so that one binary suits every processor.
//!
//! A kernel is compiled once for each instruction set. It is either plain code on arrays, which the
//! compiler turns into vectors, or a [`VectorKernel`], which names its registers.

use std::fmt;

use super::tape::Width;
use super::vector::{Vector, Words};

/// Code that is generic in the type of a vector register.
pub(super) trait VectorKernel {
    /// Must be inlined always, or it is compiled without the instructions.
    fn run<V: Vector>(self);
}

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

    /// The registers of the tape's machine code, if there is a back end for this set.
    pub(super) fn native_width(self) -> Option<Width> {
        match self.0 {
            Level::Baseline => None,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => Some(Width::Ymm),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => Some(Width::Zmm),
        }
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

    /// Runs a kernel on the registers of this set.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn dispatch(self, kernel: impl VectorKernel) {
        match self.0 {
            Level::Baseline => kernel.run::<Words<4>>(),
            // SAFETY: as in `run`.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe {
                with_avx2(
                    #[inline(always)]
                    || kernel.run::<super::vector::Ymm>(),
                )
            },
            // SAFETY: as in `run`.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe {
                with_avx512(
                    #[inline(always)]
                    || kernel.run::<super::vector::Zmm>(),
                )
            },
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
