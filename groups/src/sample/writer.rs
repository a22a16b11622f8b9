//! Words of G(p,pq) in plain letters, and the small steps in which the samples are written.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::Group;
use crate::word::Letter::{self, A, B, T};
use crate::word::code::code;

/// Position codes.
pub(super) type Letters = Vec<u8>;

/// The length of b a b⁻¹ t⁻¹.
pub(super) const SHORTEST_RELATOR: usize = 4;

/// The lowest bit of a position code marks an inverse.
pub(super) fn inverse_letter(code: u8) -> u8 {
    code ^ 1
}

pub(super) fn inverse(word: &[u8]) -> Letters {
    word.iter().rev().copied().map(inverse_letter).collect()
}

/// x w x⁻¹.
pub(super) fn around(x: &[u8], w: &[u8]) -> Letters {
    [x, w, &inverse(x)].concat()
}

/// Writes random words. Each kind of word adds its methods in a file of its own.
pub(super) struct Writer<'a> {
    pub(super) rng: &'a mut ChaCha8Rng,
    pub(super) p: i64,
    pub(super) q: i64,
    /// No sample is longer than this.
    longest: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(group: Group, longest: usize, rng: &'a mut ChaCha8Rng) -> Self {
        Self {
            rng,
            p: group.p().abs(),
            q: group.q(),
            longest,
        }
    }

    /// A power written out. One that could never fit is cut short, but is still too long to use.
    pub(super) fn power(&self, letter: Letter, exponent: i64) -> Letters {
        let length = exponent.unsigned_abs().min(self.longest as u64 + 1);
        vec![code(letter, exponent < 0); length as usize]
    }

    /// A power of c = aᵖ.
    pub(super) fn c(&self, exponent: i64) -> Letters {
        self.power(A, self.p * exponent)
    }

    /// b w b⁻¹, which is t^k if w is a^k.
    pub(super) fn inside_b(&self, word: &[u8]) -> Letters {
        around(&self.power(B, 1), word)
    }

    pub(super) fn random_letter(&mut self) -> u8 {
        self.rng.random_range(code(A, false)..=code(T, true))
    }
}
