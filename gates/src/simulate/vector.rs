//! Vector registers of 64-bit words, with the bitwise operations.

#![allow(unsafe_code)]

use std::array::from_fn;

/// A register that holds `WORDS` words and nothing else.
pub(super) trait Vector: Copy {
    const WORDS: usize = size_of::<Self>() / 8;

    fn splat(word: u64) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    #[inline(always)]
    fn majority(self, b: Self, c: Self) -> Self {
        self.and(b.or(c)).or(b.and(c))
    }
}

/// An array, for which the compiler picks the registers.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Words<const N: usize>([u64; N]);

impl<const N: usize> Vector for Words<N> {
    #[inline(always)]
    fn splat(word: u64) -> Self {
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

#[cfg(target_arch = "x86_64")]
macro_rules! register {
    ($name:ident($inner:ident): $splat:ident, $($method:ident = $intrinsic:ident),*) => {
        /// Only [`InstructionSet::dispatch`](super::InstructionSet::dispatch) may name this type.
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub(super) struct $name(std::arch::x86_64::$inner);

        impl Vector for $name {
            #[inline(always)]
            fn splat(word: u64) -> Self {
                // SAFETY: `dispatch` picks this type only on a processor that has its instructions.
                $name(unsafe { std::arch::x86_64::$splat(word as i64) })
            }

            $(#[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: as in `splat`.
                $name(unsafe { std::arch::x86_64::$intrinsic(self.0, other.0) })
            })*
        }
    };
}

#[cfg(target_arch = "x86_64")]
register!(Ymm(__m256i): _mm256_set1_epi64x,
    and = _mm256_and_si256, or = _mm256_or_si256, xor = _mm256_xor_si256);

#[cfg(target_arch = "x86_64")]
register!(Zmm(__m512i): _mm512_set1_epi64,
    and = _mm512_and_si512, or = _mm512_or_si512, xor = _mm512_xor_si512);
