//! Britton reduction from left to right, in the presentation of Mattes and Weiß: G(p,pq) is an HNN
//! extension of BS(p,pq) by b, and BS(p,pq) is one of ⟨a⟩ by t.
//!
//! The stack always holds a reduced word. A new syllable can only complete a pinch at its end:
//! t a^(pk) t⁻¹ → a^(pqk), t⁻¹ a^(pqk) t → a^(pk), b a^k b⁻¹ → t^k or b⁻¹ t^k b → a^k. A whole run
//! of pinches between two powers of the same letter is done in one step.

use super::accumulator::{Accumulator, Accumulators};
use crate::Group;
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable};

/// A power of t or b, and the power of a after it.
#[derive(Clone, Copy)]
struct Entry {
    /// Blank for the bottom entry, which is only a power of a.
    letter: Letter,
    exponent: Int,
    /// The sum of the exponents of t since the last b.
    height: Int,
    /// Whether the last b-letter so far is an inverse.
    after_inverse_b: bool,
    a: Accumulator,
}

const BOTTOM: Entry = Entry {
    letter: Letter::Blank,
    exponent: Int::ZERO,
    height: Int::ZERO,
    after_inverse_b: false,
    a: Accumulator::ZERO,
};

/// A Britton-reduced word that can be multiplied on the right.
pub(crate) struct Stack {
    accumulators: Accumulators,
    top: Entry,
    below: Vec<Entry>,
}

impl Stack {
    pub(crate) fn new(group: Group) -> Self {
        Self {
            accumulators: Accumulators::new(group),
            top: BOTTOM,
            below: Vec::new(),
        }
    }

    /// The store of all exponents that go in or come out.
    pub(crate) fn integers(&mut self) -> &mut Integers {
        &mut self.accumulators.integers
    }

    /// The arithmetic of exponents of a. Accumulators made here last until the stack is cleared.
    pub(crate) fn accumulators(&mut self) -> &mut Accumulators {
        &mut self.accumulators
    }

    /// Goes back to the empty word. Integers stay valid.
    pub(crate) fn clear(&mut self) {
        self.accumulators.clear();
        self.below.clear();
        self.top = BOTTOM;
    }

    pub(crate) fn is_identity(&mut self) -> bool {
        self.below.is_empty() && self.ends_without_a()
    }

    #[inline]
    pub(crate) fn multiply(&mut self, Syllable { letter, exponent }: Syllable) -> Result<()> {
        match letter {
            Letter::Blank => Ok(()),
            Letter::A => self.times_a(exponent),
            Letter::T => self.times_t(exponent),
            Letter::B => self.times_b(exponent),
        }
    }

    /// Returns the reduced word, and goes back to the empty one.
    pub(crate) fn take_word(&mut self) -> Result<Vec<Syllable>> {
        let mut word = Vec::new();
        self.take_word_into(&mut word).map(|()| word)
    }

    /// As [`Self::take_word`], into a buffer whose contents are replaced.
    pub(super) fn take_word_into(&mut self, word: &mut Vec<Syllable>) -> Result<()> {
        word.clear();
        for entry in self.below.iter().chain([&self.top]) {
            let a = self.accumulators.value(entry.a, entry.height)?;
            let pair = [
                Syllable::new(entry.letter, entry.exponent),
                Syllable::new(Letter::A, a),
            ];
            word.extend(
                pair.into_iter()
                    .filter(|syllable| syllable.exponent != Int::ZERO),
            );
        }
        self.clear();
        Ok(())
    }

    fn ends_without_a(&mut self) -> bool {
        self.accumulators.is_zero(&mut self.top.a, self.top.height)
    }

    /// Multiplies by a^k.
    #[inline]
    fn times_a(&mut self, k: Int) -> Result<()> {
        self.accumulators.add(&mut self.top.a, self.top.height, k)
    }

    /// Multiplies by t^y.
    fn times_t(&mut self, mut y: Int) -> Result<()> {
        self.integers().check_room()?;
        while self.faces(Letter::T, y) && self.top.a.is_multiple_of_p() {
            let x = self.top.exponent;
            let height = self.top.height;
            // Replace t^s a^k t^-s by a^(k q^s), where s has the sign of x.
            let mut s = self.overlap(x, y);
            if x.signum() < 0 {
                // This direction divides k by q, which has to leave a multiple of p.
                if let Some(divisions) = self.accumulators.divisions(&mut self.top.a, height) {
                    s = self.integers().min(s, divisions);
                }
                s = self.integers().negate(s);
            }
            self.accumulators.lower(&mut self.top.a, height, s);
            self.top.height = self.integers().subtract(height, s);
            y = self.integers().add(y, s);
            if s != x {
                self.top.exponent = self.integers().subtract(x, s);
                break;
            }
            // All of t^x is gone, so its power of a joins the one before it.
            let freed = self.pop().a;
            self.accumulators
                .absorb(&mut self.top.a, self.top.height, freed);
            self.integers().check_room()?;
        }
        let height = self.accumulators.integers.add(self.top.height, y);
        self.append(Letter::T, y, height);
        Ok(())
    }

    /// Multiplies by b^y. Each round of the loop takes some letters b^±1 off y.
    fn times_b(&mut self, mut y: Int) -> Result<()> {
        self.integers().check_room()?;
        while y != Int::ZERO {
            if self.faces(Letter::B, y) && self.ends_without_a() {
                // Letters b and b⁻¹ with nothing between them cancel.
                let overlap = self.overlap(self.top.exponent, y);
                let cancelled = if y.signum() < 0 {
                    self.integers().negate(overlap)
                } else {
                    overlap
                };
                self.shorten_b(cancelled);
                y = self.integers().subtract(y, cancelled);
            } else if y.signum() < 0 && self.faces(Letter::B, y) {
                // b a^k b⁻¹ = t^k.
                let k = self
                    .accumulators
                    .value(std::mem::take(&mut self.top.a), Int::ZERO)?;
                self.shorten_b(Int::MINUS_ONE);
                self.times_t(k)?;
                y = self.integers().add(y, Int::ONE);
            } else if y.signum() > 0
                && let Some(k) = self.take_power_of_t()?
            {
                // b⁻¹ t^k b = a^k.
                self.shorten_b(Int::ONE);
                self.times_a(k)?;
                y = self.integers().subtract(y, Int::ONE);
            } else {
                self.append(Letter::B, y, Int::ZERO);
                break;
            }
        }
        Ok(())
    }

    /// If the word ends in b⁻¹ g with g = t^k ≠ 1, removes g and returns k.
    fn take_power_of_t(&mut self) -> Result<Option<Int>> {
        let Entry {
            letter,
            exponent,
            height: k,
            after_inverse_b,
            ..
        } = self.top;
        if letter != Letter::T || !after_inverse_b || exponent.signum() != k.signum() {
            return Ok(None);
        }
        // Other spellings of t^k exist, such as a^(-pq) t a^p, so divide by t^k and see if 1 is
        // left. If not, the entries that were merged stay merged, so no work is ever repeated.
        let inverse = self.integers().negate(k);
        self.times_t(inverse)?;
        if self.top.letter == Letter::B && self.ends_without_a() {
            return Ok(Some(k));
        }
        self.times_t(k)?;
        Ok(None)
    }

    /// Whether the top entry is a power of `letter` whose sign is opposite to that of `y`.
    fn faces(&self, letter: Letter, y: Int) -> bool {
        self.top.letter == letter && self.top.exponent.signum() == -y.signum()
    }

    /// The smaller of |x| and |y|.
    fn overlap(&mut self, x: Int, y: Int) -> Int {
        let integers = self.integers();
        let (x, y) = (integers.abs(x), integers.abs(y));
        integers.min(x, y)
    }

    /// Cancels b^y against the top entry, a power of b with nothing after it.
    fn shorten_b(&mut self, y: Int) {
        self.top.exponent = self.accumulators.integers.add(self.top.exponent, y);
        if self.top.exponent == Int::ZERO {
            self.pop();
        }
    }

    /// Appends a power that cancels nothing.
    fn append(&mut self, letter: Letter, y: Int, height: Int) {
        if y == Int::ZERO {
            return;
        }
        if self.top.letter == letter && self.ends_without_a() {
            self.top.exponent = self.accumulators.integers.add(self.top.exponent, y);
            self.top.height = height;
        } else {
            let after_inverse_b = if letter == Letter::B {
                y.signum() < 0
            } else {
                self.top.after_inverse_b
            };
            let entry = Entry {
                letter,
                exponent: y,
                height,
                after_inverse_b,
                a: Accumulator::ZERO,
            };
            self.below.push(std::mem::replace(&mut self.top, entry));
        }
    }

    fn pop(&mut self) -> Entry {
        let below = self
            .below
            .pop()
            .expect("the bottom entry cancels against nothing");
        std::mem::replace(&mut self.top, below)
    }
}
