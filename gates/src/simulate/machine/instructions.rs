//! The choice of vector instructions at run time, so that one binary suits every processor.
//!
//! A kernel is compiled once for each instruction set. It is either plain code on arrays, which the
//! compiler turns into vectors, or a [`VectorKernel`], which names its registers.

use std::fmt;

#[cfg(target_arch = "x86_64")]
use super::vector::x86::{Avx2, Avx512, Ymm, Zmm};
use super::vector::{Vector, Words, bytes_in};

/// The vector of the code that runs on every processor.
type Portable = Words<4>;

/// Code that is generic in the type of a vector register.
pub trait VectorKernel {
    /// Must be inlined always, or it is compiled without the instructions.
    fn run<V: Vector>(&self, proof: V::Proof);
}

/// The kind of vector register that machine code is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// AVX2: 16 registers of 256 bits.
    Ymm,
    /// AVX-512: 32 registers of 512 bits, and ternary logic.
    Zmm,
}

impl Width {
    pub fn bytes(self) -> usize {
        match self {
            Width::Ymm => 32,
            Width::Zmm => 64,
        }
    }

    pub fn registers(self) -> usize {
        match self {
            Width::Ymm => 16,
            Width::Zmm => 32,
        }
    }
}

/// An instruction set, with the proof that the processor has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extension {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InstructionSet(Extension);

impl InstructionSet {
    /// The sets that this processor has, the widest last.
    pub fn available() -> Vec<InstructionSet> {
        let detected = [
            Some(Extension::Baseline),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Extension::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Extension::Avx512),
        ];
        detected.into_iter().flatten().map(InstructionSet).collect()
    }

    /// The registers of the tape's machine code, if there is a back end for this set.
    pub(crate) fn native_width(self) -> Option<Width> {
        match self.0 {
            Extension::Baseline => None,
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2(_) => Some(Width::Ymm),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512(_) => Some(Width::Zmm),
        }
    }

    /// Runs a kernel with these instructions. They reach only the code that is inlined into it.
    #[inline(always)]
    pub(crate) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        match self.0 {
            Extension::Baseline => kernel(),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2(proof) => proof.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512(proof) => proof.run(kernel),
        }
    }

    /// The bytes of the vector that [`Self::dispatch`] gives to a kernel.
    #[inline(always)]
    pub(crate) fn vector_bytes(self) -> usize {
        match self.0 {
            Extension::Baseline => bytes_in::<Portable>(),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2(_) => bytes_in::<Ymm>(),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512(_) => bytes_in::<Zmm>(),
        }
    }

    /// Runs a kernel on the registers of this set.
    #[inline(always)]
    pub(crate) fn dispatch(self, kernel: &impl VectorKernel) {
        match self.0 {
            Extension::Baseline => kernel.run::<Portable>(()),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2(proof) => proof.run(
                #[inline(always)]
                move || kernel.run::<Ymm>(proof),
            ),
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512(proof) => proof.run(
                #[inline(always)]
                move || kernel.run::<Zmm>(proof),
            ),
        }
    }
}

impl Default for InstructionSet {
    /// The widest set that this processor has.
    fn default() -> Self {
        Self::available().pop().unwrap_or(Self(Extension::Baseline))
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.0 {
            Extension::Baseline if cfg!(all(target_arch = "aarch64", target_feature = "neon")) => {
                "NEON"
            }
            Extension::Baseline => "portable",
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2(_) => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512(_) => "AVX-512",
        })
    }
}
