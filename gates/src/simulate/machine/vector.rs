//! Vector registers, with the bitwise operations.
//!
//! An instruction that the processor lacks must never run, and the types here see to that. A
//! *proof* such as `Avx2` is made only by asking the processor, and a register only from a proof.
//! So whoever holds a register may use its instructions. Proofs take no room.

use std::array::from_fn;

use bytemuck::Pod;

/// A register of one byte or more.
pub trait Vector: Copy {
    /// The proof that the processor has the instructions for this register.
    type Proof: Copy;
    /// The contents as they lie in memory. Any bits are a valid value of a [`Pod`].
    type Bits: Pod;
    /// How many of these a loop should work on at once: 2, 4 or 8.
    const AT_ONCE: usize;

    fn from_bits(proof: Self::Proof, bits: Self::Bits) -> Self;
    fn to_bits(self) -> Self::Bits;

    /// The same word in every place. A register that is narrower than a word gets its low part.
    fn splat(proof: Self::Proof, word: u64) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    #[inline(always)]
    fn majority(self, b: Self, c: Self) -> Self {
        self.and(b.or(c)).or(b.and(c))
    }
}

/// The bytes that a vector covers in memory. Checks of addresses rely on this number, so it is not
/// left to each implementation of [`Vector`] to state.
#[inline(always)]
pub const fn bytes_in<V: Vector>() -> usize {
    size_of::<V::Bits>()
}

/// Integers serve as the vectors of rows that are too short for any other.
macro_rules! integer_registers {
    ($($integer:ty),*) => {$(
        impl Vector for $integer {
            type Proof = ();
            type Bits = $integer;
            const AT_ONCE: usize = 2;

            #[inline(always)]
            fn from_bits((): (), bits: Self) -> Self {
                bits
            }

            #[inline(always)]
            fn to_bits(self) -> Self {
                self
            }

            #[inline(always)]
            fn splat((): (), word: u64) -> Self {
                word as Self
            }

            #[inline(always)]
            fn and(self, other: Self) -> Self {
                self & other
            }

            #[inline(always)]
            fn or(self, other: Self) -> Self {
                self | other
            }

            #[inline(always)]
            fn xor(self, other: Self) -> Self {
                self ^ other
            }
        }
    )*};
}

integer_registers!(u8, u32, u64);

/// An array, for which the compiler picks the registers. It runs on every processor.
#[derive(Clone, Copy)]
pub struct Words<const N: usize>([u64; N]);

impl<const N: usize> Vector for Words<N> {
    type Proof = ();
    type Bits = [u64; N];
    // Each may take several registers.
    const AT_ONCE: usize = 4;

    #[inline(always)]
    fn from_bits((): (), bits: [u64; N]) -> Self {
        Words(bits)
    }

    #[inline(always)]
    fn to_bits(self) -> [u64; N] {
        self.0
    }

    #[inline(always)]
    fn splat((): (), word: u64) -> Self {
        Words([word; N])
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Words(from_fn(|at| self.0[at] & other.0[at]))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Words(from_fn(|at| self.0[at] | other.0[at]))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Words(from_fn(|at| self.0[at] ^ other.0[at]))
    }
}

/// The proofs and the registers of x86-64. Their fields are private, so nothing else can make them.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
pub mod x86 {
    use std::arch::x86_64 as arch;

    use super::Vector;

    /// The proof that the processor has AVX2.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Avx2> {
            is_x86_feature_detected!("avx2").then_some(Avx2(()))
        }

        /// Runs a kernel. The instructions reach only the code that is inlined into it.
        #[inline(always)]
        pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2")]
            fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: `self` comes from `detect`, which has found this feature.
            unsafe { with_avx2(kernel) }
        }
    }

    /// The proof that the processor has the parts F and VL of AVX-512.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Avx512(());

    impl Avx512 {
        pub fn detect() -> Option<Avx512> {
            let found = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl");
            found.then_some(Avx512(()))
        }

        /// Runs a kernel. The instructions reach only the code that is inlined into it.
        #[inline(always)]
        pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx512f,avx512vl")]
            fn with_avx512<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: `self` comes from `detect`, which has found both features.
            unsafe { with_avx512(kernel) }
        }
    }

    macro_rules! register {
        ($name:ident($bits:ident) needs $proof:ident:
            splat = $splat:ident, $($method:ident = $intrinsic:ident),*) => {
            #[derive(Clone, Copy)]
            #[repr(transparent)]
            pub struct $name(arch::$bits);

            impl Vector for $name {
                type Proof = $proof;
                type Bits = arch::$bits;
                // Half of the 16 registers of AVX2, so that the rest can hold operands.
                const AT_ONCE: usize = 8;

                #[inline(always)]
                fn from_bits(_: $proof, bits: arch::$bits) -> Self {
                    $name(bits)
                }

                #[inline(always)]
                fn to_bits(self) -> arch::$bits {
                    self.0
                }

                #[inline(always)]
                fn splat(_: $proof, word: u64) -> Self {
                    // SAFETY: the caller has passed the proof that this instruction exists.
                    $name(unsafe { arch::$splat(word as i64) })
                }

                $(#[inline(always)]
                fn $method(self, other: Self) -> Self {
                    // SAFETY: `self` was made from the proof that this instruction exists.
                    $name(unsafe { arch::$intrinsic(self.0, other.0) })
                })*
            }
        };
    }

    register!(Ymm(__m256i) needs Avx2: splat = _mm256_set1_epi64x,
        and = _mm256_and_si256, or = _mm256_or_si256, xor = _mm256_xor_si256);

    register!(Zmm(__m512i) needs Avx512: splat = _mm512_set1_epi64,
        and = _mm512_and_si512, or = _mm512_or_si512, xor = _mm512_xor_si512);
}
