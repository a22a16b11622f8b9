//! Deep nests of pinches. Each ring pinches only once all rings inside it have, which is the worst
//! case for a parallel reduction. The numbers stay small, so the nest is grown from the inside with
//! its value in hand.

use std::collections::VecDeque;

use rand::Rng;

use super::writer::{Letters, Writer, around};
use crate::word::Letter::{self, A, B, T};

/// A nest is finished when so many rings in a row have been too long for it.
const MOST_MISSES: usize = 8;

/// An exponent above this many times p is made smaller, since it is written out at the end.
const SMALL_MULTIPLE: i64 = 4;

/// A power of one letter.
#[derive(Clone, Copy)]
struct Power {
    letter: Letter,
    exponent: i64,
}

/// What to write on each side of a nest, and the power that it equals afterwards.
struct Ring {
    left: Letters,
    right: Letters,
    value: Power,
}

fn power(letter: Letter, exponent: i64) -> Power {
    Power { letter, exponent }
}

impl Writer<'_> {
    /// A trivial nest of at most `length` letters. Unless `mixed`, its letters b alternate in sign.
    pub(super) fn nest(&mut self, length: usize, mixed: bool) -> Letters {
        let mut word = VecDeque::new();
        let mut value = power(if self.rng.random() { A } else { T }, 0);
        let mut misses = 0;
        while misses < MOST_MISSES {
            let ring = self.ring(value, mixed);
            // There must be room to cancel the value at the end.
            let added = ring.left.len() + ring.right.len();
            if word.len() + added + ring.value.exponent.unsigned_abs() as usize > length {
                misses += 1;
                continue;
            }
            for &letter in ring.left.iter().rev() {
                word.push_front(letter);
            }
            word.extend(ring.right);
            value = ring.value;
            misses = 0;
        }
        word.extend(self.power(value.letter, -value.exponent));
        word.into()
    }

    /// A random ring for a nest that equals `inside`.
    fn ring(&mut self, inside: Power, mixed: bool) -> Ring {
        let (p, q) = (self.p, self.q);
        let Power { letter, exponent } = inside;
        let other = if letter == A { T } else { A };
        let is_small = exponent.abs() <= SMALL_MULTIPLE * p;
        let choice = self.rng.random_range(0..9);
        // Exponents for the two sides. They are drawn even for the rings that do not use them.
        let i = self.rng.random_range(-1..=1);
        let j = self.rng.random_range(-1..=2);
        match choice {
            // Divide or multiply an exponent of a by q.
            0 if letter == A && exponent % (p * q) == 0 => {
                self.conjugation(power(T, -1), power(A, exponent / q))
            }
            1 if letter == A && exponent % p == 0 && is_small => {
                self.conjugation(power(T, 1), power(A, exponent * q))
            }
            // t^y = c^-(q^y) t^y c, with the first power of c spelled as a conjugate.
            0 | 1 if letter == T && exponent >= 0 && is_small => Ring {
                left: around(&self.power(T, exponent), &self.c(-1)),
                right: self.c(1),
                value: inside,
            },
            // Change the letter without a b, so that the next b has the sign of the last.
            2 | 3 if mixed => Ring {
                left: self.power(other, i),
                right: [self.power(letter, -exponent), self.power(other, j)].concat(),
                value: power(other, i + j),
            },
            // Add a little to the exponent, or halve a large one.
            4 | 5 => {
                let j = if is_small { j } else { -exponent / 2 };
                Ring {
                    left: self.power(letter, i),
                    right: self.power(letter, j),
                    value: power(letter, exponent + i + j),
                }
            }
            // b a^k b⁻¹ = t^k, or b⁻¹ t^k b = a^k.
            _ => {
                let sign = if letter == A { 1 } else { -1 };
                self.conjugation(power(B, sign), power(other, exponent))
            }
        }
    }

    /// The ring that has `by` on its left and the inverse on its right.
    fn conjugation(&self, by: Power, value: Power) -> Ring {
        Ring {
            left: self.power(by.letter, by.exponent),
            right: self.power(by.letter, -by.exponent),
            value,
        }
    }
}
